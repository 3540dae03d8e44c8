/* The state of a replay, for the handlers that change it and for observers: hooks, such as those of
 * `verify`, that run round each call. worker/loop/loop.h opens and runs a replay. */
#ifndef REPLAYER_WORKER_REPLAY_REPLAY_H
#define REPLAYER_WORKER_REPLAY_REPLAY_H

#include "protocol/options.h"
#include "protocol/summary.h"
#include "target/target.h"
#include "worker/tracker/tracker.h"

#include <stdarg.h>

struct context;
struct replay;
struct share_group;

/* Why a call was not replayed as it was captured. */
enum omission_cause {
    NOT_OMITTED,
    OMITTED_BY_CAPTURE, /* it lacks the data, or we cannot replay the call; the same on every target
                         */
    OMITTED_BY_TARGET,  /* it lacks the function, or rejects the call */
};

/* The replay owns it, and lends it to the observer's hooks. */
struct replay_call {
    struct replay *replay;
    const struct trace_call *traced;
    const struct dispatch *dispatch;
    uint64_t number, frame;
    uint64_t position; /* how many calls were read before it */
    const char *name;  /* lasts as long as the replay */
    int function;      /* enum sp_gl_function, or -1 */
    unsigned flags;
    struct arena *scratch; /* lasts for the call */
    sp_proc address;       /* the driver's */
    GLenum error;          /* what it raised, once it has been made */
    /* As the driver gets them, with names remapped; unset for queries and refused calls. */
    union gl_value arguments[MAX_PARAMETERS], result;
    /* Set if the call has a flag of CALL_RENDERS or CALL_BEGIN. */
    struct sref_state state; /* in force as the call starts */
    struct step_effects effects;
    /* Set for `after` if the call is stencil work on which there can be no verdict, because it or
     * something that it depends on was left out. */
    enum omission_cause unjudged;
};

/* The index of the parameter with that role, or -1. */
static inline int call_find(const struct replay_call *call, enum role role)
{
    const struct gl_function *facts = call->dispatch->facts;
    for (int i = 0; i < facts->count; i++) {
        if (facts->parameters[i].role == role)
            return i;
    }
    return -1;
}

/* The decoded argument with that role, which must be an integer if there is one. */
static inline int64_t call_integer(const struct replay_call *call, enum role role,
                                   int64_t otherwise)
{
    int index = call_find(call, role);
    return index < 0 ? otherwise : call->arguments[index].integer;
}

static inline bool call_is(const struct replay_call *call, enum function_trait trait)
{
    return call->dispatch->traits & trait;
}

/* Whether the call is given to the driver, rather than skipped, refused or only compiled. */
bool replay_call_runs(const struct replay_call *call);

/* Any hook may be NULL. `before` and `after` run for every call, with the context of its thread
 * current. They may use GL, but must leave its state as it was: see replay_collect_errors(). */
struct replay_observer {
    void *user;
    void (*before)(void *user, struct replay *replay, const struct replay_call *call);
    void (*after)(void *user, struct replay *replay, const struct replay_call *call);
    /* The bound stencil image is about to be unbound, replaced or deleted. */
    void (*image_ends)(void *user, struct replay *replay, const struct replay_call *call);
    void (*problem)(void *user, const struct problem *problem);
    /* Frees what was left in the `observer_slot` of a context, which need not be current. */
    void (*context_ends)(void *user, void *slot);
    /* The observer has a recording to compare with, so work that the target refuses is a note. */
    bool has_recording;
};

/* What a replay was opened with. All that it points to must outlive the replay. */
struct replay_setup {
    const char *path;
    struct replay_options options;
    const struct sp_spec *spec;
    struct sp_target *target; /* NULL for the look-ahead, in which no context is ever current */
    const struct replay_call *call; /* the current one; after the run, the last */
    const struct replay_observer *observer;
    /* The state that the folders above this one keep. Each defines its own part. */
    struct readback_cache *readback;
    struct mapping_list *mappings;
    struct winsys_handles *handles;
    struct replay_loop *loop;
    struct plan_queue *plans;
    struct omissions *omissions;
    /* The current drawable has a new surface, whose stencil is undefined. */
    void (*drawable_begins)(struct replay *replay);
    /* These two release what other folders have left in it. */
    void (*context_ends)(struct replay *replay, struct context *context);
    void (*group_ends)(struct replay *replay, struct share_group *group);
};

