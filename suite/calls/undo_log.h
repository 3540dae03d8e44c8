/* What a case has done to its context, and how to undo it. */
#ifndef SUITE_CALLS_UNDO_LOG_H
#define SUITE_CALLS_UNDO_LOG_H

#include "calls/shadow_state.h"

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

/* All zeros is the empty log. */
struct undo_log {
    bool called[SP_GL_FUNCTION_COUNT];
    struct capabilities capabilities; /* that were enabled or disabled */
    struct objects objects;
    bool case_restores; /* the case itself undoes the calls that the log cannot */
};

void undo_log_record(struct undo_log *log, const struct call *call);

/* The name of a function that was called and that cannot be undone, or NULL. */
const char *undo_log_irreversible(const struct undo_log *log);

/* Deletes the objects, and gives the context the state of shadow_initial(), with no program. Every
 * member of `gl` must be set, as by calls_wrap(). */
void undo_log_apply(const struct undo_log *log, const struct sp_gl *gl,
                    const struct sp_gl_info *info);

void undo_log_clear(struct undo_log *log);

#endif
