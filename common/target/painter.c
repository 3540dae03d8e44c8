#include "target/painter.h"

#include <stdlib.h>

static bool attach_shader(const struct sp_gl *gl, GLuint program, GLenum kind, const char *source,
                          struct sp_error *error)
{
    GLuint shader = gl->CreateShader(kind);
    gl->ShaderSource(shader, 1, &source, NULL);
    gl->CompileShader(shader);
    GLint compiled = 0;
    gl->GetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (compiled) {
        gl->AttachShader(program, shader);
    } else {
        char log[512] = "";
        if (gl->GetShaderInfoLog)
            gl->GetShaderInfoLog(shader, sizeof log - 1, NULL, log);
        sp_error_set(error, SP_EXIT_TARGET, "the driver does not compile a %s shader: %s",
                     kind == GL_VERTEX_SHADER ? "vertex" : "fragment", log);
    }
    gl->DeleteShader(shader);
    return compiled != 0;
}

GLuint sp_program_build(const struct sp_gl *gl, const char *vertex_source,
                        const char *fragment_source, struct sp_error *error)
{
    GLuint program = gl->CreateProgram();
    if (attach_shader(gl, program, GL_VERTEX_SHADER, vertex_source, error) &&
        attach_shader(gl, program, GL_FRAGMENT_SHADER, fragment_source, error)) {
        gl->BindAttribLocation(program, 0, "position");
        gl->LinkProgram(program);
        GLint linked = 0;
        gl->GetProgramiv(program, GL_LINK_STATUS, &linked);
        if (linked)
            return program;
        char log[512] = "";
        if (gl->GetProgramInfoLog)
            gl->GetProgramInfoLog(program, sizeof log - 1, NULL, log);
        sp_error_set(error, SP_EXIT_TARGET, "the driver does not link a program: %s", log);
    }
    gl->DeleteProgram(program);
    return 0;
}

void sp_painter_sources(const struct sp_gl_info *info, enum sp_colour_source source, char **vertex,
                        char **fragment)
{
    /* Draws with one program meet the depths that another has written, so positions are invariant
     * wherever GLSL can say so. Some drivers of GL 2.1 have only GLSL 1.10. */
    bool invariant = sp_gl_is(info, 30, 20);
    const char *version = info->es              ? "100"
                          : !invariant          ? "110"
                          : !info->core         ? "120"
                          : info->version >= 32 ? "150"
                          : info->version == 31 ? "140"
                                                : "130";
    *vertex = sp_format("#version %s\n%s vec4 position;\n%s"
                        "void main() { gl_Position = position; %s}\n",
                        version, info->core ? "in" : "attribute",
                        invariant ? "invariant gl_Position;\n" : "",
                        info->es ? "gl_PointSize = 1.0; " : "");
    if (source == SP_COLOUR_NONE)
        *fragment = sp_format("#version %s\nvoid main() {}\n", version);
    else
        *fragment = sp_format(
            "#version %s\n%s %svec4 colour%s;\n%svoid main() { %s = colour; }\n", version,
            source == SP_COLOUR_WHITE ? "const" : "uniform", info->es ? "mediump " : "",
            source == SP_COLOUR_WHITE ? " = vec4(1.0)" : "", info->core ? "out vec4 result;\n" : "",
            info->core ? "result" : "gl_FragColor");
}

static GLuint build_flat_program(const struct sp_painter *painter, struct sp_error *error)
{
    char *vertex, *fragment;
    sp_painter_sources(painter->info, SP_COLOUR_UNIFORM, &vertex, &fragment);
    GLuint program = sp_program_build(painter->gl, vertex, fragment, error);
    free(vertex);
    free(fragment);
    return program;
}

/* What the painter calls, and what the reads and writes of stencil_io.h call unless they can do
 * without it. A test withholds each function that these files name. */
static const int needed_always[] = {
    SP_GL_Clear,       SP_GL_ClearColor,  SP_GL_ClearStencil, SP_GL_ColorMask,  SP_GL_Disable,
    SP_GL_DrawArrays,  SP_GL_Enable,      SP_GL_PixelStorei,  SP_GL_ReadPixels, SP_GL_Scissor,
    SP_GL_StencilFunc, SP_GL_StencilMask, SP_GL_StencilOp,    SP_GL_Viewport,   -1};
static const int needed_without_shaders[] = {SP_GL_Color4f,       SP_GL_EnableClientState,
                                             SP_GL_LoadIdentity,  SP_GL_MatrixMode,
                                             SP_GL_VertexPointer, -1};
