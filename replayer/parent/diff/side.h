/* One of the two targets of a diff: a verifier in a worker, seen as a stream of checkpoints. */
#ifndef REPLAYER_PARENT_DIFF_SIDE_H
#define REPLAYER_PARENT_DIFF_SIDE_H

#include "base/image.h"
#include "base/map.h"
#include "process/parent.h"
#include "process/worker.h"
#include "worker/verify/verify.h"

struct side_fault {
    json_t *finding;
    uint64_t call;
    struct sp_image expected, actual; /* the same where only colour or depth was wrong */
};

/* Owns its members. */
struct side {
    const char *role; /* static: "--target" or "--against" */
    struct sp_spec spec;
    /* The latest checkpoint. */
    uint64_t call, frame, storage;
    const char *function;
    bool is_weak, copies, has_ambiguous; /* these and the rest as in struct verified_call */
    uint64_t pixels, source;
    struct sp_image image, ambiguous;
    /* The calls that break the model, and the first few in full. */
    struct sp_map wrong_calls;
    struct side_fault faults[8];
    size_t fault_count;
    /* Once it has ended: verify_trace()'s summary, or else why there is none. */
    struct verify_summary summary;
    enum sp_event_kind ending;
    struct sp_error error;
    struct sp_worker *worker;
    struct sp_message message;
};

/* The role and the spec are set already. Stop the side whether or not this succeeds. */
bool side_start(struct side *side, const char *path, const struct replay_options *options,
                double timeout, struct sp_error *error);

/* Waits for the next checkpoint. Returns false when there are no more. */
bool side_next(struct side *side, const char *path, const struct limits *limits);
void side_stop(struct side *side);

#define SIDE_ROLE "diff-side"
bool side_serve(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                struct sp_error *error);

#endif
