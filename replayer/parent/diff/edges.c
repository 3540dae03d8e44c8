#include "parent/diff/edges.h"

#include "base/memory.h"

/* How a pixel differs. An isolated difference is new, and is neither a tie nor a moved edge. */
enum { SAME, EXPLAINED, ISOLATED };

/* Slivers are a small part of what a call draws, unless that is very little. */
enum { FEW_PIXELS = 7, SLIVER_SHARE = 4 };

/* Whether the value lies between the least and the greatest of the pixel and its neighbours. Where
 * several edges run between two pixels, a sample between them gets a count between theirs. */
static bool has_nearby(const struct sp_image *image, size_t index, unsigned value)
{
    int x = (int)(index % image->width);
    int y = (int)(index / image->width);
    bool any_lower = false, any_higher = false;
    for (int row = y - 1; row <= y + 1; row++) {
        for (int column = x - 1; column <= x + 1; column++) {
            if (row < 0 || row >= image->height || column < 0 || column >= image->width)
                continue;
            unsigned nearby = sp_image_get(image, (size_t)row * image->width + column);
            any_lower |= nearby <= value;
            any_higher |= nearby >= value;
        }
    }
    return any_lower && any_higher;
}

static bool is_ambiguous(const struct drawn_image *side, size_t index)
{
    return side->ambiguous && side->ambiguous->pixels[index];
}

/* An edge that has moved by a pixel leaves each side's value next to the pixel on the other. */
static bool is_explained(const struct drawn_image sides[2], size_t index)
{
    return (is_ambiguous(&sides[0], index) && is_ambiguous(&sides[1], index)) ||
           (has_nearby(sides[0].image, index, sp_image_get(sides[1].image, index)) &&
            has_nearby(sides[1].image, index, sp_image_get(sides[0].image, index)));
}

/* No sliver covers two pixels by two. The pixel is the upper right one. */
static bool ends_block(const struct sp_image *marks, size_t index)
{
    size_t width = (size_t)marks->width;
    const uint8_t *pixel = marks->pixels + index;
    return index >= width && index % width > 0 && pixel[-1] == ISOLATED &&
           *(pixel - width) == ISOLATED && *(pixel - width - 1) == ISOLATED;
}

struct differences classify_differences(const struct drawn_image sides[2], struct sp_image *marks)
{
    const struct sp_image *images[] = {sides[0].image, sides[1].image};
    size_t count = sp_image_count(images[0]);
    bool comparable = sp_image_count(marks) == count;
    struct sp_image now = {images[0]->width, images[0]->height, 8, sp_alloc(count, 1),
                           .capacity = count};
    struct differences found = {0};
    uint64_t isolated = 0;
    size_t first_isolated = 0;
    bool any_block = false;
    for (size_t i = 0; i < count; i++) {
        if (sp_image_get(images[0], i) == sp_image_get(images[1], i))
            continue;
        found.first = found.pixels++ ? found.first : i;
        bool is_new = !comparable || marks->pixels[i] == SAME;
        found.any_new |= is_new;
        now.pixels[i] = is_new && !is_explained(sides, i) ? ISOLATED : EXPLAINED;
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
