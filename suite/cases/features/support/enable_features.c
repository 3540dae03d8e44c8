/* The capabilities of glEnable, glEnablei and glEnableClientState. Each is named after its enum. */
#include "cases/features/support/feature.h"

#include "cases/support/objects.h"

#include <string.h>

void set_capability(struct feature_setup *setup, const struct feature *feature,
                    enum feature_step step)
{
    if (step != FEATURE_PREPARE)
        set_enabled(setup->test, feature->value, step == FEATURE_START);
}

/* Gives the capability parameters under which a driver has work to do, but the draw is unchanged.
 */
static void give_parameters(const struct feature_setup *setup, GLenum capability, bool starting)
{
    const struct sp_gl *gl = setup->test->gl;
    struct rect whole = setup->test->canvas->whole;
    GLubyte stipple[32 * 4];
    switch (capability) {
    case GL_ALPHA_TEST:
        /* An integer colour buffer has no alpha test (GL 4.6 compatibility profile, 17.3.2). */
        gl->AlphaFunc(!starting                        ? GL_ALWAYS
                      : setup->traits & TRAITS_INTEGER ? GL_NEVER
                                                       : GL_GREATER,
                      starting ? 0.5F : 0);
        break;
    case GL_BLEND:
        gl->BlendFunc(starting ? GL_SRC_ALPHA : GL_ONE, starting ? GL_ONE : GL_ZERO);
        break;
    case GL_COLOR_LOGIC_OP:
        gl->LogicOp(starting ? GL_OR : GL_COPY);
        break;
    case GL_DEPTH_BOUNDS_TEST_EXT:
        gl->DepthBoundsEXT(starting ? 0.125 : 0, starting ? 0.875 : 1);
        break;
    case GL_POLYGON_STIPPLE:
        gl->PolygonStipple(memset(stipple, 0xff, sizeof stipple));
        break;
    case GL_PRIMITIVE_RESTART:
        gl->PrimitiveRestartIndex(starting ? UINT16_MAX : 0);
        break;
    case GL_SAMPLE_SHADING:
        gl->MinSampleShading(starting ? 1.0F : 0.0F);
        break;
    default: /* GL_SCISSOR_TEST, whose box does cut the draw */
        gl->Scissor(0, 0, whole.width, whole.height - starting);
        break;
    }
}

static void set_with_parameters(struct feature_setup *setup, const struct feature *feature,
                                enum feature_step step)
{
    if (step != FEATURE_PREPARE)
        give_parameters(setup, feature->value, step == FEATURE_START);
    set_capability(setup, feature, step);
}

static void set_clip_plane(struct feature_setup *setup, const struct feature *feature,
                           enum feature_step step)
{
    if (step == FEATURE_START && setup->traits & TRAIT_NO_VERTEX_SHADER)
        setup->test->gl->ClipPlane(feature->value, (const GLdouble[]){0, 0, 0, 1});
    set_capability(setup, feature, step);
}

void bind_white_texture(struct feature_setup *setup, const struct feature *feature,
                        enum feature_step step)
{
    static const GLubyte white[] = {0xff, 0xff, 0xff, 0xff};
    const struct sp_gl *gl = setup->test->gl;
    GLenum target = feature->value;
    if (step != FEATURE_START)
        return;
    make_texture(setup->test, target);
    if (target == GL_TEXTURE_1D)
        gl->TexImage1D(target, 0, GL_RGBA, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, white);
    else if (target == GL_TEXTURE_3D)
        gl->TexImage3D(target, 0, GL_RGBA, 1, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, white);
    else if (target != GL_TEXTURE_CUBE_MAP)
        gl->TexImage2D(target, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, white);
    for (GLenum face = 0; face < 6 && target == GL_TEXTURE_CUBE_MAP; face++)
        gl->TexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA, 1, 1, 0, GL_RGBA,
                       GL_UNSIGNED_BYTE, white);
}

