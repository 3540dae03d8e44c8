/* The commands of stencil-replay, and what they share. */
#ifndef REPLAYER_PARENT_COMMANDS_COMMANDS_H
#define REPLAYER_PARENT_COMMANDS_COMMANDS_H

#include "protocol/stream.h"
#include "protocol/when.h"
#include "run/run.h"

#define PROGRAM "stencil-replay"

#define NOT_CHOSEN UINT64_MAX

/* The parsed command line. An option that the command does not have is zero. */
struct command_line {
    const char *name;
    struct sp_strings operands;
    struct sp_run_options run; /* also holds --target, --timeout, --json and --out */
    struct replay_arguments arguments;
    const char *at;     /* or --calls */
    const char *output; /* or --expected */
    const char *format, *against;
    bool exact;
    uint64_t budget;
    uint64_t sample, layer; /* NOT_CHOSEN unless given */
    /* Derived from those. */
    struct sp_spec spec; /* only for `run`, `dump`, `record` and `reduce` */
    struct job job;      /* for the first operand */
    struct when when;
    struct pairs pairs; /* only for a command that takes many traces, and `diff` */
};

/* Each returns the exit status. command_batch() is both `check` and `verify`. */
int command_info(struct command_line *line);
int command_run(struct command_line *line);
int command_dump(struct command_line *line);
int command_record(struct command_line *line);
int command_diff(struct command_line *line);
int command_reduce(struct command_line *line);
int command_batch(struct command_line *line);
int command_merge(int argc, char **argv);

/* ---- command_line.c ---- */

int commands_main(int argc, char **argv);

/* The shell command that repeats this one for a single trace. The caller frees it. */
char *command_to_repeat(const struct command_line *line, const struct pair *pair);

/* ---- shared.c: for `run`, `dump` and `record` ---- */

/* stream_start(), but an unreadable trace is reported whatever the state of the target. */
bool start_replay(struct stream *stream, const struct job *job);

/* For a stream that has ended: prints its problems and any error on stderr, and returns the exit
 * status. `count` is the number of checkpoints that it gave. */
int finish_replay(const struct command_line *line, const struct stream *stream, size_t count,
                  const char *prefix);

/* Prints it on stderr, and returns the exit status. */
int report_damage(const struct damage *damage);

/* The stream's summary as --json prints it, with "trace", "verdict" and perhaps "error". */
json_t *stream_to_json(const struct stream *stream);

/* Refuses an output path, which may be NULL, if it names a trace. That is surely a mistake. */
bool may_replace(const char *path, struct sp_error *error);

/* Prints it on stdout, and takes over the reference. */
void print_json(json_t *object);

#endif
