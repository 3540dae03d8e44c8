#include "parent/diff/edges.h"

#include "base/memory.h"
#include "base/text.h"
#include "protocol/stream.h"

#include <limits.h>
#include <string.h>

/* How a pixel differs. An isolated difference is new, and is neither a tie nor a moved edge. */
enum { SAME, EXPLAINED, ISOLATED };

/* Slivers are a small part of what a call draws, unless that is very little. */
enum { FEW_PIXELS = 7, SLIVER_SHARE = 4 };

/* A pixel of one layer. */
struct layer_pixel {
    int x, y, layer;
};

struct value_range {
    unsigned low, high;
};

static unsigned sample_of(const struct sp_image *image, struct layer_pixel pixel, int sample)
{
    size_t slice = (size_t)pixel.layer * sp_image_samples(image) + sample;
    return sp_image_get(image,
                        (slice * sp_image_slice_height(image) + pixel.y) * image->width + pixel.x);
}

/* The least and the greatest of the samples of the pixel, and of those within `reach` of it. */
static struct value_range range_of(const struct sp_image *image, struct layer_pixel pixel,
                                   int reach)
{
    struct value_range range = {UINT_MAX, 0};
    struct layer_pixel near = pixel;
    for (near.y = pixel.y - reach; near.y <= pixel.y + reach; near.y++) {
        for (near.x = pixel.x - reach; near.x <= pixel.x + reach; near.x++) {
            bool inside = near.y >= 0 && near.y < sp_image_slice_height(image) && near.x >= 0 &&
                          near.x < image->width;
            for (int sample = 0; inside && sample < sp_image_samples(image); sample++) {
                unsigned value = sample_of(image, near, sample);
                range.low = value < range.low ? value : range.low;
                range.high = value > range.high ? value : range.high;
            }
        }
    }
    return range;
}

/* Whatever their order. Of different numbers of samples, only the ranges can be compared. */
static bool has_same_samples(const struct drawn_image sides[2], struct layer_pixel pixel)
{
    const struct sp_image *first = sides[0].image, *second = sides[1].image;
    int samples = sp_image_samples(first);
    struct value_range ranges[] = {range_of(first, pixel, 0), range_of(second, pixel, 0)};
    bool same = ranges[0].low == ranges[1].low && ranges[0].high == ranges[1].high;
    if (ranges[0].low == ranges[0].high || samples != sp_image_samples(second))
        return same;
    for (int sample = 0; same && sample < samples; sample++) {
        unsigned value = sample_of(first, pixel, sample);
        int surplus = 0;
        for (int other = 0; other < samples; other++)
            surplus += (sample_of(first, pixel, other) == value) -
                       (sample_of(second, pixel, other) == value);
        same = surplus == 0;
    }
    return same;
}

/* Whether the pixel's values lie between the least and the greatest that the other side has there
 * and next to it. Where several edges run between two pixels, a sample between them gets a count
 * between theirs. A side with more samples may have values that the other has no sample for. */
static bool has_nearby(const struct sp_image *image, const struct sp_image *other,
                       struct layer_pixel pixel)
{
    struct value_range own = range_of(image, pixel, 0), nearby = range_of(other, pixel, 1);
    if (sp_image_samples(image) > sp_image_samples(other))
        return own.high >= nearby.low && own.low <= nearby.high;
    return own.low >= nearby.low && own.high <= nearby.high;
}

static bool is_ambiguous(const struct drawn_image *side, const struct drawn_image *other,
                         struct layer_pixel pixel)
{
    int samples = sp_image_samples(side->image);
    for (int sample = 0; side->ambiguous && sample < samples; sample++) {
        unsigned mark = sample_of(side->ambiguous, pixel, sample);
        if (mark == AMBIGUOUS || (mark != UNAMBIGUOUS && samples != sp_image_samples(other->image)))
            return true;
    }
    return false;
}

