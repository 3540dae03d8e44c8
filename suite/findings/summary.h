/* From the results of cases to what a person reads first. Each returns a new array. */
#ifndef SUITE_FINDINGS_SUMMARY_H
#define SUITE_FINDINGS_SUMMARY_H

#include "report/report.h"

/* The summary's "findings", of the failures that no baseline expects. A finding that comes from a
 * sweep also has "point", its example. The first of its cases is the one that its command runs. */
json_t *summary_findings(const struct sp_report *report);

/* The summary's "figures" and "coverage". */
json_t *summary_figures(const struct sp_report *report);
json_t *summary_coverage(const struct sp_report *report);

#endif
