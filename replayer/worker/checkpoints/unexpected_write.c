#include "worker/checkpoints/unexpected_write.h"

#include "functions/dispatch.h"

static void watch_once(struct job job, struct watch_range range, struct unexpected_write *change)
{
    job.at = "none";
    job.content = CONTENT_STENCIL;
    job.details = job.watching = true;
    job.watch = range;
    *change = (struct unexpected_write){0};
    struct stream *stream = &change->stream;
    stream_start(stream, &job);
    if (!stream_next(stream)) {
        change->found = stream->ending == SP_EVENT_FINISHED ? WRITE_NOT_FOUND : WRITE_SEARCH_FAILED;
        return;
    }
    change->first = stream->checkpoint.call;
    if (sp_image_copy(&change->before, &stream->checkpoint.image) && stream_next(stream))
        change->found = change->first == stream->checkpoint.call ? WRITE_AT_CALL : WRITE_IN_RANGE;
}

/* Reading after every call is slow, and flushes the driver, which can hide its fault. So that is
 * done only to narrow down a range. */
void unexpected_write_find(const struct job *job, uint64_t storage, uint64_t first, uint64_t end,
                           struct unexpected_write *change)
{
    watch_once(*job, (struct watch_range){storage, first, end, false}, change);
    if (change->found != WRITE_IN_RANGE)
        return;
    const struct checkpoint *last = &change->stream.checkpoint;
    struct unexpected_write closer;
    uint64_t closer_end = last->call < end ? last->call + 1 : end;
    watch_once(*job, (struct watch_range){storage, change->first, closer_end, true}, &closer);
    if (closer.found == WRITE_AT_CALL) {
        unexpected_write_free(change);
        *change = closer;
        return;
    }
    /* The write went away: it is by a draw that goes wrong only if earlier state is not flushed. */
    if (closer.found == WRITE_NOT_FOUND && last->call < end && last->flags & CALL_RENDERS &&
        !(last->flags & CALL_CAN_CHANGE_STENCIL))
        change->found = WRITE_AT_CALL;
    unexpected_write_free(&closer);
}

void unexpected_write_free(struct unexpected_write *change)
{
    sp_image_free(&change->before);
    stream_stop(&change->stream);
}
