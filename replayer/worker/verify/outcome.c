/* Checks the stencil after one call against its rule, and closes its items in the ledger. */
#include "worker/verify/verifier.h"

#include <stdlib.h>

static struct rule_result check_rule(const struct call_check *check, const struct sp_image *after)
{
    struct rule_result result = rule_check(&check->rule, &check->before, after);
    if (result.wrong && tested_one_sample_for_all(check, after)) {
        result.wrong = 0;
        result.strength = result.strength == STRENGTH_EXACT ? STRENGTH_BOUNDED : result.strength;
    }
    return result;
}

static bool is_at_fault(const struct call_check *check, const struct rule_result *result,
                        const struct checkpoint *done)
{
    return result->wrong || check->passing.problem ||
           (check->query_check.mismatch && !done->fault_only);
}

static void withdraw_fault(struct call_check *check, struct rule_result *result, const char *reason)
{
    *result = (struct rule_result){.strength = STRENGTH_WEAK};
    free(check->passing.problem);
    check->passing.problem = NULL;
    check->passing.known = false;
    check->query_check.mismatch = false;
    check->weak_reason = reason;
    check->inconclusive = true;
}

/* For when the two replays have different stencil. Gives the probed replay the plain one's, which
 * is `plain_stencil`. Returns whether only the plain replay broke the rule. */
static bool reconcile(struct verifier *verifier, const struct sp_image *plain_stencil,
                      const struct rule_result *result)
{
    struct call_check *check = verifier->check;
    const struct sp_context *context = replay_context(verifier->replay);
    struct rule_result own = check_rule(check, &verifier->probed_stencil);
    /* If only the probed replay is wrong, the blit that restores its stencil may be to blame. */
    if ((own.wrong && !result->wrong) || check->not_restored) {
        check->blits_fail = true;
        free(check->passing.problem);
        check->passing.problem = NULL;
    }
    if (!(replay_activity(verifier->replay) & ACTIVE_LIST)) {
        struct draw_settings now;
        settings_get(context, &current_context(verifier->replay)->tracker.state, false, &now);
        restore_image(verifier, &now, plain_stencil);
        settings_restore(context, &now);
    }
    return result->wrong && !own.wrong;
}

/* Withdraws the fault if the stencil was wrong before the call, or is not wrong in every replay. */
static void confirm_fault(struct verifier *verifier, const struct sp_image *plain_stencil,
                          bool plain_only, struct rule_result *result)
{
    static const char drifted[] = "the probed and the plain replay have drifted apart";
    struct call_check *check = verifier->check;
    const struct known_buffer *buffer =
        check->unread || plain_only ? buffers_find(verifier, check->framebuffer.storage) : NULL;
    if (plain_only && verifier->depth_corrupted)
        verifier_inconclusive(verifier, verifier->call->number,
                              "the target's blits, which the probes use, corrupt the depth buffer");
    if (plain_only && !verifier_is_clean(verifier)) {
        withdraw_fault(check, result, drifted);
    } else if (plain_only && verifier->call->flags & CALL_READS_UNDEFINED) {
        withdraw_fault(check, result, "it may read data whose upload was not replayed");
    } else if (buffer && plain_find_unexpected_write(verifier, buffer)) {
        withdraw_fault(check, result, "the stencil before the call is not known");
    } else if (plain_only && !plain_repeats(verifier, plain_stencil)) {
        verifier_inconclusive(verifier, verifier->call->number,
                              "two plain replays differ here: the capture or the driver is not "
                              "deterministic");
        withdraw_fault(check, result, drifted);
    }
}

static enum sp_answer answer_of(const struct call_check *check, const struct rule_result *result)
{
    if (check->inconclusive)
        return SP_UNCHECKED;
    if (result->strength != STRENGTH_WEAK)
        return SP_AGREED;
    /* Only some pixels have more fragments than can be counted. */
    bool mostly = !check->weak_reason &&
                  result->pixels[STRENGTH_EXACT] + result->pixels[STRENGTH_BOUNDED] > 0;
    return mostly ? SP_AGREED_WITH_WARNING : SP_WEAKLY_CHECKED;
}

