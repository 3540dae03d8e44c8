/* Seeded random sequences of commands, checked against the model. A sequence that fails is shrunk,
 * so that the message and the reproducer show only the commands that matter. */
#include "base/text.h"
#include "cases/support/getters.h"
#include "cases/support/shrink.h"
#include "cases/support/steps.h"

#include "base/memory.h"

#include <stdlib.h>

struct sequence {
    struct test *test;
    struct sequence_state playback;
    struct shadow_state start;
    const struct sequence_step *steps;
    const size_t *kept;
    size_t count;
};

static void start_over(struct test *test, struct sequence *sequence)
{
    if (test->shadow.stencil.features & SREF_FEATURE_TWO_SIDE) {
        test->gl->ActiveStencilFaceEXT(GL_BACK);
        set_stencil_face(test->gl, GL_FRONT_AND_BACK,
                         &sequence->start.stencil.sets[SREF_TWO_SIDE_BACK]);
    }
    set_gl_state(test, &sequence->start);
    test->shadow = sequence->start;
    for (int i = 1; i >= 0; i--) {
        canvas_select(test, sequence->playback.canvases[i]);
        seed_canvas(test);
    }
}

static void play(struct test *test, void *user)
{
    struct sequence *sequence = user;
    struct sequence_state *playback = &sequence->playback;
    start_over(test, sequence);
    for (size_t i = 0; i < sequence->count && test_running(test); i++)
        step_take(test, playback, &sequence->steps[sequence->kept[i]]);
    check_state(test);
    while (playback->depth)
        pop_attributes(test, playback);
    for (int i = 0; i < 2; i++)
        check_other_canvas(test, playback->canvases[i]);
}

static bool fails(const size_t *kept, size_t count, void *user)
{
    struct sequence *sequence = user;
    sequence->kept = kept;
    sequence->count = count;
    return !test_try(sequence->test, play, sequence);
}

static void fail_on_shortest(struct sequence *sequence, size_t *kept, size_t count)
{
    struct test *test = sequence->test;
    const struct sref_face *first = &sequence->start.stencil.sets[SREF_FRONT];
    sequence->count = shrink(kept, count, fails, sequence);
    sequence->kept = kept;
    char *text =
        sp_format("%zu steps, shrunk from %zu, with the stencil and depth tests enabled, after %s, "
                  "%s and %s:",
                  sequence->count, count, setting_text(setting_of(SET_FUNC, GL_NONE, first)).text,
                  setting_text(setting_of(SET_OP, GL_NONE, first)).text,
                  setting_text(setting_of(SET_MASK, GL_NONE, first)).text);
    for (size_t i = 0; i < sequence->count; i++)
        sp_text_append(&text, "\n  %s", step_text(&sequence->steps[kept[i]]).text);
    test_note(test, "%s", text);
    free(text);
    play(test, sequence);
    test_fail(test, "a sequence failed, but not when it was played again");
}

static void run_sequences(struct test *test)
{
    const struct sequence_options *options = test->data;
    size_t count = (size_t)options->steps;
    struct canvas *first = test->canvas;
    struct canvas *second = canvas_open(test, "default", first->whole.width, first->whole.height);
    if (!second)
        return;
    uint64_t seed = (uint64_t)test->choices[0] << 16 | count;
    struct sequence_step *steps = sp_alloc(count, sizeof *steps);
    size_t *kept = sp_alloc(count, sizeof *kept);
    test->gl->Enable(GL_STENCIL_TEST);
    test->gl->Enable(GL_DEPTH_TEST);
    if (options->few_states)
        use_face(test, first_face(test));
    struct sequence sequence = {test, {.canvases = {first, second}}, test->shadow, steps, kept, 0};
    for (int round = 0; round < options->sequences && test_running(test); round++) {
        for (size_t i = 0; i < count; i++) {
            steps[i] = step_choose(test, options, &seed);
            kept[i] = i;
        }
        if (fails(kept, count, &sequence))
            fail_on_shortest(&sequence, kept, count);
    }
    free(steps);
    free(kept);
}

#define EVERYDAY                                                                                   \
    [ACTION_SET] = 64, [ACTION_SET_BADLY] = 2, [ACTION_SCISSOR] = 4, [ACTION_SWITCH] = 8,          \
    [ACTION_FRONT_FACE] = 4, [ACTION_CULL_FACE] = 1, [ACTION_FLUSH] = 2, [ACTION_READ] = 2,        \
    [ACTION_QUERY] = 2, [ACTION_SELECT] = 4
#define STACK [ACTION_PUSH] = 4, [ACTION_POP] = 4

#define ANYTHING                                                                                   \
    EVERYDAY, STACK, [ACTION_DRAW] = 20, [ACTION_CLEAR] = 3, [ACTION_DEPTH_FUNC] = 3,              \
                     [ACTION_DEPTH_MASK] = 3, [ACTION_COLOUR_MASK] = 2

