/* What the handlers share. functions/handlers.h says how to add one. */
#ifndef REPLAYER_WORKER_CALLS_HANDLERS_HANDLERS_H
#define REPLAYER_WORKER_CALLS_HANDLERS_HANDLERS_H

#include "worker/calls/calls.h"

/* ---- ../arguments.c ---- */

/* Returns false, having refused the call, if the value is past a limit. See limits_allow(). */
bool call_within_limit(struct replay_call *call, enum limit limit, uint64_t value,
                       const char *what);

/* Zeroed memory for the length of the call. NULL means that the call has been refused. */
void *call_scratch(struct replay_call *call, uint64_t size);

/* The index of the first parameter of SHAPE_HANDLED, which must exist. */
int call_handled_parameter(const struct replay_call *call);

/* Passes that argument as an offset into the buffer bound at `binding`, a name for glGet. With no
 * buffer bound it would be an address, so anything but NULL is refused. */
bool call_pass_offset(struct context *context, struct replay_call *call, int index, GLenum binding);

/* ---- ../sizes.c. A size that overflows is UINT64_MAX. ---- */

uint64_t saturating_product(uint64_t first, uint64_t second);

/* In bytes; 0 for a type that is not of the kind. */
size_t type_size(GLenum type);
size_t packed_type_size(GLenum type);

/* Of the call's image under the pixel store state. False if its format or type is not known. */
bool image_size(const struct context *context, const struct replay_call *call, bool pack,
                int64_t width, uint64_t *size);

/* No less than the driver reads of a compressed image of `size` bytes. */
uint64_t compressed_size(const struct context *context, const struct replay_call *call,
                         uint64_t size);

/* Of a parameter of SHAPE_TEXEL, SHAPE_TYPED or SHAPE_EVALUATOR. False if its type is not known. */
bool typed_size(const struct replay_call *call, int index, uint64_t count, uint64_t *size);

/* ---- ../errors.c ---- */

/* Follows up the error that the call has raised. */
void call_note_error(struct context *context, struct replay_call *call);

/* ---- names.c ---- */

uint64_t name_translate(struct context *context, enum names kind, uint64_t captured);
void name_remember(struct context *context, const struct replay_call *call, enum names kind,
                   uint64_t captured, uint64_t real);
void name_forget(struct replay *replay, enum names kind, uint64_t captured);

/* ---- programs.c and locations.c ---- */

struct program {
    /* A failure to compile or link, until the capture shows whether it happened there too. */
    char *failure;
    uint64_t failed_call;
    const char *failed_function;
    enum omission_cause broken; /* why it was not built here, if it was not */
    size_t problem;             /* once the failure has been reported */
    enum spread spread;
    struct sp_map locations; /* of struct location, by interface and captured number */
    struct sp_map resources; /* of struct resource, by interface and captured index */
};

/* The driver's name for the program in the call's first argument. */
GLuint first_program(struct context *context, const struct replay_call *call);

/* The share group owns the result. The second makes a record if there is none. */
struct program *program_find(const struct context *context, GLuint name);
struct program *program_get(struct context *context, GLuint name);

/* Asks the driver for every location again, after a link. */
void locations_refresh(const struct context *context, GLuint name, struct program *program);
int64_t location_translate(struct context *context, const struct replay_call *call, enum names kind,
                           int64_t captured);

/* ---- arrays.c and draws.c ---- */

enum { MAX_TEXTURE_ARRAYS = 32, MAX_ATTRIBUTES = 64, MAX_ARRAYS = 112 };

/* The enabled arrays that are not in buffers. */
struct array_list {
    struct client_array {
        const struct array_kind *kind; /* NULL for a generic attribute */
        GLuint index;                  /* of the attribute or texture unit */
        bool empty;                    /* its pointer is NULL */
        uint64_t elements, divisor;
    } arrays[MAX_ARRAYS];
    size_t count;
};

void arrays_query(const struct context *context, struct array_list *list);
void arrays_enable_empty(const struct context *context, const struct array_list *list, bool enable);

#endif
