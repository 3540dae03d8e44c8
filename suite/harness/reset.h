/* What a case has done to its context, and how to undo it. */
#ifndef SUITE_HARNESS_RESET_H
#define SUITE_HARNESS_RESET_H

#include "harness/mirror.h"

struct object {
    enum sp_gl_function delete_function;
    GLuint name;
};

/* All zeros is the empty list. */
struct objects {
    struct object *items;
    size_t count, capacity;
};

/* Leaves `from` empty. */
void objects_move(struct objects *to, struct objects *from);

/* All zeros is that of no call. */
struct footprint {
    bool called[SP_GL_FUNCTION_COUNT];
    struct capabilities capabilities; /* that were enabled or disabled */
    struct objects objects;
};

void footprint_follow(struct footprint *footprint, const struct call *call);

/* The name of a function that was called and that cannot be undone, or NULL. */
const char *footprint_lasting(const struct footprint *footprint);

/* Deletes the objects, and gives the context the state of mirror_initial(), with no program. Every
 * member of `gl` must be set, as by calls_wrap(). */
void footprint_undo(const struct footprint *footprint, const struct sp_gl *gl,
                    const struct sp_gl_info *info);

void footprint_clear(struct footprint *footprint);

#endif
