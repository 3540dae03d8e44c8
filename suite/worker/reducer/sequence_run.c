/* Runs a plain sequence as a case, so that the harness and the model check it. */
#include "worker/reducer/sequence.h"

#include "cases/support/steps.h"
#include "process/parent.h"
#include "runtime/services.h"

#include <stdlib.h>
#include <string.h>

struct plain_run {
    const struct plain_sequence *sequence;
    struct plain_outcome *outcome;
    struct sequence_state playback;
    struct sample *seeded; /* a copy of the first canvas's samples */
};

static void make_call(struct test *test, struct plain_run *run, const struct plain_step *step)
{
    const int32_t *numbers = step->numbers;
    union value arguments[4];
    for (size_t i = 0; i < SP_COUNT(arguments); i++)
        arguments[i].integer = numbers[i];
    if (step->function == SP_GL_ClearDepth)
        set_clear_depth(test, step->depth);
    else if (step->function == SP_GL_ClearColor)
        test->gl->ClearColor(!!(step->colour & RED), !!(step->colour & GREEN),
                             !!(step->colour & BLUE), 0);
    else if (step->function == SP_GL_ClearBufferiv)
        test->gl->ClearBufferiv(GL_STENCIL, 0, &numbers[3]);
    else if (step->function == SP_GL_ClearBufferfi)
        test->gl->ClearBufferfi(GL_DEPTH_STENCIL, 0, step->depth, numbers[3]);
    else if (step->function == SP_GL_PushAttrib)
        push_attributes(test, &run->playback, (GLbitfield)numbers[0]);
    else if (step->function == SP_GL_PopAttrib)
        pop_attributes(test, &run->playback);
    else
        call_invoke(test->gl, step->function, arguments);
    if (run->sequence->check == PLAIN_ERRORS || test->shadow.stencil.error)
        check_error(test, (GLenum)test->shadow.stencil.error, "the error");
}

static float clip_coordinate(int pixel, int size)
{
    return 2 * (float)pixel / (float)size - 1;
}

static void draw(struct test *test, const struct plain_run *run, const struct plain_step *step)
{
    struct rect rect = {step->numbers[0], step->numbers[1], step->numbers[2], step->numbers[3]};
    struct rect whole = test->canvas->whole;
    if (memcmp(&test->shadow.viewport, &whole, sizeof whole) != 0)
        test->gl->Viewport(0, 0, whole.width, whole.height);
    test->colour = step->colour;
    test->depth = step->depth;
    if (!run->sequence->fixed_function || step->depth != DEPTH_MIDDLE) {
        draw_rect(test, rect, step->winding);
        return;
    }
    float sides[] = {clip_coordinate(rect.x, whole.width),
                     clip_coordinate(rect.x + rect.width, whole.width)};
    set_draw_colour(test, step->colour);
    test->gl->Rectf(sides[step->winding == CLOCKWISE], clip_coordinate(rect.y, whole.height),
                    sides[step->winding != CLOCKWISE],
                    clip_coordinate(rect.y + rect.height, whole.height));
    expect_rect(test, rect, step->winding);
}

static void check_pixels(struct test *test, const struct plain_run *run)
{
    const struct plain_sequence *sequence = run->sequence;
    struct canvas *canvas = run->playback.canvases[0];
    size_t pixels = (size_t)sequence->width * (size_t)sequence->height;
    size_t focus = (size_t)sequence->y * (size_t)sequence->width + (size_t)sequence->x;
    for (size_t i = 0; sequence->focused && i < canvas_sample_count(canvas); i++)
        if (i % pixels != focus)
            canvas->samples[i] = unknown_sample(canvas);
    check_other_canvas(test, canvas);
}

