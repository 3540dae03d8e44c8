/* The parent's side of worker processes, in which a driver's crash or hang is only a result. */
#ifndef SP_PROCESS_PARENT_H
#define SP_PROCESS_PARENT_H

#include "process/message.h"
#include "target/spec.h"

struct sp_worker;

/* Seconds. */
enum { SP_DEFAULT_TIMEOUT = 60 };

enum sp_event_kind {
    SP_EVENT_MESSAGE,
    /* After any of the next four the worker is gone, and only needs sp_worker_stop(). */
    SP_EVENT_FINISHED, /* its role returned true */
    SP_EVENT_ERROR,    /* its role returned false */
    SP_EVENT_CRASH,    /* a signal, or an exit that was not its role's */
    SP_EVENT_TIMEOUT,
    SP_EVENT_INTERRUPT, /* this process got SIGINT, SIGTERM or SIGHUP */
};

struct sp_event {
    enum sp_event_kind kind;
    size_t index;              /* of the worker */
    struct sp_message message; /* for SP_EVENT_MESSAGE; the caller frees it */
    /* For the last four kinds. After a crash or time-out its first line names the last
     * sp_channel_gl_call(), and it ends with the driver's last output. */
    struct sp_error error;
    uint64_t position, detail; /* the last sp_channel_progress() */
};

/* Starts a role under the spec's environment. `job` is borrowed. The worker times out when it has
 * neither sent a message nor shown progress for `timeout` seconds (0 for never), not counting time
 * spent waiting for the parent. Its stdout and stderr never reach ours, unless
 * STENCILPROOF_DRIVER_OUTPUT is set, which copies them to stderr. It dies with this process. */
struct sp_worker *sp_worker_start(const struct sp_spec *spec, const char *role, const json_t *job,
                                  double timeout, struct sp_error *error);

/* Waits for the next event of any worker. NULL entries are passed over; one must be alive. */
void sp_worker_wait(struct sp_worker *const *workers, size_t count, struct sp_event *event);

/* Takes over the reference to `header`. A dead worker shows at the next wait. */
void sp_worker_send(struct sp_worker *worker, json_t *header, const void *payload, size_t size);

/* Kills the worker and whatever it started, and frees it. Accepts NULL. */
void sp_worker_stop(struct sp_worker *worker);

/* Runs a role that sends one message, and returns that message's header, which the caller owns.
 * A crash or time-out is an error with the code SP_EXIT_TARGET. */
json_t *sp_worker_ask(const struct sp_spec *spec, const char *role, const json_t *job,
                      double timeout, struct sp_error *error);

/* Whether sp_worker_wait() would give SP_EVENT_INTERRUPT, for long work between two waits. */
bool sp_interrupted(void);

/* Seconds on a clock that never goes back. */
double sp_now(void);

#endif
