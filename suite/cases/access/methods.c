/* Each method of reading or writing stencil, tested by itself. All other cases avoid a method that
 * is broken, so that it gives one failure here and not one in every case. */
#include "harness/case.h"
#include "surface/access.h"
#include "surface/round_trips.h"

#include <stdlib.h>
#include <string.h>

/* The sizes straddle the tiles and row alignments that drivers store stencil in. */
static const struct {
    const char *name;
    int width, height;
} surfaces[] = {{"default", 32, 16},      {"default", 67, 35}, {"default", 264, 72},
                {"window", 67, 35},       {"s8", 67, 35},      {"d32fs8", 67, 35},
                {"d24s8_texture", 67, 35}};

static bool is_offered(struct test *test, const struct surface *surface, enum sp_read_method read)
{
    if (read == SP_READ_DIRECT)
        return !test->info->es || sp_gl_has(test->info, "GL_NV_read_stencil");
    /* For a depth buffer of floats, ES has another type. */
    return read != SP_READ_PACKED ||
           (surface->depth_bits && surface->bits == 8 &&
            (!test->info->es || surface->depth_bits == 24) &&
            needs_met((struct needs){30, 0, "GL_NV_read_depth_stencil GL_EXT_packed_depth_stencil"},
                      test->info));
}

struct round_trip {
    struct surface surface;
    struct sp_image written, read;
    size_t wrong; /* the first such pixel, or the number of pixels */
    GLenum error;
    struct round_trips all; /* on this surface */
};

/* Returns whether the image came back. Each `round` has other values in every pixel. */
static bool round_trip(struct test *test, struct round_trip *trip, enum sp_write_method write,
                       enum sp_read_method read, unsigned round)
{
    struct surface *surface = &trip->surface;
    size_t count = sp_image_count(&trip->written);
    for (size_t i = 0; i < count; i++) {
        int x = (int)(i % (size_t)surface->width), y = (int)(i / (size_t)surface->width);
        /* A clear for each pixel would take too long. */
        x = write == SP_WRITE_CLEARS && count > 512 ? x / 32 : x;
        sp_image_set(&trip->written, i,
                     (stencil_pattern(x, y, surface->bits) + round) &
                         sref_max((unsigned)surface->bits));
    }
    surface->write = write;
    surface->read = read;
    if (!surface_write(test, surface, &trip->written))
        return false;
    surface_read(test, surface, ALL_SAMPLES, &trip->read);
    trip->error = sp_gl_take_error(test->gl);
    trip->wrong = 0;
    while (trip->wrong < count &&
           sp_image_get(&trip->read, trip->wrong) == sp_image_get(&trip->written, trip->wrong))
        trip->wrong++;
    return round_trips_record(&trip->all, surface, &trip->written, &trip->read, count, trip->error);
}

/* A read method is tested with a write method that is known to work, and the other way round. Draws
 * and reads through colour are tried first, so that a glDrawPixels and a glReadPixels whose faults
 * cancel are both caught. */
static bool find_working_pair(struct test *test, struct round_trip *trip, unsigned *round)
{
    static const enum sp_write_method writes[] = {SP_WRITE_DRAWS, SP_WRITE_CLEARS, SP_WRITE_PIXELS};
    bool has_pixels = !test->info->es && !test->info->core;
    trip->all = (struct round_trips){0};
    for (int i = 0; i < SP_READ_METHOD_COUNT; i++) {
        enum sp_read_method read =
            (enum sp_read_method)((SP_READ_COLOUR_EQUAL + i) % SP_READ_METHOD_COUNT);
        for (size_t k = 0; k < SP_COUNT(writes) - !has_pixels; k++)
            if (is_offered(test, &trip->surface, read) &&
                round_trip(test, trip, writes[k], read, ++*round))
                return true;
    }
    return false;
}

static void report(struct test *test, struct round_trip *trip, const char *cause)
{
    const struct surface *surface = &trip->surface;
    size_t width = (size_t)surface->width, wrong = trip->wrong;
    char *symptom;
    if (trip->error) {
        symptom =
            sp_format("on a %s surface it raises %s", surface->name, enum_text(trip->error).text);
    } else {
        struct sample_position position = {(int)(wrong % width), (int)(wrong / width), ALL_SAMPLES};
        unsigned expected = sp_image_get(&trip->written, wrong);
        symptom = sp_format("on a %s surface of %d by %d, (%d, %d) should be 0x%02x and is 0x%02x",
                            surface->name, surface->width, surface->height, position.x, position.y,
                            expected, sp_image_get(&trip->read, wrong));
        record_stencil_check(test, surface, recorder_mark(test->recorder), position, expected);
    }
    test_fail_with_symptom(test, cause, symptom);
    free(symptom);
}