static const struct sequence_options anything = {
    .sequences = 3, .steps = 56, .weights = {ANYTHING}};
static const struct sequence_options more_of_anything = {
    .sequences = 40, .steps = 72, .weights = {ANYTHING}, .masked_clears = true};
static const struct sequence_options few_states = {
    .sequences = 12,
    .steps = 80,
    .weights = {EVERYDAY, STACK, [ACTION_DRAW] = 48, [ACTION_CLEAR] = 4},
    .few_states = true};
static const struct sequence_options short_few_states = {
    .sequences = 1,
    .steps = 48,
    .weights = {EVERYDAY, STACK, [ACTION_DRAW] = 32, [ACTION_CLEAR] = 4},
    .few_states = true};
static const struct sequence_options no_errors = {.sequences = 4,
                                                  .steps = 80,
                                                  .weights = {[ACTION_SET] = 64,
                                                              [ACTION_DRAW] = 48,
                                                              [ACTION_CLEAR] = 4,
                                                              [ACTION_SCISSOR] = 4,
                                                              [ACTION_SWITCH] = 8,
                                                              [ACTION_FRONT_FACE] = 4,
                                                              [ACTION_READ] = 2,
                                                              [ACTION_QUERY] = 2,
                                                              [ACTION_SELECT] = 4,
                                                              STACK},
                                                  .few_states = true};
static const struct sequence_options two_side = {.sequences = 4,
                                                 .steps = 81,
                                                 .weights = {EVERYDAY, [ACTION_DRAW] = 32},
                                                 .few_states = true,
                                                 .two_side = true};
static const struct sequence_options clears = {.sequences = 12,
                                               .steps = 24,
                                               .weights = {[ACTION_SET] = 24,
                                                           [ACTION_DRAW] = 24,
                                                           [ACTION_CLEAR] = 64,
                                                           [ACTION_SCISSOR] = 24,
                                                           [ACTION_SWITCH] = 16,
                                                           [ACTION_FLUSH] = 4,
                                                           [ACTION_READ] = 8,
                                                           [ACTION_SELECT] = 12},
                                               .few_states = true,
                                               .masked_clears = true};
static const struct sequence_options no_draws = {.sequences = 4,
                                                 .steps = 600,
                                                 .weights = {[ACTION_SET] = 64,
                                                             [ACTION_SET_BADLY] = 8,
                                                             [ACTION_QUERY] = 32,
                                                             [ACTION_SELECT] = 2,
                                                             STACK}};

static const struct choice two_seeds[] = {{"seed_5", 5}, {"seed_6", 6}, {0}};
static const struct choice four_seeds[] = {
    {"seed_1", 1}, {"seed_2", 2}, {"seed_3", 3}, {"seed_4", 4}, {0}};
static const struct choice twelve_seeds[] = {{"seed_1", 1},
                                             {"seed_2", 2},
                                             {"seed_3", 3},
                                             {"seed_4", 4},
                                             {"seed_5", 5},
                                             {"seed_6", 6},
                                             {"seed_7", 7},
                                             {"seed_8", 8},
                                             {"seed_9", 9},
                                             {"seed_10", 10},
                                             {"seed_11", 11},
                                             {"seed_12", 12},
                                             {0}};

const struct test_case random_cases[] = {
    {"random.short", run_sequences, &short_few_states, .width = TILE_WIDTH, .states = 12,
     .quick = QUICK_ALL},
    {"random.anything", run_sequences, &anything, .axes = {twelve_seeds}, .width = TILE_WIDTH,
     .states = 28},
    {"random.few_states", run_sequences, &few_states, .axes = {four_seeds},
     .surfaces = "default window", .width = TILE_WIDTH, .states = 30},
    {"random.few_states_in", run_sequences, &few_states, .axes = {two_seeds},
     .contexts = CONTEXT_CORE | CONTEXT_ES, .width = TILE_WIDTH, .states = 30},
    {"random.two_side", run_sequences, &two_side, .axes = {four_seeds}, .needs = NEEDS_TWO_SIDE,
     .width = TILE_WIDTH, .states = 10},
    {"random.clears", run_sequences, &clears, .axes = {four_seeds}, .width = TILE_WIDTH,
     .states = 10},
    {"random.longer", run_sequences, &more_of_anything, .axes = {twelve_seeds}, .width = TILE_WIDTH,
     .states = 500, .exhaustive = true},
    {"random.no_draws", run_sequences, &no_draws, .contexts = CONTEXT_EACH, .quick = QUICK_ALL},
    {"no_error.random", run_sequences, &no_errors, .contexts = CONTEXT_EACH, .width = TILE_WIDTH,
     .no_error = true},
    {0},
};
