#include "call_log/statement.h"

#include "base/text.h"
#include "calls/prototype.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct statement_writer {
    FILE *out;
    const char **kinds; /* of each object that the list makes, by number; NULL for the others */
    struct logged_check check;
};

static const char *item_type(const struct logged_argument *argument)
{
    if (argument->real)
        return argument->item == 8 ? "GLdouble" : "GLfloat";
    return argument->item == 1   ? "GLubyte"
           : argument->item == 2 ? "GLushort"
           : argument->item == 4 ? "GLuint"
                                 : "GLint64";
}

static void write_object(const struct statement_writer *writer, uint32_t number)
{
    const char *kind = writer->kinds[number];
    int index = 0;
    for (uint32_t i = 1; kind && i < number; i++)
        index += writer->kinds[i] && strcmp(writer->kinds[i], kind) == 0;
    if (kind)
        fprintf(writer->out, "%s[%d]", kind, index);
    else
        fputc('0', writer->out);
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

static void write_items(FILE *out, const void *data, const struct logged_argument *argument)
{
    fprintf(out, "(const void *)(const %s[]){%s", item_type(argument), argument->size ? "" : "0");
    for (size_t at = 0; at + argument->item <= argument->size; at += argument->item) {
        union {
            uint8_t byte;
            uint16_t half;
            uint32_t word;
            int64_t wide;
            float single;
            double real;
        } item = {.wide = 0};
        memcpy(&item, (const char *)data + at, argument->item);
        fputs(at ? ", " : "", out);
        if (argument->real)
            write_real(out, argument->item == 8 ? item.real : item.single);
        else if (argument->item == 8)
            fprintf(out, "%" PRId64, item.wide);
        else if (argument->item == 4)
            fprintf(out, "0x%x", item.word);
        else
            fprintf(out, "%d", argument->item == 2 ? item.half : item.byte);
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
    else if (is_enum && strcmp(parameter->name, "mode") == 0 && primitive_name((GLenum)value))
        fputs(primitive_name((GLenum)value), out);
    else if (strcmp(parameter->type, "GLbitfield") == 0)
        write_buffer_bits(out, (uint32_t)value);
    else if (strcmp(parameter->name, "mask") == 0)
        fprintf(out, "0x%02x", (uint32_t)value);
    else
        fprintf(out, "%" PRId64, value);
}

static void write_texts(FILE *out, const char *text, int64_t count)
{
    fputs("(const GLchar *[]){", out);
    for (int64_t i = 0; i < count; i++, text += strlen(text) + 1) {
        fputs(i ? ", " : "", out);
        write_c_string(out, text, strlen(text));
    }
    fputc('}', out);
}

static void write_preset_output(FILE *out, const uint8_t *bytes, size_t size)
{
    if (size > 1 && memcmp(bytes, bytes + 1, size - 1) == 0) {
        fprintf(out, "memset(out, %d, %zu)", bytes[0], size);
        return;
    }
    fputs("memcpy(out, ", out);
    write_items(out, bytes, &(struct logged_argument){.size = (uint32_t)size, .item = 1});
    fprintf(out, ", %zu)", size);
}

static void write_value(FILE *out, const struct parameter *parameter, union value value)
{
    if (parameter->kind == VALUE_POINTER)
        fprintf(out, value.pointer ? "(void *)%zu" : "%zu", (size_t)value.pointer);
    else if (parameter->kind == VALUE_REAL)
        write_real(out, value.real);
    else
        write_integer(out, parameter, value.integer);
}

static void write_argument(struct statement_writer *writer, const struct entry *entry, int index)
{
    const struct logged_argument *argument = &entry->arguments[index];
    const void *data = entry_data(entry, index);
    uint32_t number = (uint32_t)argument->value.integer;
    FILE *out = writer->out;
    switch (argument->form) {
    case ARGUMENT_VALUE:
        write_value(out, &prototype_of(entry->function).parameters[index], argument->value);
        break;
    case ARGUMENT_NEW_OBJECTS:
        for (uint32_t i = 0; i < argument->size; i++)
            writer->kinds[number + i] = object_kind(entry->function, index);
        fputc('&', out);
        write_object(writer, number);
        break;
    case ARGUMENT_OBJECT:
        write_object(writer, number);
        break;
    case ARGUMENT_OBJECTS:
        fputs("(const GLuint[]){", out);
        for (size_t i = 0; i < argument->size / sizeof(uint32_t); i++) {
            write_object(writer, ((const uint32_t *)data)[i]);
            fputs(", ", out);
        }
        fputs("0}", out);
        break;
    case ARGUMENT_INPUT:
        write_items(out, data, argument);
        break;
    case ARGUMENT_PRESET_OUTPUT:
        write_preset_output(out, data, argument->size);
        break;
    case ARGUMENT_TEXT:
        write_c_string(out, data, strlen(data));
        break;
    case ARGUMENT_TEXTS:
        write_texts(out, data, argument->value.integer);
        break;
    default:
        fputs(argument->form == ARGUMENT_SYNC    ? "fence"
              : argument->form == ARGUMENT_IMAGE ? "image"
                                                 : "(void *)out",
              out);
    }
}

static void write_call(struct statement_writer *writer, const struct entry *entry)
{
    const struct logged_argument *output = entry_output(entry);
    FILE *out = writer->out;
    if (entry->made) {
        writer->kinds[entry->made] = object_kind(entry->function, RESULT);
        write_object(writer, entry->made);
        fputs(" = ", out);
    } else if (entry->function == SP_GL_FenceSync) {
        fputs("fence = ", out);
    } else if (entry->checked && !output) {
        fputs("result = ", out);
    }
    fprintf(out, "%s(", sp_gl_function_name((int)entry->function));
    for (int i = 0; i < prototype_of(entry->function).count; i++) {
        fputs(i ? ", " : "", out);
        write_argument(writer, entry, i);
    }
    fputs(");", out);
    if (!entry->checked || writer->check.form != CHECK_OBSERVED)
        return;
    if (output)
        fprintf(out, " same &= checksum(%u) == 0x%" PRIx64 ";", output->size, entry->observed);
    else
        fprintf(out, " same &= result == %" PRId64 ";", entry->observed);
}

static void write_verdict(FILE *out, struct logged_check check)
{
    static const char *const types[] = {
        [CHECK_USHORT] = "GLushort", [CHECK_INT] = "GLint",     [CHECK_UINT] = "GLuint",
        [CHECK_INT64] = "GLint64",   [CHECK_FLOAT] = "GLfloat", [CHECK_DOUBLE] = "GLdouble"};
    const char *name = constant_name((GLenum)check.expected);
    if (check.form == CHECK_OBSERVED) {
        fputs("return same;", out);
        return;
    }
    fputs("return verdict(", out);
    if (check.form == CHECK_RESULT)
        fputs("result", out);
    else if (check.form == CHECK_UBYTE)
        fprintf(out, "out[%zu]", check.index);
    else if (check.form == CHECK_RGB)
        fputs("out[0] << 16 | out[1] << 8 | out[2]", out);
    else if (check.form == CHECK_LIT)
        fputs("(!!out[0] << 16 | !!out[1] << 8 | !!out[2]) * 0xff", out);
    else
        fprintf(out, "((%s *)out)[%zu]", types[check.form], check.index);
    if (name && (check.form == CHECK_RESULT || check.form == CHECK_INT))
        fprintf(out, ", %s);", name);
    else if (check.expected < 0)
        fprintf(out, ", %" PRId64 ");", check.expected);
    else
        fprintf(out, ", 0x%0*" PRIx64 ");", check.form >= CHECK_RGB ? 6 : 2, check.expected);
}

static void write_entry(struct statement_writer *writer, const struct entry *entry)
{
    FILE *out = writer->out;
    int number = (int)entry_integer(entry, 0);
    if (entry->kind == ENTRY_CALL)
        write_call(writer, entry);
    else if (entry->kind == ENTRY_WINDOW)
        fprintf(out, "use_window(%d, %d, %d);", number, (int)entry_integer(entry, 1),
                (int)entry_integer(entry, 2));
    else if (entry->kind == ENTRY_CONTEXT || entry->kind == ENTRY_IMAGE)
        fprintf(out, "%s(%d);", entry->kind == ENTRY_IMAGE ? "make_image" : "use_context", number);
    else if (entry->kind == ENTRY_SWAP || entry->kind == ENTRY_RELEASE)
        fprintf(out, "use_egl(%s);",
                entry->kind == ENTRY_SWAP ? "SWAP_BUFFERS" : "RELEASE_CONTEXT");
    else if (entry->kind == ENTRY_COMMENT)
        fprintf(out, "/* %s */", (const char *)entry->data);
    else if (entry->kind == ENTRY_VERDICT)
        write_verdict(out, writer->check);
}

struct sp_strings call_list_statements(const struct call_list *list)
{
    struct sp_strings statements = {0};
    struct statement_writer writer = {
        .kinds = sp_alloc(call_list_objects(list) + 1, sizeof *writer.kinds),
        .check = call_list_check(list)};
    for (size_t i = 0; i < list->count; i++) {
        char *text = NULL;
        size_t length = 0;
        writer.out = open_memstream(&text, &length);
        if (!writer.out)
            abort(); /* there is no memory left */
        write_entry(&writer, &list->items[i]);
        fclose(writer.out);
        if (length)
            sp_strings_add(&statements, text);
        free(text);
    }
    free(writer.kinds);
    return statements;
}
