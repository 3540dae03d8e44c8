/* Pipeline state that is no enable, or not only one. */
#include "cases/features/support/feature.h"

#define SETTER(name, statement)                                                                    \
    static void name(struct feature_setup *setup, const struct feature *feature,                   \
                     enum feature_step step)                                                       \
    {                                                                                              \
        const struct sp_gl *gl = setup->test->gl;                                                  \
        GLenum value = feature->value;                                                             \
        bool on = step == FEATURE_START;                                                           \
        if (step != FEATURE_PREPARE)                                                               \
            (statement);                                                                           \
    }

SETTER(set_front_face, gl->FrontFace(on ? value : GL_CCW))
SETTER(set_depth_func, gl->DepthFunc(on ? value : GL_LESS))
SETTER(set_depth_mask, gl->DepthMask(!on || value))
SETTER(set_shade_model, gl->ShadeModel(on ? value : GL_SMOOTH))
SETTER(set_light_model, gl->LightModeli(value, on))
SETTER(set_provoking_vertex, gl->ProvokingVertex(on ? value : GL_LAST_VERTEX_CONVENTION))
SETTER(set_blend_equation, gl->BlendEquation(on ? value : GL_FUNC_ADD))
SETTER(set_colour_clamp, gl->ClampColor(value, on ? GL_FALSE : GL_FIXED_ONLY))
SETTER(set_disabled, (on ? gl->Disable : gl->Enable)(value))
SETTER(set_colour_mask, gl->ColorMask(!on || value & RED, !on || value & GREEN, !on, !on))
SETTER(set_indexed_mask, gl->ColorMaski(value, !on, !on, !on, !on))

static void set_culling(struct feature_setup *setup, const struct feature *feature,
                        enum feature_step step)
{
    if (step == FEATURE_PREPARE)
        return;
    setup->test->gl->CullFace(step == FEATURE_START ? feature->value : GL_BACK);
    set_enabled(setup->test, GL_CULL_FACE, step == FEATURE_START);
}

/* The range is reversed about the depth of the draw. */
static void set_depth_range(struct feature_setup *setup, const struct feature *feature,
                            enum feature_step step)
{
    float near = step == FEATURE_START ? 0.75F : 0;
    (void)feature;
    if (step != FEATURE_PREPARE && setup->test->info->es)
        setup->test->gl->DepthRangef(near, 1 - near);
    else if (step != FEATURE_PREPARE)
        setup->test->gl->DepthRange(near, 1 - near);
}

/* An origin at the top turns the image over, and leaves facing as it was (GL 4.6 section 14.6.1).
 */