static enum sp_answer answer_of_test(const struct call_check *check)
{
    /* A draw that is not probed, although nothing prevents it, makes no fragments. */
    if (check->passing.known || (!check->is_probed && !check->weak_reason))
        return SP_AGREED;
    return check->weak_reason && !check->inconclusive ? SP_WEAKLY_CHECKED : SP_UNCHECKED;
}

/* What was not read was not checked. A driver must not gain a verdict by mixing up its samples. */
static enum sp_answer answer_for_part(const struct verifier *verifier, enum sp_answer answer)
{
    if (replay_setup(verifier->replay)->readback->samples_are_wrong)
        return SP_UNCHECKED;
    return answer == SP_AGREED ? SP_AGREED_WITH_WARNING : answer;
}

static void answer_items(struct verifier *verifier, const struct rule_result *result, bool at_fault)
{
    struct call_check *check = verifier->check;
    struct verify_summary *summary = verifier->summary;
    enum sp_item stencil = check->open[SP_ITEM_DRAW]       ? SP_ITEM_DRAW
                           : check->open[SP_ITEM_TRANSFER] ? SP_ITEM_TRANSFER
                                                           : SP_ITEM_OTHER_CALL;
    enum sp_item wrong = !at_fault                                            ? SP_ITEM_COUNT
                         : !result->wrong && check->open[SP_ITEM_TESTED_DRAW] ? SP_ITEM_TESTED_DRAW
                                                                              : stencil;
    const char *reason = NULL;
    bool partial = readback_is_partial(&check->framebuffer, &check->before);
    summary->partly_read += partial;
    for (int item = 0; item < SP_ITEM_COUNT; item++) {
        if (!check->open[item] || item == (int)wrong)
            continue;
        enum sp_answer answer =
            item == SP_ITEM_TESTED_DRAW ? answer_of_test(check) : answer_of(check, result);
        sp_ledger_close(&summary->ledger, item,
                        partial ? answer_for_part(verifier, answer) : answer, 1);
        if (answer != SP_AGREED && !reason)
            reason = check->weak_reason            ? check->weak_reason
                     : item == SP_ITEM_TESTED_DRAW ? "no way to see which fragments pass works"
                                                   : "a pixel has too many fragments";
    }
    if (at_fault)
        *SP_APPEND(&verifier->faults) = (struct pending_fault){verifier->call->number, wrong};
    if (reason)
        named_counts_add(&summary->weak_reasons, reason, 1);
    if (stencil == SP_ITEM_OTHER_CALL)
        return;
    (stencil == SP_ITEM_DRAW ? &summary->draws : &summary->transfers)->of[result->strength]++;
    for (int strength = 0; strength < STRENGTH_COUNT; strength++)
        summary->pixels.of[strength] += result->pixels[strength];
}

void outcome_check(struct verifier *verifier, struct checkpoint *done)
{
    struct call_check *check = verifier->check;
    const struct sp_image *plain_stencil = &done->image;
    struct rule_result result = check_rule(check, plain_stencil);
    bool plain_only = !sp_image_equal(plain_stencil, &verifier->probed_stencil) &&
                      reconcile(verifier, plain_stencil, &result);
    if (verifier->call->unjudged) {
        withdraw_fault(check, &result, UNJUDGED_REASON);
        check->inconclusive = verifier->call->unjudged == OMITTED_BY_TARGET;
    }
    if (is_at_fault(check, &result, done))
        confirm_fault(verifier, plain_stencil, plain_only, &result);
    bool at_fault = is_at_fault(check, &result, done);
    if (at_fault)
        done->finding = finding_of_check(verifier, &result);
    answer_items(verifier, &result, at_fault);

    done->strength = result.strength;
    done->is_weak = check->unexplained || (check->weak_reason && result.strength == STRENGTH_WEAK);
    done->copies = check->copies;
    done->source = check->source;
    for (int strength = 0; strength < STRENGTH_COUNT; strength++)
        done->pixels += result.pixels[strength];
    if (verifier->job->content == CONTENT_VERIFIED)
        done->ambiguous = ambiguity_marks(check, &result);
    if (result.wrong)
        rule_expect(&check->rule, &check->before, plain_stencil, &done->expected);
    if (!done->fault_only)
        batches_note(&verifier->batches, done, check->is_draw);
    if (done->finding || !done->fault_only)
        verifier->report(verifier->user, done);
    finding_free(done->finding);
    sp_image_free(&done->expected);
}
