/* The plain replays: the witness, and the ones that settle a disagreement with it. */
#include "worker/verify/verifier.h"

#include <inttypes.h>
#include <stdlib.h>

static struct stream_request plain_request(const struct verify_request *request)
{
    return (struct stream_request){.path = request->path,
                                   .spec = request->spec,
                                   .options = &request->options,
                                   .timeout = request->timeout,
                                   .content = STREAM_PIXELS,
                                   .channel = request->channel};
}

bool plain_start(const struct verifier *verifier, struct stream *stream, const char *at,
                 bool details)
{
    struct stream_request plain = plain_request(verifier->request);
    plain.at = at;
    plain.details = details;
    struct sp_error error;
    if (stream_start(stream, &plain, &error))
        return true;
    stream->ending = SP_EVENT_ERROR;
    stream->error = error;
    return false;
}

bool plain_advance(struct stream *stream, uint64_t call)
{
    bool more = stream_next(stream);
    while (more && call != ANY_CALL && stream->checkpoint.call != call)
        more = stream_next(stream);
    return more;
}

void plain_report(struct verifier *verifier, const struct stream_checkpoint *checkpoint,
                  const struct sp_image *expected, bool batched)
{
    const struct verified_call wrong = {
        .call = checkpoint->call,
        .frame = checkpoint->frame,
        .storage = checkpoint->storage,
        .function = checkpoint->function,
        .image = &checkpoint->image,
        .finding = finding_of_plain_replay(verifier, checkpoint, expected, batched),
        .expected = expected};
    tally_fault(&verifier->tally, checkpoint->call, batched ? SP_ITEM_REPLAY : SP_ITEM_OTHER_CALL);
    verifier_report(verifier, &wrong);
}

static bool witness_next(struct verifier *verifier)
{
    if (verifier->witness_ahead)
        verifier_doubt(verifier, verifier->witness.checkpoint.call,
                       "only the plain replay has stencil to read here");
    verifier->witness_ahead = !verifier->witness_over && stream_next(&verifier->witness);
    verifier->witness_over = !verifier->witness_ahead;
    return verifier->witness_ahead;
}

const struct sp_image *witness_image(struct verifier *verifier, const struct sp_image *own)
{
    const struct stream_checkpoint *checkpoint = &verifier->witness.checkpoint;
    uint64_t number = verifier->call->number;
    while ((!verifier->witness_ahead || checkpoint->call < number) && witness_next(verifier))
        continue;
    if (verifier->witness_over && verifier->witness.ending != SP_EVENT_FINISHED)
        replay_stop(verifier->replay, NULL);
    bool there = verifier->witness_ahead && checkpoint->call == number;
    verifier->witness_ahead &= !there;
    if (there && sp_image_same_shape(&checkpoint->image, own))
        return &checkpoint->image;
    verifier_doubt(verifier, number, "the plain replay has no such stencil to read here");
    return NULL;
}

void witness_finish(struct verifier *verifier)
{
    while (witness_next(verifier))
        continue;
}

bool witness_find_stray_change(struct verifier *verifier, const struct known_buffer *buffer)
{
    if (!verifier_is_clean(verifier) || buffer->calls_run == verifier->calls_run)
        return false;
    const struct stream_request request = plain_request(verifier->request);
    struct stray_change change;
    /* While a call is being judged it has run, but it is not among the suspects. */
    uint64_t end =
        verifier->check && verifier->check->active ? verifier->call->number : verifier->next_call;
    stray_find(&request, buffer->storage, buffer->first_unchecked, end, &change);
    const struct stream_checkpoint *checkpoint = &change.stream.checkpoint;
    if (change.found == STRAY_NAMED) {
        if (buffer->quiet_calls == 0 || !(checkpoint->flags & CALL_RENDERS))
            sp_ledger_open(&verifier->tally.ledger, SP_ITEM_OTHER_CALL, 1);
        plain_report(verifier, checkpoint, &change.before, false);
    } else if (change.found == STRAY_IN_RANGE) {
        verifier_doubt(verifier, change.first,
                       "stencil changes where it must not, between here and call %" PRIu64
                       ", but it cannot be told at which call",
                       checkpoint->call);
    } else if (change.found == STRAY_SEARCH_FAILED) {
        verifier_doubt(verifier, buffer->first_unchecked, "a further plain replay did not finish");
    }
    bool found = change.found != STRAY_NONE;
    stray_free(&change);
    return found;
}

bool witness_repeats(struct verifier *verifier, const struct sp_image *image)
{
    struct stream stream;
    bool same = plain_start(verifier, &stream, "writes", false) &&
                plain_advance(&stream, verifier->call->number) &&
                sp_image_equal(&stream.checkpoint.image, image);
    stream_stop(&stream);
    return same;
}

bool witness_is_provoked(const struct verifier *verifier)
{
    const struct check *check = verifier->check;
    char *at = sp_format("%" PRIu64, verifier->call->number);
    struct stream stream;
    struct judgement judgement = {.wrong = 1};
    if (plain_start(verifier, &stream, at, false) && plain_advance(&stream, ANY_CALL) &&
        stream.checkpoint.storage == check->framebuffer.storage &&
        sp_image_bytes(&stream.checkpoint.image) == sp_image_bytes(&check->before))
        rule_judge(&check->rule, &check->before, &stream.checkpoint.image, &judgement);
    stream_stop(&stream);
    free(at);
    return judgement.wrong == 0;
}
