/* The worker's side of `stencil-suite info`. */
#ifndef SUITE_WORKER_INFO_H
#define SUITE_WORKER_INFO_H

#include "harness/session.h"
#include "process/worker.h"

/* Tries each kind of context and surface, and adds an item for each to an encoded driver_info. */
void info_add_items(json_t *info, struct session *session, struct sp_channel *channel);

#endif
