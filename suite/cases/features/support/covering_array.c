/* A greedy construction. Each row starts with the item that has the most pairs left to cover, and
 * then takes whichever item covers the most new pairs, until none covers any. */
#include "cases/features/support/covering_array.h"

#include "base/memory.h"

#include <stdlib.h>

struct array_builder {
    const struct covering_rules *rules;
    bool *uncovered;   /* count by count */
    size_t *remaining; /* for each item, the number of its pairs that are uncovered */
    /* For each item, whether it may still join the row, and the pairs that it would then cover. */
    bool *may_join;
    size_t *gain;
};

static void add_to_row(struct array_builder *builder, bool *row, size_t item)
{
    size_t count = builder->rules->count, scarce = 0;
    row[item] = true;
    builder->may_join[item] = false;
    for (size_t other = 0; other < count; other++) {
        scarce += row[other] && builder->rules->scarce[other];
        builder->may_join[other] &= builder->rules->compatible[item * count + other];
        if (!builder->uncovered[item * count + other])
            continue;
        builder->gain[other]++;
        if (row[other]) {
            builder->uncovered[item * count + other] = false;
            builder->uncovered[other * count + item] = false;
            builder->remaining[item]--;
            builder->remaining[other]--;
        }
    }
    for (size_t other = 0; other < count && scarce == MAX_SCARCE_IN_ROW; other++)
        builder->may_join[other] &= !builder->rules->scarce[other];
}

/* The best item to add, or the count if there is none. */
static size_t next_item(const struct array_builder *builder, bool row_is_empty)
{
    const size_t *gain = builder->gain, *remaining = builder->remaining;
    size_t count = builder->rules->count, best = count;
    for (size_t item = 0; item < count; item++) {
        if (!builder->may_join[item] || !(row_is_empty ? remaining : gain)[item])
            continue;
        if (best == count || gain[item] > gain[best] ||
            (gain[item] == gain[best] && remaining[item] > remaining[best]))
            best = item;
    }
    return best;
}

/* Returns false, and leaves the row empty, once every pair is covered. */
static bool fill_row(struct array_builder *builder, bool *row)
{
    size_t count = builder->rules->count;
    bool empty = true;
    for (size_t item = 0; item < count; item++) {
        builder->may_join[item] = true;
        builder->gain[item] = 0;
    }
    for (size_t item; (item = next_item(builder, empty)) < count; empty = false)
        add_to_row(builder, row, item);
    return !empty;
}

size_t covering_array(const struct covering_rules *rules, bool **rows)
{
    size_t count = rules->count, row_count = 0, capacity = 0;
    struct array_builder builder = {
        rules, sp_alloc(count * count + 1, sizeof(bool)), sp_alloc(count + 1, sizeof(size_t)),
        sp_alloc(count + 1, sizeof(bool)), sp_alloc(count + 1, sizeof(size_t))};
    for (size_t item = 0; item < count; item++) {
        for (size_t other = 0; other < count; other++) {
            size_t pair = item * count + other;
            builder.uncovered[pair] = item != other && rules->compatible[pair];
            builder.remaining[item] += builder.uncovered[pair];
        }
    }
    for (*rows = NULL;; row_count++) {
        *rows = sp_grow(*rows, &capacity, (row_count + 1) * count + 1, sizeof(bool));
        if (!fill_row(&builder, *rows + row_count * count))
            break;
    }
    free(builder.uncovered);
    free(builder.remaining);
    free(builder.may_join);
    free(builder.gain);
    return row_count;
}
