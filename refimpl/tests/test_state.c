/* The API state, spoken to with the enum values of Khronos' own header. */
#include "check_main.h"

#include <GL/gl.h>
#include <GL/glext.h>
#include <stencilref.h>
#include <string.h>

static int64_t get(struct sref_state *state, GLenum name)
{
    int64_t value = -12345;
    ck_assert_int_eq(sref_get(state, 8, name, &value), GL_NO_ERROR);
    return value;
}

static const struct {
    GLenum name;
    int64_t initial, changed;
} queries[] = {
    {GL_STENCIL_TEST, 0, 1},
    {GL_STENCIL_CLEAR_VALUE, 0, -300},
    {GL_STENCIL_BITS, 8, 8},
    {GL_STENCIL_FUNC, GL_ALWAYS, GL_LESS},
    {GL_STENCIL_REF, 0, 255},
    {GL_STENCIL_VALUE_MASK, UINT32_MAX, 0x80000001},
    {GL_STENCIL_WRITEMASK, UINT32_MAX, 0x1234},
    {GL_STENCIL_FAIL, GL_KEEP, GL_ZERO},
    {GL_STENCIL_PASS_DEPTH_FAIL, GL_KEEP, GL_REPLACE},
    {GL_STENCIL_PASS_DEPTH_PASS, GL_KEEP, GL_INCR},
    {GL_STENCIL_BACK_FUNC, GL_ALWAYS, GL_GEQUAL},
    {GL_STENCIL_BACK_REF, 0, 9},
    {GL_STENCIL_BACK_VALUE_MASK, UINT32_MAX, 2},
    {GL_STENCIL_BACK_WRITEMASK, UINT32_MAX, 3},
    {GL_STENCIL_BACK_FAIL, GL_KEEP, GL_INVERT},
    {GL_STENCIL_BACK_PASS_DEPTH_FAIL, GL_KEEP, GL_INCR_WRAP},
    {GL_STENCIL_BACK_PASS_DEPTH_PASS, GL_KEEP, GL_DECR_WRAP},
    {GL_STENCIL_TEST_TWO_SIDE_EXT, 0, 0},
    {GL_ACTIVE_STENCIL_FACE_EXT, GL_FRONT, GL_FRONT},
};

static struct sref_state changed_state(void)
{
    struct sref_state state = sref_state_initial(SREF_FEATURE_ALL);
    sref_set_enabled(&state, GL_STENCIL_TEST, true);
    sref_clear_stencil(&state, -300);
    sref_stencil_func(&state, GL_LESS, 300, 0x80000001);
    sref_stencil_op(&state, GL_ZERO, GL_REPLACE, GL_INCR);
    sref_stencil_mask(&state, 0x1234);
    sref_stencil_func_separate(&state, GL_BACK, GL_GEQUAL, 9, 2);
    sref_stencil_op_separate(&state, GL_BACK, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP);
    sref_stencil_mask_separate(&state, GL_BACK, 3);
    return state;
}

static void assert_queries(struct sref_state *state, bool changed)
{
    for (size_t i = 0; i < sizeof queries / sizeof *queries; i++)
        ck_assert_int_eq(get(state, queries[i].name),
                         changed ? queries[i].changed : queries[i].initial);
}

START_TEST(queries_give_initial_and_set_values)
{
    struct sref_state state = sref_state_initial(SREF_FEATURE_ALL);
    assert_queries(&state, false);
    state = changed_state();
    assert_queries(&state, true);
    /* The ref is clamped to the buffer of the moment. */
    int64_t ref = 0;
    sref_get(&state, 16, GL_STENCIL_REF, &ref);
    ck_assert_int_eq(ref, 300);
}
END_TEST

