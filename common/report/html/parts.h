/* The parts that html.c puts together into the page. Private to this folder. */
#ifndef SP_REPORT_HTML_PARTS_H
#define SP_REPORT_HTML_PARTS_H

#include "report/failures.h"

#include <stdio.h>

/* html.c: escapes the text, between two pieces of markup. Writes nothing if it is empty or NULL. */
void sp_html_write(FILE *out, const char *before, const char *text, const char *after);

/* findings.c: the headline and the findings. */
void sp_html_write_findings(FILE *out, const struct sp_report *report,
                            const struct sp_failures *failures);

/* results.c. Each result that is not successful has the id "result-INDEX". */
void sp_html_write_failures(FILE *out, const struct sp_report *report,
                            const struct sp_failures *failures);
void sp_html_write_successes(FILE *out, const struct sp_report *report,
                             const struct sp_failures *failures);
void sp_html_write_picture(FILE *out, const struct sp_picture *picture);

/* The class of a status's tag in report.css. */
const char *sp_html_status_class(enum sp_status status);

#endif
