/* One run from start to end. */
#include "base/text.h"
#include "os/os.h"
#include "process/parent.h"
#include "run/internal.h"
#include "run/journal.h"
#include "run/pool.h"
#include "run/progress.h"

#include <stdlib.h>
#include <string.h>

struct sp_run_state {
    const struct sp_run_plan *plan;
    const struct sp_run_options *options;
    struct sp_report *report;
    struct sp_spec spec;
    struct sp_expectations expectations;
    struct sp_report earlier; /* what --resume found */
    struct sp_task *tasks;    /* still to run */
    size_t count;
    FILE *journal;
    struct sp_progress progress;
    bool failed_fast;
};

static void add_unrun(struct sp_run_state *run, const char *name, enum sp_status outcome,
                      const char *reason)
{
    struct sp_result result = {.name = sp_copy_text(name)};
    sp_result_set(&result, outcome, "%s", reason);
    sp_report_add(run->report, &result);
}

static bool can_resume(const struct sp_run_state *run, struct sp_error *error)
{
    const struct sp_report *earlier = &run->earlier;
    if (!earlier->tool)
        return true;
    bool same = sp_report_same_run(run->report, earlier, error);
    if (same && earlier->shard != run->report->shard)
        same = sp_fail(error, SP_EXIT_USAGE, "it is shard %u", earlier->shard);
    if (same && strcmp(earlier->target, run->report->target) != 0)
        same = sp_fail(error, SP_EXIT_USAGE, "its target was '%s'", earlier->target);
    return same || sp_fail(error, SP_EXIT_USAGE,
                           "cannot resume the run in %s: %s; leave out --resume to start again",
                           run->options->out, error->message);
}

/* Moves into the report the tasks that need no worker: skipped ones, and those already done. */
static void take_finished_tasks(struct sp_run_state *run)
{
    size_t left = 0;
    size_t resumed = 0;
    for (size_t i = 0; i < run->count; i++) {
        const char *name = run->tasks[i].name;
        struct sp_result *earlier = sp_report_find(&run->earlier, name);
        if (sp_patterns_match(&run->expectations.skips, name)) {
            add_unrun(run, name, SP_SKIP, "named in a --skips file");
        } else if (earlier && earlier->outcome != SP_SKIP) {
            sp_report_add(run->report, earlier);
            *earlier = (struct sp_result){.name = sp_copy_text(name)};
            resumed++;
        } else {
            run->tasks[left++] = run->tasks[i];
        }
    }
    run->count = left;
    if (run->earlier.tool)
        fprintf(stderr, "Resuming: %zu done, %zu to go.\n", resumed, left);
}

static bool prepare(struct sp_run_state *run, struct sp_error *error)
{
    const struct sp_run_options *options = run->options;
    struct sp_report *report = run->report;
    run->count = run->plan->count;
    run->tasks = sp_alloc(run->count, sizeof *run->tasks);
    for (size_t i = 0; i < run->count; i++)
        run->tasks[i] = run->plan->tasks[i];
    if (options->resume && !options->out)
        return sp_fail(error, SP_EXIT_USAGE, "--resume needs the --out DIR of the run to resume");
    if (!sp_spec_parse(&run->spec, options->target, error) ||
        !sp_run_read_expectations(run->plan, options, &run->expectations, error) ||
        !sp_run_select_into(options, run->tasks, &run->count, report, error))
        return false;
    report->tool = sp_copy_text(run->plan->tool);
    report->target = sp_text_clean(run->spec.text);
    report->settings = json_deep_copy(run->plan->settings);
    if (options->resume &&
        !(sp_journal_read(options->out, &run->earlier, error) && can_resume(run, error)))
        return false;
    report->driver = json_incref(run->earlier.driver);
    take_finished_tasks(run);
    return !options->out || sp_run_prepare_folder(options, error);
}

