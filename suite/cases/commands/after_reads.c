/* Drivers read textures and framebuffers by drawing, above all into a pixel buffer. The stencil
 * state bears on no read. */
#include "cases/support/small_texture.h"

#include <string.h>

/* clang-format off */
#define DOWNLOADS(X) \
    X(get_tex_image, GetTexImage, (target, 0, format, type, data)) \
    X(getn_tex_image_arb, GetnTexImageARB, (target, 0, format, type, size, data)) \
    X(get_texture_image, GetTextureImage, (name, 0, format, type, size, data)) \
    X(get_texture_sub_image, GetTextureSubImage, \
      (name, 0, 0, 0, 0, side, side, 1, format, type, size, data)) \
    X(get_texture_image_ext, GetTextureImageEXT, (name, target, 0, format, type, data)) \
    X(get_multi_tex_image_ext, GetMultiTexImageEXT, (unit, target, 0, format, type, data))

#define COMPRESSED_DOWNLOADS(X) \
    X(get_compressed_tex_image, GetCompressedTexImage, (target, 0, data)) \
    X(getn_compressed_tex_image_arb, GetnCompressedTexImageARB, (target, 0, size, data)) \
    X(get_compressed_texture_image, GetCompressedTextureImage, (name, 0, size, data)) \
    X(get_compressed_texture_sub_image, GetCompressedTextureSubImage, \
      (name, 0, 0, 0, 0, side, side, 1, size, data)) \
    X(get_compressed_texture_image_ext, GetCompressedTextureImageEXT, (name, target, 0, data)) \
    X(get_compressed_multi_tex_image_ext, GetCompressedMultiTexImageEXT, (unit, target, 0, data))

#define READS(X) \
    X(read_pixels, ReadPixels, (x, y, side, side, format, type, data)) \
    X(readn_pixels, ReadnPixels, (x, y, side, side, format, type, size, data))
/* clang-format on */

/* In the tile of the first draw, across both facings and both results of the depth test. */
enum { SOURCE_X = TILE_BEFORE * COMMAND_TILE_WIDTH + 12, SOURCE_Y = 4 };

/* More kinds of read than those of a texture. */
enum { ONLY_STENCIL = 8, ONLY_DEPTH = 16 };

static void prepare_download(struct test *test, struct command_run *run)
{
    struct small_texture *texture = run->user;
    if (!texture_open(test, texture, run->function, test->choices[1]))
        return;
    texture_define(test, texture, 1);
    texture_use_memory(test, texture, GL_PIXEL_PACK_BUFFER);
}

static void prepare_read(struct test *test, struct command_run *run)
{
    struct small_texture *image = run->user;
    int kind = test->choices[1];
    bool stencil = kind & ONLY_STENCIL, depth = kind & ONLY_DEPTH, packed = kind & TEXTURE_PACKED;
    *image = (struct small_texture){.kind = kind,
                                    .format = stencil  ? GL_STENCIL_INDEX
                                              : depth  ? GL_DEPTH_COMPONENT
                                              : packed ? GL_DEPTH_STENCIL
                                                       : GL_RGBA,
                                    .type = depth    ? GL_UNSIGNED_INT
                                            : packed ? GL_UNSIGNED_INT_24_8
                                                     : GL_UNSIGNED_BYTE,
                                    .height = TEXTURE_SIZE,
                                    .size = sizeof image->bytes};
    texture_use_memory(test, image, GL_PIXEL_PACK_BUFFER);
}

static void read_image(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    const struct small_texture *texture = run->user;
    const GLenum target = texture->target, unit = GL_TEXTURE0;
    const GLenum format = texture->format, type = texture->type;
    const GLsizei side = TEXTURE_SIZE, size = texture->size;
    const GLint x = SOURCE_X, y = SOURCE_Y;
    const GLuint name = texture->name;
    void *data = texture->pointer;
    switch (run->function) {
        DOWNLOADS(COMMAND_CALL)
        COMPRESSED_DOWNLOADS(COMMAND_CALL)
        READS(COMMAND_CALL)
    default:
        break;
    }
}

static void check_download(struct test *test, struct command_run *run)
{
    texture_check_memory(test, run->user);
}

static void check_read(struct test *test, struct command_run *run)
{
    struct small_texture *image = run->user;
    if (!(image->kind & (ONLY_STENCIL | ONLY_DEPTH))) {
        texture_expect_canvas(test, image, SOURCE_X, SOURCE_Y);
        texture_check_memory(test, image);
        return;
    }
    if (image->kind & THROUGH_BUFFER) {
        fetch_buffer(test, GL_PIXEL_PACK_BUFFER, image->bytes, sizeof image->bytes);
        test->gl->BindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    }
    for (int i = 0; i < TEXTURE_TEXELS; i++) {
        int x = SOURCE_X + i % TEXTURE_SIZE, y = SOURCE_Y + i / TEXTURE_SIZE;
        const struct sample *sample = canvas_sample(test->canvas, x, y, 0);
        GLuint depth;
        memcpy(&depth, &image->bytes[i * 4], sizeof depth);
        if (image->kind & ONLY_STENCIL)
            check_equal(test, image->bytes[i], sample->stencil & 0xff,
                        "the stencil read at (%d, %d)", x, y);
        else
            check_equal(test, ((int64_t)depth + (1 << 23)) >> 24, (int64_t)(sample->depth * 256),
                        "the depth read at (%d, %d), in 256ths", x, y);
    }
}

static void download_between_draws(struct test *test)
{
    struct small_texture texture;
    check_between_draws(test, (enum sp_gl_function)test->choices[0],
                        (struct command_steps){prepare_download, read_image, check_download},
                        &texture);
}

static void read_between_draws(struct test *test)
{
    struct small_texture image;
    if (!(test->choices[1] & THROUGH_BUFFER) || REQUIRE(test, NEEDS_PIXEL_BUFFERS))
        check_between_draws(test, (enum sp_gl_function)test->choices[0],
                            (struct command_steps){prepare_read, read_image, check_read}, &image);
}

/* clang-format off */
#define READ_KIND(name, kind, ...) \
    {name, kind, __VA_ARGS__}, {name "_buffer", (kind) | THROUGH_BUFFER, __VA_ARGS__}
/* clang-format on */
static const struct choice read_kinds[] = {
    READ_KIND("colour", TEXTURE_COLOUR, {0}),
    READ_KIND("stencil", ONLY_STENCIL, {10, 0, "GL_NV_read_stencil"}),
    READ_KIND("depth", ONLY_DEPTH, NEEDS_DESKTOP),
    READ_KIND("packed", TEXTURE_PACKED,
              {30, 0, "GL_EXT_packed_depth_stencil GL_NV_read_depth_stencil"}),
    {0}};

#define DOWNLOAD "after.download", download_between_draws, .needs = {12}, BETWEEN_DRAWS

const struct test_case after_reads_cases[] = {
    {DOWNLOAD, .axes = {COMMAND_AXIS(DOWNLOADS), transfer_kinds}},
    {DOWNLOAD, .axes = {COMMAND_AXIS(COMPRESSED_DOWNLOADS), compressed_kinds}},
    {"after.read", read_between_draws, .axes = {COMMAND_AXIS(READS), read_kinds}, BETWEEN_DRAWS,
     .quick = QUICK_FIRST},
    {0},
};
