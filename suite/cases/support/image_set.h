/* Every level and layer of a texture, or the one image of a renderbuffer or a window, together with
 * the values expected in each. */
#ifndef SUITE_CASES_IMAGE_SET_H
#define SUITE_CASES_IMAGE_SET_H

#include "cases/support/transfer_plan.h"

enum { MAX_LAYERS = 12 };

/* A layer of a 1D array has one row, and the faces of a cube map are layers. */
struct region {
    int level;
    struct rect rect;
    int layer, layers;
};

struct image_set {
    GLenum target;
    GLuint object;
    const struct surface_format *format;
    int levels, layers;
    struct canvas *canvases[LEVEL_COUNT];  /* one layer at a time is attached to each */
    struct sample *texels[LEVEL_COUNT];    /* owned */
    bool checked[LEVEL_COUNT][MAX_LAYERS]; /* since the last write to any of them */
};

/* Makes images with noise in them, in at most so many levels; each salt gives other noise. For
 * TARGET_WINDOW it takes the selected canvas. Returns test_running(). Free the set in either case.
 */
bool image_set_open(struct test *test, struct image_set *set, const struct surface_format *format,
                    GLenum target, int levels, unsigned salt);
void image_set_free(struct image_set *set);

/* The same for a renderbuffer or a window that exists. */
void image_set_adopt(struct test *test, struct image_set *set, struct canvas *canvas,
                     unsigned salt);

struct sample *image_texel(const struct image_set *set, int level, int x, int y, int layer);

/* Attaches an image to its level's framebuffer, binds that for drawing and reading, and returns it.
 */
GLuint image_select(struct test *test, const struct image_set *set, int level, int layer);

/* Each checks the stencil and depth of the images that it covers, unless nothing in the set has
 * been written since their last check. `when` goes into the message. */
void check_region(struct test *test, struct image_set *set, struct region region, const char *when);
void check_image_set(struct test *test, struct image_set *set, const char *when);

/* Call it after each write. */
void image_set_written(struct image_set *set);

#endif
