/* The parent's side. */
#include "parent/commands/batch.h"

#include "base/json.h"
#include "protocol/stream.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static char *command_to_repeat(const struct gate *gate, const struct pair *pair)
{
    const char *target = gate->run.target ? gate->run.target : "system";
    char *command = sp_format(GATE_TOOL " %s", gate->role);
    gate_append_word(&command, "", pair->trace);
    gate_append_word(&command, "--expected ", gate->argument ? pair->recording : NULL);
    gate_append_word(&command, "--target ", target);
    gate_append_replay_arguments(&command, &gate->words);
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
    char *call =
        stream_name_call(pair->trace, &gate->options.limits, result->position, result->detail);
    if (call) {
        char *cause = sp_copy_text(result->message ? result->message : "");
        sp_result_conclude(result, &result->ledger, "at %s: %s", call, cause);
        free(cause);
    }
    free(call);
    /* Among many traces, one that the target cannot replay is only Missing. */
    int status = (int)result->ledger.unfit;
    if (status == SP_EXIT_USAGE || (status && gate->pairs.count == 1)) {
        struct sp_error error;
        sp_error_set(&error, status, "%s", result->message);
        sp_error_report(&error);
        gate->worst = status > gate->worst ? status : gate->worst;
    }
    result->command = command_to_repeat(gate, pair);
}

static void summarise(void *user, struct sp_report *report, const char *out)
{
    (void)user;
    (void)out;
    bool compares = !strcmp(sp_json_get_text(report->settings, "command"), "check");
    unsigned long long checkpoints = 0, wrong = 0;
    for (size_t i = 0; i < report->count; i++) {
        checkpoints += detail(&report->results[i], "checkpoints");
        wrong += detail(&report->results[i], "wrong");
    }
    sp_summary_add_figure(&report->summary, "Checkpoints",
                          compares ? "%llu compared, %llu differ" : "%llu judged; %llu calls wrong",
                          checkpoints, wrong);
}

static int run(struct gate *gate)
{
    size_t count = gate->pairs.count;
    struct sp_task *tasks = sp_alloc(count, sizeof *tasks);
    char **arguments = sp_alloc(count, sizeof *arguments);
    for (size_t i = 0; i < count; i++) {
        const struct pair *pair = &gate->pairs.items[i];
        struct stat status;
        double bytes = stat(pair->trace, &status) == 0 ? (double)status.st_size : 0;
        arguments[i] = gate->argument ? gate->argument(pair) : sp_copy_text(pair->trace);
        tasks[i] = (struct sp_task){pair->name, 0.2 + bytes / 1e6, 0, arguments[i]};
    }
    json_t *settings = replay_options_to_json(&gate->options);
    json_object_set_new(settings, "command", json_string(gate->role));
    json_object_set_new(settings, "timeout", json_integer((json_int_t)gate->run.timeout));
    const struct sp_run_plan plan = {
        .tool = GATE_TOOL,
        .role = gate->role,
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

int gate_run(struct gate *gate, const struct sp_usage *usage, int argc, char **argv)
{
    const struct sp_option target[] = {
        {"target", "SPEC", "the driver, with settings such as renderer=REGEX (default: system)",
         .text = &gate->run.target},
        {0},
    };
    struct sp_option running[SP_RUN_OPTION_ROWS], replaying[REPLAY_OPTION_ROWS];
    sp_run_option_table(&gate->run, running);
    replay_option_table(&gate->words, replaying);
    struct sp_usage whole = *usage;
    whole.min_operands = 1;
    whole.max_operands = SIZE_MAX;
    whole.tables[1] = target;
    whole.tables[2] = running;
    /* A recording says how large and deep the drawables were. */
    whole.tables[3] = replaying + (gate->argument ? REPLAY_DRAWABLE_ROWS : 0);
    struct sp_strings operands = {0};
    struct sp_error error;
    int status = sp_options_parse(&whole, argc, argv, &operands, &error) &&
                         replay_options_parse(&gate->options, &gate->words, &error) &&
                         pairs_find(&gate->pairs, &operands, gate->expected, &error)
                     ? run(gate)
                     : sp_error_report(&error);
    pairs_free(&gate->pairs);
    sp_run_options_free(&gate->run);
    sp_strings_free(&gate->words.limits);
    sp_strings_free(&operands);
    return status;
}

int gate_merge(int argc, char **argv)
{
    const struct sp_run_plan plan = {.tool = GATE_TOOL, .print_all = true, .summarise = summarise};
    return sp_run_merge(&plan, argc, argv);
}
