/* Looks for a plain sequence that fails as a case did. It takes the case's own state and draws, and
 * leaves out everything that the model cannot follow, such as shaders, transfers and lists. */
#include "worker/reducer/sequence.h"

#include "surface/access.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SINGLE_EVENTS = 6, MAX_OTHER_EVENTS = 12, MAX_HISTORY = 6 };

/* The capabilities that the model knows. The last two change nothing while the state that goes with
 * them is as it was at first. */
static const GLenum capabilities[] = {
    GL_STENCIL_TEST,       GL_STENCIL_TEST_TWO_SIDE_EXT, GL_DEPTH_TEST,  GL_SCISSOR_TEST,
    GL_CULL_FACE,          GL_RASTERIZER_DISCARD,        GL_SAMPLE_MASK, GL_BLEND,
    GL_POLYGON_OFFSET_FILL};

static void add(struct plain_sequence *sequence, struct plain_step step)
{
    sequence_insert(sequence, sequence->count, step);
}

static void add_call(struct plain_sequence *sequence, enum sp_gl_function function, int64_t value)
{
    add(sequence, call_step(function, value, 0, 0, 0));
}

/* With no face, it uses the plain calls. */
static void add_face(struct plain_sequence *sequence, GLenum face, const struct sref_face *state)
{
    GLenum func = sref_func_to_gl(state->func), ops[SREF_OUTCOME_COUNT];
    for (int i = 0; i < SREF_OUTCOME_COUNT; i++)
        ops[i] = sref_op_to_gl(state->ops[i]);
    add(sequence,
        face ? call_step(SP_GL_StencilFuncSeparate, face, func, state->ref, state->value_mask)
             : call_step(SP_GL_StencilFunc, func, state->ref, state->value_mask, 0));
    add(sequence, face ? call_step(SP_GL_StencilOpSeparate, face, ops[0], ops[1], ops[2])
                       : call_step(SP_GL_StencilOp, ops[0], ops[1], ops[2], 0));
    add(sequence, face ? call_step(SP_GL_StencilMaskSeparate, face, state->write_mask, 0, 0)
                       : call_step(SP_GL_StencilMask, state->write_mask, 0, 0, 0));
}

static void add_state(struct plain_sequence *sequence, const struct shadow_state *state)
{
    const struct sref_face *sets = state->stencil.sets;
    struct rect box = state->scissor;
    unsigned colours = state->colour_mask;
    add_face(sequence, GL_NONE, &sets[SREF_FRONT]);
    if (memcmp(&sets[SREF_FRONT], &sets[SREF_BACK], sizeof *sets) != 0)
        add_face(sequence, GL_BACK, &sets[SREF_BACK]);
    if (state->stencil.two_side_enabled) {
        add_call(sequence, SP_GL_ActiveStencilFaceEXT, GL_BACK);
        add_face(sequence, GL_NONE, &sets[SREF_TWO_SIDE_BACK]);
        add_call(sequence, SP_GL_ActiveStencilFaceEXT, GL_FRONT);
    }
    for (size_t i = 0; i < SP_COUNT(capabilities); i++)
        if (shadow_enabled(state, capabilities[i]))
            add_call(sequence, SP_GL_Enable, capabilities[i]);
    if (shadow_enabled(state, GL_SCISSOR_TEST))
        add(sequence, call_step(SP_GL_Scissor, box.x, box.y, box.width, box.height));
    if (shadow_enabled(state, GL_SAMPLE_MASK))
        add(sequence, call_step(SP_GL_SampleMaski, 0, state->sample_mask, 0, 0));
    add_call(sequence, SP_GL_DepthFunc, state->depth_func);
    add_call(sequence, SP_GL_DepthMask, state->depth_mask);
    add_call(sequence, SP_GL_FrontFace, state->front_face);
    add_call(sequence, SP_GL_CullFace, state->cull_face);
    add(sequence, call_step(SP_GL_ColorMask, colours & 1, colours >> 1 & 1, colours >> 2 & 1,
                            colours >> 3 & 1));
}

static struct plain_step draw_step(struct rect rect, float depth, bool clockwise, int colour)
{
    return (struct plain_step){.kind = STEP_DRAW,
                               .numbers = {rect.x, rect.y, rect.width, rect.height},
                               .depth = depth,
                               .winding = clockwise ? CLOCKWISE : COUNTER_CLOCKWISE,
                               .colour = (enum colour)colour};
}

