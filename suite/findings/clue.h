/* Wrong pixels that one bug would explain, boiled down to what they have in common. */
#ifndef SUITE_FINDINGS_CLUE_H
#define SUITE_FINDINGS_CLUE_H

#include "findings/hypothesis.h"
#include "sweep/tile.h"

/* The first group are sets, with a bit for each value seen. The rest are numbers. */
enum trait {
    TRAIT_FACE,
    TRAIT_FUNC,
    TRAIT_OP,      /* that should have run */
    TRAIT_OUTCOME, /* likewise */
    TRAIT_ONE_SIDED,
    TRAIT_DEPTH_TEST,
    TRAIT_SURVIVAL_WRONG,
    TRAIT_VALUE_MASK,
    TRAIT_WRITE_MASK,
    TRAIT_REF,
    TRAIT_STORED,
    TRAIT_TRIPLE,
    TRAIT_COUNT
};

struct clue {
    uint64_t pixels;
    uint32_t any[TRAIT_COUNT], all[TRAIT_COUNT]; /* the OR and the AND of each trait */
    uint8_t fitting[MAX_HYPOTHESES / 8];         /* a bit for each that explains every pixel */
    struct point example;
};

/* A bug that no hypothesis explains scatters over those that fit a tile by chance. So once there
 * would be more clues than this, or one that nothing fits, they all become one. */
enum { MAX_CLUES = 4 };

struct clues {
    struct clue items[MAX_CLUES];
    size_t count;
};

/* Takes in a tile that is not as expected. `draw` describes it, up to `depth_test`. Counts each
 * wrong pixel in `wrong_by_op`. */
void clues_add_tile(struct clues *clues, const struct point *draw, const struct tile_start *start,
                    const struct tile *actual, uint64_t wrong_by_op[SREF_OP_COUNT]);
void clues_add(struct clues *clues, const struct clue *clue);

/* The index of the clue that an added one has become part of. */
size_t clues_find(const struct clues *clues, const struct clue *clue);

/* The simplest hypothesis that fits, or -1. */
int clue_hypothesis(const struct clue *clue);

/* Whether a draw has all that the clue's wrong pixels have in common, of what a state decides. */
bool clue_covers(const struct clue *clue, const struct sref_face *state, int face);

/* A new object. */
json_t *clue_to_json(const struct clue *clue);
bool clue_from_json(struct clue *clue, const json_t *object);

/* ---- wording.c. The caller frees each result. ---- */

/* Such as "DECR with write mask 0x0f, back faces only: behaves as DECR_WRAP". `surfaces` names
 * those to which the bug is confined, or is NULL. */
char *clue_title(const struct clue *clue, const char *surfaces);

/* Everything that the pixels have in common, on one line. */
char *clue_common_text(const struct clue *clue);

/* A number with its thousands set apart. */
struct grouped {
    char text[32];
};
struct grouped grouped(uint64_t number);

#endif
