/* Stencil values as pictures in which neighbouring values can be told apart. */
#ifndef SP_REPORT_PICTURE_H
#define SP_REPORT_PICTURE_H

#include "base/error.h"
#include "base/image.h"

#include <jansson.h>

/* As 0xRRGGBB. Zero is black, and 1 to 255 all differ. Above that the colours repeat. */
uint32_t sp_picture_colour(unsigned value);

/* A PNG with a colour for each value, and below it a legend of the values that occur. */
bool sp_picture_write(const char *path, const struct sp_image *image, struct sp_error *error);

/* Writes PREFIXexpected.png, PREFIXactual.png and PREFIXdifference.png. The shapes may differ. */
bool sp_picture_write_comparison(const char *prefix, const struct sp_image *expected,
                                 const struct sp_image *actual, struct sp_error *error);

/* Above this, pictures would make a report too large to open. */
enum { SP_MAX_PICTURED_PIXELS = 4096 * 4096 };

/* A new entry for the "pictures" of a result: {title, expected, actual}, each of the two being
 * {width, height, bits, data}, where data is base64 of zlib of the image's pixels. */
json_t *sp_picture_json(const char *title, const struct sp_image *expected,
                        const struct sp_image *actual);

#endif
