/* Depth and stencil are two buffers, even where they share an image: work on one leaves the other
 * alone, and a half that is not attached does not exist (GL 4.6 sections 9.2.7 and 17.3.3). */
#include "cases/support/clearing.h"
#include "cases/support/large.h"
#include "cases/support/objects.h"

enum work {
    CLEAR_DEPTH,
    CLEAR_DEPTH_BUFFER,
    CLEAR_COLOUR,
    DRAW_DEPTH,
    CLEAR_STENCIL,
    DRAW_STENCIL
};

static void work_on_one_half(struct test *test, enum work work)
{
    const struct sp_gl *gl = test->gl;
    if (work == CLEAR_DEPTH || work == CLEAR_COLOUR) {
        set_clear_depth(test, 1);
        gl->Clear(work == CLEAR_COLOUR ? GL_COLOR_BUFFER_BIT : GL_DEPTH_BUFFER_BIT);
    } else if (work == CLEAR_DEPTH_BUFFER) {
        gl->ClearBufferfv(GL_DEPTH, 0, &(GLfloat){0});
    } else if (work == CLEAR_STENCIL) {
        clear_through(test, CLEAR_ALONE, (int32_t)test->canvas->max);
    } else {
        use_typical_state(test, 1);
        set_enabled(test, GL_STENCIL_TEST, work == DRAW_STENCIL);
        set_enabled(test, GL_DEPTH_TEST, work == DRAW_DEPTH);
        draw_both_windings(test, test->canvas->whole);
    }
}

/* A tiler loads only what it thinks a pass needs, so the work comes in the pass that wrote both
 * halves, and in a pass of its own. */
static void keep_the_other_half(struct test *test)
{
    enum work work = (enum work)test->choices[0];

    /* Other cases have a scissored multisample draw, and a scissored clear alone in a pass. */
    bool draws = work == DRAW_DEPTH || work == DRAW_STENCIL;
    int steps = !draws ? 3 : test->canvas->surface.samples > 1 ? 2 : 4;
    for (int step = 0; step < steps && test_running(test); step++) {
        test_note(test, "%s, %s", step & 1 ? "after glFinish" : "in the same pass",
                  step & 2 ? "scissored" : "not scissored");
        test->gl->Disable(GL_SCISSOR_TEST);
        draw_in_busy_state(test, test->canvas->left);
        test->gl->StencilMask(~0U);
        if (step & 1)
            test->gl->Finish();
        if (step & 2)
            use_scissor(test, region(test, 3, 2, 22, 11));
        work_on_one_half(test, work);
        check_and_seed(test);
    }
}

/* The extreme depths have every bit clear and every bit set. */
static void clear_both_to_extremes(struct test *test)
{
    for (int step = 0; step < 4; step++) {
        set_clear_depth(test, (float)(step & 1));
        test->gl->ClearStencil(step & 2 ? -1 : 0);
        test->gl->Clear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        check_canvas(test);
        /* An op that carries or borrows must not reach the depth. */
        for (enum sref_op op = SREF_INCR; (int)op < op_count(test); op++) {
            use_face(test, simple_face(test, SREF_ALWAYS, SREF_KEEP, op, op));
            test->gl->DepthMask(GL_FALSE);
            draw_rect(test, region(test, (int)op * 4, 0, 4, 16), COUNTER_CLOCKWISE);
        }
        test->gl->DepthMask(GL_TRUE);
        check_canvas(test);
    }
}

static void attach_one_half(struct test *test)
{
    struct canvas *both = test->canvas;
    bool depth = test->choices[0] == GL_DEPTH_ATTACHMENT;
    GLuint framebuffer = make_framebuffer(test, both->whole.width, both->whole.height);
    attach_surface_image(test, (GLenum)test->choices[0], &both->surface);
    /* Either half is as required as the whole image (section 9.4.3). */
    if (!check_framebuffer(test, both->surface.name))
        return;
    struct canvas *half = canvas_adopt(test, framebuffer, depth ? "d24" : "s8", both->whole.width,
                                       both->whole.height);
    if (!half)
        return;
    /* The self-test that counts is that of the image's own format. */
    if (both->surface.read != SP_READ_DIRECT)
        half->surface.read = SP_READ_COLOUR_EQUAL;
    for (size_t i = 0; i < canvas_sample_count(both); i++) {
        if (depth)
            half->samples[i].depth = both->samples[i].depth;
        else
            half->samples[i].stencil = both->samples[i].stencil;
    }
    test->gl->Clear(GL_COLOR_BUFFER_BIT);
    for (int state = 0; use_typical_state(test, state); state++)
        draw_both_windings(test, tile_at(state));
    use_scissor(test, tile_at(4));
    test->gl->StencilMask(~0U);
    clear_through(test, CLEAR_WITH_DEPTH, scaled(test, 0x99));
    for (size_t i = 0; i < canvas_sample_count(both); i++) {
        if (depth)
            both->samples[i].depth = half->samples[i].depth;
        else
            both->samples[i].stencil = half->samples[i].stencil;
    }
    check_canvas(test);
    check_other_canvas(test, both);
}

