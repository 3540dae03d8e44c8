#include "worker/readback/saved_state.h"

#include "worker/readback/aux_context.h"

#include <string.h>

static void reset_setting(const struct sp_gl *gl, GLenum name, struct pack_state *saved)
{
    GLint value = get_integer(gl, name);
    if (value) {
        saved->changed[saved->count++] = (struct pack_setting){name, value};
        gl->PixelStorei(name, 0);
    }
}

struct pack_state pack_state_reset(const struct context *context)
{
    const struct sp_gl *gl = context->gl;
    struct pack_state saved = {.buffer = buffer_bound_at(context, GL_PIXEL_PACK_BUFFER_BINDING),
                               .alignment = get_integer(gl, GL_PACK_ALIGNMENT)};
    if (saved.buffer)
        gl->BindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    gl->PixelStorei(GL_PACK_ALIGNMENT, 1);
    if (context->can.pack_rows) {
        reset_setting(gl, GL_PACK_ROW_LENGTH, &saved);
        reset_setting(gl, GL_PACK_SKIP_ROWS, &saved);
        reset_setting(gl, GL_PACK_SKIP_PIXELS, &saved);
    }
    if (!context->info->es)
        reset_setting(gl, GL_PACK_SWAP_BYTES, &saved);
    if (context->can.pack_inverted)
        reset_setting(gl, context->can.pack_inverted, &saved);
    return saved;
}

void pack_state_restore(const struct sp_gl *gl, const struct pack_state *saved)
{
    for (size_t i = 0; i < saved->count; i++)
        gl->PixelStorei(saved->changed[i].name, saved->changed[i].value);
    gl->PixelStorei(GL_PACK_ALIGNMENT, saved->alignment);
    if (saved->buffer)
        gl->BindBuffer(GL_PIXEL_PACK_BUFFER, saved->buffer);
}

static void set_enabled(const struct sp_gl *gl, GLenum capability, bool enabled)
{
    (enabled ? gl->Enable : gl->Disable)(capability);
}

/* With viewport arrays, glEnable would set the test of every viewport. */
static void set_scissor_test(const struct sp_gl *gl, bool enabled)
{
    if (gl->ScissorIndexed && gl->Enablei && gl->Disablei)
        (enabled ? gl->Enablei : gl->Disablei)(GL_SCISSOR_TEST, 0);
    else
        set_enabled(gl, GL_SCISSOR_TEST, enabled);
}

struct blit_state blit_state_reset(const struct context *context)
{
    const struct sp_gl *gl = context->gl;
    struct blit_state saved = {gl->IsEnabled(GL_SCISSOR_TEST),
                               sp_gl_is(context->info, 30, 30) &&
                                   gl->IsEnabled(GL_RASTERIZER_DISCARD)};
    if (saved.scissored)
        set_scissor_test(gl, false);
    if (saved.discarding)
        gl->Disable(GL_RASTERIZER_DISCARD);
    return saved;
}

void blit_state_restore(const struct sp_gl *gl, struct blit_state saved)
{
    if (saved.scissored)
        set_scissor_test(gl, true);
    if (saved.discarding)
        gl->Enable(GL_RASTERIZER_DISCARD);
}

enum { COMMON_CAPABILITIES = 8, MAX_CAPABILITIES = 32, MAX_DRAW_BUFFERS = 32 };

/* Lists the context's capabilities that can stop or alter a fragment, and returns their count.
 * Every context has the first COMMON_CAPABILITIES. */
