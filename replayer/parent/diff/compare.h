/* Sorts the differences between two sides' checkpoints by their cause. No GL here.
 *
 * A side's verifier says whether it is right by its own fragments and its own earlier stencil.
 * Where both are right and they differ, they have made other fragments, now or in an earlier call.
 * That is rasterisation only as far as edges.h allows. */
#ifndef REPLAYER_PARENT_DIFF_COMPARE_H
#define REPLAYER_PARENT_DIFF_COMPARE_H

#include "parent/diff/side.h"

enum cause {
    CAUSE_NONE,
    CAUSE_RASTERISATION,
    CAUSE_LIKELY_RASTERISATION, /* as far as can be told at a call that could not be probed */
    CAUSE_UNDECIDED, /* it is more than rasterisation, but neither side breaks the model */
    CAUSE_FAULT,     /* a side is wrong at this call, or was earlier */
    CAUSE_COUNT
};

/* The first checkpoint with some cause. Owns its members. */
struct example {
    uint64_t call, frame, pixels;
    char *function;
    int x, y;
    struct sp_image images[2];
};

/* All zeros is a valid start. */
struct comparison {
    uint64_t counts[CAUSE_COUNT];
    struct example examples[CAUSE_COUNT];
    uint64_t planned; /* the checkpoints of the side that has more, compared or not */
    uint64_t most_pixels;
    bool after_fault;
    struct sp_map differences; /* from a storage to a struct sp_image that marks them */
};

/* The two sides are at the same checkpoint, with images of the same shape. */
enum cause comparison_add(struct comparison *comparison, const struct side *sides);

/* Whether the other side is wrong there in just the same way, which makes no difference. */
bool fault_is_shared(const struct side_fault *fault, const struct side *other);

void comparison_free(struct comparison *comparison);

#endif
