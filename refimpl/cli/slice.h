/* A slice of the table of all results: the values that each column takes. */
#ifndef REFIMPL_SLICE_H
#define REFIMPL_SLICE_H

#include "values.h"

/* In the order of the CSV, and of the options of `table`. The last changes fastest. */
enum column {
    COLUMN_BITS,
    COLUMN_FUNC,
    COLUMN_OP,
    COLUMN_VALUE_MASK,
    COLUMN_WRITE_MASK,
    COLUMN_REF,
    COLUMN_STORED,
    COLUMN_COUNT
};

/* A column with no ranges takes every value. */
struct slice {
    struct values columns[COLUMN_COUNT];
};

/* Free the slice whether or not this succeeds. */
bool slice_parse(struct slice *slice, const struct arguments *arguments, struct problem *problem);
void slice_free(struct slice *slice);

/* It may be far beyond 2^64. */
double slice_row_count(const struct slice *slice);

/* Calls `visit` with each row, until it returns false; so does this then. Stored values that do not
 * fit a row's bits are left out. */
bool slice_each(const struct slice *slice, bool (*visit)(void *user, const int64_t *row),
                void *user);

#endif
