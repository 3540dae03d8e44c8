/* Command lines: sub-commands and options from tables, which also give --help. */
#ifndef SP_BASE_OPTIONS_H
#define SP_BASE_OPTIONS_H

#include "base/memory.h"

#include <stdint.h>

/* Exactly one of flag, text, list and number is set. A table ends with a zeroed row. */
struct sp_option {
    const char *name;       /* without the dashes */
    const char *value_name; /* for the help, such as "FILE" */
    const char *help;
    bool *flag;
    const char **text;       /* points into argv */
    struct sp_strings *list; /* repeatable; the caller frees it */
    uint64_t *number;
    uint64_t minimum, maximum; /* of a number; a maximum of 0 means none */
    char letter;               /* the short form, or 0 */
    bool once; /* of a text: a second value is an error, rather than the one that counts */
};

struct sp_usage {
    const char *synopsis; /* such as "stencil-replay run TRACE [options]" */
    const char *about;
    size_t min_operands, max_operands;
    const struct sp_option *tables[4];
};

/* Parses the words after argv[0]. Returns true to go on. Otherwise pass `error` to
 * sp_error_report(); after --help, which this prints, its code is 0 and its message empty.
 * The caller frees `operands`, which may be NULL if none are allowed. */
bool sp_options_parse(const struct sp_usage *usage, int argc, char **argv,
                      struct sp_strings *operands, struct sp_error *error);

/* A table ends with a zeroed row. */
struct sp_command {
    const char *name;
    const char *summary;
    int (*run)(int argc, char **argv); /* argv[0] is the command's name */
};

/* Handles --help and --version, or runs the command that argv[1] names. Returns the exit status,
 * which is not 0 if stdout could not be written. */
int sp_commands_run(const char *about, const struct sp_command *commands, int argc, char **argv);

#endif