static size_t list_capabilities(const struct sp_gl_info *info, GLenum names[MAX_CAPABILITIES])
{
    const struct {
        bool present;
        GLenum names[11]; /* ends with 0 */
    } rows[] = {
        {sp_gl_is(info, 20, 20),
         {GL_BLEND, GL_CULL_FACE, GL_DEPTH_TEST, GL_DITHER, GL_SAMPLE_ALPHA_TO_COVERAGE,
          GL_SAMPLE_COVERAGE, GL_SCISSOR_TEST, GL_STENCIL_TEST}},
        {sp_gl_is(info, 30, 30), {GL_RASTERIZER_DISCARD}},
        {sp_gl_is(info, 32, 31), {GL_SAMPLE_MASK}},
        {sp_gl_is(info, 20, 0) || sp_gl_has(info, "GL_QCOM_alpha_test"), {GL_ALPHA_TEST}},
        {sp_gl_is(info, 20, 0),
         {GL_COLOR_LOGIC_OP, GL_POLYGON_SMOOTH, GL_POLYGON_STIPPLE, GL_SAMPLE_ALPHA_TO_ONE,
          GL_CLIP_PLANE0, GL_CLIP_PLANE1, GL_CLIP_PLANE2, GL_CLIP_PLANE3, GL_CLIP_PLANE4,
          GL_CLIP_PLANE5}},
        {sp_gl_has(info, "GL_EXT_depth_bounds_test"), {GL_DEPTH_BOUNDS_TEST_EXT}},
    };
    size_t count = 0;
    for (size_t i = 0; i < SP_COUNT(rows); i++) {
        for (const GLenum *name = rows[i].names; rows[i].present && *name; name++)
            names[count++] = *name;
    }
    return count;
}

static bool changes_colours_in_transfers(const struct sp_gl *gl)
{
    static const GLenum names[][2] = {{GL_RED_SCALE, GL_RED_BIAS},
                                      {GL_GREEN_SCALE, GL_GREEN_BIAS},
                                      {GL_BLUE_SCALE, GL_BLUE_BIAS},
                                      {GL_ALPHA_SCALE, GL_ALPHA_BIAS}};
    bool changes = get_integer(gl, GL_MAP_COLOR);
    for (size_t i = 0; i < SP_COUNT(names); i++) {
        GLfloat scale = 1, bias = 0;
        gl->GetFloatv(names[i][0], &scale);
        gl->GetFloatv(names[i][1], &bias);
        changes |= scale != 1 || bias != 0;
    }
    return changes;
}

static bool is_same_for_buffer(const struct sp_gl *gl, GLenum name, GLuint buffer)
{
    GLint first[4] = {0}, other[4];
    gl->GetIntegerv(name, first);
    memcpy(other, first, sizeof other);
    gl->GetIntegeri_v(name, buffer, other);
    return !memcmp(first, other, sizeof first);
}

/* If they are, the non-indexed calls can restore their state. */
static bool draw_buffers_are_alike(const struct sp_gl *gl)
{
    static const GLenum blending[] = {GL_BLEND_SRC_RGB,      GL_BLEND_DST_RGB,
                                      GL_BLEND_SRC_ALPHA,    GL_BLEND_DST_ALPHA,
                                      GL_BLEND_EQUATION_RGB, GL_BLEND_EQUATION_ALPHA};
    if (!gl->ColorMaski && !gl->BlendFunci)
        return true;
    bool alike = gl->GetIntegeri_v && gl->IsEnabledi;
    GLint count = get_integer(gl, GL_MAX_DRAW_BUFFERS);
    for (GLint buffer = 1; alike && buffer < count && buffer < MAX_DRAW_BUFFERS; buffer++) {
        alike = gl->IsEnabledi(GL_BLEND, buffer) == gl->IsEnabledi(GL_BLEND, 0) &&
                is_same_for_buffer(gl, GL_COLOR_WRITEMASK, buffer);
        for (size_t i = 0; alike && gl->BlendFunci && i < SP_COUNT(blending); i++)
            alike = is_same_for_buffer(gl, blending[i], buffer);
    }
    return alike;
}

