/* Handlers for buffer mappings, and for calls that read pixels or query results into a buffer. */
#include "worker/calls/handlers/handlers.h"

#include <inttypes.h>
#include <string.h>

static GLenum binding_of(GLenum target)
{
    static const GLenum bindings[][2] = {
        {GL_ARRAY_BUFFER, GL_ARRAY_BUFFER_BINDING},
        {GL_ELEMENT_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER_BINDING},
        {GL_UNIFORM_BUFFER, GL_UNIFORM_BUFFER_BINDING},
        {GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING},
        {GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING},
        {GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER_BINDING},
        {GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER_BINDING},
        {GL_TEXTURE_BUFFER, GL_TEXTURE_BUFFER_BINDING},
        {GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING},
        {GL_SHADER_STORAGE_BUFFER, GL_SHADER_STORAGE_BUFFER_BINDING},
        {GL_ATOMIC_COUNTER_BUFFER, GL_ATOMIC_COUNTER_BUFFER_BINDING},
        {GL_DRAW_INDIRECT_BUFFER, GL_DRAW_INDIRECT_BUFFER_BINDING},
        {GL_DISPATCH_INDIRECT_BUFFER, GL_DISPATCH_INDIRECT_BUFFER_BINDING},
        {GL_QUERY_BUFFER, GL_QUERY_BUFFER_BINDING},
        {GL_PARAMETER_BUFFER, GL_PARAMETER_BUFFER_BINDING},
    };
    for (size_t i = 0; i < SP_COUNT(bindings); i++) {
        if (bindings[i][0] == target)
            return bindings[i][1];
    }
    return GL_NONE;
}

/* The buffer that the call names, or that is bound to the target that it names. */
static GLuint buffer_of(const struct context *context, const struct replay_call *call)
{
    GLenum binding = binding_of((GLenum)call_integer(call, ROLE_TARGET, GL_NONE));
    return binding ? buffer_bound_at(context, binding) : (GLuint)call_integer(call, ROLE_BUFFER, 0);
}

void mappings_forget(struct replay *replay, const struct share_group *group, int64_t buffer)
{
    struct mapping_list *mappings = replay_setup(replay)->mappings;
    for (size_t i = mappings->count; i-- > 0;) {
        const struct mapping *mapping = &mappings->items[i];
        if (mapping->group == group && (buffer == ALL_BUFFERS || mapping->buffer == buffer))
            mappings->items[i] = mappings->items[--mappings->count];
    }
}

/* Forgets the mapping of a buffer that the call unmaps, or all if it cannot tell which. */
static void end_mapping(struct context *context, const struct replay_call *call)
{
    GLenum target = (GLenum)call_integer(call, ROLE_TARGET, GL_NONE);
    if (replay_setup(call->replay)->mappings->count > 0)
        mappings_forget(call->replay, context->group,
                        target && !binding_of(target) ? ALL_BUFFERS
                                                      : (int64_t)buffer_of(context, call));
}

void replay_buffer_data(struct context *context, struct replay_call *call)
{
    if (call_integer(call, ROLE_TARGET, GL_NONE) == GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD) {
        call_omit(call, OMITTED_BY_CAPTURE,
                  "the buffer is the program's own memory, which is not captured");
        return;
    }
    /* Immutable storage cannot be replaced, so there the call fails and the mapping lives on. */
    call_invoke(context, call);
    if (call->error != GL_INVALID_OPERATION)
        end_mapping(context, call);
}

void replay_unmap_buffer(struct context *context, struct replay_call *call)
{
    end_mapping(context, call);
    call_invoke(context, call);
}

static int64_t buffer_size(const struct context *context, const struct replay_call *call)
{
    const struct sp_gl *gl = context->gl;
    GLuint first = (GLuint)call->arguments[0].integer;
    void (*query)(GLuint, GLenum, GLint *) =
        call->function == SP_GL_MapNamedBufferEXT    ? gl->GetNamedBufferParameterivEXT
        : call->function == SP_GL_MapNamedBuffer     ? gl->GetNamedBufferParameteriv
        : call->function == SP_GL_MapObjectBufferATI ? gl->GetObjectBufferivATI
                                                     : gl->GetBufferParameteriv;
    GLint size = 0;
    if (query)
        query(first, GL_BUFFER_SIZE, &size);
    return size;
}

