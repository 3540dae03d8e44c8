/* Handlers for the scissor, invalidations and swaps. */
#include "worker/calls/handlers/handlers.h"
#include "worker/readback/zero.h"

void replay_scissor(struct context *context, struct replay_call *call)
{
    context->has_scissor = true;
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

/* Nothing is shown, so nothing is swapped, and stencil stays as it is. */
void replay_swap(struct context *context, struct replay_call *call)
{
    if (outside_begin_end(context)) {
        context->gl->Flush();
        replay_collect_errors(call->replay);
    }
}
