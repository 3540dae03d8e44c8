/* What only GLX has: pixmaps, its pbuffers, visuals that X chose, and reused window IDs. */
#include "native.h"

static struct drawable open_pixmap(int width, int height)
{
    Display *display = x_display();
    Pixmap pixmap =
        XCreatePixmap(display, DefaultRootWindow(display), width, height, glx_visual->depth);
    return (struct drawable){.handle = glx_config
                                           ? glXCreatePixmap(display, glx_config, pixmap, NULL)
                                           : glXCreateGLXPixmap(display, glx_visual, pixmap)};
}

static void pixmap(void)
{
    winsys->choose(default_config);
    struct context context = create_context(NULL);
    make_current(open_pixmap(75, 55), &context);
    draw_scene(1);
    read_back(75, 55);
}

static void pixmap_after_window(void)
{
    struct view view = start();
    draw_scene(1);
    struct drawable second = open_pixmap(99, 77);
    require_size(second, 99, 77);
    make_current(second, &view.context);
    draw_scene(2);
    read_back(99, 77);
}

/* A pbuffer's size is fixed, whatever the viewport. */
static void pbuffer_after_window(void)
{
    struct view view = start();
    draw_scene(0);
    const int size[] = {GLX_PBUFFER_WIDTH, 41, GLX_PBUFFER_HEIGHT, 83, None};
    make_current((struct drawable){.handle = glXCreatePbuffer(x_display(), glx_config, size)},
                 &view.context);
    draw_scene(3);
    read_back(41, 83);
    make_current(view.window, &view.context);
    increment(4);
    read_back(WIDTH, HEIGHT);
}

/* The program chooses nothing, and finds that the screen's default visual has stencil. */
static void default_visual(void)
{
    Display *display = x_display();
    XVisualInfo wanted = {.visualid =
                              XVisualIDFromVisual(DefaultVisual(display, DefaultScreen(display)))};
    int count = 0;
    glx_visual = XGetVisualInfo(display, VisualIDMask, &wanted, &count);
    struct context context = create_context(NULL);
    make_current(winsys->open(WIDTH, HEIGHT), &context);
    GLint bits = 0;
    glGetIntegerv(GL_STENCIL_BITS, &bits);
    REQUIRE(bits == 8);
    draw_scene(2);
    read_back(WIDTH, HEIGHT);
}

/* A game restarts its video. The new connection gives the new window the ID of the old one. */
static void reused_window_id(void)
{
    static const int sizes[3][2] = {{90, 70}, {40, 30}, {55, 95}};
    uintptr_t first = 0;
    for (int i = 0; i < 3; i++) {
        winsys->choose(default_config);
        struct drawable window = winsys->open(sizes[i][0], sizes[i][1]);
        first = i ? first : window.handle;
        REQUIRE(window.handle == first);
        struct context context = create_context(NULL);
        make_current(window, &context);
        draw_scene(i + 1);
        read_back(sizes[i][0], sizes[i][1]);
        winsys->swap(window);
        release_current();
        winsys->destroy_context(context.handle);
        winsys->close(window);
        x_disconnect();
    }
}

const struct program glx_programs[] = {
    {"glx-pixmap", ON_GLX_VISUAL, API_LEGACY, pixmap},
    {"glx-pixmap-after-window", ON_GLX_CONFIG, API_LEGACY, pixmap_after_window},
    {"glx-pbuffer-after-window", ON_GLX_CONFIG, API_CORE, pbuffer_after_window},
    {"glx-default-visual", ON_GLX_VISUAL, API_LEGACY, default_visual},
    {"glx-reused-window-id", ON_GLX_VISUAL, API_LEGACY, reused_window_id},
    {0}};
