#include "check/check.h"

/* A run of checkpoints is shown by its first fault, or else by its first. */
static void absorb(struct moment *moment, const struct moment *later)
{
    if (later->fault && !moment->fault)
        *moment = *later;
}

void timeline_add(struct timeline *timeline, const struct replay_call *call, bool fault)
{
    struct moment moment = {call->number, call->frame, call->function, call->flags & CALL_SWAP,
                            fault};
    if (timeline->pending > 0) {
        timeline->pending--;
        absorb(&timeline->moments[timeline->count - 1], &moment);
        return;
    }
    if (timeline->count == SP_COUNT(timeline->moments)) {
        timeline->count /= 2;
        timeline->stride = timeline->stride ? 2 * timeline->stride : 2;
        for (size_t i = 0; i < timeline->count; i++) {
            timeline->moments[i] = timeline->moments[2 * i];
            absorb(&timeline->moments[i], &timeline->moments[2 * i + 1]);
        }
    }
    timeline->moments[timeline->count++] = moment;
    timeline->pending = timeline->stride ? timeline->stride - 1 : 0;
}

json_t *timeline_to_json(const struct timeline *timeline)
{
    json_t *array = json_array();
    for (const struct moment *at = timeline->moments; at < timeline->moments + timeline->count; at++)
        json_array_append_new(
            array, json_pack("{sI sI ss ss}", "call", (json_int_t)at->call, "frame",
                             (json_int_t)at->frame, "function",
                             at->swap ? "swap" : sp_gl_function_name(at->function), "verdict",
                             at->fault ? "fault" : "same"));
    return array;
}
