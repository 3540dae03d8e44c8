/* The worker's side: a child process that loads a driver, and talks to its parent over a channel.
 */
#ifndef SP_PROCESS_WORKER_H
#define SP_PROCESS_WORKER_H

#include "process/message.h"
#include "target/spec.h"

#include <stdint.h>

struct sp_channel;

/* A role is a job that a worker can be started for. A table ends with a zeroed row. */
struct sp_role {
    const char *name;
    /* `job` is borrowed. On false, the error reaches the parent as SP_EVENT_ERROR. */
    bool (*run)(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                struct sp_error *error);
};

/* Workers are this same program, started again. So main() begins with:
 *     if (sp_is_worker(argc, argv))
 *         _exit(sp_worker_main(roles));
 * _exit() keeps a driver's exit handlers from crashing or hanging after the work is done. */
bool sp_is_worker(int argc, char **argv);
int sp_worker_main(const struct sp_role *roles);

/* Takes over the reference to `header`. Returns false once the parent is gone. */
bool sp_channel_send(struct sp_channel *channel, json_t *header, const void *payload, size_t size);

/* Waits for the parent, with the time-out paused. Returns false once it has no more to say. */
bool sp_channel_receive(struct sp_channel *channel, struct sp_message *message);

/* Restarts the time-out and leaves two numbers, such as a call and its function, that the parent
 * can read after a crash or hang. It costs four stores. */
void sp_channel_progress(struct sp_channel *channel, uint64_t position, uint64_t detail);

/* Says that an enum sp_gl_function is about to be called, or has returned, so that the message of a
 * crash or time-out can name it, until the next sp_channel_progress(). It does not restart the
 * time-out, which therefore also ends an endless run of calls. */
void sp_channel_gl_call(struct sp_channel *channel, int function, bool returned);

/* Pauses the time-out while the worker waits for something other than the driver. */
void sp_channel_pause_timeout(struct sp_channel *channel, bool waiting);

#endif
