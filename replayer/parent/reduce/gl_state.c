/* Which state a GL call sets, of which object, and the bindings through which it reaches that. */
#include "parent/reduce/scan.h"

/* ---- Stacks. The calls from a push to its pop matter only to a command between the two. ---- */

/* For the two attribute stacks, and for each matrix mode. */
enum { SERVER_STACK, CLIENT_STACK };

static uint32_t stack_top(const struct scan *scan, uint32_t stack)
{
    uint32_t level = scan_get(scan, key_of(scan, STACK_TOP, stack, 0)).value;
    return level ? level : scan->context;
}

static uint32_t follow_stack(struct scan *scan, uint32_t stack, int change)
{
    uint32_t level = stack_top(scan, stack);
    if (change > 0) {
        level = scan_new_object(scan, 0, level);
        scan_set(scan, (struct state_key){.what = STACK_TOP, level}, 0);
        scan_set(scan, key_of(scan, STACK_TOP, stack, 0), level);
    } else if (change < 0 && level != scan->context) {
        uint32_t push = scan_get(scan, (struct state_key){.what = STACK_TOP, level}).call;
        scan->node->partner = push;
        scan->graph->nodes.items[push].partner = scan->id;
        scan_set(scan, key_of(scan, STACK_TOP, stack, 0), scan->graph->objects.items[level].parent);
    }
    return level;
}

void scan_use_stacks(struct scan *scan)
{
    static const uint32_t stacks[] = {SERVER_STACK, CLIENT_STACK, GL_MODELVIEW, GL_PROJECTION,
                                      GL_TEXTURE};
    for (size_t i = 0; i < SP_COUNT(stacks); i++)
        scan_use(scan, scan_get(scan, key_of(scan, STACK_TOP, stacks[i], 0)).value);
}

/* ---- Bindings ---- */

static uint32_t selected(struct scan *scan, enum shared_state state, uint32_t initial)
{
    uint32_t value = scan_depend(scan, key_of(scan, state, 0, 0));
    return value ? value : initial;
}

/* What a binding is kept for, besides its target. */
static uint32_t binding_scope(struct scan *scan, enum shared_state state, uint64_t target)
{
    return state == STATE_TEXTURE              ? selected(scan, STATE_ACTIVE_TEXTURE, GL_TEXTURE0)
           : target == GL_ELEMENT_ARRAY_BUFFER ? selected(scan, STATE_VERTEX_ARRAY, 0)
                                               : 0;
}

static uint32_t bound(struct scan *scan, enum shared_state state, uint64_t target)
{
    if (target >= GL_TEXTURE_CUBE_MAP_POSITIVE_X && target <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z)
        target = GL_TEXTURE_CUBE_MAP;
    return scan_depend(scan, key_of(scan, state, target, binding_scope(scan, state, target)));
}

/* The object that holds the state which the call sets, or 0 for the context. */
static uint32_t find_owner(struct scan *scan, const struct dependency *dependency)
{
    const struct gl_function *facts = scan->dispatch->facts;
    uint64_t first = (uint64_t)trace_integer(scan->call, 0);
    enum holder holder = dependency->state == STATE_BUFFER && first == GL_ELEMENT_ARRAY_BUFFER
                             ? IN_VERTEX_ARRAY
                             : dependency->holder;
    uint32_t array;
    switch (holder) {
    case IN_FIRST_ARGUMENT:
        if (facts->count > 0 && facts->parameters[0].names &&
            facts->parameters[0].names < NAMES_KINDS)
            return scan_object(scan, facts->parameters[0].names, first, false);
        return follow_stack(scan, SERVER_STACK, dependency->stack_change);
    case IN_CONTEXT: /* glPopAttrib does not restore it */
        return 0;
    case IN_TEXTURE_UNIT:
        return stack_top(scan, SERVER_STACK);
    case IN_MATRIX_STACK:
        return follow_stack(scan, selected(scan, STATE_MATRIX_MODE, GL_MODELVIEW),
                            dependency->stack_change);
    case IN_CLIENT:
        return dependency->stack_change ? follow_stack(scan, CLIENT_STACK, dependency->stack_change)
                                        : 0;
    case IN_VERTEX_ARRAY:
        array = selected(scan, STATE_VERTEX_ARRAY, 0);
        return array ? array : stack_top(scan, CLIENT_STACK);
    case IN_BUFFER:
        return bound(scan, STATE_BUFFER, first);
    case IN_RENDERBUFFER:
        return bound(scan, STATE_RENDERBUFFER, first);
    case IN_FRAMEBUFFER:
        return bound(scan, STATE_FRAMEBUFFER,
                     first == GL_READ_FRAMEBUFFER || scan->dispatch->function == SP_GL_ReadBuffer
                         ? GL_READ_FRAMEBUFFER
                         : GL_DRAW_FRAMEBUFFER);
    case IN_TEXTURE:
        return bound(scan, STATE_TEXTURE, first);
    case IN_PROGRAM:
        return selected(scan, STATE_PROGRAM, 0);
    case IN_ASSEMBLY_PROGRAM:
        return bound(scan, STATE_ASSEMBLY_PROGRAM, first);
    }
    return 0;
}

