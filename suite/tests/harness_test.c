/* The rules that the harness applies to cases, on the reference driver. */
#include "check_main.h"
#include "runtime/driver.h"

#include "cases/all.h"
#include "harness/session.h"

#include <stdlib.h>
#include <string.h>

static void checks_nothing(struct test *test)
{
    draw_face(test, FACING_FRONT);
}

static void checks_only_the_unknown(struct test *test)
{
    expect_stencil(test, test->canvas->whole, UNKNOWN);
    check_stencil(test);
}

static void draws_rightly(struct test *test)
{
    test->gl->Enable(GL_STENCIL_TEST);
    test->gl->Enable(GL_DEPTH_TEST);
    test->gl->StencilFunc(GL_LESS, 100, 0x7f);
    test->gl->StencilOp(GL_INVERT, GL_DECR, GL_REPLACE);
    draw_face(test, FACING_BACK);
    check_canvas(test);
}

/* Draws behind the model's back, so that just one buffer is not as expected. */
static void draws_unseen(struct test *test)
{
    const char *buffer = test->data;
    bool colour = strcmp(buffer, "colour") == 0;
    test->gl->ColorMask(colour, colour, colour, colour);
    test->gl->StencilOp(GL_KEEP, GL_KEEP, GL_INVERT);
    if (!colour)
        test->gl->Enable(strcmp(buffer, "depth") == 0 ? GL_DEPTH_TEST : GL_STENCIL_TEST);
    paint_rect(test, (struct rect){5, 3, 1, 1}, COUNTER_CLOCKWISE);
    check_canvas(test);
}

static void leaves_an_error(struct test *test)
{
    check_canvas(test);
    test->gl->StencilFunc(GL_KEEP, 0, 0);
}

static void claims_its_error(struct test *test)
{
    test->gl->StencilFunc(GL_KEEP, 0, 0);
    check_error(test, GL_INVALID_ENUM, "a bad func");
}

static void calls_what_cannot_be_undone(struct test *test)
{
    test->gl->Translatef(0, 0, 0);
    check_canvas(test);
}

static void warns(struct test *test)
{
    test_warn(test, "odd");
    check_canvas(test);
}

static void checks_then_skips(struct test *test)
{
    check_canvas(test);
    test_skip(test, "no more");
}

static void checks_then_is_inconclusive(struct test *test)
{
    check_canvas(test);
    test_inconclusive(test, "cannot tell");
    test_fail(test, "too late");
}

static void calls_what_is_not_offered(struct test *test)
{
    GLuint name = 0;
    test->gl->GenFramebuffers(1, &name);
    check_canvas(test);
}

static void attempt_what_is_not_offered(struct test *test, void *user)
{
    (void)user;
    calls_what_is_not_offered(test);
}

static void tries_what_is_not_offered(struct test *test)
{
    test_try(test, attempt_what_is_not_offered, NULL);
    check_that(test, true, "nothing");
}

static size_t three_states(const int *choices)
{
    (void)choices;
    return 3;
}

static const struct {
    struct test_case row;
    enum sp_status outcome;
    const char *message;
} verdicts[] = {
    {{.run = draws_rightly}, SP_PASS, ""},
    {{.run = draws_rightly, .width = 67, .height = 35}, SP_PASS, ""},
    {{.run = checks_nothing}, SP_MISSING, "checked nothing"},
    {{.run = checks_only_the_unknown}, SP_MISSING, "checked nothing"},
    {{.run = draws_unseen, .data = "stencil"}, SP_FAIL, "stencil at (5, 3)"},
    {{.run = draws_unseen, .data = "colour"}, SP_FAIL, "colour at (5, 3)"},
    {{.run = draws_unseen, .data = "depth"}, SP_FAIL, "depth at (5, 3)"},
    {{.run = leaves_an_error},
     SP_FAIL,
     "GL_INVALID_ENUM was raised where no error is due, by glStencilFunc"},
    {{.run = claims_its_error}, SP_PASS, ""},
    {{.run = calls_what_cannot_be_undone}, SP_MISSING, "fresh context to call glTranslatef"},
    {{.run = calls_what_cannot_be_undone, .fresh_context = true}, SP_PASS, ""},
    {{.run = warns}, SP_WARN, "odd"},
    {{.run = checks_then_skips}, SP_SKIP, "no more"},
    {{.run = checks_then_is_inconclusive}, SP_MISSING, "cannot tell"},
    {{.run = calls_what_is_not_offered}, SP_MISSING, "it calls glGenFramebuffers"},
    {{.run = tries_what_is_not_offered}, SP_MISSING, "it calls glGenFramebuffers"},
    {{.run = draws_rightly, .planned_states = three_states}, SP_MISSING, "every state of its plan"},
    {{.run = draws_rightly, .needs = {30, 30, "GL_X"}}, SP_SKIP, "needs GL 3.0 or ES 3.0 or GL_X"},
    {{.run = draws_rightly, .contexts = CONTEXT_ES}, SP_SKIP, "needs an ES context"},
    {{.run = draws_rightly, .surfaces = "s8"}, SP_SKIP, "GL_ARB_framebuffer_object"},
    {{.run = draws_rightly, .surfaces = "s9"}, SP_MISSING, "no surface \"s9\""},
};

