/* Standalone C programs for the failures of a run. */
#ifndef SUITE_CLI_REPRODUCE_H
#define SUITE_CLI_REPRODUCE_H

#include "report/report.h"

/* Runs the first case of each finding again, and then other failed cases, up to a limit, and writes
 * OUT/reproducers/NAME.c for each. Adds each program's path, or why there is none, to the finding's
 * text or the result's message. `target` and `timeout` are the run's own. */
void reproduce_failures(struct sp_report *report, const char *target, double timeout,
                        const char *out);

#endif
