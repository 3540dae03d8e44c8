/* The cases that hold a driver's arithmetic to the model, state by state. */
#ifndef SUITE_SWEEP_SWEEP_H
#define SUITE_SWEEP_SWEEP_H

#include "harness/catalog.h"
#include "sweep/plan.h"

/* A sweep case's details have "sweep": {family, surface, bits, coverage} and, if it found wrong
 * pixels, "clues": [clue_to_json()]. */
void sweep_add_cases(struct catalog *catalog);

/* Cuts a copy of a sweep's entry down to its first few compiled states, to time them. */
void sweep_entry_shorten(struct entry *entry, int pairs);

#endif
