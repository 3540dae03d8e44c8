/* Runs the two replays of a trace, and then the checks that must wait for their end. */
#include "worker/replay/stubs.h"
#include "worker/verify/verifier.h"

#include <stdlib.h>

/* check_end() cannot read stencil between glBegin and glEnd, or once a limit has stopped the
 * replay. A further plain replay then looks for an unexpected write in the calls that are still
 * open. */
static void check_before_damage(struct verifier *verifier)
{
    if (!replay_stopped(verifier->replay) && !(verifier->check && verifier->check->active))
        return;
    for (size_t i = 0; i < KNOWN_BUFFERS; i++) {
        const struct known_buffer *buffer = &verifier->buffers[i];
        if (buffer->valid && !buffer->stale && buffer->last_used == verifier->clock)
            plain_find_unexpected_write(verifier, buffer);
    }
}

static bool run(struct verifier *verifier, struct sp_error *error)
{
    const struct job *job = verifier->job;
    verifier->replay =
        replay_open(job->path, &job->options, job->spec, job->target, job->channel, error);
    if (!verifier->replay)
        return false;
    plain_start(verifier, &verifier->plain, "writes", false);
    const struct replay_observer observer = {.user = verifier,
                                             .before = check_before,
                                             .after = check_after,
                                             .image_ends = check_leaving,
                                             .context_ends = check_free};
    const struct damage *damage = &replay_summary(verifier->replay)->counts.damage;
    if (!probe_self_test(job->target, &verifier->support, error) ||
        (!replay_run(verifier->replay, &observer, error) && !damage->found))
        return false;
    check_end(verifier);
    if (damage->found)
        check_before_damage(verifier);
    if (stubs_were_called(error))
        return false;
    dropped_draws_conclude(verifier);
    while (plain_next(verifier))
        continue;
    /* Without a barrier, a correct driver too gives other results when it is read less often. */
    if (replay_setup(verifier->replay)->omissions->barriers == REACH_NOTHING &&
        verifier->plain.ending == SP_EVENT_FINISHED &&
        verifier->plain.summary.trust.worst != SEVERITY_DRIVER_FAILURE &&
        verifier->plain.summary.trust.inconclusive_from == UINT64_MAX)
        batches_check(verifier);
    return true;
}

bool verify_trace(const struct job *job, verify_callback *report, void *user,
                  struct verify_summary *summary, struct sp_error *error)
{
    struct verifier *verifier = sp_alloc(1, sizeof *verifier);
    struct job judged = *job;
    judged.options.for_verdict = true;
    *verifier = (struct verifier){&judged, report, user, .summary = summary};
    *summary = (struct verify_summary){.inconclusive_from = UINT64_MAX};
    sp_ledger_open(&summary->ledger, SP_ITEM_REPLAY, 1);
    bool ran = run(verifier, error);
    enum sp_event_kind ending = ran ? verifier->plain.ending : SP_EVENT_ERROR;
    if (ending == SP_EVENT_FINISHED)
        verifier_conclude(verifier);
    else
        verify_summary_free(summary);
    if (ran && ending != SP_EVENT_FINISHED)
        *error = verifier->plain.error;
    summary->ending = ending;
    summary->died_at = verifier->plain.died_at;

    stream_stop(&verifier->plain);
    replay_close(verifier->replay);
    lists_free(&verifier->lists);
    sp_map_free(&verifier->program_traits);
    allowed_cache_free(&verifier->allowed_cache);
    for (size_t i = 0; i < KNOWN_BUFFERS; i++)
        sp_image_free(&verifier->buffers[i].image);
    sp_image_free(&verifier->probed_stencil);
    sp_image_free(&verifier->batches.sums.image);
    free(verifier->faults.items);
    free(verifier);
    return ending == SP_EVENT_FINISHED;
}
