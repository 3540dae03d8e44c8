/* Handlers for queries, feedback, conditional rendering, render modes and fences. */
#include "worker/calls/handlers/handlers.h"

/* A bit for the query's target and stream; none for a timer, which an extra draw cannot change. */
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

void replay_query(struct context *context, struct replay_call *call)
{
    call_invoke(context, call);
    context->queries &= ~query_bit(call);
    context->queries |= call_is(call, TRAIT_BEGINS) ? query_bit(call) : 0;
}

void replay_feedback(struct context *context, struct replay_call *call)
{
    call_invoke(context, call);
    if (call->error == GL_NO_ERROR && call_is(call, TRAIT_BEGINS))
        context->feedbacks++;
    else if (call->error == GL_NO_ERROR && context->feedbacks > 0)
        context->feedbacks--;
}

void replay_condition(struct context *context, struct replay_call *call)
{
    /* With a NO_WAIT mode the driver may draw or not, from one run to the next. So we use the mode
     * that waits, whose enumerant is one less. */
    int64_t *mode = &call->arguments[1].integer;
    if (call->dispatch->facts->count == 2 &&
        (*mode == GL_QUERY_NO_WAIT || *mode == GL_QUERY_BY_REGION_NO_WAIT ||
         *mode == GL_QUERY_NO_WAIT_INVERTED || *mode == GL_QUERY_BY_REGION_NO_WAIT_INVERTED))
        --*mode;
    call_invoke(context, call);
    context->activity &= ~(unsigned)ACTIVE_CONDITION;
    context->activity |= call_is(call, TRAIT_BEGINS) ? ACTIVE_CONDITION : 0;
}

/* The driver writes to the buffer long after the call, and goes on using the old one if the call
 * fails. So a buffer that is outgrown is left in the context's arena. */
void replay_render_buffer(struct context *context, struct replay_call *call)
{
    struct render_buffer *buffer = &context->render_buffers[call->function == SP_GL_SelectBuffer];
    int64_t count = call->arguments[0].integer;
    if (count > 0 && !call_within_limit(call, LIMIT_COUNT, count, "items"))
        return;
    if (!buffer->items || count > buffer->count) {
        buffer->count = count > 0 ? 2 * count : 1;
        buffer->items = arena_take(&context->persistent, buffer->count * sizeof(GLfloat));
    }
    if (!buffer->items)
        call_refuse(call, "there is not enough memory for its buffer");
    call->arguments[call_handled_parameter(call)].pointer = buffer->items;
    call_invoke(context, call);
}

void replay_render_mode(struct context *context, struct replay_call *call)
{
    call_invoke(context, call);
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

void replay_client_wait(struct context *context, struct replay_call *call)
{
    int64_t captured = captured_result(call);
    if (captured == GL_ALREADY_SIGNALED || captured == GL_CONDITION_SATISFIED) {
        wait_for(context->gl, call->arguments[0].pointer);
    } else {
        call->arguments[2].integer = 0;
        call_invoke(context, call);
    }
}

void replay_get_sync(struct context *context, struct replay_call *call)
{
    if (captured_integer(call, 1) == GL_SYNC_STATUS &&
        value_integer(captured_pointee(call, 4)) == GL_SIGNALED)
        wait_for(context->gl,
                 (GLsync)(uintptr_t)name_translate(context, NAMES_SYNC, captured_integer(call, 0)));
}