/* An edge that has moved by a pixel leaves each side's value next to the pixel on the other. */
static bool is_explained(const struct drawn_image sides[2], struct layer_pixel pixel)
{
    return (is_ambiguous(&sides[0], &sides[1], pixel) &&
            is_ambiguous(&sides[1], &sides[0], pixel)) ||
           (has_nearby(sides[0].image, sides[1].image, pixel) &&
            has_nearby(sides[1].image, sides[0].image, pixel));
}

/* Most rows have the same bytes in every sample of both sides, or at least sample for sample. */
static bool rows_are_same(const struct drawn_image sides[2], int layer, int y)
{
    int counts[] = {sp_image_samples(sides[0].image), sp_image_samples(sides[1].image)};
    size_t size = sp_image_bytes(sides[0].image) / sides[0].image->height;
    for (int sample = 0; sample < counts[0] || sample < counts[1]; sample++) {
        const uint8_t *rows[2];
        for (int i = 0; i < 2; i++)
            rows[i] =
                sp_image_slice(sides[i].image, layer * counts[i] + sample % counts[i]).pixels +
                y * size;
        if (memcmp(rows[0], rows[1], size) != 0)
            return false;
    }
    return true;
}

static struct layer_pixel pixel_at(const struct sp_image *image, size_t index)
{
    int row = (int)(index / image->width), height = sp_image_slice_height(image);
    return (struct layer_pixel){(int)(index % image->width), row % height, row / height};
}

/* No sliver covers two pixels by two. The pixel is the upper right one. */
static bool ends_block(const struct sp_image *marks, size_t index)
{
    size_t width = (size_t)marks->width;
    const uint8_t *pixel = marks->pixels + index;
    return pixel_at(marks, index).y > 0 && index % width > 0 && pixel[-1] == ISOLATED &&
           *(pixel - width) == ISOLATED && *(pixel - width - 1) == ISOLATED;
}

struct differences classify_differences(const struct drawn_image sides[2], struct sp_image *marks)
{
    const struct sp_image *shape = sides[0].image;
    size_t count = sp_image_count(shape) / sp_image_samples(shape);
    bool comparable = sp_image_count(marks) == count;
    struct sp_image now = {shape->width,
                           shape->height / sp_image_samples(shape),
                           8,
                           sp_alloc(count, 1),
                           count,
                           .layers = shape->layers};
    struct differences found = {0};
    uint64_t isolated = 0;
    size_t first_isolated = 0;
    bool any_block = false;
    for (size_t i = 0; i < count; i++) {
        struct layer_pixel pixel = pixel_at(shape, i);
        if (pixel.x == 0 && rows_are_same(sides, pixel.layer, pixel.y)) {
            i += shape->width - 1;
            continue;
        }
        if (has_same_samples(sides, pixel))
            continue;
        found.first = found.pixels++ ? found.first : i;
        bool is_new = !comparable || marks->pixels[i] == SAME;
        found.any_new |= is_new;
        now.pixels[i] = is_new && !is_explained(sides, pixel) ? ISOLATED : EXPLAINED;
        if (now.pixels[i] == EXPLAINED)
            continue;
        bool is_block = ends_block(&now, i);
        first_isolated = isolated++ == 0 || (is_block && !any_block) ? i : first_isolated;
        any_block |= is_block;
    }
    uint64_t drawn = sides[0].pixels > sides[1].pixels ? sides[0].pixels : sides[1].pixels;
    found.explained = !any_block && (isolated <= FEW_PIXELS || isolated * SLIVER_SHARE <= drawn);
    found.first = found.explained ? found.first : first_isolated;
    sp_image_free(marks);
    *marks = now;
    return found;
}

char *describe_samples(const struct sp_image *image, size_t index)
{
    char *text = NULL;
    for (int sample = 0; sample < sp_image_samples(image); sample++)
        sp_text_append(&text, "%s%u",
                       sample               ? " "
                       : image->samples > 1 ? "samples "
                                            : "",
                       sample_of(image, pixel_at(image, index), sample));
    return text;
}
