/* Turns captured values into arguments. Every pointer that the driver gets is either to our own
 * memory, as large as the call can touch, or an offset into a buffer that is bound. */
#include "worker/calls/handlers/handlers.h"

#include <inttypes.h>
#include <string.h>

bool call_within_limit(struct replay_call *call, enum limit limit, uint64_t value, const char *what)
{
    struct sp_error error;
    return limits_allow(&replay_setup(call->replay)->options.limits, limit, value, what, &error) ||
           call_refuse(call, "%s", error.message);
}

void *call_scratch(struct replay_call *call, uint64_t size)
{
    if (!call_within_limit(call, LIMIT_BLOB, size, "bytes for one argument"))
        return NULL;
    void *bytes = arena_take(call->scratch, (size_t)size);
    if (!bytes) {
        call_refuse(call, "there is not enough memory for %" PRIu64 " bytes", size);
        return NULL;
    }
    return memset(bytes, 0, (size_t)size);
}

/* Converts as a cast to the parameter's C type would. */
static inline int64_t cut_to_type(int64_t number, const struct parameter *parameter)
{
    unsigned spare = parameter->type == TYPE_POINTER ? 0 : 64 - 8 * parameter->size;
    uint64_t high = (uint64_t)number << spare;
    return parameter->type == TYPE_SIGNED ? (int64_t)high >> spare : (int64_t)(high >> spare);
}

static inline union gl_value decode_value(struct context *context, const struct replay_call *call,
                                          const struct parameter *parameter,
                                          const struct value *value)
{
    if (parameter->type == TYPE_FLOAT)
        return (union gl_value){.single = (float)value_real(value)};
    if (parameter->type == TYPE_DOUBLE)
        return (union gl_value){.real = value_real(value)};
    int64_t number = cut_to_type(value_integer(value), parameter);
    if (parameter->names > NAMES_KINDS)
        number = location_translate(context, call, parameter->names, number);
    else if (parameter->names)
        number = (int64_t)name_translate(context, parameter->names, number);
    if (parameter->type == TYPE_POINTER)
        return (union gl_value){.pointer = (void *)(intptr_t)number};
    return (union gl_value){.integer = number};
}

static void store_item(void *items, size_t index, const struct parameter *parameter,
                       union gl_value item)
{
    if (parameter->type == TYPE_FLOAT)
        ((float *)items)[index] = item.single;
    else if (parameter->size == 8)
        ((union gl_value *)items)[index] = item;
    else if (parameter->size == 4)
        ((uint32_t *)items)[index] = (uint32_t)item.integer;
    else if (parameter->size == 2)
        ((uint16_t *)items)[index] = (uint16_t)item.integer;
    else
        ((uint8_t *)items)[index] = (uint8_t)item.integer;
}

static bool is_null(const struct value *value)
{
    return value->kind <= VALUE_NULL || (value->kind <= VALUE_ADDRESS && value->number == 0);
}

static bool has_bytes(const struct value *value)
{
    return value->kind == VALUE_BLOB || value->kind == VALUE_STRING;
}

/* Passes captured data, of which the driver reads from `min` to `max` bytes. Data that is shorter
 * than `max` is padded with zeros. */
static bool pass_data(struct context *context, struct replay_call *call, int index, uint64_t min,
                      uint64_t max)
{
    const struct parameter *parameter = &call->dispatch->facts->parameters[index];
    const struct value *value = &call->traced->arguments[index];
    if (is_null(value) && (max == 0 || parameter->flags & PARAMETER_OPTIONAL))
        return true;
    if (is_null(value) && parameter->type == TYPE_VOID) {
        /* Some drivers let this pass as an update of nothing, and so programs do it. */
        replay_report(call->replay, SEVERITY_NOTE, "not replayed: its data is NULL");
        call->flags |= CALL_REFUSED;
        return false;
    }
    bool bytes = has_bytes(value) && !parameter->names;
    uint64_t size = bytes ? value->count : value_length(value) * parameter->size;
    if (!bytes && value->kind != VALUE_ARRAY && max > 0)
        return call_refuse(call, "the capture holds no data for argument %d, only %s", index + 1,
                           is_null(value) ? "NULL" : "an address");
    if (size < min)
        return call_refuse(call, "argument %d holds %" PRIu64 " bytes, and the call reads %" PRIu64,
                           index + 1, size, min);
    if (bytes && size >= max) {
        call->arguments[index].pointer = value->bytes;
        return true;
    }
    void *items = call_scratch(call, size > max ? size : max);
    if (items && bytes)
        memcpy(items, value->bytes, size);
    for (size_t i = 0; items && i < value_length(value); i++)
        store_item(items, i, parameter, decode_value(context, call, parameter, &value->items[i]));
    call->arguments[index].pointer = items;
    return items != NULL;
}

