/* From the results of cases to what a person reads first. Each fills in a part of the report's
 * summary. */
#ifndef SUITE_FINDINGS_SUMMARY_H
#define SUITE_FINDINGS_SUMMARY_H

#include "report/report.h"

/* The summary's "findings", of the failures that no baseline expects. A finding that comes from a
 * sweep also has "point", its example. The first of its cases is the one that its command runs. */
void summary_findings(struct sp_report *report);

/* The summary's "figures" and "coverage". */
void summary_figures(struct sp_report *report);
void summary_coverage(struct sp_report *report);

#endif
