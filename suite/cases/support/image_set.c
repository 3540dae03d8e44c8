#include "cases/support/image_set.h"

#include "base/memory.h"
#include "cases/support/objects.h"
#include "cases/support/pixels.h"
#include "cases/support/transfer_calls.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The levels below have odd sizes. */
enum { WIDTH = 26, HEIGHT = 18 };

static struct rect level_size(GLenum target, int level)
{
    bool cube = target == GL_TEXTURE_CUBE_MAP || target == GL_TEXTURE_CUBE_MAP_ARRAY;
    bool row = target == GL_TEXTURE_1D || target == GL_TEXTURE_1D_ARRAY;
    return (struct rect){0, 0, WIDTH >> level, row ? 1 : (cube ? WIDTH : HEIGHT) >> level};
}

struct sample *image_texel(const struct image_set *set, int level, int x, int y, int layer)
{
    struct rect whole = set->canvases[level]->whole;
    return &set->texels[level][((size_t)layer * whole.height + y) * whole.width + x];
}

static void attach(struct test *test, const struct image_set *set, int level, int layer)
{
    const struct sp_gl *gl = test->gl;
    GLenum point = attachment_for(set->format), target = set->target;
    if (target == GL_TEXTURE_1D)
        gl->FramebufferTexture1D(GL_FRAMEBUFFER, point, target, set->object, level);
    else if (target == GL_TEXTURE_CUBE_MAP)
        gl->FramebufferTexture2D(GL_FRAMEBUFFER, point, GL_TEXTURE_CUBE_MAP_POSITIVE_X + layer,
                                 set->object, level);
    else if (set->layers > 1)
        gl->FramebufferTextureLayer(GL_FRAMEBUFFER, point, set->object, level, layer);
    else
        gl->FramebufferTexture2D(GL_FRAMEBUFFER, point, target, set->object, level);
}

GLuint image_select(struct test *test, const struct image_set *set, int level, int layer)
{
    canvas_select(test, set->canvases[level]);
    if (set->layers > 1)
        attach(test, set, level, layer);
    return test->canvas->surface.framebuffer;
}

static void upload_noise(struct test *test, struct image_set *set, int level, uint64_t *seed)
{
    struct rect size = level_size(set->target, level);
    int faces = set->target == GL_TEXTURE_CUBE_MAP ? 6 : 1;
    struct pixels pixels = {
        .type = set->format->transfer_type, size.width, size.height * set->layers};
    pixels_allocate(&pixels);
    set->texels[level] = sp_alloc((size_t)pixels.width * pixels.height, sizeof(struct sample));
    for (int i = 0; i < pixels.width * pixels.height; i++) {
        uint32_t noise = random_next(seed);
        float depth = noise & 0x100 ? DEPTH_NEAR : DEPTH_FAR;
        pixels_put(&pixels, i % pixels.width, i / pixels.width, noise & 0xff, depth);
        set->texels[level][i] =
            (struct sample){(int32_t)(noise & 0xff), set->format->depth ? depth : UNKNOWN, UNKNOWN};
    }
    test->gl->PixelStorei(GL_UNPACK_ALIGNMENT, 4);
    for (int face = 0; face < faces; face++) {
        struct texture_call call = {set, FORM_BOUND, {level, size, face, set->layers / faces}};
        call_tex_image(test, &call, pixels.type,
                       pixels.bytes + pixels_byte_offset(&pixels, 0, face * size.height));
    }
    pixels_free(&pixels);
}

