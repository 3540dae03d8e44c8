/* Translates the object names in the capture into the target's names for the same objects. */
#include "worker/calls/handlers/handlers.h"

static struct name_table *table_of(struct context *context, enum names kind)
{
    return kind < NAMES_FRAMEBUFFER ? &context->group->names[kind] : &context->names[kind];
}

static void remember(struct name_table *table, uint64_t captured, uint64_t real)
{
    sp_map_put(&table->real, captured, real);
    sp_map_put(&table->taken, real, captured);
}

/* Checkpoints and observers make objects of their own, which only the driver knows of. */
static bool driver_has(const struct context *context, enum names kind, GLuint name)
{
    const struct sp_gl *gl = context->gl;
    GLboolean (*const tests[NAMES_KINDS])(GLuint) = {
        [NAMES_TEXTURE] = gl->IsTexture,           [NAMES_BUFFER] = gl->IsBuffer,
        [NAMES_RENDERBUFFER] = gl->IsRenderbuffer, [NAMES_SAMPLER] = gl->IsSampler,
        [NAMES_PROGRAM] = gl->IsProgram,           [NAMES_FRAMEBUFFER] = gl->IsFramebuffer,
        [NAMES_VERTEX_ARRAY] = gl->IsVertexArray,  [NAMES_QUERY] = gl->IsQuery,
    };
    return tests[kind] && outside_begin_end(context) && tests[kind](name);
}

/* Outside the core profile a program may bind a name that it never generated. */
static GLuint choose_name(struct context *context, enum names kind, GLuint captured)
{
    enum { FIRST_SPARE_NAME = 1 << 16, MAX_TRIES = 4096 };
    struct name_table *table = table_of(context, kind);
    GLuint real = captured;
    for (GLuint tries = 0; tries < MAX_TRIES; tries++) {
        if (!sp_map_find(&table->taken, real) && !driver_has(context, kind, real))
            break;
        real = FIRST_SPARE_NAME + table->spares++ % (UINT32_MAX / 2);
    }
    remember(table, captured, real);
    return real;
}

uint64_t name_translate(struct context *context, enum names kind, uint64_t captured)
{
    if (captured == 0)
        return 0;
    const struct sp_map_entry *entry = sp_map_find(&table_of(context, kind)->real, captured);
    if (!entry && kind == NAMES_FRAMEBUFFER)
        entry = sp_map_find(&context->group->names[kind].real, captured);
    if (entry)
        return entry->value;
    /* These two are addresses, and so never passed on as captured. */
    bool address = kind == NAMES_SYNC || kind == NAMES_HANDLE;
    return address ? 0 : choose_name(context, kind, (GLuint)captured);
}

void name_remember(struct context *context, const struct replay_call *call, enum names kind,
                   uint64_t captured, uint64_t real)
{
    if (captured == 0 || real == 0)
        return;
    remember(table_of(context, kind), captured, real);
    if (kind == NAMES_FRAMEBUFFER)
        framebuffer_remember(context, (GLuint)real);
    /* EXT_framebuffer_object shares framebuffers between contexts; OpenGL 3.0 does not. */
    if (call->function == SP_GL_GenFramebuffersEXT)
        remember(&context->group->names[kind], captured, real);
    if (kind == NAMES_HANDLE && captured != real)
        replay_report(call->replay, SEVERITY_NOTE,
                      "this handle differs from the captured one, and is not replaced where the "
                      "program passes it in a buffer or an attribute");
}

static void forget(struct name_table *table, uint64_t captured)
{
    const struct sp_map_entry *entry = sp_map_find(&table->real, captured);
    if (entry)
        sp_map_remove(&table->taken, entry->value);
    sp_map_remove(&table->real, captured);
}

void name_forget(struct replay *replay, enum names kind, uint64_t captured)
{
    struct context *context = current_context(replay);
    const struct sp_map_entry *entry = sp_map_find(&table_of(context, kind)->real, captured);
    GLuint real = entry ? (GLuint)entry->value : 0;
    if (kind == NAMES_BUFFER)
        mappings_forget(replay, context->group, real);
    if (kind == NAMES_TEXTURE || kind == NAMES_RENDERBUFFER)
        image_forget(context, kind == NAMES_TEXTURE ? GL_TEXTURE : GL_RENDERBUFFER, real);
    if (kind == NAMES_FRAMEBUFFER) {
        framebuffer_forget(context, real);
        forget(&context->group->names[kind], captured);
    }
    forget(table_of(context, kind), captured);
}

void replay_delete(struct context *context, struct replay_call *call)
{
    const struct gl_function *facts = call->dispatch->facts;
    int last = facts->count - 1;
    enum names kind = last >= 0 ? facts->parameters[last].names : NAMES_NONE;
    if ((kind == NAMES_FRAMEBUFFER || kind == NAMES_RENDERBUFFER || kind == NAMES_TEXTURE) &&
        replay_setup(call->replay)->observer->image_ends && outside_begin_end(context) &&
        bound_framebuffer(context) && !replay_leave_image(call->replay))
        return;
    call_invoke(context, call);
    if (kind == NAMES_NONE || context->activity & ACTIVE_BEGIN_END)
        return;
    const struct value *names = &call->traced->arguments[last];
    bool single = facts->parameters[last].shape == SHAPE_VALUE;
    if (single)
        name_forget(call->replay, kind, value_integer(names));
    for (int64_t i = 0; !single && i < call->arguments[0].integer; i++)
        name_forget(call->replay, kind, (GLuint)value_integer(value_item(names, i)));
}
