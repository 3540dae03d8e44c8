/* A context of our own that shares the application's objects. Work that would change state, be
 * counted by a query or end up in a display list is done there. */
#ifndef REPLAYER_CHECKPOINT_HELPER_H
#define REPLAYER_CHECKPOINT_HELPER_H

#include "checkpoint/checkpoint.h"
#include "target/stencil_io.h"

struct helper {
    struct sp_context *context;
    struct sp_surface *surface;
    struct sp_painter painter; /* has a program only after helper_painter() */
    bool painter_ready;
    GLuint texture_program;
    /* A single-sampled framebuffer, kept from one checkpoint to the next. */
    GLuint framebuffer;
    struct attachment colour, stencil;
};

/* Makes the current share group's helper current on a surface, or on its own if that is NULL. The
 * group owns the result. Call helper_leave() whether or not this succeeds. */
struct helper *helper_enter(struct replay *replay, struct sp_surface *surface,
                            struct sp_error *error);
void helper_leave(struct replay *replay);

/* Accepts NULL. */
void helper_destroy(struct replay *replay, struct helper *helper);

/* The rest need the helper to be current. */

/* A painter that can draw, which the helper owns; NULL on failure. */
const struct sp_painter *helper_painter(struct helper *helper, struct sp_error *error);

/* Binds the helper's framebuffer, with colour and with stencil of that format. */
bool helper_bind_scratch(struct helper *helper, GLenum format, int width, int height);

/* Attaches colour of that size to the bound framebuffer, and draws to it and reads from it. */
bool helper_add_colour(struct helper *helper, int width, int height);

/* Reads the stencil of framebuffer 0 through its colour, and puts the colour back. */
bool helper_read_through_window(struct helper *helper, enum sp_read_method method,
                                struct sp_image *image, struct sp_error *error);

/* The way to read such a framebuffer that passes a self-test on this target, which is run the first
 * time. The application's context must be current. If there is none, the replay is stopped. */
bool trusted_read_method(struct replay *replay, const struct framebuffer *framebuffer,
                         enum sp_read_method *method);

#endif
