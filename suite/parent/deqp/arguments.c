#include "parent/deqp/arguments.h"

#include "report/text_file.h"

#include <stdlib.h>
#include <string.h>

#define PREFIX "--deqp-"

enum { MAX_NAME_LENGTH = 512 };

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

bool deqp_has_options(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        if (starts_with(argv[i], PREFIX))
            return true;
    return false;
}

bool deqp_pattern_matches(const char *pattern, const char *name)
{
    const char *star = NULL, *resume = NULL;
    while (*name) {
        if (*pattern == '*') {
            star = ++pattern;
            resume = name;
        } else if (*pattern == *name) {
            pattern++;
            name++;
        } else if (star) {
            pattern = star;
            name = ++resume;
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}

struct tree {
    char name[MAX_NAME_LENGTH];
    size_t length;
    size_t starts[MAX_NAME_LENGTH]; /* of the last part of the name, at each depth */
    size_t depth;
    bool closed;
};

static bool tree_take(struct tree *tree, char letter, struct sp_strings *patterns)
{
    size_t start = tree->depth ? tree->starts[tree->depth - 1] : 0;
    if (tree->closed || tree->length + 2 >= MAX_NAME_LENGTH || (!tree->depth && letter != '{'))
        return false;
    if (letter == '{') {
        if (tree->depth && tree->length == start)
            return false;
        if (tree->depth)
            tree->name[tree->length++] = '.';
        tree->starts[tree->depth++] = tree->length;
    } else if (letter == ',' || letter == '}') {
        tree->name[tree->length] = '\0';
        if (tree->length > start)
            sp_strings_add(patterns, tree->name);
        tree->depth -= letter == '}';
        tree->closed = !tree->depth;
        tree->length = tree->depth ? tree->starts[tree->depth - 1] : 0;
    } else {
        tree->name[tree->length++] = letter;
    }
    return true;
}

bool deqp_caselist_parse(const struct sp_strings *lines, struct sp_strings *patterns,
                         struct sp_error *error)
{
    struct tree tree = {.length = 0};
    for (size_t i = 0; i < lines->count; i++) {
        const char *line = lines->items[i];
        if (!*line || *line == '#' || starts_with(line, "GROUP:"))
            continue;
        if (!tree.depth && !tree.closed && *line != '{') {
            line += starts_with(line, "TEST:") ? strlen("TEST:") : 0;
            sp_strings_add(patterns, line + strspn(line, " \t"));
            continue;
        }
        for (; *line; line++)
            if (*line != ' ' && !tree_take(&tree, *line, patterns))
                return sp_fail(error, SP_EXIT_USAGE, "line %zu: the tree of names is malformed",
                               i + 1);
    }
    return !tree.depth || sp_fail(error, SP_EXIT_USAGE, "the tree of names lacks its last '}'");
}

static void add_names(struct sp_strings *patterns, const char *list)
{
    char *copy = sp_copy_text(list), *rest = NULL;
    for (char *name = strtok_r(copy, ", ", &rest); name; name = strtok_r(NULL, ", ", &rest))
        sp_strings_add(patterns, name);
    free(copy);
}

static bool set_mode(struct deqp_arguments *arguments, const char *value, struct sp_error *error)
{
    static const char *const names[] = {"execute", "txt-caselist", "stdout-caselist"};
    for (size_t i = 0; i < SP_COUNT(names); i++) {
        if (strcmp(value, names[i]) == 0) {
            arguments->mode = (enum deqp_mode)i;
            return true;
        }
    }
    return sp_fail(error, SP_EXIT_USAGE,
                   PREFIX "runmode takes execute, txt-caselist or stdout-caselist, not '%s'",
                   value);
}

static bool take_option(struct deqp_arguments *arguments, const char *name, const char *value,
                        struct sp_error *error)
{
    static const char *const known[] = {
        "case", "caselist", "caselist-file", "caselist-export-file", "log-filename", "runmode"};
    enum { CASE, CASELIST, CASELIST_FILE, EXPORT_FILE, LOG_FILE, RUNMODE, UNKNOWN };
    int option = CASE;
    while (option < UNKNOWN && strcmp(name, known[option]) != 0)
        option++;
    if (option != UNKNOWN && !value)
        return sp_fail(error, SP_EXIT_USAGE, PREFIX "%s needs a value", name);
    arguments->selects |= option <= CASELIST_FILE;
    if (option == CASE) {
        add_names(&arguments->patterns, value);
    } else if (option == CASELIST) {
        struct sp_strings lines = {0};
        bool parsed = sp_text_file_split(PREFIX "caselist", value, strlen(value), &lines, error) &&
                      deqp_caselist_parse(&lines, &arguments->patterns, error);
        sp_strings_free(&lines);
        return parsed;
    } else if (option == CASELIST_FILE) {
        arguments->caselist_file = value;
    } else if (option == EXPORT_FILE) {
        arguments->export_file = value;
    } else if (option == LOG_FILE) {
        arguments->log_file = value;
    }
    return option != RUNMODE || set_mode(arguments, value, error);
}

bool deqp_arguments_parse(struct deqp_arguments *arguments, int argc, char **argv,
                          struct sp_error *error)
{
    bool parsed = true;
    *arguments = (struct deqp_arguments){0};
    for (int i = 0; parsed && i < argc; i++) {
        if (!i || !starts_with(argv[i], PREFIX)) {
            /* The command is optional here. */
            if (i != 1 || strcmp(argv[i], "run") != 0)
                sp_strings_add(&arguments->others, argv[i]);
        } else if (strcmp(argv[i], PREFIX "stdin-caselist") == 0) {
            arguments->selects = arguments->stdin_caselist = true;
        } else {
            const char *start = argv[i] + strlen(PREFIX), *value = strchr(start, '=');
            char *name = sp_format("%.*s", (int)strcspn(start, "="), start);
            if (value)
                value++;
            else if (i + 1 < argc && argv[i + 1][0] != '-')
                value = argv[++i];
            parsed = take_option(arguments, name, value, error);
            free(name);
        }
    }
    return parsed;
}

void deqp_arguments_free(struct deqp_arguments *arguments)
{
    sp_strings_free(&arguments->patterns);
    sp_strings_free(&arguments->others);
}
