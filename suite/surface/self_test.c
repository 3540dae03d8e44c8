/* Finds out, on a scratch surface, which methods of writing and reading a kind of surface work. */
#include "surface/access.h"
#include "surface/round_trips.h"

/* The result for one API and kind of surface. */
struct self_test {
    bool done, passed, hides_samples;
    bool drops_draws; /* why it has not passed */
    bool
        coarse_depth; /* the driver's depth arithmetic has been seen to be less exact than floats */
    enum sp_read_method read;
    enum sp_write_method write;
    struct round_trips trips; /* what each method gave, if it has not passed */
};

static struct self_test *self_test_of(struct test *test, const struct surface *surface)
{
    return test_surface_record(test, surface->kind, sizeof(struct self_test));
}

static bool round_trip(struct test *test, const struct surface *surface, struct round_trips *trips)
{
    struct sp_image written = {0}, read = {0};
    bool correct = sp_image_shape(&written, surface->width, surface->height, surface->bits) &&
                   sp_image_shape(&read, surface->width, surface->height, surface->bits);
    for (unsigned inverted = 0; correct && inverted < 2; inverted++) {
        unsigned flip = inverted * sref_max((unsigned)surface->bits);
        for (int i = 0; i < surface->width * surface->height; i++)
            sp_image_set(&written, (size_t)i,
                         stencil_pattern(i % surface->width, i / surface->width, surface->bits) ^
                             flip);
        correct = surface_write(test, surface, &written);
        if (!correct)
            break;
        size_t mixed = surface_read(test, surface, ALL_SAMPLES, &read);
        correct =
            round_trips_record(trips, surface, &written, &read, mixed, sp_gl_take_error(test->gl));
    }
    sp_image_free(&written);
    sp_image_free(&read);
    return correct;
}

/* A resolve may give any function of the samples, such as the first alone (GL 4.6 sections 17.3.10
 * and 18.3.1). One that shows none of them is broken, and excuses nothing. */
static bool hides_samples(struct test *test, const struct surface *scratch)
{
    int shown = 0;
    if (!surface_has_sample_mask(test, scratch))
        return false;
    test->gl->Disable(GL_STENCIL_TEST);
    set_draw_colour(test, WHITE);
    for (int sample = 0; sample < scratch->samples; sample++) {
        uint8_t rgba[4];
        surface_clear_colour(test);
        surface_choose_sample(test, sample);
        sp_painter_fill(test->painter);
        surface_read_colour(test, scratch, (struct rect){0, 0, 1, 1}, rgba);
        shown += rgba[0] != 0;
    }
    surface_choose_sample(test, ALL_SAMPLES);
    return shown > 0 && shown < scratch->samples;
}

/* sp_stencil_self_test() does not say what it saw, so each pair that it had is tried again. */
static void record_failed_methods(struct test *test, struct surface *scratch,
                                  const struct sp_stencil_methods *methods,
                                  struct round_trips *trips)
{
    for (int write = 0; write < SP_WRITE_METHOD_COUNT; write++) {
        for (int read = 0; read < SP_READ_METHOD_COUNT; read++) {
            scratch->read = (enum sp_read_method)read;
            scratch->write = (enum sp_write_method)write;
            if (!surface_reads_directly(scratch) || methods->read[read] != SP_METHOD_ABSENT)
                round_trip(test, scratch, trips);
        }
    }
}

static bool find_methods(struct test *test, struct surface *scratch, struct round_trips *trips)
{
    if (scratch->samples == 1) {
        struct sp_stencil_methods methods;
        if (!sp_stencil_self_test(test->painter, scratch->bits, false, &methods)) {
            record_failed_methods(test, scratch, &methods, trips);
            return false;
        }
        scratch->read = methods.best_read;
        scratch->write = methods.best_write;
        return true;
    }
    static const enum sp_write_method writes[] = {SP_WRITE_DRAWS, SP_WRITE_CLEARS};
    for (int read = SP_READ_COLOUR_EQUAL; read < SP_READ_METHOD_COUNT; read++) {
        for (size_t i = 0; i < SP_COUNT(writes); i++) {
            scratch->read = (enum sp_read_method)read;
            scratch->write = writes[i];
            if (round_trip(test, scratch, trips))
                return true;
        }
    }
    return false;
}

bool surface_needs_self_test(struct test *test, const struct surface *surface)
{
    return surface->bits && !self_test_of(test, surface)->done;
}

bool surface_self_test(struct test *test, struct surface *surface)
{
    if (!surface->bits)
        return true;
    struct self_test *known = self_test_of(test, surface);
    if (!known->done) {
        struct surface scratch;
        bool paused = recorder_pause(test->recorder, true);
        bool made =
            surface_create(test, &scratch, surface->kind, SP_SELF_TEST_WIDTH, SP_SELF_TEST_HEIGHT);
        known->passed = made && find_methods(test, &scratch, &known->trips);
        known->drops_draws = made && !known->passed && surface_drops_draws(test, &scratch);
        known->hides_samples = known->passed && hides_samples(test, &scratch);
        /* If the case has ended meanwhile, the next case must run the self-test again. */
        known->done = test_running(test);
        known->read = scratch.read;
        known->write = scratch.write;
        surface_bind(test, surface);
        recorder_pause(test->recorder, paused);
    }
    surface->hides_samples = known->hides_samples;
    surface->read = known->read;
    surface->write = known->write;
    if (known->drops_draws)
        test_fail_shared(test, DRAW_WAS_DROPPED);
    else if (!known->passed)
        round_trips_fail(test, &known->trips, surface);
    return test_running(test);
}

static bool holds_depth(struct test *test, const struct surface *scratch, float depth)
{
    uint8_t rgba[4];
    surface_bracket_depth(test, scratch, ALL_SAMPLES, depth, DEPTH_WITHIN_FLOAT);
    surface_read_colour(test, scratch, (struct rect){0, 0, 1, 1}, rgba);
    return rgba[0] && !rgba[1];
}

static bool clears_and_draws_exactly(struct test *test, const struct surface *scratch, float depth)
{
    const struct sp_gl *gl = test->gl;
    surface_paint_depth(test, scratch, surface_rect(scratch), depth);
    if (!holds_depth(test, scratch, depth))
        return false;
    gl->DepthMask(GL_TRUE);
    set_clear_depth(test, depth);
    gl->Clear(GL_DEPTH_BUFFER_BIT);
    return holds_depth(test, scratch, depth);
}

bool surface_has_coarse_depth(struct test *test, const struct surface *surface, float depth)
{
    const float depths[] = {depth, 0.1F, 0.3F, 0.7F, 0.9F};
    struct self_test *known = self_test_of(test, surface);
    struct surface scratch;
    /* There a second window would take the depth that is being checked. */
    if (known->coarse_depth || (surface->window && test_windows_share_stencil(test)))
        return true;
    bool paused = recorder_pause(test->recorder, true);
    struct saved_state saved = surface_enter(test, surface);
    if (surface_create(test, &scratch, surface->kind, SP_SELF_TEST_WIDTH, SP_SELF_TEST_HEIGHT))
        for (size_t i = 0; i < SP_COUNT(depths) && !known->coarse_depth; i++)
            known->coarse_depth = !clears_and_draws_exactly(test, &scratch, depths[i]);
    surface_bind(test, surface);
    restore_case_state(test, &saved);
    recorder_pause(test->recorder, paused);
    return known->coarse_depth;
}
