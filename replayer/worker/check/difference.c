#include "worker/check/check.h"

#include "base/text.h"
#include "report/picture.h"
#include "worker/checkpoints/sampler.h"

#include <inttypes.h>
#include <stdlib.h>

void difference_free(struct difference *difference)
{
    free(difference->function);
    free(difference->text);
    free(difference->state);
    sp_image_free(&difference->expected);
    sp_image_free(&difference->actual);
    *difference = (struct difference){0};
}

void difference_set(struct difference *difference, const struct replay *replay,
                    const struct replay_call *call, const struct sp_image *expected,
                    const struct sp_image *actual)
{
    difference_free(difference);
    *difference = (struct difference){
        .found = true,
        .call = call->number,
        .frame = call->frame,
        .cause = call->flags & CALL_SWAP ? "finds stencil that differs from the recording"
                                         : "leaves stencil that differs from the recording",
        .function = sp_text_line(call->name),
        .text = trace_call_text(call->traced),
        .state = replay_context(replay) ? sampler_describe_state(replay, call, expected->bits)
                                        : sp_copy_text("no context is current"),
    };
    sp_image_copy(&difference->expected, expected);
    if (actual)
        sp_image_copy(&difference->actual, actual);
}

/* Coordinates are GL's, from the lower left. */
static char *describe_pixels(const struct sp_image *expected, const struct sp_image *actual,
                             json_t *facts)
{
    size_t count = 0, first = 0;
    int left = expected->width, right = 0, top = 0;
    for (size_t i = 0; i < sp_image_count(expected); i++) {
        if (sp_image_get(expected, i) == sp_image_get(actual, i))
            continue;
        int x = (int)(i % expected->width);
        first = count++ ? first : i;
        left = x < left ? x : left;
        right = x > right ? x : right;
        top = (int)(i / expected->width);
    }
    int x = (int)(first % expected->width), y = (int)(first / expected->width);
    unsigned wanted = sp_image_get(expected, first), found = sp_image_get(actual, first);
    json_object_update_new(facts, json_pack("{sI s{si si si si} s{si si si si}}", "pixels",
                                            (json_int_t)count, "box", "left", left, "bottom", y,
                                            "right", right, "top", top, "first", "x", x, "y", y,
                                            "expected", wanted, "actual", found));
    return sp_format("%zu of %dx%d pixels, within x %d-%d and y %d-%d from the lower left\n"
                     "at (%d, %d): expected %u, actual %u",
                     count, expected->width, expected->height, left, right, y, top, x, y, wanted,
                     found);
}

char *difference_describe(const struct difference *difference, struct sp_result *result)
{
    const struct sp_image *expected = &difference->expected, *actual = &difference->actual;
    json_t *facts = json_pack("{sI sI ss ss ss}", "call", (json_int_t)difference->call, "frame",
                              (json_int_t)difference->frame, "function", difference->function,
                              "text", difference->text, "state", difference->state);
    char *pixels;
    if (!actual->pixels || !expected->pixels)
        pixels = sp_format("expected %dx%d pixels of %d bits, and there is no stencil to read",
                           expected->width, expected->height, expected->bits);
    else if (!sp_image_same_shape(actual, expected))
        pixels = sp_format("expected %dx%d pixels of %d bits, actual %dx%d of %d", expected->width,
                           expected->height, expected->bits, actual->width, actual->height,
                           actual->bits);
    else
        pixels = describe_pixels(expected, actual, facts);
    char *title = sp_format("call %" PRIu64 " %s (frame %" PRIu64 ")", difference->call,
                            difference->function, difference->frame);
    char *message = sp_format("%s %s\n%s\nstate: %s\n%s", title, difference->cause,
                              difference->text, difference->state, pixels);
    json_object_set_new(result->details, "difference", facts);
    if (actual->pixels && expected->pixels)
        sp_picture_set(&result->picture, title, expected, actual);
    free(title);
    free(pixels);
    return message;
}

void difference_set_stray(struct difference *difference, const struct stray_change *change)
{
    const struct stream_checkpoint *checkpoint = &change->stream.checkpoint;
    difference_free(difference);
    *difference = (struct difference){.found = true,
                                      .call = checkpoint->call,
                                      .frame = checkpoint->frame,
                                      .storage = checkpoint->storage,
                                      .cause = "changes stencil, which it must leave as it was",
                                      .function = sp_text_line(checkpoint->function),
                                      .text = sp_copy_text(checkpoint->text),
                                      .state = sp_copy_text(checkpoint->state)};
    sp_image_copy(&difference->expected, &change->before);
    sp_image_copy(&difference->actual, &checkpoint->image);
}
