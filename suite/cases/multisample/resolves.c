/* Blits and reads that involve a multisampled buffer (GL 4.6 core profile, sections 18.2.3 and
 * 18.3.1; ES 3.0 section 4.3.3). */
#include "cases/support/pixels.h"

#include "base/image.h"

static const struct bounds all = {0, 0, 32, 16};

/* Opens a canvas of the selected one's format with one sample. */
static struct canvas *open_single(struct test *test)
{
    return canvas_open(test, test->canvas->surface.kind.format->name, 32, 16);
}

static void resolve_uniform_pixels(struct test *test)
{
    static const struct bounds part = {3, 2, 20, 13};
    struct canvas *source = test->canvas;
    seed_noise(test, 3);
    draw_in_busy_state(test, source->whole);
    if (!open_single(test))
        return;
    test->gl->StencilMask(0);
    for (int step = 0; step < 4 && test_running(test); step++) {
        GLbitfield buffers = GL_STENCIL_BUFFER_BIT | (step == 1 ? GL_DEPTH_BUFFER_BIT : 0);
        struct bounds bounds = step == 2 ? part : all;
        test_note(
            test, "after resolving %s",
            (const char *[]){"stencil", "depth and stencil", "a part", "with a scissor"}[step]);
        if (step == 3)
            use_scissor(test, (struct rect){5, 3, 18, 9});
        blit_and_expect(test, source, bounds, bounds, buffers);
        check_and_seed(test);
    }
    check_other_canvas(test, source);
}

/* Desktop GL asks only that the two rectangles have the same size. */
static void resolve_elsewhere(struct test *test)
{
    struct bounds from = {3, 2, 20, 13}, to = {9, 4, 26, 15}, flipped = {9, 15, 26, 4};
    struct canvas *source = test->canvas;
    seed_noise(test, 3);
    if (!open_single(test))
        return;
    if (!test->choices[0]) {
        blit_and_expect(test, source, from, to, GL_STENCIL_BUFFER_BIT);
    } else if (!blit_unless_refused(test, source, from, flipped, GL_STENCIL_BUFFER_BIT)) {
        test_skip(test, "the driver refuses to resolve into a flipped rectangle");
    }
    check_canvas(test);
}

/* The result is one of the samples, never a blend of them. */
static void resolve_distinct_samples(struct test *test)
{
    struct canvas *source = test->canvas;
    struct sp_image image = {0};
    seed_each_sample(test);
    if (!test_running(test) || !open_single(test))
        return;
    blit(test, source, all, all, GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    bool read = read_stencil(test, 0, &image);
    for (size_t i = 0; read && i < sp_image_count(&image) && test_running(test); i++) {
        int x = (int)i % image.width, y = (int)i / image.width;
        bool found = false;
        for (int sample = 0; sample < source->surface.samples; sample++)
            found |= canvas_sample(source, x, y, sample)->stencil == (int)sp_image_get(&image, i);
        check_that(test, found, "the resolved stencil at (%d, %d) is 0x%02x, which no sample holds",
                   x, y, sp_image_get(&image, i));
    }
    sp_image_free(&image);
}

static void copy_each_sample(struct test *test)
{
    struct canvas *source = test->canvas;
    seed_each_sample(test);
    if (!test_running(test) || !canvas_open(test, source->surface.name, 32, 16))
        return;
    if (test->data)
        use_scissor(test, (struct rect){5, 3, 18, 9});
    blit_whole(test, source, GL_STENCIL_BUFFER_BIT);
    check_and_seed(test);
    test->gl->Enable(GL_SAMPLE_MASK);
    test->gl->SampleMaski(0, 1);
    blit_whole(test, source, GL_STENCIL_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    check_canvas(test);
}

static void copy_to_every_sample(struct test *test)
{
    struct canvas *canvas = test->canvas, *source = open_single(test);
    if (!source)
        return;
    seed_noise(test, 3);
    canvas_select(test, canvas);
    blit(test, source, all, all, GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    if (test->info->es)
        check_error(test, GL_INVALID_OPERATION, "a blit to a multisampled framebuffer");
    else
        expect_blit(test, source, all, all, GL_STENCIL_BUFFER_BIT);
    check_canvas(test);
}

static void resolve_badly(struct test *test)
{
    struct canvas *source = test->canvas;
    GLubyte index[4];
    seed_noise(test, 3);
    if (!test->info->es) {
        test->gl->ReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, index);
        check_error(test, GL_INVALID_OPERATION,
                    "glReadPixels of a multisampled framebuffer object");
    }
    if (!open_single(test))
        return;
    blit(test, source, (struct bounds){0, 0, 16, 8}, all, GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    check_error(test, GL_INVALID_OPERATION, "a resolve that scales");
    check_canvas(test);
}

static void read_uniform_window(struct test *test)
{
    struct pixels pixels = {.type = GL_UNSIGNED_BYTE, 32, 16};
    pixels_allocate(&pixels);
    test->gl->ReadPixels(0, 0, 32, 16, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, pixels.bytes);
    check_pixels(test, &pixels, 0, 0, 0);
    pixels_free(&pixels);
}

static const struct choice places[] = {{"moved", false}, {"flipped", true}, {0}};

#define FORMATS .surfaces = "d24s8_msaa d32fs8_msaa s8_msaa"
#define ONE .surfaces = "d24s8_msaa"

const struct test_case resolves_cases[] = {
    {"resolve.uniform", resolve_uniform_pixels, FORMATS, .quick = QUICK_FIRST},
    {"resolve.elsewhere", resolve_elsewhere, .axes = {places},
     .needs = {30, 0, "GL_ARB_framebuffer_object"}, ONE},
    {"resolve.distinct", resolve_distinct_samples, .needs = {44, 31, NULL}, FORMATS},
    {"resolve.each_sample", copy_each_sample, .needs = {32, 0, "GL_ARB_texture_multisample"},
     FORMATS},
    {"resolve.each_sample_scissored", copy_each_sample, "scissored",
     .needs = {32, 0, "GL_ARB_texture_multisample"}, ONE},
    {"resolve.to_every_sample", copy_to_every_sample, ONE},
    {"resolve.errors", resolve_badly, ONE},
    {"resolve.window_read", read_uniform_window, .needs = {13, 0, "GL_ARB_multisample"},
     .surfaces = "window_msaa"},
    {0},
};
