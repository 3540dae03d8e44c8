/* The storage and attachments that the trace gave to textures, renderbuffers and framebuffers. The
 * driver's own queries cannot show that it dropped or refused some. Names are the driver's. */
#ifndef REPLAYER_WORKER_REPLAY_OBJECTS_H
#define REPLAYER_WORKER_REPLAY_OBJECTS_H

#include "worker/replay/context.h"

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
        uint16_t face_sides[6]; /* the faces of a cube may differ; 0 for `width` */
        uint64_t made;          /* the call */
        /* The texture whose storage this is, which for a view is another: the call that made it,
         * and where this starts in it. */
        uint64_t base_made;
        int base_level, base_layer;
    } levels[MAX_LEVELS];
};

/* The share group owns the result, which is NULL if the image has no storage. */
struct image_record *image_find(const struct context *context, GLenum type, GLuint name);
/* The same, but makes a record if there is none. */
struct image_record *image_get(const struct context *context, GLenum type, GLuint name);
void image_forget(const struct context *context, GLenum type, GLuint name);
bool is_cube_face(GLenum target);
bool format_is_depth_stencil(GLenum format);
bool format_has_stencil(GLenum format);
bool is_stencil_image(const struct image_record *record);

enum { POINT_STENCIL, POINT_DEPTH, POINT_COLOUR, POINT_COUNT = POINT_COLOUR + 16 };

struct framebuffer_record {
    struct attached_image {
        GLenum type; /* GL_NONE, GL_RENDERBUFFER or GL_TEXTURE */
        GLuint name;
        GLint level, layer;
    } images[POINT_COUNT];
    bool incomplete_when_captured; /* by the application's latest glCheckFramebufferStatus */
};

/* The stencil of a framebuffer object, by the trace alone. */
struct captured_stencil {
    bool attached; /* an image with a stencil format is attached */
    bool complete; /* nothing in the trace says otherwise */
    bool storage_refused;
    int samples;
};

struct captured_stencil captured_stencil_of(const struct context *context, GLuint name);

/* Whether the calls that have been replayed leave it incomplete on any driver. */
bool framebuffer_lacks_storage(const struct context *context, GLuint name);
struct framebuffer_record *framebuffer_find(const struct context *context, GLuint name);
void framebuffer_remember(struct context *context, GLuint name);
void framebuffer_forget(struct context *context, GLuint name);

/* Whether the call is a clear, a blit or an invalidation that names a framebuffer which exists,
 * rather than using the bound one. `name` may be 0, for the default framebuffer. */
bool call_names_framebuffer(const struct context *context, const struct replay_call *call,
                            GLuint *name);

/* The layer of the texture that the bound draw framebuffer has there; -1 if no call named one. */
GLint attachments_layer(const struct context *context, GLenum point, GLuint texture);

/* Whether the image is attached to the bound draw framebuffer. */
bool image_is_attached(const struct context *context, GLenum type, GLuint name);

/* Forgets what `context->rejected` did, since the capture shows that it failed there too. */
void attachments_undo_rejected(struct context *context);

/* A bit for each POINT_ that an attachment such as GL_DEPTH_STENCIL_ATTACHMENT stands for. */
unsigned attachment_points(int64_t attachment);
void attachments_set(struct framebuffer_record *record, unsigned points,
                     struct attached_image image);

#endif
