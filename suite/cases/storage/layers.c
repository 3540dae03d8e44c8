/* Each level, layer and face of a texture is a stencil buffer of its own (GL 4.6 section 9.2.8). */
#include "cases/support/clearing.h"
#include "cases/support/objects.h"
#include "cases/support/pixels.h"

enum { IMAGE_COUNT = 6, WIDTH = 40, HEIGHT = 20 };

enum image_kind { LEVELS, LAYERS, FACES, LAYERS_OF_LEVELS, CUBE_ARRAY };

static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_CUBE_MAP,
                                 GL_TEXTURE_2D_ARRAY, GL_TEXTURE_CUBE_MAP_ARRAY};

struct images {
    enum image_kind kind;
    const struct surface *like;
    GLuint texture;
    struct canvas *canvases[IMAGE_COUNT];
};

static int level_of(enum image_kind kind, int image)
{
    return kind == LEVELS ? image : kind == LAYERS_OF_LEVELS ? image / 2 : 0;
}

static int layer_of(enum image_kind kind, int image)
{
    return kind == LEVELS ? 0 : kind == LAYERS_OF_LEVELS ? image % 2 : image;
}

static struct rect size_of(enum image_kind kind, int image)
{
    int level = level_of(kind, image), width = kind == FACES || kind == CUBE_ARRAY ? HEIGHT : WIDTH;
    return (struct rect){0, 0, width >> level, HEIGHT >> level ? HEIGHT >> level : 1};
}

static bool is_array(enum image_kind kind)
{
    return kind != LEVELS && kind != FACES;
}

static void allocate(struct test *test, struct images *images)
{
    const struct sp_gl *gl = test->gl;
    const struct surface_format *format = images->like->kind.format;
    enum image_kind kind = images->kind;
    int last = IMAGE_COUNT - 1;
    images->texture = make_texture(test, targets[kind]);
    gl->TexParameteri(targets[kind], GL_TEXTURE_MAX_LEVEL, level_of(kind, last));
    for (int image = 0; image < IMAGE_COUNT; image++) {
        struct rect size = size_of(kind, image);
        if (!is_array(kind))
            gl->TexImage2D(kind == FACES ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + image : GL_TEXTURE_2D,
                           level_of(kind, image), (GLint)format->internal_format, size.width,
                           size.height, 0, format->transfer_format, format->transfer_type, NULL);
        else if (!layer_of(kind, image))
            gl->TexImage3D(targets[kind], level_of(kind, image), (GLint)format->internal_format,
                           size.width, size.height, layer_of(kind, last) + 1, 0,
                           format->transfer_format, format->transfer_type, NULL);
    }
}

static void attach(struct test *test, const struct images *images, int image)
{
    GLenum attachment = attachment_for(images->like->kind.format);
    enum image_kind kind = images->kind;
    if (is_array(kind))
        test->gl->FramebufferTextureLayer(GL_FRAMEBUFFER, attachment, images->texture,
                                          level_of(kind, image), layer_of(kind, image));
    else
        test->gl->FramebufferTexture2D(GL_FRAMEBUFFER, attachment,
                                       kind == FACES ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + image
                                                     : GL_TEXTURE_2D,
                                       images->texture, level_of(kind, image));
}

/* Gives each image a framebuffer, and noise of its own. */
static bool open_images(struct test *test, struct images *images)
{
    *images = (struct images){.kind = (enum image_kind)test->choices[0], &test->canvas->surface};
    allocate(test, images);
    for (int image = 0; image < IMAGE_COUNT; image++) {
        struct rect size = size_of(images->kind, image);
        GLuint framebuffer = make_framebuffer(test, size.width, size.height);
        attach(test, images, image);
        images->canvases[image] =
            canvas_adopt(test, framebuffer, images->like->name, size.width, size.height);
        if (!images->canvases[image])
            return false;
        seed_canvas(test);
        seed_noise(test, (unsigned)image);
    }
    return test_running(test);
}

static void check_images(struct test *test, const struct images *images)
{
    for (int image = 0; image < IMAGE_COUNT; image++) {
        test_note(test, "level %d, layer or face %d", level_of(images->kind, image),
                  layer_of(images->kind, image));
        check_other_canvas(test, images->canvases[image]);
    }
}

static void draw_on_each(struct test *test)
{
    struct images images;
    if (!open_images(test, &images))
        return;
    use_busy_state(test);
    for (int image = IMAGE_COUNT - 1; image > 0; image--) {
        canvas_select(test, images.canvases[image]);
        draw_both_windings(test, test->canvas->whole);
    }
    check_images(test, &images);
}

