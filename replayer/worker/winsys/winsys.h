/* Replays the calls of GLX, EGL, WGL and CGL. None reaches the target as it is: each tells us which
 * contexts and drawables the application had, and we make those on the target's own platform.
 *
 * To add a window system, copy egl.c, list its handlers in WINSYS_HANDLERS (functions/handlers.h),
 * and give its functions rows in other_rules and trait_rules (functions/rules.c). A handler reads
 * the captured arguments. The ones in winsys.c serve any window system. */
#ifndef REPLAYER_WORKER_WINSYS_WINSYS_H
#define REPLAYER_WORKER_WINSYS_WINSYS_H

#include "worker/calls/calls.h"

typedef void winsys_handler(struct replay *replay, struct replay_call *call);
#define DECLARE_WINSYS_HANDLER(function) winsys_handler function;
WINSYS_HANDLERS(DECLARE_WINSYS_HANDLER)

/* Runs the handler of a window system's call, unless the call failed when it was captured. */
void winsys_execute(struct replay *replay, struct replay_call *call);

enum { MAX_FORMATTED = 32 };

/* By the captured handles. All zeros is a valid start. */
struct winsys_handles {
    struct sp_map contexts, drawables; /* these hold a reference to each value */
    struct sp_map configs;
    /* Those of the look-ahead, which knows what the application is told later. NULL in that. */
    const struct winsys_handles *ahead;
    /* The latest windows to be given a pixel format by WGL, newest last. It holds references. */
    struct drawable *formatted[MAX_FORMATTED];
    size_t formatted_count;
};

static inline struct winsys_handles *handles_of(const struct replay *replay)
{
    return replay_setup(replay)->handles;
}

void winsys_release_all(struct replay *replay);

/* ---- Contexts and drawables by their captured handles. The replay owns them all. ---- */

/* Both take over the reference to the value, and release what had the handle before. A NULL value
 * only removes the handle, and a handle of 0 only releases the value. */
void winsys_set_context(struct replay *replay, uint64_t handle, struct context *context);
void winsys_set_drawable(struct replay *replay, uint64_t handle, struct drawable *drawable);

/* Both give NULL for the handle 0. If the capture does not show the object being made, it is made
 * now: a context with `request` (NULL for legacy GL), a drawable as a window. */
struct context *winsys_context(struct replay *replay, uint64_t handle,
                               const struct sp_context_request *request);
struct drawable *winsys_drawable(struct replay *replay, uint64_t handle);

/* Each result comes with one reference, and has the config of that handle. */
struct context *winsys_new_context(struct replay *replay, struct sp_context_request request,
                                   uint64_t config, struct context *share);
struct drawable *winsys_new_drawable(struct replay *replay, enum drawable_kind kind,
                                     uint64_t config, int64_t width, int64_t height);

/* Whether the context that was last current on the drawable still exists. */
bool winsys_is_in_use(struct replay *replay, const struct drawable *drawable);

bool winsys_failed(const struct replay_call *call, enum success convention);

/* The value of an attribute in a list of pairs that ends at `end`. */
int64_t attribute_value(const struct value *list, int64_t end, int64_t name, int64_t otherwise);

/* Makes the context that a GLX or WGL call returns. `list` has the attributes of
 * ARB_create_context, or else is no array. */
void winsys_create_context(struct replay *replay, const struct replay_call *call, uint64_t config,
                           const struct value *list, uint64_t share);
struct sp_context_request request_for(bool es, bool core, int64_t major, int64_t minor);

/* ---- resize.c ---- */

/* Before each call: gives the current drawables the size and config that their plans have. */
void drawables_follow_plans(struct replay *replay);

/* After each call that renders: notes it on the drawable, and reports a size that is a guess. */
void drawable_note_rendering(struct replay *replay, const struct replay_call *call);

/* ---- What the capture reveals about each config (configs.c) ---- */

enum config_field {
    FIELD_ALPHA,
    FIELD_DEPTH,
    FIELD_STENCIL,
    FIELD_ACCUMULATION,
    FIELD_SAMPLES,
    FIELD_SRGB,
    FIELD_COUNT
};

/* The handle of a config, or of the X visual that a pointer leads to. The two are kept apart, and
 * so are the handles that we make for a config that a call does not name for good. */
#define CONFIG_OF_VISUAL(id) ((uint64_t)(id) | UINT64_C(1) << 63)
#define CONFIG_OF_CALL(call) ((call)->position | UINT64_C(1) << 62)
uint64_t config_handle(const struct value *value);

/* A platform's names for the fields (or NO_NAME), and for its count of sample buffers. */
enum { NO_NAME = -1 };
struct config_names {
    int64_t fields[FIELD_COUNT], sample_buffers, end;
};

struct known_config {
    struct known_field {
        enum knowledge { KNOWN_NOT_AT_ALL, KNOWN_AT_LEAST, KNOWN_EXACTLY } knowledge;
        int value;
    } fields[FIELD_COUNT];
    bool nearest; /* it was chosen as the nearest, so it may have less than was asked for */
    /* CGL uses the address of a pixel format again, so this leads to the one that has it now. */
    uint64_t current;
    int64_t profile; /* a CGL pixel format also chooses the profile of its contexts */
};

/* Makes a record if there is none. The replay owns it. */
struct known_config *config_get(struct replay *replay, uint64_t handle);

/* The application has asked for at least these values, or has chosen configs by a list of them. */
void config_learn_minimums(struct replay *replay, uint64_t handle,
                           const int64_t minimums[FIELD_COUNT]);
void config_learn_chosen(struct replay *replay, const struct value *handles,
                         const struct value *attributes, const struct config_names *names);

/* It has been told this value (ignored unless `names` has it), or that two handles are alike. */
void config_learn_answer(struct replay *replay, uint64_t handle, const struct config_names *names,
                         int64_t attribute, const struct value *answer);
void config_learn_same(struct replay *replay, uint64_t handle, uint64_t other);

/* GL has told it this value, or has done what needs the buffer. Returns whether that is news. */
bool config_learn_from_gl(struct replay *replay, uint64_t handle, enum config_field field,
                          enum knowledge knowledge, int64_t value);

/* The handle in that argument of the call; one of the call's own if it is NULL. */
uint64_t config_argument(const struct replay_call *call, size_t index);

/* All that is known of a config, with defaults for the rest. */
struct sp_config config_for(const struct replay *replay, uint64_t handle);

#endif
