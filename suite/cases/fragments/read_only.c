/* A test that writes no stencil, as in the second pass of an outline or a mirror. Drivers have a
 * path of their own for it, and only the fragments that pass show whether it works. */
#include "cases/support/scene.h"

enum read_only_method { BY_OPS, BY_MASK };

static void draw_with_every_func(struct test *test)
{
    enum sref_op op = test->choices[0] == BY_OPS ? SREF_KEEP : SREF_INVERT;
    for (int func = 0; func < SREF_FUNC_COUNT; func++) {
        struct sref_face face = simple_face(test, (enum sref_func)func, op, op, op);
        if (test->choices[0] == BY_MASK)
            face.write_mask = 0;
        use_face(test, face);
        set_enabled(test, GL_DEPTH_TEST, test->choices[1]);
        draw_next_tile(test);
    }
    check_canvas(test);
}

static const struct choice methods[] = {{"keep", BY_OPS}, {"masked", BY_MASK}, {0}};
static const struct choice depths[] = {{"depth_off", false}, {"depth_on", true}, {0}};

const struct test_case read_only_cases[] = {
    {"read_only", draw_with_every_func, .axes = {methods, depths}, .width = 8 * TILE_WIDTH,
     .quick = QUICK_FIRST, .states = SREF_FUNC_COUNT},
    {0},
};
