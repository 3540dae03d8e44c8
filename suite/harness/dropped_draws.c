/* Tells wrong stencil from a draw that never reached the stencil test, as when a driver loses its
 * vertices. A case whose canvas is wrong is run a second time, in which each of its draws is made
 * on grey with the per-fragment tests disabled. If a draw should have had fragments and leaves
 * every pixel grey, the driver has dropped it. */
#include "harness/canvas_set.h"

#include <string.h>

enum { MAX_WATCHED_DRAWS = 64 };

static void stop_watching(struct test *test)
{
    test_inconclusive(test, "the search for a dropped draw is complete");
}

void dropped_draws_assess_last(struct test *test)
{
    struct dropped_draws *detector = &test->canvases->detector;
    if (detector->empty && test->canvases->draw_count > detector->draws_expected) {
        detector->dropped = detector->empty;
        stop_watching(test);
    }
    detector->empty = NULL;
}

bool dropped_draws_allow_check(struct test *test)
{
    struct dropped_draws *detector = &test->canvases->detector;
    if (!detector->watching) {
        detector->checks++;
        return true;
    }
    dropped_draws_assess_last(test);
    if (--detector->checks == 0)
        stop_watching(test);
    return false;
}

static bool starts_draw(enum sp_gl_function function)
{
    static const char *const starts[] = {"glDrawArrays", "glDrawElements", "glDrawRange",
                                         "glMultiDraw", "glRect"};
    const char *name = sp_gl_function_name((int)function);
    for (size_t i = 0; i < SP_COUNT(starts); i++)
        if (strncmp(name, starts[i], strlen(starts[i])) == 0)
            return true;
    return function == SP_GL_Begin;
}

/* After these, our own calls would be compiled or misread, or a draw need leave no colour. */
static bool rules_out_watching(const struct call *call)
{
    switch (call->function) {
    case SP_GL_NewList:
    case SP_GL_PixelStorei:
    case SP_GL_RenderMode:
    case SP_GL_BeginConditionalRender:
    case SP_GL_DrawBuffer:
    case SP_GL_DrawBuffers:
        return true;
    case SP_GL_BindBuffer:
        return call->arguments[0].integer == GL_PIXEL_PACK_BUFFER;
    default:
        return false;
    }
}

/* The case's state, less whatever can keep a fragment from showing. */
static struct shadow_state state_without_tests(const struct test *test)
{
    static const GLenum rejecting[] = {GL_DEPTH_TEST,
                                       GL_SCISSOR_TEST,
                                       GL_CULL_FACE,
                                       GL_ALPHA_TEST,
                                       GL_BLEND,
                                       GL_COLOR_LOGIC_OP,
                                       GL_SAMPLE_MASK,
                                       GL_SAMPLE_COVERAGE,
                                       GL_SAMPLE_ALPHA_TO_COVERAGE,
                                       GL_RASTERIZER_DISCARD,
                                       GL_DEPTH_BOUNDS_TEST_EXT,
                                       GL_POLYGON_STIPPLE,
                                       GL_LINE_STIPPLE};
    struct shadow_state shadow = test->shadow, initial = shadow_initial(test->info);
    shadow.stencil = initial.stencil;
    shadow.colour_mask = initial.colour_mask;
    for (size_t i = 0; i < SP_COUNT(rejecting); i++)
        capabilities_set(&shadow.enabled, rejecting[i], false);
    return shadow;
}

static void change_state(struct test *test, struct shadow_state state)
{
    set_gl_state(test, &state);
    test->shadow = state;
}

void dropped_draws_before(struct test *test, const struct call *call)
{

    struct dropped_draws *detector = &test->canvases->detector;
    if (!detector->watching)
        return;
    bool draws = starts_draw(call->function), rules_out = rules_out_watching(call);
    if (detector->on_grey || !(draws || rules_out))
        return;
    dropped_draws_assess_last(test);
    if (rules_out || ++detector->draws > MAX_WATCHED_DRAWS)
        stop_watching(test);
    if (!test_running(test) || !test->canvas || !test->tracking ||
        !test_program_shows_fragments(test))
        return;

    detector->saved = test->shadow;
    change_state(test, state_without_tests(test));
    detector->on_grey = surface_make_grey(test, &test->canvas->surface);
    if (!detector->on_grey)
        change_state(test, detector->saved);
}

void dropped_draws_after(struct test *test, const struct call *call)
{

    struct dropped_draws *detector = &test->canvases->detector;
    if (!detector->on_grey || test->shadow.stencil.in_begin_end)
        return;

    detector->on_grey = false;
    detector->draws_expected = test->canvases->draw_count;
    if (surface_is_grey(test, &test->canvas->surface))
        detector->empty = sp_gl_function_name((int)call->function);
    change_state(test, detector->saved);
}
