/* An observer that watches one stencil image, bound or not, for a change by a call that must leave
 * it alone. It runs in the replays that unexpected_write_find() starts. */
#ifndef REPLAYER_WORKER_CHECKPOINTS_WATCH_H
#define REPLAYER_WORKER_CHECKPOINTS_WATCH_H

#include "protocol/job.h"
#include "worker/checkpoints/reader.h"

/* Set the first two members. At a change, the reader takes two checkpoints and the replay stops:
 * the image as it was, under the number of the first call that may have changed it, and the image
 * as it is, at the last such call. Free `known` at the end. */
struct watch {
    struct checkpoint_reader reader; /* first, so that the observer's `user` is that too */
    struct watch_range range;
    struct sp_image known;
    bool has_known;
    uint64_t rewrites;    /* as of `known` */
    uint64_t calls_since; /* how many calls have run since */
    uint64_t first_since; /* the first of those */
    /* Where the image was last bound. */
    const struct sp_context *context;
    struct framebuffer framebuffer;
};

struct replay_observer watch_observer(struct watch *watch);

#endif
