/* Reads the pipeline's state from the real driver, and changes it. Neither raises a GL error. */
#include "layer.h"

#include <string.h>

GLint real_integer(GLenum name)
{
    GLint value = 0;
    real.GetIntegerv(name, &value);
    return value;
}

/* glGetIntegerv may clamp a mask whose top bit is set. */
static uint32_t mask(const struct context *context, GLenum name)
{
    GLint64 value = 0;
    if (!sp_gl_is(&context->info, 32, 30))
        return (uint32_t)real_integer(name);
    real.GetInteger64v(name, &value);
    return (uint32_t)value;
}

static GLint attachment(GLenum point, GLenum name)
{
    GLint value = 0;
    real.GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, point, name, &value);
    return value;
}

static void read_surface(const struct context *context, struct surface *surface, GLint *layer)
{
    *surface = (struct surface){.samples = real_integer(GL_SAMPLES)};
    if (!sp_gl_is(&context->info, 30, 30)) {
        surface->stencil_bits = real_integer(GL_STENCIL_BITS);
        surface->depth_bits = real_integer(GL_DEPTH_BITS);
        return;
    }
    surface->framebuffer = real_integer(GL_DRAW_FRAMEBUFFER_BINDING);
    GLenum depth = surface->framebuffer ? GL_DEPTH_ATTACHMENT : GL_DEPTH;
    GLenum stencil = surface->framebuffer ? GL_STENCIL_ATTACHMENT : GL_STENCIL;
    if (attachment(depth, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) != GL_NONE)
        surface->depth_bits = attachment(depth, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE);
    GLint type = attachment(stencil, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE);
    if (type != GL_NONE)
        surface->stencil_bits = attachment(stencil, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE);
    if (type == GL_TEXTURE) {
        surface->texture = attachment(stencil, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
        surface->level = attachment(stencil, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL);
        *layer = attachment(stencil, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER);
    }
}

static struct sref_face read_face(const struct context *context, bool back)
{
    static const GLenum names[FACE_COUNT][7] = {
        {GL_STENCIL_FAIL, GL_STENCIL_PASS_DEPTH_FAIL, GL_STENCIL_PASS_DEPTH_PASS, GL_STENCIL_FUNC,
         GL_STENCIL_REF, GL_STENCIL_VALUE_MASK, GL_STENCIL_WRITEMASK},
        {GL_STENCIL_BACK_FAIL, GL_STENCIL_BACK_PASS_DEPTH_FAIL, GL_STENCIL_BACK_PASS_DEPTH_PASS,
         GL_STENCIL_BACK_FUNC, GL_STENCIL_BACK_REF, GL_STENCIL_BACK_VALUE_MASK,
         GL_STENCIL_BACK_WRITEMASK},
    };
    struct sref_face face = sref_face_initial();
    for (int slot = 0; slot < SREF_OUTCOME_COUNT; slot++)
        sref_op_from_gl(real_integer(names[back][slot]), &face.ops[slot]);
    sref_func_from_gl(real_integer(names[back][3]), &face.func);
    face.ref = real_integer(names[back][4]);
    face.value_mask = mask(context, names[back][5]);
    face.write_mask = mask(context, names[back][6]);
    return face;
}

static bool two_side_is_on(const struct context *context)
{
    return context->has_two_side && real.IsEnabled(GL_STENCIL_TEST_TWO_SIDE_EXT);
}

/* Returns the face that was active. */
static GLenum activate_face(const struct context *context, GLenum face)
{
    GLenum active = context->has_two_side ? real_integer(GL_ACTIVE_STENCIL_FACE_EXT) : GL_FRONT;
    if (active != face)
        real.ActiveStencilFaceEXT(face);
    return active;
}

static void read_faces(const struct context *context, int bits, struct sref_face *faces)
{
    GLenum active = activate_face(context, GL_FRONT);
    faces[FRONT] = read_face(context, false);
    bool two_side = two_side_is_on(context);
    if (two_side)
        activate_face(context, GL_BACK);
    faces[BACK] = read_face(context, !two_side);
    activate_face(context, active);

    /* Queries clamp the ref. The last one given still holds if it agrees with them. */
    for (int face = 0; face < FACE_COUNT; face++) {
        if (sref_clamp_ref(bits, context->given_refs[face]) == (uint32_t)faces[face].ref)
            faces[face].ref = context->given_refs[face];
    }
}

void read_pipeline(struct context *context, struct pipeline *pipeline, struct surface *surface)
{
    memset(pipeline, 0, sizeof *pipeline);
    read_surface(context, surface, &pipeline->layer);
    read_faces(context, surface->stencil_bits, pipeline->faces);
    pipeline->clear_value = real_integer(GL_STENCIL_CLEAR_VALUE);
    pipeline->depth_func = real_integer(GL_DEPTH_FUNC);
    real.GetIntegerv(GL_SCISSOR_BOX, pipeline->scissor);
    real.GetBooleanv(GL_COLOR_WRITEMASK, pipeline->colour_write);
    pipeline->depth_write = real_integer(GL_DEPTH_WRITEMASK);
    pipeline->stencil_test = real.IsEnabled(GL_STENCIL_TEST);
    pipeline->depth_test = real.IsEnabled(GL_DEPTH_TEST);
    pipeline->scissor_test = real.IsEnabled(GL_SCISSOR_TEST);
    pipeline->cull_face = real.IsEnabled(GL_CULL_FACE);
    pipeline->alpha_to_coverage = real.IsEnabled(GL_SAMPLE_ALPHA_TO_COVERAGE);
    pipeline->alpha_test = context->compatibility && real.IsEnabled(GL_ALPHA_TEST);
    pipeline->rasteriser_discard =
        sp_gl_is(&context->info, 30, 30) && real.IsEnabled(GL_RASTERIZER_DISCARD);
    if (sp_gl_is(&context->info, 32, 31)) {
        pipeline->sample_mask_test = real.IsEnabled(GL_SAMPLE_MASK);
        real.GetIntegeri_v(GL_SAMPLE_MASK_VALUE, 0, &pipeline->sample_mask);
    }
}

static void write_face(const struct context *context, GLenum side, const struct sref_face *from,
                       const struct sref_face *to)
{
    if (!memcmp(from, to, sizeof *to))
        return;
    GLenum func = sref_func_to_gl(to->func), sfail = sref_op_to_gl(to->ops[SREF_SFAIL]);
    GLenum dpfail = sref_op_to_gl(to->ops[SREF_DPFAIL]);
    GLenum dppass = sref_op_to_gl(to->ops[SREF_DPPASS]);
    if (side == GL_BACK && two_side_is_on(context)) {
        GLenum active = activate_face(context, GL_BACK);
        real.StencilFunc(func, to->ref, to->value_mask);
        real.StencilOp(sfail, dpfail, dppass);
        real.StencilMask(to->write_mask);
        activate_face(context, active);
        return;
    }
    if (from->func != to->func || from->ref != to->ref || from->value_mask != to->value_mask)
        real.StencilFuncSeparate(side, func, to->ref, to->value_mask);
    real.StencilOpSeparate(side, sfail, dpfail, dppass);
    real.StencilMaskSeparate(side, to->write_mask);
}

static void write_enable(GLenum capability, bool from, bool to)
{
    if (from != to)
        (to ? real.Enable : real.Disable)(capability);
}

void write_pipeline(const struct context *context, const struct surface *surface,
                    const struct pipeline *from, const struct pipeline *to)
{
    /* With no stencil buffer the faces do nothing, and their refs cannot be read to put back. */
    if (surface->stencil_bits) {
        write_face(context, GL_FRONT, &from->faces[FRONT], &to->faces[FRONT]);
        write_face(context, GL_BACK, &from->faces[BACK], &to->faces[BACK]);
    }
    if (from->clear_value != to->clear_value)
        real.ClearStencil(to->clear_value);
    if (from->depth_func != to->depth_func)
        real.DepthFunc(to->depth_func);
    if (from->depth_write != to->depth_write)
        real.DepthMask(to->depth_write);
    if (memcmp(from->scissor, to->scissor, sizeof to->scissor) != 0)
        real.Scissor(to->scissor[0], to->scissor[1], to->scissor[2], to->scissor[3]);
    const GLboolean *colour = to->colour_write;
    if (memcmp(from->colour_write, colour, sizeof to->colour_write) != 0)
        real.ColorMask(colour[0], colour[1], colour[2], colour[3]);
    write_enable(GL_STENCIL_TEST, from->stencil_test, to->stencil_test);
    write_enable(GL_DEPTH_TEST, from->depth_test, to->depth_test);
    write_enable(GL_SCISSOR_TEST, from->scissor_test, to->scissor_test);
    write_enable(GL_CULL_FACE, from->cull_face, to->cull_face);
    write_enable(GL_ALPHA_TEST, from->alpha_test, to->alpha_test);
    write_enable(GL_SAMPLE_ALPHA_TO_COVERAGE, from->alpha_to_coverage, to->alpha_to_coverage);
    write_enable(GL_RASTERIZER_DISCARD, from->rasteriser_discard, to->rasteriser_discard);
    if (sp_gl_is(&context->info, 32, 31)) {
        write_enable(GL_SAMPLE_MASK, from->sample_mask_test, to->sample_mask_test);
        if (from->sample_mask != to->sample_mask)
            real.SampleMaski(0, to->sample_mask);
    }
    if (from->layer != to->layer) {
        GLenum point = surface->depth_bits ? GL_DEPTH_STENCIL_ATTACHMENT : GL_STENCIL_ATTACHMENT;
        real.FramebufferTextureLayer(GL_DRAW_FRAMEBUFFER, point, surface->texture, surface->level,
                                     to->layer);
    }
    if (from->ignore_discard != to->ignore_discard)
        real.Uniform1i(real.GetUniformLocation(real_integer(GL_CURRENT_PROGRAM), DISCARD_UNIFORM),
                       to->ignore_discard);
}
