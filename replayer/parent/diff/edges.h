/* Whether rasterisation can explain how two sides' stencil has come to differ in one call.
 *
 * Two correct drivers may put an edge a pixel apart, hit or miss a very thin triangle, and decide a
 * depth tie either way. They may not differ over an area, or in much of what a call draws. They may
 * also place and number their samples differently, and have different numbers of them. */
#ifndef REPLAYER_PARENT_DIFF_EDGES_H
#define REPLAYER_PARENT_DIFF_EDGES_H

#include "base/image.h"

/* One side after the call. Everything is borrowed. */
struct drawn_image {
    const struct sp_image *image;
    const struct sp_image *ambiguous; /* see struct checkpoint; may be NULL */
    uint64_t pixels;                  /* that the call reached or changed */
};

struct differences {
    uint64_t pixels; /* that differ */
    size_t first;    /* the index in `marks` of one that best shows how */
    bool any_new;    /* some did not differ before the call */
    bool explained;  /* rasterisation can explain all of those */
};

/* The images have the same shape, apart from their samples. `marks` has a byte for each pixel of
 * each layer, not zero where they differed before the call, and is brought up to date. If it has
 * another size, no pixel differed before. */
struct differences classify_differences(const struct drawn_image sides[2], struct sp_image *marks);

/* The values of the pixel with that index in `marks`, such as "3" or "samples 0 0 1 1". The caller
 * frees it. */
char *describe_samples(const struct sp_image *image, size_t index);

#endif
