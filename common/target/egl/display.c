#include "target/egl/display.h"

#include "base/text.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

static int attribute(const struct sp_egl_functions *egl, EGLDisplay handle, EGLConfig config,
                     EGLint name)
{
    EGLint value = 0;
    egl->GetConfigAttrib(handle, config, name, &value);
    return value;
}

static bool list_configs(struct sp_egl_display *display, EGLDisplay handle)
{
    static const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, 0,
                                    EGL_NONE};
    enum { MAX_CONFIGS = 4096 };
    const struct sp_egl_functions *egl = &display->egl;
    EGLConfig found[MAX_CONFIGS];
    EGLint count = 0;
    if (!egl->ChooseConfig(handle, wanted, found, MAX_CONFIGS, &count) || count <= 0 ||
        count > MAX_CONFIGS)
        return false;
    display->config_count = count;
    display->configs = sp_alloc((size_t)count, sizeof *display->configs);
    for (EGLint i = 0; i < count; i++)
        display->configs[i] = (struct sp_egl_config){
            .handle = found[i],
            .apis = attribute(egl, handle, found[i], EGL_RENDERABLE_TYPE),
            .red_bits = attribute(egl, handle, found[i], EGL_RED_SIZE),
            .offer = {.alpha_bits = attribute(egl, handle, found[i], EGL_ALPHA_SIZE),
                      .depth_bits = attribute(egl, handle, found[i], EGL_DEPTH_SIZE),
                      .stencil_bits = attribute(egl, handle, found[i], EGL_STENCIL_SIZE),
                      .samples = attribute(egl, handle, found[i], EGL_SAMPLES)}};
    return true;
}

bool sp_egl_initialise(struct sp_egl_display *display, EGLDisplay handle)
{
    const struct sp_egl_functions *egl = &display->egl;
    EGLint major = 0;
    EGLint minor = 0;
    if (handle == EGL_NO_DISPLAY || !egl->Initialize(handle, &major, &minor))
        return false;
    if (!list_configs(display, handle)) {
        egl->Terminate(handle);
        return false;
    }
    display->handle = handle;
    display->version = 10 * major + minor;
    display->extensions = egl->QueryString(handle, EGL_EXTENSIONS);
    return true;
}

void sp_egl_terminate(struct sp_egl_display *display)
{
    if (display->handle != EGL_NO_DISPLAY)
        display->egl.Terminate(display->handle);
    free(display->configs);
    display->handle = EGL_NO_DISPLAY;
    display->configs = NULL;
}

/* A self-contained libEGL.so opens its libGLESv2.so by name, and finds it if it is loaded. */
static void *load_client_library(const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash || strcmp(slash, "/libEGL.so") != 0)
        return NULL;
    char *beside = sp_format("%.*s/libGLESv2.so", (int)(slash - path), path);
    void *library = dlopen(beside, RTLD_LAZY | RTLD_LOCAL);
    free(beside);
    return library;
}

void *sp_egl_open(void *library, const char *path, const struct sp_spec *spec,
                  struct sp_error *error)
{
    static const char *const names[] = {
        "eglGetProcAddress",  "eglGetDisplay",    "eglInitialize",     "eglTerminate",
        "eglQueryString",     "eglGetError",      "eglBindAPI",        "eglChooseConfig",
        "eglGetConfigAttrib", "eglCreateContext", "eglDestroyContext", "eglCreatePbufferSurface",
        "eglDestroySurface",  "eglMakeCurrent",   "?eglSwapBuffers",   "?eglGetPlatformDisplay"};
    _Static_assert(sizeof names == sizeof(struct sp_egl_functions), "a name for each member");
    struct sp_egl_display *display = sp_alloc(1, sizeof *display);
    display->library = library;
    display->client_library = load_client_library(path);
    if (sp_library_bind(library, names, SP_COUNT(names), &display->egl, error) &&
        sp_egl_choose_display(display, spec, error))
        return display;
    sp_egl_close(display);
    return NULL;
}

void sp_egl_close(void *opened)
{
    sp_egl_terminate(opened);
    free(opened);
}
