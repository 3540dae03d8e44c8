#include "surface/access.h"

#include <stdlib.h>
#include <string.h>

unsigned stencil_pattern(int x, int y, int bits)
{
    unsigned block = (unsigned)(x / 32 * 29 + y / 8 * 71);
    unsigned byte = ((unsigned)(y % 8 * 32 + x % 32) * 37 + block + 11) & 0xff;
    if (bits <= 8)
        return byte >> (8 - bits);
    /* Around 0, 255 and the maximum the values run on; the rest spread over the high bits. */
    if (byte < 8 || byte >= 248)
        return (byte < 8 ? byte : byte | 0xff00) & sref_max((unsigned)bits);
    if (byte < 16)
        return 244 + byte;
    return (byte * 167 << 8 | byte) & sref_max((unsigned)bits);
}

void surface_corners(const struct surface *surface, struct rect rect, float depth, bool clockwise,
                     float *vertices)
{
    static const int corners[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    for (int i = 0; i < 6; i++) {
        const int *corner = corners[clockwise ? 5 - i : i];
        *vertices++ = 2.0F * (float)(rect.x + corner[0] * rect.width) / (float)surface->width - 1;
        *vertices++ = 2.0F * (float)(rect.y + corner[1] * rect.height) / (float)surface->height - 1;
        *vertices++ = 2 * depth - 1;
    }
}

void surface_paint(struct test *test, const struct surface *surface, struct rect rect, float depth,
                   bool clockwise)
{
    float vertices[6 * 3];
    surface_corners(surface, rect, depth, clockwise, vertices);
    sp_painter_vertices(test->painter, vertices, 6);
    test->gl->DrawArrays(GL_TRIANGLES, 0, 6);
}

void surface_clear_colour(struct test *test)
{
    test->gl->Disable(GL_SCISSOR_TEST);
    test->gl->ColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    test->gl->ClearColor(0, 0, 0, 0);
    test->gl->Clear(GL_COLOR_BUFFER_BIT);
}

void surface_read_colour(struct test *test, const struct surface *surface, struct rect rect,
                         uint8_t *rgba)
{
    const struct sp_gl *gl = test->gl;
    int width = surface->width, height = surface->height;
    if (surface->resolve_framebuffer) {
        gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, surface->resolve_framebuffer);
        gl->BlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                            GL_NEAREST);
        gl->BindFramebuffer(GL_FRAMEBUFFER, surface->resolve_framebuffer);
    }
    /* No colour that we draw: a driver that returns nothing is not taken for one that drew none. */
    memset(rgba, 0x55, (size_t)rect.width * (size_t)rect.height * 4);
    gl->ReadPixels(rect.x, rect.y, rect.width, rect.height, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    if (surface->resolve_framebuffer)
        gl->BindFramebuffer(GL_FRAMEBUFFER, surface->framebuffer);
}

bool surface_is_grey(struct test *test, const struct surface *surface)
{
    size_t count = (size_t)surface->width * (size_t)surface->height;
    uint8_t *rgba = sp_alloc(count, 4);
    sp_gl_take_error(test->gl);
    surface_read_colour(test, surface, surface_rect(surface), rgba);
    bool grey = sp_gl_take_error(test->gl) == GL_NO_ERROR;
    /* With room for the rounding of a 4-bit channel. */
    for (size_t i = 0; grey && i < count * 4; i++)
        grey = i % 4 == 3 || (rgba[i] >= 0x70 && rgba[i] <= 0x90);
    free(rgba);
    return grey;
}

bool surface_make_grey(struct test *test, const struct surface *surface)
{
    test->gl->ClearColor(0.5F, 0.5F, 0.5F, 0.5F);
    test->gl->Clear(GL_COLOR_BUFFER_BIT);
    return surface_is_grey(test, surface);
}

bool surface_drops_draws(struct test *test, const struct surface *surface)
{
    const struct sp_gl *gl = test->gl;
    struct sref_face initial = sref_face_initial();
    set_stencil_face(gl, GL_FRONT_AND_BACK, &initial);
    gl->Disable(GL_STENCIL_TEST);
    gl->Disable(GL_DEPTH_TEST);
    gl->Viewport(0, 0, surface->width, surface->height);
    surface_clear_colour(test);
    if (!surface_make_grey(test, surface))
        return false;
    use_plain_program(test);
    set_draw_colour(test, WHITE);
    sp_painter_fill(test->painter);
    return surface_is_grey(test, surface);
}

bool surface_has_sample_mask(const struct test *test, const struct surface *surface)
{
    return surface->samples > 1 && !surface->hides_samples && OFFERS(test, NEEDS_SAMPLE_MASK);
}

void surface_choose_sample(struct test *test, int sample)
{
    if (sample != ALL_SAMPLES) {
        test->gl->Enable(GL_SAMPLE_MASK);
        test->gl->SampleMaski(0, 1U << sample);
    } else if (shadow_enabled(&test->shadow, GL_SAMPLE_MASK)) {
        test->gl->Disable(GL_SAMPLE_MASK);
    }
}

