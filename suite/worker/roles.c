#include "worker/roles.h"

#include "cases/all.h"
#include "process/parent.h"
#include "protocol/jobs.h"
#include "run/run.h"
#include "sweep/sweep.h"
#include "worker/reducer/requests.h"

enum { FEW_PAIRS = 8, CROSS_CASE_PAIRS = 512 };

struct worker {
    struct sp_channel *channel;
    struct job job;
    struct catalog catalog;
    struct session *session;
};

static bool run_case(void *user, const char *argument, struct sp_result *result)
{
    const struct worker *worker = user;
    const struct case_entry *entry = catalog_find(&worker->catalog, result->name);
    (void)argument;
    if (entry)
        return session_run(worker->session, entry, result);
    sp_result_set(result, SP_MISSING, "there is no such case");
    return true;
}

static void serve_cases(struct worker *worker)
{
    sp_run_serve(worker->channel, session_driver_to_json(worker->session), run_case, worker);
}

static void serve_info(struct worker *worker)
{
    json_t *info = driver_info_start(session_driver_to_json(worker->session));
    if (*worker->job.surface)
        info_add_items(info, worker->session, worker->channel);
    sp_channel_send(worker->channel, info, NULL, 0);
}

static struct case_answer run_once(const struct worker *worker, const struct case_entry *entry)
{
    struct sp_result result = {0};
    double start = sp_now();
    session_run(worker->session, entry, &result);
    struct case_answer answer = {(uint64_t)((sp_now() - start) * 1e6)};
    sp_result_free(&result);
    return answer;
}

/* The first run pays for what happens only once in a process. Each later one is long enough to
 * time, or else is followed by a longer one, most of whose states are new. */
static struct case_answer time_cross_case(const struct worker *worker, struct case_entry entry)
{
    sweep_entry_shorten(&entry, 1);
    run_once(worker, &entry);
    for (int pairs = FEW_PAIRS;; pairs *= 8) {
        sweep_entry_shorten(&entry, pairs);
        uint64_t taken = run_once(worker, &entry).microseconds;
        if (taken > 1000000 || pairs >= CROSS_CASE_PAIRS)
            return (struct case_answer){.microseconds = taken * CROSS_CASE_PAIRS / (uint64_t)pairs};
    }
}

static void serve_time(struct worker *worker)
{
    const struct case_entry *entry = catalog_find(&worker->catalog, worker->job.name);
    struct case_answer answer = entry ? time_cross_case(worker, *entry) : (struct case_answer){0};
    sp_channel_send(worker->channel, case_answer_to_json(answer), NULL, 0);
}

static void serve_reducer(struct worker *worker)
{
    serve_record_requests(worker->session, &worker->catalog, worker->channel);
}

static bool serve(void (*role)(struct worker *worker), struct sp_channel *channel,
                  const struct sp_spec *spec, const json_t *job, struct sp_error *error)
{
    struct worker worker = {.channel = channel, .job = job_from_json(job)};
    worker.session = session_open(spec, worker.job.surface, error);
    bool opened = worker.session != NULL;
    if (opened) {
        session_report_calls(worker.session, channel);
        cases_gather(&worker.catalog);
        role(&worker);
        catalog_free(&worker.catalog);
        session_close(worker.session);
    }
    return opened;
}

static bool role_cases(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                       struct sp_error *error)
{
    return serve(serve_cases, channel, spec, job, error);
}

static bool role_info(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                      struct sp_error *error)
{
    return serve(serve_info, channel, spec, job, error);
}

static bool role_time(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                      struct sp_error *error)
{
    return serve(serve_time, channel, spec, job, error);
}

static bool role_reduce(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                        struct sp_error *error)
{
    return serve(serve_reducer, channel, spec, job, error);
}

const struct sp_role worker_roles[] = {{ROLE_CASES, role_cases},
                                       {ROLE_INFO, role_info},
                                       {ROLE_TIME_CASE, role_time},
                                       {ROLE_REDUCE, role_reduce},
                                       {0}};
