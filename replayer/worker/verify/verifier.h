/* What the parts of the verifier share. For each call that renders, observer.c has draw.c or
 * transfers.c make a rule (rules/) that says what the call may do to stencil. A draw's rule
 * comes from probes (probe/). After the call, outcome.c checks the stencil against the rule. */
#ifndef REPLAYER_WORKER_VERIFY_VERIFIER_H
#define REPLAYER_WORKER_VERIFY_VERIFIER_H

#include "worker/calls/calls.h"
#include "worker/checkpoints/unexpected_write.h"
#include "worker/loop/loop.h"
#include "worker/readback/readback.h"
#include "worker/verify/probe/probe.h"
#include "worker/verify/side_effects/side_effects.h"
#include "worker/verify/verify.h"

/* What a stencil image is known to hold. */
struct known_buffer {
    bool valid;
    bool stale;       /* a call that we do not model may have changed it */
    bool unexplained; /* such a call has in fact changed it since the last checkpoint */
    struct sp_image image;
    struct framebuffer framebuffer;   /* as it was when `image` was read */
    const struct sp_context *context; /* that read it */
    uint64_t first_unchecked;         /* just before this call, both replays held `image` */
    uint64_t calls_run;               /* the verifier's count at that point */
    /* Calls that have rendered to it since, and must leave stencil alone. Open in the ledger. */
    uint64_t pending_calls;
    uint64_t last_used;
};

/* How many of a probed draw's fragments must pass the tests, and the evidence of which did. */
struct passing_check {
    bool known, querying;
    uint64_t min, max;
    bool any_blocked; /* some pixel has fragments, all of which must fail the test */
    uint8_t *colour;  /* from before the draw; either may be NULL */
    uint32_t *depth;
    struct sp_image marked;
    char *problem; /* what was found wrong, at `where` */
    struct pixel_span where;
};

/* The call being checked on one context, from its `before` hook to the end of its primitive. */
struct call_check {
    bool active;
    bool deferred; /* from glBegin on, calls draw nothing and are kept to be run at glEnd */
    bool is_draw, is_probed, writes;
    bool unexplained;         /* copied from the known_buffer */
    unsigned disabled_draws;  /* how many were probed since a draw last had the test enabled */
    const char *weak_reason;  /* why the call gets only the weak check, or NULL */
    bool inconclusive;        /* the reason lies with the target, and not with the call */
    bool open[SP_ITEM_COUNT]; /* what the call has in the ledger */
    bool unread;              /* calls have run since `before` was read */
    bool second_run_failed;   /* a second run raised an error, or was not made */
    bool not_restored;        /* the probed replay's stencil is not `before` as the draw runs */
    bool copies, has_ambiguous;
    uint64_t source;
    unsigned shader_traits;
    int depth_bits;
    struct primitive_watch primitive;
    struct framebuffer framebuffer;
    struct draw_settings settings;
    struct side_effects side_effects;
    struct draw_state state;
    struct stencil_rule rule;
    struct sp_image before, planes[PLANE_COUNT], unknown, ambiguous;
    struct probe probe;
    struct query_check query_check;
    struct passing_check passing;
    struct saved_calls kept;
    /* GL objects of the context, which die with it. */
    GLuint query, primitive_query, backup_framebuffer, backup_renderbuffer;
    struct framebuffer backup; /* what the backup renderbuffer was made to match */
    uint64_t proven_storage;   /* on which a restore by blit has been read back */
    bool blits_fail;
    bool window_depth_differs; /* from the backup's format, so only stencil can be copied */
};

/* A wrong call. Its item stays open until the end, since a later call can still make the replay
 * inconclusive from before it. */
struct pending_fault {
    uint64_t call;
    enum sp_item item;
};

/* A batch is the draws into one image from a clear, or the start of a frame, up to the next. */
struct draw_batches {
    struct batch_end {
        uint64_t call;
        uint32_t crc;
    } ends[256];
    size_t count, stride, skipped;
    uint64_t storage, frame; /* of the latest checkpoint */
    struct checksums sums;   /* likewise */
    bool any_long;
};

