/* Runs a call under the fault. */
#include "layer.h"

#include <string.h>

bool only_compiling(const struct context *context)
{
    return context->compiling && context->compile_mode == GL_COMPILE;
}

bool fault_wants(unsigned triggers)
{
    return current_context()->active && fault_has_trigger(triggers);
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
    fault_show(event);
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
    event->named = context->in_named_call;
    event->displaced = context->displaced;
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
    struct event *event = &call->event;
    int pass = call->passes_done++;
    if (call->way == PASS_THROUGH)
        return pass == 0 && !event->skip;
    if (call->way == COMPILE) {
        if (pass == 0 && !call->issue)
            return true;
        list_close_step(current_context(), call);
        return false;
    }
    bool more = !event->skip &&
                (event->next_pass ? event->next_pass(event, pass) : pass <= (int)event->repeat);
    bool second = pass && !event->next_pass;
    change_to(call, !more ? &event->asked : second ? &event->second : &event->used);
    return more;
}

void call_run(struct call *call)
{
    for (call_start(call); call_next_pass(call);)
        call->issue(call);
}

void overwrite(struct event *event, GLbitfield buffers, const GLint box[4], GLint value)
{
    struct context *context = current_context();
    if (!context->active || context->in_begin_end || context->compiling ||
        real.CheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return;
    struct pipeline asked, used;
    struct surface surface;
    read_pipeline(context, &asked, &surface);
    if (!surface.stencil_bits)
        return;
    GLfloat depth = 1;
    real.GetFloatv(GL_DEPTH_CLEAR_VALUE, &depth);
    used = asked;
    used.faces[FRONT].write_mask = 0xff;
    used.clear_value = value;
    used.scissor_test = used.depth_write = true;
    used.rasteriser_discard = false;
    memcpy(used.scissor, box, sizeof used.scissor);
    write_pipeline(context, &surface, &asked, &used);
    real.ClearDepthf((GLfloat)value / 255);
    real.Clear(buffers);
    real.ClearDepthf(depth);
    write_pipeline(context, &surface, &used, &asked);
    event->struck = true;
}

void issue_list(const struct call *call)
{
    real.CallList(call->list);
}
