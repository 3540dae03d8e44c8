/* Makes a planned transfer, and checks its result. */
#ifndef SUITE_CASES_TRANSFER_RUN_H
#define SUITE_CASES_TRANSFER_RUN_H

#include "cases/support/pixel_state.h"

struct transfer_run {
    enum operation operation;
    struct image_set *images; /* of the transfer's target */
    struct image_set *other;  /* the renderbuffer or window at the other end of a copy */
    struct image_set *twin;   /* of the same target, for a copy of several layers */
    uint64_t seed;
    char text[512]; /* describes the transfer */

    /* run_transfer() sets these. */
    struct texture_call call;
    GLenum type;
    unsigned store, state;
    unsigned obeyed; /* the part of `state` that acts on this operation */
};

void run_transfer(struct test *test, struct transfer_run *run, const struct transfer *transfer);

/* If the transfer fails when it is made alone on new images, this makes the simplest one that still
 * fails. `canvas` is the one that the case started with. */
void run_simplest_failing(struct test *test, const struct transfer_scope *scope,
                          struct canvas *canvas, const struct transfer *transfer);

/* ---- For run_transfer(): the transfers through client memory, and the copies ---- */

void run_unpack(struct test *test, struct transfer_run *run);
void run_pack(struct test *test, struct transfer_run *run);
void run_clear(struct test *test, struct transfer_run *run);
void run_copy(struct test *test, struct transfer_run *run);

/* Expects the pixel (x, y) of an image that goes to `to`, through the obeyed state. Only a packed
 * type brings depth. With a zoom, it may cover several texels, or none. */
void expect_pixel_group(const struct transfer_run *run, struct image_set *set, struct region to,
                        int x, int y, int64_t index, float depth);

/* Sets the state in which glDrawPixels and glCopyPixels write to a region of the bound framebuffer.
 */
void prepare_to_rasterise(struct test *test, const struct transfer_run *run, struct region to);

#endif
