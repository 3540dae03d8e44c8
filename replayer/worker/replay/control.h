/* What the loop needs to make and drive the state of a replay. */
#ifndef REPLAYER_WORKER_REPLAY_CONTROL_H
#define REPLAYER_WORKER_REPLAY_CONTROL_H

#include "worker/replay/context.h"

struct replay *replay_create(const struct replay_setup *setup);
void replay_destroy(struct replay *replay);

/* While calls are executed again, problems are not reported and the observer is not called. */
void replay_set_repeating(struct replay *replay, bool repeating);

/* Whether replay_stop() was given an error, which this copies. */
bool replay_failed(const struct replay *replay, struct sp_error *error);
void replay_complete_summary(struct replay *replay, const struct replay_counts *counts);

/* Goes on to the given thread of the trace, unless that is the current one. */
void thread_switch(struct replay *replay, uint64_t id);
void threads_release(struct replay *replay);

#endif
