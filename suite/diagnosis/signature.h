/* A failure signature: what the wrong pixels that one bug would explain have in common. */
#ifndef SUITE_DIAGNOSIS_SIGNATURE_H
#define SUITE_DIAGNOSIS_SIGNATURE_H

#include "diagnosis/hypothesis.h"
#include "plan/tile.h"

/* The first group are sets, with a bit for each value seen. The rest are numbers. */
enum trait {
    TRAIT_FACE,
    TRAIT_FUNC,
    TRAIT_OP,      /* that should have run */
    TRAIT_OUTCOME, /* likewise */
    TRAIT_ONE_SIDED,
    TRAIT_DEPTH_TEST,
    TRAIT_PASS_WRONG,
    TRAIT_VALUE_MASK,
    TRAIT_WRITE_MASK,
    TRAIT_REF,
    TRAIT_STORED,
    TRAIT_TRIPLE,
    TRAIT_COUNT
};

struct signature {
    uint64_t pixels;
    uint32_t any[TRAIT_COUNT], all[TRAIT_COUNT]; /* the OR and the AND of each trait */
    bool fits[MAX_HYPOTHESES];                   /* whether each hypothesis explains every pixel */
    struct point example;
};

/* A bug that no hypothesis explains yields many signatures, each fitting some tiles by chance. So
 * they are all merged if there would be more than this, or if nothing fits one of them. */
enum { MAX_SIGNATURES = 4 };

struct signatures {
    struct signature items[MAX_SIGNATURES];
    size_t count;
};

/* Takes in a tile that is not as expected. `draw` describes it, up to `depth_test`. Counts each
 * wrong pixel in `wrong_by_op`. */
void signatures_add_tile(struct signatures *signatures, const struct point *draw,
                         const struct tile_start *start, const struct tile *actual,
                         uint64_t wrong_by_op[SREF_OP_COUNT]);
void signatures_add(struct signatures *signatures, const struct signature *signature);

/* The index of the signature that an added one has become part of. */
size_t signatures_find(const struct signatures *signatures, const struct signature *signature);

/* The simplest hypothesis that fits, or -1. */
int signature_hypothesis(const struct signature *signature);

/* Whether a draw's state has everything that the states of the wrong pixels have in common. */
bool signature_covers(const struct signature *signature, const struct sref_face *state, int face);

/* ---- wording.c. The caller frees each result. ---- */

/* Such as "DECR with write mask 0x0f, back faces only: behaves as DECR_WRAP". `surfaces` names
 * those to which the bug is confined, or is NULL. */
char *signature_title(const struct signature *signature, const char *surfaces);

/* Everything that the pixels have in common, on one line. */
char *signature_common_text(const struct signature *signature);

#endif
