/* The pixel store state and the pixel transfer state of a planned transfer, and what each does. */
#ifndef SUITE_CASES_PIXEL_STATE_H
#define SUITE_CASES_PIXEL_STATE_H

#include "cases/support/pixels.h"
#include "cases/support/transfer_calls.h"

/* The pixels of a box in client memory or in a pixel buffer (GL 4.6 sections 8.4.4.1 and 8.5). */
struct client_box {
    struct pixels pixels; /* the rows of all its images, and those between and before them */
    struct box box;
    unsigned store; /* of enum store */
    bool pack, has_images;
};

/* Allocates it, full of PADDING. The caller frees its pixels. */
struct client_box client_box_create(GLenum type, struct box box, unsigned store, bool pack,
                                    bool has_images);

/* The row of `pixels` that holds the box's nth row, counting through all its images. */
int client_row(const struct client_box *client, int row);

/* The first sets the pixel store state and returns the pointer for the call. The second puts the
 * state back, and fetches what was packed into a buffer. */
void *client_box_begin(struct test *test, const struct client_box *client);
void client_box_end(struct test *test, struct client_box *client);

/* Sets what a set of enum pixel_state names, or puts it back. `max` is the largest index. */
void set_pixel_state(struct test *test, unsigned state, uint32_t max);
void reset_pixel_state(struct test *test, unsigned state);

/* The results of the pixel transfer operations (GL 4.6 compatibility profile, section 8.4.5). */
int64_t transfer_index(unsigned state, uint32_t max, int64_t index);
float transfer_depth(unsigned state, float depth);

struct zoom {
    int x, y;
};

struct zoom zoom_of(unsigned state);

#endif
