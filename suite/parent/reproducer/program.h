/* Turns a list of calls into a standalone C program. */
#ifndef SUITE_PARENT_REPRODUCER_PROGRAM_H
#define SUITE_PARENT_REPRODUCER_PROGRAM_H

#include "call_log/call_list.h"
#include "protocol/reduction.h"

/* Fills in the calls and the program of a reduction that has a title and a text. `name` is that of
 * the case. It fails if the program would be too long to attach to a report. */
bool reproducer_write(struct reduction *reduction, const struct call_list *list, const char *name,
                      const struct sp_spec *spec, struct sp_error *error);

#endif
