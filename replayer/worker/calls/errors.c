/* Which errors of the target take stencil work away from a replay. */
#include "worker/calls/handlers/handlers.h"
#include "worker/readback/readback.h"

static bool is_negative(const struct replay_call *call, enum role role)
{
    int index = call_find(call, role);
    return index >= 0 && call->dispatch->facts->parameters[index].shape == SHAPE_VALUE &&
           call->arguments[index].integer < 0;
}

bool call_error_is_due(const struct replay *replay, const struct replay_call *call)
{
    const struct context *context = replay->context;
    const union gl_value *given = call->arguments;
    const GLbitfield buffers = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT |
                               (context->can.fixed_function ? GL_ACCUM_BUFFER_BIT : 0);
    if (call->flags & CALL_END)
        return context->misplaced_call;
    if (call->function == SP_GL_Clear)
        return (given[0].integer & ~(int64_t)buffers) != 0;
    if (call->flags & CALL_BLIT)
        return given[call->dispatch->facts->count - 1].integer != GL_NEAREST;
    if (call->dispatch->handler == replay_draw &&
        (given[0].integer > GL_PATCHES ||
         (context->info->core && !get_integer(context->gl, GL_VERTEX_ARRAY_BINDING))))
        return true;
    return is_negative(call, ROLE_COUNT) || is_negative(call, ROLE_FIRST) ||
           is_negative(call, ROLE_INSTANCES) || is_negative(call, ROLE_WIDTH) ||
           is_negative(call, ROLE_HEIGHT);
}

/* By the model, which knows what the target claims to have. */
static bool validly_sets_stencil_state(const struct replay_call *call)
{
    enum step_kind step = call->dispatch->step;
    if (step == STEP_ENABLE || step == STEP_DISABLE)
        return call->arguments[0].integer == GL_STENCIL_TEST;
    return step >= STEP_FUNC && step <= STEP_CLEAR_VALUE && call->effects.sets_state;
}

bool error_drops_stencil_work(struct replay *replay, const struct replay_call *call)
{
    struct context *context = replay->context;
    if (validly_sets_stencil_state(call) || !call_has_taken_effect(replay, call))
        return true;
    /* Storage that is refused counts only where it is used: programs try out formats. */
    bool writes = call->flags & CALL_CAN_CHANGE && !(call->flags & CALL_STORAGE);
    bool tests = call->flags & CALL_RENDERS && call->effects.draws > 0 && call->state.enabled;
    bool named = call_names_stencil(call);
    if (!(writes || tests || named) || call_error_is_due(replay, call))
        return false;
    if (named)
        return true;
    /* The activity follows only after the call, and a call that has an error ends any primitive. */
    unsigned activity = context->activity;
    struct framebuffer framebuffer;
    context->activity &= ~(unsigned)ACTIVE_BEGIN_END;
    enum sp_attempt found = checkpoint_describe(replay, &framebuffer);
    context->activity = activity;
    return found != SP_NONE_THERE;
}
