#include "diff/verdict.h"

#include "base/text.h"
#include "gate/gate.h"
#include "report/picture.h"
#include "verify/verify.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char *const cause_keys[CAUSE_COUNT] = {"same", "rasterisation", "likely_rasterisation",
                                                    "undecided", "fault"};

struct verdict {
    char *message;
    enum sp_status outcome;
    struct exhibit exhibit;
    json_t *details;
};

static void worsen(struct verdict *verdict, enum sp_status outcome)
{
    static const int rank[] = {
        [SP_WARN] = 1, [SP_MISSING] = 2, [SP_FAIL] = 3, [SP_TIMEOUT] = 4, [SP_CRASH] = 4};
    if (rank[outcome] > rank[verdict->outcome])
        verdict->outcome = outcome;
}

static const struct side_fault *first_own_fault(const struct side *side, const struct side *other)
{
    for (size_t i = 0; i < side->fault_count; i++) {
        if (!fault_is_shared(&side->faults[i], other))
            return &side->faults[i];
    }
    return NULL;
}

static void add_fault(struct verdict *verdict, const struct side *side,
                      const struct side_fault *fault)
{
    gate_append_line(&verdict->message,
                     sp_format("stencil fault of %s %s", side->role, side->spec.text));
    gate_append_line(&verdict->message, sp_copy_text(sp_json_get_text(fault->finding, "text")));
    json_t *finding = json_deep_copy(fault->finding);
    json_object_set_new(finding, "side", json_string(side->role + strlen("--")));
    json_array_append_new(json_object_get(verdict->details, "findings"), finding);
    if (!verdict->exhibit.actual && !sp_image_equal(&fault->expected, &fault->actual))
        verdict->exhibit = (struct exhibit){&fault->expected, &fault->actual};
    worsen(verdict, SP_FAIL);
}

static void add_faults(struct verdict *verdict, const struct side *sides)
{
    const struct side_fault *faults[] = {first_own_fault(&sides[0], &sides[1]),
                                         first_own_fault(&sides[1], &sides[0])};
    int first = !faults[0] || (faults[1] && faults[1]->call < faults[0]->call);
    for (int i = 0; i < 2; i++) {
        if (faults[first ^ i])
            add_fault(verdict, &sides[first ^ i], faults[first ^ i]);
    }
    if (faults[0] || faults[1] || sides[0].fault_count == 0)
        return;
    gate_append_line(&verdict->message,
                     sp_format("both are wrong in the same way, which `verify` explains: %s",
                               sp_json_get_text(sides[0].faults[0].finding, "title")));
    worsen(verdict, SP_WARN);
}

static void add_example(struct verdict *verdict, const struct comparison *comparison,
                        enum cause cause)
{
    static const char *const meanings[CAUSE_COUNT] = {
        [CAUSE_RASTERISATION] = "by rasterisation",
        [CAUSE_LIKELY_RASTERISATION] = "at edges only, after a call that cannot be probed",
        [CAUSE_UNDECIDED] = "after a call that cannot be probed, so neither side can be blamed",
        [CAUSE_FAULT] = "at or after a fault"};
    const struct example *example = &comparison->examples[cause];
    size_t index = (size_t)example->y * example->images[0].width + example->x;
    gate_append_line(&verdict->message,
                     sp_format("call %" PRIu64 " %s, frame %" PRIu64
                               ", is the first to differ %s: %" PRIu64
                               " pixel%s; at (%d, %d) --target has %u, --against %u",
                               example->call, example->function, example->frame, meanings[cause],
                               example->pixels, example->pixels == 1 ? "" : "s", example->x,
                               example->y, sp_image_get(&example->images[0], index),
                               sp_image_get(&example->images[1], index)));
    json_object_set_new(json_object_get(verdict->details, "first"), cause_keys[cause],
                        json_integer((json_int_t)example->call));
    if (!verdict->exhibit.actual)
        verdict->exhibit = (struct exhibit){&example->images[1], &example->images[0]};
}

