/* A replay in a worker, seen from the parent as a stream of checkpoints. */
#ifndef REPLAYER_PROTOCOL_STREAM_H
#define REPLAYER_PROTOCOL_STREAM_H

#include "base/image.h"
#include "functions/dispatch.h"
#include "process/parent.h"
#include "process/worker.h"
#include "protocol/options.h"
#include "protocol/summary.h"

enum stream_content {
    STREAM_CHECKSUMS,
    STREAM_PIXELS,
    STREAM_COLOUR, /* `image` is three times as wide as the frame, and holds R, G and B */
};

struct watch_range {
    uint64_t storage;
    uint64_t first, end; /* the calls to watch; `end` is just outside */
    bool every_call;     /* read after each, and not only after those that render */
};

/* Everything is borrowed, and but for the channel is needed only by stream_start(). */
struct stream_request {
    const char *path;
    const char *at; /* for when_parse() */
    const struct sp_spec *spec;
    const struct replay_options *options;
    double timeout;
    enum stream_content content;
    bool details;                    /* fill in each checkpoint's `text` and `state` */
    bool prove_drawing;              /* see readback_prove_drawing() */
    const struct watch_range *watch; /* if not NULL, it takes the place of `at`: see watch.h */
    /* If the caller is a worker itself, its own, whose time-out is held while it waits. */
    struct sp_channel *channel;
};

/* The stream owns its members, until the next checkpoint. */
struct stream_checkpoint {
    uint64_t call, frame, storage;
    const char *function;
    const char *text, *state; /* the call with its arguments; the stencil state in force */
    unsigned flags;           /* enum call_flag */
    int samples;
    bool window;  /* or a pbuffer; not a framebuffer object */
    uint32_t crc; /* these two with STREAM_CHECKSUMS only */
    size_t nonzero;
    struct sp_image image; /* with STREAM_CHECKSUMS, only its shape */
};

struct stream {
    struct stream_checkpoint checkpoint;
    /* Until the stream has finished it is not trusted, and holds only the problems so far, and
     * from the first checkpoint on the driver. */
    struct replay_summary summary;
    /* Once stream_next() has returned false: how the worker ended, and if not by finishing, why.
     * After a crash or time-out, the error names the call. */
    enum sp_event_kind ending;
    struct sp_error error;
    struct sp_worker *worker;
    struct sp_channel *channel;
    struct sp_message message;
    char *path;
    struct limits limits;
};

/* Stop the stream whether or not this succeeds. */
bool stream_start(struct stream *stream, const struct stream_request *request,
                  struct sp_error *error);

/* Waits for the next checkpoint. Returns false when there are no more. */
bool stream_next(struct stream *stream);

/* Prints the problems on stderr, each after `prefix`. */
void stream_print_problems(const struct stream *stream, const char *prefix);

void stream_stop(struct stream *stream);

/* The role that stream_start() starts, which stream_serve() plays. */
#define STREAM_ROLE "checkpoints"
/* "call 12 glFoo", from a replay's last progress; NULL if it had not reached a call. The caller
 * frees it. */
char *stream_name_call(const char *path, const struct limits *limits, uint64_t position,
                       uint64_t detail);

#endif
