#include "parent/diff/verdict.h"

#include "base/json.h"
#include "parent/commands/batch.h"
#include "report/picture.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char *const cause_keys[CAUSE_COUNT] = {"same", "rasterisation", "likely_rasterisation",
                                                    "undecided", "fault"};

struct verdict {
    char *message;
    struct sp_ledger ledger;
    struct exhibit exhibit;
    json_t *details;
};

static bool stands(const struct side *side, const struct side_fault *fault)
{
    return fault->call < side->summary.inconclusive_from;
}

static const struct side_fault *first_own_fault(const struct side *side, const struct side *other)
{
    for (size_t i = 0; i < side->fault_count; i++) {
        if (stands(side, &side->faults[i]) && !fault_is_shared(&side->faults[i], other))
            return &side->faults[i];
    }
    return NULL;
}

static uint64_t first_doubt(const struct side *sides)
{
    uint64_t from[] = {sides[0].summary.inconclusive_from, sides[1].summary.inconclusive_from};
    return from[0] < from[1] ? from[0] : from[1];
}

bool diff_withdraw(const struct side *sides, struct comparison *comparison)
{
    struct example *fault = &comparison->examples[CAUSE_FAULT];
    if (comparison->counts[CAUSE_FAULT] == 0 || fault->call < first_doubt(sides) ||
        first_own_fault(&sides[0], &sides[1]) || first_own_fault(&sides[1], &sides[0]))
        return false;
    if (comparison->counts[CAUSE_UNDECIDED] == 0) {
        comparison->examples[CAUSE_UNDECIDED] = *fault;
        *fault = (struct example){0};
    }
    comparison->counts[CAUSE_UNDECIDED] += comparison->counts[CAUSE_FAULT];
    comparison->counts[CAUSE_FAULT] = 0;
    return true;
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
    if (faults[0] || faults[1] || sides[0].fault_count == 0 || !stands(&sides[0], sides[0].faults))
        return;
    gate_append_line(&verdict->message,
                     sp_format("both are wrong in the same way, which `verify` explains: %s",
                               sp_json_get_text(sides[0].faults[0].finding, "title")));
}

static void add_example(struct verdict *verdict, const struct comparison *comparison,
                        enum cause cause)
{
    static const char *const meanings[CAUSE_COUNT] = {
        [CAUSE_RASTERISATION] = "by rasterisation",
        [CAUSE_LIKELY_RASTERISATION] = "at edges only, after a call that cannot be probed",
        [CAUSE_UNDECIDED] =
            "in a way that neither rasterisation nor a stencil fault is known to explain",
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

static void add_differences(struct verdict *verdict, const struct side *sides,
                            const struct comparison *comparison, bool exact)
{
    static const enum sp_answer answers[CAUSE_COUNT] = {[CAUSE_NONE] = SP_AGREED,
                                                        [CAUSE_RASTERISATION] = SP_AGREED,
                                                        [CAUSE_LIKELY_RASTERISATION] =
                                                            SP_AGREED_WITH_WARNING,
                                                        [CAUSE_UNDECIDED] = SP_UNCHECKED,
                                                        [CAUSE_FAULT] = SP_WRONG};
    sp_ledger_open(&verdict->ledger, SP_ITEM_CHECKPOINT, comparison->planned);
    const uint64_t *counts = comparison->counts;
    uint64_t total = 0;
    for (int cause = CAUSE_COUNT - 1; cause >= 0; cause--) {
        total += counts[cause];
        json_object_set_new(json_object_get(verdict->details, "checkpoints"), cause_keys[cause],
                            json_integer((json_int_t)counts[cause]));
        bool differs = cause != CAUSE_NONE && counts[cause] > 0;
        bool fails = differs && exact && comparison->examples[cause].call < first_doubt(sides);
        sp_ledger_close(&verdict->ledger, SP_ITEM_CHECKPOINT, fails ? SP_WRONG : answers[cause],
                        counts[cause]);
        if (differs)
            add_example(verdict, comparison, cause);
    }
    gate_append_line(&verdict->message,
                     sp_format("%" PRIu64 " checkpoints: %" PRIu64 " the same, %" PRIu64
                               " differ by rasterisation (at most %" PRIu64 " pixels), %" PRIu64
                               " undecided, %" PRIu64 " at or after a fault",
                               total, counts[CAUSE_NONE], counts[CAUSE_RASTERISATION],
                               comparison->most_pixels,
                               counts[CAUSE_LIKELY_RASTERISATION] + counts[CAUSE_UNDECIDED],
                               counts[CAUSE_FAULT]));
}

/* A side that could not be verified in full cannot vouch for its own stencil. A weak check is no
 * loss, since the other side's stencil is there to compare. */
static enum sp_answer answer_of(const struct side *side, const struct side *other)
{
    const struct sp_ledger *ledger = &side->summary.ledger;
    if (first_own_fault(side, other))
        return SP_WRONG;
    bool open = ledger->unbalanced || ledger->counts[SP_ITEM_REPLAY][SP_AGREED] == 0;
    for (int item = 0; item < SP_ITEM_COUNT; item++)
        open |= ledger->counts[item][SP_UNCHECKED] > 0 && side->summary.faults == 0;
    return open ? SP_UNCHECKED : side->summary.faults > 0 ? SP_AGREED_WITH_WARNING : SP_AGREED;
}

static void add_side(struct verdict *verdict, const struct side *side, const struct side *other)
{
    const struct verify_summary *summary = &side->summary;
    enum sp_answer answer = answer_of(side, other);
    char *prefix = sp_format("%s: ", side->role);
    sp_ledger_enter(&verdict->ledger, SP_ITEM_REPLAY, answer);
    verdict->ledger.crashed |= summary->ledger.crashed || side->ending == SP_EVENT_CRASH;
    verdict->ledger.timed_out |= side->ending == SP_EVENT_TIMEOUT;
    if (side->ending != SP_EVENT_FINISHED)
        gate_append_line(&verdict->message, sp_format("%s%s", prefix, side->error.message));
    else if (*summary->doubt || answer == SP_UNCHECKED)
        gate_append_line(&verdict->message,
                         sp_format("%sno verdict: %s", prefix,
                                   *summary->doubt ? summary->doubt
                                                   : "some calls could not be checked; `verify` "
                                                     "says why"));
    gate_append_problems(&verdict->message, &summary->replay.problems, prefix);
    free(prefix);
    if (!summary->details)
        return;
    json_object_set_new(summary->details, "faults", json_integer((json_int_t)summary->faults));
    json_object_set(verdict->details, side->role + strlen("--"), summary->details);
}

struct exhibit diff_judge(const struct side *sides, const struct comparison *comparison,
                          const char *mismatch, bool exact, struct sp_result *result)
{
    struct verdict verdict = {.message = sp_copy_text(""), .details = result->details};
    json_object_update_new(result->details,
                           json_pack("{s[] s{} s{}}", "findings", "first", "checkpoints"));
    add_faults(&verdict, sides);
    if (mismatch)
        gate_append_line(&verdict.message, sp_copy_text(mismatch));
    add_side(&verdict, &sides[0], &sides[1]);
    add_side(&verdict, &sides[1], &sides[0]);
    add_differences(&verdict, sides, comparison, exact);
    sp_result_conclude(result, &verdict.ledger, "%s", verdict.message);
    free(verdict.message);
    if (verdict.exhibit.actual)
        sp_picture_set(&result->picture, "The first call named above", verdict.exhibit.expected,
                       verdict.exhibit.actual);
    return verdict.exhibit;
}
