/* The options of every command that replays, on the command line and in a worker's job. */
#ifndef REPLAYER_PROTOCOL_OPTIONS_H
#define REPLAYER_PROTOCOL_OPTIONS_H

#include "base/options.h"
#include "trace/limits.h"

#include <jansson.h>

/* As the user wrote them. All zeros is the default of each. */
struct replay_arguments {
    const char *size, *samples, *stencil_bits;
    struct sp_strings limits; /* the caller frees it */
};

struct replay_options {
    int width, height;         /* of every window; 0 to follow the trace */
    int samples, stencil_bits; /* of every drawable; -1 to follow the trace */
    struct limits limits;
};

/* Fills a table for sp_usage. --target, --timeout and --at are each command's own. */
enum { REPLAY_OPTION_ROWS = 5, REPLAY_DRAWABLE_ROWS = 3 /* the first: size, samples, bits */ };
void replay_option_table(struct replay_arguments *given,
                         struct sp_option table[REPLAY_OPTION_ROWS]);

bool replay_options_parse(struct replay_options *options, const struct replay_arguments *given,
                          struct sp_error *error);

/* A new object, to which a command may add members of its own to make a job. */
json_t *replay_options_to_json(const struct replay_options *options);

/* What is missing, or out of range, gets its default. */
struct replay_options replay_options_from_json(const json_t *object);

/* Puts a path, which need not be UTF-8, into a job, and takes it out; the caller frees that. */
void job_set_path(json_t *job, const char *key, const char *path);
char *job_get_path(const json_t *job, const char *key);

#endif
