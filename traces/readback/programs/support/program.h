/* What every program shares: its row in a table, windows and contexts, drawing, and read-backs. */
#ifndef READBACK_PROGRAM_H
#define READBACK_PROGRAM_H

#ifdef _WIN32
#include "../wgl/functions.h"
#else
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#endif
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The size of the first window, and of most framebuffer objects. */
enum { WIDTH = 64, HEIGHT = 48 };

enum api { API_LEGACY, API_CORE, API_ES2, API_ES3 };

enum system {
    ON_GLX_VISUAL,  /* glXChooseVisual and plain X windows, as in GLUT */
    ON_GLX_CONFIG,  /* glXChooseFBConfig and GLXWindows, as in GLFW */
    ON_EGL_WINDOW,  /* X windows */
    ON_EGL_PBUFFER, /* Mesa's surfaceless platform */
    ON_WGL,         /* ChoosePixelFormat */
    ON_WGL_ARB,     /* a dummy window, and then wglChoosePixelFormatARB, as in SDL */
    SYSTEM_COUNT
};

/* A table of these ends with a row that has no name. */
struct program {
    const char *name;
    enum system system;
    enum api api;
    void (*run)(void);
};

/* The program that is running. */
extern const struct program *program;

_Noreturn void fail(const char *file, int line, const char *condition);
#define REQUIRE(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))

/* ---- Windows and contexts ---- */

struct config {
    int depth, stencil, samples;
    bool accumulation, srgb;
    /* Takes the first config offered that has stencil, though it asked for none. */
    bool unasked_stencil;
};

struct drawable {
    uintptr_t window; /* an X window or HWND */
    uintptr_t handle; /* a GLXDrawable, EGLSurface or HDC */
};

struct context {
    void *handle;
    bool prepared;
};

struct window_system {
    /* Chooses the config of the drawables and contexts that are created from now on. */
    void (*choose)(struct config config);
    /* Asks the window system about the config that was chosen. */
    struct config (*describe)(void);
    struct drawable (*open)(int width, int height);
    void (*resize)(struct drawable drawable, int width, int height);
    /* Asks for the size. WGL has no call for that. */
    void (*query_size)(struct drawable drawable, int *width, int *height);
    void (*swap)(struct drawable drawable);
    void (*close)(struct drawable drawable);
    void *(*create_context)(void *share);
    void (*destroy_context)(void *context);
    bool (*make_current)(uintptr_t draw, uintptr_t read, void *context);
};

/* These three are defined for each operating system. A window system that it lacks is NULL. */
extern const struct window_system *const window_systems[SYSTEM_COUNT];
extern const struct program *const native_tables[];
/* A function of the real GL library, whose calls apitrace does not see. */
void (*find_untraced(const char *name))(void);
/* The conditional has the type of a pointer, whether `name` is a function or a pointer to one. */
#define UNTRACED(name) ((__typeof__(true ? (name) : NULL))find_untraced(#name))

/* The running program's window system. */
extern const struct window_system *winsys;
extern const struct config default_config;

struct view {
    struct drawable window;
    struct context context;
};

struct context create_context(const struct context *share);
/* The first time, each of these also calls prepare_drawing(). */
void make_current(struct drawable drawable, struct context *context);
void make_current_with_read(struct drawable draw, struct drawable read, struct context *context);
void release_current(void);
/* Opens a window of WIDTH x HEIGHT, with a context that is made current. */
struct view start(void);
struct view start_with(struct config config);
void require_size(struct drawable drawable, int width, int height);

/* ---- Drawing ---- */

enum { SHAPE_COUNT = 6 };
/* Triangles, as x and y in clip coordinates. */
extern const float shapes[SHAPE_COUNT][6];

/* Enables the stencil test. Unless the API is legacy GL, also sets up a program and vertices. */
void prepare_drawing(void);
/* Links and uses a program, whose attribute 0 is `position`. `geometry` may be NULL. */
GLuint use_shaders(const char *vertex, const char *geometry, const char *fragment);
/* Likewise, with the usual vertex shader. `body` sets `colour`, and may use `place` (0 to 1). */
GLuint use_fragment_shader(const char *body);

void clear(int stencil);
void draw_shape(int shape);
void draw_everywhere(void);
/* Draws a shape that increments stencil. */
void increment(int shape);
/* Clears stencil to `seed`, replaces it under one shape, and increments it under another. */
void draw_scene(int seed);

/* Binds a new 2D texture with no mipmaps and no image. */
GLuint bind_new_texture(void);
/* Gives the bound texture an image of black and white stripes, `period` texels apart. */
void upload_stripes(int period);
/* Increments stencil wherever the bound texture is lighter than mid grey. */
void increment_through_texture(void);
/* Copies the lower-left WIDTH x HEIGHT pixels of the colour buffer to a new, bound texture. */
void copy_colour_to_texture(void);

GLuint new_renderbuffer(GLenum format, int samples, int width, int height);
GLuint bind_new_framebuffer(void);
/* Binds a new framebuffer object with renderbuffers for colour, and for depth and stencil. */
GLuint bind_complete_framebuffer(int samples, int width, int height);

/* ---- Read-backs ----
 *
 * Each comes straight after the call whose result it reads. It prints what it read, and leaves
 * nothing in the capture but mark_call(). */

/* Reads the bound draw framebuffer, whose size can be told from the capture. */
void read_back(int width, int height);
/* Reads its lower-left corner, where the capture does not show its exact size. */
void read_back_corner(int width, int height);
/* Reads a framebuffer that need not be bound. `layers` is 0 unless it is layered. */
void read_back_framebuffer(GLuint framebuffer, int width, int height, int layers);
/* Confirms that the window has no stencil buffer. */
void read_back_no_stencil(void);
/* Makes the last call the subject of the next read-back, which may then come later. */
void mark_call(void);
/* Takes the pending GL error without the capture showing it. */
void require_untraced_error(GLenum error);

#endif
