/* Wrappers of clears, blits and copies. */
#include "layer.h"

static void issue_clear(const struct call *call)
{
    const struct event *event = &call->event;
    GLint value = event->used.clear_value;
    if (!event->by_value)
        real.Clear(event->buffers);
    else if (event->buffers == GL_STENCIL_BUFFER_BIT)
        real.ClearBufferiv(GL_STENCIL, 0, &value);
    else if (event->buffers == GL_DEPTH_BUFFER_BIT)
        real.ClearBufferfv(GL_DEPTH, 0, &call->depth);
    else if (event->buffers)
        real.ClearBufferfi(GL_DEPTH_STENCIL, 0, call->depth, value);
}

static void wrap_clear(GLbitfield buffers)
{
    call_run(&(struct call){
        .event = {.trigger = ON_CLEAR, .function = "glClear", .buffers = buffers},
        .issue = issue_clear,
    });
}

static void clear_by_value(const char *function, GLbitfield buffers, GLfloat depth, GLint stencil)
{
    call_run(&(struct call){
        .event = {.trigger = ON_CLEAR,
                  .function = function,
                  .buffers = buffers,
                  .by_value = true,
                  .asked.clear_value = stencil},
        .issue = issue_clear,
        .depth = depth,
    });
}

static void wrap_clear_buffer_iv(GLenum buffer, GLint index, const GLint *value)
{
    if (buffer == GL_STENCIL && index == 0)
        clear_by_value("glClearBufferiv", GL_STENCIL_BUFFER_BIT, 1, *value);
    else
        real.ClearBufferiv(buffer, index, value);
}

static void wrap_clear_buffer_fv(GLenum buffer, GLint index, const GLfloat *value)
{
    if (buffer == GL_DEPTH && index == 0)
        clear_by_value("glClearBufferfv", GL_DEPTH_BUFFER_BIT, *value, 0);
    else
        real.ClearBufferfv(buffer, index, value);
}

static void wrap_clear_buffer_fi(GLenum buffer, GLint index, GLfloat depth, GLint stencil)
{
    if (buffer == GL_DEPTH_STENCIL && index == 0)
        clear_by_value("glClearBufferfi", GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, depth,
                       stencil);
    else
        real.ClearBufferfi(buffer, index, depth, stencil);
}

/* A call with direct state access goes the way of its plain twin, with its framebuffers bound for
 * the while. That is left alone where binding would fail or a list would keep the wrong call. */
bool can_bind(GLuint framebuffer)
{
    const struct context *context = current_context();
    return context->active && !context->compiling && !context->in_begin_end &&
           (!framebuffer || real.IsFramebuffer(framebuffer));
}

GLuint bind_framebuffer(GLenum target, GLuint framebuffer)
{
    GLuint bound = real_integer(target == GL_READ_FRAMEBUFFER ? GL_READ_FRAMEBUFFER_BINDING
                                                              : GL_DRAW_FRAMEBUFFER_BINDING);
    real.BindFramebuffer(target, framebuffer);
    return bound;
}

static void begin_named_call(GLuint framebuffer)
{
    current_context()->displaced = bind_framebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    current_context()->in_named_call = true;
}

static void end_named_call(void)
{
    bind_framebuffer(GL_DRAW_FRAMEBUFFER, current_context()->displaced);
    current_context()->in_named_call = false;
}

static void wrap_clear_named_iv(GLuint framebuffer, GLenum buffer, GLint index, const GLint *value)
{
    if (!can_bind(framebuffer)) {
        real.ClearNamedFramebufferiv(framebuffer, buffer, index, value);
        return;
    }
    begin_named_call(framebuffer);
    wrap_clear_buffer_iv(buffer, index, value);
    end_named_call();
}

static void wrap_clear_named_fi(GLuint framebuffer, GLenum buffer, GLint index, GLfloat depth,
                                GLint stencil)
{
    if (!can_bind(framebuffer)) {
        real.ClearNamedFramebufferfi(framebuffer, buffer, index, depth, stencil);
        return;
    }
    begin_named_call(framebuffer);
    wrap_clear_buffer_fi(buffer, index, depth, stencil);
    end_named_call();
}

