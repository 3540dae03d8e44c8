/* What each program does besides colouring fragments. */
#include "trace/reader.h"
#include "worker/replay/context.h"
#include "worker/verify/side_effects/side_effects.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *word;
    unsigned trait;
} keywords[] = {
    {"imageStore", SHADER_STORES},
    {"imageAtomic", SHADER_STORES},
    {"atomic_uint", SHADER_STORES},
    {"shader_buffer_store", SHADER_STORES},
    {"framebuffer_fetch", SHADER_READS_BACK},
    {"pixel_local_storage", SHADER_STORES},
    {"gl_FragStencilRef", SHADER_EXPORTS_REF},
    {"gl_ViewportIndex", SHADER_PICKS_VIEWPORT},
    {"EmitVertex", SHADER_EMITS_VERTICES},
    {"EmitStreamVertex", SHADER_EMITS_VERTICES},
    {"usampler", SHADER_SAMPLES_INTEGERS},
};

/* "buffer NAME {" or "buffer readonly NAME {", with no "readonly" anywhere in the declaration. */
static bool declares_writable_buffer(const char *source)
{
    for (const char *at = strstr(source, "buffer"); at; at = strstr(at + 1, "buffer")) {
        const char *end = at + strlen("buffer");
        if ((at > source && (isalnum((unsigned char)at[-1]) || at[-1] == '_')) ||
            !isspace((unsigned char)*end))
            continue;
        while (isalnum((unsigned char)*end) || isspace((unsigned char)*end) || *end == '_')
            end++;
        const char *start = at;
        while (start > source && !strchr(";}\n", start[-1]))
            start--;
        while (start < end && strncmp(start, "readonly", strlen("readonly")) != 0)
            start++;
        if (*end == '{' && start == end)
            return true;
        at = end - 1;
    }
    return false;
}

unsigned shader_traits(const char *source)
{
    unsigned traits = declares_writable_buffer(source) ? SHADER_STORES : 0;
    for (size_t i = 0; i < SP_COUNT(keywords); i++)
        traits |= strstr(source, keywords[i].word) ? keywords[i].trait : 0;
    return traits;
}

/* A word may run from one string into the next. */
static unsigned traits_of_strings(const struct value *strings)
{
    size_t size = 1;
    for (size_t i = 0; i < value_length(strings); i++)
        size += value_text(value_item(strings, i)) ? strlen(value_text(value_item(strings, i))) : 0;
    char *source = sp_alloc(size, 1);
    char *end = source;
    for (size_t i = 0; i < value_length(strings); i++)
        end = value_text(value_item(strings, i)) ? stpcpy(end, value_text(value_item(strings, i)))
                                                 : end;
    unsigned traits = shader_traits(source);
    free(source);
    return traits;
}

static unsigned get_traits(const struct sp_map *traits, int64_t name)
{
    const struct sp_map_entry *entry = sp_map_find(traits, (uint32_t)name);
    return entry ? (unsigned)entry->value : 0;
}

/* Traits only ever add up, since a name may stand for several objects in several contexts. */
static void add_traits(struct sp_map *traits, int64_t name, unsigned more)
{
    if (more)
        sp_map_put(traits, (uint32_t)name, get_traits(traits, name) | more);
}

/* Shaders may get their source after they are attached, and be detached after the link. */
static void inherit_traits(struct sp_map *traits, const struct sp_gl *gl, GLuint program)
{
    GLuint shaders[256];
    GLsizei count = 0;
    if (traits->count > 0 && gl->GetAttachedShaders && gl->IsProgram(program))
        gl->GetAttachedShaders(program, SP_COUNT(shaders), &count, shaders);
    for (GLsizei i = 0; i < count; i++)
        add_traits(traits, program, get_traits(traits, shaders[i]));
}

void programs_watch(struct sp_map *traits, const struct sp_context *context,
                    const struct replay_call *call)
{
    const union gl_value *arguments = call->arguments;
    switch (call->flags & CALL_REFUSED ? -1 : call->function) {
    case SP_GL_ShaderSource:
    case SP_GL_ShaderSourceARB:
        add_traits(traits, arguments[0].integer,
                   traits_of_strings(trace_argument(call->traced, 2)));
        break;
    case SP_GL_CreateShaderProgramv:
    case SP_GL_CreateShaderProgramvEXT:
        add_traits(traits, call->result.integer,
                   traits_of_strings(trace_argument(call->traced, 2)));
        break;
    case SP_GL_SpecializeShader:
    case SP_GL_SpecializeShaderARB:
    case SP_GL_ProgramBinary:
    case SP_GL_ProgramBinaryOES:
        add_traits(traits, arguments[0].integer, ~0U);
        break;
    case SP_GL_LinkProgram:
    case SP_GL_LinkProgramARB:
        inherit_traits(traits, &context->gl, (GLuint)arguments[0].integer);
        break;
    default:
        break;
    }
}

unsigned programs_current_traits(const struct sp_map *traits, const struct sp_context *context)
{
    static const GLenum stages[] = {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER, GL_GEOMETRY_SHADER,
                                    GL_TESS_CONTROL_SHADER, GL_TESS_EVALUATION_SHADER};
    if (traits->count == 0 || !context->gl.UseProgram)
        return 0;
    GLint program = get_integer(&context->gl, GL_CURRENT_PROGRAM);
    GLint pipeline = !program && context->gl.GetProgramPipelineiv
                         ? get_integer(&context->gl, GL_PROGRAM_PIPELINE_BINDING)
                         : 0;
    unsigned found = get_traits(traits, program);
    for (size_t i = 0; pipeline && i < SP_COUNT(stages); i++) {
        context->gl.GetProgramPipelineiv((GLuint)pipeline, stages[i], &program);
        found |= get_traits(traits, program);
    }
    return found;
}

bool trace_uses_query_results(const char *path, const struct limits *limits)
{
    struct sp_error error;
    struct trace *trace = trace_open(path, limits, &error);
    struct arena dispatches = {0};
    bool uses = !trace;
    for (const struct trace_call *call; !uses && (call = trace_next(trace));) {
        unsigned traits = dispatch_of(call, &dispatches)->traits;
        uses = traits & TRAIT_USES_QUERY ||
               (traits & TRAIT_BINDS_BUFFER && trace_integer(call, 0) == GL_QUERY_BUFFER);
    }
    arena_free(&dispatches);
    trace_close(trace);
    return uses;
}
