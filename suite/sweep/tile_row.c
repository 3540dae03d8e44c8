#include "sweep/tile_row.h"

#include "os/os.h"

#include <string.h>

enum { GARBLED = 0x55 };

static inline void scatter_runs(const uint8_t *row, size_t run, size_t count, uint8_t *first)
{
    for (size_t i = 0; i < count; i++)
        memcpy(first + i * sizeof(struct tile), row + i * run, run);
}

/* Distributes a row of pixels to one member of each tile. With constant sizes, each copy is one or
 * two instructions. */
static inline void scatter(const struct tile_row *source, const uint8_t *row, size_t item, int y,
                           struct tile *tiles, size_t member)
{
    size_t run = (size_t)source->tile_width * item,
           count = (size_t)(ATLAS_WIDTH / source->tile_width);
    uint8_t *first = (uint8_t *)tiles + member + (size_t)y * run;
    if (run == WIDE_TILE)
        scatter_runs(row, WIDE_TILE, count, first);
    else if (run == NARROW_TILE)
        scatter_runs(row, NARROW_TILE, count, first);
    else
        scatter_runs(row, run, count, first);
}

SP_WIDEST_VECTORS static void split_depth(const uint32_t *restrict words, uint8_t untouched,
                                          uint8_t *restrict stencil, uint8_t *restrict passed)
{
    for (int x = 0; x < ATLAS_WIDTH; x++) {
        uint8_t top = (uint8_t)(words[x] >> 24);
        stencil[x] = (uint8_t)words[x];
        passed[x] = (top == MIDDLE ? FRAGMENT_PASSED : 0) | (top == untouched ? 0 : GARBLED);
    }
}

static void unpack_depth(const struct tile_row *source, struct tile *tiles)
{
    uint8_t stencil[ATLAS_WIDTH], passed[ATLAS_WIDTH];
    for (int y = 0; y < source->tile_height; y++) {
        split_depth(&source->words[(size_t)y * ATLAS_WIDTH],
                    y < source->tile_height / 2 ? FAR : NEAR, stencil, passed);
        scatter(source, stencil, 1, y, tiles, offsetof(struct tile, narrow));
        scatter(source, passed, 1, y, tiles, offsetof(struct tile, passed));
    }
}

SP_WIDEST_VECTORS static void split_colour(const uint32_t *restrict words, uint32_t white,
                                           uint32_t used_bits, uint8_t *restrict passed)
{
    for (int x = 0; x < ATLAS_WIDTH; x++) {
        uint32_t colour = words[x] & used_bits;
        passed[x] = (uint8_t)((colour == white ? FRAGMENT_PASSED : 0) | (colour ? GARBLED : 0));
    }
}

static void unpack_colour(const struct tile_row *source, uint32_t white, uint32_t used_bits,
                          struct tile *tiles)
{
    uint8_t passed[ATLAS_WIDTH];
    for (int y = 0; y < source->tile_height; y++) {
        size_t start = (size_t)y * ATLAS_WIDTH;
        split_colour(&source->words[start], white, used_bits, passed);
        if (source->mixed - start < ATLAS_WIDTH)
            passed[source->mixed - start] = GARBLED;
        scatter(source, source->stencil + start * source->item, source->item, y, tiles,
                offsetof(struct tile, narrow));
        scatter(source, passed, 1, y, tiles, offsetof(struct tile, passed));
    }
}

void tile_row_unpack(const struct tile_row *source, enum pass_indicator indicator,
                     struct tile *tiles)
{
    const union {
        uint8_t channels[4];
        float level;
        uint32_t word;
    } white = {.channels = {0xff, 0xff, 0xff, 0}}, one = {.level = 1};
    if (indicator == INDICATOR_DEPTH)
        unpack_depth(source, tiles);
    else if (indicator == INDICATOR_FLOAT)
        unpack_colour(source, one.word, UINT32_MAX, tiles);
    else
        unpack_colour(source, white.word, white.word, tiles);
}
