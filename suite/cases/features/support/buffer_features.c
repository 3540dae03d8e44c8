/* A buffer at each binding point. Each is named after its enum. The draw reads those that a draw
 * call can; shader_features.c has shaders that use others. */
#include "cases/features/support/feature.h"

static GLuint bind_filled_buffer(struct test *test, GLenum target, const void *data, size_t size)
{
    GLuint buffer = 0;
    test->gl->GenBuffers(1, &buffer);
    test->gl->BindBuffer(target, buffer);
    test->gl->BufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
    return buffer;
}

static bool has_indices(GLenum target)
{
    return target == GL_UNIFORM_BUFFER || target == GL_SHADER_STORAGE_BUFFER ||
           target == GL_ATOMIC_COUNTER_BUFFER || target == GL_TRANSFORM_FEEDBACK_BUFFER;
}

GLuint bind_new_buffer(struct test *test, GLenum target)
{
    static const GLuint zeros[8] = {0};
    GLuint buffer = bind_filled_buffer(test, target, zeros, sizeof zeros);
    if (has_indices(target))
        test->gl->BindBufferBase(target, 0, buffer);
    return buffer;
}

void set_buffer(struct feature_setup *setup, const struct feature *feature, enum feature_step step)
{
    if (step == FEATURE_START)
        bind_new_buffer(setup->test, feature->value);
    else if (step == FEATURE_STOP && has_indices(feature->value))
        setup->test->gl->BindBufferBase(feature->value, 0, 0);
    else if (step == FEATURE_STOP)
        setup->test->gl->BindBuffer(feature->value, 0);
}

static void draw_elements(const struct feature_setup *setup, GLenum mode, const float *vertices)
{
    (void)vertices;
    if (setup->traits & TRAIT_INSTANCED)
        setup->test->gl->DrawElementsInstanced(mode, DRAWN_VERTICES, GL_UNSIGNED_SHORT, NULL, 2);
    else
        setup->test->gl->DrawElements(mode, DRAWN_VERTICES, GL_UNSIGNED_SHORT, NULL);
}

static void draw_indirectly(const struct feature_setup *setup, GLenum mode, const float *vertices)
{
    (void)vertices;
    setup->test->gl->DrawArraysIndirect(mode, NULL);
}

static void set_draw_source(struct feature_setup *setup, const struct feature *feature,
                            enum feature_step step)
{
    static const GLushort indices[DRAWN_VERTICES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    const GLuint command[] = {DRAWN_VERTICES, setup->traits & TRAIT_INSTANCED ? 2 : 1, 0, 0};
    bool indirect = feature->value == GL_DRAW_INDIRECT_BUFFER;
    setup->draw = indirect ? draw_indirectly : draw_elements;
    if (step != FEATURE_START)
        set_buffer(setup, feature, step);
    else if (indirect)
        bind_filled_buffer(setup->test, feature->value, command, sizeof command);
    else
        bind_filled_buffer(setup->test, feature->value, indices, sizeof indices);
}

/* It holds a count of one draw, because Mesa 22.3 gives every indirect draw that count. */
static void set_parameter_buffer(struct feature_setup *setup, const struct feature *feature,
                                 enum feature_step step)
{
    if (step == FEATURE_START)
        bind_filled_buffer(setup->test, feature->value, &(GLuint){1}, sizeof(GLuint));
    else
        set_buffer(setup, feature, step);
}

/* Until geometry shaders, ES captures only what glDrawArrays draws (ES 3.0 section 2.15.2). */
static bool can_be_captured(struct test *test, const struct feature *feature, unsigned traits)
{
    (void)feature;
    return !traits || OFFERS(test, {10, 32, "GL_OES_geometry_shader GL_EXT_geometry_shader"});
}

/* clang-format off */
#define DRAW_SOURCE \
    .works = can_be_captured, .sensitive_to = TRAIT_FEEDBACK, .group = GROUP_DRAW_CALL
#define NEEDS_COPY {31, 30, "GL_ARB_copy_buffer"}

const struct feature buffer_features[] = {
    {"buffer.element_array_buffer", set_draw_source, GL_ELEMENT_ARRAY_BUFFER, NEEDS_SHADERS,
     DRAW_SOURCE},
    {"buffer.draw_indirect_buffer", set_draw_source, GL_DRAW_INDIRECT_BUFFER,
     {40, 31, "GL_ARB_draw_indirect"}, DRAW_SOURCE},
    {"buffer.parameter_buffer", set_parameter_buffer, GL_PARAMETER_BUFFER,
     {46, 0, "GL_ARB_indirect_parameters"}, .contexts = CONTEXT_DESKTOP},
    {"buffer.dispatch_indirect_buffer", set_buffer, GL_DISPATCH_INDIRECT_BUFFER,
     {43, 31, "GL_ARB_compute_shader"}},
    {"buffer.pixel_pack_buffer", set_buffer, GL_PIXEL_PACK_BUFFER, NEEDS_PIXEL_BUFFERS},
    {"buffer.pixel_unpack_buffer", set_buffer, GL_PIXEL_UNPACK_BUFFER, NEEDS_PIXEL_BUFFERS},
    {"buffer.copy_read_buffer", set_buffer, GL_COPY_READ_BUFFER, NEEDS_COPY},
    {"buffer.copy_write_buffer", set_buffer, GL_COPY_WRITE_BUFFER, NEEDS_COPY},
    {"buffer.query_buffer", set_buffer, GL_QUERY_BUFFER, {44, 0, "GL_ARB_query_buffer_object"},
     .contexts = CONTEXT_DESKTOP},
    {"buffer.texture_buffer", set_buffer, GL_TEXTURE_BUFFER,
     {31, 32, "GL_ARB_texture_buffer_object GL_OES_texture_buffer GL_EXT_texture_buffer"}},
    {"buffer.uniform_buffer", set_buffer, GL_UNIFORM_BUFFER,
     {31, 30, "GL_ARB_uniform_buffer_object"}},
    {"buffer.shader_storage_buffer", set_buffer, GL_SHADER_STORAGE_BUFFER,
     {43, 31, "GL_ARB_shader_storage_buffer_object"}},
    {"buffer.atomic_counter_buffer", set_buffer, GL_ATOMIC_COUNTER_BUFFER,
     {42, 31, "GL_ARB_shader_atomic_counters"}},
    {"buffer.transform_feedback_buffer", set_buffer, GL_TRANSFORM_FEEDBACK_BUFFER, NEEDS_GL3},
    {0},
};
/* clang-format on */
