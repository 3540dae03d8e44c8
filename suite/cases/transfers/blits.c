/* glBlitFramebuffer copies stencil through the scissor alone: no test and no mask has a part in it
 * (GL 4.6 core profile, section 18.3.1). */
#include "cases/support/clearing.h"
#include "cases/support/objects.h"
#include "cases/support/pixels.h"

/* Both canvases are 32 by 16. */
enum blit_shape { WHOLE, MOVED, MIRRORED, MAGNIFIED, MINIFIED, CLIPPED, CLIPPED_SCALED, EMPTY };

static const struct {
    enum blit_shape shape;
    struct bounds from, to;
} copies[] = {
    {WHOLE, {0, 0, 32, 16}, {0, 0, 32, 16}},
    {MOVED, {3, 2, 20, 13}, {3, 2, 20, 13}},
    {MOVED, {1, 5, 18, 14}, {12, 2, 29, 11}},
    {MOVED, {0, 0, 16, 8}, {16, 8, 32, 16}},
    {MOVED, {31, 15, 32, 16}, {0, 0, 1, 1}},
    {MIRRORED, {0, 0, 32, 16}, {32, 0, 0, 16}},
    {MIRRORED, {0, 0, 32, 16}, {0, 16, 32, 0}},
    {MIRRORED, {20, 2, 3, 13}, {7, 1, 24, 12}},
    {MIRRORED, {3, 13, 20, 2}, {7, 1, 24, 12}},
    {MIRRORED, {3, 2, 20, 13}, {24, 12, 7, 1}},
    {MIRRORED, {20, 13, 3, 2}, {24, 12, 7, 1}},
    {MAGNIFIED, {5, 3, 21, 11}, {0, 0, 32, 16}},
    {MAGNIFIED, {2, 1, 11, 6}, {30, 0, 3, 15}},
    {MAGNIFIED, {4, 4, 5, 16}, {1, 2, 30, 14}},
    {MAGNIFIED, {0, 0, 15, 9}, {2, 1, 27, 16}},
    {MINIFIED, {1, 0, 31, 15}, {4, 3, 14, 8}},
    {MINIFIED, {0, 15, 30, 0}, {9, 1, 15, 16}},
    {MINIFIED, {0, 0, 30, 4}, {3, 2, 13, 14}},
    {CLIPPED, {0, 0, 32, 16}, {-7, -3, 25, 13}},
    {CLIPPED, {0, 0, 32, 16}, {9, 5, 41, 21}},
    {CLIPPED, {0, 0, 32, 16}, {41, 13, 9, -3}},
    {CLIPPED, {-6, -2, 20, 10}, {1, 1, 27, 13}},
    {CLIPPED, {12, 8, 40, 20}, {0, 0, 28, 12}},
    {CLIPPED_SCALED, {0, 0, 32, 16}, {-16, -8, 48, 24}},
    {CLIPPED_SCALED, {2, 2, 16, 10}, {-4, 18, 38, -6}},
    {EMPTY, {3, 3, 9, 9}, {5, 2, 5, 12}},
    {EMPTY, {0, 0, 8, 8}, {40, 0, 48, 8}},
};

static void blit_and_check(struct test *test, const struct canvas *source, struct bounds from,
                           struct bounds to, GLbitfield buffers)
{
    test_note(test, "after a blit from (%d, %d)-(%d, %d) to (%d, %d)-(%d, %d) with mask 0x%x",
              from.x0, from.y0, from.x1, from.y1, to.x0, to.y0, to.x1, to.y1, buffers);
    blit_and_expect(test, source, from, to, buffers);
    check_and_seed(test);
}

static void blit_shapes(struct test *test, struct canvas *source, enum blit_shape shape)
{
    for (size_t i = 0; i < 2 * SP_COUNT(copies) && test_running(test); i++)
        if (copies[i / 2].shape == shape)
            blit_and_check(test, source, copies[i / 2].from, copies[i / 2].to,
                           i % 2 ? DEPTH_AND_STENCIL : GL_STENCIL_BUFFER_BIT);
}

static void blit_between_like_surfaces(struct test *test)
{
    struct canvas *source = open_source(test, 32, 16);
    if (!source)
        return;
    blit_shapes(test, source, (enum blit_shape)test->choices[0]);
    check_other_canvas(test, source);
}

