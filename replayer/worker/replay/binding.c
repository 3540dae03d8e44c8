/* Makes and resizes drawables, and follows what is current on each of the trace's threads. */
#include "worker/replay/internal.h"

#include <stdlib.h>

static bool size_allowed(struct replay *replay, int64_t width, int64_t height)
{
    return replay_within_limit(replay, LIMIT_WINDOW, width > height ? width : height,
                               "pixels along a window or pbuffer");
}

struct thread *current_thread(const struct replay *replay)
{
    return replay->thread;
}

struct context *current_context(const struct replay *replay)
{
    return replay->context;
}

struct target_binding *target_binding(struct replay *replay)
{
    return &replay->bound;
}

struct drawable *drawable_create(struct replay *replay, enum drawable_kind kind, int64_t width,
                                 int64_t height)
{
    width = width > 1 ? width : 1;
    height = height > 1 ? height : 1;
    if (replay->setup.target && !size_allowed(replay, width, height))
        width = height = 1;
    struct plan_queue *plans = replay->setup.plans;
    struct drawable *drawable = sp_alloc(1, sizeof *drawable);
    *drawable =
        (struct drawable){kind, (int)width, (int)height, .references = 1,
                          .plan = replay->setup.target ? plan_take(plans) : plan_add(plans)};
    return drawable;
}

void target_release(struct replay *replay)
{
    struct sp_error ignored;
    if (replay->bound.context)
        sp_make_current(replay->setup.target, NULL, NULL, NULL, &ignored);
    replay->bound = (struct target_binding){0};
}

void surface_destroy(struct replay *replay, struct sp_surface *surface)
{
    if (surface && (replay->bound.draw == surface || replay->bound.read == surface))
        target_release(replay);
    sp_surface_destroy(replay->setup.target, surface);
}

void drawable_release(struct replay *replay, struct drawable *drawable)
{
    if (!drawable || --drawable->references > 0)
        return;
    surface_destroy(replay, drawable->surface);
    plan_release(drawable->plan);
    free(drawable->lookahead_slot);
    free(drawable);
}

struct sp_config config_with_options(const struct replay *replay, struct sp_config config)
{
    if (replay->setup.options.samples >= 0)
        config.samples = replay->setup.options.samples;
    if (replay->setup.options.stencil_bits >= 0)
        config.stencil_bits = replay->setup.options.stencil_bits;
    return config;
}

static void resolve_config(const struct replay *replay, struct drawable *drawable,
                           const struct context *context)
{
    if (!drawable->has_config) {
        drawable->config = context->request.config;
        drawable->config_handle = context->config_handle;
    }
    drawable->has_config = true;
    drawable->config = config_with_options(replay, drawable->config);
}

/* Sets the size that a window has at the current call. */
static void size_window(struct replay *replay, struct drawable *window)
{
    const struct replay_options *options = &replay->setup.options;
    const struct planned_size *size = plan_size_at(window->plan, replay->setup.call->position);
    if (options->width || size_allowed(replay, size->width, size->height)) {
        window->width = options->width ? options->width : (int)size->width;
        window->height = options->width ? options->height : (int)size->height;
    }
}

static bool ensure_surface(struct replay *replay, struct drawable *drawable,
                           const struct context *context, struct sp_error *error)
{
    if (drawable->surface)
        return true;
    if (drawable->kind == DRAWABLE_WINDOW)
        size_window(replay, drawable);
    drawable->surface =
        sp_surface_create(replay->setup.target, context->native->api, &drawable->config,
                          drawable->width, drawable->height, error);
    drawable->fresh = true;
    drawable->made = replay->setup.call->number;
    return drawable->surface != NULL;
}

void drawable_note_write(struct replay *replay, const struct replay_call *call)
{
    struct drawable *drawable = replay->thread->draw;
    if (sp_target_platform(replay->setup.target) == SP_PLATFORM_OSMESA && !drawable->written &&
        drawable->config.stencil_bits > 0 && outside_begin_end(replay->context))
        drawable->written =
            call_integer(call, ROLE_FRAMEBUFFER, bound_framebuffer(replay->context)) == 0;
}

/* OSMesa keeps depth and stencil in the context, and only those of its latest drawable. */
static void note_binding(struct replay *replay, struct context *context, struct drawable *drawable)
{
    bool preserved = drawable->binding == context->binding ||
                     sp_target_platform(replay->setup.target) != SP_PLATFORM_OSMESA;
    context->binding = drawable->binding = ++replay->bindings;
    drawable->written &= !drawable->fresh;
    if (!preserved && drawable->written)
        replay_report(replay, SEVERITY_INCONCLUSIVE,
                      "OSMesa has lost the drawable's stencil; use the driver's libEGL");
    drawable->fresh |= !preserved;
}

