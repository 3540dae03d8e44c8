#include "parent/reproducer/program.h"

#include "base/text.h"
#include "call_log/statement.h"
#include "calls/prototype.h"
#include "target/identity.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Generated from templates/: a string NAME_template for each. */
#include "templates.inc"

enum { COLUMNS = 100, MAX_PROGRAM_SIZE = 512 * 1024, MAX_LISTED_WIDTH = 200 };

/* The identifiers that the statements use, and that the program must therefore declare. */
struct identifiers {
    struct sp_strings functions, constants, types, arrays;
    long *last_indices; /* the highest that is used, for each array */
    size_t capacity;
};

static const struct {
    const char *name, *definition;
} types[] = {
    {"GLenum", "unsigned"},    {"GLbitfield", "unsigned"},   {"GLuint", "unsigned"},
    {"GLint", "int"},          {"GLsizei", "int"},           {"GLfixed", "int"},
    {"GLbyte", "signed char"}, {"GLubyte", "unsigned char"}, {"GLboolean", "unsigned char"},
    {"GLchar", "char"},        {"GLshort", "short"},         {"GLushort", "unsigned short"},
    {"GLfloat", "float"},      {"GLclampf", "float"},        {"GLdouble", "double"},
    {"GLclampd", "double"},    {"GLint64", "long long"},     {"GLuint64", "unsigned long long"},
    {"GLintptr", "long"},      {"GLsizeiptr", "long"},       {"GLeglImageOES", "void *"},
};

static void note_word(struct identifiers *used, const char *word, const char *after)
{
    if (strncmp(word, "GL", 2) == 0) {
        sp_strings_intern(word[2] == '_' ? &used->constants : &used->types, word);
    } else if (*after == '(' && sp_gl_function_find(word) >= 0) {
        sp_strings_intern(&used->functions, word);
    } else if (*after == '[' && strcmp(word, "out") != 0 && isdigit((unsigned char)after[1])) {
        size_t array = sp_strings_intern(&used->arrays, word);
        long index = strtol(after + 1, NULL, 10);
        used->last_indices = sp_grow(used->last_indices, &used->capacity, array + 1, sizeof index);
        if (index > used->last_indices[array])
            used->last_indices[array] = index;
    }
}

static void scan(struct identifiers *used, const char *text)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    while (*text) {
        size_t length = strspn(text, letters);
        char word[96];
        if (*text == '"') /* a quote inside a string is written as a number */
            length = strcspn(text + 1, "\"") + (strchr(text + 1, '"') ? 2 : 1);
        else if (length && isalpha((unsigned char)*text) &&
                 snprintf(word, sizeof word, "%.*s", (int)length, text) < (int)sizeof word)
            note_word(used, word, text + length);
        text += length ? length : 1;
    }
}

static void write_comment_lines(FILE *out, const char *text)
{
    char *clean = sp_text_clean(text);
    fputs(" * ", out);
    for (const char *next = clean; *next; next++) {
        fputc(*next, out);
        if (*next == '\n')
            fputs(" * ", out);
        else if (strchr("*/?", next[0]) && next[1] && strchr("*/?", next[1]))
            fputc(' ', out);
    }
    fputc('\n', out);
    free(clean);
}

static void write_heading(FILE *out, const struct reduction *reduction, const char *name,
                          bool finishes, const struct sp_identity *driver,
                          const struct sp_spec *spec)
{
    char *text = sp_format("%s\n%s\n\nReduced from %s, on %s, %s", reduction->title,
                           reduction->text, name, driver->renderer, driver->version);
    fputs("/* Written by stencil-suite " STENCILPROOF_VERSION ".\n *\n", out);
    write_comment_lines(out, text);
    free(text);
    fputs(" *\n * Build and run: cc -o bug FILE.c -ldl && ./bug [PATH OF ANOTHER DRIVER]\n", out);
    for (size_t i = 0; i < spec->environment.count; i++) {
        if (strncmp(spec->environment.items[i], "LD_", 3) != 0)
            continue;
        fputs(" * with this in the environment:\n", out);
        write_comment_lines(out, spec->environment.items[i]);
    }
    fprintf(out,
            " * If the driver has the bug, the program %s. show_bug() has the GL calls. */\n"
            "#define _POSIX_C_SOURCE 200809L\n"
            "#include <dlfcn.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n\n",
            finishes ? "prints FAIL and exits with status 1" : "crashes or hangs");
}

