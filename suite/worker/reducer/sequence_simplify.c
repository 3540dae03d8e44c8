/* Simplifies a plain sequence that fails. Each change is kept if the driver still disagrees with
 * the model, and each leads one way only, so that the failures of one bug end up alike. */
#include "worker/reducer/sequence.h"

#include "cases/support/shrink.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SMALL_SIZE = 4, ALL_ONES = -1 };

struct simplifier {
    struct plain_runner *runner;
    struct plain_sequence *best, *trial;
};

static struct plain_sequence *start_trial(struct simplifier *simplifier)
{
    *simplifier->trial = *simplifier->best;
    return simplifier->trial;
}

static bool keep_if_failing(struct simplifier *simplifier)
{
    if (sequence_hash(simplifier->trial) == sequence_hash(simplifier->best) ||
        sequence_run(simplifier->runner, simplifier->trial).verdict != OUTCOME_WRONG)
        return false;
    *simplifier->best = *simplifier->trial;
    return true;
}

static bool try_step(struct simplifier *simplifier, int index, struct plain_step step)
{
    start_trial(simplifier)->steps[index] = step;
    return keep_if_failing(simplifier);
}

static void choose_steps(struct simplifier *simplifier, const size_t *kept, size_t count)
{
    struct plain_sequence *trial = start_trial(simplifier);
    trial->count = (int)count;
    for (size_t i = 0; i < count; i++)
        trial->steps[i] = simplifier->best->steps[kept[i]];
}

static bool steps_fail(const size_t *kept, size_t count, void *user)
{
    struct simplifier *simplifier = user;
    choose_steps(simplifier, kept, count);
    return sequence_run(simplifier->runner, simplifier->trial).verdict == OUTCOME_WRONG;
}

static void remove_steps(struct simplifier *simplifier)
{
    size_t kept[MAX_PLAIN_STEPS], count = (size_t)simplifier->best->count;
    for (size_t i = 0; i < count; i++)
        kept[i] = i;
    choose_steps(simplifier, kept, shrink_by_runs(kept, count, steps_fail, simplifier));
    *simplifier->best = *simplifier->trial;
}

/* Every draw then covers the whole canvas. */
static bool try_size(struct simplifier *simplifier, int width, int height, bool small_box)
{
    struct plain_sequence *trial = start_trial(simplifier);
    if (width != trial->width || height != trial->height)
        trial->focused = trial->x = trial->y = 0;
    trial->width = width;
    trial->height = height;
    for (int i = 0; i < trial->count; i++) {
        struct plain_step *step = &trial->steps[i];
        if (step->kind == STEP_DRAW)
            memcpy(step->numbers, (int32_t[]){0, 0, width, height}, sizeof step->numbers);
        if (small_box && (step_calls(step, SP_GL_Scissor) || step_calls(step, SP_GL_Viewport)))
            *step = call_step(step->function, 1, 1, width / 2, height / 2);
    }
    return keep_if_failing(simplifier);
}

static bool try_surface(struct simplifier *simplifier, int canvas, const char *name)
{
    if (strcmp(simplifier->best->surfaces[canvas], name) == 0)
        return true;
    char *surface = start_trial(simplifier)->surfaces[canvas];
    memset(surface, 0, SURFACE_NAME_SIZE);
    snprintf(surface, SURFACE_NAME_SIZE, "%s", name);
    return keep_if_failing(simplifier);
}

static void simplify_setting(struct simplifier *simplifier)
{
    static const char *const surfaces[] = {"window", "d24s8", "d24s8_texture", "d32fs8",
                                           "s8",     "d24",   "d24s8_msaa"};
    const struct plain_sequence *best = simplifier->best;
    start_trial(simplifier)->no_error = false;
    keep_if_failing(simplifier);
    start_trial(simplifier)->context = 0;
    keep_if_failing(simplifier);
    start_trial(simplifier)->getter = GET_INTEGER;
    keep_if_failing(simplifier);
    try_surface(simplifier, 1, "");
    for (int canvas = 0; canvas < PLAIN_CANVASES && *best->surfaces[canvas]; canvas++)
        for (size_t i = 0; i < SP_COUNT(surfaces) && !try_surface(simplifier, canvas, surfaces[i]);)
            i++;
}

/* Tries the values in turn, up to the one that the argument has. */
static void try_values(struct simplifier *simplifier, int index, int argument,
                       const int32_t *values, size_t count)
{
    struct plain_step step = simplifier->best->steps[index];
    int32_t present = step.numbers[argument];
    for (size_t i = 0; i < count && values[i] != present; i++) {
        step.numbers[argument] = values[i];
        if (try_step(simplifier, index, step))
            break;
    }
}

