#include "worker/tracker/tracker.h"

#include "base/memory.h"
#include "gl_api.h"

#include <stdlib.h>
#include <string.h>

/* The minimum GL_MAX_LIST_NESTING that GL allows, which is also what drivers have. */
enum { MAX_LIST_NESTING = 64 };

void tracker_init(struct stencil_tracker *tracker, struct sp_map *lists, unsigned features,
                  unsigned attrib_levels)
{
    *tracker = (struct stencil_tracker){
        .state = sref_state_initial(features),
        .lists = lists,
        .max_steps = UINT64_MAX,
        .max_depth = attrib_levels < MAX_ATTRIB_LEVELS ? attrib_levels : MAX_ATTRIB_LEVELS,
    };
}

void tracker_release(struct stencil_tracker *tracker)
{
    free(tracker->open.items);
    tracker->open = (struct display_list){0};
}

static void free_list(void *pointer)
{
    struct display_list *list = pointer;
    if (list)
        free(list->items);
    free(list);
}

void tracker_free_lists(struct sp_map *lists)
{
    sp_map_free_pointers(lists, free_list);
}

static void delete_list(struct sp_map *lists, uint64_t name)
{
    free_list(sp_map_get_pointer(lists, name));
    sp_map_remove(lists, name);
}

static void delete_lists(struct sp_map *lists, uint64_t first, int32_t range)
{
    if (range <= 0)
        return;
    if ((size_t)range <= lists->capacity) {
        for (uint64_t name = first; name < first + range; name++)
            delete_list(lists, name);
        return;
    }
    struct sp_map remaining = {0};
    size_t position = 0;
    for (const struct sp_map_entry *entry; (entry = sp_map_next(lists, &position));) {
        if (entry->key >= first && entry->key < first + range)
            free_list(sp_map_entry_pointer(entry));
        else
            sp_map_put(&remaining, entry->key, entry->value);
    }
    sp_map_free(lists);
    *lists = remaining;
}

static void end_list(struct stencil_tracker *tracker)
{
    delete_list(tracker->lists, tracker->open_name);
    struct display_list *list = sp_alloc(1, sizeof *list);
    *list = tracker->open;
    sp_map_put_pointer(tracker->lists, tracker->open_name, list);
    tracker->open = (struct display_list){0};
    tracker->open_name = 0;
}

static void push_attrib(struct stencil_tracker *tracker, uint32_t mask)
{
    if (tracker->depth < tracker->max_depth)
        tracker->stack[tracker->depth++] =
            (struct pushed_attrib){tracker->state, mask, tracker->list_base};
}

/* Returns whether it touches stencil state. */
static bool pop_attrib(struct stencil_tracker *tracker)
{
    if (tracker->depth == 0)
        return false;
    uint32_t mask = tracker->stack[--tracker->depth].mask;
    sref_pop_attrib(&tracker->state, &tracker->stack[tracker->depth].state, mask);
    if (mask & GL_LIST_BIT)
        tracker->list_base = tracker->stack[tracker->depth].list_base;
    return mask & (GL_STENCIL_BUFFER_BIT | GL_ENABLE_BIT);
}

static enum sref_error set_state(struct sref_state *state, const struct step *step)
{
    const uint32_t *given = step->arguments;
    switch (step->kind) {
    case STEP_FUNC:
        return sref_stencil_func(state, given[0], (int32_t)given[1], given[2]);
    case STEP_FUNC_SEPARATE:
        return sref_stencil_func_separate(state, given[0], given[1], (int32_t)given[2], given[3]);
    case STEP_FUNC_SEPARATE_ATI:
        return sref_stencil_func_separate_ati(state, given[0], given[1], (int32_t)given[2],
                                              given[3]);
    case STEP_OP:
        return sref_stencil_op(state, given[0], given[1], given[2]);
    case STEP_OP_SEPARATE:
        return sref_stencil_op_separate(state, given[0], given[1], given[2], given[3]);
    case STEP_MASK:
        return sref_stencil_mask(state, given[0]);
    case STEP_MASK_SEPARATE:
        return sref_stencil_mask_separate(state, given[0], given[1]);
    case STEP_ACTIVE_FACE:
        return sref_active_stencil_face(state, given[0]);
    case STEP_CLEAR_VALUE:
        return sref_clear_stencil(state, (int32_t)given[0]);
    case STEP_ENABLE:
    case STEP_DISABLE:
        return sref_set_enabled(state, given[0], step->kind == STEP_ENABLE);
    default:
        return SREF_INVALID_OPERATION;
    }
}

static void note_draw(const struct sref_state *state, struct step_effects *effects)
{
    effects->draws++;
    effects->can_change |= stencil_state_writes(state);
    for (int back = 0; back < 2 && effects->face_count <= SP_COUNT(effects->faces); back++) {
        struct sref_face face = sref_state_face(state, back);
        unsigned index = 0;
        while (index < effects->face_count &&
               memcmp(&effects->faces[index], &face, sizeof face) != 0)
            index++;
        if (index < SP_COUNT(effects->faces))
            effects->faces[index] = face;
        effects->face_count += index == effects->face_count;
    }
}

