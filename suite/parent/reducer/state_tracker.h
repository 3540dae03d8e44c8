/* Follows the calls that set GL state, closely enough to tell whether two lists of calls lead to
 * the same state. Each group of state is summed up in a hash. */
#ifndef SUITE_PARENT_REDUCER_STATE_TRACKER_H
#define SUITE_PARENT_REDUCER_STATE_TRACKER_H

#include "base/map.h"
#include "parent/reducer/effects.h"

/* All zeros is the state of a new context. */
struct state_tracker {
    uint64_t sums[GROUP_COUNT];
    struct sp_map values;  /* a hash for each variable that has been set; 0 for its initial value */
    struct sp_map numbers; /* the last argument of the call that set each */
    struct sp_map uniforms; /* sums for each program, which count only while it is in use */
    struct sp_map colours;  /* the uniform locations that are the colour of fragments */
    bool lost;              /* a variable that has not been set since may have any value */
};

void tracker_free(struct state_tracker *tracker);

/* Returns whether the entry only sets state. */
bool tracker_follow(struct state_tracker *tracker, const struct entry *entry);

/* For after a call that changes state in ways that are not followed. */
void tracker_lose(struct state_tracker *tracker);

/* One hash of these groups. */
uint64_t tracker_sum(const struct state_tracker *tracker, unsigned groups);

/* A hash of the bindings through which a call that sets state reaches its object. */
uint64_t tracker_holders(const struct state_tracker *tracker, const struct entry *entry);

bool tracker_may_be_enabled(const struct state_tracker *tracker, GLenum capability);

/* The number of the object that a call of the function (such as glBindTexture) has bound to the
 * target, or 0. */
uint32_t tracker_bound(const struct state_tracker *tracker, enum sp_gl_function function,
                       GLenum target);

/* Whether the entry is a call that only sets state, and whether that gets its initial value. */
bool sets_state(const struct entry *entry);
bool sets_initial_value(const struct entry *entry);

#endif
