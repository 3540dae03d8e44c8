/* What one call may do to the stencil buffer, and the check that it did no other. No GL here. */
#ifndef REPLAYER_WORKER_VERIFY_JUDGE_RULE_H
#define REPLAYER_WORKER_VERIFY_JUDGE_RULE_H

#include "base/image.h"
#include "worker/verify/judge/fates.h"

/* Right and top are just outside. */
struct box {
    int left, bottom, right, top;
};

enum rule_kind {
    RULE_UNCHANGED,
    RULE_COUNTED_DRAW,   /* the planes are those of enum count_plane */
    RULE_UNCOUNTED_DRAW, /* any number of fragments */
    RULE_STORE,          /* `value`, or else the value in any one plane, under the write mask */
    RULE_OPEN,           /* anything, under the write mask */
};

/* Fragments at each pixel. Points and lines count as front-facing. A plane that is absent is the
 * same as another: all fragments are front-facing, or none that fail the depth test matter. */
enum count_plane { PLANE_PASSING, PLANE_ALL, PLANE_FRONT_PASSING, PLANE_FRONT_ALL, PLANE_COUNT };

/* Everything is borrowed. Images have the shape of the buffer. */
struct stencil_rule {
    enum rule_kind kind;
    struct box box; /* outside it nothing may change */
    const struct sp_image *planes[PLANE_COUNT];
    struct fates *fates; /* of the draws */
    /* Of RULE_STORE and RULE_OPEN: */
    uint32_t value, write_mask;
    bool optional;                  /* the call may also do nothing */
    const struct sp_image *unknown; /* not zero where anything may be stored; may be NULL */
};

enum rigour { RIGOUR_EXACT, RIGOUR_BOUNDED, RIGOUR_UNCHECKED, RIGOUR_COUNT };

/* A stretch of a row over which every image is constant. */
struct stretch {
    int x, y, length;
    unsigned before, after;
    unsigned planes[PLANE_COUNT];
    bool inside, unknown;
};

struct judgement {
    enum rigour rigour;            /* the least of any pixel */
    uint64_t pixels[RIGOUR_COUNT]; /* those that the call reached or changed */
    uint64_t wrong;
    struct box wrong_box;
    struct stretch first_wrong;
};

struct box box_intersect(struct box first, struct box second);
void box_include(struct box *box, const struct stretch *stretch);

/* Calls `visit` for each stretch, from the bottom left. */
void rule_walk(const struct stencil_rule *rule, const struct sp_image *before,
               const struct sp_image *after,
               void (*visit)(void *user, const struct stretch *stretch), void *user);

/* For the two kinds of draw. Returns false if the fragments are not known, as when a count is full.
 */
bool rule_fragments(const struct stencil_rule *rule, const struct stretch *stretch,
                    struct fragments *fragments);
const struct fate *rule_fate(const struct stencil_rule *rule, const struct stretch *stretch);

void rule_judge(const struct stencil_rule *rule, const struct sp_image *before,
                const struct sp_image *after, struct judgement *judgement);

/* Sets a byte of `marks` for each pixel that has more than one allowed value, though all that the
 * call does there is known. */
void rule_mark_bounded(const struct stencil_rule *rule, const struct sp_image *before,
                       struct sp_image *marks);

/* Makes `expected` a copy of `after` with an allowed value at each wrong pixel. */
bool rule_expect(const struct stencil_rule *rule, const struct sp_image *before,
                 const struct sp_image *after, struct sp_image *expected);

/* Such as "3", "1 or 3" and "0x05 in the bits 0x0f". The caller frees each. */
char *rule_describe_expected(const struct stencil_rule *rule, const struct stretch *stretch,
                             int bits);
char *rule_describe_fragments(const struct stencil_rule *rule, const struct stretch *stretch);

#endif
