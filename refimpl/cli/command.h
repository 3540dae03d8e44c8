/* The commands of stencil-ref, and their command lines. */
#ifndef REFIMPL_COMMAND_H
#define REFIMPL_COMMAND_H

#include <stdbool.h>
#include <stdio.h>

enum { MAX_OPTIONS = 16 };

/* Every failure of this program is one of usage or input. */
struct problem {
    char text[512];
};

void describe_problem(struct problem *problem, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* describe_problem() with the value false, for `return refuse(...)`. */
#define refuse(...) (describe_problem(__VA_ARGS__), false)

struct option {
    const char *name;       /* without the dashes; NULL ends the table */
    const char *value_name; /* NULL for a flag */
    const char *help;
};

/* By the index of each option: its value, "" for a flag, or NULL. They point into argv. */
struct arguments {
    const char *values[MAX_OPTIONS];
    bool wants_help;
};

struct command {
    const char *name, *summary, *about;
    struct option options[MAX_OPTIONS];
    bool (*run)(const struct arguments *arguments, FILE *out, struct problem *problem);
};

extern const struct command eval_command, table_command, generate_command;

/* `words` follow the command's name, and end with NULL. */
bool parse_arguments(const struct command *command, char *const *words, struct arguments *arguments,
                     struct problem *problem);
void print_command_help(const struct command *command, FILE *out);

/* Such as "17.2 MB". */
struct size_text {
    char text[32];
};
struct size_text describe_size(double bytes);

#endif
