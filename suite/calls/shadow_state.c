#include "calls/shadow_state.h"

#include <string.h>

static bool capabilities_have(const struct capabilities *set, GLenum capability)
{
    for (int i = 0; i < set->count; i++)
        if (set->items[i] == capability)
            return true;
    return false;
}

void capabilities_set(struct capabilities *set, GLenum capability, bool present)
{
    int kept = 0;
    for (int i = 0; i < set->count; i++)
        if (set->items[i] != capability)
            set->items[kept++] = set->items[i];
    if (present && kept < MAX_CAPABILITIES)
        set->items[kept++] = capability;
    set->count = kept;
}

static unsigned features_of(const struct sp_gl_info *info)
{
    unsigned features = 0;
    if (sp_gl_is(info, 14, 20) || sp_gl_has(info, "GL_EXT_stencil_wrap") ||
        sp_gl_has(info, "GL_OES_stencil_wrap"))
        features |= SREF_FEATURE_WRAP;
    if (sp_gl_is(info, 20, 20))
        features |= SREF_FEATURE_SEPARATE;
    if (sp_gl_has(info, "GL_EXT_stencil_two_side"))
        features |= SREF_FEATURE_TWO_SIDE;
    if (sp_gl_has(info, "GL_ATI_separate_stencil"))
        features |= SREF_FEATURE_ATI_SEPARATE;
    return features;
}

struct shadow_state shadow_initial(const struct sp_gl_info *info)
{
    struct shadow_state shadow = {.stencil = sref_state_initial(features_of(info)),
                                  .depth_func = GL_LESS,
                                  .front_face = GL_CCW,
                                  .cull_face = GL_BACK,
                                  .depth_mask = true,
                                  .colour_mask = 15,
                                  .sample_mask = UINT32_MAX,
                                  .clear_depth = 1};
    capabilities_set(&shadow.enabled, GL_MULTISAMPLE, sp_gl_is(info, 13, 0));
    return shadow;
}

bool shadow_enabled(const struct shadow_state *shadow, GLenum capability)
{
    if (capability == GL_STENCIL_TEST)
        return shadow->stencil.enabled;
    if (capability == GL_STENCIL_TEST_TWO_SIDE_EXT)
        return shadow->stencil.two_side_enabled;
    return capabilities_have(&shadow->enabled, capability);
}

static uint32_t word(const struct call *call, int index)
{
    return (uint32_t)call->arguments[index].integer;
}

static int32_t number(const struct call *call, int index)
{
    return (int32_t)call->arguments[index].integer;
}

static struct rect rect_of(const struct call *call)
{
    return (struct rect){number(call, 0), number(call, 1), number(call, 2), number(call, 3)};
}

static void follow_stencil(struct sref_state *state, const struct call *call)
{
    switch (call->function) {
    case SP_GL_StencilFunc:
        sref_stencil_func(state, word(call, 0), number(call, 1), word(call, 2));
        break;
    case SP_GL_StencilOp:
        sref_stencil_op(state, word(call, 0), word(call, 1), word(call, 2));
        break;
    case SP_GL_StencilMask:
        sref_stencil_mask(state, word(call, 0));
        break;
    case SP_GL_StencilFuncSeparate:
        sref_stencil_func_separate(state, word(call, 0), word(call, 1), number(call, 2),
                                   word(call, 3));
        break;
    case SP_GL_StencilOpSeparate:
    case SP_GL_StencilOpSeparateATI:
        sref_stencil_op_separate(state, word(call, 0), word(call, 1), word(call, 2), word(call, 3));
        break;
    case SP_GL_StencilMaskSeparate:
        sref_stencil_mask_separate(state, word(call, 0), word(call, 1));
        break;
    case SP_GL_StencilFuncSeparateATI:
        sref_stencil_func_separate_ati(state, word(call, 0), word(call, 1), number(call, 2),
                                       word(call, 3));
        break;
    case SP_GL_ActiveStencilFaceEXT:
        sref_active_stencil_face(state, word(call, 0));
        break;
    case SP_GL_ClearStencil:
        sref_clear_stencil(state, number(call, 0));
        break;
    case SP_GL_Begin:
        sref_begin(state);
        break;
    case SP_GL_End:
        sref_end(state);
        break;
    default:
        break;
    }
}

static void follow_capability(struct shadow_state *shadow, GLenum capability, bool enabled)
{
    if (capability == GL_STENCIL_TEST || capability == GL_STENCIL_TEST_TWO_SIDE_EXT)
        sref_set_enabled(&shadow->stencil, capability, enabled);
    else
        capabilities_set(&shadow->enabled, capability, enabled);
}