static GLenum attachment_name(const struct test *test, GLenum in_window)
{
    if (!test->canvas->surface.framebuffer)
        return in_window;
    return in_window == GL_COLOR   ? GL_COLOR_ATTACHMENT0
           : in_window == GL_DEPTH ? GL_DEPTH_ATTACHMENT
                                   : GL_STENCIL_ATTACHMENT;
}

/* Only ES 3 says that the other half of a packed image is preserved (ES 3.0 section 4.5). */
static void invalidate(struct test *test)
{
    GLenum buffer = (GLenum)test->choices[0], attachment = attachment_name(test, buffer);
    struct canvas *canvas = test->canvas;
    struct rect rect = test->choices[1] ? region(test, 3, 2, 12, 9) : canvas->whole;
    bool spreads = (!test->info->es || test->data) && buffer != GL_COLOR;
    draw_in_busy_state(test, canvas->whole);
    if (test->data)
        test->gl->DiscardFramebufferEXT(GL_FRAMEBUFFER, 1, &attachment);
    else if (test->choices[1])
        test->gl->InvalidateSubFramebuffer(GL_FRAMEBUFFER, 1, &attachment, rect.x, rect.y,
                                           rect.width, rect.height);
    else
        test->gl->InvalidateFramebuffer(GL_FRAMEBUFFER, 1, &attachment);
    for (int i = 0; i < rect.width * rect.height; i++) {
        struct sample *sample =
            canvas_sample(canvas, rect.x + i % rect.width, rect.y + i / rect.width, 0);
        if (buffer == GL_STENCIL || spreads)
            sample->stencil = UNKNOWN;
        if (buffer == GL_DEPTH || spreads)
            sample->depth = UNKNOWN;
        if (buffer == GL_COLOR)
            sample->colour = UNKNOWN;
    }
    /* What is written afterwards is defined again. */
    test->gl->StencilMask(~0U);
    use_scissor(test, region(test, 8, 0, 4, 16));
    clear_through(test, CLEAR_ALONE, scaled(test, 0x99));
    check_canvas(test);
}

static const struct choice works[] = {{"clear_depth", CLEAR_DEPTH},
                                      {"clear_depth_buffer", CLEAR_DEPTH_BUFFER, NEEDS_GL3},
                                      {"clear_colour", CLEAR_COLOUR},
                                      {"draw_depth", DRAW_DEPTH},
                                      {"clear_stencil", CLEAR_STENCIL},
                                      {"draw_stencil", DRAW_STENCIL},
                                      {0}};
static const struct choice clears[] = {
    {"clear_depth", CLEAR_DEPTH}, {"clear_stencil", CLEAR_STENCIL}, {0}};
static const struct choice halves[] = {
    {"depth", GL_DEPTH_ATTACHMENT}, {"stencil", GL_STENCIL_ATTACHMENT}, {0}};
static const struct choice buffers[] = {
    {"colour", GL_COLOR}, {"depth", GL_DEPTH}, {"stencil", GL_STENCIL}, {0}};
static const struct choice extents[] = {{"whole", false}, {"part", true}, {0}};

const struct test_case packed_cases[] = {
    {"packed.other_half", keep_the_other_half, .axes = {works}, .quick = QUICK_ALL},
    {"packed.other_half_on", keep_the_other_half, .axes = {works},
     .surfaces = "window d24s8_texture d32fs8 d32fs8_texture separate d24s8_msaa"},
    {"packed.extremes", clear_both_to_extremes, .surfaces = "default d32fs8", .states = 5},
    {"packed.attached", attach_one_half, .axes = {halves}, .surfaces = "d24s8 d24s8_texture d32fs8",
     .width = 5 * TILE_WIDTH, .states = 4, .quick = QUICK_FIRST},
    {"packed.invalidated", invalidate, .axes = {buffers, extents},
     .needs = {43, 30, "GL_ARB_invalidate_subdata"}, .contexts = CONTEXT_COMPAT | CONTEXT_ES,
     .surfaces = "d24s8 window"},
    {"packed.discarded", invalidate, "by extension", .axes = {buffers},
     .needs = {0, 0, "GL_EXT_discard_framebuffer"}, .surfaces = "d24s8"},
    {"large.packed.other_half", keep_the_other_half, .axes = {clears}, LARGE},
    {"large.packed.other_half_on", keep_the_other_half, .axes = {works}, LARGE_EXHAUSTIVE,
     .surfaces = "window d32fs8"},
    {"large.packed.extremes", clear_both_to_extremes, LARGE_EXHAUSTIVE},
    {"large.packed.invalidated", invalidate, .axes = {buffers, extents}, LARGE_EXHAUSTIVE,
     .needs = {43, 30, "GL_ARB_invalidate_subdata"}, .contexts = CONTEXT_ES, .surfaces = "d24s8"},
    {"unsized.other_half", keep_the_other_half, .axes = {works}, UNSIZED},
    {0},
};