/* Lights a channel for each of three bits from `first`, in the samples that have the bit set. */
static void paint_bits(struct test *test, const struct surface *surface, int sample, int first)
{
    const struct sp_gl *gl = test->gl;
    surface_clear_colour(test);
    surface_choose_sample(test, sample);
    for (int channel = 0; channel < 3 && first + channel < surface->bits; channel++) {
        GLuint bit = 1U << (first + channel);
        gl->ColorMask(channel == 0, channel == 1, channel == 2, GL_FALSE);
        if (surface->read == SP_READ_COLOUR_EQUAL)
            gl->StencilFunc(GL_EQUAL, (GLint)bit, bit);
        else
            gl->StencilFunc(surface->read == SP_READ_COLOUR_LESS ? GL_LESS : GL_NOTEQUAL, 0, bit);
        sp_painter_fill(test->painter);
    }
    surface_choose_sample(test, ALL_SAMPLES);
}

/* Sets the bits that paint_bits() lit. Returns the first pixel in which only some samples had one,
 * or the number of pixels. */
static size_t take_bits(const uint8_t *rgba, int first, struct sp_image *image)
{
    size_t count = sp_image_count(image), blended = count;
    unsigned max = sref_max((unsigned)image->bits);
    for (size_t i = count; i-- > 0;) {
        const uint8_t *levels = &rgba[i * 4];
        unsigned some = (levels[0] != 0) | (levels[1] != 0) << 1 | (levels[2] != 0) << 2;
        unsigned all = (levels[0] == 0xff) | (levels[1] == 0xff) << 1 | (levels[2] == 0xff) << 2;
        sp_image_set(image, i, sp_image_get(image, i) | (some << first & max));
        blended = (some ^ all) << first & max ? i : blended;
    }
    return blended;
}

/* A resolve blends samples, so only "all", "some" and "none" can be told from it. */
static size_t read_multisampled(struct test *test, const struct surface *surface, int sample,
                                struct sp_image *image)
{
    const struct sp_gl *gl = test->gl;
    size_t count = sp_image_count(image), mixed = count;
    uint8_t *rgba = sp_alloc(count, 4);
    memset(image->pixels, 0, sp_image_bytes(image));
    gl->Viewport(0, 0, surface->width, surface->height);
    gl->Disable(GL_DEPTH_TEST);
    gl->Enable(GL_STENCIL_TEST);
    gl->StencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    gl->StencilMask(0);
    use_plain_program(test);
    set_draw_colour(test, WHITE);
    for (int first = 0; first < surface->bits; first += 3) {
        paint_bits(test, surface, sample, first);
        surface_read_colour(test, surface, (struct rect){0, 0, image->width, image->height}, rgba);
        size_t blended = take_bits(rgba, first, image);
        mixed = sample == ALL_SAMPLES && blended < mixed ? blended : mixed;
    }
    free(rgba);
    return mixed;
}

bool surface_reads_directly(const struct surface *surface)
{
    return surface->read == SP_READ_DIRECT || surface->read == SP_READ_PACKED;
}

size_t surface_read(struct test *test, const struct surface *surface, int sample,
                    struct sp_image *image)
{
    if (surface->samples > 1)
        return read_multisampled(test, surface, sample, image);
    /* A read that fills nothing must not be mistaken for zeros, or for the last read's result. */
    memset(image->pixels, surface->bits ? 0x55 : 0, sp_image_bytes(image));
    if (surface->bits)
        sp_stencil_read(test->painter, surface->read, image);
    return sp_image_count(image);
}

bool surface_write(struct test *test, const struct surface *surface, const struct sp_image *image)
{
    return !surface->bits || sp_stencil_write(test->painter, surface->write, image);
}

static void prepare_depth(struct test *test, const struct surface *surface, GLenum func, bool write)
{
    const struct sp_gl *gl = test->gl;
    gl->Viewport(0, 0, surface->width, surface->height);
    gl->Disable(GL_STENCIL_TEST);
    gl->Enable(GL_DEPTH_TEST);
    gl->DepthFunc(func);
    gl->DepthMask(write);
    gl->ColorMask(!write, !write, !write, !write);
}

void surface_paint_depth(struct test *test, const struct surface *surface, struct rect rect,
                         float depth)
{
    prepare_depth(test, surface, GL_ALWAYS, true);
    surface_paint(test, surface, rect, depth, false);
}

void surface_bracket_depth(struct test *test, const struct surface *surface, int sample,
                           float depth, enum depth_tolerance tolerance)
{
    struct rect whole = surface_rect(surface);
    float margin = surface->depth_bits < 22 ? 2.0F / (float)(1 << surface->depth_bits) : 0x1p-20F;
    margin += tolerance == DEPTH_WITHIN_SPEC ? 0x1p-14F : 0;
    surface_clear_colour(test);
    prepare_depth(test, surface, depth > margin ? GL_LESS : GL_ALWAYS, false);
    surface_choose_sample(test, sample);
    set_draw_colour(test, RED);
    surface_paint(test, surface, whole, depth > margin ? depth - margin : 0, false);
    if (depth + margin < 1) {
        test->gl->DepthFunc(GL_LESS);
        set_draw_colour(test, GREEN);
        surface_paint(test, surface, whole, depth + margin, false);
    }
    surface_choose_sample(test, ALL_SAMPLES);
}