/* A driver that knows a cleared buffer's value must know it for each image. */
static void clear_each(struct test *test)
{
    struct images images;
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
        check_images(test, &images);
    }
}

/* One framebuffer goes from image to image, with nothing else changed. */
static void attach_each_in_turn(struct test *test)
{
    struct images images;
    if (!open_images(test, &images))
        return;
    make_framebuffer(test, WIDTH, HEIGHT);
    use_busy_state(test);
    set_colour_writes(test, false);
    for (int image = 0; image < IMAGE_COUNT; image++) {
        attach(test, &images, image);
        test->canvas = images.canvases[image];
        test->gl->Viewport(0, 0, test->canvas->whole.width, test->canvas->whole.height);
        if (image % 3 == 1)
            clear_through(test, CLEAR_ALONE, 0);
        draw_both_windings(test, test->canvas->whole);
    }
    check_images(test, &images);
}

static void transfer_between_images(struct test *test)
{
    struct images images;
    if (!open_images(test, &images))
        return;
    enum image_kind kind = images.kind;
    struct bounds from = {1, 0, 5, 2}, to = {3, 2, 7, 4};
    canvas_select(test, images.canvases[1]);
    blit_and_expect(test, images.canvases[3], from, to, GL_STENCIL_BUFFER_BIT);

    struct pixels pixels = {.type = images.like->kind.format->transfer_type, 7, 3};
    pixels_fill(&pixels);
    pixels_set_store(test, &pixels, false);
    if (is_array(kind))
        test->gl->TexSubImage3D(targets[kind], level_of(kind, 2), 2, 1, layer_of(kind, 2), 7, 3, 1,
                                pixels_format(&pixels), pixels.type, pixels.bytes);
    else
        test->gl->TexSubImage2D(kind == FACES ? GL_TEXTURE_CUBE_MAP_POSITIVE_Y : GL_TEXTURE_2D,
                                level_of(kind, 2), 2, 1, 7, 3, pixels_format(&pixels), pixels.type,
                                pixels.bytes);
    canvas_select(test, images.canvases[2]);
    expect_upload(test, &pixels, 2, 1);
    pixels_free(&pixels);
    check_images(test, &images);
}

/* A clear of a layered attachment reaches every layer, and a draw the first (section 9.8). */
static void use_all_layers_at_once(struct test *test)
{
    struct images images;
    GLuint framebuffer = 0;
    if (!open_images(test, &images))
        return;
    test->gl->GenFramebuffers(1, &framebuffer);
    test->gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    test->gl->FramebufferTexture(GL_FRAMEBUFFER, attachment_for(images.like->kind.format),
                                 images.texture, 0);
    test->gl->DrawBuffers(1, &(GLenum){GL_NONE});
    test->gl->ReadBuffer(GL_NONE);
    if (!check_framebuffer(test, images.like->name))
        return;
    test->canvas = images.canvases[0];
    set_colour_writes(test, false);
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
    check_images(test, &images);
}

static const struct choice kinds[] = {
    {"layers", LAYERS},
    {"levels", LEVELS},
    {"faces", FACES},
    {"layers_of_levels", LAYERS_OF_LEVELS},
    {"cube_array", CUBE_ARRAY, {40, 32, "GL_ARB_texture_cube_map_array"}},
    {0}};
static const struct choice layered[] = {{"layers", LAYERS}, {"faces", FACES}, {0}};
static const struct choice extents[] = {{"whole", false}, {"part", true}, {0}};

#define TEXTURES .needs = NEEDS_GL3, .surfaces = "d24s8_texture d32fs8_texture s8_texture"
#define PACKED .needs = NEEDS_GL3, .surfaces = "d24s8_texture"

const struct test_case layers_cases[] = {
    {"image.draw", draw_on_each, .axes = {kinds}, TEXTURES, .quick = QUICK_FIRST},
    {"image.clear", clear_each, .axes = {kinds}, TEXTURES, .quick = QUICK_FIRST},
    {"image.reattach", attach_each_in_turn, .axes = {kinds}, PACKED},
    {"image.transfer", transfer_between_images, .axes = {kinds}, PACKED},
    {"image.layered", use_all_layers_at_once, .axes = {layered, extents}, .needs = {32, 32, NULL},
     .surfaces = "d24s8_texture"},
    {0},
};
