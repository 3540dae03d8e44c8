/* What the parts of the verifier share. Private to this folder. */
#ifndef REPLAYER_WORKER_VERIFY_VERIFIER_H
#define REPLAYER_WORKER_VERIFY_VERIFIER_H

#include "worker/calls/calls.h"
#include "worker/checkpoints/stray.h"
#include "worker/loop/loop.h"
#include "worker/readback/readback.h"
#include "worker/verify/probe/probe.h"
#include "worker/verify/rerun/rerun.h"
#include "worker/verify/verify.h"

/* What a stencil image is known to hold. */
struct known_buffer {
    bool valid, is_texture;
    bool stale;       /* a call that is not modelled may have changed it */
    bool unexplained; /* one did, since the last checkpoint */
    uint64_t storage;
    struct sp_image image;
    const struct sp_context *context; /* that read `image` */
    uint64_t rewrites;                /* the framebuffer's, as of `image` */
    uint64_t first_unchecked;         /* the call before which both replays held `image` */
    uint64_t calls_run;               /* the verifier's, then */
    uint64_t quiet_calls;             /* have rendered to it since; they are open in the ledger */
    uint64_t last_used;
};

/* What the model says of the fragments that get through a counted draw, and the evidence. */
struct survival {
    bool known, querying;
    uint64_t least, most;
    bool any_blocked; /* some pixel has fragments, all of which must fail the test */
    uint8_t *colour;  /* from before the draw; either may be NULL */
    uint32_t *depth;
    struct sp_image marked;
    char *problem; /* what was found wrong, at `where` */
    struct stretch where;
};

/* The call being checked on one context, from its `before` hook to the end of its primitive. */
struct check {
    bool active;
    bool deferred; /* from glBegin on, calls draw nothing and are kept to be run at glEnd */
    bool is_draw, is_probed, writes;
    bool unexplained;        /* as the buffer was */
    unsigned disabled_draws; /* counted since the test was last enabled in a draw */
    bool rebound; /* the call names its framebuffer, so that is bound in place of `displaced` */
    GLuint displaced;
    const char *weakness;     /* why the check is a weak one */
    bool inconclusive;        /* that is the target's doing, and not in the nature of the call */
    bool open[SP_ITEM_COUNT]; /* what the call has in the ledger */
    bool unread;              /* calls have run since `before` was read */
    bool rerun_failed;        /* a second run raised an error, or was not made */
    bool copies, has_ambiguous;
    uint64_t source;
    unsigned shader_traits;
    int depth_bits;
    struct primitive_watch primitive;
    struct framebuffer framebuffer;
    struct settings settings;
    struct footprint footprint;
    struct draw_state state;
    struct stencil_rule rule;
    struct sp_image before, planes[PLANE_COUNT], unknown, ambiguous;
    struct probe probe;
    struct audit audit;
    struct survival survival;
    struct saved_calls kept;
    /* GL objects of the context, which die with it. */
    GLuint query, primitive_query, spare_framebuffer, spare_renderbuffer;
    struct framebuffer spare; /* what the spare renderbuffer was made to match */
    uint64_t proven_storage;  /* on which a restore by blit has been read back */
    bool blits_fail;
    bool window_depth_differs; /* from the spare's, so only stencil can be copied */
};

/* A call that did wrong. Its item stays open until it is known that no doubt comes before it. */
struct fault {
    uint64_t call;
    enum sp_item item;
};

struct tally {
    struct sp_ledger ledger;
    uint64_t draws[RIGOUR_COUNT], stores[RIGOUR_COUNT], pixels[RIGOUR_COUNT];
    struct fault *faults;
    size_t fault_count, fault_capacity;
    json_t *reasons;
    char *doubt; /* the verifier's own, at the earliest call */
    uint64_t inconclusive_from;
};

