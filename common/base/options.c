#include "base/options.h"

#include "base/text.h"
#include "os/os.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

enum { HELP_INDENT = 28, HELP_WIDTH = 100 };

/* Breaks the text at spaces, so that it fits a terminal. */
static void print_wrapped(int column, const char *text)
{
    for (bool first = true; *text; first = false) {
        int length = (int)strcspn(text, " ");
        if (!first && column + length >= HELP_WIDTH)
            column = printf("\n") - 1;
        column +=
            printf("%*s %.*s", column < HELP_INDENT ? HELP_INDENT - column : 0, "", length, text);
        text += length + (text[length] == ' ');
    }
    putchar('\n');
}

static void print_help(const struct sp_usage *usage)
{
    printf("Usage: %s\n\n%s\n\nOptions:\n", usage->synopsis, usage->about);
    for (size_t i = 0; i < SP_COUNT(usage->tables); i++) {
        for (const struct sp_option *option = usage->tables[i]; option && option->name; option++) {
            int width = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
            width += printf("--%s %s", option->name, option->value_name ? option->value_name : "");
            print_wrapped(width, option->help);
        }
    }
    print_wrapped(printf("  -h, --help"), "print this help");
}

/* `word` starts with a dash. Leaves in `attached` the value that the word itself holds, if any. */
static const struct sp_option *find_option(const struct sp_usage *usage, const char *word,
                                           const char **attached)
{
    bool is_long = word[1] == '-';
    size_t length = is_long ? strcspn(word + 2, "=") : 0;
    const char *rest = word + 2 + length;
    *attached = !*rest ? NULL : is_long ? rest + 1 : rest;
    for (size_t i = 0; i < SP_COUNT(usage->tables); i++) {
        for (const struct sp_option *option = usage->tables[i]; option && option->name; option++) {
            if (is_long ? strlen(option->name) == length && !strncmp(option->name, word + 2, length)
                        : option->letter == word[1])
                return option;
        }
    }
    return NULL;
}

static bool set_option(const struct sp_option *option, const char *value, struct sp_error *error)
{
    if (option->flag) {
        *option->flag = true;
        return !value || sp_fail(error, SP_EXIT_USAGE, "--%s takes no value", option->name);
    }
    if (!value || !*value)
        return sp_fail(error, SP_EXIT_USAGE, "--%s needs a value", option->name);
    if (option->text) {
        if (*option->text && strcmp(*option->text, value) != 0 && option->once)
            return sp_fail(error, SP_EXIT_USAGE, "--%s can be given only once", option->name);
        *option->text = value;
    } else if (option->list) {
        sp_strings_add(option->list, value);
    } else {
        uint64_t maximum = option->maximum ? option->maximum : UINT64_MAX;
        uint64_t number = 0;
        if (!sp_text_to_number(value, &number) || number < option->minimum || number > maximum)
            return sp_fail(error, SP_EXIT_USAGE,
                           "--%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                           option->name, option->minimum, maximum, value);
        *option->number = number;
    }
    return true;
}

bool sp_options_parse(const struct sp_usage *usage, int argc, char **argv,
                      struct sp_strings *operands, struct sp_error *error)
{
    bool only_operands = false;
    size_t count = 0;
    for (int i = 1; i < argc; i++) {
        const char *word = argv[i];
        if (only_operands || word[0] != '-' || !word[1]) {
            if (++count > usage->max_operands)
                return sp_fail(error, SP_EXIT_USAGE, "unexpected argument '%s'\nUsage: %s", word,
                               usage->synopsis);
            sp_strings_add(operands, word);
        } else if (!strcmp(word, "--")) {
            only_operands = true;
        } else if (!strcmp(word, "--help") || !strcmp(word, "-h")) {
            print_help(usage);
            *error = (struct sp_error){.code = SP_EXIT_OK};
            return false;
        } else {
            const char *value = NULL;
            const struct sp_option *option = find_option(usage, word, &value);
            if (!option)
                return sp_fail(error, SP_EXIT_USAGE, "unknown option '%s'; --help lists them",
                               word);
            if (!value && !option->flag && i + 1 < argc)
                value = argv[++i];
            if (!set_option(option, value, error))
                return false;
        }
    }
    if (count < usage->min_operands)
        return sp_fail(error, SP_EXIT_USAGE, "an argument is missing\nUsage: %s", usage->synopsis);
    return true;
}

static void print_commands(FILE *out, const char *about, const struct sp_command *commands)
{
    const char *program = sp_os_program_name();
    fprintf(out, "Usage: %s COMMAND [options]\n\n%s\n\nCommands:\n", program, about);
    for (const struct sp_command *command = commands; command->name; command++)
        fprintf(out, "  %-8s %s\n", command->name, command->summary);
    fprintf(out,
            "\n'%s COMMAND --help' lists a command's options; --version prints the version.\n"
            "The exit status is 0 on success, 1 if something failed or could not be checked, 2 for "
            "bad\n"
            "usage or input, and 3 if the driver cannot be used.\n",
            program);
}

static int run_command(const char *about, const struct sp_command *commands, int argc, char **argv)
{
    if (argc < 2) {
        print_commands(stderr, about, commands);
        return SP_EXIT_USAGE;
    }
    if (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h") || !strcmp(argv[1], "help")) {
        print_commands(stdout, about, commands);
        return SP_EXIT_OK;
    }
    if (!strcmp(argv[1], "--version")) {
        printf("%s %s\n", sp_os_program_name(), STENCILPROOF_VERSION);
        return SP_EXIT_OK;
    }
    for (const struct sp_command *command = commands; command->name; command++) {
        if (!strcmp(argv[1], command->name))
            return command->run(argc - 1, argv + 1);
    }
    struct sp_error error;
    sp_error_set(&error, SP_EXIT_USAGE, "unknown command '%s'; --help lists them", argv[1]);
    return sp_error_report(&error);
}

int sp_commands_run(const char *about, const struct sp_command *commands, int argc, char **argv)
{
    /* A file size limit then shows as a write error, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    int status = run_command(about, commands, argc, argv);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    struct sp_error error;
    sp_error_set(&error, SP_EXIT_USAGE, "cannot write the output: %s", strerror(errno));
    return sp_error_report(&error);
}
