/* Each level, layer and face of a texture is a stencil buffer of its own (GL 4.6 section 9.2.8). */
#include "cases/support/clearing.h"
#include "cases/support/pixels.h"
#include "cases/support/six_images.h"

static bool open_images(struct test *test, struct six_images *images)
{
    *images = (struct six_images){.kind = (enum image_kind)test->choices[0]};
    return six_images_open(test, images);
}

static void draw_on_each(struct test *test)
{
    struct six_images images;
    if (!open_images(test, &images))
        return;
    use_busy_state(test);
    for (int image = IMAGE_COUNT - 1; image > 0; image--) {
        canvas_select(test, images.canvases[image]);
        draw_both_windings(test, test->canvas->whole);
    }
    six_images_check(test, &images);
}

/* A driver that knows a cleared buffer's value must know it for each image. */
static void clear_each(struct test *test)
{
    struct six_images images;
    if (!open_images(test, &images))
        return;
    for (int round = 0; round < 2; round++) {
        struct sref_face face = simple_face(test, SREF_EQUAL, SREF_KEEP, SREF_KEEP, SREF_INCR);
        for (int image = round; image < IMAGE_COUNT - round; image++) {
            canvas_select(test, images.canvases[image]);
            clear_through(test, image % 2 ? CLEAR_BUFFER_IV : CLEAR_WITH_DEPTH,
                          round ? 0 : image + 1);
        }
        for (int image = 0; image < IMAGE_COUNT; image++) {
            canvas_select(test, images.canvases[image]);
            face.ref = image + 1;
            use_face(test, face);
            draw_rect(test, test->canvas->right, COUNTER_CLOCKWISE);
        }
        six_images_check(test, &images);
    }
}

/* One framebuffer goes from image to image, with nothing else changed. */
static void attach_each_in_turn(struct test *test)
{
    struct six_images images;
    if (!open_images(test, &images))
        return;
    make_framebuffer(test, IMAGE_WIDTH, IMAGE_HEIGHT);
    use_busy_state(test);
    set_colour_writes(test, false);
    for (int image = 0; image < IMAGE_COUNT; image++) {
        six_images_attach(test, &images, image);
        test->canvas = images.canvases[image];
        test->gl->Viewport(0, 0, test->canvas->whole.width, test->canvas->whole.height);
        if (image % 3 == 1)
            clear_through(test, CLEAR_ALONE, 0);
        draw_both_windings(test, test->canvas->whole);
    }
    six_images_check(test, &images);
}

static void transfer_between_images(struct test *test)
{
    struct six_images images;
    if (!open_images(test, &images))
        return;
    enum image_kind kind = images.kind;
    struct bounds from = {1, 0, 5, 2}, to = {3, 2, 7, 4};
    canvas_select(test, images.canvases[1]);
    blit_and_expect(test, images.canvases[3], from, to, GL_STENCIL_BUFFER_BIT);

    struct pixels pixels = {.type = images.like->kind.format->transfer_type, 7, 3};
    pixels_fill(&pixels);
    pixels_set_store(test, &pixels, false);
    if (six_images_are_array(&images))
        test->gl->TexSubImage3D(images.target, level_of_image(&images, 2), 2, 1,
                                layer_of_image(&images, 2), 7, 3, 1, pixels_format(&pixels),
                                pixels.type, pixels.bytes);
    else
        test->gl->TexSubImage2D(kind == FACES ? GL_TEXTURE_CUBE_MAP_POSITIVE_Y : GL_TEXTURE_2D,
                                level_of_image(&images, 2), 2, 1, 7, 3, pixels_format(&pixels),
                                pixels.type, pixels.bytes);
    canvas_select(test, images.canvases[2]);
    expect_upload(test, &pixels, 2, 1);
    pixels_free(&pixels);
    six_images_check(test, &images);
}

/* A clear of a layered attachment reaches every layer, and a draw the first (section 9.8). */
static void use_all_layers_at_once(struct test *test)
{
    struct six_images images;
    if (!open_images(test, &images) || !six_images_attach_layered(test, &images))
        return;
    if (test->choices[1]) {
        use_scissor(test, (struct rect){3, 2, 11, 13});
        test->gl->StencilMask(fitted(test, 0x5b));
    }
    clear_through(test, CLEAR_ALONE, scaled(test, 0x70));
    for (int image = IMAGE_COUNT - 1; image >= 0; image--) {
        test->canvas = images.canvases[image];
        expect_clear(test, GL_STENCIL_BUFFER_BIT, scaled(test, 0x70), 0);
    }
    draw_in_busy_state(test, test->canvas->whole);
    six_images_check(test, &images);
}

static const struct choice kinds[] = {{"layers", LAYERS},
                                      {"levels", LEVELS},
                                      {"faces", FACES},
                                      {"layers_of_levels", LAYERS_OF_LEVELS},
                                      {"cube_array", CUBE_ARRAY, NEEDS_CUBE_ARRAYS},
                                      {0}};
static const struct choice layered[] = {{"layers", LAYERS}, {"faces", FACES}, {0}};
static const struct choice sample_layers[] = {{"multisample_layers", MULTISAMPLE_LAYERS, NEEDS_GL3},
                                              {0}};
static const struct choice extents[] = {{"whole", false}, {"part", true}, {0}};

#define TEXTURES .needs = NEEDS_GL3, .surfaces = "d24s8_texture d32fs8_texture s8_texture"
#define PACKED .needs = NEEDS_GL3, .surfaces = "d24s8_texture"
#define SAMPLES .axes = {sample_layers}, .needs = NEEDS_MULTISAMPLE_ARRAYS

const struct test_case layers_cases[] = {
    {"image.draw", draw_on_each, .axes = {kinds}, TEXTURES, .quick = QUICK_FIRST},
    {"image.clear", clear_each, .axes = {kinds}, TEXTURES, .quick = QUICK_FIRST},
    {"image.draw.d24s8_texture_msaa", draw_on_each, SAMPLES, .surfaces = "d24s8_texture_msaa"},
    {"image.draw.s8_texture_msaa", draw_on_each, SAMPLES, .surfaces = "s8_texture_msaa",
     .exhaustive = true},
    {"image.clear.d24s8_texture_msaa", clear_each, SAMPLES, .surfaces = "d24s8_texture_msaa"},
    {"image.clear.s8_texture_msaa", clear_each, SAMPLES, .surfaces = "s8_texture_msaa",
     .exhaustive = true},
    {"image.reattach", attach_each_in_turn, .axes = {kinds}, PACKED},
    {"image.transfer", transfer_between_images, .axes = {kinds}, PACKED},
    {"image.layered", use_all_layers_at_once, .axes = {layered, extents},
     .needs = NEEDS_GEOMETRY_SHADERS, .surfaces = "d24s8_texture"},
    {0},
};
