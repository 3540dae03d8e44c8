/* One fragment of a sweep, with all that decides its result. */
#ifndef SUITE_SWEEP_POINT_H
#define SUITE_SWEEP_POINT_H

#include "harness/catalog.h"
#include "sweep/plan.h"

struct point {
    char surface[SURFACE_NAME_SIZE];
    unsigned bits;
    struct sref_face faces[FACES];
    int face; /* the fragment's */
    bool one_sided, depth_test, depth_passes;
    unsigned stored;
    unsigned actual;  /* the stencil value that the driver left */
    unsigned witness; /* DROPPED, SURVIVED, or neither */
};

/* A new object. */
json_t *point_to_json(const struct point *point);
bool point_from_json(struct point *point, const json_t *object);

/* Several lines: the state, the stored value, and what was expected and seen. The caller frees it.
 */
char *point_text(const struct point *point);

/* Makes a case that draws just that fragment. The entry borrows `row`, and the row `point`. */
void point_case(const struct point *point, struct test_case *row, struct entry *entry);

#endif
