/* Creates, stops and frees the state of a replay, and answers questions about it. */
#include "worker/replay/internal.h"

#include <inttypes.h>
#include <stdlib.h>

struct replay *replay_create(const struct replay_setup *setup)
{
    struct replay *replay = sp_alloc(1, sizeof *replay);
    replay->setup = *setup;
    replay->summary.trust.inconclusive_from = UINT64_MAX;
    return replay;
}

void replay_destroy(struct replay *replay)
{
    replay_summary_free(&replay->summary);
    free(replay);
}

const struct replay_setup *replay_setup(const struct replay *replay)
{
    return &replay->setup;
}

void replay_set_repeating(struct replay *replay, bool repeating)
{
    replay->repeating = repeating;
}

void replay_stop(struct replay *replay, const struct sp_error *error)
{
    if (error && !replay->failed) {
        replay->failed = true;
        sp_error_set(&replay->failure, error->code, "%s, at call %" PRIu64 ": %s",
                     replay->setup.path, replay->setup.call->number, error->message);
    }
    replay->stopped = true;
}

bool replay_failed(const struct replay *replay, struct sp_error *error)
{
    if (replay->failed)
        *error = replay->failure;
    return replay->failed;
}

bool replay_within_limit(struct replay *replay, enum limit limit, uint64_t value, const char *what)
{
    struct sp_error error;
    if (limits_allow(&replay->setup.options.limits, limit, value, what, &error))
        return true;
    replay_stop(replay, &error);
    return false;
}

bool replay_stopped(const struct replay *replay)
{
    return replay->stopped;
}

bool replay_leave_image(struct replay *replay)
{
    const struct replay_observer *observer = replay->setup.observer;
    if (observer->image_ends && outside_begin_end(replay->context) && !replay->stopped &&
        !replay->repeating)
        observer->image_ends(observer->user, replay, replay->setup.call);
    return replay->context != NULL;
}

const struct sp_context *replay_context(const struct replay *replay)
{
    return replay->context ? replay->context->native : NULL;
}

unsigned replay_activity(const struct replay *replay)
{
    const struct context *context = replay->context;
    return context->activity | (context->queries ? ACTIVE_QUERY : 0) |
           (context->feedbacks ? ACTIVE_FEEDBACK : 0);
}

bool replay_call_runs(const struct replay_call *call)
{
    return call->dispatch->action != ACTION_SKIP && !(call->flags & CALL_REFUSED) &&
           (!(call->flags & CALL_COMPILED) || !(call->flags & (CALL_RENDERS | CALL_BEGIN)));
}

void *record_get(struct sp_map *map, uint64_t key, size_t size)
{
    void *record = sp_map_get_pointer(map, key);
    if (!record)
        sp_map_put_pointer(map, key, record = sp_alloc(1, size));
    return record;
}
