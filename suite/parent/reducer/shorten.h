/* Shortens a list of calls that goes wrong, and leaves the value that the spec requires as it is.
 */
#ifndef SUITE_PARENT_REDUCER_SHORTEN_H
#define SUITE_PARENT_REDUCER_SHORTEN_H

#include "call_log/call_list.h"

/* Says whether a list goes wrong in a new context. */
struct driver_trial {
    bool (*fails)(void *user, const struct call_list *list);
    void *user;
};

/* Returns false if the list does not go wrong even as it is. It is then left with the calls that
 * the spec needs for the checked value. */
bool call_list_shorten(struct call_list *list, struct driver_trial trial);

#endif
