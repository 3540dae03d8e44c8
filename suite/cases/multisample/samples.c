/* Each sample has a stencil value of its own, which only the fragments that cover it test and
 * change (GL 4.6 sections 14.3.1, 14.9.3, 17.3.1 and 17.3.10). */
#include "cases/support/clearing.h"
#include "cases/support/shaders.h"

#include "base/memory.h"
#include "surface/access.h"

#include <stdlib.h>

static void draw_on_distinct_samples(struct test *test)
{
    for (int state = 0; state < 2 && test_running(test); state++) {
        seed_each_sample(test);
        use_typical_state(test, state);
        check_draw(test);
    }
}

static void use_sample_mask(struct test *test, GLbitfield mask)
{
    test->gl->Enable(GL_SAMPLE_MASK);
    test->gl->SampleMaski(0, mask);
}

static void draw_through_sample_masks(struct test *test)
{
    static const GLbitfield masks[] = {1, 0xaaaaaaaa, 0, 0xfffffffe, 4};
    if (!require_single_samples(test))
        return;
    for (int state = 0; state < 3 && use_typical_state(test, state); state++) {
        for (size_t i = 0; i < SP_COUNT(masks); i++) {
            use_sample_mask(test, masks[i]);
            draw_next_tile(test);
        }
    }
    check_canvas(test);
}

static void draw_through_scissor(struct test *test)
{
    use_typical_state(test, 1);
    use_scissor(test, (struct rect){3, 2, 22, 11});
    check_draw(test);
}

/* Each sample gets its own depth outcome. */
static void test_depth_per_sample(struct test *test)
{
    test->gl->Enable(GL_DEPTH_TEST);
    test->gl->DepthFunc(GL_ALWAYS);
    use_sample_mask(test, 0x55555555);
    test->depth = DEPTH_NEAR;
    draw_rect(test, test->canvas->bottom, COUNTER_CLOCKWISE);
    test->depth = DEPTH_FAR;
    draw_rect(test, test->canvas->top, COUNTER_CLOCKWISE);
    test->depth = DEPTH_MIDDLE;
    test->gl->Disable(GL_SAMPLE_MASK);
    test->gl->DepthFunc(GL_LESS);
    use_busy_state(test);
    check_draw(test);
}

/* A clear reaches every sample, and keeps each one's write-protected bits. */
static void clear_distinct_samples(struct test *test)
{
    enum clear_call call = (enum clear_call)test->choices[0];
    for (int step = 0; step < 4 && test_require(test, clear_needs(call)); step++) {
        seed_each_sample(test);
        use_sample_mask(test, 1);
        test->gl->Enable(GL_SAMPLE_COVERAGE);
        test->gl->SampleCoverage(0, GL_FALSE);
        test->gl->StencilMask(step & 1 ? fitted(test, 0x5b) : ~0U);
        if (step & 2)
            use_scissor(test, (struct rect){3, 2, 22, 11});
        clear_through(test, call, scaled(test, 0x6e));
        check_canvas(test);
    }
}

enum coverage_source { EDGE, ALPHA, VALUE, INVERTED_VALUE, SHADER_MASK };

/* One that may use gl_SampleID and gl_SampleMask. */
static struct shader sample_shader(const struct test *test, const char *body,
                                   const char *declarations)
{
    if (sp_gl_is(test->info, 40, 32))
        return (struct shader){body, declarations, 400, 320};
    return (struct shader){body, declarations, 130, 300,
                           test->info->es ? "GL_OES_sample_variables" : "GL_ARB_sample_shading"};
}

static bool set_coverage(struct test *test, enum coverage_source coverage, int percent)
{
    if (coverage == ALPHA) {
        /* A quotient need not come to exactly 1. */
        if (!use_shader(test, (struct shader){.body = "result.a = float(halves) * 0.5;",
                                              "uniform int halves;"}))
            return false;
        set_integer_uniform(test, "halves", percent / 50);
        test->gl->Enable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    } else if (coverage == SHADER_MASK) {
        if (!REQUIRE(test, NEEDS_SAMPLE_VARIABLES) ||
            !use_shader(test, sample_shader(test, "gl_SampleMask[0] = mask;", "uniform int mask;")))
            return false;
        set_integer_uniform(test, "mask", percent == 50 ? 0x5555 : -(percent / 100));
    } else if (coverage != EDGE) {
        bool inverted = coverage == INVERTED_VALUE;
        test->gl->SampleCoverage((float)(inverted ? 100 - percent : percent) / 100, inverted);
        test->gl->Enable(GL_SAMPLE_COVERAGE);
    }
    return true;
}

