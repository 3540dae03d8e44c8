#include "runtime/intercept.h"

#include "runtime/driver.h"

static bool driver_has(const struct test *test, enum sp_gl_function function)
{
    return sp_gl_function_get(&test->context->window.context->gl, (int)function);
}

bool test_offers(const struct test *test, enum sp_gl_function function)
{
    return driver_has(test, function) || sp_gl_absent_name(test->info, (int)function);
}

/* Later calls would build on what this one did not do, such as a draw from a buffer that was never
 * bound, and could crash a correct driver. So they are all stopped. */
static void stop_calls(struct test *test, enum sp_gl_function function)
{
    const char *absent = sp_gl_absent_name(test->info, (int)function);
    test->interceptor->stopped = true;
    if (absent)
        test_fail_shared(test, SP_ABSENT_FUNCTION, absent);
    else
        test_inconclusive(test, CASE_BUG "it calls %s, which %s does not offer",
                          sp_gl_function_name((int)function), test->info->version_text);
}

static void run_hook(struct test *test, const struct call *call,
                     void (*hook)(struct test *test, const struct call *call))
{
    if (test->interceptor->in_harness || test->interceptor->undoing)
        return;
    test->interceptor->in_harness = true;
    hook(test, call);
    test->interceptor->in_harness = false;
}

static bool before(void *user, const struct call *call)
{
    struct test *test = user;
    const struct interceptor *interceptor = test->interceptor;
    if (!interceptor->stopped && !driver_has(test, call->function))
        stop_calls(test, call->function);
    run_hook(test, call, interceptor->before_case_call);
    if (test->recorder && !interceptor->stopped)
        recorder_before(test->recorder, call, interceptor->in_harness);
    /* This comes last, since the hook and the recorder may make calls of their own. */
    if (test->driver->channel && !interceptor->stopped)
        sp_channel_gl_call(test->driver->channel, (int)call->function, false);
    return !interceptor->stopped;
}

/* Whether the call waits for all earlier drawing. */
static bool is_read_back(enum sp_gl_function function)
{
    return function == SP_GL_ReadPixels || function == SP_GL_Finish ||
           function == SP_GL_GetTexImage || function == SP_GL_GetQueryObjectuiv ||
           function == SP_GL_GetQueryObjectiv;
}

static void remember(struct interceptor *interceptor, enum sp_gl_function function)
{
    for (int i = 0; i < interceptor->recent_count && i < RECENT_CALLS; i++)
        if (interceptor->recent[i] == function)
            return;
    if (interceptor->recent_count < RECENT_CALLS)
        interceptor->recent[interceptor->recent_count] = function;
    if (interceptor->recent_count <= RECENT_CALLS)
        interceptor->recent_count++;
}

static void watch_for_error(struct test *test, struct call *call)
{
    struct error_watch *watch = &test->interceptor->error_watch;
    watch->in_primitive =
        call->function == SP_GL_Begin || (watch->in_primitive && call->function != SP_GL_End);
    if (call->function == SP_GL_GetError && watch->kept) {
        call->result.integer = watch->kept;
        watch->kept = GL_NO_ERROR;
    } else if (call->function != SP_GL_GetError && !watch->in_primitive && !watch->kept) {
        watch->kept = test->context->window.context->gl.GetError();
        watch->raiser = watch->kept ? call->function : watch->raiser;
    }
}

static void after(void *user, struct call *call)
{
    struct test *test = user;
    struct interceptor *interceptor = test->interceptor;
    if (test->driver->channel)
        sp_channel_gl_call(test->driver->channel, (int)call->function, true);
    if (interceptor->error_watch.on)
        watch_for_error(test, call);
    if (test->recorder)
        recorder_after(test->recorder, call);
    if (interceptor->undoing)
        return;
    undo_log_record(&interceptor->undo_log, call);
    interceptor->read_backs += is_read_back(call->function);
    if (call->function != SP_GL_GetError)
        remember(interceptor, call->function);
    else if (call->result.integer == GL_NO_ERROR)
        interceptor->recent_count = 0;
    else if (call->result.integer == GL_CONTEXT_LOST)
        test->driver->lost = true;
    if (test->tracking)
        shadow_follow(&test->shadow, call);
    run_hook(test, call, interceptor->after_case_call);
}

void intercept_calls(struct test *test)
{
    calls_observe(&(struct observer){&test->context->window.context->gl, test, before, after});
}

void set_gl_state(struct test *test, const struct shadow_state *state)
{
    struct shadow_state present = test->shadow; /* a copy, since the calls update the original */
    shadow_restore(state, &present, test->gl, test->info);
}

void set_clear_depth(struct test *test, float depth)
{
    if (test->info->es)
        test->gl->ClearDepthf(depth);
    else
        test->gl->ClearDepth(depth);
}

struct saved_state save_case_state(struct test *test, struct rect viewport)
{
    struct saved_state saved = {test->shadow, test->tracking, test->interceptor->in_harness};
    struct shadow_state plain = shadow_initial(test->info);
    plain.program = test->painter->program;
    plain.scissor = saved.shadow.scissor;
    plain.viewport = viewport;
    test->tracking = test->interceptor->in_harness = true;
    set_gl_state(test, &plain);
    sp_painter_bind(test->painter);
    return saved;
}

void restore_case_state(struct test *test, const struct saved_state *saved)
{
    set_gl_state(test, &saved->shadow);
    test->shadow = saved->shadow;
    test->tracking = saved->tracking;
    test->interceptor->in_harness = saved->in_harness;
}
