#include "protocol/verification.h"

#include "base/memory.h"

#include <stdlib.h>

#define FINDING(member) SP_FIELD(struct finding, member)
static const struct sp_field finding_fields[] = {FINDING(call),
                                                 FINDING(frame),
                                                 FINDING(function),
                                                 FINDING(title),
                                                 FINDING(text),
                                                 FINDING(state),
                                                 SP_FIELD_AS("case", struct finding, suite_case),
                                                 {0}};
static const struct sp_field pixel_fields[] = {
    FINDING(x),      FINDING(y), FINDING(before), FINDING(fragments), FINDING(expected),
    FINDING(actual), {0}};

#define SUMMARY(member) SP_FIELD(struct verify_summary, member)
static const struct sp_field summary_fields[] = {SUMMARY(ending),
                                                 SUMMARY(inconclusive_from),
                                                 SUMMARY(faults),
                                                 SUMMARY(partly_read),
                                                 SUMMARY(inconclusive),
                                                 SUMMARY(died_at),
                                                 {0}};

static const struct sp_field strength_fields[] = {
    SP_FIELD_AS("exact", struct strength_counts, of[STRENGTH_EXACT]),
    SP_FIELD_AS("bounded", struct strength_counts, of[STRENGTH_BOUNDED]),
    SP_FIELD_AS("unchecked", struct strength_counts, of[STRENGTH_WEAK]),
    {0}};

json_t *finding_to_json(const struct finding *finding)
{
    json_t *object = sp_json_encode(finding_fields, finding);
    json_t *pixel = sp_json_encode(pixel_fields, finding);
    if (finding->before < 0)
        json_object_del(pixel, "before");
    if (finding->sample >= 0)
        json_object_set_new(pixel, "sample", json_integer(finding->sample));
    if (finding->layer >= 0)
        json_object_set_new(pixel, "layer", json_integer(finding->layer));
    json_object_set_new(object, "pixel", pixel);
    return object;
}

static int optional_index(const json_t *object, const char *key)
{
    const json_t *member = json_object_get(object, key);
    return member ? (int)json_integer_value(member) : -1;
}

struct finding *finding_from_json(const json_t *object)
{
    if (!object)
        return NULL;
    struct finding *finding = sp_alloc(1, sizeof *finding);
    sp_json_decode(finding_fields, object, finding);
    const json_t *pixel = json_object_get(object, "pixel");
    sp_json_decode(pixel_fields, pixel, finding);
    finding->before = optional_index(pixel, "before");
    finding->sample = optional_index(pixel, "sample");
    finding->layer = optional_index(pixel, "layer");
    return finding;
}

void finding_free(struct finding *finding)
{
    if (!finding)
        return;
    char *texts[] = {finding->function,   finding->title,     finding->text,     finding->state,
                     finding->suite_case, finding->fragments, finding->expected, finding->actual};
    for (size_t i = 0; i < SP_COUNT(texts); i++)
        free(texts[i]);
    free(finding);
}

const char *verify_summary_why_inconclusive(const struct verify_summary *summary)
{
    const struct damage *damage = &summary->replay.counts.damage;
    if (summary->replay.trust.worst != SEVERITY_NOTE)
        return "the replay cannot be trusted";
    return summary->inconclusive || !damage->found ? summary->inconclusive : damage->message;
}

static json_t *checked_to_json(const struct sp_ledger *ledger, enum sp_item item)
{
    uint64_t checked = sp_ledger_checked(ledger, item);
    return json_pack("{sI sI}", "checked", (json_int_t)checked, "unchecked",
                     (json_int_t)(sp_ledger_opened(ledger, item) - checked));
}

json_t *verify_summary_details(const struct verify_summary *summary)
{
    return json_pack("{so so so so so so ss* so}", "draws",
                     sp_json_encode(strength_fields, &summary->draws), "stores",
                     sp_json_encode(strength_fields, &summary->transfers), "pixels",
                     sp_json_encode(strength_fields, &summary->pixels), "survival",
                     checked_to_json(&summary->ledger, SP_ITEM_TESTED_DRAW), "others",
                     checked_to_json(&summary->ledger, SP_ITEM_OTHER_CALL), "reasons",
                     named_counts_to_json(&summary->weak_reasons), "doubt", summary->inconclusive,
                     "replay", replay_summary_to_json(&summary->replay));
}

json_t *verify_summary_to_json(const struct verify_summary *summary)
{
    json_t *object = verify_summary_details(summary);
    json_object_update_new(object, sp_json_encode(summary_fields, summary));
    json_object_set_new(object, "ledger", sp_ledger_to_json(&summary->ledger));
    return object;
}

struct verify_summary verify_summary_from_json(const json_t *object)
{
    struct verify_summary summary = {
        .weak_reasons = named_counts_from_json(json_object_get(object, "reasons"))};
    sp_json_decode(summary_fields, object, &summary);
    sp_json_decode(strength_fields, json_object_get(object, "draws"), &summary.draws);
    sp_json_decode(strength_fields, json_object_get(object, "stores"), &summary.transfers);
    sp_json_decode(strength_fields, json_object_get(object, "pixels"), &summary.pixels);
    replay_summary_from_json(&summary.replay, json_object_get(object, "replay"));
    /* An empty ledger gives no verdict. */
    if (!sp_ledger_from_json(&summary.ledger, json_object_get(object, "ledger")))
        summary.ledger = (struct sp_ledger){0};
    return summary;
}

void verify_summary_free(struct verify_summary *summary)
{
    free(summary->inconclusive);
    named_counts_free(&summary->weak_reasons);
    replay_summary_free(&summary->replay);
    *summary = (struct verify_summary){0};
}
