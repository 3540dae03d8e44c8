/* A read-back makes a driver flush, which hides faults in how it batches draws. So once the witness
 * has been found right, another plain replay reads only at the end of each batch, and must agree.
 */
#include "worker/verify/verifier.h"

#include <inttypes.h>
#include <stdlib.h>

void batches_note(struct batches *batches, const struct verified_call *call, bool is_draw)
{
    bool continues = batches->count > 0 && is_draw && call->storage == batches->storage &&
                     call->frame == batches->frame;
    batches->storage = call->storage;
    batches->frame = call->frame;
    batches->any_long |= continues;
    if (!continues && ++batches->skipped >= batches->stride) {
        /* A long trace keeps every second end, then every fourth, and so on. */
        if (batches->count == SP_COUNT(batches->ends)) {
            batches->count /= 2;
            batches->stride = batches->stride ? 2 * batches->stride : 2;
            for (size_t i = 0; i < batches->count; i++)
                batches->ends[i] = batches->ends[2 * i + 1];
        }
        batches->count++;
        batches->skipped = 0;
    }
    checksums_update(&batches->sums, call->image);
    batches->ends[batches->count - 1] = (struct batch_end){call->call, batches->sums.crc};
}

/* The first `count` ends and `last`, for --at. The caller frees it. */
static char *list_calls(const struct batches *batches, size_t count, uint64_t last)
{
    enum { ROOM = 24 };
    char *list = sp_alloc(count + 1, ROOM);
    char *end = list;
    for (size_t i = 0; i < count; i++)
        end += snprintf(end, ROOM, "%" PRIu64 ",", batches->ends[i].call);
    snprintf(end, ROOM, "%" PRIu64, last);
    return list;
}

/* Stop the stream whether or not it gets to `call`. */
static bool replay_batched(struct verifier *verifier, size_t count, uint64_t call,
                           struct stream *stream)
{
    char *at = list_calls(&verifier->batches, count, call);
    bool started = plain_start(verifier, stream, at, true);
    free(at);
    return started && plain_advance(stream, call);
}

/* The index of the first end at which a batched replay differs from the witness, or the count. */
static size_t find_wrong_batch(struct verifier *verifier)
{
    const struct batches *batches = &verifier->batches;
    char *at = list_calls(batches, batches->count - 1, batches->ends[batches->count - 1].call);
    struct stream stream;
    bool going = plain_start(verifier, &stream, at, false);
    size_t index = 0;
    while (going && index < batches->count && plain_advance(&stream, batches->ends[index].call) &&
           image_crc(&stream.checkpoint.image) == batches->ends[index].crc)
        index++;
    stream_stop(&stream);
    free(at);
    return index;
}

/* The witness's checkpoints in one batch, from a replay like it. The caller frees them. */
static struct batch_end *list_checkpoints(struct verifier *verifier, size_t batch, size_t *count)
{
    const struct batch_end *ends = verifier->batches.ends;
    struct batch_end *list = NULL;
    size_t capacity = 0;
    struct stream stream;
    bool inside = batch == 0;
    bool going = plain_start(verifier, &stream, "writes", false);
    for (*count = 0; going && plain_advance(&stream, ANY_CALL);) {
        const struct stream_checkpoint *checkpoint = &stream.checkpoint;
        if (inside) {
            list = sp_grow(list, &capacity, *count + 1, sizeof *list);
            list[(*count)++] = (struct batch_end){checkpoint->call, image_crc(&checkpoint->image)};
        }
        inside = inside || checkpoint->call == ends[batch - 1].call;
        going = checkpoint->call != ends[batch].call;
    }
    stream_stop(&stream);
    return list;
}

/* Returns false unless the difference at `call` comes again. */
static bool report(struct verifier *verifier, size_t batch, const struct batch_end *right)
{
    struct stream batched = {0};
    struct stream witness = {0};
    bool repeats =
        replay_batched(verifier, batch, right->call, &batched) &&
        plain_start(verifier, &witness, "writes", false) && plain_advance(&witness, right->call) &&
        image_crc(&witness.checkpoint.image) == right->crc &&
        sp_image_bytes(&witness.checkpoint.image) == sp_image_bytes(&batched.checkpoint.image) &&
        !sp_image_equal(&witness.checkpoint.image, &batched.checkpoint.image);
    if (repeats)
        plain_report(verifier, &batched.checkpoint, &witness.checkpoint.image, true);
    stream_stop(&batched);
    stream_stop(&witness);
    return repeats;
}

void batches_check(struct verifier *verifier)
{
    const struct batches *batches = &verifier->batches;
    if (!batches->any_long || !verifier_is_clean(verifier))
        return;
    sp_ledger_open(&verifier->tally.ledger, SP_ITEM_REPLAY, 1);
    size_t batch = find_wrong_batch(verifier);
    if (batch == batches->count) {
        sp_ledger_close(&verifier->tally.ledger, SP_ITEM_REPLAY, SP_AGREED, 1);
        return;
    }
    size_t count = 0;
    struct batch_end *right = list_checkpoints(verifier, batch, &count);
    size_t first = 0;
    for (size_t last = count ? count - 1 : 0; first < last;) {
        size_t middle = (first + last) / 2;
        struct stream stream;
        if (replay_batched(verifier, batch, right[middle].call, &stream) &&
            image_crc(&stream.checkpoint.image) == right[middle].crc)
            first = middle + 1;
        else
            last = middle;
        stream_stop(&stream);
    }
    if (count == 0 || right[count - 1].crc != batches->ends[batch].crc ||
        !report(verifier, batch, &right[first]))
        verifier_doubt(verifier, batches->ends[batch].call,
                       "plain replays do not all have the same stencil here: the capture or the "
                       "driver is not deterministic");
    free(right);
}