bool call_pass_offset(struct context *context, struct replay_call *call, int index, GLenum binding)
{
    const struct value *value = &call->traced->arguments[index];
    call->arguments[index].pointer = NULL;
    if (is_null(value))
        return true;
    if (value->kind > VALUE_ADDRESS)
        return call_refuse(call, "it has data where an offset into a buffer belongs");
    if (!buffer_bound_at(context, binding))
        return call_refuse(call, "the capture holds only the address of its data");
    call->arguments[index].pointer = (void *)(uintptr_t)value->number;
    return true;
}

/* A negative count is an error that the driver finds before it reads anything. */
static uint64_t count_of(const struct replay_call *call, const struct parameter *parameter)
{
    if (parameter->length_parameter == NO_PARAMETER)
        return parameter->length;
    int64_t count = call->arguments[parameter->length_parameter].integer;
    return count > 0 ? saturating_product(count, parameter->length) : 0;
}

static bool pass_strings(struct replay_call *call, int index, uint64_t count)
{
    const struct value *strings = &call->traced->arguments[index];
    if (value_length(strings) < count)
        return call_refuse(call, "it has fewer strings than its count says");
    const char **pointers = call_scratch(call, count * sizeof *pointers);
    for (size_t i = 0; pointers && i < count; i++)
        pointers[i] = has_bytes(&strings->items[i]) ? strings->items[i].bytes : "";
    call->arguments[index].pointer = pointers;
    return pointers != NULL;
}

/* apitrace has already cut each string to the length that the program gave. */
static bool pass_lengths(struct replay_call *call, int index, uint64_t count)
{
    GLint *lengths = call_scratch(call, count * sizeof *lengths);
    for (size_t i = 0; lengths && i < count; i++) {
        const struct value *string = value_item(&call->traced->arguments[index - 1], i);
        lengths[i] = has_bytes(string) ? (GLint)(string->count & INT32_MAX) : 0;
    }
    call->arguments[index].pointer = lengths;
    return lengths != NULL;
}

static bool pass_image(struct context *context, struct replay_call *call, int index, uint64_t count)
{
    const struct value *value = &call->traced->arguments[index];
    if (is_null(value) && call->dispatch->facts->parameters[index].flags & PARAMETER_OPTIONAL)
        return true;
    if (buffer_bound_at(context, GL_PIXEL_UNPACK_BUFFER_BINDING))
        return call_pass_offset(context, call, index, GL_PIXEL_UNPACK_BUFFER_BINDING);
    if (call->dispatch->facts->parameters[index].shape == SHAPE_COMPRESSED)
        return pass_data(context, call, index, count, compressed_size(context, call, count));
    uint64_t size;
    bool stipple = call->function == SP_GL_PolygonStipple;
    if (!image_size(context, call, false, stipple ? 32 : (int64_t)count, &size))
        return call_omit(call, OMITTED_BY_CAPTURE,
                         "the size of its pixel format and type is not known");
    return pass_data(context, call, index, size, size);
}

