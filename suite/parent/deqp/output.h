/* What a dEQP program writes: two lines a case on stdout, and a section a case in its log. */
#ifndef SUITE_PARENT_DEQP_OUTPUT_H
#define SUITE_PARENT_DEQP_OUTPUT_H

#include "report/report.h"

#include <stdio.h>

/* `log` may be NULL in each of these. */
void deqp_begin_session(FILE *log);
void deqp_end_session(FILE *log);
void deqp_begin_case(FILE *log, const char *name);

/* `text` goes into the log, and the first line of `detail` to stdout too. */
void deqp_end_case(FILE *log, const char *name, enum sp_status outcome, const char *detail,
                   const char *text);

#endif
