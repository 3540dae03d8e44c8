/* Writes the GL calls of a case to a call log, as C statements, from which the parent process makes
 * a reproducer. Each call is written before it is made, so a call log survives a crash or a hang.
 *
 * Except for the two that take calls, the functions do nothing if the recorder is NULL. */
#ifndef SUITE_CALL_LOG_RECORDER_H
#define SUITE_CALL_LOG_RECORDER_H

#include "calls/calls.h"
#include "target/target.h"

/* The first character of each line of a call log. */
enum call_log_tag {
    CALL_LOG_DRIVER = '@',     /* the driver's identity, as JSON */
    CALL_LOG_CONFIG = '=',     /* an enum that describes the context to the program's set-up code */
    CALL_LOG_CASE = '>',       /* a statement of the case */
    CALL_LOG_HARNESS = '-',    /* a statement of the harness */
    CALL_LOG_SEEN = '?',       /* a statement that compares a result with that of this run */
    CALL_LOG_VERDICT = '!',    /* a statement that compares a result with the right one */
    CALL_LOG_INCOMPLETE = '#', /* why a call could not be recorded */
};

struct recorder;

/* A position in the call log. */
struct call_log_mark {
    long offset;
};

/* Appends to an existing file. The caller closes the result. */
struct recorder *recorder_open(const char *path, struct sp_error *error);
void recorder_close(struct recorder *recorder);

void recorder_before(struct recorder *recorder, const struct call *call, bool by_harness);
void recorder_after(struct recorder *recorder, const struct call *call);

void recorder_context(struct recorder *recorder, const struct sp_target *target,
                      const struct sp_context *context);
void recorder_window(struct recorder *recorder, const struct sp_surface *window);
/* A call of a function of the program's set-up code, as a whole statement. */
void recorder_setup(struct recorder *recorder, const char *statement);
void recorder_comment(struct recorder *recorder, const char *text);

/* Leaves calls out until told otherwise, and returns the earlier setting. */
bool recorder_pause(struct recorder *recorder, bool paused);

/* Removes the last call, which had a result, or all since a mark. The second returns whether it
 * is recording. */
void recorder_forget_last(struct recorder *recorder);
struct call_log_mark recorder_mark(const struct recorder *recorder);
bool recorder_rewind(struct recorder *recorder, struct call_log_mark mark);

/* A check has passed: what was read before it is accounted for. */
void recorder_pass(struct recorder *recorder);

/* Each of these ends the call log. The last leaves the program to compare all that it reads with
 * what this run read, and so does the first unless `actual` is plainly the last call's result. */
void recorder_expect(struct recorder *recorder, int64_t actual, int64_t expected);
/* An unsigned item of 1 or 2 bytes in the last call's output. */
void recorder_expect_item(struct recorder *recorder, size_t index, int size, unsigned expected);
/* A C condition on `out`, the bytes of the last call's output. */
void recorder_require(struct recorder *recorder, const char *condition);
void recorder_fail(struct recorder *recorder);

#endif
