/* Says what a simplified plain sequence still needs in order to fail. */
#include "worker/reducer/sequence.h"

#include "base/text.h"
#include "calls/prototype.h"

#include <stdlib.h>
#include <string.h>

/* A condition is a phrase without its numbers, so that it is the same for all failures of a bug. */
struct wording {
    struct sp_strings *phrases;
    bool with_numbers;
};

static void say(const struct wording *wording, const char *phrase)
{
    sp_strings_intern(wording->phrases, phrase);
}

static void say_number(const struct wording *wording, const char *what, const char *condition,
                       int32_t number)
{
    char phrase[80];
    snprintf(phrase, sizeof phrase, number < 0 && !strstr(what, "mask") ? "%s %d" : "%s 0x%02x",
             what, number);
    if (wording->with_numbers || condition)
        say(wording, wording->with_numbers ? phrase : condition);
}

static void say_name(const struct wording *wording, const char *what, const char *name)
{
    char phrase[80];
    snprintf(phrase, sizeof phrase, "%s %s", what, name);
    say(wording, phrase);
}

static void say_value(const struct wording *wording, const char *what, int32_t value)
{
    if (value)
        say_number(wording, what, value < 0 || value > 0xff ? "a value beyond 8 bits" : NULL,
                   value);
}

static void say_func(const struct wording *wording, const int32_t *numbers)
{
    enum sref_func func;
    if (!sref_func_from_gl((uint32_t)numbers[0], &func))
        say(wording, "an invalid func");
    else if (func != SREF_ALWAYS)
        say_name(wording, "func", sref_func_name(func));
    say_value(wording, "ref", numbers[1]);
    if (numbers[2] != -1)
        say_number(wording, "value mask", "a value mask", numbers[2]);
}

/* ZERO is the first op that is tried, so it stands for any op. */
static void say_ops(const struct wording *wording, const int32_t *numbers)
{
    static const char *const slots[] = {"sfail op", "dpfail op", "dppass op"};
    static const char *const any[] = {"an sfail op", "a dpfail op", "a dppass op"};
    for (int i = 0; i < SREF_OUTCOME_COUNT; i++) {
        enum sref_op op;
        if (!sref_op_from_gl((uint32_t)numbers[i], &op))
            say(wording, "an invalid op");
        else if (op != SREF_KEEP && wording->with_numbers)
            say_name(wording, slots[i], sref_op_name(op));
        else if (op != SREF_KEEP)
            say(wording, any[i]);
        if (!wording->with_numbers && sref_op_from_gl((uint32_t)numbers[i], &op) && op > SREF_ZERO)
            say_name(wording, "op", sref_op_name(op));
    }
}

static void say_setter(const struct wording *wording, const struct plain_step *step)
{
    int first;
    enum sp_gl_function setter = step_setter(step, &first);
    const int32_t *numbers = &step->numbers[first];
    bool ati = step->function == SP_GL_StencilFuncSeparateATI ||
               step->function == SP_GL_StencilOpSeparateATI;
    if (setter == SP_GL_StencilFunc)
        say_func(wording, numbers);
    else if (setter == SP_GL_StencilOp)
        say_ops(wording, numbers);
    else if (numbers[0] != -1)
        say_number(wording, "write mask", "a write mask", numbers[0]);
    if (first)
        say(wording, ati ? "ATI_separate_stencil" : "a separate call");
}

static void say_step(const struct wording *wording, const struct plain_step *step)
{
    int first;
    if (step->kind == STEP_DRAW && step->winding == CLOCKWISE)
        say(wording, "clockwise winding");
    if (step->kind == STEP_SELECT)
        say(wording, "a change of framebuffer");
    if (step->kind != STEP_CALL)
        return;
    bool enables = step->function == SP_GL_Enable;
    if (step_setter(step, &first) != SP_GL_FUNCTION_COUNT)
        say_setter(wording, step);
    else if (enables && step->numbers[0] != GL_STENCIL_TEST)
        say(wording, enum_text((GLenum)step->numbers[0]).text);
    else if (step->function == SP_GL_ClearStencil || step_clears(step))
        say_value(wording, "clear value",
                  step->numbers[step->function == SP_GL_ClearStencil ? 0 : 3]);
    else if (step->function == SP_GL_DepthMask)
        say(wording, step->numbers[0] ? "glDepthMask" : "depth writes off");
    else if (!enables && step->function != SP_GL_Scissor && step->function != SP_GL_ClearDepth &&
             step->function != SP_GL_ClearColor)
        say(wording, sp_gl_function_name((int)step->function));
    if (step->function == SP_GL_Clear && step->numbers[0] != GL_STENCIL_BUFFER_BIT)
        say(wording,
            step->numbers[0] & GL_DEPTH_BUFFER_BIT ? "a clear of depth" : "a clear of colour");
}

/* The step that gives the wrong value, or NULL if there is none. `earlier` counts those like it. */
static const struct plain_step *last_write(const struct plain_sequence *sequence, int *earlier)
{
    const struct plain_step *last = NULL;
    *earlier = 0;
    for (const struct plain_step *step = sequence->steps; step < sequence->steps + sequence->count;
         step++) {
        if (step->kind != STEP_DRAW && !step_clears(step))
            continue;
        *earlier += last != NULL;
        last = step;
    }
    return last;
}

