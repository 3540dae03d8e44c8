/* Common state that has no part in the stencil test, beside the stencil states for which drivers
 * have short cuts. cases/features/ has every such feature, beside fewer stencil states. */
#include "cases/support/objects.h"

/* With their initial parameters, the capabilities leave a draw's pixels as they are. */
static void enable_one_capability(struct test *test)
{
    GLenum capability = (GLenum)test->choices[0];
    if (test->data)
        use_fixed_function(test);
    if (capability == GL_BLEND)
        test->gl->BlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    test->gl->Enable(capability);
    draw_typical_states(test);
    if (capability == GL_FOG || capability == GL_LIGHTING)
        expect_colour(test->canvas, UNKNOWN);
    check_canvas(test);
}

/* A draw that cannot change the colour still changes stencil. */
static void blend_to_nothing(struct test *test)
{
    test->gl->BlendFunc(GL_ZERO, GL_ONE);
    test->gl->Enable(GL_BLEND);
    test->shadow.colour_mask = 0;
    draw_typical_states(test);
    test->shadow.colour_mask = 15;
    check_canvas(test);
}

static void mask_some_channels(struct test *test)
{
    use_busy_state(test);
    for (int channel = 0; channel < 4; channel++) {
        test->gl->ColorMask(channel == 0, channel == 1, channel == 2, channel == 3);
        draw_next_tile(test);
    }
    check_canvas(test);
}

static void set_draw_buffer(struct test *test, GLenum buffer)
{
    if (test->info->es)
        test->gl->DrawBuffers(1, &buffer);
    else
        test->gl->DrawBuffer(buffer);
}

static void draw_to_no_colour_buffer(struct test *test)
{
    GLint buffer = GL_NONE;
    test->gl->GetIntegerv(test->info->es ? GL_DRAW_BUFFER0 : GL_DRAW_BUFFER, &buffer);
    set_draw_buffer(test, GL_NONE);
    test->shadow.colour_mask = 0;
    draw_typical_states(test);
    test->shadow.colour_mask = 15;
    set_draw_buffer(test, (GLenum)buffer);
    check_canvas(test);
}

/* The op runs once for a fragment, however many colour buffers it goes to. */
static void draw_to_two_colour_buffers(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    GLuint second = make_renderbuffer(test, GL_RGBA8, test->canvas->whole.width, TILE_HEIGHT);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_RENDERBUFFER, second);
    gl->DrawBuffers(2, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    draw_typical_states(test);
    set_draw_buffer(test, GL_COLOR_ATTACHMENT0);
    check_canvas(test);
}

/* The canvas's own colour image stays black, as it is attached only for the check. */
static void draw_to_another_colour_format(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    const struct surface *surface = &test->canvas->surface;
    GLenum format = (GLenum)test->choices[0];
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                make_renderbuffer(test, format, surface->width, surface->height));
    if (!check_equal(test, gl->CheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE,
                     "the status of a framebuffer of required formats"))
        return;
    test->shadow.colour_mask = 0;
    for (int state = 0; state < 2 && use_typical_state(test, state); state++)
        draw_both_windings(test, tile_at(state));
    test->shadow.colour_mask = 15;
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                surface->colour_image);
    check_canvas(test);
}

static void draw_plainly(struct test *test)
{
    if (test->data)
        use_fixed_function(test);
    draw_typical_states(test);
    check_canvas(test);
}

static const struct choice capabilities[] = {
    {"blend", GL_BLEND},
    {"dither", GL_DITHER},
    {"polygon_offset", GL_POLYGON_OFFSET_FILL},
    {"scissor", GL_SCISSOR_TEST},
    {"alpha_to_coverage", GL_SAMPLE_ALPHA_TO_COVERAGE, {13, 20, "GL_ARB_multisample"}},
    {"sample_coverage", GL_SAMPLE_COVERAGE, {13, 20, "GL_ARB_multisample"}},
    {"logic_op", GL_COLOR_LOGIC_OP, {11, 0}},
    {"srgb",
     GL_FRAMEBUFFER_SRGB,
     {30, 0, "GL_ARB_framebuffer_sRGB GL_EXT_framebuffer_sRGB GL_EXT_sRGB_write_control"}},
    {"depth_clamp", GL_DEPTH_CLAMP, NEEDS_DEPTH_CLAMP},
    {"restart", GL_PRIMITIVE_RESTART_FIXED_INDEX, {43, 30, "GL_ARB_ES3_compatibility"}},
    {"line_smooth", GL_LINE_SMOOTH, {11, 0}},
    {0}};
static const struct choice old_capabilities[] = {{"alpha_test", GL_ALPHA_TEST},
                                                 {"texture", GL_TEXTURE_2D},
                                                 {"fog", GL_FOG},
                                                 {"lighting", GL_LIGHTING},
                                                 {0}};

static const struct choice formats[] = {
    {"rgb565", GL_RGB565, {42, 20, "GL_ARB_ES2_compatibility"}},
    {"srgb8_alpha8", GL_SRGB8_ALPHA8},
    {"rgba16f", GL_RGBA16F, {30, 32, "GL_EXT_color_buffer_float GL_EXT_color_buffer_half_float"}},
    {0}};

#define FOUR_TILES .width = (4 * TILE_WIDTH), .states = 4

const struct test_case beside_cases[] = {
    {"beside", enable_one_capability, .axes = {capabilities}, FOUR_TILES, .quick = QUICK_FIRST},
    {"beside", enable_one_capability, "fixed function", .axes = {old_capabilities},
     .contexts = CONTEXT_COMPAT, FOUR_TILES},
    {"beside.blend_to_nothing", blend_to_nothing, FOUR_TILES},
    {"beside.colour_mask", mask_some_channels, FOUR_TILES},
    {"beside.no_draw_buffer", draw_to_no_colour_buffer, .needs = {10, 30, NULL}, FOUR_TILES},
    {"beside.two_draw_buffers", draw_to_two_colour_buffers, .needs = NEEDS_GL3, .surfaces = "d24s8",
     FOUR_TILES},
    {"beside.colour_format", draw_to_another_colour_format, .axes = {formats}, .needs = NEEDS_GL3,
     .surfaces = "d24s8", .width = 2 * TILE_WIDTH},
    {"beside.fixed_function", draw_plainly, "fixed function", .contexts = CONTEXT_COMPAT,
     .surfaces = "default window", FOUR_TILES},
    {"beside.context", draw_plainly, .contexts = CONTEXT_EACH, .surfaces = "default window",
     FOUR_TILES},
    {0},
};
