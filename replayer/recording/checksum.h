/* The checksums of a stencil image that `run` prints and recordings store. */
#ifndef REPLAYER_RECORDING_CHECKSUM_H
#define REPLAYER_RECORDING_CHECKSUM_H

#include "base/image.h"

/* zlib's CRC-32, with the top row first and values above 8 bits little-endian. */
uint32_t image_crc(const struct sp_image *image);
size_t image_count_nonzero(const struct sp_image *image);

/* The side of the smallest square with that many pixels. LIMIT_WINDOW applies to this for all the
 * samples and layers of a checkpoint, so that they take no more memory than one image may. */
uint64_t square_side(uint64_t pixels);

/* Both for a series of images, computed from only the rows that change. Start with all zeros, and
 * free the image at the end. */
struct checksums {
    uint32_t crc;
    size_t nonzero;
    struct sp_image image; /* a copy of the latest */
};

void checksums_update(struct checksums *sums, const struct sp_image *image);

#endif
