#include "worker/checkpoints/stray.h"

#include "worker/checkpoints/watch.h"

static void watch_once(const struct stream_request *base, const struct watch_range *range,
                       struct stray_change *change)
{
    struct stream_request request = *base;
    request.at = "none";
    request.content = STREAM_PIXELS;
    request.details = true;
    request.watch = range;
    *change = (struct stray_change){0};
    struct stream *stream = &change->stream;
    struct sp_error ignored;
    if (!stream_start(stream, &request, &ignored))
        return;
    if (!stream_next(stream)) {
        change->found = stream->ending == SP_EVENT_FINISHED ? STRAY_NONE : STRAY_SEARCH_FAILED;
        return;
    }
    change->first = stream->checkpoint.call;
    if (sp_image_copy(&change->before, &stream->checkpoint.image) && stream_next(stream))
        change->found = change->first == stream->checkpoint.call ? STRAY_NAMED : STRAY_IN_RANGE;
}

/* Reading after every call is slow, and can heal a driver, so that is done only where needed. */
void stray_find(const struct stream_request *request, uint64_t storage, uint64_t first,
                uint64_t end, struct stray_change *change)
{
    watch_once(request, &(struct watch_range){storage, first, end, false}, change);
    if (change->found != STRAY_IN_RANGE)
        return;
    const struct stream_checkpoint *last = &change->stream.checkpoint;
    struct stray_change closer;
    uint64_t closer_end = last->call < end ? last->call + 1 : end;
    watch_once(request, &(struct watch_range){storage, change->first, closer_end, true}, &closer);
    if (closer.found == STRAY_NAMED) {
        stray_free(change);
        *change = closer;
        return;
    }
    /* A draw that goes wrong only while the state before it is not flushed. */
    if (closer.found == STRAY_NONE && last->call < end && last->flags & CALL_RENDERS &&
        !(last->flags & CALL_CAN_CHANGE))
        change->found = STRAY_NAMED;
    stray_free(&closer);
}

void stray_free(struct stray_change *change)
{
    sp_image_free(&change->before);
    stream_stop(&change->stream);
}
