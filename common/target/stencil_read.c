/* The ways to read stencil. */
#include "target/stencil_io.h"

#include <stdlib.h>
#include <string.h>

/* A read through colour uses red, green and blue; alpha may be absent. */
enum { CHANNELS = 3 };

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
    uint8_t *pixels = image->pixels;
    for (size_t i = 0; i < count; i++)
        words[i] = pixels[i];
    painter->gl->ReadPixels(0, 0, image->width, image->height, GL_DEPTH_STENCIL,
                            GL_UNSIGNED_INT_24_8, words);
    for (size_t i = 0; i < count; i++)
        pixels[i] = (uint8_t)words[i];
    free(words);
    return true;
}

/* How many stencil bits a colour channel carries at a time. Three are added up by blending, which
 * is safe with 8-bit channels. A narrower one may round each sum either way (ES 3.0 section 4.1.9),
 * so it is only ever 0 or 1. */
static int bits_per_channel(const struct sp_painter *painter)
{
    GLint red_bits = 8;
    if (!painter->info->core)
        painter->gl->GetIntegerv(GL_RED_BITS, &red_bits);
    return red_bits >= 8 && !sp_gl_lacks(painter->info, SP_GL_BlendFunc) ? 3 : 1;
}

/* The stencil bits that one glReadPixels of colour brings back. */
struct sp_colour_pass {
    int first, per_channel;
    unsigned steps; /* the largest value of a channel */
};

/* Adds to the colour the weight of each bit that is set. */
static void paint_bits(const struct sp_painter *painter, GLenum func, struct sp_colour_pass pass,
                       int bits)
{
    const struct sp_gl *gl = painter->gl;
    gl->Clear(GL_COLOR_BUFFER_BIT);
    for (int place = 0; place < CHANNELS * pass.per_channel && pass.first + place < bits; place++) {
        GLuint mask = 1U << (pass.first + place);
        int channel = place / pass.per_channel;
        float colour[CHANNELS] = {0};
        colour[channel] = (float)(1 << place % pass.per_channel) / (float)pass.steps;
        if (pass.per_channel == 1)
            gl->ColorMask(channel == 0, channel == 1, channel == 2, GL_FALSE);
        gl->StencilFunc(func, func == GL_EQUAL ? (GLint)mask : 0, mask);
        sp_painter_colour(painter, colour[0], colour[1], colour[2], 0);
        sp_painter_fill(painter);
    }
    if (pass.per_channel == 1)
        gl->ColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}

/* What decode_bits() would turn into the bits that the image has now. */
static void encode_bits(const struct sp_image *image, struct sp_colour_pass pass, uint8_t *colours)
{
    size_t count = sp_image_count(image);
    unsigned step = 255 / pass.steps;
    for (size_t i = 0; i < count; i++) {
        unsigned value = sp_image_get(image, i) >> pass.first;
        for (int channel = 0; channel < CHANNELS; channel++)
            colours[4 * i + channel] =
                (uint8_t)((value >> channel * pass.per_channel & pass.steps) * step);
    }
}

static void decode_bits(const uint8_t *colours, struct sp_colour_pass pass, struct sp_image *image)
{
    size_t count = sp_image_count(image);
    unsigned of_pass = ((1U << CHANNELS * pass.per_channel) - 1) << pass.first;
    unsigned others = ((1U << image->bits) - 1) & ~of_pass;
    for (size_t i = 0; i < count; i++) {
        unsigned value = 0;
        for (int channel = 0; channel < CHANNELS; channel++)
            value |=
                (colours[4 * i + channel] * pass.steps + 128) >> 8 << channel * pass.per_channel;
        sp_image_set(image, i, (sp_image_get(image, i) & others) | value << pass.first);
    }
}

static void read_through_colour(const struct sp_painter *painter, GLenum func,
                                struct sp_image *image)
{
    const struct sp_gl *gl = painter->gl;
    struct sp_colour_pass pass = {.per_channel = bits_per_channel(painter)};
    pass.steps = (1U << pass.per_channel) - 1;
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
    if (pass.per_channel > 1) {
        gl->BlendFunc(GL_ONE, GL_ONE);
        gl->Enable(GL_BLEND);
    }
    uint8_t *colours = sp_alloc(sp_image_count(image), 4);
    for (; pass.first == 0 || pass.first < image->bits; pass.first += CHANNELS * pass.per_channel) {
        paint_bits(painter, func, pass, image->bits);
        encode_bits(image, pass, colours);
        gl->ReadPixels(0, 0, image->width, image->height, GL_RGBA, GL_UNSIGNED_BYTE, colours);
        decode_bits(colours, pass, image);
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
    if (!gl->GetFramebufferAttachmentParameteriv)
        return 0;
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
