/* A running case: its context, its verdict, and checks of single values. */
#ifndef SUITE_HARNESS_TEST_H
#define SUITE_HARNESS_TEST_H

#include "base/error.h"
#include "harness/mirror.h"

#include <jansson.h>

enum { MAX_AXES = 4 };

/* Met by any one of the three. All zeros is met by every context. */
struct needs {
    int gl, es;             /* least versions, as 10 * major + minor; 0 for never */
    const char *extensions; /* any of these, separated by spaces */
};

/* A bit each for red, green and blue, so that every colour buffer holds them exactly. */
enum colour { BLACK, RED, GREEN, YELLOW, BLUE, MAGENTA, CYAN, WHITE };

/* The harness owns all of it. */
struct test {
    const struct sp_gl *gl; /* every member is set; see test_offers() */
    const struct sp_gl_info *info;
    const void *data;
    int choices[MAX_AXES];
    struct canvas *canvas; /* the selected one */

    /* A case may change the members from here to `session`. */
    struct mirror mirror;
    bool mirroring;     /* turn it off around calls that must not take effect in the model */
    enum colour colour; /* of the fragments of draws; WHITE at first */
    float depth;        /* likewise, in window coordinates; DEPTH_MIDDLE at first */

    struct session *session;
};

/* The first verdict stands, and checks after it return false at once. These return false too. */

/* Fail: the driver did what the spec forbids, or refused what it must support. */
bool test_fail(struct test *test, const char *format, ...) SP_PRINTF(2);

/* Skip: the driver does not claim the feature. */
bool test_skip(struct test *test, const char *format, ...) SP_PRINTF(2);

/* Missing: we could not judge, or the case itself is at fault. The driver is not blamed. */
bool test_inconclusive(struct test *test, const char *format, ...) SP_PRINTF(2);

/* For a deviation that cannot change what is rendered. The case goes on, and may still fail. */
void test_warn(struct test *test, const char *format, ...) SP_PRINTF(2);

/* Whether none of the three above has ended the case. */
bool test_running(const struct test *test);

/* Says what the case is doing, for the message of a later failure. Replaces the last note. */
void test_note(struct test *test, const char *format, ...) SP_PRINTF(2);

/* Runs `attempt`, forgets its verdict and returns whether it passed, as when shrinking a sequence.
 * State is as `attempt` left it. */
bool test_try(struct test *test, void (*attempt)(struct test *test, void *user), void *user);

bool needs_met(struct needs needs, const struct sp_gl_info *info);

/* Whether the context advertises the function. Calling one that it does not makes the case Missing,
 * and calling one that the driver advertises but lacks fails it. */
bool test_offers(const struct test *test, enum sp_gl_function function);

/* Skips the case, with the reason, unless the context meets the needs. */
bool test_require(struct test *test, struct needs needs);

/* Each check returns whether it held. The format names what is checked. Prefer check_equal() for a
 * value that the driver has just returned: its reproducer compares that very value. */
bool check_that(struct test *test, bool holds, const char *format, ...) SP_PRINTF(3);
bool check_equal(struct test *test, int64_t actual, int64_t expected, const char *format, ...)
    SP_PRINTF(4);

/* Claims the pending GL error, which must be `expected`. That may be GL_NO_ERROR. */
bool check_error(struct test *test, GLenum expected, const char *format, ...) SP_PRINTF(3);

/* Binds a program, which the harness owns and keeps compiled from case to case: set each of its
 * uniforms. The position is the attribute "position", a vec4, and draws put test->colour in the
 * uniform vec4 "colour" if there is one. Fails the case and returns 0 if it does not build. */
GLuint use_program(struct test *test, const char *vertex_source, const char *fragment_source);

/* Goes back to the harness's own program. glUseProgram(0) gives fixed function. */
void use_plain_program(struct test *test);

/* The next number of a sequence that depends only on where `seed` started. */
uint32_t random_next(uint64_t *seed);

#endif
