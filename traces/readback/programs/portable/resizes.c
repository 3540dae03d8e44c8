/* Windows that are resized between frames. That leaves stencil undefined, so each frame clears. */
#include "../support/program.h"

enum style { VIEWPORT_THEN_CLEAR, CLEAR_THEN_VIEWPORT, QUERY_THEN_VIEWPORT, QUERY_ALONE };

/* Draws a frame at the first size, and then one at each of `sizes`, which ends with 0. */
static void resize_through(const int *sizes, enum style style)
{
    struct view view = start();
    draw_scene(0);
    read_back(WIDTH, HEIGHT);
    for (int frame = 1; *sizes; frame++, sizes += 2) {
        int width = sizes[0], height = sizes[1];
        bool query = style == QUERY_THEN_VIEWPORT || style == QUERY_ALONE;
        winsys->swap(view.window);
        winsys->resize(view.window, width, height);
        if (query)
            require_size(view.window, width, height);
        if (style == CLEAR_THEN_VIEWPORT)
            clear(frame);
        if (style != QUERY_ALONE)
            glViewport(0, 0, width, height);
        if (style == CLEAR_THEN_VIEWPORT)
            increment(frame);
        else
            draw_scene(frame);
        (query ? read_back : read_back_corner)(width, height);
    }
    winsys->swap(view.window);
}

static void grow(void)
{
    resize_through((const int[]){80, 60, 131, 97, 0}, VIEWPORT_THEN_CLEAR);
}

static void grow_clearing_first(void)
{
    resize_through((const int[]){90, 48, 90, 75, 0}, CLEAR_THEN_VIEWPORT);
}

static void shrink(void)
{
    resize_through((const int[]){50, 40, 21, 17, 0}, VIEWPORT_THEN_CLEAR);
}

static const int back_and_forth[] = {120, 30, 30, 100, 17, 9, WIDTH, HEIGHT, 150, 110, 0};

static void resize_often(void)
{
    resize_through(back_and_forth, VIEWPORT_THEN_CLEAR);
}

static void resize_often_with_query(void)
{
    resize_through(back_and_forth, QUERY_THEN_VIEWPORT);
}

/* The picture keeps its size, and the window changes round it. */
static void resize_without_viewport(void)
{
    resize_through((const int[]){100, 80, 40, 30, 0}, QUERY_ALONE);
}

/* A tiling window manager resizes the window before anything is drawn. */
static void resize_before_first_frame(void)
{
    struct view view = start();
    winsys->swap(view.window);
    winsys->resize(view.window, 111, 83);
    glViewport(0, 0, 111, 83);
    draw_scene(2);
    read_back_corner(111, 83);
    winsys->swap(view.window);
}

const struct program resize_programs[] = {
    {"glx-grow", ON_GLX_VISUAL, API_LEGACY, grow},
    {"wgl-grow", ON_WGL, API_LEGACY, grow},
    {"glx-grow-clearing-first", ON_GLX_CONFIG, API_CORE, grow_clearing_first},
    {"egl-shrink", ON_EGL_WINDOW, API_ES2, shrink},
    {"glx-resize-often", ON_GLX_VISUAL, API_LEGACY, resize_often},
    {"wgl-resize-often", ON_WGL_ARB, API_CORE, resize_often},
    {"glx-resize-often-with-query", ON_GLX_CONFIG, API_LEGACY, resize_often_with_query},
    {"egl-resize-often-with-query", ON_EGL_WINDOW, API_ES3, resize_often_with_query},
    {"egl-resize-without-viewport", ON_EGL_WINDOW, API_CORE, resize_without_viewport},
    {"glx-resize-before-first-frame", ON_GLX_VISUAL, API_LEGACY, resize_before_first_frame},
    {0}};
