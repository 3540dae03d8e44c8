#include "command.h"

#include <stdarg.h>
#include <string.h>

void describe_problem(struct problem *problem, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->text, sizeof problem->text, format, arguments);
    va_end(arguments);
}

/* The index of the option that a word such as --bits or --bits=8 names, or -1. */
static int find_option(const struct command *command, const char *word)
{
    if (strncmp(word, "--", 2) != 0)
        return -1;
    size_t length = strcspn(word + 2, "=");
    for (int i = 0; command->options[i].name; i++) {
        const char *name = command->options[i].name;
        if (strlen(name) == length && !strncmp(name, word + 2, length))
            return i;
    }
    return -1;
}

bool parse_arguments(const struct command *command, char *const *words, struct arguments *arguments,
                     struct problem *problem)
{
    *arguments = (struct arguments){.wants_help = false};
    while (*words) {
        const char *word = *words++;
        arguments->wants_help = !strcmp(word, "--help") || !strcmp(word, "-h");
        if (arguments->wants_help)
            return true;
        int index = find_option(command, word);
        if (index < 0)
            return refuse(problem, "%s has no option '%s'; --help lists them", command->name, word);

        const struct option *option = &command->options[index];
        const char *value = strchr(word, '=') ? strchr(word, '=') + 1 : NULL;
        if (!option->value_name && value)
            return refuse(problem, "--%s takes no value", option->name);
        if (option->value_name && !value && *words)
            value = *words++;
        if (option->value_name && (!value || !*value))
            return refuse(problem, "--%s needs a value", option->name);
        if (value && arguments->values[index])
            return refuse(problem, "--%s can be given only once", option->name);
        arguments->values[index] = value ? value : "";
    }
    return true;
}

void print_command_help(const struct command *command, FILE *out)
{
    fprintf(out, "Usage: stencil-ref %s [options]\n\n%s\n\nOptions:\n", command->name,
            command->about);
    for (const struct option *option = command->options; option->name; option++) {
        fprintf(out, "      --%s %-*s %s\n", option->name, 19 - (int)strlen(option->name),
                option->value_name ? option->value_name : "", option->help);
    }
    fprintf(out, "%-28s %s\n", "  -h, --help", "print this help");
}

struct size_text describe_size(double bytes)
{
    static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB", "PB", "EB", NULL};
    int unit = 0;
    for (; bytes >= 999.5 && units[unit + 1]; unit++)
        bytes /= 1000;
    struct size_text size;
    snprintf(size.text, sizeof size.text, "%.3g %s", bytes, units[unit]);
    return size;
}
