/* Splits one row of tiles, as it was read back from the atlas, into separate tiles. Every pixel of
 * a sweep passes through here. */
#ifndef SUITE_SWEEP_TILE_ROW_H
#define SUITE_SWEEP_TILE_ROW_H

#include "plan/tile.h"

/* The width of an atlas; and those of tiles of MAX_VALUES and of FEW_VALUES. */
enum { ATLAS_WIDTH = 512, WIDE_TILE = 32, NARROW_TILE = 8 };

/* The top bytes of three depths: a tile's failing half, the draws, and its passing half. */
enum { NEAR = 0x40, MIDDLE = 0x80, FAR = 0xc0 };

/* Borrows its arrays, whose rows are SIDE pixels long. */
struct tile_row {
    const uint32_t *words;
    const uint8_t *stencil;
    size_t item; /* the bytes of a stencil value */
    int tile_width, tile_height;
    size_t mixed; /* a pixel whose samples differ, if it is inside */
};

/* The indicator says whether the words are RGBA, floats, or GL_UNSIGNED_INT_24_8. With the last,
 * `stencil`, `item` and `mixed` are not used. */
void tile_row_unpack(const struct tile_row *source, enum pass_indicator indicator,
                     struct tile *tiles);

#endif
