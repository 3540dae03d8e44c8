/* The inside of the layer: contexts, and the running of events. */
#ifndef FAULTS_LAYER_H
#define FAULTS_LAYER_H

#include "fault.h"

#include "base/memory.h"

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
    bool in_named_call; /* these two are for the event's `named` and `displaced` */
    GLuint displaced;
    GLenum error;
    GLint given_refs[FACE_COUNT];
    struct memory memory;
    struct call immediate; /* from glBegin to glEnd */
    struct lists *lists;   /* shared with other contexts */
    struct list *compiling;
    GLenum compile_mode;
    int list_depth;
    GLuint resolve_program;
    void *resolver;               /* an EGL context that shares this one's objects, or NULL */
    char *strings[2];             /* the version and the extensions, as the fault left them */
    struct sp_strings extensions; /* the same, one by one */
};

/* A process has one real driver. It is set once, before any wrapper is given. */
extern struct sp_gl real;

/* Reads STENCIL_FAULT. Returns false for "none". */
bool choose_faults(void);

/* The address to give the application for a GL function whose real address is `address`. */
void load_wrappers(sp_proc (*get_proc_address)(const char *name));
sp_proc find_function(const char *name, sp_proc address);

/* Whether `name` is `plain`, with or without the suffix of an extension. */
bool is_alias(const char *name, const char *plain);

/* A function that raises ON_CALL and ON_RETURN round a call of `address`. */
sp_proc surround_function(int function, sp_proc address);

/* The calling thread's. Never NULL. */
struct context *current_context(void);

/* Whether GL calls are only being compiled, so that state must not be set. */
bool only_compiling(const struct context *context);

/* Shows the event to the fault, if it has that trigger. */
bool fault_wants(unsigned triggers);
void fault_apply(struct event *event);
/* The same, whether or not a context is current. */
bool fault_has_trigger(unsigned triggers);
void fault_show(struct event *event);

/* Binds a framebuffer for a call with direct state access, and returns the one that was bound. */
bool can_bind(GLuint framebuffer);
GLuint bind_framebuffer(GLenum target, GLuint framebuffer);

/* Shows the answer to a query to the fault, and returns what is to be given. */
double edit_answer(const char *function, GLenum target, GLuint object, GLenum name, double value);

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
void wrap_framebuffers(struct sp_gl *wrappers);
void wrap_queries(struct sp_gl *wrappers);

/* Shows the image that a call of `function` is to make to the fault, which may change `event`.
 * Returns whether to make it. */
bool before_storage(struct event *event, const char *function, GLenum format,
                    struct storage storage);
void after_storage(struct event *event);

#endif
