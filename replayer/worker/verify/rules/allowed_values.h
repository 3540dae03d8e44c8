/* The values that one pixel may hold after a draw, given how many fragments of each kind reach it,
 * but not in which order. */
#ifndef REPLAYER_WORKER_VERIFY_RULES_ALLOWED_VALUES_H
#define REPLAYER_WORKER_VERIFY_RULES_ALLOWED_VALUES_H

#include "base/map.h"

#include <stencilref.h>

/* Probes test each fragment against the depth from before the draw. This says what can happen to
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

struct allowed_values {
    bool counted; /* if not, it allows any number of fragments */
    unsigned min_passing, max_passing;
    size_t count;
    uint16_t values[]; /* ascending */
};

/* Remembers its answers while the state stays the same. All zeros is a valid start. */
struct allowed_cache {
    struct draw_state state;
    struct sp_map known;
};

void allowed_cache_set_state(struct allowed_cache *cache, const struct draw_state *state);
void allowed_cache_free(struct allowed_cache *cache);

/* `fragments` may be NULL for any number of any kind. Too many to search are treated the same way.
 * The result lasts until the next call. */
const struct allowed_values *allowed_values_find(struct allowed_cache *cache, unsigned stored,
                                                 const struct fragments *fragments);

/* Whether the two have the same effect with this many stencil bits. */
bool faces_equal(unsigned bits, const struct sref_face *first, const struct sref_face *second);

#endif
