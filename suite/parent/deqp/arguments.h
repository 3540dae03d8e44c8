/* dEQP's command line and case lists. Parsing touches no file and no driver. */
#ifndef SUITE_PARENT_DEQP_ARGUMENTS_H
#define SUITE_PARENT_DEQP_ARGUMENTS_H

#include "base/memory.h"

enum deqp_mode { DEQP_EXECUTE, DEQP_TEXT_LIST, DEQP_STDOUT_LIST };

/* The texts point into argv. */
struct deqp_arguments {
    enum deqp_mode mode;
    const char *caselist_file, *export_file, *log_file;
    bool stdin_caselist;
    bool selects;               /* an option names the cases to run, even if it names none */
    struct sp_strings patterns; /* names, in which * stands for any text */
    struct sp_strings others;   /* argv[0], and the arguments that are not dEQP's */
};

/* Whether any argument is one of dEQP's options. */
bool deqp_has_options(int argc, char **argv);

/* Ignores the --deqp-* options that it does not know. Free the result either way. */
bool deqp_arguments_parse(struct deqp_arguments *arguments, int argc, char **argv,
                          struct sp_error *error);
void deqp_arguments_free(struct deqp_arguments *arguments);

/* Adds the names of a case list: one a line, or a tree such as {stencil{a,b{c,d}}}. */
bool deqp_caselist_parse(const struct sp_strings *lines, struct sp_strings *patterns,
                         struct sp_error *error);

bool deqp_pattern_matches(const char *pattern, const char *name);

#endif
