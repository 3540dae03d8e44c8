/* The shader stages, and the ways of giving GL a program. */
#include "cases/features/support/feature.h"

#include <string.h>

/* Assembly programs need no name from glGen. */
enum { ASSEMBLY_NAME = 0x4000 };

static void set_arb_program(struct feature_setup *setup, const struct feature *feature,
                            enum feature_step step)
{
    const struct sp_gl *gl = setup->test->gl;
    GLuint name = ASSEMBLY_NAME + (feature->value == GL_VERTEX_PROGRAM_ARB);
    const char *text =
        feature->value == GL_VERTEX_PROGRAM_ARB
            ? "!!ARBvp1.0\nOPTION ARB_position_invariant;\n"
              "MOV result.color, 1.0;\nMOV result.color.back, 1.0;\n"
              "MOV result.color.secondary, 0.0;\nMOV result.color.back.secondary, 0.0;\n"
              "MOV result.texcoord[0], 1.0;\nMOV result.fogcoord, 0.0;\nEND\n"
            : "!!ARBfp1.0\nMOV result.color, 1.0;\nEND\n";
    if (step == FEATURE_START) {
        gl->BindProgramARB(feature->value, name);
        gl->ProgramStringARB(feature->value, GL_PROGRAM_FORMAT_ASCII_ARB, (GLsizei)strlen(text),
                             text);
    }
    set_capability(setup, feature, step);
    if (step == FEATURE_STOP)
        gl->DeleteProgramsARB(1, &name);
}

static void set_ati_shader(struct feature_setup *setup, const struct feature *feature,
                           enum feature_step step)
{
    const struct sp_gl *gl = setup->test->gl;
    if (step == FEATURE_START) {
        gl->BindFragmentShaderATI(ASSEMBLY_NAME);
        gl->BeginFragmentShaderATI();
        gl->ColorFragmentOp1ATI(GL_MOV_ATI, GL_REG_0_ATI, GL_NONE, GL_NONE, GL_ONE, GL_NONE,
                                GL_NONE);
        gl->AlphaFragmentOp1ATI(GL_MOV_ATI, GL_REG_0_ATI, GL_NONE, GL_ONE, GL_NONE, GL_NONE);
        gl->EndFragmentShaderATI();
    }
    set_capability(setup, feature, step);
    if (step == FEATURE_STOP)
        gl->DeleteFragmentShaderATI(ASSEMBLY_NAME);
}

static void set_patch_size(struct feature_setup *setup, const struct feature *feature,
                           enum feature_step step)
{
    if (step != FEATURE_PREPARE)
        setup->test->gl->PatchParameteri(GL_PATCH_VERTICES,
                                         step == FEATURE_START ? (GLint)feature->value : 3);
}

/* clang-format off */
#define TESSELLATION \
    .needs = {40, 32, "GL_ARB_tessellation_shader GL_OES_tessellation_shader " \
                      "GL_EXT_tessellation_shader"}, \
    .also_needs = {32, 31, NULL}, .shader = {STAGE_TESS_CONTROL | STAGE_TESS_EVALUATION}
/* Without a fragment shader, an integer colour buffer is an error (EXT_texture_integer). */
#define REPLACES(stages) \
    .contexts = CONTEXT_COMPAT, .traits = (stages), \
    .excludes = (stages) | TRAIT_SPIRV | ((stages) & TRAIT_NO_FRAGMENT_SHADER ? TRAITS_INTEGER : 0)

const struct feature program_features[] = {
    {"stage.geometry", .needs = {32, 32, "GL_OES_geometry_shader GL_EXT_geometry_shader"},
     .traits = TRAIT_GEOMETRY, .excludes = TRAITS_NO_VERTEX_GLSL, .shader = {STAGE_GEOMETRY}},
    {"stage.tess_control", TESSELLATION, .traits = TRAIT_TESSELLATION | TRAIT_TESS_CONTROL,
     .excludes = TRAITS_NO_VERTEX_GLSL},
    {"stage.tess_evaluation", TESSELLATION, .contexts = CONTEXT_DESKTOP,
     .traits = TRAIT_TESSELLATION, .excludes = TRAITS_NO_VERTEX_GLSL | TRAIT_TESS_CONTROL},
    {"stage.compute", .needs = {43, 31, "GL_ARB_compute_shader"},
     .also_needs = {41, 31, "GL_ARB_separate_shader_objects"},
     .traits = TRAIT_COMPUTE | TRAIT_PIPELINE, .excludes = TRAIT_SPIRV, .shader = {STAGE_COMPUTE},
     .with = "program.pipeline", .unpaired = true},
    {"stage.no_vertex_shader", .needs = NEEDS_GL3, REPLACES(TRAIT_NO_VERTEX_SHADER)},
    /* The core profile and ES leave the results undefined (GL 4.6 core profile, chapter 15). */
    {"stage.no_fragment_shader", .needs = NEEDS_GL3, REPLACES(TRAIT_NO_FRAGMENT_SHADER)},
    {"state.patch_vertices", set_patch_size, 6, TESSELLATION,
     .traits = TRAIT_TESSELLATION | TRAIT_TESS_CONTROL | TRAIT_LARGE_PATCH,
     .excludes = TRAITS_NO_VERTEX_GLSL},

    {"program.fixed_function", REPLACES(TRAIT_NO_VERTEX_SHADER | TRAIT_NO_FRAGMENT_SHADER)},
    /* It keeps its vertex shader: an empty pipeline is an error (GL 4.6 core, 11.1.3.11). */
    {"program.pipeline", .needs = {41, 31, "GL_ARB_separate_shader_objects"},
     .traits = TRAIT_PIPELINE, .excludes = TRAITS_NO_VERTEX_GLSL,
     .shader = {STAGE_VERTEX | STAGE_TESS_CONTROL | STAGE_TESS_EVALUATION | STAGE_GEOMETRY}},
    {"program.binary", .needs = {41, 30, "GL_ARB_get_program_binary"}, .also_needs = NEEDS_GL3,
     .limit = GL_NUM_PROGRAM_BINARY_FORMATS, .traits = TRAIT_PROGRAM_BINARY},
    {"program.spirv", .needs = {46, 0, "GL_ARB_gl_spirv"}, .contexts = CONTEXT_DESKTOP,
     .traits = TRAIT_SPIRV, .excludes = TRAITS_INTEGER},
    {"program.vertex_program", set_arb_program, GL_VERTEX_PROGRAM_ARB,
     {0, 0, "GL_ARB_vertex_program"}, NEEDS_GL3, REPLACES(TRAIT_NO_VERTEX_SHADER),
     .with = "program.fragment_program"},
    {"program.fragment_program", set_arb_program, GL_FRAGMENT_PROGRAM_ARB,
     {0, 0, "GL_ARB_fragment_program"}, NEEDS_GL3, REPLACES(TRAIT_NO_FRAGMENT_SHADER),
     .with = "stage.no_vertex_shader"},
    {"program.fragment_shader_ati", set_ati_shader, GL_FRAGMENT_SHADER_ATI,
     {0, 0, "GL_ATI_fragment_shader"}, NEEDS_GL3, REPLACES(TRAIT_NO_FRAGMENT_SHADER),
     .with = "stage.no_vertex_shader"},
    {0},
};
/* clang-format on */
