/* What the files that make a graph share: graph.c reads the trace, and gives each call to
 * gl_calls.c or to window_system.c. They follow the trace's bindings, without a driver. */
#ifndef REPLAYER_PARENT_REDUCE_SCAN_H
#define REPLAYER_PARENT_REDUCE_SCAN_H

#include "base/map.h"
#include "base/memory.h"
#include "functions/dispatch.h"
#include "parent/reduce/graph.h"

/* What is followed besides enum shared_state, and what it is kept for. */
enum followed {
    CURRENT_CONTEXT = STATE_COUNT, /* each thread */
    BOUND_API,
    HANDLE_OBJECT, /* each handle of the window system */
    SHARE_GROUP,   /* each context, like the next seven */
    THREAD_OF_CONTEXT,
    RELEASING_CALL,
    OPEN_PRIMITIVE,
    OPEN_LIST,
    LIST_BASE,
    FIRST_VIEWPORT,
    STACK_TOP,
    NAMED_OBJECT,   /* each share group, or context */
    LOCATION_QUERY, /* each program */
    MAPPING_CALL,   /* each buffer */
};

struct state_key {
    uint64_t what; /* enum shared_state or enum followed */
    uint64_t scope, first, second;
};

/* The latest call that has set something, and the object or the enumerant that it set it to. */
struct setting {
    uint32_t call, value;
};

struct scan {
    struct graph *graph;
    struct sp_map settings, states;
    struct {
        struct scanned_mapping {
            uint64_t address, size;
            uint32_t call;
        } * items;
        size_t count, capacity;
    } mappings;
    /* The current call. */
    const struct trace_call *call;
    const struct dispatch *dispatch;
    struct node *node;
    uint32_t id, context;
    uint32_t last_copy; /* the latest memcpy, until its buffer is flushed */
};

/* For state of the current context. */
static inline struct state_key key_of(const struct scan *scan, uint64_t what, uint64_t first,
                                      uint64_t second)
{
    return (struct state_key){what, scan->context, first, second};
}

struct setting scan_get(const struct scan *scan, struct state_key key);

/* Notes the current call as the one that has set it. */
void scan_set(struct scan *scan, struct state_key key, uint32_t value);

/* Gives the value, and makes the current call need the one that has set it. */
uint32_t scan_depend(struct scan *scan, struct state_key key);

/* Both accept 0. */
void scan_need(struct scan *scan, uint32_t call);
void scan_use(struct scan *scan, uint32_t object);

uint32_t scan_new_object(struct scan *scan, uint32_t creator, uint32_t parent);

/* Gives the current call its `state`, once it has its owner. */
void scan_name_state(struct scan *scan, uint64_t state, uint64_t selectors);

uint64_t hash_add(uint64_t hash, uint64_t number);

/* window_system.c */
void scan_window_system_call(struct scan *scan);

/* gl_calls.c. The second gives the object that has a name; `kind` is an enum names. */
void scan_gl_call(struct scan *scan);
uint32_t scan_object(struct scan *scan, unsigned kind, uint64_t name, bool creates);

/* gl_state.c: sets the call's owner and state, given the last object that it names; makes a command
 * use the top of each stack; and makes a call need the state that gives its arguments a meaning. */
void scan_state(struct scan *scan, uint32_t named);
void scan_use_stacks(struct scan *scan);
void scan_arguments(struct scan *scan);

/* mappings.c. The first is for a call that maps, flushes or unmaps its owner. */
void scan_mapping(struct scan *scan);
void scan_memcpy(struct scan *scan);

#endif
