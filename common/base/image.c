#include "base/image.h"

#include "base/memory.h"
#include "base/text.h"

#include <limits.h>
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
    image->layers = image->samples = 0;
    return true;
}

bool sp_image_shape_slices(struct sp_image *image, int width, int height, int bits, int layers,
                           int samples)
{
    if (layers < 1 || samples < 1 || layers > INT_MAX / samples ||
        height > INT_MAX / (layers * samples) ||
        !sp_image_shape(image, width, height * layers * samples, bits))
        return false;
    image->layers = layers;
    image->samples = samples;
    return true;
}

bool sp_image_shape_like(struct sp_image *image, const struct sp_image *like, int bits)
{
    return sp_image_shape_slices(image, like->width, sp_image_slice_height(like), bits,
                                 sp_image_layers(like), sp_image_samples(like));
}

static struct sp_image slices_of(const struct sp_image *image, int first, int count)
{
    struct sp_image part = {image->width, sp_image_slice_height(image), image->bits,
                            .samples = count};
    part.pixels = image->pixels + (size_t)first * sp_image_bytes(&part);
    part.height *= count;
    return part;
}

struct sp_image sp_image_slice(const struct sp_image *image, int index)
{
    return slices_of(image, index, 1);
}

struct sp_image sp_image_layer(const struct sp_image *image, int layer)
{
    return slices_of(image, layer * sp_image_samples(image), sp_image_samples(image));
}

int sp_image_first_differing_slice(const struct sp_image *first, const struct sp_image *second)
{
    int row, end;
    if (!sp_image_same_shape(first, second))
        return 0;
    sp_image_changed_rows(first, second, &row, &end);
    return row < end ? row / sp_image_slice_height(first) : 0;
}

struct sp_image_place sp_image_locate(const struct sp_image *image, int x, int y)
{
    int height = sp_image_slice_height(image), samples = sp_image_samples(image);
    return (struct sp_image_place){x, y % height, image->layers > 1 ? y / height / samples : -1,
                                   samples > 1 ? y / height % samples : -1};
}

char *sp_image_place_text(struct sp_image_place place)
{
    char *text = sp_format("(%d, %d)", place.x, place.y);
    if (place.sample >= 0)
        sp_text_append(&text, ", sample %d", place.sample);
    if (place.layer >= 0)
        sp_text_append(&text, ", layer %d", place.layer);
    return text;
}

bool sp_image_copy(struct sp_image *copy, const struct sp_image *image)
{
    if (!sp_image_shape_like(copy, image, image->bits))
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
           first->bits == second->bits && sp_image_layers(first) == sp_image_layers(second) &&
           sp_image_samples(first) == sp_image_samples(second);
}

bool sp_image_equal(const struct sp_image *first, const struct sp_image *second)
{
    size_t bytes = sp_image_bytes(first);
    return sp_image_same_shape(first, second) &&
           (bytes == 0 || memcmp(first->pixels, second->pixels, bytes) == 0);
}
