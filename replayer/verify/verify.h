/* Holds each call of a trace to the model, inside a worker.
 *
 * Two replays run in step. The witness is a plain one in a worker of its own, exactly as under
 * `run`, and its stencil is what gets judged: a probe sets state afresh, which would heal a driver
 * that misses a change. The other, in this process, runs the probes. */
#ifndef REPLAYER_VERIFY_VERIFY_H
#define REPLAYER_VERIFY_VERIFY_H

#include "engine/options.h"
#include "target/target.h"
#include "verify/judge/rule.h"
#include "worker/channel.h"
#include "worker/worker.h"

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
    /* NULL, or {call, frame, function, title, text, case, ...}. With it comes what the stencil
     * should have been, unless only colour or depth was wrong. */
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
    void *user;
    void (*judged)(void *user, const struct verified_call *call);
};

/* Returns a new object, or NULL with an error:
 *   draws, stores   {exact, bounded, unchecked}: the calls that can change stencil
 *   pixels          the same, of the pixels that those reached or changed
 *   survival        {checked, unchecked}: draws with the test on, as to which fragments got through
 *   others          the same, of the calls that must leave stencil alone
 *   reasons         why calls were unchecked, with a count for each
 *   faults          how many calls did wrong
 *   doubt           if present, why no verdict of "right" can be given
 *   replay          the witness's replay_summary()
 * `ending` says how the witness ended, which tells a crash or a hang from other errors. */
json_t *verify_trace(const struct verify_request *request, enum sp_event_kind *ending,
                     struct sp_error *error);

/* Why a summary with no fault is no verdict, or NULL. The summary owns the text. */
const char *verify_doubt(const json_t *summary);

#endif
