/* Saves and restores the GL state that a probe changes. */
#ifndef REPLAYER_WORKER_VERIFY_PROBE_SETTINGS_H
#define REPLAYER_WORKER_VERIFY_PROBE_SETTINGS_H

#include "target/target.h"
#include "worker/verify/rules/rule.h"

enum { MAX_DRAW_BUFFERS = 16 };

/* Stencil state comes from the trace. The rest is not under test, and comes from the driver. */
struct draw_settings {
    struct sref_state stencil;
    bool depth_test; /* false too if there is no depth buffer */
    bool depth_test_enabled;
    GLboolean depth_writes;
    GLint depth_func;
    bool culling;
    GLint cull_face;
    bool scissoring;
    GLint scissor[4];
    bool discarding;        /* GL_RASTERIZER_DISCARD */
    bool window_rectangles; /* EXT_window_rectangles may keep out any pixel */
    bool multisample_off;   /* GL_MULTISAMPLE is disabled */
    int colour_mask_count;
    GLboolean colour_masks[MAX_DRAW_BUFFERS][4];
};

void settings_get(const struct sp_context *context, const struct sref_state *stencil,
                  bool has_depth, struct draw_settings *settings);
void settings_restore(const struct sp_context *context, const struct draw_settings *settings);

/* The part of settings_restore() that is stencil state. */
void settings_set_stencil(const struct sp_context *context, const struct sref_state *state);

/* Enables the test with one state for both faces, through the plain calls. */
void settings_set_one_face(const struct sp_context *context, const struct draw_settings *settings,
                           const struct sref_face *face);

/* Sets scissor 0 alone. NULL disables it. */
void settings_set_scissor(const struct sp_context *context, const struct box *box);

struct box settings_scissor_box(const struct draw_settings *settings);

#endif
