/* Calls that were errors when they were captured, and so did nothing. */
#include "../support/program.h"

/* Whether the capture shows glGetError after each mistake. */
static bool checks_errors;

static void require_error(GLenum error)
{
    if (checks_errors)
        REQUIRE(glGetError() == error);
    else
        require_untraced_error(error);
}

/* The call before this was a draw or a clear that failed. */
static void read_back_after_error(GLenum error)
{
    mark_call();
    require_error(error);
    read_back(WIDTH, HEIGHT);
}

static void draw_without_vertex_array(void)
{
    GLint array = 0;
    start();
    draw_scene(1);
    glGetIntegerv(GL_VERTEX_ARRAY_BINDING, &array);
    glBindVertexArray(0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    read_back_after_error(GL_INVALID_OPERATION);
    glBindVertexArray(array);
    increment(4);
    read_back(WIDTH, HEIGHT);
}

/* Using a program that did not link fails, so the draw after it has the earlier program. */
static void unlinked_program(void)
{
    start();
    draw_scene(2);
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER), broken = glCreateProgram();
    glShaderSource(shader, 1, &(const char *){"void main() { discard }"}, NULL);
    glCompileShader(shader);
    glAttachShader(broken, shader);
    glLinkProgram(broken);
    GLint status = GL_TRUE;
    glGetProgramiv(broken, GL_LINK_STATUS, &status);
    REQUIRE(!status);
    glUseProgram(broken);
    require_error(GL_INVALID_OPERATION);
    increment(5);
    read_back(WIDTH, HEIGHT);
}

/* With no program the results of a draw are undefined, so the next clear hides them. */
static void draw_without_program(void)
{
    GLint used = 0;
    start();
    clear(1);
    glGetIntegerv(GL_CURRENT_PROGRAM, &used);
    glUseProgram(0);
    glUniform1f(0, 1);
    require_error(GL_INVALID_OPERATION);
    draw_shape(0);
    glUseProgram(used);
    draw_scene(3);
    read_back(WIDTH, HEIGHT);
}

static void invalid_enums(void)
{
    start();
    draw_scene(1);
    glEnable(GL_TEXTURE_2D);
    require_error(GL_INVALID_ENUM);
    glStencilFunc(GL_KEEP, 9, 0);
    require_error(GL_INVALID_ENUM);
    glStencilOp(GL_ZERO, GL_ZERO, GL_ALWAYS);
    require_error(GL_INVALID_ENUM);
    glStencilMaskSeparate(GL_LEFT, 0);
    require_error(GL_INVALID_ENUM);
    glDrawArrays(GL_QUADS, 0, 3);
    read_back_after_error(GL_INVALID_ENUM);
    glClear(GL_STENCIL_BUFFER_BIT | 1);
    read_back_after_error(GL_INVALID_VALUE);
    draw_shape(3);
    read_back(WIDTH, HEIGHT);
}

static void negative_sizes(void)
{
    start();
    draw_scene(2);
    glViewport(0, 0, 200, -1);
    require_error(GL_INVALID_VALUE);
    glEnable(GL_SCISSOR_TEST);
    glScissor(5, 5, -10, 200);
    require_error(GL_INVALID_VALUE);
    glDrawArrays(GL_TRIANGLES, 0, -3);
    read_back_after_error(GL_INVALID_VALUE);
    increment(0);
    read_back(WIDTH, HEIGHT);
    bind_complete_framebuffer(0, WIDTH, HEIGHT);
    draw_scene(4);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, -1, 20);
    require_error(GL_INVALID_VALUE);
    increment(1);
    read_back(WIDTH, HEIGHT);
}

static void no_accumulation_buffer(void)
{
    start();
    draw_scene(3);
    glClear(GL_ACCUM_BUFFER_BIT);
    glAccum(GL_LOAD, 0.5F);
    require_error(GL_INVALID_OPERATION);
    glAccum(GL_RETURN, 1);
    require_error(GL_INVALID_OPERATION);
    increment(0);
    read_back(WIDTH, HEIGHT);
}

static void state_inside_begin(void)
{
    start();
    draw_scene(1);
    glBegin(GL_TRIANGLES);
    glStencilOp(GL_ZERO, GL_ZERO, GL_ZERO);
    glClear(GL_STENCIL_BUFFER_BIT);
    for (int i = 0; i < 6; i += 2)
        glVertex2fv(&shapes[4][i]);
    glEnd();
    read_back_after_error(GL_INVALID_OPERATION);
    glPopAttrib();
    require_error(GL_STACK_UNDERFLOW);
    draw_shape(5);
    read_back(WIDTH, HEIGHT);
}

/* It clears and draws before the framebuffer has an attachment. */
static void incomplete_framebuffer(void)
{
    start();
    draw_scene(1);
    bind_new_framebuffer();
    clear(9);
    require_error(GL_INVALID_FRAMEBUFFER_OPERATION);
    increment(2);
    require_error(GL_INVALID_FRAMEBUFFER_OPERATION);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    increment(3);
    read_back(WIDTH, HEIGHT);
}

/* One glGetError for the whole frame reports a mistake that was made long before. */
static void error_reported_late(void)
{
    struct view view = start();
    glStencilOp(GL_KEEP, GL_KEEP, GL_LESS);
    draw_scene(5);
    mark_call();
    REQUIRE(glGetError() == GL_INVALID_ENUM);
    read_back(WIDTH, HEIGHT);
    winsys->swap(view.window);
}

#define CHECKED(function)                                                                          \
    static void function##_checked(void)                                                           \
    {                                                                                              \
        checks_errors = true;                                                                      \
        function();                                                                                \
    }
CHECKED(draw_without_vertex_array)
CHECKED(invalid_enums)
CHECKED(negative_sizes)
CHECKED(no_accumulation_buffer)
CHECKED(draw_without_program)

const struct program error_programs[] = {
    {"glx-draw-without-vertex-array", ON_GLX_CONFIG, API_CORE, draw_without_vertex_array},
    {"egl-draw-without-vertex-array-checked", ON_EGL_PBUFFER, API_CORE,
     draw_without_vertex_array_checked},
    {"egl-unlinked-program", ON_EGL_WINDOW, API_ES2, unlinked_program},
    {"egl-draw-without-program", ON_EGL_PBUFFER, API_ES3, draw_without_program},
    {"glx-draw-without-program-checked", ON_GLX_CONFIG, API_CORE, draw_without_program_checked},
    {"egl-invalid-enums", ON_EGL_WINDOW, API_ES2, invalid_enums},
    {"glx-invalid-enums-checked", ON_GLX_CONFIG, API_CORE, invalid_enums_checked},
    {"glx-negative-sizes", ON_GLX_CONFIG, API_CORE, negative_sizes},
    {"egl-negative-sizes-checked", ON_EGL_WINDOW, API_ES3, negative_sizes_checked},
    {"egl-no-accumulation-buffer", ON_EGL_WINDOW, API_LEGACY, no_accumulation_buffer},
    {"glx-no-accumulation-buffer-checked", ON_GLX_VISUAL, API_LEGACY,
     no_accumulation_buffer_checked},
    {"glx-state-inside-begin", ON_GLX_VISUAL, API_LEGACY, state_inside_begin},
    {"egl-incomplete-framebuffer", ON_EGL_PBUFFER, API_ES2, incomplete_framebuffer},
    {"glx-error-reported-late", ON_GLX_VISUAL, API_LEGACY, error_reported_late},
    {0}};
