#include "report/picture.h"

#include "base/file.h"
#include "base/json.h"
#include "base/memory.h"

#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* The legend is a grid of cells, each a swatch and a number in doubled 3 x 5 digits. */
enum { CELL_WIDTH = 64, CELL_HEIGHT = 16, MIN_COLUMNS = 4, MAX_CELLS = 256, MARGIN = 4 };

enum { MAX_EMBEDDED_PIXELS = 4096 * 4096 };

static const uint32_t paper = 0xffffff, ink = 0x000000;

struct sp_bitmap {
    int width, height;
    uint8_t *rgb; /* top row first */
};

uint32_t sp_picture_colour(unsigned value)
{
    if (value == 0)
        return 0x000000;
    /* Steps of the golden angle keep the hues of neighbours far apart. */
    unsigned step = (value - 1) % 255;
    double hue = fmod(step * 2.39996323, 2 * M_PI);
    double lightness = step < 6 ? 0.6 : 0.3 + 0.075 * (step % 7);
    uint32_t colour = 0;
    for (int channel = 0; channel < 3; channel++) {
        double swing = fmin(lightness, 1 - lightness) * cos(hue - channel * 2 * M_PI / 3);
        colour = colour << 8 | (uint32_t)lround(255 * (lightness + swing));
    }
    return colour;
}

static void fill(const struct sp_bitmap *bitmap, int left, int top, int width, int height,
                 uint32_t colour)
{
    for (int y = top; y < top + height; y++) {
        uint8_t *pixel = bitmap->rgb + 3 * ((size_t)y * bitmap->width + left);
        for (int i = 0; i < 3 * width; i++)
            pixel[i] = (uint8_t)(colour >> (16 - 8 * (i % 3)));
    }
}

static void draw_cell(const struct sp_bitmap *bitmap, int left, int top, unsigned value)
{
    /* An octal digit for each row, from the top. */
    static const uint16_t glyphs[10] = {075557, 026227, 071747, 071717, 055711,
                                        074717, 074757, 071111, 075757, 075717};
    fill(bitmap, left + MARGIN, top, 12, 12, sp_picture_colour(value));
    char digits[12];
    int count = snprintf(digits, sizeof digits, "%u", value);
    for (int i = 0; i < count; i++) {
        for (int dot = 0; dot < 15; dot++) {
            if (glyphs[digits[i] - '0'] >> (14 - dot) & 1)
                fill(bitmap, left + 20 + 8 * i + 2 * (dot % 3), top + 1 + 2 * (dot / 3), 2, 2, ink);
        }
    }
}

static bool start_bitmap(struct sp_bitmap *bitmap, int width, int height, struct sp_error *error)
{
    *bitmap = (struct sp_bitmap){width > 0 ? width : 1, height > 0 ? height : 1, NULL};
    bitmap->rgb = malloc((size_t)bitmap->width * bitmap->height * 3);
    if (!bitmap->rgb)
        return sp_fail(error, SP_EXIT_USAGE, "no memory for a picture of %d x %d", width, height);
    fill(bitmap, 0, 0, bitmap->width, bitmap->height, paper);
    return true;
}

/* Frees the bitmap. */
static bool save_bitmap(const char *path, const struct sp_bitmap *bitmap, struct sp_error *error)
{
    png_image header = {.version = PNG_IMAGE_VERSION,
                        .width = (png_uint_32)bitmap->width,
                        .height = (png_uint_32)bitmap->height,
                        .format = PNG_FORMAT_RGB};
    struct sp_output output;
    bool saved = sp_output_open(&output, path, error);
    if (saved && !png_image_write_to_stdio(&header, output.stream, 0, bitmap->rgb, 0, NULL) &&
        !ferror(output.stream))
        saved = sp_fail(error, SP_EXIT_USAGE, "cannot write %s: %s", path, header.message);
    saved = saved && sp_output_commit(&output, error);
    sp_output_discard(&output);
    free(bitmap->rgb);
    return saved;
}

