/* Every pair of features that can be in force together. The sets that cover the pairs are worked
 * out from the features that the driver has, and dealt out among a fixed number of cases, whose
 * names therefore depend neither on the driver nor on the tables. */
#include "cases/features/support/feature_draw.h"
#include "cases/features/support/feature_pairs.h"
#include "cases/support/shrink.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>

/* clang-format off */
#define PART(n) {"part_" #n, n}
static const struct choice parts[] = {
    PART(1), PART(2), PART(3), PART(4), PART(5), PART(6), PART(7), PART(8),
    PART(9), PART(10), PART(11), PART(12), PART(13), PART(14), PART(15), PART(16),
    PART(17), PART(18), PART(19), PART(20), PART(21), PART(22), PART(23), PART(24), {0}};
/* clang-format on */

enum { PART_COUNT = SP_COUNT(parts) - 1 };

/* Combinations that a real driver gets wrong, as the name of a case, a pair of features, and the
 * others that it takes. No other case draws such a pair, so its failure hides no other pair. */
/* clang-format off */
#define SET_ASIDE(X) \
    X(early_tests_and_alpha_test, "shader.early_fragment_tests enable.alpha_test", "") \
    X(discard_and_smooth_lines, "enable.rasterizer_discard enable.line_smooth", \
      "enable.polygon_offset_line") \
    X(points_and_clip_origin, "state.polygon_mode_point_one_sided state.clip_origin_upper_left", \
      "enable.scissor_test enable.point_sprite") \
    X(points_and_front_facing, "state.polygon_mode_point_one_sided shader.front_facing", \
      "stage.geometry") \
    X(pipeline_and_advanced_blending, "program.pipeline shader.advanced_blending", "") \
    X(signed_colour_and_alpha_to_coverage, "format.rgba32i enable.sample_alpha_to_coverage", \
      "surface.multisampled") \
    X(unsigned_colour_and_alpha_to_coverage, "format.rgba8ui enable.sample_alpha_to_coverage", \
      "surface.multisampled")

#define AS_INDEX(name, pair, others) index_of_##name,
#define AS_CHOICE(name, pair, others) {#name, index_of_##name},
#define AS_NAMES(name, pair, others) {pair, pair " " others},
enum { SET_ASIDE(AS_INDEX) };
static const struct choice set_aside_names[] = {SET_ASIDE(AS_CHOICE) {0}};
static const struct { const char *pair, *all; } set_aside[] = {SET_ASIDE(AS_NAMES)};
/* clang-format on */

struct pair_search {
    struct test *test;
    struct feature_canvases canvases;
    const struct feature_list *set;
    struct feature_list subset; /* the one that is being tried */
};

static void check_subset(struct test *test, void *user)
{
    struct pair_search *search = user;
    draw_beside_features(test, &search->canvases, &search->subset, false);
    check_canvas(test);
}

static void choose_subset(struct pair_search *search, const size_t *kept, size_t count)
{
    search->subset.count = 0;
    for (size_t i = 0; i < count; i++)
        *SP_APPEND(&search->subset) = search->set->items[kept[i]];
}

static bool subset_fails(const size_t *kept, size_t count, void *user)
{
    struct pair_search *search = user;
    choose_subset(search, kept, count);
    return test_running(search->test) && !test_try(search->test, check_subset, search);
}

/* Attempts are not recorded, so this leaves the calls in the reproducer if the driver crashes. */
static void record_until_finished(struct pair_search *search)
{
    struct test *test = search->test;
    struct call_log_mark start = recorder_mark(test->recorder);
    draw_beside_features(test, &search->canvases, search->set, false);
    test->gl->Finish();
    sp_gl_take_error(test->gl);
    recorder_rewind(test->recorder, start);
}

/* Only the smallest subset that fails is drawn for the verdict, and so for the reproducer. */
static void check_set(struct pair_search *search, const struct feature_list *set)
{
    size_t *kept = sp_alloc(set->count, sizeof *kept);
    for (size_t i = 0; i < set->count; i++)
        kept[i] = i;
    search->set = set;
    if (search->test->recorder && !recorder_has_goal(search->test->recorder, RECORD_FAILURE))
        record_until_finished(search);
    if (subset_fails(kept, set->count, search)) {
        choose_subset(search, kept, shrink(kept, set->count, subset_fails, search));
        search->canvases.window = NULL; /* the reproducer has not seen it */
        check_subset(search->test, search);
        test_fail(search->test, "the result was wrong, but right when the draws were repeated");
    }
    free(kept);
}

static bool go_together(void *test, const struct feature *first, const struct feature *second)
{
    for (size_t i = 0; i < SP_COUNT(set_aside); i++)
        if (sp_text_has_word(set_aside[i].pair, first->name) &&
            sp_text_has_word(set_aside[i].pair, second->name))
            return false;
    return features_work_together(test, first, second);
}

static struct feature_sets plan_sets(struct test *test)
{
    struct feature_list offered = {0};
    struct feature_list all = features_of_context(CONTEXT_EACH);
    bool paused = recorder_pause(test->recorder, true);
    for (size_t i = 0; i < all.count; i++)
        if (!all.items[i]->unpaired && feature_offered(test, all.items[i], NULL))
            *SP_APPEND(&offered) = all.items[i];
    struct feature_sets sets = cover_feature_pairs(&offered, go_together, test);
    recorder_pause(test->recorder, paused);
    free(all.items);
    free(offered.items);
    return sets;
}

static void check_pairs(struct test *test)
{
    struct feature_sets sets = plan_sets(test);
    struct pair_search search = {test, {test->canvas}};
    size_t first = (size_t)test->choices[0] - 1;
    if (first >= sets.count)
        test_skip(test, "the first %zu parts cover all pairs of the driver's features", sets.count);
    for (size_t i = first; i < sets.count && test_running(test); i += PART_COUNT)
        check_set(&search, &sets.items[i]);
    free(search.subset.items);
    feature_sets_free(&sets);
}

/* The pair is drawn even if the driver lacks the other features of the combination. */
static void check_set_aside(struct test *test)
{
    struct feature_list features = features_named(set_aside[test->choices[0]].all);
    check_offered_features(test, &features, set_aside[test->choices[0]].pair, false);
    free(features.items);
}

const struct test_case pairs_cases[] = {
    {"beside.pairs", check_pairs, .axes = {parts}, FEATURE_CANVAS, .states = 24},
    {"beside.pairs_in", check_pairs, .axes = {parts}, FEATURE_CANVAS, .states = 24,
     .contexts = CONTEXT_CORE | CONTEXT_ES, .exhaustive = true},
    {"beside.together", check_set_aside, .axes = {set_aside_names}, FEATURE_CANVAS},
    {0},
};
