/* Makes the calls of a list in a new context, just as its reproducer would. */
#ifndef SUITE_WORKER_REDUCER_PLAYER_H
#define SUITE_WORKER_REDUCER_PLAYER_H

#include "call_log/call_list.h"

/* Returns whether the list's verdict is that the driver is wrong. It is not if a call cannot be
 * made, or raises an error that the list does not ask for. */
bool call_list_play(const struct call_list *list, struct sp_target *target);

#endif