static void blit_through_scissor(struct test *test)
{
    struct canvas *source = open_source(test, 32, 16);
    if (!source)
        return;
    test->gl->Scissor(5, 3, 18, 9);
    blit_shapes(test, source, WHOLE);
    test->gl->Enable(GL_SCISSOR_TEST);
    blit_shapes(test, source, (enum blit_shape)test->choices[0]);
}

static void blit_each_buffer(struct test *test)
{
    struct canvas *canvas = test->canvas, *source = open_source(test, 32, 16);
    if (!source)
        return;
    canvas_select(test, source);
    test->colour = CYAN;
    draw_rect(test, source->left, COUNTER_CLOCKWISE);
    canvas_select(test, canvas);
    for (unsigned set = 0; set < 16 && test_running(test); set++)
        blit_and_check(test, source, copies[set / 8 * 2].from, copies[set / 8 * 2].to,
                       (set & 1 ? GL_STENCIL_BUFFER_BIT : 0) | (set & 2 ? GL_DEPTH_BUFFER_BIT : 0) |
                           (set & 4 ? GL_COLOR_BUFFER_BIT : 0));
}

static void blit_under_masks(struct test *test)
{
    struct canvas *source = open_source(test, 32, 16);
    if (!source)
        return;
    use_hostile_state(test);
    test->gl->DepthMask(GL_FALSE);
    set_colour_writes(test, false);
    test->gl->Viewport(0, 0, 2, 2);
    for (int step = 0; step < 3; step++) {
        test->gl->StencilMask(step ? fitted(test, 0x5b) : 0);
        set_enabled(test, GL_STENCIL_TEST, step < 2);
        for (enum blit_shape shape = WHOLE; shape <= (step ? WHOLE : MIRRORED); shape++)
            blit_shapes(test, source, shape);
    }
}

static void scale_under_state(struct test *test)
{
    static const char *const surfaces[] = {"d24s8", "d32fs8", "s8"};
    size_t required = sp_gl_is(test->info, 43, 30) ? 3 : OFFERS(test, NEEDS_GL3) ? 2 : 1;
    use_hostile_state(test);
    test->gl->StencilMask(0);
    use_scissor(test, (struct rect){5, 3, 18, 9});
    for (size_t i = 0; i < required; i++) {
        struct canvas *source =
            canvas_open(test, surfaces[i], 32, 16) ? open_source(test, 32, 16) : NULL;
        if (!source)
            return;
        blit_shapes(test, source, MAGNIFIED);
    }
}

/* The source has work pending, and the copy is used at once. */
static void blit_between_draws(struct test *test)
{
    struct canvas *canvas = test->canvas, *source = open_source(test, 32, 16);
    for (int clears = 0; source && clears < 2; clears++) {
        draw_in_busy_state(test, canvas->whole);
        canvas_select(test, source);
        test->gl->StencilMask(~0U);
        if (clears)
            clear_through(test, CLEAR_ALONE, scaled(test, 0x61));
        else
            draw_both_windings(test, source->whole);
        canvas_select(test, canvas);
        blit_whole(test, source, GL_STENCIL_BUFFER_BIT);
        draw_in_busy_state(test, canvas->left);
        canvas_select(test, source);
        draw_both_windings(test, source->whole);
        check_canvas(test);
        check_other_canvas(test, canvas);
    }
}

static void blit_between_sizes(struct test *test)
{
    struct canvas *source = open_source(test, 301, 67);
    if (!source)
        return;
    blit_and_check(test, source, (struct bounds){0, 0, 301, 67}, (struct bounds){0, 0, 301, 67},
                   GL_STENCIL_BUFFER_BIT);
    blit_and_check(test, source, (struct bounds){30, 0, 300, 66}, (struct bounds){271, 69, 1, 3},
                   GL_STENCIL_BUFFER_BIT);
}

static void blit_between_kinds(struct test *test)
{
    struct canvas *first = test->canvas, *second = canvas_open(test, test->data, 32, 16);
    if (!second)
        return;
    struct canvas *source = test->choices[0] ? second : first;
    canvas_select(test, source);
    seed_noise(test, 2);
    canvas_select(test, source == first ? second : first);
    /* No query tells whether a window's format is that of a framebuffer object, and a driver may
     * compare the depth formats only when depth is copied. */
    for (int step = 0; step < 2; step++) {
        struct bounds all = copies[0].from;
        GLbitfield buffers = step ? DEPTH_AND_STENCIL : GL_STENCIL_BUFFER_BIT;
        if (!first->surface.window)
            blit_whole(test, source, buffers);
        else if (!blit_unless_refused(test, source, all, all, buffers))
            test_skip(test, "the driver refuses blits between the window and GL_DEPTH24_STENCIL8");
        if (!check_and_seed(test))
            return;
    }
    for (enum blit_shape shape = MOVED; shape <= MIRRORED; shape++)
        blit_shapes(test, source, shape);
    use_scissor(test, (struct rect){5, 2, 18, 9});
    blit_shapes(test, source, WHOLE);
}

