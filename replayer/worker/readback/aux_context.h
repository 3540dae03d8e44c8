/* Two contexts of our own that share the application's objects. The auxiliary context does the work
 * that would change the application's state, be counted by a query or go into a display list. In a
 * self-test, the test context plays the part of the application's context. */
#ifndef REPLAYER_WORKER_READBACK_AUX_CONTEXT_H
#define REPLAYER_WORKER_READBACK_AUX_CONTEXT_H

#include "target/stencil_io.h"
#include "worker/readback/readback.h"

struct aux_context {
    struct sp_context *context; /* NULL until it is first needed */
    struct sp_surface *surface;
    struct sp_painter painter; /* has a program only after aux_painter() */
    bool painter_ready;
    GLuint texture_program;
    /* A single-sampled framebuffer, kept from one checkpoint to the next. */
    GLuint framebuffer;
    struct attachment colour, stencil;
    /* What samples.c keeps likewise. */
    GLuint fetch_program;
    struct attachment sample_texture, sample_colour;
    int texture_samples, colour_samples;
    struct aux_context *test_context;
    GLuint application_program; /* in use when the application's context was left */
    bool left_application;
};

/* Makes the share group's auxiliary context current on `surface`, or on a surface of its own if
 * that is NULL. The group owns the result. Call aux_leave() whether or not this succeeds. */
struct aux_context *aux_enter(struct replay *replay, struct sp_surface *surface,
                              struct sp_error *error);

/* The same for the test context, which is made as the application's current context was. */
struct aux_context *aux_enter_test_context(struct replay *replay, struct sp_surface *surface,
                                           struct sp_error *error);

/* Goes back to the application's context. If that fails, the replay is stopped. */
void aux_leave(struct replay *replay);

/* Accepts NULL. */
void aux_destroy(struct replay *replay, struct aux_context *aux);

/* Whether the auxiliary context sees the same stencil in the current drawable as the application's
 * context. On some drivers it does not, so the first call runs a self-test. */
bool aux_sees_window(struct replay *replay);

/* These fail, naming the function, if the context lacks one of those given (SP_GL_Clear and the
 * like), or one of those that make framebuffer objects. */
bool require_list(const struct sp_context *context, const int *functions, struct sp_error *error);
#define require_functions(context, error, ...)                                                     \
    require_list(context, (const int[]){__VA_ARGS__, -1}, error)
bool require_framebuffers(const struct sp_context *context, struct sp_error *error);

/* The rest need the auxiliary context to be current. */

/* A painter that can draw, which the auxiliary context owns; NULL on failure. */
const struct sp_painter *aux_painter(struct aux_context *aux, struct sp_error *error);

/* Binds the context's scratch framebuffer, with colour and with stencil of that format. */
bool aux_bind_scratch(struct aux_context *aux, GLenum format, int width, int height);

/* Attaches colour of that size to the bound framebuffer, and draws to it and reads from it. */
bool aux_add_colour(struct aux_context *aux, int width, int height);

/* The format with a size that stands for one without. In OpenGL ES only textures have those. */
GLenum sized_stencil_format(GLenum format);

/* The best format of colour renderbuffer that the context has. */
GLenum aux_colour_format(const struct sp_gl_info *info);

#endif
