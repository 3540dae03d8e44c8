#include "cases/features/support/feature_program.h"

#include "base/memory.h"

#include <stdlib.h>

/* In the order of enum shader_stage. */
static const struct {
    const char *name;
    GLenum type;
    GLbitfield bit;
} stage_table[STAGE_COUNT] = {
    {"vertex", GL_VERTEX_SHADER, GL_VERTEX_SHADER_BIT},
    {"tessellation control", GL_TESS_CONTROL_SHADER, GL_TESS_CONTROL_SHADER_BIT},
    {"tessellation evaluation", GL_TESS_EVALUATION_SHADER, GL_TESS_EVALUATION_SHADER_BIT},
    {"geometry", GL_GEOMETRY_SHADER, GL_GEOMETRY_SHADER_BIT},
    {"fragment", GL_FRAGMENT_SHADER, GL_FRAGMENT_SHADER_BIT},
    {"compute", GL_COMPUTE_SHADER, GL_COMPUTE_SHADER_BIT},
};

static unsigned stages_of(unsigned traits)
{
    return (traits & TRAIT_NO_VERTEX_SHADER ? 0 : STAGE_VERTEX) |
           (traits & TRAIT_TESS_CONTROL ? STAGE_TESS_CONTROL : 0) |
           (traits & TRAIT_TESSELLATION ? STAGE_TESS_EVALUATION : 0) |
           (traits & TRAIT_GEOMETRY ? STAGE_GEOMETRY : 0) |
           (traits & TRAIT_NO_FRAGMENT_SHADER ? 0 : STAGE_FRAGMENT) |
           (traits & TRAIT_COMPUTE ? STAGE_COMPUTE : 0);
}

static unsigned stage_before_rasteriser(unsigned traits)
{
    return traits & TRAIT_GEOMETRY       ? STAGE_GEOMETRY
           : traits & TRAIT_TESSELLATION ? STAGE_TESS_EVALUATION
                                         : STAGE_VERTEX;
}

static void attach_stage(const struct feature_setup *setup, GLuint program, int index)
{
    struct test *test = setup->test;
    const struct sp_gl *gl = test->gl;
    unsigned stage = 1U << index;
    GLuint shader = gl->CreateShader(stage_table[index].type);
    GLint compiled = 0;
    if (setup->traits & TRAIT_SPIRV) {
        load_spirv_shader(test, shader, stage == STAGE_FRAGMENT);
    } else {
        char *source =
            feature_shader_source(setup, stage, stage == stage_before_rasteriser(setup->traits));
        gl->ShaderSource(shader, 1, (const char *const[]){source}, NULL);
        gl->CompileShader(shader);
        free(source);
    }
    gl->GetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (!compiled) {
        char log[512] = "";
        gl->GetShaderInfoLog(shader, sizeof log - 1, NULL, log);
        test_fail(test, "the driver does not compile a %s shader: %s", stage_table[index].name,
                  log);
    }
    gl->AttachShader(program, shader);
    gl->DeleteShader(shader);
}

static bool check_linked(struct test *test, GLuint program)
{
    GLint linked = 0;
    char log[512] = "";
    test->gl->GetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked)
        return test_running(test);
    test->gl->GetProgramInfoLog(program, sizeof log - 1, NULL, log);
    return test_fail(test, "the driver does not link a program: %s", log);
}

/* A driver may refuse any binary, even its own (GL 4.6 section 7.5). The program is then linked
 * from its source again, as an application would do. */
static void reload_binary(struct test *test, GLuint program)
{
    const struct sp_gl *gl = test->gl;
    GLint size = 0, linked = 0;
    GLenum format = 0;
    bool paused = recorder_pause(test->recorder, true);
    gl->GetProgramiv(program, GL_PROGRAM_BINARY_LENGTH, &size);
    void *binary = size > 0 ? malloc((size_t)size) : NULL;
    if (binary)
        gl->GetProgramBinary(program, size, &size, &format, binary);
    recorder_pause(test->recorder, paused);
    if (binary)
        gl->ProgramBinary(program, format, binary, size);
    free(binary);
    gl->GetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked)
        gl->LinkProgram(program);
}

