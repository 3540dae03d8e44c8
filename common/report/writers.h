/* The output formats of a finished report. The table in run/publish.c gives each its file name.
 * Write errors are left on the stream. */
#ifndef SP_REPORT_WRITERS_H
#define SP_REPORT_WRITERS_H

#include "report/report.h"

#include <stdio.h>

/* With `every_result` false, only the first few failures are listed. `folder` is that of --out,
 * or NULL. */
void sp_write_console(FILE *out, const struct sp_report *report, bool every_result,
                      const char *folder);

/* What follows the verdict wherever a person reads it: static text, empty or with a leading space.
 */
const char *sp_verdict_remark(const struct sp_report *report);

void sp_write_results_csv(FILE *out, const struct sp_report *report);
void sp_write_failures_csv(FILE *out, const struct sp_report *report);
void sp_write_json(FILE *out, const struct sp_report *report);
void sp_write_junit(FILE *out, const struct sp_report *report);
void sp_write_html(FILE *out, const struct sp_report *report);

#endif
