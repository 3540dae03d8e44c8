/* Turns the results of cases into the summary of a report: findings, figures and coverage maps. */
#ifndef SUITE_PARENT_FINDINGS_SUMMARY_H
#define SUITE_PARENT_FINDINGS_SUMMARY_H

#include "protocol/details.h"
#include "report/report.h"

/* A report, with what has been decoded and derived from it. */
struct summary_input {
    struct sp_report *report;
    struct case_details *details; /* one for each result */
    struct signatures signatures; /* of all the sweeps that failed unexpectedly */
};

/* Call summary_write() when done with it. */
void summary_start(struct sp_report *report, struct summary_input *input);

/* Fills in the report's summary, and frees what `input` holds. There are findings only for failures
 * that no baseline expects. A finding's command runs the first of its cases. */
void summary_write(struct summary_input *input);

/* A Fail, a Crash or a Timeout that no baseline expects. */
bool is_unexpected_failure(const struct sp_result *result);

/* The details of a result if it is one, or else empty details. */
const struct case_details *failure_details(const struct summary_input *input, size_t index);

/* ---- findings.c ---- */

void summary_add_findings(const struct summary_input *input);

/* ---- figures.c ---- */

void summary_add_figures(const struct summary_input *input);
void summary_add_coverage(const struct summary_input *input);

/* A number with commas between its thousands. */
struct grouped {
    char text[32];
};
struct grouped grouped(uint64_t number);

#endif
