/* Reads a canvas back, and checks it against the expected values. */
#include "harness/canvas_set.h"

#include "surface/access.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const colour_names[] = {"black", "red",     "green", "yellow",
                                           "blue",  "magenta", "cyan",  "white"};

static size_t pixel_count(const struct canvas *canvas)
{
    return (size_t)canvas->whole.width * (size_t)canvas->whole.height;
}

/* How many times a canvas is read: once a sample where that can be done, or else once in all. */
static int pass_count(const struct test *test)
{
    const struct surface *surface = &test->canvas->surface;
    return surface_has_sample_mask(test, surface) ? surface->samples : 1;
}

static struct sample_position position_at(const struct test *test, size_t index, int pass)
{
    size_t width = (size_t)test->canvas->whole.width;
    return (struct sample_position){(int)(index % width), (int)(index / width),
                                    pass_count(test) > 1 ? pass : ALL_SAMPLES};
}

void note_rect(struct test *test, struct rect rect, const char *format, ...)
{
    struct rect_note *note = SP_APPEND(&test->canvases->notes);
    va_list arguments;
    *note = (struct rect_note){.canvas = test->canvas, .rect = rect};
    va_start(arguments, format);
    vsnprintf(note->text, sizeof note->text, format, arguments);
    va_end(arguments);
}

static void use_note_at(struct test *test, struct sample_position position)
{
    for (size_t i = 0; i < test->canvases->notes.count; i++) {
        const struct rect_note *note = &test->canvases->notes.items[i];
        struct rect common = rect_overlap(note->rect, (struct rect){position.x, position.y, 1, 1});
        if (note->canvas == test->canvas && common.width && common.height)
            test_note(test, "%s", note->text);
    }
}

static struct sample_position found_at(struct test *test, GLbitfield buffer, size_t index, int pass)
{
    struct sample_position position = position_at(test, index, pass);
    test->wrong = (struct wrong_sample){buffer, test->canvas->number, position.x, position.y};
    return position;
}

static bool report(struct test *test, const char *buffer, struct sample_position position,
                   const char *what)
{
    struct canvas_set *set = test->canvases;
    struct case_details *details = test_details(test);
    const struct drawn_state *draw = &set->draws[(set->draw_count - 1) % MAX_LISTED_DRAWS];
    set->detector.suspected = set->draw_count > 0;
    for (size_t i = 0; i < set->draw_count && details->draw_count < MAX_LISTED_DRAWS; i++)
        details->draws[details->draw_count++] = set->draws[i];
    char sample[32] = "", drawn[256] = "";
    if (position.sample != ALL_SAMPLES)
        snprintf(sample, sizeof sample, " sample %d", position.sample);
    if (set->draw_count)
        snprintf(drawn, sizeof drawn, "\nlast draw: %s face, %s", draw->back ? "back" : "front",
                 face_text(&draw->face).text);
    use_note_at(test, position);
    return test_fail(test, "%s at (%d, %d)%s of %s: %s%s", buffer, position.x, position.y, sample,
                     test->canvas->surface.name, what, drawn);
}

/* The colour of a pixel, if all its samples have the same. */
static int resolved_colour(const struct canvas *canvas, size_t pixel)
{
    for (size_t i = pixel; i < canvas_sample_count(canvas); i += pixel_count(canvas))
        if (canvas->samples[i].colour != canvas->samples[pixel].colour)
            return UNKNOWN;
    return canvas->samples[pixel].colour;
}

/* The first pixel whose colour is wrong, or the number of pixels. */
static size_t find_wrong_colour(struct test *test, const uint8_t *rgba)
{
    const struct canvas *canvas = test->canvas;
    for (size_t i = 0; i < pixel_count(canvas); i++) {
        int colour = resolved_colour(canvas, i);
        for (size_t channel = 0; colour != UNKNOWN && channel < 3; channel++)
            if (rgba[i * 4 + channel] != (colour >> channel & 1 ? 0xff : 0))
                return i;
    }
    return pixel_count(canvas);
}

static bool check_colour(struct test *test, const uint8_t *rgba, struct call_log_mark before_read)
{
    const struct canvas *canvas = test->canvas;
    size_t wrong = find_wrong_colour(test, rgba);
    if (wrong == pixel_count(canvas))
        return true;
    struct sample_position position = found_at(test, GL_COLOR_BUFFER_BIT, wrong, 0);
    const uint8_t *actual = &rgba[wrong * 4];
    int colour = resolved_colour(canvas, wrong);
    char what[128];
    position.sample = ALL_SAMPLES;
    snprintf(what, sizeof what, "expected %s, got red %d, green %d, blue %d",
             colour_names[colour & WHITE], actual[0], actual[1], actual[2]);
    record_colour_check(test, &canvas->surface, before_read, position, (enum colour)colour);
    return report(test, "colour", position, what);
}

