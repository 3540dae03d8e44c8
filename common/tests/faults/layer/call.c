/* Runs a call under the fault. */
#include "layer.h"

bool only_compiling(const struct context *context)
{
    return context->compiling && context->compile_mode == GL_COMPILE;
}

bool fault_wants(enum trigger trigger)
{
    return current_context()->active && chosen_fault->triggers & trigger;
}

void fault_apply(struct event *event)
{
    struct context *context = current_context();
    if (!fault_wants(event->trigger))
        return;
    event->gl = &real;
    event->info = &context->info;
    event->memory = &context->memory;
    event->in_begin_end = context->in_begin_end;
    chosen_fault->apply(event);
    if (event->error && !context->error)
        context->error = event->error;
    context->lost |= event->error == GL_CONTEXT_LOST;
}

void call_start(struct call *call)
{
    struct context *context = current_context();
    struct event *event = &call->event;
    call->passes_done = 0;
    call->way = PASS_THROUGH;
    event->skip = context->lost;
    event->used = event->asked;
    if (!fault_wants(event->trigger) || context->in_begin_end || context->lost)
        return;
    if (context->compiling) {
        call->way = COMPILE;
        list_open_step(call);
        return;
    }
    call->way = INJECT;
    GLint value = event->asked.clear_value;
    read_pipeline(context, &call->current, &event->surface);
    event->asked = call->current;
    if (event->by_value)
        event->asked.clear_value = call->current.clear_value = value;
    event->used = event->asked;
    fault_apply(event);
}

static void change_to(struct call *call, const struct pipeline *pipeline)
{
    struct pipeline to = *pipeline;
    /* glClearBuffer's value is an argument, and leaves the state's alone. */
    if (call->event.by_value)
        to.clear_value = call->current.clear_value;
    write_pipeline(current_context(), &call->event.surface, &call->current, &to);
    call->current = to;
}

bool call_next_pass(struct call *call)
{
    const struct event *event = &call->event;
    int pass = call->passes_done++;
    if (call->way == PASS_THROUGH)
        return pass == 0 && !event->skip;
    if (call->way == COMPILE) {
        if (pass == 0 && !call->issue)
            return true;
        list_close_step(current_context(), call);
        return false;
    }
    bool more = !event->skip && pass <= (int)event->repeat;
    change_to(call, !more ? &event->asked : pass ? &event->second : &event->used);
    return more;
}

void call_run(struct call *call)
{
    for (call_start(call); call_next_pass(call);)
        call->issue(call);
}

void issue_list(const struct call *call)
{
    real.CallList(call->list);
}
