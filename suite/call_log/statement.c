#include "call_log/statement.h"

#include "base/memory.h"
#include "calls/prototype.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const char *item_type(struct extent extent)
{
    if (extent.real)
        return extent.item == 8 ? "GLdouble" : "GLfloat";
    return extent.item == 1   ? "GLubyte"
           : extent.item == 2 ? "GLushort"
           : extent.item == 4 ? "GLuint"
                              : "GLint64";
}

/* Shaders and programs share their names. Lists come in ranges, so they keep their numbers. */
static const char *object_kind(const struct parameter *parameter)
{
    static const char *const kinds[][2] = {{"buffer", "buffer"},
                                           {"framebuffer", "framebuffer"},
                                           {"program", "program"},
                                           {"shader", "program"},
                                           {"renderbuffer", "renderbuffer"},
                                           {"query", "query"},
                                           {"texture", "texture"},
                                           {"vertex array", "vertex_array"},
                                           {"sampler", "sampler"},
                                           {"program pipeline", "pipeline"},
                                           {"transform feedback", "feedback"}};
    for (size_t i = 0; i < SP_COUNT(kinds); i++)
        if (strcmp(parameter->object, kinds[i][0]) == 0)
            return kinds[i][1];
    return NULL;
}

/* Writes the latest object of that name, or with no `name`, the next object of the kind. */
static void write_object(const struct statement_writer *writer, const char *kind,
                         const GLuint *name)
{
    int index = -1, total = 0;
    for (size_t i = 0; i < writer->objects.count; i++) {
        if (strcmp(writer->objects.items[i].kind, kind) != 0)
            continue;
        if (name && writer->objects.items[i].name == *name)
            index = total;
        total++;
    }
    if (name && index < 0)
        fprintf(writer->out, "%u", *name);
    else
        fprintf(writer->out, "%s[%d]", kind, name ? index : total);
}

static void write_real(FILE *out, double value)
{
    if (isfinite(value))
        fprintf(out, "%.9g", value);
    else
        fputs(isnan(value) ? "0.0 / 0.0" : value > 0 ? "1.0 / 0.0" : "-1.0 / 0.0", out);
}

void write_c_string(FILE *out, const char *text, size_t length)
{
    fputc('"', out);
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)text[i];
        if (c == '\n')
            fputs("\\n", out);
        else if (c < ' ' || c > '~' || strchr("\"\\?", c))
            fprintf(out, "\\%03o", c);
        else
            fputc(c, out);
    }
    fputc('"', out);
}

static void write_items(FILE *out, const void *data, struct extent extent)
{
    fprintf(out, "(const void *)(const %s[]){%s", item_type(extent), extent.size ? "" : "0");
    for (size_t at = 0; at + extent.item <= extent.size; at += extent.item) {
        union {
            uint8_t byte;
            uint16_t half;
            uint32_t word;
            int64_t wide;
            float single;
            double real;
        } item = {.wide = 0};
        memcpy(&item, (const char *)data + at, extent.item);
        fputs(at ? ", " : "", out);
        if (extent.real)
            write_real(out, extent.item == 8 ? item.real : item.single);
        else if (extent.item == 8)
            fprintf(out, "%" PRId64, item.wide);
        else if (extent.item == 4)
            fprintf(out, "0x%x", item.word);
        else
            fprintf(out, "%d", extent.item == 2 ? item.half : item.byte);
    }
    fputc('}', out);
}

static void write_buffer_bits(FILE *out, uint32_t bits)
{
    const char *separator = "";
    static const char *const names[] = {"COLOR", "DEPTH", "STENCIL"};
    static const uint32_t values[] = {GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT,
                                      GL_STENCIL_BUFFER_BIT};
    for (size_t i = 0; i < SP_COUNT(values); i++) {
        if (bits & values[i]) {
            fprintf(out, "%sGL_%s_BUFFER_BIT", separator, names[i]);
            separator = " | ";
            bits &= ~values[i];
        }
    }
    if (bits || !*separator)
        fprintf(out, "%s0x%x", separator, bits);
}

static void write_integer(FILE *out, const struct parameter *parameter, int64_t value)
{
    bool is_enum = strcmp(parameter->type, "GLenum") == 0;
    const char *name = is_enum || strcmp(parameter->name, "internalformat") == 0 ||
                               strcmp(parameter->name, "param") == 0
                           ? constant_name((GLenum)value)
                           : NULL;
    if (name)
        fputs(name, out);
    else if (is_enum && !value &&
             (strstr(parameter->name, "fail") || strstr(parameter->name, "pass")))
        fputs("GL_ZERO", out);
    else if (is_enum && value == GL_TRIANGLES && strcmp(parameter->name, "mode") == 0)
        fputs("GL_TRIANGLES", out);
    else if (strcmp(parameter->type, "GLbitfield") == 0)
        write_buffer_bits(out, (uint32_t)value);
    else if (strcmp(parameter->name, "mask") == 0)
        fprintf(out, "0x%02x", (uint32_t)value);
    else
        fprintf(out, "%" PRId64, value);
}

static void write_sources(FILE *out, const struct call *call)
{
    const GLchar *const *strings = call->arguments[2].pointer;
    const GLint *lengths = call->function == SP_GL_ShaderSource ? call->arguments[3].pointer : NULL;
    fputs("(const GLchar *[]){", out);
    for (int64_t i = 0; i < call->arguments[1].integer; i++) {
        fputs(i ? ", " : "", out);
        write_c_string(out, strings[i],
                       lengths && lengths[i] >= 0 ? (size_t)lengths[i] : strlen(strings[i]));
    }
    fputc('}', out);
}

