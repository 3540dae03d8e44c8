#include "parent/reducer/shorten.h"

#include "base/memory.h"
#include "calls/prototype.h"
#include "cases/support/shrink.h"
#include "parent/reducer/dependencies.h"

#include <stdlib.h>
#include <string.h>

/* What one pass leaves out. Each needs the earlier ones to have gone first. */
enum removal { REMOVE_WORK, REMOVE_OBJECTS, REMOVE_STATE, REMOVAL_COUNT };

struct shortening {
    struct call_list list; /* the shortest so far; it borrows its bytes */
    const struct driver_trial
        *trial; /* NULL to take it that the driver needs no more than GL does */
    enum removal removal;
    struct dependency *dependencies;
    bool *kept, *exists; /* for each entry, and for each object */
    size_t object_count;
};

static bool still_fails(const struct shortening *state, const struct call_list *list)
{
    return !state->trial || state->trial->fails(state->trial->user, list);
}

/* Takes over the list. */
static bool adopt_list(struct shortening *state, struct call_list list)
{
    bool fails = still_fails(state, &list);
    call_list_free(fails ? &state->list : &list);
    if (fails)
        state->list = list;
    return fails;
}

static struct call_list kept_entries(const struct call_list *list, const bool *kept)
{
    struct call_list subset = {0};
    for (size_t i = 0; i < list->count; i++)
        if (!kept || kept[i])
            *SP_APPEND(&subset) = list->items[i];
    return subset;
}

static bool is_removable(const struct shortening *state, size_t index)
{
    const struct dependency *dependency = &state->dependencies[index];
    return dependency->optional &&
           (dependency->effect == EFFECT_SET) == (state->removal == REMOVE_STATE);
}

/* `units` are the objects that stay, or those of the removable entries. */
static void choose_entries(struct shortening *state, const size_t *units, size_t count)
{
    bool objects = state->removal == REMOVE_OBJECTS;
    memset(state->exists, !objects, state->object_count + 1);
    for (size_t i = 0; objects && i < count; i++)
        state->exists[units[i]] = true;
    for (size_t i = 0; i < state->list.count; i++) {
        const struct entry *entry = &state->list.items[i];
        uint32_t made_count, made = objects_made(entry, &made_count);
        state->kept[i] =
            !objects ? !is_removable(state, i)
                     : (!made || state->exists[made]) &&
                           !uses_absent_object(entry, &state->dependencies[i], state->exists);
    }
    for (size_t i = 0; !objects && i < count; i++)
        state->kept[units[i]] = true;
}

static bool units_suffice(const size_t *units, size_t count, void *user)
{
    struct shortening *state = user;
    choose_entries(state, units, count);
    if (!subset_is_equivalent(&state->list, state->dependencies, state->kept))
        return false;
    struct call_list subset = kept_entries(&state->list, state->kept);
    bool fails = still_fails(state, &subset);
    call_list_free(&subset);
    return fails;
}

/* What the model was told of a draw goes with that draw, or it would be taken for another's. */
static void remove_remarks_of_draws(struct shortening *state)
{
    bool removed = false;
    for (size_t i = 0; i < state->list.count; i++) {
        if (may_draw(&state->list.items[i], &state->dependencies[i]))
            removed = !state->kept[i];
        state->kept[i] &= !removed || state->list.items[i].kind != ENTRY_FRAGMENTS;
    }
}

static void remove_calls(struct shortening *state, enum removal removal)
{
    state->removal = removal;
    state->object_count = call_list_objects(&state->list);
    struct dependency *dependencies = state->dependencies = find_dependencies(&state->list);
    bool *kept = state->kept = sp_alloc(state->list.count + 1, sizeof(bool));
    bool *exists = state->exists = sp_alloc(state->object_count + 1, sizeof(bool));
    size_t *units = sp_alloc(state->list.count + state->object_count + 1, sizeof *units), count = 0;
    for (size_t i = 0; i < state->list.count; i++) {
        uint32_t made_count, made = objects_made(&state->list.items[i], &made_count);
        for (uint32_t k = 0; removal == REMOVE_OBJECTS && k < made_count; k++)
            units[count++] = made + k;
        if (removal != REMOVE_OBJECTS && is_removable(state, i))
            units[count++] = i;
    }
    count = units_suffice(units, 0, state) ? 0 : shrink_by_runs(units, count, units_suffice, state);
    choose_entries(state, units, count);
    remove_remarks_of_draws(state);
    struct call_list shorter = kept_entries(&state->list, state->kept);
    call_list_free(&state->list);
    state->list = shorter;
    free(units);
    free(exists);
    free(kept);
    free(dependencies);
}

