/* What programs.c and locations.c keep about a program or shader. */
#ifndef REPLAYER_WORKER_CALLS_HANDLERS_PROGRAM_H
#define REPLAYER_WORKER_CALLS_HANDLERS_PROGRAM_H

#include "worker/replay/context.h"

struct program {
    /* A failure to build that the capture has not yet confirmed or excused. */
    char *failure;
    uint64_t failed_call;
    const char *failed_function;
    struct sp_map locations; /* of struct location, by interface and captured number */
    struct sp_map resources; /* of struct resource, by interface and captured index */
};

/* The driver's name for the program in the call's first argument. */
GLuint first_program(struct replay *replay, const struct replay_call *call);

/* The share group owns the result. The second makes a record if there is none. */
struct program *program_find(const struct context *context, GLuint name);
struct program *program_get(struct context *context, GLuint name);

/* Asks the driver for every location again, after a link. */
void locations_refresh(const struct context *context, GLuint name, struct program *program);
void locations_free(struct program *program);

#endif
