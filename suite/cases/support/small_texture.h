/* A small texture for a command to write or read, with the memory or pixel buffer that the command
 * uses. It is colour or packed depth and stencil, which drivers transfer with different draws. */
#ifndef SUITE_CASES_SMALL_TEXTURE_H
#define SUITE_CASES_SMALL_TEXTURE_H

#include "cases/support/between_draws.h"

enum { TEXTURE_SIZE = 8, TEXTURE_TEXELS = TEXTURE_SIZE * TEXTURE_SIZE };

/* The value of a kind of texture in an axis. */
enum { TEXTURE_COLOUR = 0, TEXTURE_PACKED = 1, TEXTURE_COMPRESSED = 2, THROUGH_BUFFER = 4 };

/* The reference driver is a GL 1.1 without textures. */
/* clang-format off */
#define NEEDS_TEXTURES {12, 20, NULL}
/* clang-format on */

/* Axes: colour and packed, the same also through a pixel buffer, and compressed both ways. */
extern const struct choice texture_kinds[], transfer_kinds[], compressed_kinds[];

struct small_texture {
    int kind;
    GLenum target, internal_format, format, type;
    GLsizei height, size; /* the size of the image is in bytes */
    GLuint name;
    /* For each texel, its stencil value, or the red, green and blue bytes from the lowest up. */
    uint32_t expected[TEXTURE_TEXELS];
    _Alignas(GLuint) GLubyte bytes[TEXTURE_TEXELS * 4];
    void *pointer; /* for the command: to `bytes`, or into the pixel buffer */
};

/* Chooses a target with as many dimensions as the function's name has, or else two. Makes a texture
 * and binds it, with no image. Skips the case if the context has no such texture. */
bool texture_open(struct test *test, struct small_texture *texture, enum sp_gl_function function,
                  int kind);

/* Fills `bytes` and `expected` with a pattern. Each salt gives another. */
void texture_make_pattern(struct small_texture *texture, unsigned salt);

/* Gives the texture an image of such a pattern. */
void texture_define(struct test *test, struct small_texture *texture, unsigned salt);

/* Sets `pointer`. For a kind that has a pixel buffer, it binds one that holds `bytes`. */
void texture_use_memory(struct test *test, struct small_texture *texture, GLenum buffer_target);

/* Expects the texels to be the pixels of the canvas from (x, y) on. */
void texture_expect_canvas(const struct test *test, struct small_texture *texture, int x, int y);

/* Checks what a command has read to `pointer`, and unbinds the pixel buffer. */
void texture_check_memory(struct test *test, struct small_texture *texture);

/* Unbinds any pixel buffer, and checks a level of the texture. */
void texture_check_level(struct test *test, struct small_texture *texture, int level);

#endif
