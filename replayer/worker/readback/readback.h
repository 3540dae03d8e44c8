/* Reads the stencil of the bound draw framebuffer without disturbing the replay. */
#ifndef REPLAYER_WORKER_READBACK_READBACK_H
#define REPLAYER_WORKER_READBACK_READBACK_H

#include "base/attempt.h"
#include "base/image.h"
#include "protocol/job.h"
#include "recording/checksum.h"
#include "worker/replay/context.h"

/* An image that is attached to a framebuffer object. */
struct attachment {
    GLenum type; /* GL_NONE, GL_RENDERBUFFER or GL_TEXTURE */
    GLuint name;
    GLenum target, format; /* the texture's target or cube face; the internal format */
    GLint level, layer;
    int width, height; /* 0 if not known */
    int layers;        /* that are attached, from `layer` on; 0 unless the attachment is layered */
};

/* The bound draw framebuffer, as far as stencil goes. Names are the driver's. */
struct framebuffer {
    GLuint name; /* 0 for a window or pbuffer */
    int width, height, bits, samples;
    /* Tells one stencil image from another, and from its own earlier storage. It comes from the
     * trace alone, so it is the same on every target. */
    uint64_t storage;
    /* The same for the texture level or other image that it is part of, even through a texture
     * view; and its layers within that. */
    uint64_t base_storage;
    int first_layer, layers;
    /* Goes up when an upload or an invalidation changes the image, bound or not. */
    uint64_t rewrites;
    const char *refusal; /* static; why the target does not give what the trace calls for */
    bool layered;        /* or multiview */
    bool only_in_aux;    /* it stands for a later layer, which the bound framebuffer cannot read */
    bool clipped;        /* another attachment is smaller than the stencil */
    struct attachment depth, stencil;
};

/* Whether a write to one can validly change the stencil of the other. */
bool framebuffers_overlap(const struct framebuffer *first, const struct framebuffer *second);

/* What the read-back has learnt during one replay. All zeros is a valid start. */
struct readback_cache {
    struct sp_map self_tests; /* results by test_framebuffer_kind(); the owner frees it */
    bool any_path_works, drawing_proven;
    bool samples_are_wrong; /* a self-test could read a buffer, but not what it drew to each sample
                             */
    uint64_t reads;
};

/* All of these need a current context. */

/* The draw framebuffer that was bound, while another is bound in its place. */
struct displaced_framebuffer {
    bool displaced;
    GLuint name;
};

/* If the call writes to a framebuffer that it names, binds that one so that it can be read. Unbind
 * it again before the call itself is made, which must see the application's own bindings. Both
 * accept a thread with no context. */
struct displaced_framebuffer readback_bind_named(struct replay *replay,
                                                 const struct replay_call *call);
void readback_unbind_named(struct replay *replay, struct displaced_framebuffer bound);

/* Describes the bound draw framebuffer. SP_NONE_THERE: between glBegin and glEnd, or the trace gave
 * it no stencil or left it incomplete. SP_REFUSED: the target has not provided its stencil. */
enum sp_attempt readback_describe(struct replay *replay, struct framebuffer *framebuffer);

/* The same, and reports a refusal. For calls that use the framebuffer, since one that is still
 * being put together may be anything. */
enum sp_attempt readback_require(struct replay *replay, struct framebuffer *framebuffer);

/* Reads what readback_describe() has just found, as a stack of slices. The resolved sample is the
 * one that the driver chooses. Where the samples cannot be told apart, or the slices exceed the
 * limit, it gives fewer than were chosen, and reports that as a note. On false, a problem has been
 * reported, or the replay stopped. */
bool readback_slices(struct replay *replay, const struct framebuffer *framebuffer,
                     struct slice_choice choice, struct sp_image *image);

/* The same for the resolved sample of the first layer alone. */
static inline bool readback_stencil(struct replay *replay, const struct framebuffer *framebuffer,
                                    struct sp_image *image)
{
    return readback_slices(replay, framebuffer, (struct slice_choice){0}, image);
}

/* Whether the image lacks some of the framebuffer's samples or layers. */
static inline bool readback_is_partial(const struct framebuffer *framebuffer,
                                       const struct sp_image *image)
{
    return sp_image_samples(image) < framebuffer->samples ||
           sp_image_layers(image) < framebuffer->layers;
}

/* Writes what readback_slices() has given for every layer back to the framebuffer, by draws in the
 * auxiliary context. Reports nothing. Only a read can show that a faulty driver has stored it. */
bool readback_store(struct replay *replay, const struct framebuffer *framebuffer,
                    const struct sp_image *image);

/* The first time, checks that the target can draw a triangle that sets stencil, and stops the
 * replay if not. Otherwise a driver that draws nothing would agree with itself. */
bool readback_test_drawing(struct replay *replay);

/* Reads the first colour buffer that is drawn to, as three bytes a pixel with the bottom row first.
 * Returns NULL if it is absent or not of a kind that reads as bytes. The caller frees it. */
uint8_t *readback_colour(struct replay *replay, int *width, int *height);

/* Reads the depth of the first layer as 32-bit fractions. Returns NULL where the context or
 * the framebuffer does not allow that, as on ES. The caller frees it. */
uint32_t *readback_depth(struct replay *replay, const struct framebuffer *framebuffer);

#endif
