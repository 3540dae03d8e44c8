/* Holds each call of a trace to the model, inside a worker.
 *
 * Two replays run in step. The witness is a plain one in a worker of its own, exactly as under
 * `run`, and its stencil is what gets judged: a probe sets state afresh, which would heal a driver
 * that misses a change. The other, in this process, runs the probes. */
#ifndef REPLAYER_WORKER_VERIFY_VERIFY_H
#define REPLAYER_WORKER_VERIFY_VERIFY_H

#include "process/parent.h"
#include "process/worker.h"
#include "protocol/options.h"
#include "protocol/summary.h"
#include "report/ledger.h"
#include "target/target.h"
#include "worker/verify/judge/rule.h"

/* One call that could change stencil, or that did wrong. Everything is borrowed. */
struct verified_call {
    uint64_t call, frame, storage;
    const char *function;
    bool is_checkpoint; /* as under --at writes */
    enum rigour rigour;
    /* The whole call went unchecked, not only some crowded pixels; or so did an earlier change to
     * this image that had no checkpoint. */
    bool is_weak;
    const struct sp_image *image; /* the stencil afterwards */
    uint64_t pixels;              /* that the call reached or changed */
    bool copies;                  /* its values come from the image `source` */
    uint64_t source;
    /* If the request asks for it: not zero where a correct driver that covers the same pixels may
     * give another value. NULL for nowhere. */
    const struct sp_image *ambiguous;
    /* NULL, or {call, frame, function, title, text, case, ...}. With it comes what the stencil
     * should have been, unless only colour or depth was wrong. It stands only if the call is before
     * the summary's `inconclusive_from`. */
    json_t *finding;
    const struct sp_image *expected;
};

/* Everything is borrowed. */
struct verify_request {
    const char *path;
    const struct sp_spec *spec;
    struct sp_target *target;
    struct sp_channel *channel;
    struct replay_options options;
    double timeout;
    bool finds_ambiguity;
    void *user;
    void (*judged)(void *user, const struct verified_call *call);
};

struct verify_summary {
    struct sp_ledger ledger;
    uint64_t inconclusive_from; /* see struct replay_trust */
    uint64_t faults;            /* how many calls before that did wrong */
    char doubt[320];            /* why there can be no verdict of "right", or "" */
    /* For reports; the caller releases it.
     *   draws, stores   {exact, bounded, unchecked}: the calls that can change stencil
     *   pixels          the same, of the pixels that those reached or changed
     *   survival        {checked, unchecked}: draws with the test on, as to which fragments passed
     *   others          the same, of the calls that render but must leave stencil alone
     *   reasons         why calls were unchecked, with a count for each
     *   doubt           if present, the verifier's own reason for giving no verdict
     *   replay          the member below, as JSON */
    json_t *details;
    struct replay_summary replay; /* of the plain replay; the caller frees it */
};

/* Returns SP_EVENT_FINISHED with the summary filled in. Otherwise it returns how the witness ended,
 * which tells a crash or a hang from other errors, and sets the error. */
enum sp_event_kind verify_trace(const struct verify_request *request,
                                struct verify_summary *summary, struct sp_error *error);

#endif
