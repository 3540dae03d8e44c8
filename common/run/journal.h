/* The results so far, one JSON line each after a line that describes the run, so that a run can
 * resume even after SIGKILL. Private to this folder. */
#ifndef SP_RUN_JOURNAL_H
#define SP_RUN_JOURNAL_H

#include "report/report.h"

#include <stdio.h>

/* Reads the journal of `folder` into `earlier`, sorted, which stays zeroed if there is none. The
 * caller frees it whether or not this succeeds. */
bool sp_journal_read(const char *folder, struct sp_report *earlier, struct sp_error *error);

/* Starts a new journal with the results that the report has. The caller closes the result. */
FILE *sp_journal_start(const char *folder, const struct sp_report *report, struct sp_error *error);

bool sp_journal_add(FILE *journal, const struct sp_result *result, struct sp_error *error);
void sp_journal_remove(const char *folder);

#endif
