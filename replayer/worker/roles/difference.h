/* The first difference between a replay and its recording, and how `check` reports it. */
#ifndef REPLAYER_WORKER_ROLES_DIFFERENCE_H
#define REPLAYER_WORKER_ROLES_DIFFERENCE_H

#include "base/image.h"
#include "report/result.h"

/* The first call after which the replay differs. Owns its members. */
struct first_difference {
    uint64_t call, frame, storage;
    char *function, *text, *state;
    const char *cause;                /* static; completes "call N glFoo ..." */
    struct sp_image expected, actual; /* the second is empty if there was no stencil buffer */
};

void difference_free(struct first_difference *difference);

/* Returns the start of the message, which the caller frees, and adds the difference and its picture
 * to the result. */
char *difference_report(const struct first_difference *difference, struct sp_result *result);

#endif
