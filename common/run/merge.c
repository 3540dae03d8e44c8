/* Joins the results of shards. */
#include "run/internal.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool read_shard(const char *operand, struct sp_report *shard, struct sp_error *error)
{
    struct stat status;
    bool is_folder = stat(operand, &status) == 0 && S_ISDIR(status.st_mode);
    char *path = sp_format("%s%s", operand, is_folder ? "/results.json" : "");
    json_error_t problem;
    json_t *object = json_load_file(path, 0, &problem);
    free(path);
    if (!object)
        return sp_fail(error, SP_EXIT_USAGE,
                       "%s; give the --out folder of a run, or its results.json", problem.text);
    bool valid = sp_report_from_json(shard, object, error);
    json_decref(object);
    return valid && (!shard->interrupted ||
                     sp_fail(error, SP_EXIT_USAGE, "it was interrupted; finish it with --resume"));
}

/* Empties `shard` into `merged`. The first one gives the description of the run. */
static bool add_shard(struct sp_report *merged, struct sp_report *shard, struct sp_error *error)
{
    if (!merged->tool) {
        *merged = *shard;
        *shard = (struct sp_report){0};
        return true;
    }
    if (!sp_report_same_run(merged, shard, error))
        return false;
    if (!merged->driver)
        merged->driver = json_incref(shard->driver);
    for (size_t i = 0; i < shard->count; i++)
        sp_report_add(merged, &shard->results[i]);
    shard->count = 0;
    merged->seconds += shard->seconds;
    return true;
}

static bool check_whole(const struct sp_report *merged, const char *const *sources,
                        struct sp_error *error)
{
    for (unsigned shard = 1; shard <= merged->shard_count; shard++) {
        if (!sources[shard])
            return sp_fail(error, SP_EXIT_USAGE, "shard %u of %u is missing", shard,
                           merged->shard_count);
    }
    for (size_t i = 1; i < merged->count; i++) {
        if (!strcmp(merged->results[i - 1].name, merged->results[i].name))
            return sp_fail(error, SP_EXIT_USAGE, "two shards have a result for %s",
                           merged->results[i].name);
    }
    return merged->count == merged->planned ||
           sp_fail(error, SP_EXIT_USAGE,
                   "the shards have %zu of %zu results; did one stop under --fail-fast?",
                   merged->count, merged->planned);
}

static bool join(const char *tool, const struct sp_strings *operands, struct sp_report *merged,
                 struct sp_error *error)
{
    const char **sources = sp_alloc(SP_MAX_SHARDS + 1, sizeof *sources);
    bool valid = true;
    for (size_t i = 0; valid && i < operands->count; i++) {
        struct sp_report shard = {0};
        valid = read_shard(operands->items[i], &shard, error);
        unsigned number = shard.shard;
        if (valid && strcmp(shard.tool, tool) != 0)
            valid = sp_fail(error, SP_EXIT_USAGE, "it is from %s; merge it with that", shard.tool);
        valid = valid && add_shard(merged, &shard, error);
        if (valid && sources[number])
            valid = sp_fail(error, SP_EXIT_USAGE, "shard %u is given twice, also by %s", number,
                            sources[number]);
        if (!valid)
            sp_error_set(error, SP_EXIT_USAGE, "cannot merge %s: %s", operands->items[i],
                         error->message);
        sources[number] = operands->items[i];
        sp_report_free(&shard);
    }
    sp_report_sort(merged);
    valid = valid && check_whole(merged, sources, error);
    free(sources);
    merged->shard = merged->shard_count = 1;
    return valid;
}

int sp_run_merge(const struct sp_run_plan *plan, int argc, char **argv)
{
    struct sp_run_options options = {0};
    struct sp_option table[SP_MERGE_OPTION_ROWS];
    sp_merge_option_table(&options, table);
    char *synopsis = sp_format("%s merge DIR... [options]", plan->tool);
    const struct sp_usage usage = {synopsis,
                                   "Combines the --out folders of all the shards of one run into "
                                   "one report. Each result keeps\n"
                                   "its status, unless you give --baseline or --flakes, which are "
                                   "then applied to all results.",
                                   1,
                                   SIZE_MAX,
                                   {table}};
    struct sp_strings operands = {0};
    struct sp_expectations expectations = {0};
    struct sp_report merged = {0};
    struct sp_error error;
    bool done = sp_options_parse(&usage, argc, argv, &operands, &error) &&
                sp_run_read_expectations(plan, &options, &expectations, &error) &&
                join(plan->tool, &operands, &merged, &error) &&
                (!options.out || sp_run_prepare_folder(&options, &error));
    if (done && (options.baseline || options.flakes.count > 0))
        done = sp_run_apply_expectations(&options, &expectations, &merged, &error);
    int status = done ? sp_run_publish(plan, &options, &merged) : sp_error_report(&error);
    sp_report_free(&merged);
    sp_expectations_free(&expectations);
    sp_strings_free(&operands);
    sp_run_options_free(&options);
    free(synopsis);
    return status;
}
