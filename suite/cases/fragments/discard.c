/* What is discarded before the stencil test runs no op, not even that for failing it: in a shader,
 * by the alpha test, the scissor, a stipple, clipping or rasteriser discard (GL 4.6 compatibility
 * profile, sections 14.1, 14.9 and 17.3). Early fragment tests come before the shader instead. */
#include "cases/support/clearing.h"
#include "cases/support/coverage.h"
#include "cases/support/shaders.h"

/* Draws the canvas with each typical state, and expects fragments only in `kept`. The second draw
 * lies behind the first, as equal depths have no sure outcome with fixed function. */
static void draw_keeping(struct test *test, struct rect kept, bool depth_writes)
{
    test->gl->DepthMask(depth_writes);
    for (int state = 0; use_typical_state(test, state); state++) {
        for (enum winding winding = 0; winding < (state ? 1 : 2); winding++) {
            test->depth = winding == CLOCKWISE ? DEPTH_BEHIND_MIDDLE : DEPTH_MIDDLE;
            paint_rect(test, test->canvas->whole, winding);
            expect_rect(test, kept, winding);
        }
        check_and_seed(test);
    }
}

/* The edge cuts through blocks of 2 by 2 pixels. */
static struct rect right_of(const struct test *test, int edge)
{
    return rect_overlap((struct rect){edge, 0, INT16_MAX, INT16_MAX}, test->canvas->whole);
}

static void discard_in_shader(struct test *test)
{
    int edge = test->choices[0];
    set_colour_writes(test, test->choices[1] != 2);
    if (use_discarding_shader(test, (struct shader){0}, edge))
        draw_keeping(test, right_of(test, edge), test->choices[1] == 1);
}

static void discard_with_one_bit_written(struct test *test)
{
    struct sref_face face = simple_face(test, SREF_ALWAYS, SREF_KEEP, SREF_KEEP, SREF_REPLACE);
    face.value_mask = face.write_mask = (test->canvas->max + 1) / 2;
    face.ref = (int32_t)face.write_mask;
    if (!use_discarding_shader(test, (struct shader){0}, 0))
        return;
    use_face(test, face);
    test->gl->DepthMask(GL_FALSE);
    for (int edge = TILE_WIDTH; edge >= 0; edge -= TILE_WIDTH / 2) {
        set_integer_uniform(test, "edge", edge);
        paint_rect(test, test->canvas->whole, COUNTER_CLOCKWISE);
        expect_fragments(test, right_of(test, edge), FACING_FRONT);
        check_canvas(test);
    }
}

static void discard_always(struct test *test)
{
    if (use_shader(test, (struct shader){.body = "discard;"}))
        draw_keeping(test, (struct rect){0}, true);
}

/* A product is exact where the quotient in mod() need not be (GLSL ES 3.00 section 4.5.1). */
static void discard_a_chequer(struct test *test)
{
    struct rect whole = test->canvas->whole;
    if (!use_shader(test, (struct shader){.body = "vec2 cell = floor(gl_FragCoord.xy);\n"
                                                  "    if (fract((cell.x + cell.y) * 0.5) > 0.25)\n"
                                                  "        discard;"}))
        return;
    use_busy_state(test);
    paint_rect(test, whole, CLOCKWISE);
    for (int y = 0; y < whole.height; y++)
        for (int x = y % 2; x < whole.width; x += 2)
            expect_fragments(test, (struct rect){x, y, 1, 1}, FACING_BACK);
    check_canvas(test);
}

/* Going from a shader that cannot discard to one that can must turn early tests off again. */
static void change_shader_between_draws(struct test *test)
{
    draw_in_busy_state(test, tile_at(0));
    if (!use_discarding_shader(test, (struct shader){0}, TILE_WIDTH + 21))
        return;
    paint_rect(test, tile_at(1), COUNTER_CLOCKWISE);
    expect_fragments(test, rect_overlap(tile_at(1), right_of(test, TILE_WIDTH + 21)), FACING_FRONT);
    use_plain_program(test);
    draw_both_windings(test, tile_at(2));
    check_canvas(test);
}

