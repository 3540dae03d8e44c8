#include "parent/diff/verdict.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdlib.h>

static const struct {
    const char *key, *meaning;
    enum sp_answer answer;
} causes[CAUSE_COUNT] = {
    {"same", NULL, SP_AGREED},
    {"rasterisation", "by rasterisation", SP_AGREED},
    {"likely_rasterisation", "at edges only, after a call that cannot be probed",
     SP_AGREED_WITH_WARNING},
    {"undecided", "in a way that neither rasterisation nor a known fault explains", SP_UNCHECKED},
    {"fault", "at or after a fault", SP_WRONG},
};

struct verdict {
    const struct side *sides;
    const struct side_fault *faults[2]; /* the first of each side's own that counts, or NULL */
    int first;                          /* the side whose fault comes first */
    uint64_t inconclusive_from, altered_from; /* on either side */
    char *message;                            /* each line starts with a newline */
    struct sp_ledger ledger;
    struct image_pair images;
};

/* If the replay turned out to be inconclusive before the fault, what followed it is undecided. */
static void withdraw_faults(struct comparison *comparison)
{
    if (comparison->counts[CAUSE_UNDECIDED] == 0) {
        comparison->examples[CAUSE_UNDECIDED] = comparison->examples[CAUSE_FAULT];
        comparison->examples[CAUSE_FAULT] = (struct example){0};
    }
    comparison->counts[CAUSE_UNDECIDED] += comparison->counts[CAUSE_FAULT];
    comparison->counts[CAUSE_FAULT] = 0;
    sp_timeline_withdraw(&comparison->timeline, 0);
}

static void add_faults(struct verdict *verdict)
{
    for (int i = 0; i < 2; i++) {
        const struct side *side = &verdict->sides[verdict->first ^ i];
        const struct side_fault *fault = verdict->faults[verdict->first ^ i];
        if (fault)
            sp_text_append(&verdict->message, "\nstencil fault of --%s %s\n%s", side->name,
                           side->spec.text, fault->finding->text);
        if (fault && !verdict->images.actual && !sp_image_equal(&fault->expected, &fault->actual))
            verdict->images = (struct image_pair){&fault->expected, &fault->actual};
    }
    const struct finding *shared = verdict->sides[0].faults[0].finding;
    if (!verdict->message && shared &&
        shared->call < verdict->sides[0].stream.verified.inconclusive_from)
        sp_text_append(&verdict->message,
                       "\nboth are wrong in the same way, which `verify` explains: %s",
                       shared->title);
}

/* A side that could not be fully verified is unchecked. Weak checks are no loss here, because the
 * other side's stencil is there to compare with. */
static enum sp_answer answer_without_fault(const struct verify_summary *summary)
{
    const struct sp_ledger *ledger = &summary->ledger;
    bool open = ledger->unbalanced || ledger->counts[SP_ITEM_REPLAY][SP_AGREED] == 0;
    for (int item = 0; item < SP_ITEM_COUNT; item++)
        open |= ledger->counts[item][SP_UNCHECKED] > 0 && summary->faults == 0;
    return open                                              ? SP_UNCHECKED
           : summary->faults > 0 || summary->partly_read > 0 ? SP_AGREED_WITH_WARNING
                                                             : SP_AGREED;
}

static void add_side(struct verdict *verdict, int index)
{
    const struct stream *stream = &verdict->sides[index].stream;
    const struct verify_summary *summary = &stream->verified;
    enum sp_answer answer = verdict->faults[index] ? SP_WRONG : answer_without_fault(summary);
    const char *reason = verify_summary_why_inconclusive(summary);
    char *prefix = sp_format("--%s: ", verdict->sides[index].name);
    sp_ledger_enter(&verdict->ledger, SP_ITEM_REPLAY, answer);
    verdict->ledger.crashed |= summary->ledger.crashed || stream->ending == SP_EVENT_CRASH;
    verdict->ledger.timed_out |= stream->ending == SP_EVENT_TIMEOUT;
    if (stream->ending != SP_EVENT_FINISHED)
        sp_text_append(&verdict->message, "\n%s%s", prefix, stream->error.message);
    else if (reason ? reason != summary->replay.counts.damage.message : answer == SP_UNCHECKED)
        sp_text_append(&verdict->message, "\n%sno verdict: %s", prefix,
                       reason ? reason : "some calls could not be checked; `verify` says why");
    problem_list_append_text(&verdict->message, &summary->replay.problems, prefix);
    free(prefix);
}

