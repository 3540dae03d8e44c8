/* Vertex arrays in the program's own memory, which apitrace captures as blobs before each draw.
 *
 * What the arrays are is asked of the driver at each draw, since only the driver knows what has
 * come of errors, deleted buffers, vertex array objects and the client attribute stack. */
#include "worker/calls/handlers/handlers.h"

#include <stdlib.h>
#include <string.h>

struct array_blob {
    size_t size, capacity;
    uint8_t bytes[];
};

/* The names for glGet of a fixed-function array. A size below 5 is the size itself. */
struct array_kind {
    GLenum enable, binding, size, type, stride, pointer;
    bool desktop, es;
};

#define ARRAY(NAME, size, type, desktop, es)                                                       \
    {                                                                                              \
        GL_##NAME##_ARRAY, GL_##NAME##_ARRAY_BUFFER_BINDING, size, type, GL_##NAME##_ARRAY_STRIDE, \
            GL_##NAME##_ARRAY_POINTER, desktop, es                                                 \
    }

static const struct array_kind texture_array =
    ARRAY(TEXTURE_COORD, GL_TEXTURE_COORD_ARRAY_SIZE, GL_TEXTURE_COORD_ARRAY_TYPE, true, true);

static const struct array_kind kinds[] = {
    ARRAY(VERTEX, GL_VERTEX_ARRAY_SIZE, GL_VERTEX_ARRAY_TYPE, true, true),
    ARRAY(NORMAL, 3, GL_NORMAL_ARRAY_TYPE, true, true),
    ARRAY(COLOR, GL_COLOR_ARRAY_SIZE, GL_COLOR_ARRAY_TYPE, true, true),
    ARRAY(SECONDARY_COLOR, GL_SECONDARY_COLOR_ARRAY_SIZE, GL_SECONDARY_COLOR_ARRAY_TYPE, true,
          false),
    ARRAY(FOG_COORD, 1, GL_FOG_COORD_ARRAY_TYPE, true, false),
    ARRAY(INDEX, 1, GL_INDEX_ARRAY_TYPE, true, false),
    ARRAY(EDGE_FLAG, 1, GL_NONE, true, false),
    {GL_POINT_SIZE_ARRAY_OES, GL_POINT_SIZE_ARRAY_BUFFER_BINDING_OES, 1,
     GL_POINT_SIZE_ARRAY_TYPE_OES, GL_POINT_SIZE_ARRAY_STRIDE_OES, GL_POINT_SIZE_ARRAY_POINTER_OES,
     false, true},
};

static GLuint client_texture_unit(const struct context *context)
{
    return context->gl->ClientActiveTexture
               ? get_integer(context->gl, GL_CLIENT_ACTIVE_TEXTURE) - GL_TEXTURE0
               : 0;
}

static void note_enabled(struct context *context, GLenum array, GLuint unit)
{
    struct client_arrays *arrays = &context->arrays;
    if (array >= GL_TEXTURE0 && array <= GL_TEXTURE31) {
        unit = array - GL_TEXTURE0;
        array = GL_TEXTURE_COORD_ARRAY;
    }
    if (array == GL_TEXTURE_COORD_ARRAY && unit < MAX_TEXTURE_ARRAYS)
        arrays->texture_units |= 1u << unit;
    for (size_t i = 0; i < SP_COUNT(kinds); i++) {
        if (kinds[i].enable == array && (context->info->es ? kinds[i].es : kinds[i].desktop))
            arrays->fixed_function |= 1u << i;
    }
}

void replay_enable_array(struct context *context, struct replay_call *call)
{
    uint64_t last = (uint64_t)call->arguments[call->dispatch->facts->count - 1].integer;
    bool indexed = call_find(call, ROLE_INDEX) >= 0;
    /* Only an array that the driver accepts may be asked about later. */
    call_invoke(context, call);
    if (call->error != GL_NO_ERROR)
        return;
    if (call_is(call, TRAIT_ENABLES_ATTRIBUTE))
        context->arrays.attributes |= last < MAX_ATTRIBUTES ? UINT64_C(1) << last : 0;
    else if (indexed)
        note_enabled(context, (GLenum)call->arguments[0].integer, (GLuint)last);
    else
        note_enabled(context, (GLenum)last,
                     last == GL_TEXTURE_COORD_ARRAY ? client_texture_unit(context) : 0);
}

