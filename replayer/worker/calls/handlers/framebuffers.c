/* Handlers for the scissor, accumulation, EGL images, invalidations and swaps. */
#include "worker/calls/handlers/handlers.h"
#include "worker/readback/zero.h"

void replay_scissor(struct context *context, struct replay_call *call)
{
    context->has_scissor = true;
    call_invoke(context, call);
}

/* EGL has no accumulation buffers. */
void replay_accumulate(struct context *context, struct replay_call *call)
{
    const struct drawable *drawable = current_thread(call->replay)->draw;
    bool osmesa = sp_target_platform(replay_setup(call->replay)->target) == SP_PLATFORM_OSMESA;
    if (drawable->config.accumulation && !drawable->surface->offered.accumulation && !osmesa)
        call_omit(call, OMITTED_BY_TARGET,
                  "the target has no drawable with an accumulation buffer");
    call_invoke(context, call);
}

/* Where it can read the image, apitrace follows this call with a glTexImage2D of its pixels. */
void replay_image_target(struct context *context, struct replay_call *call)
{
    context->awaits_upload = !(call->flags & CALL_FAILED);
    context->image_call = call->number;
}

void image_target_resolve(struct context *context, const struct replay_call *call)
{
    context->awaits_upload = false;
    if (call->function == SP_GL_TexImage2D)
        return;
    size_t problem =
        replay_report_at(call->replay, context->image_call, "glEGLImageTargetTexture2DOES",
                         SEVERITY_NOTE, "not replayed: the capture does not hold the image");
    struct omissions *omissions = replay_setup(call->replay)->omissions;
    omissions->storage = omissions->storage ? omissions->storage : OMITTED_BY_CAPTURE;
    omission_add(call->replay,
                 (struct omission){OMITTED_BY_CAPTURE, REACH_SHADING, .problem = problem});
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