static GLuint build_program(const struct feature_setup *setup, unsigned stages)
{
    struct test *test = setup->test;
    const struct sp_gl *gl = test->gl;
    GLuint program = gl->CreateProgram();
    for (int i = 0; i < STAGE_COUNT; i++)
        if (stages >> i & 1)
            attach_stage(setup, program, i);
    gl->BindAttribLocation(program, 0, "position");
    if (setup->traits & TRAIT_PIPELINE)
        gl->ProgramParameteri(program, GL_PROGRAM_SEPARABLE, GL_TRUE);
    if (setup->traits & TRAIT_PROGRAM_BINARY)
        gl->ProgramParameteri(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT, GL_TRUE);
    if (setup->traits & TRAIT_FEEDBACK && stages & stage_before_rasteriser(setup->traits))
        gl->TransformFeedbackVaryings(program, 1, (const char *const[]){"gl_Position"},
                                      GL_INTERLEAVED_ATTRIBS);
    gl->LinkProgram(program);
    if (setup->traits & TRAIT_PROGRAM_BINARY && check_linked(test, program))
        reload_binary(test, program);
    if (!check_linked(test, program) || setup->traits & TRAIT_SPIRV)
        return program;
    /* Samplers of two types must not share a texture unit. */
    GLint location = gl->GetUniformLocation(program, "on_unit_1");
    if (location >= 0) {
        gl->UseProgram(program);
        gl->Uniform1i(location, 1);
    }
    return program;
}

static void bind_pipeline(struct feature_setup *setup, unsigned stages)
{
    const struct sp_gl *gl = setup->test->gl;
    gl->GenProgramPipelines(1, &setup->pipeline);
    gl->BindProgramPipeline(setup->pipeline);
    for (int i = 0; i < STAGE_COUNT && test_running(setup->test); i++) {
        if (stages >> i & 1) {
            setup->programs[i] = build_program(setup, 1U << i);
            gl->UseProgramStages(setup->pipeline, stage_table[i].bit, setup->programs[i]);
        }
    }
    gl->UseProgram(0);
}

/* Otherwise the harness's program serves, and the driver has less to compile. */
static bool needs_own_program(const struct feature_setup *setup)
{
    bool needed = setup->traits &
                  (TRAITS_INTEGER | TRAIT_NO_COLOUR_OUTPUT | TRAIT_SPIRV | TRAIT_NO_VERTEX_SHADER |
                   TRAIT_NO_FRAGMENT_SHADER | TRAIT_PROGRAM_BINARY | TRAIT_FEEDBACK);
    for (size_t i = 0; i < setup->features->count; i++)
        needed |= setup->features->items[i]->shader.stages != 0;
    return needed;
}

bool bind_feature_program(struct feature_setup *setup)
{
    struct test *test = setup->test;
    unsigned stages = stages_of(setup->traits);
    if (setup->traits & TRAIT_PIPELINE) {
        bind_pipeline(setup, stages);
    } else if (!stages) {
        use_fixed_function(test);
    } else if (needs_own_program(setup)) {
        setup->programs[0] = build_program(setup, stages);
        test->gl->UseProgram(setup->programs[0]);
    } else {
        set_draw_colour(test, WHITE);
    }
    if (setup->traits & TRAIT_NO_VERTEX_SHADER)
        test->gl->Color4f(1, 1, 1, 1);
    return test_running(test);
}

void release_feature_program(struct feature_setup *setup)
{
    const struct sp_gl *gl = setup->test->gl;
    /* Mesa does not unbind a pipeline while a program is in use. */
    if (setup->pipeline)
        gl->DeleteProgramPipelines(1, &setup->pipeline);
    use_plain_program(setup->test);
    for (int i = 0; i < STAGE_COUNT; i++)
        if (setup->programs[i])
            gl->DeleteProgram(setup->programs[i]);
}
