/* Images in client memory. */
#include "cases/support/pixels.h"

#include "base/memory.h"
#include "runtime/services.h"

#include <stdlib.h>
#include <string.h>

enum { SPARE_BYTES = 16, DEPTH_24 = 0xffffff };

const struct choice index_type_choices[] = {{"unsigned_byte", GL_UNSIGNED_BYTE},
                                            {"byte", GL_BYTE},
                                            {"unsigned_short", GL_UNSIGNED_SHORT},
                                            {"short", GL_SHORT},
                                            {"unsigned_int", GL_UNSIGNED_INT},
                                            {"int", GL_INT},
                                            {"float", GL_FLOAT},
                                            {"half_float", GL_HALF_FLOAT, NEEDS_HALF_FLOAT},
                                            {0}};

const struct choice packed_type_choices[] = {
    {"24_8", GL_UNSIGNED_INT_24_8}, {"32f_8", GL_FLOAT_32_UNSIGNED_INT_24_8_REV}, {0}};

static size_t pixel_bits(GLenum type)
{
    if (type == GL_BITMAP)
        return 1;
    if (type == GL_BYTE || type == GL_UNSIGNED_BYTE)
        return 8;
    if (type == GL_SHORT || type == GL_UNSIGNED_SHORT || type == GL_HALF_FLOAT)
        return 16;
    return type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV ? 64 : 32;
}

/* In bits. */
static size_t pixel_offset(const struct pixels *pixels, int x, int y)
{
    size_t bits = pixel_bits(pixels->type), unit = pixels->alignment ? pixels->alignment * 8 : 32;
    size_t row = (size_t)(pixels->row_length ? pixels->row_length : pixels->width) * bits;
    return (row + unit - 1) / unit * unit * (size_t)(pixels->skip_rows + y) +
           (size_t)(pixels->skip_pixels + x) * bits;
}

size_t pixels_byte_offset(const struct pixels *pixels, int x, int y)
{
    return pixel_offset(pixels, x, y) / 8;
}

void pixels_allocate(struct pixels *pixels)
{
    pixels->size = pixel_offset(pixels, 0, pixels->height) / 8 + SPARE_BYTES;
    pixels->bytes = sp_alloc(pixels->size, 1);
    memset(pixels->bytes, PADDING, pixels->size);
}

void pixels_free(struct pixels *pixels)
{
    free(pixels->bytes);
    pixels->bytes = NULL;
}

GLenum pixels_format(const struct pixels *pixels)
{
    bool packed =
        pixels->type == GL_UNSIGNED_INT_24_8 || pixels->type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV;
    return packed ? GL_DEPTH_STENCIL : GL_STENCIL_INDEX;
}

uint32_t index_mask(const struct pixels *pixels)
{
    GLenum type = pixels->type;
    if (pixels_format(pixels) == GL_DEPTH_STENCIL)
        return 0xff;
    bool is_signed = type == GL_BYTE || type == GL_SHORT || type == GL_INT;
    return UINT32_MAX >> (32 - pixel_bits(type) + is_signed);
}

/* One number of a pixel, as it lies in memory. */
union element {
    uint8_t bytes[4];
    uint16_t half;
    uint32_t word;
    float real;
};

static size_t element_size(const struct pixels *pixels)
{
    return pixel_bits(pixels->type) < 32 ? pixel_bits(pixels->type) / 8 : 4;
}

static void put_element(struct pixels *pixels, size_t at, union element element)
{
    size_t size = element_size(pixels);
    for (size_t i = 0; i < size; i++)
        pixels->bytes[at + i] = element.bytes[pixels->swap_bytes ? size - 1 - i : i];
}

static union element get_element(const struct pixels *pixels, size_t at)
{
    union element element = {.word = 0};
    size_t size = element_size(pixels);
    for (size_t i = 0; i < size; i++)
        element.bytes[pixels->swap_bytes ? size - 1 - i : i] = pixels->bytes[at + i];
    return element;
}

/* A whole number of up to 11 bits, which a half holds exactly (section 2.3.4.2). */
static uint16_t half_of(uint32_t number)
{
    unsigned exponent = 25;
    for (; number && number < 0x400; number *= 2)
        exponent--;
    return (uint16_t)(number ? exponent << 10 | (number & 0x3ff) : 0);
}

static double value_of_half(uint16_t half)
{
    unsigned exponent = half >> 10 & 31;
    double value = exponent ? (0x400 | (half & 0x3ff)) * 0x1p-25 * (double)(1ULL << exponent)
                            : (half & 0x3ff) * 0x1p-24;
    return half & 0x8000 ? -value : value;
}

static unsigned bitmap_bit(const struct pixels *pixels, size_t offset)
{
    return pixels->lsb_first ? 1U << offset % 8 : 0x80U >> offset % 8;
}

