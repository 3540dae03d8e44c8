/* What a fault sees, and how one is defined.
 *
 * The layer turns GL calls into events. A fault is a function that edits an event before the real
 * driver acts on it. Changes to the state last for that one call, so queries go on returning what
 * the application set, as they do on a driver whose hardware is programmed wrongly. */
#ifndef FAULTS_FAULT_H
#define FAULTS_FAULT_H

#include "target/gl.h"

#include <stencilref.h>

enum { FRONT, BACK, FACE_COUNT };

/* The state that decides what a call does to stencil. */
struct pipeline {
    struct sref_face faces[FACE_COUNT];
    GLint clear_value;
    GLint depth_func;
    GLint scissor[4];
    GLint sample_mask;
    GLint layer; /* of the stencil attachment */
    GLboolean colour_write[4];
    bool stencil_test, depth_test, depth_write, scissor_test, cull_face, alpha_test;
    bool alpha_to_coverage, sample_mask_test, rasteriser_discard;
    bool ignore_discard; /* in shaders that rewrite_discards() has seen */
};

/* The draw framebuffer. */
struct surface {
    GLint framebuffer;
    GLint stencil_bits, depth_bits, samples;
    GLint texture; /* that holds the stencil, or 0 */
    GLint level;
};

/* An image in the application's memory, or a copy of one. */
struct pixels {
    int width, height;
    GLenum format, type;
    size_t pixel_size, row_size;
    uint8_t *first; /* the stencil byte of the first pixel */
};

/* A call that sets stencil state. */
enum setter { SET_FUNC, SET_OP, SET_MASK };
struct setting {
    enum setter setter;
    bool separate; /* one of the GL 2.0 calls */
    GLenum face;
    GLenum enums[3]; /* the func, or the ops */
    GLint ref;
    GLuint mask;
};

enum getter { GET_INTEGER, GET_INTEGER64, GET_FLOAT, GET_DOUBLE, GET_BOOLEAN, GET_ENABLED };

enum trigger {
    ON_DRAW = 1 << 0,
    ON_CLEAR = 1 << 1,
    ON_BLIT = 1 << 2,
    ON_DRAW_PIXELS = 1 << 3,
    ON_COPY_PIXELS = 1 << 4, /* `name` is its type */
    ON_INVALIDATE = 1 << 5,  /* of the attachment `name`; `buffers` are cleared after it */
    ON_POP = 1 << 6,      /* `asked` is from before glPopAttrib, and `used` stays in force after */
    ON_READ = 1 << 7,     /* `pixels` is what glReadPixels gave */
    ON_UPLOAD = 1 << 8,   /* `pixels` is what glDrawPixels or a texture upload is to take */
    ON_SET = 1 << 9,      /* `setting` */
    ON_GET = 1 << 10,     /* `name`, `getter` and `value` */
    ON_SHADER = 1 << 11,  /* `source` */
    ON_STORAGE = 1 << 12, /* the bound renderbuffer is to get storage */
    ON_PARAMETER = 1 << 13, /* the texture parameter `name` is to be set */
    ON_START = 1 << 14,     /* a context is current for the first time */
    ON_LOOKUP = 1 << 15,    /* the address of `function` is asked for; there may be no context */
    ON_SET_ATI = 1 << 16,   /* `setting` of glStencilFuncSeparateATI, with its two funcs */
    ON_TEXTURE_STORAGE = 1 << 17, /* as ON_STORAGE, for a 2D texture */
    ON_NEW_STORAGE = 1 << 18,     /* `storage` has just been given, with no data */
    ON_ATTACH = 1 << 19,          /* an image is to be attached to the point `name` */
    ON_STATUS = 1 << 20,          /* `value` is the status of the framebuffer bound to `target` */
    ON_BEFORE_READ = 1 << 21,     /* glReadPixels is to fill `pixels`, whose height may be cut */
    ON_QUERY = 1 << 22,           /* as ON_GET, for other state and for the objects of `target` */
    ON_STRING = 1 << 23,          /* `source` is the string `name`, or the list of extensions */
    ON_CALL = 1 << 24,            /* any GL function is about to be called */
    ON_RETURN = 1 << 25,          /* any GL function, a make-current or a swap is done */
    /* These come from EGL. There may be no context, so `info` and `memory` mean nothing. */
    ON_CONTEXT = 1 << 26,        /* `request` is to be created, with the config `window` */
    ON_WINDOW = 1 << 27,         /* `window` is to be created */
    ON_SECOND_CONTEXT = 1 << 28, /* `window` is to be bound to another context than before */
    ON_NEW_WINDOW = 1 << 29,     /* `window` is current for the first time, with a context */
};

