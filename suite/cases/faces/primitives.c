/* Points, lines, bitmaps and images use the front state. A polygon keeps its facing when it is
 * drawn as points or lines (GL 4.6 section 17.3.3). */
#include "cases/support/coverage.h"
#include "cases/support/pixels.h"

#include <stdlib.h>
#include <string.h>

struct primitive {
    GLenum mode;
    int count;
    float points[16];
};

/* Those with area are counter-clockwise. Separate lines stay apart if each is a pixel off. */
static const struct primitive shapes[] = {
    {GL_POINTS, 6, {3.5F, 2.5F, 20.5F, 5.5F, 9.5F, 12.5F, 28.5F, 10.5F, 14.5F, 6.5F, 17.5F, 13.5F}},
    {GL_LINES, 6, {1, 1.5F, 31, 1.5F, 31, 14.5F, 1, 14.5F, 4, 4.2F, 27, 11.6F}},
    {GL_LINE_STRIP, 3, {2.5F, 13.5F, 16.5F, 2.5F, 29.5F, 13.5F}},
    {GL_LINE_LOOP, 4, {2.5F, 2.5F, 29.5F, 2.5F, 29.5F, 13.5F, 2.5F, 13.5F}},
    {GL_TRIANGLE_STRIP, 6, {1, 15, 1, 1, 14, 15, 14, 1, 30, 15, 30, 1}},
    {GL_TRIANGLE_FAN, 5, {1, 1, 30, 1, 30, 9, 20, 15, 1, 15}},
    {GL_QUADS, 8, {1, 1, 12, 1, 12, 15, 1, 15, 14, 1, 30, 1, 30, 15, 14, 15}},
    {GL_QUAD_STRIP, 6, {1, 15, 1, 1, 14, 15, 14, 1, 30, 15, 30, 1}},
    {GL_POLYGON, 5, {1, 1, 30, 1, 30, 9, 20, 15, 1, 15}},
    {GL_TRIANGLES, 3, {2.5F, 2.5F, 29.5F, 2.5F, 16.5F, 13.5F}},
};

/* Mirroring a shape reverses its winding. */
static struct primitive shape_of(const struct test *test, GLenum mode, bool mirrored)
{
    size_t index = 0;
    while (shapes[index].mode != mode)
        index++;
    struct primitive shape = shapes[index];
    for (int i = 0; mirrored && i < shape.count; i++)
        shape.points[2 * i] = (float)test->canvas->whole.width - shape.points[2 * i];
    return shape;
}

/* Where two lines meet, a pixel may get a fragment from each. */
static void forget_joints(struct test *test, const struct primitive *shape)
{
    for (int i = 0; i < shape->count; i++)
        forget_rect(test->canvas, (struct rect){(int)shape->points[2 * i] - 3,
                                                (int)shape->points[2 * i + 1] - 2, 7, 5});
}

static void draw_shape(struct test *test, GLenum mode, GLenum polygon_mode, bool mirrored)
{
    struct primitive shape = shape_of(test, mode, mirrored);
    bool back = mode >= GL_TRIANGLES && mirrored != (test->shadow.front_face == GL_CW);
    draw_measured(test, mode, shape.points, shape.count, back ? FACING_BACK : FACING_FRONT);
    if (mode == GL_LINE_STRIP || mode == GL_LINE_LOOP || polygon_mode == GL_LINE)
        forget_joints(test, &shape);
}

static void draw_primitives(struct test *test)
{
    GLenum mode = (GLenum)test->choices[0];
    use_busy_state(test);
    for (int step = 0; step < 6 && test_running(test); step++) {
        /* Points and lines under GL_CW have a case of their own. */
        if (step & 2 && mode < GL_TRIANGLES)
            continue;
        test_note(test, "with glFrontFace(%s)%s", step & 2 ? "GL_CW" : "GL_CCW",
                  step >= 4 ? " and culling" : "");
        test->gl->FrontFace(step & 2 ? GL_CW : GL_CCW);
        /* Only polygons are culled. */
        if (step >= 4) {
            test->gl->CullFace(mode < GL_TRIANGLES ? GL_FRONT_AND_BACK
                               : step % 2          ? GL_FRONT
                                                   : GL_BACK);
            test->gl->Enable(GL_CULL_FACE);
        }
        draw_shape(test, mode, GL_FILL, step % 2);
        check_and_seed(test);
    }
}