static const int needed_with_shaders[] = {SP_GL_AttachShader,
                                          SP_GL_BindAttribLocation,
                                          SP_GL_BindBuffer,
                                          SP_GL_BufferData,
                                          SP_GL_CompileShader,
                                          SP_GL_CreateProgram,
                                          SP_GL_CreateShader,
                                          SP_GL_DeleteBuffers,
                                          SP_GL_DeleteProgram,
                                          SP_GL_DeleteShader,
                                          SP_GL_EnableVertexAttribArray,
                                          SP_GL_GenBuffers,
                                          SP_GL_GetProgramiv,
                                          SP_GL_GetShaderiv,
                                          SP_GL_GetUniformLocation,
                                          SP_GL_LinkProgram,
                                          SP_GL_ShaderSource,
                                          SP_GL_Uniform4f,
                                          SP_GL_UseProgram,
                                          SP_GL_VertexAttribPointer,
                                          -1};
static const int needed_from_version_3[] = {SP_GL_BindVertexArray, SP_GL_DeleteVertexArrays,
                                            SP_GL_GenVertexArrays,
                                            SP_GL_GetFramebufferAttachmentParameteriv, -1};

static bool has_functions(const struct sp_context *context, const int *functions,
                          struct sp_error *error)
{
    for (; *functions >= 0; functions++) {
        const char *name = sp_gl_function_name(*functions);
        if (sp_gl_lacks(&context->info, *functions))
            return sp_fail(error, SP_EXIT_TARGET, SP_ABSENT_FUNCTION, name);
        if (!sp_gl_function_get(&context->gl, *functions))
            return sp_fail(error, SP_EXIT_TARGET, "GL %s is too old to have %s",
                           context->info.version_text, name);
    }
    return true;
}

bool sp_painter_init(struct sp_painter *painter, const struct sp_context *context,
                     struct sp_error *error)
{
    const struct sp_gl *gl = &context->gl;
    *painter = (struct sp_painter){.gl = gl, .info = &context->info};
    const struct sp_gl_info *info = painter->info;
    bool shaders = sp_gl_is(info, 20, 20);
    if (!has_functions(context, needed_always, error) ||
        !has_functions(context, shaders ? needed_with_shaders : needed_without_shaders, error) ||
        (sp_gl_is(info, 30, 30) && !has_functions(context, needed_from_version_3, error)))
        return false;
    if (!shaders)
        return true;
    painter->program = build_flat_program(painter, error);
    if (!painter->program)
        return false;
    painter->colour_location = gl->GetUniformLocation(painter->program, "colour");
    gl->GenBuffers(1, &painter->buffer);
    if (sp_gl_is(painter->info, 30, 30))
        gl->GenVertexArrays(1, &painter->vertex_array);
    return true;
}

void sp_painter_release(struct sp_painter *painter)
{
    const struct sp_gl *gl = painter->gl;
    if (painter->vertex_array)
        gl->DeleteVertexArrays(1, &painter->vertex_array);
    if (painter->buffer)
        gl->DeleteBuffers(1, &painter->buffer);
    if (painter->program)
        gl->DeleteProgram(painter->program);
    *painter = (struct sp_painter){0};
}

void sp_painter_bind(const struct sp_painter *painter)
{
    const struct sp_gl *gl = painter->gl;
    if (!painter->program) {
        gl->MatrixMode(GL_PROJECTION);
        gl->LoadIdentity();
        gl->MatrixMode(GL_MODELVIEW);
        gl->LoadIdentity();
        gl->EnableClientState(GL_VERTEX_ARRAY);
        return;
    }
    gl->UseProgram(painter->program);
    if (painter->vertex_array)
        gl->BindVertexArray(painter->vertex_array);
    gl->BindBuffer(GL_ARRAY_BUFFER, painter->buffer);
    gl->VertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, NULL);
    gl->EnableVertexAttribArray(0);
}

void sp_painter_colour(const struct sp_painter *painter, float red, float green, float blue,
                       float alpha)
{
    if (painter->program)
        painter->gl->Uniform4f(painter->colour_location, red, green, blue, alpha);
    else
        painter->gl->Color4f(red, green, blue, alpha);
}

void sp_painter_vertices(const struct sp_painter *painter, const float *positions, int count)
{
    if (painter->program)
        painter->gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(3 * sizeof(float) * count), positions,
                                GL_STREAM_DRAW);
    else
        painter->gl->VertexPointer(3, GL_FLOAT, 0, positions);
}

void sp_painter_fill(const struct sp_painter *painter)
{
    static const float triangle[] = {-1, -1, 0, 3, -1, 0, -1, 3, 0};
    sp_painter_vertices(painter, triangle, 3);
    painter->gl->DrawArrays(GL_TRIANGLES, 0, 3);
}
