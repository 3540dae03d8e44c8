/* Gives drawables the sizes and configs that the look-ahead has planned. A pbuffer cannot be
 * resized, so a window gets a new one, and its contents are copied. */
#include "worker/readback/framebuffer.h"
#include "worker/readback/saved_state.h"
#include "worker/winsys/winsys.h"

#include <inttypes.h>

static int smaller(int first, int second)
{
    return first < second ? first : second;
}

/* The current window's stencil; empty if it has none, or if that cannot be read. */
static struct sp_image read_stencil(struct replay *replay)
{
    struct framebuffer window;
    struct sp_image image = {0};
    if (readback_describe(replay, &window) == SP_DONE && !readback_stencil(replay, &window, &image))
        sp_image_free(&image);
    return image;
}

static void blit_from(struct replay *replay, struct sp_surface *old)
{
    const struct context *context = current_context(replay);
    struct sp_target *target = replay_setup(replay)->target;
    struct sp_surface *new = current_thread(replay)->draw->surface;
    struct sp_error ignored;
    if (!context->can.two_framebuffers || sp_target_platform(target) == SP_PLATFORM_OSMESA)
        return;
    target_binding(replay)->context = NULL;
    if (sp_make_current(target, context->native, new, old, &ignored)) {
        static const GLbitfield buffers[] = {GL_COLOR_BUFFER_BIT,
                                             GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT};
        int width = smaller(old->width, new->width), height = smaller(old->height, new->height);
        struct blit_state saved = blit_state_reset(context);
        for (size_t i = 0; i < SP_COUNT(buffers); i++)
            context->gl->BlitFramebuffer(0, 0, width, height, 0, 0, width, height, buffers[i],
                                         GL_NEAREST);
        blit_state_restore(context->gl, saved);
        context->gl->Finish();
        replay_collect_errors(replay);
    }
    thread_bind(replay);
}

/* Clears each run of pixels in which the window, which holds `now`, differs from `wanted`. */
static void clear_differences(const struct context *context, const struct sp_image *wanted,
                              const struct sp_image *now)
{
    const struct sp_gl *gl = context->gl;
    const struct sref_state *state = &context->tracker.state;
    int width = smaller(wanted->width, now->width), height = smaller(wanted->height, now->height);
    GLint box[4] = {0};
    gl->GetIntegerv(GL_SCISSOR_BOX, box);
    struct blit_state saved = blit_state_reset(context);
    gl->Enable(GL_SCISSOR_TEST);
    if (gl->StencilMaskSeparate)
        gl->StencilMaskSeparate(GL_FRONT, ~0U);
    else
        gl->StencilMask(~0U);
    for (int y = 0; y < height; y++) {
        size_t row = (size_t)y * wanted->width;
        for (int x = 0, end; x < width; x = end) {
            unsigned value = sp_image_get(wanted, row + x);
            end = x + 1;
            if (value == sp_image_get(now, (size_t)y * now->width + x))
                continue;
            while (end < width && sp_image_get(wanted, row + end) == value)
                end++;
            gl->Scissor(x, y, end - x, 1);
            gl->ClearStencil((GLint)value);
            gl->Clear(GL_STENCIL_BUFFER_BIT);
        }
    }
    gl->ClearStencil(state->clear_value);
    if (gl->StencilMaskSeparate)
        gl->StencilMaskSeparate(GL_FRONT, state->sets[SREF_FRONT].write_mask);
    else
        gl->StencilMask(
            state->sets[state->back_is_active ? SREF_TWO_SIDE_BACK : SREF_FRONT].write_mask);
    gl->Scissor(box[0], box[1], box[2], box[3]);
    gl->Disable(GL_SCISSOR_TEST);
    blit_state_restore(gl, saved);
}

static bool holds(const struct sp_image *now, const struct sp_image *wanted)
{
    for (int y = 0; y < smaller(wanted->height, now->height); y++) {
        for (int x = 0; x < smaller(wanted->width, now->width); x++) {
            if (sp_image_get(now, (size_t)y * now->width + x) !=
                sp_image_get(wanted, (size_t)y * wanted->width + x))
                return false;
        }
    }
    return true;
}

/* The window must be bound. A blit is not relied on for stencil that the trace goes on to use. */
static void resize_bound(struct replay *replay, const struct planned_size *size)
{
    struct drawable *window = current_thread(replay)->draw;
    struct sp_image before = {0}, after = {0};
    struct sp_error error;
    if (window->has_rendered && !size->cleared)
        before = read_stencil(replay);
    struct sp_surface *old =
        current_context(replay) ? drawable_renew(replay, &window->config, &error) : NULL;
    if (!old && current_context(replay)) {
        replay_report(replay, SEVERITY_INCONCLUSIVE,
                      "the window cannot be resized to %" PRId64 "x%" PRId64 ": %s", size->width,
                      size->height, error.message);
        window->kind = DRAWABLE_PBUFFER; /* so that it is not tried at every call */
    }
    if (old && window->has_rendered)
        blit_from(replay, old);
    surface_destroy(replay, old);
    if (before.pixels && current_context(replay))
        after = read_stencil(replay);
    if (after.pixels && !holds(&after, &before))
        clear_differences(current_context(replay), &before, &after);
    sp_image_free(&before);
    sp_image_free(&after);
}

