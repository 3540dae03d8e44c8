/* `stencil-suite list`. */
#include "parent/commands/commands.h"

#include <stdlib.h>
#include <string.h>

static int by_name(const void *first, const void *second)
{
    return strcmp(((const struct sp_task *)first)->name, ((const struct sp_task *)second)->name);
}

static void print_json(const struct catalog *catalog, const struct sp_task *tasks, size_t count)
{
    json_t *cases = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(cases,
                              json_pack("{ss ss sf}", "name", tasks[i].name, "level",
                                        level_name(catalog_find(catalog, tasks[i].name)->level),
                                        "cost", tasks[i].cost));
    json_t *all = json_pack("{so}", "cases", cases);
    json_dumpf(all, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(6));
    putchar('\n');
    json_decref(all);
}

int command_list(int argc, char **argv)
{
    struct sp_run_options options = {0};
    const char *level_text = NULL;
    const struct sp_option table[] = {
        {"level", "LEVEL", LEVEL_HELP, .text = &level_text},
        {"filter", "REGEX", "list only the names that contain a match for REGEX (may be repeated)",
         .list = &options.filters},
        {"shard", "K/N", "split the cases into N parts and list part K, as in 1/4",
         .text = &options.shard},
        {"json", NULL, "print JSON, with each case's level and its cost in seconds",
         .flag = &options.json},
        {0}};
    const struct sp_usage usage = {TOOL_NAME " list [options]",
                                   "Prints the names of the cases, sorted. It loads no driver.",
                                   .tables = {table}};
    struct sp_error error;
    struct catalog catalog;
    struct sp_task *tasks = NULL;
    enum level level;
    size_t count = 0;
    cases_gather(&catalog);
    bool listed = sp_options_parse(&usage, argc, argv, NULL, &error) &&
                  level_parse(level_text, &level, &error);
    if (listed) {
        tasks = tasks_of_level(&catalog, level, &count);
        listed = sp_run_select(&options, tasks, &count, &error);
    }
    if (listed) {
        qsort(tasks, count, sizeof *tasks, by_name);
        if (options.json)
            print_json(&catalog, tasks, count);
        for (size_t i = 0; i < count && !options.json; i++)
            puts(tasks[i].name);
    }
    free(tasks);
    catalog_free(&catalog);
    sp_run_options_free(&options);
    return listed ? SP_EXIT_OK : sp_error_report(&error);
}
