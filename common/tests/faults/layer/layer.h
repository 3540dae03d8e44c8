/* The inside of the layer: contexts, and the running of events. */
#ifndef FAULTS_LAYER_H
#define FAULTS_LAYER_H

#include "fault.h"

/* A call that uses the pipeline. It is done once for each pass:
 *
 *     for (call_start(&call); call_next_pass(&call);)
 *         real.DrawArrays(...);
 */
struct call {
    struct event event;
    /* Does the call from `event`, where a fault may have changed its arguments. If this is NULL,
     * the caller does it, and a display list holds it in a real list of its own. */
    void (*issue)(const struct call *call);
    GLuint list;
    GLfloat depth; /* of glClearBufferfi */
    GLenum filter; /* of a blit */
    enum { PASS_THROUGH, COMPILE, INJECT } way;
    int passes_done;
    struct pipeline current;
};

struct lists;
struct list;

struct context {
    struct context *next;
    void *handle;
    struct sp_gl_info info;
    bool started;
    bool active; /* false where the layer stays out: no context, or OpenGL ES 1 */
    bool compatibility, has_two_side;
    bool in_begin_end, lost;
    GLenum error;
    GLint given_refs[FACE_COUNT];
    struct memory memory;
    struct call immediate; /* from glBegin to glEnd */
    struct lists *lists;   /* shared with other contexts */
    struct list *compiling;
    GLenum compile_mode;
    int list_depth;
};

/* A process has one real driver and one fault. Both are set once, before any wrapper is given. */
extern struct sp_gl real;
extern const struct fault *chosen_fault;

/* The calling thread's. Never NULL. */
struct context *current_context(void);

/* Whether GL calls are only being compiled, so that state must not be set. */
bool only_compiling(const struct context *context);

/* Shows the event to the fault, if it has that trigger. */
bool fault_wants(enum trigger trigger);
void fault_apply(struct event *event);

GLint real_integer(GLenum name);
void read_pipeline(struct context *context, struct pipeline *pipeline, struct surface *surface);
void write_pipeline(const struct context *context, const struct surface *surface,
                    const struct pipeline *from, const struct pipeline *to);

void call_start(struct call *call);
bool call_next_pass(struct call *call);
/* The whole loop, for a call with an `issue`. */
void call_run(struct call *call);
void issue_list(const struct call *call);

/* Display lists are cut into steps, so that each draw in one meets the fault when it is run. */
struct lists *lists_create(void);
void list_open_step(struct call *call);
void list_close_step(struct context *context, const struct call *call);
/* The application's name for the list being compiled. */
GLuint list_name(const struct list *list);
/* A real list whose name the application does not use. */
GLuint list_private_name(void);

/* Each puts its wrappers into the table. */
void wrap_draws(struct sp_gl *wrappers);
void wrap_lists(struct sp_gl *wrappers);
void wrap_transfers(struct sp_gl *wrappers);
void wrap_pixels(struct sp_gl *wrappers);
void wrap_state(struct sp_gl *wrappers);

#endif
