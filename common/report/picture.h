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

/* An expected and an actual image, in the form in which a report embeds them. It owns its text. All
 * zeros is no picture. */
struct sp_picture {
    char *title;
    struct sp_packed_image {
        int width, height, bits;
        char *data; /* base64 of the zlib-compressed pixels */
    } expected, actual;
};

/* Replaces the picture, unless the images are so large that a browser could not open the report. */
void sp_picture_set(struct sp_picture *picture, const char *title, const struct sp_image *expected,
                    const struct sp_image *actual);
void sp_picture_free(struct sp_picture *picture);

json_t *sp_picture_to_json(const struct sp_picture *picture);
struct sp_picture sp_picture_from_json(const json_t *object);

#endif
