/* The worker's side, and the texts of a result. */
#include "base/text.h"
#include "parent/commands/batch.h"
#include "process/parent.h"
#include "process/worker.h"

#include <stdlib.h>

bool gate_serve(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                bool (*task)(void *user, const char *argument, struct sp_result *result),
                struct sp_error *error)
{
    double timeout = json_number_value(json_object_get(job, "timeout"));
    struct gate_worker worker = {channel, spec, sp_target_open(spec, error),
                                 replay_options_from_json(job),
                                 timeout > 0 ? timeout : SP_DEFAULT_TIMEOUT};
    struct sp_window window = {0};
    if (!worker.target)
        return false;
    bool usable =
        sp_window_open(&window, worker.target, SP_API_AUTO, &SP_CONFIG_DEFAULT, 1, 1, error);
    json_t *driver = usable ? sp_target_identity(worker.target, window.context) : NULL;
    sp_window_close(&window, worker.target);
    if (usable)
        sp_run_serve(channel, driver, task, &worker);
    return usable;
}

void gate_give_up(struct sp_result *result, const struct sp_error *error)
{
    struct sp_ledger ledger = {.unfit = error->code};
    sp_ledger_open(&ledger, SP_ITEM_REPLAY, 1);
    sp_result_conclude(result, &ledger, "%s", error->message);
    json_object_set_new(result->details, "exit", json_integer(error->code));
}

void gate_append_line(char **message, char *line)
{
    char *longer = sp_format("%s%s%s", *message, **message ? "\n" : "", line);
    free(*message);
    free(line);
    *message = longer;
}

void gate_append_problems(char **message, const struct problem_list *problems, const char *prefix)
{
    for (size_t i = 0; i < problems->count; i++) {
        char *text = problem_text(&problems->items[i]);
        gate_append_line(message, sp_format("%s%s", prefix, text));
        free(text);
    }
}

void gate_append_word(char **command, const char *option, const char *word)
{
    if (!word)
        return;
    char *quoted = sp_text_shell(word);
    char *longer = sp_format("%s %s%s", *command, option, quoted);
    free(quoted);
    free(*command);
    *command = longer;
}

void gate_append_replay_arguments(char **command, const struct replay_arguments *words)
{
    gate_append_word(command, "--size ", words->size);
    gate_append_word(command, "--samples ", words->samples);
    gate_append_word(command, "--stencil-bits ", words->stencil_bits);
    for (size_t i = 0; i < words->limits.count; i++)
        gate_append_word(command, "--limit ", words->limits.items[i]);
}