enum { KNOWN_BUFFERS = 32 };

#define UNJUDGED_REASON "the call, or one that it depends on, was not replayed"

struct verifier {
    const struct job *job;
    verify_callback *report;
    void *user;
    struct verify_summary *summary;
    struct replay *replay;
    const struct replay_call *call; /* the current one */
    struct call_check *check;       /* of the current context */
    struct probe_support support;
    struct known_lists lists;
    struct sp_map program_traits;
    enum { QUERIES_UNKNOWN, QUERIES_UNUSED, QUERIES_USED } query_results;
    struct allowed_cache allowed_cache;
    /* Whether a clear reaches every sample and layer, by whether the buffer is multisampled,
     * layered and a window. */
    enum clear_reach { CLEARS_UNTESTED, CLEARS_REACH, CLEARS_MISS } clears[2][2][2];
    struct known_buffer buffers[KNOWN_BUFFERS];
    uint64_t clock;
    uint64_t calls_run;   /* that have reached the driver */
    uint64_t next_call;   /* the first that has not */
    bool has_views;       /* one texture may be another's storage */
    bool depth_corrupted; /* by a restoring blit, so the probes may count the wrong fragments */
    bool any_fragments;
    uint64_t unconfirmed_draws;     /* that made no fragments, and may have been dropped */
    unsigned disabled_draws;        /* how many were probed in all */
    struct sp_image probed_stencil; /* the latest stencil that the probed replay has read */
    struct stream plain;
    bool plain_ahead; /* its checkpoint has been read, but not yet used */
    struct draw_batches batches;
    struct {
        struct pending_fault *items;
        size_t count, capacity;
    } faults;
};

/* ---- summary.c ---- */

/* There can be no verdict, and no fault is reported from that call on, which may be UINT64_MAX. */
void verifier_inconclusive(struct verifier *verifier, uint64_t call, const char *format, ...)
    SP_PRINTF(3);

/* Whether there is no fault so far, and nothing inconclusive. A later fault may be only an effect
 * of the first, so only the first is worth further replays. */
bool verifier_is_clean(const struct verifier *verifier);
void verifier_conclude(struct verifier *verifier);

/* ---- buffers.c ---- */

/* How recently an image must have been read. */
enum freshness { AT_ANY_TIME, AFTER_RENDERING, AFTER_EVERY_CALL };

/* Reads every sample and layer of the check's framebuffer, in the shape of `before`. */
bool buffers_read_again(struct verifier *verifier, struct sp_image *image);

/* NULL if the image is not known. */
struct known_buffer *buffers_find(struct verifier *verifier, uint64_t storage);

/* The entry for the bound framebuffer. If that has to be read again, the calls since the last read
 * are checked. After NULL the replay is inconclusive, or has been stopped. */
struct known_buffer *buffers_fetch(struct verifier *verifier, const struct framebuffer *framebuffer,
                                   enum freshness freshness);
struct known_buffer *buffers_remember(struct verifier *verifier,
                                      const struct framebuffer *framebuffer,
                                      const struct sp_image *image);

/* Checks that the bound stencil buffer still holds what it was last known to. */
void buffers_check_bound(struct verifier *verifier);
void buffers_mark_stale(struct verifier *verifier, bool textures_only);
/* For a write to a texture that is also known by a single layer, by all layers or through a view.
 */
void buffers_mark_overlapping(struct verifier *verifier, const struct framebuffer *written);
bool buffers_any_texture(const struct verifier *verifier);

/* dropped_draws.c: the first runs after a draw's probes, before the stencil is restored. */
void dropped_draws_check(struct verifier *verifier);
void dropped_draws_conclude(struct verifier *verifier);

/* ambiguity.c: the first runs at that same point. The second gives the `ambiguous` image of the
 * checkpoint, which the check owns. */
void ambiguity_probe(struct verifier *verifier);
struct sp_image ambiguity_marks(struct call_check *check, const struct rule_result *result);

