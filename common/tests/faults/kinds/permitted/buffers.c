/* What the specifications leave open about images and windows. Sections of GL are those of the 4.6
 * compatibility profile, in this folder. */
#include "fault.h"

#define KIND "permitted"

/* GL leaves it to the window system. EGL 1.5 section 2.2 has contexts share a surface's ancillary
 * buffers, but Mesa 25 and OSMesa keep them in the context, and no rule of stencil is broken. */
FAULT(unshared_window_stencil, ON_SECOND_CONTEXT, HARMLESS,
      "Each context has its own depth and stencil in a window, and they share its colour")
{
    event->window.per_context = true;
}

/* It is the same each time, so that a recording can be checked. */
static void leave_garbage(struct event *event, GLbitfield buffers)
{
    static const GLint boxes[][5] = {
        {0, 0, 1 << 15, 1 << 15, 0xa7}, {1, 3, 1 << 15, 5, 0x3c}, {6, 1, 7, 1 << 15, 0xd1}};
    for (int i = 0; i < 3; i++)
        overwrite(event, buffers, boxes[i], boxes[i][4]);
}

/* GL sections 9.2.4 and 8.5. */
FAULT(garbage_in_new_storage, ON_NEW_STORAGE, HARMLESS,
      "A new renderbuffer or texture with stencil holds garbage")
{
    if (!format_has_stencil(event->name))
        return;
    const struct sp_gl *gl = event->gl;
    GLenum target = sp_gl_is(event->info, 20, 30) ? GL_DRAW_FRAMEBUFFER : GL_FRAMEBUFFER;
    GLuint bound = get_integer(event, GL_DRAW_FRAMEBUFFER_BINDING), framebuffer;
    gl->GenFramebuffers(1, &framebuffer);
    gl->BindFramebuffer(target, framebuffer);
    attach_image(event, target, GL_STENCIL_ATTACHMENT, &event->storage);
    if (attachment_parameter(event, target, GL_STENCIL_ATTACHMENT,
                             GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME) &&
        event->name != GL_STENCIL_INDEX &&
        (event->name < GL_STENCIL_INDEX1 || event->name > GL_STENCIL_INDEX16))
        attach_image(event, target, GL_DEPTH_ATTACHMENT, &event->storage);
    leave_garbage(event, GL_STENCIL_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    gl->BindFramebuffer(target, bound);
    gl->DeleteFramebuffers(1, &framebuffer);
}

/* EGL 1.5 section 3.5.2 gives a new pbuffer no contents, and section 3.10.1 leaves depth and
 * stencil undefined at the start of every later frame. */
FAULT(garbage_in_new_window, ON_NEW_WINDOW, HARMLESS,
      "A new window's depth and stencil hold garbage")
{
    GLuint bound = get_integer(event, GL_DRAW_FRAMEBUFFER_BINDING);
    GLenum target = sp_gl_is(event->info, 20, 30) ? GL_DRAW_FRAMEBUFFER : GL_FRAMEBUFFER;
    event->gl->BindFramebuffer(target, 0);
    leave_garbage(event, GL_STENCIL_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    event->gl->BindFramebuffer(target, bound);
}

/* GL section 17.4.4. */
FAULT(garbage_after_invalidation, ON_INVALIDATE, HARMLESS, "Invalidated stencil holds garbage")
{
    if (event->name == GL_STENCIL || event->name == GL_STENCIL_ATTACHMENT ||
        event->name == GL_DEPTH_STENCIL_ATTACHMENT)
        leave_garbage(event, GL_STENCIL_BUFFER_BIT);
}

static bool has_optional_format(const struct event *event, GLenum target)
{
    struct storage image;
    GLenum format = describe_attachment(event, target, GL_STENCIL_ATTACHMENT, &image);
    return format == GL_STENCIL_INDEX1 || format == GL_STENCIL_INDEX4 ||
           format == GL_STENCIL_INDEX16 || format == GL_STENCIL_INDEX;
}

/* GL sections 9.4.2 and 9.4.3: only the required formats must make a complete framebuffer. */
FAULT(optional_formats_unsupported, ON_FRAMEBUFFER_USE, HARMLESS,
      "Of the stencil-only formats, all but STENCIL_INDEX8 are FRAMEBUFFER_UNSUPPORTED")
{
    refuse_framebuffers(event, has_optional_format);
}

static bool resolve_again(struct event *event, int pass)
{
    if (pass)
        resolve_last_sample(event);
    return pass == 0;
}

/* GL section 18.3.2 and ES 3.0 section 4.3.3: "a single sample's value is selected". */
FAULT(resolve_takes_last_sample, ON_BLIT, HARMLESS,
      "A resolve of stencil from a framebuffer object takes the last sample, not the first")
{
    struct storage source;
    describe_attachment(event, GL_READ_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, &source);
    if (event->buffers & GL_STENCIL_BUFFER_BIT && source.samples > 1 && !event->surface.samples)
        event->next_pass = resolve_again;
}
