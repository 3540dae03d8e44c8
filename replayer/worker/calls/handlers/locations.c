/* Translates uniform locations, block indices and subroutine indices. The capture ties each number
 * to a name, and we ask the target for its own number for that name. */
#include "worker/calls/handlers/handlers.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct location {
    GLint real;
    char name[]; /* empty if the capture gave none */
};

/* From glGetProgramResourceName and glGetProgramResourceiv, which may come in either order. */
struct resource {
    char *name;
    int64_t location;
};

/* For an interface that comes in six stages, in the order of the stages' own interfaces. */
static GLenum stage_of(GLenum interface)
{
    static const GLenum stages[] = {GL_VERTEX_SHADER,          GL_TESS_CONTROL_SHADER,
                                    GL_TESS_EVALUATION_SHADER, GL_GEOMETRY_SHADER,
                                    GL_FRAGMENT_SHADER,        GL_COMPUTE_SHADER};
    return stages[(interface - GL_VERTEX_SUBROUTINE) % SP_COUNT(stages)];
}

static GLenum interface_of(GLenum first, GLenum stage)
{
    for (GLenum interface = first; interface < first + 6; interface++) {
        if (stage_of(interface) == stage)
            return interface;
    }
    return GL_NONE;
}

static bool has_locations(GLenum interface)
{
    return interface == GL_UNIFORM || (interface >= GL_VERTEX_SUBROUTINE_UNIFORM &&
                                       interface <= GL_COMPUTE_SUBROUTINE_UNIFORM);
}

static GLint ask_driver(const struct sp_gl *gl, GLuint program, GLenum interface, const char *name)
{
    if (interface == GL_UNIFORM && gl->GetUniformLocation)
        return gl->GetUniformLocation(program, name);
    if (interface == GL_UNIFORM_BLOCK && gl->GetUniformBlockIndex)
        return (GLint)gl->GetUniformBlockIndex(program, name);
    if (interface == GL_SHADER_STORAGE_BLOCK && gl->GetProgramResourceIndex)
        return (GLint)gl->GetProgramResourceIndex(program, interface, name);
    if (interface < GL_VERTEX_SUBROUTINE || interface > GL_COMPUTE_SUBROUTINE_UNIFORM ||
        !gl->GetSubroutineIndex || !gl->GetSubroutineUniformLocation)
        return -1;
    return has_locations(interface)
               ? gl->GetSubroutineUniformLocation(program, stage_of(interface), name)
               : (GLint)gl->GetSubroutineIndex(program, stage_of(interface), name);
}

static uint64_t key_of(GLenum interface, int64_t number)
{
    return (uint64_t)interface << 32 | (uint32_t)number;
}

static void remember(struct program *program, uint64_t key, const char *name, GLint real)
{
    struct location *location = sp_alloc(1, sizeof *location + strlen(name) + 1);
    location->real = real;
    memcpy(location->name, name, strlen(name));
    free(sp_map_get_pointer(&program->locations, key));
    sp_map_put_pointer(&program->locations, key, location);
}

static void learn(struct context *context, GLuint name, GLenum interface, int64_t captured,
                  const char *text)
{
    if (!text || (GLint)captured < 0 || context->activity & ACTIVE_BEGIN_END)
        return;
    struct program *program = program_get(context, name);
    const struct location *known =
        sp_map_get_pointer(&program->locations, key_of(interface, captured));
    if (!known || strcmp(known->name, text) != 0)
        remember(program, key_of(interface, captured), text,
                 program->failure ? -1 : ask_driver(context->gl, name, interface, text));
}

void locations_refresh(const struct context *context, GLuint name, struct program *program)
{
    struct sp_map old = program->locations;
    size_t position = 0;
    program->locations = (struct sp_map){0};
    for (const struct sp_map_entry *entry; (entry = sp_map_next(&old, &position));) {
        const struct location *location = sp_map_entry_pointer(entry);
        GLint real = *location->name
                         ? ask_driver(context->gl, name, (GLenum)(entry->key >> 32), location->name)
                         : -1;
        if (real >= 0 || (*location->name && location->real < 0))
            remember(program, entry->key, location->name, real);
    }
    sp_map_free_pointers(&old, free);
}

void program_free(void *pointer)
{
    struct program *program = pointer;
    size_t position = 0;
    for (struct resource *resource; (resource = record_next(&program->resources, &position));)
        free(resource->name);
    sp_map_free_pointers(&program->resources, free);
    sp_map_free_pointers(&program->locations, free);
    free(program->failure);
    free(program);
}