/* multisample.c: whether some pixel's samples differ; and, for a draw that breaks its rule, whether
 * that is only because it has tested one sample for all, as it may with GL_MULTISAMPLE disabled. */
bool samples_differ(const struct sp_image *image);
bool tested_one_sample_for_all(const struct call_check *check, const struct sp_image *after);

/* outcome.c: checks the call that has just run, closes its items in the ledger, and reports it.
 * `done` has the stencil of the plain replay. */
void outcome_check(struct verifier *verifier, struct checkpoint *done);

/* draw.c: makes the rule for a draw, and probes the draw just before it runs. */
void draw_plan(struct verifier *verifier);
void draw_probe(struct verifier *verifier);
void draw_defer(struct verifier *verifier);
void draw_undefer(struct verifier *verifier);

/* Whether to check which of the draw's fragments pass. If the test is disabled, only a few are. */
bool draw_checks_test(struct verifier *verifier);

/* restore.c: saves the stencil before the probes, and puts `check->before` back after them. */
bool restore_prepare(struct verifier *verifier);
void restore_stencil(struct verifier *verifier, bool by_blit);

/* Gives the check's framebuffer that stencil, and changes the state of `settings`. */
bool restore_image(struct verifier *verifier, const struct draw_settings *settings,
                   const struct sp_image *image);

/* Whether a clear reaches every sample and layer of it. The first time, this overwrites them. */
bool restore_clears_work(struct verifier *verifier);

/* transfers.c: makes the rule for a clear, a blit or a pixel rectangle. */
void transfer_plan(struct verifier *verifier);

/* passing.c: the first two run before a probed draw, and the third after it. The first returns
 * whether it has overwritten the stencil. */
bool passing_predict(struct verifier *verifier);
void passing_begin(struct verifier *verifier);
void passing_end(struct verifier *verifier);

/* ---- plain_replay.c ---- */

/* Starts a plain replay. Stop it at the end. One that fails to start gives no checkpoint. */
void plain_start(const struct verifier *verifier, struct stream *stream, const char *at,
                 bool details);

/* Goes on to the checkpoint of a call. Returns false if there is none. */
bool plain_advance(struct stream *stream, uint64_t call);

/* The main plain replay's stencil after the current call, which lasts until the next call. After
 * NULL the replay is inconclusive, or has been stopped. */
const struct sp_image *plain_image(struct verifier *verifier);

/* Reads its next checkpoint. One that was never used makes the replay inconclusive. */
bool plain_next(struct verifier *verifier);

/* Looks for a call that has changed the buffer since it was last read. Returns true if there was
 * one, which is then reported, or if there may have been, which makes the replay inconclusive. */
bool plain_find_unexpected_write(struct verifier *verifier, const struct known_buffer *buffer);

/* Whether another plain replay also gives `image` after the current call. */
bool plain_repeats(struct verifier *verifier, const struct sp_image *image);

/* Whether the current call comes out right when nothing is read back before it. */
bool plain_is_right_without_reads(const struct verifier *verifier);

/* ---- finding.c ---- */

/* A new finding for the current call. */
struct finding *finding_of_check(const struct verifier *verifier, const struct rule_result *result);

/* Reports a checkpoint of a further plain replay as wrong. Unless `batched`, the call should have
 * changed nothing. The caller has opened SP_ITEM_REPLAY if `batched`, else SP_ITEM_OTHER_CALL. */
void report_plain_fault(struct verifier *verifier, const struct checkpoint *checkpoint,
                        const struct sp_image *expected, bool batched);

/* draw_batches.c: notes each checkpoint, and checks them all at the end. */
void batches_note(struct draw_batches *batches, const struct checkpoint *call, bool is_draw);
void batches_check(struct verifier *verifier);

/* observer.c: the observer's hooks, and the last checks as the trace ends. */
void check_before(void *user, struct replay *replay, const struct replay_call *call);
void check_after(void *user, struct replay *replay, const struct replay_call *call);
void check_leaving(void *user, struct replay *replay, const struct replay_call *call);
void check_free(void *user, void *slot);
void check_end(struct verifier *verifier);

#endif
