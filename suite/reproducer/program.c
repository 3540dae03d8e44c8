#include "reproducer/program.h"

#include "base/json.h"
#include "base/text.h"
#include "calls/signature.h"
#include "reproducer/recorder.h"
#include "reproducer/statement.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Generated from templates/: a string NAME_template for each. */
#include "templates.inc"

enum { COLUMNS = 100 };

/* What the statements mention, each as the keys of an object. */
struct mentions {
    json_t *functions, *constants, *arrays;
    json_t *types;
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
    {"GLintptr", "long"},      {"GLsizeiptr", "long"},
};

static void note_word(struct mentions *mentions, const char *word, const char *after)
{
    if (strncmp(word, "GL_", 3) == 0) {
        json_object_set_new(mentions->constants, word, json_null());
    } else if (strncmp(word, "GL", 2) == 0) {
        json_object_set_new(mentions->types, word, json_null());
    } else if (*after == '(' && sp_gl_function_find(word) >= 0) {
        json_object_set_new(mentions->functions, word, json_null());
    } else if (*after == '[' && strcmp(word, "out") != 0 && isdigit((unsigned char)after[1])) {
        json_int_t index = strtol(after + 1, NULL, 10);
        if (index >= json_integer_value(json_object_get(mentions->arrays, word)))
            json_object_set_new(mentions->arrays, word, json_integer(index));
    }
}

