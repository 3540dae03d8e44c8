/* Drivers copy to textures, clear them and make their mipmaps by drawing, and some clear the images
 * that they allocate. The stencil state bears on none of these. */
#include "cases/support/small_texture.h"

#include <string.h>

/* clang-format off */
#define COPIES(X) \
    X(copy_tex_image_1d, CopyTexImage1D, (target, 0, internal, x, y, side, 0)) \
    X(copy_texture_image_1d_ext, CopyTextureImage1DEXT, \
      (name, target, 0, internal, x, y, side, 0)) \
    X(copy_multi_tex_image_1d_ext, CopyMultiTexImage1DEXT, \
      (unit, target, 0, internal, x, y, side, 0)) \
    X(copy_tex_image_2d, CopyTexImage2D, (target, 0, internal, x, y, side, side, 0)) \
    X(copy_texture_image_2d_ext, CopyTextureImage2DEXT, \
      (name, target, 0, internal, x, y, side, side, 0)) \
    X(copy_multi_tex_image_2d_ext, CopyMultiTexImage2DEXT, \
      (unit, target, 0, internal, x, y, side, side, 0)) \
    X(copy_tex_sub_image_1d, CopyTexSubImage1D, (target, 0, 0, x, y, side)) \
    X(copy_texture_sub_image_1d, CopyTextureSubImage1D, (name, 0, 0, x, y, side)) \
    X(copy_texture_sub_image_1d_ext, CopyTextureSubImage1DEXT, (name, target, 0, 0, x, y, side)) \
    X(copy_multi_tex_sub_image_1d_ext, CopyMultiTexSubImage1DEXT, \
      (unit, target, 0, 0, x, y, side)) \
    X(copy_tex_sub_image_2d, CopyTexSubImage2D, (target, 0, 0, 0, x, y, side, side)) \
    X(copy_texture_sub_image_2d, CopyTextureSubImage2D, (name, 0, 0, 0, x, y, side, side)) \
    X(copy_texture_sub_image_2d_ext, CopyTextureSubImage2DEXT, \
      (name, target, 0, 0, 0, x, y, side, side)) \
    X(copy_multi_tex_sub_image_2d_ext, CopyMultiTexSubImage2DEXT, \
      (unit, target, 0, 0, 0, x, y, side, side)) \
    X(copy_tex_sub_image_3d, CopyTexSubImage3D, (target, 0, 0, 0, 0, x, y, side, side)) \
    X(copy_texture_sub_image_3d, CopyTextureSubImage3D, (name, 0, 0, 0, 0, x, y, side, side)) \
    X(copy_texture_sub_image_3d_ext, CopyTextureSubImage3DEXT, \
      (name, target, 0, 0, 0, 0, x, y, side, side)) \
    X(copy_multi_tex_sub_image_3d_ext, CopyMultiTexSubImage3DEXT, \
      (unit, target, 0, 0, 0, 0, x, y, side, side))

#define OES_COPIES(X) \
    X(copy_tex_sub_image_3d_oes, CopyTexSubImage3DOES, (target, 0, 0, 0, 0, x, y, side, side))

#define IMAGE_COPIES(X) \
    X(copy_image_sub_data, CopyImageSubData, \
      (source, target, 0, 0, 0, 0, name, target, 0, 0, 0, 0, side, side, 1)) \
    X(copy_image_sub_data_nv, CopyImageSubDataNV, \
      (source, target, 0, 0, 0, 0, name, target, 0, 0, 0, 0, side, side, 1))

#define CLEARS(X) \
    X(clear_tex_image, ClearTexImage, (name, 0, format, type, data)) \
    X(clear_tex_sub_image, ClearTexSubImage, (name, 0, 0, 0, 0, side, side, 1, format, type, data))

#define MIPMAPS(X) \
    X(generate_mipmap, GenerateMipmap, (target)) \
    X(generate_texture_mipmap, GenerateTextureMipmap, (name)) \
    X(generate_texture_mipmap_ext, GenerateTextureMipmapEXT, (name, target)) \
    X(generate_multi_tex_mipmap_ext, GenerateMultiTexMipmapEXT, (unit, target))

#define INVALIDATIONS(X) \
    X(invalidate_tex_image, InvalidateTexImage, (name, 0)) \
    X(invalidate_tex_sub_image, InvalidateTexSubImage, (name, 0, 0, 0, 0, side, side, 1))

#define ALLOCATIONS(X) \
    X(tex_storage_1d, TexStorage1D, (target, 1, internal, side)) \
    X(texture_storage_1d, TextureStorage1D, (name, 1, internal, side)) \
    X(texture_storage_1d_ext, TextureStorage1DEXT, (name, target, 1, internal, side)) \
    X(tex_storage_2d, TexStorage2D, (target, 1, internal, side, side)) \
    X(texture_storage_2d, TextureStorage2D, (name, 1, internal, side, side)) \
    X(texture_storage_2d_ext, TextureStorage2DEXT, (name, target, 1, internal, side, side)) \
    X(tex_storage_3d, TexStorage3D, (target, 1, internal, side, side, 1)) \
    X(texture_storage_3d, TextureStorage3D, (name, 1, internal, side, side, 1)) \
    X(texture_storage_3d_ext, TextureStorage3DEXT, (name, target, 1, internal, side, side, 1))
/* clang-format on */

/* In the tile of the first draw, across both facings and both results of the depth test. */
enum { SOURCE_X = TILE_BEFORE * COMMAND_TILE_WIDTH + 12, SOURCE_Y = 4 };

struct textures {
    struct small_texture written, source;
};

