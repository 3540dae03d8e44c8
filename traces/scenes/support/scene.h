/* A scene is a small program that uses stencil as applications do, to be captured by apitrace. */
#ifndef SCENES_SCENE_H
#define SCENES_SCENE_H

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#include <stdbool.h>

enum { WIDTH = 256, HEIGHT = 192, FRAME_COUNT = 3 };

/* Legacy scenes get a GLX window; the others get an EGL pbuffer. */
enum api { API_LEGACY, API_CORE, API_ES2, API_ES3 };

struct scene {
    const char *name;
    enum api api;
    /* Draws FRAME_COUNT frames, and calls window_swap() after each. */
    void (*play)(void);
};

extern const struct scene csg, decals, mirror, outline, path_even_odd, path_non_zero,
    shadow_volumes;

void window_swap(void);

/* ---- Geometry ---- */

struct vector {
    float x, y, z;
};

/* Column by column, as GL takes it. */
struct matrix {
    float at[16];
};

/* Triangles, counter-clockwise from outside. */
struct mesh {
    int count;
    struct vector vertices[1024];
};

struct matrix multiply(struct matrix left, struct matrix right);
/* Scales, turns about the y axis by `angle` radians, then moves. */
struct matrix place(struct vector position, float angle, struct vector scale);
/* Projection and view: the origin seen from above and in front. */
struct matrix camera(void);

/* Each reaches from -1 to 1. The square lies at y = 0 and faces up. */
void make_box(struct mesh *mesh);
void make_sphere(struct mesh *mesh);
void make_square(struct mesh *mesh);
void add_quad(struct mesh *mesh, struct vector a, struct vector b, struct vector c,
              struct vector d);
/* A fan over a star whose outline joins every `step`th of `points` points on the unit circle. A
 * negative step winds it clockwise. */
void make_star(struct mesh *mesh, int points, int step);

/* Draws in immediate mode, in a colour that gets lighter with height. */
void draw_immediate(const struct mesh *mesh, struct vector colour);

/* ---- Drawing with shaders ---- */

struct brush {
    GLint transform, colour;
    bool has_buffer; /* or else client arrays are used */
};

struct brush brush_create(enum api api);
void brush_draw(const struct brush *brush, const struct mesh *mesh, struct matrix transform,
                struct vector colour);

/* Binds a new framebuffer object of the window's size, with colour and one more renderbuffer. */
GLuint bind_new_framebuffer(GLenum format, GLenum attachment);
/* Copies its colour to the window, swaps, and binds it again. */
void present(GLuint framebuffer);

#endif
