#include "cases/support/shaders.h"

#include "base/text.h"

#include <stdlib.h>

static int glsl_version(const struct sp_gl_info *info, const struct shader *shader)
{
    if (info->es)
        return shader->es ? shader->es : 100;
    int minimum = !info->core           ? (info->version >= 30 ? 120 : 110)
                  : info->version >= 32 ? 150
                                        : 100 + info->version;
    if (minimum == 131)
        minimum = 140;
    return shader->gl > minimum ? shader->gl : minimum;
}

GLuint use_shader(struct test *test, struct shader shader)
{
    const struct sp_gl_info *info = test->info;
    int version = glsl_version(info, &shader);
    /* From GLSL 3.30 and in ES, the language and the API have the same number. */
    int api = version >= 300 ? version / 10 : version >= 130 ? 17 + version / 10 : 20;
    if (!test_require(test, (struct needs){api, api, NULL}))
        return 0;
    bool modern = version >= 130;
    const char *profile = info->es && modern ? " es" : "";
    const char *const extensions[] = {shader.extension, shader.second_extension};
    char *extension = sp_copy_text("");
    for (size_t i = 0; i < SP_COUNT(extensions); i++)
        if (extensions[i] && sp_gl_has(info, extensions[i]))
            sp_text_append(&extension, "#extension %s : require\n", extensions[i]);
    char *vertex = sp_format("#version %d%s\n%s vec4 position;\n%s"
                             "void main() { gl_Position = position; %s}\n",
                             version, profile, modern ? "in" : "attribute",
                             version == 110 ? "" : "invariant gl_Position;\n",
                             info->es ? "gl_PointSize = 1.0; " : "");
    char *fragment =
        sp_format("#version %d%s\n%s%s%s\nuniform vec4 colour;\n%s\n"
                  "void main()\n{\n    result = colour;\n    %s\n}\n",
                  version, profile, extension, info->es ? "precision mediump float;\n" : "",
                  modern ? "out vec4 result;" : "#define result gl_FragColor",
                  shader.declarations ? shader.declarations : "", shader.body);
    GLuint program = use_program(test, vertex, fragment);
    free(extension);
    free(vertex);
    free(fragment);
    return program;
}

GLuint use_long_shader(struct test *test)
{
    return use_shader(test, (struct shader){.body = "vec2 wave = gl_FragCoord.xy * 0.01;\n"
                                                    "    for (int i = 0; i < 3; i++)\n"
                                                    "        wave = fract(wave.yx * 1.7 + wave);\n"
                                                    "    if (dot(wave, wave) > 2.5 + colour.a)\n"
                                                    "        result = wave.xyxy;"});
}

GLuint use_discarding_shader(struct test *test, struct shader base, int x)
{
    char *declarations =
        sp_format("%s\nuniform int edge;", base.declarations ? base.declarations : "");
    base.declarations = declarations;
    base.body = "if (gl_FragCoord.x < float(edge))\n        discard;";
    GLuint program = use_shader(test, base);
    free(declarations);
    if (program)
        set_integer_uniform(test, "edge", x);
    return program;
}

void set_integer_uniform(struct test *test, const char *name, int value)
{
    test->gl->Uniform1i(test->gl->GetUniformLocation(test->shadow.program, name), value);
}