static void take_steps(struct test *test, void *user)
{
    struct plain_run *run = user;
    const struct plain_sequence *sequence = run->sequence;
    for (int i = 0; i < sequence->count && test_running(test); i++) {
        const struct plain_step *step = &sequence->steps[i];
        if (step->kind == STEP_CALL)
            make_call(test, run, step);
        else if (step->kind == STEP_DRAW)
            draw(test, run, step);
        else if (step->kind == STEP_SEED)
            seed_canvas(test);
        else if (run->playback.canvases[step->numbers[0]])
            canvas_select(test, run->playback.canvases[step->numbers[0]]);
    }
    bool ended_early = !test_running(test);
    if (sequence->check == PLAIN_PIXELS)
        check_pixels(test, run);
    else if (sequence->check == PLAIN_STATE && sequence->getter == GET_INTEGER)
        check_state(test);
    else if (sequence->check == PLAIN_STATE)
        check_state_through(test, sequence->getter);
    /* A failure counts only if it is of the kind that is being reduced. */
    const char *failure = test_own_failure(test);
    bool fits = sequence->check == PLAIN_PIXELS ? test->wrong.buffer != 0
                                                : ended_early == (sequence->check == PLAIN_ERRORS);
    run->outcome->verdict = test_running(test) ? OUTCOME_RIGHT
                            : failure && fits  ? OUTCOME_WRONG
                                               : OUTCOME_UNKNOWN;
    snprintf(run->outcome->message, sizeof run->outcome->message, "%s", failure ? failure : "");
    while (run->playback.depth)
        pop_attributes(test, &run->playback);
}

static void run_sequence(struct test *test)
{
    struct plain_run run = *(const struct plain_run *)test->data;
    const struct plain_sequence *sequence = run.sequence;
    struct canvas *first = run.playback.canvases[0] = test->canvas;
    struct surface_kind kind;
    if (*sequence->surfaces[1] && surface_kind_parse(&kind, sequence->surfaces[1])) {
        run.playback.canvases[1] =
            canvas_create(test, kind, sequence->width, sequence->height, !sequence->unseeded);
        canvas_select(test, first);
    }
    if (sequence->fixed_function && (test->info->es || test->info->core))
        test_skip(test, "needs a compatibility context");
    if (!test_running(test))
        return;
    if (sequence->fixed_function)
        use_fixed_function(test);
    size_t size = (size_t)sequence->width * (size_t)sequence->height * sizeof(struct sample);
    run.seeded = memcpy(sp_alloc(size, 1), first->samples, size);
    /* A case that fails costs its context, and an attempt does not. */
    if (test->recorder)
        take_steps(test, &run);
    else
        test_try(test, take_steps, &run);
    test_count_check(test);
    const struct sample *seeded = &run.seeded[test->wrong.y * sequence->width + test->wrong.x];
    run.outcome->sample = test->wrong;
    run.outcome->seeded = (struct seeded_pixel){seeded->stencil, seeded->depth};
    free(run.seeded);
}

struct plain_outcome sequence_record(struct plain_runner *runner,
                                     const struct plain_sequence *sequence,
                                     struct recorder *recorder)
{
    struct plain_outcome outcome = {0};
    struct plain_run run = {.sequence = sequence, .outcome = &outcome};
    struct test_case row = {.name = "sequence",
                            .run = run_sequence,
                            .data = &run,
                            .width = sequence->width,
                            .height = sequence->height,
                            .unseeded = sequence->unseeded,
                            .any_bits = true,
                            .fresh_context = runner->fresh,
                            .no_error = sequence->no_error,
                            .restores_state = true};
    struct case_entry entry = {.row = &row, .context = sequence->context};
    struct sp_result result = {0};
    memcpy(entry.surface, sequence->surfaces[0], sizeof entry.surface);
    sp_channel_progress(runner->channel, 0, 0);
    if (recorder)
        session_record(runner->session, &entry, 1, recorder, &result);
    else
        session_run(runner->session, &entry, &result);
    sp_result_free(&result);
    return outcome;
}

struct plain_outcome sequence_run(struct plain_runner *runner,
                                  const struct plain_sequence *sequence)
{
    uint64_t key = sequence_hash(sequence) + runner->fresh;
    struct plain_outcome *known = sp_map_get_pointer(&runner->outcomes, key);
    if (!known && sp_now() > runner->deadline)
        return (struct plain_outcome){0};
    if (!known) {
        known = sp_alloc(1, sizeof *known);
        *known = sequence_record(runner, sequence, NULL);
        sp_map_put_pointer(&runner->outcomes, key, known);
    }
    return *known;
}
