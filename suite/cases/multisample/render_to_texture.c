/* EXT_multisampled_render_to_texture keeps its samples only until the colour is resolved, and then
 * discards stencil. So each pass here clears, draws, and shows its stencil as colour, with no read
 * or change of framebuffer in between. The case's first canvas serves only as the model. */
#include "cases/support/clearing.h"
#include "cases/support/glsl.h"
#include "cases/support/objects.h"

#include <stdlib.h>

enum { STRIPES = 16 };

struct implicit_target {
    struct canvas *model, *resolved;
    GLuint framebuffer;
};

/* A texture for depth and stencil needs version 2 of the extension. */
static void attach_implicit_stencil(struct test *test, const struct surface *like, GLint samples)
{
    const struct sp_gl *gl = test->gl;
    const struct surface_format *format = like->kind.format;
    GLuint renderbuffer = 0;
    if (like->kind.texture) {
        GLuint texture = make_texture(test, GL_TEXTURE_2D);
        gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)format->internal_format, like->width, like->height,
                       0, format->transfer_format, format->transfer_type, NULL);
        gl->FramebufferTexture2DMultisampleEXT(GL_FRAMEBUFFER, attachment_for(format),
                                               GL_TEXTURE_2D, texture, 0, samples);
        return;
    }
    gl->GenRenderbuffers(1, &renderbuffer);
    gl->BindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    gl->RenderbufferStorageMultisampleEXT(GL_RENDERBUFFER, samples, format->internal_format,
                                          like->width, like->height);
    if (format->depth)
        gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER,
                                    renderbuffer);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                                renderbuffer);
}

