/* The state that a read changes in the application's own context, so that it can be put back. */
#ifndef REPLAYER_WORKER_READBACK_SAVED_STATE_H
#define REPLAYER_WORKER_READBACK_SAVED_STATE_H

#include "worker/replay/context.h"

/* What glReadPixels depends on, where the application has changed it. */
struct pack_state {
    struct pack_setting {
        GLenum name;
        GLint value;
    } changed[8];
    size_t count;
    GLuint buffer;
    GLint alignment;
};

/* Saves it, and sets tightly packed rows in client memory. No display list records these calls. */
struct pack_state pack_state_reset(const struct context *context);
void pack_state_restore(const struct sp_gl *gl, const struct pack_state *saved);

/* The state that can keep a blit from writing pixels. */
struct blit_state {
    bool scissored, discarding;
};

struct blit_state blit_state_reset(const struct context *context);
void blit_state_restore(const struct sp_gl *gl, struct blit_state saved);

struct face_state {
    GLint func, ref, value_mask, ops[3], write_mask;
};

/* The state that window_colour.c changes, or that its draws depend on. */
struct saved_draw_state {
    GLfloat clear_colour[4];
    struct draw_integers {
        unsigned enables; /* a bit for each capability that matters */
        GLint viewport[4], scissor[4], colour_mask[4];
        GLint blend_factors[4], blend_equations[2];
        struct face_state faces[2];
        GLint polygon_modes[2];
    } integers;
};

/* Fails if the context has state that matters and that these functions do not cover, or lacks a
 * function that they call. */
bool draw_state_can_be_saved(const struct context *context, struct sp_error *error);

struct saved_draw_state draw_state_get(const struct context *context);
void draw_state_set(const struct context *context, const struct saved_draw_state *state);
bool draw_state_equal(const struct saved_draw_state *first, const struct saved_draw_state *second);

/* `current`, with everything turned off that can stop or alter a fragment. */
struct saved_draw_state draw_state_plain(struct saved_draw_state current);

/* For self-tests: state that differs from that, and from what a read sets, wherever it can. */
struct saved_draw_state draw_state_unusual(const struct context *context);

#endif
