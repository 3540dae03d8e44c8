/* The EGL calls of a trace. */
#include "worker/winsys/winsys.h"

enum {
    EGL_ALPHA_SIZE = 0x3021,
    EGL_DEPTH_SIZE = 0x3025,
    EGL_STENCIL_SIZE,
    EGL_CONFIG_ID = 0x3028,
    EGL_SAMPLES = 0x3031,
    EGL_SAMPLE_BUFFERS,
    EGL_NONE = 0x3038,
    EGL_HEIGHT = 0x3056,
    EGL_WIDTH,
    EGL_GL_COLORSPACE_SRGB = 0x3089,
    EGL_CONTEXT_MAJOR_VERSION = 0x3098,
    EGL_GL_COLORSPACE = 0x309d,
    EGL_OPENGL_API = 0x30a2,
    EGL_CONTEXT_MINOR_VERSION = 0x30fb,
    EGL_CONTEXT_FLAGS,
    EGL_CONTEXT_OPENGL_PROFILE_MASK,
    EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE = 0x31b1,
    CORE_PROFILE_BIT = 1,
    FORWARD_COMPATIBLE_BIT = 2,
};

static const struct config_names names = {
    {EGL_ALPHA_SIZE, EGL_DEPTH_SIZE, EGL_STENCIL_SIZE, NO_NAME, EGL_SAMPLES, NO_NAME},
    EGL_SAMPLE_BUFFERS,
    EGL_NONE};

void egl_choose_config(struct replay *replay, struct replay_call *call)
{
    const struct value *list = trace_argument(call->traced, 1);
    /* With an id in the list, the rest of it is ignored. */
    if (attribute_value(list, EGL_NONE, EGL_CONFIG_ID, -1) < 0)
        config_learn_chosen(replay, trace_argument(call->traced, 2), list, &names);
}

void egl_get_attribute(struct replay *replay, struct replay_call *call)
{
    config_learn_answer(replay, captured_integer(call, 1), &names, captured_integer(call, 2),
                        captured_pointee(call, 3));
}

void egl_bind_api(struct replay *replay, struct replay_call *call)
{
    current_thread(replay)->desktop_api = captured_integer(call, 0) == EGL_OPENGL_API;
}

/* For a context that was made before the capture began, as Android's are. */
static struct context *context_argument(struct replay *replay, const struct replay_call *call,
                                        size_t index)
{
    struct sp_context_request request =
        request_for(!current_thread(replay)->desktop_api, false, 2, 0);
    return winsys_context(replay, captured_integer(call, index), &request);
}

void egl_create_context(struct replay *replay, struct replay_call *call)
{
    const struct value *list = trace_argument(call->traced, 3);
    bool desktop = current_thread(replay)->desktop_api;
    int64_t profile =
        attribute_value(list, EGL_NONE, EGL_CONTEXT_OPENGL_PROFILE_MASK, CORE_PROFILE_BIT);
    struct sp_context_request request =
        request_for(!desktop, profile & CORE_PROFILE_BIT,
                    attribute_value(list, EGL_NONE, EGL_CONTEXT_MAJOR_VERSION, 1),
                    attribute_value(list, EGL_NONE, EGL_CONTEXT_MINOR_VERSION, 0));
    request.forward_compatible =
        desktop && request.version >= 30 &&
        (attribute_value(list, EGL_NONE, EGL_CONTEXT_FLAGS, 0) & FORWARD_COMPATIBLE_BIT ||
         attribute_value(list, EGL_NONE, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, 0));
    uint64_t handle = captured_result(call);
    if (handle)
        winsys_set_context(replay, handle,
                           winsys_new_context(replay, request, config_argument(call, 1),
                                              context_argument(replay, call, 2)));
}

static void create_surface(struct replay *replay, const struct replay_call *call,
                           enum drawable_kind kind, const struct value *list)
{
    struct drawable *surface = winsys_new_drawable(replay, kind, config_argument(call, 1),
                                                   attribute_value(list, EGL_NONE, EGL_WIDTH, 0),
                                                   attribute_value(list, EGL_NONE, EGL_HEIGHT, 0));
    /* In EGL it is the surface that is sRGB or not, and not its config. */
    surface->config.srgb =
        attribute_value(list, EGL_NONE, EGL_GL_COLORSPACE, 0) == EGL_GL_COLORSPACE_SRGB;
    winsys_set_drawable(replay, captured_result(call), surface);
}

/* Also for a pixmap, whose size is no more captured than that of a window. */
void egl_create_window(struct replay *replay, struct replay_call *call)
{
    create_surface(replay, call, DRAWABLE_WINDOW, trace_argument(call->traced, 3));
}

void egl_create_pbuffer(struct replay *replay, struct replay_call *call)
{
    create_surface(replay, call, DRAWABLE_PBUFFER, trace_argument(call->traced, 2));
}

void egl_make_current(struct replay *replay, struct replay_call *call)
{
    struct drawable *draw = winsys_drawable(replay, captured_integer(call, 1));
    thread_make_current(replay, context_argument(replay, call, 3), draw,
                        winsys_drawable(replay, captured_integer(call, 2)));
}

void egl_release_thread(struct replay *replay, struct replay_call *call)
{
    (void)call;
    thread_make_current(replay, NULL, NULL, NULL);
    current_thread(replay)->desktop_api = false;
}

/* We make no EGL fence, so all that one would wait for is finished now. */
void egl_finish(struct replay *replay, struct replay_call *call)
{
    (void)call;
    if (outside_begin_end(current_context(replay)))
        current_context(replay)->gl->Finish();
}
