#include "report/timeline.h"

#include "base/error.h"
#include "target/gl.h"

/* A run of checkpoints is shown by the first of its most notable. */
static void absorb(struct moment *moment, const struct moment *later)
{
    if (later->kind > moment->kind)
        *moment = *later;
}

void timeline_add(struct timeline *timeline, struct moment moment)
{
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

void timeline_withdraw(struct timeline *timeline, uint64_t call)
{
    for (struct moment *at = timeline->moments; at < timeline->moments + timeline->count; at++) {
        if (at->call >= call && at->kind == MOMENT_FAULT)
            at->kind = MOMENT_UNCHECKED;
    }
}

json_t *timeline_to_json(const struct timeline *timeline)
{
    static const char *const kinds[] = {"same", "rasterisation", "unchecked", "fault"};
    json_t *array = json_array();
    for (const struct moment *at = timeline->moments; at < timeline->moments + timeline->count;
         at++)
        json_array_append_new(
            array,
            json_pack("{sI sI ss ss}", "call", (json_int_t)at->call, "frame", (json_int_t)at->frame,
                      "function", at->function < 0 ? "swap" : sp_gl_function_name(at->function),
                      "verdict", kinds[at->kind]));
    return array;
}
