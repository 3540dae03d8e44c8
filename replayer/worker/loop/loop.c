#include "worker/replay/engine.h"

#include "worker/calls/dispatch.h"
#include "worker/calls/handlers/handlers.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct replay *replay_open(const char *path, const struct replay_options *options,
                           const struct sp_spec *spec, struct sp_target *target,
                           struct sp_channel *channel, struct sp_error *error)
{
    struct trace *trace = trace_open(path, &options->limits, error);
    if (!trace)
        return NULL;
    struct replay *replay = sp_alloc(1, sizeof *replay);
    replay->trace = trace;
    replay->path = sp_copy_text(path);
    replay->options = *options;
    replay->spec = spec;
    replay->target = target;
    replay->channel = channel;
    replay->call.name = "";
    replay->trust.doubted_from = UINT64_MAX;
    return replay;
}

void replay_close(struct replay *replay)
{
    if (!replay)
        return;
    replay->observer.problem = NULL;
    replay->observer.leaving = NULL;
    threads_release(replay);
    size_t position = 0;
    for (const struct sp_map_entry *entry; (entry = sp_map_next(&replay->contexts, &position));)
        context_release(replay, sp_map_entry_pointer(entry));
    position = 0;
    for (const struct sp_map_entry *entry; (entry = sp_map_next(&replay->drawables, &position));)
        drawable_release(replay, sp_map_entry_pointer(entry));
    sp_map_free(&replay->contexts);
    sp_map_free(&replay->drawables);
    sp_map_free(&replay->read_methods);
    sp_map_free_pointers(&replay->configs, free);
    for (size_t i = 0; i < replay->problem_count; i++)
        free(replay->problems[i].message);
    free(replay->problems);
    free(replay->mappings);
    json_decref(replay->driver);
    arena_free(&replay->scratch);
    arena_free(&replay->dispatches);
    trace_close(replay->trace);
    free(replay->path);
    free(replay);
}

void replay_stop(struct replay *replay, const struct sp_error *error)
{
    if (error && !replay->failed) {
        replay->failed = true;
        sp_error_set(&replay->failure, error->code, "%s, at call %" PRIu64 ": %s", replay->path,
                     replay->call.number, error->message);
    }
    replay->stopped = true;
}

void replay_leave_image(struct replay *replay)
{
    if (replay->observer.leaving && replay->context && !replay->stopped && !replay->repeating &&
        !(replay->context->activity & ACTIVE_BEGIN_END))
        replay->observer.leaving(replay->observer.user, replay, &replay->call);
}

void *call_scratch(struct replay *replay, struct replay_call *call, uint64_t size)
{
    struct sp_error error;
    if (!limits_allow(&replay->options.limits, LIMIT_BLOB, size, "bytes for one argument",
                      &error)) {
        call_refuse(replay, call, "%s", error.message);
        return NULL;
    }
    void *bytes = arena_take(&replay->scratch, (size_t)size);
    if (!bytes) {
        call_refuse(replay, call, "there is not enough memory for %" PRIu64 " bytes", size);
        return NULL;
    }
    return memset(bytes, 0, (size_t)size);
}

/* Fills in all that does not depend on the context. */
static void begin_call(struct replay *replay, struct replay_call *call,
                       const struct trace_call *traced)
{
    if (!traced->signature->user)
        traced->signature->user = dispatch_resolve(traced->signature, &replay->dispatches);
    call->traced = traced;
    call->dispatch = traced->signature->user;
    call->number = traced->number;
    call->frame = replay->frames;
    call->name = traced->signature->name;
    call->function = call->dispatch->function;
    call->flags = call->dispatch->flags;
    call->error = GL_NO_ERROR;
}

