/* A surface full of tiles, so that many draws share one seeding and one read-back. Each draw has a
 * place of two tiles: one for a front face, and one for a back face. */
#ifndef SUITE_SWEEP_ATLAS_H
#define SUITE_SWEEP_ATLAS_H

#include "surface/surface.h"
#include "sweep/band.h"

/* Owns its memory. The harness deletes its surfaces. */
struct atlas {
    struct test *test;
    const struct tile_start *start;
    struct surface surface;
    struct surface master; /* what a blit seeds it from; its framebuffer is 0 if there is none */
    bool striped;          /* with no master: whether stripes seed it, in place of `seed` */
    int tile_width, tile_height;
    size_t places;
    bool depth_test;
    enum witness witness;
    float *vertices;
    struct sp_image seed, stencil;
    uint32_t *words; /* colour, or packed depth and stencil */
    size_t mixed;    /* the first pixel whose samples differ, if it is inside */
    struct tile band[SIDE / NARROW_TILE];
    int band_row; /* where those tiles start */
};

/* How many draws an atlas for the plan has room for. */
size_t atlas_places(const struct plan *plan);

/* Makes the surface, or skips or fails the case. Close the atlas either way. */
bool atlas_open(struct atlas *atlas, struct test *test, struct surface_kind kind,
                const struct plan *plan);

/* Finds a way to seed and read that works at this size. The start must outlive the atlas. */
bool atlas_prepare(struct atlas *atlas, const struct plan *plan, const struct tile_start *start);
void atlas_close(struct atlas *atlas);

/* Seeds every tile, and sets all state for atlas_draw() but the stencil funcs, ops and masks. */
void atlas_begin(struct atlas *atlas);
void atlas_draw(const struct atlas *atlas, size_t place);
void atlas_read(struct atlas *atlas);

/* One tile of what was read, which lasts until the next call. It is fastest in order of place. */
const struct tile *atlas_tile(struct atlas *atlas, size_t place, int face);

#endif