static void open_texture(struct test *test, struct image_set *set, uint64_t seed)
{
    char like[SURFACE_NAME_SIZE];
    surface_kind_name((struct surface_kind){set->format, true, 0}, like);
    set->levels = set->target == GL_TEXTURE_RECTANGLE ? 1 : set->levels;
    set->layers = layer_count(set->target);
    set->object = make_texture(test, set->target);
    if (set->levels > 1) {
        test->gl->TexParameteri(set->target, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
        test->gl->TexParameteri(set->target, GL_TEXTURE_MAX_LEVEL, set->levels - 1);
    }
    for (int level = 0; level < set->levels; level++)
        upload_noise(test, set, level, &seed);
    for (int level = 0; level < set->levels && test_running(test); level++) {
        struct rect size = level_size(set->target, level);
        GLuint framebuffer = make_framebuffer(test, size.width, size.height);
        attach(test, set, level, 0);
        set->canvases[level] = canvas_adopt(test, framebuffer, like, size.width, size.height);
    }
}

void image_set_adopt(struct test *test, struct image_set *set, struct canvas *canvas, unsigned salt)
{
    const struct surface *surface = &canvas->surface;
    size_t count = canvas_sample_count(canvas);
    *set = (struct image_set){surface->window ? TARGET_WINDOW : GL_RENDERBUFFER,
                              surface->image,
                              surface->kind.format,
                              1,
                              1,
                              {canvas}};
    canvas_select(test, canvas);
    seed_noise(test, salt);
    seed_depth(test, (struct rect){5, 0, 3, surface->height}, DEPTH_NEAR);
    seed_depth(test, (struct rect){11, 0, 2, surface->height}, DEPTH_FAR);
    expect_colour(canvas, UNKNOWN);
    set->texels[0] = memcpy(sp_alloc(count, sizeof(struct sample)), canvas->samples,
                            count * sizeof(struct sample));
}

bool image_set_open(struct test *test, struct image_set *set, const struct surface_format *format,
                    GLenum target, int levels, unsigned salt)
{
    *set = (struct image_set){target, .format = format, .levels = levels};
    if (is_texture_target(target))
        open_texture(test, set, salt);
    else if (target == TARGET_WINDOW || canvas_open(test, format->name, WIDTH, HEIGHT))
        image_set_adopt(test, set, test->canvas, salt);
    return test_running(test);
}

void image_set_free(struct image_set *set)
{
    for (int level = 0; level < LEVEL_COUNT; level++)
        free(set->texels[level]);
    *set = (struct image_set){0};
}

/* Whether one read shows that every depth is right. If not, the slower check by drawing decides. */
static bool depth_reads_as_expected(struct test *test)
{
    const struct canvas *canvas = test->canvas;
    size_t count = canvas_sample_count(canvas), right = 0;
    if (test->info->es || test->recorder)
        return false;
    float *depths = sp_alloc(count, sizeof *depths);
    test->gl->PixelStorei(GL_PACK_ALIGNMENT, 4);
    test->gl->ReadPixels(0, 0, canvas->whole.width, canvas->whole.height, GL_DEPTH_COMPONENT,
                         GL_FLOAT, depths);
    while (right < count && fabsf(depths[right] - canvas->samples[right].depth) <= 0x1p-20F)
        right++;
    free(depths);
    return right == count;
}

void check_region(struct test *test, struct image_set *set, struct region region, const char *when)
{
    for (int layer = region.layer; layer < region.layer + region.layers; layer++) {
        if (set->checked[region.level][layer] || !test_running(test))
            continue;
        set->checked[region.level][layer] = true;
        image_select(test, set, region.level, layer);
        struct canvas *canvas = test->canvas;
        memcpy(canvas->samples, image_texel(set, region.level, 0, 0, layer),
               canvas_sample_count(canvas) * sizeof(struct sample));
        test_note(test, "checking level %d, layer %d %s", region.level, layer, when);
        if (canvas->surface.depth_bits && !depth_reads_as_expected(test))
            check_canvas(test);
        else
            check_stencil(test);
    }
}

void check_image_set(struct test *test, struct image_set *set, const char *when)
{
    for (int level = 0; level < set->levels; level++)
        check_region(test, set, (struct region){level, .layers = set->layers}, when);
}

void image_set_written(struct image_set *set)
{
    memset(set->checked, 0, sizeof set->checked);
}
