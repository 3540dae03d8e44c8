/* The GLX calls of a trace. */
#include "worker/winsys/winsys.h"

enum {
    GLX_USE_GL = 1,
    GLX_RGBA = 4,
    GLX_DOUBLEBUFFER,
    GLX_STEREO,
    GLX_ALPHA_SIZE = 11,
    GLX_DEPTH_SIZE,
    GLX_STENCIL_SIZE,
    GLX_ACCUM_RED_SIZE,
    GLX_FRAMEBUFFER_SRGB_CAPABLE = 0x20b2,
    GLX_VISUAL_ID = 0x800b,
    GLX_FBCONFIG_ID = 0x8013,
    GLX_PBUFFER_HEIGHT = 0x8040,
    GLX_PBUFFER_WIDTH,
    GLX_SAMPLE_BUFFERS = 100000,
    GLX_SAMPLES,
};

static const struct config_names names = {{GLX_ALPHA_SIZE, GLX_DEPTH_SIZE, GLX_STENCIL_SIZE,
                                           GLX_ACCUM_RED_SIZE, GLX_SAMPLES,
                                           GLX_FRAMEBUFFER_SRGB_CAPABLE},
                                          GLX_SAMPLE_BUFFERS,
                                          0};

void glx_choose_visual(struct replay *replay, struct replay_call *call)
{
    const struct value *list = trace_argument(call->traced, 2);
    int64_t minimums[FIELD_COUNT] = {0};
    for (size_t i = 0; i < value_length(list); i++) {
        int64_t name = value_integer(&list->items[i]);
        /* Here, unlike in glXChooseFBConfig, these have no value after them. */
        if (name == GLX_USE_GL || name == GLX_RGBA || name == GLX_DOUBLEBUFFER ||
            name == GLX_STEREO)
            continue;
        /* The extension gives this one no value either, but Mesa expects one. */
        bool bare = name == GLX_FRAMEBUFFER_SRGB_CAPABLE &&
                    (i + 2 >= value_length(list) || value_integer(&list->items[i + 1]) > 1);
        int64_t value = bare ? 1 : value_integer(value_item(list, ++i));
        if (name == GLX_SAMPLE_BUFFERS && value == 1 && minimums[FIELD_SAMPLES] < 2)
            minimums[FIELD_SAMPLES] = 2;
        for (int field = 0; field < FIELD_COUNT; field++)
            minimums[field] = names.fields[field] == name ? value : minimums[field];
    }
    config_learn_minimums(replay, CONFIG_OF_VISUAL(config_handle(&call->traced->result)), minimums);
}

void glx_choose_config(struct replay *replay, struct replay_call *call)
{
    const struct value *list = trace_argument(call->traced, 2);
    /* With no list, or with an id in it, nothing else is asked for. */
    if (list->kind == VALUE_ARRAY && attribute_value(list, 0, GLX_FBCONFIG_ID, -1) < 0)
        config_learn_chosen(replay, &call->traced->result, list, &names);
}

void glx_get_attribute(struct replay *replay, struct replay_call *call)
{
    const struct value *answer = captured_pointee(call, 3);
    uint64_t handle = config_handle(trace_argument(call->traced, 1));
    config_learn_answer(replay, handle, &names, captured_integer(call, 2), answer);
    if (captured_integer(call, 2) == GLX_VISUAL_ID)
        config_learn_same(replay, CONFIG_OF_VISUAL(value_integer(answer)), handle);
}

void glx_get_visual(struct replay *replay, struct replay_call *call)
{
    config_learn_same(replay, CONFIG_OF_VISUAL(config_handle(&call->traced->result)),
                      captured_integer(call, 1));
}

void glx_create_context(struct replay *replay, struct replay_call *call)
{
    bool has_render_type =
        !call_is(call, TRAIT_CONTEXT_ATTRIBUTES) && call->traced->signature->count == 5;
    winsys_create_context(replay, call, config_argument(call, 1), trace_argument(call->traced, 4),
                          captured_integer(call, has_render_type ? 3 : 2));
}

/* Also for a pixmap, whose size is no more captured than that of a window. The X drawable may be
 * made current too, and has the same buffers. */
void glx_create_window(struct replay *replay, struct replay_call *call)
{
    struct drawable *window =
        winsys_new_drawable(replay, DRAWABLE_WINDOW, config_argument(call, 1), 0, 0);
    window->references++;
    window->x_drawable = captured_integer(call, 2);
    winsys_set_drawable(replay, window->x_drawable, window);
    winsys_set_drawable(replay, captured_result(call), window);
}

/* Xlib's calls are not captured, and each new connection hands out the same ids. So an id stands
 * for a new window if the context that drew to it is gone, and the next has another config. */
static void forget_if_replaced(struct replay *replay, uint64_t id, const struct context *context)
{
    const struct drawable *window = sp_map_get_pointer(&handles_of(replay)->drawables, id);
    if (context && window && window->kind == DRAWABLE_WINDOW && window->last_context &&
        window->references == 1 && window->config_handle != context->config_handle &&
        !winsys_is_in_use(replay, window))
        winsys_set_drawable(replay, id, NULL);
}

void glx_make_current(struct replay *replay, struct replay_call *call)
{
    size_t last = call->traced->signature->count - 1;
    struct context *context = winsys_context(replay, captured_integer(call, last), NULL);
    forget_if_replaced(replay, captured_integer(call, 1), context);
    struct drawable *draw = winsys_drawable(replay, captured_integer(call, 1));
    thread_make_current(replay, context, draw,
                        winsys_drawable(replay, captured_integer(call, last - 1)));
}

void glx_create_pbuffer(struct replay *replay, struct replay_call *call)
{
    const struct value *list = trace_argument(call->traced, 2);
    bool listed = call->traced->signature->count == 3;
    int64_t width = listed ? attribute_value(list, 0, GLX_PBUFFER_WIDTH, 0) : value_integer(list);
    int64_t height =
        listed ? attribute_value(list, 0, GLX_PBUFFER_HEIGHT, 0) : captured_integer(call, 3);
    winsys_set_drawable(
        replay, captured_result(call),
        winsys_new_drawable(replay, DRAWABLE_PBUFFER, config_argument(call, 1), width, height));
}
