/* Holds the replay of one trace to its recording, inside a worker. */
#ifndef REPLAYER_WORKER_CHECK_CHECK_H
#define REPLAYER_WORKER_CHECK_CHECK_H

#include "recording/pairs.h"
#include "report/report.h"
#include "report/timeline.h"
#include "worker/checkpoints/stray.h"
#include "worker/readback/readback.h"

/* The role for sp_run(), whose settings are replay options. Where a trace cannot be checked for a
 * fault in the input or the target, the result's details have "exit", the status for that. */
#define CHECK_ROLE "check"
bool check_serve(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                 struct sp_error *error);

/* The argument of a task. The caller frees it. */
char *check_argument(const struct pair *pair);

/* The first place at which a replay went wrong. Owns its members. All zeros is none. */
struct difference {
    bool found;
    uint64_t call, frame, storage;
    const char *cause; /* static; completes "call N glFoo ..." */
    char *function, *text, *state;
    struct sp_image expected, actual; /* the second is empty if there was no stencil buffer */
};

void difference_set(struct difference *difference, const struct replay *replay,
                    const struct replay_call *call, const struct sp_image *expected,
                    const struct sp_image *actual);
void difference_free(struct difference *difference);

/* Returns a message of some lines, which the caller frees, and adds the difference and its picture
 * to the result. */
char *difference_describe(const struct difference *difference, struct sp_result *result);

/* Makes the difference that of a call which should have left stencil alone. */
void difference_set_stray(struct difference *difference, const struct stray_change *change);

#endif
