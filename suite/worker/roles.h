/* What a worker process can be started to do. protocol/jobs.h describes each role. */
#ifndef SUITE_WORKER_ROLES_H
#define SUITE_WORKER_ROLES_H

#include "process/worker.h"

extern const struct sp_role worker_roles[];

#endif