/* A batch is the draws into one image from a clear, or the start of a frame, up to the next. */
struct batches {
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

struct verifier {
    const struct verify_request *request;
    struct replay *replay;
    const struct replay_call *call; /* the current one */
    struct check *check;            /* of the current context */
    struct probe_trust trust;
    struct known_lists lists;
    struct sp_map program_traits;
    enum { QUERIES_UNKNOWN, QUERIES_IDLE, QUERIES_STEER } queries;
    struct fates fates;
    struct known_buffer buffers[KNOWN_BUFFERS];
    uint64_t clock;
    uint64_t calls_run; /* that have reached the driver */
    uint64_t next_call; /* the first that has not */
    bool has_views;     /* one texture may be another's storage */
    bool depth_upset;   /* by a restore, so that the probes may count other fragments */
    bool any_fragments;
    uint64_t unconfirmed_draws; /* that had none, and may or may not have been dropped */
    unsigned disabled_draws;    /* counted in all */
    struct sp_image own;        /* the latest that this replay has read */
    struct stream witness;
    bool witness_ahead, witness_over;
    struct batches batches;
    struct tally tally;
};

/* tally.c */

/* No verdict can be given, and the driver is not accused from that call on; UINT64_MAX for none. */
void verifier_doubt(struct verifier *verifier, uint64_t call, const char *format, ...) SP_PRINTF(3);

/* Whether there has been no fault and no doubt. Only the first fault is sure to be its own cause,
 * so only that one is worth further replays. */
bool verifier_is_clean(const struct verifier *verifier);
void tally_fault(struct tally *tally, uint64_t call, enum sp_item item);
void tally_reason(struct tally *tally, const char *reason);
void tally_conclude(struct verifier *verifier, struct verify_summary *summary);
void tally_free(struct tally *tally);

/* buffers.c */

/* How recently an image must have been read. */
enum freshness { AT_ANY_TIME, AFTER_RENDERING, AFTER_EVERY_CALL };

/* NULL if the image is not known. */
struct known_buffer *buffers_find(struct verifier *verifier, uint64_t storage);

/* The entry for the bound framebuffer, read if need be, which checks the calls since it last was.
 * With NULL there is a doubt, or the replay has been stopped. */
struct known_buffer *buffers_fetch(struct verifier *verifier, const struct framebuffer *framebuffer,
                                   enum freshness freshness);
struct known_buffer *buffers_adopt(struct verifier *verifier, const struct framebuffer *framebuffer,
                                   const struct sp_image *image);

/* Checks that the bound stencil is as it was last known. */
void buffers_settle(struct verifier *verifier);
void buffers_doubt(struct verifier *verifier, bool textures_only);
bool buffers_any_texture(const struct verifier *verifier);

/* arrival.c: after a draw's probes, while the stencil may still be overwritten; and at the end. */
void arrival_check(struct verifier *verifier);
void arrival_conclude(struct verifier *verifier);

/* ambiguity.c: the first is called like arrival_check(). The second gives the marks of struct
 * verified_call, which the check owns. */
void ambiguity_probe(struct verifier *verifier);
const struct sp_image *ambiguity_marks(struct check *check, const struct judgement *judgement);

/* judgement.c: judges the call that has just run, and closes its items. `seen` is the stencil of
 * the plain replay, and `verifier->own` that of this one. */
void judge_call(struct verifier *verifier, const struct sp_image *seen, struct verified_call *done);

/* draw.c: plans the rule of a draw; probes it just before it runs. */
void draw_plan(struct verifier *verifier);
/* Whether the current draw's test is to be checked. With the test disabled, a few are. */
bool draw_checks_test(struct verifier *verifier);
void draw_probe(struct verifier *verifier);
void draw_defer(struct verifier *verifier);
void draw_undefer(struct verifier *verifier);

/* restore.c: keeps the stencil of `check->before` across probes. */
bool restore_prepare(struct verifier *verifier);
void restore_stencil(struct verifier *verifier, bool by_blit);

/* stores.c: plans the rule of a clear, a blit or a pixel rectangle. */
void store_plan(struct verifier *verifier);

/* survival.c: before a probed draw (the first while the stencil may still be overwritten), and
 * after it. */
bool survival_predict(struct verifier *verifier);
void survival_begin(struct verifier *verifier);
void survival_end(struct verifier *verifier);

/* witness.c */

/* Starts a plain replay. Stop it either way; after a failure it has ended, and says why. */
bool plain_start(const struct verifier *verifier, struct stream *stream, const char *at,
                 bool details);

/* Goes on to the checkpoint of a call. Returns false at the end. */
#define ANY_CALL UINT64_MAX
bool plain_advance(struct stream *stream, uint64_t call);

/* Reports its checkpoint as wrong. Unless `batched`, the call should have changed nothing. The
 * caller has opened an item for it: a replay if `batched`, and otherwise an other call. */
void plain_report(struct verifier *verifier, const struct stream_checkpoint *checkpoint,
                  const struct sp_image *expected, bool batched);

/* The witness's stencil after the current call, which lasts until the next call. With NULL there is
 * a doubt, or the replay has been stopped. */
const struct sp_image *witness_image(struct verifier *verifier, const struct sp_image *own);

/* Lets the witness run to its end, where it must have no checkpoint left. */
void witness_finish(struct verifier *verifier);

/* Replays plainly once more to find a call that changed the buffer since it was last read. Returns
 * whether there was one, or may have been, which it has then reported as a fault or a doubt. */
bool witness_find_stray_change(struct verifier *verifier, const struct known_buffer *buffer);

/* Whether another plain replay gives `image` after the current call too. */
bool witness_repeats(struct verifier *verifier, const struct sp_image *image);

/* Whether the current call comes out right when nothing is read back before it. */
bool witness_is_provoked(const struct verifier *verifier);

/* finding.c: each returns a new finding. */
json_t *finding_of_check(const struct verifier *verifier, const struct judgement *judgement);
json_t *finding_of_plain_replay(const struct verifier *verifier,
                                const struct stream_checkpoint *checkpoint,
                                const struct sp_image *expected, bool batched);

/* batches.c: notes each checkpoint, and checks them all at the end. */
void batches_note(struct batches *batches, const struct verified_call *call, bool is_draw);
void batches_check(struct verifier *verifier);

/* verify.c: passes a call on to the request, and releases its finding. */
void verifier_report(struct verifier *verifier, const struct verified_call *call);

/* check.c: checks what is left as the trace ends. */
void check_end(struct verifier *verifier);

/* check.c: the observer's hooks. */
void check_before(void *user, struct replay *replay, const struct replay_call *call);
void check_after(void *user, struct replay *replay, const struct replay_call *call);
void check_leaving(void *user, struct replay *replay, const struct replay_call *call);
void check_free(void *user, void *slot);

#endif