static void add_event(struct plain_sequence *sequence, const struct canvas_event *event,
                      struct rect rect)
{
    if (!event->buffers) {
        add(sequence, draw_step(rect, event->depth,
                                event->back != (event->state.front_face == GL_CW), event->colour));
        return;
    }
    add_call(sequence, SP_GL_ClearStencil, event->stencil);
    add(sequence, (struct plain_step){.function = SP_GL_ClearDepth, .depth = event->depth});
    add_call(sequence, SP_GL_Clear, event->buffers);
}

/* Tries the pixel that was wrong first, since another bug may show in the others. */
static bool fails(struct plain_runner *runner, struct plain_sequence *sequence)
{
    if (sequence->focused && sequence_run(runner, sequence).verdict == OUTCOME_WRONG)
        return true;
    sequence->focused = sequence->x = sequence->y = 0;
    return sequence_run(runner, sequence).verdict == OUTCOME_WRONG;
}

static void add_busy_state(struct plain_sequence *sequence)
{
    const struct sref_face front = {
        SREF_GEQUAL, 0x7b, 0xef, 0xbf, {SREF_INVERT, SREF_DECR, SREF_INCR}};
    const struct sref_face back = {
        SREF_LESS, 0x96, 0xdb, 0x7d, {SREF_INCR, SREF_REPLACE, SREF_DECR}};
    add_face(sequence, GL_NONE, &front);
    add_face(sequence, GL_BACK, &back);
    add_call(sequence, SP_GL_Enable, GL_STENCIL_TEST);
}

/* For a driver that goes on using some of the state of the draw before: one with other refs, which
 * is the usual step of a sweep, or else with other state altogether. */
static bool fails_after_other_state(struct plain_runner *runner, struct plain_sequence *sequence)
{
    struct plain_sequence *later = memcpy(sp_alloc(1, sizeof *later), sequence, sizeof *later);
    bool found = false;
    int first;
    for (int busy = 0; busy < 2 && !found; busy++) {
        sequence->count = busy ? 0 : later->count - 1;
        for (int i = 0; i < sequence->count; i++)
            if (step_setter(&sequence->steps[i], &first) == SP_GL_StencilFunc)
                sequence->steps[i].numbers[first + 1] ^= 0xff;
        if (busy)
            add_busy_state(sequence);
        add(sequence, draw_step((struct rect){0, 0, 1, 1}, DEPTH_MIDDLE, true, WHITE));
        for (int i = 0; i < later->count; i++)
            add(sequence, later->steps[i]);
        found = fails(runner, sequence);
    }
    free(later);
    return found;
}

bool sequence_of_point(struct plain_runner *runner, const struct point *point, unsigned context,
                       struct plain_sequence *sequence)
{
    *sequence =
        (struct plain_sequence){.context = context, .width = PLAIN_WIDTH, .height = PLAIN_HEIGHT};
    snprintf(sequence->surfaces[0], SURFACE_NAME_SIZE, "%s", point->surface);
    for (int i = 0; i < PLAIN_WIDTH * PLAIN_HEIGHT / 2 && !sequence->focused; i++) {
        sequence->x = i % PLAIN_WIDTH;
        sequence->y = i / PLAIN_WIDTH + (point->depth_passes ? 0 : PLAIN_HEIGHT / 2);
        sequence->focused =
            stencil_pattern(sequence->x, sequence->y, (int)point->bits) == point->stored;
    }
    if (!sequence->focused) {
        add_call(sequence, SP_GL_ClearStencil, point->stored);
        add_call(sequence, SP_GL_Clear, GL_STENCIL_BUFFER_BIT);
    }
    add_call(sequence, SP_GL_Enable, GL_STENCIL_TEST);
    if (point->depth_test)
        add_call(sequence, SP_GL_Enable, GL_DEPTH_TEST);
    add_face(sequence, point->one_sided ? GL_NONE : GL_FRONT, &point->faces[0]);
    if (!point->one_sided)
        add_face(sequence, GL_BACK, &point->faces[1]);
    add(sequence, draw_step((struct rect){0, 0, PLAIN_WIDTH, PLAIN_HEIGHT}, DEPTH_MIDDLE,
                            point->face, WHITE));
    if (fails(runner, sequence))
        return true;
    /* Some sweeps draw with depth writes off. */
    sequence_insert(sequence, 0, call_step(SP_GL_DepthMask, GL_FALSE, 0, 0, 0));
    return fails(runner, sequence) || fails_after_other_state(runner, sequence);
}

