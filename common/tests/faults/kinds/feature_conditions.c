#include "feature_conditions.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SHADERS = 8, MAX_SOURCE = 8192 };

bool is_enabled(const struct event *event, GLenum capability, GLint index)
{
    const struct sp_gl *gl = event->gl;
    keep_real_error();
    bool enabled =
        index < 0 ? gl->IsEnabled(capability) : gl->IsEnabledi(capability, (GLuint)index);
    return sp_gl_take_error(gl) == GL_NO_ERROR && enabled;
}

GLint state_value(const struct event *event, GLenum name)
{
    GLint values[16] = {0}; /* as many as a matrix has */
    keep_real_error();
    event->gl->GetIntegerv(name, values);
    return sp_gl_take_error(event->gl) == GL_NO_ERROR ? values[0] : 0;
}

bool query_is_active(const struct event *event, GLenum target)
{
    GLint query = 0;
    if (!sp_gl_is(event->info, 15, 30))
        return false;
    keep_real_error();
    event->gl->GetQueryiv(target, GL_CURRENT_QUERY, &query);
    return sp_gl_take_error(event->gl) == GL_NO_ERROR && query;
}

GLenum colour_format(const struct event *event)
{
    struct storage image;
    return event->surface.framebuffer
               ? describe_attachment(event, GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, &image)
               : GL_NONE;
}

static bool program_has_shader(const struct sp_gl *gl, GLint program, GLenum type, const char *text)
{
    GLuint shaders[MAX_SHADERS];
    GLsizei count = 0;
    if (program)
        gl->GetAttachedShaders((GLuint)program, MAX_SHADERS, &count, shaders);
    for (GLsizei i = 0; i < count; i++) {
        char source[MAX_SOURCE] = "";
        GLint found = GL_NONE;
        gl->GetShaderiv(shaders[i], GL_SHADER_TYPE, &found);
        gl->GetShaderSource(shaders[i], sizeof source, NULL, source);
        if ((!type || (GLenum)found == type) && strstr(source, text))
            return true;
    }
    return false;
}

bool has_shader(const struct event *event, GLenum type, const char *text)
{
    static const GLenum stages[] = {GL_VERTEX_SHADER,          GL_TESS_CONTROL_SHADER,
                                    GL_TESS_EVALUATION_SHADER, GL_GEOMETRY_SHADER,
                                    GL_FRAGMENT_SHADER,        GL_COMPUTE_SHADER};
    GLint program = state_value(event, GL_CURRENT_PROGRAM);
    GLint pipeline = program ? 0 : state_value(event, GL_PROGRAM_PIPELINE_BINDING);
    bool found = program_has_shader(event->gl, program, type, text);
    for (size_t i = 0; i < SP_COUNT(stages) && pipeline && !found; i++) {
        program = 0;
        event->gl->GetProgramPipelineiv((GLuint)pipeline, stages[i], &program);
        found = program_has_shader(event->gl, program, type, text);
    }
    sp_gl_take_error(event->gl);
    return found;
}

static bool condition_holds(const struct event *event, const char *condition)
{
    const char *colon = strchr(condition, ':'), *text = colon ? colon + 1 : "";
    char *rest;
    GLenum name = (GLenum)strtoul(text, &rest, 0);
    GLint value = *rest == ':' ? (GLint)strtol(rest + 1, NULL, 0) : -1;
    if (starts_with(condition, "enabled:") || starts_with(condition, "disabled:"))
        return is_enabled(event, name, value) == (*condition == 'e');
    if (starts_with(condition, "state:"))
        return value < 0 ? state_value(event, name) != 0 : state_value(event, name) == value;
    if (starts_with(condition, "query:"))
        return query_is_active(event, name);
    if (starts_with(condition, "format:"))
        return colour_format(event) == name;
    if (starts_with(condition, "stage:") || starts_with(condition, "no-stage:"))
        return has_shader(event, name, "") == (*condition == 's');
    if (starts_with(condition, "source:"))
        return has_shader(event, GL_NONE, text);
    if (starts_with(condition, "call:"))
        return strcmp(event->function, text) == 0;
    give_up("STENCIL_FAULT_WHEN has an unknown condition", condition);
}

bool conditions_hold(const struct event *event, const char *conditions)
{
    char *copy = sp_copy_text(conditions), *rest = NULL;
    bool all = true;
    for (char *each = strtok_r(copy, "+", &rest); each && all; each = strtok_r(NULL, "+", &rest))
        all = condition_holds(event, each);
    free(copy);
    return all;
}
