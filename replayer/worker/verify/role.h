/* The verification of one trace as a task of the gate. */
#ifndef REPLAYER_WORKER_VERIFY_ROLE_H
#define REPLAYER_WORKER_VERIFY_ROLE_H

#include "process/worker.h"

#define VERIFY_ROLE "verify"
bool verify_serve(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                  struct sp_error *error);

#endif
