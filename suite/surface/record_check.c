/* Records the check with which a reproducer ends. */
#include "surface/access.h"

/* Returns whether there is a recorder. */
static bool start_check(struct test *test, struct call_log_mark mark)
{
    if (!recorder_rewind(test->recorder, mark))
        return false;
    recorder_remark(test->recorder, ENTRY_CHECK, NULL, 0);
    return true;
}

static void expect_pixel(struct test *test, const struct surface *surface,
                         struct sample_position position, enum check_form form, enum colour colour)
{
    uint8_t rgba[4],
        right[] = {colour & RED ? 255 : 0, colour & GREEN ? 255 : 0, colour & BLUE ? 255 : 0};
    surface_read_colour(test, surface, (struct rect){position.x, position.y, 1, 1}, rgba);
    recorder_expect_output(
        test->recorder, (struct logged_check){form, 0, output_value(form, 0, right), test->wrong});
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
    recorder_expect_output(test->recorder,
                           (struct logged_check){surface->bits > 8 ? CHECK_USHORT : CHECK_UBYTE,
                                                 index, expected, test->wrong});
    sp_image_free(&image);
}

void record_stencil_check(struct test *test, const struct surface *surface,
                          struct call_log_mark mark, struct sample_position position,
                          unsigned expected)
{
    const struct sp_gl *gl = test->gl;
    if (!start_check(test, mark))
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
    expect_pixel(test, surface, position, CHECK_LIT, BLACK);
}

void record_colour_check(struct test *test, const struct surface *surface,
                         struct call_log_mark mark, struct sample_position position,
                         enum colour expected)
{
    if (!start_check(test, mark))
        return;
    expect_pixel(test, surface, position, CHECK_RGB, expected);
}

void record_depth_check(struct test *test, const struct surface *surface, struct call_log_mark mark,
                        struct sample_position position, float expected,
                        enum depth_tolerance tolerance)
{
    if (!start_check(test, mark))
        return;
    recorder_comment(test->recorder, "The next draws leave red wherever the depth is right.");
    surface_bracket_depth(test, surface, position.sample, expected, tolerance);
    expect_pixel(test, surface, position, CHECK_LIT, RED);
}
