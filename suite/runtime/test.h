/* The running case, as the case itself sees it: its GL context, its verdict, and checks of single
 * values. */
#ifndef SUITE_RUNTIME_TEST_H
#define SUITE_RUNTIME_TEST_H

#include "call_log/call_list.h"
#include "plan/random.h"

enum { MAX_AXES = 4 };

enum context_kind { CONTEXT_COMPAT = 1, CONTEXT_CORE = 2, CONTEXT_ES = 4, CONTEXT_EACH = 7 };

/* A bit each for red, green and blue, so that every colour buffer holds them exactly. */
enum colour { BLACK, RED, GREEN, YELLOW, BLUE, MAGENTA, CYAN, WHITE };

/* The harness owns all of it. */
struct test {
    const struct sp_gl *gl; /* no member is NULL, even if the driver lacks it; see test_offers() */
    const struct sp_gl_info *info;
    const struct sp_painter *painter; /* the harness's program and vertex array */
    const void *data;                 /* from the case's row, like the next two */
    int choices[MAX_AXES];
    struct surface_kind surface_kind;
    struct canvas *canvas;     /* the selected one */
    struct wrong_sample wrong; /* where a check of a canvas has failed */
    struct recorder *recorder; /* NULL unless the case is being recorded for a reproducer */

    /* A case may change these four. */
    struct shadow_state shadow;
    bool tracking;      /* turn it off around calls that must not take effect in the model */
    enum colour colour; /* of the fragments of draws; WHITE at first */
    float depth;        /* of those fragments, in window coordinates; DEPTH_MIDDLE at first */

    /* The parts of the harness, which are opaque to cases. */
    struct driver *driver;
    struct cached_context *context;
    struct interceptor *interceptor;
    struct verdict *verdict;
    struct canvas_set *canvases;
};

/* Ends the case and returns false. The first verdict is final, and any check after it returns false
 * at once. Call it through the macros below, which take a format and its arguments. */
enum ending { END_FAIL, END_FAIL_SHARED, END_SKIP, END_INCONCLUSIVE };
bool test_end(struct test *test, enum ending ending, const char *format, ...) SP_PRINTF(3);

/* Fail: the driver did what the spec forbids, or refused what it must support. */
#define test_fail(test, ...) test_end(test, END_FAIL, __VA_ARGS__)

/* Skip: the driver does not claim the feature. */
#define test_skip(test, ...) test_end(test, END_SKIP, __VA_ARGS__)

/* Missing: the result could not be checked, or the case has a bug. The driver is not blamed. */
#define test_inconclusive(test, ...) test_end(test, END_INCONCLUSIVE, __VA_ARGS__)

/* Warn: a deviation that cannot change what is rendered. The case goes on, and may still fail. */
void test_warn(struct test *test, const char *format, ...) SP_PRINTF(2);

/* Whether the case has not been ended yet. */
bool test_running(const struct test *test);

/* Says what the case is doing, for the message of a later failure. Replaces the last note. */
void test_note(struct test *test, const char *format, ...) SP_PRINTF(2);

/* Runs `attempt` and returns whether it passed, without ending the case if it did not. The GL state
 * is as `attempt` left it. */
bool test_try(struct test *test, void (*attempt)(struct test *test, void *user), void *user);

/* Whether the context advertises the function. Calling one that it does not makes the case Missing,
 * and calling one that the driver advertises but lacks fails it. */
bool test_offers(const struct test *test, enum sp_gl_function function);

/* Skips the case, with the reason, unless the context meets the needs. Returns test_running(). */
bool test_require(struct test *test, struct needs needs);

/* These take an initialiser of struct needs, such as NEEDS_BLIT or {30, 30, NULL}. */
#define REQUIRE(test, ...) test_require(test, (struct needs)__VA_ARGS__)
#define OFFERS(test, ...) needs_met((struct needs)__VA_ARGS__, (test)->info)

/* Each check fails the case and returns false unless it holds. The format names what is checked.
 * Prefer check_equal() for a value that the driver has just returned, because the reproducer then
 * compares that value with the right one. */
bool check_that(struct test *test, bool holds, const char *format, ...) SP_PRINTF(3);
bool check_equal(struct test *test, int64_t actual, int64_t expected, const char *format, ...)
    SP_PRINTF(4);

/* The same where the spec allows several values, of which the message gives the `usual` one. The
 * reproducer then looks for the wrong value, since another driver may rightly give any of those. */
bool check_allowed(struct test *test, bool allowed, int64_t actual, int64_t usual,
                   const char *format, ...) SP_PRINTF(5);

/* Calls glGetError, which must return `expected`. That may be GL_NO_ERROR. */
bool check_error(struct test *test, GLenum expected, const char *format, ...) SP_PRINTF(3);

/* Makes the GL calls that lead from test->shadow to `state`. */
void set_gl_state(struct test *test, const struct shadow_state *state);

/* glClearDepth, or on ES glClearDepthf. */
void set_clear_depth(struct test *test, float depth);

/* Binds a program, which the harness owns and keeps compiled from case to case, so set each of its
 * uniforms. The position is the attribute "position", a vec4, and draws put test->colour in the
 * uniform vec4 "colour" if there is one. Fails the case and returns 0 if it does not build. */
GLuint use_program(struct test *test, const char *vertex_source, const char *fragment_source);

/* Goes back to the harness's own program. */
void use_plain_program(struct test *test);

#endif
