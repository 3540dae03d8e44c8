/* Handlers for draws. A draw from client arrays must stay within the data that was captured. */
#include "worker/calls/handlers/handlers.h"

#include <inttypes.h>
#include <string.h>

/* The vertices that a draw fetches. `lowest` is above `highest` if there are none. */
struct vertex_range {
    int64_t lowest, highest;
};

/* The argument with that role for one draw of a call that may hold many. */
static int64_t per_draw(const struct replay_call *call, enum role role, int64_t draw)
{
    int index = call_find(call, role);
    if (index < 0)
        return 0;
    if (call->dispatch->facts->parameters[index].shape == SHAPE_VALUE)
        return call->arguments[index].integer;
    return ((const GLint *)call->arguments[index].pointer)[draw];
}

static bool is_multiple(const struct replay_call *call)
{
    return call_find(call, ROLE_DRAW_COUNT) >= 0;
}

static size_t index_size(const struct replay_call *call)
{
    return type_size((GLenum)call_integer(call, ROLE_TYPE, GL_NONE));
}

static bool pass_indices(struct replay_call *call, int index, bool in_buffer)
{
    const struct value *captured = &call->traced->arguments[index];
    int64_t draws = call_integer(call, ROLE_DRAW_COUNT, 1);
    void **pointers = &call->arguments[index].pointer;
    if (is_multiple(call)) {
        if (draws > (int64_t)value_length(captured))
            return call_refuse(call, "it has fewer index arrays than its count says");
        *pointers = call_scratch(call, draws > 0 ? draws * sizeof *pointers : 0);
        pointers = *pointers;
    }
    for (int64_t draw = 0; pointers && draw < draws; draw++) {
        const struct value *value = is_multiple(call) ? &captured->items[draw] : captured;
        int64_t count = per_draw(call, ROLE_COUNT, draw);
        uint64_t size = count > 0 ? count * index_size(call) : 0;
        if (in_buffer && value->kind > VALUE_ADDRESS)
            return call_refuse(call, "it has data where an offset into a buffer belongs");
        if (!in_buffer && size > (value->kind == VALUE_BLOB ? value->count : 0))
            return call_refuse(call, "the capture does not hold all of its indices");
        pointers[draw] = in_buffer                   ? (void *)(uintptr_t)value_integer(value)
                         : value->kind == VALUE_BLOB ? value->bytes
                                                     : NULL;
    }
    return pointers != NULL;
}

/* Returns NULL, having refused the call, if they cannot be read. */
static const void *read_indices(struct context *context, struct replay_call *call, GLintptr offset,
                                uint64_t size)
{
    const struct sp_gl *gl = context->gl;
    void *copy = call_scratch(call, size);
    const void *mapped = NULL;
    if (!copy)
        return NULL;
    replay_collect_errors(call->replay);
    if (gl->GetBufferSubData) {
        gl->GetBufferSubData(GL_ELEMENT_ARRAY_BUFFER, offset, (GLsizeiptr)size, copy);
        mapped = copy;
    } else if (gl->MapBufferRange && gl->UnmapBuffer &&
               (mapped = gl->MapBufferRange(GL_ELEMENT_ARRAY_BUFFER, offset, (GLsizeiptr)size,
                                            GL_MAP_READ_BIT))) {
        memcpy(copy, mapped, size);
        gl->UnmapBuffer(GL_ELEMENT_ARRAY_BUFFER);
    }
    if (sp_gl_take_error(gl) == GL_NO_ERROR && mapped)
        return copy;
    call_omit(call, OMITTED_BY_TARGET,
              "its indices cannot be read, to check them against its client arrays");
    return NULL;
}

/* -1 if there is none. */
static int64_t restart_index(const struct context *context, size_t size)
{
    const struct sp_gl *gl = context->gl;
    const struct sp_gl_info *info = context->info;
    if ((sp_gl_is(info, 43, 30) || sp_gl_has(info, "GL_ARB_ES3_compatibility")) &&
        gl->IsEnabled(GL_PRIMITIVE_RESTART_FIXED_INDEX))
        return UINT32_MAX >> (32 - 8 * size);
    if (sp_gl_is(info, 31, 0) && gl->IsEnabled(GL_PRIMITIVE_RESTART))
        return (GLuint)get_integer(gl, GL_PRIMITIVE_RESTART_INDEX);
    if (gl->PrimitiveRestartNV && gl->IsEnabled(GL_PRIMITIVE_RESTART_NV))
        return (GLuint)get_integer(gl, GL_PRIMITIVE_RESTART_INDEX_NV);
    return -1;
}

static void widen(struct vertex_range *range, int64_t lowest, int64_t highest)
{
    range->lowest = lowest < range->lowest ? lowest : range->lowest;
    range->highest = highest > range->highest ? highest : range->highest;
}

static struct vertex_range scan_indices(const void *indices, int64_t count, size_t size,
                                        int64_t restart)
{
    struct vertex_range range = {INT64_MAX, -1};
    for (int64_t i = 0; i < count; i++) {
        int64_t index = size == 1   ? ((const uint8_t *)indices)[i]
                        : size == 2 ? ((const uint16_t *)indices)[i]
                                    : ((const uint32_t *)indices)[i];
        if (index != restart)
            widen(&range, index, index);
    }
    return range;
}

static bool measure(struct context *context, struct replay_call *call, bool in_buffer,
                    struct vertex_range *range)
{
    int index = call_find(call, ROLE_INDICES), end = call_find(call, ROLE_END);
    size_t size = index_size(call);
    if (call_find(call, ROLE_COUNT) < 0)
        return call_omit(call, OMITTED_BY_CAPTURE,
                         "how much it would read of its client arrays is not known");