/* Whether reading through colour gives what is expected, so that the direct read is to blame. */
static bool read_is_at_fault(struct test *test, const struct sp_image *expected)
{
    struct surface surface = test->canvas->surface;
    struct sp_image again = {0};
    if (!surface_reads_directly(&surface) || !sp_image_copy(&again, expected))
        return false;
    surface.read = SP_READ_COLOUR_EQUAL;
    surface_read(test, &surface, ALL_SAMPLES, &again);
    bool at_fault = sp_image_equal(&again, expected);
    sp_image_free(&again);
    return at_fault;
}

static bool compare_stencil(struct test *test, const struct sp_image *actual, int pass,
                            size_t mixed, struct call_log_mark before_read)
{
    const struct canvas *canvas = test->canvas;
    const struct sample *plane = canvas_sample(canvas, 0, 0, pass);
    struct sp_image expected = {0};
    size_t wrong = 0, first = 0;
    if (!sp_image_copy(&expected, actual))
        return test_inconclusive(test, "out of memory");
    for (size_t i = 0; i < pixel_count(canvas); i++) {
        if (plane[i].stencil == UNKNOWN)
            continue;
        sp_image_set(&expected, i, (unsigned)plane[i].stencil);
        if ((i == mixed || sp_image_get(actual, i) != (unsigned)plane[i].stencil) && !wrong++)
            first = i;
    }
    if (wrong) {
        struct sample_position position = found_at(test, GL_STENCIL_BUFFER_BIT, first, pass);
        char what[128];
        snprintf(what, sizeof what, "expected 0x%02x, got 0x%02x%s (%zu of %zu pixels are wrong)",
                 plane[first].stencil, sp_image_get(actual, first),
                 first == mixed ? " in only some samples" : "", wrong, pixel_count(canvas));
        sp_picture_set(test_picture(test), "stencil", &expected, actual);
        if (!test->recorder && read_is_at_fault(test, &expected))
            test_fail_with_symptom(test, WRONG_DIRECT_READ, what);
        record_stencil_check(test, &canvas->surface, before_read, position,
                             (unsigned)plane[first].stencil);
        report(test, "stencil", position, what);
    }
    sp_image_free(&expected);
    return !wrong;
}

static bool check_all_stencil(struct test *test, struct call_log_mark before_read)
{
    const struct surface *surface = &test->canvas->surface;
    struct sp_image actual = {0};
    if (!surface->bits)
        return true;
    if (!sp_image_shape(&actual, surface->width, surface->height, surface->bits))
        return test_inconclusive(test, "out of memory");
    bool right = true;
    for (int pass = 0; pass < pass_count(test) && right; pass++) {
        size_t mixed = surface_read(test, surface, position_at(test, 0, pass).sample, &actual);
        right = test_running(test) && compare_stencil(test, &actual, pass, mixed, before_read);
    }
    sp_image_free(&actual);
    return right;
}

/* The least depth above `floor` that is expected in a plane, or 2 if there is none. */
static float next_depth(const struct canvas *canvas, const struct sample *plane, float floor)
{
    float next = 2;
    for (size_t i = 0; i < pixel_count(canvas); i++)
        if (plane[i].depth > floor && plane[i].depth < next)
            next = plane[i].depth;
    return next;
}

/* The first pixel that should have this depth and is not within the tolerance of it, or the number
 * of pixels. It uses depth-tested draws, which work with every API and sample count. */
static size_t find_wrong_depth(struct test *test, int pass, float depth,
                               enum depth_tolerance tolerance, uint8_t *rgba)
{
    const struct canvas *canvas = test->canvas;
    const struct sample *plane = canvas_sample(canvas, 0, 0, pass);
    size_t i = 0;
    surface_bracket_depth(test, &canvas->surface, position_at(test, 0, pass).sample, depth,
                          tolerance);
    surface_read_colour(test, &canvas->surface, canvas->whole, rgba);
    while (i < pixel_count(canvas) &&
           (plane[i].depth != depth || (rgba[i * 4] && !rgba[i * 4 + 1])))
        i++;
    return i;
}

/* Stencil that spills into the low bits of depth stays within the spec's tolerance, so the tighter
 * tolerance applies unless the driver misses it even with no stencil involved. */
