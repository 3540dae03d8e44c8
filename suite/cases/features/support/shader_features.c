/* What a shader can do besides giving a position or a colour. Most of it makes a driver move the
 * stencil test from before the fragment shader to after it. */
#include "cases/features/support/feature.h"

#include "cases/support/objects.h"

static void set_image(struct feature_setup *setup, const struct feature *feature,
                      enum feature_step step)
{
    struct test *test = setup->test;
    if (step == FEATURE_START)
        return;
    GLuint texture = step == FEATURE_PREPARE ? make_texture(test, GL_TEXTURE_2D) : 0;
    if (texture && test->info->es)
        test->gl->TexStorage2D(GL_TEXTURE_2D, 1, feature->value, 1, 1);
    else if (texture)
        test->gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)feature->value, 1, 1, 0, GL_RED_INTEGER,
                             GL_UNSIGNED_INT, NULL);
    test->gl->BindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_WRITE, feature->value);
}

static void set_buffer_texture(struct feature_setup *setup, const struct feature *feature,
                               enum feature_step step)
{
    const struct sp_gl *gl = setup->test->gl;
    GLuint texture = 0;
    if (step != FEATURE_PREPARE)
        return;
    gl->ActiveTexture(GL_TEXTURE1);
    gl->GenTextures(1, &texture);
    gl->BindTexture(feature->value, texture);
    gl->TexBuffer(feature->value, GL_RGBA8, bind_new_buffer(setup->test, feature->value));
    gl->BindBuffer(feature->value, 0);
    gl->ActiveTexture(GL_TEXTURE0);
}

/* The features that also enable blending start earlier, so these settings prevail. */
static void set_dual_source(struct feature_setup *setup, const struct feature *feature,
                            enum feature_step step)
{
    set_capability(setup, feature, step);
    if (step == FEATURE_START)
        setup->test->gl->BlendFunc(GL_SRC1_COLOR, GL_ONE_MINUS_SRC1_COLOR);
    else if (step == FEATURE_STOP)
        setup->test->gl->BlendFunc(GL_ONE, GL_ZERO);
}

static void set_advanced_blending(struct feature_setup *setup, const struct feature *feature,
                                  enum feature_step step)
{
    set_capability(setup, feature, step);
    if (step == FEATURE_PREPARE)
        setup->test->gl->BlendBarrier();
    else
        setup->test->gl->BlendEquation(step == FEATURE_START ? GL_LIGHTEN : GL_FUNC_ADD);
}

/* clang-format off */
#define FRAGMENT(...) .excludes = TRAITS_NO_FRAGMENT_GLSL, .shader = {STAGE_FRAGMENT, __VA_ARGS__}
/* It decides how the colour output is declared. */
#define OUTPUT(also_excluded, ...) \
    .also_needs = {33, 30, NULL}, .group = GROUP_COLOUR_OUTPUT, \
    .excludes = TRAITS_NO_FRAGMENT_GLSL | (also_excluded), .shader = {STAGE_FRAGMENT, __VA_ARGS__}
/* Without a first colour buffer, what a shader reads from it is undefined. */
#define ONLY_ONE_BUFFER (TRAITS_INTEGER | TRAIT_SEVERAL_BUFFERS | TRAIT_FIRST_BUFFER_NONE)
#define NEEDS_IMAGES {42, 31, "GL_ARB_shader_image_load_store"}
#define NEEDS_STORAGE {43, 31, "GL_ARB_shader_storage_buffer_object"}
#define NEEDS_SAMPLE_VARIABLES {40, 32, "GL_ARB_sample_shading GL_OES_sample_variables"}

