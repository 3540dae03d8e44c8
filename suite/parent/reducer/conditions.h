/* Says what a shortened list of calls still needs in order to go wrong. */
#ifndef SUITE_PARENT_REDUCER_CONDITIONS_H
#define SUITE_PARENT_REDUCER_CONDITIONS_H

#include "base/memory.h"
#include "call_log/call_list.h"

/* Adds the conditions, of which the first is the operation that goes wrong. Returns the section of
 * the spec that defines that operation, which is static, or NULL. */
const char *call_list_conditions(const struct call_list *list, struct sp_strings *conditions);

#endif
