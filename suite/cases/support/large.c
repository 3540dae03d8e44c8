#include "cases/support/large.h"

/* Where each edge between two columns or rows lands. */
static const int column_edges[] = {0,          1,   2,   37,  64,  65,  96,  127,
                                   128,        160, 191, 192, 200, 221, 222, 240,
                                   256,        257, 288, 319, 320, 384, 385, 448,
                                   512,        541, 544, 560, 575, 576, 577, LARGE_WIDTH - 1,
                                   LARGE_WIDTH};
static const int row_edges[] = {0,           1,   29,  64,  65,  100, 110, 111,
                                128,         256, 257, 384, 512, 521, 528, LARGE_HEIGHT - 1,
                                LARGE_HEIGHT};

static int stretched(const int *edges, size_t count, int edge)
{
    int last = (int)count - 1;
    return edge < 0 ? edge : edge > last ? edges[last] + edge - last : edges[edge];
}

struct rect region(const struct test *test, int x, int y, int width, int height)
{
    if (!test->canvas->large)
        return (struct rect){x, y, width, height};
    int left = stretched(column_edges, SP_COUNT(column_edges), x);
    int bottom = stretched(row_edges, SP_COUNT(row_edges), y);
    return (struct rect){left, bottom,
                         stretched(column_edges, SP_COUNT(column_edges), x + width) - left,
                         stretched(row_edges, SP_COUNT(row_edges), y + height) - bottom};
}
