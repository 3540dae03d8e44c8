/* Primitives whose pixels the spec leaves partly open: points, lines and slanted edges. */
#ifndef SUITE_CASES_COVERAGE_H
#define SUITE_CASES_COVERAGE_H

#include "cases/support/scene.h"

/* Learns from the colour buffer which pixels the primitives cover under the present enables, and
 * leaves the canvas and the state as they were. The canvas must be black and single-sampled.
 * Returns a flag for each pixel, bottom row first, which the caller frees. */
bool *measure_coverage(struct test *test, GLenum mode, const float *points, int count);

/* Expects one fragment in each covered pixel. One that may get two must then be made UNKNOWN. */
void expect_coverage(struct test *test, const bool *covered, enum facing facing);

/* Measures the primitives' coverage, draws them and expects their fragments. */
void draw_measured(struct test *test, GLenum mode, const float *points, int count,
                   enum facing facing);

#endif
