#include "parent/diff/compare.h"

#include "functions/dispatch.h"
#include "parent/diff/edges.h"
#include "recording/checksum.h"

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

static void copy_slice(struct sp_image *copy, const struct sp_image *image, int index)
{
    const struct sp_image slice = sp_image_slice(image, index);
    sp_image_copy(copy, &slice);
}

static void keep_fault_images(struct side_fault *fault, const struct checkpoint *checkpoint)
{
    const struct sp_image *actual = &checkpoint->image;
    const struct sp_image *expected = checkpoint->expected.pixels ? &checkpoint->expected : actual;
    int slice = sp_image_first_differing_slice(expected, actual);
    copy_slice(&fault->actual, actual, slice);
    copy_slice(&fault->expected, expected, slice);
    fault->crc = image_crc(actual);
}

/* Goes on to the side's next checkpoint, and keeps the faults that it meets on the way. */
static bool advance(struct side *side)
{
    struct checkpoint *checkpoint = &side->stream.checkpoint;
    while (stream_next(&side->stream)) {
        side->is_wrong = checkpoint->finding != NULL;
        if (side->is_wrong && side->fault_count < SP_COUNT(side->faults)) {
            struct side_fault *fault = &side->faults[side->fault_count++];
            keep_fault_images(fault, checkpoint);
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
            return other->faults[i].crc == fault->crc &&
                   sp_image_equal(&other->faults[i].actual, &fault->actual);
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
    bool fits = sp_image_bytes(&checkpoint->ambiguous) == sp_image_count(&checkpoint->image) &&
                sp_image_samples(&checkpoint->ambiguous) == sp_image_samples(&checkpoint->image);
    return (struct drawn_image){&checkpoint->image, fits ? &checkpoint->ambiguous : NULL,
                                checkpoint->pixels / sp_image_samples(&checkpoint->image)};
}

static void keep_example(struct example *example, const struct checkpoint *first,
                         const struct checkpoint *second, const struct sp_image *marks,
                         const struct differences *found)
{
    struct sp_image_place pixel = sp_image_locate(marks, (int)(found->first % marks->width),
                                                  (int)(found->first / marks->width));
    char *where = sp_image_place_text(pixel);
    char *values[] = {describe_samples(&first->image, found->first),
                      describe_samples(&second->image, found->first)};
    example->call = first->call;
    example->place = sp_format("call %" PRIu64 " %s, frame %" PRIu64, first->call, first->function,
                               first->frame);
    example->pixels =
        sp_format("%" PRIu64 " pixel%s; at %s --target has %s, --against %s", found->pixels,
                  found->pixels == 1 ? "" : "s", where, values[0], values[1]);
    int layer = pixel.layer < 0 ? 0 : pixel.layer;
    const struct sp_image layers[] = {sp_image_layer(&first->image, layer),
                                      sp_image_layer(&second->image, layer)};
    for (int i = 0; i < 2; i++) {
        copy_slice(&example->images[i], &layers[i],
                   sp_image_first_differing_slice(&layers[0], &layers[1]));
        free(values[i]);
    }
    free(where);
}

static enum cause forget_differences(struct comparison *comparison, uint64_t storage)
{
    free_marks(sp_map_get_pointer(&comparison->differences, storage));
    sp_map_remove(&comparison->differences, storage);
    return CAUSE_NONE;
}

/* Their numbers of samples may differ. */
static bool can_compare(const struct sp_image *first, const struct sp_image *second)
{
    return first->width == second->width && first->bits == second->bits &&
           sp_image_slice_height(first) == sp_image_slice_height(second) &&
           sp_image_layers(first) == sp_image_layers(second);
}

/* The two checkpoints are of the same call, and their images can be compared. */
static enum cause find_cause(struct comparison *comparison, const struct checkpoint *first,
                             const struct checkpoint *second)
{
    const struct side *sides = comparison->sides;
    struct sp_image *marks = sp_map_get_pointer(&comparison->differences, first->storage);
    if (sp_image_equal(&first->image, &second->image))
        return forget_differences(comparison, first->storage);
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
    if (found.pixels == 0)
        return forget_differences(comparison, first->storage);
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
        keep_example(&comparison->examples[cause], first, second, marks, &found);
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
                         first->call, first->image.width, sp_image_slice_height(&first->image),
                         first->image.bits, second->image.width,
                         sp_image_slice_height(&second->image), second->image.bits);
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
            can_compare(&first->image, &second->image)) {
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