static void draw_thin_under_clockwise(struct test *test)
{
    use_busy_state(test);
    test->gl->FrontFace(GL_CW);
    for (GLenum mode = GL_POINTS; mode < GL_TRIANGLES && test_running(test); mode++) {
        for (int mirrored = 0; mirrored < 2; mirrored++) {
            draw_shape(test, mode, GL_FILL, mirrored);
            check_and_seed(test);
        }
    }
}

static bool has_wide_lines(struct test *test)
{
    GLint flags = 0;
    if (test->info->core)
        test->gl->GetIntegerv(GL_CONTEXT_FLAGS, &flags);
    return !(flags & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT);
}

/* Drivers make wide points and lines of triangles, which must not acquire a facing. */
static void draw_wide(struct test *test)
{
    static const float lines[] = {1, 4, 31, 4, 31, 12, 1, 12};
    bool points = test->choices[0] == GL_POINTS;

    if (!points && !has_wide_lines(test)) {
        test_skip(test, "a forward-compatible context has no wide lines");
        return;
    }
    use_busy_state(test);
    (points ? test->gl->PointSize : test->gl->LineWidth)(3);
    for (int step = 0; step < 4 && test_running(test); step++) {
        if (step == 2 && !canvas_open(test, "default", 32, 16))
            return;
        test->gl->FrontFace(step % 2 ? GL_CW : GL_CCW);
        if (points)
            draw_shape(test, GL_POINTS, GL_FILL, false);
        else
            draw_measured(test, GL_LINES, lines, 4, FACING_FRONT);
        check_canvas(test);
    }
}

/* The facing of the last polygon must not carry over to a line or point. */
static void draw_lines_after_a_back_face(struct test *test)
{
    const float line[] = {-4, 5.5F, (float)test->canvas->whole.width + 4, 5.5F};
    const float point[] = {9.5F, 11.5F};
    use_busy_state(test);
    bool *covered = measure_coverage(test, GL_LINES, line, 2);
    draw_rect(test, (struct rect){0, 0, 8, 2}, CLOCKWISE);
    paint_vertices(test, GL_LINES, line, 2);
    expect_coverage(test, covered, FACING_FRONT);
    free(covered);
    draw_rect(test, (struct rect){8, 0, 8, 2}, CLOCKWISE);
    paint_vertices(test, GL_POINTS, point, 1);
    expect_fragments(test, (struct rect){9, 11, 1, 1}, FACING_FRONT);
    draw_rect(test, (struct rect){16, 0, 8, 2}, CLOCKWISE);
    check_canvas(test);
}

static void set_polygon_mode(struct test *test, GLenum face, GLenum mode)
{
    (test->info->es ? test->gl->PolygonModeNV : test->gl->PolygonMode)(face, mode);
}

static void draw_unfilled(struct test *test, GLenum front_mode, GLenum back_mode, bool back)
{
    for (int clockwise = 0; clockwise < 2 && test_running(test); clockwise++) {
        GLenum mode = back ? back_mode : front_mode;
        test_note(test, "a %s face drawn as %s, with glFrontFace(%s)", back ? "back" : "front",
                  mode == GL_FILL   ? "a polygon"
                  : mode == GL_LINE ? "lines"
                                    : "points",
                  clockwise ? "GL_CW" : "GL_CCW");
        test->gl->FrontFace(clockwise ? GL_CW : GL_CCW);
        set_polygon_mode(test, GL_FRONT_AND_BACK, front_mode);
        if (back_mode != front_mode)
            set_polygon_mode(test, GL_BACK, back_mode);
        draw_shape(test, GL_TRIANGLES, mode, back != clockwise);
        set_polygon_mode(test, GL_FRONT_AND_BACK, GL_FILL);
        check_and_seed(test);
    }
}

/* Back faces with a state of their own have another case. */
static void draw_in_polygon_mode(struct test *test)
{
    GLenum mode = (GLenum)test->choices[0];
    use_busy_state(test);
    draw_unfilled(test, mode, mode, false);
    use_face(test, first_face(test));
    draw_unfilled(test, mode, mode, true);
}