static bool is_known_capability(int64_t capability)
{
    for (size_t i = 0; i < SP_COUNT(capabilities); i++)
        if (capabilities[i] == capability)
            return true;
    return false;
}

static int colour_of(const struct entry *entry)
{
    int colour = BLACK;
    for (int i = 0; i < 3; i++)
        colour |= (entry->arguments[i].value.real >= 1) << i;
    return colour;
}

/* Returns false for a call that the model does not follow. */
static bool step_of_call(const struct entry *entry, enum plain_check check, struct plain_step *step)
{
    int64_t first = entry_integer(entry, 0);
    int index;
    *step = call_step(entry->function, first, entry_integer(entry, 1), entry_integer(entry, 2),
                      entry_integer(entry, 3));
    if (step_setter(step, &index) != SP_GL_FUNCTION_COUNT ||
        entry->function == SP_GL_ActiveStencilFaceEXT || entry->function == SP_GL_ClearStencil)
        return true;
    switch (check == PLAIN_ERRORS ? SP_GL_FUNCTION_COUNT : entry->function) {
    case SP_GL_Enable:
    case SP_GL_Disable:
        return is_known_capability(first);
    case SP_GL_ClearDepth:
    case SP_GL_ClearDepthf:
        *step = (struct plain_step){.function = SP_GL_ClearDepth,
                                    .depth = (float)entry->arguments[0].value.real};
        return true;
    case SP_GL_ClearColor:
        *step = (struct plain_step){.function = SP_GL_ClearColor,
                                    .colour = (enum colour)colour_of(entry)};
        return true;
    case SP_GL_ClearBufferiv:
        *step = call_step(entry->function, 0, 0, 0,
                          entry->size ? *(const GLint *)entry_data(entry, 2) : 0);
        return first == GL_STENCIL;
    case SP_GL_ClearBufferfi:
        *step = call_step(entry->function, 0, 0, 0, entry_integer(entry, 3));
        step->depth = (float)entry->arguments[2].value.real;
        return first == GL_DEPTH_STENCIL;
    case SP_GL_ClearNamedFramebufferiv:
        *step = call_step(SP_GL_ClearBufferiv, 0, 0, 0,
                          entry->size ? *(const GLint *)entry_data(entry, 3) : 0);
        return entry_integer(entry, 1) == GL_STENCIL;
    case SP_GL_ClearNamedFramebufferfi:
        *step = call_step(SP_GL_ClearBufferfi, 0, 0, 0, entry_integer(entry, 4));
        step->depth = (float)entry->arguments[3].value.real;
        return entry_integer(entry, 1) == GL_DEPTH_STENCIL;
    case SP_GL_Clear:
        return !(first & ~ALL_BUFFERS);
    case SP_GL_DepthFunc:
    case SP_GL_DepthMask:
    case SP_GL_ColorMask:
    case SP_GL_Scissor:
    case SP_GL_Viewport:
    case SP_GL_FrontFace:
    case SP_GL_CullFace:
    case SP_GL_SampleMaski:
    case SP_GL_PushAttrib:
    case SP_GL_PopAttrib:
    case SP_GL_Finish:
    case SP_GL_Flush:
        return true;
    default:
        return false;
    }
}

/* What all the sequences that are tried for one failure share. */
struct failed_calls {
    struct plain_runner *runner;
    const struct call_list *list;
    struct wrong_sample sample;
    struct plain_sequence *empty;
};

static void place_on(struct plain_sequence *sequence, const struct canvas_event *event)
{
    memcpy(sequence->surfaces[0], event->surface, SURFACE_NAME_SIZE);
    sequence->width = event->width;
    sequence->height = event->height;
}

/* The case's own calls, from an entry on. Of the rectangles that the model is told of for one draw
 * call, it takes the one that holds the wrong pixel, or else the first. */
