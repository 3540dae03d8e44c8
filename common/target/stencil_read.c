/* The ways to read stencil. */
#include "target/stencil_io.h"

#include <stdlib.h>
#include <string.h>

/* Three bits a channel survive the rounding of a 5-bit channel; alpha may be absent. */
enum { BITS_A_CHANNEL = 3, BITS_A_PASS = 3 * BITS_A_CHANNEL, STEPS = (1 << BITS_A_CHANNEL) - 1 };

const char *sp_read_method_name(enum sp_read_method method)
{
    static const char *const names[] = {"direct", "packed", "colour-equal", "colour-notequal",
                                        "colour-less"};
    return names[method];
}

static bool read_direct(const struct sp_painter *painter, struct sp_image *image)
{
    if (painter->info->es && (!sp_gl_has(painter->info, "GL_NV_read_stencil") || image->bits > 8))
        return false;
    painter->gl->ReadPixels(0, 0, image->width, image->height, GL_STENCIL_INDEX,
                            image->bits > 8 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE, image->pixels);
    return true;
}

static bool read_packed(const struct sp_painter *painter, struct sp_image *image)
{
    const struct sp_gl_info *info = painter->info;
    if (image->bits > 8 ||
        !(sp_gl_is(info, 30, 0) ||
          sp_gl_has(info, info->es ? "GL_NV_read_depth_stencil" : "GL_EXT_packed_depth_stencil")))
        return false;
    size_t count = sp_image_count(image);
    uint32_t *words = sp_alloc(count, sizeof *words);
    painter->gl->ReadPixels(0, 0, image->width, image->height, GL_DEPTH_STENCIL,
                            GL_UNSIGNED_INT_24_8, words);
    uint8_t *pixels = image->pixels;
    for (size_t i = 0; i < count; i++)
        pixels[i] = (uint8_t)words[i];
    free(words);
    return true;
}

/* Adds to the colour the weight of each set bit, from `first` on. */
static void paint_bits(const struct sp_painter *painter, GLenum func, int first, int bits)
{
    const struct sp_gl *gl = painter->gl;
    gl->Clear(GL_COLOR_BUFFER_BIT);
    for (int place = 0; place < BITS_A_PASS && first + place < bits; place++) {
        GLuint mask = 1U << (first + place);
        float colour[3] = {0};
        colour[place / BITS_A_CHANNEL] = (float)(1 << place % BITS_A_CHANNEL) / STEPS;
        gl->StencilFunc(func, func == GL_EQUAL ? (GLint)mask : 0, mask);
        sp_painter_colour(painter, colour[0], colour[1], colour[2], 0);
        sp_painter_fill(painter);
    }
}

static unsigned channel_bits(unsigned channel)
{
    return (channel * STEPS + 128) >> 8;
}

static unsigned colour_bits(const uint8_t *rgba)
{
    return channel_bits(rgba[0]) | channel_bits(rgba[1]) << BITS_A_CHANNEL |
           channel_bits(rgba[2]) << 2 * BITS_A_CHANNEL;
}

static void decode_bits(const uint8_t *colours, int first, struct sp_image *image)
{
    size_t count = sp_image_count(image);
    if (image->bits <= 8) {
        uint8_t *pixels = image->pixels;
        for (size_t i = 0; i < count; i++)
            pixels[i] = (uint8_t)colour_bits(colours + 4 * i);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        unsigned lower = first ? sp_image_get(image, i) : 0;
        sp_image_set(image, i, lower | colour_bits(colours + 4 * i) << first);
    }
}

static void read_through_colour(const struct sp_painter *painter, GLenum func,
                                struct sp_image *image)
{
    const struct sp_gl *gl = painter->gl;
    sp_painter_bind(painter);
    gl->Viewport(0, 0, image->width, image->height);
    gl->Scissor(0, 0, image->width, image->height);
    gl->Enable(GL_SCISSOR_TEST);
    gl->Disable(GL_DEPTH_TEST);
    gl->Enable(GL_STENCIL_TEST);
    gl->StencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    gl->StencilMask(0);
    gl->ColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    gl->ClearColor(0, 0, 0, 0);
    gl->BlendFunc(GL_ONE, GL_ONE);
    gl->Enable(GL_BLEND);
    uint8_t *colours = sp_alloc(sp_image_count(image), 4);
    for (int first = 0; first == 0 || first < image->bits; first += BITS_A_PASS) {
        paint_bits(painter, func, first, image->bits);
        gl->ReadPixels(0, 0, image->width, image->height, GL_RGBA, GL_UNSIGNED_BYTE, colours);
        decode_bits(colours, first, image);
    }
    free(colours);
    gl->Disable(GL_BLEND);
    gl->Disable(GL_SCISSOR_TEST);
}

bool sp_stencil_read(const struct sp_painter *painter, enum sp_read_method method,
                     struct sp_image *image)
{
    static const GLenum funcs[] = {[SP_READ_COLOUR_EQUAL] = GL_EQUAL,
                                   [SP_READ_COLOUR_NOTEQUAL] = GL_NOTEQUAL,
                                   [SP_READ_COLOUR_LESS] = GL_LESS};
    painter->gl->PixelStorei(GL_PACK_ALIGNMENT, 1);
    if (method == SP_READ_DIRECT)
        return read_direct(painter, image);
    if (method == SP_READ_PACKED)
        return read_packed(painter, image);
    read_through_colour(painter, funcs[method], image);
    return true;
}

int sp_stencil_bits(const struct sp_gl *gl, const struct sp_gl_info *info)
{
    GLint bits = 0;
    if (!info->core) {
        gl->GetIntegerv(GL_STENCIL_BITS, &bits);
        return bits;
    }
    GLint framebuffer = 0;
    GLint type = GL_NONE;
    gl->GetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &framebuffer);
    GLenum attachment = framebuffer ? GL_STENCIL_ATTACHMENT : GL_STENCIL;
    gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, attachment,
                                            GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &type);
    if (type != GL_NONE)
        gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, attachment,
                                                GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, &bits);
    return bits;
}
