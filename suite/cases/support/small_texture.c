#include "cases/support/small_texture.h"

#include "cases/support/objects.h"

#include <string.h>

enum { BLOCK_SIZE = 4, BLOCK_BYTES = 8, BLOCKS = TEXTURE_TEXELS / (BLOCK_SIZE * BLOCK_SIZE) };

const struct choice texture_kinds[] = {{"colour", TEXTURE_COLOUR}, {"packed", TEXTURE_PACKED}, {0}};
const struct choice transfer_kinds[] = {
    {"colour", TEXTURE_COLOUR},
    {"packed", TEXTURE_PACKED},
    {"colour_buffer", TEXTURE_COLOUR | THROUGH_BUFFER, NEEDS_PIXEL_BUFFERS},
    {"packed_buffer", TEXTURE_PACKED | THROUGH_BUFFER, NEEDS_PIXEL_BUFFERS},
    {0}};
const struct choice compressed_kinds[] = {
    {"memory", TEXTURE_COMPRESSED},
    {"buffer", TEXTURE_COMPRESSED | THROUGH_BUFFER, NEEDS_PIXEL_BUFFERS},
    {0}};

static bool require_kind(struct test *test, int kind, bool layered)
{
    if (kind & TEXTURE_PACKED)
        REQUIRE(test, {30, 30, "GL_EXT_packed_depth_stencil"});
    if (kind & TEXTURE_COMPRESSED)
        REQUIRE(test, {30, 30, "GL_ARB_texture_compression_rgtc"});
    if (layered && (test->info->es || kind & (TEXTURE_PACKED | TEXTURE_COMPRESSED)))
        REQUIRE(test, {30, 30, "GL_EXT_texture_array"});
    return REQUIRE(test, NEEDS_TEXTURES);
}

bool texture_open(struct test *test, struct small_texture *texture, enum sp_gl_function function,
                  int kind)
{
    bool line = function_is_named(function, "1D"), layered = function_is_named(function, "3D");
    bool packed = kind & TEXTURE_PACKED, compressed = kind & TEXTURE_COMPRESSED;
    bool sized = sp_gl_is(test->info, 11, 30) && !function_is_named(function, "OES");
    if (!require_kind(test, kind, layered))
        return false;
    *texture = (struct small_texture){
        .kind = kind,
        .target = line                   ? GL_TEXTURE_1D
                  : !layered             ? GL_TEXTURE_2D
                  : packed || compressed ? GL_TEXTURE_2D_ARRAY
                                         : GL_TEXTURE_3D,
        .internal_format = sized ? GL_RGBA8 : GL_RGBA,
        .format = packed ? GL_DEPTH_STENCIL : GL_RGBA,
        .type = packed ? GL_UNSIGNED_INT_24_8 : GL_UNSIGNED_BYTE,
        .height = line ? 1 : TEXTURE_SIZE,
    };
    texture->size = compressed ? BLOCKS * BLOCK_BYTES : texture->height * TEXTURE_SIZE * 4;
    if (packed)
        texture->internal_format = GL_DEPTH24_STENCIL8;
    if (compressed)
        texture->internal_format =
            test->info->es ? GL_COMPRESSED_RGB8_ETC2 : GL_COMPRESSED_RED_RGTC1;
    texture->name = make_texture(test, texture->target);
    return true;
}

static uint32_t texel_at(int kind, const GLubyte *bytes, int index)
{
    const GLubyte *texel = &bytes[index * 4];
    GLuint word;
    memcpy(&word, texel, sizeof word);
    return kind & TEXTURE_PACKED ? word & 0xff
                                 : (uint32_t)(texel[0] | texel[1] << 8 | texel[2] << 16);
}

static int block_of(int index)
{
    return index / TEXTURE_SIZE / BLOCK_SIZE * (TEXTURE_SIZE / BLOCK_SIZE) +
           index % TEXTURE_SIZE / BLOCK_SIZE;
}

/* An RGTC block that is 0 after its first byte has that byte as the red of every texel. */
void texture_make_pattern(struct small_texture *texture, unsigned salt)
{
    bool compressed = texture->kind & TEXTURE_COMPRESSED;
    for (unsigned i = 0; i < sizeof texture->bytes; i++)
        texture->bytes[i] = compressed && i % BLOCK_BYTES ? 0 : (GLubyte)(i * 7 + salt * 85 + 1);
    for (int i = 0; i < TEXTURE_TEXELS; i++)
        texture->expected[i] = compressed ? texture->bytes[block_of(i) * BLOCK_BYTES]
                                          : texel_at(texture->kind, texture->bytes, i);
}

