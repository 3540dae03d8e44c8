/* Drawables, and what is current on each of the trace's threads. */
#include "worker/replay/engine.h"

#include "worker/readback/zero.h"

#include <stdlib.h>

/* A window's size is not captured. Like glretrace's, ours start at this size and grow. */
enum { FIRST_WINDOW_SIZE = 32 };

static bool size_allowed(struct replay *replay, int64_t width, int64_t height)
{
    struct sp_error error;
    if (limits_allow(&replay->options.limits, LIMIT_WINDOW, width > height ? width : height,
                     "pixels along a window or pbuffer", &error))
        return true;
    replay_stop(replay, &error);
    return false;
}

struct drawable *drawable_create(struct replay *replay, enum drawable_kind kind,
                                 const struct sp_config *config, int64_t width, int64_t height)
{
    if (kind == DRAWABLE_WINDOW) {
        width = replay->options.width ? replay->options.width : FIRST_WINDOW_SIZE;
        height = replay->options.height ? replay->options.height : FIRST_WINDOW_SIZE;
    }
    width = width > 1 ? width : 1;
    height = height > 1 ? height : 1;
    if (!size_allowed(replay, width, height))
        width = height = 1;
    struct drawable *drawable = sp_alloc(1, sizeof *drawable);
    *drawable = (struct drawable){
        .kind = kind, .width = (int)width, .height = (int)height, .references = 1};
    if (config) {
        drawable->config = *config;
        drawable->has_config = true;
    }
    return drawable;
}

void target_release(struct replay *replay)
{
    struct sp_error ignored;
    if (replay->bound.context)
        sp_make_current(replay->target, NULL, NULL, NULL, &ignored);
    replay->bound.context = NULL;
    replay->bound.draw = replay->bound.read = NULL;
}

static void destroy_surface(struct replay *replay, struct sp_surface *surface)
{
    if (surface && (replay->bound.draw == surface || replay->bound.read == surface))
        target_release(replay);
    sp_surface_destroy(replay->target, surface);
}

void drawable_release(struct replay *replay, struct drawable *drawable)
{
    if (!drawable || --drawable->references > 0)
        return;
    destroy_surface(replay, drawable->surface);
    free(drawable);
}

static void settle_config(const struct replay *replay, struct drawable *drawable,
                          const struct context *context)
{
    if (!drawable->has_config)
        drawable->config = context->request.config;
    drawable->has_config = true;
    if (replay->options.samples >= 0)
        drawable->config.samples = replay->options.samples;
    if (replay->options.stencil_bits >= 0)
        drawable->config.stencil_bits = replay->options.stencil_bits;
}

static bool realise(struct replay *replay, struct drawable *drawable, const struct context *context,
                    struct sp_error *error)
{
    if (drawable->surface)
        return true;
    drawable->surface = sp_surface_create(replay->target, context->native->api, &drawable->config,
                                          drawable->width, drawable->height, error);
    drawable->fresh = true;
    drawable->made = replay->call.number;
    return drawable->surface != NULL;
}

void drawable_note_write(struct replay *replay)
{
    struct drawable *drawable = replay->thread->draw;
    if (sp_target_platform(replay->target) == SP_PLATFORM_OSMESA && !drawable->written &&
        drawable->config.stencil_bits > 0 && !(replay->context->activity & ACTIVE_BEGIN_END))
        drawable->written = bound_framebuffer(replay->context) == 0;
}

/* OSMesa keeps depth and stencil in the context, and only those of its latest drawable. */
static void note_binding(struct replay *replay, struct context *context, struct drawable *drawable)
{
    bool kept = drawable->binding == context->binding ||
                sp_target_platform(replay->target) != SP_PLATFORM_OSMESA;
    context->binding = drawable->binding = ++replay->bindings;
    drawable->written &= !drawable->fresh;
    if (!kept && drawable->written)
        replay_report(replay, SEVERITY_DOUBT,
                      "OSMesa has lost the drawable's stencil; use the driver's libEGL");
    drawable->fresh |= !kept;
}

static bool bind_thread(struct replay *replay, struct sp_error *error)
{
    const struct thread *thread = replay->thread;
    struct context *context = thread->context;
    if (!realise(replay, thread->draw, context, error) ||
        !realise(replay, thread->read, context, error))
        return false;
    struct sp_surface *draw = thread->draw->surface, *read = thread->read->surface;
    if (read != draw && sp_target_platform(replay->target) == SP_PLATFORM_OSMESA) {
        replay_report(replay, SEVERITY_DOUBT,
                      "OSMesa cannot read one drawable and draw to another");
        read = draw;
    }
    if (replay->bound.context != context->native || replay->bound.draw != draw ||
        replay->bound.read != read) {
        if (!sp_make_current(replay->target, context->native, draw, read, error))
            return false;
        replay->bound.context = context->native;
        replay->bound.draw = draw;
        replay->bound.read = read;
    }
    replay->context = context;
    if (!context->gl)
        context_adopt_driver(replay, context);
    note_binding(replay, context, thread->draw);
    bool fresh = thread->draw->fresh;
    thread->draw->fresh = false;
    if (fresh && thread->draw->kind != DRAWABLE_NONE)
        zero_new_drawable(replay);
    return true;
}

