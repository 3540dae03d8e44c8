/* Turns calls into the steps that the stencil tracker follows. */
#include "worker/calls/handlers/handlers.h"

/* One item of glCallLists' array. */
static uint32_t list_offset(const void *items, size_t index, GLenum type)
{
    uint32_t big_endian = 0;
    switch (type) {
    case GL_BYTE:
        return (uint32_t)((const int8_t *)items)[index];
    case GL_SHORT:
        return (uint32_t)((const int16_t *)items)[index];
    case GL_UNSIGNED_SHORT:
        return ((const uint16_t *)items)[index];
    case GL_INT:
    case GL_UNSIGNED_INT:
        return ((const uint32_t *)items)[index];
    case GL_FLOAT:
        return (uint32_t)value_real_to_integer(((const float *)items)[index]);
    default:
        for (size_t i = 0, size = type_size(type); i < size; i++)
            big_endian = big_endian << 8 | ((const uint8_t *)items)[index * size + i];
        return big_endian;
    }
}

static void track_call_lists(struct stencil_tracker *tracker, struct replay_call *call)
{
    GLenum type = (GLenum)call->arguments[1].integer;
    const uint8_t *items = call->arguments[2].pointer;
    for (int64_t i = 0; items && i < call->arguments[0].integer; i++) {
        struct step step = {STEP_CALL_OFFSET, {list_offset(items, i, type)}};
        tracker_apply(tracker, &step, &call->effects);
    }
}

/* Whether a clear, a blit or a pixel rectangle is of stencil. */
static bool is_of_stencil(const struct replay_call *call)
{
    const struct gl_function *facts = call->dispatch->facts;
    if (call->flags & CALL_BLIT)
        return call->arguments[facts->count - 2].integer & GL_STENCIL_BUFFER_BIT;
    if (call->function == SP_GL_Clear)
        return call->arguments[0].integer & GL_STENCIL_BUFFER_BIT;
    int64_t what = call_integer(call,
                                call->flags & CALL_CLEAR             ? ROLE_BUFFER
                                : call->function == SP_GL_DrawPixels ? ROLE_FORMAT
                                                                     : ROLE_TYPE,
                                0);
    return what == GL_STENCIL || what == GL_STENCIL_INDEX || what == GL_DEPTH_STENCIL;
}

bool call_writes_named_stencil(const struct replay_call *call)
{
    return call->flags & (CALL_CLEAR | CALL_BLIT) && !(call->flags & CALL_REFUSED) &&
           call_find(call, ROLE_FRAMEBUFFER) >= 0 && is_of_stencil(call);
}

static bool can_write_stencil(const struct context *context, const struct replay_call *call)
{
    GLuint name;
    return is_of_stencil(call) &&
           (call_find(call, ROLE_FRAMEBUFFER) < 0 || call_names_framebuffer(context, call, &name));
}

void call_track(struct context *context, struct replay_call *call)
{
    struct step step = {.kind = call->dispatch->step};
    for (size_t i = 0; i < SP_COUNT(step.arguments) && i < call->dispatch->facts->count; i++) {
        if (call->dispatch->facts->parameters[i].shape == SHAPE_VALUE)
            step.arguments[i] = (uint32_t)captured_integer(call, i);
    }
    if ((step.kind == STEP_ENABLE || step.kind == STEP_DISABLE) &&
        step.arguments[0] != GL_STENCIL_TEST && step.arguments[0] != GL_STENCIL_TEST_TWO_SIDE_EXT)
        return;
    if (step.kind == STEP_WRITE) {
        step.arguments[0] = can_write_stencil(context, call);
        /* Colour and depth rectangles are made of ordinary fragments. */
        if (call->flags & CALL_PIXELS && !step.arguments[0])
            step.kind = STEP_DRAW;
    }
    if (step.kind == STEP_DRAW)
        step.arguments[0] = 0;
    call->state = context->tracker.state;
    call->effects = (struct step_effects){0};
    if (step.kind == STEP_CALL_OFFSET)
        track_call_lists(&context->tracker, call);
    else
        tracker_apply(&context->tracker, &step, &call->effects);
    if (call->effects.steps > 0)
        replay_within_limit(call->replay, LIMIT_COUNT, call->effects.steps,
                            "or more steps in nested display lists");
    if (call->effects.can_change)
        call->flags |= CALL_CAN_CHANGE_STENCIL;
}
