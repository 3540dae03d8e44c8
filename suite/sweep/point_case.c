/* The case that a sweep's reproducer is recorded from: one draw, of one wrong fragment. */
#include "sweep/sweep.h"

#include <string.h>

static void draw_point(struct test *test)
{
    const struct point *point = test->data;
    const struct sp_gl *gl = test->gl;
    gl->ClearStencil((GLint)point->stored);
    gl->Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    if (!point->depth_passes)
        seed_depth(test, test->canvas->whole, DEPTH_NEAR);
    if (point->depth_test)
        gl->Enable(GL_DEPTH_TEST);
    gl->Enable(GL_STENCIL_TEST);
    set_stencil_face(gl, point->one_sided ? GL_FRONT_AND_BACK : GL_FRONT, &point->faces[0]);
    if (!point->one_sided)
        set_stencil_face(gl, GL_BACK, &point->faces[1]);
    draw_face(test, point->face ? FACING_BACK : FACING_FRONT);
    check_canvas(test);
}

void sweep_point_case(const struct point *point, struct test_case *row, struct case_entry *entry)
{
    *row = (struct test_case){"point",     draw_point,       point,           .width = 4,
                              .height = 4, .unseeded = true, .any_bits = true};
    *entry = (struct case_entry){.row = row, .context = entry->context};
    memcpy(entry->surface, point->surface, sizeof entry->surface);
}
