/* With the test disabled, or with no stencil buffer, every fragment passes and nothing is written
 * (GL 4.6 section 17.3.3). */
#include "cases/support/clearing.h"
#include "cases/support/getters.h"

/* Each func, with ops that between them put each op in each slot. The test is enabled only
 * on a surface with no stencil. */
static void draw_with_every_func(struct test *test)
{
    bool enabled = !test->canvas->surface.kind.format->stencil;
    int ops = op_count(test);
    for (int step = 0; step < 2 * SREF_FUNC_COUNT; step++) {
        use_face(test, simple_face(test, (enum sref_func)(step % SREF_FUNC_COUNT),
                                   (enum sref_op)((step + 5) % ops), (enum sref_op)(step % ops),
                                   (enum sref_op)((step + 3) % ops)));
        set_enabled(test, GL_STENCIL_TEST, enabled);
        set_enabled(test, GL_DEPTH_TEST, step < SREF_FUNC_COUNT);
        draw_next_tile(test);
    }
    check_canvas(test);
    if (enabled)
        check_state(test);
}

static void draw_two_sided_with_the_test_disabled(struct test *test)
{
    draw_in_busy_state(test, tile_at(0));
    test->gl->Disable(GL_STENCIL_TEST);
    draw_both_windings(test, tile_at(1));
    set_colour_writes(test, false);
    draw_both_windings(test, tile_at(2));
    check_canvas(test);
}

static void clear_no_stencil_buffer(struct test *test)
{
    for (enum clear_call call = 0; call < CLEAR_CALL_COUNT; call++) {
        if (!needs_met(clear_needs(call), test->info))
            continue;
        test_note(test, "after the clear \"%s\"", clear_choices[call].name);
        clear_through(test, call, 0x5a);
        check_and_seed(test);
    }
}

#define COMMON "d24 colour"
#define RARER "d16 d32 d32f d24_texture d24_msaa window_no_stencil"

const struct test_case disabled_cases[] = {
    {"disabled.every_func", draw_with_every_func, .surfaces = "default window s8",
     .width = 8 * TILE_WIDTH, .any_bits = true, .quick = QUICK_FIRST},
    {"disabled.after_use", draw_two_sided_with_the_test_disabled, .contexts = CONTEXT_EACH,
     .width = 3 * TILE_WIDTH, .any_bits = true},
    {"no_buffer.draw", draw_with_every_func, .surfaces = COMMON, .width = 8 * TILE_WIDTH,
     .quick = QUICK_ALL},
    {"no_buffer.draw", draw_with_every_func, .surfaces = RARER, .width = 8 * TILE_WIDTH},
    {"no_buffer.clear", clear_no_stencil_buffer, .surfaces = COMMON " " RARER,
     .quick = QUICK_FIRST},
    {0},
};
