/* The inside of a replay. Private to this folder. */
#ifndef REPLAYER_WORKER_REPLAY_INTERNAL_H
#define REPLAYER_WORKER_REPLAY_INTERNAL_H

#include "worker/replay/control.h"

struct replay {
    struct replay_setup setup;
    struct replay_summary summary;
    bool repeating, stopped, failed;
    struct sp_error failure;       /* why it was stopped, if for an error */
    struct sp_error context_error; /* why the last context could not be made */

    struct sp_map threads; /* of struct thread */
    uint64_t thread_id, bindings;
    struct thread *thread;
    struct context *context; /* the thread's, if the target has made it current */
    struct target_binding bound;
};

#endif