static bool on_ready(void *user, json_t *driver, struct sp_error *error)
{
    struct sp_run_state *run = user;
    json_decref(run->report->driver);
    run->report->driver = json_incref(driver);
    if (!can_resume(run, error))
        return false;
    if (run->options->out) {
        run->journal = sp_journal_start(run->options->out, run->report, error);
        if (!run->journal)
            return false;
    }
    if (run->plan->started)
        run->plan->started(run->plan->user, driver, run->tasks, run->count);
    sp_progress_start(&run->progress, run->tasks, run->count);
    return true;
}

static bool is_failure(void *user, struct sp_result *result)
{
    const struct sp_run_state *run = user;
    sp_expectations_apply(&run->expectations, result);
    return !sp_status_successful(result->status);
}

static bool on_finished(void *user, const struct sp_task *task, struct sp_result *result,
                        struct sp_error *error)
{
    struct sp_run_state *run = user;
    if (run->plan->finished)
        run->plan->finished(run->plan->user, task, result);
    bool failed = is_failure(run, result);
    sp_report_add(run->report, result);
    sp_progress_advance(&run->progress, task, failed);
    if (run->journal && !sp_journal_add(run->journal, result, error))
        return false;
    run->failed_fast = failed && run->options->fail_fast;
    return !run->failed_fast;
}

/* Once a task has started, an early end still leaves a report, in which the rest is Missing. */
static bool execute(struct sp_run_state *run, struct sp_error *error)
{
    const struct sp_run_options *options = run->options;
    const struct sp_pool pool = {.plan = run->plan,
                                 .spec = &run->spec,
                                 .jobs = options->jobs ? options->jobs : sp_os_processor_count(),
                                 .timeout = options->timeout ? (double)options->timeout
                                                             : SP_DEFAULT_TIMEOUT,
                                 .user = run,
                                 .ready = on_ready,
                                 .finished = on_finished,
                                 .wants_retry = options->retry ? is_failure : NULL};
    bool finished = sp_pool_run(&pool, run->tasks, run->count, error) || run->failed_fast;
    sp_progress_end(&run->progress);
    sp_report_sort(run->report);
    if (finished)
        return true;
    if (run->progress.count == 0 && error->code != SP_EXIT_FAILURES)
        return false;

    sp_error_report(error);
    if (run->journal)
        fputs("The same command with --resume goes on from here.\n", stderr);
    run->report->interrupted = true;
    size_t missing = 0;
    for (size_t i = 0; i < run->count; i++) {
        if (!sp_report_find(run->report, run->tasks[i].name))
            run->tasks[missing++] = run->tasks[i];
    }
    for (size_t i = 0; i < missing; i++)
        add_unrun(run, run->tasks[i].name, SP_MISSING, "the run ended before this did");
    sp_report_sort(run->report);
    return true;
}

bool sp_run_collect(const struct sp_run_plan *plan, const struct sp_run_options *options,
                    struct sp_report *report, struct sp_error *error)
{
    struct sp_run_state run = {.plan = plan, .options = options, .report = report};
    double start = sp_now();
    *report = (struct sp_report){0};
    bool done = prepare(&run, error) && execute(&run, error) &&
                sp_run_apply_expectations(options, &run.expectations, report, error);
    report->seconds = sp_now() - start;
    if (run.journal)
        fclose(run.journal);
    free(run.tasks);
    sp_report_free(&run.earlier);
    sp_expectations_free(&run.expectations);
    sp_spec_free(&run.spec);
    return done;
}

int sp_run(const struct sp_run_plan *plan, const struct sp_run_options *options)
{
    struct sp_report report;
    struct sp_error error;
    int status = sp_run_collect(plan, options, &report, &error)
                     ? sp_run_publish(plan, options, &report)
                     : sp_error_report(&error);
    if (options->out && status <= SP_EXIT_FAILURES && !report.interrupted)
        sp_journal_remove(options->out);
    sp_report_free(&report);
    return status;
}
