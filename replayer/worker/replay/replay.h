/* Replays a trace on a target, inside a worker, and lets an observer look on.
 *
 * All of the trace's threads are replayed on the calling one. Stencil that GL leaves undefined, in
 * new storage and after an invalidation, is zeroed, so every pixel can be compared. */
#ifndef REPLAYER_WORKER_REPLAY_REPLAY_H
#define REPLAYER_WORKER_REPLAY_REPLAY_H

#include "functions/functions.h"
#include "process/worker.h"
#include "protocol/options.h"
#include "target/target.h"
#include "trace/call.h"
#include "worker/tracker/tracker.h"

struct replay;

enum call_flag {
    /* These go by the function. */
    CALL_DRAW = 1 << 0,       /* vertices: gl*Draw*, glRect, glEvalMesh; not glEnd */
    CALL_BEGIN = 1 << 1,      /* glBegin */
    CALL_END = 1 << 2,        /* glEnd */
    CALL_LIST = 1 << 3,       /* glCallList, glCallLists */
    CALL_CLEAR = 1 << 4,      /* glClear, glClearBuffer*, glClearNamedFramebuffer* */
    CALL_BLIT = 1 << 5,       /* glBlitFramebuffer, glBlitNamedFramebuffer */
    CALL_PIXELS = 1 << 6,     /* glDrawPixels, glCopyPixels, glBitmap, glDrawTex */
    CALL_UPLOAD = 1 << 7,     /* writes to a texture or renderbuffer by name, or stencils a path */
    CALL_STORAGE = 1 << 8,    /* may replace the storage of an image or a window */
    CALL_INVALIDATE = 1 << 9, /* what it names is zero afterwards */
    CALL_SWAP = 1 << 10,
    CALL_BIND_FRAMEBUFFER = 1 << 11,
    CALL_RENDERS = CALL_DRAW | CALL_END | CALL_LIST | CALL_CLEAR | CALL_BLIT | CALL_PIXELS,
    /* These go by the state. */
    CALL_CAN_CHANGE = 1 << 16, /* by the tracked state, it can change the bound stencil buffer */
    CALL_COMPILED = 1 << 17,   /* a list is open in GL_COMPILE, so what can go into it only does */
    CALL_REFUSED = 1 << 18, /* it does not reach the driver; may be set only by the `after` hook */
    CALL_FILLS_STENCIL = 1 << 19, /* an upload has stored values in a stencil image; likewise */
};

/* The replay owns it, and lends it to the observer's hooks. */
struct replay_call {
    const struct trace_call *traced;
    const struct dispatch *dispatch;
    uint64_t number, frame;
    const char *name; /* lasts as long as the replay */
    int function;     /* enum sp_gl_function, or -1 */
    unsigned flags;
    sp_proc address; /* the driver's */
    GLenum error;    /* what it raised, once it has been made */
    /* As the driver gets them, with names remapped; unset for queries and refused calls. */
    union gl_value arguments[MAX_PARAMETERS], result;
    /* Set if the call has a flag of CALL_RENDERS or CALL_BEGIN. */
    struct sref_state state; /* in force as the call starts */
    struct step_effects effects;
};

enum severity {
    SEVERITY_NOTE,
    SEVERITY_DOUBT,     /* the stencil may not be what the application would get */
    SEVERITY_BREAKDOWN, /* the driver lost the context, ran out of memory or lacks what it claims */
};

/* How far a replay can be relied on. */
struct replay_trust {
    enum severity worst; /* of its problems */
    /* The driver is not to be accused of this call or any later one. UINT64_MAX with no doubt. */
    uint64_t doubted_from;
};

/* Any hook may be NULL. `before` and `after` run for every call, with the context of its thread
 * current. They may use GL, but must leave its state as it was: see replay_collect_errors(). */
struct replay_observer {
    void *user;
    void (*before)(void *user, struct replay *replay, const struct replay_call *call);
    void (*after)(void *user, struct replay *replay, const struct replay_call *call);
    /* The bound stencil image is about to be unbound, replaced or deleted. */
    void (*leaving)(void *user, struct replay *replay, const struct replay_call *call);
    /* `problem` is borrowed, and is like those of replay_summary(). */
    void (*problem)(void *user, const json_t *problem);
    /* Frees what was left in replay_context_slot(). That context need not be current. */
    void (*context_ends)(void *user, void *slot);
    /* The observer knows what the stencil must be, so it sees for itself what a refusal costs. */
    bool has_recording;
};

