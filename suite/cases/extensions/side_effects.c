/* What a fragment shader may declare about the order of the tests, and what it can see of them
 * (GL 4.6 sections 7.13.1 and 14.9.4; GLSL 4.50 sections 4.4.1.3 and 4.4.2.4;
 * ARB_post_depth_coverage). */
#include "cases/support/glsl.h"
#include "cases/support/shaders.h"

#include "base/text.h"

#include <stdlib.h>

enum test_order { LATE_TESTS, EARLY_TESTS, POST_DEPTH_COVERAGE };

/* The shader marks a texel of an image for its pixel, or for each sample that it is told of. */
static GLuint use_marking_shader(struct test *test, enum test_order order,
                                 const struct canvas *marks)
{
    static const char *const layouts[] = {
        "", "layout(early_fragment_tests) in;",
        "layout(early_fragment_tests) in;\nlayout(post_depth_coverage) in;"};
    char *source =
        sp_format("%s\nlayout(rgba8) writeonly uniform HIGHP image2D marks;\nuniform int samples;\n"
                  "void main()\n{\n    ivec2 at = ivec2(gl_FragCoord.xy);\n"
                  "    for (int i = 0; i < samples; i++)\n        if (%s)\n"
                  "            imageStore(marks, ivec2(at.x * samples + i, at.y), vec4(1.0));\n"
                  "    result = colour;\n}",
                  layouts[order],
                  order == POST_DEPTH_COVERAGE ? "(gl_SampleMaskIn[0] >> i & 1) != 0" : "true");
    GLuint program =
        glsl_use(test, (struct glsl_program){"GL_ARB_shader_image_load_store GL_ARB_gpu_shader5 "
                                             "GL_ARB_post_depth_coverage",
                                             .fragment = source});
    free(source);
    if (!program)
        return 0;
    set_integer_uniform(test, "samples", test->canvas->surface.samples);
    test->gl->BindImageTexture(0, marks->surface.colour_image, 0, GL_FALSE, 0, GL_WRITE_ONLY,
                               GL_RGBA8);
    return program;
}

/* The samples that passed are those that the canvas expects to be white. */
static void check_marks(struct test *test, const struct canvas *canvas, struct canvas *marks,
                        enum test_order order)
{
    int samples = canvas->surface.samples;
    test->gl->MemoryBarrier(GL_ALL_BARRIER_BITS);
    uint8_t *rgba = read_colour_bytes(test, marks);
    for (int i = 0; i < (int)canvas_sample_count(marks) && test_running(test); i++) {
        int x = i % marks->whole.width / samples, y = i / marks->whole.width;
        bool passed = canvas_sample(canvas, x, y, i % samples)->colour == WHITE;
        if ((rgba[i * 4] != 0) != (passed || order == LATE_TESTS))
            test_fail(test, "sample %d of (%d, %d) %s the tests, and the shader %s for it",
                      i % samples, x, y, passed ? "passes" : "fails",
                      rgba[i * 4] ? "ran" : "did not run");
    }
    free(rgba);
    seed_canvas(test);
}

/* Without early tests the shader runs for a fragment that fails, and with them it does not. */
static void store_from_fragments(struct test *test)
{
    enum test_order order = (enum test_order)test->choices[0];
    bool writes_colour = test->choices[1];
    struct canvas *canvas = test->canvas, *marks = NULL;
    if (require_fragment_images(test))
        marks = open_colour_texture(test, canvas->whole.width * canvas->surface.samples,
                                    canvas->whole.height);
    if (!marks)
        return;
    canvas_select(test, canvas);
    GLuint program = use_marking_shader(test, order, marks);
    set_colour_writes(test, writes_colour);
    for (int state = 0; use_typical_state(test, state); state++) {
        unsigned colour_mask = test->shadow.colour_mask;
        if (canvas->surface.samples > 1)
            seed_each_sample(test);
        test->shadow.colour_mask = WHITE; /* in the model alone, to learn which samples pass */
        draw_both_windings(test, canvas->whole);
        test->shadow.colour_mask = colour_mask;
        check_marks(test, canvas, marks, order);
        if (!writes_colour)
            expect_colour(canvas, BLACK);
        canvas_select(test, canvas);
        check_and_seed(test);
    }
    glsl_delete(test, program);
}

/* With no attachment there is no stencil buffer, so even early tests let every fragment through. */
static void draw_without_attachments(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    struct rect whole = test->canvas->whole;
    struct canvas *marks =
        require_fragment_images(test) ? open_colour_texture(test, whole.width, whole.height) : NULL;
    GLuint framebuffer = 0;
    if (!marks)
        return;
    GLuint program = use_marking_shader(test, EARLY_TESTS, marks);
    gl->GenFramebuffers(1, &framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl->FramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, whole.width);
    gl->FramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, whole.height);
    gl->StencilFunc(GL_NEVER, 0, ~0U);
    gl->Enable(GL_STENCIL_TEST);
    paint_rect(test, whole, COUNTER_CLOCKWISE);
    gl->MemoryBarrier(GL_ALL_BARRIER_BITS);
    glsl_delete(test, program);
    expect_colour(marks, WHITE);
    check_other_canvas(test, marks);
}

