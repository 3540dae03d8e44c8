#include "recording/checksum.h"

#include <endian.h>
#include <math.h>
#include <string.h>
#include <zlib.h>

uint32_t image_crc(const struct sp_image *image)
{
    size_t row = (size_t)image->width * (image->bits > 8 ? 2 : 1);
    uLong crc = 0;
    for (int y = image->height - 1; y >= 0; y--) {
        if (image->bits <= 8 || BYTE_ORDER == LITTLE_ENDIAN) {
            crc = crc32_z(crc, image->pixels + y * row, row);
            continue;
        }
        for (int x = 0; x < image->width; x++) {
            uint16_t value = htole16((uint16_t)sp_image_get(image, (size_t)y * image->width + x));
            crc = crc32_z(crc, (const uint8_t *)&value, sizeof value);
        }
    }
    return (uint32_t)crc;
}

size_t image_count_nonzero(const struct sp_image *image)
{
    const uint64_t low_bits = 0x7f7f7f7f7f7f7f7f, ones = 0x0101010101010101;
    size_t count = sp_image_count(image), nonzero = 0, at = 0;
    /* Eight pixels at a time: the top bit of each byte becomes whether any of its bits is set. */
    for (; image->bits <= 8 && at + 8 <= count; at += 8) {
        uint64_t word;
        memcpy(&word, image->pixels + at, sizeof word);
        nonzero += ((((word & low_bits) + low_bits) | word) >> 7 & ones) * ones >> 56;
    }
    for (; at < count; at++)
        nonzero += sp_image_get(image, at) != 0;
    return nonzero;
}

uint64_t square_side(uint64_t pixels)
{
    return (uint64_t)ceil(sqrt((double)pixels));
}

static struct sp_image rows_of(const struct sp_image *image, int first, int end)
{
    size_t row = (size_t)image->width * (image->bits > 8 ? 2 : 1);
    return (struct sp_image){image->width, end - first, image->bits,
                             .pixels = image->pixels + first * row};
}

void checksums_update(struct checksums *sums, const struct sp_image *image)
{
    int first = 0, end = image->height;
    bool follows = sums->image.pixels && sp_image_same_shape(&sums->image, image);
    if (follows)
        sp_image_changed_rows(&sums->image, image, &first, &end);
    /* Changed rows are summed twice, as they were and as they are. */
    if (!follows || 2 * (end - first) >= image->height) {
        sums->crc = image_crc(image);
        sums->nonzero = image_count_nonzero(image);
        if (!sp_image_copy(&sums->image, image))
            sp_image_free(&sums->image);
        return;
    }
    struct sp_image before = rows_of(&sums->image, first, end), after = rows_of(image, first, end);
    struct sp_image below = rows_of(image, 0, first);
    /* A CRC is linear, so the change in those rows need only be carried past the rest. */
    sums->crc ^= (uint32_t)crc32_combine(image_crc(&before) ^ image_crc(&after), 0,
                                         (z_off_t)sp_image_bytes(&below));
    sums->nonzero += image_count_nonzero(&after) - image_count_nonzero(&before);
    memcpy(before.pixels, after.pixels, sp_image_bytes(&after));
}
