/* What the programs need of Linux: X windows, and the GL library behind apitrace's wrapper. */
#include "native.h"

#include <dlfcn.h>
#include <string.h>

extern const struct program dsa_programs[], dsa_texture_programs[], egl_programs[],
    error_programs[], glx_programs[], mapping_programs[], sample_programs[];

const struct program *const native_tables[] = {
    dsa_programs, dsa_texture_programs, egl_programs,    error_programs,
    glx_programs, mapping_programs,     sample_programs, NULL};

const struct window_system *const window_systems[SYSTEM_COUNT] = {
    [ON_GLX_VISUAL] = &glx_system,
    [ON_GLX_CONFIG] = &glx_system,
    [ON_EGL_WINDOW] = &egl_system,
    [ON_EGL_PBUFFER] = &egl_system,
};

static Display *display;

/* apitrace redirects libGL and libEGL, but not libGLX, whose functions serve EGL contexts too. */
void (*find_untraced(const char *name))(void)
{
    static PFNGLXGETPROCADDRESSPROC find;
    if (!find) {
        void *library = dlopen("libGLX.so.0", RTLD_NOW);
        REQUIRE(library);
        void *symbol = dlsym(library, "glXGetProcAddress");
        REQUIRE(symbol);
        memcpy(&find, &symbol, sizeof find);
    }
    return find((const GLubyte *)name);
}

Display *x_display(void)
{
    if (!display) {
        XInitThreads();
        display = XOpenDisplay(NULL);
    }
    REQUIRE(display);
    return display;
}

void x_disconnect(void)
{
    XCloseDisplay(display);
    display = NULL;
}

Window x_open_window(VisualID visual, int width, int height)
{
    int count = 0;
    XVisualInfo *info =
        XGetVisualInfo(x_display(), VisualIDMask, &(XVisualInfo){.visualid = visual}, &count);
    REQUIRE(info);
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap =
                                           XCreateColormap(display, root, info->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, width, height, 0, info->depth, InputOutput,
                                  info->visual, CWColormap | CWBorderPixel, &attributes);
    XFree(info);
    XMapWindow(display, window);
    XSync(display, False);
    return window;
}

void x_resize(struct drawable drawable, int width, int height)
{
    XResizeWindow(display, drawable.window, width, height);
    XSync(display, False);
}
