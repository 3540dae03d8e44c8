/* Which states, refs and stored values a sweep case tries. Planning makes no GL call.
 *
 * Some drivers compile code for each combination of funcs, ops and masks, and only a new ref costs
 * nothing. So each combination gives its two faces different states, each of which serves the
 * compare, update and routing spaces at once, and refs are innermost. */
#ifndef SUITE_PLAN_PLAN_H
#define SUITE_PLAN_PLAN_H

#include "stencilref.h"

enum sweep_family {
    FAMILY_TWO_SIDED,        /* compare, update and routing, whole; a case for each pair of masks */
    FAMILY_ONE_SIDED,        /* the same masks through the plain calls, with the depth test off */
    FAMILY_SAMPLE,           /* every func with every op on each face, and every mask bit */
    FAMILY_SAMPLE_ONE_SIDED, /* likewise, through the plain calls */
    FAMILY_SURFACE,          /* likewise, shared between the faces; a case for each surface */
    FAMILY_CONTEXT,          /* likewise; a case for a core and for an ES context */
    FAMILY_CROSS,            /* every mask in both roles; a case for each func and op triple */
    FAMILY_WIDE,             /* above 8 bits, every func with every op and every mask */
    FAMILY_COUNT
};

/* The buffer that shows which fragments passed. Drivers compile and run a state sooner if it need
 * not convert a colour, and sooner still with no colour buffer. */
enum pass_indicator {
    INDICATOR_COLOUR,
    INDICATOR_FLOAT, /* a colour of one float */
    INDICATOR_DEPTH, /* the depth that it writes, which is read along with the stencil */
};

enum {
    FACES = 2,
    MASK_PAIRS = 128, /* of a low byte and its complement */
    TRIPLES = SREF_OP_COUNT * SREF_OP_COUNT * SREF_OP_COUNT,
    MAX_VALUES = 256,
    FEW_VALUES = 32,
    MAX_REFS = 8,
};

/* What is drawn with one compiled state. The refs in `faces` are unset. */
struct pair {
    struct sref_face faces[FACES];
    bool unique;   /* no other case of its family has its funcs and ops with these masks */
    int ref_count; /* 0 stands for each of the plan's distinct values */
    uint16_t refs[FACES][MAX_REFS];
};

struct plan_request {
    enum sweep_family family;
    int index; /* the lower of the two masks; or, for the cross, func * TRIPLES + triple */
    unsigned bits;
    unsigned features; /* of enum sref_feature */
};

/* Owns its pairs. */
struct plan {
    struct plan_request request;
    bool one_sided; /* both faces of each pair are the same */
    bool depth_test;
    enum pass_indicator indicator; /* the cheapest that will do; colour always does */
    int value_count;               /* MAX_VALUES or FEW_VALUES: the stored values of a tile */
    int distinct;                  /* the first so many of them differ; the rest repeat those */
    uint16_t values[MAX_VALUES];
    struct pair *pairs;
    size_t count, capacity;
};

void plan_make(struct plan *plan, struct plan_request request);
void plan_free(struct plan *plan);

int plan_ref_count(const struct plan *plan, const struct pair *pair);
size_t plan_draw_count(const struct plan *plan);

/* A face of a pair, with its ref of that number. */
struct sref_face plan_face(const struct plan *plan, const struct pair *pair, int face, int ref);

int triple_of(const struct sref_face *face);
void triple_set(struct sref_face *face, int triple);

/* A static string, as in the names of cases. */
const char *family_name(enum sweep_family family);

#endif
