/* How much memory a call reads or writes through a pointer. */
#ifndef SUITE_CALL_LOG_EXTENT_H
#define SUITE_CALL_LOG_EXTENT_H

#include "calls/calls.h"

#include <stddef.h>

struct pixel_store {
    size_t row_length, skip_rows, skip_pixels, alignment, image_height, skip_images;
    bool buffer_bound;
};

/* The state that decides what a pointer means. */
struct client_state {
    struct pixel_store pack, unpack;
    bool array_buffer_bound, element_buffer_bound;
    /* The positions, if they are floats in client memory. */
    const float *positions;
    int position_size;
    bool positions_are_attribute;
};

void client_state_follow(struct client_state *client, const struct call *call);

struct extent {
    enum { EXTENT_UNKNOWN, EXTENT_OFFSET, EXTENT_MEMORY } kind;
    size_t size;   /* in bytes */
    size_t item;   /* the bytes of an item: 1, 2, 4 or 8 */
    bool real;     /* the items are floats or doubles */
    bool has_gaps; /* the call skips some of the bytes */
};

struct extent extent_of(const struct client_state *client, const struct call *call, int argument);

#endif
