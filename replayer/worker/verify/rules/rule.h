/* What one call may do to the stencil buffer, and the check that it did nothing else. */
#ifndef REPLAYER_WORKER_VERIFY_RULES_RULE_H
#define REPLAYER_WORKER_VERIFY_RULES_RULE_H

#include "base/image.h"
#include "protocol/verification.h"
#include "worker/verify/rules/allowed_values.h"

/* `right` and `top` are exclusive. */
struct box {
    int left, bottom, right, top;
};

enum rule_kind {
    RULE_UNCHANGED,
    RULE_COUNTED_DRAW,   /* the planes are those of enum count_plane */
    RULE_UNCOUNTED_DRAW, /* any number of fragments */
    RULE_STORE,          /* `value`, or else the value in any one plane, under the write mask */
    RULE_ANY_VALUE,      /* anything, under the write mask */
};

/* A plane is an image of fragment counts: of those that pass the depth test, or of all; of either
 * facing, or front-facing (as points and lines are). A rule leaves out the planes that make no
 * difference: those for facing if both faces are alike, and "all" if depth failures do nothing. */
enum count_plane { PLANE_PASSING, PLANE_ALL, PLANE_FRONT_PASSING, PLANE_FRONT_ALL, PLANE_COUNT };

/* Everything is borrowed. Images have the shape of the buffer. */
struct stencil_rule {
    enum rule_kind kind;
    struct box box; /* within each slice; outside it nothing may change */
    bool first_layer_only;
    const struct sp_image *planes[PLANE_COUNT];
    struct allowed_cache *cache; /* of the draws */
    /* Of RULE_STORE and RULE_ANY_VALUE: */
    uint32_t value, write_mask;
    bool optional;                  /* the call may also do nothing */
    const struct sp_image *unknown; /* not zero where anything may be stored; may be NULL */
};

/* A span of a row over which every image is constant. */
struct pixel_span {
    int x, y, length;
    int row; /* within its slice, whereas `y` is within the whole stack */
    unsigned before, after;
    unsigned planes[PLANE_COUNT];
    bool inside, unknown;
};

struct rule_result {
    enum check_strength strength;    /* the weakest of any pixel */
    uint64_t pixels[STRENGTH_COUNT]; /* those that the call reached or changed */
    uint64_t wrong;
    struct box wrong_box; /* of the wrong pixels of every slice */
    struct pixel_span first_wrong;
};

struct box box_intersect(struct box first, struct box second);
void box_include(struct box *box, const struct pixel_span *span);

/* Calls `visit` for each span, from the bottom left. */
void rule_walk(const struct stencil_rule *rule, const struct sp_image *before,
               const struct sp_image *after,
               void (*visit)(void *user, const struct pixel_span *span), void *user);

/* For a draw. Returns false if the fragments are not known, as when a counter has saturated. */
bool rule_fragments(const struct stencil_rule *rule, const struct pixel_span *span,
                    struct fragments *fragments);
const struct allowed_values *rule_allowed_values(const struct stencil_rule *rule,
                                                 const struct pixel_span *span);

struct rule_result rule_check(const struct stencil_rule *rule, const struct sp_image *before,
                              const struct sp_image *after);

/* Finds the pixels in which two images of one shape differ. */
struct rule_result rule_check_unchanged(const struct sp_image *before,
                                        const struct sp_image *after);

/* Sets a byte of `marks` for each pixel that has more than one allowed value, though all that the
 * call does there is known. */
void rule_mark_bounded(const struct stencil_rule *rule, const struct sp_image *before,
                       struct sp_image *marks);

/* Makes `expected` a copy of `after` with an allowed value at each wrong pixel. */
bool rule_expect(const struct stencil_rule *rule, const struct sp_image *before,
                 const struct sp_image *after, struct sp_image *expected);

/* Such as "3", "1 or 3" and "0x05 in the bits 0x0f". The caller frees each. */
char *rule_describe_expected(const struct stencil_rule *rule, const struct pixel_span *span,
                             int bits);
char *rule_describe_fragments(const struct stencil_rule *rule, const struct pixel_span *span);

#endif
