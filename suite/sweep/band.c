#include "sweep/band.h"

#include "os/os.h"

#include <string.h>

enum { GARBLED = 0x55 };

static int tile_height(const struct band *band)
{
    return band->tile_width == WIDE_TILE ? 2 * MAX_VALUES / WIDE_TILE
                                         : 2 * FEW_VALUES / NARROW_TILE;
}

static inline void deal_runs(const uint8_t *row, size_t run, size_t count, uint8_t *first)
{
    for (size_t i = 0; i < count; i++)
        memcpy(first + i * sizeof(struct tile), row + i * run, run);
}

/* Deals a row out to one member of each tile. With constant sizes, each copy is one or two
 * instructions. */
static inline void deal(const struct band *band, const uint8_t *row, size_t item, int y,
                        struct tile *tiles, size_t member)
{
    size_t run = (size_t)band->tile_width * item, count = (size_t)(SIDE / band->tile_width);
    uint8_t *first = (uint8_t *)tiles + member + (size_t)y * run;
    if (run == WIDE_TILE)
        deal_runs(row, WIDE_TILE, count, first);
    else if (run == NARROW_TILE)
        deal_runs(row, NARROW_TILE, count, first);
    else
        deal_runs(row, run, count, first);
}

SP_WIDEST_VECTORS static void split_depth(const uint32_t *restrict words, uint8_t untouched,
                                          uint8_t *restrict stencil, uint8_t *restrict survived)
{
    for (int x = 0; x < SIDE; x++) {
        uint8_t top = (uint8_t)(words[x] >> 24);
        stencil[x] = (uint8_t)words[x];
        survived[x] = (top == MIDDLE ? SURVIVED : 0) | (top == untouched ? 0 : GARBLED);
    }
}

static void unpack_depth(const struct band *band, struct tile *tiles)
{
    uint8_t stencil[SIDE], survived[SIDE];
    for (int y = 0; y < tile_height(band); y++) {
        split_depth(&band->words[(size_t)y * SIDE], y < tile_height(band) / 2 ? FAR : NEAR, stencil,
                    survived);
        deal(band, stencil, 1, y, tiles, offsetof(struct tile, narrow));
        deal(band, survived, 1, y, tiles, offsetof(struct tile, survived));
    }
}

SP_WIDEST_VECTORS static void split_colour(const uint32_t *restrict words, uint32_t white,
                                           uint32_t used_bits, uint8_t *restrict survived)
{
    for (int x = 0; x < SIDE; x++) {
        uint32_t colour = words[x] & used_bits;
        survived[x] = (uint8_t)((colour == white ? SURVIVED : 0) | (colour ? GARBLED : 0));
    }
}

static void unpack_colour(const struct band *band, uint32_t white, uint32_t used_bits,
                          struct tile *tiles)
{
    uint8_t survived[SIDE];
    for (int y = 0; y < tile_height(band); y++) {
        size_t start = (size_t)y * SIDE;
        split_colour(&band->words[start], white, used_bits, survived);
        if (band->mixed - start < SIDE)
            survived[band->mixed - start] = GARBLED;
        deal(band, band->stencil + start * band->item, band->item, y, tiles,
             offsetof(struct tile, narrow));
        deal(band, survived, 1, y, tiles, offsetof(struct tile, survived));
    }
}

void band_unpack(const struct band *band, enum witness witness, struct tile *tiles)
{
    const union {
        uint8_t channels[4];
        float level;
        uint32_t word;
    } white = {.channels = {0xff, 0xff, 0xff, 0}}, one = {.level = 1};
    if (witness == WITNESS_DEPTH)
        unpack_depth(band, tiles);
    else if (witness == WITNESS_FLOAT)
        unpack_colour(band, one.word, UINT32_MAX, tiles);
    else
        unpack_colour(band, white.word, white.word, tiles);
}
