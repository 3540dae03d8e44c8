/* What tells the size and config of a window, and what is done to framebuffers as a whole. */
#include "worker/calls/handlers/handlers.h"
#include "worker/readback/zero.h"

void replay_viewport(struct replay *replay, struct replay_call *call)
{
    const union gl_value *given = call->arguments;
    const struct gl_function *facts = call->dispatch->facts;
    if (call->function == SP_GL_Viewport) {
        if (given[2].integer >= 0 && given[3].integer >= 0)
            window_grow(replay, given[0].integer + given[2].integer,
                        given[1].integer + given[3].integer);
    } else if (given[0].integer == 0 && call_integer(call, ROLE_COUNT, 1) > 0) {
        float box[4];
        for (int i = 0; i < 4; i++)
            box[i] = facts->count == 5 ? given[i + 1].single
                                       : ((const float *)given[facts->count - 1].pointer)[i];
        window_grow(replay, value_real_to_integer(box[0] + box[2]),
                    value_real_to_integer(box[1] + box[3]));
    }
    if (current_context(replay))
        call_invoke(replay, call);
}

void replay_scissor(struct replay *replay, struct replay_call *call)
{
    current_context(replay)->has_scissor = true;
    call_invoke(replay, call);
}

/* Some programs draw everything elsewhere, and never set a viewport for the window. */
void replay_blit(struct replay *replay, struct replay_call *call)
{
    const union gl_value *to = &call->arguments[call->dispatch->facts->count - 6];
    if (call_integer(call, ROLE_FRAMEBUFFER, 0) == 0)
        window_grow(replay, to[0].integer > to[2].integer ? to[0].integer : to[2].integer,
                    to[1].integer > to[3].integer ? to[1].integer : to[3].integer);
    if (current_context(replay))
        call_invoke(replay, call);
}

void replay_invalidate_framebuffer(struct replay *replay, struct replay_call *call)
{
    const struct context *context = current_context(replay);
    const union gl_value *given = call->arguments;
    const GLenum *attachments = given[2].pointer;
    bool stencil = false;
    for (int64_t i = 0; i < given[1].integer; i++)
        stencil |= attachments[i] == GL_STENCIL || attachments[i] == GL_STENCIL_ATTACHMENT ||
                   attachments[i] == GL_DEPTH_STENCIL_ATTACHMENT;
    call_invoke(replay, call);
    if (!stencil || context->activity & ACTIVE_BEGIN_END || call->error != GL_NO_ERROR)
        return;
    GLuint framebuffer = call_integer(call, ROLE_TARGET, GL_NONE) == GL_READ_FRAMEBUFFER
                             ? (GLuint)get_integer(context->gl, GL_READ_FRAMEBUFFER_BINDING)
                             : bound_framebuffer(context);
    framebuffer = (GLuint)call_integer(call, ROLE_FRAMEBUFFER, framebuffer);
    if (call_find(call, ROLE_WIDTH) < 0)
        zero_framebuffer(replay, framebuffer, NULL);
    else
        zero_framebuffer(replay, framebuffer,
                         &(struct image_region){(int)given[3].integer, (int)given[4].integer, 0,
                                                (int)given[5].integer, (int)given[6].integer, 1});
}

/* A config that was chosen by its minimums may have had more. The program's own query tells. */
void replay_get_integer(struct replay *replay, struct replay_call *call)
{
    const struct context *context = current_context(replay);
    int64_t name = trace_integer(call->traced, 0);
    if ((name != GL_STENCIL_BITS && name != GL_SAMPLES) || context->has_rendered ||
        context->activity || current_thread(replay)->draw->kind == DRAWABLE_NONE)
        return;
    struct sp_config config = current_thread(replay)->draw->config;
    int *known = name == GL_SAMPLES ? &config.samples : &config.stencil_bits;
    int chosen = name == GL_SAMPLES ? replay_setup(replay)->options.samples
                                    : replay_setup(replay)->options.stencil_bits;
    int64_t captured = value_integer(value_item(trace_argument(call->traced, 1), 0));
    int64_t max = name == GL_SAMPLES ? 64 : SREF_MAX_BITS;
    if (chosen >= 0 || captured <= *known || captured > max || bound_framebuffer(context) ||
        (name == GL_SAMPLES && captured == 1))
        return;
    *known = (int)captured;
    drawable_reconfigure(replay, &config);
}

/* Nothing is shown, so nothing is swapped, and stencil stays as it is. */
void replay_swap(struct replay *replay, struct replay_call *call)
{
    (void)call;
    if (outside_begin_end(current_context(replay))) {
        current_context(replay)->gl->Flush();
        replay_collect_errors(replay);
    }
}
