/* Replays a trace on a target, inside a worker, and runs an observer's hooks round each call.
 *
 * All of the trace's threads are replayed on the calling one. Stencil that GL leaves undefined, in
 * new storage and after an invalidation, is zeroed, so every pixel can be compared. */
#ifndef REPLAYER_WORKER_LOOP_LOOP_H
#define REPLAYER_WORKER_LOOP_LOOP_H

#include "process/worker.h"
#include "worker/replay/replay.h"

/* The spec, the target and the channel (which may be NULL) must outlive the replay. Progress on the
 * channel is the call's number and its function, each plus 1. */
struct replay *replay_open(const char *path, const struct replay_options *options,
                           const struct sp_spec *spec, struct sp_target *target,
                           struct sp_channel *channel, struct sp_error *error);

/* Accepts NULL. The observer's `user` must still be valid. */
void replay_close(struct replay *replay);

/* Returns false if the trace is damaged, is not of OpenGL, or got no context from the target. */
bool replay_run(struct replay *replay, const struct replay_observer *observer,
                struct sp_error *error);

/* How the replayer that wrote recordings of version 1 had gone wrong by that call, or NULL. */
const char *replay_version_1_error(const struct replay *replay, uint64_t call);

/* Gives the current call to the driver once more. The tracked state does not follow. Returns false
 * if the call is skipped or refused. */
bool replay_execute_again(struct replay *replay, const struct replay_call *call);

/* Calls kept for later, such as those from glBegin to glEnd. All zeros is the empty list. */
struct saved_calls {
    const struct trace_call **items;
    size_t count, capacity;
    struct arena arena;
};

/* Returns false if memory is short. */
bool saved_calls_add(struct saved_calls *saved, const struct replay_call *call);

/* Gives them to the driver, in order. Neither the observer nor the tracked state follows. */
void saved_calls_execute(struct replay *replay, const struct saved_calls *saved);

/* Leaves the empty list. */
void saved_calls_free(struct saved_calls *saved);

#endif