static void execute(struct stencil_tracker *tracker, const struct step *step,
                    struct step_effects *effects, unsigned nesting)
{
    struct sref_state *state = &tracker->state;
    uint32_t first = step->arguments[0];
    if (step->kind == STEP_CALL_LIST || step->kind == STEP_CALL_OFFSET) {
        uint32_t name = step->kind == STEP_CALL_LIST ? first : tracker->list_base + first;
        const struct display_list *list = sp_map_get_pointer(tracker->lists, name);
        for (size_t i = 0; list && nesting < MAX_LIST_NESTING && i < list->count; i++) {
            if (++effects->steps > tracker->max_steps)
                return;
            execute(tracker, &list->items[i], effects, nesting + 1);
        }
        return;
    }
    /* Between glBegin and glEnd, all else is an error, and so is glEnd outside them. */
    if (state->in_begin_end != (step->kind == STEP_END))
        return;
    switch (step->kind) {
    case STEP_BEGIN:
        if (first <= GL_PATCHES)
            sref_begin(state);
        break;
    case STEP_END:
    case STEP_DRAW:
        if (step->kind == STEP_END)
            sref_end(state);
        else
            effects->draws += first;
        note_draw(state, effects);
        break;
    case STEP_WRITE:
        effects->writes++;
        effects->can_change |= first != 0;
        break;
    case STEP_PUSH_ATTRIB:
        push_attrib(tracker, first);
        break;
    case STEP_POP_ATTRIB:
        effects->sets_state |= pop_attrib(tracker);
        break;
    case STEP_LIST_BASE:
        tracker->list_base = first;
        break;
    default:
        effects->sets_state |= set_state(state, step) == SREF_NO_ERROR;
    }
}

/* A list may hold thousands of primitives and be called as often, so a run of them is one step. */
static void compile(struct display_list *list, struct step step)
{
    const struct step *last = list->count ? &list->items[list->count - 1] : NULL;
    if (step.kind == STEP_END && last && last->kind == STEP_BEGIN &&
        last->arguments[0] <= GL_PATCHES) {
        step = (struct step){.kind = STEP_DRAW};
        list->count--;
    }
    if (step.kind == STEP_DRAW && list->count && list->items[list->count - 1].kind == STEP_DRAW)
        list->items[list->count - 1].arguments[0] += step.arguments[0] + 1;
    else
        *SP_APPEND(list) = step;
}

void tracker_apply(struct stencil_tracker *tracker, const struct step *step,
                   struct step_effects *effects)
{
    const uint32_t *given = step->arguments;
    bool allowed = !tracker->state.in_begin_end;
    if (step->kind == STEP_NEW_LIST) {
        if (allowed && !tracker->open_name &&
            (given[1] == GL_COMPILE || given[1] == GL_COMPILE_AND_EXECUTE)) {
            tracker->open_name = given[0];
            tracker->open_executes = given[1] == GL_COMPILE_AND_EXECUTE;
        }
    } else if (step->kind == STEP_END_LIST) {
        if (allowed && tracker->open_name)
            end_list(tracker);
    } else if (step->kind == STEP_DELETE_LISTS) {
        if (allowed)
            delete_lists(tracker->lists, given[0], (int32_t)given[1]);
    } else {
        if (tracker->open_name)
            compile(&tracker->open, *step);
        if (!tracker->open_name || tracker->open_executes)
            execute(tracker, step, effects, 0);
    }
}

bool stencil_state_writes(const struct sref_state *state)
{
    for (int back = 0; back < 2 && state->enabled; back++) {
        struct sref_face face = sref_state_face(state, back);
        for (int outcome = 0; outcome < SREF_OUTCOME_COUNT; outcome++) {
            if (face.ops[outcome] != SREF_KEEP && (face.write_mask & sref_max(SREF_MAX_BITS)))
                return true;
        }
    }
    return false;
}

static char *describe_face(const struct sref_state *state, bool back, unsigned bits)
{
    struct sref_face face = sref_state_face(state, back);
    return sp_format("func %s ref %d mask 0x%02x, ops %s %s %s, write mask 0x%02x",
                     sref_func_name(face.func), face.ref, face.value_mask & sref_max(bits),
                     sref_op_name(face.ops[SREF_SFAIL]), sref_op_name(face.ops[SREF_DPFAIL]),
                     sref_op_name(face.ops[SREF_DPPASS]), face.write_mask & sref_max(bits));
}

char *stencil_state_describe(const struct sref_state *state, unsigned bits)
{
    if (!state->enabled)
        return sp_format("test disabled, write mask 0x%02x",
                         state->sets[SREF_FRONT].write_mask & sref_max(bits));
    char *front = describe_face(state, false, bits), *back = describe_face(state, true, bits);
    char *text =
        strcmp(front, back) ? sp_format("front: %s; back: %s", front, back) : sp_copy_text(front);
    free(front);
    free(back);
    return text;
}
