/* The dependencies of a GL call: the objects that it names, and the primitive or display list that
 * it is part of. functions/dependency.c has the facts for each function. */
#include "parent/reduce/scan.h"

#include "trace/codec.h"

/* Display lists have no kind of their own in enum names. */
enum { NAMES_LIST = NAMES_KINDS };

static uint32_t value_of(const struct scan *scan, uint64_t what)
{
    return scan_get(scan, key_of(scan, what, 0, 0)).value;
}

static struct state_key name_key(const struct scan *scan, unsigned kind, uint64_t name)
{
    bool shared = kind < NAMES_FRAMEBUFFER || kind == NAMES_LIST;
    return (struct state_key){NAMED_OBJECT, shared ? value_of(scan, SHARE_GROUP) : scan->context,
                              kind, name};
}

uint32_t scan_object(struct scan *scan, unsigned kind, uint64_t name, bool creates)
{
    struct state_key key = name_key(scan, kind, name);
    if (name && (creates || !scan_get(scan, key).value))
        scan_set(scan, key, scan_new_object(scan, creates ? scan->id : 0, 0));
    return scan_get(scan, key).value;
}

/* Uses or creates each object that the call names, and returns the last. */
static uint32_t follow_names(struct scan *scan)
{
    const struct gl_function *facts = scan->dispatch->facts;
    uint32_t object = 0;
    for (int i = 0; i < facts->count; i++) {
        const struct parameter *parameter = &facts->parameters[i];
        const struct value *value = trace_argument(scan->call, i);
        bool creates = parameter->flags & PARAMETER_OUTPUT, single = value->kind != VALUE_ARRAY;
        for (size_t item = 0; parameter->names && parameter->names < NAMES_KINDS &&
                              item < (single ? 1 : value->count);
             item++) {
            object = scan_object(scan, parameter->names,
                                 value_integer(single ? value : &value->items[item]), creates);
            scan_use(scan, creates ? 0 : object);
        }
    }
    if (facts->result_names && facts->result_names < NAMES_KINDS)
        scan_object(scan, facts->result_names, value_integer(&scan->call->result), true);
    return object;
}

static void use_lists(struct scan *scan)
{
    const struct value *names = trace_argument(scan->call, 2);
    uint64_t count = (uint64_t)trace_integer(scan->call, 0);
    if (scan->dispatch->step == STEP_CALL_LIST)
        scan_use(scan, scan_get(scan, name_key(scan, NAMES_LIST, count)).value);
    size_t size = names->kind == VALUE_BLOB && count ? names->count / count : 0;
    for (size_t i = 0; size > 0 && size <= 4 && i < count; i++) {
        uint64_t offset = little_endian((const uint8_t *)names->bytes + i * size, size);
        uint32_t name = value_of(scan, LIST_BASE) + (uint32_t)offset;
        scan_use(scan, scan_get(scan, name_key(scan, NAMES_LIST, name)).value);
    }
}

/* ---- glBegin and glEnd, and glNewList and glEndList ---- */

static void open_pair(struct scan *scan, enum followed what, uint32_t object)
{
    scan->graph->objects.items[object].creator = object ? scan->id : 0;
    scan_set(scan, key_of(scan, what, 0, 0), object);
}

static void close_pair(struct scan *scan, enum followed what)
{
    struct setting opening = scan_get(scan, key_of(scan, what, 0, 0));
    scan_use(scan, opening.value);
    if (opening.value)
        scan->graph->nodes.items[opening.call].partner = scan->id;
    scan_set(scan, key_of(scan, what, 0, 0), 0);
}

static void follow_steps(struct scan *scan)
{
    const struct trace_call *call = scan->call;
    enum step_kind step = scan->dispatch->step;
    if (step == STEP_BEGIN) {
        open_pair(scan, OPEN_PRIMITIVE, scan_new_object(scan, 0, value_of(scan, OPEN_LIST)));
    } else if (step == STEP_END) {
        close_pair(scan, OPEN_PRIMITIVE);
    } else if (step == STEP_NEW_LIST) {
        open_pair(scan, OPEN_LIST, scan_object(scan, NAMES_LIST, trace_integer(call, 0), true));
        if (trace_integer(call, 1) == GL_COMPILE_AND_EXECUTE) {
            scan->node->purpose = PURPOSE_COMMAND;
            scan_use(scan, value_of(scan, OPEN_LIST));
        }
    } else if (step == STEP_END_LIST) {
        close_pair(scan, OPEN_LIST);
    } else if (step == STEP_LIST_BASE) {
        scan_set(scan, key_of(scan, LIST_BASE, 0, 0), (uint32_t)trace_integer(call, 0));
    } else if (scan->dispatch->flags & CALL_LIST) {
        use_lists(scan);
    }
}