void replay_enable(struct context *context, struct replay_call *call)
{
    GLenum what = (GLenum)call->arguments[0].integer;
    /* Debug contexts are not made, and nothing would read their output. */
    if (what == GL_DEBUG_OUTPUT || what == GL_DEBUG_OUTPUT_SYNCHRONOUS)
        return;
    call_invoke(context, call);
    context->has_alpha_test |= what == GL_ALPHA_TEST && call->function == SP_GL_Enable;
    /* EXT_vertex_array enabled arrays in this way, and drivers still allow it. */
    if (context->can.fixed_function && call->function == SP_GL_Enable)
        note_enabled(context, what,
                     what == GL_TEXTURE_COORD_ARRAY ? client_texture_unit(context) : 0);
}

static void *keep_blob(struct context *context, struct replay_call *call, const struct value *data)
{
    bool by_unit = call->function == SP_GL_TexCoordPointer ||
                   call->function == SP_GL_TexCoordPointerEXT ||
                   call->function == SP_GL_InterleavedArrays;
    uint64_t index = call_integer(call, ROLE_INDEX, call_integer(call, ROLE_TEXTURE_UNIT, 0));
    uint64_t key =
        (uint64_t)call->function << 8 | ((by_unit ? client_texture_unit(context) : index) & 0xff);
    struct array_blob *blob = sp_map_get_pointer(&context->arrays.blobs, key);
    if (!blob || data->count > blob->capacity) {
        /* Drivers fetch whole vectors, and apitrace's blob ends with the last component. */
        enum { SLACK = 64 };
        free(blob);
        if (!(blob = calloc(sizeof *blob + data->count + SLACK, 1))) {
            sp_map_remove(&context->arrays.blobs, key);
            call_refuse(call, "there is not enough memory for its array");
            return NULL;
        }
        blob->capacity = data->count;
        sp_map_put_pointer(&context->arrays.blobs, key, blob);
    }
    blob->size = data->count;
    return memcpy(blob->bytes, data->bytes, data->count);
}

void replay_array_pointer(struct context *context, struct replay_call *call)
{
    int index = call_handled_parameter(call);
    const struct value *value = &call->traced->arguments[index];
    if (value->kind == VALUE_BLOB && !buffer_bound_at(context, GL_ARRAY_BUFFER_BINDING))
        call->arguments[index].pointer = keep_blob(context, call, value);
    else
        call_pass_offset(context, call, index, GL_ARRAY_BUFFER_BINDING);
    call_invoke(context, call);
    if (call->function == SP_GL_InterleavedArrays) {
        note_enabled(context, GL_TEXTURE_COORD_ARRAY, client_texture_unit(context));
        note_enabled(context, GL_VERTEX_ARRAY, 0);
        note_enabled(context, GL_NORMAL_ARRAY, 0);
        note_enabled(context, GL_COLOR_ARRAY, 0);
    }
}

/* Arrays that arrays_query() skips, or that name their buffer themselves, must be in one. */
void replay_array_offset(struct context *context, struct replay_call *call)
{
    if (call_find(call, ROLE_BUFFER) < 0)
        call_pass_offset(context, call, call_handled_parameter(call), GL_ARRAY_BUFFER_BINDING);
    else if (!call_integer(call, ROLE_BUFFER, 0) && call_integer(call, ROLE_OFFSET, 0))
        call_refuse(call, "the capture holds only the address of its data");
    call_invoke(context, call);
}

/* With no buffer the offset should mean nothing, but a driver may take it for an address. */
void replay_vertex_buffers(struct context *context, struct replay_call *call)
{
    union gl_value *buffers = &call->arguments[call->dispatch->facts->count - 3],
                   *offsets = buffers + 1;
    int64_t count = call_integer(call, ROLE_COUNT, -1);
    if (call_find(call, ROLE_COUNT) < 0 && buffers->integer == 0)
        offsets->integer = 0;
    if (count > 0 && buffers->pointer && (!offsets->pointer || !offsets[1].pointer))
        call_refuse(call, "it has buffers, but no offsets or strides");
    for (int64_t i = 0; i < count && buffers->pointer && offsets->pointer; i++) {
        if (((const GLuint *)buffers->pointer)[i] == 0)
            ((GLintptr *)offsets->pointer)[i] = 0;
    }
    call_invoke(context, call);
}

/* How many whole elements lie between `start` and the end of the blob that it points into. */
static uint64_t count_elements(const struct context *context, uintptr_t start, GLint size,
                               GLenum type, GLint stride)
{
    uint64_t element = packed_type_size(type);
    if (element == 0)
        element = (size == GL_BGRA ? 4 : size) * type_size(type);
    size_t position = 0;
    for (const struct array_blob *blob; (blob = record_next(&context->arrays.blobs, &position));) {
        uintptr_t offset = start - (uintptr_t)blob->bytes;
        if (offset < blob->size && element > 0 && element <= blob->size - offset)
            return (blob->size - offset - element) / (stride > 0 ? (uint64_t)stride : element) + 1;
    }
    return 0;
}

