#include "worker/winsys/winsys.h"

#include "worker/readback/framebuffer.h"

#include <stdlib.h>

#define HANDLER_ADDRESS(function) [HANDLER(function)] = (function),
static winsys_handler *const handlers[HANDLER_COUNT] = {WINSYS_HANDLERS(HANDLER_ADDRESS)};

void winsys_execute(struct replay *replay, struct replay_call *call)
{
    if (handlers[call->dispatch->handler] && !winsys_failed(call, call->dispatch->success))
        handlers[call->dispatch->handler](replay, call);
}

void winsys_release_all(struct replay *replay)
{
    struct winsys_handles *handles = handles_of(replay);
    for (size_t i = 0; i < handles->formatted_count; i++)
        drawable_release(replay, handles->formatted[i]);
    for (size_t position = 0, i = 0; i < handles->contexts.count; i++)
        context_release(replay, record_next(&handles->contexts, &position));
    for (size_t position = 0, i = 0; i < handles->drawables.count; i++)
        drawable_release(replay, record_next(&handles->drawables, &position));
    sp_map_free(&handles->contexts);
    sp_map_free(&handles->drawables);
    sp_map_free_pointers(&handles->configs, free);
}

/* Returns what is no longer in the map, for the caller to release. */
static void *exchange(struct sp_map *map, uint64_t handle, void *value)
{
    void *old = sp_map_get_pointer(map, handle);
    if (handle == 0)
        return value;
    if (value)
        sp_map_put_pointer(map, handle, value);
    else
        sp_map_remove(map, handle);
    return old;
}

void winsys_set_context(struct replay *replay, uint64_t handle, struct context *context)
{
    context_release(replay, exchange(&handles_of(replay)->contexts, handle, context));
}

void winsys_set_drawable(struct replay *replay, uint64_t handle, struct drawable *drawable)
{
    drawable_release(replay, exchange(&handles_of(replay)->drawables, handle, drawable));
}

void winsys_destroy_context(struct replay *replay, struct replay_call *call)
{
    winsys_set_context(replay, captured_integer(call, call->dispatch->argument), NULL);
}

/* Unlike GLX and EGL, WGL and CGL let go of a current context that is deleted. */
void winsys_delete_context(struct replay *replay, struct replay_call *call)
{
    const struct context *current = current_thread(replay)->context;
    if (current && current->handle == (uint64_t)captured_integer(call, call->dispatch->argument))
        thread_make_current(replay, NULL, NULL, NULL);
    winsys_destroy_context(replay, call);
}

struct context *winsys_new_context(struct replay *replay, struct sp_context_request request,
                                   uint64_t config, struct context *share)
{
    request.config = config_for(replay, config);
    struct context *context = context_create(replay, &request, share);
    context->config_handle = config;
    return context;
}

struct drawable *winsys_new_drawable(struct replay *replay, enum drawable_kind kind,
                                     uint64_t config, int64_t width, int64_t height)
{
    struct drawable *drawable = drawable_create(replay, kind, width, height);
    drawable->config = config_for(replay, config);
    drawable->config_handle = config;
    drawable->has_config = true;
    return drawable;
}

bool winsys_is_in_use(struct replay *replay, const struct drawable *drawable)
{
    const struct context *context =
        sp_map_get_pointer(&handles_of(replay)->contexts, drawable->last_context);
    return context && context->created == drawable->last_context_created;
}

void winsys_destroy_drawable(struct replay *replay, struct replay_call *call)
{
    const struct sp_map *drawables = &handles_of(replay)->drawables;
    uint64_t handle = captured_integer(call, call->dispatch->argument);
    const struct drawable *drawable = sp_map_get_pointer(drawables, handle);
    if (drawable && drawable->x_drawable != handle &&
        sp_map_get_pointer(drawables, drawable->x_drawable) == drawable)
        winsys_set_drawable(replay, drawable->x_drawable, NULL);
    winsys_set_drawable(replay, handle, NULL);
}

struct context *winsys_context(struct replay *replay, uint64_t handle,
                               const struct sp_context_request *request)
{
    const struct sp_context_request legacy = {.api = SP_API_GL};
    struct context *current = current_thread(replay)->context;
    if (handle && !sp_map_find(&handles_of(replay)->contexts, handle)) {
        /* One that has been destroyed can still be named while it is current. */
        if (current && current->handle == handle)
            return current;
        winsys_set_context(replay, handle,
                           winsys_new_context(replay, request ? *request : legacy,
                                              CONFIG_OF_CALL(replay_setup(replay)->call), NULL));
    }
    struct context *context = sp_map_get_pointer(&handles_of(replay)->contexts, handle);
    if (context)
        context->handle = handle;
    return context;
}