static void set_texturing(struct feature_setup *setup, const struct feature *feature,
                          enum feature_step step)
{
    bind_white_texture(setup, feature, step);
    set_capability(setup, feature, step);
}

/* The faces differ from those of GL 2.0 only in the ref, which a driver need not compile in. */
static void set_two_side(struct feature_setup *setup, const struct feature *feature,
                         enum feature_step step)
{
    const struct sp_gl *gl = setup->test->gl;
    struct sref_face back = setup->test->shadow.stencil.sets[SREF_BACK];
    back.ref = scaled(setup->test, 0x4d);
    if (step == FEATURE_START) {
        gl->ActiveStencilFaceEXT(GL_BACK);
        set_stencil_face(gl, GL_FRONT_AND_BACK, &back);
        gl->ActiveStencilFaceEXT(GL_FRONT);
    }
    set_capability(setup, feature, step);
}

static void set_index_0(struct feature_setup *setup, const struct feature *feature,
                        enum feature_step step)
{
    const struct sp_gl *gl = setup->test->gl;
    if (step != FEATURE_PREPARE)
        (step == FEATURE_START ? gl->Enablei : gl->Disablei)(feature->value, 0);
}

/* The second viewport's empty scissor box must not cut what is drawn in the first. */
static void set_index_1(struct feature_setup *setup, const struct feature *feature,
                        enum feature_step step)
{
    const struct sp_gl *gl = setup->test->gl;
    if (step == FEATURE_START && feature->value == GL_SCISSOR_TEST)
        gl->ScissorIndexed(1, 0, 0, 0, 0);
    if (step != FEATURE_PREPARE)
        (step == FEATURE_START ? gl->Enablei : gl->Disablei)(feature->value, 1);
}

/* Each array reads the buffer of positions. */
static void give_pointer(const struct sp_gl *gl, GLenum array)
{
    if (array == GL_VERTEX_ARRAY)
        gl->VertexPointer(3, GL_FLOAT, 0, NULL);
    else if (array == GL_NORMAL_ARRAY)
        gl->NormalPointer(GL_FLOAT, 0, NULL);
    else if (array == GL_COLOR_ARRAY)
        gl->ColorPointer(3, GL_FLOAT, 0, NULL);
    else if (array == GL_SECONDARY_COLOR_ARRAY)
        gl->SecondaryColorPointer(3, GL_FLOAT, 0, NULL);
    else if (array == GL_INDEX_ARRAY)
        gl->IndexPointer(GL_FLOAT, 0, NULL);
    else if (array == GL_TEXTURE_COORD_ARRAY)
        gl->TexCoordPointer(3, GL_FLOAT, 0, NULL);
    else if (array == GL_FOG_COORD_ARRAY)
        gl->FogCoordPointer(GL_FLOAT, 0, NULL);
    else if (array == GL_EDGE_FLAG_ARRAY)
        gl->EdgeFlagPointer(0, NULL);
    else
        gl->PrimitiveRestartIndexNV(UINT16_MAX);
}

static void set_client_state(struct feature_setup *setup, const struct feature *feature,
                             enum feature_step step)
{
    const struct sp_gl *gl = setup->test->gl;
    if (step == FEATURE_START) {
        give_pointer(gl, feature->value);
        gl->EnableClientState(feature->value);
    } else if (step == FEATURE_STOP) {
        gl->DisableClientState(feature->value);
        /* Their current values are undefined once the arrays have been drawn from. */
        if (feature->value == GL_EDGE_FLAG_ARRAY)
            gl->EdgeFlag(GL_TRUE);
        else if (feature->value == GL_SECONDARY_COLOR_ARRAY)
            gl->SecondaryColor3f(0, 0, 0);
    }
}

/* clang-format off */
#define PLAIN(name, capability) "enable." name, set_capability, capability
#define DESKTOP(name, capability, version) \
    PLAIN(name, capability), {version, 0, NULL}, .contexts = CONTEXT_DESKTOP