START_TEST(bad_enums_change_nothing)
{
    struct sref_state state = changed_state(), *s = &state;
    int64_t value = 7;
    const enum sref_error errors[] = {
        sref_stencil_func(s, GL_KEEP, 1, 1),
        sref_stencil_op(s, GL_LESS, GL_KEEP, GL_KEEP),
        sref_stencil_op(s, GL_KEEP, GL_LESS, GL_KEEP),
        sref_stencil_op(s, GL_KEEP, GL_KEEP, GL_LESS),
        sref_stencil_func_separate(s, GL_LEFT, GL_NEVER, 1, 1),
        sref_stencil_func_separate(s, GL_BACK, 0, 1, 1),
        sref_stencil_op_separate(s, 0, GL_KEEP, GL_KEEP, GL_KEEP),
        sref_stencil_mask_separate(s, GL_FRONT_LEFT, 1),
        sref_stencil_func_separate_ati(s, GL_NEVER, 0, 1, 1),
        sref_stencil_func_separate_ati(s, 0, GL_NEVER, 1, 1),
        sref_active_stencil_face(s, GL_FRONT_AND_BACK),
        sref_set_enabled(s, GL_STENCIL, false),
        sref_get(s, 8, GL_DEPTH_FUNC, &value),
    };
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
        ck_assert_msg(errors[i] == GL_INVALID_ENUM, "call %zu", i);
    ck_assert_int_eq(value, 7);
    assert_queries(s, true);
}
END_TEST

START_TEST(calls_between_begin_and_end_change_nothing)
{
    struct sref_state state = changed_state(), *s = &state, saved = sref_state_initial(0);
    int64_t value = 0;
    ck_assert_int_eq(sref_begin(s), GL_NO_ERROR);
    const enum sref_error errors[] = {
        sref_stencil_func(s, GL_NEVER, 1, 1),
        sref_stencil_op(s, GL_KEEP, GL_KEEP, GL_KEEP),
        sref_stencil_mask(s, 1),
        sref_stencil_func_separate(s, GL_BACK, GL_NEVER, 1, 1),
        sref_stencil_op_separate(s, GL_BACK, GL_KEEP, GL_KEEP, GL_KEEP),
        sref_stencil_mask_separate(s, GL_BACK, 1),
        sref_stencil_func_separate_ati(s, GL_NEVER, GL_NEVER, 1, 1),
        sref_active_stencil_face(s, GL_BACK),
        sref_clear_stencil(s, 1),
        sref_set_enabled(s, GL_STENCIL_TEST, false),
        sref_pop_attrib(s, &saved, GL_ALL_ATTRIB_BITS),
        sref_get(s, 8, GL_STENCIL_REF, &value),
        sref_begin(s),
    };
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
        ck_assert_msg(errors[i] == GL_INVALID_OPERATION, "call %zu", i);
    ck_assert_int_eq(sref_get_error(s), GL_NO_ERROR);
    ck_assert_int_eq(sref_end(s), GL_NO_ERROR);
    assert_queries(s, true);
    ck_assert_int_eq(sref_end(s), GL_INVALID_OPERATION);
}
END_TEST

START_TEST(the_first_error_stays_until_it_is_read)
{
    struct sref_state state = sref_state_initial(0);
    sref_stencil_func(&state, 0, 0, 0);
    sref_end(&state);
    ck_assert_int_eq(sref_get_error(&state), GL_INVALID_ENUM);
    ck_assert_int_eq(sref_get_error(&state), GL_NO_ERROR);
}
END_TEST