const struct feature shader_features[] = {
    {"shader.no_colour_output", .traits = TRAIT_NO_COLOUR_OUTPUT, .group = GROUP_COLOUR_OUTPUT,
     FRAGMENT(NULL)},
    {"shader.discard", FRAGMENT(NULL, "if (gl_FragCoord.x < 0.0) discard;")},
    {"shader.demote", .needs = {0, 0, "GL_EXT_demote_to_helper_invocation"},
     FRAGMENT(NULL, "if (gl_FragCoord.y < 0.0) demote;")},
    {"shader.front_facing", FRAGMENT(NULL, "if (!gl_FrontFacing) result.r += COLOUR(1).r;")},
    {"shader.depth", FRAGMENT(NULL, "gl_FragDepth = gl_FragCoord.z;")},
    {"shader.conservative_depth",
     .needs = {42, 0, "GL_ARB_conservative_depth GL_EXT_conservative_depth"},
     FRAGMENT("layout(depth_greater) out float gl_FragDepth;", "gl_FragDepth = gl_FragCoord.z;")},
    {"shader.sample_mask", .needs = NEEDS_SAMPLE_VARIABLES, WITH_SAMPLES,
     FRAGMENT(NULL, "gl_SampleMask[0] = gl_FragCoord.x < 0.0 ? 0 : -1;")},
    {"shader.sample_id", .needs = NEEDS_SAMPLE_VARIABLES, WITH_SAMPLES,
     FRAGMENT(NULL, "result.g += COLOUR(gl_SampleID).g;")},
    {"shader.early_fragment_tests", .needs = NEEDS_IMAGES,
     FRAGMENT("layout(early_fragment_tests) in;")},
    {"shader.post_depth_coverage", .needs = {0, 0, "GL_ARB_post_depth_coverage"},
     .also_needs = {40, 0, NULL}, .contexts = CONTEXT_DESKTOP, WITH_SAMPLES,
     FRAGMENT("layout(post_depth_coverage) in;", "result.b += COLOUR(gl_SampleMaskIn[0] & 1).b;")},

    {"shader.image_store", set_image, GL_R32UI, NEEDS_IMAGES,
     .limit = GL_MAX_FRAGMENT_IMAGE_UNIFORMS,
     FRAGMENT("layout(r32ui) uniform HIGHP uimage2D stored;",
              "imageStore(stored, ivec2(0), uvec4(1));")},
    {"shader.image_atomic", set_image, GL_R32UI,
     {42, 32, "GL_ARB_shader_image_load_store GL_OES_shader_image_atomic"},
     .limit = GL_MAX_FRAGMENT_IMAGE_UNIFORMS,
     FRAGMENT("layout(r32ui) uniform HIGHP uimage2D summed;",
              "imageAtomicAdd(summed, ivec2(0), 1u);")},
    {"shader.atomic_counter", set_buffer, GL_ATOMIC_COUNTER_BUFFER,
     {42, 31, "GL_ARB_shader_atomic_counters"}, .limit = GL_MAX_FRAGMENT_ATOMIC_COUNTERS,
     FRAGMENT("layout(binding = 0, offset = 0) uniform atomic_uint counter;",
              "atomicCounterIncrement(counter);")},
    {"shader.storage_buffer", set_buffer, GL_SHADER_STORAGE_BUFFER, NEEDS_STORAGE,
     .limit = GL_MAX_FRAGMENT_SHADER_STORAGE_BLOCKS,
     FRAGMENT("layout(std430) buffer Fragments { uint fragments; };", "atomicAdd(fragments, 1u);")},
    {"shader.vertex_storage_buffer", set_buffer, GL_SHADER_STORAGE_BUFFER, NEEDS_STORAGE,
     .limit = GL_MAX_VERTEX_SHADER_STORAGE_BLOCKS, .excludes = TRAITS_NO_VERTEX_GLSL,
     .shader = {STAGE_VERTEX, "layout(std430) buffer Vertices { uint vertices; };",
                "vertices = 1u;"}},

    {"shader.uniform_block", set_buffer, GL_UNIFORM_BUFFER,
     {31, 30, "GL_ARB_uniform_buffer_object"},
     FRAGMENT("layout(std140) uniform Block { vec4 zeros; };", "result += COLOUR(zeros);")},
    {"shader.texture", bind_white_texture, GL_TEXTURE_2D,
     FRAGMENT("uniform sampler2D white;", "result *= COLOUR(texture(white, gl_FragCoord.xy));")},
    {"shader.buffer_texture", set_buffer_texture, GL_TEXTURE_BUFFER,
     {31, 32, "GL_OES_texture_buffer GL_EXT_texture_buffer"},
     FRAGMENT("uniform HIGHP samplerBuffer on_unit_1;",
              "result += COLOUR(texelFetch(on_unit_1, 0));")},

    {"shader.dual_source", set_dual_source, GL_BLEND, {33, 0, "GL_EXT_blend_func_extended"},
     .traits = TRAIT_BLENDS | TRAIT_DUAL_SOURCE,
     OUTPUT(TRAITS_INTEGER | TRAIT_SEVERAL_BUFFERS,
            "layout(location = 0, index = 1) out vec4 factor;", "factor = vec4(1.0);",
            "layout(location = 0, index = 0) out")},
    {"shader.advanced_blending", set_advanced_blending, GL_BLEND,
     {0, 32, "GL_KHR_blend_equation_advanced"}, .traits = TRAIT_BLENDS,
     OUTPUT(ONLY_ONE_BUFFER, "layout(blend_support_lighten) out;")},
    {"shader.framebuffer_fetch", .needs = {0, 0, "GL_EXT_shader_framebuffer_fetch"},
     OUTPUT(TRAIT_FIRST_BUFFER_NONE, NULL, "result.rgb = max(result.rgb, fetched.rgb);",
            "layout(location = 0) inout")},
    {"shader.framebuffer_fetch_non_coherent",
     .needs = {0, 0, "GL_EXT_shader_framebuffer_fetch_non_coherent"},
     OUTPUT(TRAIT_FIRST_BUFFER_NONE, NULL, "result.rgb = max(result.rgb, fetched.rgb);",
            "layout(location = 0, noncoherent) inout")},
    {"shader.framebuffer_fetch_arm", .needs = {0, 0, "GL_ARM_shader_framebuffer_fetch"},
     .contexts = CONTEXT_ES,
     OUTPUT(ONLY_ONE_BUFFER, NULL,
            "result.rgb = max(result.rgb, gl_LastFragColorARM.rgb);")},

    {"shader.cull_distance", .needs = {45, 0, "GL_ARB_cull_distance GL_EXT_clip_cull_distance"},
     .excludes = TRAITS_NO_VERTEX_GLSL, .unpaired = true,
     .shader = {STAGE_BEFORE_RASTERISER, NULL, "gl_CullDistance[0] = 1.0;"}},
    /* The first instance lies outside the clip volume. */
    {"shader.instanced", .needs = {31, 30, NULL}, .traits = TRAIT_INSTANCED,
     .excludes = TRAITS_NO_VERTEX_GLSL,
     .shader = {STAGE_VERTEX, NULL, "if (gl_InstanceID == 0) gl_Position.x += 4.0;"}},
    {0},
};
/* clang-format on */
