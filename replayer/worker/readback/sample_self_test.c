/* Tests each path that reads every sample, on a pattern that gives each sample another value. */
#include "worker/readback/samples.h"

#include "worker/readback/framebuffer.h"
#include "worker/readback/test_framebuffer.h"

/* Each path has one of these in an entry of `self_tests`. Those that have been tested are in order,
 * from worst to best. */
enum sample_trial {
    SAMPLES_UNTESTED,
    SAMPLES_UNREADABLE,
    SAMPLES_WRONG, /* it reads what is cleared, but not what is drawn to each sample */
    /* Each bit is that sample's own, but some were not written. That is a fault of the driver's
     * draws, which this path can then show in the trace. */
    SAMPLES_LOSE_WRITES,
    SAMPLES_RIGHT,
};

enum { TRIAL_BITS = 4, RUN = 27 };

struct sample_patterns {
    struct sp_image cleared, drawn, read;
};

static enum sample_trial judge(const struct sample_patterns *patterns)
{
    size_t count = sp_image_count(&patterns->cleared);
    int right = 0;
    for (int sample = 0; sample < patterns->read.samples; sample++) {
        struct sp_image drawn = sp_image_slice(&patterns->drawn, sample);
        struct sp_image read = sp_image_slice(&patterns->read, sample);
        right += sp_image_equal(&drawn, &read);
        for (size_t i = 0; i < count; i++) {
            unsigned value = sp_image_get(&read, i);
            if ((value ^ sp_image_get(&drawn, i)) & (value ^ sp_image_get(&patterns->cleared, i)))
                return SAMPLES_WRONG;
        }
    }
    return right == patterns->read.samples ? SAMPLES_RIGHT
           : right > 0                     ? SAMPLES_LOSE_WRITES
                                           : SAMPLES_WRONG;
}

static bool read_with_scissor(const struct test_framebuffer *test, enum sample_path path,
                              struct sp_image *image)
{
    struct sp_error ignored;
    sp_gl_take_error(test->context.gl);
    test->context.gl->Enable(GL_SCISSOR_TEST);
    test->context.gl->Scissor(4, 3, 2, 1);
    return sample_path_read(path, test->job, image, &ignored);
}

static bool reads_clears(const struct test_framebuffer *test, enum sample_path path,
                         struct sample_patterns *patterns)
{
    sp_stencil_write(&test->test_context->painter, SP_WRITE_CLEARS, &patterns->cleared);
    bool same = read_with_scissor(test, path, &patterns->read);
    for (int sample = 0; same && sample < patterns->read.samples; sample++) {
        struct sp_image read = sp_image_slice(&patterns->read, sample);
        same = sp_image_equal(&read, &patterns->cleared);
    }
    return same;
}

/* Reads twice, since the first read must leave stencil alone. */
static enum sample_trial try_round(const struct test_framebuffer *test, enum sample_path path,
                                   struct sample_patterns *patterns, unsigned round)
{
    const struct sp_painter *painter = &test->test_context->painter;
    unsigned first = round * (MAX_SAMPLES_READ + 1);
    test_pattern_make(&patterns->cleared, RUN, first);
    for (int sample = 0; sample < patterns->drawn.samples; sample++) {
        struct sp_image slice = sp_image_slice(&patterns->drawn, sample);
        test_pattern_make(&slice, RUN + 2 * round, first + 1 + sample);
    }
    sp_stencil_write(painter, SP_WRITE_CLEARS, &patterns->cleared);
    samples_write(painter, &patterns->drawn);
    enum sample_trial trial = SAMPLES_RIGHT;
    for (int pass = 0; pass < 2 && trial > SAMPLES_WRONG; pass++)
        trial =
            read_with_scissor(test, path, &patterns->read) ? judge(patterns) : SAMPLES_UNREADABLE;
    return trial == SAMPLES_WRONG && !reads_clears(test, path, patterns) ? SAMPLES_UNREADABLE
                                                                         : trial;
}

