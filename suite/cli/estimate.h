/* How long the cross cases will take, which runs from minutes to days, depending on the driver. */
#ifndef SUITE_CLI_ESTIMATE_H
#define SUITE_CLI_ESTIMATE_H

#include "run/run.h"

/* Times a few states on the target and prints the estimate to stderr, if the tasks hold enough
 * cross cases for it to matter. A driver that fails here is left for the run to report. */
void estimate_print(const struct sp_run_options *options, const char *surface,
                    const struct sp_task *tasks, size_t count);

#endif
