#include "surface/methods.h"

#include "harness/session.h"
#include "surface/access.h"
#include "surface/probe.h"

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

struct trial {
    struct surface surface;
    struct sp_image written, read;
    size_t wrong; /* the first such pixel, or the number of pixels */
    GLenum error;
};

/* Returns whether the image came back. Each `round` has other values in every pixel. */
static bool round_trip(struct test *test, struct trial *trial, enum sp_write_method write,
                       enum sp_read_method read, unsigned round)
{
    struct surface *surface = &trial->surface;
    size_t count = sp_image_count(&trial->written);
    for (size_t i = 0; i < count; i++) {
        int x = (int)(i % (size_t)surface->width), y = (int)(i / (size_t)surface->width);
        /* A clear for each pixel would take too long. */
        x = write == SP_WRITE_CLEARS && count > 512 ? x / 32 : x;
        sp_image_set(&trial->written, i,
                     (stencil_pattern(x, y, surface->bits) + round) &
                         sref_max((unsigned)surface->bits));
    }
    surface->write = write;
    surface->read = read;
    if (!surface_write(test, surface, &trial->written))
        return false;
    surface_read(test, surface, ALL_SAMPLES, &trial->read);
    trial->error = sp_gl_take_error(test->gl);
    trial->wrong = 0;
    while (trial->wrong < count &&
           sp_image_get(&trial->read, trial->wrong) == sp_image_get(&trial->written, trial->wrong))
        trial->wrong++;
    return !trial->error && trial->wrong == count;
}

/* A method is judged with one half of a pair that works. Draws and reads through colour are tried
 * first, so that a glDrawPixels and a glReadPixels whose faults cancel are both caught. */
static bool find_sound_pair(struct test *test, struct trial *trial, unsigned *round)
{
    static const enum sp_write_method writes[] = {SP_WRITE_DRAWS, SP_WRITE_CLEARS, SP_WRITE_PIXELS};
    bool has_pixels = !test->info->es && !test->info->core;
    for (int i = 0; i < SP_READ_METHOD_COUNT; i++) {
        enum sp_read_method read =
            (enum sp_read_method)((SP_READ_COLOUR_EQUAL + i) % SP_READ_METHOD_COUNT);
        for (size_t k = 0; k < SP_COUNT(writes) - !has_pixels; k++)
            if (is_offered(test, &trial->surface, read) &&
                round_trip(test, trial, writes[k], read, ++*round))
                return true;
    }
    return false;
}

static void report(struct test *test, struct trial *trial, const char *cause)
{
    const struct surface *surface = &trial->surface;
    size_t width = (size_t)surface->width, wrong = trial->wrong;
    char *symptom;
    if (trial->error) {
        symptom =
            sp_format("on a %s surface it raises %s", surface->name, enum_text(trial->error).text);
    } else {
        struct spot spot = {(int)(wrong % width), (int)(wrong / width), ALL_SAMPLES};
        unsigned expected = sp_image_get(&trial->written, wrong);
        symptom = sp_format("on a %s surface of %d by %d, (%d, %d) should be 0x%02x and is 0x%02x",
                            surface->name, surface->width, surface->height, spot.x, spot.y,
                            expected, sp_image_get(&trial->read, wrong));
        probe_stencil(test, surface, recorder_mark(test->session->recorder), spot, expected);
    }
    test_fail_by_cause(test, cause, symptom);
    free(symptom);
}

