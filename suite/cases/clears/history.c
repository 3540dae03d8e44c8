/* Drivers defer clears, and drop those that seem to change nothing. Whatever came before or comes
 * after, a clear acts at its place in the order of commands. */
#include "cases/support/clearing.h"
#include "cases/support/large.h"
#include "cases/support/pixels.h"

#include "surface/access.h"

enum pause { NO_PAUSE, FLUSH, READ, REBIND };

static struct canvas *open_other(struct test *test)
{
    return open_source(test, test->canvas->whole.width, test->canvas->whole.height);
}

static void pause_pass(struct test *test, enum pause pause, struct canvas *other)
{
    struct canvas *selected = test->canvas;
    GLubyte pixel[4];
    if (pause == FLUSH) {
        test->gl->Flush();
    } else if (pause == READ) {
        surface_read_colour(test, &selected->surface, (struct rect){0, 0, 1, 1}, pixel);
    } else if (pause == REBIND) {
        canvas_select(test, other);
        test->gl->Clear(GL_COLOR_BUFFER_BIT);
        canvas_select(test, selected);
    }
}

/* What comes between two clears to the same value. */
enum between { DRAW, BACK_DRAW, FAILED_DRAW, PARTIAL_CLEAR, MASKED_CLEAR, BLIT, PIXELS };

static void disturb(struct test *test, enum between between, struct canvas *other, int32_t value)
{
    const struct sp_gl *gl = test->gl;
    if (between == BLIT) {
        blit_whole(test, other, GL_STENCIL_BUFFER_BIT);
    } else if (between == PIXELS) {
        set_raster_position(test, 2, 2);
        gl->DrawPixels(1, 1, GL_STENCIL_INDEX, GL_INT, &(GLint){~value});
        expect_index(test, 2, 2, (uint32_t)~value);
    } else if (between == PARTIAL_CLEAR) {
        use_scissor(test, test->canvas->left);
        clear_through(test, CLEAR_ALONE, ~value);
        gl->Disable(GL_SCISSOR_TEST);
    } else if (between == MASKED_CLEAR) {
        gl->StencilMask(fitted(test, 0x5b));
        clear_through(test, CLEAR_ALONE, ~value);
        gl->StencilMask(~0U);
    } else {
        struct sref_face face = simple_face(test, between == FAILED_DRAW ? SREF_NEVER : SREF_ALWAYS,
                                            SREF_INVERT, SREF_INVERT, SREF_INVERT);
        use_face(test, between == BACK_DRAW ? sref_face_initial() : face);
        if (between == BACK_DRAW)
            set_stencil_face(gl, GL_BACK, &face);
        draw_both_windings(test, test->canvas->whole);
    }
}

static void clear_again(struct test *test)
{
    static const enum clear_call calls[] = {CLEAR_ALONE, CLEAR_WITH_BOTH, CLEAR_BUFFER_IV,
                                            CLEAR_BUFFER_FI};
    enum between between = (enum between)test->choices[0];
    struct canvas *other = between != PIXELS || require_draw_pixels(test) ? open_other(test) : NULL;
    for (int step = 0; other && step < 16 && test_running(test); step++) {
        enum clear_call call = calls[step / 4];
        enum pause pause = (enum pause)(step % 4);
        int32_t value = (step + step / 4) % 2 ? 0 : scaled(test, 0xb1);
        if (!needs_met(clear_needs(call), test->info))
            continue;
        test_note(test, "after two clears (%s) to %d", clear_choices[call].name, value);
        clear_through(test, call, value);
        pause_pass(test, pause, other);
        disturb(test, between, other, value);
        pause_pass(test, pause, other);
        clear_through(test, call, value);
        check_canvas(test);
    }
}

/* The second clear has the value of the first, but reaches further. */
static void clear_more(struct test *test)
{
    enum clear_call call = (enum clear_call)test->choices[0];
    struct canvas *first = test->canvas;
    struct canvas *second = test_require(test, clear_needs(call)) ? open_other(test) : NULL;
    int32_t value = scaled(test, 0xb1);
    for (int step = 0; second && step < 3 && test_running(test); step++) {
        if (step == 0)
            use_scissor(test, first->left);
        test->gl->StencilMask(step == 1 ? fitted(test, 0x5b) : ~0U);
        clear_through(test, call, value);
        test->gl->Disable(GL_SCISSOR_TEST);
        test->gl->StencilMask(~0U);
        if (step == 2)
            canvas_select(test, second);
        clear_through(test, call, value);
        check_and_seed(test);
    }
    check_other_canvas(test, first);
}

