/* The contexts, share groups, drawables and threads of the traced application, and the objects that
 * we make for them on the target. */
#ifndef REPLAYER_WORKER_REPLAY_CONTEXT_H
#define REPLAYER_WORKER_REPLAY_CONTEXT_H

#include "worker/replay/plan.h"
#include "worker/replay/replay.h"

struct name_table {
    struct sp_map real;  /* from the captured name */
    struct sp_map taken; /* the driver's names that are in `real` */
    GLuint spares;       /* how many names have been tried in place of taken ones */
};

struct share_group {
    struct context *members;
    struct name_table names[NAMES_KINDS];
    struct sp_map lists;          /* for the trackers */
    struct sp_map programs;       /* of struct program, by the driver's name */
    struct sp_map images;         /* of struct image_record, by image_key() */
    uint64_t deleted_images[256]; /* keys that are still in `images`, in a ring */
    size_t deletions;
    bool has_stencil_texture;
    bool fetches_framebuffer;    /* one of its shaders does */
    bool has_spreading_programs; /* see shader_spread() */
    bool has_assembly_programs;
    struct aux_context *aux;
};

/* What a context's version and extensions let us use without raising an error. */
struct capabilities {
    bool buffers, pixel_buffers, unpack_rows, pack_rows, framebuffers, two_framebuffers;
    bool fixed_function;
    GLenum pack_inverted; /* the pack state that turns rows upside down, or 0 */
};

struct client_arrays {
    struct sp_map blobs; /* of struct array_blob, by function and index */
    /* A bit for each array that has ever been enabled. */
    uint32_t fixed_function, texture_units;
    uint64_t attributes;
    uint64_t element_limit; /* for glArrayElement, as of glBegin */
};

/* A call that has not had its effect on the target. See calls/omissions.c. */
struct omission {
    enum omission_cause cause; /* NOT_OMITTED if there is no such call */
    enum reach origin, reach;  /* at first, and by now */
    bool refused;              /* the target should have been able to make the call */
    bool malformed;            /* its data does not fit its other arguments */
    bool reached_stencil;
    uint64_t reached; /* the first call that it did so at */
    size_t problem;
};

struct context {
    const struct sp_gl *gl; /* NULL until it has been current */
    const struct sp_gl_info *info;
    struct sp_context *native; /* NULL until it is first needed */
    struct sp_context_request request, granted;
    uint64_t config_handle;
    uint64_t handle;     /* the captured one, once it has been used */
    uint64_t created;    /* the call */
    const char *creator; /* and its name */
    bool unavailable;
    bool es_on_desktop;
    unsigned references;
    struct share_group *group;
    struct context *next_member;
    struct drawable *own_drawable; /* CGL's, or a dummy for a surfaceless context */
    struct capabilities can;
    unsigned activity;
    uint64_t queries; /* a bit for each target and index that is active */
    unsigned feedbacks;
    uint64_t binding; /* equal to a drawable's while the two are only current together */
    bool has_rendered, has_scissor, warned_of_no_stencil;
    struct raised_error {
        GLenum code;
        enum severity severity; /* if the capture proves to have had no error */
        uint64_t call;
        const char *function;
        bool serious; /* it counts unless the capture had one too */
        bool own;     /* the trace shows the application's mistake */
        bool renders; /* the call is a draw, a clear or the like */
    } error;          /* the most severe since the trace's last glGetError */
    /* The first error since then of each reach. It is an omission if the capture had no error. */
    struct suspected_omission {
        struct raised_error error;
        struct omission omission;
    } suspected[REACH_COUNT];
    /* Why the program in use, or the primitive since glBegin, is not the application's. */
    enum omission_cause wrong_program, wrong_primitive;
    bool has_program, has_vertex_array; /* by the trace */
    bool has_alpha_test;                /* ever, which a display list can hide */
    bool awaits_upload;                 /* the previous call gave a texture an EGL image */
    uint64_t image_call;
    /* Errors since then that made the driver drop stencil work: the one that glGetError would
     * return, if it is such, and the first other. The capture can confirm only the former. */
    struct raised_error dropped_first, dropped_later;
    struct rejected_call {
        GLuint framebuffer, image;
        unsigned points;
        GLenum image_type;
    } rejected;          /* the latest attachment or storage since then that raised an error */
    bool misplaced_call; /* since glBegin, there was one that is not allowed there */
    struct sp_map framebuffers; /* of struct framebuffer_record, by the driver's name */
    GLuint program;             /* whose uniforms glUniform sets, if known */
    bool program_known, has_pipelines;
    struct client_arrays arrays;
    struct name_table names[NAMES_KINDS];
    struct sp_map substitutes; /* from a missing function to its substitute plus 1 */
    struct arena persistent;   /* what the driver may write to at any time */
    struct render_buffer {
        void *items;
        int64_t count;
    } render_buffers[2];            /* for selection and feedback */
    struct stencil_tracker tracker; /* in an observer's hooks, it includes the current call */
    void *observer_slot;            /* the observer's own; NULL at first */
};

