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

static bool has_stencil_alone(const struct event *event, GLenum target)
{
    struct storage image;
    return describe_attachment(event, target, GL_STENCIL_ATTACHMENT, &image) == GL_STENCIL_INDEX8;
}

FAULT(stencil_only_unsupported, ON_FRAMEBUFFER_USE, FULL,
      "A framebuffer object with STENCIL_INDEX8 is FRAMEBUFFER_UNSUPPORTED")
{
    refuse_framebuffers(event, has_stencil_alone);
}

static bool has_stencil_texture(const struct event *event, GLenum target)
{
    return attachment_parameter(event, target, GL_STENCIL_ATTACHMENT,
                                GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) == GL_TEXTURE;
}

FAULT(stencil_textures_unsupported, ON_FRAMEBUFFER_USE, FULL,
      "A framebuffer object with stencil in a texture is FRAMEBUFFER_UNSUPPORTED")
{
    refuse_framebuffers(event, has_stencil_texture);
}

static bool has_stencil_samples(const struct event *event, GLenum target)
{
    struct storage image;
    describe_attachment(event, target, GL_STENCIL_ATTACHMENT, &image);
    return image.samples > 0;
}

FAULT(multisampled_stencil_unsupported, ON_FRAMEBUFFER_USE, QUICK,
      "A framebuffer object with multisampled stencil is FRAMEBUFFER_UNSUPPORTED")
{
    refuse_framebuffers(event, has_stencil_samples);
}

FAULT(multisampled_storage_refused, ON_STORAGE | ON_TEXTURE_STORAGE, QUICK,
      "Storage for stencil with samples raises INVALID_OPERATION")
{
    if (event->storage.samples > 0 && format_has_stencil(event->name))
        refuse(event, GL_INVALID_OPERATION);
}

FAULT(float_depth_refused, ON_STORAGE | ON_TEXTURE_STORAGE, FULL,
      "Storage of DEPTH32F_STENCIL8 raises INVALID_ENUM")
{
    if (event->name == GL_DEPTH32F_STENCIL8)
        refuse(event, GL_INVALID_ENUM);
}

FAULT(storage_without_stencil, ON_STORAGE, QUICK, "A DEPTH24_STENCIL8 renderbuffer gets only depth")
{
    if (event->name == GL_DEPTH24_STENCIL8)
        event->name = GL_DEPTH_COMPONENT24;
}

FAULT(storage_shorter, ON_STORAGE, QUICK, "A renderbuffer with stencil gets at most 24 rows")
{
    if (format_has_stencil(event->name) && event->storage.height > 24)
        event->storage.height = 24;
}

FAULT(window_shorter, ON_WINDOW, QUICK, "A window gets at most 24 rows")
{
    if (event->window.height > 24)
        event->window.height = 24;
}

FAULT(window_without_samples, ON_CONTEXT | ON_WINDOW, FULL,
      "A config claims samples, and its window has none")
{
    event->window.samples = 0;
}

FAULT(stencil_windows_refused, ON_WINDOW, QUICK, "No window can be made of a config with stencil")
{
    event->skip |= event->window.stencil_bits > 0;
}