static enum sample_trial test_path(struct replay *replay, const struct framebuffer *like,
                                   enum sample_path path)
{
    struct test_framebuffer test;
    struct sample_patterns patterns = {0};
    struct sp_error ignored;
    const struct framebuffer *made = &test.framebuffer;
    bool ready = test_framebuffer_open(&test, replay, like, &ignored) &&
                 made->samples == like->samples && aux_painter(test.test_context, &ignored) &&
                 sp_image_shape(&patterns.cleared, made->width, made->height, made->bits) &&
                 sp_image_shape_slices(&patterns.drawn, made->width, made->height, made->bits, 1,
                                       made->samples) &&
                 sp_image_shape_like(&patterns.read, &patterns.drawn, made->bits);
    enum sample_trial worst = ready ? SAMPLES_RIGHT : SAMPLES_UNREADABLE;
    for (unsigned round = 0; round < 2 && worst > SAMPLES_WRONG; round++) {
        enum sample_trial trial = try_round(&test, path, &patterns, round);
        worst = trial < worst ? trial : worst;
    }
    test_framebuffer_close(&test);
    sp_image_free(&patterns.cleared);
    sp_image_free(&patterns.drawn);
    sp_image_free(&patterns.read);
    return worst;
}

static enum sample_trial trial_of(struct replay *replay, const struct framebuffer *framebuffer,
                                  enum sample_path path)
{
    if (replay_stopped(replay) || !sample_path_applies(path, replay, framebuffer) ||
        replay_stopped(replay))
        return SAMPLES_UNREADABLE;
    struct sp_map *results = &replay_setup(replay)->readback->self_tests;
    uint64_t key = test_framebuffer_kind(replay, framebuffer) | (uint64_t)1 << 63;
    const struct sp_map_entry *entry = sp_map_find(results, key);
    uint64_t trials = entry ? entry->value : 0;
    enum sample_trial trial = trials >> TRIAL_BITS * path & ((1U << TRIAL_BITS) - 1);
    if (trial == SAMPLES_UNTESTED) {
        trial = test_path(replay, framebuffer, path);
        sp_map_put(results, key, trials | (uint64_t)trial << TRIAL_BITS * path);
    }
    return replay_stopped(replay) ? SAMPLES_UNREADABLE : trial;
}

bool samples_read(struct read_job job, struct sp_image *image, struct sp_error *error)
{
    const struct framebuffer *framebuffer = job.framebuffer;
    const struct sp_gl *gl = job.context->gl;
    /* EXT_multisampled_render_to_texture keeps the samples only while it renders. */
    if (framebuffer->stencil.type == GL_TEXTURE && !is_multisampled(framebuffer->stencil.target))
        return sp_fail(error, SP_EXIT_TARGET, "its texture does not store them");
    if (framebuffer->samples > MAX_SAMPLES_READ || (!gl->SampleMaski && !gl->SampleCoverage))
        return sp_fail(error, SP_EXIT_TARGET, "the context cannot draw to each of them");
    enum sample_trial best = SAMPLES_UNREADABLE;
    for (int wanted = SAMPLES_RIGHT; wanted >= SAMPLES_LOSE_WRITES && best != SAMPLES_RIGHT;
         wanted--) {
        for (int path = 0; path < SAMPLE_PATH_COUNT; path++) {
            enum sample_trial trial = trial_of(job.replay, framebuffer, path);
            best = trial > best ? trial : best;
            if ((int)trial == wanted && sample_path_read(path, job, image, error))
                return true;
        }
    }
    if (best >= SAMPLES_LOSE_WRITES)
        return false;
    /* Only a sample mask is certain to select one sample. */
    if (best == SAMPLES_UNREADABLE || !gl->SampleMaski)
        return sp_fail(error, SP_EXIT_TARGET, "no way to tell them apart works on this target");
    replay_setup(job.replay)->readback->samples_are_wrong = true;
    return sp_fail(error, SP_EXIT_TARGET,
                   "they do not hold what a self-test draws to each; `stencil-suite run --filter "
                   "sample` shows more");
}
