/* Checks each call of a trace against the reference model.
 *
 * Two replays run in step. The probed replay, in this process, runs each draw again to find out
 * which fragments it makes. The plain replay runs in a worker of its own, exactly as under `run`,
 * and it is that one's stencil which is checked. The reason is that a probe sets all stencil state
 * again, which would hide the fault of a driver that misses a state change. */
#ifndef REPLAYER_WORKER_VERIFY_VERIFY_H
#define REPLAYER_WORKER_VERIFY_VERIFY_H

#include "protocol/stream.h"
#include "target/target.h"

/* Receives each call that can change stencil, and each other call that is wrong. */
typedef void verify_callback(void *user, struct checkpoint *call);

/* With CONTENT_VERIFIED the job also gets each checkpoint's `ambiguous` image. On false, the
 * summary's `ending` tells a crash or a hang from other errors. Free the summary either way. */
bool verify_trace(const struct job *job, verify_callback *report, void *user,
                  struct verify_summary *summary, struct sp_error *error);

/* With no position, or no program where one is needed, a driver may draw nothing. */
bool draw_has_positions(const struct sp_context *context);

#endif
