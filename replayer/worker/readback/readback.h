/* Reads the stencil of the bound draw framebuffer without disturbing the replay. */
#ifndef REPLAYER_WORKER_READBACK_READBACK_H
#define REPLAYER_WORKER_READBACK_READBACK_H

#include "base/attempt.h"
#include "base/image.h"
#include "worker/replay/replay.h"

/* An image that is attached to a framebuffer object. */
struct attachment {
    GLenum type; /* GL_NONE, GL_RENDERBUFFER or GL_TEXTURE */
    GLuint name;
    GLenum target, format; /* the texture's target or cube face; the internal format */
    GLint level, layer;
    int width, height; /* 0 if not known */
};

/* The bound draw framebuffer, as far as stencil goes. Names are the driver's. */
struct framebuffer {
    GLuint name; /* 0 for a window or pbuffer */
    int width, height, bits, samples;
    /* Tells one stencil image from another, and from its own earlier storage. It comes from the
     * trace alone, so it is the same on every target. */
    uint64_t storage;
    /* Goes up when an upload or an invalidation changes the image, bound or not. */
    uint64_t rewrites;
    const char *refusal; /* static; why the target does not give what the trace calls for */
    bool layered;        /* only the first layer is read */
    bool clipped;        /* another attachment is smaller than the stencil */
    struct attachment depth, stencil;
};

/* All of these need a current context. */

/* There is none between glBegin and glEnd, or if by the trace the framebuffer has no stencil or is
 * incomplete. It is refused if the trace calls for stencil that the target does not give. */
enum sp_attempt checkpoint_describe(struct replay *replay, struct framebuffer *framebuffer);

/* The same, and reports a refusal. For calls that use the framebuffer, since one that is still
 * being put together may be anything. */
enum sp_attempt checkpoint_require(struct replay *replay, struct framebuffer *framebuffer);

/* Reads what checkpoint_describe() has just found. Of a multisampled pixel it gives the sample that
 * the driver chooses. On false, a problem has been reported, or the replay stopped. */
bool checkpoint_read(struct replay *replay, const struct framebuffer *framebuffer,
                     struct sp_image *image);

/* Stops the replay unless the target can draw a triangle that sets stencil, and the first time
 * only, tries that. Without it, a driver that draws nothing would agree with itself. */
bool checkpoint_prove_drawing(struct replay *replay);

/* Reads the first colour buffer that is drawn to, as three bytes a pixel with the bottom row first.
 * Returns NULL if it is absent or not of a kind that reads as bytes. The caller frees it. */
uint8_t *checkpoint_read_colour(struct replay *replay, int *width, int *height);

/* Reads depth as 32-bit fractions, in the shape of the stencil. Returns NULL where the context or
 * the framebuffer does not allow that, as on ES. The caller frees it. */
uint32_t *checkpoint_read_depth(struct replay *replay, const struct framebuffer *framebuffer);

/* zlib's, with the top row first and values above 8 bits little-endian. */
uint32_t checkpoint_crc(const struct sp_image *image);
size_t checkpoint_nonzero(const struct sp_image *image);

/* Those two for a series of images, at the cost of the rows that change. Start with all zeros, and
 * free the image at the end. */
struct checksums {
    uint32_t crc;
    size_t nonzero;
    struct sp_image image; /* a copy of the latest */
};

void checksums_update(struct checksums *sums, const struct sp_image *image);

#endif
