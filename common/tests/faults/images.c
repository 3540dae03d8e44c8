/* What several faults ask about, and do to, the images of framebuffer objects. */
#include "fault.h"

GLint attachment_parameter(const struct event *event, GLenum target, GLenum point, GLenum name)
{
    GLint type = GL_NONE, value = 0;
    if (!sp_gl_is(event->info, 20, 30))
        target = GL_FRAMEBUFFER;
    if (get_integer(event, target == GL_READ_FRAMEBUFFER ? GL_READ_FRAMEBUFFER_BINDING
                                                         : GL_DRAW_FRAMEBUFFER_BINDING))
        event->gl->GetFramebufferAttachmentParameteriv(
            target, point, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &type);
    if (type != GL_NONE)
        event->gl->GetFramebufferAttachmentParameteriv(target, point, name, &value);
    return value;
}

void refuse_framebuffers(struct event *event,
                         bool (*is_unsupported)(const struct event *event, GLenum target))
{
    if (event->trigger == ON_STATUS) {
        if (event->value == GL_FRAMEBUFFER_COMPLETE && is_unsupported(event, event->target))
            event->value = GL_FRAMEBUFFER_UNSUPPORTED;
        return;
    }
    bool reads = event->trigger & (ON_BEFORE_READ | ON_BLIT | ON_COPY_PIXELS);
    if ((event->trigger & ON_RENDER && is_unsupported(event, GL_DRAW_FRAMEBUFFER)) ||
        (reads && is_unsupported(event, GL_READ_FRAMEBUFFER)))
        refuse(event, GL_INVALID_FRAMEBUFFER_OPERATION);
}

static GLenum describe_renderbuffer(const struct event *event, struct storage *image)
{
    const struct sp_gl *gl = event->gl;
    GLint format = 0, bound = get_integer(event, GL_RENDERBUFFER_BINDING);
    image->target = GL_RENDERBUFFER;
    gl->BindRenderbuffer(GL_RENDERBUFFER, image->object);
    gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_INTERNAL_FORMAT, &format);
    gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH, &image->width);
    gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_HEIGHT, &image->height);
    if (sp_gl_is(event->info, 30, 30))
        gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_SAMPLES, &image->samples);
    gl->BindRenderbuffer(GL_RENDERBUFFER, bound);
    return format;
}

/* A texture does not tell its target, but cannot be bound to another. */
static GLenum describe_texture(const struct event *event, struct storage *image)
{
    static const GLenum targets[][2] = {
        {GL_TEXTURE_2D, GL_TEXTURE_BINDING_2D},
        {GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_BINDING_2D_MULTISAMPLE}};
    const struct sp_gl *gl = event->gl;
    GLint format = 0, level = image->level;
    keep_real_error();
    for (int i = 0; i < 2 && !format && sp_gl_is(event->info, 32, 31); i++) {
        GLenum target = image->target = targets[i][0];
        GLint bound = get_integer(event, targets[i][1]);
        gl->BindTexture(target, image->object);
        if (gl->GetError())
            continue;
        gl->GetTexLevelParameteriv(target, level, GL_TEXTURE_INTERNAL_FORMAT, &format);
        gl->GetTexLevelParameteriv(target, level, GL_TEXTURE_WIDTH, &image->width);
        gl->GetTexLevelParameteriv(target, level, GL_TEXTURE_HEIGHT, &image->height);
        gl->GetTexLevelParameteriv(target, level, GL_TEXTURE_SAMPLES, &image->samples);
        gl->BindTexture(target, bound);
    }
    return format;
}

GLenum describe_attachment(const struct event *event, GLenum target, GLenum point,
                           struct storage *image)
{
    *image = (struct storage){.object = attachment_parameter(
                                  event, target, point, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME)};
    if (!image->object)
        return GL_NONE;
    if (attachment_parameter(event, target, point, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) !=
        GL_TEXTURE)
        return describe_renderbuffer(event, image);
    image->level =
        attachment_parameter(event, target, point, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL);
    return describe_texture(event, image);
}

void attach_image(const struct event *event, GLenum target, GLenum point,
                  const struct storage *image)
{
    if (image->target == GL_RENDERBUFFER)
        event->gl->FramebufferRenderbuffer(target, point, GL_RENDERBUFFER, image->object);
    else
        event->gl->FramebufferTexture2D(target, point, image->target, image->object, image->level);
}
