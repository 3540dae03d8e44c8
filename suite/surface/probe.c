#include "surface/probe.h"

#include "harness/session.h"

#include <stdlib.h>

static void expect_pixel(struct test *test, const struct surface *surface, struct spot spot,
                         const char *condition)
{
    uint8_t rgba[4];
    surface_read_colour(test, surface, (struct rect){spot.x, spot.y, 1, 1}, rgba);
    recorder_require(test->session->recorder, condition);
}

static void probe_directly(struct test *test, const struct surface *surface, struct spot spot,
                           unsigned expected)
{
    struct sp_image image = {0};
    if (!sp_image_shape(&image, surface->width, surface->height, surface->bits))
        return;
    /* The whole read, as the case made it, in case it is the read that is wrong. */
    surface_read(test, surface, ALL_SAMPLES, &image);
    size_t index = (size_t)spot.y * (size_t)surface->width + (size_t)spot.x;
    recorder_expect_item(test->session->recorder, index, surface->bits > 8 ? 2 : 1, expected);
    sp_image_free(&image);
}

void probe_stencil(struct test *test, const struct surface *surface, struct mark mark,
                   struct spot spot, unsigned expected)
{
    const struct sp_gl *gl = test->gl;
    if (!recorder_rewind(test->session->recorder, mark))
        return;
    if (surface->read == SP_READ_DIRECT) {
        probe_directly(test, surface, spot, expected);
        return;
    }
    recorder_comment(test->session->recorder, "White shows where the stencil value is wrong.");
    surface_blank(test);
    gl->Disable(GL_DEPTH_TEST);
    gl->Enable(GL_STENCIL_TEST);
    gl->StencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    gl->StencilMask(0);
    use_ink(test, WHITE);
    surface_choose_sample(test, spot.sample);
    /* With the func that passed the self-test. */
    if (surface->read == SP_READ_COLOUR_EQUAL) {
        gl->StencilFunc(GL_ALWAYS, 0, ~0U);
        sp_painter_fill(session_painter(test));
        use_ink(test, BLACK);
    }
    gl->StencilFunc(surface->read == SP_READ_COLOUR_EQUAL ? GL_EQUAL : GL_NOTEQUAL, (GLint)expected,
                    ~0U);
    sp_painter_fill(session_painter(test));
    surface_choose_sample(test, ALL_SAMPLES);
    expect_pixel(test, surface, spot, "out[0] == 0");
}

void probe_colour(struct test *test, const struct surface *surface, struct mark mark,
                  struct spot spot, enum colour expected)
{
    if (!recorder_rewind(test->session->recorder, mark))
        return;
    char *condition =
        sp_format("out[0] == %d && out[1] == %d && out[2] == %d", expected & RED ? 255 : 0,
                  expected & GREEN ? 255 : 0, expected & BLUE ? 255 : 0);
    expect_pixel(test, surface, spot, condition);
    free(condition);
}

void probe_depth(struct test *test, const struct surface *surface, struct mark mark,
                 struct spot spot, float expected, enum depth_tolerance tolerance)
{
    if (!recorder_rewind(test->session->recorder, mark))
        return;
    recorder_comment(test->session->recorder, "Red shows where the depth is right.");
    surface_bracket_depth(test, surface, spot.sample, expected, tolerance);
    expect_pixel(test, surface, spot, "out[0] != 0 && out[1] == 0");
}
