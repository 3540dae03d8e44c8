/* Most calls must leave stencil alone and have no checkpoint, so if a driver writes stencil in one,
 * that shows only later. This finds the call by replaying again, for both `check` and `verify`. */
#ifndef REPLAYER_WORKER_CHECKPOINTS_UNEXPECTED_WRITE_H
#define REPLAYER_WORKER_CHECKPOINTS_UNEXPECTED_WRITE_H

#include "protocol/stream.h"

/* Owns its members. */
struct unexpected_write {
    enum {
        WRITE_SEARCH_FAILED, /* the further replay did not finish */
        WRITE_NOT_FOUND,
        WRITE_IN_RANGE, /* some call from `first` up to that of the checkpoint */
        WRITE_AT_CALL,  /* the call of the checkpoint */
    } found;
    uint64_t first;
    struct sp_image before;
    struct stream stream; /* its checkpoint has the image after the write, and its details */
};

/* Looks for the first such write to one stencil image, among the calls from `first` to just before
 * `end`. Free the result whatever is found. */
void unexpected_write_find(const struct job *job, uint64_t storage, uint64_t first, uint64_t end,
                           struct unexpected_write *change);
void unexpected_write_free(struct unexpected_write *change);

#endif
