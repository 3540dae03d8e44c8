#include "cases/support/coverage.h"

#include "base/memory.h"

#include <stdlib.h>

/* Two rasterisations of a line may each lie one pixel from the ideal (GL 4.6 section 14.5.1). */
enum { MAX_DEVIATION = 2 };

static bool *paint_under(struct test *test, const struct shadow_state *state, GLenum mode,
                         const float *points, int count)
{
    struct rect whole = test->canvas->whole;
    size_t pixels = (size_t)whole.width * (size_t)whole.height;
    uint8_t *rgba = sp_alloc(pixels, 4);
    bool *covered = sp_alloc(pixels, sizeof *covered);
    struct shadow_state saved = test->shadow;
    set_gl_state(test, state);
    paint_vertices(test, mode, points, count);
    test->gl->ReadPixels(0, 0, whole.width, whole.height, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    test->gl->Clear(GL_COLOR_BUFFER_BIT);
    set_gl_state(test, &saved);
    for (size_t i = 0; i < pixels; i++)
        covered[i] = rgba[i * 4] != 0;
    free(rgba);
    return covered;
}

static bool covers_near(struct rect whole, const bool *covered, int x, int y)
{
    for (int row = y - MAX_DEVIATION; row <= y + MAX_DEVIATION; row++)
        for (int column = x - MAX_DEVIATION; column <= x + MAX_DEVIATION; column++)
            if (rect_holds(whole, column, row) && covered[row * whole.width + column])
                return true;
    return false;
}

/* Enabling the tests may move a fragment, but it may not lose a primitive or add one. */
static void compare_coverage(struct test *test, const bool *untested, const bool *tested)
{
    struct rect whole = test->canvas->whole;
    bool any = false;
    for (int i = 0; i < whole.width * whole.height; i++) {
        int x = i % whole.width, y = i / whole.width;
        any |= untested[i];
        if (untested[i] != tested[i] && !covers_near(whole, tested[i] ? untested : tested, x, y))
            test_fail(test,
                      "the primitives reach (%d, %d) only with the stencil and depth tests %s", x,
                      y, tested[i] ? "enabled" : "disabled, though both are GL_ALWAYS");
    }
    check_that(test, any, "the primitives cover no pixel, even with every test disabled");
}

/* Fragments are invariant under the write masks and the parameters of the tests, but not under
 * their enables (GL 4.6 appendix A.3, rule 2 and corollary 1). */
bool *measure_coverage(struct test *test, GLenum mode, const float *points, int count)
{
    struct shadow_state passing = test->shadow, disabled = test->shadow;
    passing.stencil.sets[SREF_FRONT] = passing.stencil.sets[SREF_BACK] = sref_face_initial();
    passing.depth_func = GL_ALWAYS;
    passing.depth_mask = false;
    disabled.stencil.enabled = false;
    capabilities_set(&disabled.enabled, GL_DEPTH_TEST, false);
    bool *untested = paint_under(test, &disabled, mode, points, count);
    bool *tested = paint_under(test, &passing, mode, points, count);
    compare_coverage(test, untested, tested);
    free(untested);
    return tested;
}

void expect_coverage(struct test *test, const bool *covered, enum facing facing)
{
    struct rect whole = test->canvas->whole;
    for (int i = 0; i < whole.width * whole.height; i++)
        if (covered[i])
            expect_fragments(test, (struct rect){i % whole.width, i / whole.width, 1, 1}, facing);
}

void draw_measured(struct test *test, GLenum mode, const float *points, int count,
                   enum facing facing)
{
    bool *covered = measure_coverage(test, mode, points, count);
    paint_vertices(test, mode, points, count);
    expect_coverage(test, covered, facing);
    free(covered);
}
