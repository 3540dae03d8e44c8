/* Drivers upload to textures by drawing, above all from a pixel buffer, and write the stencil of a
 * packed format with a stencil state of their own. The application's state bears on no upload. */
#include "cases/support/small_texture.h"

/* clang-format off */
#define UPLOADS(X) \
    X(tex_sub_image_2d, TexSubImage2D, (target, 0, 0, 0, side, side, format, type, data)) \
    X(tex_image_1d, TexImage1D, (target, 0, (GLint)internal, side, 0, format, type, data)) \
    X(texture_image_1d_ext, TextureImage1DEXT, \
      (name, target, 0, (GLint)internal, side, 0, format, type, data)) \
    X(multi_tex_image_1d_ext, MultiTexImage1DEXT, \
      (unit, target, 0, (GLint)internal, side, 0, format, type, data)) \
    X(tex_image_2d, TexImage2D, (target, 0, (GLint)internal, side, side, 0, format, type, data)) \
    X(texture_image_2d_ext, TextureImage2DEXT, \
      (name, target, 0, (GLint)internal, side, side, 0, format, type, data)) \
    X(multi_tex_image_2d_ext, MultiTexImage2DEXT, \
      (unit, target, 0, (GLint)internal, side, side, 0, format, type, data)) \
    X(tex_image_3d, TexImage3D, \
      (target, 0, (GLint)internal, side, side, 1, 0, format, type, data)) \
    X(texture_image_3d_ext, TextureImage3DEXT, \
      (name, target, 0, (GLint)internal, side, side, 1, 0, format, type, data)) \
    X(multi_tex_image_3d_ext, MultiTexImage3DEXT, \
      (unit, target, 0, (GLint)internal, side, side, 1, 0, format, type, data)) \
    X(tex_sub_image_1d, TexSubImage1D, (target, 0, 0, side, format, type, data)) \
    X(texture_sub_image_1d, TextureSubImage1D, (name, 0, 0, side, format, type, data)) \
    X(texture_sub_image_1d_ext, TextureSubImage1DEXT, \
      (name, target, 0, 0, side, format, type, data)) \
    X(multi_tex_sub_image_1d_ext, MultiTexSubImage1DEXT, \
      (unit, target, 0, 0, side, format, type, data)) \
    X(texture_sub_image_2d, TextureSubImage2D, (name, 0, 0, 0, side, side, format, type, data)) \
    X(texture_sub_image_2d_ext, TextureSubImage2DEXT, \
      (name, target, 0, 0, 0, side, side, format, type, data)) \
    X(multi_tex_sub_image_2d_ext, MultiTexSubImage2DEXT, \
      (unit, target, 0, 0, 0, side, side, format, type, data)) \
    X(tex_sub_image_3d, TexSubImage3D, (target, 0, 0, 0, 0, side, side, 1, format, type, data)) \
    X(texture_sub_image_3d, TextureSubImage3D, \
      (name, 0, 0, 0, 0, side, side, 1, format, type, data)) \
    X(texture_sub_image_3d_ext, TextureSubImage3DEXT, \
      (name, target, 0, 0, 0, 0, side, side, 1, format, type, data)) \
    X(multi_tex_sub_image_3d_ext, MultiTexSubImage3DEXT, \
      (unit, target, 0, 0, 0, 0, side, side, 1, format, type, data))

#define OES_UPLOADS(X) \
    X(tex_image_3d_oes, TexImage3DOES, \
      (target, 0, internal, side, side, 1, 0, format, type, data)) \
    X(tex_sub_image_3d_oes, TexSubImage3DOES, \
      (target, 0, 0, 0, 0, side, side, 1, format, type, data))

