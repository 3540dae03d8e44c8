/* `stencil-suite run` and `stencil-suite merge`. */
#include "parent/commands/commands.h"

#include "parent/reducer/reduce.h"
#include "parent/reproducer/files.h"

#include <stdlib.h>

struct run_command {
    struct sp_run_options options;
    const char *surface;
    uint64_t reduce_seconds;
    struct catalog catalog;
};

static void finished(void *user, const struct sp_task *task, struct sp_result *result)
{
    const struct run_command *run = user;
    if (result->outcome == SP_PASS || result->outcome == SP_SKIP)
        return;
    result->command =
        repeat_command(catalog_find(&run->catalog, task->name), run->options.target, run->surface);
}

static void started(void *user, const json_t *driver, const struct sp_task *tasks, size_t count)
{
    const struct run_command *run = user;
    (void)driver;
    estimate_print(&run->options, run->surface, tasks, count);
}

/* A merge has no `user`, and no driver to reduce failures on. */
static void summarise(void *user, struct sp_report *report, const char *out)
{
    const struct run_command *run = user;
    struct summary_input input;
    summary_start(report, &input);
    if (run)
        reduce_failures(&input, &(struct reduce_options){&run->catalog, run->options.target,
                                                         run->surface, (double)run->options.timeout,
                                                         (double)run->reduce_seconds});
    summary_write(&input);
    if (out)
        reproducers_save(&report->summary.findings, out);
}

static void list_names(struct sp_strings *names)
{
    struct catalog catalog = {0};
    cases_gather(&catalog);
    for (size_t i = 0; i < catalog.count; i++)
        sp_strings_add(names, catalog.items[i].name);
    catalog_free(&catalog);
}

static int run_level(struct run_command *run, enum level level)
{
    cases_gather(&run->catalog);
    json_t *settings =
        job_to_json(&(struct job){.level = level_name(level), .surface = run->surface});
    struct sp_run_plan plan = {.tool = TOOL_NAME,
                               .role = ROLE_CASES,
                               .settings = settings,
                               .user = run,
                               .started = started,
                               .finished = finished,
                               .summarise = summarise,
                               .list_names = list_names};
    struct sp_task *tasks = tasks_of_level(&run->catalog, level, &plan.count);
    plan.tasks = tasks;
    int status = sp_run(&plan, &run->options);
    free(tasks);
    json_decref(settings);
    catalog_free(&run->catalog);
    return status;
}

int command_run(int argc, char **argv)
{
    struct run_command run = {.surface = "default", .reduce_seconds = DEFAULT_REDUCE_SECONDS};
    const char *level_text = NULL;
    const struct sp_option own[] = {{"target", "SPEC", TARGET_HELP, .text = &run.options.target},
                                    {"level", "LEVEL", LEVEL_HELP, .text = &level_text},
                                    {"surface", "NAME", SURFACE_HELP, .text = &run.surface},
                                    {"reduce-time", "SECONDS",
                                     "spend about this long at most on reducing failures to short "
                                     "sequences of calls, or with 0 reduce none (default: 60)",
                                     .number = &run.reduce_seconds, .maximum = 1000000},
                                    {0}};
    struct sp_option shared[SP_RUN_OPTION_ROWS];
    sp_run_option_table(&run.options, shared);
    const struct sp_usage usage = {
        TOOL_NAME " run [options]",
        "Runs cases on a driver, and checks the results against the reference model.",
        .tables = {own, shared}};
    struct sp_error error;
    enum level level;
    bool parsed = sp_options_parse(&usage, argc, argv, NULL, &error) &&
                  level_parse(level_text, &level, &error) &&
                  check_surface_option(run.surface, &error);
    int status = parsed ? run_level(&run, level) : sp_error_report(&error);
    sp_run_options_free(&run.options);
    return status;
}

int command_merge(int argc, char **argv)
{
    const struct sp_run_plan plan = {
        .tool = TOOL_NAME, .summarise = summarise, .list_names = list_names};
    return sp_run_merge(&plan, argc, argv);
}
