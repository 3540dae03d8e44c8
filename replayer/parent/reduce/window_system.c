/* The dependencies of the calls of GLX, EGL, WGL and CGL. Our replayer makes up a context that a
 * trace has not created, but glretrace does not, so each handle needs the call that made it. */
#include "parent/reduce/scan.h"

static struct state_key handle_key(const struct value *handle)
{
    return (struct state_key){.what = HANDLE_OBJECT, (uint64_t)value_integer(handle)};
}

static uint32_t create(struct scan *scan, const struct value *handle, uint32_t creator)
{
    uint32_t object = value_integer(handle) ? scan_new_object(scan, creator, 0) : 0;
    scan_set(scan, handle_key(handle), object);
    return object;
}

static uint32_t object_of(const struct scan *scan, size_t argument)
{
    return scan_get(scan, handle_key(trace_argument(scan->call, argument))).value;
}

static struct state_key group_key(uint32_t context)
{
    return (struct state_key){.what = SHARE_GROUP, context};
}

/* A context among the arguments is the one to share with. */
static uint32_t create_context(struct scan *scan, const struct value *handle, uint32_t creator)
{
    uint32_t group = 0;
    for (size_t i = 0; creator && !group && i < scan->call->signature->count; i++)
        group = scan_get(scan, group_key(object_of(scan, i))).value;
    uint32_t context = create(scan, handle, creator);
    if (context)
        scan_set(scan, group_key(context), group ? group : context);
    return context;
}

/* A context's time on one thread is an object. If it moves on to another thread, the call that
 * released it belongs to that object, since a context cannot be current on two threads. */
static void make_current(struct scan *scan, const struct value *handle)
{
    uint64_t thread = scan->call->thread;
    uint32_t context = scan_get(scan, handle_key(handle)).value;
    if (!scan_get(scan, group_key(context)).value)
        context = create_context(scan, handle, 0);
    scan_set(scan, (struct state_key){.what = RELEASING_CALL, scan->context}, 0);
    scan_set(scan, (struct state_key){.what = CURRENT_CONTEXT, thread}, context);
    if (!context)
        return;
    struct state_key latest = {.what = THREAD_OF_CONTEXT, context};
    struct state_key here = {THREAD_OF_CONTEXT, context, thread, 1};
    uint32_t period = scan_get(scan, latest).value;
    if (!period || scan_get(scan, here).value != period) {
        uint32_t release = scan_get(scan, (struct state_key){.what = RELEASING_CALL, context}).call;
        scan->graph->objects.items[period].creator = period ? release : 0;
        period = scan_new_object(scan, 0, context);
        scan_set(scan, latest, period);
        scan_set(scan, here, period);
    }
    scan_use(scan, period);
}

static bool has_failed(const struct scan *scan)
{
    const struct value *result = &scan->call->result;
    enum success convention = scan->dispatch->success;
    return convention != SUCCESS_ALWAYS && result->kind != VALUE_ABSENT &&
           (value_integer(result) == 0) != (convention == SUCCESS_IF_ZERO);
}

void scan_window_system_call(struct scan *scan)
{
    const struct trace_call *call = scan->call;
    const struct value *last = trace_argument(call, (size_t)call->signature->count - 1);
    const struct value *configs = trace_argument(call, 2);
    struct state_key api = {.what = BOUND_API, call->thread};
    if (has_failed(scan) || (!scan->dispatch->handler && !scan->dispatch->evidence))
        return;
    for (size_t i = 0; i < call->signature->count; i++)
        scan_use(scan, object_of(scan, i));
    switch (scan->dispatch->handler) {
    case HANDLER(glx_make_current):
    case HANDLER(egl_make_current):
    case HANDLER(egl_release_thread):
    case HANDLER(wgl_make_current):
    case HANDLER(cgl_set_current):
        make_current(scan, last);
        break;
    case HANDLER(glx_create_context):
    case HANDLER(egl_create_context):
    case HANDLER(wgl_create_context):
        scan_depend(scan, api);
        create_context(scan, &call->result, scan->id);
        break;
    case HANDLER(cgl_create_context):
        create_context(scan, value_item(last, 0), scan->id);
        break;
    case HANDLER(glx_create_window):
    case HANDLER(glx_create_pbuffer):
    case HANDLER(egl_create_window):
    case HANDLER(egl_create_pbuffer):
    case HANDLER(wgl_create_pbuffer):
    case HANDLER(wgl_get_pbuffer_device):
        create(scan, &call->result, scan->id);
        break;
    case HANDLER(egl_bind_api):
        scan_set(scan, api, 0);
        break;
    case HANDLER(wgl_share_lists):
        scan_set(scan, group_key(object_of(scan, 1)),
                 scan_get(scan, group_key(object_of(scan, 0))).value);
        scan->node->owner = object_of(scan, 1);
        scan->node->purpose = PURPOSE_SETS;
        break;
    case HANDLER(winsys_destroy_context):
    case HANDLER(winsys_destroy_drawable):
    case HANDLER(winsys_delete_context):
        break;
    case HANDLER(replay_swap):
    case HANDLER(egl_finish):
    case HANDLER(winsys_bind_texture):
        scan_depend(scan, (struct state_key){.what = CURRENT_CONTEXT, call->thread});
        scan->node->purpose = PURPOSE_COMMAND;
        scan->node->call_class = CLASS_DRAW;
        break;
    default: /* it tells of a config or a size, which may or may not matter */
        scan->node->purpose = PURPOSE_SETS;
        scan->node->call_class = CLASS_CONFIG;
    }
    /* glretrace takes the API of an EGL surface from the call that chose its config. */
    for (size_t i = 0;
         scan->dispatch->handler == HANDLER(egl_choose_config) && i < value_length(configs); i++)
        create(scan, &configs->items[i], scan->id);
}
