/* The worker's side of a stream of checkpoints. */
#ifndef REPLAYER_WORKER_CHECKPOINTS_ROLE_H
#define REPLAYER_WORKER_CHECKPOINTS_ROLE_H

#include "protocol/stream.h"

bool stream_serve(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                  struct sp_error *error);

#endif