/* Check's fixtures have no other place to keep these. */
static struct sp_spec spec;
static struct session *session;

static void open_session(void)
{
    struct sp_error error;
    setenv("STENCILREF_BITS", "8", 1);
    ck_assert_msg(sp_spec_parse(&spec, "reference", &error), "%s", error.message);
    session = session_open(&spec, "default", &error);
    ck_assert_msg(session, "%s", error.message);
}

static void close_session(void)
{
    session_close(session);
    sp_spec_free(&spec);
}

static void expect_verdict(struct test_case row, enum sp_status outcome, const char *message)
{
    struct catalog catalog = {0};
    struct sp_result result = {0};
    row.name = "case";
    catalog_add_rows(&catalog, (const struct test_case[]){row, {0}});
    catalog.items[0].row = &row;
    ck_assert(session_run(session, &catalog.items[0], &result));
    ck_assert_msg(result.outcome == outcome && strstr(result.message, message), "%s: %s",
                  sp_status_name(result.outcome), result.message);
    sp_result_free(&result);
    catalog_free(&catalog);
}

START_TEST(a_case_gets_its_verdict)
{
    expect_verdict(verdicts[_i].row, verdicts[_i].outcome, verdicts[_i].message);
}
END_TEST

static void makes_a_mess(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    check_canvas(test);
    test->tracking = false;
    gl->ActiveStencilFaceEXT(GL_BACK);
    gl->StencilFunc(GL_NEVER, 3, 1);
    gl->Enable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    gl->Enable(GL_CULL_FACE);
    gl->Enable(GL_ALPHA_TEST);
    gl->AlphaFunc(GL_NEVER, 0);
    gl->FrontFace(GL_CW);
    gl->DepthFunc(GL_GREATER);
    gl->DepthMask(GL_FALSE);
    gl->ColorMask(0, 1, 0, 1);
    gl->ClearStencil(9);
    gl->PolygonMode(GL_FRONT_AND_BACK, GL_POINT);
    gl->PixelStorei(GL_UNPACK_SKIP_PIXELS, 3);
    gl->PixelTransferi(GL_INDEX_OFFSET, 1);
    gl->PixelZoom(2, 2);
}

static void finds_it_clean(struct test *test)
{
    GLint value = 0;
    test->gl->GetIntegerv(GL_ACTIVE_STENCIL_FACE_EXT, &value);
    check_equal(test, value, GL_FRONT, "the active face");
    test->gl->GetIntegerv(GL_STENCIL_CLEAR_VALUE, &value);
    check_equal(test, value, 0, "the clear value");
    test->gl->Enable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    draws_rightly(test);
}

START_TEST(a_case_leaves_nothing_behind_in_the_context_that_it_shares)
{
    expect_verdict((struct test_case){.run = makes_a_mess}, SP_PASS, "");
    const struct cached_context *cached = session_driver(session)->contexts;
    expect_verdict((struct test_case){.run = finds_it_clean}, SP_PASS, "");
    ck_assert(session_driver(session)->contexts == cached && !cached->next);
}
END_TEST

/* The driver's own functions, for the stubs below, which take no pointer of ours. */
static struct sp_gl driver;

static struct sp_gl *functions_to_replace(void)
{
    struct sp_gl *gl = &session_driver(session)->contexts->window.context->gl;
    driver = *gl;
    return gl;
}

static void moves_depth_slightly(struct test *test)
{
    seed_depth(test, test->canvas->whole, DEPTH_MIDDLE + 0x1p-17F);
    for (size_t i = 0; i < canvas_sample_count(test->canvas); i++)
        test->canvas->samples[i].depth = DEPTH_MIDDLE;
    check_canvas(test);
}

static void clear_depth_coarsely(GLdouble depth)
{
    driver.ClearDepth(depth + 0x1p-17);
}

START_TEST(depth_is_checked_against_what_the_driver_manages_without_stencil)
{
    struct test_case row = {.run = moves_depth_slightly};
    expect_verdict(row, SP_FAIL, "depth at (0, 0)");
    expect_verdict((struct test_case){.run = draws_rightly}, SP_PASS, "");
    functions_to_replace()->ClearDepth = clear_depth_coarsely;
    expect_verdict(row, SP_PASS, "");
}
END_TEST

static float round_up_to_4_bits(float level)
{
    return (float)(int)(level * 15 + 0.99F) / 15;
}

static void colour_in_4_bits(GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    driver.Color4f(round_up_to_4_bits(red), round_up_to_4_bits(green), round_up_to_4_bits(blue),
                   alpha);
}

static void get_4_colour_bits(GLenum name, GLint *values)
{
    driver.GetIntegerv(name, values);
    if (name == GL_RED_BITS)
        *values = 4;
}

