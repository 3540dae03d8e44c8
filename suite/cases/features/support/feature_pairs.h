/* Sets of features that between them hold every pair that can be in force together. */
#ifndef SUITE_CASES_FEATURE_PAIRS_H
#define SUITE_CASES_FEATURE_PAIRS_H

#include "cases/features/support/feature.h"

struct feature_sets {
    struct feature_list *items;
    size_t count, capacity;
};

typedef bool feature_pair_rule(void *user, const struct feature *first,
                               const struct feature *second);

/* Each set keeps the order of `features`, and has at most two with TRAIT_HIDES. */
struct feature_sets cover_feature_pairs(const struct feature_list *features,
                                        feature_pair_rule *go_together, void *user);
void feature_sets_free(struct feature_sets *sets);

#endif