static void test_early(struct test *test)
{
    struct shader shader = {.declarations = "layout(early_fragment_tests) in;",
                            .gl = test->info->version >= 42 ? 420 : 140,
                            .es = 310,
                            .extension = "GL_ARB_shader_image_load_store"};
    int edge = test->choices[0];
    if (!use_discarding_shader(test, shader, edge))
        return;
    for (int state = 0; use_typical_state(test, state); state++) {
        paint_rect(test, test->canvas->whole, CLOCKWISE);
        expect_fragments(test, right_of(test, edge), FACING_BACK);
        set_colour_writes(test, false);
        expect_fragments(test, (struct rect){0, 0, edge, TILE_HEIGHT}, FACING_BACK);
        set_colour_writes(test, true);
        check_and_seed(test);
    }
}

/* Draws have an alpha of 1. */
static void test_alpha(struct test *test)
{
    GLenum func = (GLenum)test->choices[1];
    bool passes = func == GL_GREATER || func == GL_ALWAYS;

    if (!test->choices[0])
        use_fixed_function(test);
    test->gl->AlphaFunc(func, 0.5F);
    test->gl->Enable(GL_ALPHA_TEST);
    draw_keeping(test, passes ? test->canvas->whole : (struct rect){0}, true);
}

static void scissor(struct test *test)
{
    static const struct rect boxes[] = {{5, 3, 43, 9},   {33, 7, 1, 1},     {-9, -2, 30, 7},
                                        {40, 9, 99, 99}, {7, 7, 0, 5},      {70, 0, 5, 5},
                                        {0, 0, 64, 15},  {-1, -1, 999, 999}};
    for (size_t i = 0; i < SP_COUNT(boxes); i++) {
        test_note(test, "with the scissor box %d, %d, %d by %d", boxes[i].x, boxes[i].y,
                  boxes[i].width, boxes[i].height);
        use_typical_state(test, (int)i % 3);
        use_scissor(test, boxes[i]);
        check_draw(test);
    }
}

static void shrink_viewport(struct test *test)
{
    struct rect box = {8, 4, 32, 8};
    use_busy_state(test);
    test->gl->Viewport(box.x, box.y, box.width, box.height);
    paint_rect(test, (struct rect){-64, -16, 192, 48}, CLOCKWISE);
    expect_fragments(test, box, FACING_BACK);
    check_canvas(test);
}

static void stipple(struct test *test)
{
    GLubyte pattern[128];
    for (size_t i = 0; i < sizeof pattern; i++)
        pattern[i] = i % 4 == 1 ? 0xff : 0;
    test->gl->PolygonStipple(pattern);
    test->gl->Enable(GL_POLYGON_STIPPLE);
    float points[12];
    rect_points(points, test->canvas->whole, COUNTER_CLOCKWISE);
    for (int state = 0; use_typical_state(test, state); state++) {
        draw_measured(test, GL_TRIANGLES, points, 6, FACING_FRONT);
        check_and_seed(test);
    }
}

static void clip_by_plane(struct test *test)
{
    use_fixed_function(test);
    test->gl->ClipPlane(GL_CLIP_PLANE0, (const GLdouble[]){1, 0, 0, 0});
    test->gl->Enable(GL_CLIP_PLANE0);
    draw_keeping(test, test->canvas->right, true);
}

static void cover_part(struct test *test)
{
    static const float triangles[][6] = {
        {1, 0, 61, 3, 22, 16}, {0, 0, 64, 15, 64, 16}, {30.2F, 6.1F, 31.4F, 6.2F, 30.3F, 7.3F}};
    for (int state = 0; use_typical_state(test, state); state++) {
        for (size_t i = 0; i < SP_COUNT(triangles); i++) {
            draw_measured(test, GL_TRIANGLES, triangles[i], 3, FACING_FRONT);
            check_canvas(test);
        }
        seed_canvas(test);
    }
}

