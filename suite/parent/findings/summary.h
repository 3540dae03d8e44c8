/* Turns the results of cases into the summary of a report: findings, figures and coverage maps. */
#ifndef SUITE_PARENT_FINDINGS_SUMMARY_H
#define SUITE_PARENT_FINDINGS_SUMMARY_H

#include "protocol/details.h"
#include "report/report.h"

/* A report, with what has been decoded and derived from it. */
struct summary_input {
    struct sp_report *report;
    struct case_details *details; /* one for each result */
    /* The first findings are those of the sweeps, and each has one wrong fragment as an example. */
    struct point examples[MAX_SIGNATURES];
    size_t example_count;
};

/* Fills in the report's summary, and `input`, whose `details` the caller frees. There are findings
 * only for failures that no baseline expects. A finding's command runs the first of its cases. */
void summary_write(struct sp_report *report, struct summary_input *input);

/* ---- figures.c ---- */

void summary_add_figures(const struct summary_input *input);
void summary_add_coverage(const struct summary_input *input);

/* A number with commas between its thousands. */
struct grouped {
    char text[32];
};
struct grouped grouped(uint64_t number);

#endif
