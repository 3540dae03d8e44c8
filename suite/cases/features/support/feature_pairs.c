#include "cases/features/support/feature_pairs.h"

#include "base/memory.h"
#include "cases/features/support/covering_array.h"

#include <stdlib.h>

struct feature_sets cover_feature_pairs(const struct feature_list *features,
                                        feature_pair_rule *go_together, void *user)
{
    size_t count = features->count;
    bool *compatible = sp_alloc(count * count + 1, sizeof(bool));
    bool *hides = sp_alloc(count + 1, sizeof(bool)), *rows;
    for (size_t i = 0; i < count; i++) {
        hides[i] = features->items[i]->traits & TRAIT_HIDES;
        for (size_t j = 0; j < i; j++)
            compatible[i * count + j] = compatible[j * count + i] =
                go_together(user, features->items[j], features->items[i]);
    }
    struct feature_sets sets = {0};
    size_t row_count = covering_array(&(struct covering_rules){count, compatible, hides}, &rows);
    for (size_t row = 0; row < row_count; row++) {
        struct feature_list *set = SP_APPEND(&sets);
        for (size_t i = 0; i < count; i++)
            if (rows[row * count + i])
                *SP_APPEND(set) = features->items[i];
    }
    free(compatible);
    free(hides);
    free(rows);
    return sets;
}

void feature_sets_free(struct feature_sets *sets)
{
    for (size_t i = 0; i < sets->count; i++)
        free(sets->items[i].items);
    free(sets->items);
    *sets = (struct feature_sets){0};
}
