/* An initialised, headless EGL display. Private to this folder. */
#ifndef SP_TARGET_EGL_DISPLAY_H
#define SP_TARGET_EGL_DISPLAY_H

#include "target/platform.h"

#define EGL_NO_X11
#define EGL_EGL_PROTOTYPES 0
#include <EGL/egl.h>
#include <EGL/eglext.h>

struct sp_egl_functions {
    PFNEGLGETPROCADDRESSPROC GetProcAddress;
    PFNEGLGETDISPLAYPROC GetDisplay;
    PFNEGLINITIALIZEPROC Initialize;
    PFNEGLTERMINATEPROC Terminate;
    PFNEGLQUERYSTRINGPROC QueryString;
    PFNEGLGETERRORPROC GetError;
    PFNEGLBINDAPIPROC BindAPI;
    PFNEGLCHOOSECONFIGPROC ChooseConfig;
    PFNEGLGETCONFIGATTRIBPROC GetConfigAttrib;
    PFNEGLCREATECONTEXTPROC CreateContext;
    PFNEGLDESTROYCONTEXTPROC DestroyContext;
    PFNEGLCREATEPBUFFERSURFACEPROC CreatePbufferSurface;
    PFNEGLDESTROYSURFACEPROC DestroySurface;
    PFNEGLMAKECURRENTPROC MakeCurrent;
    PFNEGLSWAPBUFFERSPROC SwapBuffers;               /* may be NULL */
    PFNEGLGETPLATFORMDISPLAYPROC GetPlatformDisplay; /* NULL before EGL 1.5 */
};

struct sp_egl_config {
    EGLConfig handle;
    int apis; /* EGL_RENDERABLE_TYPE */
    int red_bits;
    struct sp_config offer;
};

struct sp_egl_display {
    struct sp_egl_functions egl;
    void *library;
    void *client_library; /* the libGLESv2.so beside it, or NULL */
    EGLDisplay handle;
    char name[24];                 /* as STENCILPROOF_EGL_DISPLAY would choose it */
    int version;                   /* 10 * major + minor */
    const char *extensions;        /* EGL owns it; may be NULL */
    struct sp_egl_config *configs; /* those that make RGB pbuffers */
    EGLint config_count;
};

/* Returns a struct sp_egl_display. */
void *sp_egl_open(void *library, const char *path, const struct sp_spec *spec,
                  struct sp_error *error);
void sp_egl_close(void *opened);

/* Fails, leaving the handle terminated, unless it has configs with pbuffers. */
bool sp_egl_initialise(struct sp_egl_display *display, EGLDisplay handle);
void sp_egl_terminate(struct sp_egl_display *display);

/* Initialises the best of the library's displays: one whose renderer the spec accepts, and of
 * those, hardware before software. */
bool sp_egl_choose_display(struct sp_egl_display *display, const struct sp_spec *spec,
                           struct sp_error *error);

#endif