static void scan(struct mentions *mentions, const char *text)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    while (*text) {
        size_t length = strspn(text, letters);
        char word[96];
        if (*text == '"') /* a quote inside a string is written as a number */
            length = strcspn(text + 1, "\"") + (strchr(text + 1, '"') ? 2 : 1);
        else if (length && isalpha((unsigned char)*text) &&
                 snprintf(word, sizeof word, "%.*s", (int)length, text) < (int)sizeof word)
            note_word(mentions, word, text + length);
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

static void write_heading(FILE *out, const struct failure *failure, const json_t *context,
                          const struct sp_spec *spec)
{
    char *text =
        sp_format("%s, on %s, %s\n\n%s", failure->name, sp_json_get_text(context, "renderer"),
                  sp_json_get_text(context, "version"), failure->message);
    fputs("/* Written by stencil-suite " STENCILPROOF_VERSION ".\n *\n", out);
    write_comment_lines(out, text);
    free(text);
    fputs(" *\n * Build and run: cc -o bug FILE.c -ldl && ./bug [ANOTHER LIBRARY]\n", out);
    for (size_t i = 0; i < spec->environment.count; i++) {
        if (strncmp(spec->environment.items[i], "LD_", 3) != 0)
            continue;
        fputs(" * with this in the environment:\n", out);
        write_comment_lines(out, spec->environment.items[i]);
    }
    fprintf(out,
            " * While the bug is there it %s. The calls are in show_bug(). */\n"
            "#define _POSIX_C_SOURCE 200809L\n"
            "#include <dlfcn.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n\n",
            failure->finished ? "prints FAIL and exits with 1" : "crashes or hangs");
}

static void write_settings(FILE *out, const json_t *context, const struct sp_spec *spec)
{
    const char *library = sp_json_get_text(context, "library"), *slash = strrchr(library, '/');
    const char *api = sp_json_get_text(context, "api");
    int config[5] = {0};
    json_unpack(json_object_get(context, "config"), "[iiiii]", &config[0], &config[1], &config[2],
                &config[3], &config[4]);
    /* A self-contained libEGL.so finds the libGLESv2.so beside it only if that is loaded. */
    char *client = slash && strcmp(slash, "/libEGL.so") == 0
                       ? sp_format("%.*s/libGLESv2.so", (int)(slash - library), library)
                       : sp_copy_text("");
    fputs("#define LIBRARY ", out);
    statement_write_string(out, library, strlen(library));
    fputs("\n#define CLIENT_LIBRARY ", out);
    statement_write_string(out, client, strlen(client));
    const char *display = sp_json_get_text(context, "display");
    const char *renderer =
        spec->renderer_patterns.count ? sp_json_get_text(context, "renderer") : "";
    fputs("\n#define DISPLAY_NAME ", out);
    statement_write_string(out, display, strlen(display));
    fputs("\n#define RENDERER ", out);
    statement_write_string(out, renderer, strlen(renderer));
    fputs("\n#define SET_ENVIRONMENT", out);
    for (size_t i = 0; i < spec->environment.count; i++) {
        const char *setting = spec->environment.items[i], *value = strchr(setting, '=') + 1;
        fputs(" \\\n    setenv(", out);
        statement_write_string(out, setting, (size_t)(value - 1 - setting));
        fputs(", ", out);
        statement_write_string(out, value, strlen(value));
        fputs(", 1);", out);
    }
    fprintf(out,
            "\nenum { ES = %d, CORE = %d, VERSION = %d, DEPTH_BITS = %d, STENCIL_BITS = %d, "
            "SAMPLES = %d };\n\n",
            strncmp(api, "gles", 4) == 0, strcmp(api, "glcore") == 0, config[4], config[1],
            config[2], config[3]);
    free(client);
}

static void write_functions(FILE *out, const json_t *functions)
{
    const char *name;
    const json_t *unused;
    fputs("#define FUNCTIONS(F)", out);
    json_object_foreach ((json_t *)functions, name, unused) {
        struct signature signature = signature_of((enum sp_gl_function)sp_gl_function_find(name));
        fprintf(out, " \\\n    F(%s, %s, (%s", signature.result->type, name,
                signature.count ? "" : "void");
        for (int i = 0; i < signature.count; i++)
            fprintf(out, "%s%s", i ? ", " : "", signature.parameters[i].type);
        fputs("))", out);
    }
    fputs("\n#define DECLARE(type, name, parameters) static type(*name) parameters;\n"
          "FUNCTIONS(DECLARE)\n\n",
          out);
}

static void write_declarations(FILE *out, const struct sp_strings *journal)
{
    struct mentions mentions = {json_object(), json_object(), json_object(), json_object()};
    const char *name;
    const json_t *value;
    for (size_t i = 0; i < journal->count; i++)
        if (*journal->items[i])
            scan(&mentions, journal->items[i] + 1);
    json_object_foreach (mentions.functions, name, value) {
        struct signature signature = signature_of((enum sp_gl_function)sp_gl_function_find(name));
        scan(&mentions, signature.result->type);
        for (int i = 0; i < signature.count; i++)
            scan(&mentions, signature.parameters[i].type);
    }
    for (size_t i = 0; i < SP_COUNT(types); i++)
        if (json_object_get(mentions.types, types[i].name))
            fprintf(out, "typedef %s %s;\n", types[i].definition, types[i].name);
    json_object_foreach (mentions.constants, name, value)
        fprintf(out, "#define %s 0x%04X\n", name, constant_value(name));
    write_functions(out, mentions.functions);
    /* One call may make several objects, of which only the first need be mentioned. */
    json_object_foreach (mentions.arrays, name, value)
        fprintf(out, "static unsigned %s[%d];\n", name, (int)json_integer_value(value) + 16);
    json_t *objects[] = {mentions.functions, mentions.constants, mentions.arrays, mentions.types};
    for (size_t i = 0; i < SP_COUNT(objects); i++)
        json_decref(objects[i]);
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

/* Takes out of the journal all but the statements of the program. */
static json_t *sift(struct sp_strings *journal, bool compares, struct sp_error *error)
{
    json_t *context = NULL;
    sp_error_set(error, SP_EXIT_FAILURES, "it stopped before it had a context");
    for (size_t i = 0; i < journal->count; i++) {
        char *line = journal->items[i];
        if (*line == JOURNAL_INCOMPLETE) {
            sp_error_set(error, SP_EXIT_FAILURES, "%s", line + 1);
            json_decref(context);
            return NULL;
        }
        if (*line == JOURNAL_CONTEXT && !context)
            context = json_loads(line + 1, 0, NULL);
        if (*line == JOURNAL_CONTEXT || (*line == JOURNAL_SEEN && !compares))
            *line = '\0';
    }
    journal_shorten(journal);
    return context;
}

bool program_write(FILE *out, struct sp_strings *journal, const struct failure *failure,
                   const struct sp_spec *spec, struct sp_error *error)
{
    bool exact = false;
    for (size_t i = 0; i < journal->count; i++)
        exact |= *journal->items[i] == JOURNAL_VERDICT;
    bool compares = failure->finished && !exact;
    json_t *context = sift(journal, compares, error);
    if (!context)
        return false;
    const char *platform = sp_json_get_text(context, "platform");
    write_heading(out, failure, context, spec);
    write_declarations(out, journal);
    fprintf(out,
            "long long result;\nunsigned char out[1 << 26] __attribute__((aligned(8)));\n"
            "static void use_window(int number, int width, int height);\n\n%s\nstatic int "
            "show_bug(void)\n{\n",
            exact      ? verdict_template
            : compares ? checksum_template
                       : "");
    for (size_t i = 0; i < journal->count; i++)
        if (*journal->items[i])
            write_statement(out, journal->items[i] + 1);
    fprintf(out, "%s}\n\n/* The rest only loads the driver and makes a context. */\n",
            exact      ? ""
            : compares ? "    return same;\n"
                       : "    return 0;\n");
    write_settings(out, context, spec);
    fprintf(out, "%s\n%s\n%s", common_template,
            strcmp(platform, "glx") == 0      ? glx_template
            : strcmp(platform, "osmesa") == 0 ? osmesa_template
                                              : egl_template,
            main_template);
    json_decref(context);
    return true;
}