/* The name of the element `distance` places after `base`. The caller frees it. */
static char *element_name(const char *base, uint64_t distance)
{
    const char *bracket = strrchr(base, '[');
    size_t length = strlen(base);
    if (bracket && base[length - 1] == ']') {
        distance += strtoul(bracket + 1, NULL, 10) & UINT32_MAX;
        length = (size_t)(bracket - base);
    }
    return sp_format("%.*s[%" PRIu64 "]", (int)length, base, distance);
}

/* A number that the program never asked for: either it counted on from the start of an array, or
 * the shader sets the number itself. */
static GLint infer(const struct context *context, GLuint name, struct program *program,
                   uint64_t key)
{
    GLenum interface = (GLenum)(key >> 32);
    const struct sp_map_entry *below = NULL;
    bool taken = false;
    size_t position = 0;
    for (const struct sp_map_entry *entry; (entry = sp_map_next(&program->locations, &position));) {
        const struct location *location = sp_map_entry_pointer(entry);
        if (entry->key >> 32 != interface)
            continue;
        taken |= location->real == (GLint)key;
        if (*location->name && entry->key < key && (!below || entry->key > below->key))
            below = entry;
    }
    GLint real = -1;
    char *text = NULL;
    if (below && !program->failure && outside_begin_end(context)) {
        const struct location *base = sp_map_entry_pointer(below);
        text = element_name(base->name, key - below->key);
        real = ask_driver(context->gl, name, interface, text);
    }
    bool element = real >= 0;
    real = element ? real : taken ? -1 : (GLint)key;
    remember(program, key, element ? text : "", real);
    free(text);
    return real;
}

static GLint translate(struct context *context, GLuint name, GLenum interface, int64_t captured)
{
    struct program *program = program_find(context, name);
    if (!program || (GLint)captured < 0 || program->locations.count == 0)
        return (GLint)captured;
    uint64_t key = key_of(interface, captured);
    const struct location *location = sp_map_get_pointer(&program->locations, key);
    return location ? location->real : infer(context, name, program, key);
}

/* The program of a stage, or with GL_ACTIVE_PROGRAM the one that glUniform sets. */
static GLuint ask_program(const struct context *context, GLenum stage)
{
    const struct sp_gl *gl = context->gl;
    if (!sp_gl_is(context->info, 20, 20))
        return gl->GetHandleARB ? gl->GetHandleARB(GL_PROGRAM_OBJECT_ARB) : 0;
    GLint program = get_integer(gl, GL_CURRENT_PROGRAM);
    if (!program && context->has_pipelines && gl->GetProgramPipelineiv) {
        GLuint pipeline = get_integer(gl, GL_PROGRAM_PIPELINE_BINDING);
        if (pipeline)
            gl->GetProgramPipelineiv(pipeline, stage, &program);
    }
    return program;
}

int64_t location_translate(struct context *context, const struct replay_call *call, enum names kind,
                           int64_t captured)
{
    bool named = call->dispatch->facts->parameters[0].role == ROLE_PROGRAM;
    if (!named && !context->program_known && outside_begin_end(context)) {
        context->program = ask_program(context, GL_ACTIVE_PROGRAM);
        context->program_known = true;
    }
    GLenum interface = kind == NAMES_LOCATION        ? GL_UNIFORM
                       : kind == NAMES_UNIFORM_BLOCK ? GL_UNIFORM_BLOCK
                                                     : GL_SHADER_STORAGE_BLOCK;
    return translate(context, named ? (GLuint)call->arguments[0].integer : context->program,
                     interface, captured);
}

static struct resource *resource_get(struct context *context, GLuint name, uint64_t key)
{
    struct program *program = program_get(context, name);
    struct resource *resource = sp_map_get_pointer(&program->resources, key);
    if (!resource) {
        resource = sp_alloc(1, sizeof *resource);
        resource->location = -1;
        sp_map_put_pointer(&program->resources, key, resource);
    }
    return resource;
}

/* The capture has tied an index to a name. */
static void learn_index(struct context *context, GLuint name, GLenum interface, int64_t index,
                        const char *text)
{
    if (!text || !has_locations(interface)) {
        learn(context, name, interface, index, text);
        return;
    }
    struct resource *resource = resource_get(context, name, key_of(interface, index));
    if (resource->name && strcmp(resource->name, text) != 0)
        resource->location = -1;
    free(resource->name);
    resource->name = sp_copy_text(text);
    learn(context, name, interface, resource->location, text);
}

