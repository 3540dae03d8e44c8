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
    GLX_VISUAL_ID = 0x800b,
    GLX_FBCONFIG_ID = 0x8013,
    GLX_PBUFFER_HEIGHT = 0x8040,
    GLX_PBUFFER_WIDTH,
    GLX_SAMPLE_BUFFERS = 100000,
    GLX_SAMPLES,
};

static const struct config_names names = {
    {GLX_ALPHA_SIZE, GLX_DEPTH_SIZE, GLX_STENCIL_SIZE, GLX_SAMPLES}, GLX_SAMPLE_BUFFERS, 0};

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
        int64_t value = value_integer(value_item(list, ++i));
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

void glx_make_current(struct replay *replay, struct replay_call *call)
{
    size_t last = call->traced->signature->count - 1;
    thread_make_current(replay, winsys_context(replay, captured_integer(call, last), NULL),
                        winsys_drawable(replay, captured_integer(call, 1)),
                        winsys_drawable(replay, captured_integer(call, last - 1)));
}

void glx_create_pbuffer(struct replay *replay, struct replay_call *call)
{
    const struct value *list = trace_argument(call->traced, 2);
    struct sp_config config = config_argument(call, 1);
    bool listed = call->traced->signature->count == 3;
    int64_t width = listed ? attribute_value(list, 0, GLX_PBUFFER_WIDTH, 0) : value_integer(list);
    int64_t height =
        listed ? attribute_value(list, 0, GLX_PBUFFER_HEIGHT, 0) : captured_integer(call, 3);
    winsys_set_drawable(replay, captured_result(call),
                        drawable_create(replay, DRAWABLE_PBUFFER, &config, width, height));
}
