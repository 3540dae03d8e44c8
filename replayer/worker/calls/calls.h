/* Gets a call's arguments to the driver, and follows what the call does. */
#ifndef REPLAYER_WORKER_CALLS_CALLS_H
#define REPLAYER_WORKER_CALLS_CALLS_H

#include "worker/calls/omissions.h"
#include "worker/replay/objects.h"

typedef void call_handler(struct context *context, struct replay_call *call);

#define DECLARE_HANDLER(function) call_handler function;
GL_HANDLERS(DECLARE_HANDLER)

/* As captured: an argument, the result, and the first item that an argument points to. */
#define captured_integer(call, index) trace_integer((call)->traced, index)
#define captured_result(call) value_integer(&(call)->traced->result)
#define captured_pointee(call, index) value_item(trace_argument((call)->traced, index), 0)

/* Part of a buffer that is mapped. */
struct mapping {
    struct share_group *group;
    GLuint buffer;
    uint64_t address, size; /* the address is the captured one */
    uint8_t *bytes;
};

struct mapping_list {
    struct mapping *items; /* the owner frees it */
    size_t count, capacity;
};

/* Applies the call to the tracked state, and sets its `state`, `effects` and
 * CALL_CAN_CHANGE_STENCIL. */
void call_track(struct context *context, struct replay_call *call);
bool upload_reaches_framebuffer(struct context *context, const struct replay_call *call);

/* Whether it is a clear or a blit of the stencil of a framebuffer that it names, bound or not. */
bool call_writes_named_stencil(const struct replay_call *call);

/* Whether the spec requires a rendering call to raise an error, for a mistake in the trace. */
bool call_must_raise_error(const struct replay *replay, const struct replay_call *call);

/* False if the call validly sets the scissor, the viewport, culling, the depth test or rasteriser
 * discard, and the driver's query then gives another value. Not between glBegin and glEnd. */
bool call_has_taken_effect(const struct replay *replay, const struct replay_call *call);

/* Reports the context's last errors, once no glGetError in the trace can resolve them. */
void errors_report_pending(struct replay *replay, struct context *context);

/* Reports, as notes, the failures to compile or link that the capture has not yet resolved. */
void programs_report_pending(struct replay *replay, struct share_group *group);
/* Of the program in use; the worst if that is not known. Accepts NULL. */
enum spread program_spread(const struct context *context);
void program_free(void *pointer);

/* Before each call: reports an EGL image that apitrace has not followed with its pixels. */
void image_target_resolve(struct context *context, const struct replay_call *call);

enum { ALL_BUFFERS = -1 };
void mappings_forget(struct replay *replay, const struct share_group *group, int64_t buffer);

/* Both return false if the call is not to be made, having reported the reason if it matters. */
bool call_find_address(struct context *context, struct replay_call *call);
bool call_decode(struct context *context, struct replay_call *call);

/* Calls the driver, unless the call has been refused, and remembers the names that it makes. */
void call_invoke(struct context *context, struct replay_call *call);

#endif