#define TRY_VALUES(argument, values)                                                               \
    try_values(simplifier, index, argument, values, thorough ? SP_COUNT(values) : 1)

/* The first of each list of values is the initial one. */
static void simplify_values(struct simplifier *simplifier, int index, bool thorough)
{
    static const int32_t funcs[] = {GL_ALWAYS, GL_NEVER,   GL_EQUAL,  GL_NOTEQUAL,
                                    GL_LESS,   GL_GREATER, GL_LEQUAL, GL_GEQUAL};
    static const int32_t ops[] = {GL_KEEP, GL_ZERO,   GL_REPLACE,   GL_INCR,
                                  GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP};
    static const int32_t values[] = {0, 1, 0x5a, 0xff, 0x100, 0x15a, -1};
    static const int32_t masks[] = {ALL_ONES, 0xff, 0x0f, 0xf0, 0x5a, 0};
    static const int32_t buffers[] = {GL_STENCIL_BUFFER_BIT, GL_DEPTH_BUFFER_BIT,
                                      GL_STENCIL_BUFFER_BIT | GL_DEPTH_BUFFER_BIT,
                                      GL_STENCIL_BUFFER_BIT | GL_COLOR_BUFFER_BIT};
    static const int32_t depth_funcs[] = {GL_LESS, GL_ALWAYS, GL_NEVER, GL_GREATER};
    static const int32_t attributes[] = {GL_STENCIL_BUFFER_BIT, GL_ENABLE_BIT};
    const struct plain_step *step = &simplifier->best->steps[index];
    int first;
    enum sp_gl_function setter = step_setter(step, &first);
    if (step_calls(step, SP_GL_StencilFuncSeparateATI))
        TRY_VALUES(0, funcs);
    if (setter == SP_GL_StencilFunc) {
        TRY_VALUES(first + 2, masks);
        TRY_VALUES(first + 1, values);
        TRY_VALUES(first, funcs);
    }
    for (int i = 0; setter == SP_GL_StencilOp && i < 3; i++)
        TRY_VALUES(first + i, ops);
    if (setter == SP_GL_StencilMask)
        TRY_VALUES(first, masks);
    if (step_calls(step, SP_GL_ClearStencil))
        TRY_VALUES(0, values);
    if (step_calls(step, SP_GL_Clear))
        TRY_VALUES(0, buffers);
    else if (step_clears(step))
        TRY_VALUES(3, values);
    if (step_calls(step, SP_GL_DepthFunc))
        TRY_VALUES(0, depth_funcs);
    if (step_calls(step, SP_GL_PushAttrib))
        TRY_VALUES(0, attributes);
}

/* Puts the most usual call that does the same in the place of a call. */
static void simplify_call(struct simplifier *simplifier, int index)
{
    struct plain_step step = simplifier->best->steps[index], simple = step;
    const int32_t *numbers = step.numbers;
    int first;
    enum sp_gl_function setter = step_setter(&step, &first);
    if (step_calls(&step, SP_GL_StencilFuncSeparateATI))
        simple = call_step(SP_GL_StencilFuncSeparate, GL_BACK, numbers[1], numbers[2], numbers[3]);
    if (step_calls(&step, SP_GL_StencilOpSeparateATI))
        simple.function = SP_GL_StencilOpSeparate;
    if (first &&
        try_step(simplifier, index, call_step(setter, numbers[1], numbers[2], numbers[3], 0)))
        return;
    try_step(simplifier, index, simple);
    if (step_clears(&step) && step.function != SP_GL_Clear) {
        struct plain_sequence *trial = start_trial(simplifier);
        bool with_depth = step.function == SP_GL_ClearBufferfi;
        trial->steps[index] = call_step(
            SP_GL_Clear, GL_STENCIL_BUFFER_BIT | (with_depth ? GL_DEPTH_BUFFER_BIT : 0), 0, 0, 0);
        sequence_insert(trial, index, call_step(SP_GL_ClearStencil, numbers[3], 0, 0, 0));
        if (!keep_if_failing(simplifier) && with_depth)
            try_step(simplifier, index, call_step(SP_GL_ClearBufferiv, 0, 0, 0, numbers[3]));
    }
    if (step.kind == STEP_DRAW) {
        simple.colour = WHITE;
        try_step(simplifier, index, simple);
        simple = simplifier->best->steps[index];
        simple.depth = DEPTH_MIDDLE;
        try_step(simplifier, index, simple);
        simple = simplifier->best->steps[index];
        simple.winding = COUNTER_CLOCKWISE;
        try_step(simplifier, index, simple);
    }
}

