/* Records the check with which a reproducer ends. */
#include "surface/access.h"

#include <stdlib.h>

static void expect_pixel(struct test *test, const struct surface *surface,
                         struct sample_position position, const char *condition)
{
    uint8_t rgba[4];
    surface_read_colour(test, surface, (struct rect){position.x, position.y, 1, 1}, rgba);
    recorder_require(test->recorder, condition);
}

static void record_direct_read(struct test *test, const struct surface *surface,
                               struct sample_position position, unsigned expected)
{
    struct sp_image image = {0};
    if (!sp_image_shape(&image, surface->width, surface->height, surface->bits))
        return;
    /* The whole read, as the case made it, in case it is the read that is wrong. */
    surface_read(test, surface, ALL_SAMPLES, &image);
    size_t index = (size_t)position.y * (size_t)surface->width + (size_t)position.x;
    recorder_expect_item(test->recorder, index, surface->bits > 8 ? 2 : 1, expected);
    sp_image_free(&image);
}

void record_stencil_check(struct test *test, const struct surface *surface,
                          struct call_log_mark mark, struct sample_position position,
                          unsigned expected)
{
    const struct sp_gl *gl = test->gl;
    if (!recorder_rewind(test->recorder, mark))
        return;
    if (surface->read == SP_READ_DIRECT) {
        record_direct_read(test, surface, position, expected);
        return;
    }
    recorder_comment(test->recorder,
                     "The next draws leave white wherever the stencil value is wrong.");
    surface_clear_colour(test);
    gl->Disable(GL_DEPTH_TEST);
    gl->Enable(GL_STENCIL_TEST);
    gl->StencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    gl->StencilMask(0);
    set_draw_colour(test, WHITE);
    surface_choose_sample(test, position.sample);
    /* With the func that passed the self-test. */
    if (surface->read == SP_READ_COLOUR_EQUAL) {
        gl->StencilFunc(GL_ALWAYS, 0, ~0U);
        sp_painter_fill(test->painter);
        set_draw_colour(test, BLACK);
    }
    gl->StencilFunc(surface->read == SP_READ_COLOUR_EQUAL ? GL_EQUAL : GL_NOTEQUAL, (GLint)expected,
                    ~0U);
    sp_painter_fill(test->painter);
    surface_choose_sample(test, ALL_SAMPLES);
    expect_pixel(test, surface, position, "out[0] == 0");
}

void record_colour_check(struct test *test, const struct surface *surface,
                         struct call_log_mark mark, struct sample_position position,
                         enum colour expected)
{
    if (!recorder_rewind(test->recorder, mark))
        return;
    char *condition =
        sp_format("out[0] == %d && out[1] == %d && out[2] == %d", expected & RED ? 255 : 0,
                  expected & GREEN ? 255 : 0, expected & BLUE ? 255 : 0);
    expect_pixel(test, surface, position, condition);
    free(condition);
}

void record_depth_check(struct test *test, const struct surface *surface, struct call_log_mark mark,
                        struct sample_position position, float expected,
                        enum depth_tolerance tolerance)
{
    if (!recorder_rewind(test->recorder, mark))
        return;
    recorder_comment(test->recorder, "The next draws leave red wherever the depth is right.");
    surface_bracket_depth(test, surface, position.sample, expected, tolerance);
    expect_pixel(test, surface, position, "out[0] != 0 && out[1] == 0");
}
