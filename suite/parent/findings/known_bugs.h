/* The bugs of docs/driver-findings.md, as ci/known-failures/findings.tsv describes them. */
#ifndef SUITE_PARENT_FINDINGS_KNOWN_BUGS_H
#define SUITE_PARENT_FINDINGS_KNOWN_BUGS_H

#include "protocol/reduction.h"

/* The name of the bug of that renderer, in any version, that has just these conditions. NULL if
 * there is none. The caller frees it. */
char *known_bug_name(const char *renderer, const struct reduction *reduction);

#endif
