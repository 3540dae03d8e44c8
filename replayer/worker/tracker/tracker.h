/* The stencil state of one context, followed from the trace's calls and never from the driver. */
#ifndef REPLAYER_WORKER_TRACKER_TRACKER_H
#define REPLAYER_WORKER_TRACKER_TRACKER_H

#include "base/map.h"
#include "functions/dispatch.h"

#include <stencilref.h>

struct step {
    enum step_kind kind;
    uint32_t arguments[4];
};

/* The combined effect of the steps of one call. */
struct step_effects {
    unsigned draws;  /* STEP_DRAW and STEP_END */
    unsigned writes; /* STEP_WRITE, of stencil or not */
    uint64_t steps;  /* executed from display lists */
    bool sets_state; /* a step set stencil state, if only to the value that it had */
    bool can_change; /* the stencil buffer may now differ */
    /* The distinct per-face states of the draws. The count may exceed the size of the array. */
    struct sref_face faces[8];
    unsigned face_count;
};

struct display_list {
    struct step *items;
    size_t count, capacity;
};

enum { MAX_ATTRIB_LEVELS = 64 };

struct stencil_tracker {
    struct sref_state state;
    struct pushed_attrib {
        struct sref_state state;
        uint32_t mask, list_base;
    } stack[MAX_ATTRIB_LEVELS];
    unsigned depth, max_depth;
    uint32_t list_base;
    uint64_t max_steps;   /* for one call: lists that call lists can multiply without end */
    struct sp_map *lists; /* of struct display_list; borrowed from the share group */
    uint32_t open_name;   /* of the list being compiled, or 0 */
    bool open_executes;   /* GL_COMPILE_AND_EXECUTE */
    struct display_list open;
};

/* `attrib_levels` is the driver's GL_MAX_ATTRIB_STACK_DEPTH. */
void tracker_init(struct stencil_tracker *tracker, struct sp_map *lists, unsigned features,
                  unsigned attrib_levels);
void tracker_release(struct stencil_tracker *tracker);
void tracker_free_lists(struct sp_map *lists);

/* Compiles the step, or carries it out, or both, as GL would. Adds to `effects`. */
void tracker_apply(struct stencil_tracker *tracker, const struct step *step,
                   struct step_effects *effects);

/* Whether a draw in this state can change the stencil buffer. */
bool stencil_state_writes(const struct sref_state *state);

/* One line, such as "func EQUAL ref 1 mask 0xff, ops KEEP KEEP INCR, write mask 0xff". Masks are
 * cut to `bits`. The caller frees it. */
char *stencil_state_describe(const struct sref_state *state, unsigned bits);

#endif
