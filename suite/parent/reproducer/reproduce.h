/* Standalone C programs for the failures of a run. */
#ifndef SUITE_PARENT_REPRODUCER_REPRODUCE_H
#define SUITE_PARENT_REPRODUCER_REPRODUCE_H

#include "parent/findings/summary.h"

/* Runs the first case of each finding again, and then other failed cases, up to a limit, and writes
 * OUT/reproducers/NAME.c for each. Adds each program's path, or why there is none, to the finding's
 * text or the result's message. The other arguments are the run's options. */
void reproduce_failures(const struct summary_input *input, const char *target, const char *surface,
                        double timeout, const char *out);

#endif