static bool bind_thread(struct replay *replay, struct sp_error *error)
{
    const struct thread *thread = replay->thread;
    struct context *context = thread->context;
    if (!ensure_surface(replay, thread->draw, context, error) ||
        !ensure_surface(replay, thread->read, context, error))
        return false;
    struct sp_surface *draw = thread->draw->surface, *read = thread->read->surface;
    if (read != draw && sp_target_platform(replay->setup.target) == SP_PLATFORM_OSMESA) {
        replay_report(replay, SEVERITY_INCONCLUSIVE,
                      "OSMesa cannot read one drawable and draw to another");
        read = draw;
    }
    if (replay->bound.context != context->native || replay->bound.draw != draw ||
        replay->bound.read != read) {
        if (!sp_make_current(replay->setup.target, context->native, draw, read, error))
            return false;
        replay->bound = (struct target_binding){context->native, draw, read};
    }
    replay->context = context;
    if (!context->gl)
        context_first_current(replay, context);
    note_binding(replay, context, thread->draw);
    bool fresh = thread->draw->fresh;
    thread->draw->fresh = false;
    if (fresh && thread->draw->kind != DRAWABLE_NONE)
        replay->setup.drawable_begins(replay);
    return true;
}

/* Leaves all as it was, and not current, if it fails. Otherwise `old` is the caller's. */
static bool replace_surface(struct replay *replay, const struct sp_config *config,
                            struct sp_surface **old, struct sp_error *error)
{
    struct drawable *drawable = replay->thread->draw, before = *drawable;
    drawable->config = *config;
    drawable->surface = NULL;
    bool bound = bind_thread(replay, error);
    *old = bound ? before.surface : NULL;
    if (!bound) {
        surface_destroy(replay, drawable->surface);
        *drawable = before;
    }
    return bound;
}

void thread_bind(struct replay *replay)
{
    const struct thread *thread = replay->thread;
    struct context *context = thread->context;
    replay->context = NULL;
    if (!context || context->unavailable)
        return;
    resolve_config(replay, thread->draw, context);
    resolve_config(replay, thread->read, context);
    if (!replay->setup.target)
        return;
    /* Not every platform lets a context draw to surfaces of other configs than its own. */
    if (!context->native)
        context->request.config = thread->draw->config;
    struct sp_error error, ignored;
    for (;;) {
        if (!context_ensure_native(replay, context) || bind_thread(replay, &error))
            return;
        if (!context->native->refused)
            break;
        /* It is not what was asked for, so the next nearest is tried. */
        target_release(replay);
        sp_context_destroy(replay->setup.target, context->native);
        context->native = NULL;
    }
    struct sp_surface *old;
    bool replaced = replace_surface(replay, &context->native->config, &old, &ignored);
    surface_destroy(replay, old);
    if (replaced)
        replay_report(replay, SEVERITY_NOTE, "the drawable has been given the context's config");
    else
        context_mark_unavailable(replay, context, &error);
}

void thread_make_current(struct replay *replay, struct context *context, struct drawable *draw,
                         struct drawable *read)
{
    replay_leave_image(replay);
    struct thread *thread = replay->thread, old = *thread;
    if (context && !draw && !context->own_drawable)
        context->own_drawable = drawable_create(replay, DRAWABLE_NONE, 1, 1);
    thread->context = context;
    thread->draw = !context ? NULL : draw ? draw : context->own_drawable;
    thread->read = context && read ? read : thread->draw;
    if (context) {
        context->references++;
        thread->draw->references++;
        thread->read->references++;
        thread->draw->last_context = context->handle;
        thread->draw->last_context_created = context->created;
    }
    /* A released context stays current on the target, so flush it as releasing would. */
    if (!context && outside_begin_end(replay->context))
        replay->context->gl->Flush();
    thread_bind(replay);
    context_release(replay, old.context);
    drawable_release(replay, old.draw);
    drawable_release(replay, old.read);
}

void thread_switch(struct replay *replay, uint64_t id)
{
    if (replay->thread && id == replay->thread_id)
        return;
    replay_leave_image(replay);
    struct thread *old = replay->thread;
    if (old && !old->context && !old->desktop_api) {
        sp_map_remove(&replay->threads, replay->thread_id);
        free(old);
    }
    replay->thread = record_get(&replay->threads, id, sizeof *replay->thread);
    replay->thread_id = id;
    replay_within_limit(replay, LIMIT_THREADS, replay->threads.count, "threads");
    thread_bind(replay);
}

void threads_release(struct replay *replay)
{
    size_t position = 0;
    replay->context = NULL;
    while ((replay->thread = record_next(&replay->threads, &position)))
        thread_make_current(replay, NULL, NULL, NULL);
    sp_map_free_pointers(&replay->threads, free);
}

struct sp_surface *drawable_renew(struct replay *replay, const struct sp_config *config,
                                  struct sp_error *error)
{
    struct sp_surface *old;
    if (!replace_surface(replay, config, &old, error))
        thread_bind(replay);
    return old;
}
