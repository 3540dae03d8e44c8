/* The calls that need more than their arguments decoded, by subject. calls/rules.c lists them. */
#ifndef REPLAYER_WORKER_CALLS_HANDLERS_HANDLERS_H
#define REPLAYER_WORKER_CALLS_HANDLERS_HANDLERS_H

#include "worker/calls/dispatch.h"

/* ---- ../sizes.c. A size that overflows is UINT64_MAX. ---- */

uint64_t saturating_product(uint64_t first, uint64_t second);

/* In bytes; 0 for a type that is not of the kind. */
size_t type_size(GLenum type);
size_t packed_type_size(GLenum type);

/* Of the call's image under the pixel store state. False if its format or type is not known. */
bool image_size(const struct context *context, const struct replay_call *call, bool pack,
                int64_t width, uint64_t *size);

/* No less than the driver reads of a compressed image of `size` bytes. */
uint64_t compressed_reach(const struct context *context, const struct replay_call *call,
                          uint64_t size);

/* Of a parameter of SHAPE_TEXEL, SHAPE_TYPED or SHAPE_EVALUATOR. False if its type is not known. */
bool typed_size(const struct replay_call *call, int index, uint64_t count, uint64_t *size);

/* ---- ../errors.c ---- */

/* Whether the spec requires a call that renders to raise one, for a mistake that the trace shows.
 */
bool call_error_is_due(const struct replay *replay, const struct replay_call *call);

/* Whether the error that the call has raised keeps it from writing or testing stencil, and is not
 * plainly the program's own mistake. */
bool error_drops_stencil_work(struct replay *replay, const struct replay_call *call);

/* ---- ../state_query.c ---- */

/* False if the call validly sets the scissor, the viewport, culling, the depth test or rasteriser
 * discard, and the driver's query then gives another value. Not between glBegin and glEnd. */
bool call_has_taken_effect(const struct replay *replay, const struct replay_call *call);

/* ---- names.c ---- */

uint64_t name_translate(struct replay *replay, enum names kind, uint64_t captured);
void name_remember(struct replay *replay, const struct replay_call *call, enum names kind,
                   uint64_t captured, uint64_t real);
void name_forget(struct replay *replay, enum names kind, uint64_t captured);
call_handler replay_delete;

/* ---- buffers.c ---- */

/* The buffer at a binding such as GL_ARRAY_BUFFER_BINDING; 0 if the context has no such thing. */
GLuint buffer_bound_at(const struct context *context, GLenum binding);
void mappings_forget_buffer(struct replay *replay, GLuint buffer);
void mappings_forget_group(struct replay *replay, const struct share_group *group);
call_handler replay_buffer_data, replay_map_buffer, replay_unmap_buffer, replay_memcpy;
call_handler replay_read_pixels, replay_get_into_buffer, replay_pixel_store;

/* ---- programs.c ---- */

/* Reports the failures that the trace has said no more about. */
void programs_settle(struct replay *replay, struct share_group *group);
void programs_free(struct share_group *group);
call_handler replay_shader_source, replay_compile_shader, replay_link_program;
call_handler replay_program_binary, replay_get_build_status, replay_use_program;
call_handler replay_delete_program, replay_program_string;

/* ---- locations.c ---- */

int64_t location_translate(struct replay *replay, const struct replay_call *call, enum names kind,
                           int64_t captured);
call_handler replay_get_location, replay_get_resource_name, replay_get_resource;
call_handler replay_get_attribute_location, replay_uniform_subroutines;

/* ---- arrays.c and draws.c ---- */

enum { MAX_TEXTURE_ARRAYS = 32, MAX_ATTRIBUTES = 64, MAX_ARRAYS = 112 };

/* The enabled arrays that are not in buffers. */
struct array_survey {
    struct surveyed_array {
        const struct array_kind *kind; /* NULL for a generic attribute */
        GLuint index;                  /* of the attribute or texture unit */
        bool empty;                    /* its pointer is NULL */
        uint64_t elements, divisor;
    } arrays[MAX_ARRAYS];
    size_t count;
};

void arrays_survey(const struct context *context, struct array_survey *survey);
void arrays_enable_empty(const struct context *context, const struct array_survey *survey,
                         bool enable);
void arrays_free(struct client_arrays *arrays);
call_handler replay_array_pointer, replay_array_offset, replay_enable_array, replay_enable;
call_handler replay_vertex_buffers, replay_draw, replay_begin, replay_array_element;

/* ---- images.c ---- */

enum { MAX_LEVELS = 17 };

/* The storage that the trace has given to a texture or renderbuffer. */
struct image_record {
    GLenum target; /* GL_RENDERBUFFER, or as for glBindTexture */
    bool deleted;
    GLenum refused_format; /* of the latest storage, if the target raised an error for it */
    uint64_t rewrites;     /* see struct framebuffer */
    struct image_level {
        int width, height, layers, samples;
        GLenum format;
        uint16_t face_sides[6]; /* those of a cube need not agree; 0 for `width` */
        uint64_t made;          /* the call */
    } levels[MAX_LEVELS];
};

/* The share group owns the result, which is NULL if the image has no storage. */
struct image_record *image_find(const struct context *context, GLenum type, GLuint name);
void image_forget(const struct context *context, GLenum type, GLuint name);
bool format_has_stencil(GLenum format);
bool upload_reaches_framebuffer(struct replay *replay, const struct replay_call *call);
call_handler replay_image_upload, replay_image_storage, replay_texture_view, replay_copy_image,
    replay_invalidate_image;

/* ---- framebuffers.c ---- */

call_handler replay_viewport, replay_scissor, replay_blit, replay_invalidate_framebuffer;
call_handler replay_get_integer, replay_swap;

/* ---- attachments.c. Names are the driver's. ---- */

/* The stencil of a framebuffer object, by the trace alone. */
struct captured_stencil {
    bool attached; /* an image that was given a stencil format is */
    bool complete; /* nothing in the trace says otherwise */
    bool storage_refused;
    int samples;
};

struct captured_stencil attachments_expect(const struct context *context, GLuint name);
void framebuffer_remember(struct context *context, GLuint name);
void framebuffer_forget(struct context *context, GLuint name);

/* The layer of a texture that the bound draw framebuffer has at a point; -1 if no call named one.
 */
GLint attachments_layer(const struct context *context, GLenum point, GLuint texture);

/* To the bound draw framebuffer. */
bool image_is_attached(const struct context *context, GLenum type, GLuint name);

/* Deleting an image detaches it from the bound framebuffers. */
void attachments_detach(const struct context *context, GLenum type, GLuint name);

/* The capture shows that the context's rejected call failed there too. */
void attachments_excuse(struct context *context);
call_handler replay_bind_framebuffer, replay_attach, replay_attach_layer, replay_check_framebuffer;

/* ---- activity.c ---- */

call_handler replay_begin_query, replay_end_query, replay_begin_feedback, replay_end_feedback;
call_handler replay_begin_condition, replay_end_condition, replay_client_wait, replay_get_sync;
call_handler replay_render_buffer, replay_render_mode;

#endif
