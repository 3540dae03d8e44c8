#include "plan/tile.h"

#include <string.h>

void tile_start_make(struct tile_start *start, const struct plan *plan, bool has_depth)
{
    size_t values = (size_t)plan->value_count;
    *start = (struct tile_start){.bits = plan->request.bits,
                                 .count = 2 * values,
                                 .depth_decides = has_depth && plan->depth_test};
    for (size_t i = 0; i < start->count; i++) {
        if (start->bits > 8)
            start->tile.wide[i] = plan->values[i % values];
        else
            start->tile.narrow[i] = (uint8_t)plan->values[i % values];
        start->depth_passes[i] = i < values || !start->depth_decides;
    }
}

static size_t stencil_bytes(const struct tile_start *start)
{
    return start->count * (start->bits > 8 ? 2 : 1);
}

void tile_expect(const struct tile_start *start, const struct sref_face *face, struct tile *tile)
{
    memcpy(tile->wide, start->tile.wide, stencil_bytes(start));
    if (start->bits > 8)
        sref_span16(start->bits, face, start->count, tile->wide, start->depth_passes, tile->passed);
    else
        sref_span8(start->bits, face, start->count, tile->narrow, start->depth_passes,
                   tile->passed);
}

bool tile_equal(const struct tile_start *start, const struct tile *first, const struct tile *second)
{
    return memcmp(first->wide, second->wide, stencil_bytes(start)) == 0 &&
           memcmp(first->passed, second->passed, start->count) == 0;
}
