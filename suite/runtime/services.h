/* The rest of the test interface: what surfaces, canvases and sweeps are built on. Few cases need
 * any of it. */
#ifndef SUITE_RUNTIME_SERVICES_H
#define SUITE_RUNTIME_SERVICES_H

#include "base/attempt.h"
#include "call_log/recorder.h"
#include "calls/prototype.h"
#include "protocol/details.h"
#include "report/result.h"
#include "runtime/test.h"
#include "target/painter.h"

/* ---- The verdict ---- */

/* test_fail() for a cause that other cases share. Those with the same text are one finding. */
#define test_fail_shared(test, ...) test_end(test, END_FAIL_SHARED, __VA_ARGS__)

/* The same, with how the cause showed in this case, which the reproducer then demonstrates. */
bool test_fail_with_symptom(struct test *test, const char *cause, const char *symptom);

/* Shared causes that are found in more than one place. */
#define NO_WORKING_METHOD                                                                          \
    "no method of writing stencil values and reading them back passes the self-test"
#define NOT_READ_BACK "does not read back the values that were written to it, by any method"
#define WRONG_DIRECT_READ "glReadPixels does not return the stencil that the buffer holds"
#define DRAW_WAS_DROPPED                                                                           \
    "a draw did not arrive at the stencil test: it covers no pixel even with that test "           \
    "disabled, so its stencil result could not be checked"

/* Starts the message of a case that is inconclusive through no fault of the driver. */
#define CASE_BUG "this case has a bug: "

/* Skips the case after SP_NONE_THERE, and fails it after SP_REFUSED. Returns test_running(). */
bool test_accept(struct test *test, enum sp_attempt attempt, const struct sp_error *why);

/* Fails the case if a GL error is pending, but counts as no check. Returns test_running(). */
bool test_expect_no_error(struct test *test);

/* The message of the case's failure, if it has failed with no shared cause, or else NULL. */
const char *test_own_failure(const struct test *test);

/* Counts a comparison that agreed. */
void test_count_check(struct test *test);

/* Parts of the case's result, for the caller to fill in. */
struct sp_ledger *test_ledger(struct test *test);
struct case_details *test_details(struct test *test);
struct sp_picture *test_picture(struct test *test);

/* ---- The harness's own GL calls, in the middle of a case ---- */

struct saved_state {
    struct shadow_state shadow;
    bool tracking, in_harness;
};

/* The first gives GL its initial state, with the harness's program bound, and the second gives it
 * back the state that the case had. Clears between the two change no canvas's expected values. */
struct saved_state save_case_state(struct test *test, struct rect viewport);
void restore_case_state(struct test *test, const struct saved_state *saved);

/* Draws in white or with no colour, which drivers compile and run faster than a uniform. */
GLuint use_fixed_program(struct test *test, enum sp_colour_source source);

/* Sets the colour of later draws. The plain program is white until another colour is asked for. */
void set_draw_colour(struct test *test, enum colour colour);

/* Whether the bound program is sure to give each fragment a colour. */
bool test_program_shows_fragments(const struct test *test);

/* ---- Windows ---- */

/* A window that lasts until the case ends. If NULL, the case has ended. */
struct sp_surface *test_open_window(struct test *test, struct surface_kind kind, int width,
                                    int height);
void test_make_current(struct test *test, struct sp_surface *window);

/* Skips the case unless the platform is EGL, which the next two need. Returns test_running(). */
bool test_require_egl(struct test *test);

/* Swaps the buffers of the current window. That changes none of them, as it is a pbuffer. */
void test_swap_buffers(struct test *test);

/* Leaves no context current, and then makes the same context and window current again. */
void test_release_and_return(struct test *test);

/* Whether the windows of a context all use one depth and stencil buffer, as on OSMesa. */
bool test_windows_share_stencil(const struct test *test);

/* ---- Sharing. A case that uses these needs a fresh context. ---- */

/* Goes to the case's other context, which the first call makes, in the same share group. Each has
 * its own shadow state and selected canvas; a new one has no canvas. Returns test_running(). */
bool test_switch_context(struct test *test);

/* An EGL image of the bound GL_RENDERBUFFER or GL_TEXTURE_2D, which lasts until the case ends. A
 * case may make one. If NULL, the case has been skipped. */
GLeglImageOES test_make_egl_image(struct test *test, GLenum target);

/* ---- What outlasts the case ---- */

/* Whether the user has chosen a driver with no stencil, to see that every fragment passes. */
bool test_wants_no_stencil(const struct test *test);

/* Memory that lasts as long as the worker and starts zeroed: a block for each API and kind. */
void *test_surface_record(struct test *test, struct surface_kind kind, size_t size);

/* A context caches one fixture, which a case leaves to save the next one work. Setting it releases
 * the earlier one, whose GL objects are deleted when the case ends. With `keeps_objects`, the GL
 * objects that the case has made so far last as long as the new fixture. */
void *test_fixture(const struct test *test);
void test_set_fixture(struct test *test, void *fixture, void (*release)(void *fixture),
                      bool keeps_objects);

#endif
