/* The calls of GLX, EGL, WGL and CGL. None reaches the target as it is: each says what contexts and
 * drawables the program had, and those are made on whatever platform the target has. */
#ifndef REPLAYER_WORKER_WINSYS_WINSYS_H
#define REPLAYER_WORKER_WINSYS_WINSYS_H

#include "worker/calls/calls.h"

WINSYS_HANDLERS(DECLARE_HANDLER)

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

/* Takes over the reference to the value, and releases what had the handle before. A NULL value only
 * removes that, and a handle of 0 only releases the value. */
void winsys_set_context(struct replay *replay, uint64_t handle, struct context *context);
void winsys_set_drawable(struct replay *replay, uint64_t handle, struct drawable *drawable);

/* Unlike GLX and EGL, WGL and CGL let go of a current context that is deleted. */
void winsys_delete_context(struct replay *replay, uint64_t handle);

/* NULL for the handle 0. One that was made outside the capture is made now: a context with
 * `request`, a drawable as a window. */
struct context *winsys_context(struct replay *replay, uint64_t handle,
                               const struct sp_context_request *request);
struct drawable *winsys_drawable(struct replay *replay, uint64_t handle);

/* Stands in for binding a pbuffer as a texture, by copying its colour into the bound one. */
void winsys_copy_to_texture(struct replay *replay, struct replay_call *call, uint64_t pbuffer);

/* Whether the call returned, and returned 0. */
bool winsys_failed(const struct replay_call *call);

/* The value of an attribute in a list of pairs that ends at `end`. */
int64_t attribute_value(const struct value *list, int64_t end, int64_t name, int64_t otherwise);

/* From the attributes of GLX_ARB_create_context or WGL_ARB_create_context. */
struct sp_context_request request_from_attributes(const struct value *list,
                                                  const struct sp_config *config);
struct sp_context_request request_for(bool es, bool core, int64_t major, int64_t minor,
                                      const struct sp_config *config);

/* ---- What the capture lets on about each config ---- */

enum config_field { FIELD_ALPHA, FIELD_DEPTH, FIELD_STENCIL, FIELD_SAMPLES, FIELD_COUNT };

/* Keeps the id of an X visual apart from the handles of configs. */
#define CONFIG_OF_VISUAL(id) ((uint64_t)(id) | UINT64_C(1) << 63)

/* A platform's names for the fields, and for its count of sample buffers. */
struct config_names {
    int64_t fields[FIELD_COUNT], sample_buffers, end;
};

/* The program has asked for at least these. */
void config_learn_minimums(struct replay *replay, uint64_t handle,
                           const int64_t minimums[FIELD_COUNT]);
void config_learn_chosen(struct replay *replay, const struct value *handles,
                         const struct value *attributes, const struct config_names *names);

/* The program has been told this. Any other attribute than those of `names` is passed over. */
void config_learn_answer(struct replay *replay, uint64_t handle, const struct config_names *names,
                         int64_t attribute, const struct value *answer);
void config_learn_same(struct replay *replay, uint64_t handle, uint64_t other);

/* Starts anew on a CGL pixel format, which also chooses the profile of its contexts. */
void config_reset(struct replay *replay, uint64_t handle, int64_t profile);
int64_t config_profile(const struct replay *replay, uint64_t handle);

/* With the usual for whatever is not known. */
struct sp_config config_of(const struct replay *replay, uint64_t handle);

#endif
