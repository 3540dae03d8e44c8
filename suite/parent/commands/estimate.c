
/* Estimates how long the cross cases of a run will take. */
#include "parent/commands/commands.h"

#include "os/os.h"

#include <string.h>
#include <time.h>

enum { MIN_CASES = 8, ESTIMATE_TIMEOUT = 60 };

static bool is_cross(const char *name)
{
    return strstr(name, ".sweep.cross.") != NULL;
}

void estimate_print(const struct sp_run_options *options, const char *surface,
                    const struct sp_task *tasks, size_t count)
{
    size_t cases = 0;
    const char *sample = NULL;
    uint64_t seed = (uint64_t)time(NULL);
    /* The sample is chosen at random, so that it is no likelier than the rest to be in the driver's
     * shader cache. It has no wrapping op, so that every driver can run it. */
    for (size_t i = 0, plain = 0; i < count; i++) {
        cases += is_cross(tasks[i].name);
        if (is_cross(tasks[i].name) && !strstr(tasks[i].name, "wrap") &&
            random_next(&seed) % ++plain == 0)
            sample = tasks[i].name;
    }
    struct sp_error error;
    struct job job = {.surface = surface, .name = sample};
    json_t *answer = cases >= MIN_CASES && sample ? ask_worker(options->target, ROLE_TIME_CASE,
                                                               &job, ESTIMATE_TIMEOUT, &error)
                                                  : NULL;
    if (answer) {
        size_t processors = sp_os_processor_count();
        double jobs =
            (double)(options->jobs && options->jobs < processors ? options->jobs : processors);
        double each = (double)case_answer_from_json(answer).microseconds / 1e6;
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
}