/* Replaces the surface of the thread's drawable by one like `wanted`, or else leaves all as it was
 * and not current. */
static bool remake(struct replay *replay, const struct drawable *wanted, struct sp_error *error)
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
    settle_config(replay, thread->draw, context);
    settle_config(replay, thread->read, context);
    /* Not every platform lets a context draw to surfaces of other configs than its own. */
    if (!context->native)
        context->request.config = thread->draw->config;
    struct sp_error error, ignored;
    for (;;) {
        if (!context_realise(replay, context) || bind_thread(replay, &error))
            return;
        if (!context->native->refused)
            break;
        /* It is not what was asked for, so the next nearest is tried. */
        target_release(replay);
        sp_context_destroy(replay->target, context->native);
        context->native = NULL;
    }
    struct drawable matching = *thread->draw;
    matching.config = context->native->config;
    if (remake(replay, &matching, &ignored))
        replay_report(replay, SEVERITY_NOTE, "the drawable had to take the context's config");
    else
        context_give_up(replay, context, &error);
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
    /* A context that is let go stays current on the target, so flush it as letting go would. */
    if (!context && replay->context && !(replay->context->activity & ACTIVE_BEGIN_END))
        replay->context->gl->Flush();
    thread_bind(replay);
    context_release(replay, old.context);
    drawable_release(replay, old.draw);
    drawable_release(replay, old.read);
}

void thread_switch(struct replay *replay, uint64_t id)
{
    struct sp_error error;
    replay_leave_image(replay);
    struct thread *thread = sp_map_get_pointer(&replay->threads, id), *old = replay->thread;
    if (old && !old->context && !old->desktop_api) {
        sp_map_remove(&replay->threads, replay->thread_id);
        free(old);
    }
    if (!thread) {
        thread = sp_alloc(1, sizeof *thread);
        sp_map_put_pointer(&replay->threads, id, thread);
    }
    replay->thread = thread;
    replay->thread_id = id;
    if (!limits_allow(&replay->options.limits, LIMIT_THREADS, replay->threads.count, "threads",
                      &error))
        replay_stop(replay, &error);
    thread_bind(replay);
}

void threads_release(struct replay *replay)
{
    size_t position = 0;
    replay->context = NULL;
    for (const struct sp_map_entry *entry; (entry = sp_map_next(&replay->threads, &position));) {
        replay->thread = sp_map_entry_pointer(entry);
        thread_make_current(replay, NULL, NULL, NULL);
    }
    sp_map_free_pointers(&replay->threads, free);
    replay->thread = NULL;
}

void window_hold(struct replay *replay, int64_t width, int64_t height)
{
    struct context *context = replay->context;
    struct drawable grown = *replay->thread->draw;
    if (grown.kind != DRAWABLE_WINDOW || replay->options.width || width <= 0 || height <= 0 ||
        (width <= grown.width && height <= grown.height) || context->activity & ACTIVE_BEGIN_END ||
        bound_framebuffer(context) != 0 || !size_allowed(replay, width, height))
        return;
    replay_leave_image(replay);
    grown.width = width > grown.width ? (int)width : grown.width;
    grown.height = height > grown.height ? (int)height : grown.height;
    struct sp_error error;
    if (!remake(replay, &grown, &error)) {
        replay_report(replay, SEVERITY_DOUBT, "the window cannot grow to %dx%d: %s", grown.width,
                      grown.height, error.message);
        thread_bind(replay);
    } else if (!context->has_scissor && !(context->activity & ACTIVE_LIST)) {
        /* The box started as the whole of the real window. */
        context->gl->Scissor(0, 0, grown.width, grown.height);
    }
}

void drawable_reconfigure(struct replay *replay, const struct sp_config *config)
{
    replay_leave_image(replay);
    struct drawable changed = *replay->thread->draw;
    struct sp_error ignored;
    changed.config = *config;
    if (!remake(replay, &changed, &ignored)) {
        replay_report(replay, SEVERITY_DOUBT, "the drawable cannot be given the captured config");
        thread_bind(replay);
    }
}