const struct replay_setup *replay_setup(const struct replay *replay);

/* Ends the run after the current call. With an error, replay_run() fails with it. */
void replay_stop(struct replay *replay, const struct sp_error *error);
bool replay_stopped(const struct replay *replay);

/* Returns false, having stopped the replay, if the value is past a limit. See limits_allow(). */
bool replay_within_limit(struct replay *replay, enum limit limit, uint64_t value, const char *what);

/* Calls the observer's `image_ends` hook. Returns false if no context is current afterwards. */
bool replay_leave_image(struct replay *replay);

/* ---- problems.c ---- */

/* The summary so far. A later call can still make the replay inconclusive from an earlier one. */
const struct replay_summary *replay_summary(const struct replay *replay);

/* Whether no problem so far is worse than a note. */
bool replay_trusted(const struct replay *replay);

/* The severity to report when the target refuses stencil work that the trace asks for. */
enum severity rejection_severity(const struct replay *replay);

/* See `for_verdict` in struct replay_options. */
bool replay_for_verdict(const struct replay *replay);

/* Adds a problem at a call. Repeats with the same function and format are only counted. Returns its
 * index in the summary, or NO_PROBLEM while calls are being executed again. */
#define NO_PROBLEM SIZE_MAX
size_t replay_report_at(struct replay *replay, uint64_t call, const char *function,
                        enum severity severity, const char *format, ...) SP_PRINTF(5);
__attribute__((format(printf, 6, 0))) size_t
replay_report_list(struct replay *replay, uint64_t call, const char *function,
                   enum severity severity, const char *prefix, const char *format,
                   va_list arguments);

/* The same at the current call. Takes a severity, a format and its arguments. */
#define replay_report(replay, ...)                                                                 \
    replay_report_at(replay, replay_setup(replay)->call->number, replay_setup(replay)->call->name, \
                     __VA_ARGS__)

/* See struct replay_trust. With `untrusted` there is no pass, though later faults still count. */
struct consequences {
    bool untrusted, altered, other_fragments;
};

/* Notes that a problem, which has been reported as a note, may change the stencil of that call. */
void replay_problem_reaches(struct replay *replay, size_t index, uint64_t call,
                            struct consequences consequences);

/* ---- For use within hooks ---- */

/* The current context, which the replay owns; NULL if the call's thread has none. All that follows
 * needs one. */
const struct sp_context *replay_context(const struct replay *replay);

enum activity {
    ACTIVE_BEGIN_END = 1 << 0,
    ACTIVE_LIST = 1 << 1,  /* one is being compiled, in either mode */
    ACTIVE_QUERY = 1 << 2, /* one that counts samples, primitives or invocations */
    ACTIVE_FEEDBACK = 1 << 3,
    ACTIVE_CONDITION = 1 << 4,   /* conditional rendering */
    ACTIVE_RENDER_MODE = 1 << 5, /* GL_SELECT or GL_FEEDBACK */
};

/* What the current context is in the middle of, as bits of enum activity. */
unsigned replay_activity(const struct replay *replay);

/* Clears the GL errors, noting a lost context or a lack of memory. Those of the trace's calls have
 * been taken already. Leave none of your own, or they are blamed on the next call. */
void replay_collect_errors(struct replay *replay);

/* For a map of pointers: the record at that key, which starts as zeros if there is none. */
void *record_get(struct sp_map *map, uint64_t key, size_t size);

/* The next value of a map of pointers, or NULL after the last. Start with *position at 0. */
#define record_next(map, position) sp_map_entry_pointer(sp_map_next(map, position))

#endif
