/* A texture of six images (levels, layers or cube faces), each of which is a canvas. The texture
 * has the format of the case's first canvas. */
#ifndef SUITE_CASES_SIX_IMAGES_H
#define SUITE_CASES_SIX_IMAGES_H

#include "cases/support/objects.h"

enum { IMAGE_COUNT = 6, IMAGE_WIDTH = 40, IMAGE_HEIGHT = 20 };

enum image_kind { LEVELS, LAYERS, FACES, LAYERS_OF_LEVELS, CUBE_ARRAY, MULTISAMPLE_LAYERS };

/* The harness owns the texture and the canvases. */
struct six_images {
    enum image_kind kind;
    bool immutable; /* its storage is from glTexStorage */
    const struct surface *like;
    GLenum target;
    GLuint texture;
    struct canvas *canvases[IMAGE_COUNT];
};

/* Given `kind` and `immutable`, fills in the rest. Each image is seeded, and then gets noise of its
 * own for stencil. The texture stays bound. Returns test_running(). */
bool six_images_open(struct test *test, struct six_images *images);
void six_images_check(struct test *test, const struct six_images *images);

int level_of_image(const struct six_images *images, int image);
int layer_of_image(const struct six_images *images, int image); /* or its cube face */
bool six_images_are_array(const struct six_images *images);

/* Attaches one image to the bound framebuffer. */
void six_images_attach(struct test *test, const struct six_images *images, int image);

/* Binds a new framebuffer that has all the layers of level 0 and no colour buffer, and turns colour
 * writes off. The case then sets test->canvas to each image in turn, to say what it expects. */
bool six_images_attach_layered(struct test *test, const struct six_images *images);

#endif