static void set_clip_control(struct feature_setup *setup, const struct feature *feature,
                             enum feature_step step)
{
    bool on = step == FEATURE_START, from_zero = on && setup->traits & TRAIT_DEPTH_ZERO_TO_ONE;
    setup->flipped = on && (setup->flipped || feature->value == GL_UPPER_LEFT);
    if (step != FEATURE_PREPARE)
        setup->test->gl->ClipControl(setup->flipped ? GL_UPPER_LEFT : GL_LOWER_LEFT,
                                     from_zero ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
}

static void set_point_mode(struct feature_setup *setup, const struct feature *feature,
                           enum feature_step step)
{
    if (step == FEATURE_PREPARE)
        return;
    setup->test->gl->PolygonMode(GL_FRONT_AND_BACK,
                                 step == FEATURE_START ? feature->value : GL_FILL);
    setup->test->gl->PointSize(step == FEATURE_START ? DRAWN_POINT_SIZE : 1);
}

/* Several drivers give such points the wrong facing, which would hide every pair beside it. */
static void set_one_sided_point_mode(struct feature_setup *setup, const struct feature *feature,
                                     enum feature_step step)
{
    const struct sref_face *faces = setup->test->shadow.stencil.sets;
    if (step == FEATURE_START) {
        struct sref_face front = faces[SREF_FRONT];
        setup->back_face = faces[SREF_BACK];
        set_stencil_face(setup->test->gl, GL_BACK, &front);
    } else if (step == FEATURE_STOP) {
        set_stencil_face(setup->test->gl, GL_BACK, &setup->back_face);
    }
    set_point_mode(setup, feature, step);
}

static bool has_large_points(struct test *test, const struct feature *feature, unsigned traits)
{
    GLfloat range[2] = {0, 0};
    (void)feature;
    (void)traits;
    test->gl->GetFloatv(test->info->core ? GL_POINT_SIZE_RANGE : GL_ALIASED_POINT_SIZE_RANGE,
                        range);
    return range[1] >= DRAWN_POINT_SIZE;
}

static void draw_immediately(const struct feature_setup *setup, GLenum mode, const float *vertices)
{
    const struct sp_gl *gl = setup->test->gl;
    gl->Begin(mode);
    for (size_t i = 0; i < DRAWN_VERTICES; i++)
        gl->Vertex3fv(&vertices[3 * i]);
    gl->End();
}

static void set_immediate_mode(struct feature_setup *setup, const struct feature *feature,
                               enum feature_step step)
{
    (void)feature;
    (void)step;
    setup->draw = draw_immediately;
}

/* clang-format off */
#define NEEDS_CLIP_CONTROL {45, 0, "GL_ARB_clip_control GL_EXT_clip_control"}
/* These polygons all face front. The primitive family has back faces, and lines. */
#define POINT_MODE \
    GL_POINT, {20, 0, NULL}, .contexts = CONTEXT_DESKTOP, .works = has_large_points, \
    .traits = TRAIT_HIDES | TRAIT_VERTICES_AS_POINTS, \
    .excludes = TRAIT_ALTERS_POINTS | TRAIT_MULTISAMPLED | TRAIT_LARGE_PATCH

const struct feature setting_features[] = {
    {"state.front_face_cw", set_front_face, GL_CW, .traits = TRAIT_ALTERS_POINTS},
    {"state.cull_front", set_culling, GL_FRONT, .traits = TRAIT_HIDES, .group = GROUP_CULL_FACE},
    {"state.cull_back", set_culling, GL_BACK, .traits = TRAIT_HIDES, .group = GROUP_CULL_FACE},
    {"state.depth_test_off", set_disabled, GL_DEPTH_TEST, .traits = TRAIT_HIDES},
    {"state.depth_func_greater", set_depth_func, GL_GREATER},
    {"state.depth_mask_off", set_depth_mask, GL_FALSE},
    {"state.depth_range", set_depth_range},
    {"state.colour_mask_off", set_colour_mask, BLACK, .group = GROUP_COLOUR_MASK},
    {"state.colour_mask_partial", set_colour_mask, YELLOW, .group = GROUP_COLOUR_MASK},
    {"state.colour_mask_index_0", set_indexed_mask, 0,
     {30, 32, "GL_EXT_draw_buffers2 GL_OES_draw_buffers_indexed GL_EXT_draw_buffers_indexed"},
     .traits = TRAIT_KEEPS_COLOUR, .group = GROUP_COLOUR_MASK, .with = "colour_buffers.two"},
    {"state.blend_equation_max", set_blend_equation, GL_MAX, {14, 30, "GL_EXT_blend_minmax"},
     .with = "enable.blend"},
    {"state.clip_origin_upper_left", set_clip_control, GL_UPPER_LEFT, NEEDS_CLIP_CONTROL},
    {"state.clip_depth_zero_to_one", set_clip_control, GL_ZERO_TO_ONE, NEEDS_CLIP_CONTROL,
     .traits = TRAIT_DEPTH_ZERO_TO_ONE},
    {"state.provoking_vertex_first", set_provoking_vertex, GL_FIRST_VERTEX_CONVENTION,
     {32, 0, "GL_ARB_provoking_vertex GL_EXT_provoking_vertex"}, .contexts = CONTEXT_DESKTOP},
    /* With samples, the results have two allowed forms, which the sample family checks. */
    {"state.multisample_off", set_disabled, GL_MULTISAMPLE, {13, 0, NULL},
     .contexts = CONTEXT_DESKTOP, .excludes = TRAIT_MULTISAMPLED},
    {"state.polygon_mode_point", set_point_mode, POINT_MODE, .unpaired = true},
    {"state.polygon_mode_point_one_sided", set_one_sided_point_mode, POINT_MODE},
    {"state.shade_model_flat", set_shade_model, GL_FLAT, WITH_FIXED_FUNCTION},
    {"state.light_model_two_side", set_light_model, GL_LIGHT_MODEL_TWO_SIDE, {12, 0, NULL},
     WITH_FIXED_FUNCTION},
    {"state.fragment_colour_unclamped", set_colour_clamp, GL_CLAMP_FRAGMENT_COLOR,
     {30, 0, "GL_ARB_color_buffer_float"}, .contexts = CONTEXT_COMPAT},
    {"state.immediate_mode", set_immediate_mode, .contexts = CONTEXT_COMPAT,
     .excludes = TRAIT_INSTANCED, .group = GROUP_DRAW_CALL},
    {0},
};
/* clang-format on */