static bool try_calls(const struct failed_calls *failed, size_t start,
                      struct plain_sequence *sequence)
{
    struct wrong_sample sample = failed->sample;
    struct plain_step step;
    bool has_state = start == 0, after_call = true;
    *sequence = *failed->empty;
    for (size_t i = start; i < failed->list->count; i++) {
        const struct entry *entry = &failed->list->items[i];
        const struct canvas_event *event = entry_event(entry);
        if (!has_state && (entry->kind == ENTRY_FRAGMENTS || entry->kind == ENTRY_CLEARED)) {
            add_state(sequence, &event->state);
            add(sequence, (struct plain_step){.kind = STEP_SELECT,
                                              .numbers = {event->canvas != sample.canvas}});
            add_event(sequence, event, event->rect);
            has_state = true;
        } else if (!has_state) {
            continue;
        } else if (entry->kind == ENTRY_CALL && !entry->by_harness &&
                   step_of_call(entry, sequence->check, &step)) {
            add(sequence, step);
        } else if (entry->kind == ENTRY_SELECTED) {
            add(sequence, (struct plain_step){.kind = STEP_SELECT,
                                              .numbers = {event->canvas != sample.canvas}});
        } else if (entry->kind == ENTRY_SEEDED && event->buffers == ALL_BUFFERS) {
            add(sequence, (struct plain_step){.kind = STEP_SEED});
        } else if (entry->kind == ENTRY_FRAGMENTS && sequence->check == PLAIN_PIXELS &&
                   (after_call || event_covers(event, sample.canvas, sample.x, sample.y))) {
            sequence->count -= !after_call && sequence->count < MAX_PLAIN_STEPS;

            add_event(sequence, event, event->rect);
        }
        if (event && event->canvas != sample.canvas)
            memcpy(sequence->surfaces[1], event->surface, SURFACE_NAME_SIZE);
        after_call = entry->kind != ENTRY_FRAGMENTS;
    }
    return fails(failed->runner, sequence);
}

/* Each distinct draw or clear by itself, the latest first: those of the wrong pixel, or else those
 * whose result a transfer or a shader may have brought there. */
static bool try_events(const struct failed_calls *failed, bool of_pixel,
                       struct plain_sequence *sequence)
{
    struct wrong_sample sample = failed->sample;
    struct sp_map tried = {0};
    size_t limit = of_pixel ? MAX_SINGLE_EVENTS : MAX_OTHER_EVENTS;
    bool found = false;
    for (size_t i = failed->list->count; i-- > 0 && !found && tried.count < limit;) {
        const struct entry *entry = &failed->list->items[i];
        const struct canvas_event *event = entry_event(entry);
        if (of_pixel && entry->kind == ENTRY_SEEDED && event->canvas == sample.canvas)
            break;
        if ((entry->kind != ENTRY_FRAGMENTS && entry->kind != ENTRY_CLEARED) ||
            (of_pixel && !event_covers(event, sample.canvas, sample.x, sample.y)))
            continue;
        *sequence = *failed->empty;
        sequence->focused &= of_pixel;
        place_on(sequence, event);
        add_state(sequence, &event->state);
        add_event(sequence, event, (struct rect){0, 0, event->width, event->height});
        sp_map_put(&tried, sequence_hash(sequence), true);
        found = fails(failed->runner, sequence);
    }
    sp_map_free(&tried);
    return found;
}

static void add_disables(struct plain_sequence *sequence, const struct shadow_state *before,
                         const struct shadow_state *now)
{
    for (size_t i = 0; i < SP_COUNT(capabilities); i++)
        if (shadow_enabled(before, capabilities[i]) && !shadow_enabled(now, capabilities[i]))
            add_call(sequence, SP_GL_Disable, capabilities[i]);
}