enum drawable_kind {
    DRAWABLE_WINDOW, /* or a pixmap; its plan gives its size */
    DRAWABLE_PBUFFER,
    DRAWABLE_NONE, /* the program bound no surface */
};

struct drawable {
    enum drawable_kind kind;
    int width, height;
    struct sp_config config;
    uint64_t config_handle;
    bool has_config; /* if not, it takes that of the first context */
    struct drawable_plan *plan;
    uint64_t x_drawable; /* the id that a GLX window or pixmap was made of, or 0 */
    /* The context that was last current on it, by its handle and the call that created it. */
    uint64_t last_context, last_context_created;
    bool has_rendered; /* followed in windows and pbuffers alike */
    bool warned_of_guess;
    void *lookahead_slot;       /* NULL at first; freed with the drawable */
    struct sp_surface *surface; /* NULL until it is first needed */
    bool fresh;                 /* the surface's stencil has not been zeroed */
    bool written;               /* its stencil has been; followed on OSMesa only */
    uint64_t binding;           /* see struct context */
    uint64_t made;              /* the call that made the surface */
    uint64_t rewrites;          /* see struct framebuffer */
    GLenum texture_target;      /* of a pbuffer that is bound as a texture; 0 for GL_TEXTURE_2D */
    unsigned references;
};

/* Holds a reference to each of its context and drawables. */
struct thread {
    struct context *context;
    struct drawable *draw, *read;
    bool desktop_api; /* by eglBindAPI */
};

/* What is current on the target, which may be an auxiliary context. */
struct target_binding {
    const struct sp_context *context;
    const struct sp_surface *draw, *read;
};

/* The current call's thread, and its context if the target has made that current. */
struct thread *current_thread(const struct replay *replay);
struct context *current_context(const struct replay *replay);

/* Whoever calls sp_make_current() records the result here. */
struct target_binding *target_binding(struct replay *replay);

static inline bool outside_begin_end(const struct context *context)
{
    return context && !(context->activity & ACTIVE_BEGIN_END);
}

/* Each result comes with one reference. */
struct context *context_create(struct replay *replay, const struct sp_context_request *request,
                               struct context *share);
struct drawable *drawable_create(struct replay *replay, enum drawable_kind kind, int64_t width,
                                 int64_t height);

/* Both accept NULL. */
void context_release(struct replay *replay, struct context *context);
void drawable_release(struct replay *replay, struct drawable *drawable);

/* Moves a context, and none of its objects, into another's share group. */
void context_join(struct replay *replay, struct context *context, struct context *other);

/* Creates the target's context if need be, or the nearest that the target offers. */
bool context_ensure_native(struct replay *replay, struct context *context);

/* Reports that the target cannot provide the context, whose calls are then passed over. */
void context_mark_unavailable(struct replay *replay, struct context *context,
                              const struct sp_error *error);

/* Why the last context could not be made. Its code is SP_EXIT_OK if all could. */
const struct sp_error *replay_context_error(const struct replay *replay);

/* Sets up what depends on the driver, and reports how the context differs from the request. */
void context_first_current(struct replay *replay, struct context *context);

/* Sets what is current on the current call's thread. */
void thread_make_current(struct replay *replay, struct context *context, struct drawable *draw,
                         struct drawable *read);

/* Makes the context of the current call's thread current on the target, if it is not. */
void thread_bind(struct replay *replay);

/* Leaves nothing current on the target. */
void target_release(struct replay *replay);

/* To be called after each call that can change stencil. */
void drawable_note_write(struct replay *replay, const struct replay_call *call);

/* The config with the replay's options applied. */
struct sp_config config_with_options(const struct replay *replay, struct sp_config config);

/* Gives the current draw drawable a new surface, of its planned size and with zeros for stencil.
 * Returns the old surface, for surface_destroy(). After NULL, all is as it was. */
struct sp_surface *drawable_renew(struct replay *replay, const struct sp_config *config,
                                  struct sp_error *error);
void surface_destroy(struct replay *replay, struct sp_surface *surface);

/* Notes an error of the current context if it is a lost context or a lack of memory, which are
 * failures of the driver whoever caused them. Returns whether it did. */
bool errors_note_failure(struct replay *replay, GLenum code);

/* Reports an error that a call of the trace raised, followed by the text of `evidence`. Returns
 * what replay_report_at() does. */
size_t replay_report_error(struct replay *replay, const struct raised_error *error,
                           enum severity severity, const char *evidence);

/* glGetIntegerv of one value; 0 if the driver gives none. */
GLint get_integer(const struct sp_gl *gl, GLenum name);

/* The driver's names for the bound draw and read framebuffers. */
GLuint bound_framebuffer(const struct context *context);
GLuint bound_read_framebuffer(const struct context *context);

/* The buffer at a binding such as GL_ARRAY_BUFFER_BINDING; 0 if the context has no such thing. */
GLuint buffer_bound_at(const struct context *context, GLenum binding);

#endif
