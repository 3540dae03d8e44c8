/* NV_copy_depth_to_color: glCopyPixels puts 24 bits of depth into three colour channels, and the
 * stencil index into alpha. */
#include "cases/support/pixels.h"

#include "surface/access.h"

#include <math.h>

enum { WIDTH = 21, HEIGHT = 9, FROM_X = 7, FROM_Y = 4, TO_X = 3, TO_Y = 2 };

static void copy_to_colour(struct test *test)
{
    GLenum type = (GLenum)test->choices[0];
    struct canvas *source = test->canvas, *screen = canvas_open(test, "d24s8", 32, 16);
    uint8_t rgba[WIDTH * HEIGHT][4];
    if (!screen || !require_draw_pixels(test))
        return;
    test->gl->BindFramebuffer(GL_READ_FRAMEBUFFER, source->surface.framebuffer);
    set_raster_position(test, TO_X, TO_Y);
    /* The second copy replaces the first, and may use what the driver kept from it. */
    test->gl->CopyPixels(0, 0, WIDTH, HEIGHT, type);
    test->gl->CopyPixels(FROM_X, FROM_Y, WIDTH, HEIGHT, type);
    canvas_select(test, screen);
    if (!test_expect_no_error(test))
        return;
    surface_read_colour(test, &screen->surface, (struct rect){TO_X, TO_Y, WIDTH, HEIGHT}, rgba[0]);
    for (int i = 0; i < WIDTH * HEIGHT && test_running(test); i++) {
        int x = FROM_X + i % WIDTH, y = FROM_Y + i / WIDTH;
        int high = type == GL_DEPTH_STENCIL_TO_RGBA_NV ? 0 : 2;
        const struct sample *sample = canvas_sample(source, x, y, 0);
        double depth = (rgba[i][high] << 16 | rgba[i][1] << 8 | rgba[i][2 - high]) / 16777215.0;
        check_equal(test, rgba[i][3], sample->stencil & 0xff, "the alpha copied from (%d, %d)", x,
                    y);
        check_that(test, fabs(depth - sample->depth) <= 1e-4,
                   "the depth copied from (%d, %d): expected %g, got %g", x, y, sample->depth,
                   depth);
    }
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        canvas_sample(screen, TO_X + i % WIDTH, TO_Y + i / WIDTH, 0)->colour = UNKNOWN;
    check_canvas(test);
    check_other_canvas(test, source);
}

static const struct choice orders[] = {
    {"rgba", GL_DEPTH_STENCIL_TO_RGBA_NV}, {"bgra", GL_DEPTH_STENCIL_TO_BGRA_NV}, {0}};

const struct test_case depth_to_colour_cases[] = {
    {"transfer.copy_to_colour", copy_to_colour, .axes = {orders}, .contexts = CONTEXT_COMPAT,
     .surfaces = "d24s8 d32fs8 window", .needs = {0, 0, "GL_NV_copy_depth_to_color"}},
    {0},
};
