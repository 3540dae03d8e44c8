/* Handlers for shaders and programs. Applications try shaders that may fail, so a failure counts
 * only once the program is used. */
#include "worker/calls/handlers/handlers.h"

#include <stdlib.h>
#include <string.h>

enum { LOG_SIZE = 400 };

struct program *program_find(const struct context *context, GLuint name)
{
    return sp_map_get_pointer(&context->group->programs, name);
}

struct program *program_get(struct context *context, GLuint name)
{
    return record_get(&context->group->programs, name, sizeof(struct program));
}

GLuint first_program(struct context *context, const struct replay_call *call)
{
    return (GLuint)name_translate(context, NAMES_PROGRAM, (GLuint)captured_integer(call, 0));
}

static void forget_failure(struct program *program)
{
    free(program->failure);
    program->failure = NULL;
}

static void report_failure(struct replay *replay, struct program *program)
{
    if (!program || !program->failure)
        return;
    program->problem = replay_report_at(replay, program->failed_call, program->failed_function,
                                        SEVERITY_NOTE, "%s", program->failure);
    forget_failure(program);
}

void programs_report_pending(struct replay *replay, struct share_group *group)
{
    size_t position = 0;
    for (struct program *program; (program = record_next(&group->programs, &position));)
        report_failure(replay, program);
}

static void note_failure(struct context *context, const struct replay_call *call, GLuint name,
                         const char *what, const char *log)
{
    struct program *program = program_get(context, name);
    int length = (int)strlen(log);
    while (length > 0 && log[length - 1] == '\n')
        length--;
    forget_failure(program);
    program->failure = sp_format("%s%s%.*s", what, length ? ": " : "", length, log);
    program->failed_call = replay_setup(call->replay)->call->number;
    program->failed_function = replay_setup(call->replay)->call->name;
    program->broken = call->dispatch->handler == HANDLER(replay_program_binary) ? OMITTED_BY_CAPTURE
                                                                                : OMITTED_BY_TARGET;
}

static void check_build(struct context *context, const struct replay_call *call, GLuint name,
                        GLenum status_name)
{
    const struct sp_gl *gl = context->gl;
    bool shader = status_name == GL_COMPILE_STATUS;
    void (*get)(GLuint, GLenum, GLint *) = shader ? gl->GetShaderiv : gl->GetProgramiv;
    void (*get_log)(GLuint, GLsizei, GLsizei *, GLchar *) =
        shader ? gl->GetShaderInfoLog : gl->GetProgramInfoLog;
    get = get ? get : gl->GetObjectParameterivARB;
    get_log = get_log ? get_log : gl->GetInfoLogARB;
    GLint built = GL_TRUE;
    if (get && name)
        get(name, status_name, &built);
    struct program *program = program_find(context, name);
    report_failure(call->replay, program);
    if (program)
        program->broken = NOT_OMITTED;
    if (built)
        return;
    char log[LOG_SIZE + 1] = "";
    if (get_log)
        get_log(name, LOG_SIZE, NULL, log);
    note_failure(context, call, name,
                 shader ? "the shader does not compile on this target"
                        : "the program does not link on this target",
                 log);
}

/* A word may run from one of the strings into the next. */
static void note_source(struct context *context, GLuint name, GLint stage,
                        const struct value *strings)
{
    size_t size = 1;
    for (size_t i = 0; i < value_length(strings); i++)
        size += value_text(&strings->items[i]) ? strings->items[i].count : 0;
    char *source = sp_alloc(size, 1), *end = source;
    for (size_t i = 0; i < value_length(strings); i++)
        end = value_text(&strings->items[i]) ? stpcpy(end, strings->items[i].bytes) : end;
    enum spread spread = shader_spread(source, stage == GL_FRAGMENT_SHADER);
    program_get(context, name)->spread = spread;
    context->group->has_spreading_programs |= spread != SPREADS_NOWHERE;
    context->group->fetches_framebuffer |= strstr(source, "framebuffer_fetch") != NULL;
    free(source);
}

static void inherit_from_shaders(struct context *context, GLuint name, struct program *program)
{
    GLuint shaders[64];
    GLsizei count = 0;
    if (!context->group->has_spreading_programs)
        return;
    if (context->gl->GetAttachedShaders)
        context->gl->GetAttachedShaders(name, SP_COUNT(shaders), &count, shaders);
    bool known = count > 0 && count < (GLsizei)SP_COUNT(shaders);
    program->spread = known ? SPREADS_NOWHERE : SPREADS_TO_MEMORY;
    for (GLsizei i = 0; known && i < count; i++) {
        enum spread spread = program_get(context, shaders[i])->spread;
        program->spread = spread > program->spread ? spread : program->spread;
    }
}

enum spread program_spread(const struct context *context)
{
    if (!context)
        return SPREADS_TO_MEMORY;
    enum spread least =
        context->group->has_assembly_programs ? SPREADS_TO_FRAGMENTS : SPREADS_NOWHERE;
    if (!context->group->has_spreading_programs)
        return least;
    if (!outside_begin_end(context) || context->has_pipelines || !sp_gl_is(context->info, 20, 20))
        return SPREADS_TO_MEMORY;
    const struct program *program =
        program_find(context, (GLuint)get_integer(context->gl, GL_CURRENT_PROGRAM));
    return program ? program->spread : least;
}