/* The same sequence with the two faces exchanged, if that leads to front faces and to GL_CCW. */
static void exchange_faces(struct simplifier *simplifier)
{
    for (int by_front_face = 0; by_front_face < 2; by_front_face++) {
        struct plain_sequence *trial = start_trial(simplifier);
        int gain = 0, first;
        for (int i = trial->count; i-- > 0;) {
            struct plain_step *step = &trial->steps[i];
            int32_t *face = &step->numbers[0];
            step_setter(step, &first);
            if (step->kind == STEP_DRAW) {
                gain += by_front_face ? 0 : step->winding == CLOCKWISE ? 1 : -1;
                step->winding = step->winding == CLOCKWISE ? COUNTER_CLOCKWISE : CLOCKWISE;
            } else if (by_front_face && step_calls(step, SP_GL_FrontFace)) {
                sequence_remove(trial, i);
                gain++;
            } else if (!by_front_face && first && (*face == GL_FRONT || *face == GL_BACK)) {
                *face = *face == GL_FRONT ? GL_BACK : GL_FRONT;
            }
        }
        if (gain > 0)
            keep_if_failing(simplifier);
    }
}

/* The same with the separate calls of GL 2.0 in the place of EXT_stencil_two_side. */
static void leave_two_side(struct simplifier *simplifier)
{
    struct plain_sequence *trial = start_trial(simplifier);
    int32_t face = GL_FRONT;
    bool used = false;
    int first;
    for (int i = 0; i < trial->count; i++) {
        struct plain_step *step = &trial->steps[i];
        const int32_t *numbers = step->numbers;
        enum sp_gl_function setter = step_setter(step, &first);
        bool enables = step_calls(step, SP_GL_Enable) && numbers[0] == GL_STENCIL_TEST_TWO_SIDE_EXT;
        face = step_calls(step, SP_GL_ActiveStencilFaceEXT) ? numbers[0] : face;
        used |= enables;
        if (enables || step_calls(step, SP_GL_ActiveStencilFaceEXT))
            sequence_remove(trial, i--);
        else if (setter != SP_GL_FUNCTION_COUNT && !first)
            *step = call_step(setter == SP_GL_StencilFunc ? SP_GL_StencilFuncSeparate
                              : setter == SP_GL_StencilOp ? SP_GL_StencilOpSeparate
                                                          : SP_GL_StencilMaskSeparate,
                              face, numbers[0], numbers[1], numbers[2]);
    }
    if (used)
        keep_if_failing(simplifier);
}

/* Without a func or a depth test, every fragment takes the dppass op. */
static struct plain_sequence *start_trial_that_passes(struct simplifier *simplifier,
                                                      bool keeps_refs)
{
    struct plain_sequence *trial = start_trial(simplifier);
    int first;
    for (int i = 0; i < trial->count; i++) {
        struct plain_step *step = &trial->steps[i];
        if (step_setter(step, &first) == SP_GL_StencilFunc && keeps_refs)
            step->numbers[first] = GL_ALWAYS;
        else if (step_setter(step, &first) == SP_GL_StencilFunc)
            *step = call_step(SP_GL_StencilFunc, GL_ALWAYS, 0, ALL_ONES, 0);
        if (step_calls(step, SP_GL_Enable) && step->numbers[0] == GL_DEPTH_TEST)
            step->function = SP_GL_Disable;
    }
    return trial;
}

static bool has_func_or_depth_test(const struct plain_sequence *sequence)
{
    int first;
    for (const struct plain_step *step = sequence->steps; step < sequence->steps + sequence->count;
         step++)
        if ((step_setter(step, &first) == SP_GL_StencilFunc && step->numbers[first] != GL_ALWAYS) ||
            (step_calls(step, SP_GL_Enable) && step->numbers[0] == GL_DEPTH_TEST))
            return true;
    return false;
}

