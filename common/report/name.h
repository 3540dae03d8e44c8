/* The names of results. A name goes into CSV that has no quoting and that spreadsheets open, into
 * XML, and into baselines, whose fields are trimmed and whose comments start with #. */
#ifndef SP_REPORT_NAME_H
#define SP_REPORT_NAME_H

#include <stdbool.h>

/* Whether all of those take the name as it is. */
bool sp_name_is_valid(const char *name);

/* A valid name for any text but "", with bytes written as %XX. Different texts give different
 * names, and each name matches itself as a pattern. The caller frees it. */
char *sp_name_escape(const char *text);

#endif
