/* The checkpoint protocol. A worker in the checkpoints role replays a trace and sends checkpoints.
 * The process that started it, which may be a worker itself, reads them as a stream. */
#ifndef REPLAYER_PROTOCOL_STREAM_H
#define REPLAYER_PROTOCOL_STREAM_H

#include "base/image.h"
#include "protocol/job.h"
#include "protocol/verification.h"

/* What a byte of a checkpoint's `ambiguous` image says of its sample. */
enum ambiguity { UNAMBIGUOUS, AMBIGUOUS, AMBIGUOUS_IF_SAMPLE_COUNTS_DIFFER };

/* The stencil buffer after one call (before it, for a swap). All but `finding` is borrowed. */
struct checkpoint {
    uint64_t call, frame, storage;
    const char *function;
    struct sp_image image;
    const char *text, *state; /* the call with its arguments; the stencil state in force */
    unsigned flags;           /* enum call_flag */
    int samples;
    bool window;  /* or a pbuffer; not a framebuffer object */
    uint32_t crc; /* these two with CONTENT_CHECKSUMS only */
    uint64_t nonzero;
    /* The rest is set by the verifier only. */
    bool fault_only; /* --at writes has no checkpoint here; the call is reported for its finding */
    enum check_strength strength; /* is not sent */
    /* The whole call got the weak check, not just some pixels with too many fragments; or an
     * earlier change to this image did, which had no checkpoint. */
    bool is_weak;
    bool copies; /* the call's values come from the image whose storage is `source` */
    uint64_t source;
    uint64_t pixels; /* that the call reached or changed, counting each sample */
    /* Empty, or where a correct driver that covers the same pixels may differ: see enum ambiguity.
     */
    struct sp_image ambiguous;
    struct finding *finding;  /* or NULL. To keep it, a receiver sets this to NULL. */
    struct sp_image expected; /* with a finding, unless only colour or depth was wrong */
};

/* ---- The reading side ---- */

struct stream {
    struct job job;
    struct checkpoint checkpoint; /* lasts until the next one */
    /* Until the stream has finished, this is not trusted. It then holds only the problems so far
     * and, from the first checkpoint on, the driver. */
    struct replay_summary summary;
    struct verify_summary verified; /* takes its place if job_verifies() */
    /* Once stream_next() has returned false: how the worker ended and, unless it finished, why.
     * After a crash or time-out, the error names the call. */
    enum sp_event_kind ending;
    struct sp_error error;
    uint64_t died_at; /* the number of that call plus 1, or 0 */
    /* Damage that the replay met. In the parent, also any that a driver failed before reaching. */
    struct damage damage;
    struct sp_worker *worker;
    struct sp_message message;
};

/* On false the stream has ended with an error. Stop it either way. */
bool stream_start(struct stream *stream, const struct job *job);

/* Waits for the next checkpoint. Returns false when there are no more. */
bool stream_next(struct stream *stream);
void stream_stop(struct stream *stream);

/* "call 12 glFoo", from the last progress of a worker that died; NULL if it had not reached a call.
 * The caller frees it. */
char *name_last_call(const struct job *job, uint64_t position, uint64_t detail);

/* ---- The sending side ---- */

/* Returns false once the reader is gone. */
bool stream_send_checkpoint(const struct job *job, const struct checkpoint *checkpoint);

/* Takes over the reference to a result of sp_target_identity(). */
void stream_send_driver(const struct job *job, json_t *identity);
void stream_send_problem(const struct job *job, const struct problem *problem);
void stream_send_summary(const struct job *job, const struct replay_summary *summary);
void stream_send_verified(const struct job *job, const struct verify_summary *summary);

#endif
