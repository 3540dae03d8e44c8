#include "cli/estimate.h"

#include "base/json.h"
#include "cli/cases.h"
#include "cli/commands.h"
#include "harness/session.h"
#include "process/parent.h"
#include "sweep/sweep.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MIN_CASES = 8, FEW_PAIRS = 8, CASE_PAIRS = 512, ESTIMATE_TIMEOUT = 60 };

static bool is_cross(const char *name)
{
    return strstr(name, ".sweep.cross.") != NULL;
}

static double time_case(struct session *session, const struct entry *whole, int pairs)
{
    struct entry entry = *whole;
    struct sp_result result = {0};
    double start = sp_now();
    sweep_entry_shorten(&entry, pairs);
    session_run(session, &entry, &result);
    sp_result_free(&result);
    return sp_now() - start;
}

bool role_estimate(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                   struct sp_error *error)
{
    struct session *session = session_open(spec, sp_json_get_text(job, "surface"), error);
    struct catalog catalog;
    if (!session)
        return false;
    cases_gather(&catalog);
    const struct entry *entry = catalog_find(&catalog, sp_json_get_text(job, "name"));
    double seconds = 0;
    if (entry) {
        /* The first run pays for what happens once a process. Each later one is long enough to
         * time, or else is followed by a longer one, most of whose states are new. */
        time_case(session, entry, 1);
        for (int pairs = FEW_PAIRS; pairs <= CASE_PAIRS; pairs *= 8) {
            double taken = time_case(session, entry, pairs);
            seconds = taken * CASE_PAIRS / pairs;
            if (taken > 1)
                break;
        }
    }
    sp_channel_send(channel, json_pack("{sf}", "seconds", seconds), NULL, 0);
    catalog_free(&catalog);
    session_close(session);
    return true;
}

void estimate_print(const struct sp_run_options *options, const char *surface,
                    const struct sp_task *tasks, size_t count)
{
    size_t cases = 0;
    const char *sample = NULL;
    uint64_t seed = (uint64_t)time(NULL);
    /* A case at random, so that a driver's cache holds it no more than it holds the rest; and with
     * no wrapping op, which every driver can run. */
    for (size_t i = 0, plain = 0; i < count; i++) {
        cases += is_cross(tasks[i].name);
        if (is_cross(tasks[i].name) && !strstr(tasks[i].name, "wrap") &&
            random_next(&seed) % ++plain == 0)
            sample = tasks[i].name;
    }
    struct sp_spec spec = {0};
    struct sp_error error;
    json_t *job = json_pack("{ss* ss}", "name", sample, "surface", surface);
    json_t *answer = cases >= MIN_CASES && sample && sp_spec_parse(&spec, options->target, &error)
                         ? sp_worker_ask(&spec, "estimate", job, ESTIMATE_TIMEOUT, &error)
                         : NULL;
    if (answer) {
        long processors = sysconf(_SC_NPROCESSORS_ONLN);
        double jobs = options->jobs && options->jobs < (uint64_t)processors ? (double)options->jobs
                                                                            : (double)processors;
        double each = json_real_value(json_object_get(answer, "seconds"));
        double minutes = each * (double)cases / jobs / 60;
        fprintf(stderr,
                "Estimate: the %zu cross cases will take about %.*f %s (%.2f s each, %.0f at a "
                "time).%s\n",
                cases, minutes < 10 || minutes >= 90, minutes < 90 ? minutes : minutes / 60,
                minutes < 90 ? "minutes" : "hours", each, jobs,
                minutes < 30 ? ""
                             : " --shard spreads them over machines; with --out, --resume "
                               "continues a run that was stopped.");
    }
    json_decref(answer);
    json_decref(job);
    sp_spec_free(&spec);
}