#define FIXED(name, capability, version) \
    PLAIN(name, capability), {version, 0, NULL}, WITH_FIXED_FUNCTION
/* The reference driver has only part of GL 1.1, and none of these. */
#define LIGHT(n) FIXED("light" #n, GL_LIGHT##n, 12)
#define TEXTURE_GEN(name, capability) FIXED("texture_gen_" name, GL_TEXTURE_GEN_##capability, 12)
#define MAP(name, map) \
    {FIXED("map1_" name, GL_MAP1_##map, 12)}, {FIXED("map2_" name, GL_MAP2_##map, 12)}
#define TEXTURE(name, target, ...) \
    "enable." name, set_texturing, target, __VA_ARGS__, WITH_FIXED_FUNCTION
#define ARRAY(name, array) \
    "enable." name, set_client_state, array, {20, 0, NULL}, WITH_FIXED_FUNCTION
#define CLIP_PLANE(n) \
    "enable.clip_plane" #n, set_clip_plane, GL_CLIP_PLANE##n, WITH_FIXED_FUNCTION, .unpaired = true
#define CLIP_DISTANCE(n) \
    "enable.clip_distance" #n, set_clip_plane, GL_CLIP_DISTANCE##n, \
    {30, 0, "GL_EXT_clip_cull_distance GL_ANGLE_clip_cull_distance"}, .excludes = TRAIT_SPIRV, \
    .shader = {STAGE_BEFORE_RASTERISER, NULL, "gl_ClipDistance[" #n "] = 1.0;"}
#define NEEDS_INDEXED_BLEND \
    {30, 32, "GL_EXT_draw_buffers2 GL_OES_draw_buffers_indexed GL_EXT_draw_buffers_indexed"}
#define NEEDS_VIEWPORTS {41, 0, "GL_ARB_viewport_array GL_OES_viewport_array"}
#define NEEDS_DEBUG {43, 32, "GL_KHR_debug"}
#define WITH_ELEMENTS .with = "buffer.element_array_buffer"

const struct feature enable_features[] = {
    {"enable.blend", set_with_parameters, GL_BLEND, .traits = TRAIT_BLENDS},
    {"enable.scissor_test", set_with_parameters, GL_SCISSOR_TEST},
    {PLAIN("dither", GL_DITHER)},
    {PLAIN("polygon_offset_fill", GL_POLYGON_OFFSET_FILL)},
    {PLAIN("polygon_offset_line", GL_POLYGON_OFFSET_LINE), {11, 0, "GL_NV_polygon_mode"}},
    {PLAIN("polygon_offset_point", GL_POLYGON_OFFSET_POINT), {11, 0, "GL_NV_polygon_mode"}},
    {PLAIN("rasterizer_discard", GL_RASTERIZER_DISCARD), NEEDS_GL3, .traits = TRAIT_HIDES},
    {PLAIN("depth_clamp", GL_DEPTH_CLAMP), NEEDS_DEPTH_CLAMP},
    {PLAIN("framebuffer_srgb", GL_FRAMEBUFFER_SRGB),
     {30, 0, "GL_ARB_framebuffer_sRGB GL_EXT_sRGB_write_control"}, .with = "format.srgb8_alpha8"},
    {PLAIN("primitive_restart_fixed_index", GL_PRIMITIVE_RESTART_FIXED_INDEX),
     {43, 30, "GL_ARB_ES3_compatibility"}, WITH_ELEMENTS},
    {PLAIN("debug_output", GL_DEBUG_OUTPUT), NEEDS_DEBUG},
    {PLAIN("debug_output_synchronous", GL_DEBUG_OUTPUT_SYNCHRONOUS), NEEDS_DEBUG},
    {PLAIN("blend_advanced_coherent", GL_BLEND_ADVANCED_COHERENT_KHR),
     {0, 0, "GL_KHR_blend_equation_advanced_coherent"}, .with = "shader.advanced_blending"},
    {PLAIN("fetch_per_sample", GL_FETCH_PER_SAMPLE_ARM), {0, 0, "GL_ARM_shader_framebuffer_fetch"},
     .contexts = CONTEXT_ES, .with = "shader.framebuffer_fetch_arm"},
    {CLIP_DISTANCE(0)}, {CLIP_DISTANCE(1)}, {CLIP_DISTANCE(2)}, {CLIP_DISTANCE(3)},
    {CLIP_DISTANCE(4)}, {CLIP_DISTANCE(5)}, {CLIP_DISTANCE(6)}, {CLIP_DISTANCE(7)},

    {PLAIN("sample_alpha_to_coverage", GL_SAMPLE_ALPHA_TO_COVERAGE), {13, 20, NULL}, WITH_SAMPLES,
     .excludes = TRAIT_NO_COLOUR_OUTPUT},
    {DESKTOP("sample_alpha_to_one", GL_SAMPLE_ALPHA_TO_ONE, 13), WITH_SAMPLES},
    {PLAIN("sample_coverage", GL_SAMPLE_COVERAGE), {13, 20, NULL}, WITH_SAMPLES},
    {PLAIN("sample_mask", GL_SAMPLE_MASK), NEEDS_SAMPLE_MASK, WITH_SAMPLES},
    {"enable.sample_shading", set_with_parameters, GL_SAMPLE_SHADING,
     {40, 32, "GL_ARB_sample_shading GL_OES_sample_shading"}, WITH_SAMPLES},

    {"enable.blend_index_0", set_index_0, GL_BLEND, NEEDS_INDEXED_BLEND, .traits = TRAIT_BLENDS},
    {"enable.blend_index_1", set_index_1, GL_BLEND, NEEDS_INDEXED_BLEND,
     .with = "colour_buffers.two"},
    {"enable.scissor_test_index_0", set_index_0, GL_SCISSOR_TEST, NEEDS_VIEWPORTS},
    {"enable.scissor_test_index_1", set_index_1, GL_SCISSOR_TEST, NEEDS_VIEWPORTS},

    {"enable.color_logic_op", set_with_parameters, GL_COLOR_LOGIC_OP, .contexts = CONTEXT_DESKTOP},
    {"enable.depth_bounds_test", set_with_parameters, GL_DEPTH_BOUNDS_TEST_EXT,
     {0, 0, "GL_EXT_depth_bounds_test"}, .contexts = CONTEXT_DESKTOP},
    {"enable.primitive_restart", set_with_parameters, GL_PRIMITIVE_RESTART, {31, 0, NULL},
     .contexts = CONTEXT_DESKTOP, WITH_ELEMENTS},
    {DESKTOP("line_smooth", GL_LINE_SMOOTH, 11)},
    {DESKTOP("polygon_smooth", GL_POLYGON_SMOOTH, 11), .traits = TRAIT_HIDES | TRAIT_SMOOTH_EDGES},
    {DESKTOP("program_point_size", GL_PROGRAM_POINT_SIZE, 20), .traits = TRAIT_ALTERS_POINTS},
    {PLAIN("texture_cube_map_seamless", GL_TEXTURE_CUBE_MAP_SEAMLESS),
     {32, 0, "GL_ARB_seamless_cube_map"}, .contexts = CONTEXT_DESKTOP},

    {"enable.alpha_test", set_with_parameters, GL_ALPHA_TEST, .contexts = CONTEXT_COMPAT,
     .excludes = TRAIT_NO_COLOUR_OUTPUT},
    {"enable.stencil_test_two_side", set_two_side, GL_STENCIL_TEST_TWO_SIDE_EXT, NEEDS_TWO_SIDE,
     .contexts = CONTEXT_COMPAT, .traits = TRAIT_HIDES | TRAIT_ALTERS_POINTS},
    {"enable.polygon_stipple", set_with_parameters, GL_POLYGON_STIPPLE, .contexts = CONTEXT_COMPAT},
    {"enable.primitive_restart_nv", set_client_state, GL_PRIMITIVE_RESTART_NV,
     {0, 0, "GL_NV_primitive_restart"}, .contexts = CONTEXT_COMPAT, WITH_ELEMENTS},
    {FIXED("line_stipple", GL_LINE_STIPPLE, 11)},
    {FIXED("point_smooth", GL_POINT_SMOOTH, 11), .traits = TRAIT_ALTERS_POINTS},
    {FIXED("point_sprite", GL_POINT_SPRITE, 20)},
    {FIXED("fog", GL_FOG, 11), .traits = TRAIT_ALTERS_FIXED_COLOUR},
    {FIXED("lighting", GL_LIGHTING, 11), .traits = TRAIT_ALTERS_FIXED_COLOUR},
    {FIXED("color_material", GL_COLOR_MATERIAL, 12)},
    {FIXED("color_sum", GL_COLOR_SUM, 14)},
    {FIXED("normalize", GL_NORMALIZE, 11)},
    {FIXED("rescale_normal", GL_RESCALE_NORMAL, 12)},
    {FIXED("auto_normal", GL_AUTO_NORMAL, 12)},
    {FIXED("index_logic_op", GL_INDEX_LOGIC_OP, 12)},
    {PLAIN("vertex_program_two_side", GL_VERTEX_PROGRAM_TWO_SIDE), {20, 0, NULL},
     .contexts = CONTEXT_COMPAT, .with = "stage.no_fragment_shader"},
    {LIGHT(0)}, {LIGHT(1)}, {LIGHT(2)}, {LIGHT(3)}, {LIGHT(4)}, {LIGHT(5)}, {LIGHT(6)}, {LIGHT(7)},
    {CLIP_PLANE(0)}, {CLIP_PLANE(1)}, {CLIP_PLANE(2)}, {CLIP_PLANE(3)}, {CLIP_PLANE(4)},
    {CLIP_PLANE(5)},
    {TEXTURE("texture_1d", GL_TEXTURE_1D, {12, 0, NULL})},
    {TEXTURE("texture_2d", GL_TEXTURE_2D, {12, 0, NULL})},
    {TEXTURE("texture_3d", GL_TEXTURE_3D, {12, 0, NULL})},
    {TEXTURE("texture_cube_map", GL_TEXTURE_CUBE_MAP, {13, 0, NULL})},
    {TEXTURE("texture_rectangle", GL_TEXTURE_RECTANGLE, {31, 0, "GL_ARB_texture_rectangle"})},
    {TEXTURE_GEN("s", S)}, {TEXTURE_GEN("t", T)}, {TEXTURE_GEN("r", R)}, {TEXTURE_GEN("q", Q)},
    MAP("color_4", COLOR_4), MAP("index", INDEX), MAP("normal", NORMAL),
    MAP("texture_coord_1", TEXTURE_COORD_1), MAP("texture_coord_2", TEXTURE_COORD_2),
    MAP("texture_coord_3", TEXTURE_COORD_3), MAP("texture_coord_4", TEXTURE_COORD_4),
    MAP("vertex_3", VERTEX_3), MAP("vertex_4", VERTEX_4),
    {ARRAY("vertex_array", GL_VERTEX_ARRAY)},
    {ARRAY("normal_array", GL_NORMAL_ARRAY)},
    {ARRAY("color_array", GL_COLOR_ARRAY), .traits = TRAIT_ALTERS_FIXED_COLOUR},
    {ARRAY("secondary_color_array", GL_SECONDARY_COLOR_ARRAY), .traits = TRAIT_ALTERS_FIXED_COLOUR},
    {ARRAY("index_array", GL_INDEX_ARRAY)},
    {ARRAY("texture_coord_array", GL_TEXTURE_COORD_ARRAY)},
    {ARRAY("fog_coord_array", GL_FOG_COORD_ARRAY)},
    {ARRAY("edge_flag_array", GL_EDGE_FLAG_ARRAY), .traits = TRAIT_ALTERS_POINTS},
    {0},
};
/* clang-format on */
