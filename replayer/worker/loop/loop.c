#include "worker/loop/loop.h"

#include "trace/reader.h"
#include "worker/lookahead/lookahead.h"
#include "worker/readback/aux_context.h"
#include "worker/readback/zero.h"
#include "worker/replay/control.h"
#include "worker/replay/stubs.h"

#include <stdlib.h>

struct replay_loop {
    struct trace *trace;
    char *path;
    struct sp_channel *channel;
    struct replay_observer observer;
    struct replay_call call;
    struct arena scratch;    /* lasts for one call */
    struct arena dispatches; /* one for each signature */
    uint64_t position, frames, gl_calls;
    struct readback_cache readback;
    struct mapping_list mappings;
    struct winsys_handles handles;
    struct plan_queue plans;
    struct omissions omissions;
    struct lookahead *lookahead;
};

#define HANDLER_ADDRESS(function) [HANDLER(function)] = (function),
static call_handler *const gl_handlers[HANDLER_COUNT] = {[NO_HANDLER] = call_invoke,
                                                         GL_HANDLERS(HANDLER_ADDRESS)};

static void execute(struct replay *replay, struct replay_call *call)
{
    enum handler handler = call->dispatch->handler;
    if (gl_handlers[handler])
        gl_handlers[handler](current_context(replay), call);
    else
        winsys_execute(replay, call);
}

static void end_context(struct replay *replay, struct context *context)
{
    const struct replay_observer *observer = replay_setup(replay)->observer;
    errors_report_pending(replay, context);
    if (context->observer_slot && observer->context_ends)
        observer->context_ends(observer->user, context->observer_slot);
}

static void end_group(struct replay *replay, struct share_group *group)
{
    programs_report_pending(replay, group);
    sp_map_free_pointers(&group->programs, program_free);
    mappings_forget(replay, group, ALL_BUFFERS);
    aux_destroy(replay, group->aux);
}

struct replay *replay_open(const char *path, const struct replay_options *options,
                           const struct sp_spec *spec, struct sp_target *target,
                           struct sp_channel *channel, struct sp_error *error)
{
    struct trace *trace = trace_open(path, &options->limits, error);
    if (!trace)
        return NULL;
    struct replay_loop *loop = sp_alloc(1, sizeof *loop);
    *loop = (struct replay_loop){trace, sp_copy_text(path), channel,
                                 .call = {.name = "", .scratch = &loop->scratch}};
    loop->call.replay = replay_create(
        &(struct replay_setup){loop->path, *options, spec, target, &loop->call, &loop->observer,
                               &loop->readback, &loop->mappings, &loop->handles, loop, &loop->plans,
                               &loop->omissions, .drawable_begins = zero_new_drawable,
                               .context_ends = end_context, .group_ends = end_group});
    loop->lookahead = lookahead_open(loop->path, options, &loop->plans);
    loop->handles.ahead = lookahead_handles(loop->lookahead);
    return loop->call.replay;
}

void replay_close(struct replay *replay)
{
    if (!replay)
        return;
    struct replay_loop *loop = replay_setup(replay)->loop;
    loop->observer.problem = NULL;
    loop->observer.image_ends = NULL;
    threads_release(replay);
    winsys_release_all(replay);
    replay_destroy(replay);
    lookahead_close(loop->lookahead);
    plan_queue_free(&loop->plans);
    sp_map_free(&loop->readback.self_tests);
    free(loop->mappings.items);
    free(loop->omissions.items);
    arena_free(&loop->scratch);
    arena_free(&loop->dispatches);
    trace_close(loop->trace);
    free(loop->path);
    free(loop);
}

/* Fills in all that does not depend on the context. */
static void begin_call(struct replay_loop *loop, struct replay_call *call,
                       const struct trace_call *traced)
{
    call->traced = traced;
    call->dispatch = dispatch_of(traced, &loop->dispatches);
    call->number = traced->number;
    call->frame = loop->frames;
    call->name = traced->signature->name;
    call->function = call->dispatch->function;
    call->flags = call->dispatch->flags;
    call->error = GL_NO_ERROR;
    call->unjudged = NOT_OMITTED;
    call->effects.draws = 0;
}