void replay_get_location(struct context *context, struct replay_call *call)
{
    const struct trace_call *traced = call->traced;
    GLenum second = (GLenum)captured_integer(call, 1), interface = second;
    if (traced->incomplete)
        return;
    if (call->function == SP_GL_GetSubroutineIndex)
        interface = interface_of(GL_VERTEX_SUBROUTINE, second);
    else if (call->function == SP_GL_GetSubroutineUniformLocation)
        interface = interface_of(GL_VERTEX_SUBROUTINE_UNIFORM, second);
    else if (traced->signature->count == 2)
        interface = call->function == SP_GL_GetUniformBlockIndex ? GL_UNIFORM_BLOCK : GL_UNIFORM;
    (call->function == SP_GL_GetProgramResourceIndex ? learn_index : learn)(
        context, first_program(context, call), interface, captured_result(call),
        value_text(trace_argument(traced, traced->signature->count - 1)));
}

void replay_get_resource_name(struct context *context, struct replay_call *call)
{
    const struct trace_call *traced = call->traced;
    size_t count = traced->signature->count;
    GLenum second = (GLenum)captured_integer(call, 1);
    GLenum interface = call->function == SP_GL_GetActiveUniformBlockName ? GL_UNIFORM_BLOCK
                       : call->function == SP_GL_GetActiveSubroutineName
                           ? interface_of(GL_VERTEX_SUBROUTINE, second)
                           : second;
    const char *text = value_text(trace_argument(traced, count - 1));
    /* A name that fills the program's buffer may have been cut short. */
    bool maybe_cut = !text || (int64_t)strlen(text) + 1 >= captured_integer(call, count - 3);
    GLuint name = first_program(context, call);
    if (text && (!maybe_cut || ask_driver(context->gl, name, interface, text) >= 0))
        learn_index(context, name, interface, captured_integer(call, count - 4), text);
}

void replay_get_resource(struct context *context, struct replay_call *call)
{
    const struct trace_call *traced = call->traced;
    GLenum interface = (GLenum)captured_integer(call, 1);
    const struct value *properties = trace_argument(traced, 4), *values = trace_argument(traced, 7);
    for (size_t i = 0; has_locations(interface) && i < value_length(values); i++) {
        int64_t property = value_integer(value_item(properties, i));
        if (property == GL_COMPATIBLE_SUBROUTINES)
            return; /* it has any number of values, so the rest do not line up */
        if (property != GL_LOCATION)
            continue;
        GLuint name = first_program(context, call);
        struct resource *resource =
            resource_get(context, name, key_of(interface, captured_integer(call, 2)));
        resource->location = value_integer(&values->items[i]);
        learn(context, name, interface, resource->location, resource->name);
    }
}

/* apitrace binds each attribute before a link, so a difference here is one that it could not. */
void replay_get_attribute_location(struct context *context, struct replay_call *call)
{
    const struct sp_gl *gl = context->gl;
    GLuint name = first_program(context, call);
    const char *text = value_text(trace_argument(call->traced, 1));
    GLint captured = (GLint)captured_result(call);
    if (!text || captured < 0 || call->traced->incomplete || !gl->GetAttribLocation ||
        program_get(context, name)->failure)
        return;
    GLint real = gl->GetAttribLocation(name, text);
    if (real < 0 || real == captured)
        return;
    size_t problem =
        replay_report(call->replay, SEVERITY_NOTE,
                      "the attribute %.80s is at %d, not at %d as captured", text, real, captured);
    omission_add(call->replay,
                 (struct omission){OMITTED_BY_TARGET, REACH_FRAGMENTS, .problem = problem});
}

void replay_uniform_subroutines(struct context *context, struct replay_call *call)
{
    GLenum stage = (GLenum)call->arguments[0].integer;
    int64_t count = call->arguments[1].integer;
    const GLuint *captured = call->arguments[2].pointer;
    GLuint name = ask_program(context, stage);
    GLuint *real = call_scratch(call, count > 0 ? count * sizeof *real : 0);
    for (int64_t i = 0; real && i < count; i++) {
        GLint place =
            translate(context, name, interface_of(GL_VERTEX_SUBROUTINE_UNIFORM, stage), i);
        if (place >= 0 && place < count)
            real[place] =
                translate(context, name, interface_of(GL_VERTEX_SUBROUTINE, stage), captured[i]);
    }
    call->arguments[2].pointer = real;
    call_invoke(context, call);
}
