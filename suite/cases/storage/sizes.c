/* Drivers store stencil in tiles and padded rows, so sizes that are odd, tiny, long or large each
 * have their own arithmetic. */
#include "cases/support/clearing.h"

/* A size is its width times this, plus its height. */
enum { SIZE_BASE = 10000 };

static struct canvas *open_sized(struct test *test, int size)
{
    return canvas_open(test, test->canvas->surface.name, size / SIZE_BASE, size % SIZE_BASE);
}

static void use_canvas(struct test *test, const struct canvas *canvas)
{
    int width = canvas->whole.width, height = canvas->whole.height;
    draw_in_busy_state(test, canvas->whole);
    draw_rect(test, (struct rect){width / 3, height / 3, width - width / 3, height - height / 3},
              CLOCKWISE);
    use_scissor(test, (struct rect){width - 1 - width / 5, height - 1 - height / 5, width, height});
    test->gl->StencilMask(~0U);
    clear_through(test, CLEAR_ALONE, scaled(test, 0xd2));
    test->gl->Disable(GL_SCISSOR_TEST);
    check_canvas(test);
    clear_through(test, CLEAR_ALONE, scaled(test, 0x6b));
    check_stencil(test);
}

static void use_size(struct test *test)
{
    struct canvas *canvas = open_sized(test, test->choices[0]);
    if (canvas)
        use_canvas(test, canvas);
}

/* Every remainder of the width and the height by 8. */
static void use_small_sizes(struct test *test)
{
    for (int width = 1; width <= 9 && test_running(test); width++) {
        int height = width * 4 % 9 + 1;
        test_note(test, "on a buffer of %d by %d", width, height);
        struct canvas *canvas = open_sized(test, width * SIZE_BASE + height);
        if (canvas)
            use_canvas(test, canvas);
    }
}

/* Too large to seed pixel by pixel, so stripes of different values cross it. */
static void use_large_canvas(struct test *test)
{
    struct rect whole = test->canvas->whole;
    clear_through(test, CLEAR_WITH_BOTH, scaled(test, 0x40));
    for (int i = 0; i < 24; i++) {
        struct sref_face face = simple_face(test, SREF_ALWAYS, SREF_KEEP, SREF_KEEP, SREF_REPLACE);
        face.ref = scaled(test, (unsigned)i * 11);
        use_face(test, face);
        test->gl->DepthMask(GL_FALSE);
        draw_rect(test,
                  i % 2 ? (struct rect){i * whole.width / 24, 0, 19, whole.height}
                        : (struct rect){0, i * whole.height / 24, whole.width, 23},
                  COUNTER_CLOCKWISE);
    }
    draw_in_busy_state(test, whole);
    use_scissor(test, (struct rect){whole.width / 2 - 9, 7, whole.width / 2, whole.height - 9});
    clear_through(test, CLEAR_ALONE, 0);
    check_stencil(test);
}

static const struct choice sizes[] = {{"33x31", 330031},
                                      {"1x1", 10001},
                                      {"63x65", 630065},
                                      {"64x64", 640064},
                                      {"129x127", 1290127},
                                      {"260x3", 2600003},
                                      {"3x260", 30260},
                                      {"1x1030", 11030},
                                      {"2051x2", 20510002},
                                      {"4100x1", 41000001},
                                      {0}};
static const struct choice few_sizes[] = {{"33x31", 330031}, {"67x130", 670130}, {0}};

const struct test_case sizes_cases[] = {
    {"size.odd", use_size, .axes = {sizes}, .unseeded = true, .quick = QUICK_FIRST},
    {"size.odd_on", use_size, .axes = {few_sizes}, .unseeded = true,
     .surfaces = "window d24s8_texture d32fs8 s8 s8_texture d24s8_msaa"},
    {"size.small", use_small_sizes, .surfaces = "default window s8", .unseeded = true,
     .quick = QUICK_FIRST},
    {"size.large", use_large_canvas, .surfaces = "default window", .width = 1030, .height = 1027,
     .unseeded = true},
    {0},
};
