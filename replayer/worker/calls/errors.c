/* Decides what a GL error on the target means. Applications raise errors of their own, so one makes
 * the replay inconclusive only if the capture shows that there was none. An error that drops
 * stencil work does so unless the capture or the spec shows that there was one. */
#include "worker/calls/handlers/handlers.h"
#include "worker/readback/readback.h"

static bool is_negative(const struct replay_call *call, enum role role)
{
    int index = call_find(call, role);
    return index >= 0 && call->dispatch->facts->parameters[index].shape == SHAPE_VALUE &&
           call->arguments[index].integer < 0;
}

bool call_must_raise_error(const struct replay *replay, const struct replay_call *call)
{
    const struct context *context = current_context(replay);
    const union gl_value *given = call->arguments;
    const GLbitfield buffers = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT |
                               (context->can.fixed_function ? GL_ACCUM_BUFFER_BIT : 0);
    if (call->flags & CALL_END)
        return context->misplaced_call;
    if (call->function == SP_GL_Clear)
        return (given[0].integer & ~(int64_t)buffers) != 0;
    if (call->flags & CALL_BLIT)
        return given[call->dispatch->facts->count - 1].integer != GL_NEAREST;
    if (call->dispatch->handler == HANDLER(replay_draw) &&
        (given[0].integer > GL_PATCHES ||
         (context->info->core && !get_integer(context->gl, GL_VERTEX_ARRAY_BINDING))))
        return true;
    return is_negative(call, ROLE_COUNT) || is_negative(call, ROLE_FIRST) ||
           is_negative(call, ROLE_INSTANCES) || is_negative(call, ROLE_WIDTH) ||
           is_negative(call, ROLE_HEIGHT);
}

/* According to the reference model, which knows the features that the target claims. */
static bool validly_sets_stencil_state(const struct replay_call *call)
{
    enum step_kind step = call->dispatch->step;
    if (step == STEP_ENABLE || step == STEP_DISABLE)
        return call->arguments[0].integer == GL_STENCIL_TEST;
    return step >= STEP_FUNC && step <= STEP_CLEAR_VALUE && call->effects.sets_state;
}

/* Whether the error that the call has raised keeps it from writing or testing stencil, and is not
 * plainly the program's own mistake. */
static bool error_drops_stencil_work(struct context *context, const struct replay_call *call)
{
    if (validly_sets_stencil_state(call) || !call_has_taken_effect(call->replay, call))
        return true;
    /* Storage that is refused counts only where it is used: programs try out formats. */
    bool writes = call->flags & CALL_CAN_CHANGE_STENCIL && !(call->flags & CALL_STORAGE);
    bool tests = call->flags & CALL_RENDERS && call->effects.draws > 0 && call->state.enabled;
    bool named = call_writes_named_stencil(call);
    if (!(writes || tests || named) || call_must_raise_error(call->replay, call))
        return false;
    if (named)
        return true;
    /* The activity follows only after the call, and a call that has an error ends any primitive. */
    unsigned activity = context->activity;
    struct framebuffer framebuffer;
    context->activity &= ~(unsigned)ACTIVE_BEGIN_END;
    enum sp_attempt found = readback_describe(call->replay, &framebuffer);
    context->activity = activity;
    return found != SP_NONE_THERE;
}

static void note_dropped(struct context *context, struct raised_error error)
{
    const struct raised_error *first = &context->dropped_first;
    bool repeats = first->code == error.code && first->function == error.function;
    if (!context->error.code)
        context->dropped_first = error;
    else if (!context->dropped_later.code && !repeats)
        context->dropped_later = error;
}

void call_note_error(struct context *context, const struct replay_call *call)
{
    if (errors_note_failure(call->replay, call->error))
        return;
    bool harmless = call->dispatch->tolerant || call->dispatch->action == ACTION_HINT;
    struct raised_error error = {call->error, harmless ? SEVERITY_NOTE : SEVERITY_INCONCLUSIVE,
                                 call->number, call->name, false};
    if (error_drops_stencil_work(context, call))
        note_dropped(context, error);
    if (!context->error.code || error.severity > context->error.severity)
        context->error = error;
}

/* Returns whether that covers the context's error too. */
static bool report_dropped(struct replay *replay, const struct context *context)
{
    const struct raised_error *error =
        context->dropped_first.code ? &context->dropped_first : &context->dropped_later;
    if (error->code)
        replay_report_error(
            replay, error, rejection_severity(replay),
            " at a call that affects stencil, and nothing shows that the captured driver did");
    return error->code && error->call == context->error.call;
}

static void forget_errors(struct context *context)
{
    context->error = context->dropped_first = context->dropped_later = (struct raised_error){0};
    context->rejected = (struct rejected_call){0};
}

void errors_report_pending(struct replay *replay, struct context *context)
{
    const struct raised_error *error = &context->error;
    bool reported = report_dropped(replay, context);
    if (error->code == GL_OUT_OF_MEMORY)
        replay_report_error(replay, error, SEVERITY_DRIVER_FAILURE, "");
    else if (error->code && error->serious)
        replay_report_error(replay, error, SEVERITY_INCONCLUSIVE, "");
    else if (error->code && !reported)
        replay_report_error(replay, error, SEVERITY_NOTE, ", as the captured driver may have");
    forget_errors(context);
}

void replay_get_error(struct context *context, struct replay_call *call)
{
    const struct raised_error *error = &context->error;
    int64_t captured = captured_result(call);
    if (context->activity & ACTIVE_BEGIN_END || call->traced->incomplete || !error->code)
        return;
    if (captured == GL_NO_ERROR) {
        replay_report_error(call->replay, error, error->severity,
                            ", and the captured driver did not");
    } else {
        if (error->code == GL_OUT_OF_MEMORY && captured != GL_OUT_OF_MEMORY)
            replay_report_error(call->replay, error, SEVERITY_DRIVER_FAILURE, "");
        if (captured == context->dropped_first.code)
            context->dropped_first.code = GL_NO_ERROR;
        report_dropped(call->replay, context);
        attachments_undo_rejected(context);
    }
    forget_errors(context);
}