/* Returns whether the call is to be executed. */
static bool prepare(struct context *context, struct replay_call *call)
{
    enum action action = call->dispatch->action;
    if (action == ACTION_WINDOW_SYSTEM || action == ACTION_SKIP)
        return action == ACTION_WINDOW_SYSTEM;
    if (action == ACTION_REFUSE)
        return call_omit(call, OMITTED_BY_CAPTURE, "%s", call->dispatch->reason);
    if (!context) {
        /* Where the target could not make the context, that has been reported. */
        if (!current_thread(call->replay)->context && action != ACTION_UNDECODED)
            replay_report_at(call->replay, call->number, "", SEVERITY_NOTE,
                             "a GL call was made with no context current, and does nothing");
        call->flags |= CALL_REFUSED;
        return false;
    }
    return action == ACTION_UNDECODED ||
           (call_find_address(context, call) && call_decode(context, call));
}

/* The tracker sees a call before the driver does, and the activity follows only afterwards. */
static void update_activity(struct context *context, const struct replay_call *call)
{
    context->activity &= ~(unsigned)(ACTIVE_BEGIN_END | ACTIVE_LIST);
    context->activity |= (context->tracker.state.in_begin_end ? ACTIVE_BEGIN_END : 0) |
                         (context->tracker.open_name ? ACTIVE_LIST : 0);
    context->has_rendered |= (call->flags & CALL_RENDERS) != 0;
    /* A list may hold glUseProgram. */
    if (call->flags & CALL_LIST || call->dispatch->step == STEP_END_LIST)
        context->program_known = false;
}

static void replay_one(struct replay *replay, struct replay_loop *loop,
                       const struct trace_call *traced)
{
    struct replay_call *call = &loop->call;
    begin_call(loop, call, traced);
    if (loop->channel)
        sp_channel_progress(loop->channel, call->number + 1,
                            call->function < 0 ? 0 : (uint64_t)call->function + 1);
    call->position = loop->position++;
    lookahead_advance(loop->lookahead, call, trace_info(loop->trace).bytes);
    thread_switch(replay, traced->thread);
    drawables_follow_plans(replay);
    if (call->dispatch->action == ACTION_OTHER_API) {
        struct sp_error error;
        sp_error_set(&error, SP_EXIT_USAGE, "%s", call->dispatch->reason);
        replay_stop(replay, &error);
    }
    if (replay_stopped(replay))
        return;
    loop->gl_calls += call->function >= 0;

    struct context *context = current_context(replay);
    if (context && context->tracker.open_name && !context->tracker.open_executes)
        call->flags |= CALL_COMPILED;
    if (lookahead_call_failed(loop->lookahead, call->position))
        call->flags |= CALL_FAILED;
    if (context && context->awaits_upload)
        image_target_resolve(context, call);
    bool ready = prepare(context, call);
    if (outside_begin_end(context))
        context->misplaced_call = false;
    else if (context && ready && call->function >= 0 && !call_is(call, TRAIT_VALID_IN_BEGIN_END))
        context->misplaced_call = true;
    bool tracked = ready && context && call->dispatch->step != STEP_NONE;
    if (tracked)
        call_track(context, call);
    if (ready && call->flags & CALL_UPLOAD && upload_reaches_framebuffer(context, call))
        call->flags |= CALL_CAN_CHANGE_STENCIL;

    if (loop->observer.before)
        loop->observer.before(loop->observer.user, replay, call);
    if (ready && !replay_stopped(replay))
        execute(replay, call);
    if (tracked)
        update_activity(context, call);
    if (tracked && call->flags & CALL_CAN_CHANGE_STENCIL && current_context(replay))
        drawable_note_write(replay, call);
    if (tracked && call->flags & CALL_RENDERS && replay_call_runs(call))
        drawable_note_rendering(replay, call);
    omissions_follow(current_context(replay), call);
    /* Errors from what a handler asked of the driver must not be blamed on the next call. */
    if (ready && call->dispatch->handler)
        replay_collect_errors(replay);

    if (loop->observer.after && !replay_stopped(replay))
        loop->observer.after(loop->observer.user, replay, call);
    loop->frames += (call->flags & CALL_SWAP) != 0;
    if (loop->scratch.blocks)
        arena_reset(&loop->scratch);
}

