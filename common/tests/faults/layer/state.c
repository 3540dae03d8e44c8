/* Wrappers of the calls that set and query state. */
#include "layer.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static void note_ref(struct context *context, const struct setting *setting)
{
    enum sref_func func;
    if (!context->active || context->in_begin_end || only_compiling(context) ||
        !sref_func_from_gl(setting->enums[0], &func))
        return;
    GLenum face = setting->face;
    if (!setting->separate && context->has_two_side &&
        real_integer(GL_ACTIVE_STENCIL_FACE_EXT) == GL_BACK)
        face = GL_BACK;
    if (face == GL_FRONT || face == GL_FRONT_AND_BACK)
        context->given_refs[FRONT] = setting->ref;
    if (face == GL_BACK || face == GL_FRONT_AND_BACK)
        context->given_refs[BACK] = setting->ref;
}

static void set(struct setting asked)
{
    struct context *context = current_context();
    struct event event = {.trigger = ON_SET, .setting = asked, .in_list = context->compiling};
    fault_apply(&event);
    const struct setting *setting = &event.setting;
    const GLenum *enums = setting->enums;
    if (event.skip)
        return;
    if (setting->setter == SET_FUNC)
        note_ref(context, setting);

    if (setting->setter == SET_FUNC && setting->separate)
        real.StencilFuncSeparate(setting->face, enums[0], setting->ref, setting->mask);
    else if (setting->setter == SET_FUNC)
        real.StencilFunc(enums[0], setting->ref, setting->mask);
    else if (setting->setter == SET_OP && setting->separate)
        real.StencilOpSeparate(setting->face, enums[0], enums[1], enums[2]);
    else if (setting->setter == SET_OP)
        real.StencilOp(enums[0], enums[1], enums[2]);
    else if (setting->separate)
        real.StencilMaskSeparate(setting->face, setting->mask);
    else
        real.StencilMask(setting->mask);
}

static void wrap_func(GLenum func, GLint ref, GLuint mask)
{
    set((struct setting){SET_FUNC, false, GL_FRONT_AND_BACK, {func}, ref, mask});
}

static void wrap_func_separate(GLenum face, GLenum func, GLint ref, GLuint mask)
{
    set((struct setting){SET_FUNC, true, face, {func}, ref, mask});
}

static void wrap_op(GLenum sfail, GLenum dpfail, GLenum dppass)
{
    set((struct setting){SET_OP, false, GL_FRONT_AND_BACK, {sfail, dpfail, dppass}, 0, 0});
}

static void wrap_op_separate(GLenum face, GLenum sfail, GLenum dpfail, GLenum dppass)
{
    set((struct setting){SET_OP, true, face, {sfail, dpfail, dppass}, 0, 0});
}

static void wrap_mask(GLuint mask)
{
    set((struct setting){SET_MASK, false, GL_FRONT_AND_BACK, .mask = mask});
}

static void wrap_mask_separate(GLenum face, GLuint mask)
{
    set((struct setting){SET_MASK, true, face, .mask = mask});
}

static void wrap_func_separate_ati(GLenum front, GLenum back, GLint ref, GLuint mask)
{
    struct event event = {
        .trigger = ON_SET_ATI,
        .setting = {SET_FUNC, true, GL_FRONT_AND_BACK, {front, back}, ref, mask},
    };
    fault_apply(&event);
    note_ref(current_context(), &event.setting);
    real.StencilFuncSeparateATI(event.setting.enums[0], event.setting.enums[1], ref, mask);
}

static void wrap_pop_attrib(void)
{
    struct context *context = current_context();
    struct event event = {.trigger = ON_POP, .function = "glPopAttrib"};
    if (!fault_wants(ON_POP) || context->compiling || context->in_begin_end) {
        real.PopAttrib();
        return;
    }
    struct pipeline popped;
    read_pipeline(context, &event.asked, &event.surface);
    real.PopAttrib();
    read_pipeline(context, &popped, &event.surface);
    event.used = popped;
    fault_apply(&event);
    write_pipeline(context, &event.surface, &popped, &event.used);
}

static bool is_about_stencil(GLenum name)
{
    return (name >= GL_STENCIL_TEST && name <= GL_STENCIL_WRITEMASK) || name == GL_STENCIL_BITS ||
           (name >= GL_STENCIL_BACK_FUNC && name <= GL_STENCIL_BACK_PASS_DEPTH_PASS) ||
           (name >= GL_STENCIL_BACK_REF && name <= GL_STENCIL_BACK_WRITEMASK);
}

/* Returns whether a query's value has changed. */
static bool edit_query(enum getter getter, GLenum name, double *value)
{
    const struct context *context = current_context();
    struct event event = {.trigger = ON_GET, .name = name, .getter = getter, .value = *value};
    if (context->in_begin_end && !only_compiling(context))
        return false;
    if (name == GL_LIST_INDEX && context->compiling)
        event.value = list_name(context->compiling);
    else if (is_about_stencil(name))
        fault_apply(&event);
    bool changed = event.value != *value;
    *value = event.value;
    return changed;
}

