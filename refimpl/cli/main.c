#include "command.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

enum { EXIT_USAGE = 2 };

static const struct command *const commands[] = {&eval_command, &table_command, &generate_command,
                                                 NULL};

static void print_help(FILE *out)
{
    fputs("Usage: stencil-ref COMMAND [options]\n\n"
          "The reference model of the OpenGL stencil stage, for buffers of 0 to 16 bits.\n\n"
          "Commands:\n",
          out);
    for (const struct command *const *command = commands; *command; command++)
        fprintf(out, "  %-8s %s\n", (*command)->name, (*command)->summary);
    fputs(
        "\n'stencil-ref COMMAND --help' lists a command's options; --version prints the version.\n"
        "Exit status: 0 all well, 2 bad usage or input.\n",
        out);
}

static bool run(char **words, struct problem *problem)
{
    if (!strcmp(words[0], "--help") || !strcmp(words[0], "-h") || !strcmp(words[0], "help")) {
        print_help(stdout);
        return true;
    }
    if (!strcmp(words[0], "--version")) {
        puts("stencil-ref " STENCILPROOF_VERSION);
        return true;
    }
    const struct command *const *command = commands;
    while (*command && strcmp(words[0], (*command)->name) != 0)
        command++;
    if (!*command)
        return refuse(problem, "unknown command '%s'; --help lists them", words[0]);

    struct arguments arguments;
    if (!parse_arguments(*command, words + 1, &arguments, problem))
        return false;
    if (!arguments.wants_help)
        return (*command)->run(&arguments, stdout, problem);
    print_command_help(*command, stdout);
    return true;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr);
        return EXIT_USAGE;
    }
    /* Past a limit on file size a write then fails, and the unfinished file is removed. */
    signal(SIGXFSZ, SIG_IGN);
    struct problem problem;
    if (run(argv + 1, &problem)) {
        if (fflush(stdout) == 0 && !ferror(stdout))
            return 0;
        describe_problem(&problem, "cannot write the output: %s", strerror(errno));
    }
    fprintf(stderr, "stencil-ref: %s\n", problem.text);
    return EXIT_USAGE;
}
