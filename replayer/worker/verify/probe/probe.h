/* Finds out what fragments a draw makes, by running it again with colour and depth writes off and
 * the stencil buffer as a counter.
 *
 * It counts in the application's own framebuffer, because a copy would rasterise differently: a
 * window and a framebuffer object may differ in orientation, sample positions and depth format.
 * Facing comes from culling, never from two-sided stencil state. */
#ifndef REPLAYER_WORKER_VERIFY_PROBE_PROBE_H
#define REPLAYER_WORKER_VERIFY_PROBE_PROBE_H

#include "worker/verify/probe/settings.h"

/* How a fragment is brought to the op that counts it: by which func, and as which outcome. */
enum count_method {
    COUNT_BY_ALWAYS,     /* ALWAYS, dppass */
    COUNT_BY_EMPTY_MASK, /* GEQUAL under an empty mask, dppass */
    COUNT_BY_FAILURES,   /* NEVER and sfail; for depth, the opposite depth func and dpfail */
    COUNT_BY_BLENDING,   /* the last resort: no stencil at all; see blending.c */
};

/* A count by blending is treated as saturated from this value on. */
enum { MAX_BLENDED_COUNT = 64 };

struct fragment_counter {
    enum count_method method;
    enum sref_op op; /* INCR, DECR or INCR_WRAP */
};

/* What the self-test found to work on this driver. */
struct probe_support {
    struct fragment_counter working[3]; /* at most one for each op, in order of preference */
    size_t count;
    bool query;        /* GL_SAMPLES_PASSED counts exactly */
    GLenum primitives; /* a query that counts even those that make no fragment, or GL_NONE */
};

/* One draw to probe. Everything is borrowed. */
struct probe {
    const struct sp_context *context;
    const struct draw_settings *settings;
    int bits;
    struct fragment_counter counter;
    GLuint query; /* an idle query object, or 0 if GL_SAMPLES_PASSED is not to be used */
    void *user;
    void (*draw)(void *user);
    bool (*read)(void *user, struct sp_image *image);
    /* Returns allocated RGB bytes, or NULL. Gives `shape`, if not NULL, the stencil's shape. */
    uint8_t *(*read_colour)(void *user, struct sp_image *shape);
    /* Either may be 0. An idle query object that confirms the counts of a multisampled buffer, in
     * place of `query`; and what fills the stencil where a clear misses samples or layers. */
    GLuint sample_query;
    bool (*fill)(void *user, unsigned value);
};

/* How the stencil buffer's count compared with that of an occlusion query. */
struct query_check {
    uint64_t counted, queried;
    bool any_fragments;
    bool mismatch;      /* they differ, and a saturated counter does not explain it */
    bool in_one_sample; /* the two counts are of `sample` alone */
    int sample;
    bool unsure; /* a counter may have wrapped, or the program may write no colour */
};

/* Returns false if no method works. Prefers an op that the draw itself does not use. */
bool probe_choose(const struct probe_support *support, const struct draw_state *state,
                  bool has_query, struct fragment_counter *counter);

/* Whether the context has this query for counting primitives. */
bool probe_has_query(const struct sp_context *context, GLenum target);

/* The next ones leave the state of `settings` changed, and the stencil buffer overwritten. */

/* Fills the image with one plane of counts. */
bool probe_count(const struct probe *probe, enum count_plane plane, struct sp_image *counts,
                 struct query_check *query_check);

/* The part of probe_count() that is particular to COUNT_BY_BLENDING. */
bool probe_count_by_blending(const struct probe *probe, void (*draw)(const struct probe *probe),
                             struct sp_image *counts);

/* The part of probe_count() that is particular to `sample_query`. The first runs the draw under it.
 * The second takes the counts that that gave, and may run the draw again for each sample. */
void probe_draw_samples(const struct probe *probe);
void probe_confirm_samples(const struct probe *probe, const struct sp_image *counts, uint64_t total,
                           struct query_check *query_check);

/* Clears the whole buffer. */
void probe_clear(const struct sp_context *context, const struct draw_settings *settings,
                 unsigned value);

/* Runs the draw under its own func, ref and value mask, with no depth test and the counter's op for
 * fragments that pass. A pixel of `marked` then differs from what was stored if one passed. */
bool probe_test(const struct probe *probe, struct sp_image *marked);

/* Runs the draw with colour and depth writes off, under an idle query object. */
GLuint probe_count_primitives(const struct probe *probe, GLenum target, GLuint query);

/* Stores an image with scissored clears, in every sample and layer. That is slow, but needs no
 * state but what we set. */
void probe_store(const struct sp_context *context, const struct draw_settings *settings,
                 const struct sp_image *image);

/* How many clears probe_store() would take, counted up to `max`. */
size_t probe_store_cost(const struct sp_image *image, size_t max);

/* Tries the counters on a scene whose fragments are known, in a context of its own, and leaves no
 * context current. Returns false only if the target gives no context. */
bool probe_self_test(struct sp_target *target, struct probe_support *support,
                     struct sp_error *error);

#endif
