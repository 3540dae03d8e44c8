/* What only WGL has. A capture shows device contexts, and never the window that each belongs to. */
#include "native.h"

static struct drawable get_another(struct drawable first)
{
    struct drawable another = get_device_context((HWND)first.window);
    REQUIRE(another.handle != first.handle);
    return another;
}

/* One frame is drawn through three device contexts of one window. */
static void three_device_contexts(void)
{
    struct view view = start();
    struct drawable devices[] = {view.window, get_another(view.window), get_another(view.window)};
    draw_scene(1);
    for (int step = 1; step <= 3; step++) {
        make_current(devices[step % 3], &view.context);
        increment(step + 2);
        read_back(WIDTH, HEIGHT);
    }
    winsys->swap(devices[1]);
}

static void device_context_with_own_context(void)
{
    struct view view = start();
    draw_scene(2);
    struct drawable second = get_another(view.window);
    struct context context = create_context(NULL);
    make_current(second, &context);
    increment(4);
    read_back(WIDTH, HEIGHT);
    make_current(view.window, &view.context);
    increment(5);
    read_back(WIDTH, HEIGHT);
    winsys->swap(view.window);
}

/* As a WM_PAINT handler does, it holds a device context only while it draws. */
static void device_context_for_each_frame(void)
{
    struct view view = start();
    for (int frame = 0; frame < 3; frame++) {
        release_current();
        ReleaseDC((HWND)view.window.window, (HDC)view.window.handle);
        view.window = get_device_context((HWND)view.window.window);
        make_current(view.window, &view.context);
        draw_scene(frame);
        read_back(WIDTH, HEIGHT);
        winsys->swap(view.window);
    }
}

/* The pixel format is set again through the second device context, as if for a new window. */
static void pixel_format_set_twice(void)
{
    struct view view = start();
    draw_scene(1);
    winsys->swap(view.window);
    struct drawable second = get_another(view.window);
    set_pixel_format(second);
    make_current(second, &view.context);
    draw_scene(2);
    read_back_corner(WIDTH, HEIGHT);
    winsys->swap(second);
}

/* Two windows have the same format and size, and only SetPixelFormat shows that they are two. */
static void draw_twin_windows(bool one_context)
{
    struct view views[2] = {start()};
    draw_scene(1);
    views[1].window = winsys->open(WIDTH, HEIGHT);
    views[1].context = one_context ? views[0].context : create_context(NULL);
    make_current(views[1].window, &views[1].context);
    draw_scene(3);
    for (int i = 0; i < 2; i++) {
        make_current(views[i].window, &views[i].context);
        increment(5 * i);
        (one_context && i ? read_back_corner : read_back)(WIDTH, HEIGHT);
        winsys->swap(views[i].window);
    }
}

static void twin_windows_one_context(void)
{
    draw_twin_windows(true);
}

static void twin_windows_two_contexts(void)
{
    draw_twin_windows(false);
}

/* Only the context that it is made current with shows whose each later device context is. */
static void two_windows_four_device_contexts(void)
{
    struct view first = start();
    draw_scene(1);
    struct view second = {.window = winsys->open(90, 35)};
    second.context = create_context(NULL);
    make_current(second.window, &second.context);
    draw_scene(2);
    make_current(get_another(first.window), &first.context);
    increment(4);
    read_back(WIDTH, HEIGHT);
    make_current(get_another(second.window), &second.context);
    increment(5);
    read_back(90, 35);
}

static void two_pixel_formats(void)
{
    struct view plain = start();
    draw_scene(1);
    start_with((struct config){.depth = 24, .stencil = 8, .samples = 4});
    draw_scene(2);
    read_back(WIDTH, HEIGHT);
    make_current(plain.window, &plain.context);
    increment(3);
    read_back(WIDTH, HEIGHT);
}

/* A game changes its resolution by making a new window, and keeps its context. */
static void window_made_again(void)
{
    struct view view = start();
    draw_scene(1);
    winsys->swap(view.window);
    release_current();
    winsys->close(view.window);
    make_current(winsys->open(105, 80), &view.context);
    glViewport(0, 0, 105, 80);
    draw_scene(2);
    read_back_corner(105, 80);
}

/* Both contexts exist, and the first has its texture, before they begin to share. */
static void share_lists_late(void)
{
    struct view view = start();
    struct context second = create_context(NULL);
    GLuint texture = bind_new_texture();
    upload_stripes(5);
    draw_scene(1);
    REQUIRE(wglShareLists(view.context.handle, second.handle));
    make_current(view.window, &second);
    glBindTexture(GL_TEXTURE_2D, texture);
    increment_through_texture();
    read_back(WIDTH, HEIGHT);
}

static void pbuffer(void)
{
    struct view view = start();
    draw_scene(1);
    HPBUFFERARB buffer = WGL_EXTENSION(PFNWGLCREATEPBUFFERARBPROC, wglCreatePbufferARB)(
        (HDC)view.window.handle, pixel_format, 41, 83, (const int[]){0});
    REQUIRE(buffer);
    HDC device = WGL_EXTENSION(PFNWGLGETPBUFFERDCARBPROC, wglGetPbufferDCARB)(buffer);
    make_current((struct drawable){.handle = (uintptr_t)device}, &view.context);
    draw_scene(2);
    read_back(41, 83);
    make_current(view.window, &view.context);
    increment(4);
    read_back(WIDTH, HEIGHT);
}

const struct program wgl_programs[] = {
    {"wgl-three-device-contexts", ON_WGL, API_LEGACY, three_device_contexts},
    {"wgl-device-context-with-own-context", ON_WGL, API_LEGACY, device_context_with_own_context},
    {"wgl-device-context-for-each-frame", ON_WGL, API_LEGACY, device_context_for_each_frame},
    {"wgl-pixel-format-set-twice", ON_WGL, API_LEGACY, pixel_format_set_twice},
    {"wgl-twin-windows-one-context", ON_WGL, API_LEGACY, twin_windows_one_context},
    {"wgl-twin-windows-two-contexts", ON_WGL_ARB, API_CORE, twin_windows_two_contexts},
    {"wgl-two-windows-four-device-contexts", ON_WGL, API_LEGACY, two_windows_four_device_contexts},
    {"wgl-two-pixel-formats", ON_WGL_ARB, API_LEGACY, two_pixel_formats},
    {"wgl-window-made-again", ON_WGL_ARB, API_CORE, window_made_again},
    {"wgl-share-lists-late", ON_WGL, API_LEGACY, share_lists_late},
    {"wgl-pbuffer", ON_WGL_ARB, API_LEGACY, pbuffer},
    {0}};
