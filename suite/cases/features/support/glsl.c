/* Writes the shaders of a draw, in the context's own version of GLSL, from its features' parts. */
#include "cases/features/support/feature_program.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* What the fixed-function fragment stage may read. */
#define FIXED_FUNCTION_MEMBERS                                                                     \
    "vec4 gl_FrontColor; vec4 gl_BackColor; vec4 gl_FrontSecondaryColor; "                         \
    "vec4 gl_BackSecondaryColor; vec4 gl_TexCoord[]; float gl_FogFragCoord; "
#define FIXED_FUNCTION_INPUTS                                                                      \
    "    gl_FrontColor = gl_BackColor = gl_TexCoord[0] = vec4(1.0);\n"                             \
    "    gl_FrontSecondaryColor = gl_BackSecondaryColor = vec4(0.0);\n"                            \
    "    gl_FogFragCoord = 0.0;\n"

/* Allocated text. */
struct shader_text {
    char *extensions, *declarations, *body;
};

static int glsl_version(const struct sp_gl_info *info)
{
    return info->es || info->version >= 33 ? 10 * info->version : 10 * info->version - 170;
}

static void enable_extension(char **text, const struct sp_gl_info *info, struct needs needs)
{
    if (!needs.extensions || sp_gl_is(info, needs.gl, needs.es))
        return;
    char *names = sp_copy_text(needs.extensions), *rest = NULL;
    char *name = strtok_r(names, " ", &rest);
    while (name && !sp_gl_has(info, name))
        name = strtok_r(NULL, " ", &rest);
    if (name)
        sp_text_append(text, "#extension %s : enable\n", name);
    free(names);
}

/* Returns the qualifiers of the colour output. */
static const char *gather_parts(const struct feature_setup *setup, unsigned stages,
                                struct shader_text *text)
{
    const struct sp_gl_info *info = setup->test->info;
    const char *output = sp_gl_is(info, 33, 30) ? "layout(location = 0) out" : "out";
    for (size_t i = 0; i < setup->features->count; i++) {
        const struct feature *feature = setup->features->items[i];
        const struct shader_part *part = &feature->shader;
        if (!(part->stages & stages))
            continue;
        enable_extension(&text->extensions, info, feature->needs);
        if (part->declarations)
            sp_text_append(&text->declarations, "%s\n", part->declarations);
        if (part->body)
            sp_text_append(&text->body, "    %s\n", part->body);
        output = part->output ? part->output : output;
    }
    return output;
}

/* A separable program must declare the built-in variables that it uses (GL 4.6 section 7.4.1). */
static void redeclare_per_vertex(struct shader_text *text, unsigned stage)
{
    if (stage != STAGE_VERTEX)
        sp_text_append(&text->declarations, "in gl_PerVertex { vec4 gl_Position; } gl_in[%s];\n",
                       stage == STAGE_GEOMETRY ? "" : "gl_MaxPatchVertices");
    sp_text_append(&text->declarations, "out gl_PerVertex { vec4 gl_Position; %s%s%s}%s;\n",
                   strstr(text->body, "gl_ClipDistance") ? "float gl_ClipDistance[]; " : "",
                   strstr(text->body, "gl_CullDistance") ? "float gl_CullDistance[]; " : "",
                   strstr(text->body, "gl_FrontColor") ? FIXED_FUNCTION_MEMBERS : "",
                   stage == STAGE_TESS_CONTROL ? " gl_out[]" : "");
}

/* With every level at 1, the tessellator hands on a patch as it is. */
static char *control_main(bool large_patch)
{
    return sp_format(
        "layout(vertices = %d) out;\nvoid main()\n{\n"
        "    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;\n"
        "    gl_TessLevelInner[0] = gl_TessLevelInner[1] = 1.0;\n"
        "    gl_TessLevelOuter[0] = gl_TessLevelOuter[1] = 1.0;\n"
        "    gl_TessLevelOuter[2] = gl_TessLevelOuter[3] = 1.0;\n}\n",
        large_patch ? 6 : 3);
}

static char *evaluation_main(bool large_patch, const char *body)
{
    return sp_format("layout(%s) in;\n#define P(i) gl_in[i].gl_Position\nvoid main()\n{\n"
                     "    vec3 t = gl_TessCoord;\n    gl_Position = %s;\n%s}\n",
                     large_patch ? "quads" : "triangles",
                     large_patch ? "mix(mix(P(0), P(1), t.x), mix(P(5), P(2), t.x), t.y)"
                                 : "t.x * P(0) + t.y * P(1) + t.z * P(2)",
                     body);
}

static char *fragment_main(unsigned traits, const char *output, const char *body)
{
    const char *type = traits & TRAIT_SIGNED_COLOUR     ? "ivec4"
                       : traits & TRAIT_UNSIGNED_COLOUR ? "uvec4"
                                                        : "vec4";
    return sp_format("#define COLOUR %s\n%s COLOUR result;\nvoid main()\n{\n%s%s}\n", type,
                     traits & TRAIT_NO_COLOUR_OUTPUT ? "" : output,
                     strstr(output, "inout")
                         ? "    COLOUR fetched = result;\n    result = COLOUR(1);\n"
                         : "    result = COLOUR(1);\n",
                     body);
}

static char *main_function(unsigned traits, unsigned stage, const char *output, const char *body)
{
    switch (stage) {
    case STAGE_VERTEX:
        return sp_format("in vec4 position;\nvoid main()\n{\n    gl_Position = position;\n%s}\n",
                         body);
    case STAGE_TESS_CONTROL:
        return control_main(traits & TRAIT_LARGE_PATCH);
    case STAGE_TESS_EVALUATION:
        return evaluation_main(traits & TRAIT_LARGE_PATCH, body);
    case STAGE_GEOMETRY:
        return sp_format("layout(triangles) in;\nlayout(triangle_strip, max_vertices = 3) out;\n"
                         "void emit(vec4 position)\n{\n    gl_Position = position;\n%s"
                         "    EmitVertex();\n}\nvoid main()\n{\n    for (int i = 0; i < 3; i++)\n"
                         "        emit(gl_in[i].gl_Position);\n}\n",
                         body);
    case STAGE_FRAGMENT:
        return fragment_main(traits, output, body);
    default:
        return sp_copy_text("layout(local_size_x = 1) in;\nvoid main() {}\n");
    }
}

char *feature_shader_source(const struct feature_setup *setup, unsigned stage, bool last)
{
    const struct sp_gl_info *info = setup->test->info;
    int version = glsl_version(info);
    struct shader_text text = {sp_copy_text(""), sp_copy_text(""), sp_copy_text("")};
    const char *output = gather_parts(setup, stage | (last ? STAGE_BEFORE_RASTERISER : 0), &text);
    if (last && setup->traits & TRAIT_NO_FRAGMENT_SHADER)
        sp_text_append(&text.body, FIXED_FUNCTION_INPUTS);
    if (setup->traits & TRAIT_PIPELINE && stage <= STAGE_GEOMETRY && sp_gl_is(info, 32, 0))
        redeclare_per_vertex(&text, stage);
    const char *profile = info->es ? " es" : info->core || version < 150 ? "" : " compatibility";
    char *rest = main_function(setup->traits, stage, output, text.body);
    char *source = sp_format("#version %d%s\n%s%s%s%s", version, profile, text.extensions,
                             info->es ? "precision highp float;\nprecision highp int;\n"
                                        "#define HIGHP highp\n"
                                      : "#define HIGHP\n",
                             text.declarations, rest);
    free(rest);
    free(text.extensions);
    free(text.declarations);
    free(text.body);
    return source;
}
