/* What one face of one draw covers: the plan's stored values where the depth test passes, and then
 * the same values where it fails. */
#ifndef SUITE_PLAN_TILE_H
#define SUITE_PLAN_TILE_H

#include "plan/plan.h"

enum { MAX_TILE_PIXELS = 2 * MAX_VALUES };

/* The values of `passed`. Anything else is a pixel that is neither as it was nor as a fragment
 * leaves it. */
enum { FRAGMENT_REJECTED = 0, FRAGMENT_PASSED = 0xff };

struct tile {
    union {
        uint8_t narrow[MAX_TILE_PIXELS]; /* up to 8 bits */
        uint16_t wide[MAX_TILE_PIXELS];
    };
    uint8_t passed[MAX_TILE_PIXELS];
};

/* Every tile of a case before its draw. */
struct tile_start {
    unsigned bits;
    size_t count;
    bool depth_decides; /* false if the depth test is off, or there is no depth buffer */
    struct tile tile;
    uint8_t depth_passes[MAX_TILE_PIXELS];
};

void tile_start_make(struct tile_start *start, const struct plan *plan, bool has_depth);

static inline unsigned tile_get(const struct tile *tile, unsigned bits, size_t index)
{
    return bits > 8 ? tile->wide[index] : tile->narrow[index];
}

/* What the reference model expects after a draw. */
void tile_expect(const struct tile_start *start, const struct sref_face *face, struct tile *tile);

bool tile_equal(const struct tile_start *start, const struct tile *first,
                const struct tile *second);

#endif