bool draw_state_can_be_saved(const struct context *context, struct sp_error *error)
{
    const struct sp_gl *gl = context->gl;
    const struct sp_gl_info *info = context->info;
    /* glViewport would overwrite a viewport array, and glUseProgram resets subroutines. */
    if (!sp_gl_is(info, 20, 20) || gl->ScissorIndexed || gl->UniformSubroutinesuiv)
        return sp_fail(error, SP_EXIT_TARGET, "this kind of context's state cannot be saved");
    if (!require_functions(context->native, error, SP_GL_BlendEquationSeparate,
                           SP_GL_BlendFuncSeparate, SP_GL_ClearColor, SP_GL_ColorMask,
                           SP_GL_GetFloatv, SP_GL_StencilFuncSeparate, SP_GL_StencilMaskSeparate,
                           SP_GL_StencilOpSeparate) ||
        (!info->es &&
         !require_functions(context->native, error, SP_GL_PolygonMode, SP_GL_ReadBuffer)))
        return false;
    if (!draw_buffers_are_alike(gl))
        return sp_fail(error, SP_EXIT_TARGET, "the draw buffers differ in their state");
    if (gl->ClipControl && get_integer(gl, GL_CLIP_ORIGIN) == GL_UPPER_LEFT)
        return sp_fail(error, SP_EXIT_TARGET, "the clip origin is the upper left");
    if (gl->ActiveStencilFaceEXT && (get_integer(gl, GL_ACTIVE_STENCIL_FACE_EXT) == GL_BACK ||
                                     gl->IsEnabled(GL_STENCIL_TEST_TWO_SIDE_EXT)))
        return sp_fail(error, SP_EXIT_TARGET, "EXT_stencil_two_side is in use");
    return info->es || !changes_colours_in_transfers(gl) ||
           sp_fail(error, SP_EXIT_TARGET, "pixel transfers change colours");
}

/* Drivers clamp a mask that is too large for a GLint, or overflow on it. Then we use the tracked
 * mask if that is so large, and otherwise all ones, which our own code sets. */
static GLint get_mask(const struct sp_gl *gl, GLenum name, GLuint tracked)
{
    GLint mask = get_integer(gl, name);
    if (mask != INT32_MAX && mask != INT32_MIN)
        return mask;
    return tracked >= INT32_MAX ? (GLint)tracked : -1;
}

static struct face_state get_face(const struct context *context, bool back)
{
    const struct sp_gl *gl = context->gl;
    const struct sref_face *tracked = &context->tracker.state.sets[back ? SREF_BACK : SREF_FRONT];
    return (struct face_state){
        get_integer(gl, back ? GL_STENCIL_BACK_FUNC : GL_STENCIL_FUNC),
        get_integer(gl, back ? GL_STENCIL_BACK_REF : GL_STENCIL_REF),
        get_mask(gl, back ? GL_STENCIL_BACK_VALUE_MASK : GL_STENCIL_VALUE_MASK,
                 tracked->value_mask),
        {get_integer(gl, back ? GL_STENCIL_BACK_FAIL : GL_STENCIL_FAIL),
         get_integer(gl, back ? GL_STENCIL_BACK_PASS_DEPTH_FAIL : GL_STENCIL_PASS_DEPTH_FAIL),
         get_integer(gl, back ? GL_STENCIL_BACK_PASS_DEPTH_PASS : GL_STENCIL_PASS_DEPTH_PASS)},
        get_mask(gl, back ? GL_STENCIL_BACK_WRITEMASK : GL_STENCIL_WRITEMASK, tracked->write_mask)};
}

struct saved_draw_state draw_state_get(const struct context *context)
{
    const struct sp_gl *gl = context->gl;
    struct saved_draw_state state = {
        .integers = {.blend_factors = {get_integer(gl, GL_BLEND_SRC_RGB),
                                       get_integer(gl, GL_BLEND_DST_RGB),
                                       get_integer(gl, GL_BLEND_SRC_ALPHA),
                                       get_integer(gl, GL_BLEND_DST_ALPHA)},
                     .blend_equations = {get_integer(gl, GL_BLEND_EQUATION_RGB),
                                         get_integer(gl, GL_BLEND_EQUATION_ALPHA)},
                     .faces = {get_face(context, false), get_face(context, true)},
                     .polygon_modes = {GL_FILL, GL_FILL}}};
    struct draw_integers *integers = &state.integers;
    GLenum names[MAX_CAPABILITIES];
    for (size_t i = 0, count = list_capabilities(context->info, names); i < count; i++)
        integers->enables |= gl->IsEnabled(names[i]) ? 1U << i : 0;
    gl->GetFloatv(GL_COLOR_CLEAR_VALUE, state.clear_colour);
    gl->GetIntegerv(GL_VIEWPORT, integers->viewport);
    gl->GetIntegerv(GL_SCISSOR_BOX, integers->scissor);
    /* gl4es gives bytes where this is asked for as integers. */
    GLfloat mask[4] = {0};
    gl->GetFloatv(GL_COLOR_WRITEMASK, mask);
    for (size_t i = 0; i < SP_COUNT(mask); i++)
        integers->colour_mask[i] = mask[i] != 0;
    if (!context->info->es)
        gl->GetIntegerv(GL_POLYGON_MODE, integers->polygon_modes);
    return state;
}

