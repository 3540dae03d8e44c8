/* From a call log to a standalone C program. */
#ifndef SUITE_PARENT_REPRODUCER_PROGRAM_H
#define SUITE_PARENT_REPRODUCER_PROGRAM_H

#include "target/spec.h"

#include <stdio.h>

struct failure {
    const char *name, *message;
    bool finished; /* false if the driver crashed or hung */
};

/* The lines are changed. Fails, having written nothing, if they are no whole call log. */
bool program_write(FILE *out, struct sp_strings *call_log, const struct failure *failure,
                   const struct sp_spec *spec, struct sp_error *error);

/* Empties the lines in which the harness sets state to no effect. Those of the case all stay, since
 * a needless call may be just what a driver gets wrong. */
void call_log_shorten(struct sp_strings *call_log);

#endif
