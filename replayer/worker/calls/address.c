/* Finds the driver's function for a call, or reports that it has none. */
#include "worker/calls/calls.h"
#include "worker/replay/stubs.h"

static void report_missing(struct context *context, struct replay_call *call)
{
    if (sp_gl_lacks(context->info, call->function))
        replay_report(call->replay, SEVERITY_DRIVER_FAILURE,
                      "not replayed: the driver advertises this function, but does not have it");
    else if (call->dispatch->facts->deprecated && context->request.api == SP_API_GLCORE)
        replay_report(call->replay, SEVERITY_NOTE, "not replayed: a core context does not have it");
    else
        call_omit(call, OMITTED_BY_TARGET, "the target does not have this function");
}

bool call_find_address(struct context *context, struct replay_call *call)
{
    call->address = sp_gl_function_get(context->gl, call->function);
    if (call->address && !is_stub(call->address))
        return true;
    call->address = NULL;
    const struct sp_map_entry *known = sp_map_find(&context->substitutes, call->function);
    /* A core function that is missing is a fault to report, not to work around. */
    int other =
        known ? (int)known->value - 1
        : call->dispatch->facts->suffix_length == 0 && sp_gl_lacks(context->info, call->function)
            ? -1
            : find_substitute(context->gl, call->function);
    sp_map_put(&context->substitutes, call->function, other + 1);
    if (other >= 0) {
        call->address = sp_gl_function_get(context->gl, other);
        return true;
    }
    /* A hint's handler may have more to do than to call the driver. */
    if (call->dispatch->action == ACTION_HINT && call->dispatch->handler)
        return true;
    if (call->dispatch->action != ACTION_HINT)
        report_missing(context, call);
    call->flags |= CALL_REFUSED;
    return false;
}