static void add_differences(struct verdict *verdict, const struct comparison *comparison,
                            bool exact)
{
    sp_ledger_open(&verdict->ledger, SP_ITEM_CHECKPOINT, comparison->planned);
    const uint64_t *counts = comparison->counts;
    uint64_t total = 0;
    for (int cause = CAUSE_COUNT - 1; cause >= 0; cause--) {
        const struct example *example = &comparison->examples[cause];
        bool differs = cause != CAUSE_NONE && counts[cause] > 0;
        bool excused = differs && exact && example->call >= verdict->altered_from;
        bool fails = differs && exact && !excused && example->call < verdict->inconclusive_from;
        total += counts[cause];
        sp_ledger_close(&verdict->ledger, SP_ITEM_CHECKPOINT,
                        fails                             ? SP_WRONG
                        : excused && cause != CAUSE_FAULT ? SP_UNCHECKED
                                                          : causes[cause].answer,
                        counts[cause]);
        if (differs)
            sp_text_append(&verdict->message, "\n%s, is the first to differ %s: %s", example->place,
                           causes[cause].meaning, example->pixels);
        if (differs && !verdict->images.actual)
            verdict->images = (struct image_pair){&example->images[1], &example->images[0]};
    }
    sp_text_append(&verdict->message,
                   "\n%" PRIu64 " checkpoints: %" PRIu64 " the same, %" PRIu64
                   " differ by rasterisation (at most %" PRIu64 " pixels), %" PRIu64
                   " undecided, %" PRIu64 " at or after a fault",
                   total, counts[CAUSE_NONE], counts[CAUSE_RASTERISATION], comparison->max_pixels,
                   counts[CAUSE_LIKELY_RASTERISATION] + counts[CAUSE_UNDECIDED],
                   counts[CAUSE_FAULT]);
}

static json_t *details_to_json(const struct verdict *verdict, const struct comparison *comparison)
{
    json_t *findings = json_array(), *first = json_object(), *counts = json_object();
    json_t *details = json_pack("{s[] so so so}", "timeline", "findings", findings, "first", first,
                                "checkpoints", counts);
    for (int cause = CAUSE_COUNT - 1; cause >= 0; cause--) {
        json_object_set_new(counts, causes[cause].key,
                            json_integer((json_int_t)comparison->counts[cause]));
        if (cause != CAUSE_NONE && comparison->counts[cause] > 0)
            json_object_set_new(first, causes[cause].key,
                                json_integer((json_int_t)comparison->examples[cause].call));
    }
    for (int i = 0; i < 2; i++) {
        int side = verdict->first ^ i;
        if (verdict->faults[side]) {
            json_t *finding = finding_to_json(verdict->faults[side]->finding);
            json_object_set_new(finding, "side", json_string(verdict->sides[side].name));
            json_array_append_new(findings, finding);
        }
        const struct verify_summary *summary = &verdict->sides[i].stream.verified;
        if (summary->ending == SP_EVENT_FINISHED) {
            json_t *verified = verify_summary_details(summary);
            json_object_set_new(verified, "faults", json_integer((json_int_t)summary->faults));
            json_object_set_new(details, verdict->sides[i].name, verified);
        }
    }
    return details;
}

struct image_pair verdict_conclude(struct comparison *comparison, bool exact,
                                   struct sp_result *result)
{
    const struct side *sides = comparison->sides;
    struct verdict verdict = {sides, .inconclusive_from = UINT64_MAX, .altered_from = UINT64_MAX};
    const struct side_fault **faults = verdict.faults;
    for (int i = 0; i < 2; i++) {
        uint64_t from = sides[i].stream.verified.inconclusive_from;
        faults[i] = first_own_fault(&sides[i], &sides[!i], from);
        /* What only one side leaves out can make them differ, though both are right. */
        const struct replay_trust *trust = &sides[i].stream.verified.replay.trust;
        if (trust->altered && trust->altered_from < verdict.altered_from)
            verdict.altered_from = trust->altered_from;
        verdict.inconclusive_from =
            from < verdict.inconclusive_from ? from : verdict.inconclusive_from;
    }
    verdict.first =
        !faults[0] || (faults[1] && faults[1]->finding->call < faults[0]->finding->call);
    if (!faults[0] && !faults[1] && comparison->counts[CAUSE_FAULT] > 0 &&
        comparison->examples[CAUSE_FAULT].call >= verdict.inconclusive_from)
        withdraw_faults(comparison);
    add_faults(&verdict);
    const struct damage *damage = comparison_damage(comparison);
    if (damage->found)
        sp_text_append(&verdict.message, "\nno verdict%s: %s",
                       verdict.message ? " on the rest" : "", damage->message);
    if (comparison->mismatch)
        sp_text_append(&verdict.message, "\n%s", comparison->mismatch);
    add_side(&verdict, 0);
    add_side(&verdict, 1);
    add_differences(&verdict, comparison, exact);
    sp_result_conclude(result, &verdict.ledger, "%s", verdict.message + 1);
    free(verdict.message);
    result->details = details_to_json(&verdict, comparison);
    damage_add_to_result(damage, result);
    result->timeline = comparison->timeline;
    comparison->timeline = (struct sp_timeline){0};
    if (verdict.images.actual)
        sp_picture_set(&result->picture, "The first call named above", verdict.images.expected,
                       verdict.images.actual);
    return verdict.images;
}