static void discard_before_rasterising(struct test *test)
{
    test->gl->Enable(GL_RASTERIZER_DISCARD);
    draw_keeping(test, (struct rect){0}, true);
    use_busy_state(test);
    paint_rect(test, test->canvas->whole, COUNTER_CLOCKWISE);
    test->gl->Disable(GL_RASTERIZER_DISCARD);
    check_draw(test);
}

/* In selection and feedback mode nothing reaches the framebuffer (GL 2.1 sections 5.2 and 5.3). */
static void change_render_mode(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    GLuint hits[16];
    GLfloat tokens[64];
    use_fixed_function(test);
    use_busy_state(test);
    if (test->choices[0] == GL_SELECT)
        gl->SelectBuffer(SP_COUNT(hits), hits);
    else
        gl->FeedbackBuffer(SP_COUNT(tokens), GL_2D, tokens);
    gl->RenderMode((GLenum)test->choices[0]);
    paint_rect(test, test->canvas->whole, COUNTER_CLOCKWISE);
    gl->RenderMode(GL_RENDER);
    check_draw(test);
}

static const struct choice edges[] = {{"some", 21}, {"all", TILE_WIDTH}, {"none", 0}, {0}};
static const struct choice writes[] = {
    {"colour_written", 0}, {"both_written", 1}, {"neither_written", 2}, {0}};
static const struct choice pipelines[] = {
    {"fixed_function", false}, {"shader", true, NEEDS_SHADERS}, {0}};
static const struct choice alpha_funcs[] = {
    {"less", GL_LESS}, {"greater", GL_GREATER}, {"never", GL_NEVER}, {0}};
static const struct choice modes[] = {{"select", GL_SELECT}, {"feedback", GL_FEEDBACK}, {0}};

#define ONE_TILE .width = TILE_WIDTH, .states = 4
#define SHADED .needs = NEEDS_SHADERS

const struct test_case discard_cases[] = {
    {"discard.shader", discard_in_shader, .axes = {edges, writes}, SHADED, ONE_TILE,
     .quick = QUICK_FIRST},
    {"discard.shader_on", discard_in_shader, .axes = {(const struct choice[]){{"some", 21}, {0}}},
     .surfaces = "window s8 d32fs8 d24s8_msaa", SHADED, ONE_TILE},
    {"discard.one_bit", discard_with_one_bit_written, SHADED, ONE_TILE, .quick = QUICK_ALL},
    {"discard.always", discard_always, SHADED, ONE_TILE},
    {"discard.chequer", discard_a_chequer, SHADED, .contexts = CONTEXT_EACH},
    {"discard.shader_changed", change_shader_between_draws, SHADED, .width = 3 * TILE_WIDTH},
    {"discard.early_tests", test_early, .axes = {edges},
     .needs = {42, 31, "GL_ARB_shader_image_load_store"}, ONE_TILE, .quick = QUICK_FIRST},
    {"discard.alpha_test", test_alpha, .axes = {pipelines, alpha_funcs}, .contexts = CONTEXT_COMPAT,
     .states = 4, .quick = QUICK_FIRST},
    {"discard.scissor", scissor, .surfaces = "default window", ONE_TILE, .quick = QUICK_FIRST},
    {"discard.viewport", shrink_viewport, .surfaces = "default window", ONE_TILE},
    {"discard.stipple", stipple, .contexts = CONTEXT_COMPAT, .states = 4},
    {"discard.clip_plane", clip_by_plane, .contexts = CONTEXT_COMPAT, ONE_TILE},
    {"discard.uncovered", cover_part, .surfaces = "default window s8", ONE_TILE,
     .quick = QUICK_FIRST},
    {"discard.rasteriser", discard_before_rasterising, .needs = NEEDS_RASTERISER_DISCARD,
     .quick = QUICK_ALL},
    {"discard.render_mode", change_render_mode, .axes = {modes}, .contexts = CONTEXT_COMPAT},
    {0},
};
