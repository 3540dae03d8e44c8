/* Which features exist, and which can be in force together. */
#include "cases/features/support/feature.h"

#include "base/memory.h"
#include "base/text.h"

struct feature_list features_of_context(unsigned context)
{
    static const struct feature *const tables[] = {
        surface_features, format_features, program_features, enable_features,
        setting_features, shader_features, buffer_features,  query_features};
    struct feature_list list = {0};
    for (size_t i = 0; i < SP_COUNT(tables); i++)
        for (const struct feature *feature = tables[i]; feature->name; feature++)
            if (!feature->contexts || feature->contexts & context)
                *SP_APPEND(&list) = feature;
    return list;
}

struct feature_list features_named(const char *names)
{
    struct feature_list list = features_of_context(CONTEXT_EACH);
    size_t kept = 0;
    for (size_t i = 0; i < list.count; i++)
        if (sp_text_has_word(names, list.items[i]->name))
            list.items[kept++] = list.items[i];
    list.count = kept;
    return list;
}

bool features_combine(const struct feature *first, const struct feature *second)
{
    return !(first->group && first->group == second->group) &&
           !(first->traits & second->excludes) && !(second->traits & first->excludes);
}

bool feature_offered(struct test *test, const struct feature *feature, struct sp_error *why)
{
    struct sp_error ignored;
    GLint limit = 1;
    unsigned context = test->info->es     ? CONTEXT_ES
                       : test->info->core ? CONTEXT_CORE
                                          : CONTEXT_COMPAT;
    why = why ? why : &ignored;
    if (feature->contexts && !(feature->contexts & context))
        return sp_fail(why, SP_EXIT_TARGET, "needs %s, which this kind of context lacks",
                       feature->name);
    if (!needs_check(feature->needs, test->info, why) ||
        !needs_check(feature->also_needs, test->info, why) ||
        (feature->shader.stages && !needs_check((struct needs)NEEDS_GL3, test->info, why)))
        return false;
    if (feature->limit)
        test->gl->GetIntegerv(feature->limit, &limit);
    if (!limit)
        return sp_fail(why, SP_EXIT_TARGET, "needs %s to be more than 0",
                       constant_name(feature->limit));
    return !feature->works || feature->works(test, feature, 0) ||
           sp_fail(why, SP_EXIT_TARGET, "needs %s, which the driver does not offer", feature->name);
}

static bool works_beside(struct test *test, const struct feature *feature,
                         const struct feature *other)
{
    unsigned traits = feature->sensitive_to & other->traits;
    return !traits || feature->works(test, feature, traits);
}

bool features_work_together(struct test *test, const struct feature *first,
                            const struct feature *second)
{
    return features_combine(first, second) && works_beside(test, first, second) &&
           works_beside(test, second, first);
}

char *feature_names(const struct feature_list *features)
{
    char *names = NULL;
    for (size_t i = 0; i < features->count; i++)
        sp_text_append(&names, "%s%s", i ? ", " : "", features->items[i]->name);
    return names ? names : sp_copy_text("no feature");
}
