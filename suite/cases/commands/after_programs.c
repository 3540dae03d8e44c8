/* Compute shaders take over the GPU from the draws, and some drivers draw with a program as they
 * build it. The stencil state bears on neither. */
#include "cases/support/between_draws.h"
#include "cases/support/shaders.h"

#include "base/memory.h"
#include "runtime/services.h"

#include <stdlib.h>

struct program_in_use {
    GLuint program, shader;
    char *vertex_source, *fragment_source;
    void *binary;
    GLint binary_size;
    GLenum binary_format;
};

/* ---- Compute ---- */

enum { GROUPS = 4, MARK = 0x50 };

static void build_compute_program(struct test *test, struct program_in_use *used, bool any_size)
{
    const struct sp_gl *gl = test->gl;
    const char *version = test->info->es ? "310 es"
                          : sp_gl_is(test->info, 43, 0)
                              ? "430"
                              : "330\n"
                                "#extension GL_ARB_compute_shader : require\n"
                                "#extension GL_ARB_shader_storage_buffer_object : require";
    char *source =
        sp_format("#version %s\n%s in;\n"
                  "layout(std430) buffer Results { uint results[]; };\n"
                  "void main() { results[gl_WorkGroupID.x] = %du + gl_WorkGroupID.x; }\n",
                  version,
                  any_size ? "#extension GL_ARB_compute_variable_group_size : require\n"
                             "layout(local_size_variable)"
                           : "layout(local_size_x = 1)",
                  MARK);
    GLint linked = GL_FALSE;
    used->shader = gl->CreateShader(GL_COMPUTE_SHADER);
    used->program = gl->CreateProgram();
    gl->ShaderSource(used->shader, 1, (const GLchar *const[]){source}, NULL);
    gl->CompileShader(used->shader);
    gl->AttachShader(used->program, used->shader);
    gl->LinkProgram(used->program);
    gl->GetProgramiv(used->program, GL_LINK_STATUS, &linked);
    check_equal(test, linked, GL_TRUE, "the link status of a compute shader");
    free(source);
}

static void prepare_dispatch(struct test *test, struct command_run *run)
{
    struct program_in_use *used = run->user;
    if (!REQUIRE(test, {43, 31, "GL_ARB_shader_storage_buffer_object"}) || !REQUIRE(test, {33, 31}))
        return;
    if (!used->program)
        build_compute_program(test, used, run->function == SP_GL_DispatchComputeGroupSizeARB);
    if (run->function == SP_GL_DispatchComputeIndirect)
        make_buffer_with(test, GL_DISPATCH_INDIRECT_BUFFER, (const GLuint[]){GROUPS, 1, 1},
                         sizeof(GLuint[3]));
    test->gl->BindBufferBase(GL_SHADER_STORAGE_BUFFER, 0,
                             make_buffer_with(test, GL_SHADER_STORAGE_BUFFER,
                                              (const GLuint[GROUPS]){0}, sizeof(GLuint[GROUPS])));
}

static void dispatch(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    GLuint drawing = test->shadow.program;
    gl->UseProgram(((struct program_in_use *)run->user)->program);
    if (run->function == SP_GL_DispatchCompute)
        gl->DispatchCompute(GROUPS, 1, 1);
    else if (run->function == SP_GL_DispatchComputeIndirect)
        gl->DispatchComputeIndirect(0);
    else
        gl->DispatchComputeGroupSizeARB(GROUPS, 1, 1, 1, 1, 1);
    gl->UseProgram(drawing);
}

static void check_dispatch(struct test *test, struct command_run *run)
{
    GLuint results[GROUPS] = {0};
    (void)run;
    test->gl->MemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    fetch_buffer(test, GL_SHADER_STORAGE_BUFFER, results, sizeof results);
    for (int i = 0; i < GROUPS; i++)
        check_equal(test, results[i], MARK + i, "the result of work group %d", i);
}

/* ---- Building programs ---- */

static void fetch_binary(struct test *test, struct program_in_use *used)
{
    test->gl->GetProgramBinary(used->program, used->binary_size, NULL, &used->binary_format,
                               used->binary);
}

static void prepare_binary(struct test *test, struct program_in_use *used)
{
    GLint formats = 0;
    test->gl->GetIntegerv(GL_NUM_PROGRAM_BINARY_FORMATS, &formats);
    if (formats)
        test->gl->GetProgramiv(used->program, GL_PROGRAM_BINARY_LENGTH, &used->binary_size);
    if (used->binary_size <= 0) {
        test_skip(test, "the driver has no format for program binaries");
        return;
    }
    used->binary = sp_alloc((size_t)used->binary_size, 1);
    fetch_binary(test, used);
}

static void prepare_program(struct test *test, struct command_run *run)
{
    struct program_in_use *used = run->user;
    struct sp_error error;
    if (used->program)
        return;
    sp_painter_sources(test->info, SP_COLOUR_WHITE, &used->vertex_source, &used->fragment_source);
    used->program = sp_program_build(test->gl, used->vertex_source, used->fragment_source, &error);
    if (!used->program) {
        test_fail(test, "%s", error.message);
        return;
    }
    used->shader = test->gl->CreateShader(GL_FRAGMENT_SHADER);
    test->gl->ShaderSource(used->shader, 1, (const GLchar *const[]){used->fragment_source}, NULL);
    if (function_is_named(run->function, "Binary"))
        prepare_binary(test, used);
}

