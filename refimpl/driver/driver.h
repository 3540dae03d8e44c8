/* The reference driver: enough of OpenGL 1.1, in software, to run the stencil model at any bit
 * depth. It has no lighting, texturing, fog, line stipple or antialiasing.
 *
 * Section numbers in this folder are those of the OpenGL 1.1 specification. */
#ifndef DRIVER_DRIVER_H
#define DRIVER_DRIVER_H

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#include <stencilref.h>

enum {
    MAX_SIZE = 8192, /* of a surface or a viewport */
    MAX_POINT_SIZE = 64,
    MAX_LIST_NESTING = 64,
    ATTRIB_STACK_DEPTH = 16,
    MATRIX_STACK_DEPTH = 32,
    NAME_STACK_DEPTH = 64,
    CLIP_PLANE_COUNT = 6,
    MAX_PIXEL_MAP = 256,
    SUBPIXEL_BITS = 8,
    DEPTH_BITS = 24,
    DEPTH_MAX = (1 << DEPTH_BITS) - 1,
};

/* Rows go up from the bottom. A buffer that the surface lacks is NULL. */
struct surface {
    int width, height;
    unsigned stencil_bits;
    uint32_t *colour; /* red in the low byte, alpha in the high */
    uint32_t *depth;
    uint16_t *stencil;
};

struct pixel_store {
    GLint swap_bytes, lsb_first, row_length, skip_rows, skip_pixels, alignment;
};

struct array {
    GLint size, type, stride;
    GLboolean enabled;
    const void *pointer;
};

/* What the attribute stacks hold. api/variables.c names each member. */
struct state {
    struct sref_state stencil; /* also has the error flag, and knows of glBegin */
    GLboolean alpha_test, blend, cull_face, depth_test, logic_op_on, scissor_test;
    GLboolean offset_fill, offset_line, offset_point;
    GLboolean dither, lighting, fog, texture_1d, texture_2d, normalize; /* these change nothing */
    GLboolean point_smooth, line_smooth, polygon_smooth, line_stipple;  /* nor these */
    GLboolean polygon_stipple, clip_plane_on[CLIP_PLANE_COUNT];
    GLuint stipple[32];                       /* the lowest bit is the leftmost pixel */
    GLfloat clip_planes[CLIP_PLANE_COUNT][4]; /* in eye coordinates */
    GLboolean colour_mask[4], depth_mask, raster_valid;
    GLfloat colour[4], raster_position[4], raster_colour[4];
    GLfloat clear_colour[4], clear_depth, alpha_ref, depth_range[2];
    GLfloat point_size, line_width, offset_factor, offset_units, zoom_x, zoom_y;
    GLint alpha_func, blend_source, blend_destination, logic_op, depth_func;
    GLint cull_mode, front_face, polygon_mode[2], shade_model, matrix_mode;
    GLint draw_buffer, read_buffer, viewport[4], scissor[4], list_base;
    GLint index_shift, index_offset, map_stencil;
    struct pixel_store pack, unpack;
    struct array vertex_array, colour_array;
};

struct attrib_stack {
    GLint depth;
    struct {
        GLbitfield mask;
        struct state state;
    } entries[ATTRIB_STACK_DEPTH];
};

struct matrix_stack {
    int top;
    GLfloat matrices[MATRIX_STACK_DEPTH][16];
};

/* In clip coordinates. */
struct vertex {
    double position[4];
    double colour[4];
    double plane_distances[CLIP_PLANE_COUNT]; /* 0 for a plane that is off */
};

union word {
    GLint i;
    GLuint u;
    GLfloat f;
};

/* The application's memory. */
struct report_buffer {
    union word *words;
    int64_t size, used;
};

/* The state of selection and feedback. */
struct reports {
    GLint mode;
    struct report_buffer selection, feedback;
    GLenum feedback_type;
    GLuint names[NAME_STACK_DEPTH];
    GLint name_count, hit_count;
    bool hit;
    double nearest, farthest;
};

struct list;
struct lists;

struct context {
    struct state state;
    struct surface *draw, *read;
    struct attrib_stack attribs, client_attribs;
    struct matrix_stack matrices[3]; /* by mode, from GL_MODELVIEW */
    struct reports reports;
    GLint stencil_map_size;
    GLuint stencil_map[MAX_PIXEL_MAP];

    GLenum primitive; /* from glBegin to glEnd */
    struct vertex *vertices;
    size_t vertex_count, vertex_capacity;

    struct lists *lists; /* shared with other contexts */
    struct list *compiling;
    GLint list_index, list_mode;
    int list_nesting;
};

/* The calling thread's, or NULL. */
struct context *current_context(void);

/* Returns NULL if memory is short. */
struct context *context_create(struct context *share);
void context_destroy(struct context *context);

void raise_error(struct context *context, GLenum error);
/* Raises the error unless the condition holds, and returns the condition. */
bool require(struct context *context, bool condition, GLenum error);

/* The current context, for a call that no list holds; NULL if there is none, or if the call comes
 * between glBegin and glEnd, which raises the error. */
struct context *context_outside_begin(void);

/* Returns `array` with room for one more item, or else NULL, and raises OUT_OF_MEMORY. */
void *make_room(struct context *context, void *array, size_t count, size_t *capacity, size_t size);

double clamp_unit(double value);

/* ---- Commands: the calls that a display list can hold (5.4) ---- */

struct command {
    void (*run)(struct context *context, const struct command *command);
    union word words[6];
    const void *data; /* a list keeps a copy */
    size_t data_size;
    bool inside_begin; /* it is allowed between glBegin and glEnd */
};

/* Runs the command, or compiles it, or both. */
void submit(const struct command *command);
#define SUBMIT(function, ...) submit(&(struct command){function, .words = {__VA_ARGS__}})
/* An error in the arguments of such a call is raised each time that it is run. */
void submit_error(GLenum error);

struct lists *lists_share(struct lists *lists); /* or new ones, given NULL */
void lists_release(struct context *context);

/* ---- Numbers in the application's memory ---- */

/* 0 unless the type is one from GL_BYTE to GL_FLOAT, or GL_DOUBLE. */
size_t type_size(GLenum type);
double load_number(GLenum type, const void *from);
/* Maps the type's range to that of a colour (table 2.6). */
double normalise(GLenum type, double number);

/* To clip coordinates, with the current colour. */
struct vertex transform_vertex(const struct context *context, const union word *position);

#endif
