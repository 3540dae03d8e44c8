/* A read-back makes a driver flush, which hides faults in how it batches draws. So if the main
 * plain replay is right, another reads only at the end of each batch, and must agree with it. */
#include "worker/verify/verifier.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdlib.h>

void batches_note(struct draw_batches *batches, const struct checkpoint *call, bool is_draw)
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
    checksums_update(&batches->sums, &call->image);
    batches->ends[batches->count - 1] = (struct batch_end){call->call, batches->sums.crc};
}

/* Starts a replay that reads only at the first `count` ends and at the call `last`. */
static void start_batched(struct verifier *verifier, struct stream *stream, size_t count,
                          uint64_t last, bool details)
{
    char *at = NULL;
    for (size_t i = 0; i < count; i++)
        sp_text_append(&at, "%" PRIu64 ",", verifier->batches.ends[i].call);
    sp_text_append(&at, "%" PRIu64, last);
    plain_start(verifier, stream, at, details);
    free(at);
}

static bool reaches(struct stream *stream, const struct batch_end *end)
{
    return plain_advance(stream, end->call) && image_crc(&stream->checkpoint.image) == end->crc;
}

/* The index of the first end at which a batched replay differs from the main one, or the count. */
static size_t find_wrong_batch(struct verifier *verifier)
{
    const struct draw_batches *batches = &verifier->batches;
    struct stream stream;
    size_t index = 0;
    start_batched(verifier, &stream, batches->count - 1, batches->ends[batches->count - 1].call,
                  false);
    while (index < batches->count && reaches(&stream, &batches->ends[index]))
        index++;
    stream_stop(&stream);
    return index;
}

/* The checkpoints of one batch, as read after every write. The caller frees them. */
static struct batch_end *list_checkpoints(struct verifier *verifier, size_t batch, size_t *count)
{
    const struct batch_end *ends = verifier->batches.ends;
    struct batch_end *list = NULL;
    size_t capacity = 0;
    struct stream stream;
    const struct checkpoint *checkpoint = &stream.checkpoint;
    plain_start(verifier, &stream, "writes", false);
    bool going = batch == 0 || plain_advance(&stream, ends[batch - 1].call);
    for (*count = 0; going && stream_next(&stream); going = checkpoint->call != ends[batch].call) {
        list = sp_grow(list, &capacity, *count + 1, sizeof *list);
        list[(*count)++] = (struct batch_end){checkpoint->call, image_crc(&checkpoint->image)};
    }
    stream_stop(&stream);
    return list;
}

/* Reports the difference at that checkpoint if two more replays show it again. */
static bool report(struct verifier *verifier, size_t batch, const struct batch_end *right)
{
    struct stream batched, plain = {0};
    start_batched(verifier, &batched, batch, right->call, true);
    bool repeats = plain_advance(&batched, right->call);
    if (repeats)
        plain_start(verifier, &plain, "writes", false);
    repeats = repeats && reaches(&plain, right) &&
              sp_image_same_shape(&plain.checkpoint.image, &batched.checkpoint.image) &&
              !sp_image_equal(&plain.checkpoint.image, &batched.checkpoint.image);
    if (repeats)
        report_plain_fault(verifier, &batched.checkpoint, &plain.checkpoint.image, true);
    stream_stop(&batched);
    stream_stop(&plain);
    return repeats;
}

void batches_check(struct verifier *verifier)
{
    const struct draw_batches *batches = &verifier->batches;
    if (!batches->any_long || !verifier_is_clean(verifier))
        return;
    sp_ledger_open(&verifier->summary->ledger, SP_ITEM_REPLAY, 1);
    size_t batch = find_wrong_batch(verifier);
    if (batch == batches->count) {
        sp_ledger_close(&verifier->summary->ledger, SP_ITEM_REPLAY, SP_AGREED, 1);
        return;
    }
    size_t count = 0;
    struct batch_end *right = list_checkpoints(verifier, batch, &count);
    size_t first = 0;
    for (size_t last = count ? count - 1 : 0; first < last;) {
        size_t middle = (first + last) / 2;
        struct stream stream;
        start_batched(verifier, &stream, batch, right[middle].call, true);
        if (reaches(&stream, &right[middle]))
            first = middle + 1;
        else
            last = middle;
        stream_stop(&stream);
    }
    if (count == 0 || right[count - 1].crc != batches->ends[batch].crc ||
        !report(verifier, batch, &right[first]))
        verifier_inconclusive(
            verifier, batches->ends[batch].call,
            "plain replays do not all have the same stencil here: the capture or the "
            "driver is not deterministic");
    free(right);
}