void draw_state_set(const struct context *context, const struct saved_draw_state *state)
{
    const struct sp_gl *gl = context->gl;
    const struct draw_integers *integers = &state->integers;
    const GLfloat *colour = state->clear_colour;
    const GLint *viewport = integers->viewport, *scissor = integers->scissor;
    const GLint *mask = integers->colour_mask, *factors = integers->blend_factors;
    GLenum names[MAX_CAPABILITIES];
    for (size_t i = 0, count = list_capabilities(context->info, names); i < count; i++)
        set_enabled(gl, names[i], integers->enables >> i & 1);
    gl->ClearColor(colour[0], colour[1], colour[2], colour[3]);
    gl->Viewport(viewport[0], viewport[1], viewport[2], viewport[3]);
    gl->Scissor(scissor[0], scissor[1], scissor[2], scissor[3]);
    gl->ColorMask(mask[0] != 0, mask[1] != 0, mask[2] != 0, mask[3] != 0);
    gl->BlendFuncSeparate(factors[0], factors[1], factors[2], factors[3]);
    gl->BlendEquationSeparate(integers->blend_equations[0], integers->blend_equations[1]);
    for (int back = 0; back < 2; back++) {
        const struct face_state *face = &integers->faces[back];
        GLenum name = back ? GL_BACK : GL_FRONT;
        gl->StencilFuncSeparate(name, face->func, face->ref, face->value_mask);
        gl->StencilOpSeparate(name, face->ops[0], face->ops[1], face->ops[2]);
        gl->StencilMaskSeparate(name, face->write_mask);
        if (!context->info->es)
            gl->PolygonMode(name, integers->polygon_modes[back]);
    }
}

bool draw_state_equal(const struct saved_draw_state *first, const struct saved_draw_state *second)
{
    bool equal = !memcmp(&first->integers, &second->integers, sizeof first->integers);
    for (size_t i = 0; i < SP_COUNT(first->clear_colour); i++)
        equal &= first->clear_colour[i] == second->clear_colour[i];
    return equal;
}

struct saved_draw_state draw_state_plain(struct saved_draw_state current)
{
    current.integers.enables = 0;
    for (int i = 0; i < 2; i++) {
        current.integers.blend_equations[i] = GL_FUNC_ADD;
        current.integers.polygon_modes[i] = GL_FILL;
    }
    return current;
}

struct saved_draw_state draw_state_unusual(const struct context *context)
{
    struct saved_draw_state state = {
        .clear_colour = {1, 0, 1, 1},
        .integers = {.enables = (1U << COMMON_CAPABILITIES) - 1,
                     .viewport = {1, 2, 3, 4},
                     .scissor = {4, 3, 2, 1},
                     .colour_mask = {0, 1, 0, 1},
                     .blend_factors = {GL_SRC_ALPHA, GL_ZERO, GL_DST_ALPHA, GL_SRC_ALPHA},
                     .blend_equations = {GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT},
                     .faces = {{GL_GREATER, 1, 0, {GL_INCR, GL_DECR, GL_INVERT}, 1},
                               {GL_NEVER, 0, 1, {GL_ZERO, GL_REPLACE, GL_INCR}, 0}}}};
    memcpy(state.integers.polygon_modes, draw_state_get(context).integers.polygon_modes,
           sizeof state.integers.polygon_modes);
    return state;
}
