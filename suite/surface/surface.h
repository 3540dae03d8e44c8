/* The framebuffers that cases draw on: a window or a framebuffer object, of one of the kinds that
 * features/formats.h names. */
#ifndef SUITE_SURFACE_SURFACE_H
#define SUITE_SURFACE_SURFACE_H

#include "base/attempt.h"
#include "runtime/test.h"
#include "target/stencil_io.h"

/* The harness deletes the GL objects when the case ends. */
struct surface {
    struct surface_kind kind; /* its format is never NULL */
    char name[SURFACE_NAME_SIZE];
    int width, height;
    int bits, depth_bits; /* as the driver reports them */
    int samples;          /* likewise, but 1 for none */
    GLuint framebuffer;   /* 0 for a window */
    GLuint image;        /* the renderbuffer or texture that holds the stencil, or else the depth */
    GLuint colour_image; /* a renderbuffer, unless `image` is a multisampled texture */
    struct sp_surface *window;
    GLuint resolve_framebuffer; /* single-sampled colour, where samples need a blit */
    bool hides_samples;         /* its resolved colour does not show each sample */
    enum sp_read_method read;
    enum sp_write_method write;
};

/* Makes a surface and binds it, with no self-test. If it is not SP_DONE, either `why` is filled or
 * the case has ended, which makes it SP_REFUSED. */
enum sp_attempt surface_try_create(struct test *test, struct surface *surface,
                                   struct surface_kind kind, int width, int height,
                                   struct sp_error *why);

/* The same, but it skips or fails the case if it cannot. */
bool surface_create(struct test *test, struct surface *surface, struct surface_kind kind, int width,
                    int height);

/* A surface with a kind, a name and a size, but no buffers. */
struct surface surface_unallocated(const struct test *test, struct surface_kind kind, int width,
                                   int height);

/* For a framebuffer that is bound and has a size: reads its bits and samples, and checks that they
 * are enough. Returns as surface_try_create() does. */
enum sp_attempt surface_query(struct test *test, struct surface *surface, struct sp_error *why);

/* The format of the colour renderbuffer of a framebuffer object. */
GLenum surface_colour_format(const struct test *test);

/* Makes and binds a framebuffer object with only a colour image, and returns that image. */
GLuint surface_start_framebuffer(struct test *test, const struct surface *surface, int samples,
                                 GLuint *framebuffer);

/* Binds it for drawing and reading. It leaves the viewport alone. */
void surface_bind(struct test *test, const struct surface *surface);

struct rect surface_rect(const struct surface *surface);

#endif