/* The spec, the target and the channel (which may be NULL) must outlive the replay. Progress on the
 * channel is the call's number and its function, each plus 1. */
struct replay *replay_open(const char *path, const struct replay_options *options,
                           const struct sp_spec *spec, struct sp_target *target,
                           struct sp_channel *channel, struct sp_error *error);

/* Accepts NULL. The observer's `user` must still be valid. */
void replay_close(struct replay *replay);

/* Returns false if the trace is damaged, is not of OpenGL, or got no context from the target. */
bool replay_run(struct replay *replay, const struct replay_observer *observer,
                struct sp_error *error);

/* Ends the run after the current call. With an error, replay_run() fails with it. */
void replay_stop(struct replay *replay, const struct sp_error *error);

/* A new object: {calls, frames, cut, read_backs, trusted, broke_down, driver, problems: [{call,
 * function, severity: "note" | "doubt" | "breakdown", message, count}]}. */
json_t *replay_summary(const struct replay *replay);

/* By the problems so far. A later call can still cast doubt on an earlier one. */
struct replay_trust replay_trust(const struct replay *replay);

/* Whether no problem so far is worse than a note. */
bool replay_trusted(const struct replay *replay);

/* The severity of the target's refusing stencil work that the trace calls for. */
enum severity replay_refusal(const struct replay *replay);

/* Adds a problem at the current call. Those with the same function and format are counted. */
void replay_report(struct replay *replay, enum severity severity, const char *format, ...)
    SP_PRINTF(3);

/* "warning: call 12 glFoo: MESSAGE", for one problem of a summary. The caller frees it. */
char *replay_problem_text(const json_t *problem);

/* The text of the first problem that is worse than a note, or "". The caller frees it. */
char *replay_first_doubt(const struct replay *replay);

/* ---- For use within hooks ---- */

/* The current context, which the replay owns; NULL if the call's thread has none. All that follows
 * needs one. */
const struct sp_context *replay_context(const struct replay *replay);
struct sp_target *replay_target(const struct replay *replay);

/* A pointer of the observer's own for the current context, NULL at first. */
void **replay_context_slot(struct replay *replay);

/* The tracked state. It includes the current call already, in both hooks. */
const struct sref_state *replay_stencil_state(const struct replay *replay);

enum activity {
    ACTIVE_BEGIN_END = 1 << 0,
    ACTIVE_LIST = 1 << 1,  /* one is being compiled, in either mode */
    ACTIVE_QUERY = 1 << 2, /* one that counts samples, primitives or invocations */
    ACTIVE_FEEDBACK = 1 << 3,
    ACTIVE_CONDITION = 1 << 4,   /* conditional rendering */
    ACTIVE_RENDER_MODE = 1 << 5, /* GL_SELECT or GL_FEEDBACK */
};

/* What the driver is in the middle of at this moment. */
unsigned replay_activity(const struct replay *replay);

/* Clears the GL errors, noting a lost context or a lack of memory. Those of the trace's calls have
 * been taken already. Leave none of your own, or they are put down to the next call. */
void replay_collect_errors(struct replay *replay);

/* Whether the current call is given to the driver, rather than skipped, refused or only compiled.
 */
bool replay_call_runs(const struct replay_call *call);

/* Whether it is a clear or a blit of the stencil of a framebuffer that it names, bound or not. */
bool call_names_stencil(const struct replay_call *call);

/* Gives the current call to the driver once more. The tracked state does not follow. Returns false
 * if it is not one to be made. */
bool replay_execute_again(struct replay *replay, const struct replay_call *call);

/* Calls kept for later, such as those from glBegin to glEnd. All zeros is the empty list. */
struct replay_kept {
    const struct trace_call **calls;
    size_t count, capacity;
    struct arena arena;
};

/* Returns false if memory is short. */
bool replay_keep(struct replay_kept *kept, const struct replay_call *call);

/* Gives them to the driver, in order. Neither the observer nor the tracked state follows. */
void replay_execute_kept(struct replay *replay, const struct replay_kept *kept);

/* Leaves the empty list. */
void replay_kept_free(struct replay_kept *kept);

#endif
