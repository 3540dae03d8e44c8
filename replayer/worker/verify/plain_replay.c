/* The plain replays: the main one, which runs in step with the probed replay, and the further ones
 * that resolve a disagreement between those two. */
#include "worker/verify/verifier.h"

#include <inttypes.h>
#include <stdlib.h>

void plain_start(const struct verifier *verifier, struct stream *stream, const char *at,
                 bool details)
{
    struct job job = *verifier->job;
    job.at = at;
    job.content = CONTENT_STENCIL;
    job.slices = EVERY_SLICE;
    job.details = details;
    stream_start(stream, &job);
}

bool plain_advance(struct stream *stream, uint64_t call)
{
    while (stream_next(stream)) {
        if (stream->checkpoint.call == call)
            return true;
    }
    return false;
}

bool plain_next(struct verifier *verifier)
{
    if (verifier->plain_ahead)
        verifier_inconclusive(
            verifier, verifier->plain.checkpoint.call,
            "the plain replay has stencil to read here, but the probed replay has none");
    verifier->plain_ahead = stream_next(&verifier->plain);
    return verifier->plain_ahead;
}

const struct sp_image *plain_image(struct verifier *verifier)
{
    const struct checkpoint *checkpoint = &verifier->plain.checkpoint;
    uint64_t number = verifier->call->number;
    while ((!verifier->plain_ahead || checkpoint->call < number) && plain_next(verifier))
        continue;
    if (!verifier->plain_ahead && verifier->plain.ending != SP_EVENT_FINISHED)
        replay_stop(verifier->replay, NULL);
    bool there = verifier->plain_ahead && checkpoint->call == number;
    verifier->plain_ahead &= !there;
    if (there && sp_image_same_shape(&checkpoint->image, &verifier->probed_stencil))
        return &checkpoint->image;
    verifier_inconclusive(verifier, number,
                          "the plain replay has no stencil buffer like the probed replay's here");
    return NULL;
}

bool plain_find_unexpected_write(struct verifier *verifier, const struct known_buffer *buffer)
{
    if (!verifier_is_clean(verifier) || buffer->calls_run == verifier->calls_run)
        return false;
    struct unexpected_write change;
    /* The call that is being checked has already run, but the search must stop before it. */
    uint64_t end =
        verifier->check && verifier->check->active ? verifier->call->number : verifier->next_call;
    struct job job = *verifier->job;
    job.slices = EVERY_SLICE;
    unexpected_write_find(&job, buffer->framebuffer.storage, buffer->first_unchecked, end, &change);
    const struct checkpoint *checkpoint = &change.stream.checkpoint;
    if (change.found == WRITE_AT_CALL) {
        if (buffer->pending_calls == 0 || !(checkpoint->flags & CALL_RENDERS))
            sp_ledger_open(&verifier->summary->ledger, SP_ITEM_OTHER_CALL, 1);
        report_plain_fault(verifier, checkpoint, &change.before, false);
    } else if (change.found == WRITE_IN_RANGE) {
        verifier_inconclusive(verifier, change.first,
                              "a call from here to call %" PRIu64
                              " changes stencil that it must leave "
                              "alone, but further replays do not show which",
                              checkpoint->call);
    } else if (change.found == WRITE_SEARCH_FAILED) {
        verifier_inconclusive(verifier, buffer->first_unchecked,
                              "a further plain replay did not finish");
    }
    bool found = change.found != WRITE_NOT_FOUND;
    unexpected_write_free(&change);
    return found;
}

bool plain_repeats(struct verifier *verifier, const struct sp_image *image)
{
    struct stream stream;
    plain_start(verifier, &stream, "writes", false);
    bool same = plain_advance(&stream, verifier->call->number) &&
                sp_image_equal(&stream.checkpoint.image, image);
    stream_stop(&stream);
    return same;
}

bool plain_is_right_without_reads(const struct verifier *verifier)
{
    const struct call_check *check = verifier->check;
    char *at = sp_format("%" PRIu64, verifier->call->number);
    struct stream stream;
    struct rule_result result = {.wrong = 1};
    plain_start(verifier, &stream, at, false);
    if (stream_next(&stream) && stream.checkpoint.storage == check->framebuffer.storage &&
        sp_image_same_shape(&stream.checkpoint.image, &check->before))
        result = rule_check(&check->rule, &check->before, &stream.checkpoint.image);
    stream_stop(&stream);
    free(at);
    return result.wrong == 0;
}
