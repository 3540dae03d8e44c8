/* Describes the bound framebuffer, and makes temporary framebuffer objects for read-back. */
#ifndef REPLAYER_WORKER_READBACK_FRAMEBUFFER_H
#define REPLAYER_WORKER_READBACK_FRAMEBUFFER_H

#include "worker/readback/readback.h"
#include "worker/replay/objects.h"

/* An attachment of the bound draw framebuffer, which must not be 0. It may raise GL errors. */
struct attachment attachment_describe(const struct context *context, GLenum point);

bool has_layers(GLenum target);
bool is_multisampled(GLenum target);

/* What to attach, or to read, for one layer of a layered framebuffer. */
struct framebuffer framebuffer_of_layer(const struct framebuffer *framebuffer, int layer);

/* Makes and binds a renderbuffer with the size and samples of `shape`. The caller deletes it. */
GLuint renderbuffer_create(const struct sp_gl *gl, GLenum format, const struct framebuffer *shape);

/* Attaches one layer or face to GL_FRAMEBUFFER. */
void attachment_attach(const struct sp_gl *gl, GLenum point, const struct attachment *image);

/* Makes a framebuffer with that stencil and no colour, and binds it for drawing and reading. The
 * caller deletes it. Returns 0 if the driver finds it incomplete. */
GLuint framebuffer_create(const struct sp_context *context, const struct attachment *stencil,
                          const struct attachment *depth);

/* Only the bits and samples of the default framebuffer, whether or not it is bound. */
struct framebuffer window_format(const struct context *context);

struct framebuffer_bindings {
    GLuint draw, read;
};

struct framebuffer_bindings bindings_save(const struct context *context);
void bindings_restore(const struct context *context, const struct framebuffer_bindings *bindings);

#endif