static void restore_coverage(struct test *test)
{
    test->gl->Disable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    test->gl->Disable(GL_SAMPLE_COVERAGE);
    use_plain_program(test);
}

/* Coverage of 0 must mean no sample, and of 1 every sample. */
static void cover_none_or_all(struct test *test)
{
    enum coverage_source coverage = (enum coverage_source)test->choices[0];
    test->gl->DepthMask((GLboolean)test->choices[1]);
    for (int state = 0; state < 3 && use_typical_state(test, state); state++) {
        for (int half = 0; half < 2 && set_coverage(test, coverage, half * 100); half++) {
            struct rect rect = half ? test->canvas->right : test->canvas->left;
            paint_rect(test, rect, CLOCKWISE);
            if (half)
                expect_rect(test, rect, CLOCKWISE);
        }
        restore_coverage(test);
        check_and_seed(test);
    }
}

static uint8_t *take_colour(struct test *test)
{
    uint8_t *rgba = sp_alloc(canvas_sample_count(test->canvas), 4);
    surface_read_colour(test, &test->canvas->surface, test->canvas->whole, rgba);
    test->gl->Clear(GL_COLOR_BUFFER_BIT);
    return rgba;
}

static bool has_partial_pixel(const struct test *test, const uint8_t *rgba)
{
    for (int i = 0; i < test->canvas->whole.width * test->canvas->whole.height; i++)
        if (rgba[i * 4] > 0 && rgba[i * 4] < 0xff)
            return true;
    return false;
}

/* Which samples a partial coverage has is the driver's choice, but a write mask has no part in that
 * choice, though an enable may (appendix A.3). So a shape drawn into stencil, and then covered,
 * looks as it does when drawn directly with stencil masked. */
static void stencil_then_cover(struct test *test)
{
    static const float triangle[] = {1, 0.5F, 31, 4, 9, 15.5F};
    const struct sp_gl *gl = test->gl;
    struct rect whole = test->canvas->whole;
    struct sref_face face = simple_face(test, SREF_ALWAYS, SREF_KEEP, SREF_KEEP, SREF_REPLACE);
    seed_stencil(test, 0);
    if (!set_coverage(test, (enum coverage_source)test->choices[0], 50))
        return;
    paint_vertices(test, GL_TRIANGLES, triangle, 3);
    uint8_t *untested = take_colour(test);
    use_face(test, face);
    gl->Disable(GL_DEPTH_TEST);
    gl->StencilMask(0);
    paint_vertices(test, GL_TRIANGLES, triangle, 3);
    uint8_t *direct = take_colour(test);
    gl->StencilMask(face.write_mask);
    paint_vertices(test, GL_TRIANGLES, triangle, 3);
    gl->Clear(GL_COLOR_BUFFER_BIT);
    restore_coverage(test);
    gl->StencilFunc(GL_EQUAL, face.ref, face.value_mask);
    paint_rect(test, whole, COUNTER_CLOCKWISE);
    uint8_t *covered = take_colour(test);
    bool any = false, any_untested = false;
    for (int i = 0; i < whole.width * whole.height && test_running(test); i++) {
        any |= direct[i * 4] != 0;
        any_untested |= untested[i * 4] != 0;
        if (abs(covered[i * 4] - direct[i * 4]) > 2)
            test_fail(test, "red at (%d, %d) is %d when drawn directly, but %d through stencil",
                      i % whole.width, i / whole.width, direct[i * 4], covered[i * 4]);
    }
    /* A window may show only samples that half coverage leaves out (section 17.3.10). */
    if (!any && !any_untested && test->canvas->surface.window && test->choices[0] != EDGE)
        test_skip(test, "the window's colour does not show the covered samples");
    check_that(test, any, "the triangle covers no sample, though the stencil func is GL_ALWAYS");
    check_that(test, has_partial_pixel(test, direct) || !has_partial_pixel(test, untested),
               "pixels are partly covered only while the stencil test is disabled");
    free(untested);
    free(direct);
    free(covered);
}