/* ---- One call ---- */

static enum call_class class_of(const struct scan *scan, bool in_primitive)
{
    const struct dispatch *dispatch = scan->dispatch;
    const struct dependency *dependency = &dispatch->dependency;
    if (dispatch->flags & CALL_END && scan->node->owner)
        return CLASS_VERTEX;
    if (scan->node->purpose == PURPOSE_COMMAND)
        return dispatch->flags & CALL_CLEAR ? CLASS_CLEAR
               : dependency->supply         ? CLASS_DATA
                                            : CLASS_DRAW;
    if (dispatch->traits & TRAIT_VERTEX)
        return CLASS_VERTEX;
    if (dispatch->traits & TRAIT_STENCIL ||
        (dispatch->step == STEP_ENABLE && trace_integer(scan->call, 0) == GL_STENCIL_TEST))
        return CLASS_STENCIL;
    if (dependency->supply && dispatch->reach > REACH_SHADING)
        return CLASS_DATA;
    if (dispatch->reach <= REACH_SHADING || in_primitive)
        return CLASS_COLOUR;
    bool shapes = dependency->state == STATE_MATRIX || dependency->state == STATE_PROGRAM ||
                  dependency->state == STATE_FRAMEBUFFER || dependency->holder == IN_PROGRAM ||
                  dependency->holder == IN_FRAMEBUFFER || dependency->holder == IN_RENDERBUFFER;
    return shapes ? CLASS_GEOMETRY : CLASS_OTHER;
}

void scan_gl_call(struct scan *scan)
{
    const struct dispatch *dispatch = scan->dispatch;
    const struct dependency *dependency = &dispatch->dependency;
    struct node *node = scan->node;
    struct state_key current = {.what = CURRENT_CONTEXT, scan->call->thread};
    if (!scan_depend(scan, current) || dispatch->action == ACTION_SKIP)
        return;
    uint32_t named = follow_names(scan);
    uint32_t primitive = value_of(scan, OPEN_PRIMITIVE), list = value_of(scan, OPEN_LIST);
    bool compiled = list && (dependency->holder < IN_CLIENT || dependency->holder >= IN_TEXTURE);
    enum purpose purpose = dependency->purpose;
    if (dispatch->facts->makes_names)
        purpose = PURPOSE_NONE;
    else if (dispatch->flags & (CALL_RENDERS | CALL_SWAP))
        purpose = PURPOSE_COMMAND;
    else if (compiled && purpose != PURPOSE_COMMAND)
        purpose = PURPOSE_SETS;
    node->purpose = (uint8_t)purpose;
    node->supply = (uint8_t)dependency->supply;
    node->partial = dependency->partial;
    node->uses_state = node->purpose == PURPOSE_COMMAND;
    node->clears_stencil = dispatch->function == SP_GL_Clear && !list &&
                           trace_integer(scan->call, 0) & GL_STENCIL_BUFFER_BIT;
    if (primitive && !(dispatch->flags & CALL_END))
        node->owner = primitive;
    else if (compiled)
        node->owner = list;
    else if (!node->uses_state)
        scan_state(scan, named);
    if (node->uses_state)
        scan_use_stacks(scan);
    scan_arguments(scan);
    follow_steps(scan);
    node->call_class = (uint8_t)class_of(scan, primitive);

    if (dispatch->handler == HANDLER(replay_get_location))
        scan_set(scan,
                 (struct state_key){LOCATION_QUERY, named, value_integer(&scan->call->result),
                                    dispatch->function != SP_GL_GetUniformBlockIndex &&
                                        dispatch->function != SP_GL_GetProgramResourceIndex},
                 0);
    /* This shows that an error was the application's own. */
    if (dispatch->evidence == EVIDENCE_GET_ERROR && value_integer(&scan->call->result))
        node->purpose = PURPOSE_SETS;
    /* apitrace adds this one, and glretrace takes the size of a window or a pbuffer from it. */
    if (dispatch->evidence == EVIDENCE_VIEWPORT && scan_get(scan, current).call == scan->id - 1 &&
        !value_of(scan, FIRST_VIEWPORT)) {
        scan_set(scan, key_of(scan, FIRST_VIEWPORT, 0, 0), 1);
        scan->graph->nodes.items[scan->id - 1].partner = scan->id;
    }
}