static void try_method(struct test *test, struct round_trip *trip)
{
    static const char *const write_causes[] = {
        [SP_WRITE_PIXELS] = "glDrawPixels(GL_STENCIL_INDEX) writes wrong values",
        [SP_WRITE_DRAWS] = "REPLACE draws with colour writes off leave wrong values",
        [SP_WRITE_CLEARS] = "scissored stencil clears leave wrong values"};
    struct case_details *details = test_details(test);
    bool writing = test->data != NULL;
    int method = test->choices[0];
    unsigned round = 0;
    if (!writing && !is_offered(test, &trip->surface, (enum sp_read_method)method))
        return;
    bool paused = recorder_pause(test->recorder, true);
    bool has_working_pair = find_working_pair(test, trip, &round);
    enum sp_write_method write = writing ? (enum sp_write_method)method : trip->surface.write;
    enum sp_read_method read = writing ? trip->surface.read : (enum sp_read_method)method;
    bool correct = has_working_pair && round_trip(test, trip, write, read, ++round);
    if (correct)
        test_count_check(test);
    if (has_working_pair && !correct && test->recorder) {
        /* Once more, on a surface that the reproducer makes too. */
        struct surface *surface = &trip->surface;
        struct shadow_state initial = shadow_initial(test->info);
        set_gl_state(test, &initial);
        test->shadow = initial;
        recorder_pause(test->recorder, paused);
        surface_create(test, surface, surface->kind, surface->width, surface->height);
        use_plain_program(test);
        round_trip(test, trip, write, read, round);
    }
    recorder_pause(test->recorder, paused);
    if (!correct && writing && write == SP_WRITE_DRAWS)
        details->draws[details->draw_count++] = (struct drawn_state){
            .face = {SREF_ALWAYS, 0, ~0U, ~0U, {SREF_REPLACE, SREF_REPLACE, SREF_REPLACE}}};
    bool suspects_draws = !has_working_pair || (!correct && writing && write == SP_WRITE_DRAWS);
    if (suspects_draws && surface_drops_draws(test, &trip->surface))
        test_fail_shared(test, DRAW_WAS_DROPPED);
    else if (!has_working_pair)
        round_trips_fail(test, &trip->all, &trip->surface);
    else if (!correct)
        report(test, trip, writing ? write_causes[write] : WRONG_DIRECT_READ);
}

static bool require_draw_pixels_method(struct test *test)
{
    int absent = sp_stencil_absent_for_pixels(test->info);
    if (test->info->es || test->info->core)
        return test_skip(test, "needs a compatibility context");
    return absent < 0 || test_fail_shared(test, SP_ABSENT_FUNCTION, sp_gl_function_name(absent));
}

static void check_method(struct test *test)
{
    struct round_trip trip = {0};
    struct surface *surface = &trip.surface;
    if (test->data && test->choices[0] == SP_WRITE_PIXELS && !require_draw_pixels_method(test))
        return;
    for (size_t i = 0; i < SP_COUNT(surfaces) && test_running(test); i++) {
        struct surface_kind kind;
        struct sp_error why;
        surface_kind_parse(&kind, surfaces[i].name);
        enum sp_attempt attempt =
            surface_try_create(test, surface, kind, surfaces[i].width, surfaces[i].height, &why);
        if (attempt == SP_NONE_THERE || !test_accept(test, attempt, &why) || !surface->bits)
            continue;
        if (sp_image_shape(&trip.written, surface->width, surface->height, surface->bits) &&
            sp_image_copy(&trip.read, &trip.written))
            try_method(test, &trip);
        else
            test_inconclusive(test, "out of memory");
    }
    sp_image_free(&trip.written);
    sp_image_free(&trip.read);
    if (!sp_ledger_checked(test_ledger(test), SP_ITEM_CHECK))
        test_skip(test, "no surface with stencil offers this method");
}

static void check_functions(struct test *test)
{
    char *names = sp_copy_text(test->info->missing), *rest = NULL;
    for (char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest))
        if (strstr(name, "Stencil") && !strstr(name, "Path"))
            test_fail_shared(test, SP_ABSENT_FUNCTION, name);
    free(names);
    test_count_check(test);
}

static const struct choice reads[] = {{"direct", SP_READ_DIRECT}, {"packed", SP_READ_PACKED}, {0}};
static const struct choice writes[] = {
    {"draw_pixels", SP_WRITE_PIXELS}, {"draws", SP_WRITE_DRAWS}, {"clears", SP_WRITE_CLEARS}, {0}};

const struct test_case methods_cases[] = {
    {"access.read", check_method, .axes = {reads}, .quick = QUICK_FIRST, .states = 30},
    {"access.write", check_method, "writing", .axes = {writes}, .quick = QUICK_FIRST, .states = 10},
    {"access.functions", check_functions, .ignores_stencil = true, .quick = QUICK_ALL},
    {0},
};
