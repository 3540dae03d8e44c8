/* The system's EGL, dressed as another. Every other function comes from libEGL, which this library
 * links.
 *
 * It offers ANGLE's displays, the surfaceless one and three devices. Each works only if its
 * variable is set, to the renderer that it is to report: STAND_IN_SWIFTSHADER, STAND_IN_VULKAN,
 * STAND_IN_SURFACELESS, STAND_IN_DEVICE0 to 2. Device 0 says that it is software.
 *
 * With STAND_IN_CONTEXT=gl, core or es, every context is of that kind, whatever was asked for. */
#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

enum { PLATFORM_ANGLE = 0x3202, ANGLE_DEVICE_TYPE = 0x3209, GL_RENDERER = 0x1F01 };

typedef void (*function)(void);

static char devices[][32] = {"STAND_IN_DEVICE0", "STAND_IN_DEVICE1", "STAND_IN_DEVICE2"};

/* Of the latest display, since all are the same real one. */
static const char *renderer;

static function find_real(const char *name)
{
    void *address = dlsym(RTLD_NEXT, name);
    function found = NULL;
    memcpy(&found, &address, sizeof address);
    return found;
}

static function look_up_real(const char *name)
{
    return ((PFNEGLGETPROCADDRESSPROC)find_real("eglGetProcAddress"))(name);
}

const char *eglQueryString(EGLDisplay dpy, EGLint name)
{
    if (!dpy && name == EGL_EXTENSIONS)
        return "EGL_EXT_platform_base EGL_EXT_platform_device EGL_MESA_platform_surfaceless "
               "EGL_ANGLE_platform_angle_vulkan EGL_ANGLE_platform_angle_device_type_swiftshader";
    return ((PFNEGLQUERYSTRINGPROC)find_real("eglQueryString"))(dpy, name);
}

EGLDisplay eglGetDisplay(EGLNativeDisplayType display_id)
{
    (void)display_id;
    return EGL_NO_DISPLAY;
}

static EGLDisplay get_platform_display(EGLenum platform, void *native, const EGLint *attributes)
{
    renderer = getenv(platform == EGL_PLATFORM_DEVICE_EXT  ? native
                      : platform != PLATFORM_ANGLE         ? "STAND_IN_SURFACELESS"
                      : attributes[2] == ANGLE_DEVICE_TYPE ? "STAND_IN_SWIFTSHADER"
                                                           : "STAND_IN_VULKAN");
    PFNEGLGETPLATFORMDISPLAYEXTPROC real =
        (PFNEGLGETPLATFORMDISPLAYEXTPROC)look_up_real("eglGetPlatformDisplayEXT");
    return renderer ? real(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL) : EGL_NO_DISPLAY;
}

static EGLBoolean query_devices(EGLint capacity, EGLDeviceEXT *found, EGLint *count)
{
    for (*count = 0; *count < capacity && *count < 3; ++*count)
        found[*count] = devices[*count];
    return EGL_TRUE;
}

static const char *query_device_string(EGLDeviceEXT device, EGLint name)
{
    return device == devices[0] && name == EGL_EXTENSIONS ? "EGL_MESA_device_software" : "";
}

static const char *get_string(unsigned name)
{
    return name == GL_RENDERER ? renderer
                               : ((const char *(*)(unsigned))look_up_real("glGetString"))(name);
}

function eglGetProcAddress(const char *procname)
{
    return !strcmp(procname, "eglGetPlatformDisplayEXT")  ? (function)get_platform_display
           : !strcmp(procname, "eglQueryDevicesEXT")      ? (function)query_devices
           : !strcmp(procname, "eglQueryDeviceStringEXT") ? (function)query_device_string
           : !strcmp(procname, "glGetString")             ? (function)get_string
                                                          : look_up_real(procname);
}

EGLBoolean eglBindAPI(EGLenum api)
{
    const char *kind = getenv("STAND_IN_CONTEXT");
    if (kind)
        api = !strcmp(kind, "es") ? EGL_OPENGL_ES_API : EGL_OPENGL_API;
    return ((PFNEGLBINDAPIPROC)find_real("eglBindAPI"))(api);
}

EGLContext eglCreateContext(EGLDisplay dpy, EGLConfig config, EGLContext share_context,
                            const EGLint *attrib_list)
{
    static const EGLint core[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 2,
                                  EGL_NONE};
    static const EGLint es[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE};
    const char *kind = getenv("STAND_IN_CONTEXT");
    if (kind)
        attrib_list = !strcmp(kind, "core") ? core : !strcmp(kind, "es") ? es : NULL;
    return ((PFNEGLCREATECONTEXTPROC)find_real("eglCreateContext"))(dpy, config, share_context,
                                                                    attrib_list);
}
