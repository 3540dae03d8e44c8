/* A shadow copy of the GL state that decides what a draw or a clear does, kept up to date from a
 * case's own calls.
 *
 * It follows every stencil call (EXT_stencil_two_side and ATI_separate_stencil too),
 * glEnable, glDisable, glBegin, glEnd, glDepthFunc, glDepthMask, glColorMask, glScissor,
 * glViewport, glFrontFace, glCullFace, glSampleMaski, glUseProgram, the clear values, and, on the
 * selected canvas, glClear and glClearBuffer{iv,fv,fi}. A stencil call that must raise an error
 * changes nothing; make any other faulty call with test->tracking off. Display lists and the
 * attribute stack are left to the case, which can save and change test->shadow as it likes. */
#ifndef SUITE_CALLS_SHADOW_STATE_H
#define SUITE_CALLS_SHADOW_STATE_H

#include "calls/calls.h"
#include "stencilref.h"

/* In pixels, from the lower left corner. */
struct rect {
    int x, y, width, height;
};

enum { MAX_CAPABILITIES = 128 };

struct capabilities {
    GLenum items[MAX_CAPABILITIES];
    int count;
};

/* A plain value: copy it to save it. */
struct shadow_state {
    struct sref_state stencil;
    struct capabilities enabled; /* all but the stencil ones */
    GLenum depth_func, front_face, cull_face;
    bool depth_mask;
    unsigned colour_mask; /* 1 red, 2 green, 4 blue, 8 alpha */
    uint32_t sample_mask;
    struct rect scissor, viewport;
    float clear_colour[4], clear_depth;
    GLuint program;
};

struct shadow_state shadow_initial(const struct sp_gl_info *info);
bool shadow_enabled(const struct shadow_state *shadow, GLenum capability);

/* Follows a call that sets state, and ignores any other. */
void shadow_follow(struct shadow_state *shadow, const struct call *call);

/* Gives GL the state in `shadow`. Of the capabilities, it changes only those in which `from`, the
 * present state, differs. The back set of EXT_stencil_two_side is left alone. */
void shadow_restore(const struct shadow_state *shadow, const struct shadow_state *from,
                    const struct sp_gl *gl, const struct sp_gl_info *info);

/* Sets a whole face, through the plain calls if `face` is GL_FRONT_AND_BACK. */
void set_stencil_face(const struct sp_gl *gl, GLenum face, const struct sref_face *state);

void capabilities_set(struct capabilities *set, GLenum capability, bool present);

#endif
