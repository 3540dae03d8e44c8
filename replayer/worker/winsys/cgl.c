/* The CGL calls of a trace. CGL attaches a drawable to a context in a call of its own. */
#include "worker/winsys/winsys.h"

enum {
    CGL_ALPHA_SIZE = 11,
    CGL_DEPTH_SIZE,
    CGL_STENCIL_SIZE,
    CGL_ACCUM_SIZE,
    CGL_SAMPLE_BUFFERS = 55,
    CGL_SAMPLES,
    CGL_PROFILE = 99,
    CGL_PROFILE_GL3_CORE = 0x3200,
    CGL_PROFILE_GL4_CORE = 0x4100,
};

static const struct config_names names = {
    {CGL_ALPHA_SIZE, CGL_DEPTH_SIZE, CGL_STENCIL_SIZE, CGL_ACCUM_SIZE, CGL_SAMPLES, NO_NAME},
    CGL_SAMPLE_BUFFERS,
    0};

static bool takes_value(int64_t attribute)
{
    /* Auxiliary buffers, colour, renderer, display mask, profile and screens. */
    static const int64_t others[] = {7, 8, 70, 84, CGL_PROFILE, 128, CGL_SAMPLE_BUFFERS};
    bool found = false;
    for (size_t i = 0; i < SP_COUNT(others); i++)
        found |= attribute == others[i] || (i < FIELD_COUNT && attribute == names.fields[i]);
    return found;
}

void cgl_choose_format(struct replay *replay, struct replay_call *call)
{
    const struct value *list = trace_argument(call->traced, 0);
    uint64_t handle = value_integer(captured_pointee(call, 1));
    int64_t minimums[FIELD_COUNT] = {0}, profile = 0;
    for (size_t i = 0; i < value_length(list); i++) {
        int64_t name = value_integer(&list->items[i]);
        int64_t value = takes_value(name) ? value_integer(value_item(list, ++i)) : 0;
        for (int field = 0; field < FIELD_COUNT; field++)
            minimums[field] = names.fields[field] == name ? value : minimums[field];
        profile = name == CGL_PROFILE ? value : profile;
    }
    *config_get(replay, handle) =
        (struct known_config){.current = CONFIG_OF_CALL(call), .profile = profile};
    config_learn_minimums(replay, CONFIG_OF_CALL(call), minimums);
}

/* The config of the pixel format in the call's first argument. */
static uint64_t format_argument(struct replay *replay, const struct replay_call *call)
{
    uint64_t current = config_get(replay, captured_integer(call, 0))->current;
    return current ? current : config_argument(call, 0);
}

void cgl_describe_format(struct replay *replay, struct replay_call *call)
{
    config_learn_answer(replay, format_argument(replay, call), &names, captured_integer(call, 2),
                        captured_pointee(call, 3));
}

void cgl_create_context(struct replay *replay, struct replay_call *call)
{
    int64_t profile = config_get(replay, captured_integer(call, 0))->profile;
    struct sp_context_request request =
        profile == CGL_PROFILE_GL4_CORE   ? request_for(false, true, 4, 1)
        : profile == CGL_PROFILE_GL3_CORE ? request_for(false, true, 3, 2)
                                          : request_for(false, false, 1, 0);
    request.forward_compatible = request.api == SP_API_GLCORE;
    struct context *share = winsys_context(replay, captured_integer(call, 1), NULL);
    winsys_set_context(replay, value_integer(captured_pointee(call, 2)),
                       winsys_new_context(replay, request, format_argument(replay, call), share));
}

void cgl_set_current(struct replay *replay, struct replay_call *call)
{
    struct context *context = winsys_context(replay, captured_integer(call, 0), NULL);
    /* Cocoa attaches its views by calls that are not captured. */
    if (context && !context->own_drawable)
        context->own_drawable = drawable_create(replay, DRAWABLE_WINDOW, 0, 0);
    thread_make_current(replay, context, NULL, NULL);
}

/* Takes over the reference to the drawable. */
static void attach(struct replay *replay, const struct replay_call *call, struct drawable *drawable)
{
    uint64_t handle = winsys_failed(call, SUCCESS_IF_ZERO) ? 0 : captured_integer(call, 0);
    struct context *context = winsys_context(replay, handle, NULL);
    if (!context) {
        drawable_release(replay, drawable);
        return;
    }
    drawable_release(replay, context->own_drawable);
    context->own_drawable = drawable;
    if (current_thread(replay)->context == context)
        thread_make_current(replay, context, NULL, NULL);
}

void cgl_set_drawable(struct replay *replay, struct replay_call *call)
{
    struct drawable *drawable =
        winsys_drawable(replay, captured_integer(call, call->dispatch->argument));
    if (drawable)
        drawable->references++;
    attach(replay, call, drawable);
}

void cgl_set_off_screen(struct replay *replay, struct replay_call *call)
{
    attach(replay, call,
           drawable_create(replay, DRAWABLE_PBUFFER, captured_integer(call, 1),
                           captured_integer(call, 2)));
}

void cgl_create_pbuffer(struct replay *replay, struct replay_call *call)
{
    struct drawable *pbuffer = drawable_create(replay, DRAWABLE_PBUFFER, captured_integer(call, 0),
                                               captured_integer(call, 1));
    pbuffer->texture_target = (GLenum)captured_integer(call, 2);
    winsys_set_drawable(replay, value_integer(captured_pointee(call, 5)), pbuffer);
}

/* The pixels came from another process, but the texture must at least have its size. */
void cgl_texture_from_surface(struct replay *replay, struct replay_call *call)
{
    const struct context *context = current_context(replay);
    if (!context || !context->gl->TexImage2D)
        return;
    size_t problem = replay_report(replay, SEVERITY_NOTE, "the surface's pixels are not captured");
    omission_add(replay, (struct omission){OMITTED_BY_CAPTURE, REACH_SHADING, .problem = problem});
    context->gl->TexImage2D((GLenum)captured_integer(call, 1), 0, (GLint)captured_integer(call, 2),
                            (GLsizei)captured_integer(call, 3), (GLsizei)captured_integer(call, 4),
                            0, (GLenum)captured_integer(call, 5), (GLenum)captured_integer(call, 6),
                            NULL);
}
