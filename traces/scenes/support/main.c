/* stencil-scene NAME plays a scene. With no name it lists each, and its window system. */
#include "scene.h"

#include <EGL/egl.h>
#include <GL/glx.h>
#include <stdio.h>
#include <string.h>

static const struct scene *const scenes[] = {
    &csg, &decals, &mirror, &outline, &path_even_odd, &path_non_zero, &shadow_volumes, NULL};

/* The one window, so that scenes need not carry it about. */
static struct {
    Display *x_display;
    Window x_window;
    EGLDisplay display;
    EGLSurface surface;
} window;

static bool open_glx_window(void)
{
    int config_attributes[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 24, GLX_STENCIL_SIZE, 8,
                               None};
    Display *display = XOpenDisplay(NULL);
    XVisualInfo *visual =
        display ? glXChooseVisual(display, DefaultScreen(display), config_attributes) : NULL;
    if (!visual)
        return false;
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {
        .colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    window.x_display = display;
    window.x_window =
        XCreateWindow(display, root, 0, 0, WIDTH, HEIGHT, 0, visual->depth, InputOutput,
                      visual->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window.x_window);
    GLXContext context = glXCreateContext(display, visual, NULL, True);
    XFree(visual);
    return context && glXMakeCurrent(display, window.x_window, context);
}

static bool open_egl_window(enum api api)
{
    const EGLint renderable = api == API_CORE ? EGL_OPENGL_BIT : EGL_OPENGL_ES2_BIT;
    /* clang-format off */
    const EGLint config_attributes[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, renderable,
                             EGL_DEPTH_SIZE, 24, EGL_STENCIL_SIZE, 8, EGL_ALPHA_SIZE, 8, EGL_NONE};
    const EGLint core[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 2,
                           EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                           EGL_NONE};
    /* clang-format on */
    const EGLint es[] = {EGL_CONTEXT_MAJOR_VERSION, api == API_ES2 ? 2 : 3, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, WIDTH, EGL_HEIGHT, HEIGHT, EGL_NONE};
    EGLConfig config = NULL;
    EGLint count = 0;
    window.display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    if (!eglInitialize(window.display, NULL, NULL) ||
        !eglBindAPI(api == API_CORE ? EGL_OPENGL_API : EGL_OPENGL_ES_API) ||
        !eglChooseConfig(window.display, config_attributes, &config, 1, &count) || !count)
        return false;
    window.surface = eglCreatePbufferSurface(window.display, config, size);
    EGLContext context =
        eglCreateContext(window.display, config, EGL_NO_CONTEXT, api == API_CORE ? core : es);
    return context && eglMakeCurrent(window.display, window.surface, window.surface, context);
}

void window_swap(void)
{
    if (window.x_display)
        glXSwapBuffers(window.x_display, window.x_window);
    else
        eglSwapBuffers(window.display, window.surface);
}

static int play(const struct scene *scene)
{
    if (!(scene->api == API_LEGACY ? open_glx_window() : open_egl_window(scene->api))) {
        fprintf(stderr, "stencil-scene: cannot open a window for %s\n", scene->name);
        return 1;
    }
    glViewport(0, 0, WIDTH, HEIGHT);
    glClearColor(0.1F, 0.12F, 0.18F, 1);
    scene->play();
    GLenum error = glGetError();
    if (error)
        fprintf(stderr, "stencil-scene: %s raised GL error 0x%x\n", scene->name, error);
    return error != GL_NO_ERROR;
}

int main(int argc, char **argv)
{
    for (const struct scene *const *scene = scenes; *scene; scene++) {
        if (argc < 2)
            printf("%s %s\n", (*scene)->name, (*scene)->api == API_LEGACY ? "gl" : "egl");
        else if (!strcmp(argv[1], (*scene)->name))
            return play(*scene);
    }
    if (argc >= 2)
        fprintf(stderr, "stencil-scene: there is no scene '%s'\n", argv[1]);
    return argc < 2 ? 0 : 2;
}