struct drawable *winsys_drawable(struct replay *replay, uint64_t handle)
{
    if (handle && !sp_map_find(&handles_of(replay)->drawables, handle))
        winsys_set_drawable(replay, handle, drawable_create(replay, DRAWABLE_WINDOW, 0, 0));
    return sp_map_get_pointer(&handles_of(replay)->drawables, handle);
}

/* Emulates binding a pbuffer as a texture, by copying its colour into the bound texture. */
void winsys_bind_texture(struct replay *replay, struct replay_call *call)
{
    struct drawable *source = sp_map_get_pointer(&handles_of(replay)->drawables,
                                                 captured_integer(call, call->dispatch->argument));
    const struct context *context = current_context(replay);
    if (!replay_setup(replay)->target)
        return;
    if (!source || !outside_begin_end(context) || !context->gl->CopyTexImage2D ||
        sp_target_platform(replay_setup(replay)->target) == SP_PLATFORM_OSMESA) {
        call_omit(call, OMITTED_BY_TARGET, "the pbuffer cannot be copied into the texture here");
        return;
    }
    struct thread *thread = current_thread(replay);
    struct drawable *read = thread->read;
    replay_collect_errors(replay);
    thread->read = source;
    thread_bind(replay);
    if (current_context(replay)) {
        struct framebuffer_bindings bindings = bindings_save(context);
        bindings_restore(context, &(struct framebuffer_bindings){0, 0});
        context->gl->CopyTexImage2D(source->texture_target ? source->texture_target : GL_TEXTURE_2D,
                                    0, source->config.alpha_bits ? GL_RGBA : GL_RGB, 0, 0,
                                    source->width, source->height, 0);
        bindings_restore(context, &bindings);
        if (sp_gl_take_error(context->gl) != GL_NO_ERROR)
            call_omit(call, OMITTED_BY_TARGET,
                      "the pbuffer cannot be copied into the texture here");
    }
    thread->read = read;
    thread_bind(replay);
}

bool winsys_failed(const struct replay_call *call, enum success convention)
{
    const struct value *result = &call->traced->result;
    return convention != SUCCESS_ALWAYS && result->kind != VALUE_ABSENT &&
           (value_integer(result) == 0) != (convention == SUCCESS_IF_ZERO);
}

int64_t attribute_value(const struct value *list, int64_t end, int64_t name, int64_t otherwise)
{
    for (size_t i = 0; i + 1 < value_length(list) && value_integer(&list->items[i]) != end;
         i += 2) {
        if (value_integer(&list->items[i]) == name)
            otherwise = value_integer(&list->items[i + 1]);
    }
    return otherwise;
}

struct sp_context_request request_for(bool es, bool core, int64_t major, int64_t minor)
{
    bool plausible = major >= 1 && major <= 9 && minor >= 0 && minor <= 9;
    int version = plausible ? (int)(10 * major + minor) : 10;
    enum sp_api embedded = version < 20 ? SP_API_GLES1 : version < 30 ? SP_API_GLES2 : SP_API_GLES3;
    /* Profiles begin with OpenGL 3.2. */
    enum sp_api desktop = core && version >= 32 ? SP_API_GLCORE : SP_API_GL;
    return (struct sp_context_request){.api = es ? embedded : desktop, .version = version};
}

void winsys_create_context(struct replay *replay, const struct replay_call *call, uint64_t config,
                           const struct value *list, uint64_t share)
{
    enum { MAJOR = 0x2091, MINOR, FLAGS = 0x2094, PROFILE = 0x9126 };
    enum { CORE = 1, FORWARD_COMPATIBLE = 2, ES = 4 };
    int64_t profile = attribute_value(list, 0, PROFILE, CORE);
    struct sp_context_request request =
        request_for(profile & ES, profile & CORE, attribute_value(list, 0, MAJOR, 1),
                    attribute_value(list, 0, MINOR, 0));
    request.forward_compatible = !(profile & ES) && request.version >= 30 &&
                                 attribute_value(list, 0, FLAGS, 0) & FORWARD_COMPATIBLE;
    uint64_t handle = captured_result(call);
    if (handle)
        winsys_set_context(
            replay, handle,
            winsys_new_context(replay, request, config, winsys_context(replay, share, NULL)));
}
