/* stencil-suite as a dEQP program, for the runners that drive those. */
#include "parent/commands/commands.h"

#include "base/file.h"
#include "parent/deqp/arguments.h"
#include "parent/deqp/output.h"
#include "report/text_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Below the runners' usual 60 s, so that a hang is reported by us and the batch goes on. */
enum { DEFAULT_TIMEOUT = 55 };

struct deqp {
    struct deqp_arguments arguments;
    struct sp_run_options options;
    const char *surface;
    enum level level;
    struct catalog catalog;
    bool *matched; /* for each pattern */
    FILE *log;
    bool failed;
};

static bool read_caselist(const char *path, struct sp_strings *patterns, struct sp_error *error)
{
    struct sp_strings lines = {0};
    bool read = sp_text_file_read(path, &lines, error) &&
                (deqp_caselist_parse(&lines, patterns, error) ||
                 sp_fail(error, SP_EXIT_USAGE, "%s: %s", path, error->message));
    sp_strings_free(&lines);
    return read;
}

static bool parse(struct deqp *deqp, int argc, char **argv, struct sp_error *error)
{
    struct deqp_arguments *arguments = &deqp->arguments;
    const char *level = NULL;
    const struct sp_option table[] = {
        {"target", "SPEC", TARGET_HELP, .text = &deqp->options.target},
        {"level", "LEVEL", LEVEL_HELP "; a full name selects its case at any level",
         .text = &level},
        {"surface", "NAME", SURFACE_HELP, .text = &deqp->surface},
        {"timeout", "SECONDS", "report a case as hung after this long (default: 55)",
         .number = &deqp->options.timeout, .minimum = 1},
        {0}};
    const struct sp_usage usage = {
        TOOL_NAME
        " --deqp-case=NAME,... | --deqp-caselist-file=FILE | --deqp-runmode=MODE [options]",
        "Runs cases one after another, and reports them as a dEQP program does.",
        .tables = {table}};
    return deqp_arguments_parse(arguments, argc, argv, error) &&
           sp_options_parse(&usage, (int)arguments->others.count, arguments->others.items, NULL,
                            error) &&
           level_parse(level, &deqp->level, error) && check_surface_option(deqp->surface, error) &&
           (!arguments->caselist_file ||
            read_caselist(arguments->caselist_file, &arguments->patterns, error)) &&
           (!arguments->stdin_caselist || read_caselist("/dev/stdin", &arguments->patterns, error));
}

/* A case's own name selects it at any level. */
static bool is_selected(struct deqp *deqp, const char *name, bool in_level)
{
    const struct sp_strings *patterns = &deqp->arguments.patterns;
    bool selected = !deqp->arguments.selects && in_level;
    for (size_t i = 0; i < patterns->count; i++) {
        if (in_level ? deqp_pattern_matches(patterns->items[i], name)
                     : strcmp(patterns->items[i], name) == 0)
            selected = deqp->matched[i] = true;
    }
    return selected;
}

static size_t select_tasks(struct deqp *deqp, struct sp_task *tasks)
{
    size_t count = 0;
    for (size_t i = 0; i < deqp->catalog.count; i++) {
        const struct case_entry *entry = &deqp->catalog.items[i];
        if (is_selected(deqp, entry->name, entry->level <= deqp->level))
            tasks[count++] = (struct sp_task){.name = entry->name, .cost = entry->cost};
    }
    return count;
}

static bool list_cases(const struct deqp *deqp, const struct sp_task *tasks, size_t count,
                       struct sp_error *error)
{
    const char *path = deqp->arguments.export_file;
    struct sp_output output = {.stream = stdout};
    bool to_file = deqp->arguments.mode == DEQP_TEXT_LIST;
    if (to_file && !sp_output_open(&output, path ? path : "stencil-cases.txt", error))
        return false;
    for (size_t i = 0; i < count; i++)
        fprintf(output.stream, "TEST: %s\n", tasks[i].name);
    return !to_file || sp_output_commit(&output, error);
}

/* Runners ask for these cases first, to learn what the driver is. */
static const char *const info_cases[] = {"stencil.info.vendor", "stencil.info.renderer",
                                         "stencil.info.version", "stencil.info.extensions"};

/* Returns a bit for each of those that is selected. */
static unsigned select_info(struct deqp *deqp)
{
    unsigned fields = 0;
    for (size_t i = 0; i < SP_COUNT(info_cases); i++)
        fields |= (unsigned)is_selected(deqp, info_cases[i], false) << i;
    return fields;
}

