/* The entry points of worker processes: one for each role that protocol/job.h names. */
#ifndef REPLAYER_WORKER_ROLES_ROLES_H
#define REPLAYER_WORKER_ROLES_ROLES_H

#include "protocol/stream.h"
#include "report/result.h"

bool checkpoints_role(struct sp_channel *channel, const struct sp_spec *spec, const json_t *object,
                      struct sp_error *error);
bool validity_role(struct sp_channel *channel, const struct sp_spec *spec, const json_t *object,
                   struct sp_error *error);
bool check_role(struct sp_channel *channel, const struct sp_spec *spec, const json_t *settings,
                struct sp_error *error);
bool verify_role(struct sp_channel *channel, const struct sp_spec *spec, const json_t *settings,
                 struct sp_error *error);

/* Handles one trace of a batch. Returns false if the input or the target is unfit for that. */
typedef bool trace_task(const struct job *job, struct sp_result *result, struct sp_error *error);

/* task.c: what the last two roles share. It opens the target, and runs the parent's tasks. */
bool serve_tasks(struct job job, trace_task *task, struct sp_error *error);

#endif
