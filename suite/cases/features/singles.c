/* A case for each feature of support/feature.h, in each kind of context that can have it. */
#include "base/text.h"
#include "cases/features/support/feature_draw.h"

#include "harness/catalog.h"

#include <stdlib.h>
#include <string.h>

/* Whether it makes a driver compile its per-fragment code anew. */
static bool costs_a_compilation(const struct feature *feature)
{
    return feature->shader.stages || feature->with || feature->traits & ~(unsigned)TRAIT_HIDES;
}

static void check_one_feature(struct test *test)
{
    struct feature_list all = features_of_context(CONTEXT_EACH);
    const struct feature *feature = all.items[test->choices[0]];
    char *names = sp_format("%s %s", feature->name, feature->with ? feature->with : "");
    struct feature_list features = features_named(names);
    bool in_compatibility = !test->info->es && !test->info->core;
    check_offered_features(test, &features, feature->name,
                           !costs_a_compilation(feature) ||
                               (in_compatibility && !feature->unpaired));
    free(features.items);
    free(names);
    free(all.items);
}

/* Of the costly cases, those of the core profile can wait, because it shares its code with the
 * compatibility profile. So can those of the alpha, luminance and intensity formats. */
static enum level level_of(const struct feature *feature, unsigned context)
{
    if (sp_text_has_word("stage.geometry feedback.active", feature->name))
        return context == CONTEXT_CORE ? LEVEL_FULL : LEVEL_QUICK;
    if (feature->group == GROUP_COLOUR_FORMAT && feature->contexts == CONTEXT_COMPAT)
        return LEVEL_EXHAUSTIVE;
    return context == CONTEXT_CORE && costs_a_compilation(feature) ? LEVEL_EXHAUSTIVE : LEVEL_FULL;
}

static void add_single_cases(struct catalog *catalog, const struct test_case *row)
{
    struct feature_list all = features_of_context(CONTEXT_EACH);
    for (unsigned context = CONTEXT_COMPAT; context <= CONTEXT_ES; context *= 2) {
        for (size_t i = 0; i < all.count; i++) {
            const struct feature *feature = all.items[i];
            if (feature->contexts && !(feature->contexts & context))
                continue;
            char *name =
                sp_format("%s.%s.%s", row->name, feature->name, context_kind_name(context));
            struct case_entry *entry = catalog_add(catalog, row, name);
            free(name);
            strcpy(entry->surface, "default");
            entry->choices[0] = (int)i;
            entry->context = context;
            entry->group = catalog_group(catalog, context, entry->surface);
            entry->level = level_of(feature, context);
        }
    }
    free(all.items);
}

const struct test_case singles_cases[] = {
    {"beside", check_one_feature, FEATURE_CANVAS, .add_cases = add_single_cases},
    {0},
};