static void blit_within_one_buffer(struct test *test)
{
    blit_and_check(test, test->canvas, (struct bounds){1, 1, 14, 8}, (struct bounds){17, 6, 30, 13},
                   GL_STENCIL_BUFFER_BIT);
}

static void blit_by_name(struct test *test)
{
    struct canvas *canvas = test->canvas, *source = open_source(test, 32, 16);
    for (size_t i = 0; source && copies[i].shape <= MIRRORED && test_running(test); i++) {
        struct bounds from = copies[i].from, to = copies[i].to;
        test->gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
        test->gl->StencilMask(i % 2 ? 0 : ~0U);
        test->gl->BlitNamedFramebuffer(source->surface.framebuffer, canvas->surface.framebuffer,
                                       from.x0, from.y0, from.x1, from.y1, to.x0, to.y0, to.x1,
                                       to.y1, GL_STENCIL_BUFFER_BIT, GL_NEAREST);
        expect_blit(test, source, from, to, GL_STENCIL_BUFFER_BIT);
        check_canvas(test);
    }
}

/* ANGLE's own call takes only whole depth and stencil buffers. */
static void blit_by_extension(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    struct canvas *source = open_source(test, 32, 16);
    struct bounds all = copies[0].from;
    if (!source || (!test->info->es && !REQUIRE(test, NEEDS_EXT_FRAMEBUFFERS)))
        return;
    gl->StencilMask(0);
    if (test->info->es) {
        gl->BindFramebuffer(GL_READ_FRAMEBUFFER, source->surface.framebuffer);
        (sp_gl_has(test->info, "GL_NV_framebuffer_blit")
             ? gl->BlitFramebufferNV
             : gl->BlitFramebufferANGLE)(0, 0, 32, 16, 0, 0, 32, 16, DEPTH_AND_STENCIL, GL_NEAREST);
    } else {
        GLuint framebuffers[] = {make_ext_framebuffer(test, &source->surface),
                                 make_ext_framebuffer(test, &test->canvas->surface)};
        gl->BindFramebufferEXT(GL_READ_FRAMEBUFFER, framebuffers[0]);
        gl->BlitFramebufferEXT(0, 0, 32, 16, 0, 0, 32, 16, DEPTH_AND_STENCIL, GL_NEAREST);
        gl->DeleteFramebuffersEXT(2, framebuffers);
    }
    expect_blit(test, source, all, all, DEPTH_AND_STENCIL);
    check_canvas(test);
}

