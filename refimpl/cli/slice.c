#include "slice.h"

#include <inttypes.h>
#include <stdlib.h>
#include <stencilref.h>

static size_t range_count(const struct slice *slice, enum column column)
{
    return slice->columns[column].count ? slice->columns[column].count : 1;
}

/* It may be empty. */
static struct range range_at(const struct slice *slice, enum column column, size_t index,
                             int64_t bits)
{
    int64_t maximum = column == COLUMN_BITS   ? SREF_MAX_BITS
                      : column == COLUMN_FUNC ? SREF_FUNC_COUNT - 1
                      : column == COLUMN_OP   ? SREF_OP_COUNT - 1
                                              : sref_max((unsigned)bits);
    if (!slice->columns[column].count)
        return (struct range){0, maximum};
    struct range range = slice->columns[column].ranges[index];
    if (column == COLUMN_STORED && range.last > maximum)
        range.last = maximum;
    return range;
}

static int64_t highest(const struct values *values, int64_t if_none)
{
    int64_t maximum = values->count ? 0 : if_none;
    for (size_t i = 0; i < values->count; i++)
        maximum = values->ranges[i].last > maximum ? values->ranges[i].last : maximum;
    return maximum;
}

bool slice_parse(struct slice *slice, const struct arguments *arguments, struct problem *problem)
{
    static const enum domain domains[COLUMN_COUNT] = {
        DOMAIN_BITS, DOMAIN_FUNC, DOMAIN_OP, DOMAIN_MASK, DOMAIN_MASK, DOMAIN_REF, DOMAIN_STORED};
    *slice = (struct slice){0};
    for (int column = 0; column < COLUMN_COUNT; column++) {
        const char *text = arguments->values[column];
        if (text && !parse_values(table_command.options[column].name, domains[column], text,
                                  &slice->columns[column], problem))
            return false;
    }
    unsigned bits = (unsigned)highest(&slice->columns[COLUMN_BITS], SREF_MAX_BITS);
    int64_t stored = highest(&slice->columns[COLUMN_STORED], 0);
    return stored <= sref_max(bits) ||
           refuse(problem, "--stored: %" PRId64 " does not fit in %u bits", stored, bits);
}

void slice_free(struct slice *slice)
{
    for (int column = 0; column < COLUMN_COUNT; column++)
        free(slice->columns[column].ranges);
}

static double value_count(const struct slice *slice, enum column column, int64_t bits)
{
    double count = 0;
    for (size_t i = 0; i < range_count(slice, column); i++) {
        struct range range = range_at(slice, column, i, bits);
        count += range.last < range.first ? 0 : (double)(range.last - range.first + 1);
    }
    return count;
}

static double rows_at_depth(const struct slice *slice, int64_t bits)
{
    double rows = 1;
    for (enum column column = COLUMN_FUNC; column < COLUMN_COUNT; column++)
        rows *= value_count(slice, column, bits);
    return rows;
}

double slice_row_count(const struct slice *slice)
{
    double rows = 0;
    for (int64_t bits = 0; bits <= SREF_MAX_BITS; bits++) {
        double at_depth = rows_at_depth(slice, bits);
        for (size_t i = 0; i < range_count(slice, COLUMN_BITS); i++) {
            struct range range = range_at(slice, COLUMN_BITS, i, 0);
            rows += bits >= range.first && bits <= range.last ? at_depth : 0;
        }
    }
    return rows;
}

struct walk {
    const struct slice *slice;
    bool (*visit)(void *user, const int64_t *row);
    void *user;
    int64_t row[COLUMN_COUNT];
};

static bool walk_from(struct walk *walk, enum column column)
{
    if (column == COLUMN_COUNT)
        return walk->visit(walk->user, walk->row);
    /* A depth that none of the stored values fits has no rows, however many refs there are. */
    if (column == COLUMN_FUNC && rows_at_depth(walk->slice, walk->row[COLUMN_BITS]) == 0)
        return true;
    for (size_t i = 0; i < range_count(walk->slice, column); i++) {
        struct range range = range_at(walk->slice, column, i, walk->row[COLUMN_BITS]);
        for (walk->row[column] = range.first; walk->row[column] <= range.last;
             walk->row[column]++) {
            if (!walk_from(walk, column + 1))
                return false;
        }
    }
    return true;
}

bool slice_each(const struct slice *slice, bool (*visit)(void *user, const int64_t *row),
                void *user)
{
    return walk_from(&(struct walk){slice, visit, user, {0}}, COLUMN_BITS);
}
