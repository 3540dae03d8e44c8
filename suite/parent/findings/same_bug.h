/* Tells from their conditions whether two reduced failures are likely to be one bug. */
#ifndef SUITE_PARENT_FINDINGS_SAME_BUG_H
#define SUITE_PARENT_FINDINGS_SAME_BUG_H

#include "protocol/reduction.h"

/* True if `other` needs all that `general` needs, and also where they differ only in how the bug
 * shows: through which func, op or buffer, or through which transfer of the same pixel state. */
bool is_same_bug(const struct reduction *general, const struct reduction *other);

/* Whether it is a draw that is not plain, and yet needs nothing that has a name. Such a failure
 * gives no reason to count another bug, so it is the same as any. */
bool is_bare_draw(const struct reduction *reduction);

#endif
