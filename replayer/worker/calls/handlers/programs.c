/* Handlers for shaders and programs. Applications try shaders that may fail, so a failure makes the
 * replay inconclusive only once the capture shows that the shader was built there, or used. */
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

static void report_failure(struct replay *replay, struct program *program, enum severity severity)
{
    if (!program || !program->failure)
        return;
    replay_report_at(replay, program->failed_call, program->failed_function, severity, "%s",
                     program->failure);
    forget_failure(program);
}

void programs_report_pending(struct replay *replay, struct share_group *group)
{
    size_t position = 0;
    for (struct program *program; (program = record_next(&group->programs, &position));)
        report_failure(replay, program, SEVERITY_NOTE);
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
    report_failure(call->replay, program_find(context, name), SEVERITY_NOTE);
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
}

void replay_compile_shader(struct context *context, struct replay_call *call)
{
    call_invoke(context, call);
    check_build(context, call, (GLuint)call->arguments[0].integer, GL_COMPILE_STATUS);
}

void replay_link_program(struct context *context, struct replay_call *call)
{
    call_invoke(context, call);
    bool created = call->dispatch->facts->result_names != NAMES_NONE;
    GLuint name = (GLuint)(created ? call->result.integer : call->arguments[0].integer);
    check_build(context, call, name, GL_LINK_STATUS);
    struct program *program = program_get(context, name);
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
        report_failure(call->replay, program, SEVERITY_INCONCLUSIVE);
    else if (program)
        forget_failure(program);
}

void replay_use_program(struct context *context, struct replay_call *call)
{
    GLuint name = (GLuint)call_integer(call, ROLE_PROGRAM, 0);
    bool whole = call->function == SP_GL_UseProgram || call->function == SP_GL_UseProgramObjectARB;
    report_failure(call->replay, program_find(context, name), SEVERITY_INCONCLUSIVE);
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
        report_failure(call->replay, program, SEVERITY_NOTE);
        program_free(program);
        sp_map_remove(&context->group->programs, name);
    }
}

void replay_program_string(struct context *context, struct replay_call *call)
{
    const struct sp_gl *gl = context->gl;
    call_invoke(context, call);
    if (call->error != GL_INVALID_OPERATION)
        return;
    const char *log = (const char *)gl->GetString(GL_PROGRAM_ERROR_STRING_ARB);
    sp_gl_take_error(gl);
    context->error =
        (struct raised_error){call->error, SEVERITY_INCONCLUSIVE, call->number, call->name, true};
    replay_report(call->replay, SEVERITY_NOTE,
                  "the assembly program does not load on this target: %.300s", log ? log : "");
}
