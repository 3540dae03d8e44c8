/* The sets of features that the pair cases draw with hold every pair that can go together. */
#include "cases/features/support/feature_pairs.h"

#include "base/memory.h"
#include "check_main.h"

#include <stdlib.h>
#include <string.h>

static const unsigned contexts[] = {CONTEXT_COMPAT, CONTEXT_CORE, CONTEXT_ES};

/* A driver lacks some features, and refuses some pairs. Each rate is out of 16. */
static const struct made_up_driver {
    unsigned lacking, refusing;
} drivers[] = {{0, 0}, {1, 0}, {4, 1}, {8, 4}, {15, 0}, {16, 0}};

static unsigned one_in_16(const struct feature *first, const struct feature *second)
{
    uint64_t seed = 0;
    for (const char *letter = first->name; *letter; letter++)
        seed = seed * 31 + (uint64_t)*letter;
    for (const char *letter = second->name; *letter; letter++)
        seed = seed * 37 + (uint64_t)*letter;
    return (unsigned)(random_next(&seed) % 16);
}

static bool go_together(void *user, const struct feature *first, const struct feature *second)
{
    const struct made_up_driver *driver = user;
    return features_combine(first, second) && one_in_16(first, second) >= driver->refusing;
}

static struct feature_list offered_by(const struct made_up_driver *driver, unsigned context)
{
    struct feature_list all = features_of_context(context), offered = {0};
    for (size_t i = 0; i < all.count; i++)
        if (!all.items[i]->unpaired && one_in_16(all.items[i], all.items[i]) >= driver->lacking)
            *SP_APPEND(&offered) = all.items[i];
    free(all.items);
    return offered;
}

/* Marks the pairs of a set, and fails unless it keeps the order of `features`. */
static void mark_pairs(const struct feature_list *features, const struct feature_list *set,
                       bool *covered)
{
    size_t *places = sp_alloc(set->count, sizeof *places), found = 0, hiding = 0;
    for (size_t i = 0; i < features->count && found < set->count; i++)
        if (features->items[i] == set->items[found])
            places[found++] = i;
    ck_assert_uint_eq(found, set->count);
    for (size_t i = 0; i < set->count; i++) {
        hiding += (set->items[i]->traits & TRAIT_HIDES) != 0;
        for (size_t j = 0; j < i; j++)
            covered[places[j] * features->count + places[i]] = true;
    }
    ck_assert_uint_le(hiding, 2);
    free(places);
}

START_TEST(the_sets_hold_exactly_the_pairs_that_go_together)
{
    struct made_up_driver driver = drivers[(size_t)_i / SP_COUNT(contexts)];
    struct feature_list features = offered_by(&driver, contexts[(size_t)_i % SP_COUNT(contexts)]);
    struct feature_sets sets = cover_feature_pairs(&features, go_together, &driver);
    bool *covered = sp_alloc(features.count * features.count + 1, sizeof *covered);
    ck_assert(driver.lacking || (features.count > 90 && sets.count < 150));
    for (size_t i = 0; i < sets.count; i++)
        mark_pairs(&features, &sets.items[i], covered);
    for (size_t i = 0; i < features.count; i++) {
        for (size_t j = i + 1; j < features.count; j++) {
            const struct feature *first = features.items[i], *second = features.items[j];
            if (covered[i * features.count + j] != go_together(&driver, first, second))
                ck_abort_msg("%s and %s are wrongly together or apart", first->name, second->name);
        }
    }
    free(covered);
    feature_sets_free(&sets);
    free(features.items);
}
END_TEST

START_TEST(each_name_is_of_one_feature_and_goes_with_its_companion)
{
    struct feature_list all = features_of_context(CONTEXT_EACH);
    for (size_t i = 0; i < all.count; i++) {
        const struct feature *feature = all.items[i];
        struct feature_list named = features_named(feature->name);
        struct feature_list companions = features_named(feature->with);
        ck_assert_msg(named.count == 1, "%s is not unique", feature->name);
        ck_assert_msg(!feature->with ||
                          (companions.count == 1 && features_combine(feature, companions.items[0])),
                      "%s cannot be drawn with %s", feature->name, feature->with);
        free(named.items);
        free(companions.items);
    }
    free(all.items);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("feature pairs");
    TCase *tests = tcase_create("feature pairs");
    tcase_add_loop_test(tests, the_sets_hold_exactly_the_pairs_that_go_together, 0,
                        SP_COUNT(drivers) * SP_COUNT(contexts));
    tcase_add_test(tests, each_name_is_of_one_feature_and_goes_with_its_companion);
    suite_add_tcase(suite, tests);
    return suite;
}
