/* The plain replays: the witness, and the ones that settle a disagreement with it. */
#include "verify/verifier.h"

#include <inttypes.h>
#include <stdlib.h>

static bool start_plain(const struct verifier *verifier, struct stream *stream, const char *at,
                        bool details, struct sp_error *error)
{
    const struct verify_request *request = verifier->request;
    const struct stream_request plain = {.path = request->path,
                                         .at = at,
                                         .spec = request->spec,
                                         .options = &request->options,
                                         .timeout = request->timeout,
                                         .content = STREAM_PIXELS,
                                         .details = details};
    return stream_start(stream, &plain, error);
}

bool witness_start(struct verifier *verifier, struct sp_error *error)
{
    return start_plain(verifier, &verifier->witness, "writes", false, error);
}

/* The other worker has its own time-out, so each checkpoint of its counts as our progress. */
static bool next(const struct verifier *verifier, struct stream *stream)
{
    sp_channel_progress(verifier->request->channel, verifier->call->number + 1,
                        (uint64_t)verifier->call->function + 1);
    return stream_next(stream);
}

const struct sp_image *witness_image(struct verifier *verifier)
{
    const struct stream_checkpoint *checkpoint = &verifier->witness.checkpoint;
    uint64_t number = verifier->call->number;
    while (!verifier->witness_over && (!verifier->witness_ahead || checkpoint->call < number)) {
        verifier->witness_ahead = next(verifier, &verifier->witness);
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
    struct sp_error error;
    bool found = false;
    for (bool going = start_plain(verifier, &stream, at, true, &error);
         going && !found && next(verifier, &stream);) {
        const struct stream_checkpoint *checkpoint = &stream.checkpoint;
        found = checkpoint->storage == buffer->storage &&
                sp_image_count(&checkpoint->image) == sp_image_count(&buffer->image) &&
                !sp_image_equal(&checkpoint->image, &buffer->image);
        if (found)
            verifier_report(verifier,
                            &(struct verified_call){.call = checkpoint->call,
                                                    .frame = checkpoint->frame,
                                                    .storage = checkpoint->storage,
                                                    .function = checkpoint->function,
                                                    .image = &checkpoint->image,
                                                    .finding = finding_of_stray_change(
                                                        verifier, checkpoint, &buffer->image),
                                                    .expected = &buffer->image});
    }
    stream_stop(&stream);
    free(at);
    return found;
}

bool witness_repeats(struct verifier *verifier, const struct sp_image *image)
{
    struct stream stream;
    struct sp_error error;
    bool there = false;
    for (bool going = start_plain(verifier, &stream, "writes", false, &error);
         going && !there && next(verifier, &stream);)
        there = stream.checkpoint.call == verifier->call->number;
    bool same = there && sp_image_equal(&stream.checkpoint.image, image);
    stream_stop(&stream);
    return same;
}
