/* Surfaces and contexts through EGL: X windows, or pbuffers on Mesa's surfaceless platform. */
#include "native.h"

EGLDisplay egl_display;
EGLConfig egl_config;
static bool srgb;

static int get_attribute(EGLint name)
{
    EGLint value = 0;
    REQUIRE(eglGetConfigAttrib(egl_display, egl_config, name, &value));
    return value;
}

static void choose(struct config config)
{
    bool windows = program->system == ON_EGL_WINDOW;
    bool es = program->api == API_ES2 || program->api == API_ES3;
    if (!egl_display) {
        egl_display = windows ? eglGetDisplay(x_display())
                              : eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
        REQUIRE(eglInitialize(egl_display, NULL, NULL));
        REQUIRE(eglBindAPI(es ? EGL_OPENGL_ES_API : EGL_OPENGL_API));
    }
    /* clang-format off */
    const EGLint attributes[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT | (windows ? EGL_WINDOW_BIT : 0),
        EGL_RENDERABLE_TYPE, es ? EGL_OPENGL_ES2_BIT : EGL_OPENGL_BIT,
        EGL_RED_SIZE, 8, EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, config.depth,
        EGL_STENCIL_SIZE, config.stencil, EGL_SAMPLES, config.samples, EGL_NONE};
    /* clang-format on */
    EGLConfig configs[64];
    EGLint count = 0;
    REQUIRE(
        eglChooseConfig(egl_display, attributes, configs, config.unasked_stencil ? 64 : 1, &count));
    REQUIRE(count);
    egl_config = configs[0];
    for (int i = 1; config.unasked_stencil && !get_attribute(EGL_STENCIL_SIZE); i++) {
        REQUIRE(i < count);
        egl_config = configs[i];
    }
    srgb = config.srgb;
}

static struct config describe(void)
{
    struct config config = {.depth = get_attribute(EGL_DEPTH_SIZE)};
    config.stencil = get_attribute(EGL_STENCIL_SIZE);
    config.samples = get_attribute(EGL_SAMPLES);
    return config;
}

struct drawable egl_open_pbuffer(int width, int height)
{
    const EGLint attributes[] = {EGL_WIDTH,
                                 width,
                                 EGL_HEIGHT,
                                 height,
                                 srgb ? EGL_GL_COLORSPACE : EGL_NONE,
                                 EGL_GL_COLORSPACE_SRGB,
                                 EGL_NONE};
    EGLSurface surface = eglCreatePbufferSurface(egl_display, egl_config, attributes);
    REQUIRE(surface);
    return (struct drawable){.handle = (uintptr_t)surface};
}

static struct drawable open_surface(int width, int height)
{
    if (program->system == ON_EGL_PBUFFER)
        return egl_open_pbuffer(width, height);
    const EGLint attributes[] = {EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB, EGL_NONE};
    Window window = x_open_window(get_attribute(EGL_NATIVE_VISUAL_ID), width, height);
    EGLSurface surface =
        eglCreateWindowSurface(egl_display, egl_config, window, srgb ? attributes : NULL);
    REQUIRE(surface);
    return (struct drawable){window, (uintptr_t)surface};
}

static void query_size(struct drawable drawable, int *width, int *height)
{
    eglQuerySurface(egl_display, (EGLSurface)drawable.handle, EGL_WIDTH, width);
    eglQuerySurface(egl_display, (EGLSurface)drawable.handle, EGL_HEIGHT, height);
}

static void swap(struct drawable drawable)
{
    REQUIRE(eglSwapBuffers(egl_display, (EGLSurface)drawable.handle));
}

static void close_surface(struct drawable drawable)
{
    REQUIRE(eglDestroySurface(egl_display, (EGLSurface)drawable.handle));
    if (drawable.window)
        XDestroyWindow(x_display(), drawable.window);
}

static void *create(void *share)
{
    static const EGLint attributes[][7] = {
        [API_LEGACY] = {EGL_NONE},
        [API_CORE] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5,
                      EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                      EGL_NONE},
        [API_ES2] = {EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE},
        [API_ES3] = {EGL_CONTEXT_CLIENT_VERSION, 3, EGL_NONE}};
    return eglCreateContext(egl_display, egl_config, share, attributes[program->api]);
}

static void destroy(void *context)
{
    REQUIRE(eglDestroyContext(egl_display, context));
}

static bool bind(uintptr_t draw, uintptr_t read, void *context)
{
    return eglMakeCurrent(egl_display, (EGLSurface)draw, (EGLSurface)read, context);
}

const struct window_system egl_system = {choose, describe,      open_surface, x_resize, query_size,
                                         swap,   close_surface, create,       destroy,  bind};
