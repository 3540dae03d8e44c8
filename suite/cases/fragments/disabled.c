/* With the test disabled, or with no stencil buffer, every fragment passes and nothing is written
 * (GL 4.6 section 17.3.3). */
#include "harness/case.h"

static void set_hostile_state(const struct sp_gl *gl)
{
    gl->StencilFunc(GL_NEVER, 1, ~0U);
    gl->StencilOp(GL_INVERT, GL_INCR, GL_DECR);
    gl->Enable(GL_DEPTH_TEST);
}

static void draw_with_the_test_disabled(struct test *test)
{
    set_hostile_state(test->gl);
    draw_face(test, (enum facing)test->choices[0]);
    check_canvas(test);
}

static void draw_with_no_stencil_buffer(struct test *test)
{
    set_hostile_state(test->gl);
    test->gl->Enable(GL_STENCIL_TEST);
    draw_face(test, FACING_FRONT);
    check_canvas(test);
}

static const struct choice facings[] = {{"front", FACING_FRONT}, {"back", FACING_BACK}, {0}};

const struct test_case disabled_cases[] = {
    {"disabled", draw_with_the_test_disabled, .axes = {facings}, .any_bits = true,
     .quick = QUICK_FIRST},
    {"no_buffer", draw_with_no_stencil_buffer, .surfaces = "d24 d16 d32f colour window_no_stencil",
     .quick = QUICK_FIRST},
    {0},
};
