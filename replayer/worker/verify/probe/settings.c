#include "worker/verify/probe/settings.h"

#include "worker/replay/context.h"

#include <limits.h>

static void get_colour_masks(const struct sp_context *context, struct draw_settings *settings)
{
    const struct sp_gl *gl = &context->gl;
    settings->colour_mask_count = 1;
    gl->GetBooleanv(GL_COLOR_WRITEMASK, settings->colour_masks[0]);
    if (!gl->ColorMaski || !gl->GetBooleani_v)
        return;
    GLint count = get_integer(gl, GL_MAX_DRAW_BUFFERS);
    for (int i = 1; i < count && i < MAX_DRAW_BUFFERS; i++)
        gl->GetBooleani_v(GL_COLOR_WRITEMASK, (GLuint)i,
                          settings->colour_masks[settings->colour_mask_count++]);
}

void settings_get(const struct sp_context *context, const struct sref_state *stencil,
                  bool has_depth, struct draw_settings *settings)
{
    const struct sp_gl *gl = &context->gl;
    *settings = (struct draw_settings){
        .stencil = *stencil,
        .depth_test_enabled = gl->IsEnabled(GL_DEPTH_TEST),
        .depth_func = get_integer(gl, GL_DEPTH_FUNC),
        .culling = gl->IsEnabled(GL_CULL_FACE),
        .cull_face = get_integer(gl, GL_CULL_FACE_MODE),
        .scissoring = gl->IsEnabled(GL_SCISSOR_TEST),
        .discarding = gl->BeginTransformFeedback && gl->IsEnabled(GL_RASTERIZER_DISCARD),
        .window_rectangles = gl->WindowRectanglesEXT &&
                             (get_integer(gl, GL_NUM_WINDOW_RECTANGLES_EXT) > 0 ||
                              get_integer(gl, GL_WINDOW_RECTANGLE_MODE_EXT) == GL_INCLUSIVE_EXT),
    };
    settings->multisample_off =
        (sp_gl_is(&context->info, 13, 0) ||
         (context->info.es && sp_gl_has(&context->info, "GL_EXT_multisample_compatibility"))) &&
        !gl->IsEnabled(GL_MULTISAMPLE);
    settings->depth_test = has_depth && settings->depth_test_enabled;
    gl->GetBooleanv(GL_DEPTH_WRITEMASK, &settings->depth_writes);
    gl->GetIntegerv(GL_SCISSOR_BOX, settings->scissor);
    get_colour_masks(context, settings);
}

static void set_enabled(const struct sp_gl *gl, GLenum capability, bool enabled)
{
    (enabled ? gl->Enable : gl->Disable)(capability);
}

static void set_both_faces(const struct sp_gl *gl, const struct sref_face *face)
{
    gl->StencilFunc(sref_func_to_gl(face->func), face->ref, face->value_mask);
    gl->StencilOp(sref_op_to_gl(face->ops[0]), sref_op_to_gl(face->ops[1]),
                  sref_op_to_gl(face->ops[2]));
    gl->StencilMask(face->write_mask);
}

/* With the front face active, the plain calls leave EXT_stencil_two_side's own back set alone. */
static void set_two_side(const struct sp_gl *gl, const struct sref_state *state, bool as_given)
{
    if (state->two_side_enabled)
        set_enabled(gl, GL_STENCIL_TEST_TWO_SIDE_EXT, as_given);
    if (state->back_is_active)
        gl->ActiveStencilFaceEXT(as_given ? GL_BACK : GL_FRONT);
}

void settings_set_one_face(const struct sp_context *context, const struct draw_settings *settings,
                           const struct sref_face *face)
{
    set_two_side(&context->gl, &settings->stencil, false);
    set_both_faces(&context->gl, face);
    context->gl.Enable(GL_STENCIL_TEST);
}

void settings_set_stencil(const struct sp_context *context, const struct sref_state *state)
{
    const struct sp_gl *gl = &context->gl;
    const struct sref_face *front = &state->sets[SREF_FRONT];
    const struct sref_face *back = &state->sets[SREF_BACK];
    set_two_side(gl, state, false);
    set_both_faces(gl, front);
    if (!faces_equal(SREF_MAX_BITS, front, back) && gl->StencilOpSeparate) {
        gl->StencilOpSeparate(GL_BACK, sref_op_to_gl(back->ops[0]), sref_op_to_gl(back->ops[1]),
                              sref_op_to_gl(back->ops[2]));
        if (gl->StencilFuncSeparate) {
            gl->StencilFuncSeparate(GL_BACK, sref_func_to_gl(back->func), back->ref,
                                    back->value_mask);
            gl->StencilMaskSeparate(GL_BACK, back->write_mask);
        } else {
            gl->StencilFuncSeparateATI(sref_func_to_gl(front->func), sref_func_to_gl(back->func),
                                       front->ref, front->value_mask);
        }
    }
    set_two_side(gl, state, true);
    gl->ClearStencil(state->clear_value);
    set_enabled(gl, GL_STENCIL_TEST, state->enabled);
}

static void set_scissor(const struct sp_context *context, bool enabled, const GLint *box)
{
    const struct sp_gl *gl = &context->gl;
    /* With viewport arrays, the plain calls would set every scissor. */
    if (gl->ScissorIndexed && gl->Enablei) {
        (enabled ? gl->Enablei : gl->Disablei)(GL_SCISSOR_TEST, 0);
        gl->ScissorIndexed(0, box[0], box[1], box[2], box[3]);
    } else {
        set_enabled(gl, GL_SCISSOR_TEST, enabled);
        gl->Scissor(box[0], box[1], box[2], box[3]);
    }
}

void settings_set_scissor(const struct sp_context *context, const struct box *box)
{
    struct box edges = box ? *box : (struct box){0};
    const GLint scissor[4] = {edges.left, edges.bottom, edges.right - edges.left,
                              edges.top - edges.bottom};
    set_scissor(context, box != NULL, scissor);
}

static int far_edge(GLint start, GLint size)
{
    return start > 0 && size > INT_MAX - start ? INT_MAX : start + size;
}

struct box settings_scissor_box(const struct draw_settings *settings)
{
    const GLint *box = settings->scissor;
    if (!settings->scissoring)
        return (struct box){0, 0, INT_MAX, INT_MAX};
    return (struct box){box[0], box[1], far_edge(box[0], box[2]), far_edge(box[1], box[3])};
}

void settings_restore(const struct sp_context *context, const struct draw_settings *settings)
{
    const struct sp_gl *gl = &context->gl;
    settings_set_stencil(context, &settings->stencil);
    set_enabled(gl, GL_DEPTH_TEST, settings->depth_test_enabled);
    gl->DepthMask(settings->depth_writes);
    gl->DepthFunc((GLenum)settings->depth_func);
    set_enabled(gl, GL_CULL_FACE, settings->culling);
    gl->CullFace((GLenum)settings->cull_face);
    set_scissor(context, settings->scissoring, settings->scissor);
    for (int i = 0; i < settings->colour_mask_count; i++) {
        const GLboolean *mask = settings->colour_masks[i];
        if (i == 0)
            gl->ColorMask(mask[0], mask[1], mask[2], mask[3]);
        else
            gl->ColorMaski((GLuint)i, mask[0], mask[1], mask[2], mask[3]);
    }
}