static void issue_blit(const struct call *call)
{
    const GLint *from = call->event.from, *to = call->event.to;
    real.BlitFramebuffer(from[0], from[1], from[2], from[3], to[0], to[1], to[2], to[3],
                         call->event.buffers, call->event.name);
}

static void wrap_blit(GLint x0, GLint y0, GLint x1, GLint y1, GLint to_x0, GLint to_y0, GLint to_x1,
                      GLint to_y1, GLbitfield buffers, GLenum filter)
{
    call_run(&(struct call){
        .event = {.trigger = ON_BLIT,
                  .function = "glBlitFramebuffer",
                  .buffers = buffers,
                  .name = filter,
                  .from = {x0, y0, x1, y1},
                  .to = {to_x0, to_y0, to_x1, to_y1}},
        .issue = issue_blit,
    });
}

static void wrap_blit_named(GLuint source, GLuint destination, GLint x0, GLint y0, GLint x1,
                            GLint y1, GLint to_x0, GLint to_y0, GLint to_x1, GLint to_y1,
                            GLbitfield buffers, GLenum filter)
{
    if (!can_bind(source) || !can_bind(destination)) {
        real.BlitNamedFramebuffer(source, destination, x0, y0, x1, y1, to_x0, to_y0, to_x1, to_y1,
                                  buffers, filter);
        return;
    }
    GLuint read = bind_framebuffer(GL_READ_FRAMEBUFFER, source);
    begin_named_call(destination);
    wrap_blit(x0, y0, x1, y1, to_x0, to_y0, to_x1, to_y1, buffers, filter);
    bind_framebuffer(GL_READ_FRAMEBUFFER, read);
    end_named_call();
}

static void after_invalidation(GLenum target, GLsizei count, const GLenum *attachments)
{
    if (target == GL_READ_FRAMEBUFFER || !fault_wants(ON_INVALIDATE) ||
        current_context()->compiling || !keep_real_error())
        return;
    for (GLsizei i = 0; i < count; i++) {
        struct call call = {.event = {.trigger = ON_INVALIDATE,
                                      .function = "glInvalidateFramebuffer",
                                      .name = attachments[i]},
                            .issue = issue_clear};
        /* The fault may name buffers to clear. */
        for (call_start(&call); call_next_pass(&call);) {
            if (call.event.buffers)
                issue_clear(&call);
        }
    }
}

static void wrap_invalidate(GLenum target, GLsizei count, const GLenum *attachments)
{
    real.InvalidateFramebuffer(target, count, attachments);
    after_invalidation(target, count, attachments);
}

static void wrap_discard(GLenum target, GLsizei count, const GLenum *attachments)
{
    real.DiscardFramebufferEXT(target, count, attachments);
    after_invalidation(target, count, attachments);
}

static void issue_copy_pixels(const struct call *call)
{
    const GLint *from = call->event.from;
    real.CopyPixels(from[0], from[1], from[2], from[3], call->event.name);
}

static void wrap_copy_pixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum type)
{
    call_run(&(struct call){
        .event = {.trigger = ON_COPY_PIXELS,
                  .function = "glCopyPixels",
                  .name = type,
                  .from = {x, y, width, height}},
        .issue = issue_copy_pixels,
    });
}

void wrap_transfers(struct sp_gl *wrappers)
{
    wrappers->Clear = wrap_clear;
    wrappers->ClearBufferiv = wrap_clear_buffer_iv;
    wrappers->ClearBufferfv = wrap_clear_buffer_fv;
    wrappers->ClearBufferfi = wrap_clear_buffer_fi;
    wrappers->ClearNamedFramebufferiv = wrap_clear_named_iv;
    wrappers->ClearNamedFramebufferfi = wrap_clear_named_fi;
    wrappers->BlitFramebuffer = wrap_blit;
    wrappers->BlitNamedFramebuffer = wrap_blit_named;
    wrappers->InvalidateFramebuffer = wrap_invalidate;
    wrappers->DiscardFramebufferEXT = wrap_discard;
    wrappers->CopyPixels = wrap_copy_pixels;
}