#define ON_RENDER (ON_DRAW | ON_CLEAR | ON_BLIT | ON_DRAW_PIXELS | ON_COPY_PIXELS)

/* The image of a renderbuffer or a texture. Its format is the event's `name`. */
struct storage {
    GLenum target;
    GLuint object;
    GLint level;
    GLsizei samples, width, height;
};

/* A pbuffer and its config. */
struct window {
    int width, height;
    int depth_bits, stencil_bits, samples;
    bool per_context; /* each context has depth and stencil buffers of its own */
};

struct context_request {
    bool es, shared;
    bool core;   /* or forward-compatible */
    int version; /* 10 * major + minor */
};

/* What a fault keeps between the calls of one context. */
struct memory {
    bool valid;
    struct pipeline asked, used;
    struct surface surface;
    unsigned count;
    GLfloat viewport[4], changed_viewport[4];
    GLenum extended_ops[FACE_COUNT][SREF_OUTCOME_COUNT]; /* or 0 */
    struct query_note {
        GLenum target;
        double extra_samples;
    } queries[1024]; /* by name, modulo their number */
    GLuint query, largest_count;
    struct layer_copies {
        GLuint before, wrong; /* array textures */
        GLint width, height, layers;
    } copies;
    struct merged {
        GLuint framebuffer, packed;
        struct storage depth, stencil;
    } merged[2]; /* separate images that a packed one stands in for */
};

struct event {
    enum trigger trigger;
    const char *function;
    const struct sp_gl *gl; /* the real driver */
    const struct sp_gl_info *info;
    struct memory *memory;

    /* For the triggers up to ON_POP. Refs are as the application gave them, not clamped. */
    struct pipeline asked, used;
    struct surface surface;
    GLenum mode;        /* of a draw */
    GLbitfield buffers; /* of a clear or a blit */
    bool by_value;      /* glClearBuffer, whose value is in clear_value */
    bool in_list;
    /* A clear or blit with direct state access has its framebuffer bound in place of this one. */
    bool named;
    GLuint displaced;
    GLint from[4], to[4]; /* a blit's corners; `from` is also glCopyPixels' box */

    struct pixels pixels;
    struct setting setting;
    struct storage storage;
    struct window window;
    struct context_request request;
    GLenum target, name; /* `name` is also a blit's filter, and `target` a shader's type */
    GLuint object;       /* that a query asks about */
    enum getter getter;
    double value;
    char *source; /* allocated; replace it with replace_text() */
    bool in_begin_end;

    /* What a fault may ask for. */
    bool skip;
    bool repeat; /* do the call again, under `second` */
    struct pipeline second;
    /* Takes the place of `repeat`. It is called before each pass, may change `used` and the real
     * driver's state, and ends the call by returning false. */
    bool (*next_pass)(struct event *event, int pass);
    bool one_pass; /* `next_pass` is known to ask for no more */
    bool struck;   /* set it for a change that the event does not show, so that it is logged */
    GLenum error;  /* for the next glGetError; GL_CONTEXT_LOST also loses the context */
};

/* The lowest level of the suite that has to notice a fault. HARMLESS ones must pass. */
enum level { QUICK, FULL, EXHAUSTIVE, HARMLESS };

struct fault {
    const char *name;
    const char *kind;
    enum level level;
    const char *description;
    unsigned triggers;
    void (*apply)(struct event *event);
};

/* Adds a row to the table of faults, which the linker gathers. The body follows. Underscores in
 * `name` are hyphens to users. Each file defines KIND first. */
#define FAULT(name, triggers, level, description)                                                  \
    static void name(struct event *event);                                                         \
    static const struct fault name##_row = {#name, KIND, level, description, triggers, name};      \
    static const struct fault *const name##_entry __attribute__((used, section("fault_table"))) =  \
        &name##_row;                                                                               \
    static void name(struct event *event)

