/* Sees each GL call of the running case on its way to the driver, to update the shadow state, the
 * undo log and the call log, and to let the parent name the call in which the driver crashes or
 * hangs. Only this folder and harness/session.c include it. */
#ifndef SUITE_RUNTIME_INTERCEPT_H
#define SUITE_RUNTIME_INTERCEPT_H

#include "calls/undo_log.h"
#include "runtime/services.h"

enum { RECENT_CALLS = 12 };

/* It starts zeroed, but for the hooks. */
struct interceptor {
    /* Called around each call that the case itself makes. Their calls count as the harness's. */
    void (*before_case_call)(struct test *test, const struct call *call);
    void (*after_case_call)(struct test *test, const struct call *call);
    bool in_harness; /* the calls are the harness's own */
    bool stopped;    /* the case called a function that is not there; no more reach the driver */
    bool undoing;    /* the case is over, and its calls are being undone */
    struct undo_log undo_log;
    enum sp_gl_function recent[RECENT_CALLS]; /* distinct, since the last glGetError */
    int recent_count;
    unsigned read_backs;
    /* If this is on, each call is followed by a glGetError of the harness's, whose error is kept
     * for the case's own. */
    struct error_watch {
        bool on, in_primitive;
        GLenum kept;
        enum sp_gl_function raiser; /* of the last error */
    } error_watch;
};

/* From now on, calls through test->gl go by test->interceptor. */
void intercept_calls(struct test *test);

#endif
