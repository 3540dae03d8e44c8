#include "base/image.h"

#include <stdlib.h>
#include <string.h>

bool sp_image_shape(struct sp_image *image, int width, int height, int bits)
{
    if (width < 0 || height < 0 || bits < 0 || bits > 16)
        return false;
    size_t bytes =
        sp_image_bytes(&(struct sp_image){.width = width, .height = height, .bits = bits});
    if (!image->pixels || bytes > image->capacity) {
        uint8_t *pixels = malloc(bytes ? bytes : 1);
        if (!pixels)
            return false;
        free(image->pixels);
        image->pixels = pixels;
        image->capacity = bytes;
    }
    image->width = width;
    image->height = height;
    image->bits = bits;
    return true;
}

bool sp_image_copy(struct sp_image *copy, const struct sp_image *image)
{
    if (!sp_image_shape(copy, image->width, image->height, image->bits))
        return false;
    if (sp_image_bytes(image))
        memcpy(copy->pixels, image->pixels, sp_image_bytes(image));
    return true;
}

void sp_image_free(struct sp_image *image)
{
    free(image->pixels);
    *image = (struct sp_image){0};
}

void sp_image_changed_rows(const struct sp_image *before, const struct sp_image *after, int *first,
                           int *end)
{
    size_t row = (size_t)after->width * (after->bits > 8 ? 2 : 1);
    int low = 0, high = after->height;
    while (low < high && !memcmp(before->pixels + low * row, after->pixels + low * row, row))
        low++;
    while (low < high &&
           !memcmp(before->pixels + (high - 1) * row, after->pixels + (high - 1) * row, row))
        high--;
    *first = low;
    *end = high;
}

bool sp_image_same_shape(const struct sp_image *first, const struct sp_image *second)
{
    return first->width == second->width && first->height == second->height &&
           first->bits == second->bits;
}

bool sp_image_equal(const struct sp_image *first, const struct sp_image *second)
{
    size_t bytes = sp_image_bytes(first);
    return sp_image_same_shape(first, second) &&
           (bytes == 0 || memcmp(first->pixels, second->pixels, bytes) == 0);
}
