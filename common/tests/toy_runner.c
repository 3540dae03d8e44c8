/* For the system tests: the runner with tasks that do what their names say, and no driver.
 * TOY_RENDERER names the pretend driver, and TOY_FLAG a file that some tasks look for.
 * TOY_FINDINGS names a JSON file with an array of findings, and makes the toy report as the suite
 * does. */
#include "base/json.h"
#include "report/picture.h"
#include "run/run.h"
#include "target/gl.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char hostile[] =
    "<script>document.title='x'</script> & \"q\" ]]> \x01\xff\nVerdict: pass";

static bool is_flagged(void)
{
    const char *flag = getenv("TOY_FLAG");
    return flag && access(flag, F_OK) == 0;
}

static void add_pictures(struct sp_result *result)
{
    uint8_t pixels[2][8] = {{0, 1, 2, 3, 4, 5, 6, 7}, {0, 1, 2, 3, 4, 5, 6, 200}};
    struct sp_image expected = {4, 2, 8, pixels[0], .capacity = 8};
    struct sp_image actual = {4, 2, 8, pixels[1], .capacity = 8};
    sp_picture_set(&result->picture, hostile, &expected, &actual);
    *SP_APPEND(&result->timeline) = (struct sp_timeline_entry){7, 0, "\"><b>", SP_TIMELINE_FAULT};
}

static bool run_task(void *user, const char *argument, struct sp_result *result)
{
    struct sp_channel *channel = user;
    const char *name = argument;
    if (strstr(name, "-gl-"))
        sp_channel_gl_call(channel, SP_GL_Clear, strstr(name, "returned"));
    for (bool returned = false; strstr(name, "endless-calls"); returned = !returned) {
        sp_channel_gl_call(channel, SP_GL_Flush, returned);
        usleep(1000);
    }
    if (strstr(name, "crash")) {
        puts("last words");
        raise(SIGSEGV);
    }
    if (strstr(name, "exit"))
        exit(0);
    if (strstr(name, "orphan") && fork() == 0)
        pause();
    while (strstr(name, "flood-forever") || (strstr(name, "hang") && !is_flagged()))
        strstr(name, "flood") ? puts("noise") : usleep(10000);
    for (int i = 0; strstr(name, "flood") && i < 100000; i++)
        puts("Verdict: noise");
    bool fails = strstr(name, "fail") || (strstr(name, "flaky") && !is_flagged());
    FILE *flag = strstr(name, "flaky") ? fopen(getenv("TOY_FLAG"), "w") : NULL;
    if (flag)
        fclose(flag);
    if (strstr(name, "picture"))
        add_pictures(result);
    if (!strstr(name, "forget"))
        sp_result_set(result,
                      fails                  ? SP_FAIL
                      : strstr(name, "skip") ? SP_SKIP
                                             : SP_PASS,
                      "%s", strstr(name, "hostile") ? hostile : "as named");
    return true;
}

static bool serve(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                  struct sp_error *error)
{
    (void)spec;
    (void)job;
    const char *renderer = getenv("TOY_RENDERER");
    if (renderer && !strcmp(renderer, "none"))
        return sp_fail(error, SP_EXIT_TARGET, "no toy driver");
    sp_run_serve(channel, json_pack("{ss}", "renderer", renderer ? renderer : "toy"), run_task,
                 channel);
    return true;
}

static void summarise(void *user, struct sp_report *report, const char *out)
{
#define FIELD(member) SP_FIELD(struct sp_finding, member)
    static const struct sp_field fields[] = {
        FIELD(title),      FIELD(text),  FIELD(command),          FIELD(calls), FIELD(program),
        FIELD(reproducer), FIELD(known), FIELD(position_matters), {0}};
    (void)user;
    (void)out;
    const char *path = getenv("TOY_FINDINGS");
    if (!path)
        return;
    json_t *findings = json_load_file(path, 0, NULL);
    report->summary.is_of_suite = true;
    sp_summary_add_figure(&report->summary, "Toy figure", "%zu", report->count);
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *object = json_array_get(findings, i),
                     *cases = json_object_get(object, "cases");
        struct sp_finding *finding = SP_APPEND(&report->summary.findings);
        sp_json_decode(fields, object, finding);
        for (size_t k = 0; k < json_array_size(cases); k++)
            sp_strings_add(&finding->cases, json_string_value(json_array_get(cases, k)));
    }
    struct sp_coverage *map = SP_APPEND(&report->summary.coverage);
    map->surface = sp_copy_text("toy");
    for (int i = 0; i < SP_COVERAGE_SIDE; i++)
        map->funcs[i] = map->ops[i] = "NOTEQUAL";
    json_decref(findings);
}

/* A name may end in "@GROUP:COST". */
static int run(int argc, char **argv)
{
    struct sp_run_options options = {0};
    struct sp_option table[SP_RUN_OPTION_ROWS];
    sp_run_option_table(&options, table);
    const struct sp_option own[] = {{"target", "SPEC", "the target", .text = &options.target}, {0}};
    const struct sp_usage usage = {"toy run NAME...", "Runs tasks.", 1, SIZE_MAX, {own, table}};
    struct sp_strings names = {0};
    struct sp_error error;
    bool parsed = sp_options_parse(&usage, argc, argv, &names, &error);
    struct sp_task *tasks = sp_alloc(names.count, sizeof *tasks);
    for (size_t i = 0; i < names.count; i++) {
        char *rest = strrchr(names.items[i], '@');
        tasks[i] = (struct sp_task){.name = names.items[i], .argument = names.items[i], .cost = 1};
        if (rest) {
            tasks[i].group = (unsigned)strtoul(rest + 1, &rest, 10);
            tasks[i].cost = strtod(rest + 1, NULL);
        }
    }
    struct sp_run_plan plan = {
        .tool = "toy", .role = "toy", .tasks = tasks, .count = names.count, .summarise = summarise};
    int status = parsed ? sp_run(&plan, &options) : sp_error_report(&error);
    free(tasks);
    sp_strings_free(&names);
    sp_run_options_free(&options);
    return status;
}

static int merge(int argc, char **argv)
{
    return sp_run_merge(&(struct sp_run_plan){.tool = "toy"}, argc, argv);
}

int main(int argc, char **argv)
{
    static const struct sp_role roles[] = {{"toy", serve}, {0}};
    static const struct sp_command commands[] = {
        {"run", "run", run}, {"merge", "merge", merge}, {0}};
    if (sp_is_worker(argc, argv))
        _exit(sp_worker_main(roles));
    return sp_commands_run("A toy.", commands, argc, argv);
}
