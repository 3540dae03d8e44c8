#include "cases/support/objects.h"

GLuint make_framebuffer(struct test *test, int width, int height)
{
    struct surface surface = {.width = width, .height = height};
    surface_start_framebuffer(test, &surface, 0, &surface.framebuffer);
    return surface.framebuffer;
}

GLuint make_renderbuffer(struct test *test, GLenum format, int width, int height)
{
    GLuint renderbuffer = 0;
    test->gl->GenRenderbuffers(1, &renderbuffer);
    test->gl->BindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    test->gl->RenderbufferStorage(GL_RENDERBUFFER, format, width, height);
    return renderbuffer;
}

GLuint make_ext_framebuffer(struct test *test, const struct surface *surface)
{
    static const GLenum points[] = {GL_COLOR_ATTACHMENT0, GL_DEPTH_ATTACHMENT,
                                    GL_STENCIL_ATTACHMENT};
    GLuint framebuffer = 0;
    test->gl->GenFramebuffersEXT(1, &framebuffer);
    test->gl->BindFramebufferEXT(GL_FRAMEBUFFER, framebuffer);
    for (size_t i = 0; i < SP_COUNT(points); i++)
        test->gl->FramebufferRenderbufferEXT(GL_FRAMEBUFFER, points[i], GL_RENDERBUFFER,
                                             i ? surface->image : surface->colour_image);
    return framebuffer;
}

GLuint make_texture(struct test *test, GLenum target)
{
    GLuint texture = 0;
    test->gl->GenTextures(1, &texture);
    test->gl->BindTexture(target, texture);
    test->gl->TexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    test->gl->TexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    return texture;
}

void attach_surface_image(struct test *test, GLenum attachment, const struct surface *surface)
{
    if (surface->kind.texture)
        test->gl->FramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, surface->image,
                                       0);
    else
        test->gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER,
                                          surface->image);
}

GLenum attachment_for(const struct surface_format *format)
{
    return format->depth ? GL_DEPTH_STENCIL_ATTACHMENT : GL_STENCIL_ATTACHMENT;
}

void share_expectations(struct canvas *to, const struct canvas *from)
{
    struct rect both = rect_overlap(to->whole, from->whole);
    for (int i = 0; i < both.width * both.height; i++) {
        struct sample *sample = canvas_sample(to, i % both.width, i / both.width, 0);
        int8_t colour = sample->colour;
        *sample = *canvas_sample(from, i % both.width, i / both.width, 0);
        sample->colour = colour;
    }
}
