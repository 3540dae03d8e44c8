/* An occlusion query counts the samples that pass both the stencil and the depth test (GL 4.6
 * section 17.3.5), and conditional rendering drops draws and clears whole (section 10.9). */
#include "cases/support/scene.h"

#include <stdlib.h>

/* The queries of ES 2 are no aliases of the others. */
#define QUERY_CALL(test, name)                                                                     \
    (sp_gl_is((test)->info, 10, 30) ? (test)->gl->name : (test)->gl->name##EXT)

static GLuint begin_query(struct test *test, GLenum target)
{
    GLuint query = 0;
    QUERY_CALL(test, GenQueries)(1, &query);
    QUERY_CALL(test, BeginQuery)(target, query);
    return query;
}

static GLuint end_query(struct test *test, GLenum target, GLuint query)
{
    GLuint result = UINT32_MAX;
    QUERY_CALL(test, EndQuery)(target);
    QUERY_CALL(test, GetQueryObjectuiv)(query, GL_QUERY_RESULT, &result);
    return result;
}

/* 32 bits, or in earlier versions enough to draw the largest viewport twice (GL 2.1
 * section 6.1.12). */
static int min_counter_bits(struct test *test)
{
    GLint size[2] = {0};
    int bits = 1;
    if (sp_gl_is(test->info, 46, 0))
        return 32;
    test->gl->GetIntegerv(GL_MAX_VIEWPORT_DIMS, size);
    while (bits < 32 && (int64_t)1 << bits < (int64_t)size[0] * size[1] * 2)
        bits++;
    return bits;
}

/* A counter of desktop GL may have no bits, and then holds nothing of use (section 4.2.3). */
static bool require_counter(struct test *test, GLenum target)
{
    GLint bits = -1;
    if (test->info->es)
        return true;
    test->gl->GetQueryiv(target, GL_QUERY_COUNTER_BITS, &bits);
    if (bits == 0)
        return test_skip(test, "the counter of samples has no bits");
    int min_bits = target == GL_SAMPLES_PASSED ? min_counter_bits(test) : 1;
    return bits >= min_bits ||
           test_fail(test, "GL_QUERY_COUNTER_BITS is %d, and must be 0 or at least %d", bits,
                     min_bits);
}

/* Draws a rectangle, and adds the samples that pass to `exact`. A pixel on the diagonal gets a
 * fragment from each triangle, and each may count as all of its samples: that goes to `slack`. */
static void draw_counted(struct test *test, struct rect rect, enum winding winding, unsigned *exact,
                         unsigned *slack)
{
    paint_rect(test, rect, winding);
    for (int i = 0; i < rect.width * rect.height; i++) {
        int x = i % rect.width, y = i / rect.width;
        unsigned passed = expect_rect(test, (struct rect){rect.x + x, rect.y + y, 1, 1}, winding);
        bool on_diagonal =
            abs((2 * y + 1) * rect.width - (2 * x + 1) * rect.height) <= rect.width + rect.height;
        *exact += passed;
        *slack += on_diagonal && test->canvas->surface.samples > 1 ? passed : 0;
    }
}

static void check_count(struct test *test, struct rect tile)
{
    unsigned exact = 0, slack = 0;
    struct rect half = {tile.x, tile.y, tile.width / 2, tile.height};
    GLuint query = begin_query(test, GL_SAMPLES_PASSED);
    draw_counted(test, half, COUNTER_CLOCKWISE, &exact, &slack);
    half.x += half.width;
    draw_counted(test, half, CLOCKWISE, &exact, &slack);
    GLuint count = end_query(test, GL_SAMPLES_PASSED, query);
    check_allowed(test, count >= exact && count <= exact + slack, count, exact,
                  "the samples that pass with %s and the depth test %s%s",
                  sref_func_name(test->shadow.stencil.sets[SREF_FRONT].func),
                  shadow_enabled(&test->shadow, GL_DEPTH_TEST) ? "on" : "off",
                  slack ? " (partly covered pixels may count whole)" : "");
}

static void count_samples(struct test *test)
{
    if (!require_counter(test, GL_SAMPLES_PASSED))
        return;
    set_colour_writes(test, test->choices[0]);
    test->gl->DepthMask((GLboolean)test->choices[0]);
    for (int state = 0; use_typical_state(test, state); state++) {
        for (int tests_depth = 0; tests_depth < 2; tests_depth++) {
            set_enabled(test, GL_DEPTH_TEST, tests_depth);
            check_count(test, tile_at(2 * state + tests_depth));
        }
    }
    check_canvas(test);
}

/* One pixel alone holds the ref. */
static void ask_for_any_sample(struct test *test)
{
    struct sref_face face = simple_face(test, SREF_EQUAL, SREF_KEEP, SREF_KEEP, SREF_KEEP);
    if (!require_counter(test, GL_ANY_SAMPLES_PASSED))
        return;
    for (int step = 0; step < 3 && test_running(test); step++) {
        expect_stencil(test, test->canvas->whole, face.ref ^ 1);
        if (step)
            expect_stencil(test, (struct rect){5, step == 1 ? 3 : 12, 1, 1}, face.ref);
        seed_expected_stencil(test);
        use_face(test, face);
        GLuint query = begin_query(test, GL_ANY_SAMPLES_PASSED);
        unsigned passed = draw_both_windings(test, test->canvas->whole);
        check_equal(test, end_query(test, GL_ANY_SAMPLES_PASSED, query), passed > 0,
                    "whether any sample passes, when %u do", passed);
        check_canvas(test);
    }
}

static void render_on_a_condition(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    GLenum target = test->info->es ? GL_ANY_SAMPLES_PASSED : GL_SAMPLES_PASSED;
    bool passes = test->choices[0];
    if (!REQUIRE(test, {15, 30, "GL_ARB_occlusion_query GL_EXT_occlusion_query_boolean"}) ||
        !require_counter(test, target))
        return;
    use_typical_state(test, passes ? 1 : 2);
    GLuint query = begin_query(test, target);
    draw_both_windings(test, tile_at(0));
    QUERY_CALL(test, EndQuery)(target);
    use_busy_state(test);
    gl->BeginConditionalRender(query, GL_QUERY_WAIT);
    paint_rect(test, tile_at(1), COUNTER_CLOCKWISE);
    if (passes)
        expect_fragments(test, tile_at(1), FACING_FRONT);
    use_scissor(test, tile_at(2));
    test->tracking = passes;
    gl->Clear(GL_STENCIL_BUFFER_BIT);
    test->tracking = true;
    gl->EndConditionalRender();
    check_canvas(test);
}

static const struct choice writes[] = {{"written", true}, {"masked", false}, {0}};
static const struct choice conditions[] = {{"dropped", false}, {"kept", true}, {0}};

#define NEEDS_COUNTER .needs = {15, 0, "GL_ARB_occlusion_query"}

const struct test_case occlusion_cases[] = {
    {"occlusion.count", count_samples, .axes = {writes}, NEEDS_COUNTER, .width = 8 * TILE_WIDTH,
     .states = 8, .quick = QUICK_FIRST},
    {"occlusion.count_on", count_samples, .axes = {writes}, NEEDS_COUNTER,
     .surfaces = "s8 d24s8_msaa", .width = 8 * TILE_WIDTH, .states = 8},
    {"occlusion.any", ask_for_any_sample,
     .needs = {33, 30, "GL_ARB_occlusion_query2 GL_EXT_occlusion_query_boolean"},
     .quick = QUICK_ALL},
    {"occlusion.condition", render_on_a_condition, .axes = {conditions},
     .needs = {30, 0, "GL_NV_conditional_render"}, .width = 3 * TILE_WIDTH},
    {"no_buffer.count", count_samples, .axes = {writes}, NEEDS_COUNTER,
     .surfaces = "d16 d24 d32 d32f", .width = 8 * TILE_WIDTH},
    {0},
};
