#include "report/timeline.h"

#include "base/json.h"
#include "base/memory.h"
#include "target/gl.h"

#include <string.h>

enum { MAX_ENTRIES = 1024 };

static const char *const verdicts[] = {"same", "rasterisation", "unchecked", "fault"};

#define FIELD(member) SP_FIELD(struct sp_timeline_entry, member)
static const struct sp_field fields[] = {FIELD(call), FIELD(frame), FIELD(function), {0}};

static void keep_worse(struct sp_timeline_entry *entry, const struct sp_timeline_entry *later)
{
    if (later->verdict > entry->verdict)
        *entry = *later;
}

void sp_timeline_add(struct sp_timeline *timeline, uint64_t call, uint64_t frame, int function,
                     enum sp_timeline_verdict verdict)
{
    struct sp_timeline_entry entry = {call, frame, .verdict = verdict};
    strncpy(entry.function, function < 0 ? "swap" : sp_gl_function_name(function),
            sizeof entry.function - 1);
    if (timeline->pending > 0) {
        timeline->pending--;
        keep_worse(&timeline->items[timeline->count - 1], &entry);
        return;
    }
    if (timeline->count == MAX_ENTRIES) {
        timeline->count /= 2;
        timeline->stride = timeline->stride ? 2 * timeline->stride : 2;
        for (size_t i = 0; i < timeline->count; i++) {
            timeline->items[i] = timeline->items[2 * i];
            keep_worse(&timeline->items[i], &timeline->items[2 * i + 1]);
        }
    }
    *SP_APPEND(timeline) = entry;
    timeline->pending = timeline->stride ? timeline->stride - 1 : 0;
}

void sp_timeline_withdraw(struct sp_timeline *timeline, uint64_t call)
{
    for (size_t i = 0; i < timeline->count; i++) {
        if (timeline->items[i].call >= call && timeline->items[i].verdict == SP_TIMELINE_FAULT)
            timeline->items[i].verdict = SP_TIMELINE_UNCHECKED;
    }
}

const char *sp_timeline_verdict_name(enum sp_timeline_verdict verdict)
{
    return verdicts[verdict];
}

json_t *sp_timeline_to_json(const struct sp_timeline *timeline)
{
    json_t *array = json_array();
    for (size_t i = 0; i < timeline->count; i++) {
        json_t *object = sp_json_encode(fields, &timeline->items[i]);
        json_object_set_new(object, "verdict", json_string(verdicts[timeline->items[i].verdict]));
        json_array_append_new(array, object);
    }
    return array;
}

struct sp_timeline sp_timeline_from_json(const json_t *array)
{
    struct sp_timeline timeline = {0};
    for (size_t i = 0; i < json_array_size(array); i++) {
        struct sp_timeline_entry *entry = SP_APPEND(&timeline);
        sp_json_decode(fields, json_array_get(array, i), entry);
        entry->verdict = SP_TIMELINE_UNCHECKED;
        for (size_t k = 0; k < SP_COUNT(verdicts); k++) {
            if (!strcmp(verdicts[k], sp_json_get_text(json_array_get(array, i), "verdict")))
                entry->verdict = (enum sp_timeline_verdict)k;
        }
    }
    return timeline;
}
