/* Counts what a sweep case has covered, from the tiles that were drawn and compared.
 *
 * A compare point (func, value mask, ref, stored) counts when a fragment that passes the depth test
 * met it, since the fragment's survival is then the answer. An update point (op, write mask,
 * stored, and ref for REPLACE) counts when a fragment ran that op there. A triple counts when, in
 * each of its slots, every other op would have left some pixel different. */
#ifndef SUITE_SWEEP_TALLY_H
#define SUITE_SWEEP_TALLY_H

#include "sweep/tile.h"

#include <jansson.h>

/* A bit for each stored value of a tile. */
struct value_set {
    uint64_t words[MAX_VALUES / 64];
};

/* Sums of cases of one family are exact, as no two of them have a point in common. */
struct coverage {
    uint64_t compare[FACES], update[FACES];
    uint64_t states[FACES];  /* that were drawn and compared */
    uint64_t telling[FACES]; /* those of them that covered their triple */
    bool triples[FACES][TRIPLES];
    /* Fragments, by func and by the op that they ran. */
    uint64_t fragments[SREF_FUNC_COUNT][SREF_OP_COUNT], wrong[SREF_FUNC_COUNT][SREF_OP_COUNT];
};

struct tally;

/* The plan and the start must outlive it. The caller frees it. */
struct tally *tally_create(const struct plan *plan, const struct tile_start *start);
void tally_free(struct tally *tally);

/* Counts a tile that has been compared with `expected`. A pair's tiles come together. */
void tally_add(struct tally *tally, const struct pair *pair, int face,
               const struct sref_face *state, const struct tile *expected);

/* The tally owns the result, in which the caller counts the wrong fragments. */
struct coverage *tally_coverage(struct tally *tally);

/* A new object, and the way back: it adds the object's counts to `sum`. */
json_t *coverage_to_json(const struct coverage *coverage);
void coverage_add_json(struct coverage *sum, const json_t *object);

#endif
