/* The folder of reproducers. */
#ifndef SUITE_PARENT_REPRODUCER_FILES_H
#define SUITE_PARENT_REPRODUCER_FILES_H

#include "report/summary.h"

/* Writes the program of each finding into `out`/reproducers, in the place of an earlier run's, and
 * names the file in the finding. */
void reproducers_save(struct sp_findings *findings, const char *out);

#endif