/* Two clears that could be merged, and then state that would corrupt a deferred one. */
static void clear_then_change_state(struct test *test)
{
    enum clear_call call = (enum clear_call)test->choices[0];
    for (int step = 0; step < 3 && test_require(test, clear_needs(call)); step++) {
        test->gl->Disable(GL_SCISSOR_TEST);
        test->gl->StencilMask(step == 2 ? fitted(test, 0xa4) : ~0U);
        clear_through(test, call, scaled(test, 0xb1));
        if (step) {
            test->gl->StencilMask(fitted(test, 0x5b));
            clear_through(test, call, scaled(test, 0x4e));
        }
        test->gl->ClearStencil(scaled(test, 0x17));
        use_busy_state(test);
        use_scissor(test, test->canvas->left);
        draw_both_windings(test, test->canvas->whole);
        check_and_seed(test);
    }
}

/* A draw must still reach the colour buffer though a stencil clear follows it. */
static void draw_clear_draw(struct test *test)
{
    enum clear_call call = (enum clear_call)test->choices[0];
    if (!test_require(test, clear_needs(call)))
        return;
    for (int tile = 0; tile < 3; tile++) {
        draw_in_busy_state(test, canvas_tile(test, tile));
        test->gl->StencilMask(~0U);
        if (tile < 2)
            clear_through(test, call, scaled(test, tile ? 0x20 : 0xe0));
    }
    check_canvas(test);
}

/* glClearBuffer takes its value from its argument, and leaves that of glClear as it was. */
static void keep_the_clear_value(struct test *test)
{
    enum clear_call call = (enum clear_call)test->choices[0];
    if (call < CLEAR_BUFFER_IV) {
        clear_through(test, call, scaled(test, 0xb1));
        seed_canvas(test);
    } else if (test_require(test, clear_needs(call))) {
        test->gl->ClearStencil(scaled(test, 0xb1));
        clear_through(test, call, scaled(test, 0x4e));
    }
    use_scissor(test, test->canvas->left);
    test->gl->Clear(GL_STENCIL_BUFFER_BIT);
    check_canvas(test);
}

static const struct choice betweens[] = {{"draw", DRAW},
                                         {"back_draw", BACK_DRAW, NEEDS_SEPARATE},
                                         {"failed_draw", FAILED_DRAW},
                                         {"partial_clear", PARTIAL_CLEAR},
                                         {"masked_clear", MASKED_CLEAR},
                                         {"draw_pixels", PIXELS},
                                         {0}};

static const struct choice blits[] = {{"blit", BLIT, NEEDS_BLIT}, {0}};
static const struct choice draws[] = {{"draw", DRAW}, {0}};
static const struct choice two_calls[] = {
    {"with_depth", CLEAR_WITH_DEPTH}, {"buffer_iv", CLEAR_BUFFER_IV}, {0}};

const struct test_case history_cases[] = {
    {"clear.again_after", clear_again, .axes = {betweens}, .surfaces = "default window",
     .quick = QUICK_FIRST},
    {"clear.again_after", clear_again, .axes = {blits}, .surfaces = "d24s8"},
    {"clear.again_further", clear_more, .axes = {clear_choices}, .quick = QUICK_ALL},
    {"clear.then_change", clear_then_change_state, .axes = {clear_choices}, .quick = QUICK_FIRST},
    {"clear.between_draws", draw_clear_draw, .axes = {clear_choices}, .width = 3 * TILE_WIDTH,
     .quick = QUICK_FIRST},
    {"clear.value_kept", keep_the_clear_value, .axes = {clear_choices}, .quick = QUICK_ALL},
    {"large.clear.again_after", clear_again, .axes = {betweens}, LARGE_EXHAUSTIVE},
    {"large.clear.again_after", clear_again, .axes = {blits}, LARGE_EXHAUSTIVE,
     .surfaces = "d24s8"},
    {"large.clear.again_after_on", clear_again, .axes = {draws}, LARGE_EXHAUSTIVE,
     .surfaces = "window d24s8_msaa"},
    {"large.clear.again_further", clear_more, .axes = {two_calls}, LARGE},
    {"large.clear.then_change", clear_then_change_state, .axes = {two_calls}, LARGE},
    {"large.clear.between_draws", draw_clear_draw, .axes = {two_calls}, LARGE,
     .surfaces = "default window"},
    {"large.clear.value_kept", keep_the_clear_value, .axes = {two_calls}, LARGE_EXHAUSTIVE},
    {0},
};