/* One bug can show through a func, an op or a mask. This prefers the dppass op. */
static void show_through_dppass(struct simplifier *simplifier)
{
    static const int32_t ops[] = {GL_ZERO, GL_REPLACE};
    const struct plain_sequence *best = simplifier->best;
    int first;
    for (int i = 0; i < best->count; i++) {
        struct plain_step step = best->steps[i];
        enum sp_gl_function setter = step_setter(&step, &first);
        for (int way = 0; setter == SP_GL_StencilOp && way < 4; way++) {
            struct plain_sequence *trial =
                way < 2 ? start_trial_that_passes(simplifier, true) : start_trial(simplifier);
            const int32_t triple[] = {GL_KEEP, GL_KEEP, step.numbers[first + way % 2]};
            memcpy(&trial->steps[i].numbers[first], triple, sizeof triple);
            if (triple[2] != GL_KEEP && keep_if_failing(simplifier))
                return;
        }
        if (setter == SP_GL_StencilOp || !first || step.function == SP_GL_StencilFuncSeparateATI)
            continue;
        start_trial_that_passes(simplifier, false)->steps[i] =
            call_step(SP_GL_StencilOpSeparate, step.numbers[0], GL_KEEP, GL_KEEP, GL_INVERT);
        if (keep_if_failing(simplifier))
            return;
    }
    for (size_t i = 0; i < SP_COUNT(ops) && has_func_or_depth_test(best); i++) {
        struct plain_sequence *trial = start_trial_that_passes(simplifier, true);
        for (int k = trial->count; k-- > 0;)
            if (step_setter(&trial->steps[k], &first) == SP_GL_StencilOp)
                sequence_remove(trial, k);
        sequence_insert(trial, 0, call_step(SP_GL_StencilOp, GL_KEEP, GL_KEEP, ops[i], 0));
        keep_if_failing(simplifier);
    }
}

static void simplify_fully(struct simplifier *simplifier, bool thorough)
{
    enum { MAX_ROUNDS = 6 };
    struct plain_sequence *best = simplifier->best;
    uint64_t before = 0;
    for (int round = 0; round < MAX_ROUNDS && before != sequence_hash(best); round++) {
        before = sequence_hash(best);
        remove_steps(simplifier);
        simplify_setting(simplifier);
        leave_two_side(simplifier);
        exchange_faces(simplifier);
        for (int i = 0; i < best->count; i++) {
            simplify_call(simplifier, i);
            simplify_values(simplifier, i, thorough);
        }
        if (thorough && best->check == PLAIN_PIXELS)
            show_through_dppass(simplifier);
        if (!thorough)
            try_size(simplifier, best->width, best->height, false);
        else if (!try_size(simplifier, PLAIN_WIDTH, PLAIN_HEIGHT, true))
            try_size(simplifier, PLAIN_WIDTH, PLAIN_HEIGHT, false);
    }
}

void sequence_generalise(struct plain_runner *runner, struct plain_sequence *sequence)
{
    struct simplifier simplifier = {runner, sequence, sp_alloc(1, sizeof *sequence)};
    if (sequence->width >= LARGE_WIDTH && sequence->height >= LARGE_HEIGHT)
        try_size(&simplifier, PLAIN_WIDTH, PLAIN_HEIGHT, false);
    /* At first only one pixel counts, so that the sequence does not drift to another bug. */
    struct wrong_sample sample = sequence_run(runner, sequence).sample;
    sequence->focused = sample.buffer != 0;
    sequence->x = sample.x;
    sequence->y = sample.y;
    simplify_fully(&simplifier, false);
    sequence->focused = sequence->x = sequence->y = 0;
    simplify_fully(&simplifier, true);
    free(simplifier.trial);
}

void sequence_specialise(struct plain_runner *runner, struct plain_sequence *sequence)
{
    struct simplifier simplifier = {runner, sequence, sp_alloc(1, sizeof *sequence)};
    struct seeded_pixel pixel = sequence_run(runner, sequence).seeded;
    const struct plain_step clear[] = {
        call_step(SP_GL_ClearStencil, pixel.stencil, 0, 0, 0),
        {.function = SP_GL_ClearDepth, .depth = pixel.depth < 0 ? 1 : pixel.depth},
        call_step(SP_GL_Clear, ALL_BUFFERS, 0, 0, 0),
        call_step(SP_GL_ClearStencil, 0, 0, 0, 0),
        {.function = SP_GL_ClearDepth, .depth = 1}};
    struct plain_sequence *trial = start_trial(&simplifier);
    trial->unseeded = true;
    for (size_t i = 0; i < SP_COUNT(clear); i++)
        sequence_insert(trial, (int)i, clear[i]);
    keep_if_failing(&simplifier);
    if (!try_size(&simplifier, SMALL_SIZE, SMALL_SIZE, true))
        try_size(&simplifier, SMALL_SIZE, SMALL_SIZE, false);
    start_trial(&simplifier)->fixed_function = true;
    keep_if_failing(&simplifier);
    free(simplifier.trial);
}
