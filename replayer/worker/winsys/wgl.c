/* The WGL calls of a trace. */
#include "worker/winsys/winsys.h"

enum {
    WGL_ALPHA_BITS = 0x201b,
    WGL_ACCUM_BITS = 0x201d,
    WGL_DEPTH_BITS = 0x2022,
    WGL_STENCIL_BITS,
    WGL_SAMPLE_BUFFERS = 0x2041,
    WGL_SAMPLES,
    WGL_TEXTURE_TARGET = 0x2073,
    WGL_TEXTURE_RECTANGLE = 0x20a2,
    WGL_FRAMEBUFFER_SRGB_CAPABLE = 0x20a9,
};

static const struct config_names names = {{WGL_ALPHA_BITS, WGL_DEPTH_BITS, WGL_STENCIL_BITS,
                                           WGL_ACCUM_BITS, WGL_SAMPLES,
                                           WGL_FRAMEBUFFER_SRGB_CAPABLE},
                                          WGL_SAMPLE_BUFFERS,
                                          0};

/* The members of PIXELFORMATDESCRIPTOR for the first few of enum config_field. */
static const char *const members[] = {"cAlphaBits", "cDepthBits", "cStencilBits", "cAccumBits"};

void wgl_choose_format(struct replay *replay, struct replay_call *call)
{
    const struct value *descriptor = captured_pointee(call, 1);
    int64_t minimums[FIELD_COUNT] = {0};
    for (size_t field = 0; field < SP_COUNT(members); field++)
        minimums[field] = value_integer(value_member(descriptor, members[field]));
    /* It gives the nearest format, which on most drivers has stencil even if none was asked for. */
    minimums[FIELD_STENCIL] += minimums[FIELD_STENCIL] == 0 && minimums[FIELD_DEPTH] > 16;
    config_learn_minimums(replay, captured_result(call), minimums);
    config_get(replay, captured_result(call))->nearest = true;
}

void wgl_choose_formats(struct replay *replay, struct replay_call *call)
{
    config_learn_chosen(replay, trace_argument(call->traced, 4), trace_argument(call->traced, 1),
                        &names);
}

void wgl_describe_format(struct replay *replay, struct replay_call *call)
{
    const struct value *descriptor = captured_pointee(call, 3);
    for (size_t field = 0; field < SP_COUNT(members); field++)
        config_learn_answer(replay, captured_integer(call, 1), &names, names.fields[field],
                            value_member(descriptor, members[field]));
}

void wgl_get_attributes(struct replay *replay, struct replay_call *call)
{
    const struct value *attributes = trace_argument(call->traced, 4);
    for (size_t i = 0; i < value_length(attributes); i++)
        config_learn_answer(replay, captured_integer(call, 1), &names,
                            value_integer(&attributes->items[i]),
                            value_item(trace_argument(call->traced, 5), i));
}

static void remember_window(struct replay *replay, struct drawable *window)
{
    struct winsys_handles *handles = handles_of(replay);
    if (handles->formatted_count == MAX_FORMATTED) {
        drawable_release(replay, handles->formatted[0]);
        handles->formatted_count--;
        for (size_t i = 0; i < handles->formatted_count; i++)
            handles->formatted[i] = handles->formatted[i + 1];
    }
    window->references++;
    handles->formatted[handles->formatted_count++] = window;
}

/* Windows hands out the handle of a destroyed window's device context again. So this is a new
 * window, unless it sets the same format once more on one that is still drawn to. */
void wgl_set_format(struct replay *replay, struct replay_call *call)
{
    uint64_t device = captured_integer(call, 0), format = config_argument(call, 1);
    struct drawable *window = sp_map_get_pointer(&handles_of(replay)->drawables, device);
    if (window && window->config_handle == format && winsys_is_in_use(replay, window))
        return;
    window = winsys_new_drawable(replay, DRAWABLE_WINDOW, format, 0, 0);
    remember_window(replay, window);
    winsys_set_drawable(replay, device, window);
}

/* How likely a window is to be the one that a context is made for, or current on. */
enum likelihood { WINDOW_UNFIT, WINDOW_ABANDONED, WINDOW_IN_USE, WINDOW_OF_CONTEXT, WINDOW_UNUSED };

static enum likelihood likelihood_of(struct replay *replay, const struct drawable *window,
                                     const struct context *context)
{
    if (context && context->config_handle != window->config_handle)
        return WINDOW_UNFIT;
    if (!window->last_context)
        return WINDOW_UNUSED;
    if (!winsys_is_in_use(replay, window))
        return WINDOW_ABANDONED;
    return context && window->last_context == context->handle ? WINDOW_OF_CONTEXT : WINDOW_IN_USE;
}

