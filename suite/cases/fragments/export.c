/* ARB_shader_stencil_export: a shader gives each fragment its own ref, for the comparison and for
 * REPLACE. Its high bits are dropped, where those of glStencilFunc's would be clamped. */
#include "cases/support/scene.h"
#include "cases/support/shaders.h"

#define EXTENSION "GL_ARB_shader_stencil_export"

static bool use_exporting_shader(struct test *test, int base)
{
    struct shader shader = {"gl_FragStencilRefARB = base + 23 * int(gl_FragCoord.x);",
                            "uniform int base;", .gl = 140, .extension = EXTENSION};
    if (!use_shader(test, shader))
        return false;
    set_integer_uniform(test, "base", base);
    return true;
}

static void draw_exporting(struct test *test, int base, enum facing facing)
{
    struct sref_face *face =
        &test->shadow.stencil.sets[facing == FACING_BACK ? SREF_BACK : SREF_FRONT];
    int32_t ref = face->ref;
    paint_rect(test, test->canvas->whole, facing == FACING_BACK ? CLOCKWISE : COUNTER_CLOCKWISE);
    for (int x = 0; x < test->canvas->whole.width; x++) {
        face->ref = (int32_t)((uint32_t)(base + 23 * x) & test->canvas->max);
        expect_fragments(test, (struct rect){x, 0, 1, TILE_HEIGHT}, facing);
    }
    face->ref = ref;
}

static void export_refs(struct test *test)
{
    int base = test->choices[0];
    if (!use_exporting_shader(test, base))
        return;
    for (int state = 0; use_typical_state(test, state); state++) {
        for (enum facing facing = 0; facing < 2; facing++) {
            draw_exporting(test, base, facing);
            check_and_seed(test);
        }
    }
}

static void export_with_the_test_disabled(struct test *test)
{
    if (!use_exporting_shader(test, 1))
        return;
    use_typical_state(test, 1);
    test->gl->Disable(GL_STENCIL_TEST);
    draw_exporting(test, 1, FACING_FRONT);
    check_canvas(test);
}

static void go_back_to_the_given_ref(struct test *test)
{
    if (!use_exporting_shader(test, 1))
        return;
    use_busy_state(test);
    draw_exporting(test, 1, FACING_BACK);
    use_plain_program(test);
    check_draw(test);
}

static const struct choice bases[] = {{"positive", 0}, {"negative", -400}, {0}};

#define EXPORTING .needs = {0, 0, EXTENSION}

const struct test_case export_cases[] = {
    {"export.ref", export_refs, .axes = {bases}, .surfaces = "default s8 d32fs8", EXPORTING,
     .states = 4, .quick = QUICK_FIRST},
    {"export.disabled", export_with_the_test_disabled, EXPORTING},
    {"export.then_plain", go_back_to_the_given_ref, EXPORTING},
    {0},
};