static void add_differences(struct verdict *verdict, const struct comparison *comparison,
                            bool exact)
{
    static const enum sp_status outcomes[CAUSE_COUNT] = {[CAUSE_LIKELY_RASTERISATION] = SP_WARN,
                                                         [CAUSE_UNDECIDED] = SP_MISSING,
                                                         [CAUSE_FAULT] = SP_FAIL};
    const uint64_t *counts = comparison->counts;
    uint64_t total = 0;
    for (int cause = CAUSE_COUNT - 1; cause >= 0; cause--) {
        total += counts[cause];
        json_object_set_new(json_object_get(verdict->details, "checkpoints"), cause_keys[cause],
                            json_integer((json_int_t)counts[cause]));
        if (cause == CAUSE_NONE || counts[cause] == 0)
            continue;
        add_example(verdict, comparison, cause);
        worsen(verdict, exact ? SP_FAIL : outcomes[cause]);
    }
    gate_append_line(&verdict->message,
                     sp_format("%" PRIu64 " checkpoints: %" PRIu64 " the same, %" PRIu64
                               " differ by rasterisation (at most %" PRIu64 " pixels), %" PRIu64
                               " undecided, %" PRIu64 " at or after a fault",
                               total, counts[CAUSE_NONE], counts[CAUSE_RASTERISATION],
                               comparison->most_pixels,
                               counts[CAUSE_LIKELY_RASTERISATION] + counts[CAUSE_UNDECIDED],
                               counts[CAUSE_FAULT]));
    if (total == 0 && verdict->outcome == SP_PASS)
        verdict->outcome = SP_SKIP;
}

static void add_trouble(struct verdict *verdict, const struct side *side)
{
    const json_t *replay = json_object_get(side->summary, "replay");
    const char *doubt = side->summary ? verify_doubt(side->summary) : NULL;
    char *prefix = sp_format("%s: ", side->role);
    if (side->ending != SP_EVENT_FINISHED) {
        gate_append_line(&verdict->message, sp_format("%s%s", prefix, side->error.message));
        worsen(verdict, side->ending == SP_EVENT_TIMEOUT ? SP_TIMEOUT
                        : side->ending == SP_EVENT_CRASH ? SP_CRASH
                                                         : SP_MISSING);
    } else if (doubt) {
        gate_append_line(&verdict->message, sp_format("%sno verdict: %s", prefix, doubt));
        worsen(verdict,
               json_is_true(json_object_get(replay, "broke_down")) ? SP_CRASH : SP_MISSING);
    }
    gate_append_problems(&verdict->message, replay, prefix);
    free(prefix);
    if (side->summary)
        json_object_set(verdict->details, side->role + strlen("--"), side->summary);
}

struct exhibit diff_judge(const struct side *sides, const struct comparison *comparison,
                          const char *mismatch, bool exact, struct sp_result *result)
{
    struct verdict verdict = {.message = sp_copy_text(""), .details = result->details};
    json_object_update_new(result->details,
                           json_pack("{s[] s{} s{}}", "findings", "first", "checkpoints"));
    add_faults(&verdict, sides);
    if (mismatch) {
        gate_append_line(&verdict.message, sp_copy_text(mismatch));
        worsen(&verdict, SP_MISSING);
    }
    add_trouble(&verdict, &sides[0]);
    add_trouble(&verdict, &sides[1]);
    add_differences(&verdict, comparison, exact);
    sp_result_set(result, verdict.outcome, "%s", verdict.message);
    free(verdict.message);
    if (verdict.exhibit.actual && sp_image_count(verdict.exhibit.actual) <= SP_MOST_PICTURED_PIXELS)
        json_object_set_new(
            result->details, "pictures",
            json_pack("[o]", sp_picture_json("The first call named above", verdict.exhibit.expected,
                                             verdict.exhibit.actual)));
    return verdict.exhibit;
}
