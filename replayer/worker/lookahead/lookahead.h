/* Reads a trace ahead of its replay, to plan each window's size and config before it is needed.
 *
 * A capture records neither, so both are inferred from what the application was told and what it
 * then did. The look-ahead is a second replay with no target: it runs the same window-system
 * handlers, and of GL it follows only what shows a size or a config. It stays a bounded distance
 * ahead, so memory does not grow with the trace. */
#ifndef REPLAYER_WORKER_LOOKAHEAD_LOOKAHEAD_H
#define REPLAYER_WORKER_LOOKAHEAD_LOOKAHEAD_H

#include "worker/winsys/winsys.h"

struct lookahead;

/* The path and the queue must outlive the result. */
struct lookahead *lookahead_open(const char *path, const struct replay_options *options,
                                 struct plan_queue *plans);
void lookahead_close(struct lookahead *ahead);

/* To be called before each call is replayed. `bytes` is how much of the trace has been read. */
void lookahead_advance(struct lookahead *ahead, const struct replay_call *call, uint64_t bytes);

/* Whether the next call of the same thread is a glGetError that returned an error. Positions must
 * be asked about in order. */
bool lookahead_call_failed(struct lookahead *ahead, uint64_t position);

const struct winsys_handles *lookahead_handles(const struct lookahead *ahead);

/* How the replayer that wrote recordings of version 1 had gone wrong by that call, or NULL. */
const char *lookahead_version_1_error(const struct lookahead *ahead, uint64_t call);

#endif
