/* What can become of one pixel, given how many fragments of each kind reach it but not in which
 * order. */
#ifndef REPLAYER_WORKER_VERIFY_JUDGE_FATES_H
#define REPLAYER_WORKER_VERIFY_JUDGE_FATES_H

#include "base/map.h"

#include <stencilref.h>

/* Fragments are sorted by the depth buffer as it was before the draw. This says what can happen to
 * that outcome once an earlier fragment of the same draw has written depth at the pixel. */
enum depth_order {
    DEPTH_FIXED,      /* no depth writes; or NEVER, EQUAL, ALWAYS */
    DEPTH_TIGHTENS,   /* LESS and its like: a pass may turn into a failure */
    DEPTH_EITHER_WAY, /* NOTEQUAL */
};

struct fragments {
    unsigned counts[2][2]; /* [back-facing][passes depth] */
};

enum { MAX_FACES = 8 };

/* The state of a draw. faces[0] and faces[1] are front and back; a display list may have more. */
struct draw_state {
    unsigned bits;
    struct sref_face faces[MAX_FACES];
    unsigned face_count;
    enum depth_order depth_order;
};

struct fate {
    bool counted; /* if not, it allows any number of fragments */
    unsigned least_survivors, most_survivors;
    size_t count;
    uint16_t values[]; /* ascending */
};

/* Remembers its answers while the state stays the same. All zeros is a valid start. */
struct fates {
    struct draw_state state;
    struct sp_map known;
};

void fates_set_state(struct fates *fates, const struct draw_state *state);
void fates_free(struct fates *fates);

/* `fragments` may be NULL for any number of any kind, which is also what too many to search give.
 * The result lasts until the next call. */
const struct fate *fates_find(struct fates *fates, unsigned stored,
                              const struct fragments *fragments);

/* Whether the two act alike at this depth. */
bool faces_equal(unsigned bits, const struct sref_face *first, const struct sref_face *second);

#endif