static void query_fixed(const struct context *context, const struct array_kind *kind, GLuint unit,
                        struct array_list *list)
{
    const struct sp_gl *gl = context->gl;
    if (!gl->IsEnabled(kind->enable) || buffer_bound_at(context, kind->binding))
        return;
    void *pointer = NULL;
    if (gl->GetPointerv)
        gl->GetPointerv(kind->pointer, &pointer);
    GLint size = kind->size < 5 ? (GLint)kind->size : get_integer(gl, kind->size);
    GLenum type = kind->type ? (GLenum)get_integer(gl, kind->type) : GL_UNSIGNED_BYTE;
    uint64_t elements =
        count_elements(context, (uintptr_t)pointer, size, type, get_integer(gl, kind->stride));
    list->arrays[list->count++] = (struct client_array){kind, unit, !pointer, elements, 0};
}

static GLint get_attribute(const struct sp_gl *gl, GLuint index, GLenum name)
{
    GLint values[4] = {0};
    gl->GetVertexAttribiv(index, name, values);
    return values[0];
}

static void query_attribute(const struct context *context, GLuint index, struct array_list *list)
{
    const struct sp_gl *gl = context->gl;
    if (!get_attribute(gl, index, GL_VERTEX_ATTRIB_ARRAY_ENABLED) ||
        get_attribute(gl, index, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING))
        return;
    void *pointer = NULL;
    gl->GetVertexAttribPointerv(index, GL_VERTEX_ATTRIB_ARRAY_POINTER, &pointer);
    GLint stride = get_attribute(gl, index, GL_VERTEX_ATTRIB_ARRAY_STRIDE);
    uintptr_t start = (uintptr_t)pointer;
    if (gl->BindVertexBuffer && gl->GetIntegeri_v) {
        gl->GetIntegeri_v(GL_VERTEX_BINDING_STRIDE,
                          get_attribute(gl, index, GL_VERTEX_ATTRIB_BINDING), &stride);
        start += get_attribute(gl, index, GL_VERTEX_ATTRIB_RELATIVE_OFFSET);
    }
    uint64_t elements =
        count_elements(context, start, get_attribute(gl, index, GL_VERTEX_ATTRIB_ARRAY_SIZE),
                       get_attribute(gl, index, GL_VERTEX_ATTRIB_ARRAY_TYPE), stride);
    GLuint divisor =
        gl->VertexAttribDivisor ? get_attribute(gl, index, GL_VERTEX_ATTRIB_ARRAY_DIVISOR) : 0;
    list->arrays[list->count++] = (struct client_array){NULL, index, !pointer, elements, divisor};
}

static void select_unit(const struct context *context, GLuint unit)
{
    if (context->gl->ClientActiveTexture)
        context->gl->ClientActiveTexture(GL_TEXTURE0 + unit);
}

void arrays_query(const struct context *context, struct array_list *list)
{
    const struct client_arrays *arrays = &context->arrays;
    list->count = 0;
    for (size_t i = 0; arrays->fixed_function >> i; i++) {
        if (arrays->fixed_function >> i & 1)
            query_fixed(context, &kinds[i], 0, list);
    }
    if (arrays->texture_units) {
        GLuint active = client_texture_unit(context);
        for (GLuint unit = 0; unit < MAX_TEXTURE_ARRAYS && arrays->texture_units >> unit; unit++) {
            if (arrays->texture_units >> unit & 1) {
                select_unit(context, unit);
                query_fixed(context, &texture_array, unit, list);
            }
        }
        select_unit(context, active);
    }
    for (GLuint i = 0; i < MAX_ATTRIBUTES && arrays->attributes >> i; i++) {
        if (arrays->attributes >> i & 1 && context->gl->GetVertexAttribPointerv)
            query_attribute(context, i, list);
    }
}

void arrays_enable_empty(const struct context *context, const struct array_list *list, bool enable)
{
    const struct sp_gl *gl = context->gl;
    for (const struct client_array *array = list->arrays; array < list->arrays + list->count;
         array++) {
        if (array->empty && !array->kind) {
            (enable ? gl->EnableVertexAttribArray : gl->DisableVertexAttribArray)(array->index);
        } else if (array->empty) {
            GLuint active = client_texture_unit(context);
            select_unit(context, array->index);
            (enable ? gl->EnableClientState : gl->DisableClientState)(array->kind->enable);
            select_unit(context, active);
        }
    }
}
