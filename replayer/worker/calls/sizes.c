/* How many bytes the driver reads or writes for pixels and other typed data. */
#include "worker/calls/handlers/handlers.h"

uint64_t saturating_product(uint64_t first, uint64_t second)
{
    uint64_t product;
    return __builtin_mul_overflow(first, second, &product) ? UINT64_MAX : product;
}

static uint64_t saturating_sum(uint64_t first, uint64_t second)
{
    return first + second < first ? UINT64_MAX : first + second;
}

/* The enumerants that have one size. A table ends with a row of size 0. */
struct size_row {
    unsigned size;
    GLenum names[16];
};

static const struct size_row types[] = {
    {1, {GL_BYTE, GL_UNSIGNED_BYTE}},
    {2, {GL_SHORT, GL_UNSIGNED_SHORT, GL_HALF_FLOAT, GL_HALF_FLOAT_OES, GL_2_BYTES}},
    {3, {GL_3_BYTES}},
    {4, {GL_INT, GL_UNSIGNED_INT, GL_FLOAT, GL_FIXED, GL_4_BYTES}},
    {8, {GL_DOUBLE, GL_INT64_ARB, GL_UNSIGNED_INT64_ARB}},
    {0},
};

static const struct size_row packed_types[] = {
    {1, {GL_UNSIGNED_BYTE_3_3_2, GL_UNSIGNED_BYTE_2_3_3_REV}},
    {2,
     {GL_UNSIGNED_SHORT_5_6_5, GL_UNSIGNED_SHORT_5_6_5_REV, GL_UNSIGNED_SHORT_4_4_4_4,
      GL_UNSIGNED_SHORT_4_4_4_4_REV, GL_UNSIGNED_SHORT_5_5_5_1, GL_UNSIGNED_SHORT_1_5_5_5_REV,
      GL_UNSIGNED_SHORT_8_8_APPLE, GL_UNSIGNED_SHORT_8_8_REV_APPLE}},
    {4,
     {GL_UNSIGNED_INT_8_8_8_8, GL_UNSIGNED_INT_8_8_8_8_REV, GL_UNSIGNED_INT_10_10_10_2,
      GL_UNSIGNED_INT_2_10_10_10_REV, GL_INT_2_10_10_10_REV, GL_UNSIGNED_INT_10_10_10_2_OES,
      GL_INT_10_10_10_2_OES, GL_UNSIGNED_INT_24_8, GL_UNSIGNED_INT_10F_11F_11F_REV,
      GL_UNSIGNED_INT_5_9_9_9_REV, GL_UNSIGNED_INT_S8_S8_8_8_NV, GL_UNSIGNED_INT_8_8_S8_S8_REV_NV}},
    {8, {GL_FLOAT_32_UNSIGNED_INT_24_8_REV}},
    {0},
};

/* In components. */
static const struct size_row formats[] = {
    {1,
     {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA, GL_LUMINANCE, GL_INTENSITY, GL_COLOR_INDEX,
      GL_STENCIL_INDEX, GL_DEPTH_COMPONENT, GL_RED_INTEGER, GL_GREEN_INTEGER, GL_BLUE_INTEGER,
      GL_ALPHA_INTEGER, GL_LUMINANCE_INTEGER_EXT}},
    {2,
     {GL_RG, GL_RG_INTEGER, GL_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA_INTEGER_EXT, GL_DEPTH_STENCIL,
      GL_DUDV_ATI, GL_DU8DV8_ATI, GL_HILO_NV, GL_DSDT_NV}},
    {3, {GL_RGB, GL_BGR, GL_RGB_INTEGER, GL_BGR_INTEGER, GL_SRGB, GL_DSDT_MAG_NV}},
    {4,
     {GL_RGBA, GL_BGRA, GL_RGBA_INTEGER, GL_BGRA_INTEGER, GL_ABGR_EXT, GL_SRGB_ALPHA, GL_CMYK_EXT,
      GL_DSDT_MAG_VIB_NV}},
    {0},
};

static unsigned size_in(const struct size_row *row, GLenum name)
{
    for (; row->size; row++) {
        for (const GLenum *known = row->names; *known; known++) {
            if (*known == name)
                return row->size;
        }
    }
    return 0;
}

size_t type_size(GLenum type)
{
    return size_in(types, type);
}

size_t packed_type_size(GLenum type)
{
    return size_in(packed_types, type);
}

/* 0 if not known. glBitmap and glPolygonStipple name neither format nor type. */
static uint64_t pixel_bits(const struct replay_call *call)
{
    GLenum format = (GLenum)call_integer(call, ROLE_FORMAT, GL_COLOR_INDEX);
    GLenum type = (GLenum)call_integer(call, ROLE_TYPE, GL_BITMAP);
    if (type == GL_BITMAP)
        return size_in(formats, format);
    return 8 * (packed_type_size(type) ? packed_type_size(type)
                                       : size_in(formats, format) * type_size(type));
}

struct layout {
    uint64_t alignment, row_length, skip_pixels, skip_rows, image_height, skip_images;
};

static uint64_t get_count(const struct sp_gl *gl, GLenum name)
{
    GLint value = get_integer(gl, name);
    return value > 0 ? value : 0;
}

