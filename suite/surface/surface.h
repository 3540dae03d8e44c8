/* Framebuffers to test on, with ways to seed and read them that have passed a self-test.
 *
 * A surface's name is FORMAT[_texture][_msaa[N]]. Without _texture it is a renderbuffer. _msaa
 * alone is 4 samples. The formats are:
 *   default                  d24s8, or the window where the context has no such framebuffer
 *   window                   the default framebuffer, with depth and stencil
 *   window_no_depth, window_no_stencil
 *   d24s8, d32fs8            packed
 *   s1, s4, s8, s16          stencil alone; a driver may give more bits than it was asked for
 *   separate                 d16 and s8, as two images
 *   d16, d24, d32f, colour   no stencil */
#ifndef SUITE_SURFACE_SURFACE_H
#define SUITE_SURFACE_SURFACE_H

#include "base/attempt.h"
#include "harness/test.h"
#include "target/stencil_io.h"

struct surface_format {
    const char *name;
    bool window, stencil, depth;
    GLenum internal_format, transfer_format, transfer_type; /* 0 where there is no one image */
    struct needs renderbuffer,
        texture; /* where it is advertised; required.c has where it must work */
};

struct surface_kind {
    const struct surface_format *format; /* NULL for "default" */
    bool texture;
    int samples; /* as asked for; 0 for none */
};

enum { SURFACE_NAME_SIZE = 40 };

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

/* The surfaces that each get a sweep, those with the same pixel format together. Ends with NULL. */
extern const char *const stencil_surface_names[];

bool surface_kind_parse(struct surface_kind *kind, const char *name);

/* Whether the current context, just made, has any surface that could have stencil. */
bool surface_any_has_stencil(const struct sp_context *context);

/* Makes a surface and binds it, with no self-test. If it is not SP_DONE, either `why` is filled or
 * the case has ended, which makes it SP_REFUSED. */
enum sp_attempt surface_attempt(struct test *test, struct surface *surface,
                                struct surface_kind kind, int width, int height,
                                struct sp_error *why);

/* The same, but it skips or fails the case if it cannot. */
bool surface_create(struct test *test, struct surface *surface, struct surface_kind kind, int width,
                    int height);

/* A surface with a kind, a name and a size, but no buffers. */
struct surface surface_outline(const struct test *test, struct surface_kind kind, int width,
                               int height);

/* For a framebuffer that is bound and has a size: reads its bits and samples, and checks that they
 * are enough. Returns as surface_attempt() does. */
enum sp_attempt surface_describe(struct test *test, struct surface *surface, struct sp_error *why);

/* For drawing and reading. It leaves the viewport alone. */
void surface_bind(struct test *test, const struct surface *surface);

#endif
