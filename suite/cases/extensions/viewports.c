/* With viewport arrays, each primitive has the viewport and the scissor of its index, and a clear
 * has the scissor of index 0 (GL 4.6 sections 13.8.1, 14.9.2 and 17.4.3). */
#include "cases/support/clearing.h"
#include "cases/support/last_stage.h"

enum { VIEWPORT_COUNT = 4 };

/* The boxes overlap their neighbours' viewports, so the box of another index shows. */
static struct rect box_of(int index)
{
    return (struct rect){index * TILE_WIDTH + 9 + index, 1 + index, 2 * TILE_WIDTH, 11};
}

/* A bit of `scissored` for each index whose scissor test is enabled. */
static void set_arrays(struct test *test, unsigned scissored)
{
    for (GLuint index = 0; index < VIEWPORT_COUNT; index++) {
        struct rect box = box_of((int)index);
        test->gl->ViewportIndexedf(index, (float)index * TILE_WIDTH, 0, TILE_WIDTH, TILE_HEIGHT);
        test->gl->ScissorIndexed(index, box.x, box.y, box.width, box.height);
        (scissored >> index & 1 ? test->gl->Enablei : test->gl->Disablei)(GL_SCISSOR_TEST, index);
    }
}

/* The shadow state does not follow the indexed calls. */
static void model_scissor(struct test *test, unsigned scissored, int index)
{
    test->shadow.scissor = box_of(index);
    capabilities_set(&test->shadow.enabled, GL_SCISSOR_TEST, scissored >> index & 1);
}

/* The plain calls set every index. */
static void reset_arrays(struct test *test)
{
    struct rect whole = test->canvas->whole;
    test->gl->Viewport(0, 0, whole.width, whole.height);
    test->gl->Scissor(0, 0, whole.width, whole.height);
    test->gl->Disable(GL_SCISSOR_TEST);
}

static void draw_to_each_viewport(struct test *test)
{
    static const unsigned scissors[] = {0, 0xf, 0x5, 0xa};
    enum last_stage stage = (enum last_stage)test->choices[0];
    int in_a_call = test->choices[1];
    GLuint program = use_indexing_program(test, stage, "gl_ViewportIndex");
    use_busy_state(test);
    for (size_t i = 0; i < SP_COUNT(scissors) && test_running(test); i++) {
        test_note(test, "with the scissor test enabled for the indices in 0x%x", scissors[i]);
        set_arrays(test, scissors[i]);
        for (int first = 0; first < VIEWPORT_COUNT; first += in_a_call)
            paint_indexed_halves(test, stage, first, first + in_a_call);
        for (int index = 0; index < VIEWPORT_COUNT; index++) {
            model_scissor(test, scissors[i], index);
            expect_indexed_halves(test, tile_at(index), index);
        }
        reset_arrays(test);
        check_and_seed(test);
    }
    glsl_delete(test, program);
}

static void clear_under_scissor_array(struct test *test)
{
    static const unsigned scissors[] = {0xf, 0x1, 0xe};
    for (size_t i = 0; i < SP_COUNT(scissors) && test_running(test); i++) {
        test_note(test, "with the scissor test enabled for the indices in 0x%x", scissors[i]);
        set_arrays(test, scissors[i]);
        model_scissor(test, scissors[i], 0);
        clear_through(test, (enum clear_call)test->choices[0], scaled(test, 0x6e));
        reset_arrays(test);
        check_and_seed(test);
    }
}

static const struct choice stages[] = {
    {"geometry", LAST_IS_GEOMETRY},
    {"vertex",
     LAST_IS_VERTEX,
     {0, 0, "GL_ARB_shader_viewport_layer_array GL_AMD_vertex_shader_viewport_index"}},
    {0}};
static const struct choice tessellated[] = {
    {"evaluation", LAST_IS_EVALUATION, {0, 0, "GL_ARB_shader_viewport_layer_array"}}, {0}};
static const struct choice batches[] = {{"one_call", VIEWPORT_COUNT}, {"a_call_each", 1}, {0}};
static const struct choice single[] = {{"a_call_each", 1}, {0}};
static const struct choice calls[] = {
    {"alone", CLEAR_ALONE}, {"buffer_fi", CLEAR_BUFFER_FI, NEEDS_GL3}, {0}};

#define ARRAYS                                                                                     \
    .needs = {41, 0, "GL_ARB_viewport_array GL_OES_viewport_array"}, .surfaces = "default window", \
    .width = (VIEWPORT_COUNT * TILE_WIDTH)

const struct test_case viewports_cases[] = {
    {"draw.viewport_array", draw_to_each_viewport, .axes = {stages, batches}, ARRAYS},
    {"draw.viewport_array", draw_to_each_viewport, .axes = {tessellated, single}, ARRAYS},
    {"clear.scissor_array", clear_under_scissor_array, .axes = {calls}, ARRAYS},
    {0},
};