/* `object` is the one that the call names. */
static void note_binding(struct scan *scan, enum shared_state state, uint32_t object)
{
    uint32_t first = (uint32_t)trace_integer(scan->call, 0);
    bool has_target = scan->dispatch->facts->count > 1;
    if (has_target && first == GL_FRAMEBUFFER) {
        scan_set(scan, key_of(scan, state, GL_READ_FRAMEBUFFER, 0), object);
        first = GL_DRAW_FRAMEBUFFER;
    }
    if (has_target)
        scan_set(scan, key_of(scan, state, first, binding_scope(scan, state, first)), object);
    else
        scan_set(scan, key_of(scan, state, 0, 0), state >= STATE_TEXTURE ? object : first);
}

void scan_arguments(struct scan *scan)
{
    static const GLenum unpacking[] = {
        GL_UNPACK_SWAP_BYTES,  GL_UNPACK_LSB_FIRST, GL_UNPACK_ROW_LENGTH,  GL_UNPACK_SKIP_ROWS,
        GL_UNPACK_SKIP_PIXELS, GL_UNPACK_ALIGNMENT, GL_UNPACK_SKIP_IMAGES, GL_UNPACK_IMAGE_HEIGHT};
    const struct gl_function *facts = scan->dispatch->facts;
    for (int i = 0; i < facts->count; i++) {
        const struct parameter *parameter = &facts->parameters[i];
        if (parameter->names > NAMES_KINDS)
            scan_depend(scan, (struct state_key){LOCATION_QUERY, scan->node->owner,
                                                 (uint64_t)trace_integer(scan->call, i),
                                                 parameter->names == NAMES_LOCATION});
        if (parameter->shape != SHAPE_PIXELS && parameter->shape != SHAPE_COMPRESSED)
            continue;
        bound(scan, STATE_BUFFER, GL_PIXEL_UNPACK_BUFFER);
        for (size_t name = 0; name < SP_COUNT(unpacking); name++)
            bound(scan, STATE_PIXEL_STORE, unpacking[name]);
    }
    if (scan->dispatch->handler == HANDLER(replay_array_pointer))
        bound(scan, STATE_BUFFER, GL_ARRAY_BUFFER);
}

static bool is_texture_target(int64_t name)
{
    return name == GL_TEXTURE_1D || name == GL_TEXTURE_2D || name == GL_TEXTURE_3D ||
           name == GL_TEXTURE_CUBE_MAP || name == GL_TEXTURE_RECTANGLE;
}

static uint64_t hash_selectors(struct scan *scan, const struct dependency *dependency)
{
    const struct gl_function *facts = scan->dispatch->facts;
    uint64_t hash = 0;
    if (dependency->holder == IN_TEXTURE_UNIT ||
        (dependency->state == STATE_ENABLE && is_texture_target(trace_integer(scan->call, 0))))
        hash = selected(scan, STATE_ACTIVE_TEXTURE, GL_TEXTURE0);
    else if (dependency->holder == IN_MATRIX_STACK)
        hash = selected(scan, STATE_MATRIX_MODE, GL_MODELVIEW);
    else if (dependency->per_client_texture &&
             (facts->count > 1 || trace_integer(scan->call, 0) == GL_TEXTURE_COORD_ARRAY))
        hash = selected(scan, STATE_CLIENT_TEXTURE, GL_TEXTURE0);
    int first = dependency->holder == IN_FIRST_ARGUMENT && facts->count > 0 &&
                facts->parameters[0].names && facts->parameters[0].names < NAMES_KINDS;
    int end = dependency->selectors ? first + dependency->selectors : facts->count - 1;
    for (int i = first; i < end && i < facts->count; i++) {
        const struct parameter *parameter = &facts->parameters[i];
        const struct value *value = trace_argument(scan->call, i);
        bool selects = parameter->names ? parameter->names > NAMES_KINDS
                                        : parameter->type == TYPE_UNSIGNED && parameter->size == 4;
        if (!selects && !dependency->selectors)
            break;
        hash = hash_add(hash, (uint64_t)value_integer(value));
        for (const char *letter = value_text(value); letter && *letter; letter++)
            hash = hash_add(hash, (uint8_t)*letter);
    }
    return hash;
}

void scan_state(struct scan *scan, uint32_t named)
{
    const struct dispatch *dispatch = scan->dispatch;
    const struct dependency *dependency = &dispatch->dependency;
    struct node *node = scan->node;
    uint32_t owner = find_owner(scan, dependency);
    node->owner = owner ? owner : scan->context;
    if (node->purpose <= PURPOSE_BUILDS)
        scan_name_state(
            scan, dependency->state ? (int)dependency->state : STATE_COUNT + dispatch->function,
            hash_selectors(scan, dependency));
    if (dependency->state >= STATE_ACTIVE_TEXTURE && dependency->state != STATE_MATRIX &&
        dependency->state != STATE_CONTENTS)
        note_binding(scan, dependency->state, named);
    if (dependency->maps)
        scan_mapping(scan);
}
