/* Which tasks a run takes: filters, then shards. */
#include "base/map.h"
#include "base/text.h"
#include "report/name.h"
#include "run/internal.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Tasks that go to one shard together. */
struct sp_task_group {
    double cost;
    size_t first; /* the index of its first task */
};

static bool parse_shard(const char *text, struct sp_report *report, struct sp_error *error)
{
    uint64_t shard = 1;
    uint64_t count = 1;
    bool valid = true;
    if (text) {
        char *copy = sp_copy_text(text);
        char *rest = copy;
        valid = sp_text_to_number(strsep(&rest, "/"), &shard) && rest &&
                sp_text_to_number(rest, &count);
        free(copy);
    }
    if (!valid || shard < 1 || shard > count || count > SP_MAX_SHARDS)
        return sp_fail(error, SP_EXIT_USAGE,
                       "--shard takes K/N, with K from 1 to N and N up to %d, not '%s'",
                       SP_MAX_SHARDS, text);
    report->shard = (unsigned)shard;
    report->shard_count = (unsigned)count;
    return true;
}

static bool apply_filters(const struct sp_strings *filters, struct sp_task *tasks, size_t *count,
                          struct sp_error *error)
{
    struct sp_patterns patterns = {0};
    bool valid = true;
    for (size_t i = 0; valid && i < filters->count; i++) {
        valid = sp_patterns_add(&patterns, filters->items[i], error);
        size_t match = 0;
        while (valid && match < *count && !sp_pattern_match(patterns.items[i], tasks[match].name))
            match++;
        if (valid && match == *count)
            valid = sp_fail(error, SP_EXIT_USAGE,
                            "--filter '%s' matches none of the %zu names, such as %s; it is a "
                            "regular expression, tried on the names that would run without it",
                            filters->items[i], *count, tasks[0].name);
    }
    size_t kept = 0;
    for (size_t i = 0; valid && i < *count; i++) {
        if (patterns.count == 0 || sp_patterns_match(&patterns, tasks[i].name))
            tasks[kept++] = tasks[i];
    }
    *count = kept;
    sp_patterns_free(&patterns);
    return valid;
}

static const uint64_t empty_hash = 0xcbf29ce484222325U;

/* Continues an FNV-1a hash over a name and its NUL. */
static uint64_t hash_name(uint64_t hash, const char *name)
{
    for (size_t i = 0; i == 0 || name[i - 1]; i++)
        hash = (hash ^ (unsigned char)name[i]) * 0x100000001b3U;
    return hash;
}

/* Whether an earlier task has the same name. `seen` holds the hashes of the earlier names. */
static bool is_repeated(struct sp_map *seen, const struct sp_task *tasks, size_t index)
{
    uint64_t hash = hash_name(empty_hash, tasks[index].name);
    size_t suspects = sp_map_find(seen, hash) ? index : 0;
    sp_map_put(seen, hash, 0);
    for (size_t i = 0; i < suspects; i++) {
        if (!strcmp(tasks[i].name, tasks[index].name))
            return true;
    }
    return false;
}

static bool check_names(const struct sp_task *tasks, size_t count, struct sp_error *error)
{
    struct sp_map seen = {0};
    bool valid = true;
    for (size_t i = 0; valid && i < count; i++) {
        const char *name = tasks[i].name;
        if (!sp_name_is_valid(name))
            valid =
                sp_fail(error, SP_EXIT_USAGE,
                        "'%s' cannot be a name in results.csv, which takes UTF-8 with no comma "
                        "or control character, no space at either end, and none of \" # = + - @ "
                        "first; rename it",
                        name);
        else if (is_repeated(&seen, tasks, i))
            valid = sp_fail(error, SP_EXIT_USAGE, "'%s' is given twice", name);
    }
    sp_map_free(&seen);
    return valid;
}

static void hash_plan(const struct sp_task *tasks, size_t count, struct sp_report *report)
{
    uint64_t hash = empty_hash;
    for (size_t i = 0; i < count; i++)
        hash = hash_name(hash, tasks[i].name);
    snprintf(report->plan, sizeof report->plan, "%016" PRIx64, hash);
    report->planned = count;
}

static int compare_groups(const void *first_group, const void *second_group)
{
    const struct sp_task_group *first = first_group;
    const struct sp_task_group *second = second_group;
    if (first->cost != second->cost)
        return first->cost > second->cost ? -1 : 1;
    return first->first < second->first ? -1 : 1;
}

/* The most costly group goes first, each to the shard with the lowest load so far. */
static void apply_shard(const struct sp_report *report, struct sp_task *tasks, size_t *count)
{
    struct sp_task_group *groups = sp_alloc(*count, sizeof *groups);
    size_t *leaders = sp_alloc(*count, sizeof *leaders);
    size_t group_count = 0;
    for (size_t i = 0; i < *count; i++) {
        size_t group = tasks[i].group ? 0 : group_count;
        while (group < group_count && tasks[groups[group].first].group != tasks[i].group)
            group++;
        if (group == group_count)
            groups[group_count++].first = i;
        groups[group].cost += tasks[i].cost > 0 ? tasks[i].cost : 1e-3;
        leaders[i] = groups[group].first;
    }
    qsort(groups, group_count, sizeof *groups, compare_groups);

    double *loads = sp_alloc(report->shard_count, sizeof *loads);
    bool *ours = sp_alloc(*count, sizeof *ours);
    for (size_t i = 0; i < group_count; i++) {
        unsigned lightest = 0;
        for (unsigned shard = 1; shard < report->shard_count; shard++)
            lightest = loads[shard] < loads[lightest] ? shard : lightest;
        loads[lightest] += groups[i].cost;
        ours[groups[i].first] = lightest + 1 == report->shard;
    }
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        if (ours[leaders[i]])
            tasks[kept++] = tasks[i];
    }
    *count = kept;
    free(ours);
    free(loads);
    free(leaders);
    free(groups);
}

bool sp_run_select_into(const struct sp_run_options *options, struct sp_task *tasks, size_t *count,
                        struct sp_report *report, struct sp_error *error)
{
    if (*count == 0)
        return sp_fail(error, SP_EXIT_USAGE, "there is nothing to run");
    if (!parse_shard(options->shard, report, error) ||
        !apply_filters(&options->filters, tasks, count, error) ||
        !check_names(tasks, *count, error))
        return false;
    hash_plan(tasks, *count, report);
    if (report->shard_count > 1)
        apply_shard(report, tasks, count);
    return true;
}

bool sp_run_select(const struct sp_run_options *options, struct sp_task *tasks, size_t *count,
                   struct sp_error *error)
{
    struct sp_report unused = {0};
    return sp_run_select_into(options, tasks, count, &unused, error);
}