static void draw_unfilled_back_faces(struct test *test)
{
    use_busy_state(test);
    for (int step = 0; step < 4; step++) {
        GLenum mode = step % 2 ? GL_POINT : GL_LINE;
        if (step == 2 && !canvas_open(test, "default", 32, 16))
            return;
        draw_unfilled(test, mode, mode, true);
    }
}

/* Only the front is unfilled, so back faces must be drawn as ever. */
static void draw_in_two_polygon_modes(struct test *test)
{
    use_busy_state(test);
    for (int step = 0; step < 4; step++)
        draw_unfilled(test, step & 2 ? GL_POINT : GL_LINE, GL_FILL, step & 1);
}

enum image { BITMAP, DRAWN, COPIED };

static void draw_image(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    struct rect rect = {0, 2, 32, 12};
    GLubyte white[32 * 12 * 4];
    memset(white, 0xff, sizeof white);
    use_fixed_function(test);
    if (test->choices[0] == COPIED)
        draw_rect(test, test->canvas->right, COUNTER_CLOCKWISE);
    use_busy_state(test);
    gl->FrontFace(GL_CW);
    gl->Color4f(1, 1, 1, 1);
    set_raster_position(test, rect.x, rect.y);
    gl->PixelStorei(GL_UNPACK_ALIGNMENT, 1);
    if (test->choices[0] == BITMAP)
        gl->Bitmap(rect.width, rect.height, 0, 0, 0, 0, white);
    else if (test->choices[0] == DRAWN)
        gl->DrawPixels(rect.width, rect.height, GL_RGBA, GL_UNSIGNED_BYTE, white);
    else
        gl->CopyPixels(32, 0, rect.width, rect.height, GL_COLOR);
    expect_fragments(test, rect, FACING_FRONT);
    /* Drivers gather bitmaps, and must draw them before the state changes. */
    gl->StencilOp(GL_ZERO, GL_ZERO, GL_ZERO);
    check_canvas(test);
}

static const struct choice modes[] = {{"lines", GL_LINES},
                                      {"points", GL_POINTS},
                                      {"line_strip", GL_LINE_STRIP},
                                      {"line_loop", GL_LINE_LOOP},
                                      {"triangle_strip", GL_TRIANGLE_STRIP},
                                      {"triangle_fan", GL_TRIANGLE_FAN},
                                      {0}};
static const struct choice old_modes[] = {
    {"quads", GL_QUADS}, {"quad_strip", GL_QUAD_STRIP}, {"polygon", GL_POLYGON}, {0}};
static const struct choice thin[] = {
    {"lines", GL_LINES}, {"points", GL_POINTS, NEEDS_DESKTOP}, {0}};
static const struct choice unfilled[] = {{"line", GL_LINE}, {"point", GL_POINT}, {0}};
static const struct choice images[] = {
    {"bitmap", BITMAP}, {"drawn", DRAWN}, {"copied", COPIED}, {0}};

#define BOTH_KINDS .surfaces = "default window"

const struct test_case primitives_cases[] = {
    {"primitive", draw_primitives, .axes = {modes}, BOTH_KINDS, .quick = QUICK_ALL},
    {"primitive", draw_primitives, .axes = {old_modes}, .contexts = CONTEXT_COMPAT, BOTH_KINDS},
    {"primitive.clockwise", draw_thin_under_clockwise, BOTH_KINDS, .quick = QUICK_FIRST},
    {"primitive.wide", draw_wide, .axes = {thin}, .surfaces = "window"},
    {"primitive.after_back_face", draw_lines_after_a_back_face, .needs = NEEDS_SEPARATE},
    {"primitive.polygon_mode", draw_in_polygon_mode, .axes = {unfilled},
     .needs = {10, 0, "GL_NV_polygon_mode"}, BOTH_KINDS, .quick = QUICK_FIRST},
    {"primitive.unfilled_back_face", draw_unfilled_back_faces,
     .needs = {20, 0, "GL_NV_polygon_mode"}, .surfaces = "window"},
    {"primitive.front_polygon_mode", draw_in_two_polygon_modes, .contexts = CONTEXT_COMPAT},
    {"primitive.image", draw_image, .axes = {images}, .contexts = CONTEXT_COMPAT, BOTH_KINDS,
     .width = TILE_WIDTH},
    {0},
};
