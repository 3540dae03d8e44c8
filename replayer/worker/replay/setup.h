/* What the loop needs to make and drive the state of a replay. */
#ifndef REPLAYER_WORKER_REPLAY_SETUP_H
#define REPLAYER_WORKER_REPLAY_SETUP_H

#include "worker/replay/context.h"

/* What it points to must outlive the replay. */
struct replay_setup {
    const char *path;
    struct replay_options options;
    const struct sp_spec *spec;
    struct sp_target *target;
    const struct replay_call *call; /* where the loop keeps the current one */
    const struct replay_observer *observer;
    struct replay_parts parts;
    /* The current drawable has a new surface, whose stencil is undefined. */
    void (*drawable_begins)(struct replay *replay);
    /* These two release what other folders have left in it. */
    void (*context_ends)(struct replay *replay, struct context *context);
    void (*group_ends)(struct replay *replay, struct share_group *group);
};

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
