/* What is begun before a draw and ended after it: queries, which are named after their targets,
 * transform feedback and conditional rendering. */
#include "cases/features/support/feature.h"

enum { FEEDBACK_BYTES = 4096 };

static GLuint begin_query(const struct test *test, GLenum target)
{
    const struct sp_gl *gl = test->gl;
    bool core = test_offers(test, SP_GL_GenQueries);
    GLuint query = 0;
    (core ? gl->GenQueries : gl->GenQueriesEXT)(1, &query);
    (core ? gl->BeginQuery : gl->BeginQueryEXT)(target, query);
    return query;
}

static void set_query(struct feature_setup *setup, const struct feature *feature,
                      enum feature_step step)
{
    const struct test *test = setup->test;
    if (step == FEATURE_START)
        begin_query(test, feature->value);
    else if (step == FEATURE_STOP)
        (test_offers(test, SP_GL_EndQuery) ? test->gl->EndQuery
                                           : test->gl->EndQueryEXT)(feature->value);
}

/* The feature's value counts the calls that follow glBeginTransformFeedback. */
enum { FEEDBACK_ACTIVE, FEEDBACK_PAUSED, FEEDBACK_RESUMED };

static void set_feedback(struct feature_setup *setup, const struct feature *feature,
                         enum feature_step step)
{
    const struct sp_gl *gl = setup->test->gl;
    if (step == FEATURE_STOP) {
        gl->EndTransformFeedback();
        gl->BindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);
    }
    if (step == FEATURE_STOP && setup->feedback)
        gl->DeleteTransformFeedbacks(1, &setup->feedback);
    if (step != FEATURE_START)
        return;
    if (feature->value == FEEDBACK_RESUMED) {
        gl->GenTransformFeedbacks(1, &setup->feedback);
        gl->BindTransformFeedback(GL_TRANSFORM_FEEDBACK, setup->feedback);
    }
    bind_new_buffer(setup->test, GL_TRANSFORM_FEEDBACK_BUFFER);
    gl->BufferData(GL_TRANSFORM_FEEDBACK_BUFFER, FEEDBACK_BYTES, NULL, GL_STREAM_READ);
    gl->BeginTransformFeedback(GL_TRIANGLES);
    if (feature->value >= FEEDBACK_PAUSED)
        gl->PauseTransformFeedback();
    if (feature->value == FEEDBACK_RESUMED)
        gl->ResumeTransformFeedback();
}

static GLenum condition_target(const struct test *test)
{
    return test->info->es ? GL_ANY_SAMPLES_PASSED : GL_SAMPLES_PASSED;
}

static void set_condition(struct feature_setup *setup, const struct feature *feature,
                          enum feature_step step)
{
    struct test *test = setup->test;
    bool inverted = feature->value >= GL_QUERY_WAIT_INVERTED;
    bool draws = !(feature->traits & TRAIT_DROPS_DRAW);
    if (step == FEATURE_START) {
        test->gl->BeginConditionalRender(setup->condition, feature->value);
    } else if (step == FEATURE_STOP) {
        test->gl->EndConditionalRender();
    } else {
        setup->condition = begin_query(test, condition_target(test));
        set_colour_writes(test, false);
        if (draws != inverted)
            sp_painter_fill(test->painter);
        set_colour_writes(test, true);
        test->gl->EndQuery(condition_target(test));
    }
}

/* A counter of no bits carries no information (GL 4.6 section 4.2.3). */
static bool counts_samples(struct test *test, const struct feature *feature, unsigned traits)
{
    GLint bits = 1;
    (void)feature;
    (void)traits;
    if (!test->info->es)
        test->gl->GetQueryiv(GL_SAMPLES_PASSED, GL_QUERY_COUNTER_BITS, &bits);
    return bits > 0;
}

/* clang-format off */
#define STATISTIC(name, target) \
    "query." name, set_query, target, {46, 0, "GL_ARB_pipeline_statistics_query"}, \
    .contexts = CONTEXT_DESKTOP
#define OVERFLOW(name, target) \
    "query." name, set_query, target, {46, 0, "GL_ARB_transform_feedback_overflow_query"}, \
    .contexts = CONTEXT_DESKTOP, .with = "feedback.active"
#define FEEDBACK \
    .traits = TRAIT_FEEDBACK, .excludes = TRAITS_NO_VERTEX_GLSL, .group = GROUP_FEEDBACK
#define CONDITION(name, mode, ...) \
    "condition." name, set_condition, mode, __VA_ARGS__, NEEDS_GL3, .works = counts_samples, \
    .group = GROUP_CONDITION
#define NEEDS_CONDITION {30, 0, "GL_NV_conditional_render"}
#define INVERTED(name, mode) \
    CONDITION(name, mode, {45, 0, "GL_ARB_conditional_render_inverted"}), \
    .contexts = CONTEXT_DESKTOP
