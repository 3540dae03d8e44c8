/* A rectangle of stencil values. */
#ifndef SP_BASE_IMAGE_H
#define SP_BASE_IMAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Rows run from the bottom up, as in GL, with no padding. A pixel is a uint8_t, or a uint16_t
 * above 8 bits. All zeros is the empty image. The image owns its pixels. */
struct sp_image {
    int width, height, bits;
    uint8_t *pixels;
    size_t capacity;
};

/* Gives the image a shape, keeping its memory where that is enough. The pixels are then undefined.
 * Returns false if the shape is invalid or memory is short. */
bool sp_image_shape(struct sp_image *image, int width, int height, int bits);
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

bool sp_image_same_shape(const struct sp_image *first, const struct sp_image *second);

/* The fewest rows, from `first` up to `end`, outside which two images of one shape are the same. */
void sp_image_changed_rows(const struct sp_image *before, const struct sp_image *after, int *first,
                           int *end);

/* Whether shape and pixels are the same. */
bool sp_image_equal(const struct sp_image *first, const struct sp_image *second);

#endif
