/* Decides what follows from a call that is left out of the replay, or that the target rejects.
 *
 * Real captures nearly always hold such a call, and most cannot change stencil. So each is at first
 * only a note, with a `reach`: what may now be wrong. Later calls carry that on, from colour to
 * textures to fragments, and it counts against the replay only if it comes to a write of stencil.
 */
#ifndef REPLAYER_WORKER_CALLS_OMISSIONS_H
#define REPLAYER_WORKER_CALLS_OMISSIONS_H

#include "worker/replay/context.h"

/* Those that have not yet reached stencil. All zeros is a valid start. The owner frees `items`. */
struct omissions {
    struct omission *items;
    size_t count, capacity;
    /* Two kinds make a draw differ from one run to the next, and so are followed to the end: */
    enum reach barriers;         /* without one, a result depends on when the driver flushes */
    enum reach uploads;          /* without one, storage holds whatever was in the memory */
    enum omission_cause storage; /* why an image may lack the storage that the trace gave it */
};

/* Both keep the call from the driver, report why, and return false. The second is for a call whose
 * data does not fit its other arguments, which a sound capture does not hold. */
bool call_omit(struct replay_call *call, enum omission_cause cause, const char *format, ...)
    SP_PRINTF(3);
bool call_refuse(struct replay_call *call, const char *format, ...) SP_PRINTF(2);

/* For an omission that has been reported as the note `problem`. */
void omission_add(struct replay *replay, struct omission omission);

/* The same for one that omissions_follow() has already followed as a suspected one. */
void omission_confirm(struct replay *replay, struct omission omission, size_t problem);

/* To be called after each call, with the current context. Sets the call's `unjudged`. */
void omissions_follow(struct context *context, struct replay_call *call);

/* ---- reach.c. The context may be NULL for the first two. ---- */

/* What may be wrong if the call has no effect. */
enum reach reach_of_call(const struct context *context, const struct replay_call *call);

/* Whether the call would write stencil, or test fragments against it. */
bool call_uses_stencil(const struct context *context, const struct replay_call *call);

/* What may be wrong after a call that has been made, if `reach` was before. */
enum reach reach_after(struct context *context, const struct replay_call *call, enum reach reach);

/* Whether what a call has just done to stencil, or its test against it, may depend on `reach`. */
bool reach_affects(struct context *context, const struct replay_call *call, enum reach reach);

/* What wrong textures or colours can change in a shader, besides the colour that it computes. */
enum spread { SPREADS_NOWHERE, SPREADS_TO_FRAGMENTS, SPREADS_TO_MEMORY };
enum spread shader_spread(const char *source, bool fragment_stage);

#endif