void shadow_follow(struct shadow_state *shadow, const struct call *call)
{
    follow_stencil(&shadow->stencil, call);
    if (shadow->stencil.in_begin_end)
        return;
    switch (call->function) {
    case SP_GL_Enable:
    case SP_GL_Disable:
        follow_capability(shadow, word(call, 0), call->function == SP_GL_Enable);
        break;
    case SP_GL_DepthFunc:
        shadow->depth_func = word(call, 0);
        break;
    case SP_GL_DepthMask:
        shadow->depth_mask = word(call, 0);
        break;
    case SP_GL_ColorMask:
        shadow->colour_mask = 0;
        for (int i = 0; i < 4; i++)
            shadow->colour_mask |= word(call, i) ? 1U << i : 0;
        break;
    case SP_GL_Scissor:
        shadow->scissor = rect_of(call);
        break;
    case SP_GL_Viewport:
        shadow->viewport = rect_of(call);
        break;
    case SP_GL_FrontFace:
        shadow->front_face = word(call, 0);
        break;
    case SP_GL_CullFace:
        shadow->cull_face = word(call, 0);
        break;
    case SP_GL_SampleMaski:
        shadow->sample_mask = word(call, 1);
        break;
    case SP_GL_UseProgram:
        shadow->program = word(call, 0);
        break;
    case SP_GL_ClearColor:
        for (int i = 0; i < 4; i++)
            shadow->clear_colour[i] = (float)call->arguments[i].real;
        break;
    case SP_GL_ClearDepth:
    case SP_GL_ClearDepthf:
        shadow->clear_depth = (float)call->arguments[0].real;
        break;
    default:
        break;
    }
}

void set_stencil_face(const struct sp_gl *gl, GLenum face, const struct sref_face *state)
{
    GLenum func = sref_func_to_gl(state->func), ops[SREF_OUTCOME_COUNT];
    for (int i = 0; i < SREF_OUTCOME_COUNT; i++)
        ops[i] = sref_op_to_gl(state->ops[i]);
    if (face == GL_FRONT_AND_BACK) {
        gl->StencilFunc(func, state->ref, state->value_mask);
        gl->StencilOp(ops[0], ops[1], ops[2]);
        gl->StencilMask(state->write_mask);
    } else {
        gl->StencilFuncSeparate(face, func, state->ref, state->value_mask);
        gl->StencilOpSeparate(face, ops[0], ops[1], ops[2]);
        gl->StencilMaskSeparate(face, state->write_mask);
    }
}

static void restore_stencil(const struct sref_state *state, const struct sref_state *from,
                            const struct sp_gl *gl)
{
    const struct sref_face *front = &state->sets[SREF_FRONT], *back = &state->sets[SREF_BACK];
    if (from->back_is_active)
        gl->ActiveStencilFaceEXT(GL_FRONT);
    set_stencil_face(gl, GL_FRONT_AND_BACK, front);
    if (memcmp(front, back, sizeof *front) != 0 && state->features & SREF_FEATURE_SEPARATE) {
        set_stencil_face(gl, GL_BACK, back);
    } else if (memcmp(front, back, sizeof *front) != 0) {
        gl->StencilFuncSeparateATI(sref_func_to_gl(front->func), sref_func_to_gl(back->func),
                                   front->ref, front->value_mask);
        gl->StencilOpSeparateATI(GL_BACK, sref_op_to_gl(back->ops[0]), sref_op_to_gl(back->ops[1]),
                                 sref_op_to_gl(back->ops[2]));
    }
    if (state->back_is_active)
        gl->ActiveStencilFaceEXT(GL_BACK);
    if (state->two_side_enabled != from->two_side_enabled)
        (state->two_side_enabled ? gl->Enable : gl->Disable)(GL_STENCIL_TEST_TWO_SIDE_EXT);
    (state->enabled ? gl->Enable : gl->Disable)(GL_STENCIL_TEST);
    gl->ClearStencil(state->clear_value);
}

void shadow_restore(const struct shadow_state *shadow, const struct shadow_state *from,
                    const struct sp_gl *gl, const struct sp_gl_info *info)
{
    restore_stencil(&shadow->stencil, &from->stencil, gl);
    for (int i = 0; i < from->enabled.count; i++)
        if (!shadow_enabled(shadow, from->enabled.items[i]))
            gl->Disable(from->enabled.items[i]);
    for (int i = 0; i < shadow->enabled.count; i++)
        if (!shadow_enabled(from, shadow->enabled.items[i]))
            gl->Enable(shadow->enabled.items[i]);

    const struct rect *scissor = &shadow->scissor, *viewport = &shadow->viewport;
    const float *colour = shadow->clear_colour;
    unsigned mask = shadow->colour_mask;
    if (from->depth_func != shadow->depth_func)
        gl->DepthFunc(shadow->depth_func);
    if (from->depth_mask != shadow->depth_mask)
        gl->DepthMask(shadow->depth_mask);
    if (from->colour_mask != mask)
        gl->ColorMask(mask & 1, mask >> 1 & 1, mask >> 2 & 1, mask >> 3 & 1);
    if (memcmp(&from->scissor, scissor, sizeof *scissor) != 0)
        gl->Scissor(scissor->x, scissor->y, scissor->width, scissor->height);
    if (memcmp(&from->viewport, viewport, sizeof *viewport) != 0)
        gl->Viewport(viewport->x, viewport->y, viewport->width, viewport->height);
    if (from->front_face != shadow->front_face)
        gl->FrontFace(shadow->front_face);
    if (from->cull_face != shadow->cull_face)
        gl->CullFace(shadow->cull_face);
    if (from->sample_mask != shadow->sample_mask)
        gl->SampleMaski(0, shadow->sample_mask);
    if (from->program != shadow->program)
        gl->UseProgram(shadow->program);
    if (from->clear_depth != shadow->clear_depth && info->es)
        gl->ClearDepthf(shadow->clear_depth);
    else if (from->clear_depth != shadow->clear_depth)
        gl->ClearDepth(shadow->clear_depth);
    for (int i = 0; i < 4; i++) {
        if (from->clear_colour[i] != colour[i]) {
            gl->ClearColor(colour[0], colour[1], colour[2], colour[3]);
            break;
        }
    }
}
