/* What each display list does besides drawing. */
#include "worker/replay/context.h"
#include "worker/verify/side_effects/side_effects.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_NESTING = 64 };

struct list_notes {
    struct side_effects side_effects;
    int matrix_depth; /* pushes less pops */
    struct primitive_watch primitive;
    struct sp_map callees;
    const void *context; /* that compiled it */
};

static bool is_set_by_probes(int64_t capability)
{
    return capability == GL_DEPTH_TEST || capability == GL_CULL_FACE ||
           capability == GL_SCISSOR_TEST || capability == GL_STENCIL_TEST ||
           capability == GL_STENCIL_TEST_TWO_SIDE_EXT || capability == GL_RASTERIZER_DISCARD;
}

static void note_call(struct known_lists *known, const struct replay_call *call)
{
    struct list_notes *notes = known->open;
    struct side_effects *side_effects = &notes->side_effects;
    primitive_watch(&notes->primitive, call);
    side_effects->uploads |= call->flags & CALL_UPLOAD || call->function == SP_GL_CallLists;
    if (call->function == SP_GL_CallList) {
        sp_map_put(&notes->callees, (uint32_t)trace_integer(call->traced, 0), 0);
        return;
    }
    enum list_effect effect = call->dispatch->list_effect;
    side_effects->attributes |= call->dispatch->attribute_groups;
    side_effects->moves_matrix |= effect == LIST_MATRIX && notes->matrix_depth == 0;
    notes->matrix_depth += (effect == LIST_PUSH) - (effect == LIST_POP);
    side_effects->unsafe |=
        effect == LIST_UNSAFE || notes->matrix_depth < 0 ||
        (effect == LIST_ENABLE && is_set_by_probes(trace_integer(call->traced, 0)));
}

static void free_notes(void *pointer)
{
    struct list_notes *notes = pointer;
    if (notes)
        sp_map_free(&notes->callees);
    free(notes);
}

/* Two contexts may or may not mean the same list by one name, so such a name is unsafe. */
static void close_list(struct known_lists *known)
{
    struct list_notes *earlier = sp_map_get_pointer(&known->lists, known->open_name);
    if (earlier && earlier->context != known->open->context)
        known->open->context = NULL;
    known->open->side_effects.unsafe |= known->open->matrix_depth != 0 || !known->open->context;
    free_notes(earlier);
    sp_map_put_pointer(&known->lists, known->open_name, known->open);
    known->open = NULL;
}

void lists_watch(struct known_lists *known, const struct replay *replay,
                 const struct replay_call *call)
{
    bool ours = known->open && known->open->context == replay_context(replay);
    if (call->function == SP_GL_NewList && !(replay_activity(replay) & ACTIVE_LIST)) {
        if (known->open) {
            known->open->side_effects.unsafe = true;
            close_list(known);
        }
        known->open = sp_alloc(1, sizeof *known->open);
        known->open->context = replay_context(replay);
        known->open_name = (uint32_t)trace_integer(call->traced, 0);
    } else if (ours && call->function == SP_GL_EndList) {
        close_list(known);
    } else if (ours && call->function >= 0) {
        note_call(known, call);
    }
}

static void add_list(const struct known_lists *known, uint64_t name, int depth,
                     struct side_effects *side_effects)
{
    const struct list_notes *notes = sp_map_get_pointer(&known->lists, name);
    side_effects->unsafe |= depth == MAX_NESTING;
    if (!notes)
        return;
    /* The lists that an unsafe one calls are not looked at. */
    side_effects->uploads |=
        notes->side_effects.uploads || (side_effects->unsafe && notes->callees.count);
    if (side_effects->unsafe)
        return;
    side_effects->attributes |= notes->side_effects.attributes;
    side_effects->moves_matrix |= notes->side_effects.moves_matrix;
    side_effects->unsafe |= notes->side_effects.unsafe;
    side_effects->has_primitive |= notes->primitive.any;
    size_t position = 0;
    for (const struct sp_map_entry *callee; (callee = sp_map_next(&notes->callees, &position));)
        add_list(known, callee->key, depth + 1, side_effects);
}

struct side_effects lists_side_effects(const struct known_lists *known, const struct replay *replay,
                                       const struct replay_call *call)
{
    struct side_effects side_effects = {.unsafe =
                                            call->effects.sets_state || call->effects.writes > 0};
    if (call->function == SP_GL_CallList) {
        add_list(known, (uint32_t)call->arguments[0].integer, 0, &side_effects);
        return side_effects;
    }

    GLenum type = (GLenum)call->arguments[1].integer;
    uint32_t base = (uint32_t)get_integer(&replay_context(replay)->gl, GL_LIST_BASE);
    const void *names = call->arguments[2].pointer;
    side_effects.unsafe |= !names || (type != GL_UNSIGNED_BYTE && type != GL_UNSIGNED_SHORT &&
                                      type != GL_UNSIGNED_INT && type != GL_INT);
    side_effects.uploads = side_effects.unsafe;
    bool readable = !side_effects.unsafe;
    for (int64_t i = 0; readable && i < call->arguments[0].integer; i++) {
        uint32_t offset = 0;
        size_t size = type == GL_UNSIGNED_BYTE ? 1 : type == GL_UNSIGNED_SHORT ? 2 : 4;
        memcpy(&offset, (const char *)names + i * size, size);
        add_list(known, (uint32_t)(base + offset), 0, &side_effects);
    }
    return side_effects;
}

void lists_free(struct known_lists *known)
{
    free_notes(known->open);
    sp_map_free_pointers(&known->lists, free_notes);
}
