/* Cutting a sequence that fails down to the part of it that matters. */
#ifndef SUITE_CASES_SHRINK_H
#define SUITE_CASES_SHRINK_H

#include <stdbool.h>
#include <stddef.h>

/* Up to this length, every subsequence is tried. */
enum { SHRINK_EXHAUSTIVELY = 8 };

/* `kept` lists, in order, the indices of `count` steps that fail together. Leaves in it a
 * subsequence that still fails, and returns its length. No single step of the result can go, and if
 * it is short enough, no subsequence of it fails. */
size_t shrink(size_t *kept, size_t count,
              bool (*fails)(const size_t *kept, size_t count, void *user), void *user);

/* The same without trying every subsequence, for where each try is dear. */
size_t shrink_by_runs(size_t *kept, size_t count,
                      bool (*fails)(const size_t *kept, size_t count, void *user), void *user);

#endif
