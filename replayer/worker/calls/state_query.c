/* Reads back the state, other than stencil's own, that decides where stencil is written. */
#include "worker/calls/handlers/handlers.h"

static bool enable_matches(const struct sp_context *context, int64_t capability, bool enabled)
{
    bool matters = capability == GL_SCISSOR_TEST || capability == GL_DEPTH_TEST ||
                   capability == GL_CULL_FACE ||
                   (capability == GL_RASTERIZER_DISCARD && sp_gl_is(&context->info, 30, 30));
    return !matters || !context->gl.IsEnabled((GLenum)capability) == !enabled;
}

/* Drivers clamp a box that reaches far beyond any framebuffer, and a viewport to their limit. */
static bool box_matches(const struct sp_gl *gl, GLenum name, const union gl_value *given,
                        const struct drawable *drawable)
{
    enum { NEVER_CLAMPED = 2047 };
    GLint box[4] = {0}, limits[4] = {NEVER_CLAMPED, NEVER_CLAMPED};
    gl->GetIntegerv(name, box);
    if (name == GL_VIEWPORT)
        gl->GetIntegerv(GL_MAX_VIEWPORT_DIMS, limits);
    bool same = true;
    for (int i = 0; i < 4; i++) {
        int64_t value = given[i].integer;
        int side = i % 2 ? drawable->height : drawable->width;
        bool clamped = i >= 2 && value > limits[i - 2] && limits[i - 2] >= side;
        if (value < (i < 2 ? -NEVER_CLAMPED : 0) || (i < 2 && value > NEVER_CLAMPED) || clamped)
            return true;
        same = same && box[i] == value;
    }
    return same;
}

bool call_has_taken_effect(const struct replay *replay, const struct replay_call *call)
{
    const struct sp_context *context = replay_context(replay);
    const struct sp_gl *gl = &context->gl;
    int64_t first = call->arguments[0].integer;
    switch (call->flags & (CALL_REFUSED | CALL_COMPILED) ? -1 : call->function) {
    case SP_GL_Enable:
    case SP_GL_Disable:
        return enable_matches(context, first, call->function == SP_GL_Enable);
    case SP_GL_Scissor:
        return box_matches(gl, GL_SCISSOR_BOX, call->arguments, current_thread(replay)->draw);
    case SP_GL_Viewport:
        return box_matches(gl, GL_VIEWPORT, call->arguments, current_thread(replay)->draw);
    case SP_GL_DepthFunc:
        return first < GL_NEVER || first > GL_ALWAYS || get_integer(gl, GL_DEPTH_FUNC) == first;
    case SP_GL_DepthMask:
        return !get_integer(gl, GL_DEPTH_WRITEMASK) == !first;
    case SP_GL_CullFace:
        return (first != GL_FRONT && first != GL_BACK && first != GL_FRONT_AND_BACK) ||
               get_integer(gl, GL_CULL_FACE_MODE) == first;
    case SP_GL_FrontFace:
        return (first != GL_CW && first != GL_CCW) || get_integer(gl, GL_FRONT_FACE) == first;
    default:
        return true;
    }
}
