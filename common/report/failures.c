#include "report/failures.h"

#include <stdlib.h>

const char *sp_plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static bool is_failing(const struct sp_result *result)
{
    enum sp_status outcome = result->outcome;
    return !sp_status_successful(result->status) &&
           (outcome == SP_FAIL || outcome == SP_CRASH || outcome == SP_TIMEOUT);
}

static char *headline(size_t bugs, const struct sp_failures *failures)
{
    size_t count = failures->count, left = failures->in_no_finding;
    if (bugs == 0)
        return sp_format("%zu failing case%s, not grouped into findings", count, sp_plural(count));
    if (left == 0)
        return sp_format("%zu bug%s in %zu failing case%s", bugs, sp_plural(bugs), count,
                         sp_plural(count));
    return sp_format("At least %zu bug%s in %zu failing case%s, of which %zu %s in no finding",
                     bugs, sp_plural(bugs), count, sp_plural(count), left,
                     left == 1 ? "is" : "are");
}

struct sp_failures sp_failures_of(const struct sp_report *report)
{
    const struct sp_findings *findings = &report->summary.findings;
    struct sp_failures failures = {.in_finding = sp_alloc(report->count, sizeof(bool))};
    for (size_t i = 0; i < findings->count; i++) {
        const struct sp_strings *cases = &findings->items[i].cases;
        for (size_t k = 0; k < cases->count; k++) {
            const struct sp_result *result = sp_report_find(report, cases->items[k]);
            if (result)
                failures.in_finding[result - report->results] = true;
        }
    }
    for (size_t i = 0; i < report->count; i++) {
        bool failing = is_failing(&report->results[i]);
        failures.count += failing;
        failures.in_no_finding += failing && !failures.in_finding[i];
    }
    if (report->summary.is_of_suite && failures.count > 0)
        failures.headline = headline(findings->count, &failures);
    return failures;
}

void sp_failures_free(struct sp_failures *failures)
{
    free(failures->in_finding);
    free(failures->headline);
    *failures = (struct sp_failures){0};
}