/* GetDC is not captured, and may give a new handle each time. GL can use a window only once it has
 * a pixel format, so a handle that is not known belongs to one of the windows that got one.
 * `context` is the one that is being made current, or NULL. */
static void identify_device(struct replay *replay, uint64_t device, const struct context *context)
{
    const struct winsys_handles *handles = handles_of(replay);
    if (!device || sp_map_find(&handles->drawables, device))
        return;
    struct drawable *best = NULL;
    enum likelihood highest = WINDOW_UNFIT;
    size_t candidates = 0;
    for (size_t i = 0; i < handles->formatted_count; i++) {
        struct drawable *window = handles->formatted[i];
        enum likelihood likelihood = likelihood_of(replay, window, context);
        candidates += likelihood > WINDOW_ABANDONED;
        /* Programs tend to make a context for their newest window, and to draw to them in order. */
        bool wins_tie = !context || likelihood != WINDOW_UNUSED;
        if (likelihood > highest || (likelihood == highest && best && wins_tie)) {
            best = window;
            highest = likelihood;
        }
    }
    if (!best)
        return;
    if (context && candidates > 1)
        replay_report(replay, SEVERITY_NOTE,
                      "the capture does not show which of %zu windows this device context is of, "
                      "so that is a guess",
                      candidates);
    best->references++;
    winsys_set_drawable(replay, device, best);
}

void wgl_create_context(struct replay *replay, struct replay_call *call)
{
    identify_device(replay, captured_integer(call, 0), NULL);
    const struct drawable *device =
        sp_map_get_pointer(&handles_of(replay)->drawables, captured_integer(call, 0));
    uint64_t share = call_is(call, TRAIT_CONTEXT_ATTRIBUTES) ? captured_integer(call, 1) : 0;
    winsys_create_context(
        replay, call, device && device->has_config ? device->config_handle : CONFIG_OF_CALL(call),
        trace_argument(call->traced, 2), share);
}

void wgl_share_lists(struct replay *replay, struct replay_call *call)
{
    struct context *owner = winsys_context(replay, captured_integer(call, 0), NULL);
    struct context *joiner = winsys_context(replay, captured_integer(call, 1), NULL);
    if (owner && joiner && !winsys_failed(call, SUCCESS_IF_NONZERO))
        context_join(replay, joiner, owner);
}

/* Unlike on the other platforms, a failure leaves nothing current. */
void wgl_make_current(struct replay *replay, struct replay_call *call)
{
    size_t last = call->traced->signature->count - 1;
    uint64_t handle = captured_integer(call, last);
    if (!handle || winsys_failed(call, SUCCESS_IF_NONZERO)) {
        thread_make_current(replay, NULL, NULL, NULL);
        return;
    }
    struct context *context = winsys_context(replay, handle, NULL);
    uint64_t devices[] = {captured_integer(call, 0), captured_integer(call, last - 1)};
    struct drawable *drawables[SP_COUNT(devices)];
    for (size_t i = 0; i < SP_COUNT(devices); i++) {
        identify_device(replay, devices[i], context);
        drawables[i] = winsys_drawable(replay, devices[i]);
    }
    thread_make_current(replay, context, drawables[0], drawables[1]);
}

void wgl_create_pbuffer(struct replay *replay, struct replay_call *call)
{
    struct drawable *pbuffer =
        winsys_new_drawable(replay, DRAWABLE_PBUFFER, config_argument(call, 1),
                            captured_integer(call, 2), captured_integer(call, 3));
    if (attribute_value(trace_argument(call->traced, 4), 0, WGL_TEXTURE_TARGET, 0) ==
        WGL_TEXTURE_RECTANGLE)
        pbuffer->texture_target = GL_TEXTURE_RECTANGLE;
    winsys_set_drawable(replay, captured_result(call), pbuffer);
}

void wgl_get_pbuffer_device(struct replay *replay, struct replay_call *call)
{
    struct drawable *pbuffer =
        sp_map_get_pointer(&handles_of(replay)->drawables, captured_integer(call, 0));
    if (!pbuffer)
        return;
    pbuffer->references++;
    winsys_set_drawable(replay, captured_result(call), pbuffer);
}

void wgl_use_font(struct replay *replay, struct replay_call *call)
{
    (void)call;
    replay_report(replay, SEVERITY_NOTE, "the font is not captured, so text in it is not drawn");
}
