/* Most calls must leave stencil alone, and have no checkpoint, so a driver's fault in one shows
 * only later. This finds that call, in further replays. */
#ifndef REPLAYER_WORKER_CHECKPOINTS_STRAY_H
#define REPLAYER_WORKER_CHECKPOINTS_STRAY_H

#include "protocol/stream.h"

/* Owns its members. */
struct stray_change {
    enum {
        STRAY_SEARCH_FAILED, /* the further replay did not finish */
        STRAY_NONE,
        STRAY_IN_RANGE, /* some call from `first` up to that of the checkpoint */
        STRAY_NAMED,    /* the call of the checkpoint */
    } found;
    uint64_t first;
    struct sp_image before;
    struct stream stream; /* its checkpoint has the image afterwards, with details */
};

/* Looks for the first such change to one stencil image, by the calls from `first` to just before
 * `end`. Of the request it takes the trace, the target, the options, the time-out and the channel.
 * Free the change whatever is found. */
void stray_find(const struct stream_request *request, uint64_t storage, uint64_t first,
                uint64_t end, struct stray_change *change);
void stray_free(struct stray_change *change);

#endif
