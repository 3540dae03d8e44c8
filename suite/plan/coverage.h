/* Counts what a sweep case has covered, from the tiles that were drawn and compared.
 *
 * A compare point (func, value mask, ref, stored) counts when a fragment that passes the depth test
 * has been drawn with it, since whether that fragment passes then shows the result of the
 * comparison. An update point (op, write mask, stored, and ref for REPLACE) counts when a fragment
 * ran that op there. A triple counts when, in each of its slots, every other op would have left
 * some pixel different. */
#ifndef SUITE_PLAN_COVERAGE_H
#define SUITE_PLAN_COVERAGE_H

#include "plan/tile.h"

/* Sums of cases of one family are exact, as no two of them have a point in common. */
struct coverage {
    uint64_t compare[FACES], update[FACES];
    uint64_t states[FACES];        /* that were drawn and compared */
    uint64_t triple_states[FACES]; /* those of them that covered their triple */
    bool triples[FACES][TRIPLES];
    /* Fragments, by func and by the op that they ran. */
    uint64_t fragments[SREF_FUNC_COUNT][SREF_OP_COUNT], wrong[SREF_FUNC_COUNT][SREF_OP_COUNT];
};

struct coverage_counter;

/* The plan and the start must outlive it. The caller frees it. */
struct coverage_counter *counter_create(const struct plan *plan, const struct tile_start *start);
void counter_free(struct coverage_counter *counter);

/* Counts a tile that has been compared with `expected`. A pair's tiles come together. */
void counter_add(struct coverage_counter *counter, const struct pair *pair, int face,
                 const struct sref_face *state, const struct tile *expected);

/* The counter owns the result, in which the caller counts the wrong fragments. */
struct coverage *counter_coverage(struct coverage_counter *counter);

void coverage_add(struct coverage *sum, const struct coverage *more);

#endif
