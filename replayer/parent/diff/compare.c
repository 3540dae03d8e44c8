#include "parent/diff/compare.h"

#include "functions/dispatch.h"
#include "parent/diff/edges.h"

#include <inttypes.h>
#include <stdlib.h>

/* Forgetting a storage can only make old differences count as new. */
enum { MAX_STORAGES = 64 };

static void free_marks(void *image)
{
    if (image)
        sp_image_free(image);
    free(image);
}

/* Goes on to the side's next checkpoint, and keeps the faults that it meets on the way. */
static bool advance(struct side *side)
{
    struct checkpoint *checkpoint = &side->stream.checkpoint;
    while (stream_next(&side->stream)) {
        side->is_wrong = checkpoint->finding != NULL;
        if (side->is_wrong && side->fault_count < SP_COUNT(side->faults)) {
            struct side_fault *fault = &side->faults[side->fault_count++];
            sp_image_copy(&fault->actual, &checkpoint->image);
            sp_image_copy(&fault->expected,
                          checkpoint->expected.pixels ? &checkpoint->expected : &checkpoint->image);
            fault->finding = checkpoint->finding;
            checkpoint->finding = NULL;
        }
        if (!checkpoint->fault_only)
            return true;
    }
    return false;
}

static bool is_shared(const struct side_fault *fault, const struct side *other)
{
    for (size_t i = 0; i < other->fault_count; i++) {
        if (other->faults[i].finding->call == fault->finding->call)
            return sp_image_equal(&other->faults[i].actual, &fault->actual);
    }
    return false;
}

const struct side_fault *first_own_fault(const struct side *side, const struct side *other,
                                         uint64_t end)
{
    for (size_t i = 0; i < side->fault_count; i++) {
        if (side->faults[i].finding->call < end && !is_shared(&side->faults[i], other))
            return &side->faults[i];
    }
    return NULL;
}

const struct damage *comparison_damage(const struct comparison *comparison)
{
    const struct damage *first = &comparison->sides[0].stream.damage,
                        *second = &comparison->sides[1].stream.damage;
    return !first->found || (second->found && second->call < first->call) ? second : first;
}

static struct drawn_image drawn_by(const struct checkpoint *checkpoint)
{
    bool fits = sp_image_bytes(&checkpoint->ambiguous) == sp_image_count(&checkpoint->image);
    return (struct drawn_image){&checkpoint->image, fits ? &checkpoint->ambiguous : NULL,
                                checkpoint->pixels};
}

static void keep_example(struct example *example, const struct checkpoint *first,
                         const struct checkpoint *second, const struct differences *found)
{
    size_t width = (size_t)first->image.width;
    example->call = first->call;
    example->place = sp_format("call %" PRIu64 " %s, frame %" PRIu64, first->call, first->function,
                               first->frame);
    example->pixels = sp_format("%" PRIu64 " pixel%s; at (%zu, %zu) --target has %u, --against %u",
                                found->pixels, found->pixels == 1 ? "" : "s", found->first % width,
                                found->first / width, sp_image_get(&first->image, found->first),
                                sp_image_get(&second->image, found->first));
    sp_image_copy(&example->images[0], &first->image);
    sp_image_copy(&example->images[1], &second->image);
}

