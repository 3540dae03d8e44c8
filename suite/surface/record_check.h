/* The end of a reproducer: each of these takes back the reads recorded since `mark`, and records
 * the shortest read of one wrong sample instead. They do nothing unless a reproducer is being
 * written. */
#ifndef SUITE_SURFACE_RECORD_CHECK_H
#define SUITE_SURFACE_RECORD_CHECK_H

#include "surface/access.h"

struct sample_position {
    int x, y;
    int sample; /* or ALL_SAMPLES */
};

void record_stencil_check(struct test *test, const struct surface *surface,
                          struct journal_mark mark, struct sample_position position,
                          unsigned expected);
void record_colour_check(struct test *test, const struct surface *surface, struct journal_mark mark,
                         struct sample_position position, enum colour expected);
void record_depth_check(struct test *test, const struct surface *surface, struct journal_mark mark,
                        struct sample_position position, float expected,
                        enum depth_tolerance tolerance);

#endif
