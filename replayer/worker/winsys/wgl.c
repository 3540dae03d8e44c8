/* The WGL calls of a trace. */
#include "worker/winsys/winsys.h"

enum {
    WGL_ALPHA_BITS = 0x201b,
    WGL_DEPTH_BITS = 0x2022,
    WGL_STENCIL_BITS,
    WGL_SAMPLE_BUFFERS = 0x2041,
    WGL_SAMPLES,
    WGL_TEXTURE_TARGET = 0x2073,
    WGL_TEXTURE_RECTANGLE = 0x20a2,
};

static const struct config_names names = {
    {WGL_ALPHA_BITS, WGL_DEPTH_BITS, WGL_STENCIL_BITS, WGL_SAMPLES}, WGL_SAMPLE_BUFFERS, 0};

/* The members of PIXELFORMATDESCRIPTOR for each config_field. It has no sample count. */
static const char *const members[] = {"cAlphaBits", "cDepthBits", "cStencilBits"};

void wgl_choose_format(struct replay *replay, struct replay_call *call)
{
    const struct value *descriptor = captured_pointee(call, 1);
    int64_t minimums[FIELD_COUNT] = {0};
    for (size_t field = 0; field < SP_COUNT(members); field++)
        minimums[field] = value_integer(value_member(descriptor, members[field]));
    /* It gives the nearest format, which on most drivers has stencil even if none was asked for. */
    minimums[FIELD_STENCIL] += minimums[FIELD_STENCIL] == 0 && minimums[FIELD_DEPTH] > 16;
    config_learn_minimums(replay, captured_result(call), minimums);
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

/* A window gets its format once, so this is a new window, even if the handle has been seen. */
void wgl_set_format(struct replay *replay, struct replay_call *call)
{
    struct sp_config config = config_argument(call, 1);
    winsys_set_drawable(replay, captured_integer(call, 0),
                        drawable_create(replay, DRAWABLE_WINDOW, &config, 0, 0));
}

void wgl_create_context(struct replay *replay, struct replay_call *call)
{
    const struct drawable *device =
        sp_map_get_pointer(&handles_of(replay)->drawables, captured_integer(call, 0));
    uint64_t share = call_is(call, TRAIT_CONTEXT_ATTRIBUTES) ? captured_integer(call, 1) : 0;
    winsys_create_context(replay, call,
                          device && device->has_config ? device->config : SP_CONFIG_DEFAULT,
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
    if (handle && !winsys_failed(call, SUCCESS_IF_NONZERO))
        thread_make_current(replay, winsys_context(replay, handle, NULL),
                            winsys_drawable(replay, captured_integer(call, 0)),
                            winsys_drawable(replay, captured_integer(call, last - 1)));
    else
        thread_make_current(replay, NULL, NULL, NULL);
}

void wgl_create_pbuffer(struct replay *replay, struct replay_call *call)
{
    struct sp_config config = config_argument(call, 1);
    struct drawable *pbuffer = drawable_create(
        replay, DRAWABLE_PBUFFER, &config, captured_integer(call, 2), captured_integer(call, 3));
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
