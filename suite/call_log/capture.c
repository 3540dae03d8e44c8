#include "call_log/capture.h"

#include "base/memory.h"
#include "calls/prototype.h"

#include <stdlib.h>
#include <string.h>

struct capture capture_start(void)
{
    return (struct capture){.client = {.pack.alignment = 4, .unpack.alignment = 4}};
}

void capture_free(struct capture *capture)
{
    free(capture->objects.items);
    free(capture->data.items);
}

static bool is_location(const char *kind)
{
    return strcmp(kind, "location") == 0;
}

/* The number of the latest object of that name, or 0. */
static uint32_t find_object(const struct capture *capture, const char *kind, GLuint name)
{
    for (size_t i = capture->objects.count; i-- > 0;) {
        const struct named_object *object = &capture->objects.items[i];
        if (object->name == name && strcmp(object->kind, kind) == 0 &&
            (!is_location(kind) || object->program == capture->program))
            return (uint32_t)i + 1;
    }
    return 0;
}

static void append(struct capture *capture, struct logged_argument *argument, const void *bytes,
                   size_t size)
{
    size_t start = argument->size ? capture->data.count : (capture->data.count + 7) / 8 * 8;
    capture->data.items =
        sp_grow(capture->data.items, &capture->data.capacity, start + size + 1, 1);
    memcpy(capture->data.items + start, bytes, size);
    capture->data.count = start + size;
    if (!argument->size)
        argument->offset = (uint32_t)start;
    argument->size += (uint32_t)size;
}

static void capture_texts(struct capture *capture, const struct call *call,
                          struct logged_argument *argument)
{
    const GLchar *const *texts = call->arguments[2].pointer;
    const GLint *lengths = call->function == SP_GL_ShaderSource ? call->arguments[3].pointer : NULL;
    *argument = (struct logged_argument){call->arguments[1], .form = ARGUMENT_TEXTS};
    for (int64_t i = 0; i < call->arguments[1].integer; i++) {
        append(capture, argument, texts[i],
               lengths && lengths[i] >= 0 ? (size_t)lengths[i] : strlen(texts[i]));
        append(capture, argument, "", 1);
    }
}

static bool capture_pointer(struct capture *capture, const struct call *call, int index,
                            struct logged_argument *argument)
{
    const struct parameter *parameter = &prototype_of(call->function).parameters[index];
    const void *pointer = call->arguments[index].pointer;
    const char *kind = object_kind(call->function, index);
    struct extent extent = extent_of(&capture->client, call, index);
    bool input = strstr(parameter->type, "const") != NULL;
    if (extent.kind == EXTENT_MEMORY && !input && !extent.size && !kind) {
        extent.size = capture->image_size;
        extent.has_gaps = extent.size > 0;
        capture->image_size = 0;
    }
    *argument = (struct logged_argument){.item = (uint8_t)extent.item, .real = extent.real};
    if (pointer && strcmp(parameter->type, "const GLchar *") == 0) {
        argument->form = ARGUMENT_TEXT;
        append(capture, argument, pointer, strlen(pointer) + 1);
    } else if (strcmp(parameter->type, "GLeglImageOES") == 0) {
        argument->form = ARGUMENT_IMAGE;
    } else if (strcmp(parameter->type, "GLsync") == 0) {
        argument->form = ARGUMENT_SYNC;
    } else if (extent.kind == EXTENT_UNKNOWN) {
        return false;
    } else if (extent.kind == EXTENT_OFFSET || !pointer) {
        argument->value = call->arguments[index];
    } else if (kind && !input) {
        argument->form = ARGUMENT_NEW_OBJECTS;
        argument->value.integer = (int64_t)capture->objects.count + 1;
        argument->size = (uint32_t)(extent.size / sizeof(GLuint));
    } else if (kind) {
        argument->form = ARGUMENT_OBJECTS;
        for (size_t i = 0; i < extent.size / sizeof(GLuint); i++)
            append(capture, argument,
                   &(uint32_t){find_object(capture, kind, ((const GLuint *)pointer)[i])},
                   sizeof(uint32_t));
    } else if (input || extent.has_gaps) {
        argument->form = input ? ARGUMENT_INPUT : ARGUMENT_PRESET_OUTPUT;
        append(capture, argument, pointer, extent.size);
    } else {
        argument->form = ARGUMENT_OUTPUT;
        argument->size = (uint32_t)extent.size;
    }
    return true;
}

static struct entry with_data(const struct capture *capture, struct entry entry)
{
    entry.data = capture->data.items;
    entry.size = capture->data.count;
    return entry;
}

bool capture_call(struct capture *capture, const struct call *call, struct entry *entry)
{
    struct prototype prototype = prototype_of(call->function);
    bool known = prototype.count <= MAX_ARGUMENTS;
    *entry = (struct entry){.kind = ENTRY_CALL, .function = call->function};
    capture->data.count = 0;
    if (object_kind(call->function, RESULT))
        entry->made = (uint32_t)capture->objects.count + 1;
    for (int i = 0; known && i < prototype.count; i++) {
        const struct parameter *parameter = &prototype.parameters[i];
        struct logged_argument *argument = &entry->arguments[i];
        const char *kind = object_kind(call->function, i);
        uint32_t object = 0;
        if (call->function == SP_GL_ShaderSource && i == 3)
            break; /* the texts now end with a NUL, so they need no lengths */
        if (i == 2 && strstr(parameter->type, "const GLchar *") &&
            strcmp(parameter->length, "count") == 0)
            capture_texts(capture, call, argument);
        else if (parameter->kind == VALUE_POINTER)
            known = capture_pointer(capture, call, i, argument);
        else if (kind && (object = find_object(capture, kind, (GLuint)call->arguments[i].integer)))
            *argument = (struct logged_argument){.value.integer = object, .form = ARGUMENT_OBJECT};
        else
            argument->value = call->arguments[i];
    }
    *entry = with_data(capture, *entry);
    return known;
}

struct entry capture_client_array(struct capture *capture, size_t vertices)
{
    const struct client_state *client = &capture->client;
    int first = client->positions_are_attribute;
    struct entry entry = {.function = first ? SP_GL_VertexAttribPointer : SP_GL_VertexPointer};
    struct logged_argument *array = &entry.arguments[first ? 5 : 3];
    entry.arguments[first].value.integer = client->position_size;
    entry.arguments[first + 1].value.integer = GL_FLOAT;
    *array = (struct logged_argument){.form = ARGUMENT_INPUT, .item = sizeof(float), .real = true};
    capture->data.count = 0;
    append(capture, array, client->positions,
           vertices * (size_t)client->position_size * sizeof(float));
    return with_data(capture, entry);
}

void capture_objects(struct capture *capture, const struct call *call)
{
    struct prototype prototype = prototype_of(call->function);
    const char *kind = object_kind(call->function, RESULT);
    if (kind)
        *SP_APPEND(&capture->objects) =
            (struct named_object){kind, (GLuint)call->result.integer,
                                  is_location(kind) ? (GLuint)call->arguments[0].integer : 0};
    if (call->function == SP_GL_UseProgram)
        capture->program = (GLuint)call->arguments[0].integer;
    for (int i = 0; i < prototype.count; i++) {
        kind = object_kind(call->function, i);
        if (!kind || strcmp(prototype.parameters[i].type, "GLuint *") != 0)
            continue;
        size_t count = extent_of(&capture->client, call, i).size / sizeof(GLuint);
        for (size_t k = 0; k < count; k++)
            *SP_APPEND(&capture->objects) =
                (struct named_object){kind, ((const GLuint *)call->arguments[i].pointer)[k], 0};
    }
}
