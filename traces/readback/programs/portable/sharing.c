/* Objects that one context makes and another uses, and equal names that mean different objects. */
#include "../support/program.h"

/* Opens a window with a second context, which shares with the first, and leaves the first current.
 */
static struct view start_sharing(struct context *second)
{
    struct view view = start();
    *second = create_context(&view.context);
    return view;
}

/* The texture outlives the context that made it. */
static void shared_texture(void)
{
    struct context second;
    struct view view = start_sharing(&second);
    GLuint texture = bind_new_texture();
    upload_stripes(3);
    glFinish();
    make_current(view.window, &second);
    winsys->destroy_context(view.context.handle);
    clear(2);
    glBindTexture(GL_TEXTURE_2D, texture);
    increment_through_texture();
    read_back(WIDTH, HEIGHT);
}

/* Framebuffer objects are not shared, so each context has its own round the one renderbuffer. */
static void shared_renderbuffer(void)
{
    struct context second;
    struct view view = start_sharing(&second);
    GLuint stencil = new_renderbuffer(GL_STENCIL_INDEX8, 0, 50, 70), framebuffers[2];
    for (int turn = 0; turn < 4; turn++) {
        make_current(view.window, turn % 2 ? &second : &view.context);
        if (turn < 2) {
            framebuffers[turn] = bind_new_framebuffer();
            glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                                      stencil);
            glViewport(0, 0, 50, 70);
        }
        if (turn == 0)
            clear(1);
        increment(turn);
        read_back_framebuffer(framebuffers[turn % 2], 50, 70, 0);
        glFinish();
    }
}

static void shared_buffer(void)
{
    struct context second;
    struct view view = start_sharing(&second);
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof shapes, shapes, GL_STATIC_DRAW);
    glFinish();
    make_current(view.window, &second);
    draw_scene(0);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glDrawArrays(GL_TRIANGLES, 6, 9);
    read_back(WIDTH, HEIGHT);
}

static GLuint compile_increment(int shape)
{
    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    increment(shape);
    glEndList();
    return list;
}

/* The third context shares nothing, and gives the same name to another list. */
static void shared_display_list(void)
{
    struct context second;
    struct view view = start_sharing(&second);
    struct context apart = create_context(NULL);
    GLuint list = compile_increment(2);
    make_current(view.window, &apart);
    REQUIRE(compile_increment(3) == list);
    clear(1);
    glCallList(list);
    read_back(WIDTH, HEIGHT);
    make_current(view.window, &second);
    glCallList(list);
    read_back(WIDTH, HEIGHT);
}

const struct program sharing_programs[] = {
    {"glx-shared-texture", ON_GLX_VISUAL, API_LEGACY, shared_texture},
    {"wgl-shared-texture", ON_WGL, API_LEGACY, shared_texture},
    {"egl-shared-renderbuffer", ON_EGL_PBUFFER, API_ES3, shared_renderbuffer},
    {"wgl-shared-renderbuffer", ON_WGL_ARB, API_CORE, shared_renderbuffer},
    {"glx-shared-buffer", ON_GLX_CONFIG, API_CORE, shared_buffer},
    {"glx-shared-display-list", ON_GLX_VISUAL, API_LEGACY, shared_display_list},
    {"wgl-shared-display-list", ON_WGL, API_LEGACY, shared_display_list},
    {0}};