/* The last few draws and clears in a row, however the case came by their state. */
static bool try_history(const struct failed_calls *failed, struct plain_sequence *sequence)
{
    const struct canvas_event *events[MAX_HISTORY], *last = NULL;
    struct wrong_sample sample = failed->sample;
    size_t count = 0;
    bool taken = false; /* one rectangle of this draw call */
    for (size_t i = failed->list->count; i-- > 0 && count < MAX_HISTORY;) {
        const struct entry *entry = &failed->list->items[i];
        const struct canvas_event *event = entry_event(entry);
        bool is_event = entry->kind == ENTRY_FRAGMENTS || entry->kind == ENTRY_CLEARED;
        taken &= is_event;
        if (is_event && !taken &&
            (count || !failed->empty->focused ||
             event_covers(event, sample.canvas, sample.x, sample.y))) {
            events[count++] = event;
            taken = true;
        }
    }
    *sequence = *failed->empty;
    for (; count > 0; last = events[count]) {
        const struct canvas_event *event = events[--count];
        if (last)
            add_disables(sequence, &last->state, &event->state);
        add_state(sequence, &event->state);
        add_event(sequence, event, event->rect);
    }
    return last && fails(failed->runner, sequence);
}

static bool try_busy_state(const struct failed_calls *failed, struct plain_sequence *sequence)
{
    *sequence = *failed->empty;
    add_busy_state(sequence);
    return fails(failed->runner, sequence);
}

/* What kind of value was wrong. Returns false if the model does not know values of that kind. */
static bool choose_check(const struct call_list *list, struct plain_sequence *sequence)
{
    static const enum sp_gl_function getters[] = {SP_GL_GetIntegerv, SP_GL_GetBooleanv,
                                                  SP_GL_GetFloatv, SP_GL_GetDoublev,
                                                  SP_GL_GetInteger64v};
    const struct entry *checked = NULL;
    for (size_t i = 0; i < list->count; i++)
        checked = list->items[i].checked ? &list->items[i] : checked;
    for (size_t i = 0; checked && i < SP_COUNT(getters); i++) {
        if (checked->function == getters[i] || (!i && checked->function == SP_GL_IsEnabled)) {
            sequence->check = PLAIN_STATE;
            sequence->getter = (enum getter)i;
        }
    }
    if (checked && checked->function == SP_GL_GetError)
        sequence->check = PLAIN_ERRORS;
    return checked != NULL;
}

static void describe_failure(struct failed_calls *failed)
{
    const struct call_list *list = failed->list;
    const struct logged_context *context = (const void *)call_list_find(list, ENTRY_CASE)->data;
    struct plain_sequence *empty = failed->empty;
    struct wrong_sample *sample = &failed->sample;
    empty->context = context->api == SP_API_GL       ? CONTEXT_COMPAT
                     : context->api == SP_API_GLCORE ? CONTEXT_CORE
                                                     : CONTEXT_ES;
    empty->no_error = context->no_error;
    empty->focused = sample->buffer && sample->canvas != NO_CANVAS;
    empty->x = sample->x;
    empty->y = sample->y;
    const struct entry *selected = call_list_find(list, ENTRY_SELECTED);
    if (!empty->focused)
        sample->canvas = selected ? entry_event(selected)->canvas : 0;
    place_on(empty, &(struct canvas_event){
                        .surface = "default", .width = PLAIN_WIDTH, .height = PLAIN_HEIGHT});
    for (size_t i = 0; i < list->count; i++)
        if (entry_event(&list->items[i]) && entry_event(&list->items[i])->canvas == sample->canvas)
            place_on(empty, entry_event(&list->items[i]));
}

bool sequence_of_calls(struct plain_runner *runner, const struct call_list *list,
                       struct plain_sequence *sequence)
{
    struct failed_calls failed = {runner, list, call_list_check(list).sample,
                                  sp_alloc(1, sizeof *sequence)};
    size_t last_seeding = 0;
    bool found = call_list_find(list, ENTRY_CASE) && choose_check(list, failed.empty);
    if (found) {
        describe_failure(&failed);
        for (size_t i = 0; i < list->count; i++)
            if (list->items[i].kind == ENTRY_SEEDED &&
                entry_event(&list->items[i])->canvas == failed.sample.canvas)
                last_seeding = i;
        bool pixels = failed.empty->check == PLAIN_PIXELS;
        found =
            (failed.empty->focused && try_events(&failed, true, sequence)) ||
            try_calls(&failed, 0, sequence) ||
            (pixels && last_seeding && try_calls(&failed, last_seeding, sequence)) ||
            (pixels && (try_history(&failed, sequence) || try_events(&failed, false, sequence))) ||
            (failed.empty->check == PLAIN_STATE && try_busy_state(&failed, sequence));
    }
    free(failed.empty);
    return found;
}
