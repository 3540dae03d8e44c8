/* Writes the GL calls of a case to a file, as the entries of a call list, from which the parent
 * process makes a reproducer. Each call is written before it is made, so the log survives a crash
 * or a hang.
 *
 * Except for the two that take calls, the functions do nothing if the recorder is NULL. */
#ifndef SUITE_CALL_LOG_RECORDER_H
#define SUITE_CALL_LOG_RECORDER_H

#include "call_log/call_list.h"

struct recorder;

/* A position in the call log. */
struct call_log_mark {
    long offset;
};

/* What a case is recorded for. */
enum record_goal {
    RECORD_CRASH, /* or a hang, or anything else that needs every call as the case made it */
    /* The case may look for the smallest part of itself that fails, in attempts that are not
     * recorded. */
    RECORD_FAILURE,
    /* The case goes on after a failed check, and the log has a verdict for each. It shows only what
     * the case did, and is not fit to be played. */
    RECORD_LATER_FAILURES,
};

/* Empties an existing file, and writes to it. The caller closes the result. */
struct recorder *recorder_open(const char *path, enum record_goal goal, struct sp_error *error);
void recorder_close(struct recorder *recorder);

/* False unless it is recording. */
bool recorder_has_goal(const struct recorder *recorder, enum record_goal goal);

void recorder_before(struct recorder *recorder, const struct call *call, bool by_harness);
void recorder_after(struct recorder *recorder, const struct call *call);

/* A case starts in this context. */
void recorder_context(struct recorder *recorder, const struct sp_target *target,
                      const struct sp_context *context);
void recorder_window(struct recorder *recorder, const struct sp_surface *window);

/* Another call of the window system, with its one number. */
void recorder_setup(struct recorder *recorder, enum entry_kind kind, int number);

/* A remark, with a copy of the data that its kind takes. */
void recorder_remark(struct recorder *recorder, enum entry_kind kind, const void *data,
                     size_t size);
void recorder_comment(struct recorder *recorder, const char *text);

/* Gives the size of the next output whose size its call does not give, as for glGetTexImage. */
void recorder_image_size(struct recorder *recorder, size_t size);

/* Leaves calls out until told otherwise, and returns the earlier setting. */
bool recorder_pause(struct recorder *recorder, bool paused);

/* The last call was a glGetError that found no error, and no check will be about it. */
void recorder_forget_last(struct recorder *recorder);

/* The second removes all since a mark, and returns whether it is recording. */
struct call_log_mark recorder_mark(const struct recorder *recorder);
bool recorder_rewind(struct recorder *recorder, struct call_log_mark mark);

/* A check has passed: what was read before it is accounted for. */
void recorder_pass(struct recorder *recorder);

/* Each of these adds a verdict, which usually ends the call log. The last leaves the reproducer to
 * compare all that was read since the last check with what this run read, and so do the first two
 * unless `actual` is plainly the last call's result. */
void recorder_expect(struct recorder *recorder, int64_t actual, int64_t expected);
void recorder_expect_other(struct recorder *recorder, int64_t actual); /* any value but that */
/* A check of the last call that had an output. */
void recorder_expect_output(struct recorder *recorder, struct logged_check check);
/* The same for the byte of the case's memory at `address`, if that call was to write it, or to
 * leave it alone. `buffer` is where its value comes from, such as GL_STENCIL_BUFFER_BIT. */
void recorder_expect_byte(struct recorder *recorder, const uint8_t *address, uint8_t expected,
                          GLbitfield buffer);
void recorder_fail(struct recorder *recorder);

#endif
