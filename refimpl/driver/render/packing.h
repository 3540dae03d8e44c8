/* Images in the application's memory (3.6.3, 4.3.2). On the driver's side a pixel is one word: a
 * stencil index, a packed depth or a packed colour. */
#ifndef DRIVER_PACKING_H
#define DRIVER_PACKING_H

#include "driver.h"

struct layout {
    GLenum format, type;
    const struct pixel_store *store;
    int first_channel, channels;
    size_t element_size, row_size;
};

/* Returns the GL error that the arguments deserve. */
GLenum lay_out(struct layout *layout, const struct pixel_store *store, GLsizei width,
               GLsizei height, GLenum format, GLenum type);

/* Each converts `count` pixels from column x of row y. */
void unpack_row(const struct layout *layout, const void *image, int x, int y, int count,
                uint32_t *pixels);
void pack_row(const struct layout *layout, void *image, int x, int y, int count,
              const uint32_t *pixels);

#endif