START_TEST(features_gate_calls_and_enums)
{
    struct sref_state state = sref_state_initial(0), *s = &state;
    int64_t value = 0;
    ck_assert_int_eq(sref_stencil_op(s, GL_KEEP, GL_KEEP, GL_INCR_WRAP), GL_INVALID_ENUM);
    ck_assert_int_eq(sref_stencil_mask_separate(s, GL_BACK, 0), GL_INVALID_OPERATION);
    ck_assert_int_eq(sref_active_stencil_face(s, GL_BACK), GL_INVALID_OPERATION);
    ck_assert_int_eq(sref_set_enabled(s, GL_STENCIL_TEST_TWO_SIDE_EXT, true), GL_INVALID_ENUM);
    ck_assert_int_eq(sref_get(s, 8, GL_STENCIL_BACK_FUNC, &value), GL_INVALID_ENUM);

    state = sref_state_initial(SREF_FEATURE_ATI_SEPARATE);
    ck_assert_int_eq(sref_stencil_func_separate_ati(s, GL_LESS, GL_EQUAL, 5, 6), GL_NO_ERROR);
    ck_assert_int_eq(sref_stencil_op_separate(s, GL_BACK, GL_ZERO, GL_ZERO, GL_ZERO), GL_NO_ERROR);
    ck_assert_int_eq(get(s, GL_STENCIL_FUNC), GL_LESS);
    ck_assert_int_eq(get(s, GL_STENCIL_BACK_FUNC_ATI), GL_EQUAL);
    ck_assert_int_eq(state.sets[SREF_BACK].ref, 5);
    ck_assert_int_eq(sref_get(s, 8, GL_STENCIL_BACK_REF, &value), GL_INVALID_ENUM);
}
END_TEST

START_TEST(two_side_has_a_third_set)
{
    struct sref_state state = changed_state(), *s = &state;
    sref_active_stencil_face(s, GL_BACK);
    sref_stencil_func(s, GL_NEVER, 77, 1);
    ck_assert_int_eq(get(s, GL_STENCIL_REF), 77);
    ck_assert_int_eq(get(s, GL_STENCIL_BACK_REF), 9);
    ck_assert_int_eq(sref_state_face(s, true).ref, 9);
    sref_set_enabled(s, GL_STENCIL_TEST_TWO_SIDE_EXT, true);
    ck_assert_int_eq(sref_state_face(s, true).ref, 77);
    ck_assert_int_eq(sref_state_face(s, false).ref, 300);

    sref_active_stencil_face(s, GL_FRONT);
    sref_stencil_func(s, GL_NEVER, 4, 1);
    ck_assert_int_eq(get(s, GL_STENCIL_BACK_REF), 4);
    ck_assert_int_eq(sref_state_face(s, true).ref, 77);
}
END_TEST

START_TEST(a_disabled_test_passes_and_keeps)
{
    struct sref_state state = changed_state();
    sref_set_enabled(&state, GL_STENCIL_TEST, false);
    struct sref_face face = sref_state_face(&state, false);
    struct sref_result result = sref_fragment(8, &face, 5, true);
    ck_assert(result.stencil == 5 && result.outcome == SREF_DPPASS);
}
END_TEST

START_TEST(pop_restores_the_groups_that_were_pushed)
{
    struct sref_state saved = changed_state(), state = sref_state_initial(SREF_FEATURE_ALL);
    sref_pop_attrib(&state, &saved, GL_DEPTH_BUFFER_BIT);
    assert_queries(&state, false);
    sref_pop_attrib(&state, &saved, GL_ENABLE_BIT);
    ck_assert(get(&state, GL_STENCIL_TEST) && get(&state, GL_STENCIL_FUNC) == GL_ALWAYS);
    sref_set_enabled(&state, GL_STENCIL_TEST, false);
    sref_active_stencil_face(&state, GL_BACK);
    sref_pop_attrib(&state, &saved, GL_STENCIL_BUFFER_BIT);
    assert_queries(&state, true);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("state");
    TCase *tests = tcase_create("state");
    tcase_add_test(tests, queries_give_initial_and_set_values);
    tcase_add_test(tests, bad_enums_change_nothing);
    tcase_add_test(tests, calls_between_begin_and_end_change_nothing);
    tcase_add_test(tests, the_first_error_stays_until_it_is_read);
    tcase_add_test(tests, features_gate_calls_and_enums);
    tcase_add_test(tests, two_side_has_a_third_set);
    tcase_add_test(tests, a_disabled_test_passes_and_keeps);
    tcase_add_test(tests, pop_restores_the_groups_that_were_pushed);
    suite_add_tcase(suite, tests);
    return suite;
}
