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

static uint64_t visual_of(const struct value *pointer)
{
    return CONFIG_OF_VISUAL(value_integer(value_member(value_item(pointer, 0), "visualid")));
}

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
    config_learn_minimums(replay, visual_of(&call->traced->result), minimums);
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
    const struct value *config = trace_argument(call->traced, 1);
    const struct value *answer = value_item(trace_argument(call->traced, 3), 0);
    uint64_t handle =
        config->kind == VALUE_ARRAY ? visual_of(config) : (uint64_t)value_integer(config);
    if (value_integer(&call->traced->result) != 0)
        return;
    config_learn_answer(replay, handle, &names, trace_integer(call->traced, 2), answer);
    if (trace_integer(call->traced, 2) == GLX_VISUAL_ID)
        config_learn_same(replay, CONFIG_OF_VISUAL(value_integer(answer)), handle);
}

void glx_get_visual(struct replay *replay, struct replay_call *call)
{
    config_learn_same(replay, visual_of(&call->traced->result), trace_integer(call->traced, 1));
}

static struct sp_config config_argument(const struct replay *replay, const struct replay_call *call)
{
    const struct value *config = trace_argument(call->traced, 1);
    return config_of(replay, config->kind == VALUE_ARRAY ? visual_of(config)
                                                         : (uint64_t)value_integer(config));
}

void glx_create_context(struct replay *replay, struct replay_call *call)
{
    bool by_attributes = call_is(call, TRAIT_CONTEXT_ATTRIBUTES);
    bool typed = !by_attributes && call->traced->signature->count == 5;
    struct sp_config config = config_argument(replay, call);
    struct sp_context_request request =
        by_attributes ? request_from_attributes(trace_argument(call->traced, 4), &config)
                      : request_for(false, false, 1, 0, &config);
    uint64_t handle = value_integer(&call->traced->result);
    if (handle)
        winsys_set_context(
            replay, handle,
            context_create(
                replay, &request,
                winsys_context(replay, trace_integer(call->traced, typed ? 3 : 2), NULL)));
}

void glx_destroy_context(struct replay *replay, struct replay_call *call)
{
    winsys_set_context(replay, trace_integer(call->traced, 1), NULL);
}

void glx_make_current(struct replay *replay, struct replay_call *call)
{
    size_t last = call->traced->signature->count - 1;
    if (!winsys_failed(call))
        thread_make_current(replay, winsys_context(replay, trace_integer(call->traced, last), NULL),
                            winsys_drawable(replay, trace_integer(call->traced, 1)),
                            winsys_drawable(replay, trace_integer(call->traced, last - 1)));
}

/* The size of a pixmap is no more captured than that of a window. */
void glx_create_window(struct replay *replay, struct replay_call *call)
{
    struct sp_config config = config_argument(replay, call);
    winsys_set_drawable(replay, value_integer(&call->traced->result),
                        drawable_create(replay, DRAWABLE_WINDOW, &config, 0, 0));
}

void glx_create_pbuffer(struct replay *replay, struct replay_call *call)
{
    const struct value *list = trace_argument(call->traced, 2);
    struct sp_config config = config_argument(replay, call);
    bool listed = call->traced->signature->count == 3;
    if (!winsys_failed(call))
        winsys_set_drawable(replay, value_integer(&call->traced->result),
                            drawable_create(replay, DRAWABLE_PBUFFER, &config,
                                            listed ? attribute_value(list, 0, GLX_PBUFFER_WIDTH, 0)
                                                   : value_integer(list),
                                            listed ? attribute_value(list, 0, GLX_PBUFFER_HEIGHT, 0)
                                                   : trace_integer(call->traced, 3)));
}

void glx_destroy_drawable(struct replay *replay, struct replay_call *call)
{
    winsys_set_drawable(replay, trace_integer(call->traced, 1), NULL);
}