static void resize(struct replay *replay, struct planned_size size)
{
    struct context *context = current_context(replay);
    if (!replay_within_limit(replay, LIMIT_WINDOW,
                             size.width > size.height ? size.width : size.height,
                             "pixels along a window or pbuffer"))
        return;
    struct framebuffer_bindings bindings = bindings_save(context);
    bindings_restore(context, &(struct framebuffer_bindings){0, 0});
    if (replay_leave_image(replay))
        resize_bound(replay, &size);
    if (!current_context(replay))
        return;
    bindings_restore(context, &bindings);
    /* The scissor box began as the whole of the real window, whose size we did not know then. */
    if (!context->has_scissor)
        context->gl->Scissor(0, 0, (GLsizei)size.width, (GLsizei)size.height);
    replay_collect_errors(replay);
}

/* For what the application is told only after the look-ahead's reach. */
static void reconfigure(struct replay *replay)
{
    struct drawable *drawable = current_thread(replay)->draw;
    const struct sp_config *had = &drawable->config;
    struct sp_config told =
        config_with_options(replay, config_for(replay, drawable->config_handle));
    told.srgb |= had->srgb;
    drawable->plan->config_learnt = false;
    bool stencil_differs = told.stencil_bits != had->stencil_bits;
    if (drawable->kind == DRAWABLE_NONE ||
        (!stencil_differs && told.samples == had->samples && !told.depth_bits == !had->depth_bits &&
         (drawable->has_rendered ||
          (told.accumulation == had->accumulation && told.srgb == had->srgb))))
        return;
    struct sp_error ignored;
    struct sp_surface *old = NULL;
    if (!drawable->has_rendered && replay_leave_image(replay))
        old = drawable_renew(replay, &told, &ignored);
    surface_destroy(replay, old);
    if (!old)
        replay_report_at(replay, drawable->made, "",
                         !told.stencil_bits != !had->stencil_bits ? SEVERITY_INCONCLUSIVE
                                                                  : SEVERITY_NOTE,
                         "only much later does the capture show that this drawable has %d stencil "
                         "bits, %d depth bits and %d samples; give --stencil-bits and --samples",
                         told.stencil_bits, told.depth_bits, told.samples);
}

static const struct planned_size *new_size(struct replay *replay, const struct drawable *drawable)
{
    if (drawable->kind != DRAWABLE_WINDOW || replay_setup(replay)->options.width)
        return NULL;
    const struct planned_size *size =
        plan_size_at(drawable->plan, replay_setup(replay)->call->position);
    return size->width != drawable->width || size->height != drawable->height ? size : NULL;
}

void drawables_follow_plans(struct replay *replay)
{
    struct thread *thread = current_thread(replay);
    /* In the middle of anything, our own calls would be refused, compiled or dropped. */
    if (!current_context(replay) || current_context(replay)->activity)
        return;
    if (thread->draw->plan->config_learnt)
        reconfigure(replay);
    const struct planned_size *size = new_size(replay, thread->draw);
    if (size && current_context(replay))
        resize(replay, *size);
    if (thread->read == thread->draw || !(size = new_size(replay, thread->read)))
        return;
    struct drawable *draw = thread->draw;
    thread->draw = thread->read;
    thread_bind(replay);
    if (current_context(replay))
        resize(replay, *size);
    thread->draw = draw;
    thread_bind(replay);
}

void drawable_note_rendering(struct replay *replay, const struct replay_call *call)
{
    const struct context *context = current_context(replay);
    struct drawable *drawable = current_thread(replay)->draw;
    bool warns = call->flags & CALL_CAN_CHANGE_STENCIL && drawable->kind == DRAWABLE_WINDOW &&
                 drawable->plan->sizes.items[0].guessed && !drawable->warned_of_guess &&
                 drawable->config.stencil_bits > 0 && !replay_setup(replay)->options.width;
    if ((drawable->has_rendered && !warns) || !outside_begin_end(context) ||
        call_integer(call, ROLE_FRAMEBUFFER, bound_framebuffer(context)) != 0)
        return;
    if (!drawable->has_rendered && drawable->config.srgb && !drawable->surface->offered.srgb) {
        size_t problem = replay_report_at(replay, drawable->made, "", SEVERITY_NOTE,
                                          "the drawable should be sRGB, and the target's is not");
        omission_add(replay,
                     (struct omission){OMITTED_BY_TARGET, REACH_COLOUR, .problem = problem});
    }
    drawable->has_rendered = true;
    drawable->warned_of_guess |= warns;
    if (warns)
        replay_report(replay, SEVERITY_NOTE,
                      "the capture does not show the window's size, so %dx%d is a guess, and "
                      "stencil beyond that is not checked; --size sets it",
                      drawable->width, drawable->height);
}
