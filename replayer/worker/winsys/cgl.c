/* In CGL a drawable is attached to a context, apart from making that current. */
#include "worker/winsys/winsys.h"

enum {
    CGL_ALPHA_SIZE = 11,
    CGL_DEPTH_SIZE,
    CGL_STENCIL_SIZE,
    CGL_SAMPLE_BUFFERS = 55,
    CGL_SAMPLES,
    CGL_PROFILE = 99,
    CGL_PROFILE_GL3_CORE = 0x3200,
    CGL_PROFILE_GL4_CORE = 0x4100,
};

static const struct config_names names = {
    {CGL_ALPHA_SIZE, CGL_DEPTH_SIZE, CGL_STENCIL_SIZE, CGL_SAMPLES}, CGL_SAMPLE_BUFFERS, 0};

/* CGL returns 0 for success. */
static bool failed(const struct replay_call *call)
{
    return value_integer(&call->traced->result) != 0;
}

static uint64_t output_handle(const struct replay_call *call, size_t index)
{
    return value_integer(value_item(trace_argument(call->traced, index), 0));
}

static bool takes_value(int64_t attribute)
{
    /* Auxiliary buffers, colour, accumulation, renderer, display mask, profile and screens. */
    static const int64_t others[] = {7, 8, 14, 70, 84, CGL_PROFILE, 128, CGL_SAMPLE_BUFFERS};
    bool found = false;
    for (size_t i = 0; i < SP_COUNT(others); i++)
        found |= attribute == others[i] || (i < FIELD_COUNT && attribute == names.fields[i]);
    return found;
}

void cgl_choose_format(struct replay *replay, struct replay_call *call)
{
    const struct value *list = trace_argument(call->traced, 0);
    uint64_t handle = output_handle(call, 1);
    int64_t minimums[FIELD_COUNT] = {0}, profile = 0;
    for (size_t i = 0; i < value_length(list); i++) {
        int64_t name = value_integer(&list->items[i]);
        int64_t value = takes_value(name) ? value_integer(value_item(list, ++i)) : 0;
        for (int field = 0; field < FIELD_COUNT; field++)
            minimums[field] = names.fields[field] == name ? value : minimums[field];
        profile = name == CGL_PROFILE ? value : profile;
    }
    if (failed(call))
        return;
    config_reset(replay, handle, profile);
    config_learn_minimums(replay, handle, minimums);
}

void cgl_describe_format(struct replay *replay, struct replay_call *call)
{
    if (!failed(call))
        config_learn_answer(replay, trace_integer(call->traced, 0), &names,
                            trace_integer(call->traced, 2),
                            value_item(trace_argument(call->traced, 3), 0));
}

void cgl_create_context(struct replay *replay, struct replay_call *call)
{
    uint64_t format = trace_integer(call->traced, 0);
    struct sp_config config = config_of(replay, format);
    int64_t profile = config_profile(replay, format);
    struct sp_context_request request =
        profile == CGL_PROFILE_GL4_CORE   ? request_for(false, true, 4, 1, &config)
        : profile == CGL_PROFILE_GL3_CORE ? request_for(false, true, 3, 2, &config)
                                          : request_for(false, false, 1, 0, &config);
    request.forward_compatible = request.api == SP_API_GLCORE;
    if (!failed(call))
        winsys_set_context(
            replay, output_handle(call, 2),
            context_create(replay, &request,
                           winsys_context(replay, trace_integer(call->traced, 1), NULL)));
}

void cgl_set_current(struct replay *replay, struct replay_call *call)
{
    if (failed(call))
        return;
    struct context *context = winsys_context(replay, trace_integer(call->traced, 0), NULL);
    /* Cocoa attaches its views by calls that are not captured. */
    if (context && !context->own_drawable)
        context->own_drawable = drawable_create(replay, DRAWABLE_WINDOW, NULL, 0, 0);
    thread_make_current(replay, context, NULL, NULL);
}

void cgl_destroy_context(struct replay *replay, struct replay_call *call)
{
    winsys_delete_context(replay, trace_integer(call->traced, 0));
}

/* Takes over the reference to the drawable. */
static void attach(struct replay *replay, const struct replay_call *call, struct drawable *drawable)
{
    struct context *context =
        failed(call) ? NULL : winsys_context(replay, trace_integer(call->traced, 0), NULL);
    if (!context) {
        drawable_release(replay, drawable);
        return;
    }
    drawable_release(replay, context->own_drawable);
    context->own_drawable = drawable;
    if (current_thread(replay)->context == context)
        thread_make_current(replay, context, NULL, NULL);
}

static void attach_by_handle(struct replay *replay, const struct replay_call *call, size_t index)
{
    struct drawable *drawable = winsys_drawable(replay, trace_integer(call->traced, index));
    if (drawable)
        drawable->references++;
    attach(replay, call, drawable);
}

void cgl_set_surface(struct replay *replay, struct replay_call *call)
{
    attach_by_handle(replay, call, 3);
}

void cgl_set_pbuffer(struct replay *replay, struct replay_call *call)
{
    attach_by_handle(replay, call, 1);
}

void cgl_set_off_screen(struct replay *replay, struct replay_call *call)
{
    attach(replay, call,
           drawable_create(replay, DRAWABLE_PBUFFER, NULL, trace_integer(call->traced, 1),
                           trace_integer(call->traced, 2)));
}

void cgl_clear_drawable(struct replay *replay, struct replay_call *call)
{
    attach(replay, call, NULL);
}

void cgl_create_pbuffer(struct replay *replay, struct replay_call *call)
{
    if (failed(call))
        return;
    struct drawable *pbuffer =
        drawable_create(replay, DRAWABLE_PBUFFER, NULL, trace_integer(call->traced, 0),
                        trace_integer(call->traced, 1));
    pbuffer->texture_target = (GLenum)trace_integer(call->traced, 2);
    winsys_set_drawable(replay, output_handle(call, 5), pbuffer);
}

void cgl_destroy_pbuffer(struct replay *replay, struct replay_call *call)
{
    winsys_set_drawable(replay, trace_integer(call->traced, 0), NULL);
}

void cgl_texture_from_pbuffer(struct replay *replay, struct replay_call *call)
{
    if (!failed(call))
        winsys_copy_to_texture(replay, call, trace_integer(call->traced, 1));
}

/* The pixels came from another process, but the texture must at least have its size. */
void cgl_texture_from_surface(struct replay *replay, struct replay_call *call)
{
    const struct trace_call *traced = call->traced;
    const struct context *context = current_context(replay);
    if (failed(call) || !context || !context->gl->TexImage2D)
        return;
    replay_report(replay, SEVERITY_NOTE, "the surface's pixels are not captured");
    context->gl->TexImage2D((GLenum)trace_integer(traced, 1), 0, (GLint)trace_integer(traced, 2),
                            (GLsizei)trace_integer(traced, 3), (GLsizei)trace_integer(traced, 4), 0,
                            (GLenum)trace_integer(traced, 5), (GLenum)trace_integer(traced, 6),
                            NULL);
}