static void issue(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    const struct textures *textures = run->user;
    const struct small_texture *texture = &textures->written;
    const GLenum target = texture->target, unit = GL_TEXTURE0, internal = texture->internal_format;
    const GLenum format = texture->format, type = texture->type;
    const GLint side = TEXTURE_SIZE, x = SOURCE_X, y = SOURCE_Y;
    const GLuint name = texture->name, source = textures->source.name;
    const void *data = texture->bytes;
    switch (run->function) {
        COPIES(COMMAND_CALL)
        OES_COPIES(COMMAND_CALL)
        IMAGE_COPIES(COMMAND_CALL)
        CLEARS(COMMAND_CALL)
        MIPMAPS(COMMAND_CALL)
        INVALIDATIONS(COMMAND_CALL)
        ALLOCATIONS(COMMAND_CALL)
    default:
        break;
    }
}

static struct small_texture *written(const struct command_run *run)
{
    return &((struct textures *)run->user)->written;
}

static void open_texture(struct test *test, struct command_run *run)
{
    texture_open(test, written(run), run->function, test->choices[1]);
}

static void define_texture(struct test *test, struct command_run *run)
{
    if (texture_open(test, written(run), run->function, test->choices[1]))
        texture_define(test, written(run), 0);
}

static void prepare_allocation(struct test *test, struct command_run *run)
{
    /* gl.xml has these under EXT_texture_storage, which lets a driver leave them out. */
    if (function_is_named(run->function, "Texture") && function_is_named(run->function, "EXT"))
        REQUIRE(test, NEEDS_EXT_DSA);
    if (function_is_named(run->function, "1D"))
        REQUIRE(test, NEEDS_DESKTOP);
    if (REQUIRE(test, {42, 30, "GL_ARB_texture_storage"}))
        open_texture(test, run);
}

static void prepare_copy(struct test *test, struct command_run *run)
{
    /* ES copies only colour, and only the channels that the framebuffer has. */
    if (test->choices[1] & TEXTURE_PACKED)
        REQUIRE(test, NEEDS_DESKTOP);
    (function_is_named(run->function, "Sub") ? define_texture : open_texture)(test, run);
}

static void check_written(struct test *test, struct command_run *run)
{
    texture_check_level(test, written(run), 0);
}

static void check_copy(struct test *test, struct command_run *run)
{
    texture_expect_canvas(test, written(run), SOURCE_X, SOURCE_Y);
    check_written(test, run);
}

static void prepare_image_copy(struct test *test, struct command_run *run)
{
    struct textures *textures = run->user;
    if (!texture_open(test, &textures->source, run->function, test->choices[1]))
        return;
    texture_define(test, &textures->source, 1);
    define_texture(test, run);
    texture_make_pattern(&textures->written, 1);
}

/* Makes every texel of the pattern the same as the first. */
static void make_uniform(struct small_texture *texture)
{
    texture_make_pattern(texture, 1);
    for (int i = 1; i < TEXTURE_TEXELS; i++) {
        memcpy(&texture->bytes[i * 4], texture->bytes, 4);
        texture->expected[i] = texture->expected[0];
    }
}

static void prepare_clear(struct test *test, struct command_run *run)
{
    define_texture(test, run);
    make_uniform(written(run));
}

/* Any filter leaves a uniform magenta as it is. */
static void prepare_mipmaps(struct test *test, struct command_run *run)
{
    struct small_texture *texture = written(run);
    open_texture(test, run);
    for (int i = 0; i < TEXTURE_TEXELS; i++) {
        memcpy(&texture->bytes[i * 4], (const GLubyte[]){0xff, 0, 0xff, 0xff}, 4);
        texture->expected[i] = 0xff00ff;
    }
    test->gl->TexImage2D(texture->target, 0, (GLint)texture->internal_format, TEXTURE_SIZE,
                         TEXTURE_SIZE, 0, texture->format, texture->type, texture->bytes);
    test->gl->TexParameteri(texture->target, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
}

static void check_mipmaps(struct test *test, struct command_run *run)
{
    texture_check_level(test, written(run), 1);
}

static void write_between_draws(struct test *test)
{
    struct textures textures = {0};
    check_between_draws(test, (enum sp_gl_function)test->choices[0],
                        *(const struct command_steps *)test->data, &textures);
}

#define ROW(name, prepare, finish)                                                                 \
    "after." name, write_between_draws, &(const struct command_steps){prepare, issue, finish},     \
        .needs = NEEDS_TEXTURES, BETWEEN_DRAWS

const struct test_case after_texture_writes_cases[] = {
    {ROW("copy", prepare_copy, check_copy), .axes = {COMMAND_AXIS(COPIES), texture_kinds}},
    {ROW("copy", prepare_copy, check_copy), .axes = {COMMAND_AXIS(OES_COPIES)},
     .contexts = CONTEXT_ES},
    {ROW("copy", prepare_image_copy, check_written),
     .axes = {COMMAND_AXIS(IMAGE_COPIES), texture_kinds}},
    {ROW("clear", prepare_clear, check_written), .axes = {COMMAND_AXIS(CLEARS), texture_kinds}},
    {ROW("mipmap", prepare_mipmaps, check_mipmaps), .axes = {COMMAND_AXIS(MIPMAPS)},
     .quick = QUICK_FIRST},
    {ROW("invalidate", define_texture, NULL), .axes = {COMMAND_AXIS(INVALIDATIONS), texture_kinds}},
    {ROW("allocate", prepare_allocation, NULL), .axes = {COMMAND_AXIS(ALLOCATIONS), texture_kinds}},
    {0},
};
