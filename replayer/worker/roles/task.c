/* The worker's end of a batch of traces. parent/commands/batch.c is the other. */
#include "worker/roles/roles.h"

#include "run/run.h"
#include "target/target.h"

#include <stdlib.h>

struct task_server {
    struct job job;
    trace_task *task;
};

/* Always returns false, since each trace gets a new worker. */
static bool run_task(void *user, const char *argument, struct sp_result *result)
{
    struct task_server *server = user;
    struct sp_error error;
    task_argument_decode(&server->job, argument);
    if (server->task(&server->job, result, &error))
        return false;
    struct sp_ledger ledger = {.error_status = error.code};
    sp_ledger_open(&ledger, SP_ITEM_REPLAY, 1);
    sp_result_conclude(result, &ledger, "%s", error.message);
    result->timeline.count = 0;
    result->details = json_pack("{si}", "exit", error.code);
    return false;
}

bool serve_tasks(struct job job, trace_task *task, struct sp_error *error)
{
    job.target = sp_target_open(job.spec, error);
    struct task_server server = {job, task};
    struct sp_window window = {0};
    bool usable = job.target &&
                  sp_window_open(&window, job.target, SP_API_AUTO, &SP_CONFIG_DEFAULT, 1, 1, error);
    json_t *driver = usable ? sp_target_identity(job.target, window.context) : NULL;
    if (job.target)
        sp_window_close(&window, job.target);
    if (usable)
        sp_run_serve(job.channel, driver, run_task, &server);
    free(server.job.path);
    return usable;
}