static void build(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    struct program_in_use *used = run->user;
    const GLchar *const sources[] = {used->fragment_source};
    switch (run->function) {
    case SP_GL_CompileShader:
        gl->CompileShader(used->shader);
        break;
    case SP_GL_LinkProgram:
        gl->LinkProgram(used->program);
        break;
    case SP_GL_ValidateProgram:
        gl->ValidateProgram(used->program);
        break;
    case SP_GL_GetProgramBinary:
        fetch_binary(test, used);
        break;
    case SP_GL_ProgramBinary:
        gl->ProgramBinary(used->program, used->binary_format, used->binary, used->binary_size);
        break;
    case SP_GL_CreateShaderProgramv:
        gl->DeleteProgram(gl->CreateShaderProgramv(GL_FRAGMENT_SHADER, 1, sources));
        break;
    case SP_GL_CreateShaderProgramvEXT:
        gl->DeleteProgram(
            gl->CreateShaderProgramvEXT(GL_FRAGMENT_SHADER, 1, (const GLchar *[]){*sources}));
        break;
    default:
        gl->ReleaseShaderCompiler();
    }
}

/* The draws use the program that is linked again. */
static void prepare_program_in_use(struct test *test, struct command_run *run)
{
    prepare_program(test, run);
    test->gl->UseProgram(((struct program_in_use *)run->user)->program);
}

static void use_other_program(struct test *test, struct command_run *run)
{
    (void)run;
    use_long_shader(test);
    set_draw_colour(test, test->colour);
}

static void leave_program(struct test *test, struct command_run *run)
{
    (void)run;
    use_plain_program(test);
}

static void load_assembly(struct test *test, struct command_run *run)
{
    static const char text[] = "!!ARBfp1.0\nMOV result.color, fragment.color;\nEND\n";
    const struct sp_gl *gl = test->gl;
    GLuint name = 0;
    gl->GenProgramsARB(1, &name);
    gl->BindProgramARB(GL_FRAGMENT_PROGRAM_ARB, name);
    if (run->function == SP_GL_ProgramStringARB)
        gl->ProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, sizeof text - 1,
                             text);
    else
        gl->NamedProgramStringEXT(name, GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB,
                                  sizeof text - 1, text);
    gl->DeleteProgramsARB(1, &name);
}

static void use_program_between_draws(struct test *test)
{
    struct program_in_use used = {0};
    check_between_draws(test, (enum sp_gl_function)test->choices[0],
                        *(const struct command_steps *)test->data, &used);
    if (used.shader)
        test->gl->DeleteShader(used.shader);
    if (used.program)
        test->gl->DeleteProgram(used.program);
    free(used.vertex_source);
    free(used.fragment_source);
    free(used.binary);
}

static const struct choice dispatches[] = {
    {"dispatch_compute", SP_GL_DispatchCompute},
    {"dispatch_compute_indirect", SP_GL_DispatchComputeIndirect},
    {"dispatch_compute_group_size_arb", SP_GL_DispatchComputeGroupSizeARB},
    {0}};
static const struct choice builds[] = {{"compile_shader", SP_GL_CompileShader},
                                       {"link_program", SP_GL_LinkProgram},
                                       {"validate_program", SP_GL_ValidateProgram},
                                       {"get_program_binary", SP_GL_GetProgramBinary},
                                       {"program_binary", SP_GL_ProgramBinary},
                                       {"create_shader_programv", SP_GL_CreateShaderProgramv},
                                       {"release_shader_compiler", SP_GL_ReleaseShaderCompiler},
                                       {0}};
static const struct choice assemblies[] = {
    {"program_string_arb", SP_GL_ProgramStringARB},
    {"named_program_string_ext", SP_GL_NamedProgramStringEXT},
    {0}};

#define ROW(name, ...)                                                                             \
    "after." name, use_program_between_draws, &(const struct command_steps){__VA_ARGS__},          \
        BETWEEN_DRAWS
#define ONLY(name, function) .axes = {(const struct choice[]){{name, SP_GL_##function}, {0}}}

const struct test_case after_programs_cases[] = {
    {ROW("compute", prepare_dispatch, dispatch, check_dispatch), .axes = {dispatches},
     .needs = {43, 31, "GL_ARB_compute_shader"}, .quick = QUICK_FIRST},
    {ROW("program", prepare_program, build), .axes = {builds}, .needs = NEEDS_SHADERS},
    {ROW("program", prepare_program, build),
     ONLY("create_shader_programv_ext", CreateShaderProgramvEXT), .needs = NEEDS_SHADERS,
     .contexts = CONTEXT_ES},
    {ROW("program", prepare_program_in_use, build, leave_program),
     ONLY("link_program_in_use", LinkProgram), .needs = NEEDS_SHADERS},
    {ROW("program", NULL, use_other_program, leave_program), ONLY("use_program", UseProgram),
     .needs = NEEDS_SHADERS},
    {ROW("program", NULL, load_assembly), .axes = {assemblies},
     .needs = {0, 0, "GL_ARB_fragment_program"}, .restores_state = true},
    {0},
};
