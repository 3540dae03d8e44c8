#include "target/egl/display.h"

#include "base/text.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

/* From EGL_ANGLE_platform_angle and its companions, which Khronos' headers do not hold. */
enum {
    PLATFORM_ANGLE = 0x3202,
    ANGLE_TYPE = 0x3203,
    ANGLE_TYPE_VULKAN = 0x3450,
    ANGLE_DEVICE_TYPE = 0x3209,
    ANGLE_DEVICE_SWIFTSHADER = 0x3487,
    ANGLE_NATIVE_PLATFORM = 0x348F,
};

/* Picks one of the ways below by name; "device:N" picks a device too. */
#define CHOICE_VARIABLE "STENCILPROOF_EGL_DISPLAY"

struct way {
    const char *name;
    const char *extension; /* the client extension that it needs, or NULL for eglGetDisplay */
    EGLenum platform;
    EGLint attributes[7];
};

static const struct way ways[] = {
    {"angle-swiftshader",
     "EGL_ANGLE_platform_angle_device_type_swiftshader",
     PLATFORM_ANGLE,
     {ANGLE_TYPE, ANGLE_TYPE_VULKAN, ANGLE_DEVICE_TYPE, ANGLE_DEVICE_SWIFTSHADER,
      ANGLE_NATIVE_PLATFORM, EGL_PLATFORM_SURFACELESS_MESA, EGL_NONE}},
    {"angle-vulkan",
     "EGL_ANGLE_platform_angle_vulkan",
     PLATFORM_ANGLE,
     {ANGLE_TYPE, ANGLE_TYPE_VULKAN, ANGLE_NATIVE_PLATFORM, EGL_PLATFORM_SURFACELESS_MESA,
      EGL_NONE}},
    {"surfaceless", "EGL_MESA_platform_surfaceless", EGL_PLATFORM_SURFACELESS_MESA, {EGL_NONE}},
    {"device", "EGL_EXT_platform_device", EGL_PLATFORM_DEVICE_EXT, {EGL_NONE}},
    {"default", NULL, 0, {EGL_NONE}},
};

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
    enum { MOST_CONFIGS = 4096 };
    const struct sp_egl_functions *egl = &display->egl;
    EGLConfig found[MOST_CONFIGS];
    EGLint count = 0;
    if (!egl->ChooseConfig(handle, wanted, found, MOST_CONFIGS, &count) || count <= 0 ||
        count > MOST_CONFIGS)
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

static bool initialise(struct sp_egl_display *display, EGLDisplay handle)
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

/* A platform needs either EGL_EXT_platform_base or EGL 1.5, and a look-up may give an address for a
 * function that is not there (EGL 1.5, section 3.11). */
static EGLDisplay get_display(const struct sp_egl_functions *egl, const struct way *way,
                              void *native)
{
    if (sp_text_has_word(egl->QueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS),
                         "EGL_EXT_platform_base")) {
        PFNEGLGETPLATFORMDISPLAYEXTPROC get =
            (PFNEGLGETPLATFORMDISPLAYEXTPROC)egl->GetProcAddress("eglGetPlatformDisplayEXT");
        return get ? get(way->platform, native, way->attributes) : EGL_NO_DISPLAY;
    }
    EGLAttrib attributes[SP_COUNT(way->attributes)];
    for (size_t i = 0; i < SP_COUNT(attributes); i++)
        attributes[i] = way->attributes[i];
    return egl->GetPlatformDisplay ? egl->GetPlatformDisplay(way->platform, native, attributes)
                                   : EGL_NO_DISPLAY;
}

/* A negative `device` means the first that works. */
static bool try_way(struct sp_egl_display *display, const struct way *way, long device)
{
    const struct sp_egl_functions *egl = &display->egl;
    if (!way->extension)
        return initialise(display, egl->GetDisplay(EGL_DEFAULT_DISPLAY));
    if (!sp_text_has_word(egl->QueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS), way->extension))
        return false;
    if (way->platform != EGL_PLATFORM_DEVICE_EXT)
        return initialise(display, get_display(egl, way, NULL));

    PFNEGLQUERYDEVICESEXTPROC query_devices =
        (PFNEGLQUERYDEVICESEXTPROC)egl->GetProcAddress("eglQueryDevicesEXT");
    EGLDeviceEXT devices[64];
    EGLint count = 0;
    if (!query_devices || !query_devices(SP_COUNT(devices), devices, &count))
        return false;
    for (EGLint i = 0; i < count; i++) {
        if ((device < 0 || device == i) && initialise(display, get_display(egl, way, devices[i])))
            return true;
    }
    return false;
}

static bool find_display(struct sp_egl_display *display, struct sp_error *error)
{
    const char *choice = getenv(CHOICE_VARIABLE);
    choice = choice ? choice : "";
    size_t length = strcspn(choice, ":");
    long device = choice[length] ? strtol(choice + length + 1, NULL, 10) : -1;
    for (size_t i = 0; i < SP_COUNT(ways); i++) {
        bool chosen = strlen(ways[i].name) == length && !strncmp(ways[i].name, choice, length);
        if ((chosen || !*choice) && try_way(display, &ways[i], device))
            return true;
    }
    if (*choice)
        return sp_fail(error, SP_EXIT_TARGET,
                       "no EGL display with pbuffers for " CHOICE_VARIABLE "=%s; it takes "
                       "surfaceless, device[:N], default, angle-swiftshader or angle-vulkan",
                       choice);
    return sp_fail(error, SP_EXIT_TARGET,
                   "no EGL display with pbuffers can be initialised (tried ANGLE, surfaceless, "
                   "each device and the default); check that the driver is installed");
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

void *sp_egl_open(void *library, const char *path, struct sp_error *error)
{
    static const char *const names[] = {
        "eglGetProcAddress", "eglGetDisplay",     "eglInitialize",
        "eglTerminate",      "eglQueryString",    "eglGetError",
        "eglBindAPI",        "eglChooseConfig",   "eglGetConfigAttrib",
        "eglCreateContext",  "eglDestroyContext", "eglCreatePbufferSurface",
        "eglDestroySurface", "eglMakeCurrent",    "?eglGetPlatformDisplay"};
    _Static_assert(sizeof names == sizeof(struct sp_egl_functions), "a name for each member");
    struct sp_egl_display *display = sp_alloc(1, sizeof *display);
    display->library = library;
    display->client_library = load_client_library(path);
    if (sp_library_bind(library, names, SP_COUNT(names), &display->egl, error) &&
        find_display(display, error))
        return display;
    sp_egl_close(display);
    return NULL;
}

void sp_egl_close(void *opened)
{
    struct sp_egl_display *display = opened;
    if (display->handle != EGL_NO_DISPLAY)
        display->egl.Terminate(display->handle);
    free(display->configs);
    free(display);
}
