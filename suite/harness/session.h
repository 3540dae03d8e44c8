/* The inside of the harness: a worker's contexts, and the case that is running. Not for cases. */
#ifndef SUITE_HARNESS_SESSION_H
#define SUITE_HARNESS_SESSION_H

#include "harness/arrival.h"
#include "harness/catalog.h"
#include "harness/reset.h"
#include "report/report.h"
#include "reproducer/recorder.h"

struct program {
    char *sources;
    GLuint name;
};

/* A context, which outlives cases so that the driver keeps what it has compiled. */
struct stage {
    enum sp_api api;
    struct sp_config config;
    struct sp_window window;
    char *refusal;              /* why the target has no such context, or NULL */
    struct sp_context observed; /* the same context, with every function wrapped */
    struct sp_painter painter;
    GLuint white_program; /* like the painter's, with a constant colour; or 0 */
    struct program *programs;
    size_t program_count, program_capacity;
    /* What one case leaves for the next to save it work, and how to free its memory. */
    void *keepsake;
    void (*free_keepsake)(void *keepsake);
    struct stage *next;
};

/* The result of the self-test for one API and kind of surface. */
struct trust {
    enum sp_api api;
    char surface[SURFACE_NAME_SIZE];
    bool tested, sound, hides_samples;
    bool loses_draws; /* why it is not sound */
    bool
        coarse_depth; /* the driver's depth arithmetic has been seen to be less exact than floats */
    enum sp_read_method read;
    enum sp_write_method write;
    struct trust *next;
};

/* What the running case has come to so far. Its outcome is derived from the ledger alone, which
 * has one SP_ITEM_RESULT that stays open until the case has run to its end. */
struct verdict {
    struct sp_ledger ledger;
    bool ended;    /* it has been failed, skipped or found inconclusive */
    char *message; /* or NULL */
    char *symptom; /* likewise: what this case shows of a cause that others share */
    bool for_all;  /* the cause is not this case's own */
};

struct drawn_state {
    struct sref_face face;
    enum facing facing;
};

enum { RECENT_CALLS = 12, RECENT_DRAWS = 16, MAX_WINDOWS = 16 };

struct session {
    const struct sp_spec *spec;
    struct sp_target *target;
    const char *sweep_surface; /* borrowed */
    struct stage *stages;
    struct trust *trusts;
    enum sp_api first_api;
    unsigned working_apis;     /* a bit for each that has given a context */
    bool has_stencil;          /* the target has a window with stencil, or framebuffer objects */
    bool wants_no_stencil;     /* the user has asked for a driver with none */
    json_t *identity;          /* sp_target_identity(), and the extensions */
    struct recorder *recorder; /* borrowed; NULL unless a reproducer is being written */
    bool lost;                 /* the driver is no longer fit for use */

    /* The running case. */
    struct test test;
    struct stage *stage;
    struct surface_kind kind; /* of the entry's surface */
    bool fresh;
    bool calls_stopped; /* it called a function that is not there, so no more reach the driver */
    bool undoing;       /* it is over, and its calls are being undone */
    struct verdict verdict;
    struct arrival arrival;
    char *note;
    json_t *details;
    unsigned stalls;
    bool in_harness;
    struct footprint footprint;
    struct canvas *canvases;
    struct drawn_state draws[RECENT_DRAWS]; /* a ring */
    size_t draw_count;
    struct sp_surface *windows[MAX_WINDOWS], *shown;
    int window_count;
    enum sp_gl_function recent[RECENT_CALLS]; /* distinct, since the last glGetError */
    int recent_count;
    float rect_vertices[18];
};

/* Loads the target and makes its first context. The spec must outlive the session. */
struct session *session_open(const struct sp_spec *spec, const char *sweep_surface,
                             struct sp_error *error);
void session_close(struct session *session);

/* Fills all of the result but its name. Returns false if the process is fit for no other case. */
bool session_run(struct session *session, const struct entry *entry, struct sp_result *result);

