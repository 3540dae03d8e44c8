#include "commands/commands.h"

#include "base/text.h"
#include "check/check.h"
#include "run/run.h"

#include <stdlib.h>
#include <sys/stat.h>

#define TOOL "stencil-replay"

struct gate {
    struct pairs pairs;
    struct sp_run_options run;
    struct replay_options options;
    int worst; /* of the statuses of traces that could not be checked */
};

static char *command_to_repeat(const struct gate *gate, const struct pair *pair)
{
    char *words[] = {sp_text_shell(pair->trace), sp_text_shell(pair->recording),
                     sp_text_shell(gate->run.target ? gate->run.target : "system")};
    char *command =
        sp_format(TOOL " check %s --expected %s --target %s", words[0], words[1], words[2]);
    for (size_t i = 0; i < SP_COUNT(words); i++)
        free(words[i]);
    return command;
}

static uint64_t detail(const struct sp_result *result, const char *key)
{
    return (uint64_t)json_integer_value(json_object_get(result->details, key));
}

static void finished(void *user, const struct sp_task *task, struct sp_result *result)
{
    struct gate *gate = user;
    const struct pair *pair = gate->pairs.items;
    while (pair->name != task->name)
        pair++;
    char *call = stream_name_call(pair->trace, &gate->options.limits, detail(result, "position"),
                                  detail(result, "detail"));
    if (call) {
        char *cause = sp_copy_text(result->message ? result->message : "");
        sp_result_set(result, result->outcome, "at %s: %s", call, cause);
        free(cause);
    }
    free(call);
    /* Among many traces, one that the target cannot replay is only a failure. */
    int status = (int)detail(result, "exit");
    if (status == SP_EXIT_USAGE || (status && gate->pairs.count == 1)) {
        struct sp_error error;
        sp_error_set(&error, status, "%s", result->message);
        sp_error_report(&error);
        gate->worst = status > gate->worst ? status : gate->worst;
    }
    char *command = command_to_repeat(gate, pair);
    result->details = result->details ? result->details : json_object();
    json_object_set_new(result->details, "command", sp_json_text(command));
    free(command);
}

static json_t *summarise(void *user, const struct sp_report *report, const char *out)
{
    (void)user;
    (void)out;
    unsigned long long compared = 0, wrong = 0;
    for (size_t i = 0; i < report->count; i++) {
        compared += detail(&report->results[i], "checkpoints");
        wrong += detail(&report->results[i], "wrong");
    }
    return json_pack("{s[{ss so}]}", "figures", "label", "Checkpoints", "value",
                     json_sprintf("%llu compared, %llu differ", compared, wrong));
}

static int check(struct gate *gate)
{
    size_t count = gate->pairs.count;
    struct sp_task *tasks = sp_alloc(count, sizeof *tasks);
    char **arguments = sp_alloc(count, sizeof *arguments);
    for (size_t i = 0; i < count; i++) {
        const struct pair *pair = &gate->pairs.items[i];
        struct stat status;
        double bytes = stat(pair->trace, &status) == 0 ? (double)status.st_size : 0;
        arguments[i] = check_argument(pair);
        tasks[i] = (struct sp_task){pair->name, 0.2 + bytes / 1e6, 0, arguments[i]};
    }
    json_t *settings = replay_options_to_json(&gate->options);
    const struct sp_run_plan plan = {
        .tool = TOOL,
        .role = CHECK_ROLE,
        .settings = settings,
        .tasks = tasks,
        .count = count,
        .isolate = true,
        .print_all = true,
        .user = gate,
        .finished = finished,
        .summarise = summarise,
    };
    int status = sp_run(&plan, &gate->run);
    json_decref(settings);
    for (size_t i = 0; i < count; i++)
        free(arguments[i]);
    free(arguments);
    free(tasks);
    return status == SP_EXIT_FAILURES && gate->worst ? gate->worst : status;
}

int command_check(int argc, char **argv)
{
    struct gate gate = {0};
    struct replay_words words = {0};
    const char *expected = NULL;
    const struct sp_option own[] = {
        {"expected", "PATH", "the recording, or a folder of many (default: beside each trace)",
         .text = &expected},
        {"target", "SPEC", "the driver to replay on (default: system)", .text = &gate.run.target},
        {0},
    };
    struct sp_option running[SP_RUN_OPTION_ROWS], replaying[REPLAY_OPTION_ROWS];
    sp_run_option_table(&gate.run, running);
    replay_option_table(&words, replaying);
    const struct sp_usage usage = {
        .synopsis = TOOL " check TRACE|FOLDER... [--expected PATH] [options]",
        .about = "Replays each trace as it was recorded, and names the first call after which the\n"
                 "stencil differs from the recording.",
        .least_operands = 1,
        .most_operands = SIZE_MAX,
        .tables = {own, running, replaying + REPLAY_DRAWABLE_ROWS},
    };
    struct sp_strings operands = {0};
    struct sp_error error;
    int status = sp_options_parse(&usage, argc, argv, &operands, &error) &&
                         replay_options_parse(&gate.options, &words, &error) &&
                         pairs_find(&gate.pairs, &operands, expected, &error)
                     ? check(&gate)
                     : sp_error_report(&error);
    pairs_free(&gate.pairs);
    sp_run_options_free(&gate.run);
    sp_strings_free(&words.limits);
    sp_strings_free(&operands);
    return status;
}

int command_merge(int argc, char **argv)
{
    const struct sp_run_plan plan = {.tool = TOOL, .print_all = true, .summarise = summarise};
    return sp_run_merge(&plan, argc, argv);
}
