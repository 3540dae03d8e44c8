#include "worker/lookahead/internal.h"

#include "trace/reader.h"
#include "worker/replay/control.h"

#include <stdlib.h>

/* How far it stays ahead: at least the first of these distances that it comes to. That is many
 * frames of a game. It moves in steps, so that it and the replay each keep the caches for a time.
 */
enum { LEAD_CALLS = 1 << 20, LEAD_BYTES = 256 << 20, STEP_CALLS = 1 << 12 };

static void end_context(struct replay *replay, struct context *context)
{
    (void)replay;
    free(context->observer_slot);
}

static void end_group(struct replay *replay, struct share_group *group)
{
    (void)replay;
    (void)group;
}

struct lookahead *lookahead_open(const char *path, const struct replay_options *options,
                                 struct plan_queue *plans)
{
    struct lookahead *ahead = sp_alloc(1, sizeof *ahead);
    struct sp_error ignored;
    ahead->trace = trace_open(path, &options->limits, &ignored);
    ahead->ended = !ahead->trace;
    ahead->call.name = "";
    ahead->call.replay = ahead->replay = replay_create(
        &(struct replay_setup){path, *options, .call = &ahead->call, .observer = &ahead->observer,
                               .handles = &ahead->handles, .plans = plans,
                               .context_ends = end_context, .group_ends = end_group});
    return ahead;
}

void lookahead_close(struct lookahead *ahead)
{
    threads_release(ahead->replay);
    winsys_release_all(ahead->replay);
    replay_destroy(ahead->replay);
    trace_close(ahead->trace);
    arena_free(&ahead->dispatches);
    sp_map_free(&ahead->failed);
    free(ahead);
}

struct window_ahead *window_ahead_of(struct drawable *drawable)
{
    if (!drawable->lookahead_slot)
        drawable->lookahead_slot = sp_alloc(1, sizeof(struct window_ahead));
    return drawable->lookahead_slot;
}

static struct context_ahead *context_ahead_of(struct context *context)
{
    if (!context->observer_slot)
        context->observer_slot = sp_alloc(1, sizeof(struct context_ahead));
    return context->observer_slot;
}

/* A swap names its window, which need not be current. */
static void follow_swap(struct lookahead *ahead)
{
    const struct replay_call *call = &ahead->call;
    struct drawable *named = sp_map_get_pointer(&ahead->handles.drawables,
                                                captured_integer(call, call->dispatch->argument));
    size_swapped(named ? named : current_thread(ahead->replay)->draw, call->position);
}

static void follow_window_system(struct lookahead *ahead)
{
    struct replay_call *call = &ahead->call;
    if (call->flags & CALL_SWAP) {
        follow_swap(ahead);
        return;
    }
    winsys_execute(ahead->replay, call);
    struct context *context = current_thread(ahead->replay)->context;
    if (context)
        version_1_compare_config(ahead);
    if (!context || !(call->flags & CALL_STORAGE))
        return;
    struct context_ahead *followed = context_ahead_of(context);
    followed->needed = 0;
    followed->fake = followed->boxes.viewport.position ? FAKE_NOT_DUE : FAKE_VIEWPORT_DUE;
    bool by_device = call->dispatch->handler == HANDLER(wgl_make_current);
    version_1_make_current(ahead, by_device ? captured_integer(call, 0) : 0);
}

static void follow(struct lookahead *ahead, const struct trace_call *traced)
{
    struct replay_call *call = &ahead->call;
    const struct dispatch *dispatch = call->dispatch = dispatch_of(traced, &ahead->dispatches);
    call->traced = traced;
    call->position = ahead->position++;
    call->number = traced->number;
    call->name = traced->signature->name;
    call->function = dispatch->function;
    call->flags = dispatch->flags;
    if (dispatch->evidence == EVIDENCE_GET_ERROR && captured_result(call) != GL_NO_ERROR &&
        traced->thread == ahead->previous_thread)
        sp_map_put(&ahead->failed, call->position - 1, 0);
    ahead->previous_thread = traced->thread;
    if (dispatch->action != ACTION_WINDOW_SYSTEM && !dispatch->evidence && !dispatch->step &&
        !(dispatch->flags & CALL_BIND_FRAMEBUFFER))
        return;
    thread_switch(ahead->replay, traced->thread);
    struct context *context = current_thread(ahead->replay)->context;
    if (dispatch->action == ACTION_WINDOW_SYSTEM)
        follow_window_system(ahead);
    else if (dispatch->evidence == EVIDENCE_QUERY_DRAWABLE)
        answer_of_window_system(ahead);
    else if (context)
        follow_gl_call(ahead, context_ahead_of(context));
}

void lookahead_advance(struct lookahead *ahead, const struct replay_call *call, uint64_t bytes)
{
    if (ahead->ended ||
        (call->position % STEP_CALLS != 0 && ahead->position > call->position + STEP_CALLS))
        return;
    while (ahead->position <= call->position + 1 ||
           (ahead->position < call->position + LEAD_CALLS + STEP_CALLS &&
            trace_info(ahead->trace).bytes < bytes + LEAD_BYTES)) {
        const struct trace_call *traced = trace_next(ahead->trace);
        /* The replay reports damage and limits when it comes to them. */
        if ((ahead->ended = !traced || replay_stopped(ahead->replay)))
            return;
        follow(ahead, traced);
    }
}

bool lookahead_call_failed(struct lookahead *ahead, uint64_t position)
{
    bool failed = ahead->failed.count > 0 && sp_map_find(&ahead->failed, position);
    if (failed)
        sp_map_remove(&ahead->failed, position);
    return failed;
}

const struct winsys_handles *lookahead_handles(const struct lookahead *ahead)
{
    return &ahead->handles;
}

const char *lookahead_version_1_error(const struct lookahead *ahead, uint64_t call)
{
    return call >= ahead->version_1_call ? ahead->version_1_error : NULL;
}