static bool check_one_depth(struct test *test, int pass, float depth, uint8_t *rgba,
                            struct call_log_mark before_read)
{
    const struct canvas *canvas = test->canvas;
    enum depth_tolerance tolerance = DEPTH_WITHIN_FLOAT;
    size_t wrong = find_wrong_depth(test, pass, depth, tolerance, rgba);
    if (wrong < pixel_count(canvas) && surface_has_coarse_depth(test, &canvas->surface, depth)) {
        tolerance = DEPTH_WITHIN_SPEC;
        wrong = find_wrong_depth(test, pass, depth, tolerance, rgba);
    }
    if (wrong == pixel_count(canvas))
        return true;
    char what[128];
    snprintf(what, sizeof what, "expected %g, got %s", depth,
             rgba[wrong * 4 + 1] ? "more" : "less");
    struct sample_position position = found_at(test, GL_DEPTH_BUFFER_BIT, wrong, pass);
    record_depth_check(test, &canvas->surface, before_read, position, depth, tolerance);
    return report(test, "depth", position, what);
}

static void check_depth(struct test *test, int pass, uint8_t *rgba,
                        struct call_log_mark before_read)
{
    const struct sample *plane = canvas_sample(test->canvas, 0, 0, pass);
    float depth = next_depth(test->canvas, plane, UNKNOWN);
    while (depth <= 1 && check_one_depth(test, pass, depth, rgba, before_read))
        depth = next_depth(test->canvas, plane, depth);
}

static bool anything_known(const struct canvas *canvas, bool stencil_only)
{
    for (size_t i = 0; i < canvas_sample_count(canvas); i++) {
        const struct sample *sample = &canvas->samples[i];
        if ((canvas->bits && sample->stencil != UNKNOWN) ||
            (!stencil_only && (sample->colour != UNKNOWN || sample->depth >= 0)))
            return true;
    }
    return false;
}

/* In the reproducer, a check that passed is replaced by a glFinish. */
static void forget_reads(struct test *test, const struct shadow_state *plain,
                         struct call_log_mark before_read)
{
    set_gl_state(test, plain);
    recorder_rewind(test->recorder, before_read);
    recorder_pass(test->recorder);
    test->gl->PixelStorei(GL_PACK_ALIGNMENT, 1);
    test->gl->Finish();
}

static bool check_buffers(struct test *test, bool stencil_only)
{
    struct canvas *canvas = test->canvas;
    if (!test_expect_no_error(test) || !dropped_draws_allow_check(test))
        return test_running(test);
    bool known = anything_known(canvas, stencil_only);
    uint8_t *rgba = sp_alloc(pixel_count(canvas), 4);
    struct saved_state saved = surface_enter(test, &canvas->surface);
    struct shadow_state plain = test->shadow;
    struct call_log_mark before_read = recorder_mark(test->recorder);
    test->wrong.buffer = 0;
    if (!stencil_only)
        surface_read_colour(test, &canvas->surface, canvas->whole, rgba);
    if (check_all_stencil(test, before_read) && !stencil_only &&
        check_colour(test, rgba, before_read) && canvas->surface.depth_bits) {
        for (int pass = 0; pass < pass_count(test) && test_running(test); pass++)
            check_depth(test, pass, rgba, before_read);
    }
    /* If the case goes on, what is wrong now must not fail its next check too. */
    for (size_t i = 0; test->wrong.buffer && test_running(test) && i < canvas_sample_count(canvas);
         i++)
        canvas->samples[i] = unknown_sample(canvas);
    if (test->recorder && test_running(test) && !test->wrong.buffer)
        forget_reads(test, &plain, before_read);
    if (!stencil_only)
        surface_clear_colour(test);
    expect_colour(canvas, stencil_only ? UNKNOWN : BLACK);
    restore_case_state(test, &saved);
    free(rgba);
    if (known)
        test_count_check(test);
    return test_expect_no_error(test);
}

bool check_canvas(struct test *test)
{
    return check_buffers(test, false);
}

bool check_stencil(struct test *test)
{
    return check_buffers(test, true);
}

bool read_stencil(struct test *test, int sample, struct sp_image *image)
{
    const struct surface *surface = &test->canvas->surface;
    if (!test_expect_no_error(test))
        return false;
    if (!sp_image_shape(image, surface->width, surface->height, surface->bits))
        return test_inconclusive(test, "out of memory");
    struct saved_state saved = surface_enter(test, surface);
    size_t mixed = surface_read(test, surface, position_at(test, 0, sample).sample, image);
    restore_case_state(test, &saved);
    expect_colour(test->canvas, UNKNOWN);
    if (mixed < sp_image_count(image))
        return test_skip(test, "needs glSampleMaski to read samples that differ");
    return test_expect_no_error(test);
}
