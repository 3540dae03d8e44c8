#include "process/worker.h"

#include "base/json.h"
#include "os/os.h"
#include "process/wire.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

struct sp_channel {
    struct sp_wire_progress *progress;
    uint64_t beats, gl_calls;
};

bool sp_is_worker(int argc, char **argv)
{
    return argc == 2 && !strcmp(argv[1], SP_WORKER_ARGUMENT);
}

void sp_channel_progress(struct sp_channel *channel, uint64_t position, uint64_t detail)
{
    atomic_store_explicit(&channel->progress->position, position, memory_order_relaxed);
    atomic_store_explicit(&channel->progress->detail, detail, memory_order_relaxed);
    atomic_store_explicit(&channel->progress->gl_call, 0, memory_order_relaxed);
    atomic_store_explicit(&channel->progress->beats, ++channel->beats, memory_order_relaxed);
}

void sp_channel_gl_call(struct sp_channel *channel, int function, bool returned)
{
    uint64_t word = ++channel->gl_calls << 32 | (uint64_t)(function + 1) << 1 | returned;
    atomic_store_explicit(&channel->progress->gl_call, word, memory_order_relaxed);
}

void sp_channel_pause_timeout(struct sp_channel *channel, bool waiting)
{
    channel->progress->beats = ++channel->beats;
    channel->progress->waiting = waiting;
}

bool sp_channel_send(struct sp_channel *channel, json_t *header, const void *payload, size_t size)
{
    sp_channel_pause_timeout(channel, true);
    bool sent = sp_wire_send(SP_WIRE_SOCKET, SP_FRAME_MESSAGE, header, payload, size);
    sp_channel_pause_timeout(channel, false);
    return sent;
}

bool sp_channel_receive(struct sp_channel *channel, struct sp_message *message)
{
    struct sp_wire_reader reader = {0};
    enum sp_frame_kind kind = SP_FRAME_END;
    *message = (struct sp_message){0};
    sp_channel_pause_timeout(channel, true);
    enum sp_wire_state state = sp_wire_receive(SP_WIRE_SOCKET, true, &reader, &kind, message);
    sp_channel_pause_timeout(channel, false);
    sp_wire_reader_free(&reader);
    return state == SP_WIRE_WHOLE;
}

/* The first message names the role and holds the job. Its payload is the target's text. */
static bool run_role(struct sp_channel *channel, const struct sp_role *roles,
                     const struct sp_message *start, struct sp_error *error)
{
    const char *name = sp_json_get_text(start->header, "role");
    while (roles->name && strcmp(roles->name, name) != 0)
        roles++;
    if (!roles->name)
        return sp_fail(error, SP_EXIT_USAGE, "internal error: no worker role is named %s", name);
    struct sp_spec spec;
    bool done = sp_spec_parse(&spec, (const char *)start->payload, error) &&
                roles->run(channel, &spec, json_object_get(start->header, "job"), error);
    sp_spec_free(&spec);
    return done;
}

int sp_worker_main(const struct sp_role *roles)
{
    struct sp_channel channel = {.progress =
                                     mmap(NULL, sizeof *channel.progress, PROT_READ | PROT_WRITE,
                                          MAP_SHARED, SP_WIRE_PROGRESS, 0)};
    struct sp_message start;
    if (channel.progress == MAP_FAILED || !sp_channel_receive(&channel, &start)) {
        fputs(SP_WORKER_ARGUMENT " is for the program's own use\n", stderr);
        return SP_EXIT_USAGE;
    }
    close(SP_WIRE_PROGRESS);
    fcntl(SP_WIRE_SOCKET, F_SETFD, FD_CLOEXEC);
    /* So that what a driver prints before a crash is not lost. */
    setvbuf(stdout, NULL, _IOLBF, 0);
    sp_os_keep_freed_memory();

    struct sp_error error = {.code = SP_EXIT_TARGET};
    json_t *end =
        run_role(&channel, roles, &start, &error)
            ? json_object()
            : json_pack("{si so}", "code", error.code, "message", sp_json_text(error.message));
    sp_message_free(&start);
    sp_channel_pause_timeout(&channel, true);
    return sp_wire_send(SP_WIRE_SOCKET, SP_FRAME_END, end, NULL, 0) ? EXIT_SUCCESS : EXIT_FAILURE;
}
