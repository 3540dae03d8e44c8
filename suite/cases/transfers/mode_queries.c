/* GL_DEPTH_STENCIL_TEXTURE_MODE is set and queried through each call, on each target (GL 4.6
 * sections 8.10 and 8.11.2). */
#include "cases/support/objects.h"
#include "cases/support/transfer_plan.h"

enum { UNWRITTEN = -77 };

enum parameter_call {
    AS_INTEGER,
    AS_FLOAT,
    AS_INTEGERS,
    AS_FLOATS,
    AS_SIGNED,
    AS_UNSIGNED,
    BY_NAME
};

static void set_mode(struct test *test, GLenum target, GLuint texture, GLint mode)
{
    const struct sp_gl *gl = test->gl;
    GLenum name = GL_DEPTH_STENCIL_TEXTURE_MODE;
    enum parameter_call call = (enum parameter_call)test->choices[0];
    if (call == AS_INTEGER)
        gl->TexParameteri(target, name, mode);
    else if (call == AS_FLOAT)
        gl->TexParameterf(target, name, (GLfloat)mode);
    else if (call == AS_FLOATS)
        gl->TexParameterfv(target, name, &(GLfloat){(GLfloat)mode});
    else if (call == AS_UNSIGNED)
        gl->TexParameterIuiv(target, name, &(GLuint){(GLuint)mode});
    else if (call == BY_NAME)
        gl->TextureParameteri(texture, name, mode);
    else
        (call == AS_SIGNED ? gl->TexParameterIiv : gl->TexParameteriv)(target, name, &mode);
}

static void check_mode(struct test *test, GLenum target, GLuint texture, GLint expected)
{
    const struct sp_gl *gl = test->gl;
    GLenum name = GL_DEPTH_STENCIL_TEXTURE_MODE;
    enum parameter_call call = (enum parameter_call)test->choices[0];
    GLint mode = UNWRITTEN;
    GLfloat real = UNWRITTEN;
    if (call == AS_FLOAT || call == AS_FLOATS) {
        gl->GetTexParameterfv(target, name, &real);
        mode = (GLint)real;
    } else if (call == AS_UNSIGNED) {
        gl->GetTexParameterIuiv(target, name, (GLuint *)&mode);
    } else if (call == BY_NAME) {
        gl->GetTextureParameteriv(texture, name, &mode);
    } else {
        (call == AS_SIGNED ? gl->GetTexParameterIiv : gl->GetTexParameteriv)(target, name, &mode);
    }
    check_equal(test, mode, expected, "GL_DEPTH_STENCIL_TEXTURE_MODE");
}

static void query_texture_modes(struct test *test)
{
    static const GLint modes[] = {GL_STENCIL_INDEX, GL_STENCIL_INDEX, GL_DEPTH_COMPONENT};
    for (const struct choice *target = transfer_axes[AXIS_TARGET]; target->name; target++) {
        GLenum name = (GLenum)target->value;
        if (!is_texture_target(name) || !needs_met(target->needs, test->info))
            continue;
        test_note(test, "with a %s", target->name);
        GLuint texture = make_texture(test, name);
        check_mode(test, name, texture, GL_DEPTH_COMPONENT);
        for (size_t i = 0; i < SP_COUNT(modes) && test_running(test); i++) {
            set_mode(test, name, texture, modes[i]);
            check_mode(test, name, texture, modes[i]);
            set_mode(test, name, texture, i ? GL_STENCIL : GL_DEPTH_STENCIL);
            check_error(test, GL_INVALID_ENUM, "setting a mode that does not exist");
            check_mode(test, name, texture, modes[i]);
        }
    }
}

static const struct choice parameter_calls[] = {
    {"integer", AS_INTEGER},         {"float", AS_FLOAT},
    {"integers", AS_INTEGERS},       {"floats", AS_FLOATS},
    {"signed", AS_SIGNED, {30, 32}}, {"unsigned", AS_UNSIGNED, {30, 32}},
    {"named", BY_NAME, NEEDS_DSA},   {0}};

const struct test_case mode_queries_cases[] = {
    {"query.texture_mode", query_texture_modes, .axes = {parameter_calls}, .unseeded = true,
     .needs = {43, 31, "GL_ARB_stencil_texturing"}},
    {0},
};
