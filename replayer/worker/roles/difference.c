#include "worker/roles/difference.h"

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "worker/verify/rules/rule.h"

#include <inttypes.h>
#include <stdlib.h>

#define FIELD(member) SP_FIELD(struct first_difference, member)
static const struct sp_field difference_fields[] = {FIELD(call), FIELD(frame), FIELD(function),
                                                    FIELD(text), FIELD(state), {0}};

void difference_free(struct first_difference *difference)
{
    free(difference->function);
    free(difference->text);
    free(difference->state);
    sp_image_free(&difference->expected);
    sp_image_free(&difference->actual);
}

/* Such as "64x48 pixels" or "64x48 pixels x 4 samples". The caller frees it. */
static char *describe_shape(const struct sp_image *image, const char *unit)
{
    char *text = sp_format("%dx%d%s", image->width, sp_image_slice_height(image), unit);
    if (image->samples > 1)
        sp_text_append(&text, " x %d samples", image->samples);
    if (image->layers > 1)
        sp_text_append(&text, " x %d layers", image->layers);
    return text;
}

/* For two images of one shape. Adds to the message and to the facts. */
static void report_pixels(const struct sp_image *expected, const struct sp_image *actual,
                          const char *shape, char **message, json_t *facts)
{
    struct rule_result found = rule_check_unchanged(expected, actual);
    const struct box *box = &found.wrong_box;
    const struct pixel_span *first = &found.first_wrong;
    struct sp_image_place place = sp_image_locate(expected, first->x, first->y);
    char *where = sp_image_place_text(place);
    sp_text_append(message,
                   "%" PRIu64 " of %s, within x %d-%d and y %d-%d from the lower left\n"
                   "at %s: expected %u, actual %u",
                   found.wrong, shape, box->left, box->right - 1, box->bottom, box->top - 1, where,
                   first->before, first->after);
    free(where);
    json_object_update_new(
        facts, json_pack("{sI s{si si si si} s{si si si si so* so*}}", "pixels",
                         (json_int_t)found.wrong, "box", "left", box->left, "bottom", box->bottom,
                         "right", box->right - 1, "top", box->top - 1, "first", "x", place.x, "y",
                         place.y, "expected", first->before, "actual", first->after, "sample",
                         place.sample >= 0 ? json_integer(place.sample) : NULL, "layer",
                         place.layer >= 0 ? json_integer(place.layer) : NULL));
}

char *difference_report(const struct first_difference *difference, struct sp_result *result)
{
    const struct sp_image *expected = &difference->expected, *actual = &difference->actual;
    json_t *facts = sp_json_encode(difference_fields, difference);
    char *message = sp_format("call %" PRIu64 " %s (frame %" PRIu64 ")", difference->call,
                              difference->function, difference->frame);
    if (actual->pixels && expected->pixels) {
        int slice = sp_image_first_differing_slice(expected, actual);
        const struct sp_image shown[] = {sp_image_slice(expected, slice),
                                         sp_image_slice(actual, slice)};
        sp_picture_set(&result->picture, message, &shown[0], &shown[1]);
    }
    sp_text_append(&message, " %s\n%s\nstate: %s\n", difference->cause, difference->text,
                   difference->state);
    char *shapes[] = {describe_shape(expected, " pixels"), describe_shape(actual, "")};
    if (!actual->pixels || !expected->pixels)
        sp_text_append(&message, "expected %s of %d bits, but there is no stencil to read",
                       shapes[0], expected->bits);
    else if (!sp_image_same_shape(actual, expected))
        sp_text_append(&message, "expected %s of %d bits, actual %s of %d", shapes[0],
                       expected->bits, shapes[1], actual->bits);
    else
        report_pixels(expected, actual, shapes[0], &message, facts);
    free(shapes[0]);
    free(shapes[1]);
    json_object_set_new(result->details, "difference", facts);
    return message;
}
