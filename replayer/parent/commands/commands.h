/* The commands of stencil-replay, and what they share. */
#ifndef REPLAYER_PARENT_COMMANDS_COMMANDS_H
#define REPLAYER_PARENT_COMMANDS_COMMANDS_H

#include "protocol/stream.h"

int command_info(int argc, char **argv);
int command_run(int argc, char **argv);
int command_dump(int argc, char **argv);
int command_record(int argc, char **argv);
int command_check(int argc, char **argv);
int command_diff(int argc, char **argv);
int command_verify(int argc, char **argv);

/* The command line of a command that replays through a stream. Owns its members. */
struct replay_command {
    const char *target, *at_word;
    uint64_t timeout;
    bool json;
    struct replay_arguments words;
    struct sp_strings traces;
    /* From those: */
    struct sp_spec spec;
    struct replay_options options;
    char *at;
};

/* Parses --target, --at, --timeout, --json, the replay options and the command's own, which are the
 * first table of `usage`. Set `at_word` to the default first, or leave it NULL if --at is required.
 * Free the command either way. */
bool replay_command_parse(struct replay_command *command, const struct sp_usage *usage, int argc,
                          char **argv, struct sp_error *error);
void replay_command_free(struct replay_command *command);

/* Borrows from the command. */
struct stream_request replay_command_request(const struct replay_command *command, const char *path,
                                             enum stream_content content);

/* For a stream that has ended: prints its problems and what became of it on stderr, and returns the
 * exit status that they come to. */
int replay_command_conclude(const struct stream *stream, const char *prefix);

/* For a stream that gave no checkpoint: says why, and returns the exit status. */
int replay_command_explain_nothing(const struct replay_command *command,
                                   const struct stream *stream);

/* Adds "trace", "verdict", and "error" if there was one, to a copy of the stream's summary. */
json_t *replay_command_summary(const struct stream *stream);

/* Refuses an output path, which may be NULL, if a slip has made it name a trace. */
bool may_replace(const char *path, struct sp_error *error);

/* Prints it on stdout, and takes over the reference. */
void print_json(json_t *object);

#endif
