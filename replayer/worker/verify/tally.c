/* The verifier's accounts: the ledger, the faults and the doubts, and the summary of them. */
#include "base/text.h"
#include "worker/verify/verifier.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>

void verifier_doubt(struct verifier *verifier, uint64_t call, const char *format, ...)
{
    struct tally *tally = &verifier->tally;
    if (tally->doubt && call >= tally->inconclusive_from)
        return;
    char reason[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    free(tally->doubt);
    tally->doubt =
        call == UINT64_MAX ? sp_copy_text(reason) : sp_format("call %" PRIu64 ": %s", call, reason);
    tally->inconclusive_from = call;
}

void tally_fault(struct tally *tally, uint64_t call, enum sp_item item)
{
    tally->faults = sp_grow(tally->faults, &tally->fault_capacity, tally->fault_count + 1,
                            sizeof(struct fault));
    tally->faults[tally->fault_count++] = (struct fault){call, item};
}

void tally_reason(struct tally *tally, const char *reason)
{
    json_int_t so_far = json_integer_value(json_object_get(tally->reasons, reason));
    json_object_set_new(tally->reasons, reason, json_integer(so_far + 1));
}

bool verifier_is_clean(const struct verifier *verifier)
{
    return verifier->tally.fault_count == 0 && !verifier->tally.doubt &&
           replay_trusted(verifier->replay);
}

static json_t *by_rigour(const uint64_t counts[RIGOUR_COUNT], uint64_t total)
{
    return json_pack("{sI sI sI}", "exact", (json_int_t)counts[RIGOUR_EXACT], "bounded",
                     (json_int_t)counts[RIGOUR_BOUNDED], "unchecked",
                     (json_int_t)(total - counts[RIGOUR_EXACT] - counts[RIGOUR_BOUNDED]));
}

static json_t *by_checked(const struct sp_ledger *ledger, enum sp_item item)
{
    uint64_t checked = sp_ledger_checked(ledger, item);
    return json_pack("{sI sI}", "checked", (json_int_t)checked, "unchecked",
                     (json_int_t)(sp_ledger_opened(ledger, item) - checked));
}

static json_t *describe(const struct verifier *verifier, const struct sp_ledger *ledger)
{
    const struct tally *tally = &verifier->tally;
    const uint64_t *pixels = tally->pixels;
    return json_pack(
        "{so so so so so sO ss* so}", "draws",
        by_rigour(tally->draws, sp_ledger_opened(ledger, SP_ITEM_DRAW)), "stores",
        by_rigour(tally->stores, sp_ledger_opened(ledger, SP_ITEM_TRANSFER)), "pixels",
        by_rigour(pixels, pixels[RIGOUR_EXACT] + pixels[RIGOUR_BOUNDED] + pixels[RIGOUR_UNCHECKED]),
        "survival", by_checked(ledger, SP_ITEM_TESTED_DRAW), "others",
        by_checked(ledger, SP_ITEM_OTHER_CALL), "reasons", tally->reasons, "doubt", tally->doubt,
        "replay", replay_summary_to_json(&verifier->witness.summary));
}

static uint64_t earlier(uint64_t first, uint64_t second)
{
    return first < second ? first : second;
}

static void doubt_probed_replay(struct verifier *verifier, uint64_t call)
{
    const struct problem *problem = replay_summary(verifier->replay)->problems.items;
    while (problem->severity == SEVERITY_NOTE)
        problem++;
    char *text = problem_text(problem);
    verifier_doubt(verifier, call, "the probes upset the target (%s)", text);
    free(text);
}

/* A doubt can come to light long after its call, so only now is it known which faults stand. */
void tally_conclude(struct verifier *verifier, struct verify_summary *summary)
{
    struct tally *tally = &verifier->tally;
    struct replay_trust plain = verifier->witness.summary.trust,
                        probed = replay_summary(verifier->replay)->trust;
    if (plain.worst == SEVERITY_NOTE && probed.worst != SEVERITY_NOTE)
        doubt_probed_replay(verifier, probed.inconclusive_from);
    summary->ledger = tally->ledger;
    summary->ledger.crashed = plain.worst == SEVERITY_DRIVER_FAILURE;
    summary->inconclusive_from =
        earlier(tally->doubt ? tally->inconclusive_from : UINT64_MAX,
                earlier(plain.inconclusive_from, probed.inconclusive_from));
    for (size_t i = 0; i < tally->fault_count; i++) {
        const struct fault *fault = &tally->faults[i];
        if (fault->call >= summary->inconclusive_from)
            continue;
        sp_ledger_close(&summary->ledger, fault->item, SP_WRONG, 1);
        summary->faults++;
    }
    const char *doubt =
        plain.worst != SEVERITY_NOTE ? "the replay cannot be trusted" : tally->doubt;
    if (doubt)
        snprintf(summary->doubt, sizeof summary->doubt, "%s", doubt);
    else
        sp_ledger_close(&summary->ledger, SP_ITEM_REPLAY, SP_AGREED, 1);
    summary->details = describe(verifier, &summary->ledger);
    summary->replay = verifier->witness.summary;
    verifier->witness.summary = (struct replay_summary){0};
}

void tally_free(struct tally *tally)
{
    json_decref(tally->reasons);
    free(tally->faults);
    free(tally->doubt);
}
