/* Finds out what fragments a draw makes, by running it again with colour and depth writes off and
 * the stencil buffer as a counter.
 *
 * It counts in the application's own framebuffer, because a copy would rasterise differently: a
 * window and a framebuffer object may differ in orientation, sample positions and depth format.
 * Facing comes from culling, never from two-sided stencil state. */
#ifndef REPLAYER_WORKER_VERIFY_PROBE_PROBE_H
#define REPLAYER_WORKER_VERIFY_PROBE_PROBE_H

#include "worker/verify/probe/settings.h"

/* Which func and which slot bring a fragment to the counting op. */
enum route {
    ROUTE_ALWAYS,   /* ALWAYS, dppass */
    ROUTE_MASKED,   /* GEQUAL under an empty mask, dppass */
    ROUTE_FAILURES, /* NEVER and sfail; for depth, the opposite depth func and dpfail */
    ROUTE_SHADE,    /* the last resort: no stencil at all; see shade.c */
};

/* From here on, a count by shade is full. */
enum { MAX_SHADES = 64 };

struct recipe {
    enum route route;
    enum sref_op op; /* INCR, DECR or INCR_WRAP */
};

/* What the self-test found. */
struct probe_trust {
    struct recipe sound[3]; /* at most one for each op, in order of preference */
    size_t count;
    bool query;        /* GL_SAMPLES_PASSED counts exactly */
    GLenum primitives; /* a query that counts even those that make no fragment, or GL_NONE */
};

/* One draw to probe. Everything is borrowed. */
struct probe {
    const struct sp_context *context;
    const struct settings *settings;
    int bits;
    struct recipe recipe;
    GLuint query; /* an idle query object, or 0 if GL_SAMPLES_PASSED is not to be used */
    void *user;
    void (*draw)(void *user);
    bool (*read)(void *user, struct sp_image *image);
    /* Gives `shape`, if any, that of the stencil, and returns three bytes a pixel to free, or NULL.
     */
    uint8_t *(*read_colour)(void *user, struct sp_image *shape);
};

/* How the stencil buffer's count compared with that of an occlusion query. */
struct audit {
    uint64_t counted, queried;
    bool any_fragments;
    bool disputed; /* they differ, and a full counter does not explain it */
    bool unsure;   /* a counter may have gone round, or the program may write no colour */
};

/* Returns false if no recipe is sound. Prefers an op that the draw itself does not use. */
bool probe_choose(const struct probe_trust *trust, const struct draw_state *state, bool audited,
                  struct recipe *recipe);

/* The next four leave the state of `settings` changed, and the stencil buffer overwritten. */

/* Fills the image with one plane of counts. */
bool probe_count(const struct probe *probe, enum count_plane plane, struct sp_image *counts,
                 struct audit *audit);

/* The part of that which is for ROUTE_SHADE. */
bool probe_count_by_shade(const struct probe *probe, void (*draw)(const struct probe *probe),
                          struct sp_image *counts);

/* Runs the draw under its own func, ref and value mask, with no depth test and the recipe's op for
 * fragments that pass. A pixel of `marked` then differs from what was stored if one passed. */
bool probe_test(const struct probe *probe, struct sp_image *marked);

/* Runs the draw with colour and depth writes off, under an idle query object. */
bool probe_has_query(const struct sp_context *context, GLenum target);
GLuint probe_count_primitives(const struct probe *probe, GLenum target, GLuint query);

/* Stores an image with scissored clears. That is slow, but needs no state but what we set. */
void probe_store(const struct sp_context *context, const struct settings *settings,
                 const struct sp_image *image);

/* How many clears probe_store() would take, counted up to `most`. */
size_t probe_store_cost(const struct sp_image *image, size_t most);

/* Tries the recipes on a scene whose fragments are known, in a context of its own, and leaves no
 * context current. Returns false only if the target gives no context. */
bool probe_self_test(struct sp_target *target, struct probe_trust *trust, struct sp_error *error);

#endif