static void write_define(FILE *out, const char *name, const char *text)
{
    fprintf(out, "#define %s ", name);
    write_c_string(out, text, strlen(text));
    fputc('\n', out);
}

static void write_settings(FILE *out, const struct sp_identity *driver, const struct sp_spec *spec)
{
    const char *library = driver->library, *slash = strrchr(library, '/');
    /* A self-contained libEGL.so finds the libGLESv2.so beside it only if that is loaded. */
    char *client = slash && strcmp(slash, "/libEGL.so") == 0
                       ? sp_format("%.*s/libGLESv2.so", (int)(slash - library), library)
                       : sp_copy_text("");
    write_define(out, "LIBRARY", library);
    write_define(out, "CLIENT_LIBRARY", client);
    write_define(out, "DISPLAY_NAME", driver->display);
    write_define(out, "RENDERER", spec->renderer_patterns.count ? driver->renderer : "");
    fputs("#define SET_ENVIRONMENT", out);
    for (size_t i = 0; i < spec->environment.count; i++) {
        const char *setting = spec->environment.items[i], *value = strchr(setting, '=') + 1;
        fputs(" \\\n    setenv(", out);
        write_c_string(out, setting, (size_t)(value - 1 - setting));
        fputs(", ", out);
        write_c_string(out, value, strlen(value));
        fputs(", 1);", out);
    }
    free(client);
}

static void write_functions(FILE *out, const struct sp_strings *functions)
{
    fputs("#define FUNCTIONS(F)", out);
    for (size_t k = 0; k < functions->count; k++) {
        const char *name = functions->items[k];
        struct prototype prototype = prototype_of((enum sp_gl_function)sp_gl_function_find(name));
        fprintf(out, " \\\n    F(%s, %s, (%s", prototype.result->type, name,
                prototype.count ? "" : "void");
        for (int i = 0; i < prototype.count; i++)
            fprintf(out, "%s%s", i ? ", " : "", prototype.parameters[i].type);
        fputs("))", out);
    }
    fputs("\n#define DECLARE(type, name, parameters) static type(*name) parameters;\n"
          "FUNCTIONS(DECLARE)\n\n",
          out);
}

static void write_declarations(FILE *out, const struct sp_strings *statements)
{
    struct identifiers used = {0};
    for (size_t i = 0; i < statements->count; i++)
        scan(&used, statements->items[i]);
    for (size_t k = 0; k < used.functions.count; k++) {
        struct prototype prototype =
            prototype_of((enum sp_gl_function)sp_gl_function_find(used.functions.items[k]));
        scan(&used, prototype.result->type);
        for (int i = 0; i < prototype.count; i++)
            scan(&used, prototype.parameters[i].type);
    }
    for (size_t i = 0; i < SP_COUNT(types); i++)
        if (sp_strings_find(&used.types, types[i].name) < used.types.count)
            fprintf(out, "typedef %s %s;\n", types[i].definition, types[i].name);
    if (sp_strings_find(&used.types, "GLsync") < used.types.count)
        fputs("typedef void *GLsync;\nstatic GLsync fence;\n", out);
    for (size_t i = 0; i < used.constants.count; i++)
        fprintf(out, "#define %s 0x%04X\n", used.constants.items[i],
                constant_value(used.constants.items[i]));
    write_functions(out, &used.functions);
    /* One call may make several objects, of which only the first need be mentioned. */
    for (size_t i = 0; i < used.arrays.count; i++)
        fprintf(out, "static unsigned %s[%ld];\n", used.arrays.items[i], used.last_indices[i] + 16);
    struct sp_strings *lists[] = {&used.functions, &used.constants, &used.types, &used.arrays};
    for (size_t i = 0; i < SP_COUNT(lists); i++)
        sp_strings_free(lists[i]);
    free(used.last_indices);
}

/* Breaks a long line after its commas. */
static void write_statement(FILE *out, const char *text)
{
    bool in_string = false;
    int column = fprintf(out, "    ");
    for (; *text; text++, column++) {
        in_string ^= *text == '"';
        fputc(*text, out);
        if (*text == ',' && !in_string && column > COLUMNS - 16)
            column = fprintf(out, "\n       ");
    }
    fputc('\n', out);
}

