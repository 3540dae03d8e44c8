#include "cases/support/glsl.h"

#include "base/text.h"
#include "cases/support/objects.h"
#include "surface/access.h"

#include <stdlib.h>
#include <string.h>

/* The caller frees it. */
static char *preamble_of(const struct sp_gl_info *info, const char *extensions)
{
    /* GL 3.0 to 3.2 have GLSL 1.30 to 1.50. Elsewhere the two have the same number. */
    int version = info->es || info->version >= 33 ? info->version * 10 : info->version * 10 - 170;
    char *text = sp_format("#version %d%s\n", version, info->es ? " es" : "");
    char *names = sp_copy_text(extensions ? extensions : ""), *rest = NULL;
    for (char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest))
        if (sp_gl_has(info, name))
            sp_text_append(&text, "#extension %s : enable\n", name);
    free(names);
    sp_text_append(&text, "%s\n",
                   info->es ? "precision highp float;\nprecision highp int;\n#define HIGHP highp"
                            : "#define HIGHP");
    return text;
}

static void add_stage(struct test *test, GLuint program, GLenum stage, const char *preamble,
                      const char *source)
{
    const struct sp_gl *gl = test->gl;
    if (!source || !test_running(test))
        return;
    char *text =
        sp_format("%s%s%s\n", preamble,
                  stage == GL_VERTEX_SHADER     ? "in vec4 position;\n"
                  : stage == GL_FRAGMENT_SHADER ? "uniform vec4 colour;\nout vec4 result;\n"
                                                : "",
                  source);
    GLuint shader = gl->CreateShader(stage);
    GLint compiled = 0;
    gl->ShaderSource(shader, 1, (const GLchar *const[]){text}, NULL);
    gl->CompileShader(shader);
    gl->GetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (!compiled) {
        char log[512] = "";
        gl->GetShaderInfoLog(shader, sizeof log - 1, NULL, log);
        test_fail(test, "the driver does not compile a %s: %s", enum_text(stage).text, log);
    }
    gl->AttachShader(program, shader);
    gl->DeleteShader(shader);
    free(text);
}

GLuint glsl_use(struct test *test, struct glsl_program program)
{
    const struct sp_gl *gl = test->gl;
    if (!REQUIRE(test, NEEDS_GL3))
        return 0;
    if (!program.compute && !program.vertex)
        program.vertex = "void main() { gl_Position = position; }";
    if (!program.compute && !program.fragment)
        program.fragment = "void main() { result = colour; }";
    char *preamble = preamble_of(test->info, program.extensions);
    GLuint name = gl->CreateProgram();
    GLint linked = 0;
    add_stage(test, name, GL_VERTEX_SHADER, preamble, program.vertex);
    add_stage(test, name, GL_TESS_CONTROL_SHADER, preamble, program.control);
    add_stage(test, name, GL_TESS_EVALUATION_SHADER, preamble, program.evaluation);
    add_stage(test, name, GL_GEOMETRY_SHADER, preamble, program.geometry);
    add_stage(test, name, GL_FRAGMENT_SHADER, preamble, program.fragment);
    add_stage(test, name, GL_COMPUTE_SHADER, preamble, program.compute);
    free(preamble);
    if (!test_running(test))
        return 0;
    gl->BindAttribLocation(name, 0, "position");
    gl->LinkProgram(name);
    gl->GetProgramiv(name, GL_LINK_STATUS, &linked);
    if (!linked) {
        char log[512] = "";
        gl->GetProgramInfoLog(name, sizeof log - 1, NULL, log);
        return test_fail(test, "the driver does not link a program: %s", log);
    }
    gl->UseProgram(name);
    return name;
}

void glsl_delete(struct test *test, GLuint program)
{
    use_plain_program(test);
    test->gl->DeleteProgram(program);
}

bool require_fragment_images(struct test *test)
{
    GLint count = 0;
    if (!REQUIRE(test, NEEDS_SHADER_IMAGES))
        return false;
    test->gl->GetIntegerv(GL_MAX_FRAGMENT_IMAGE_UNIFORMS, &count);
    return count > 0 || !test->info->es || test_skip(test, "needs images in fragment shaders");
}

struct canvas *open_colour_texture(struct test *test, int width, int height)
{
    const struct sp_gl *gl = test->gl;
    GLuint framebuffer = 0, texture = make_texture(test, GL_TEXTURE_2D);
    if (OFFERS(test, NEEDS_TEXTURE_STORAGE))
        gl->TexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, width, height);
    else
        gl->TexImage2D(GL_TEXTURE_2D, 0, test->info->es ? GL_RGBA : GL_RGBA8, width, height, 0,
                       GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    gl->BindTexture(GL_TEXTURE_2D, 0);
    gl->GenFramebuffers(1, &framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl->FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    struct canvas *canvas = canvas_adopt(test, framebuffer, "colour", width, height);
    if (!canvas)
        return NULL;
    canvas->surface.colour_image = texture;
    seed_canvas(test);
    /* A driver that lets this clear overtake an image store has a bug, but none in stencil. */
    gl->Finish();
    return canvas;
}

uint8_t *read_colour_bytes(struct test *test, struct canvas *canvas)
{
    uint8_t *rgba = sp_alloc(canvas_sample_count(canvas), 4);
    canvas_select(test, canvas);
    surface_read_colour(test, &canvas->surface, canvas->whole, rgba);
    return rgba;
}