/* Waits for the driver, so that a crash in work that it has queued is not missed. */
static void finish(struct replay *replay, const struct replay_loop *loop)
{
    struct context *context = current_context(replay);
    if (outside_begin_end(context) && context->gl->Finish)
        context->gl->Finish();
    replay_collect_errors(replay);
    size_t position = 0;
    for (struct context *each; (each = record_next(&loop->handles.contexts, &position));) {
        errors_report_pending(replay, each);
        programs_report_pending(replay, each->group);
    }
    if (trace_info(loop->trace).cut)
        replay_report_at(replay, loop->call.number, "", SEVERITY_NOTE,
                         "the file is cut off after this call; it was replayed up to the cut");
}

bool replay_run(struct replay *replay, const struct replay_observer *observer,
                struct sp_error *error)
{
    struct replay_loop *loop = replay_setup(replay)->loop;
    loop->observer = observer ? *observer : (struct replay_observer){0};
    for (const struct trace_call *traced; !replay_stopped(replay) && !stubs_were_called(error) &&
                                          (traced = trace_next(loop->trace));)
        replay_one(replay, loop, traced);
    if (!replay_failed(replay, error) || error->code == SP_EXIT_USAGE)
        finish(replay, loop);
    struct trace_info facts = trace_info(loop->trace);
    struct replay_counts counts = {facts.calls, loop->frames, loop->readback.reads,
                                   .cut = facts.cut};
    /* Before the first context there is nothing to judge, so damage is an error like any other. */
    bool judged = replay_summary(replay)->driver_json && !stubs_were_called(error);
    if (judged && replay_failed(replay, error) && error->code == SP_EXIT_USAGE)
        counts.damage = damage_at(loop->call.number, error);
    else if (judged && !replay_failed(replay, error) && !trace_finish(loop->trace, error))
        counts.damage = damage_at(facts.calls, error);
    replay_complete_summary(replay, &counts);
    if (stubs_were_called(error) || replay_failed(replay, error) ||
        !trace_finish(loop->trace, error))
        return false;
    const struct sp_error *no_context = replay_context_error(replay);
    if (replay_summary(replay)->driver_json ||
        (replay_stopped(replay) && no_context->code == SP_EXIT_OK))
        return true;
    if (no_context->code != SP_EXIT_OK)
        return sp_fail(error, SP_EXIT_TARGET, "%s", no_context->message);
    return sp_fail(error, SP_EXIT_USAGE,
                   "%s %s; capture it again with the --api (gl or egl) that the program uses",
                   loop->path,
                   loop->gl_calls ? "never makes a context current" : "holds no OpenGL calls");
}

const char *replay_version_1_error(const struct replay *replay, uint64_t call)
{
    return lookahead_version_1_error(replay_setup(replay)->loop->lookahead, call);
}

bool replay_execute_again(struct replay *replay, const struct replay_call *call)
{
    if (call->flags & CALL_REFUSED || call->dispatch->action == ACTION_SKIP)
        return false;
    struct replay_call again = *call;
    again.flags |= CALL_REPEATED;
    replay_set_repeating(replay, true);
    execute(replay, &again);
    replay_set_repeating(replay, false);
    return !(again.flags & CALL_REFUSED);
}

bool saved_calls_add(struct saved_calls *saved, const struct replay_call *call)
{
    const struct trace_call *copy = trace_call_copy(call->traced, &saved->arena);
    if (!copy)
        return false;
    *SP_APPEND(saved) = copy;
    return true;
}

void saved_calls_execute(struct replay *replay, const struct saved_calls *saved)
{
    struct context *context = current_context(replay);
    struct arena scratch = {0};
    unsigned activity = context->activity;
    replay_set_repeating(replay, true);
    for (size_t i = 0; i < saved->count; i++) {
        struct replay_call call = {.replay = replay, .scratch = &scratch};
        begin_call(replay_setup(replay)->loop, &call, saved->items[i]);
        call.flags |= CALL_REPEATED;
        if (call.dispatch->action != ACTION_WINDOW_SYSTEM &&
            prepare(current_context(replay), &call))
            execute(replay, &call);
        if (call.flags & CALL_BEGIN)
            context->activity |= ACTIVE_BEGIN_END;
        if (call.flags & CALL_END)
            context->activity &= ~(unsigned)ACTIVE_BEGIN_END;
        arena_reset(&scratch);
    }
    context->activity = activity;
    replay_set_repeating(replay, false);
    arena_free(&scratch);
}

void saved_calls_free(struct saved_calls *saved)
{
    free(saved->items);
    arena_free(&saved->arena);
    *saved = (struct saved_calls){0};
}
