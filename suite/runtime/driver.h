/* The driver that a worker has loaded, and its contexts. A context is cached from case to case, so
 * that the driver keeps what it has compiled. Only this folder and harness/session.c include it. */
#ifndef SUITE_RUNTIME_DRIVER_H
#define SUITE_RUNTIME_DRIVER_H

#include "base/map.h"
#include "calls/undo_log.h"
#include "process/worker.h"
#include "runtime/services.h"

enum { MAX_WINDOWS = 16 };

struct cached_context {
    enum sp_api api;
    struct sp_config config;
    struct sp_window window;
    char *refusal;              /* why the target has no such context, or NULL */
    bool single_use;            /* it was made for one case, and may be left in any state */
    struct sp_context observed; /* the same context, with every function wrapped */
    struct sp_painter painter;
    GLuint white_program; /* like the painter's, with a constant colour; or 0 */
    struct {
        struct program {
            char *sources;
            GLuint name;
        } * items;
        size_t count, capacity;
    } programs;
    void *fixture;
    void (*release_fixture)(void *fixture);
    struct objects fixture_objects;
    struct sp_surface *windows[MAX_WINDOWS], *current_window; /* those of the running case */
    int window_count;
    struct sharing *sharing; /* of the running case, or NULL; see sharing.c */
    struct cached_context *next;
};

struct driver {
    const struct sp_spec *spec;
    struct sp_target *target;
    struct cached_context *contexts;
    enum sp_api first_api;
    unsigned working_apis; /* a bit for each that has given a context */
    bool has_stencil;      /* the target has a window with stencil, or framebuffer objects */
    bool wants_no_stencil;
    bool lost; /* it is no longer fit for use */
    struct sp_map surface_records;
    struct sp_channel *channel; /* is told of each GL call; may be NULL */
};

/* Loads the target and makes a context of its best API. The spec must outlive the driver. Close the
 * driver whether or not this succeeds. */
bool driver_open(struct driver *driver, const struct sp_spec *spec, struct sp_error *error);
void driver_close(struct driver *driver);

/* Finds or makes a context that meets the needs. `kind` is an enum context_kind, or 0 for any. */
enum sp_attempt driver_choose_context(struct driver *driver, unsigned kind, struct needs needs,
                                      struct sp_config config, struct cached_context **chosen,
                                      struct sp_error *why);

/* Always makes a new one. If the driver refuses, the result has a refusal. */
struct cached_context *context_create(struct driver *driver, enum sp_api api,
                                      struct sp_config config, bool no_error);
void context_destroy(struct driver *driver, struct cached_context *context);

/* ---- context.c ---- */

/* Whether a case shares its context with others. A context without error checks is always new. */
enum context_use { CONTEXT_CACHED, CONTEXT_FRESH, CONTEXT_NO_ERROR };

/* Makes a context current, as test->context, or else ends the case and returns false. */
bool test_enter_context(struct test *test, unsigned kind, struct needs needs, enum context_use use);

/* Leaves the context as the case found it, or else destroys it. */
void test_leave_context(struct test *test);

/* ---- sharing.c ---- */

/* Goes back to the case's first context, and destroys its second one and its EGL image. */
void test_end_sharing(struct test *test);

#endif
