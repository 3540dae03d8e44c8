/* Queries, feedback, conditions and fences: what the driver can be in the middle of. */
#include "worker/calls/handlers/handlers.h"

/* A bit for the query's target and stream; none for a timer, which an extra draw cannot spoil. */
static uint64_t query_bit(const struct replay_call *call)
{
    static const GLenum streamed[] = {GL_PRIMITIVES_GENERATED,
                                      GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN,
                                      GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW};
    GLenum target = (GLenum)call_integer(call, ROLE_TARGET, GL_SAMPLES_PASSED);
    if (target == GL_TIME_ELAPSED)
        return 0;
    for (unsigned i = 0; i < SP_COUNT(streamed); i++) {
        if (target == streamed[i])
            return UINT64_C(1) << (32 + 8 * i + (call_integer(call, ROLE_INDEX, 0) & 7));
    }
    if (target >= GL_TRANSFORM_FEEDBACK_OVERFLOW && target <= GL_CLIPPING_OUTPUT_PRIMITIVES)
        return 4u << (target - GL_TRANSFORM_FEEDBACK_OVERFLOW);
    return target == GL_GEOMETRY_SHADER_INVOCATIONS ? 2 : 1;
}

void replay_begin_query(struct replay *replay, struct replay_call *call)
{
    call_invoke(replay, call);
    current_context(replay)->queries |= query_bit(call);
}

void replay_end_query(struct replay *replay, struct replay_call *call)
{
    call_invoke(replay, call);
    current_context(replay)->queries &= ~query_bit(call);
}

void replay_begin_feedback(struct replay *replay, struct replay_call *call)
{
    call_invoke(replay, call);
    current_context(replay)->feedbacks += call->error == GL_NO_ERROR;
}

void replay_end_feedback(struct replay *replay, struct replay_call *call)
{
    call_invoke(replay, call);
    if (call->error == GL_NO_ERROR && current_context(replay)->feedbacks > 0)
        current_context(replay)->feedbacks--;
}

void replay_begin_condition(struct replay *replay, struct replay_call *call)
{
    /* A driver that need not wait may draw or not, from one run to the next. Each such mode comes
     * just after the one that waits. */
    int64_t *mode = &call->arguments[1].integer;
    if (call->dispatch->facts->count == 2 &&
        (*mode == GL_QUERY_NO_WAIT || *mode == GL_QUERY_BY_REGION_NO_WAIT ||
         *mode == GL_QUERY_NO_WAIT_INVERTED || *mode == GL_QUERY_BY_REGION_NO_WAIT_INVERTED))
        --*mode;
    call_invoke(replay, call);
    current_context(replay)->activity |= ACTIVE_CONDITION;
}

void replay_end_condition(struct replay *replay, struct replay_call *call)
{
    call_invoke(replay, call);
    current_context(replay)->activity &= ~(unsigned)ACTIVE_CONDITION;
}

/* The driver writes to the buffer long after the call, and goes on using the old one if the call
 * fails. So a buffer that is outgrown is left in the context's arena. */
void replay_render_buffer(struct replay *replay, struct replay_call *call)
{
    struct context *context = current_context(replay);
    struct render_buffer *buffer = &context->render_buffers[call->function == SP_GL_SelectBuffer];
    int64_t count = call->arguments[0].integer;
    struct sp_error error;
    if (count > 0 &&
        !limits_allow(&replay_setup(replay)->options.limits, LIMIT_COUNT, count, "items", &error)) {
        call_refuse(replay, call, "%s", error.message);
        return;
    }
    if (!buffer->items || count > buffer->count) {
        buffer->count = count > 0 ? 2 * count : 1;
        buffer->items = arena_take(&context->persistent, buffer->count * sizeof(GLfloat));
    }
    if (!buffer->items)
        call_refuse(replay, call, "there is not enough memory for its buffer");
    call->arguments[call_handled_parameter(call)].pointer = buffer->items;
    call_invoke(replay, call);
}

void replay_render_mode(struct replay *replay, struct replay_call *call)
{
    struct context *context = current_context(replay);
    call_invoke(replay, call);
    context->activity &= ~(unsigned)ACTIVE_RENDER_MODE;
    if (outside_begin_end(context) && get_integer(context->gl, GL_RENDER_MODE) != GL_RENDER)
        context->activity |= ACTIVE_RENDER_MODE;
}

/* Once the program has seen a fence signalled it may write to memory that the GPU was reading, so
 * the replay must get that far too. A fence that never signals ends in the worker's time-out. */
static void wait_for(const struct sp_gl *gl, GLsync sync)
{
    const GLuint64 second = 1000000000;
    while (sync && gl->ClientWaitSync &&
           gl->ClientWaitSync(sync, GL_SYNC_FLUSH_COMMANDS_BIT, second) == GL_TIMEOUT_EXPIRED)
        continue;
}

void replay_client_wait(struct replay *replay, struct replay_call *call)
{
    int64_t captured = value_integer(&call->traced->result);
    if (captured == GL_ALREADY_SIGNALED || captured == GL_CONDITION_SATISFIED) {
        wait_for(current_context(replay)->gl, call->arguments[0].pointer);
    } else {
        call->arguments[2].integer = 0;
        call_invoke(replay, call);
    }
}

void replay_get_sync(struct replay *replay, struct replay_call *call)
{
    if (trace_integer(call->traced, 1) == GL_SYNC_STATUS &&
        value_integer(value_item(trace_argument(call->traced, 4), 0)) == GL_SIGNALED)
        wait_for(
            current_context(replay)->gl,
            (GLsync)(uintptr_t)name_translate(replay, NAMES_SYNC, trace_integer(call->traced, 0)));
}
