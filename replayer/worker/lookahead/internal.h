/* What the parts of the look-ahead share. Private to this folder. */
#ifndef REPLAYER_WORKER_LOOKAHEAD_INTERNAL_H
#define REPLAYER_WORKER_LOOKAHEAD_INTERNAL_H

#include "worker/lookahead/lookahead.h"

/* A viewport, a scissor box, or the pixels that a call reads or writes. Each pair is for x and y.
 */
struct rectangle {
    int64_t start[2], size[2];
    uint64_t position; /* of the call that gave it, plus 1; 0 for a context's initial box */
};

/* What glPushAttrib can save. */
struct boxes {
    struct rectangle viewport, scissor;
    struct rectangle others; /* holds the viewports whose index is not 0 */
    bool scissored;
};

/* A context, as far as the look-ahead follows it. */
struct context_ahead {
    struct boxes boxes;
    struct saved_boxes {
        GLbitfield groups;
        struct boxes boxes;
    } stack[16];
    uint64_t depth;                             /* may be more than the stack holds */
    int64_t draw_framebuffer, read_framebuffer; /* the captured names */
    bool compiling, in_begin_end;
    /* The window that the viewport was set on, until a framebuffer object is bound. */
    const struct drawable *viewport_window;
    /* apitrace's own glViewport and glScissor come straight after a context is made current. */
    enum { FAKE_NOT_DUE, FAKE_VIEWPORT_DUE, FAKE_SCISSOR_DUE } fake;
    /* A bit for each config_field whose buffer a call has needed since the last glGetError. */
    unsigned needed;
};

/* A window's size is constant for a period: a frame, or the part of one from a clear on. */
struct window_ahead {
    struct axis {
        int64_t size; /* as the period began, or as the application was told */
        /* How far the period's calls have reached: */
        int64_t drawn;       /* viewports */
        int64_t transferred; /* reads and blits */
        int64_t unused;      /* a viewport that nothing has been drawn with yet */
        int64_t next;        /* a size that was told too late for this period, or 0 */
        int64_t told;        /* the latest size that was told */
        uint64_t told_at;    /* as `position` in struct rectangle; 0 if it never was */
        bool asks;           /* queries have shown that its viewports hang over the edge */
    } axes[2];
    struct planned_size previous; /* of the period before */
    uint64_t start;               /* the position at which the period began */
    bool has_own_size;            /* something other than another window's viewport has shown it */
    /* In this period: */
    bool rendered, cleared_first;
    bool filled;         /* a viewport or a read was exactly the window */
    bool filled_as_told; /* and that at the size that was told */
    bool overhangs;      /* one reached beyond it, and was not taken for a resize */

    struct version_1_window {
        int64_t size[2];
        uint64_t device, first_call;
        bool rendered, lost;
    } version_1;
};

struct lookahead {
    struct trace *trace;
    bool ended;
    uint64_t position;
    struct replay *replay;
    struct replay_call call;
    struct replay_observer observer;
    struct winsys_handles handles;
    struct arena dispatches;
    uint64_t previous_thread;
    struct sp_map failed;    /* the positions for lookahead_call_failed() that are yet to come */
    uint64_t version_1_call; /* the first that `version_1_error` holds for */
    const char *version_1_error;
};

/* The drawable owns the result. */
struct window_ahead *window_ahead_of(struct drawable *drawable);

/* ---- follow.c ---- */

/* Follows a GL call, and passes what it shows to the functions below. */
void follow_gl_call(struct lookahead *ahead, struct context_ahead *context);

/* The call's captured argument with that role. */
int64_t captured_role(const struct replay_call *call, enum role role, int64_t otherwise);

/* ---- sizes.c. All accept NULL, and ignore a drawable that is no window. ---- */

/* How much a rectangle says about the window that it is used on. */
enum rectangle_use {
    USE_TRANSFER,  /* a blit or a read */
    USE_VIEWPORT,  /* at a draw */
    USE_INHERITED, /* a viewport that was set for something else, at a clear */
    USE_CLIP,      /* a scissor box or a copy, which programs let hang over the edge */
};

void size_told(struct drawable *drawable, int which, int64_t size, uint64_t position);
void size_reached(struct drawable *drawable, const struct rectangle *rectangle,
                  enum rectangle_use use, bool own);

/* A viewport has been set while the window is bound. NULL takes back the latest. */
void size_offered(struct drawable *drawable, const struct rectangle *viewport);

/* Before the evidence of a call that renders. `cleared` has the buffers that it clears whole. */
void size_rendering(struct drawable *drawable, GLbitfield cleared, uint64_t position);
void size_swapped(struct drawable *drawable, uint64_t position);

/* ---- answers.c: what the application is told by queries ---- */

void answer_of_window_system(struct lookahead *ahead);
void answer_of_gl(struct lookahead *ahead, struct context_ahead *context);

/* ---- version_1.c ---- */

void version_1_make_current(struct lookahead *ahead, uint64_t device);
void version_1_reach(struct lookahead *ahead, const struct rectangle *rectangle);
void version_1_told(struct lookahead *ahead, enum config_field field, int64_t value);
void version_1_render(struct lookahead *ahead, GLbitfield cleared);
void version_1_compare_config(struct lookahead *ahead);

#endif
