/* glCopyPixels of colour or of depth makes fragments, which meet the stencil test as any others do,
 * even where a driver could otherwise copy with a blit (GL 4.6 compatibility profile, 18.3.1). */
#include "cases/support/pixels.h"

enum { NO_OP = SREF_OUTCOME_COUNT };

static void copy_under_test(struct test *test)
{
    GLenum type = (GLenum)test->choices[0];
    struct canvas *canvas = test->canvas, *source = open_source(test, 32, 16);
    struct sref_face face = simple_face(test, SREF_LESS, SREF_KEEP, SREF_KEEP, SREF_KEEP);
    struct rect rect = {3, 2, 21, 11};
    if (!source || !require_draw_pixels(test))
        return;
    canvas_select(test, source);
    seed_depth(test, source->whole, DEPTH_MIDDLE);
    draw_rect(test, source->whole, COUNTER_CLOCKWISE);
    canvas_select(test, canvas);
    if (test->choices[1] != NO_OP)
        face.ops[test->choices[1]] = SREF_INVERT;
    use_face(test, face);
    set_enabled(test, GL_DEPTH_TEST, type == GL_DEPTH);
    test->gl->BindFramebuffer(GL_READ_FRAMEBUFFER, source->surface.framebuffer);
    test->gl->Color3f(1, 1, 1);
    set_raster_position(test, rect.x, rect.y);
    test->gl->PixelZoom(test->choices[2] ? 3 : 1, 1);
    test->gl->CopyPixels(5, 1, test->choices[2] ? rect.width / 3 : rect.width, rect.height, type);
    test->gl->PixelZoom(1, 1);
    expect_fragments(test, rect, FACING_FRONT);
    check_canvas(test);
}

static const struct choice types[] = {{"colour", GL_COLOR}, {"depth", GL_DEPTH}, {0}};
static const struct choice outcomes[] = {
    {"sfail", SREF_SFAIL}, {"dppass", SREF_DPPASS}, {"keep", NO_OP}, {0}};
static const struct choice zooms[] = {{"unzoomed", false}, {"zoomed", true}, {0}};

const struct test_case copied_fragments_cases[] = {
    {"transfer.copied_fragments", copy_under_test, .axes = {types, outcomes, zooms},
     .contexts = CONTEXT_COMPAT, .needs = NEEDS_BLIT, .surfaces = "d24s8"},
    {0},
};