void replay_shader_source(struct context *context, struct replay_call *call)
{
    static const char version[] = "#version 100\n";
    int64_t count = call->arguments[1].integer;
    const char **strings = call->arguments[2].pointer;
    bool versioned = !context->es_on_desktop || count < 1 || count == INT32_MAX;
    for (int64_t i = 0; i < count && !versioned; i++) {
        for (const char *at = strings[i]; !versioned && (at = strchr(at, '#')); at++)
            versioned = strncmp(at + 1 + strspn(at + 1, " \t"), "version", 7) == 0;
    }
    if (!versioned) {
        /* With no version, desktop GL would take an ES shader for GLSL 1.10. */
        const char **longer = call_scratch(call, (count + 1) * sizeof *longer);
        if (!longer)
            return;
        longer[0] = version;
        memcpy(longer + 1, strings, count * sizeof *longer);
        call->arguments[1].integer++;
        call->arguments[2].pointer = longer;
        call->arguments[3].pointer = NULL;
    }
    call_invoke(context, call);
    GLuint shader = (GLuint)call->arguments[0].integer;
    GLint stage = 0;
    if (call->error == GL_NO_ERROR && context->gl->GetShaderiv)
        context->gl->GetShaderiv(shader, GL_SHADER_TYPE, &stage);
    note_source(context, shader, stage, trace_argument(call->traced, 2));
}

void replay_compile_shader(struct context *context, struct replay_call *call)
{
    call_invoke(context, call);
    GLuint name = (GLuint)call->arguments[0].integer;
    check_build(context, call, name, GL_COMPILE_STATUS);
    /* SPIR-V has no source to read. */
    if (call->dispatch->facts->count == 5) {
        program_get(context, name)->spread = SPREADS_TO_MEMORY;
        context->group->has_spreading_programs = true;
    }
}

void replay_link_program(struct context *context, struct replay_call *call)
{
    call_invoke(context, call);
    bool created = call->dispatch->facts->result_names != NAMES_NONE;
    GLuint name = (GLuint)(created ? call->result.integer : call->arguments[0].integer);
    check_build(context, call, name, GL_LINK_STATUS);
    struct program *program = program_get(context, name);
    if (created)
        note_source(context, name, (GLint)call->arguments[0].integer,
                    trace_argument(call->traced, 2));
    else
        inherit_from_shaders(context, name, program);
    if (!program->failure)
        locations_refresh(context, name, program);
}

/* apitrace makes this call fail, so that the program falls back on source. */
void replay_program_binary(struct context *context, struct replay_call *call)
{
    note_failure(context, call, first_program(context, call),
                 "a program binary works only on the captured driver", "");
}

void replay_get_build_status(struct context *context, struct replay_call *call)
{
    int64_t name = captured_integer(call, 1);
    const struct value *status = captured_pointee(call, 2);
    if ((name != GL_COMPILE_STATUS && name != GL_LINK_STATUS) || status->kind == VALUE_ABSENT)
        return;
    struct program *program = program_find(context, first_program(context, call));
    if (value_integer(status))
        report_failure(call->replay, program);
    else if (program) {
        forget_failure(program);
        program->broken = NOT_OMITTED;
    }
}

void replay_use_program(struct context *context, struct replay_call *call)
{
    GLuint name = (GLuint)call_integer(call, ROLE_PROGRAM, 0);
    bool whole = call->function == SP_GL_UseProgram || call->function == SP_GL_UseProgramObjectARB;
    struct program *program = program_find(context, name);
    enum omission_cause broken = program ? program->broken : NOT_OMITTED;
    report_failure(call->replay, program);
    /* The draws that are made with a whole program are each left unjudged. */
    bool followed = whole && !(call->flags & CALL_COMPILED);
    if (broken)
        omission_add(call->replay, (struct omission){broken, REACH_FRAGMENTS, .refused = !followed,
                                                     .problem = program->problem});
    context->wrong_program = followed ? broken : context->wrong_program;
    context->has_program = name || !followed;
    call_invoke(context, call);
    context->has_pipelines |= call->dispatch->facts->parameters[0].names == NAMES_PIPELINE;
    /* The driver cannot say which program a list will have in use. */
    context->program_known = whole && call->flags & CALL_COMPILED;
    context->program = name;
}

void replay_delete_program(struct context *context, struct replay_call *call)
{
    const struct sp_gl *gl = context->gl;
    GLuint name = (GLuint)call->arguments[0].integer;
    struct program *program = program_find(context, name);
    call_invoke(context, call);
    /* One that is in use or attached lives on. */
    if (!gl->IsProgram || !gl->IsShader || gl->IsProgram(name) || gl->IsShader(name))
        return;
    name_forget(call->replay, NAMES_PROGRAM, (GLuint)captured_integer(call, 0));
    if (program) {
        report_failure(call->replay, program);
        program_free(program);
        sp_map_remove(&context->group->programs, name);
    }
}

void replay_program_string(struct context *context, struct replay_call *call)
{
    const struct sp_gl *gl = context->gl;
    call_invoke(context, call);
    context->group->has_assembly_programs = true;
    if (call->error != GL_INVALID_OPERATION || call->flags & CALL_FAILED)
        return;
    const char *log = (const char *)gl->GetString(GL_PROGRAM_ERROR_STRING_ARB);
    sp_gl_take_error(gl);
    /* Programs try out what their driver accepts, so a later glGetError may yet excuse it. */
    context->suspected[REACH_FRAGMENTS].error.serious = true;
    replay_report(call->replay, SEVERITY_NOTE,
                  "the assembly program does not load on this target: %.300s", log ? log : "");
}
