#include "harness/arrival.h"

#include "harness/session.h"
#include "surface/access.h"

#include <string.h>

enum { MAX_WATCHED_DRAWS = 64 };

void arrival_start_watching(struct arrival *arrival)
{
    *arrival = (struct arrival){.watching = true, .checks = arrival->checks};
}

static void stop_watching(struct test *test)
{
    test_inconclusive(test, "its draws have been watched");
}

void arrival_judge_last_draw(struct test *test)
{
    struct arrival *arrival = &test->session->arrival;
    if (arrival->empty && test->session->draw_count > arrival->draws_expected) {
        arrival->lost = arrival->empty;
        stop_watching(test);
    }
    arrival->empty = NULL;
}

bool arrival_allows_check(struct test *test)
{
    struct arrival *arrival = &test->session->arrival;
    if (!arrival->watching) {
        arrival->checks++;
        return true;
    }
    arrival_judge_last_draw(test);
    if (--arrival->checks == 0)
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

/* After these, our own calls would be compiled or misread, or a draw may rightly leave no colour.
 */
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

/* A shader of the case's own may rightly drop its fragments, or give them no colour. */
static bool program_shows_fragments(const struct test *test)
{
    const struct stage *stage = test->session->stage;
    for (size_t i = 0; i < stage->program_count; i++) {
        const char *sources = stage->programs[i].sources;
        if (stage->programs[i].name == test->mirror.program)
            return strstr(sources, "colour") && !strstr(sources, "discard") &&
                   !strstr(sources, "gl_SampleMask");
    }
    return !test->mirror.program || test->mirror.program == stage->painter.program;
}

/* The case's state, less whatever can keep a fragment from showing. */
static struct mirror unhindered(const struct test *test)
{
    static const GLenum hindrances[] = {GL_DEPTH_TEST,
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
    struct mirror mirror = test->mirror, initial = mirror_initial(test->info);
    mirror.stencil = initial.stencil;
    mirror.colour_mask = initial.colour_mask;
    for (size_t i = 0; i < SP_COUNT(hindrances); i++)
        capabilities_set(&mirror.enabled, hindrances[i], false);
    return mirror;
}

static void change_state(struct test *test, struct mirror state)
{
    struct mirror present = test->mirror;
    mirror_restore(&state, &present, test->gl, test->info);
    test->mirror = state;
}

void arrival_before(struct test *test, const struct call *call)
{
    struct session *session = test->session;
    struct arrival *arrival = &session->arrival;
    bool draws = starts_draw(call->function), rules_out = rules_out_watching(call);
    if (arrival->on_grey || !(draws || rules_out))
        return;
    arrival_judge_last_draw(test);
    if (rules_out || ++arrival->draws > MAX_WATCHED_DRAWS)
        stop_watching(test);
    if (!test_running(test) || !test->canvas || !test->mirroring || !program_shows_fragments(test))
        return;
    session->in_harness = true;
    arrival->saved = test->mirror;
    change_state(test, unhindered(test));
    arrival->on_grey = surface_make_grey(test, &test->canvas->surface);
    if (!arrival->on_grey)
        change_state(test, arrival->saved);
    session->in_harness = false;
}

void arrival_after(struct test *test, const struct call *call)
{
    struct session *session = test->session;
    struct arrival *arrival = &session->arrival;
    if (!arrival->on_grey || test->mirror.stencil.in_begin_end)
        return;
    session->in_harness = true;
    arrival->on_grey = false;
    arrival->draws_expected = session->draw_count;
    if (surface_is_grey(test, &test->canvas->surface))
        arrival->empty = sp_gl_function_name((int)call->function);
    change_state(test, arrival->saved);
    session->in_harness = false;
}
