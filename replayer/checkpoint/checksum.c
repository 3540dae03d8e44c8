#include "checkpoint/checkpoint.h"

#include <endian.h>
#include <string.h>
#include <zlib.h>

uint32_t checkpoint_crc(const struct sp_image *image)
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

size_t checkpoint_nonzero(const struct sp_image *image)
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