static bool open_implicit_target(struct test *test, struct implicit_target *target)
{
    const struct sp_gl *gl = test->gl;
    const struct surface *like = &test->canvas->surface;
    GLint samples = 0;
    target->model = test->canvas;
    target->resolved = open_colour_texture(test, like->width, like->height);
    if (!target->resolved)
        return false;
    gl->GetIntegerv(GL_MAX_SAMPLES, &samples);
    samples = samples < test->choices[0] ? samples : test->choices[0];
    gl->GenFramebuffers(1, &target->framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    gl->FramebufferTexture2DMultisampleEXT(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                                           target->resolved->surface.colour_image, 0, samples);
    attach_implicit_stencil(test, like, samples);
    return check_framebuffer(test, like->name);
}

static void start_pass(struct test *test, const struct implicit_target *target)
{
    test->gl->BindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    test->canvas = target->model;
    test->gl->StencilMask(~0U);
    set_colour_writes(test, true);
    clear_through(test, CLEAR_WITH_DEPTH, scaled(test, 0x6b));
    test->gl->Clear(GL_COLOR_BUFFER_BIT);
}

static void use_replace(struct test *test, int32_t ref)
{
    struct sref_face face = simple_face(test, SREF_ALWAYS, SREF_KEEP, SREF_REPLACE, SREF_REPLACE);
    face.ref = ref;
    use_face(test, face);
}

/* Draws over all of the canvas where these bits of stencil are as in `ref`. */
static void cover_where_equal(struct test *test, int32_t ref, uint32_t mask)
{
    test->gl->Disable(GL_DEPTH_TEST);
    test->gl->StencilFunc(GL_EQUAL, ref, mask);
    test->gl->StencilMask(0);
    draw_rect(test, test->canvas->whole, COUNTER_CLOCKWISE);
}

/* Stripes of stencil, and a near top half, give the busy state all its outcomes. */
static void draw_over_stripes(struct test *test)
{
    struct rect whole = test->canvas->whole;
    set_colour_writes(test, false);
    test->depth = DEPTH_NEAR;
    use_replace(test, 0);
    draw_rect(test, test->canvas->top, COUNTER_CLOCKWISE);
    test->depth = DEPTH_FAR;
    for (int x = 1; x < whole.width; x++) {
        test->gl->StencilFunc(GL_ALWAYS, scaled(test, (unsigned)x % STRIPES * 17), ~0U);
        draw_rect(test, (struct rect){x, 0, 1, whole.height}, COUNTER_CLOCKWISE);
    }
    test->depth = DEPTH_MIDDLE;
    draw_in_busy_state(test, whole);
}

static void draw_and_show_bits(struct test *test)
{
    struct implicit_target target;
    if (!open_implicit_target(test, &target))
        return;
    for (unsigned first = 0; first < target.model->bits && test_running(test); first += 3) {
        test_note(test, "with stencil bits %u to %u shown as red, green and blue", first,
                  first + 2);
        start_pass(test, &target);
        draw_over_stripes(test);
        for (unsigned channel = 0; channel < 3 && first + channel < target.model->bits; channel++) {
            test->gl->ColorMask(channel == 0, channel == 1, channel == 2, GL_FALSE);
            cover_where_equal(test, 1 << (first + channel), 1U << (first + channel));
        }
        for (size_t i = 0; i < canvas_sample_count(target.model); i++)
            target.resolved->samples[i].colour = target.model->samples[i].colour;
        check_other_canvas(test, target.resolved);
    }
}

/* A slanted edge resolves to the same colours whether it is drawn directly or through stencil. */
static uint8_t *resolve_triangle(struct test *test, const struct implicit_target *target,
                                 bool through_stencil)
{
    static const float triangle[] = {1, 0.5F, 31, 4, 9, 15.5F};
    int32_t ref = scaled(test, 0xa5);
    start_pass(test, target);
    use_replace(test, ref);
    set_colour_writes(test, !through_stencil);
    paint_vertices(test, GL_TRIANGLES, triangle, 3);
    set_colour_writes(test, true);
    if (through_stencil)
        cover_where_equal(test, ref, ~0U);
    return read_colour_bytes(test, target->resolved);
}

static void keep_stencil_for_each_sample(struct test *test)
{
    struct implicit_target target;
    bool any = false;
    if (!open_implicit_target(test, &target))
        return;
    uint8_t *direct = resolve_triangle(test, &target, false);
    uint8_t *covered = resolve_triangle(test, &target, true);
    int width = target.model->whole.width;
    for (int i = 0; i < (int)canvas_sample_count(target.model) && test_running(test); i++) {
        any |= direct[i * 4] != 0;
        if (abs(covered[i * 4] - direct[i * 4]) > 2)
            test_fail(test, "red at (%d, %d) is %d when drawn directly, but %d through stencil",
                      i % width, i / width, direct[i * 4], covered[i * 4]);
    }
    check_that(test, any, "the triangle covers no sample, though the stencil func is GL_ALWAYS");
    free(direct);
    free(covered);
}

/* With 0 samples, the extension's calls act as the plain ones. */
static const struct choice counts[] = {{"multisampled", 4}, {"no_samples", 0}, {0}};
static const struct choice plain[] = {{"no_samples", 0}, {0}};
static const struct choice multisampled[] = {{"multisampled", 4}, {0}};

#define VERSION_1 .needs = {0, 0, "GL_EXT_multisampled_render_to_texture"}, .unseeded = true
#define VERSION_2 .needs = {0, 0, "GL_EXT_multisampled_render_to_texture2"}, .unseeded = true

const struct test_case render_to_texture_cases[] = {
    {"sample.render_to_texture.ops", draw_and_show_bits, .axes = {counts}, VERSION_1,
     .surfaces = "d24s8 d32fs8 s8", .states = 5},
    {"sample.render_to_texture.ops", draw_and_show_bits, .axes = {plain}, VERSION_2,
     .surfaces = "d24s8_texture s8_texture", .states = 5},
    {"sample.render_to_texture.edge", keep_stencil_for_each_sample, .axes = {multisampled},
     VERSION_1, .surfaces = "d24s8 d32fs8 s8", .states = 3},
    {0},
};