bool sp_picture_write(const char *path, const struct sp_image *image, struct sp_error *error)
{
    /* The top byte marks the values that occur. */
    uint32_t *colours = sp_alloc(UINT16_MAX + 1, sizeof *colours);
    int cells = 0;
    for (size_t i = 0; i < sp_image_count(image); i++) {
        unsigned value = sp_image_get(image, i);
        if (!colours[value]) {
            colours[value] = sp_picture_colour(value) | 1U << 24;
            cells += cells < MAX_CELLS;
        }
    }
    int width = image->width > MIN_COLUMNS * CELL_WIDTH ? image->width : MIN_COLUMNS * CELL_WIDTH;
    int columns = width / CELL_WIDTH;
    int legend_top = image->height + MARGIN;
    struct sp_bitmap bitmap;
    bool saved = start_bitmap(&bitmap, width,
                              legend_top + (cells + columns - 1) / columns * CELL_HEIGHT, error);
    for (size_t i = 0; saved && i < sp_image_count(image); i++)
        fill(&bitmap, (int)(i % image->width), image->height - 1 - (int)(i / image->width), 1, 1,
             colours[sp_image_get(image, i)]);
    for (int value = 0, cell = 0; saved && cell < cells; value++) {
        if (colours[value]) {
            draw_cell(&bitmap, cell % columns * CELL_WIDTH,
                      legend_top + cell / columns * CELL_HEIGHT, (unsigned)value);
            cell++;
        }
    }
    free(colours);
    return saved && save_bitmap(path, &bitmap, error);
}

/* -1 outside the image. */
static int value_at(const struct sp_image *image, int x, int y)
{
    bool inside = x < image->width && y < image->height;
    return inside ? (int)sp_image_get(image, (size_t)y * image->width + x) : -1;
}

static bool write_difference(const char *path, const struct sp_image *expected,
                             const struct sp_image *actual, struct sp_error *error)
{
    struct sp_bitmap bitmap;
    if (!start_bitmap(&bitmap, expected->width > actual->width ? expected->width : actual->width,
                      expected->height > actual->height ? expected->height : actual->height, error))
        return false;
    for (int y = 0; y < bitmap.height; y++) {
        for (int x = 0; x < bitmap.width; x++) {
            int value = value_at(expected, x, y);
            uint32_t colour = value != value_at(actual, x, y) ? 0xff30ff : value ? 0x404040 : 0;
            fill(&bitmap, x, bitmap.height - 1 - y, 1, 1, colour);
        }
    }
    return save_bitmap(path, &bitmap, error);
}

bool sp_picture_write_comparison(const char *prefix, const struct sp_image *expected,
                                 const struct sp_image *actual, struct sp_error *error)
{
    char *paths[] = {sp_format("%sexpected.png", prefix), sp_format("%sactual.png", prefix),
                     sp_format("%sdifference.png", prefix)};
    bool saved = sp_picture_write(paths[0], expected, error) &&
                 sp_picture_write(paths[1], actual, error) &&
                 write_difference(paths[2], expected, actual, error);
    for (size_t i = 0; i < SP_COUNT(paths); i++)
        free(paths[i]);
    return saved;
}

static char *to_base64(const uint8_t *bytes, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char *text = sp_alloc(size / 3 + 2, 4);
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < size ? bytes[at + i] : 0U);
        for (size_t i = 0; i < 4; i++)
            text[at / 3 * 4 + i] =
                (char)(at + i <= size ? digits[group >> (18 - 6 * i) & 63] : '=');
    }
    return text;
}

static struct sp_packed_image pack(const struct sp_image *image)
{
    uLongf size = compressBound(sp_image_bytes(image));
    uint8_t *packed = sp_alloc(size, 1);
    if (compress(packed, &size, image->pixels, sp_image_bytes(image)) != Z_OK)
        size = 0;
    char *data = to_base64(packed, size);
    free(packed);
    return (struct sp_packed_image){image->width, image->height, image->bits, data};
}

void sp_picture_set(struct sp_picture *picture, const char *title, const struct sp_image *expected,
                    const struct sp_image *actual)
{
    if (sp_image_count(expected) > MAX_EMBEDDED_PIXELS)
        return;
    sp_picture_free(picture);
    *picture = (struct sp_picture){sp_copy_text(title), pack(expected), pack(actual)};
}

void sp_picture_free(struct sp_picture *picture)
{
    free(picture->title);
    free(picture->expected.data);
    free(picture->actual.data);
    *picture = (struct sp_picture){0};
}

#define FIELD(member) SP_FIELD(struct sp_packed_image, member)
static const struct sp_field fields[] = {
    FIELD(width), FIELD(height), FIELD(bits), FIELD(data), {0}};

json_t *sp_picture_to_json(const struct sp_picture *picture)
{
    return json_pack("{so so so}", "title", sp_json_text(picture->title), "expected",
                     sp_json_encode(fields, &picture->expected), "actual",
                     sp_json_encode(fields, &picture->actual));
}

struct sp_picture sp_picture_from_json(const json_t *object)
{
    struct sp_picture picture = {.title = object ? sp_copy_text(sp_json_get_text(object, "title"))
                                                 : NULL};
    sp_json_decode(fields, json_object_get(object, "expected"), &picture.expected);
    sp_json_decode(fields, json_object_get(object, "actual"), &picture.actual);
    return picture;
}
