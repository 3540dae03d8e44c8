/* The options of every command that replays, on the command line and in a worker's job. */
#ifndef REPLAYER_PROTOCOL_OPTIONS_H
#define REPLAYER_PROTOCOL_OPTIONS_H

#include "base/memory.h"
#include "trace/limits.h"

#include <jansson.h>

/* The options as the user wrote them. One that was not given is NULL or empty. */
struct replay_arguments {
    const char *size, *samples, *stencil_bits;
    struct sp_strings limits; /* the caller frees it */
};

struct replay_options {
    int width, height;         /* of every window; 0 to follow the trace */
    int samples, stencil_bits; /* of every drawable; -1 to follow the trace */
    struct limits limits;
    /* The replay is to be judged, by the model or against another replay of the same calls. Its
     * stencil then need not be the application's own: see worker/calls/omissions.c. */
    bool for_verdict;
};

bool replay_options_parse(struct replay_options *options, const struct replay_arguments *given,
                          struct sp_error *error);

json_t *replay_options_to_json(const struct replay_options *options);

/* A member that is missing or out of range gets its default. */
struct replay_options replay_options_from_json(const json_t *object);

#endif
