/* results.csv and failures.csv, in deqp-runner's format. That has no quoting, so the runner refuses
 * a name that would need any. */
#include "report/writers.h"

void sp_write_results_csv(FILE *out, const struct sp_report *report)
{
    for (size_t i = 0; i < report->count; i++) {
        const struct sp_result *result = &report->results[i];
        fprintf(out, "%s,%s,%.3f\n", result->name, sp_status_name(result->status), result->seconds);
    }
}

void sp_write_failures_csv(FILE *out, const struct sp_report *report)
{
    for (size_t i = 0; i < report->count; i++) {
        const struct sp_result *result = &report->results[i];
        if (!sp_status_successful(result->status))
            fprintf(out, "%s,%s\n", result->name, sp_status_name(result->status));
    }
}