static void try_method(struct test *test, struct trial *trial)
{
    static const char *const write_causes[] = {
        [SP_WRITE_PIXELS] = "glDrawPixels(GL_STENCIL_INDEX) writes wrong values",
        [SP_WRITE_DRAWS] = "REPLACE draws with colour writes off leave wrong values",
        [SP_WRITE_CLEARS] = "scissored stencil clears leave wrong values"};
    bool writing = test->data != NULL;
    int method = test->choices[0];
    unsigned round = 0;
    if (!writing && !is_offered(test, &trial->surface, (enum sp_read_method)method))
        return;
    bool hidden = recorder_hide(test->session->recorder, true);
    bool anchored = find_sound_pair(test, trial, &round);
    enum sp_write_method write = writing ? (enum sp_write_method)method : trial->surface.write;
    enum sp_read_method read = writing ? trial->surface.read : (enum sp_read_method)method;
    bool sound = anchored && round_trip(test, trial, write, read, ++round);
    if (sound)
        test_count_check(test);
    if (anchored && !sound && test->session->recorder) {
        /* Once more, on a surface that the reproducer makes too. */
        struct surface *surface = &trial->surface;
        harness_leave(test, &(struct interlude){mirror_initial(test->info), true, false});
        recorder_hide(test->session->recorder, hidden);
        surface_create(test, surface, surface->kind, surface->width, surface->height);
        use_plain_program(test);
        round_trip(test, trial, write, read, round);
    }
    recorder_hide(test->session->recorder, hidden);
    if (!sound && writing && write == SP_WRITE_DRAWS)
        test_blame_draw(test,
                        &(struct sref_face){
                            SREF_ALWAYS, 0, ~0U, ~0U, {SREF_REPLACE, SREF_REPLACE, SREF_REPLACE}},
                        FACING_FRONT);
    if (!anchored)
        test_fail_for_all(test, surface_loses_draws(test, &trial->surface) ? DRAW_DID_NOT_ARRIVE
                                                                           : NO_SOUND_METHOD);
    else if (!sound && writing && write == SP_WRITE_DRAWS &&
             surface_loses_draws(test, &trial->surface))
        test_fail_for_all(test, DRAW_DID_NOT_ARRIVE);
    else if (!sound)
        report(test, trial, writing ? write_causes[write] : WRONG_DIRECT_READ);
}

static bool require_draw_pixels_method(struct test *test)
{
    int lacked = sp_stencil_lacked_for_pixels(test->info);
    if (test->info->es || test->info->core)
        return test_skip(test, "needs a compatibility context");
    return lacked < 0 || test_fail_for_all(test, SP_LACKED_FUNCTION, sp_gl_function_name(lacked));
}

static void check_method(struct test *test)
{
    struct trial trial = {0};
    struct surface *surface = &trial.surface;
    if (test->data && test->choices[0] == SP_WRITE_PIXELS && !require_draw_pixels_method(test))
        return;
    for (size_t i = 0; i < SP_COUNT(surfaces) && test_running(test); i++) {
        struct surface_kind kind;
        struct sp_error why;
        surface_kind_parse(&kind, surfaces[i].name);
        enum sp_attempt attempt =
            surface_attempt(test, surface, kind, surfaces[i].width, surfaces[i].height, &why);
        if (attempt == SP_NONE_THERE || !test_accept(test, attempt, &why) || !surface->bits)
            continue;
        if (sp_image_shape(&trial.written, surface->width, surface->height, surface->bits) &&
            sp_image_copy(&trial.read, &trial.written))
            try_method(test, &trial);
        else
            test_inconclusive(test, "out of memory");
    }
    sp_image_free(&trial.written);
    sp_image_free(&trial.read);
    if (!sp_ledger_checked(&test->session->verdict.ledger, SP_ITEM_CHECK))
        test_skip(test, "no surface with stencil offers this method");
}

static void check_functions(struct test *test)
{
    char *names = sp_copy_text(test->info->missing), *rest = NULL;
    for (char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest))
        if (strstr(name, "Stencil") && !strstr(name, "Path"))
            test_fail_for_all(test, SP_LACKED_FUNCTION, name);
    free(names);
    test_count_check(test);
}

static const struct choice reads[] = {{"direct", SP_READ_DIRECT}, {"packed", SP_READ_PACKED}, {0}};
static const struct choice writes[] = {
    {"draw_pixels", SP_WRITE_PIXELS}, {"draws", SP_WRITE_DRAWS}, {"clears", SP_WRITE_CLEARS}, {0}};

const struct test_case method_cases[] = {
    {"access.read", check_method, .axes = {reads}, .quick = QUICK_FIRST, .states = 30},
    {"access.write", check_method, "writing", .axes = {writes}, .quick = QUICK_FIRST, .states = 10},
    {"access.functions", check_functions, .preliminary = true, .quick = QUICK_ALL},
    {0},
};
