/* A shader reads the stencil of any level, layer, cube face or view of a texture, through any
 * lookup (GL 4.6 sections 8.18, 8.23.1, 11.1.3.5 and 15.2.1). */
#include "cases/support/clearing.h"
#include "cases/support/shaders.h"
#include "cases/support/texel_reader.h"

static const int red_alone[4] = {THE_INDEX, UNCHECKED, UNCHECKED, UNCHECKED};

/* What is sampled has just been cleared or drawn, and not read back. */
static bool open_written_images(struct test *test, struct six_images *images)
{
    if (!six_images_open(test, images))
        return false;
    if (images->kind == MULTISAMPLE_LAYERS)
        seed_each_sample(test);
    canvas_select(test, images->canvases[2]);
    clear_through(test, CLEAR_WITH_DEPTH, scaled(test, 0x6b));
    canvas_select(test, images->canvases[1]);
    draw_in_busy_state(test, test->canvas->whole);
    return test_running(test);
}

/* Only BY_LOD has a mipmapped filter, which ARB_stencil_texturing does not allow. */
static void sample_each_image(struct test *test)
{
    struct six_images images = {.kind = (enum image_kind)test->choices[1]};
    struct texel_reader reader = {.lookup = (enum image_lookup)test->choices[0]};
    if (!open_written_images(test, &images) || !open_texel_reader(test, &reader, images.kind))
        return;
    use_stencil_mode(test, &images, images.target, images.texture);
    if (reader.lookup == BY_LOD)
        test->gl->TexParameteri(images.target, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    for (int image = 0; image < IMAGE_COUNT && test_running(test); image++) {
        int level = level_of_image(&images, image), layer = layer_of_image(&images, image);
        test_note(test, "level %d, layer or face %d", level, layer);
        if (reader.lookup == BY_LOD)
            set_integer_uniform(test, "level", level);
        else if (level)
            test->gl->TexParameteri(images.target, GL_TEXTURE_BASE_LEVEL, level);
        set_integer_uniform(test, "layer", layer);
        for (int sample = 0; sample < images.like->samples; sample++)
            check_texels(test, &reader, images.canvases[image], sample, red_alone);
    }
    glsl_delete(test, reader.program);
}

static bool open_first_level(struct test *test, struct six_images *images,
                             struct texel_reader *reader)
{
    *images = (struct six_images){.kind = LEVELS};
    *reader = (struct texel_reader){.lookup = BY_FILTER};
    if (!six_images_open(test, images) || !open_texel_reader(test, reader, LEVELS))
        return false;
    use_stencil_mode(test, images, GL_TEXTURE_2D, images->texture);
    return true;
}

/* With a filter that has no mipmaps, the level of detail chooses no level (section 8.14.2). */
static void sample_minified(struct test *test)
{
    struct six_images images = {.kind = LEVELS};
    struct texel_reader reader = {.lookup = BY_LOD};
    if (!six_images_open(test, &images) || !open_texel_reader(test, &reader, LEVELS))
        return;
    use_stencil_mode(test, &images, GL_TEXTURE_2D, images.texture);
    set_integer_uniform(test, "level", 2);
    test_note(test, "with GL_NEAREST as the minification filter, and a level of detail of 2");
    check_texels(test, &reader, images.canvases[0], 0, red_alone);
    glsl_delete(test, reader.program);
}

/* Each component takes the index, 0 and 1 in turn. */
static void sample_through_swizzles(struct test *test)
{
    static const GLint sources[] = {GL_RED, GL_ZERO, GL_ONE};
    static const int results[] = {THE_INDEX, 0, 1};
    struct six_images images;
    struct texel_reader reader;
    if (!open_first_level(test, &images, &reader))
        return;
    for (int turn = 0; turn < 3 && test_running(test); turn++) {
        int components[4];
        for (int i = 0; i < 4; i++) {
            test->gl->TexParameteri(GL_TEXTURE_2D, (GLenum)(GL_TEXTURE_SWIZZLE_R + i),
                                    sources[(turn + i) % 3]);
            components[i] = results[(turn + i) % 3];
        }
        test_note(test, "with the swizzle %.4s", &"R01R01"[turn]);
        check_texels(test, &reader, images.canvases[0], 0, components);
    }
    glsl_delete(test, reader.program);
}

/* The sampler's filter makes the texture complete, and the mode stays the texture's. */
static void sample_through_sampler_object(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    struct six_images images;
    struct texel_reader reader;
    GLuint sampler = 0;
    if (!open_first_level(test, &images, &reader))
        return;
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    gl->GenSamplers(1, &sampler);
    gl->SamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl->SamplerParameteri(sampler, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    gl->BindSampler(0, sampler);
    check_texels(test, &reader, images.canvases[0], 0, red_alone);
    gl->DeleteSamplers(1, &sampler);
    glsl_delete(test, reader.program);
}

enum { BORDER = 0x5a };

struct border {
    const struct texel_reader *reader;
    const struct canvas *image;
    GLuint colour[4];
};

static void check_border(struct test *test, void *user)
{
    const struct border *border = user;
    test->gl->TexParameterIuiv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, border->colour);
    check_texels(test, border->reader, border->image, 0,
                 (const int[]){BORDER, UNCHECKED, UNCHECKED, UNCHECKED});
}

/* The border is an integer from the border colour. The spec takes the first component for depth,
 * and names none for stencil (section 8.14.2). */
static void sample_border(struct test *test)
{
    struct six_images images;
    struct texel_reader reader;
    if (!open_first_level(test, &images, &reader))
        return;
    test->gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    reader.outside = true;
    struct border uniform = {&reader, images.canvases[0], {BORDER, BORDER, BORDER, BORDER}};
    struct border first_only = {&reader, images.canvases[0], {BORDER, 1, 2, 3}};
    check_border(test, &uniform);
    if (!test_try(test, check_border, &first_only))
        test_warn(test, "the border of a stencil texture is not the first component of the border "
                        "colour; GL 4.6 section 8.14.2 requires that only of depth");
    glsl_delete(test, reader.program);
}

/* A 2D view of one image, which stays bound. */
static GLuint make_view(struct test *test, const struct six_images *images, int image)
{
    GLuint view = 0;
    test_note(test, "a view of level %d, layer or face %d", level_of_image(images, image),
              layer_of_image(images, image));
    test->gl->GenTextures(1, &view);
    test->gl->TextureView(
        view, GL_TEXTURE_2D, images->texture, images->like->kind.format->internal_format,
        (GLuint)level_of_image(images, image), 1, (GLuint)layer_of_image(images, image), 1);
    test->gl->BindTexture(GL_TEXTURE_2D, view);
    test->gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    test->gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    return view;
}

/* The mode belongs to the view. The original texture stays in GL_DEPTH_COMPONENT. */
static void sample_views(struct test *test)
{
    struct six_images images = {.kind = (enum image_kind)test->choices[0], .immutable = true};
    struct texel_reader reader = {.lookup = BY_FILTER};
    if (!open_written_images(test, &images) || !open_texel_reader(test, &reader, LEVELS))
        return;
    for (int image = 0; image < IMAGE_COUNT && test_running(test); image++) {
        use_stencil_mode(test, &images, GL_TEXTURE_2D, make_view(test, &images, image));
        check_texels(test, &reader, images.canvases[image], 0, red_alone);
    }
    glsl_delete(test, reader.program);
}

/* What is drawn and cleared through a view is in the original texture. */
static void render_to_views(struct test *test)
{
    struct six_images images = {.kind = (enum image_kind)test->choices[0], .immutable = true};
    if (!six_images_open(test, &images))
        return;
    make_framebuffer(test, IMAGE_WIDTH, IMAGE_HEIGHT);
    set_colour_writes(test, false);
    for (int image = 1; image < IMAGE_COUNT; image++) {
        test->gl->FramebufferTexture2D(GL_FRAMEBUFFER, attachment_for(images.like->kind.format),
                                       GL_TEXTURE_2D, make_view(test, &images, image), 0);
        test->canvas = images.canvases[image];
        test->gl->Viewport(0, 0, test->canvas->whole.width, test->canvas->whole.height);
        test->gl->StencilMask(~0U);
        if (image % 2 == 0)
            clear_through(test, CLEAR_ALONE, scaled(test, 0x6b));
        draw_in_busy_state(test, test->canvas->whole);
    }
    six_images_check(test, &images);
}

static const struct choice lookups[] = {{"lod", BY_LOD, {45, 32, NULL}},
                                        {"gather", BY_GATHER, {40, 31, "GL_ARB_texture_gather"}},
                                        {"compute", BY_COMPUTE, {43, 31, "GL_ARB_compute_shader"}},
                                        {0}};
static const struct choice fetch[] = {{"fetch", BY_FETCH}, {0}};
static const struct choice filter[] = {{"filter", BY_FILTER}, {0}};
static const struct choice kinds[] = {{"levels", LEVELS},
                                      {"layers_of_levels", LAYERS_OF_LEVELS},
                                      {"faces", FACES},
                                      {"cube_array", CUBE_ARRAY, NEEDS_CUBE_ARRAYS},
                                      {0}};
static const struct choice flat_kinds[] = {
    {"levels", LEVELS}, {"layers", LAYERS}, {"layers_of_levels", LAYERS_OF_LEVELS}, {0}};
static const struct choice sample_layers[] = {{"multisample_layers", MULTISAMPLE_LAYERS}, {0}};

#define TWO_FORMATS .surfaces = "d24s8_texture s8_texture", .unseeded = true
#define ALL_FORMATS .surfaces = "d24s8_texture d32fs8_texture s8_texture", .unseeded = true

const struct test_case sampled_images_cases[] = {
    {"image.sampled", sample_each_image, .axes = {filter, kinds}, .needs = NEEDS_GL3, ALL_FORMATS},
    {"image.sampled.d24s8_texture", sample_each_image, .axes = {lookups, kinds}, .needs = NEEDS_GL3,
     .surfaces = "d24s8_texture", .unseeded = true},
    {"image.sampled.s8_texture", sample_each_image, .axes = {lookups, kinds}, .needs = NEEDS_GL3,
     .surfaces = "s8_texture", .unseeded = true, .exhaustive = true},
    {"image.sampled", sample_each_image, .axes = {fetch, flat_kinds}, .needs = NEEDS_GL3,
     ALL_FORMATS},
    {"image.sampled", sample_each_image, .axes = {fetch, sample_layers},
     .needs = NEEDS_MULTISAMPLE_ARRAYS, .surfaces = "d24s8_texture_msaa s8_texture_msaa",
     .unseeded = true},
    {"texture.swizzle", sample_through_swizzles, ALL_FORMATS,
     .needs = {33, 30, "GL_ARB_texture_swizzle GL_EXT_texture_swizzle"}},
    {"texture.minified", sample_minified, .needs = NEEDS_GL3, ALL_FORMATS},
    {"texture.sampler_object", sample_through_sampler_object, TWO_FORMATS,
     .needs = {33, 30, "GL_ARB_sampler_objects"}, .restores_state = true},
    {"texture.border", sample_border, ALL_FORMATS,
     .needs = {30, 32, "GL_EXT_texture_border_clamp GL_OES_texture_border_clamp"}},
    {"image.view.sampled", sample_views, .axes = {kinds}, .needs = NEEDS_TEXTURE_VIEWS,
     TWO_FORMATS},
    {"image.view.rendered", render_to_views, .axes = {kinds}, .needs = NEEDS_TEXTURE_VIEWS,
     TWO_FORMATS},
    {0},
};
