/* What a worker process is asked to do. Each of these roles has a file in worker/roles. */
#ifndef REPLAYER_PROTOCOL_JOB_H
#define REPLAYER_PROTOCOL_JOB_H

#include "base/json.h"
#include "process/worker.h"
#include "protocol/options.h"
#include "recording/pairs.h"

#define CHECKPOINTS_ROLE "checkpoints"
#define CHECK_ROLE "check" /* these two are also the names of their commands */
#define VERIFY_ROLE "verify"
#define VALIDITY_ROLE "validity"

/* What the checkpoints role sends with each checkpoint. */
enum job_content {
    CONTENT_CHECKSUMS, /* `crc`, `nonzero` and the shape of the image, but no pixels */
    CONTENT_STENCIL,
    CONTENT_COLOUR,   /* the image is three times as wide as the frame, and holds R, G and B */
    CONTENT_VERIFIED, /* the stencil at each write, and what the verifier found there */
    CONTENT_FINDINGS, /* of those, only the wrong calls; it probes exactly as `verify` does */
};

/* What is read of a stencil buffer. All zeros is the resolved sample of the first layer. */
struct slice_choice {
    bool every_sample, every_layer;
    int layer; /* unless `every_layer` */
};

#define EVERY_SLICE ((struct slice_choice){.every_sample = true, .every_layer = true})

/* See worker/checkpoints/watch.h. */
struct watch_range {
    uint64_t storage;
    uint64_t first, end; /* the calls to watch; `end` itself is not included */
    bool every_call;     /* read after every call, and not only after those that render */
};

/* One replay of one trace. Everything is borrowed. */
struct job {
    char *path;
    const struct sp_spec *spec;
    struct replay_options options;
    uint64_t timeout; /* in seconds */
    /* Set only inside a worker. They are that worker's own, and are not sent. */
    struct sp_channel *channel;
    struct sp_target *target;
    const char *recording; /* the path, for the check role */
    /* For the checkpoints role. */
    const char *at; /* for when_parse() */
    enum job_content content;
    struct slice_choice slices;
    bool one_sample; /* send only `sample` of those, and no checkpoint if there is none such */
    int sample;
    bool details;      /* fill in the `text` and `state` of each checkpoint */
    bool test_drawing; /* see readback_test_drawing() */
    bool watching;     /* `watch` takes the place of `at` */
    struct watch_range watch;
    /* For the validity role. */
    uint64_t faulty_call;
    bool stop_at_fault; /* before it is made */
};

static inline bool job_verifies(const struct job *job)
{
    return job->content == CONTENT_VERIFIED || job->content == CONTENT_FINDINGS;
}

/* What the validity role finds in a call. Its one message is an array of struct call_flaws. */
enum flaw {
    FLAW_ERROR = 1 << 0, /* it raises a GL error, or cannot be replayed */
    FLAW_NO_STENCIL_BUFFER = 1 << 1,
    FLAW_NO_POSITIONS = 1 << 2, /* or no program, where one is needed */
    FLAW_EMPTY_ARRAY = 1 << 3,  /* one that is enabled */
    /* It uses a buffer that nothing has cleared, or not wherever the call may reach. */
    FLAW_STENCIL_UNDEFINED = 1 << 4,
    FLAW_STENCIL_PARTLY_UNDEFINED = 1 << 5,
    FLAW_DEPTH_UNDEFINED = 1 << 6,
    FLAW_DEPTH_PARTLY_UNDEFINED = 1 << 7,
};

struct call_flaws {
    uint64_t call, flaws;
};

json_t *job_to_json(const struct job *job);

/* Also reads the result of batch_settings_to_json(). The caller frees the job's `path`. */
struct job job_from_json(const json_t *object, const struct sp_spec *spec,
                         struct sp_channel *channel);

/* `check` and `verify` give each trace of a batch to a worker as a task. All tasks share the
 * settings, which results.json stores too. */
json_t *batch_settings_to_json(const struct job *job, const char *role);
const char *batch_settings_role(const json_t *settings);

/* The argument of a task holds both paths. The caller frees it. Decoding replaces `path`. */
char *task_argument_encode(const struct pair *pair);
void task_argument_decode(struct job *job, const char *argument);

/* The members of a task's details that the parent adds up. */
struct task_counts {
    uint64_t checkpoints, wrong;
};

extern const struct sp_field task_count_fields[];

#endif
