/* Framebuffer objects that a case builds itself, for canvas_adopt(). The harness deletes them. */
#ifndef SUITE_CASES_OBJECTS_H
#define SUITE_CASES_OBJECTS_H

#include "cases/support/scene.h"

/* Each leaves the new object bound. The framebuffer has a colour buffer and nothing else. */
GLuint make_renderbuffer(struct test *test, GLenum format, int width, int height);
GLuint make_framebuffer(struct test *test, int width, int height);
GLuint make_texture(struct test *test, GLenum target);

/* A framebuffer of EXT_framebuffer_object, bound, with the renderbuffers of a packed surface. Using
 * one kind of framebuffer through the other's calls is undefined (GL 4.6 compatibility profile,
 * section 2.6), so the caller deletes this one, with glDeleteFramebuffersEXT. */
GLuint make_ext_framebuffer(struct test *test, const struct surface *surface);

/* Attaches the renderbuffer or texture of a surface to the bound framebuffer. */
void attach_surface_image(struct test *test, GLenum attachment, const struct surface *surface);

/* The attachment point for all of an image of this format. */
GLenum attachment_for(const struct surface_format *format);

/* Makes `to` expect the depth and stencil that `from` does, where both have that pixel. */
void share_expectations(struct canvas *to, const struct canvas *from);

#endif
