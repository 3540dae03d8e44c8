/* Judges one call by its rule, and answers its items in the ledger. */
#include "worker/verify/verifier.h"

#include <stdlib.h>

static bool is_accused(const struct check *check, const struct judgement *judgement,
                       const struct verified_call *done)
{
    return judgement->wrong || check->survival.problem ||
           (check->audit.disputed && done->is_checkpoint);
}

static void acquit(struct check *check, struct judgement *judgement, const char *reason)
{
    *judgement = (struct judgement){.rigour = RIGOUR_UNCHECKED};
    free(check->survival.problem);
    check->survival.problem = NULL;
    check->survival.known = false;
    check->audit.disputed = false;
    check->weakness = reason;
    check->inconclusive = true;
}

/* Given that this replay has another image than `seen`, the witness's. Returns whether only the
 * witness broke the rule. */
static bool reconcile(struct verifier *verifier, const struct sp_image *seen,
                      const struct judgement *judgement)
{
    struct check *check = verifier->check;
    const struct sp_context *context = replay_context(verifier->replay);
    struct judgement own;
    rule_judge(&check->rule, &check->before, &verifier->own, &own);
    /* Only this replay went wrong, so its restoring is suspect. */
    if (own.wrong && !judgement->wrong) {
        check->blits_fail = true;
        free(check->survival.problem);
        check->survival.problem = NULL;
    }
    if (!(replay_activity(verifier->replay) & ACTIVE_LIST)) {
        struct settings now;
        settings_get(context, &current_context(verifier->replay)->tracker.state, false, &now);
        probe_store(context, &now, seen);
        settings_restore(context, &now);
    }
    return judgement->wrong && !own.wrong;
}

/* The stencil may have been wrong before the call, or be so only by chance. */
static void confirm_accusation(struct verifier *verifier, const struct sp_image *seen,
                               bool witness_alone, struct judgement *judgement)
{
    static const char drifted[] = "the probed and the plain replay have drifted apart";
    struct check *check = verifier->check;
    const struct known_buffer *buffer =
        check->unread || witness_alone ? buffers_find(verifier, check->framebuffer.storage) : NULL;
    if (witness_alone && verifier->depth_upset)
        verifier_doubt(verifier, verifier->call->number,
                       "the probes have upset the depth buffer, which the target's blits change");
    if (witness_alone && !verifier_is_clean(verifier)) {
        acquit(check, judgement, drifted);
    } else if (buffer && witness_find_stray_change(verifier, buffer)) {
        acquit(check, judgement, "the stencil before the call is not known");
    } else if (witness_alone && !witness_repeats(verifier, seen)) {
        verifier_doubt(verifier, verifier->call->number,
                       "two plain replays differ here: the capture or the driver is not "
                       "deterministic");
        acquit(check, judgement, drifted);
    }
}

static enum sp_answer answer_of(const struct check *check, const struct judgement *judgement)
{
    if (check->inconclusive)
        return SP_UNCHECKED;
    if (judgement->rigour != RIGOUR_UNCHECKED)
        return SP_AGREED;
    /* Only some pixels have more fragments than can be counted. */
    bool mostly =
        !check->weakness && judgement->pixels[RIGOUR_EXACT] + judgement->pixels[RIGOUR_BOUNDED] > 0;
    return mostly ? SP_AGREED_WITH_WARNING : SP_WEAKLY_CHECKED;
}

static enum sp_answer answer_of_test(const struct check *check)
{
    /* With neither probes nor a weakness, the draw makes no fragments. */
    if (check->survival.known || (!check->is_probed && !check->weakness))
        return SP_AGREED;
    return check->weakness && !check->inconclusive ? SP_WEAKLY_CHECKED : SP_UNCHECKED;
}

static void answer_items(struct verifier *verifier, const struct judgement *judgement, bool accused)
{
    struct check *check = verifier->check;
    struct tally *tally = &verifier->tally;
    enum sp_item stencil = check->open[SP_ITEM_DRAW]       ? SP_ITEM_DRAW
                           : check->open[SP_ITEM_TRANSFER] ? SP_ITEM_TRANSFER
                                                           : SP_ITEM_OTHER_CALL;
    enum sp_item wrong = !accused ? SP_ITEM_COUNT
                         : !judgement->wrong && check->open[SP_ITEM_TESTED_DRAW]
                             ? SP_ITEM_TESTED_DRAW
                             : stencil;
    const char *reason = NULL;
    for (int item = 0; item < SP_ITEM_COUNT; item++) {
        if (!check->open[item] || item == (int)wrong)
            continue;
        enum sp_answer answer =
            item == SP_ITEM_TESTED_DRAW ? answer_of_test(check) : answer_of(check, judgement);
        sp_ledger_close(&tally->ledger, item, answer, 1);
        if (answer != SP_AGREED && !reason)
            reason = check->weakness               ? check->weakness
                     : item == SP_ITEM_TESTED_DRAW ? "no way to see which fragments pass works"
                                                   : "a pixel has too many fragments";
    }
    if (accused)
        tally_fault(tally, verifier->call->number, wrong);
    if (reason)
        tally_reason(tally, reason);
    if (stencil == SP_ITEM_OTHER_CALL)
        return;
    (stencil == SP_ITEM_DRAW ? tally->draws : tally->stores)[judgement->rigour]++;
    for (int rigour = 0; rigour < RIGOUR_COUNT; rigour++)
        tally->pixels[rigour] += judgement->pixels[rigour];
}

void judge_call(struct verifier *verifier, const struct sp_image *seen, struct verified_call *done)
{
    struct check *check = verifier->check;
    struct judgement judgement;
    rule_judge(&check->rule, &check->before, seen, &judgement);
    bool witness_alone =
        !sp_image_equal(seen, &verifier->own) && reconcile(verifier, seen, &judgement);
    if (is_accused(check, &judgement, done))
        confirm_accusation(verifier, seen, witness_alone, &judgement);
    bool accused = is_accused(check, &judgement, done);
    if (accused)
        done->finding = finding_of_check(verifier, &judgement);
    answer_items(verifier, &judgement, accused);

    done->rigour = judgement.rigour;
    done->is_weak = check->unexplained || (check->weakness && judgement.rigour == RIGOUR_UNCHECKED);
    done->copies = check->copies;
    done->source = check->source;
    for (int rigour = 0; rigour < RIGOUR_COUNT; rigour++)
        done->pixels += judgement.pixels[rigour];
    if (verifier->request->finds_ambiguity)
        done->ambiguous = ambiguity_marks(check, &judgement);
    struct sp_image expected = {0};
    if (judgement.wrong && rule_expect(&check->rule, &check->before, seen, &expected))
        done->expected = &expected;
    if (done->is_checkpoint)
        batches_note(&verifier->batches, done, check->is_draw);
    if (done->finding || done->is_checkpoint)
        verifier_report(verifier, done);
    done->expected = NULL;
    sp_image_free(&expected);
}
