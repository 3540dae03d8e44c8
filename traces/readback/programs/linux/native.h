/* Xlib, GLX and EGL, for the programs that call them directly. */
#ifndef READBACK_NATIVE_H
#define READBACK_NATIVE_H

#include "../support/program.h"

#define GLX_GLXEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glx.h>

extern const struct window_system glx_system, egl_system;

/* The connection to the X server, which is opened when first needed. */
Display *x_display(void);
void x_disconnect(void);
Window x_open_window(VisualID visual, int width, int height);
void x_resize(struct drawable drawable, int width, int height);

/* What choose() chose. There is no GLXFBConfig under ON_GLX_VISUAL. */
extern XVisualInfo *glx_visual;
extern GLXFBConfig glx_config;
extern EGLDisplay egl_display;
extern EGLConfig egl_config;

struct drawable egl_open_pbuffer(int width, int height);

#endif
