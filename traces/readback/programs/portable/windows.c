/* Windows whose size a replayer has to work out, and viewports that could mislead it. */
#include "../support/program.h"

static void no_viewport(void)
{
    struct view view = start();
    for (int frame = 0; frame < 2; frame++) {
        draw_scene(frame);
        read_back(WIDTH, HEIGHT);
        winsys->swap(view.window);
    }
}

/* A split screen: no viewport covers the window. */
static void small_viewports(void)
{
    struct view view = start();
    for (int frame = 0; frame < 2; frame++) {
        glViewport(0, 0, 30, 20);
        draw_scene(frame + 1);
        read_back(WIDTH, HEIGHT);
        glViewport(25, 15, 30, 25);
        increment(3);
        read_back(WIDTH, HEIGHT);
        winsys->swap(view.window);
    }
}

/* Zooms in by enlarging the viewport in mid-frame. */
static void large_viewport(void)
{
    struct view view = start();
    draw_scene(1);
    read_back(WIDTH, HEIGHT);
    glViewport(0, 0, 2 * WIDTH, 2 * HEIGHT);
    increment(4);
    read_back_corner(WIDTH, HEIGHT);
    glViewport(0, 0, WIDTH, HEIGHT);
    increment(5);
    read_back_corner(WIDTH, HEIGHT);
    winsys->swap(view.window);
}

/* The same for a whole frame, but the program has just been told the size. */
static void large_viewport_after_query(void)
{
    struct view view = start();
    for (int frame = 0; frame < 2; frame++) {
        require_size(view.window, WIDTH, HEIGHT);
        glViewport(0, 0, 100 + 30 * frame, 90);
        draw_scene(frame + 1);
        read_back(WIDTH, HEIGHT);
        winsys->swap(view.window);
    }
}

/* Widgets that are scrolled partly out of the window, on each side. */
static void viewports_over_edges(void)
{
    struct view view = start();
    draw_scene(2);
    glViewport(-20, -10, 50, 40);
    increment(0);
    read_back(WIDTH, HEIGHT);
    glViewport(40, 30, 50, 40);
    increment(4);
    read_back_corner(WIDTH, HEIGHT);
    glViewport(-30, -30, 130, 110);
    increment(5);
    read_back_corner(WIDTH, HEIGHT);
    winsys->swap(view.window);
}

/* A shadow map's viewport is set before its framebuffer is bound, and reset after it is unbound. */
static void framebuffer_viewport(void)
{
    struct view view = start();
    GLuint framebuffer = bind_complete_framebuffer(0, 40, 150);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    for (int frame = 0; frame < 2; frame++) {
        draw_scene(frame);
        glViewport(0, 0, 40, 150);
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        draw_scene(3);
        read_back(40, 150);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        glViewport(0, 0, WIDTH, HEIGHT);
        increment(4);
        read_back(WIDTH, HEIGHT);
        winsys->swap(view.window);
    }
}

/* The window is cleared while the viewport of a larger framebuffer object is still in force. */
static void clear_under_framebuffer_viewport(void)
{
    struct view view = start();
    bind_complete_framebuffer(0, 128, 128);
    glViewport(0, 0, 128, 128);
    draw_scene(1);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    clear(7);
    read_back(WIDTH, HEIGHT);
    glViewport(0, 0, WIDTH, HEIGHT);
    increment(2);
    read_back(WIDTH, HEIGHT);
    winsys->swap(view.window);
}

/* Some engines leave the scissor test on, and turn it off with a box as large as they can name. */
static void huge_scissor(void)
{
    struct view view = start();
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 16384, 16384);
    draw_scene(1);
    read_back(WIDTH, HEIGHT);
    winsys->swap(view.window);
    glScissor(0, 0, INT32_MAX, INT32_MAX);
    draw_scene(2);
    read_back(WIDTH, HEIGHT);
    winsys->swap(view.window);
}

/* Draws a frame, and moves the context to a new window. apitrace records no size for that one. */
static struct drawable move_to_second_window(int width, int height)
{
    struct view view = start();
    draw_scene(0);
    winsys->swap(view.window);
    struct drawable second = winsys->open(width, height);
    make_current(second, &view.context);
    return second;
}

static void second_window_old_viewport(void)
{
    struct drawable second = move_to_second_window(90, 70);
    draw_scene(1);
    read_back_corner(WIDTH, HEIGHT);
    winsys->swap(second);
}

static void second_window_smaller(void)
{
    struct drawable second = move_to_second_window(45, 37);
    draw_scene(2);
    read_back_corner(45, 37);
    winsys->swap(second);
}

