/* The cases that check a driver's stencil arithmetic against the model, state by state. */
#ifndef SUITE_SWEEP_SWEEP_H
#define SUITE_SWEEP_SWEEP_H

#include "diagnosis/point.h"
#include "harness/catalog.h"

void sweep_add_cases(struct catalog *catalog);

/* Cuts a copy of a sweep's entry down to its first few compiled states, to time them. */
void sweep_entry_shorten(struct case_entry *entry, int pairs);

/* Turns a copy of a sweep's entry into a case that draws just that fragment, in the same kind of
 * context. The entry borrows `row`, and the row `point`. */
void sweep_point_case(const struct point *point, struct test_case *row, struct case_entry *entry);

#endif