#define COMPRESSED_UPLOADS(X) \
    X(compressed_tex_image_2d, CompressedTexImage2D, \
      (target, 0, internal, side, side, 0, size, data)) \
    X(compressed_texture_image_2d_ext, CompressedTextureImage2DEXT, \
      (name, target, 0, internal, side, side, 0, size, data)) \
    X(compressed_multi_tex_image_2d_ext, CompressedMultiTexImage2DEXT, \
      (unit, target, 0, internal, side, side, 0, size, data)) \
    X(compressed_tex_image_3d, CompressedTexImage3D, \
      (target, 0, internal, side, side, 1, 0, size, data)) \
    X(compressed_texture_image_3d_ext, CompressedTextureImage3DEXT, \
      (name, target, 0, internal, side, side, 1, 0, size, data)) \
    X(compressed_multi_tex_image_3d_ext, CompressedMultiTexImage3DEXT, \
      (unit, target, 0, internal, side, side, 1, 0, size, data)) \
    X(compressed_tex_sub_image_2d, CompressedTexSubImage2D, \
      (target, 0, 0, 0, side, side, internal, size, data)) \
    X(compressed_texture_sub_image_2d, CompressedTextureSubImage2D, \
      (name, 0, 0, 0, side, side, internal, size, data)) \
    X(compressed_texture_sub_image_2d_ext, CompressedTextureSubImage2DEXT, \
      (name, target, 0, 0, 0, side, side, internal, size, data)) \
    X(compressed_multi_tex_sub_image_2d_ext, CompressedMultiTexSubImage2DEXT, \
      (unit, target, 0, 0, 0, side, side, internal, size, data)) \
    X(compressed_tex_sub_image_3d, CompressedTexSubImage3D, \
      (target, 0, 0, 0, 0, side, side, 1, internal, size, data)) \
    X(compressed_texture_sub_image_3d, CompressedTextureSubImage3D, \
      (name, 0, 0, 0, 0, side, side, 1, internal, size, data)) \
    X(compressed_texture_sub_image_3d_ext, CompressedTextureSubImage3DEXT, \
      (name, target, 0, 0, 0, 0, side, side, 1, internal, size, data)) \
    X(compressed_multi_tex_sub_image_3d_ext, CompressedMultiTexSubImage3DEXT, \
      (unit, target, 0, 0, 0, 0, side, side, 1, internal, size, data))
/* clang-format on */

static void prepare(struct test *test, struct command_run *run)
{
    struct small_texture *texture = run->user;
    if (!texture_open(test, texture, run->function, test->choices[1]))
        return;
    if (function_is_named(run->function, "Sub"))
        texture_define(test, texture, 0);
    texture_make_pattern(texture, 1);
    texture_use_memory(test, texture, GL_PIXEL_UNPACK_BUFFER);
}

static void upload(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    const struct small_texture *texture = run->user;
    const GLenum target = texture->target, unit = GL_TEXTURE0, internal = texture->internal_format;
    const GLenum format = texture->format, type = texture->type;
    const GLsizei side = TEXTURE_SIZE, size = texture->size;
    const GLuint name = texture->name;
    const void *data = texture->pointer;
    switch (run->function) {
        UPLOADS(COMMAND_CALL)
        OES_UPLOADS(COMMAND_CALL)
        COMPRESSED_UPLOADS(COMMAND_CALL)
    default:
        break;
    }
}

static void check_upload(struct test *test, struct command_run *run)
{
    texture_check_level(test, run->user, 0);
}

static void upload_between_draws(struct test *test)
{
    struct small_texture texture;
    check_between_draws(test, (enum sp_gl_function)test->choices[0],
                        (struct command_steps){prepare, upload, check_upload}, &texture);
}

#define UPLOAD "after.upload", upload_between_draws, .needs = NEEDS_TEXTURES, BETWEEN_DRAWS

const struct test_case after_uploads_cases[] = {
    {UPLOAD, .axes = {COMMAND_AXIS(UPLOADS), transfer_kinds}, .quick = QUICK_FIRST},
    {UPLOAD, .axes = {COMMAND_AXIS(OES_UPLOADS)}, .contexts = CONTEXT_ES},
    {UPLOAD, .axes = {COMMAND_AXIS(COMPRESSED_UPLOADS), compressed_kinds}},
    {0},
};