void texture_define(struct test *test, struct small_texture *texture, unsigned salt)
{
    const struct sp_gl *gl = test->gl;
    const GLenum target = texture->target, format = texture->format, type = texture->type;
    const GLenum internal = texture->internal_format;
    const GLsizei side = TEXTURE_SIZE;
    texture_make_pattern(texture, salt);
    if (texture->kind & TEXTURE_COMPRESSED && target == GL_TEXTURE_2D)
        gl->CompressedTexImage2D(target, 0, internal, side, side, 0, texture->size, texture->bytes);
    else if (texture->kind & TEXTURE_COMPRESSED)
        gl->CompressedTexImage3D(target, 0, internal, side, side, 1, 0, texture->size,
                                 texture->bytes);
    else if (target == GL_TEXTURE_1D)
        gl->TexImage1D(target, 0, (GLint)internal, side, 0, format, type, texture->bytes);
    else if (target == GL_TEXTURE_2D)
        gl->TexImage2D(target, 0, (GLint)internal, side, side, 0, format, type, texture->bytes);
    else
        gl->TexImage3D(target, 0, (GLint)internal, side, side, 1, 0, format, type, texture->bytes);
}

void texture_use_memory(struct test *test, struct small_texture *texture, GLenum buffer_target)
{
    if (buffer_target == GL_PIXEL_PACK_BUFFER)
        memset(texture->bytes, 0x55, sizeof texture->bytes);
    texture->pointer = texture->kind & THROUGH_BUFFER ? NULL : texture->bytes;
    if (texture->kind & THROUGH_BUFFER)
        make_buffer_with(test, buffer_target, texture->bytes, (size_t)texture->size);
}

void texture_expect_canvas(const struct test *test, struct small_texture *texture, int x, int y)
{
    for (int i = 0; i < texture->height * TEXTURE_SIZE; i++) {
        const struct sample *sample =
            canvas_sample(test->canvas, x + i % TEXTURE_SIZE, y + i / TEXTURE_SIZE, 0);
        uint32_t colour = sample->colour == WHITE ? 0xffffff : 0;
        texture->expected[i] =
            texture->kind & TEXTURE_PACKED ? (uint32_t)sample->stencil & 0xff : colour;
    }
}

static void check_texels(struct test *test, const struct small_texture *texture, int width,
                         int count, bool as_blocks)
{
    for (int i = 0; i < count && test_running(test); i++)
        check_equal(test,
                    as_blocks ? texture->bytes[block_of(i) * BLOCK_BYTES]
                              : texel_at(texture->kind, texture->bytes, i),
                    texture->expected[i], "the %s of texel (%d, %d)",
                    texture->kind & TEXTURE_PACKED ? "stencil" : "colour", i % width, i / width);
}

void texture_check_memory(struct test *test, struct small_texture *texture)
{
    if (texture->kind & THROUGH_BUFFER) {
        fetch_buffer(test, GL_PIXEL_PACK_BUFFER, texture->bytes, (size_t)texture->size);
        test->gl->BindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    }
    check_texels(test, texture, TEXTURE_SIZE, texture->height * TEXTURE_SIZE,
                 texture->kind & TEXTURE_COMPRESSED);
}

static void attach(struct test *test, const struct small_texture *texture, GLenum point, int level)
{
    if (texture->target == GL_TEXTURE_2D)
        test->gl->FramebufferTexture2D(GL_FRAMEBUFFER, point, GL_TEXTURE_2D, texture->name, level);
    else
        test->gl->FramebufferTextureLayer(GL_FRAMEBUFFER, point, texture->name, level, 0);
}

/* ES can read a texture only as a part of a framebuffer. */
static void check_attached(struct test *test, struct small_texture *texture, int level)
{
    struct canvas *selected = test->canvas;
    int side = TEXTURE_SIZE >> level;
    GLuint framebuffer = make_framebuffer(test, side, side);
    if (texture->kind & TEXTURE_PACKED) {
        attach(test, texture, GL_DEPTH_STENCIL_ATTACHMENT, level);
        struct canvas *canvas = canvas_adopt(test, framebuffer, "d24s8_texture", side, side);
        for (int i = 0; canvas && i < side * side; i++)
            canvas_sample(canvas, i % side, i / side, 0)->stencil = (int32_t)texture->expected[i];
        if (canvas)
            check_stencil(test);
    } else {
        attach(test, texture, GL_COLOR_ATTACHMENT0, level);
        test->gl->ReadPixels(0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE, texture->bytes);
        check_texels(test, texture, side, side * side, false);
    }
    canvas_select(test, selected);
}

void texture_check_level(struct test *test, struct small_texture *texture, int level)
{
    int width = TEXTURE_SIZE >> level;
    if (texture->kind & THROUGH_BUFFER)
        test->gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    if (!test->info->es) {
        memset(texture->bytes, 0x55, sizeof texture->bytes);
        test->gl->GetTexImage(texture->target, level, texture->format, texture->type,
                              texture->bytes);
        check_texels(test, texture, width, texture->height > 1 ? width * width : width, false);
    } else if (!(texture->kind & TEXTURE_COMPRESSED) && (!level || OFFERS(test, NEEDS_GL3))) {
        check_attached(test, texture, level);
    }
}
