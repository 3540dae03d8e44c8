/* The system's EGL without EGL_EXT_platform_base. Every other function comes from libEGL, which
 * this library links. */
#define EGL_NO_X11
#include <EGL/egl.h>

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

static void find_real(const char *name, void *function)
{
    void *address = dlsym(RTLD_NEXT, name);
    memcpy(function, &address, sizeof address);
}

const char *eglQueryString(EGLDisplay dpy, EGLint name)
{
    PFNEGLQUERYSTRINGPROC real = NULL;
    find_real("eglQueryString", &real);
    return !dpy && name == EGL_EXTENSIONS ? "EGL_MESA_platform_surfaceless" : real(dpy, name);
}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char *procname)
{
    PFNEGLGETPROCADDRESSPROC real = NULL;
    find_real("eglGetProcAddress", &real);
    return strcmp(procname, "eglGetPlatformDisplayEXT") == 0 ? abort : real(procname);
}