static void append_call(struct call_list *list, enum sp_gl_function function, union value value)
{
    *SP_APPEND(list) = (struct entry){.function = function, .arguments = {{.value = value}}};
}

/* A depth that is drawn need not equal the same depth from a clear. */
static bool draws_at_depth(const struct call_list *list, size_t from, float depth)
{
    for (size_t i = from; i < list->count; i++)
        if (list->items[i].kind == ENTRY_FRAGMENTS && entry_event(&list->items[i])->depth == depth)
            return true;
    return false;
}

/* Seeding leaves every mask open and the scissor test off, and the harness then sets the stencil
 * clear value again. */
static void append_clear(struct call_list *list, GLbitfield buffers, struct seeded_pixel pixel)
{
    const struct logged_context *context = (const void *)call_list_find(list, ENTRY_CASE)->data;
    enum sp_gl_function set_depth =
        context->api >= SP_API_GLES1 ? SP_GL_ClearDepthf : SP_GL_ClearDepth;
    append_call(list, SP_GL_ClearStencil, (union value){.integer = pixel.stencil});
    if (pixel.depth >= 0)
        append_call(list, set_depth, (union value){.real = pixel.depth});
    append_call(list, SP_GL_Clear, (union value){.integer = buffers});
    append_call(list, set_depth, (union value){.real = 1});
}

/* Where only one pixel matters, a clear to that pixel's values can take the place of a seeding. */
static void replace_seeding(struct shortening *state, size_t end)
{
    const struct call_list *list = &state->list;
    const struct canvas_event *event = entry_event(&list->items[end]);
    struct wrong_sample sample = call_list_check(list).sample;
    struct dependency *dependencies = find_dependencies(list);
    struct call_list changed = {0};
    size_t start = end;
    while (list->items[start].kind != ENTRY_SEEDING)
        start--;
    if (event->canvas == sample.canvas && !dependencies[end].may_be_read) {
        struct seeded_pixel pixel =
            ((const struct seeded_pixel *)(event + 1))[sample.y * event->width + sample.x];
        for (size_t i = 0; i < list->count && !draws_at_depth(list, end, pixel.depth); i++) {
            if (i == end)
                append_clear(&changed, event->buffers, pixel);
            /* No case relies on the vertices or the raster position that a seeding leaves. */
            if (i < start || i >= end ||
                (dependencies[i].effect < EFFECT_DRAW &&
                 !name_has(&list->items[i], "BufferData WindowPos")))
                *SP_APPEND(&changed) = list->items[i];
        }
    }
    free(dependencies);
    if (changed.count)
        adopt_list(state, changed);
}

/* Whether fixed function would give the same fragments as the list's one program, the harness's. */
static bool needs_no_shaders(const struct call_list *list)
{
    static const GLenum neutral[] = {GL_STENCIL_TEST, GL_STENCIL_TEST_TWO_SIDE_EXT,
                                     GL_DEPTH_TEST,   GL_SCISSOR_TEST,
                                     GL_CULL_FACE,    GL_BLEND,
                                     GL_SAMPLE_MASK,  GL_POLYGON_OFFSET_FILL};
    const struct logged_context *context = (const void *)call_list_find(list, ENTRY_CASE)->data;
    bool plain = context->api == SP_API_GL, has_program = false;
    for (const struct entry *entry = list->items; plain && entry < list->items + list->count;
         entry++) {
        size_t i = 0;
        while (i < SP_COUNT(neutral) && neutral[i] != entry_integer(entry, 0))
            i++;
        has_program |= entry_calls(entry, SP_GL_CreateProgram);
        plain =
            !(entry_calls(entry, SP_GL_Enable) && i == SP_COUNT(neutral)) &&
            !(entry_calls(entry, SP_GL_CreateProgram) && entry->made != 1) &&
            !(entry_calls(entry, SP_GL_UseProgram) && entry_integer(entry, 0) != 1) &&
            !(entry->kind == ENTRY_FRAGMENTS && entry_event(entry)->state.depth_func == GL_EQUAL) &&
            entry->kind != ENTRY_CONTEXT &&
            !name_has(entry,
                      "Matrix Ortho Translate Clip Pipeline ProgramARB ShaderProgram Feedback "
                      "Indirect Light Color3 Color4 ColorPointer ClientState");
    }
    return plain && has_program;
}