/* The driver may then test one sample for all, so all hold the same. */
static void disable_multisampling(struct test *test)
{
    use_busy_state(test);
    test->gl->Disable(GL_MULTISAMPLE);
    check_draw(test);
}

enum shading { DISCARD, EXPORT };

static void shade_each_sample(struct test *test)
{
    bool exports = test->choices[0] == EXPORT;
    struct shader shader = sample_shader(test,
                                         exports ? "gl_FragStencilRefARB = 40 * gl_SampleID + 3;"
                                                 : "if ((gl_SampleID & 1) == 0)\n        discard;",
                                         NULL);
    if (exports)
        shader.second_extension = "GL_ARB_shader_stencil_export";
    if (!use_shader(test, shader))
        return;
    use_typical_state(test, 1);
    paint_rect(test, test->canvas->whole, COUNTER_CLOCKWISE);
    struct shadow_state saved = test->shadow;
    capabilities_set(&test->shadow.enabled, GL_SAMPLE_MASK, true);
    for (int sample = !exports; sample < test->canvas->surface.samples; sample += exports ? 1 : 2) {
        test->shadow.sample_mask = 1U << sample;
        if (exports)
            test->shadow.stencil.sets[SREF_FRONT].ref = (40 * sample + 3) & (int)test->canvas->max;
        expect_fragments(test, test->canvas->whole, FACING_FRONT);
    }
    test->shadow = saved;
    check_canvas(test);
}

/* However often a pixel is shaded, each sample runs its op once. */
static void force_sample_shading(struct test *test)
{
    seed_each_sample(test);
    use_busy_state(test);
    test->gl->Enable(GL_SAMPLE_SHADING);
    test->gl->MinSampleShading(1);
    check_draw(test);
}

static const struct choice coverages[] = {{"alpha", ALPHA},
                                          {"value", VALUE},
                                          {"inverted_value", INVERTED_VALUE},
                                          {"shader_mask", SHADER_MASK},
                                          {0}};
static const struct choice parts[] = {
    {"edge", EDGE}, {"alpha", ALPHA}, {"value", VALUE}, {"shader_mask", SHADER_MASK}, {0}};
static const struct choice depth_masks[] = {{"depth_masked", false}, {"depth_written", true}, {0}};
static const struct choice calls[] = {
    {"alone", CLEAR_ALONE}, {"with_both", CLEAR_WITH_BOTH}, {"buffer_iv", CLEAR_BUFFER_IV}, {0}};
static const struct choice shadings[] = {
    {"discard", DISCARD}, {"export", EXPORT, {0, 0, "GL_ARB_shader_stencil_export"}}, {0}};

#define MASKED .needs = NEEDS_SAMPLE_MASK
#define ONE .surfaces = "d24s8_msaa"

const struct test_case samples_cases[] = {
    {"sample.distinct", draw_on_distinct_samples, MASKED, .quick = QUICK_FIRST,
     .surfaces = "d24s8_msaa d24s8_msaa2 d24s8_msaa8 d24s8_texture_msaa d32fs8_msaa s8_msaa "
                 "window_msaa"},
    {"sample.mask", draw_through_sample_masks, MASKED, .surfaces = "d24s8_msaa window_msaa",
     .width = 5 * TILE_WIDTH, .states = 3, .quick = QUICK_FIRST},
    {"sample.scissor", draw_through_scissor, ONE},
    {"sample.depth", test_depth_per_sample, MASKED, ONE},
    {"sample.clear", clear_distinct_samples, .axes = {calls}, MASKED,
     .surfaces = "d24s8_msaa s8_msaa"},
    {"sample.none_or_all", cover_none_or_all, .axes = {coverages, depth_masks}, ONE, .states = 3},
    {"sample.partly", stencil_then_cover, .axes = {parts}, .surfaces = "d24s8_msaa window_msaa",
     .quick = QUICK_FIRST},
    {"sample.disabled", disable_multisampling,
     .needs = {13, 0, "GL_ARB_multisample GL_EXT_multisample_compatibility"}, ONE},
    {"sample.shader", shade_each_sample, .axes = {shadings}, .needs = NEEDS_SAMPLE_VARIABLES, ONE},
    {"sample.shading", force_sample_shading,
     .needs = {40, 32, "GL_ARB_sample_shading GL_OES_sample_shading"}, ONE},
    {0},
};
