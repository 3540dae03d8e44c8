/* A rectangle of stencil values. */
#ifndef SP_BASE_IMAGE_H
#define SP_BASE_IMAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Rows run from the bottom up, as in GL, with no padding. A pixel is a uint8_t, or a uint16_t
 * above 8 bits. All zeros is the empty image. The image owns its pixels.
 *
 * A layered or multisampled buffer is a stack of slices, one for each sample of each layer, from
 * the bottom up: the samples of layer 0 come first. `height` is then that of the whole stack. */
struct sp_image {
    int width, height, bits;
    uint8_t *pixels;
    size_t capacity;
    int layers, samples; /* 0 counts as 1 */
};

/* Gives the image a shape, keeping its memory where that is enough. The pixels are then undefined.
 * Returns false if the shape is invalid or memory is short. */
bool sp_image_shape(struct sp_image *image, int width, int height, int bits);
/* The same for a stack of slices, each of that width and height. */
bool sp_image_shape_slices(struct sp_image *image, int width, int height, int bits, int layers,
                           int samples);
/* The same for the width, height and slices of another image. */
bool sp_image_shape_like(struct sp_image *image, const struct sp_image *like, int bits);
bool sp_image_copy(struct sp_image *copy, const struct sp_image *image);
void sp_image_free(struct sp_image *image);

static inline size_t sp_image_count(const struct sp_image *image)
{
    return (size_t)image->width * (size_t)image->height;
}

static inline size_t sp_image_bytes(const struct sp_image *image)
{
    return sp_image_count(image) * (image->bits > 8 ? 2 : 1);
}

static inline unsigned sp_image_get(const struct sp_image *image, size_t index)
{
    return image->bits > 8 ? ((const uint16_t *)image->pixels)[index] : image->pixels[index];
}

static inline void sp_image_set(struct sp_image *image, size_t index, unsigned value)
{
    if (image->bits > 8)
        ((uint16_t *)image->pixels)[index] = (uint16_t)value;
    else
        image->pixels[index] = (uint8_t)value;
}

static inline int sp_image_layers(const struct sp_image *image)
{
    return image->layers > 1 ? image->layers : 1;
}

static inline int sp_image_samples(const struct sp_image *image)
{
    return image->samples > 1 ? image->samples : 1;
}

static inline int sp_image_slices(const struct sp_image *image)
{
    return sp_image_layers(image) * sp_image_samples(image);
}

static inline int sp_image_slice_height(const struct sp_image *image)
{
    return image->height / sp_image_slices(image);
}

/* One slice, and all the samples of one layer. Both borrow the image's pixels. */
struct sp_image sp_image_slice(const struct sp_image *image, int index);
struct sp_image sp_image_layer(const struct sp_image *image, int layer);

/* The first slice in which two images differ; 0 if they are the same, or of different shapes. */
int sp_image_first_differing_slice(const struct sp_image *first, const struct sp_image *second);

/* Where a pixel of the stack lies. `layer` and `sample` are -1 if the image has only one. */
struct sp_image_place {
    int x, y, layer, sample;
};

struct sp_image_place sp_image_locate(const struct sp_image *image, int x, int y);

/* Such as "(3, 4)" or "(3, 4), sample 2, layer 1". The caller frees it. */
char *sp_image_place_text(struct sp_image_place place);

bool sp_image_same_shape(const struct sp_image *first, const struct sp_image *second);

/* The fewest rows, from `first` up to `end`, outside which two images of one shape are the same. */
void sp_image_changed_rows(const struct sp_image *before, const struct sp_image *after, int *first,
                           int *end);

/* Whether shape and pixels are the same. */
bool sp_image_equal(const struct sp_image *first, const struct sp_image *second);

#endif
