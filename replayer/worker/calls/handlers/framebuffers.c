/* Handlers for calls that reveal a window's size or config, and for invalidations and swaps. */
#include "worker/calls/handlers/handlers.h"
#include "worker/readback/zero.h"

void replay_viewport(struct context *context, struct replay_call *call)
{
    const union gl_value *given = call->arguments;
    const struct gl_function *facts = call->dispatch->facts;
    if (call->function == SP_GL_Viewport) {
        if (given[2].integer >= 0 && given[3].integer >= 0)
            window_grow(call->replay, given[0].integer + given[2].integer,
                        given[1].integer + given[3].integer);
    } else if (given[0].integer == 0 && call_integer(call, ROLE_COUNT, 1) > 0) {
        float box[4];
        for (int i = 0; i < 4; i++)
            box[i] = facts->count == 5 ? given[i + 1].single
                                       : ((const float *)given[facts->count - 1].pointer)[i];
        window_grow(call->replay, value_real_to_integer(box[0] + box[2]),
                    value_real_to_integer(box[1] + box[3]));
    }
    if (current_context(call->replay))
        call_invoke(context, call);
}

void replay_scissor(struct context *context, struct replay_call *call)
{
    context->has_scissor = true;
    call_invoke(context, call);
}

/* Some programs draw everything elsewhere, and never set a viewport for the window. */
void replay_blit(struct context *context, struct replay_call *call)
{
    const union gl_value *to = &call->arguments[call->dispatch->facts->count - 6];
    if (call_integer(call, ROLE_FRAMEBUFFER, 0) == 0)
        window_grow(call->replay, to[0].integer > to[2].integer ? to[0].integer : to[2].integer,
                    to[1].integer > to[3].integer ? to[1].integer : to[3].integer);
    if (current_context(call->replay))
        call_invoke(context, call);
}

void replay_invalidate_framebuffer(struct context *context, struct replay_call *call)
{
    const union gl_value *given = call->arguments;
    const GLenum *attachments = given[2].pointer;
    bool stencil = false;
    for (int64_t i = 0; i < given[1].integer; i++)
        stencil |= attachments[i] == GL_STENCIL || attachments[i] == GL_STENCIL_ATTACHMENT ||
                   attachments[i] == GL_DEPTH_STENCIL_ATTACHMENT;
    call_invoke(context, call);
    if (!stencil || context->activity & ACTIVE_BEGIN_END || call->error != GL_NO_ERROR)
        return;
    GLuint framebuffer = call_integer(call, ROLE_TARGET, GL_NONE) == GL_READ_FRAMEBUFFER
                             ? (GLuint)get_integer(context->gl, GL_READ_FRAMEBUFFER_BINDING)
                             : bound_framebuffer(context);
    framebuffer = (GLuint)call_integer(call, ROLE_FRAMEBUFFER, framebuffer);
    struct image_region box = {(int)given[3].integer, (int)given[4].integer, 0,
                               (int)given[5].integer, (int)given[6].integer, 1};
    zero_framebuffer(call->replay, framebuffer, call_find(call, ROLE_WIDTH) < 0 ? NULL : &box);
}

/* A config that was chosen by its minimums may have had more. The program's own query tells. */
void replay_get_integer(struct context *context, struct replay_call *call)
{
    int64_t name = captured_integer(call, 0);
    if ((name != GL_STENCIL_BITS && name != GL_SAMPLES) || context->has_rendered ||
        context->activity || current_thread(call->replay)->draw->kind == DRAWABLE_NONE)
        return;
    struct sp_config config = current_thread(call->replay)->draw->config;
    int *known = name == GL_SAMPLES ? &config.samples : &config.stencil_bits;
    int chosen = name == GL_SAMPLES ? replay_setup(call->replay)->options.samples
                                    : replay_setup(call->replay)->options.stencil_bits;
    int64_t captured = value_integer(captured_pointee(call, 1));
    int64_t max = name == GL_SAMPLES ? 64 : SREF_MAX_BITS;
    if (chosen >= 0 || captured <= *known || captured > max || bound_framebuffer(context) ||
        (name == GL_SAMPLES && captured == 1))
        return;
    *known = (int)captured;
    drawable_reconfigure(call->replay, &config);
}

/* Nothing is shown, so nothing is swapped, and stencil stays as it is. */
void replay_swap(struct context *context, struct replay_call *call)
{
    if (outside_begin_end(context)) {
        context->gl->Flush();
        replay_collect_errors(call->replay);
    }
}