/* Returns whether the call is to be executed. */
static bool prepare(struct replay *replay, struct replay_call *call)
{
    enum treatment treatment = call->dispatch->treatment;
    if (treatment == TREAT_WINDOW_SYSTEM || treatment == TREAT_SKIP)
        return treatment == TREAT_WINDOW_SYSTEM;
    if (treatment == TREAT_REFUSE)
        return call_refuse(replay, call, "%s", call->dispatch->reason);
    if (!replay->context) {
        /* Where the target could not make the context, that has been reported. */
        if (!replay->thread->context && treatment != TREAT_BY_HAND)
            replay_report_at(replay, call->number, "", SEVERITY_NOTE,
                             "a GL call was made with no context current, and does nothing");
        call->flags |= CALL_REFUSED;
        return false;
    }
    return treatment == TREAT_BY_HAND ||
           (call_find_address(replay, call) && call_decode(replay, call));
}

static void execute(struct replay *replay, struct replay_call *call)
{
    if (call->dispatch->handler)
        call->dispatch->handler(replay, call);
    else
        call_invoke(replay, call);
}

/* The tracker runs ahead of the driver by one call; the activity does not. */
static void catch_up(struct context *context, const struct replay_call *call)
{
    context->activity &= ~(unsigned)(ACTIVE_BEGIN_END | ACTIVE_LIST);
    context->activity |= (context->tracker.state.in_begin_end ? ACTIVE_BEGIN_END : 0) |
                         (context->tracker.open_name ? ACTIVE_LIST : 0);
    context->has_rendered |= (call->flags & CALL_RENDERS) != 0;
    /* A list may hold glUseProgram. */
    if (call->flags & CALL_LIST || call->dispatch->step == STEP_END_LIST)
        context->program_known = false;
}

static void replay_one(struct replay *replay, const struct trace_call *traced)
{
    struct replay_call *call = &replay->call;
    begin_call(replay, call, traced);
    if (replay->channel)
        sp_channel_progress(replay->channel, call->number + 1,
                            call->function < 0 ? 0 : (uint64_t)call->function + 1);
    if (traced->thread != replay->thread_id || !replay->thread)
        thread_switch(replay, traced->thread);
    if (call->dispatch->treatment == TREAT_FOREIGN) {
        struct sp_error error;
        sp_error_set(&error, SP_EXIT_USAGE, "%s", call->dispatch->reason);
        replay_stop(replay, &error);
    }
    if (replay->stopped)
        return;
    replay->gl_calls += call->function >= 0;

    struct context *context = replay->context;
    if (context && context->tracker.open_name && !context->tracker.open_executes)
        call->flags |= CALL_COMPILED;
    bool ready = prepare(replay, call);
    if (context && !(context->activity & ACTIVE_BEGIN_END))
        context->misplaced_call = false;
    else if (context && ready && !call->dispatch->fits_in_primitive)
        context->misplaced_call = true;
    bool tracked = ready && context && call->dispatch->step != STEP_NONE;
    if (tracked)
        call_track(replay, call);
    if (ready && call->flags & CALL_UPLOAD && upload_reaches_framebuffer(replay, call))
        call->flags |= CALL_CAN_CHANGE;

    if (replay->observer.before)
        replay->observer.before(replay->observer.user, replay, call);
    if (ready && !replay->stopped)
        execute(replay, call);
    if (tracked)
        catch_up(context, call);
    if (tracked && call->flags & CALL_CAN_CHANGE && replay->context)
        drawable_note_write(replay);
    /* Errors from what a handler asked of the driver must not be put down to the next call. */
    if (ready && call->dispatch->handler)
        replay_collect_errors(replay);

    if (replay->observer.after && !replay->stopped)
        replay->observer.after(replay->observer.user, replay, call);
    replay->frames += (call->flags & CALL_SWAP) != 0;
    if (replay->scratch.blocks)
        arena_reset(&replay->scratch);
}

/* Waits for the driver, so that a crash in work that it has queued is not missed. */
static void finish(struct replay *replay)
{
    struct context *context = replay->context;
    if (context && !(context->activity & ACTIVE_BEGIN_END) && context->gl->Finish)
        context->gl->Finish();
    replay_collect_errors(replay);
    size_t position = 0;
    for (const struct sp_map_entry *entry; (entry = sp_map_next(&replay->contexts, &position));) {
        struct context *each = sp_map_entry_pointer(entry);
        errors_settle(replay, each);
        programs_settle(replay, each->group);
    }
    if (trace_facts(replay->trace).cut)
        replay_report_at(replay, replay->call.number, "", SEVERITY_NOTE,
                         "the file is cut off after this call; it was replayed up to the cut");
}

