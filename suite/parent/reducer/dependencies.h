/* Which calls of a list can be left out without changing the value that the spec requires at its
 * end, and without making any other call invalid. Whatever is in doubt stays. */
#ifndef SUITE_PARENT_REDUCER_DEPENDENCIES_H
#define SUITE_PARENT_REDUCER_DEPENDENCIES_H

#include "parent/reducer/effects.h"

struct dependency {
    enum effect effect;
    bool optional;    /* the checked value does not depend on what it does */
    bool followed;    /* the state tracker may see it: it is not compiled, and raises no error */
    bool by_harness;  /* it is part of the seeding of a canvas, or of the last check */
    bool may_be_read; /* a later call may copy or sample the pixels that it writes */
    bool reads;       /* it may copy or sample any pixel of any image */
    bool takes_error; /* it is a glGetError before or after the calls that raise one */
    bool hides_front, hides_back; /* no fragment with that facing matters */
    GLbitfield writes;            /* the buffers that it may write */
    GLbitfield tests;             /* those that decide which of its fragments pass */
    GLbitfield live;              /* those on which, after it, the checked value depends */
    uint32_t object;              /* that it builds */
    unsigned needs;               /* the groups of state that it depends on */
    uint64_t state;               /* their hash in the whole list, or that of a setter's bindings */
};

/* One for each entry. The caller frees the result. */
struct dependency *find_dependencies(const struct call_list *list);

/* Whether the entries that are `kept` still require the same value, and are all valid. */
bool subset_is_equivalent(const struct call_list *list, const struct dependency *dependencies,
                          const bool *kept);

/* Whether it is a draw, or a call that is not known to be none. */
bool may_draw(const struct entry *entry, const struct dependency *dependency);

/* The first object that an entry makes, or 0, and how many it makes. */
uint32_t objects_made(const struct entry *entry, uint32_t *count);

/* Whether an entry names or builds an object that is not among those that exist. */
bool uses_absent_object(const struct entry *entry, const struct dependency *dependency,
                        const bool *exists);

#endif
