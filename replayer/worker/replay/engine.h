/* The inside of a replay, for handlers, window systems and checkpoints. */
#ifndef REPLAYER_WORKER_REPLAY_ENGINE_H
#define REPLAYER_WORKER_REPLAY_ENGINE_H

#include "trace/reader.h"
#include "worker/replay/context.h"

struct problem {
    uint64_t call, count;
    const char *function, *format;
    enum severity severity;
    char *message;
};

struct replay {
    struct trace *trace;
    char *path;
    struct replay_options options;
    const struct sp_spec *spec;
    struct sp_target *target;
    struct sp_channel *channel;
    struct replay_observer observer;

    struct replay_call call;
    struct arena scratch;    /* lasts for one call */
    struct arena dispatches; /* one for each signature */
    uint64_t frames, gl_calls, read_backs, bindings;
    bool repeating; /* the observer is having a call executed again */
    bool stopped, failed;
    struct sp_error failure;

    struct sp_map threads; /* of struct thread */
    uint64_t thread_id;
    struct thread *thread;
    struct context *context; /* the thread's, if the target has made it current */
    struct {
        const struct sp_context *context;
        const struct sp_surface *draw, *read;
    } bound; /* on the target */

    /* By the captured handles. The first two hold a reference to each value. */
    struct sp_map contexts, drawables, configs;
    struct mapping *mappings;
    size_t mapping_count, mapping_capacity;

    json_t *driver;                /* the identity, from the first context */
    struct sp_error context_error; /* why the last context could not be made */
    struct sp_map read_methods;    /* that passed the self-test, by API and stencil format */
    bool drawing_proven;
    struct problem *problems;
    size_t problem_count, problem_capacity;
    struct replay_trust trust;
};

/* replay_report() for an earlier call. `function` must last as long as the replay. */
void replay_report_at(struct replay *replay, uint64_t call, const char *function,
                      enum severity severity, const char *format, ...) SP_PRINTF(5);

/* Marks the call as refused, and reports why as a doubt. Returns false. */
bool call_refuse(struct replay *replay, struct replay_call *call, const char *format, ...)
    SP_PRINTF(3);

/* Zeroed memory for the length of the call. NULL means that the call has been refused. */
void *call_scratch(struct replay *replay, struct replay_call *call, uint64_t size);

/* Calls the observer's `leaving` hook, after which there may be no current context. */
void replay_leave_image(struct replay *replay);

/* Takes the driver's errors, outside glBegin and glEnd, and returns the first. They are put down to
 * `call`; if that is NULL they are our own, and only a breakdown counts. */
GLenum errors_take(struct replay *replay, const struct replay_call *call);

/* Reports the error that the context still holds, if any: the trace will say no more about it. */
void errors_settle(struct replay *replay, struct context *context);

/* Holds the errors raised so far to the result of the trace's glGetError. */
void replay_get_error(struct replay *replay, struct replay_call *call);

/* Applies the call to the tracked state, and sets its `state`, `effects` and CALL_CAN_CHANGE. */
void call_track(struct replay *replay, struct replay_call *call);

#endif
