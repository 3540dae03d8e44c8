#include "worker/checkpoints/watch.h"

#include "worker/readback/framebuffer.h"

static void note_place(struct watch *watch, const struct replay *replay,
                       const struct framebuffer *framebuffer)
{
    if (framebuffer->storage != watch->range.storage)
        return;
    watch->context = replay_context(replay);
    watch->framebuffer = *framebuffer;
}

static bool read_if_bound(struct watch *watch, struct replay *replay,
                          struct framebuffer *framebuffer)
{
    if (readback_describe(replay, framebuffer) != SP_DONE ||
        framebuffer->storage != watch->range.storage)
        return false;
    note_place(watch, replay, framebuffer);
    return readback_slices(replay, framebuffer, watch->reader.slices, &watch->reader.image);
}

static bool read_watched(struct watch *watch, struct replay *replay,
                         struct framebuffer *framebuffer)
{
    if (!outside_begin_end(current_context(replay)))
        return false;
    if (read_if_bound(watch, replay, framebuffer))
        return true;
    if (replay_stopped(replay) || watch->context != replay_context(replay) ||
        !current_context(replay)->can.framebuffers ||
        (watch->framebuffer.name &&
         !framebuffer_find(current_context(replay), watch->framebuffer.name)))
        return false;
    struct framebuffer_bindings bindings = bindings_save(current_context(replay));
    current_context(replay)->gl->BindFramebuffer(GL_FRAMEBUFFER, watch->framebuffer.name);
    bool read = read_if_bound(watch, replay, framebuffer);
    if (current_context(replay))
        bindings_restore(current_context(replay), &bindings);
    return read;
}

static void look(struct watch *watch, struct replay *replay, const struct replay_call *call)
{
    struct checkpoint_reader *reader = &watch->reader;
    struct framebuffer framebuffer;
    if (!read_watched(watch, replay, &framebuffer))
        return;
    if (watch->has_known && watch->calls_since > 0 && watch->rewrites == framebuffer.rewrites &&
        sp_image_same_shape(&watch->known, &reader->image) &&
        !sp_image_equal(&watch->known, &reader->image)) {
        struct replay_call earliest = *call;
        earliest.number = watch->first_since;
        reader->take(reader->user, replay, &earliest, &framebuffer, &watch->known);
        reader->take(reader->user, replay, call, &framebuffer, &reader->image);
        replay_stop(replay, NULL);
    }
    watch->has_known = sp_image_copy(&watch->known, &reader->image);
    watch->rewrites = framebuffer.rewrites;
    watch->calls_since = 0;
}

static bool may_write(const struct replay_call *call)
{
    return call->flags & CALL_CAN_CHANGE_STENCIL ||
           (call->flags & CALL_BEGIN && stencil_state_writes(&call->state));
}

static void before_call(void *user, struct replay *replay, const struct replay_call *call)
{
    struct watch *watch = user;
    bool last = call->number == watch->range.end;
    if (call->number >= watch->range.first &&
        (!watch->has_known || (watch->calls_since > 0 && (last || may_write(call)))))
        look(watch, replay, call);
    if (last)
        replay_stop(replay, NULL);
}

static void leaving(void *user, struct replay *replay, const struct replay_call *call)
{
    struct watch *watch = user;
    struct framebuffer framebuffer;
    if (watch->calls_since > 0)
        look(watch, replay, call);
    else if (readback_describe(replay, &framebuffer) == SP_DONE)
        note_place(watch, replay, &framebuffer);
}

/* What the image holds is no longer known after a call that may validly write to it. */
static void note_write(struct watch *watch, struct replay *replay, const struct replay_call *call)
{
    struct framebuffer written;
    struct displaced_framebuffer bound = readback_bind_named(replay, call);
    if ((bound.displaced || call->number >= watch->range.first) &&
        readback_describe(replay, &written) == SP_DONE) {
        note_place(watch, replay, &written);
        watch->has_known &= !framebuffers_overlap(&written, &watch->framebuffer);
    }
    readback_unbind_named(replay, bound);
}

static void after_call(void *user, struct replay *replay, const struct replay_call *call)
{
    struct watch *watch = user;
    /* The calls from glBegin to glEnd count as one, with the number of the glEnd. */
    if (current_context(replay) && current_context(replay)->activity & ACTIVE_BEGIN_END)
        return;
    if (replay_call_runs(call) && call->flags & CALL_CAN_CHANGE_STENCIL && current_context(replay))
        note_write(watch, replay, call);
    if (call->number < watch->range.first)
        return;
    if (replay_call_runs(call) && watch->calls_since++ == 0)
        watch->first_since = call->number;
    bool last = call->number + 1 == watch->range.end;
    if (watch->calls_since > 0 && (watch->range.every_call || call->flags & CALL_RENDERS || last))
        look(watch, replay, call);
}

struct replay_observer watch_observer(struct watch *watch)
{
    return (struct replay_observer){
        .user = watch, .before = before_call, .after = after_call, .image_ends = leaving};
}
