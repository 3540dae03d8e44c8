/* An observer that watches one stencil image, bound or not, for a change by a call that must leave
 * it alone. It is the worker's side of stray_find(). */
#ifndef REPLAYER_WORKER_CHECKPOINTS_WATCH_H
#define REPLAYER_WORKER_CHECKPOINTS_WATCH_H

#include "protocol/stream.h"
#include "worker/checkpoints/sampler.h"

/* Set the first two members. At a change, the sampler takes two checkpoints and the replay stops:
 * the image as it was, under the number of the first call that may have changed it, and the image
 * as it is, at the last such call. Free `known` at the end. */
struct watch {
    struct sampler sampler; /* first, so that the observer's `user` is that too */
    struct watch_range range;
    struct sp_image known;
    bool has_known;
    uint64_t rewrites;  /* as of `known` */
    uint64_t suspects;  /* how many calls have run since */
    uint64_t suspected; /* the first of those */
    /* Where the image was last bound. */
    const struct sp_context *context;
    GLuint framebuffer;
};

struct replay_observer watch_observer(struct watch *watch);

#endif
