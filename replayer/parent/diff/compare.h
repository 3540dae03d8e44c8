/* Reads the checkpoints of two drivers in step, and sorts their differences by cause.
 *
 * Each side has a verifier, which says whether that driver is right given its own fragments and its
 * own earlier stencil. If both are right and still differ, they have made different fragments, in
 * this call or an earlier one. That counts as rasterisation only as far as edges.h allows. */
#ifndef REPLAYER_PARENT_DIFF_COMPARE_H
#define REPLAYER_PARENT_DIFF_COMPARE_H

#include "protocol/stream.h"
#include "report/timeline.h"

struct side_fault {
    struct finding *finding;
    /* The first slice that is wrong. They are the same if only colour or depth was. */
    struct sp_image expected, actual;
    uint32_t crc; /* of all the actual slices */
};

struct side {
    const char *name; /* static: "target" or "against" */
    struct sp_spec spec;
    struct stream stream;
    bool is_wrong;               /* the latest checkpoint came with a finding */
    struct side_fault faults[8]; /* the first few */
    size_t fault_count;
};

enum cause {
    CAUSE_NONE,
    CAUSE_RASTERISATION,
    CAUSE_LIKELY_RASTERISATION, /* as far as can be told at a call that could not be probed */
    CAUSE_UNDECIDED, /* more than rasterisation, but neither side disagrees with the model */
    CAUSE_FAULT,     /* a side is wrong at this call, or was earlier */
    CAUSE_COUNT
};

/* The first checkpoint with some cause. */
struct example {
    uint64_t call;
    char *place, *pixels; /* the call in words; how its pixels differ */
    struct sp_image images[2];
};

/* Owns its members. */
struct comparison {
    struct side sides[2];
    uint64_t counts[CAUSE_COUNT];
    struct example examples[CAUSE_COUNT];
    uint64_t planned;    /* the checkpoints of the side that has more, compared or not */
    uint64_t max_pixels; /* that differ by rasterisation at any one checkpoint */
    char *mismatch;      /* why the comparison stopped short, or NULL */
    struct sp_timeline timeline;
    bool after_fault;
    struct sp_map differences; /* from a storage to a struct sp_image that marks them */
};

/* Reads both streams, which have been started, to their ends. */
void comparison_run(struct comparison *comparison);
void comparison_free(struct comparison *comparison);

/* The earlier of the two sides' damage, which need not be `found`. */
const struct damage *comparison_damage(const struct comparison *comparison);

/* The side's first fault before the call `end` that the other side does not share, or NULL. A
 * fault is shared if both have the same wrong image at the same call. */
const struct side_fault *first_own_fault(const struct side *side, const struct side *other,
                                         uint64_t end);

#endif
