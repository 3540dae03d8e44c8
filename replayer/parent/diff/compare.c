#include "parent/diff/compare.h"

#include "base/memory.h"
#include "parent/diff/edges.h"

#include <stdlib.h>

/* Forgetting a storage can only make old differences count as new. */
enum { MAX_STORAGES = 64 };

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
    return sp_map_find(&side->wrong_calls, side->call) != NULL;
}

static struct drawn drawn_by(const struct side *side)
{
    bool fits =
        side->has_ambiguous && sp_image_bytes(&side->ambiguous) == sp_image_count(&side->image);
    return (struct drawn){&side->image, fits ? &side->ambiguous : NULL, side->pixels};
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
    struct sp_image *marks = sp_map_get_pointer(&comparison->differences, sides[0].storage);
    if (sp_image_equal(&sides[0].image, &sides[1].image)) {
        free_marks(marks);
        sp_map_remove(&comparison->differences, sides[0].storage);
        comparison->counts[CAUSE_NONE]++;
        return CAUSE_NONE;
    }
    /* Each side has been checked against its own source, and those differ already. */
    bool inherited = sides[0].copies && sides[1].copies && !sides[0].is_weak && !sides[1].is_weak &&
                     sp_map_find(&comparison->differences, sides[0].source);
    if (!marks) {
        if (comparison->differences.count >= MAX_STORAGES)
            sp_map_free_pointers(&comparison->differences, free_marks);
        marks = sp_alloc(1, sizeof *marks);
        sp_map_put_pointer(&comparison->differences, sides[0].storage, marks);
    }
    struct survey found =
        survey_differences((struct drawn[]){drawn_by(&sides[0]), drawn_by(&sides[1])}, marks);
    comparison->after_fault = comparison->after_fault || has_own_fault(&sides[0], &sides[1]) ||
                              has_own_fault(&sides[1], &sides[0]);
    enum cause cause = CAUSE_RASTERISATION;
    if (comparison->after_fault)
        cause = CAUSE_FAULT;
    else if ((!found.explained && !inherited) || comparison->counts[CAUSE_UNDECIDED] > 0)
        cause = CAUSE_UNDECIDED;
    else if (found.any_new && (sides[0].is_weak || sides[1].is_weak))
        cause = CAUSE_LIKELY_RASTERISATION;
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
    sp_map_free_pointers(&comparison->differences, free_marks);
}
