/* What a worker process can be started to do. protocol/jobs.h describes each role. */
#ifndef SUITE_WORKER_ROLES_H
#define SUITE_WORKER_ROLES_H

#include "harness/session.h"
#include "process/worker.h"

extern const struct sp_role worker_roles[];

/* Tries each kind of context and surface, and adds an item for each to an encoded driver_info. */
void info_add_items(json_t *info, struct session *session, struct sp_channel *channel);

#endif