static bool run_info(struct deqp *deqp, unsigned fields, struct sp_error *error)
{
    json_t *answer = ask_worker(deqp->options.target, ROLE_INFO, &(struct job){0},
                                (double)deqp->options.timeout, error);
    if (!answer)
        return false;
    struct driver_info info = driver_info_from_json(answer);
    const char *values[] = {info.identity.vendor, info.identity.renderer, info.identity.version,
                            info.extensions};
    for (size_t i = 0; i < SP_COUNT(info_cases); i++) {
        if (fields >> i & 1) {
            deqp_begin_case(deqp->log, info_cases[i]);
            deqp_end_case(deqp->log, info_cases[i], SP_PASS, "", values[i]);
        }
    }
    json_decref(answer);
    return true;
}

static void starting(void *user, const struct sp_task *task)
{
    deqp_begin_case(((struct deqp *)user)->log, task->name);
}

static void finished(void *user, const struct sp_task *task, struct sp_result *result)
{
    struct deqp *deqp = user;
    const char *message = result->message ? result->message : "";
    bool failed = !sp_status_successful(result->outcome);
    char *command = repeat_command(catalog_find(&deqp->catalog, task->name), deqp->options.target,
                                   deqp->surface);
    char *text = sp_format("%s\nRepeat: %s", message, command);
    deqp->failed |= failed;
    deqp_end_case(deqp->log, task->name, result->outcome, message, failed ? text : message);
    free(text);
    free(command);
}

static bool run_cases(struct deqp *deqp, const struct sp_task *tasks, size_t count,
                      struct sp_error *error)
{
    json_t *settings = job_to_json(&(struct job){.surface = deqp->surface});
    struct sp_run_plan plan = {
        TOOL_NAME,           ROLE_CASES, settings, tasks, count, .user = deqp, .starting = starting,
        .finished = finished};
    struct sp_report report;
    bool ran = sp_run_collect(&plan, &deqp->options, &report, error);
    deqp->failed |= report.interrupted;
    sp_report_free(&report);
    json_decref(settings);
    return ran;
}

/* A runner reports the names that get no result, so one line about them is enough. */
static bool check_selection(const struct deqp *deqp, bool any, struct sp_error *error)
{
    const struct sp_strings *patterns = &deqp->arguments.patterns;
    size_t first = 0;
    while (first < patterns->count && deqp->matched[first])
        first++;
    if (first == patterns->count)
        return any || sp_fail(error, SP_EXIT_USAGE, "the case list is empty");
    sp_error_set(error, SP_EXIT_USAGE,
                 "no case is called '%s'; `" TOOL_NAME " list` names them all",
                 patterns->items[first]);
    if (any)
        sp_error_report(error);
    return any;
}

static bool execute(struct deqp *deqp, struct sp_task *tasks, struct sp_error *error)
{
    const char *log_file = deqp->arguments.log_file;
    size_t count = select_tasks(deqp, tasks);
    unsigned fields = select_info(deqp);
    if (!check_selection(deqp, count || fields, error))
        return false;
    if (deqp->arguments.mode != DEQP_EXECUTE)
        return list_cases(deqp, tasks, count, error);
    if (log_file)
        deqp->log = fopen(log_file, "we");
    if (log_file && !deqp->log)
        return sp_fail(error, SP_EXIT_USAGE, "cannot write %s: %s", log_file, strerror(errno));
    deqp_begin_session(deqp->log);
    bool done = (!fields || run_info(deqp, fields, error)) &&
                (!count || run_cases(deqp, tasks, count, error));
    deqp_end_session(deqp->log);
    if (deqp->log && (ferror(deqp->log) | fclose(deqp->log)) && done)
        return sp_fail(error, SP_EXIT_USAGE, "cannot write %s: %s", log_file, strerror(errno));
    return done;
}

int command_deqp(int argc, char **argv)
{
    struct deqp deqp = {.options = {.jobs = 1, .timeout = DEFAULT_TIMEOUT}, .surface = "default"};
    struct sp_error error;
    cases_gather(&deqp.catalog);
    struct sp_task *tasks = sp_alloc(deqp.catalog.count, sizeof *tasks);
    bool done = parse(&deqp, argc, argv, &error);
    deqp.matched = sp_alloc(deqp.arguments.patterns.count + 1, sizeof *deqp.matched);
    done = done && execute(&deqp, tasks, &error);
    free(deqp.matched);
    free(tasks);
    catalog_free(&deqp.catalog);
    deqp_arguments_free(&deqp.arguments);
    /* piglit takes any other status than 0 for a failure, so a skipped case must have 0. */
    return !done ? sp_error_report(&error) : deqp.failed ? SP_EXIT_FAILURES : SP_EXIT_OK;
}