static const char *subject_of(const struct plain_sequence *sequence)
{
    int earlier;
    const struct plain_step *last = last_write(sequence, &earlier);
    if (sequence->check != PLAIN_PIXELS)
        return sequence->check == PLAIN_STATE ? "a query of stencil state" : "a stencil call";
    if (!last)
        return "writing and reading a buffer";
    return last->kind == STEP_DRAW ? "a draw" : sp_gl_function_name((int)last->function);
}

static void say_sequence(const struct wording *wording, const struct plain_sequence *sequence)
{
    const char *surface = sequence->surfaces[0];
    int earlier;
    say(wording, subject_of(sequence));
    for (int i = 0; i < sequence->count; i++)
        say_step(wording, &sequence->steps[i]);
    last_write(sequence, &earlier);
    if (earlier)
        say(wording, "an earlier draw or clear");
    if (sequence->getter != GET_INTEGER)
        say_name(wording, "a query as", getter_choices[sequence->getter].name);
    if (strncmp(surface, "window", strlen("window")) != 0)
        say(wording, "a framebuffer object");
    if (strcmp(surface, "window") != 0 && strcmp(surface, "d24s8") != 0)
        say_name(wording, "the surface", surface);
    if (sequence->width >= LARGE_WIDTH && sequence->height >= LARGE_HEIGHT)
        say(wording, "a large buffer");
    if (sequence->context)
        say(wording, sequence->context == CONTEXT_ES     ? "an ES context"
                     : sequence->context == CONTEXT_CORE ? "a core context"
                                                         : "a compatibility context");
    if (sequence->no_error)
        say(wording, "KHR_no_error");
}

void sequence_conditions(const struct plain_sequence *sequence, GLbitfield wrong_buffer,
                         struct sp_strings *conditions)
{
    struct wording wording = {conditions, false};
    say_sequence(&wording, sequence);
    if (wrong_buffer == GL_DEPTH_BUFFER_BIT)
        say(&wording, "wrong depth");
    if (wrong_buffer == GL_COLOR_BUFFER_BIT)
        say(&wording, "wrong colour");
}

static void note_if_right(struct plain_runner *runner, const struct plain_sequence *changed,
                          const char *phrase, struct sp_strings *phrases)
{
    if (sequence_run(runner, changed).verdict == OUTCOME_RIGHT)
        sp_strings_intern(phrases, phrase);
}

/* Each change under which the driver has been seen to be right. */
static struct sp_strings find_exceptions(struct plain_runner *runner,
                                         const struct plain_sequence *sequence)
{
    struct sp_strings exceptions = {0};
    struct plain_sequence *changed = sp_alloc(1, sizeof *changed);
    for (int i = 0; i < sequence->count; i++) {
        const struct plain_step *step = &sequence->steps[i];
        struct sp_strings own = {0};
        say_step(&(struct wording){&own, true}, step);
        *changed = *sequence;
        changed->steps[i].winding = COUNTER_CLOCKWISE;
        if (step->kind != STEP_DRAW)
            sequence_remove(changed, i);
        char *joined = join_phrases(&own, 0, " and "), *phrase = sp_format("without %s", joined);
        if (own.count && !step_clears(step) && !step_calls(step, SP_GL_ClearStencil))
            note_if_right(runner, changed, phrase, &exceptions);
        free(phrase);
        free(joined);
        sp_strings_free(&own);
    }
    *changed = *sequence;
    snprintf(changed->surfaces[0], SURFACE_NAME_SIZE, "window");
    note_if_right(runner, changed, "on the window", &exceptions);
    snprintf(changed->surfaces[0], SURFACE_NAME_SIZE, "d24s8");
    note_if_right(runner, changed, "on a framebuffer object of GL_DEPTH24_STENCIL8", &exceptions);
    *changed = *sequence;
    changed->context = 0;
    note_if_right(runner, changed, "in the target's first kind of context", &exceptions);
    free(changed);
    return exceptions;
}

void sequence_describe(struct plain_runner *runner, const struct plain_sequence *sequence,
                       const char *message, struct reduction *reduction)
{
    struct sp_strings phrases = {0}, exceptions = find_exceptions(runner, sequence);
    char *joined = join_phrases(&exceptions, 0, ", or ");
    int earlier;
    const struct plain_step *last = last_write(sequence, &earlier);
    say_sequence(&(struct wording){&phrases, true}, sequence);
    reduction->title = reduction_title(&phrases, message);
    reduction->text = sp_copy_text("");
    if (sequence->check == PLAIN_STATE)
        sp_text_append(&reduction->text, "%.*s\n", (int)strcspn(message, "\n"), message);
    if (exceptions.count)
        sp_text_append(&reduction->text, "Does not happen %s.\n", joined);
    sp_text_append(&reduction->text, SECTION_SENTENCE,
                   sequence->check == PLAIN_STATE ? "22.1"
                   : last && step_clears(last)    ? "17.4.3"
                                                  : "17.3.3");
    free(joined);
    sp_strings_free(&exceptions);
    sp_strings_free(&phrases);
}