#define GET(name, getter, type)                                                                    \
    static void wrap##name(GLenum query, type values[])                                            \
    {                                                                                              \
        real.name(query, values);                                                                  \
        if (query == GL_LIST_INDEX || is_about_stencil(query)) {                                   \
            double value = (double)values[0];                                                      \
            if (edit_query(getter, query, &value))                                                 \
                values[0] = (type)(int64_t)value;                                                  \
        } else if (values && fault_wants(ON_QUERY | ON_STRING)) {                                  \
            double value = edit_answer("gl" #name, GL_NONE, 0, query, (double)values[0]);          \
            if (value < (double)values[0] || value > (double)values[0])                            \
                values[0] = (type)(int64_t)value;                                                  \
        }                                                                                          \
    }

GET(GetIntegerv, GET_INTEGER, GLint)
GET(GetInteger64v, GET_INTEGER64, GLint64)
GET(GetFloatv, GET_FLOAT, GLfloat)
GET(GetDoublev, GET_DOUBLE, GLdouble)
GET(GetBooleanv, GET_BOOLEAN, GLboolean)

static GLboolean wrap_is_enabled(GLenum name)
{
    double value = real.IsEnabled(name);
    edit_query(GET_ENABLED, name, &value);
    return value != 0;
}

static GLenum wrap_get_error(void)
{
    struct context *context = current_context();
    GLenum error = context->error;
    if (!error || (context->in_begin_end && !only_compiling(context)))
        return real.GetError();
    context->error = context->lost ? GL_CONTEXT_LOST : GL_NO_ERROR;
    return error;
}

static GLenum wrap_get_reset_status(void)
{
    return current_context()->lost ? GL_GUILTY_CONTEXT_RESET : real.GetGraphicsResetStatus();
}

static void wrap_shader_source(GLuint shader, GLsizei count, const GLchar *const *strings,
                               const GLint *lengths)
{
    if (!fault_wants(ON_SHADER) || count <= 0 || !strings) {
        real.ShaderSource(shader, count, strings, lengths);
        return;
    }
    GLint type = GL_NONE;
    if (real.IsShader(shader))
        real.GetShaderiv(shader, GL_SHADER_TYPE, &type);
    struct event event = {.trigger = ON_SHADER,
                          .function = "glShaderSource",
                          .target = type,
                          .source = sp_copy_text("")};
    for (GLsizei i = 0; i < count; i++) {
        char *so_far = event.source;
        event.source = sp_format("%s%.*s", so_far, lengths ? lengths[i] : -1, strings[i]);
        free(so_far);
    }
    fault_apply(&event);
    real.ShaderSource(shader, 1, (const GLchar *const[]){event.source}, NULL);
    free(event.source);
}

static bool goes_ahead(enum trigger trigger, GLenum name)
{
    struct event event = {.trigger = trigger, .name = name};
    fault_apply(&event);
    return !event.skip;
}

static void wrap_tex_parameter(GLenum target, GLenum name, GLint value)
{
    if (goes_ahead(ON_PARAMETER, name))
        real.TexParameteri(target, name, value);
}

static void wrap_texture_parameter(GLuint texture, GLenum name, GLint value)
{
    if (goes_ahead(ON_PARAMETER, name))
        real.TextureParameteri(texture, name, value);
}

void wrap_state(struct sp_gl *wrappers)
{
    wrappers->StencilFunc = wrap_func;
    wrappers->StencilFuncSeparate = wrap_func_separate;
    wrappers->StencilFuncSeparateATI = wrap_func_separate_ati;
    wrappers->StencilOp = wrap_op;
    wrappers->StencilOpSeparate = wrap_op_separate;
    wrappers->StencilMask = wrap_mask;
    wrappers->StencilMaskSeparate = wrap_mask_separate;
    wrappers->PopAttrib = wrap_pop_attrib;
    wrappers->GetIntegerv = wrapGetIntegerv;
    wrappers->GetInteger64v = wrapGetInteger64v;
    wrappers->GetFloatv = wrapGetFloatv;
    wrappers->GetDoublev = wrapGetDoublev;
    wrappers->GetBooleanv = wrapGetBooleanv;
    wrappers->IsEnabled = wrap_is_enabled;
    wrappers->GetError = wrap_get_error;
    wrappers->GetGraphicsResetStatus = wrap_get_reset_status;
    wrappers->ShaderSource = wrap_shader_source;
    wrappers->TexParameteri = wrap_tex_parameter;
    wrappers->TextureParameteri = wrap_texture_parameter;
}