    for (int64_t draw = 0; draw < call_integer(call, ROLE_DRAW_COUNT, 1); draw++) {
        int64_t count = per_draw(call, ROLE_COUNT, draw), first = per_draw(call, ROLE_FIRST, draw);
        if (count <= 0 || first < 0)
            continue;
        if (index < 0) {
            widen(range, first, first + count - 1);
            continue;
        }
        const void *indices = call->arguments[index].pointer;
        indices = is_multiple(call) ? ((const void *const *)indices)[draw] : indices;
        if (in_buffer && !(indices = read_indices(context, call, (GLintptr)indices, count * size)))
            return false;
        struct vertex_range used = scan_indices(indices, count, size, restart_index(context, size));
        int64_t base = per_draw(call, ROLE_BASE_VERTEX, draw);
        if (used.highest < 0)
            continue;
        widen(range, used.lowest + base, used.highest + base);
        /* The driver may fetch the whole stated range, and apitrace captures only what is used. */
        if (end >= 0 && call->arguments[end - 1].integer <= call->arguments[end].integer) {
            call->arguments[end - 1].integer = used.lowest;
            call->arguments[end].integer = used.highest;
        }
    }
    return true;
}

static bool check_arrays(struct context *context, struct replay_call *call,
                         const struct array_list *list, bool in_buffer)
{
    struct vertex_range range = {INT64_MAX, INT64_MIN};
    int64_t instances = call_integer(call, ROLE_INSTANCES, 1);
    bool measured = false;
    for (const struct client_array *array = list->arrays; array < list->arrays + list->count;
         array++) {
        if (array->empty)
            continue;
        if (!measured && !measure(context, call, in_buffer, &range))
            return false;
        measured = true;
        if (range.lowest > range.highest || instances <= 0)
            return true;
        int64_t last = array->divisor ? call_integer(call, ROLE_BASE_INSTANCE, 0) +
                                            (instances - 1) / (int64_t)array->divisor
                                      : range.highest;
        if (range.lowest < 0 || (uint64_t)last >= array->elements)
            return call_refuse(call,
                               "it reads element %" PRId64 " of a client array, of which the "
                               "capture holds %" PRIu64,
                               range.lowest < 0 ? range.lowest : last, array->elements);
    }
    return true;
}

/* The driver is not asked, since one that dropped this call would then excuse its draws. */
void replay_bind_vertex_array(struct context *context, struct replay_call *call)
{
    context->has_vertex_array = captured_integer(call, 0) != 0;
    call_invoke(context, call);
}

void replay_draw(struct context *context, struct replay_call *call)
{
    int indices = call_find(call, ROLE_INDICES), indirect = call_find(call, ROLE_INDIRECT);
    int64_t type = call_integer(call, ROLE_TYPE, GL_UNSIGNED_INT);
    /* These are errors, so the call did nothing, and they leave no way to check it. */
    if (context->activity & ACTIVE_BEGIN_END ||
        (indices >= 0 && context->request.api == SP_API_GLCORE && !context->has_vertex_array) ||
        (type != GL_UNSIGNED_BYTE && type != GL_UNSIGNED_SHORT && type != GL_UNSIGNED_INT) ||
        (indirect >= 0 && !context->can.fixed_function &&
         !buffer_bound_at(context, GL_DRAW_INDIRECT_BUFFER_BINDING))) {
        call->flags |= CALL_REFUSED;
        return;
    }
    bool in_buffer = indices >= 0 && buffer_bound_at(context, GL_ELEMENT_ARRAY_BUFFER_BINDING);
    if (indices >= 0 && !pass_indices(call, indices, in_buffer))
        return;
    if (indirect >= 0 && !buffer_bound_at(context, GL_DRAW_INDIRECT_BUFFER_BINDING))
        call_omit(call, OMITTED_BY_CAPTURE, "the capture holds only the address of its commands");
    else if (indirect >= 0)
        call_pass_offset(context, call, indirect, GL_DRAW_INDIRECT_BUFFER_BINDING);
    struct array_list list;
    arrays_query(context, &list);
    if (!check_arrays(context, call, &list, in_buffer))
        return;
    /* An enabled array with no data is one that the shaders do not read, or the program would have
     * crashed. We disable it, so that it cannot be read here either. */
    arrays_enable_empty(context, &list, false);
    call_invoke(context, call);
    arrays_enable_empty(context, &list, true);
}

/* Between glBegin and glEnd the driver cannot be asked, so the last limit stays. */
static void measure_element_limit(struct context *context)
{
    if (!outside_begin_end(context))
        return;
    struct array_list list;
    arrays_query(context, &list);
    context->arrays.element_limit = UINT64_MAX;
    for (size_t i = 0; i < list.count; i++) {
        if (list.arrays[i].elements < context->arrays.element_limit)
            context->arrays.element_limit = list.arrays[i].elements;
    }
}

void replay_begin(struct context *context, struct replay_call *call)
{
    measure_element_limit(context);
    call_invoke(context, call);
}

void replay_array_element(struct context *context, struct replay_call *call)
{
    measure_element_limit(context);
    if (context->arrays.element_limit < UINT64_MAX &&
        (uint64_t)call->arguments[0].integer >= context->arrays.element_limit)
        call_omit(call, OMITTED_BY_CAPTURE,
                  "apitrace does not capture client arrays for this call");
    call_invoke(context, call);
}
