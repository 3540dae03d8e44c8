#include "packing.h"

#include "render.h"

#include <math.h>
#include <string.h>

GLenum lay_out(struct layout *layout, const struct pixel_store *store, GLsizei width,
               GLsizei height, GLenum format, GLenum type)
{
    bool is_bitmap = type == GL_BITMAP && format == GL_STENCIL_INDEX;
    if (format < GL_STENCIL_INDEX || format > GL_RGBA ||
        (!is_bitmap && (!type_size(type) || type == GL_DOUBLE)))
        return GL_INVALID_ENUM;
    if (width < 0 || height < 0)
        return GL_INVALID_VALUE;
    *layout = (struct layout){
        format,
        type,
        store,
        .first_channel = format >= GL_RED && format <= GL_ALPHA ? (int)(format - GL_RED) : 0,
        .channels = format == GL_RGBA  ? 4
                    : format == GL_RGB ? 3
                                       : 1,
        .element_size = type_size(type),
    };
    size_t length = (size_t)(store->row_length ? store->row_length : width);
    size_t size = is_bitmap ? (length + 7) / 8 : length * layout->channels * layout->element_size;
    layout->row_size = (size + store->alignment - 1) / store->alignment * store->alignment;
    return GL_NO_ERROR;
}

static size_t offset_of(const struct layout *layout, int x, int y)
{
    size_t column = (size_t)layout->store->skip_pixels + x;
    return ((size_t)layout->store->skip_rows + y) * layout->row_size +
           (layout->type == GL_BITMAP ? column / 8
                                      : column * layout->channels * layout->element_size);
}

static uint8_t bit_of(const struct layout *layout, int x)
{
    unsigned place = ((unsigned)layout->store->skip_pixels + x) % 8;
    return (uint8_t)(layout->store->lsb_first ? 1 << place : 0x80 >> place);
}

static void copy_element(const struct layout *layout, void *to, const void *from)
{
    size_t size = layout->element_size;
    for (size_t i = 0; i < size; i++)
        ((char *)to)[i] = ((const char *)from)[layout->store->swap_bytes ? size - 1 - i : i];
}

static bool is_plain(const struct layout *layout, GLenum format, GLenum type)
{
    return layout->format == format && layout->type == type && !layout->store->swap_bytes;
}

static uint32_t unpack_pixel(const struct layout *layout, const uint8_t *from)
{
    double colour[4] = {0, 0, 0, 1}, number = 0;
    for (int i = 0; i < layout->channels; i++) {
        uint8_t element[4];
        copy_element(layout, element, from + i * layout->element_size);
        number = load_number(layout->type, element);
        colour[layout->first_channel + i] = normalise(layout->type, number);
    }
    if (layout->format == GL_STENCIL_INDEX)
        return (uint32_t)llrint(floor(number));
    return layout->format == GL_DEPTH_COMPONENT ? pack_depth(colour[0]) : pack_colour(colour);
}

void unpack_row(const struct layout *layout, const void *image, int x, int y, int count,
                uint32_t *restrict pixels)
{
    const uint8_t *from = (const uint8_t *)image + offset_of(layout, x, y);
    if (layout->type == GL_BITMAP) {
        for (int i = 0; i < count; i++)
            pixels[i] =
                !!(((const uint8_t *)image)[offset_of(layout, x + i, y)] & bit_of(layout, x + i));
    } else if (is_plain(layout, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE)) {
        for (int i = 0; i < count; i++)
            pixels[i] = from[i];
    } else if (is_plain(layout, GL_STENCIL_INDEX, GL_UNSIGNED_SHORT)) {
        for (int i = 0; i < count; i++) {
            uint16_t index;
            memcpy(&index, from + i * sizeof index, sizeof index);
            pixels[i] = index;
        }
    } else {
        for (int i = 0; i < count; i++)
            pixels[i] = unpack_pixel(layout, from + i * layout->element_size * layout->channels);
    }
}

/* An index is masked to the type's positive range (table 4.6), and a colour or a depth is scaled to
 * it. */
static void pack_element(const struct layout *layout, uint8_t *to, double value)
{
    GLenum type = layout->type;
    bool is_signed = type == GL_BYTE || type == GL_SHORT || type == GL_INT;
    uint32_t max = (uint32_t)((1ULL << 8 * layout->element_size) - 1) >> is_signed;
    uint32_t whole =
        layout->format == GL_STENCIL_INDEX ? (uint32_t)value & max : (uint32_t)llrint(value * max);
    union {
        uint8_t byte;
        uint16_t half;
        uint32_t word;
        GLfloat real;
    } element = {.word = whole};
    if (type == GL_FLOAT)
        element.real = (GLfloat)value;
    else if (layout->element_size == 2)
        element.half = (uint16_t)whole;
    else if (layout->element_size == 1)
        element.byte = (uint8_t)whole;
    copy_element(layout, to, &element);
}

static void pack_pixel(const struct layout *layout, uint8_t *to, uint32_t pixel)
{
    double values[4] = {layout->format == GL_DEPTH_COMPONENT ? pixel / (double)DEPTH_MAX : pixel};
    if (layout->format >= GL_RED)
        unpack_colour(pixel, values);
    for (int i = 0; i < layout->channels; i++)
        pack_element(layout, to + i * layout->element_size, values[layout->first_channel + i]);
}

void pack_row(const struct layout *layout, void *image, int x, int y, int count,
              const uint32_t *restrict pixels)
{
    uint8_t *to = (uint8_t *)image + offset_of(layout, x, y);
    if (layout->type == GL_BITMAP) {
        for (int i = 0; i < count; i++) {
            uint8_t *byte = (uint8_t *)image + offset_of(layout, x + i, y);
            *byte = pixels[i] & 1 ? *byte | bit_of(layout, x + i) : *byte & ~bit_of(layout, x + i);
        }
    } else if (is_plain(layout, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE)) {
        for (int i = 0; i < count; i++)
            to[i] = (uint8_t)pixels[i];
    } else if (is_plain(layout, GL_STENCIL_INDEX, GL_UNSIGNED_SHORT)) {
        for (int i = 0; i < count; i++)
            memcpy(to + i * sizeof(uint16_t), &(uint16_t){(uint16_t)pixels[i]}, sizeof(uint16_t));
    } else if (is_plain(layout, GL_RGBA, GL_UNSIGNED_BYTE) &&
               __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
        memcpy(to, pixels, count * sizeof *pixels);
    } else {
        for (int i = 0; i < count; i++)
            pack_pixel(layout, to + i * layout->element_size * layout->channels, pixels[i]);
    }
}