static bool write_pointer(const struct statement_writer *writer, const struct call *call, int index,
                          struct output *output)
{
    FILE *out = writer->out;
    const struct parameter *parameter = &prototype_of(call->function).parameters[index];
    const void *pointer = call->arguments[index].pointer;
    const char *kind = object_kind(parameter);
    struct extent extent = extent_of(&writer->client, call, index);
    if (pointer && strcmp(parameter->type, "const GLchar *") == 0) {
        write_c_string(out, pointer, strlen(pointer));
    } else if (strcmp(parameter->type, "GLeglImageOES") == 0) {
        fputs("image", out); /* the one that make_image() has made */
    } else if (extent.kind == EXTENT_UNKNOWN || strcmp(parameter->type, "GLsync") == 0) {
        return false;
    } else if (extent.kind == EXTENT_OFFSET || !pointer) {
        fprintf(out, pointer ? "(void *)%zu" : "%zu", (size_t)pointer);
    } else if (!strstr(parameter->type, "const") && kind) {
        fputc('&', out);
        write_object(writer, kind, NULL);
    } else if (!strstr(parameter->type, "const")) {
        const char *type =
            strncmp(parameter->type, "GLint *", 7) == 0 ? "GLint" : item_type(extent);
        *output = (struct output){false, pointer, extent.size, type};
        if (extent.has_gaps) {
            fputs("memcpy(out, ", out);
            write_items(out, pointer, (struct extent){.size = extent.size, .item = 1});
            fprintf(out, ", %zu)", extent.size);
        } else {
            fputs("(void *)out", out);
        }
    } else if (kind) {
        fputs("(const GLuint[]){", out);
        for (size_t i = 0; i < extent.size / sizeof(GLuint); i++) {
            write_object(writer, kind, (const GLuint *)pointer + i);
            fputs(", ", out);
        }
        fputs("0}", out);
    } else {
        write_items(out, pointer, extent);
    }
    return true;
}

bool statement_write(const struct statement_writer *writer, const struct call *call,
                     struct output *output)
{
    struct prototype prototype = prototype_of(call->function);
    FILE *out = writer->out;
    bool known = true;
    *output = (struct output){0};
    if (object_kind(prototype.result)) {
        write_object(writer, object_kind(prototype.result), NULL);
        fputs(" = ", out);
    } else if (prototype.result->kind == VALUE_INTEGER &&
               strcmp(prototype.result->type, "void") != 0) {
        output->returned = true;
        fputs("result = ", out);
    }
    if (call->function == SP_GL_FenceSync)
        fputs("fence = ", out);
    fprintf(out, "%s(", sp_gl_function_name((int)call->function));
    for (int i = 0; i < prototype.count; i++) {
        const struct parameter *parameter = &prototype.parameters[i];
        fputs(i ? ", " : "", out);
        if (call->function == SP_GL_ShaderSource && i == 2) {
            write_sources(out, call);
            fputs(", 0", out);
            break;
        }
        if (i == 2 && strstr(parameter->type, "const GLchar *") &&
            strcmp(parameter->length, "count") == 0)
            write_sources(out, call);
        else if (strcmp(parameter->type, "GLsync") == 0)
            fputs("fence", out); /* a case has one at a time */
        else if (parameter->kind == VALUE_POINTER)
            known &= write_pointer(writer, call, i, output);
        else if (parameter->kind == VALUE_REAL)
            write_real(out, call->arguments[i].real);
        else if (object_kind(parameter))
            write_object(writer, object_kind(parameter),
                         &(GLuint){(GLuint)call->arguments[i].integer});
        else
            write_integer(out, parameter, call->arguments[i].integer);
    }
    fputs(");", out);
    return known;
}

void statement_write_array(const struct statement_writer *writer, size_t vertices)
{
    FILE *out = writer->out;
    const struct client_state *client = &writer->client;
    if (client->positions_are_attribute)
        fprintf(out, "glVertexAttribPointer(0, %d, GL_FLOAT, 0, 0, ", client->position_size);
    else
        fprintf(out, "glVertexPointer(%d, GL_FLOAT, 0, ", client->position_size);
    size_t size = vertices * (size_t)client->position_size * sizeof(float);
    write_items(out, client->positions,
                (struct extent){EXTENT_MEMORY, size, sizeof(float), true, false});
    fputs(");", out);
}

void statement_name_objects(struct statement_writer *writer, const struct call *call)
{
    struct prototype prototype = prototype_of(call->function);
    if (object_kind(prototype.result))
        *SP_APPEND(&writer->objects) =
            (struct named_object){object_kind(prototype.result), (GLuint)call->result.integer};
    /* glGen and glCreate functions end with a count and an array. */
    if (prototype.count < 2)
        return;
    const struct parameter *last = &prototype.parameters[prototype.count - 1];
    const union value *count = &call->arguments[prototype.count - 2];
    if (object_kind(last) && strcmp(last->type, "GLuint *") == 0 && strcmp(last->length, "n") == 0)
        for (int64_t i = 0; i < count->integer; i++)
            *SP_APPEND(&writer->objects) =
                (struct named_object){object_kind(last), ((const GLuint *)count[1].pointer)[i]};
}