/* A demoted fragment runs no op, just as a discarded one. */
static void demote_fragments(struct test *test)
{
    GLuint program =
        glsl_use(test, (struct glsl_program){"GL_EXT_demote_to_helper_invocation",
                                             .fragment = "void main()\n{\n    result = colour;\n"
                                                         "    if (gl_FragCoord.x < 13.0)\n"
                                                         "        demote;\n}"});
    struct rect whole = test->canvas->whole;
    for (int state = 0; state < 3 && use_typical_state(test, state); state++) {
        paint_rect(test, whole, CLOCKWISE);
        expect_rect(test, (struct rect){13, 0, whole.width, whole.height}, CLOCKWISE);
        check_and_seed(test);
    }
    glsl_delete(test, program);
}

enum depth_layout { DEPTH_ANY, DEPTH_GREATER, DEPTH_LESS, DEPTH_UNCHANGED };

/* The layout lets a driver settle the depth test early for some fragments. Their op must still run,
 * and for the others it is the shader's depth that counts. */
static void declare_depth_layout(struct test *test)
{
    static const struct {
        const char *name;
        float polygon_depths[2];
    } layouts[] = {{"any", {0.125F, 0.875F}},
                   {"greater", {0.125F, 0.375F}},
                   {"less", {0.625F, 0.875F}},
                   {"unchanged", {DEPTH_MIDDLE, DEPTH_MIDDLE}}};
    enum depth_layout layout = (enum depth_layout)test->choices[0];
    char *source =
        sp_format("layout(depth_%s) out float gl_FragDepth;\n"
                  "void main() { result = colour; gl_FragDepth = %s; }",
                  layouts[layout].name, layout == DEPTH_UNCHANGED ? "gl_FragCoord.z" : "0.5");
    GLuint program =
        glsl_use(test, (struct glsl_program){"GL_ARB_conservative_depth GL_AMD_conservative_depth "
                                             "GL_EXT_conservative_depth",
                                             .fragment = source});
    free(source);
    use_busy_state(test);
    for (int tile = 0; tile < 4 && test_running(test); tile++) {
        enum winding winding = tile % 2 ? CLOCKWISE : COUNTER_CLOCKWISE;
        test->gl->DepthFunc(tile < 2 ? GL_LESS : GL_GREATER);
        test->depth = layouts[layout].polygon_depths[tile % 2];
        paint_rect(test, tile_at(tile), winding);
        test->depth = DEPTH_MIDDLE;
        expect_rect(test, tile_at(tile), winding);
    }
    glsl_delete(test, program);
    check_canvas(test);
}

static const struct choice orders[] = {
    {"late_tests", LATE_TESTS}, {"early_tests", EARLY_TESTS}, {0}};
static const struct choice post_depth[] = {
    {"post_depth_coverage", POST_DEPTH_COVERAGE, {32, 0, NULL}}, {0}};
static const struct choice colours[] = {{"colour_written", true}, {"colour_masked", false}, {0}};
static const struct choice written[] = {{"colour_written", true}, {0}};
static const struct choice depth_layouts[] = {{"greater", DEPTH_GREATER},
                                              {"less", DEPTH_LESS},
                                              {"unchanged", DEPTH_UNCHANGED},
                                              {"any", DEPTH_ANY},
                                              {0}};

const struct test_case side_effects_cases[] = {
    {"shader.stores", store_from_fragments, .axes = {orders, colours}, .width = TILE_WIDTH,
     .needs = NEEDS_SHADER_IMAGES, .states = 4},
    {"shader.stores", store_from_fragments, .axes = {post_depth, written}, .states = 4,
     .needs = {0, 0, "GL_ARB_post_depth_coverage"}, .surfaces = "d24s8_msaa"},
    {"no_buffer.no_attachments", draw_without_attachments,
     .needs = {43, 31, "GL_ARB_framebuffer_no_attachments"}},
    {"discard.demoted", demote_fragments, .needs = {0, 0, "GL_EXT_demote_to_helper_invocation"},
     .width = TILE_WIDTH, .states = 3},
    {"shader.conservative_depth", declare_depth_layout, .axes = {depth_layouts},
     .needs = {42, 0,
               "GL_ARB_conservative_depth GL_AMD_conservative_depth GL_EXT_conservative_depth"},
     .width = 4 * TILE_WIDTH, .quick = QUICK_FIRST},
    {0},
};
