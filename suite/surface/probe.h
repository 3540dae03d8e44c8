/* The end of a reproducer: each of these takes back the reads recorded since `mark`, and records
 * the shortest read of one wrong sample instead. They do nothing unless a reproducer is being
 * written. */
#ifndef SUITE_SURFACE_PROBE_H
#define SUITE_SURFACE_PROBE_H

#include "reproducer/recorder.h"
#include "surface/access.h"

struct spot {
    int x, y;
    int sample; /* or ALL_SAMPLES */
};

void probe_stencil(struct test *test, const struct surface *surface, struct mark mark,
                   struct spot spot, unsigned expected);
void probe_colour(struct test *test, const struct surface *surface, struct mark mark,
                  struct spot spot, enum colour expected);
void probe_depth(struct test *test, const struct surface *surface, struct mark mark,
                 struct spot spot, float expected, enum depth_tolerance tolerance);

#endif
