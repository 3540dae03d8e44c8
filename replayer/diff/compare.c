#include "diff/compare.h"

#include "base/memory.h"

#include <stdlib.h>

/* Forgetting a storage can only make old differences count as new. */
enum { MOST_STORAGES = 64 };

static void free_marks(void *image)
{
    if (image)
        sp_image_free(image);
    free(image);
}

bool fault_is_shared(const struct side_fault *fault, const struct side *other)
{
    for (size_t i = 0; i < other->fault_count; i++) {
        if (other->faults[i].call == fault->call)
            return sp_image_equal(&other->faults[i].actual, &fault->actual);
    }
    return false;
}

static bool has_own_fault(const struct side *side, const struct side *other)
{
    for (size_t i = 0; i < side->fault_count; i++) {
        if (!fault_is_shared(&side->faults[i], other))
            return true;
    }
    return map_find(&side->wrong_calls, side->call) != NULL;
}

static bool is_on_edge(const struct sp_image *image, size_t index)
{
    int x = (int)(index % image->width);
    int y = (int)(index / image->width);
    for (int row = y - 1; row <= y + 1; row++) {
        for (int column = x - 1; column <= x + 1; column++) {
            bool inside = row >= 0 && row < image->height && column >= 0 && column < image->width;
            if (inside && sp_image_get(image, (size_t)row * image->width + column) !=
                              sp_image_get(image, index))
                return true;
        }
    }
    return false;
}

struct survey {
    uint64_t pixels, fresh, fresh_off_edges;
    size_t first;
};

/* Brings `marks` up to date. A fresh difference is on an edge if a neighbour does not differ. */
static struct survey survey(const struct side *sides, struct sp_image *marks)
{
    const struct sp_image *images[] = {&sides[0].image, &sides[1].image};
    struct survey found = {0};
    size_t count = sp_image_count(images[0]);
    bool comparable = sp_image_count(marks) == count;
    struct sp_image now = {images[0]->width, images[0]->height, 8, sp_alloc(count, 1), count};
    for (size_t i = 0; i < count; i++)
        now.pixels[i] = sp_image_get(images[0], i) != sp_image_get(images[1], i);
    for (size_t i = 0; i < count; i++) {
        if (!now.pixels[i])
            continue;
        found.first = found.pixels++ ? found.first : i;
        if (comparable && marks->pixels[i])
            continue;
        found.fresh++;
        found.fresh_off_edges +=
            !is_on_edge(&now, i) || !(is_on_edge(images[0], i) || is_on_edge(images[1], i));
    }
    sp_image_free(marks);
    *marks = now;
    return found;
}

static void keep_example(struct example *example, const struct side *sides,
                         const struct survey *found)
{
    *example = (struct example){sides[0].call,
                                sides[0].frame,
                                found->pixels,
                                sp_copy_text(sides[0].function),
                                .x = (int)(found->first % sides[0].image.width),
                                .y = (int)(found->first / sides[0].image.width)};
    for (int i = 0; i < 2; i++)
        sp_image_copy(&example->images[i], &sides[i].image);
}

enum cause comparison_add(struct comparison *comparison, const struct side *sides)
{
    struct sp_image *marks = map_get_pointer(&comparison->differences, sides[0].storage);
    if (sp_image_equal(&sides[0].image, &sides[1].image)) {
        free_marks(marks);
        map_remove(&comparison->differences, sides[0].storage);
        comparison->counts[CAUSE_NONE]++;
        return CAUSE_NONE;
    }
    if (!marks) {
        if (comparison->differences.count >= MOST_STORAGES)
            map_free_pointers(&comparison->differences, free_marks);
        marks = sp_alloc(1, sizeof *marks);
        map_put_pointer(&comparison->differences, sides[0].storage, marks);
    }
    struct survey found = survey(sides, marks);
    comparison->after_fault = comparison->after_fault || has_own_fault(&sides[0], &sides[1]) ||
                              has_own_fault(&sides[1], &sides[0]);
    enum cause cause = CAUSE_RASTERISATION;
    if (comparison->after_fault)
        cause = CAUSE_FAULT;
    else if (found.fresh > 0 && (sides[0].is_weak || sides[1].is_weak))
        cause = found.fresh_off_edges ? CAUSE_UNDECIDED : CAUSE_LIKELY_RASTERISATION;
    if (cause == CAUSE_RASTERISATION && found.pixels > comparison->most_pixels)
        comparison->most_pixels = found.pixels;
    if (comparison->counts[cause]++ == 0)
        keep_example(&comparison->examples[cause], sides, &found);
    return cause;
}

void comparison_free(struct comparison *comparison)
{
    for (int cause = 0; cause < CAUSE_COUNT; cause++) {
        free(comparison->examples[cause].function);
        sp_image_free(&comparison->examples[cause].images[0]);
        sp_image_free(&comparison->examples[cause].images[1]);
    }
    map_free_pointers(&comparison->differences, free_marks);
}