static bool pass_pointer(struct context *context, struct replay_call *call, int index)
{
    const struct parameter *parameter = &call->dispatch->facts->parameters[index];
    const struct value *value = &call->traced->arguments[index];
    uint64_t count = count_of(call, parameter);
    uint64_t size = saturating_product(count, parameter->size);
    call->arguments[index].pointer = NULL;
    switch (parameter->shape) {
    case SHAPE_HANDLED:
        return true;
    case SHAPE_COUNTED:
        if (parameter->flags & PARAMETER_UNPACKED &&
            buffer_bound_at(context, GL_PIXEL_UNPACK_BUFFER_BINDING))
            return call_pass_offset(context, call, index, GL_PIXEL_UNPACK_BUFFER_BINDING);
        if (parameter->flags & PARAMETER_OUTPUT)
            return (call->arguments[index].pointer = call_scratch(call, size)) != NULL;
        return pass_data(context, call, index, size, size);
    case SHAPE_PADDED:
        if (is_null(value))
            return (call->arguments[index].pointer = call_scratch(call, size)) != NULL;
        return pass_data(context, call, index, 0, size);
    case SHAPE_STRING:
        if (!has_bytes(value) || value->count + 1 < count)
            return call_refuse(call,
                               "argument %d is not a string of the length that the "
                               "call reads",
                               index + 1);
        call->arguments[index].pointer = value->bytes;
        return true;
    case SHAPE_STRINGS:
        return pass_strings(call, index, count);
    case SHAPE_LENGTHS:
        return pass_lengths(call, index, count);
    case SHAPE_PIXELS:
    case SHAPE_COMPRESSED:
        return pass_image(context, call, index, count);
    case SHAPE_TEXEL:
    case SHAPE_TYPED:
    case SHAPE_EVALUATOR:
        if (!typed_size(call, index, count, &size) && !is_null(value))
            return call_omit(call, OMITTED_BY_CAPTURE,
                             "the size of the type of its data is not known");
        return pass_data(context, call, index, size, size);
    default:
        return is_null(value) ||
               call_omit(call, OMITTED_BY_CAPTURE,
                         "the size of the data in argument %d is not known", index + 1);
    }
}

bool call_decode(struct context *context, struct replay_call *call)
{
    const struct gl_function *facts = call->dispatch->facts;
    uint32_t pointers = 0;
    for (int i = 0; i < facts->count; i++) {
        const struct parameter *parameter = &facts->parameters[i];
        if (parameter->shape == SHAPE_VALUE)
            call->arguments[i] =
                decode_value(context, call, parameter, &call->traced->arguments[i]);
        else
            pointers |= 1u << i;
    }
    /* Their lengths may come from arguments after them. */
    for (int i = 0; pointers >> i; i++) {
        if (pointers >> i & 1 && !pass_pointer(context, call, i))
            return false;
    }
    return true;
}

int call_handled_parameter(const struct replay_call *call)
{
    const struct gl_function *facts = call->dispatch->facts;
    int index = 0;
    while (index + 1 < facts->count && facts->parameters[index].shape != SHAPE_HANDLED)
        index++;
    return index;
}

static void remember_names(struct context *context, const struct replay_call *call)
{
    const struct gl_function *facts = call->dispatch->facts;
    if (facts->result_names)
        name_remember(context, call, facts->result_names, captured_result(call),
                      facts->result_names == NAMES_SYNC ? (uintptr_t)call->result.pointer
                                                        : (uint64_t)call->result.integer);
    for (int i = 0; i < facts->count; i++) {
        const struct parameter *parameter = &facts->parameters[i];
        if (!parameter->names || !(parameter->flags & PARAMETER_OUTPUT) ||
            parameter->shape != SHAPE_COUNTED)
            continue;
        const struct value *captured = &call->traced->arguments[i];
        const GLuint *made = call->arguments[i].pointer;
        for (size_t item = 0; item < count_of(call, parameter) && item < value_length(captured);
             item++)
            name_remember(context, call, parameter->names,
                          (GLuint)value_integer(&captured->items[item]), made[item]);
    }
}

void call_invoke(struct context *context, struct replay_call *call)
{
    if (call->flags & CALL_REFUSED || !call->address)
        return;
    bool repeated = call->flags & CALL_REPEATED;
    /* What a handler has asked of the driver may have raised errors that are not the call's. */
    if (call->dispatch->handler && !repeated)
        replay_collect_errors(call->replay);
    call->dispatch->facts->thunk(call->address, call->arguments, &call->result);
    if (!context->tracker.state.in_begin_end && !repeated &&
        (call->error = sp_gl_take_error(context->gl)))
        call_note_error(context, call);
    if (call->dispatch->facts->makes_names)
        remember_names(context, call);
}
