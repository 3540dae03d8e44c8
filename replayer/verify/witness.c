/* The plain replays: the witness, and the ones that settle a disagreement with it. */
#include "verify/verifier.h"

#include <inttypes.h>
#include <stdlib.h>

bool plain_start(const struct verifier *verifier, struct stream *stream, const char *at,
                 bool details)
{
    const struct verify_request *request = verifier->request;
    const struct stream_request plain = {.path = request->path,
                                         .at = at,
                                         .spec = request->spec,
                                         .options = &request->options,
                                         .timeout = request->timeout,
                                         .content = STREAM_PIXELS,
                                         .details = details};
    struct sp_error error;
    if (stream_start(stream, &plain, &error))
        return true;
    stream->ending = SP_EVENT_ERROR;
    stream->error = error;
    return false;
}

bool plain_advance(const struct verifier *verifier, struct stream *stream, uint64_t call)
{
    /* The other worker has a time-out of its own. */
    sp_channel_hold_timeout(verifier->request->channel, true);
    bool more = stream_next(stream);
    while (more && call != ANY_CALL && stream->checkpoint.call != call)
        more = stream_next(stream);
    sp_channel_hold_timeout(verifier->request->channel, false);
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
    verifier_report(verifier, &wrong);
}

const struct sp_image *witness_image(struct verifier *verifier)
{
    const struct stream_checkpoint *checkpoint = &verifier->witness.checkpoint;
    uint64_t number = verifier->call->number;
    while (!verifier->witness_over && (!verifier->witness_ahead || checkpoint->call < number)) {
        verifier->witness_ahead = plain_advance(verifier, &verifier->witness, ANY_CALL);
        verifier->witness_over = !verifier->witness_ahead;
    }
    if (verifier->witness_over && verifier->witness.ending != SP_EVENT_FINISHED)
        replay_stop(verifier->replay, NULL);
    if (!verifier->witness_ahead || checkpoint->call != number)
        return NULL;
    verifier->witness_ahead = false;
    return &checkpoint->image;
}

bool witness_find_stray_change(struct verifier *verifier, const struct known_buffer *buffer)
{
    uint64_t end = verifier->call->number + (verifier->check == NULL);
    /* Each search is a whole replay, and only the first fault is certain to be its own cause. */
    if (verifier->tally.faults > 0 || verifier->doubt || buffer->as_of + 1 >= end)
        return false;
    char *at = sp_format("%" PRIu64 "-%" PRIu64 "/draws", buffer->as_of + 1, end - 1);
    struct stream stream;
    const struct stream_checkpoint *checkpoint = &stream.checkpoint;
    bool found = false;
    for (plain_start(verifier, &stream, at, true);
         !found && plain_advance(verifier, &stream, ANY_CALL);)
        found = checkpoint->storage == buffer->storage &&
                sp_image_bytes(&checkpoint->image) == sp_image_bytes(&buffer->image) &&
                !sp_image_equal(&checkpoint->image, &buffer->image);
    if (found)
        plain_report(verifier, checkpoint, &buffer->image, false);
    stream_stop(&stream);
    free(at);
    return found;
}

bool witness_repeats(struct verifier *verifier, const struct sp_image *image)
{
    struct stream stream;
    bool same = plain_start(verifier, &stream, "writes", false) &&
                plain_advance(verifier, &stream, verifier->call->number) &&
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
    if (plain_start(verifier, &stream, at, false) && plain_advance(verifier, &stream, ANY_CALL) &&
        stream.checkpoint.storage == check->framebuffer.storage &&
        sp_image_bytes(&stream.checkpoint.image) == sp_image_bytes(&check->before))
        rule_judge(&check->rule, &check->before, &stream.checkpoint.image, &judgement);
    stream_stop(&stream);
    free(at);
    return judgement.wrong == 0;
}