/* In a compatibility context, attribute 0 is the position, and needs no vertex array object. */
static void remove_shaders(struct shortening *state)
{
    struct call_list changed = {0};
    if (!needs_no_shaders(&state->list))
        return;
    for (size_t i = 0; i < state->list.count; i++) {
        struct entry entry = state->list.items[i];
        if (entry_calls(&entry, SP_GL_Uniform4f)) {
            entry.function = SP_GL_Color4f;
            memmove(entry.arguments, entry.arguments + 1, 5 * sizeof *entry.arguments);
        }
        if (!name_has(&entry, "Program Shader Location VertexArray"))
            *SP_APPEND(&changed) = entry;
    }
    adopt_list(state, changed);
}

static void change_argument(struct shortening *state, size_t index, int argument, int64_t value)
{
    if (entry_integer(&state->list.items[index], argument) == value)
        return;
    struct call_list changed = kept_entries(&state->list, NULL);
    changed.items[index].arguments[argument].value.integer = value;
    adopt_list(state, changed);
}

/* A clear need not touch buffers that do not matter. For a crash, no func or op matters. */
static void simplify_arguments(struct shortening *state)
{
    struct dependency *dependencies = find_dependencies(&state->list);
    bool crashes = call_list_check(&state->list).form == CHECK_NONE;
    for (size_t i = 0; i < state->list.count; i++) {
        struct entry entry = state->list.items[i];
        GLbitfield needed = dependencies[i].writes & dependencies[i].live;
        if (entry_calls(&entry, SP_GL_Clear) && dependencies[i].effect == EFFECT_CLEAR && needed)
            change_argument(state, i, 0, needed);
        if (!crashes || !state->trial || dependencies[i].effect != EFFECT_SET)
            continue;
        int first = entry_calls(&entry, SP_GL_StencilOpSeparate);
        for (int k = 0; k < 3 && (first || entry_calls(&entry, SP_GL_StencilOp)); k++)
            change_argument(state, i, first + k, GL_KEEP);
    }
    free(dependencies);
}

static void remove_all_possible(struct shortening *state)
{
    for (size_t before = SIZE_MAX; state->list.count < before;) {
        before = state->list.count;
        simplify_arguments(state);
        for (enum removal removal = 0; removal < REMOVAL_COUNT; removal++)
            remove_calls(state, removal);
    }
}

/* Only the last seeding of all buffers, and the last of stencil since then, still write. */
static void replace_seedings(struct shortening *state)
{
    int canvas = call_list_check(&state->list).sample.canvas;
    const GLbitfield kinds[] = {GL_STENCIL_BUFFER_BIT, ALL_BUFFERS};
    for (size_t kind = 0; kind < SP_COUNT(kinds); kind++) {
        for (size_t i = state->list.count; i-- > 0;) {
            const struct entry *entry = &state->list.items[i];
            if (entry->kind != ENTRY_SEEDED || entry_event(entry)->canvas != canvas)
                continue;
            GLbitfield buffers = entry_event(entry)->buffers;
            if (buffers == kinds[kind])
                replace_seeding(state, i);
            if (buffers == kinds[kind] || buffers == ALL_BUFFERS)
                break;
        }
    }
}

static void shorten_fully(struct shortening *state)
{
    remove_calls(state, REMOVE_WORK);
    replace_seedings(state);
    remove_all_possible(state);
    remove_shaders(state);
    remove_all_possible(state);
}

bool call_list_shorten(struct call_list *list, struct driver_trial trial)
{
    /* Most bugs need no call that the spec does not need, and then one trial is enough. */
    struct shortening by_spec = {.list = kept_entries(list, NULL)};
    struct shortening by_trial = {.list = kept_entries(list, NULL), .trial = &trial};
    shorten_fully(&by_spec);
    bool at_once =
        call_list_check(list).form != CHECK_NONE && trial.fails(trial.user, &by_spec.list);
    bool with_trials = !at_once && trial.fails(trial.user, list);
    if (with_trials)
        shorten_fully(&by_trial);
    struct call_list shortest = with_trials ? by_trial.list : by_spec.list;
    call_list_free(with_trials ? &by_spec.list : &by_trial.list);
    free(list->items);
    shortest.bytes = list->bytes;
    *list = shortest;
    return at_once || with_trials;
}
