#include "base/text.h"
#include "verify/verifier.h"

#include <stdlib.h>

void verifier_report(struct verifier *verifier, const struct verified_call *call)
{
    verifier->tally.faults += call->finding != NULL;
    verifier->request->judged(verifier->request->user, call);
    json_decref(call->finding);
}

static json_t *by_rigour(const uint64_t counts[RIGOUR_COUNT])
{
    return json_pack("{sI sI sI}", "exact", (json_int_t)counts[RIGOUR_EXACT], "bounded",
                     (json_int_t)counts[RIGOUR_BOUNDED], "unchecked",
                     (json_int_t)counts[RIGOUR_UNCHECKED]);
}

static json_t *by_checked(const uint64_t counts[2])
{
    return json_pack("{sI sI}", "checked", (json_int_t)counts[true], "unchecked",
                     (json_int_t)counts[false]);
}

static json_t *summarise(const struct verifier *verifier)
{
    const struct tally *tally = &verifier->tally;
    const char *doubt = verifier->doubt;
    if (!doubt && verifier->trust.count == 0 && tally->survival[false] > 0)
        doubt = "no way to count fragments works on the target; run the suite on it";
    if (!doubt && json_is_true(json_object_get(verifier->witness.summary, "trusted")) &&
        !replay_trusted(verifier->replay))
        doubt = "the probes upset the target";
    return json_pack("{so so so so so sO sI ss* sO}", "draws", by_rigour(tally->draws), "stores",
                     by_rigour(tally->stores), "pixels", by_rigour(tally->pixels), "survival",
                     by_checked(tally->survival), "others", by_checked(tally->others), "reasons",
                     tally->reasons, "faults", (json_int_t)tally->faults, "doubt", doubt, "replay",
                     verifier->witness.summary);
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
    const struct replay_observer observer = {
        .user = verifier, .before = check_before, .after = check_after, .context_ends = check_free};
    if (!replay_run(verifier->replay, &observer, error))
        return false;
    verifier->check = NULL;
    if (replay_context(verifier->replay))
        buffers_settle(verifier);
    for (size_t i = 0; i < KNOWN_BUFFERS; i++)
        verifier->tally.others[false] += verifier->buffers[i].quiet_calls;
    while (!verifier->witness_over)
        verifier->witness_over = !plain_advance(verifier, &verifier->witness, ANY_CALL);
    if (verifier->witness.ending == SP_EVENT_FINISHED)
        batches_check(verifier);
    return true;
}

json_t *verify_trace(const struct verify_request *request, enum sp_event_kind *ending,
                     struct sp_error *error)
{
    struct verifier *verifier = sp_alloc(1, sizeof *verifier);
    verifier->request = request;
    verifier->tally.reasons = json_object();
    bool ran = run(verifier, error);
    *ending = ran ? verifier->witness.ending : SP_EVENT_ERROR;
    if (ran && *ending != SP_EVENT_FINISHED)
        *error = verifier->witness.error;
    json_t *summary = *ending == SP_EVENT_FINISHED ? summarise(verifier) : NULL;

    stream_stop(&verifier->witness);
    replay_close(verifier->replay);
    lists_free(&verifier->lists);
    map_free(&verifier->program_traits);
    fates_free(&verifier->fates);
    for (size_t i = 0; i < KNOWN_BUFFERS; i++)
        sp_image_free(&verifier->buffers[i].image);
    sp_image_free(&verifier->own);
    sp_image_free(&verifier->batches.sums.image);
    json_decref(verifier->tally.reasons);
    free(verifier->doubt);
    free(verifier);
    return summary;
}

const char *verify_doubt(const json_t *summary)
{
    if (!json_is_true(json_object_get(json_object_get(summary, "replay"), "trusted")))
        return "the replay cannot be trusted";
    return json_string_value(json_object_get(summary, "doubt"));
}
