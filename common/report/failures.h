/* How the failing cases of a run stand to its findings, for the console and the page alike. */
#ifndef SP_REPORT_FAILURES_H
#define SP_REPORT_FAILURES_H

#include "report/report.h"

/* A case is failing if it failed, crashed or timed out, and no list expects that. */
struct sp_failures {
    bool *in_finding; /* for each result */
    size_t count, in_no_finding;
    char *headline; /* such as "3 bugs in 131 failing cases"; NULL if there is nothing to say */
};

/* The report must be sorted. */
struct sp_failures sp_failures_of(const struct sp_report *report);
void sp_failures_free(struct sp_failures *failures);

/* "" for one, and otherwise "s". */
const char *sp_plural(size_t count);

#endif