void replay_map_buffer(struct context *context, struct replay_call *call)
{
    uint64_t address = (uint64_t)captured_result(call);
    bool range = call_find(call, ROLE_LENGTH) >= 0;
    int64_t access = call_integer(call, ROLE_ACCESS, GL_READ_WRITE);
    call_invoke(context, call);
    if (!address || (range ? !(access & GL_MAP_WRITE_BIT) : access == GL_READ_ONLY))
        return;
    GLuint buffer = buffer_of(context, call);
    int64_t size = range ? call_integer(call, ROLE_LENGTH, 0) : buffer_size(context, call);
    if (!call->result.pointer || buffer == 0 || size <= 0) {
        size_t problem =
            replay_report(call->replay, SEVERITY_NOTE,
                          "the target cannot map the buffer, so writes to it are lost");
        omission_add(call->replay, (struct omission){OMITTED_BY_TARGET, REACH_FRAGMENTS,
                                                     .refused = true, .problem = problem});
        return;
    }
    mappings_forget(call->replay, context->group, buffer);
    struct mapping_list *mappings = replay_setup(call->replay)->mappings;
    *SP_APPEND(mappings) =
        (struct mapping){context->group, buffer, address, size, call->result.pointer};
}

/* apitrace records the application's writes to a mapped buffer as calls of memcpy. It adds some
 * that never were: to its own second mapping of a coherent buffer, and to a mapping for reading
 * that the driver reports as writable. As in glretrace, only what lies within a mapping is copied.
 */
void replay_memcpy(struct context *context, struct replay_call *call)
{
    (void)context;
    uint64_t address = (uint64_t)captured_integer(call, 0);
    uint64_t size = (uint64_t)captured_integer(call, 2);
    const struct value *data = trace_argument(call->traced, 1);
    if (size == 0)
        return;
    if (data->kind != VALUE_BLOB || data->count < size) {
        call_refuse(call, "it holds fewer bytes than it copies");
        return;
    }
    struct mapping_list *mappings = replay_setup(call->replay)->mappings;
    for (size_t i = mappings->count; i-- > 0;) {
        const struct mapping *mapping = &mappings->items[i];
        uint64_t offset = address - mapping->address;
        if (address < mapping->address || offset >= mapping->size)
            continue;
        uint64_t room = mapping->size - offset;
        memcpy(mapping->bytes + offset, data->bytes, size < room ? size : room);
        if (size <= room)
            return;
        size -= room;
        break;
    }
    replay_report(
        call->replay, SEVERITY_NOTE,
        "%" PRIu64 " bytes do not lie within a buffer mapped for writing, and are ignored", size);
}

void replay_read_pixels(struct context *context, struct replay_call *call)
{
    uint64_t size;
    if (buffer_bound_at(context, GL_PIXEL_PACK_BUFFER_BINDING)) {
        call_pass_offset(context, call, call_handled_parameter(call), GL_PIXEL_PACK_BUFFER_BINDING);
    } else if (image_size(context, call, true, call_integer(call, ROLE_WIDTH, 0), &size) &&
               size <= replay_setup(call->replay)->options.limits.max[LIMIT_BLOB]) {
        call->arguments[call_handled_parameter(call)].pointer = call_scratch(call, size);
    } else {
        return; /* nothing that is drawn depends on a read into the program's memory */
    }
    call_invoke(context, call);
}

/* A query that has an effect only when its result goes into a buffer. */
void replay_get_into_buffer(struct context *context, struct replay_call *call)
{
    GLenum binding =
        call_is(call, TRAIT_GETS_QUERY) ? GL_QUERY_BUFFER_BINDING : GL_PIXEL_PACK_BUFFER_BINDING;
    if (!buffer_bound_at(context, binding) || !call_find_address(context, call) ||
        !call_decode(context, call))
        return;
    call_pass_offset(context, call, call_handled_parameter(call), binding);
    call_invoke(context, call);
}

void replay_pixel_store(struct context *context, struct replay_call *call)
{
    /* That would have the driver go on using memory that we free after each call. */
    if (call->arguments[0].integer != GL_UNPACK_CLIENT_STORAGE_APPLE)
        call_invoke(context, call);
}
