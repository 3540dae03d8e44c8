/* The generated tables and the rules, for every function of gl.xml. */
#include "base/memory.h"
#include "check_main.h"
#include "functions/dispatch.h"

#include <stdlib.h>
#include <string.h>

static struct dispatch resolve(int function)
{
    struct arena arena = {0};
    struct signature signature = {.name = sp_gl_function_name(function),
                                  .count = gl_functions[function].count};
    struct dispatch dispatch = *dispatch_resolve(&signature, &arena);
    arena_free(&arena);
    return dispatch;
}

static bool has_shape(int function, enum shape shape)
{
    for (int i = 0; i < gl_functions[function].count; i++) {
        if (gl_functions[function].parameters[i].shape == shape)
            return true;
    }
    return false;
}

static bool reaches_driver(const struct dispatch *dispatch)
{
    return dispatch->action == ACTION_INVOKE || dispatch->action == ACTION_HINT;
}

START_TEST(a_pointer_that_is_left_to_a_handler_has_one)
{
    for (int function = 0; function < SP_GL_FUNCTION_COUNT; function++) {
        struct dispatch dispatch = resolve(function);
        ck_assert_msg(!reaches_driver(&dispatch) || dispatch.handler ||
                          !has_shape(function, SHAPE_HANDLED),
                      "%s", sp_gl_function_name(function));
    }
}
END_TEST

START_TEST(every_core_function_can_be_replayed)
{
    for (int function = 0; function < SP_GL_FUNCTION_COUNT; function++) {
        struct dispatch dispatch = resolve(function);
        if (gl_functions[function].suffix_length > 0)
            continue;
        ck_assert_msg(dispatch.action != ACTION_REFUSE &&
                          !(reaches_driver(&dispatch) && has_shape(function, SHAPE_UNKNOWN)),
                      "%s", sp_gl_function_name(function));
    }
}
END_TEST

/* A pattern that is too wide would make a call vanish without a word. */
START_TEST(only_queries_and_annotations_among_core_functions_are_skipped)
{
    for (int function = 0; function < SP_GL_FUNCTION_COUNT; function++) {
        const char *name = sp_gl_function_name(function) + 2;
        if (gl_functions[function].suffix_length > 0 || resolve(function).action != ACTION_SKIP)
            continue;
        ck_assert_msg(!strncmp(name, "Get", 3) || !strncmp(name, "Is", 2) ||
                          strstr(name, "Debug") || strstr(name, "Label") ||
                          strstr(name, "Validate") || !strcmp(name, "AreTexturesResident") ||
                          !strcmp(name, "GenLists"),
                      "%s", name);
    }
}
END_TEST

START_TEST(a_length_comes_from_an_integer)
{
    for (int function = 0; function < SP_GL_FUNCTION_COUNT; function++) {
        const struct gl_function *facts = &gl_functions[function];
        for (int i = 0; i < facts->count; i++) {
            int source = facts->parameters[i].length_parameter;
            ck_assert_msg(source == NO_PARAMETER ||
                              (facts->parameters[source].shape == SHAPE_VALUE &&
                               facts->parameters[source].type < TYPE_FLOAT),
                          "%s", sp_gl_function_name(function));
        }
    }
}
END_TEST

static const struct {
    const char *name;
    unsigned flags;
    enum step_kind step;
} classes[] = {
    {"glDrawElementsInstancedBaseVertexOES", CALL_DRAW, STEP_DRAW},
    {"glMultiDrawArraysIndirectCountARB", CALL_DRAW, STEP_DRAW},
    {"glDrawBuffers", 0, STEP_NONE},
    {"glClearBufferData", 0, STEP_NONE},
    {"glClearNamedFramebufferiv", CALL_CLEAR, STEP_WRITE},
    {"glBlitFramebufferANGLE", CALL_BLIT, STEP_WRITE},
    {"glStencilFuncSeparateATI", 0, STEP_FUNC_SEPARATE_ATI},
    {"glStencilOpSeparateATI", 0, STEP_OP_SEPARATE},
    {"glDiscardFramebufferEXT", CALL_INVALIDATE, STEP_NONE},
    {"glNamedRenderbufferStorageMultisampleEXT", CALL_STORAGE, STEP_NONE},
    {"glEndQuery", 0, STEP_NONE},
};

START_TEST(functions_are_classed_with_any_suffix)
{
    struct dispatch dispatch = resolve(sp_gl_function_find(classes[_i].name));
    ck_assert_uint_eq(dispatch.flags, classes[_i].flags);
    ck_assert_int_eq(dispatch.step, classes[_i].step);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("tables");
    TCase *all = tcase_create("all");
    tcase_add_test(all, a_pointer_that_is_left_to_a_handler_has_one);
    tcase_add_test(all, every_core_function_can_be_replayed);
    tcase_add_test(all, only_queries_and_annotations_among_core_functions_are_skipped);
    tcase_add_test(all, a_length_comes_from_an_integer);
    tcase_add_loop_test(all, functions_are_classed_with_any_suffix, 0, SP_COUNT(classes));
    suite_add_tcase(suite, all);
    return suite;
}
