/* Keeps the verifier's summary: its faults, and the call from which it is inconclusive. */
#include "worker/verify/verifier.h"

#include <inttypes.h>
#include <stdlib.h>

void verifier_inconclusive(struct verifier *verifier, uint64_t call, const char *format, ...)
{
    struct verify_summary *summary = verifier->summary;
    if (summary->inconclusive && call >= summary->inconclusive_from)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *reason = sp_format_list(format, arguments);
    va_end(arguments);
    free(summary->inconclusive);
    summary->inconclusive =
        call == UINT64_MAX ? sp_copy_text(reason) : sp_format("call %" PRIu64 ": %s", call, reason);
    summary->inconclusive_from = call;
    free(reason);
}

bool verifier_is_clean(const struct verifier *verifier)
{
    return verifier->faults.count == 0 && !verifier->summary->inconclusive &&
           replay_summary(verifier->replay)->trust.inconclusive_from == UINT64_MAX;
}

/* A call that was never checked is counted with those that got the weak check. */
static void count_the_rest(struct strength_counts *counts, uint64_t total)
{
    counts->of[STRENGTH_WEAK] = total - counts->of[STRENGTH_EXACT] - counts->of[STRENGTH_BOUNDED];
}

void verifier_conclude(struct verifier *verifier)
{
    struct verify_summary *summary = verifier->summary;
    const struct replay_summary *probed = replay_summary(verifier->replay);
    summary->replay = verifier->plain.summary;
    verifier->plain.summary = (struct replay_summary){0};
    if (summary->replay.trust.worst == SEVERITY_NOTE && probed->trust.worst != SEVERITY_NOTE) {
        const struct problem *problem = probed->problems.items;
        while (problem->severity == SEVERITY_NOTE)
            problem++;
        char *text = problem_text(problem);
        verifier_inconclusive(verifier, probed->trust.inconclusive_from,
                              "only the probed replay has a problem (%s)", text);
        free(text);
    }
    summary->ledger.crashed = summary->replay.trust.worst == SEVERITY_DRIVER_FAILURE;
    if (summary->replay.trust.inconclusive_from < summary->inconclusive_from)
        summary->inconclusive_from = summary->replay.trust.inconclusive_from;
    if (probed->trust.inconclusive_from < summary->inconclusive_from)
        summary->inconclusive_from = probed->trust.inconclusive_from;
    struct damage *damage = &summary->replay.counts.damage;
    if (probed->counts.damage.found &&
        (!damage->found || probed->counts.damage.call < damage->call))
        *damage = probed->counts.damage;
    if (damage->found && damage->call < summary->inconclusive_from)
        summary->inconclusive_from = damage->call;
    for (size_t i = 0; i < verifier->faults.count; i++) {
        if (verifier->faults.items[i].call >= summary->inconclusive_from)
            continue;
        sp_ledger_close(&summary->ledger, verifier->faults.items[i].item, SP_WRONG, 1);
        summary->faults++;
    }
    if (!verify_summary_why_inconclusive(summary))
        sp_ledger_close(&summary->ledger, SP_ITEM_REPLAY, SP_AGREED, 1);
    if (probed->trust.other_fragments)
        sp_ledger_enter(&summary->ledger, SP_ITEM_REPLAY, SP_AGREED_WITH_WARNING);
    count_the_rest(&summary->draws, sp_ledger_opened(&summary->ledger, SP_ITEM_DRAW));
    count_the_rest(&summary->transfers, sp_ledger_opened(&summary->ledger, SP_ITEM_TRANSFER));
}