static void reads_through_colour(struct test *test)
{
    test->canvas->surface.read = SP_READ_COLOUR_EQUAL;
    check_stencil(test);
}

START_TEST(stencil_is_read_through_narrow_colour_that_rounds_up)
{
    struct sp_gl *gl = functions_to_replace();
    gl->Color4f = colour_in_4_bits;
    gl->GetIntegerv = get_4_colour_bits;
    expect_verdict((struct test_case){.run = reads_through_colour}, SP_PASS, "");
    gl->GetIntegerv = driver.GetIntegerv;
    expect_verdict((struct test_case){.run = reads_through_colour}, SP_FAIL, "stencil at");
}
END_TEST

/* Takes a function away from the session's context, as if the driver had not exported it. */
static void withhold(int function)
{
    struct cached_context *cached = session_driver(session)->contexts;
    struct sp_context *context = cached->window.context;
    sp_gl_function_set(&context->gl, function, NULL);
    free(context->info.missing);
    context->info.missing = sp_copy_text(sp_gl_function_name(function));
    cached->observed.info = context->info;
}

START_TEST(any_function_may_be_absent)
{
    struct sp_gl offered = session_driver(session)->contexts->window.context->gl;
    const struct test_case row = {.run = draws_rightly};
    const struct case_entry entry = {.row = &row, .surface = "default"};
    int named = 0;
    for (int function = 0; function < SP_GL_FUNCTION_COUNT; function++) {
        struct sp_result result = {0};
        if (!sp_gl_function_get(&offered, function))
            continue;
        close_session();
        open_session();
        withhold(function);
        ck_assert(session_run(session, &entry, &result));
        bool is_named = result.outcome == SP_FAIL &&
                        strstr(result.message, sp_gl_function_name(function)) == result.message;
        ck_assert_msg(is_named || result.outcome == SP_PASS, "without %s: %s",
                      sp_gl_function_name(function), result.message);
        named += is_named;
        sp_result_free(&result);
    }
    ck_assert_int_gt(named, 20);
}
END_TEST

START_TEST(a_row_stands_for_each_combination)
{
    static const struct choice first[] = {{"a", .value = 1}, {"b", .value = 2}, {0}},
                               second[] = {{"x", .value = 7}, {0}};
    static const struct test_case rows[] = {{"row", checks_nothing, .axes = {first, second},
                                             .contexts = CONTEXT_CORE | CONTEXT_ES,
                                             .surfaces = "s8 window", .quick = QUICK_FIRST},
                                            {0}};
    struct catalog catalog = {0};
    catalog_add_rows(&catalog, rows);
    ck_assert_uint_eq(catalog.count, 8);
    ck_assert_int_eq(catalog_find(&catalog, "stencil.row.core.s8.a.x")->level, LEVEL_QUICK);
    const struct case_entry *last = catalog_find(&catalog, "stencil.row.es.window.b.x");
    ck_assert(last->level == LEVEL_FULL && last->choices[0] == 2 && last->choices[1] == 7);
    catalog_free(&catalog);
}
END_TEST

static int by_name(const void *first, const void *second)
{
    return strcmp(((const struct case_entry *)first)->name,
                  ((const struct case_entry *)second)->name);
}

/* Names go into CSV, regular expressions and the names of files. */
START_TEST(the_real_names_are_plain_and_no_case_is_the_group_of_another)
{
    struct catalog catalog;
    struct surface_kind kind;
    cases_gather(&catalog);
    qsort(catalog.items, catalog.count, sizeof *catalog.items, by_name);
    for (size_t i = 0; i < catalog.count; i++) {
        const struct case_entry *entry = &catalog.items[i];
        const char *name = entry->name, *next = i + 1 < catalog.count ? entry[1].name : "";
        size_t length = strlen(name);
        if (strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_.") != length ||
            strstr(name, "..") || (strncmp(name, next, length) == 0 && strchr(".", next[length])) ||
            (*entry->surface && !surface_kind_parse(&kind, entry->surface)) || entry->cost > 20)
            ck_abort_msg("%s, before %s", name, next);
    }
    catalog_free(&catalog);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("harness");
    TCase *running = tcase_create("running"), *listing = tcase_create("listing");
    tcase_add_checked_fixture(running, open_session, close_session);
    tcase_add_loop_test(running, a_case_gets_its_verdict, 0, SP_COUNT(verdicts));
    tcase_add_test(running, a_case_leaves_nothing_behind_in_the_context_that_it_shares);
    tcase_add_test(running, depth_is_checked_against_what_the_driver_manages_without_stencil);
    tcase_add_test(running, stencil_is_read_through_narrow_colour_that_rounds_up);
    tcase_add_test(running, any_function_may_be_absent);
    tcase_add_test(listing, a_row_stands_for_each_combination);
    tcase_add_test(listing, the_real_names_are_plain_and_no_case_is_the_group_of_another);
    suite_add_tcase(suite, running);
    suite_add_tcase(suite, listing);
    return suite;
}
