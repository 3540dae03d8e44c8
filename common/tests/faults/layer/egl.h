/* The real EGL, and the pbuffers that stand for the application's windows. */
#ifndef FAULTS_EGL_H
#define FAULTS_EGL_H

#include "layer.h"

#define EGL_NO_X11
#define EGL_EGL_PROTOTYPES 0
#include <EGL/egl.h>
#include <EGL/eglext.h>

/* Set once, like `real`. */
extern struct real_egl {
    sp_proc (*GetProcAddress)(const char *name);
    PFNEGLGETERRORPROC GetError;
    PFNEGLBINDAPIPROC BindAPI;
    PFNEGLQUERYAPIPROC QueryAPI;
    PFNEGLGETCONFIGSPROC GetConfigs;
    PFNEGLGETCONFIGATTRIBPROC GetConfigAttrib;
    PFNEGLCREATECONTEXTPROC CreateContext;
    PFNEGLDESTROYCONTEXTPROC DestroyContext;
    PFNEGLCREATEPBUFFERSURFACEPROC CreatePbufferSurface;
    PFNEGLDESTROYSURFACEPROC DestroySurface;
    PFNEGLMAKECURRENTPROC MakeCurrent;
    PFNEGLGETCURRENTDISPLAYPROC GetCurrentDisplay;
    PFNEGLGETCURRENTCONTEXTPROC GetCurrentContext;
    PFNEGLGETCURRENTSURFACEPROC GetCurrentSurface;
} egl;

/* The value of `name` in an attribute list, which may be NULL. */
EGLint find_attribute(const EGLint *attributes, EGLint name, EGLint otherwise);

struct window describe_config(EGLDisplay display, EGLConfig config);

/* The config that differs from `config` as `wanted` says, or `config` if there is none. */
EGLConfig change_config(EGLDisplay display, EGLConfig config, const struct window *wanted);

/* Returns EGL_NO_SURFACE and sets `refused` if the fault refuses it. */
EGLSurface window_create(EGLDisplay display, EGLConfig config, const EGLint *attributes,
                         bool *refused);
EGLBoolean window_destroy(EGLDisplay display, EGLSurface handle);

/* The real pbuffer that the context is to be bound to. */
EGLSurface window_for_context(EGLDisplay display, EGLSurface handle, const struct context *context);

/* Raises ON_NEW_WINDOW, the first time that the real pbuffer is current. */
void window_made_current(EGLSurface surface);

#endif