void pixels_put(struct pixels *pixels, int x, int y, uint32_t index, float depth)
{
    size_t offset = pixel_offset(pixels, x, y), at = offset / 8;
    union element element = {.word = index};
    if (pixels->type == GL_BITMAP) {
        unsigned bit = bitmap_bit(pixels, offset);
        pixels->bytes[at] = (uint8_t)((pixels->bytes[at] & ~bit) | (index & 1 ? bit : 0));
        return;
    }
    if (pixels->type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV) {
        put_element(pixels, at, (union element){.real = depth});
        at += 4;
        element.word = (index & 0xff) | 0xa5c3e100; /* the high bits are unused */
    } else if (pixels->type == GL_UNSIGNED_INT_24_8) {
        element.word = (uint32_t)((double)depth * DEPTH_24 + 0.5) << 8 | (index & 0xff);
    } else if (pixels->type == GL_FLOAT) {
        element.real = (float)index;
    } else if (element_size(pixels) == 2) {
        element.half = pixels->type == GL_HALF_FLOAT ? half_of(index) : (uint16_t)index;
    } else if (element_size(pixels) == 1) {
        element.bytes[0] = (uint8_t)index;
    }
    put_element(pixels, at, element);
}

double pixels_get(const struct pixels *pixels, int x, int y, double *depth)
{
    size_t offset = pixel_offset(pixels, x, y), at = offset / 8;
    if (pixels->type == GL_BITMAP)
        return (pixels->bytes[at] & bitmap_bit(pixels, offset)) != 0;
    union element element = get_element(pixels, at);
    if (pixels->type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV) {
        *depth = element.real;
        return get_element(pixels, at + 4).word & 0xff;
    }
    if (pixels->type == GL_UNSIGNED_INT_24_8) {
        *depth = (double)(element.word >> 8) / DEPTH_24;
        return element.word & 0xff;
    }
    if (pixels->type == GL_FLOAT)
        return element.real;
    if (pixels->type == GL_HALF_FLOAT)
        return value_of_half(element.half);
    size_t size = element_size(pixels);
    return size == 1 ? element.bytes[0] : size == 2 ? element.half : element.word;
}

int32_t pixels_noise(const struct pixels *pixels, int x, int y)
{
    uint64_t seed = (uint64_t)y << 32 | (uint64_t)x << 16 | 0x51;
    uint32_t noise = random_next(&seed);
    if (pixels->type == GL_BYTE)
        return (int32_t)(noise & 0xff) - 0x80;
    if (pixels->type == GL_SHORT)
        return (int32_t)(noise & 0xffff) - 0x8000;
    if (pixels->type == GL_INT)
        return (int32_t)noise;
    return (int32_t)(noise &
                     (is_float_type(pixels->type) ? pixels->max_float_index : index_mask(pixels)));
}

bool is_float_type(GLenum type)
{
    return type == GL_FLOAT || type == GL_HALF_FLOAT;
}

/* A float becomes a fixed-point index that need hold no more than the largest pixel map's (GL 4.6
 * compatibility profile, section 8.4.5.1), and that map has at least 32 entries. A half holds 11
 * bits. */
uint32_t max_float_index(struct test *test, GLenum type)
{
    GLint entries = 256;
    uint32_t max = 31;
    if (!test->info->core)
        test->gl->GetIntegerv(GL_MAX_PIXEL_MAP_TABLE, &entries);
    if (entries < 32)
        test_fail(test, "GL_MAX_PIXEL_MAP_TABLE is %d, and must be at least 32", entries);
    while (max < (type == GL_HALF_FLOAT ? 0x7ffU : 0xffffU) && (GLint)max + 1 < entries)
        max = 2 * max + 1;
    return max;
}

float pixels_depth(int x, int y)
{
    return (x / 3 + y / 2) % 2 ? 0.375F : 0.875F;
}

void pixels_fill(struct pixels *pixels)
{
    pixels_allocate(pixels);
    for (int y = 0; y < pixels->height; y++)
        for (int x = 0; x < pixels->width; x++)
            pixels_put(pixels, x, y, (uint32_t)pixels_noise(pixels, x, y), pixels_depth(x, y));
}

static void store(struct test *test, const struct pixels *pixels, bool pack, bool set)
{
    const struct {
        GLenum unpack, pack;
        int value;
    } parameters[] = {{GL_UNPACK_ROW_LENGTH, GL_PACK_ROW_LENGTH, pixels->row_length},
                      {GL_UNPACK_SKIP_ROWS, GL_PACK_SKIP_ROWS, pixels->skip_rows},
                      {GL_UNPACK_SKIP_PIXELS, GL_PACK_SKIP_PIXELS, pixels->skip_pixels},
                      {GL_UNPACK_SWAP_BYTES, GL_PACK_SWAP_BYTES, pixels->swap_bytes},
                      {GL_UNPACK_LSB_FIRST, GL_PACK_LSB_FIRST, pixels->lsb_first}};
    for (size_t i = 0; i < SP_COUNT(parameters); i++)
        if (parameters[i].value)
            test->gl->PixelStorei(pack ? parameters[i].pack : parameters[i].unpack,
                                  set ? parameters[i].value : 0);
    test->gl->PixelStorei(pack ? GL_PACK_ALIGNMENT : GL_UNPACK_ALIGNMENT,
                          set && pixels->alignment ? pixels->alignment : 4);
}

