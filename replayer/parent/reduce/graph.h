/* The dependencies among the calls of a trace. It holds a few words for each call, and none of its
 * data. Calls and objects are numbered from 1, in the order of the replay, and 0 stands for none.
 * Call 0 is always kept. */
#ifndef REPLAYER_PARENT_REDUCE_GRAPH_H
#define REPLAYER_PARENT_REDUCE_GRAPH_H

#include "functions/dependency.h"
#include "trace/limits.h"

#include <stddef.h>

/* The search drops the calls of one class at a time. */
enum call_class {
    CLASS_DRAW, /* or any other command but a clear */
    CLASS_CLEAR,
    CLASS_CONFIG, /* what describes the window system's configs and drawables */
    CLASS_COLOUR, /* textures too */
    CLASS_OTHER,
    CLASS_VERTEX,   /* and the primitives of a display list */
    CLASS_DATA,     /* see enum supply */
    CLASS_GEOMETRY, /* programs, matrices, the viewport and framebuffers */
    CLASS_STENCIL,
};

struct node {
    uint64_t number;     /* in the trace */
    uint32_t first_need; /* the rest go up to the next node's */
    uint32_t owner;      /* the object that it changes */
    uint32_t state;      /* the same for any two calls that set the same state of the same object */
    uint32_t partner;    /* a call that is kept with it, as glEnd is with glBegin */
    uint8_t purpose, call_class, supply; /* those enums */
    bool partial;                        /* as in struct dependency */
    bool uses_state, clears_stencil;
    bool essential; /* the search has found that it cannot drop it */
    /* For graph_slice(), which sets the last. */
    bool pinned, dropped, kept;
};

/* Besides GL's objects there is one for each context, display list, level of a stack, and pair of
 * glBegin and glEnd. Its calls are kept only if a call that is kept uses it. */
struct graph_object {
    uint32_t creator, parent; /* the call and the object that it needs */
    bool used;
};

/* A need is a call, or with this bit an object. */
#define NEEDS_OBJECT UINT32_C(0x80000000)

struct call_list {
    uint32_t *items;
    size_t count, capacity;
};

struct graph {
    struct {
        struct node *items; /* with one after the last call */
        size_t count, capacity;
    } nodes;
    struct {
        struct graph_object *items;
        size_t count, capacity;
    } objects;
    struct call_list needs;
    uint32_t fault, frame_start; /* the faulty call, and the first of its frame */
    bool fault_draws;
    size_t state_count;
};

/* Reads the trace to its end, or with `cut` only until the call with that number is complete.
 * Damage after that call ends it too. Free the graph either way. */
bool graph_read(struct graph *graph, const char *path, const struct limits *limits, uint64_t fault,
                bool cut, struct sp_error *error);
void graph_free(struct graph *graph);

/* Replaces `kept` by the calls of `from` that are not dropped, and those that they need. With
 * `prune`, it also leaves out each call whose effect no remaining command can see. */
void graph_slice(struct graph *graph, const struct call_list *from, bool prune,
                 struct call_list *kept);

#endif
