/* Errors carry the exit status that they lead to and a message for the user. */
#ifndef SP_BASE_ERROR_H
#define SP_BASE_ERROR_H

#include <stdbool.h>

#define SP_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define SP_COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum sp_exit {
    SP_EXIT_OK = 0,
    SP_EXIT_FAILURES = 1, /* failures, differences, or nothing checked */
    SP_EXIT_USAGE = 2,    /* bad usage or input */
    SP_EXIT_TARGET = 3,   /* the target is unusable */
};

struct sp_error {
    enum sp_exit code;
    char message[1024];
};

/* The arguments may include the error's own message, to add context to it. */
void sp_error_set(struct sp_error *error, enum sp_exit code, const char *format, ...) SP_PRINTF(3);

/* sp_error_set() with the value false, for `return sp_fail(...)`. */
#define sp_fail(...) (sp_error_set(__VA_ARGS__), false)

/* Prints "PROGRAM: MESSAGE" to stderr and returns the error's exit status. */
int sp_error_report(const struct sp_error *error);

#endif