/* The clear comes before the viewport that shows the size. */
static void second_window_late_viewport(void)
{
    struct drawable second = move_to_second_window(100, 70);
    clear(9);
    increment(0);
    glViewport(0, 0, 100, 70);
    increment(1);
    read_back_corner(100, 70);
    winsys->swap(second);
}

static void size_by_query(void)
{
    struct drawable second = move_to_second_window(101, 67);
    draw_scene(3);
    read_back(101, 67);
    require_size(second, 101, 67);
    increment(0);
    read_back(101, 67);
    winsys->swap(second);
}

static void size_by_scissor(void)
{
    struct drawable second = move_to_second_window(100, 70);
    draw_scene(4);
    glEnable(GL_SCISSOR_TEST);
    glScissor(70, 50, 30, 20);
    clear(33);
    read_back_corner(100, 70);
    winsys->swap(second);
}

static void size_by_blit(void)
{
    struct drawable second = move_to_second_window(100, 70);
    bind_complete_framebuffer(0, WIDTH, HEIGHT);
    draw_scene(5);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    clear(1);
    glBlitFramebuffer(0, 0, WIDTH, HEIGHT, 100 - WIDTH, 70 - HEIGHT, 100, 70,
                      GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    read_back_corner(100, 70);
    winsys->swap(second);
}

/* Only a screenshot at the end of the frame covers the window. */
static void size_by_read(void)
{
    static GLubyte screenshot[70][100][4];
    struct drawable second = move_to_second_window(100, 70);
    draw_scene(2);
    read_back_corner(100, 70);
    glReadPixels(0, 0, 100, 70, GL_RGBA, GL_UNSIGNED_BYTE, screenshot);
    winsys->swap(second);
}

static void size_by_indexed_viewport(void)
{
    struct drawable second = move_to_second_window(100, 70);
    glViewportIndexedf(0, 0, 0, 100, 70);
    draw_scene(1);
    read_back_corner(100, 70);
    winsys->swap(second);
}

/* The viewport that shows the size is in a display list; another is undone by glPopAttrib. */
static void size_by_display_list(void)
{
    struct drawable second = move_to_second_window(100, 70);
    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    glViewport(0, 0, 100, 70);
    glEndList();
    glCallList(list);
    glPushAttrib(GL_VIEWPORT_BIT);
    glViewport(0, 0, 16, 16);
    glPopAttrib();
    draw_scene(3);
    read_back_corner(100, 70);
    winsys->swap(second);
}

/* Each window keeps its stencil while the others are drawn. Under Mesa's GLX that needs a
 * GLXWindow: a plain X window loses its buffers when its context moves to another. */
static void draw_three_windows(bool one_context)
{
    static const int sizes[3][2] = {{WIDTH, HEIGHT}, {110, 40}, {35, 80}};
    struct view views[3];
    winsys->choose(default_config);
    for (int i = 0; i < 3; i++) {
        views[i].window = winsys->open(sizes[i][0], sizes[i][1]);
        if (!i || !one_context)
            views[i].context = create_context(NULL);
    }
    for (int step = 0; step < 6; step++) {
        int i = step % 3;
        make_current(views[i].window, &views[one_context ? 0 : i].context);
        if (one_context)
            glViewport(0, 0, sizes[i][0], sizes[i][1]);
        if (step < 3) {
            draw_scene(i + 1);
            continue;
        }
        increment(step + 1);
        (one_context && i ? read_back_corner : read_back)(sizes[i][0], sizes[i][1]);
        winsys->swap(views[i].window);
    }
}

static void three_windows_one_context(void)
{
    draw_three_windows(true);
}

static void three_windows_three_contexts(void)
{
    draw_three_windows(false);
}

/* An overlay draws into the application's window with a context of its own. */
static void two_contexts_one_window(void)
{
    struct view view = start();
    struct context overlay = create_context(NULL);
    draw_scene(1);
    make_current(view.window, &overlay);
    increment(3);
    read_back(WIDTH, HEIGHT);
    make_current(view.window, &view.context);
    increment(4);
    read_back(WIDTH, HEIGHT);
    winsys->swap(view.window);
}

/* The context is first made current on a hidden window, as in Qt, so apitrace records that size. */
static void hidden_window_first(void)
{
    winsys->choose(default_config);
    struct drawable hidden = winsys->open(1, 1);
    struct context context = create_context(NULL);
    make_current(hidden, &context);
    glGetString(GL_VERSION);
    release_current();
    winsys->close(hidden);
    struct drawable window = winsys->open(90, 60);
    make_current(window, &context);
    clear(5);
    glViewport(0, 0, 90, 60);
    increment(2);
    read_back_corner(90, 60);
    winsys->swap(window);
}

static void separate_read_drawable(void)
{
    struct view view = start();
    draw_scene(1);
    struct drawable second = winsys->open(90, 70);
    make_current_with_read(second, view.window, &view.context);
    glViewport(0, 0, 90, 70);
    draw_scene(3);
    glBlitFramebuffer(10, 5, 50, 40, 45, 30, 85, 65, GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    mark_call();
    make_current(second, &view.context);
    read_back_corner(90, 70);
    make_current(view.window, &view.context);
    glViewport(0, 0, WIDTH, HEIGHT);
    increment(5);
    read_back(WIDTH, HEIGHT);
}

const struct program window_programs[] = {
    {"glx-no-viewport", ON_GLX_VISUAL, API_LEGACY, no_viewport},
    {"egl-small-viewports", ON_EGL_WINDOW, API_ES2, small_viewports},
    {"glx-large-viewport", ON_GLX_VISUAL, API_LEGACY, large_viewport},
    {"egl-large-viewport-pbuffer", ON_EGL_PBUFFER, API_ES3, large_viewport},
    {"glx-large-viewport-after-query", ON_GLX_CONFIG, API_CORE, large_viewport_after_query},
    {"egl-large-viewport-after-query", ON_EGL_WINDOW, API_ES2, large_viewport_after_query},
    {"egl-viewports-over-edges", ON_EGL_WINDOW, API_ES3, viewports_over_edges},
    {"wgl-viewports-over-edges", ON_WGL, API_LEGACY, viewports_over_edges},
    {"glx-framebuffer-viewport", ON_GLX_CONFIG, API_CORE, framebuffer_viewport},
    {"wgl-framebuffer-viewport", ON_WGL_ARB, API_CORE, framebuffer_viewport},
    {"egl-clear-under-framebuffer-viewport", ON_EGL_WINDOW, API_ES2,
     clear_under_framebuffer_viewport},
    {"glx-huge-scissor", ON_GLX_VISUAL, API_LEGACY, huge_scissor},
    {"egl-second-window-old-viewport", ON_EGL_WINDOW, API_ES2, second_window_old_viewport},
    {"glx-second-window-smaller", ON_GLX_VISUAL, API_LEGACY, second_window_smaller},
    {"glx-second-window-late-viewport", ON_GLX_CONFIG, API_LEGACY, second_window_late_viewport},
    {"wgl-second-window-late-viewport", ON_WGL, API_LEGACY, second_window_late_viewport},
    {"glx-size-by-query", ON_GLX_CONFIG, API_LEGACY, size_by_query},
    {"egl-size-by-query", ON_EGL_WINDOW, API_ES3, size_by_query},
    {"glx-size-by-scissor", ON_GLX_VISUAL, API_LEGACY, size_by_scissor},
    {"egl-size-by-blit", ON_EGL_WINDOW, API_CORE, size_by_blit},
    {"glx-size-by-read", ON_GLX_VISUAL, API_LEGACY, size_by_read},
    {"glx-size-by-indexed-viewport", ON_GLX_CONFIG, API_CORE, size_by_indexed_viewport},
    {"glx-size-by-display-list", ON_GLX_VISUAL, API_LEGACY, size_by_display_list},
    {"glx-three-windows-one-context", ON_GLX_CONFIG, API_LEGACY, three_windows_one_context},
    {"wgl-three-windows-one-context", ON_WGL, API_LEGACY, three_windows_one_context},
    {"egl-three-windows-three-contexts", ON_EGL_WINDOW, API_ES2, three_windows_three_contexts},
    {"wgl-three-windows-three-contexts", ON_WGL, API_LEGACY, three_windows_three_contexts},
    {"glx-two-contexts-one-window", ON_GLX_CONFIG, API_CORE, two_contexts_one_window},
    {"egl-hidden-window-first", ON_EGL_WINDOW, API_CORE, hidden_window_first},
    {"wgl-hidden-window-first", ON_WGL, API_LEGACY, hidden_window_first},
    {"glx-separate-read-drawable", ON_GLX_CONFIG, API_LEGACY, separate_read_drawable},
    {"egl-separate-read-drawable", ON_EGL_WINDOW, API_ES3, separate_read_drawable},
    {"wgl-separate-read-drawable", ON_WGL, API_LEGACY, separate_read_drawable},
    {0}};
