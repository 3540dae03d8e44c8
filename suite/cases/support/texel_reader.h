/* A shader that samples stencil, and writes each texel that it reads to a pixel of RGBA8 colour. */
#ifndef SUITE_CASES_TEXEL_READER_H
#define SUITE_CASES_TEXEL_READER_H

#include "cases/support/glsl.h"
#include "cases/support/six_images.h"

enum image_lookup { BY_FILTER, BY_FETCH, BY_LOD, BY_GATHER, BY_COMPUTE };

/* What a component must hold, if it is not a constant. */
enum { THE_INDEX = -2, UNCHECKED = -3 };

struct texel_reader {
    enum image_lookup lookup;
    GLuint program;
    struct canvas *output;
    bool outside; /* it reads to the left of the image instead */
};

/* Given `lookup`, binds a program for a texture of this kind, with the integer uniforms "level"
 * and "layer". The case deletes it with glsl_delete(). Returns test_running(). */
bool open_texel_reader(struct test *test, struct texel_reader *reader, enum image_kind kind);

/* Binds a texture that has the format of `images`, so that its stencil is sampled. */
void use_stencil_mode(struct test *test, const struct six_images *images, GLenum target,
                      GLuint texture);

/* Checks one sample of each texel of an image, whose level and layer the uniforms already give. */
void check_texels(struct test *test, const struct texel_reader *reader, const struct canvas *image,
                  int sample, const int components[4]);

#endif