/* A buffer that either side lacks is left out, with no error. */
static void blit_without_stencil(struct test *test)
{
    struct canvas *with = test->canvas, *without = canvas_open(test, "colour", 32, 16);
    if (!without)
        return;
    draw_rect(test, without->left, COUNTER_CLOCKWISE);
    canvas_select(test, with);
    blit_whole(test, without, GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    check_canvas(test);
    canvas_select(test, without);
    blit_whole(test, with, GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    check_canvas(test);
}

/* The filter is neither a filter nor GL_NEAREST. Where two errors apply, a driver may raise either,
 * and keep both (GL 4.6 section 2.3.1). */
static void check_unknown_filter_error(struct test *test)
{
    GLenum error = test->gl->GetError();
    check_allowed(test, error == GL_INVALID_OPERATION || error == GL_INVALID_ENUM, error,
                  GL_INVALID_ENUM, "the error of a stencil blit with an unknown filter");
    GLenum other = error == GL_INVALID_ENUM ? GL_INVALID_OPERATION : GL_INVALID_ENUM;
    error = test->gl->GetError();
    check_allowed(test, !error || error == other, error, GL_NO_ERROR,
                  "the second error of a stencil blit with an unknown filter");
}

static void blit_badly(struct test *test)
{
    struct canvas *canvas = test->canvas, *source = open_source(test, 32, 16);
    struct bounds all = copies[0].from;
    if (!source)
        return;
    blit(test, source, all, all, GL_STENCIL_BUFFER_BIT, GL_LINEAR);
    check_error(test, GL_INVALID_OPERATION, "a stencil blit with GL_LINEAR");
    blit(test, source, all, all, GL_STENCIL_BUFFER_BIT | GL_COLOR_BUFFER_BIT, GL_LINEAR);
    check_error(test, GL_INVALID_OPERATION, "a stencil and colour blit with GL_LINEAR");
    blit(test, source, all, all, GL_STENCIL_BUFFER_BIT, GL_KEEP);
    check_unknown_filter_error(test);
    blit(test, source, all, all, GL_STENCIL_BUFFER_BIT | 1, GL_NEAREST);
    check_error(test, GL_INVALID_VALUE, "a stencil blit with an unknown bit in its mask");
    if (!check_canvas(test) || !OFFERS(test, NEEDS_GL3))
        return;
    source = canvas_open(test, "d32fs8", 32, 16);
    if (!source)
        return;
    seed_noise(test, 2);
    canvas_select(test, canvas);
    blit(test, source, all, all, DEPTH_AND_STENCIL, GL_NEAREST);
    check_error(test, GL_INVALID_OPERATION, "a blit between two depth and stencil formats");
    check_canvas(test);
}

static const struct choice shapes[] = {{"mirrored", MIRRORED},
                                       {"whole", WHOLE},
                                       {"moved", MOVED},
                                       {"magnified", MAGNIFIED},
                                       {"minified", MINIFIED},
                                       {"clipped", CLIPPED},
                                       {"clipped_scaled", CLIPPED_SCALED},
                                       {"empty", EMPTY},
                                       {0}};
static const struct choice main_shapes[] = {
    {"whole", WHOLE}, {"moved", MOVED}, {"mirrored", MIRRORED}, {0}};
static const struct choice directions[] = {{"from", false}, {"to", true}, {0}};

#define BLIT .needs = NEEDS_BLIT
#define PACKED BLIT, .surfaces = "d24s8"

const struct test_case blits_cases[] = {
    {"blit.shape", blit_between_like_surfaces, .axes = {shapes}, PACKED, .quick = QUICK_ALL},
    {"blit.shape_on", blit_between_like_surfaces, .axes = {main_shapes}, BLIT,
     .surfaces = "d24s8_texture d32fs8 s8 s8_texture s16"},
    {"blit.scissor", blit_through_scissor, .axes = {main_shapes}, PACKED, .quick = QUICK_FIRST},
    {"blit.buffers", blit_each_buffer, BLIT, .surfaces = "d24s8 d32fs8", .quick = QUICK_FIRST},
    {"blit.masks", blit_under_masks, BLIT, .surfaces = "d24s8 s8", .quick = QUICK_FIRST},
    {"blit.scaled_under_state", scale_under_state, PACKED},
    {"blit.between_draws", blit_between_draws, PACKED},
    {"blit.large", blit_between_sizes, PACKED, .width = 277, .height = 70},
    {"blit.window", blit_between_kinds, "d24s8", .axes = {directions}, BLIT, .surfaces = "window"},
    {"blit.texture", blit_between_kinds, "d24s8", .axes = {directions}, BLIT,
     .surfaces = "d24s8_texture"},
    {"blit.within", blit_within_one_buffer, .surfaces = "d24s8 window",
     .needs = {30, 0, "GL_ARB_framebuffer_object"}},
    {"blit.named", blit_by_name, .needs = NEEDS_DSA, .surfaces = "d24s8"},
    {"blit.extension", blit_by_extension, .surfaces = "d24s8",
     .needs = {0, 0, "GL_EXT_framebuffer_blit GL_NV_framebuffer_blit GL_ANGLE_framebuffer_blit"}},
    {"blit.no_stencil", blit_without_stencil, PACKED},
    {"blit.errors", blit_badly, PACKED, .quick = QUICK_ALL},
    {"no_error.blit", blit_each_buffer, PACKED, .no_error = true},
    {"no_error.blit_named", blit_by_name, .needs = NEEDS_DSA, .surfaces = "d24s8",
     .no_error = true},
    {"unsized.blit", blit_each_buffer, BLIT, UNSIZED},
    {"unsized.blit_shape", blit_between_like_surfaces, .axes = {main_shapes}, BLIT, UNSIZED},
    {0},
};
