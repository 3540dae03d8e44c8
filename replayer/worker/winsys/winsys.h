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

/* By the captured handles. All zeros is a valid start. */
struct winsys_handles {
    struct sp_map contexts, drawables; /* these hold a reference to each value */
    struct sp_map configs;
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

bool winsys_failed(const struct replay_call *call, enum success convention);

/* The value of an attribute in a list of pairs that ends at `end`. */
int64_t attribute_value(const struct value *list, int64_t end, int64_t name, int64_t otherwise);

/* Makes the context that a GLX or WGL call returns. `list` has the attributes of
 * ARB_create_context, or else is no array. */
void winsys_create_context(struct replay *replay, const struct replay_call *call,
                           struct sp_config config, const struct value *list, uint64_t share);
struct sp_context_request request_for(bool es, bool core, int64_t major, int64_t minor,
                                      const struct sp_config *config);

/* ---- What the capture reveals about each config (configs.c) ---- */

enum config_field { FIELD_ALPHA, FIELD_DEPTH, FIELD_STENCIL, FIELD_SAMPLES, FIELD_COUNT };

/* The handle of a config, or of the X visual that a pointer leads to. The two are kept apart. */
#define CONFIG_OF_VISUAL(id) ((uint64_t)(id) | UINT64_C(1) << 63)
uint64_t config_handle(const struct value *value);

/* A platform's names for the fields, and for its count of sample buffers. */
struct config_names {
    int64_t fields[FIELD_COUNT], sample_buffers, end;
};

struct known_config {
    struct known_field {
        enum knowledge { KNOWN_NOT_AT_ALL, KNOWN_AT_LEAST, KNOWN_EXACTLY } knowledge;
        int value;
    } fields[FIELD_COUNT];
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

/* The config whose handle is that argument, with defaults for whatever is not known. */
struct sp_config config_argument(const struct replay_call *call, size_t index);

#endif
