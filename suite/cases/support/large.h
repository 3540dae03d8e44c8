/* Runs the functions of other families again on a large canvas (harness/canvas.h). Such a function
 * gives its rectangles through region(), and its tiles through canvas_tile() or draw_next_tile().
 * A second row of its table, in the family `large`, then has LARGE for its size. */
#ifndef SUITE_CASES_LARGE_H
#define SUITE_CASES_LARGE_H

#include "cases/support/scene.h"

#define LARGE .width = LARGE_WIDTH, .height = LARGE_HEIGHT

/* Each check of a large canvas costs as much as a few compiled states, so `full` has a part of each
 * family, and the rest has this. */
#define LARGE_EXHAUSTIVE LARGE, .exhaustive = true

/* The rectangle as it is, unless the selected canvas is large. Then it is taken to be on a canvas
 * of 32 by 16, and is stretched unevenly: its edges land on the edges of blocks, a pixel from them
 * and inside them. The first and last rows and columns, and the pixel (13, 6), stay one pixel
 * wide. */
struct rect region(const struct test *test, int x, int y, int width, int height);

#endif