/* The two checkpoints are of the same call, and their images have the same shape. */
static enum cause find_cause(struct comparison *comparison, const struct checkpoint *first,
                             const struct checkpoint *second)
{
    const struct side *sides = comparison->sides;
    struct sp_image *marks = sp_map_get_pointer(&comparison->differences, first->storage);
    if (sp_image_equal(&first->image, &second->image)) {
        free_marks(marks);
        sp_map_remove(&comparison->differences, first->storage);
        return CAUSE_NONE;
    }
    /* Each side's copy has been checked against its own source, and the sources differ already. */
    bool is_weak = first->is_weak || second->is_weak;
    bool inherited = first->copies && second->copies && !is_weak &&
                     sp_map_find(&comparison->differences, first->source);
    if (!marks) {
        if (comparison->differences.count >= MAX_STORAGES)
            sp_map_free_pointers(&comparison->differences, free_marks);
        marks = sp_alloc(1, sizeof *marks);
        sp_map_put_pointer(&comparison->differences, first->storage, marks);
    }
    struct differences found =
        classify_differences((struct drawn_image[]){drawn_by(first), drawn_by(second)}, marks);
    for (int i = 0; i < 2; i++)
        comparison->after_fault |=
            sides[i].is_wrong || first_own_fault(&sides[i], &sides[!i], UINT64_MAX);
    enum cause cause = CAUSE_RASTERISATION;
    if (comparison->after_fault)
        cause = CAUSE_FAULT;
    else if ((!found.explained && !inherited) || comparison->counts[CAUSE_UNDECIDED] > 0)
        cause = CAUSE_UNDECIDED;
    else if (found.any_new && is_weak)
        cause = CAUSE_LIKELY_RASTERISATION;
    if (cause == CAUSE_RASTERISATION && found.pixels > comparison->max_pixels)
        comparison->max_pixels = found.pixels;
    if (comparison->counts[cause] == 0)
        keep_example(&comparison->examples[cause], first, second, &found);
    return cause;
}

/* Returns NULL if one side has simply failed, which the verdict reports by itself. */
static char *describe_mismatch(const struct side *sides, const bool more[2])
{
    const struct checkpoint *first = &sides[0].stream.checkpoint,
                            *second = &sides[1].stream.checkpoint;
    if (more[0] && more[1] && first->call == second->call)
        return sp_format("cannot compare from call %" PRIu64
                         " on: --target has %dx%d pixels of %d bits, "
                         "--against %dx%d of %d",
                         first->call, first->image.width, first->image.height, first->image.bits,
                         second->image.width, second->image.height, second->image.bits);
    int alone = !more[0] || (more[1] && second->call < first->call);
    if (!more[!alone] && sides[!alone].stream.ending != SP_EVENT_FINISHED)
        return NULL;
    return sp_format("cannot compare from call %" PRIu64 " on: only --%s has stencil to read there",
                     sides[alone].stream.checkpoint.call, sides[alone].name);
}

void comparison_run(struct comparison *comparison)
{
    static const enum sp_timeline_verdict verdicts[CAUSE_COUNT] = {
        SP_TIMELINE_SAME, SP_TIMELINE_RASTERISATION, SP_TIMELINE_UNCHECKED, SP_TIMELINE_UNCHECKED,
        SP_TIMELINE_FAULT};
    struct side *sides = comparison->sides;
    const struct checkpoint *first = &sides[0].stream.checkpoint,
                            *second = &sides[1].stream.checkpoint;
    for (bool in_step = true;; comparison->planned++) {
        bool more[2];
        for (int i = 0; i < 2; i++)
            more[i] = advance(&sides[i]);
        if (!more[0] && !more[1])
            return;
        if (in_step && more[0] && more[1] && first->call == second->call &&
            sp_image_same_shape(&first->image, &second->image)) {
            enum cause cause = find_cause(comparison, first, second);
            comparison->counts[cause]++;
            sp_timeline_add(&comparison->timeline, first->call, first->frame,
                            sp_gl_function_find(first->function), verdicts[cause]);
        } else if (in_step) {
            comparison->mismatch = describe_mismatch(sides, more);
            in_step = false;
        }
    }
}

void comparison_free(struct comparison *comparison)
{
    for (struct side *side = comparison->sides; side < comparison->sides + 2; side++) {
        stream_stop(&side->stream);
        sp_spec_free(&side->spec);
        for (size_t i = 0; i < side->fault_count; i++) {
            finding_free(side->faults[i].finding);
            sp_image_free(&side->faults[i].expected);
            sp_image_free(&side->faults[i].actual);
        }
    }
    for (int cause = 0; cause < CAUSE_COUNT; cause++) {
        free(comparison->examples[cause].place);
        free(comparison->examples[cause].pixels);
        sp_image_free(&comparison->examples[cause].images[0]);
        sp_image_free(&comparison->examples[cause].images[1]);
    }
    free(comparison->mismatch);
    free(comparison->timeline.items);
    sp_map_free_pointers(&comparison->differences, free_marks);
}
