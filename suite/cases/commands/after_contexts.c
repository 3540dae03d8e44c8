/* While a context is not current, or its window is swapped, the GPU is given other state. The
 * context's own must be sent again, and the stencil buffer must last. */
#include "cases/support/between_draws.h"

#include "runtime/services.h"

enum context_action { SWAP, RELEASE, OTHER_WINDOW, OTHER_CONTEXT };

/* It draws with another state. Its canvas lasts from one visit to the next. */
static void visit_other_context(struct test *test)
{
    if (!test_switch_context(test))
        return;
    if (test->canvas || canvas_open(test, "window", COMMAND_TILE_WIDTH, TILE_HEIGHT)) {
        use_face(test, second_face(test));
        paint_rect(test, test->canvas->whole, CLOCKWISE);
    }
    test_switch_context(test);
}

static void act(struct test *test, struct command_run *run)
{
    enum context_action action = (enum context_action)test->choices[0];
    struct sp_surface *own = test->canvas->surface.window;
    if (action == SWAP) {
        test_swap_buffers(test);
    } else if (action == RELEASE) {
        test_release_and_return(test);
    } else if (action == OTHER_WINDOW) {
        test_make_current(test, run->user);
        test_make_current(test, own);
    } else {
        visit_other_context(test);
    }
}

static void switch_between_draws(struct test *test)
{
    enum context_action action = (enum context_action)test->choices[0];
    struct sp_surface *other = NULL;
    if (action <= RELEASE && !test_require_egl(test))
        return;
    if (action == OTHER_WINDOW && test_windows_share_stencil(test)) {
        test_skip(
            test,
            "needs two windows with a stencil buffer each; OSMesa has only one for each context");
        return;
    }
    if (action == OTHER_WINDOW)
        other = test_open_window(test, test->surface_kind, TILE_HEIGHT, TILE_HEIGHT);
    check_switch_between_draws(test, action == SWAP ? "eglSwapBuffers" : "a make-current",
                               (struct command_steps){NULL, act, NULL}, other);
}

static const struct choice actions[] = {{"swap", SWAP}, {"release", RELEASE}, {0}};
static const struct choice windows[] = {{"other_window", OTHER_WINDOW}, {0}};
static const struct choice contexts[] = {{"other_context", OTHER_CONTEXT}, {0}};

const struct test_case after_contexts_cases[] = {
    {"after.context", switch_between_draws, .axes = {actions}, .surfaces = "window default",
     BETWEEN_DRAWS, .quick = QUICK_FIRST},
    {"after.context.window", switch_between_draws, .axes = {windows}, .surfaces = "window",
     BETWEEN_DRAWS},
    {"after.context", switch_between_draws, .axes = {contexts}, .surfaces = "window default",
     .fresh_context = true, BETWEEN_DRAWS},
    {0},
};