static void write_calls(FILE *out, const struct call_list *list,
                        const struct sp_strings *statements)
{
    enum check_form form = call_list_check(list).form;
    if (call_list_find(list, ENTRY_SWAP) || call_list_find(list, ENTRY_RELEASE))
        fputs("enum { SWAP_BUFFERS, RELEASE_CONTEXT };\nstatic void use_egl(int action);\n", out);
    if (call_list_find(list, ENTRY_CONTEXT))
        fputs("static void use_context(int number);\n", out);
    if (call_list_find(list, ENTRY_IMAGE))
        fputs("static void make_image(int texture), *image;\n", out);
    fprintf(out,
            "long long result;\nunsigned char out[1 << 26] __attribute__((aligned(8)));\n"
            "static void use_window(int number, int width, int height);\n\n%s\nstatic int "
            "show_bug(void)\n{\n",
            form == CHECK_NONE       ? ""
            : form == CHECK_OBSERVED ? checksum_template
                                     : verdict_template);
    for (size_t i = 0; i < statements->count; i++)
        write_statement(out, statements->items[i]);
    fprintf(out, "%s}\n\n", form == CHECK_NONE ? "    return 0;\n" : "");
}

static void write_set_up(FILE *out, const struct call_list *list, const struct sp_identity *driver,
                         const struct sp_spec *spec)
{
    const struct logged_context *context = (const void *)call_list_find(list, ENTRY_CASE)->data;
    bool uses_egl = call_list_find(list, ENTRY_SWAP) || call_list_find(list, ENTRY_RELEASE);
    fputs("/* The rest only loads the driver and makes a context. */\n", out);
    write_settings(out, driver, spec);
    fprintf(out,
            "\nenum { ES = %d, CORE = %d, VERSION = %d, DEPTH_BITS = %d, STENCIL_BITS = %d, "
            "SAMPLES = %d, ACCUM_BITS = %d, NO_ERROR = %d };\n\n",
            context->api >= SP_API_GLES1, context->api == SP_API_GLCORE, context->version,
            context->config.depth_bits, context->config.stencil_bits, context->config.samples,
            context->config.accumulation ? 16 : 0, context->no_error);
    fprintf(out, "%s\n%s\n%s%s%s%s", common_template,
            strcmp(driver->platform, "glx") == 0      ? glx_template
            : strcmp(driver->platform, "osmesa") == 0 ? osmesa_template
                                                      : egl_template,
            call_list_find(list, ENTRY_CONTEXT) ? contexts_template : "",
            call_list_find(list, ENTRY_IMAGE) ? image_template : "",
            uses_egl ? egl_actions_template : "", main_template);
}

/* For people: without the middle of a call that has much data. */
static char *list_calls(const struct sp_strings *statements)
{
    enum { END = 24 };
    char *text = sp_copy_text("");
    for (size_t i = 0; i < statements->count; i++) {
        const char *statement = statements->items[i];
        size_t length = strlen(statement);
        bool cut = length > MAX_LISTED_WIDTH;
        sp_text_append(&text, "%s%.*s%s%s", i ? "\n" : "",
                       cut ? MAX_LISTED_WIDTH - END : (int)length, statement, cut ? " ... " : "",
                       cut ? statement + length - END : "");
    }
    return text;
}

bool reproducer_write(struct reduction *reduction, const struct call_list *list, const char *name,
                      const struct sp_spec *spec, struct sp_error *error)
{
    const char *identity =
        (const char *)call_list_find(list, ENTRY_CASE)->data + sizeof(struct logged_context);
    json_t *encoded = json_loads(identity, 0, NULL);
    struct sp_identity driver = sp_identity_from_json(encoded);
    struct sp_strings statements = call_list_statements(list);
    size_t size = 0;
    FILE *out = open_memstream(&reduction->program, &size);
    if (out) {
        write_heading(out, reduction, name, call_list_check(list).form != CHECK_NONE, &driver,
                      spec);
        write_declarations(out, &statements);
        write_calls(out, list, &statements);
        write_set_up(out, list, &driver, spec);
        fclose(out);
    }
    bool fits = out && size <= MAX_PROGRAM_SIZE;
    if (fits) {
        reduction->calls = list_calls(&statements);
    } else {
        free(reduction->program);
        reduction->program = NULL;
    }
    sp_strings_free(&statements);
    json_decref(encoded);
    return fits || sp_fail(error, SP_EXIT_FAILURES, "it would be longer than %d KiB",
                           MAX_PROGRAM_SIZE / 1024);
}
