/* One draw reaches several layers, through gl_Layer (GL 4.6 section 9.8) or OVR_multiview. Each
 * fragment tests and changes the stencil of its own layer, and of no other. */
#include "cases/support/clearing.h"
#include "cases/support/last_stage.h"
#include "cases/support/six_images.h"

/* The first layer gets no fragment. */
static void choose_layers_in_shader(struct test *test)
{
    enum last_stage stage = (enum last_stage)test->choices[0];
    struct six_images images = {.kind = (enum image_kind)test->choices[1]};
    if (!six_images_open(test, &images) || !six_images_attach_layered(test, &images))
        return;
    GLuint program = use_indexing_program(test, stage, "gl_Layer");
    if (!program)
        return;
    use_busy_state(test);
    paint_indexed_halves(test, stage, 1, IMAGE_COUNT);
    for (int image = 1; image < IMAGE_COUNT; image++) {
        test->canvas = images.canvases[image];
        expect_indexed_halves(test, test->canvas->whole, image);
    }
    glsl_delete(test, program);
    six_images_check(test, &images);
}

enum { FIRST_VIEW = 3, VIEW_COUNT = 2 };
enum view_work { DRAW_VIEWS, CLEAR_VIEWS, CLEAR_PART_OF_VIEWS };

/* The second view is mirrored, which also turns each face round. */
static void draw_to_views(struct test *test, const struct six_images *images)
{
    const char *vertex = "layout(num_views = 2) in;\nvoid main()\n{\n"
                         "    gl_Position = vec4(gl_ViewID_OVR == 0u ? position.x : -position.x,\n"
                         "                       position.yzw);\n}";
    GLuint program = glsl_use(test, (struct glsl_program){"GL_OVR_multiview", .vertex = vertex});
    use_busy_state(test);
    paint_rect(test, test->canvas->left, COUNTER_CLOCKWISE);
    expect_rect(test, test->canvas->left, COUNTER_CLOCKWISE);
    test->canvas = images->canvases[FIRST_VIEW + 1];
    expect_rect(test, test->canvas->right, CLOCKWISE);
    glsl_delete(test, program);
}

static void clear_views(struct test *test, const struct six_images *images, bool partly)
{
    if (partly) {
        use_scissor(test, (struct rect){3, 2, 11, 13});
        test->gl->StencilMask(fitted(test, 0x5b));
    }
    clear_through(test, CLEAR_ALONE, scaled(test, 0x70));
    test->canvas = images->canvases[FIRST_VIEW + 1];
    expect_clear(test, GL_STENCIL_BUFFER_BIT, scaled(test, 0x70), 0);
}

static void render_to_two_views(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    enum view_work work = (enum view_work)test->choices[0];
    struct six_images images = {.kind = LAYERS};
    GLuint framebuffer = 0;
    if (!six_images_open(test, &images))
        return;
    gl->GenFramebuffers(1, &framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl->FramebufferTextureMultiviewOVR(GL_FRAMEBUFFER, attachment_for(images.like->kind.format),
                                       images.texture, 0, FIRST_VIEW, VIEW_COUNT);
    gl->DrawBuffers(1, &(GLenum){GL_NONE});
    gl->ReadBuffer(GL_NONE);
    if (!check_framebuffer(test, images.like->name))
        return;
    set_colour_writes(test, false);
    test->canvas = images.canvases[FIRST_VIEW];
    if (work == DRAW_VIEWS)
        draw_to_views(test, &images);
    else
        clear_views(test, &images, work == CLEAR_PART_OF_VIEWS);
    six_images_check(test, &images);
}

static const struct choice stages[] = {
    {"geometry", LAST_IS_GEOMETRY},
    {"vertex",
     LAST_IS_VERTEX,
     {0, 0, "GL_ARB_shader_viewport_layer_array GL_AMD_vertex_shader_layer"}},
    {"evaluation", LAST_IS_EVALUATION, {0, 0, "GL_ARB_shader_viewport_layer_array"}},
    {0}};
static const struct choice geometry[] = {{"geometry", LAST_IS_GEOMETRY}, {0}};
static const struct choice kinds[] = {
    {"layers", LAYERS}, {"faces", FACES}, {"cube_array", CUBE_ARRAY, NEEDS_CUBE_ARRAYS}, {0}};
static const struct choice layers[] = {{"layers", LAYERS}, {0}};
static const struct choice sample_layers[] = {
    {"multisample_layers", MULTISAMPLE_LAYERS, NEEDS_MULTISAMPLE_ARRAYS}, {0}};
static const struct choice works[] = {
    {"draw", DRAW_VIEWS}, {"clear", CLEAR_VIEWS}, {"clear_part", CLEAR_PART_OF_VIEWS}, {0}};

#define LAYERED .needs = NEEDS_GEOMETRY_SHADERS, .unseeded = true

const struct test_case layered_cases[] = {
    {"image.layer_from", choose_layers_in_shader, .axes = {stages, kinds}, LAYERED,
     .surfaces = "d24s8_texture"},
    {"image.layer_from", choose_layers_in_shader, .axes = {geometry, sample_layers}, LAYERED,
     .surfaces = "d24s8_texture_msaa"},
    {"image.layer_on", choose_layers_in_shader, .axes = {geometry, layers}, LAYERED,
     .surfaces = "d32fs8_texture s8_texture"},
    {"image.multiview", render_to_two_views, .axes = {works}, .needs = {0, 0, "GL_OVR_multiview"},
     .surfaces = "d24s8_texture d32fs8_texture s8_texture", .unseeded = true},
    {0},
};