/* Both are static. The first returns NULL past the end, and the second for an unknown name. */
const struct fault *fault_at(size_t index);
const struct fault *fault_named(const char *name);

/* ---- What the layer does for a fault ---- */

/* Whether the event's function, or an alias of it, is the one that STENCIL_FAULT_FUNCTION names. */
bool is_chosen_function(const struct event *event);

/* Sets stencil to `value` and depth to `value` / 255 in a box of the draw framebuffer, whatever the
 * state. `buffers` says which of them. */
void overwrite(struct event *event, GLbitfield buffers, const GLint box[4], GLint value);

/* Takes the real error flag and keeps it for the application. Returns whether it was clear. */
bool keep_real_error(void);

/* Does the stencil part of the event's blit again, with the last sample of each source pixel. */
void resolve_last_sample(const struct event *event);

/* Does the stencil part of the event's clear, in only the samples of a mask. */
void clear_samples(const struct event *event, GLbitfield samples);

/* Ends the process with a message, where going on would give a false result. */
_Noreturn void give_up(const char *problem, const char *detail);

/* ---- Edits that several faults share ---- */

/* Loops over the two faces of the state that will be used. */
#define EACH_FACE(face)                                                                            \
    struct sref_face *face = event->used.faces;                                                    \
    (face) < event->used.faces + FACE_COUNT;                                                       \
    (face)++

void change_op(struct sref_face *face, enum sref_op from, enum sref_op to);
void change_op_on_both_faces(struct event *event, enum sref_op from, enum sref_op to);
bool has_ops(const struct sref_face *face, enum sref_op sfail, enum sref_op dpfail,
             enum sref_op dppass);
void set_write_masks(struct pipeline *pipeline, uint32_t mask);
void swap_faces(struct pipeline *pipeline);
bool writes_stencil(const struct pipeline *pipeline);
bool draws_polygons(const struct event *event);
GLint get_integer(const struct event *event, GLenum name);

/* Drops the call and raises the error. */
void refuse(struct event *event, GLenum error);

/* Runs a draw with its viewport moved and resized by so many pixels. Without viewport arrays,
 * a change that is not whole is left out. */
void change_viewport(struct event *event, GLfloat x, GLfloat y, GLfloat width);

/* Makes the event's shader fail to compile. */
void refuse_shader(struct event *event);

bool starts_with(const char *text, const char *start);
bool draws_lines(const struct event *event);
bool format_has_stencil(GLenum format);

/* A parameter of an attachment of the framebuffer object bound to `target`. It is 0 for the window
 * and for an empty attachment. */
GLint attachment_parameter(const struct event *event, GLenum target, GLenum point, GLenum name);

/* Returns the format of a renderbuffer or 2D texture that is attached, or GL_NONE. */
GLenum describe_attachment(const struct event *event, GLenum target, GLenum point,
                           struct storage *image);
void attach_image(const struct event *event, GLenum target, GLenum point,
                  const struct storage *image);

/* Makes the framebuffer objects for which `is_unsupported` holds FRAMEBUFFER_UNSUPPORTED. */
#define ON_FRAMEBUFFER_USE (ON_STATUS | ON_RENDER | ON_BEFORE_READ)
void refuse_framebuffers(struct event *event,
                         bool (*is_unsupported)(const struct event *event, GLenum target));

/* Splits a draw into one that writes only colour and one that writes depth and stencil, and returns
 * the state of the second, which the event owns. */
struct pipeline *split_stencil_pass(struct event *event);

/* Replaces each `old` in the event's shader source. */
void replace_text(struct event *event, const char *old, const char *new);

/* Makes each discard in main() obey `ignore_discard`. */
void rewrite_discards(struct event *event);
bool program_discards(const struct event *event);
#define DISCARD_UNIFORM "stencil_fault_ignore_discard"

/* The low byte of a pixel's stencil value. Rows count from the first in memory. */
uint8_t *stencil_byte(const struct pixels *pixels, int x, int y);
bool holds_stencil(const struct pixels *pixels);
void flip_rows(const struct pixels *pixels);
void map_stencil(const struct pixels *pixels, uint8_t keep, uint8_t flip);

#endif
