/* One fragment of a sweep, with all that decides its result. */
#ifndef SUITE_DIAGNOSIS_POINT_H
#define SUITE_DIAGNOSIS_POINT_H

#include "calls/prototype.h"
#include "features/formats.h"
#include "plan/plan.h"

struct point {
    char surface[SURFACE_NAME_SIZE];
    unsigned bits;
    struct sref_face faces[FACES];
    int face; /* the fragment's */
    bool one_sided, depth_test, depth_passes;
    unsigned stored;
    unsigned actual; /* the stencil value that the driver left */
    unsigned passed; /* FRAGMENT_PASSED, FRAGMENT_REJECTED, or neither */
};

/* Such as "LESS ref 3 value mask 0xff, ops KEEP/KEEP/INCR write mask 0x0f". */
struct short_text face_text(const struct sref_face *face);

/* The state, the stored value, and the expected and actual results. The caller frees the text. */
char *point_text(const struct point *point);

#endif