#define NEEDS_PAUSE {40, 30, "GL_ARB_transform_feedback2"}
#define WITH_GEOMETRY .also_needs = {32, 0, NULL}, .with = "stage.geometry"
#define WITH_TESSELLATION \
    .also_needs = {40, 0, "GL_ARB_tessellation_shader"}, .with = "stage.tess_control"

const struct feature query_features[] = {
    {"query.samples_passed", set_query, GL_SAMPLES_PASSED, {15, 0, "GL_ARB_occlusion_query"},
     .contexts = CONTEXT_DESKTOP, .group = GROUP_OCCLUSION_QUERY},
    {"query.any_samples_passed", set_query, GL_ANY_SAMPLES_PASSED,
     {33, 30, "GL_ARB_occlusion_query2 GL_EXT_occlusion_query_boolean"},
     .group = GROUP_OCCLUSION_QUERY},
    {"query.any_samples_passed_conservative", set_query, GL_ANY_SAMPLES_PASSED_CONSERVATIVE,
     {43, 30, "GL_ARB_ES3_compatibility GL_EXT_occlusion_query_boolean"},
     .group = GROUP_OCCLUSION_QUERY},
    {"query.time_elapsed", set_query, GL_TIME_ELAPSED,
     {33, 0, "GL_ARB_timer_query GL_EXT_timer_query GL_EXT_disjoint_timer_query"}},
    {"query.primitives_generated", set_query, GL_PRIMITIVES_GENERATED,
     {30, 32, "GL_OES_geometry_shader GL_EXT_geometry_shader"}},
    {"query.transform_feedback_primitives_written", set_query,
     GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, NEEDS_GL3, .with = "feedback.active"},
    {OVERFLOW("transform_feedback_overflow", GL_TRANSFORM_FEEDBACK_OVERFLOW)},
    {OVERFLOW("transform_feedback_stream_overflow", GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW)},
    {STATISTIC("vertices_submitted", GL_VERTICES_SUBMITTED)},
    {STATISTIC("primitives_submitted", GL_PRIMITIVES_SUBMITTED)},
    {STATISTIC("vertex_shader_invocations", GL_VERTEX_SHADER_INVOCATIONS)},
    {STATISTIC("tess_control_shader_patches", GL_TESS_CONTROL_SHADER_PATCHES), WITH_TESSELLATION},
    {STATISTIC("tess_evaluation_shader_invocations", GL_TESS_EVALUATION_SHADER_INVOCATIONS),
     WITH_TESSELLATION},
    {STATISTIC("geometry_shader_invocations", GL_GEOMETRY_SHADER_INVOCATIONS), WITH_GEOMETRY},
    {STATISTIC("geometry_shader_primitives_emitted", GL_GEOMETRY_SHADER_PRIMITIVES_EMITTED),
     WITH_GEOMETRY},
    {STATISTIC("fragment_shader_invocations", GL_FRAGMENT_SHADER_INVOCATIONS)},
    {STATISTIC("compute_shader_invocations", GL_COMPUTE_SHADER_INVOCATIONS),
     .also_needs = {43, 0, "GL_ARB_compute_shader"}},
    {STATISTIC("clipping_input_primitives", GL_CLIPPING_INPUT_PRIMITIVES)},
    {STATISTIC("clipping_output_primitives", GL_CLIPPING_OUTPUT_PRIMITIVES)},

    {"feedback.active", set_feedback, FEEDBACK_ACTIVE, NEEDS_GL3, FEEDBACK},
    {"feedback.paused", set_feedback, FEEDBACK_PAUSED, NEEDS_PAUSE, NEEDS_GL3, FEEDBACK},
    {"feedback.resumed", set_feedback, FEEDBACK_RESUMED, NEEDS_PAUSE, NEEDS_GL3, FEEDBACK},

    {CONDITION("failed", GL_QUERY_WAIT, NEEDS_CONDITION), .traits = TRAIT_HIDES | TRAIT_DROPS_DRAW},
    {CONDITION("wait", GL_QUERY_WAIT, NEEDS_CONDITION)},
    {CONDITION("no_wait", GL_QUERY_NO_WAIT, NEEDS_CONDITION)},
    {CONDITION("by_region_wait", GL_QUERY_BY_REGION_WAIT, NEEDS_CONDITION), .unpaired = true},
    {CONDITION("by_region_no_wait", GL_QUERY_BY_REGION_NO_WAIT, NEEDS_CONDITION), .unpaired = true},
    {INVERTED("wait_inverted", GL_QUERY_WAIT_INVERTED)},
    {INVERTED("no_wait_inverted", GL_QUERY_NO_WAIT_INVERTED), .unpaired = true},
    {INVERTED("by_region_wait_inverted", GL_QUERY_BY_REGION_WAIT_INVERTED), .unpaired = true},
    {INVERTED("by_region_no_wait_inverted", GL_QUERY_BY_REGION_NO_WAIT_INVERTED), .unpaired = true},
    {0},
};
/* clang-format on */
