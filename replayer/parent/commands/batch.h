/* Traces as tasks of the common runner, for `check` and `verify`. */
#ifndef REPLAYER_PARENT_COMMANDS_BATCH_H
#define REPLAYER_PARENT_COMMANDS_BATCH_H

#include "protocol/options.h"
#include "protocol/summary.h"
#include "recording/pairs.h"
#include "run/run.h"
#include "target/target.h"

#define GATE_TOOL "stencil-replay"

/* The command sets the first two members, and its own options may set the third. */
struct gate {
    const char *role;                           /* which is also the command's name */
    char *(*argument)(const struct pair *pair); /* of a task that has a recording; else NULL */
    const char *expected;
    struct pairs pairs;
    struct sp_run_options run;
    struct replay_arguments words;
    struct replay_options options;
    int worst; /* of the exit statuses of traces that could not be checked */
};

/* The whole command. `usage` has its text and, as the first table, its own options. */
int gate_run(struct gate *gate, const struct sp_usage *usage, int argc, char **argv);
int gate_merge(int argc, char **argv);

/* What a task gets as its `user`. Everything is borrowed. */
struct gate_worker {
    struct sp_channel *channel;
    const struct sp_spec *spec;
    struct sp_target *target;
    struct replay_options options;
    double timeout;
};

/* The body of a role. A task's details may count "checkpoints" and "wrong" ones. */
bool gate_serve(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                bool (*task)(void *user, const char *argument, struct sp_result *result),
                struct sp_error *error);

/* For a trace that cannot be checked, for a fault in the input or the target. */
void gate_give_up(struct sp_result *result, const struct sp_error *error);

/* Each of these replaces an allocated text by a longer one. The first frees `line`. */
void gate_append_line(char **message, char *line);
void gate_append_problems(char **message, const struct problem_list *problems, const char *prefix);

/* Adds " OPTION" and the quoted word, unless the word is NULL. */
void gate_append_word(char **command, const char *option, const char *word);
void gate_append_replay_arguments(char **command, const struct replay_arguments *words);

#endif