static struct layout get_layout(const struct context *context, bool pack, bool volume)
{
    const struct sp_gl *gl = context->gl;
    struct layout layout = {
        get_count(gl, pack ? GL_PACK_ALIGNMENT : GL_UNPACK_ALIGNMENT), 0, 0, 0, 0, 0};
    layout.alignment = layout.alignment ? layout.alignment : 4;
    if (pack ? context->can.pack_rows : context->can.unpack_rows) {
        layout.row_length = get_count(gl, pack ? GL_PACK_ROW_LENGTH : GL_UNPACK_ROW_LENGTH);
        layout.skip_pixels = get_count(gl, pack ? GL_PACK_SKIP_PIXELS : GL_UNPACK_SKIP_PIXELS);
        layout.skip_rows = get_count(gl, pack ? GL_PACK_SKIP_ROWS : GL_UNPACK_SKIP_ROWS);
    }
    if (volume && sp_gl_is(context->info, 11, 30)) {
        layout.image_height = get_count(gl, GL_UNPACK_IMAGE_HEIGHT);
        layout.skip_images = get_count(gl, GL_UNPACK_SKIP_IMAGES);
    }
    return layout;
}

/* To the end of the last pixel (OpenGL 4.6, 8.4.4.1). All dimensions are above 0. */
static uint64_t image_extent(const struct layout *layout, uint64_t bits, uint64_t width,
                             uint64_t height, uint64_t depth)
{
    uint64_t row = ((layout->row_length ? layout->row_length : width) * bits + 7) / 8;
    row = (row + layout->alignment - 1) / layout->alignment * layout->alignment;
    uint64_t image = saturating_product(row, layout->image_height ? layout->image_height : height);
    uint64_t images = saturating_product(image, layout->skip_images + depth - 1);
    uint64_t rows = saturating_product(row, layout->skip_rows + height - 1);
    return saturating_sum(saturating_sum(images, rows),
                          ((layout->skip_pixels + width) * bits + 7) / 8);
}

bool image_size(const struct context *context, const struct replay_call *call, bool pack,
                int64_t width, uint64_t *size)
{
    bool separable =
        call->function == SP_GL_SeparableFilter2D || call->function == SP_GL_SeparableFilter2DEXT;
    int64_t height = call->function == SP_GL_PolygonStipple ? 32
                     : separable                            ? 1
                                                            : call_integer(call, ROLE_HEIGHT, 1);
    int64_t depth = call_integer(call, ROLE_DEPTH, 1);
    uint64_t bits = pixel_bits(call);
    *size = 0;
    if (width <= 0 || height <= 0 || depth <= 0)
        return true;
    struct layout layout = get_layout(context, pack, call_find(call, ROLE_DEPTH) >= 0);
    *size = image_extent(&layout, bits, width, height, depth);
    return bits > 0;
}

static uint64_t blocks(int64_t pixels, uint64_t block)
{
    return pixels > 0 ? (pixels + block - 1) / block : 1;
}

uint64_t compressed_size(const struct context *context, const struct replay_call *call,
                         uint64_t size)
{
    const struct sp_gl *gl = context->gl;
    if (!sp_gl_is(context->info, 42, 0) &&
        !sp_gl_has(context->info, "GL_ARB_compressed_texture_pixel_storage"))
        return size;
    uint64_t block_size = get_count(gl, GL_UNPACK_COMPRESSED_BLOCK_SIZE);
    if (block_size == 0)
        return size;
    /* With block sizes set, the image may be part of a larger one (OpenGL 4.6, 8.7). A dimension
     * whose block size is not set counts in pixels here, which can only be too much. */
    uint64_t across = get_count(gl, GL_UNPACK_COMPRESSED_BLOCK_WIDTH);
    uint64_t down = get_count(gl, GL_UNPACK_COMPRESSED_BLOCK_HEIGHT);
    struct layout layout = get_layout(context, false, true);
    across = across ? across : 1;
    down = down ? down : 1;
    uint64_t row = block_size * (blocks((int64_t)layout.row_length, across) +
                                 blocks((int64_t)layout.skip_pixels, across) +
                                 blocks(call_integer(call, ROLE_WIDTH, 1), across));
    uint64_t rows = blocks((int64_t)layout.image_height, down) + layout.skip_rows +
                    blocks(call_integer(call, ROLE_HEIGHT, 1), 1);
    uint64_t images = layout.skip_images + blocks(call_integer(call, ROLE_DEPTH, 1), 1);
    return saturating_sum(size, saturating_product(saturating_product(row, rows), images));
}

static uint64_t evaluator_size(const struct replay_call *call, int index)
{
    /* In the order of the targets, from GL_MAP1_COLOR_4 or GL_MAP2_COLOR_4. */
    static const uint8_t components[] = {4, 1, 3, 1, 2, 3, 4, 3, 4};
    const union gl_value *given = call->arguments;
    bool surface = index > 5;
    uint64_t target = (uint64_t)given[0].integer - (surface ? GL_MAP2_COLOR_4 : GL_MAP1_COLOR_4);
    uint64_t count = target < SP_COUNT(components) ? components[target] : 4;
    for (int stride = 3; stride < index; stride += 4) {
        if (given[stride].integer <= 0 || given[stride + 1].integer <= 0)
            return 0;
        count += given[stride].integer * (given[stride + 1].integer - 1);
    }
    bool single = call->dispatch->facts->parameters[index].type == TYPE_FLOAT;
    return saturating_product(count, single ? sizeof(float) : sizeof(double));
}

bool typed_size(const struct replay_call *call, int index, uint64_t count, uint64_t *size)
{
    enum shape shape = call->dispatch->facts->parameters[index].shape;
    if (shape == SHAPE_EVALUATOR) {
        *size = evaluator_size(call, index);
        return true;
    }
    uint64_t item = shape == SHAPE_TEXEL ? (pixel_bits(call) + 7) / 8
                                         : type_size((GLenum)call->arguments[index - 1].integer);
    *size = saturating_product(item, count);
    return item > 0 || count == 0;
}
