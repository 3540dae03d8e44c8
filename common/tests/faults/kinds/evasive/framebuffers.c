/* Drivers that give less of a framebuffer than was asked for. */
#include "fault.h"

#define KIND "evasive"

static bool has_stencil(const struct event *event, GLenum target)
{
    return attachment_parameter(event, target, GL_STENCIL_ATTACHMENT,
                                GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
}

FAULT(stencil_framebuffers_unsupported, ON_FRAMEBUFFER_USE, QUICK,
      "Every framebuffer object with stencil is FRAMEBUFFER_UNSUPPORTED")
{
    refuse_framebuffers(event, has_stencil);
}

FAULT(drops_stencil_attachments, ON_ATTACH, QUICK, "Attaching stencil does nothing")
{
    event->skip |= event->name == GL_STENCIL_ATTACHMENT;
    if (event->name == GL_DEPTH_STENCIL_ATTACHMENT)
        event->name = GL_DEPTH_ATTACHMENT;
}

FAULT(window_without_stencil, ON_CONTEXT | ON_WINDOW, QUICK,
      "A config claims stencil, and its window has none")
{
    event->window.stencil_bits = 0;
}

FAULT(storage_without_samples, ON_STORAGE, QUICK, "Multisampled renderbuffers get no samples")
{
    event->storage.samples = 0;
}
