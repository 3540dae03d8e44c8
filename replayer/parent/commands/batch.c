/* `check`, `verify` and `merge`: a batch of traces, each of which is a task of the common runner.
 * The work on each trace is done in a worker: see worker/roles. */
#include "parent/commands/commands.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct batch {
    struct command_line *line; /* NULL for `merge` */
    int worst; /* of the exit statuses of traces that could not be checked to their end */
};

/* Among many traces, one that the target cannot replay is only Missing. */
static int exit_status_of(const struct batch *batch, const struct sp_result *result)
{
    int status = (int)result->ledger.error_status;
    return status == SP_EXIT_USAGE || (batch->line && batch->line->pairs.count == 1) ? status
                                                                                     : SP_EXIT_OK;
}

static void finished(void *user, const struct sp_task *task, struct sp_result *result)
{
    struct batch *batch = user;
    const struct pair *pair = batch->line->pairs.items;
    while (pair->name != task->name)
        pair++;
    batch->line->job.path = pair->trace;
    char *call = name_last_call(&batch->line->job, result->position, result->detail);
    if (call)
        sp_result_conclude(result, &result->ledger, "at %s: %s", call,
                           result->message ? result->message : "");
    free(call);
    /* A driver that failed has kept the replay from reaching any damage. */
    struct damage damage = damage_from_member(result->details);
    if (!damage.found && (result->outcome == SP_CRASH || result->outcome == SP_TIMEOUT)) {
        damage = damage_find(pair->trace, &batch->line->job.options.limits, NULL);
        damage_add_to_result(&damage, result);
    }
    int status = exit_status_of(batch, result);
    if (status != SP_EXIT_OK) {
        struct sp_error error;
        sp_error_set(&error, status, "%s", damage.found ? damage.message : result->message);
        sp_error_report(&error);
    }
    result->command = command_to_repeat(batch->line, pair);
}

static void summarise(void *user, struct sp_report *report, const char *out)
{
    struct batch *batch = user;
    (void)out;
    struct task_counts total = {0}, counts;
    for (size_t i = 0; i < report->count; i++) {
        sp_json_decode(task_count_fields, report->results[i].details, &counts);
        total.checkpoints += counts.checkpoints;
        total.wrong += counts.wrong;
        int status = exit_status_of(batch, &report->results[i]);
        batch->worst = status > batch->worst ? status : batch->worst;
    }
    bool compares = strcmp(batch_settings_role(report->settings), CHECK_ROLE) == 0;
    sp_summary_add_figure(&report->summary, "Checkpoints",
                          compares ? "%" PRIu64 " compared, %" PRIu64 " differ"
                                   : "%" PRIu64 " checked; %" PRIu64 " calls wrong",
                          total.checkpoints, total.wrong);
}

int command_batch(struct command_line *line)
{
    size_t count = line->pairs.count;
    struct sp_task *tasks = sp_alloc(count, sizeof *tasks);
    struct sp_strings arguments = {0};
    for (size_t i = 0; i < count; i++) {
        const struct pair *pair = &line->pairs.items[i];
        struct stat status;
        double bytes = stat(pair->trace, &status) == 0 ? (double)status.st_size : 0;
        *SP_APPEND(&arguments) = task_argument_encode(pair);
        tasks[i] = (struct sp_task){pair->name, 0.2 + bytes / 1e6, 0, arguments.items[i]};
    }
    struct batch batch = {line, SP_EXIT_OK};
    json_t *settings = batch_settings_to_json(&line->job, line->name);
    const struct sp_run_plan plan = {.tool = PROGRAM,
                                     .role = line->name,
                                     .settings = settings,
                                     .tasks = tasks,
                                     .count = count,
                                     .isolate = true,
                                     .print_all = true,
                                     .user = &batch,
                                     .finished = finished,
                                     .summarise = summarise};
    int status = sp_run(&plan, &line->run);
    json_decref(settings);
    sp_strings_free(&arguments);
    free(tasks);
    return status == SP_EXIT_FAILURES && batch.worst ? batch.worst : status;
}

int command_merge(int argc, char **argv)
{
    struct batch batch = {NULL, SP_EXIT_OK};
    const struct sp_run_plan plan = {
        .tool = PROGRAM, .print_all = true, .user = &batch, .summarise = summarise};
    int status = sp_run_merge(&plan, argc, argv);
    return status == SP_EXIT_FAILURES && batch.worst ? batch.worst : status;
}