/* ---- stage.c ---- */

/* Makes a context of the target's best API, for later cases. The session owns it. */
const struct sp_context *stage_open_first(struct session *session, struct sp_error *error);

/* Makes a context for the entry current, as session->stage, or ends the case. */
bool stage_enter(struct session *session, const struct entry *entry, struct surface_kind kind,
                 bool fresh);
void stage_destroy(struct session *session, struct stage *stage);

/* Whether the windows of a context all use one depth and stencil buffer, as on OSMesa. */
bool session_windows_share_stencil(const struct session *session);

/* A window that lasts until the case ends. If NULL, the case has ended. */
struct sp_surface *session_window(struct test *test, struct surface_kind kind, int width,
                                  int height);
void session_show(struct test *test, struct sp_surface *window);
const struct sp_painter *session_painter(const struct test *test);

/* Draws in white or with no colour, which drivers compile and run faster than a uniform. */
GLuint use_fixed_program(struct test *test, enum sp_ink ink);

/* Sets the colour of later draws. The plain program is white until another colour is asked for. */
void use_ink(struct test *test, enum colour colour);

/* The session owns the result, which is zeroed at first. */
struct trust *session_trust(struct test *test, const char *surface);

/* ---- observe.c ---- */

void session_observe(struct session *session);

/* What harness_enter() sets aside. */
struct interlude {
    struct mirror mirror;
    bool mirroring, in_harness;
};

/* Between these two, GL starts in its plain state, with the harness's program bound and the
 * viewport on `surface`, which may be NULL; clears are not mirrored. The second restores the state
 * that the case had. */
struct interlude harness_enter(struct test *test, const struct surface *surface);
void harness_leave(struct test *test, const struct interlude *interlude);

/* ---- test.c ---- */

/* test_fail() for a cause that other cases share. Those with the same text are one finding. */
bool test_fail_for_all(struct test *test, const char *format, ...) SP_PRINTF(2);

/* The same, with a symptom of this case's own, which its reproducer shows. */
bool test_fail_by_cause(struct test *test, const char *cause, const char *symptom);

/* Lists a state in the details of a failure, for the summary to match against the sweeps' finding.
 */
void test_blame_draw(struct test *test, const struct sref_face *state, enum facing facing);

/* Causes that more than one place finds. */
#define NO_SOUND_METHOD "no way of writing stencil values and reading them back works"
#define WRONG_DIRECT_READ "glReadPixels does not return the stencil that the buffer holds"
#define DRAW_DID_NOT_ARRIVE                                                                        \
    "a draw did not arrive: it covers no pixel even with the stencil test off, so its stencil "    \
    "could not be judged"

/* Starts a verdict in which nothing has been checked, and frees the one before. */
void verdict_restart(struct verdict *verdict);

/* Counts a comparison that agreed. */
void test_count_check(struct test *test);

/* Whether the case has been failed, or the driver has broken down. */
bool test_failed(const struct test *test);

/* Closes the ledger of a case that has run to its end. Unless it `saw_stencil`, its checks do not
 * count towards a run's pass. */
void test_finish(struct test *test, bool saw_stencil);

/* Ends the case as an attempt that was not SP_DONE calls for: skipped, or failed for all. */
bool test_accept(struct test *test, enum sp_attempt attempt, const struct sp_error *why);

/* Fails the case if a GL error is pending. Returns test_running(). */
bool test_settle(struct test *test);

/* Such as "needs GL 3.0, ES 3.0 or GL_ARB_framebuffer_object". The caller frees it. */
char *needs_text(struct needs needs);

/* ---- canvas.c and draw.c ---- */

struct canvas *canvas_create(struct test *test, struct surface_kind kind, int width, int height,
                             bool seeded);
void canvas_free_all(struct session *session);

/* Expects the result of a call, if it is a clear. */
void canvas_follow(struct test *test, const struct call *call);

#endif