void pixels_set_store(struct test *test, const struct pixels *pixels, bool pack)
{
    recorder_image_size(test->recorder, pack ? pixels->size : 0);
    store(test, pixels, pack, true);
}

void pixels_reset_store(struct test *test, const struct pixels *pixels, bool pack)
{
    store(test, pixels, pack, false);
}

void *pixels_bind_buffer(struct test *test, const struct pixels *pixels, GLenum target, int offset)
{
    const struct sp_gl *gl = test->gl;
    GLuint buffer = 0;
    gl->GenBuffers(1, &buffer);
    gl->BindBuffer(target, buffer);
    gl->BufferData(target, (GLsizeiptr)pixels->size + offset, NULL, GL_STREAM_COPY);
    gl->BufferSubData(target, offset, (GLsizeiptr)pixels->size, pixels->bytes);
    return (void *)(uintptr_t)offset;
}

void pixels_fetch_buffer(struct test *test, struct pixels *pixels, int offset)
{
    const struct sp_gl *gl = test->gl;
    GLsizeiptr size = (GLsizeiptr)pixels->size;
    if (test->info->es) {
        const void *mapped =
            gl->MapBufferRange(GL_PIXEL_PACK_BUFFER, offset, size, GL_MAP_READ_BIT);
        if (mapped)
            memcpy(pixels->bytes, mapped, pixels->size);
        gl->UnmapBuffer(GL_PIXEL_PACK_BUFFER);
    } else {
        gl->GetBufferSubData(GL_PIXEL_PACK_BUFFER, offset, size, pixels->bytes);
    }
    gl->BindBuffer(GL_PIXEL_PACK_BUFFER, 0);
}

/* It checks the first byte that is wrong, or for a packed type, the byte that holds the index. */
void record_right_index(struct test *test, const struct pixels *pixels, int x, int row,
                        uint32_t index)
{
    size_t at = pixels_byte_offset(pixels, x, row);
    size_t size = pixels_byte_offset(pixels, x + 1, row) - at, byte = 0;
    uint8_t right[8] = {0}, other[8] = {0};
    struct pixels one = {
        .type = pixels->type, 1, 1, .swap_bytes = pixels->swap_bytes, .bytes = right};
    if (!test->recorder || pixels->type == GL_BITMAP)
        return;
    pixels_put(&one, 0, 0, index, 0);
    one.bytes = other;
    if (pixels_format(pixels) == GL_DEPTH_STENCIL)
        pixels_put(&one, 0, 0, ~index, 0);
    else
        memcpy(other, pixels->bytes + at, size);
    while (byte + 1 < size && right[byte] == other[byte])
        byte++;
    recorder_expect_byte(test->recorder, pixels->bytes + at + byte, right[byte],
                         GL_STENCIL_BUFFER_BIT);
}

bool check_padding_byte(struct test *test, const struct pixels *pixels, size_t at)
{
    if (pixels->bytes[at] != PADDING)
        recorder_expect_byte(test->recorder, pixels->bytes + at, PADDING, GL_STENCIL_BUFFER_BIT);
    return check_equal(test, pixels->bytes[at], PADDING,
                       "byte %zu of the image, which holds no pixel", at);
}

bool check_padding(struct test *test, const struct pixels *pixels)
{
    size_t at = 0;
    for (int y = 0; y <= pixels->height; y++) {
        size_t start = y < pixels->height ? pixel_offset(pixels, 0, y) / 8 : pixels->size;
        for (; at < start; at++)
            if (pixels->bytes[at] != PADDING)
                return check_padding_byte(test, pixels, at);
        at = (pixel_offset(pixels, pixels->width, y) + 7) / 8;
    }
    return true;
}

bool check_pixels(struct test *test, const struct pixels *pixels, int x, int y, unsigned transfer)
{
    if (!check_error(test, GL_NO_ERROR, "reading stencil"))
        return false;
    for (int i = 0; i < pixels->width * pixels->height; i++) {
        int column = i % pixels->width, row = i / pixels->width;
        if (!rect_holds(test->canvas->whole, x + column, y + row))
            continue;
        const struct sample *sample = canvas_sample(test->canvas, x + column, y + row, 0);
        uint32_t index = (uint32_t)sample->stencil;
        uint32_t expected = transferred(test, transfer, index) & index_mask(pixels);
        if (pixels->type == GL_HALF_FLOAT && expected > 0x7ff)
            continue; /* it is rounded */
        double depth = sample->depth, actual = pixels_get(pixels, column, row, &depth);
        if (actual != expected) {
            record_right_index(test, pixels, column, row, expected);
            return test_fail(test, "the index read from (%d, %d): expected %u, got %.10g",
                             x + column, y + row, expected, actual);
        }
        if (!(depth >= sample->depth - 1e-4 && depth <= sample->depth + 1e-4))
            return test_fail(test, "the depth read with the index at (%d, %d): expected %g, got %g",
                             x + column, y + row, sample->depth, depth);
    }
    return check_padding(test, pixels);
}
