#include "worker/replay/stubs.h"
#include "worker/verify/verifier.h"

#include <stdlib.h>

void verifier_report(struct verifier *verifier, const struct verified_call *call)
{
    verifier->request->judged(verifier->request->user, call);
    json_decref(call->finding);
}

static bool run(struct verifier *verifier, struct sp_error *error)
{
    const struct verify_request *request = verifier->request;
    struct replay_options options = request->options;

    verifier->replay = replay_open(request->path, &options, request->spec, request->target,
                                   request->channel, error);
    if (!verifier->replay)
        return false;
    plain_start(verifier, &verifier->witness, "writes", false);
    if (!probe_self_test(request->target, &verifier->trust, error))
        return false;
    const struct replay_observer observer = {.user = verifier,
                                             .before = check_before,
                                             .after = check_after,
                                             .leaving = check_leaving,
                                             .context_ends = check_free};
    if (!replay_run(verifier->replay, &observer, error))
        return false;
    check_end(verifier);
    if (stubs_were_called(error))
        return false;
    arrival_conclude(verifier);
    witness_finish(verifier);
    if (verifier->witness.ending == SP_EVENT_FINISHED &&
        verifier->witness.summary.trust.worst == SEVERITY_NOTE)
        batches_check(verifier);
    return true;
}

enum sp_event_kind verify_trace(const struct verify_request *request,
                                struct verify_summary *summary, struct sp_error *error)
{
    struct verifier *verifier = sp_alloc(1, sizeof *verifier);
    verifier->request = request;
    verifier->tally.reasons = json_object();
    sp_ledger_open(&verifier->tally.ledger, SP_ITEM_REPLAY, 1);
    *summary = (struct verify_summary){0};
    bool ran = run(verifier, error);
    enum sp_event_kind ending = ran ? verifier->witness.ending : SP_EVENT_ERROR;
    if (ending == SP_EVENT_FINISHED)
        tally_conclude(verifier, summary);
    else if (ran)
        *error = verifier->witness.error;

    stream_stop(&verifier->witness);
    replay_close(verifier->replay);
    lists_free(&verifier->lists);
    sp_map_free(&verifier->program_traits);
    fates_free(&verifier->fates);
    for (size_t i = 0; i < KNOWN_BUFFERS; i++)
        sp_image_free(&verifier->buffers[i].image);
    sp_image_free(&verifier->own);
    sp_image_free(&verifier->batches.sums.image);
    tally_free(&verifier->tally);
    free(verifier);
    return ending;
}
