/* Makes and resizes drawables, and follows what is current on each of the trace's threads. */
#include "worker/replay/internal.h"

#include <stdlib.h>

/* A window's size is not captured. Like glretrace's, ours start at this size and grow. */
enum { FIRST_WINDOW_SIZE = 32 };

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

struct drawable *drawable_create(struct replay *replay, enum drawable_kind kind,
                                 const struct sp_config *config, int64_t width, int64_t height)
{
    if (kind == DRAWABLE_WINDOW) {
        width = replay->setup.options.width ? replay->setup.options.width : FIRST_WINDOW_SIZE;
        height = replay->setup.options.height ? replay->setup.options.height : FIRST_WINDOW_SIZE;
    }
    width = width > 1 ? width : 1;
    height = height > 1 ? height : 1;
    if (!size_allowed(replay, width, height))
        width = height = 1;
    struct drawable *drawable = sp_alloc(1, sizeof *drawable);
    *drawable = (struct drawable){kind,
                                  (int)width,
                                  (int)height,
                                  config ? *config : (struct sp_config){0},
                                  .has_config = config != NULL,
                                  .references = 1};
    return drawable;
}

void target_release(struct replay *replay)
{
    struct sp_error ignored;
    if (replay->bound.context)
        sp_make_current(replay->setup.target, NULL, NULL, NULL, &ignored);
    replay->bound = (struct target_binding){0};
}

static void destroy_surface(struct replay *replay, struct sp_surface *surface)
{
    if (surface && (replay->bound.draw == surface || replay->bound.read == surface))
        target_release(replay);
    sp_surface_destroy(replay->setup.target, surface);
}

void drawable_release(struct replay *replay, struct drawable *drawable)
{
    if (!drawable || --drawable->references > 0)
        return;
    destroy_surface(replay, drawable->surface);
    free(drawable);
}

static void resolve_config(const struct replay *replay, struct drawable *drawable,
                           const struct context *context)
{
    if (!drawable->has_config)
        drawable->config = context->request.config;
    drawable->has_config = true;
    if (replay->setup.options.samples >= 0)
        drawable->config.samples = replay->setup.options.samples;
    if (replay->setup.options.stencil_bits >= 0)
        drawable->config.stencil_bits = replay->setup.options.stencil_bits;
}

static bool ensure_surface(struct replay *replay, struct drawable *drawable,
                           const struct context *context, struct sp_error *error)
{
    if (drawable->surface)
        return true;
    drawable->surface =
        sp_surface_create(replay->setup.target, context->native->api, &drawable->config,
                          drawable->width, drawable->height, error);
    drawable->fresh = true;
    drawable->made = replay->setup.call->number;
    return drawable->surface != NULL;
}

void drawable_note_write(struct replay *replay)
{
    struct drawable *drawable = replay->thread->draw;
    if (sp_target_platform(replay->setup.target) == SP_PLATFORM_OSMESA && !drawable->written &&
        drawable->config.stencil_bits > 0 && outside_begin_end(replay->context))
        drawable->written = bound_framebuffer(replay->context) == 0;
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

/* Replaces the surface of the thread's drawable by one like `wanted`, or else leaves all as it was
 * and not current. */
static bool replace_surface(struct replay *replay, const struct drawable *wanted,
                            struct sp_error *error)
{
    struct drawable *drawable = replay->thread->draw, old = *drawable;
    *drawable = *wanted;
    drawable->surface = NULL;
    bool bound = bind_thread(replay, error);
    destroy_surface(replay, bound ? old.surface : drawable->surface);
    if (!bound)
        *drawable = old;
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
    struct drawable matching = *thread->draw;
    matching.config = context->native->config;
    if (replace_surface(replay, &matching, &ignored))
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
        context->own_drawable = drawable_create(replay, DRAWABLE_NONE, NULL, 1, 1);
    thread->context = context;
    thread->draw = !context ? NULL : draw ? draw : context->own_drawable;
    thread->read = context && read ? read : thread->draw;
    if (context) {
        context->references++;
        thread->draw->references++;
        thread->read->references++;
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

void window_grow(struct replay *replay, int64_t width, int64_t height)
{
    struct context *context = replay->context;
    struct drawable grown = *replay->thread->draw;
    if (grown.kind != DRAWABLE_WINDOW || replay->setup.options.width || width <= 0 || height <= 0 ||
        (width <= grown.width && height <= grown.height) || context->activity & ACTIVE_BEGIN_END ||
        bound_framebuffer(context) != 0 || !size_allowed(replay, width, height))
        return;
    replay_leave_image(replay);
    grown.width = width > grown.width ? (int)width : grown.width;
    grown.height = height > grown.height ? (int)height : grown.height;
    struct sp_error error;
    if (!replace_surface(replay, &grown, &error)) {
        replay_report(replay, SEVERITY_INCONCLUSIVE, "the window cannot grow to %dx%d: %s",
                      grown.width, grown.height, error.message);
        thread_bind(replay);
    } else if (!context->has_scissor && !(context->activity & ACTIVE_LIST)) {
        /* The scissor box began as the whole of the real window. */
        context->gl->Scissor(0, 0, grown.width, grown.height);
    }
}

void drawable_reconfigure(struct replay *replay, const struct sp_config *config)
{
    replay_leave_image(replay);
    struct drawable changed = *replay->thread->draw;
    struct sp_error ignored;
    changed.config = *config;
    if (!replace_surface(replay, &changed, &ignored)) {
        replay_report(replay, SEVERITY_INCONCLUSIVE,
                      "the drawable cannot be given the captured config");
        thread_bind(replay);
    }
}
