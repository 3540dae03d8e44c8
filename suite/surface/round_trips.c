#include "surface/round_trips.h"

#include "base/text.h"

#include <stdlib.h>

bool round_trips_record(struct round_trips *trips, const struct surface *surface,
                        const struct sp_image *written, const struct sp_image *read, size_t mixed,
                        GLenum error)
{
    struct round_trip_outcome *outcome = &trips->outcomes[surface->write][surface->read];
    size_t wrong = 0, width = (size_t)written->width;
    while (wrong < mixed && sp_image_get(read, wrong) == sp_image_get(written, wrong))
        wrong++;
    *outcome = (struct round_trip_outcome){.kind = error ? TRIP_ERROR : TRIP_RIGHT, .error = error};
    if (!error && wrong < sp_image_count(written))
        *outcome = (struct round_trip_outcome){.kind = wrong == mixed ? TRIP_SAMPLES_DIFFER
                                                                      : TRIP_WRONG_VALUE,
                                               .x = (int)(wrong % width),
                                               .y = (int)(wrong / width),
                                               .expected = sp_image_get(written, wrong),
                                               .actual = sp_image_get(read, wrong)};
    return outcome->kind == TRIP_RIGHT;
}

static char *outcome_text(const struct round_trip_outcome *outcome)
{
    if (outcome->kind == TRIP_ERROR)
        return sp_format("raises %s", enum_text(outcome->error).text);
    if (outcome->kind == TRIP_SAMPLES_DIFFER)
        return sp_format("the samples of (%d, %d) should all be 0x%02x and differ", outcome->x,
                         outcome->y, outcome->expected);
    if (outcome->kind == TRIP_WRONG_VALUE)
        return sp_format("(%d, %d) should be 0x%02x and is 0x%02x", outcome->x, outcome->y,
                         outcome->expected, outcome->actual);
    return sp_copy_text("the values came back, but the other methods do not confirm them");
}

/* Reads that gave the same share a line. */
static void append_reads(char **text, const struct round_trip_outcome *outcomes)
{
    static const char *const names[SP_READ_METHOD_COUNT] = {
        [SP_READ_DIRECT] = "glReadPixels(GL_STENCIL_INDEX)",
        [SP_READ_PACKED] = "glReadPixels(GL_DEPTH_STENCIL)",
        [SP_READ_COLOUR_EQUAL] = "EQUAL tests",
        [SP_READ_COLOUR_NOTEQUAL] = "NOTEQUAL tests",
        [SP_READ_COLOUR_LESS] = "LESS tests"};
    struct sp_strings distinct = {0};
    char *readers[SP_READ_METHOD_COUNT] = {0};
    for (int read = 0; read < SP_READ_METHOD_COUNT; read++) {
        if (outcomes[read].kind == TRIP_NOT_TRIED)
            continue;
        char *outcome = outcome_text(&outcomes[read]);
        char **same = &readers[sp_strings_intern(&distinct, outcome)];
        sp_text_append(same, "%s%s", *same ? ", " : "", names[read]);
        free(outcome);
    }
    for (size_t i = 0; i < SP_COUNT(readers); i++) {
        if (readers[i])
            sp_text_append(text, "\n  read by %s: %s", readers[i], distinct.items[i]);
        free(readers[i]);
    }
    sp_strings_free(&distinct);
}

void round_trips_fail(struct test *test, const struct round_trips *trips,
                      const struct surface *surface)
{
    static const char *const names[SP_WRITE_METHOD_COUNT] = {
        [SP_WRITE_PIXELS] = "glDrawPixels(GL_STENCIL_INDEX)",
        [SP_WRITE_DRAWS] = "REPLACE draws",
        [SP_WRITE_CLEARS] = "scissored clears"};
    char *symptom = NULL;
    for (int write = 0; write < SP_WRITE_METHOD_COUNT; write++) {
        char *reads = NULL;
        append_reads(&reads, trips->outcomes[write]);
        if (reads)
            sp_text_append(&symptom, "%swritten to a %s surface by %s:%s", symptom ? "\n" : "",
                           surface->name, names[write], reads);
        free(reads);
    }
    test_fail_with_symptom(test, NO_WORKING_METHOD, symptom ? symptom : "no method could be tried");
    free(symptom);
}