bool replay_run(struct replay *replay, const struct replay_observer *observer,
                struct sp_error *error)
{
    replay->observer = observer ? *observer : (struct replay_observer){0};
    for (const struct trace_call *traced;
         !replay->stopped && !stand_ins_were_called(error) && (traced = trace_next(replay->trace));)
        replay_one(replay, traced);
    if (!replay->failed)
        finish(replay);
    if (stand_ins_were_called(error))
        return false;
    if (replay->failed) {
        *error = replay->failure;
        return false;
    }
    if (!trace_finish(replay->trace, error))
        return false;
    if (replay->driver || (replay->stopped && replay->context_error.code == SP_EXIT_OK))
        return true;
    if (replay->context_error.code != SP_EXIT_OK)
        return sp_fail(error, SP_EXIT_TARGET, "%s", replay->context_error.message);
    return sp_fail(error, SP_EXIT_USAGE,
                   replay->gl_calls ? "%s never makes a context current; capture it again with the "
                                      "--api (gl or egl) that the program uses"
                                    : "%s holds no OpenGL calls; capture it again with the --api "
                                      "(gl or egl) that the program uses",
                   replay->path);
}

const struct sp_context *replay_context(const struct replay *replay)
{
    return replay->context ? replay->context->native : NULL;
}

struct sp_target *replay_target(const struct replay *replay)
{
    return replay->target;
}

void **replay_context_slot(struct replay *replay)
{
    return &replay->context->observer_slot;
}

const struct sref_state *replay_stencil_state(const struct replay *replay)
{
    return &replay->context->tracker.state;
}

unsigned replay_activity(const struct replay *replay)
{
    const struct context *context = replay->context;
    return context->activity | (context->queries ? ACTIVE_QUERY : 0) |
           (context->feedbacks ? ACTIVE_FEEDBACK : 0);
}

bool replay_call_runs(const struct replay_call *call)
{
    return call->dispatch->treatment != TREAT_SKIP && !(call->flags & CALL_REFUSED) &&
           (!(call->flags & CALL_COMPILED) || !(call->flags & (CALL_RENDERS | CALL_BEGIN)));
}

bool replay_execute_again(struct replay *replay, const struct replay_call *call)
{
    if (call->flags & CALL_REFUSED || call->dispatch->treatment == TREAT_SKIP)
        return false;
    struct replay_call again = *call;
    replay->repeating = true;
    execute(replay, &again);
    replay->repeating = false;
    return !(again.flags & CALL_REFUSED);
}

bool replay_keep(struct replay_kept *kept, const struct replay_call *call)
{
    const struct trace_call *copy = trace_call_copy(call->traced, &kept->arena);
    if (!copy)
        return false;
    kept->calls =
        sp_grow(kept->calls, &kept->capacity, kept->count + 1, sizeof(const struct trace_call *));
    kept->calls[kept->count++] = copy;
    return true;
}

void replay_execute_kept(struct replay *replay, const struct replay_kept *kept)
{
    struct context *context = replay->context;
    struct arena outer = replay->scratch;
    unsigned activity = context->activity;
    replay->scratch = (struct arena){0};
    replay->repeating = true;
    for (size_t i = 0; i < kept->count; i++) {
        struct replay_call call;
        begin_call(replay, &call, kept->calls[i]);
        if (call.dispatch->treatment != TREAT_WINDOW_SYSTEM && prepare(replay, &call))
            execute(replay, &call);
        if (call.flags & CALL_BEGIN)
            context->activity |= ACTIVE_BEGIN_END;
        if (call.flags & CALL_END)
            context->activity &= ~(unsigned)ACTIVE_BEGIN_END;
        arena_reset(&replay->scratch);
    }
    context->activity = activity;
    replay->repeating = false;
    arena_free(&replay->scratch);
    replay->scratch = outer;
}

void replay_kept_free(struct replay_kept *kept)
{
    free(kept->calls);
    arena_free(&kept->arena);
    *kept = (struct replay_kept){0};
}
