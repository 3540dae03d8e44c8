/* What the harness does about each GL call. */
#include "harness/session.h"

/* Later calls would build on what this one did not do, such as a draw from a buffer that was never
 * bound, and could crash a sound driver. So they are all stopped. */
static void stop_calls(struct session *session, enum sp_gl_function function)
{
    struct test *test = &session->test;
    const char *lacked = sp_gl_lacked_name(test->info, (int)function);
    session->calls_stopped = true;
    if (lacked)
        test_fail_for_all(test, SP_LACKED_FUNCTION, lacked);
    else
        test_inconclusive(test, "the case is at fault: it calls %s, which %s does not offer",
                          sp_gl_function_name((int)function), test->info->version_text);
}

static bool before(void *user, const struct call *call)
{
    struct session *session = user;
    if (!session->calls_stopped &&
        !sp_gl_function_get(&session->stage->window.context->gl, (int)call->function))
        stop_calls(session, call->function);
    if (session->arrival.watching && !session->in_harness && !session->undoing)
        arrival_before(&session->test, call);
    if (session->recorder && !session->calls_stopped)
        recorder_before(session->recorder, call, session->in_harness);
    return !session->calls_stopped;
}

/* Whether the call waits for all earlier drawing. */
static bool stalls(enum sp_gl_function function)
{
    return function == SP_GL_ReadPixels || function == SP_GL_Finish ||
           function == SP_GL_GetTexImage || function == SP_GL_GetQueryObjectuiv ||
           function == SP_GL_GetQueryObjectiv;
}

static void remember(struct session *session, enum sp_gl_function function)
{
    for (int i = 0; i < session->recent_count && i < RECENT_CALLS; i++)
        if (session->recent[i] == function)
            return;
    if (session->recent_count < RECENT_CALLS)
        session->recent[session->recent_count] = function;
    if (session->recent_count <= RECENT_CALLS)
        session->recent_count++;
}

static void after(void *user, const struct call *call)
{
    struct session *session = user;
    struct test *test = &session->test;
    if (session->recorder)
        recorder_after(session->recorder, call);
    if (session->undoing)
        return;
    footprint_follow(&session->footprint, call);
    session->stalls += stalls(call->function);
    if (call->function != SP_GL_GetError)
        remember(session, call->function);
    else if (call->result.integer == GL_NO_ERROR)
        session->recent_count = 0;
    else if (call->result.integer == GL_CONTEXT_LOST)
        session->lost = true;
    if (test->mirroring)
        mirror_follow(&test->mirror, call);
    if (test->mirroring && test->canvas && !session->in_harness)
        canvas_follow(test, call);
    if (session->arrival.watching && !session->in_harness)
        arrival_after(test, call);
}

void session_observe(struct session *session)
{
    calls_observe(&(struct observer){&session->stage->window.context->gl, session, before, after});
}

struct interlude harness_enter(struct test *test, const struct surface *surface)
{
    struct interlude saved = {test->mirror, test->mirroring, test->session->in_harness};
    struct mirror plain = mirror_initial(test->info);
    plain.program = session_painter(test)->program;
    plain.scissor = saved.mirror.scissor;
    plain.viewport = saved.mirror.viewport;
    if (surface) {
        plain.viewport = (struct rect){0, 0, surface->width, surface->height};
        surface_bind(test, surface);
    }
    test->mirroring = test->session->in_harness = true;
    mirror_restore(&plain, &saved.mirror, test->gl, test->info);
    sp_painter_bind(session_painter(test));
    return saved;
}

void harness_leave(struct test *test, const struct interlude *interlude)
{
    struct mirror present = test->mirror;
    mirror_restore(&interlude->mirror, &present, test->gl, test->info);
    test->mirror = interlude->mirror;
    test->mirroring = interlude->mirroring;
    test->session->in_harness = interlude->in_harness;
}
