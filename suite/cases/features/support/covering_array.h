/* A covering array of strength 2: a few sets of items, its rows, such that every two items that can
 * go together are both in some row. It makes no GL call. */
#ifndef SUITE_CASES_COVERING_ARRAY_H
#define SUITE_CASES_COVERING_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_SCARCE_IN_ROW = 2 };

struct covering_rules {
    size_t count;
    const bool *compatible; /* count by count, and symmetric; the diagonal is ignored */
    const bool *scarce;     /* for each item; a row has at most MAX_SCARCE_IN_ROW of these */
};

/* Returns the number of rows. `*rows` gets `count` flags for each, and the caller frees it. The
 * same rules always give the same rows. */
size_t covering_array(const struct covering_rules *rules, bool **rows);

#endif
