/* The cases that check a driver's stencil arithmetic against the model, state by state. */
#ifndef SUITE_SWEEP_SWEEP_H
#define SUITE_SWEEP_SWEEP_H

#include "harness/catalog.h"

void sweep_add_cases(struct catalog *catalog);

/* Cuts a copy of a sweep's entry down to its first few compiled states, to time them. */
void sweep_entry_shorten(struct case_entry *entry, int pairs);

#endif
