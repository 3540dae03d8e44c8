/* An atlas is a surface full of tiles, so that many draws share one seeding and one read-back. Each
 * draw has a cell of two tiles: one for a front face, and one for a back face. */
#ifndef SUITE_SWEEP_ATLAS_H
#define SUITE_SWEEP_ATLAS_H

#include "surface/surface.h"
#include "sweep/tile_row.h"

/* Owns its memory. The harness deletes its surfaces. */
struct atlas {
    struct test *test;
    const struct tile_start *start;
    struct surface surface;
    struct surface
        seed_source; /* a blit from this seeds it; its framebuffer is 0 if there is none */
    bool striped;    /* with no seed source: whether stripes seed it, in place of `seed` */
    int tile_width, tile_height;
    size_t cells;
    bool depth_test;
    enum pass_indicator indicator;
    float *vertices;
    struct sp_image seed, stencil;
    uint32_t *words; /* colour, or packed depth and stencil */
    size_t mixed;    /* the first pixel whose samples differ, if it is inside */
    struct tile tiles[ATLAS_WIDTH / NARROW_TILE];
    int tiles_y; /* where those tiles start */
};

/* How many draws an atlas for the plan has room for. */
size_t atlas_cell_count(const struct plan *plan);

/* Makes the surface, or skips or fails the case. Close the atlas either way. */
bool atlas_open(struct atlas *atlas, struct test *test, struct surface_kind kind,
                const struct plan *plan);

/* Finds methods of seeding and reading that work at this size. The start must outlive the atlas. */
bool atlas_prepare(struct atlas *atlas, const struct plan *plan, const struct tile_start *start);
void atlas_close(struct atlas *atlas);

/* Makes the plan for the bits that the case's surface really has, whatever `request` says, and
 * returns a prepared atlas for it, which the harness owns. If that is NULL, the case has been
 * skipped or failed. Free the plan either way. */
struct atlas *atlas_for_case(struct test *test, struct plan_request request, struct plan *plan);

/* Seeds every tile, and sets all state for atlas_draw() but the stencil funcs, ops and masks. */
void atlas_begin(struct atlas *atlas);
void atlas_draw(const struct atlas *atlas, size_t cell);
void atlas_read(struct atlas *atlas);

/* One tile of what was read, which lasts until the next call. It is fastest in order of cell. */
const struct tile *atlas_tile(struct atlas *atlas, size_t cell, int face);

#endif
