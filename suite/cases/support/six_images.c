#include "cases/support/six_images.h"

int level_of_image(const struct six_images *images, int image)
{
    return images->kind == LEVELS ? image : images->kind == LAYERS_OF_LEVELS ? image / 2 : 0;
}

int layer_of_image(const struct six_images *images, int image)
{
    return images->kind == LEVELS ? 0 : images->kind == LAYERS_OF_LEVELS ? image % 2 : image;
}

bool six_images_are_array(const struct six_images *images)
{
    return images->kind != LEVELS && images->kind != FACES;
}

static struct rect size_of(const struct six_images *images, int image)
{
    int level = level_of_image(images, image);
    int width = images->kind == FACES || images->kind == CUBE_ARRAY ? IMAGE_HEIGHT : IMAGE_WIDTH;
    return (struct rect){0, 0, width >> level, IMAGE_HEIGHT >> level ? IMAGE_HEIGHT >> level : 1};
}

static GLenum face_target(const struct six_images *images, int image)
{
    return images->kind == FACES ? (GLenum)(GL_TEXTURE_CUBE_MAP_POSITIVE_X + image) : GL_TEXTURE_2D;
}

static void allocate_samples(struct test *test, struct six_images *images)
{
    const struct sp_gl *gl = test->gl;
    gl->GenTextures(1, &images->texture);
    gl->BindTexture(images->target, images->texture);
    (test->info->es ? gl->TexStorage3DMultisample : gl->TexImage3DMultisample)(
        images->target, images->like->samples, images->like->kind.format->internal_format,
        IMAGE_WIDTH, IMAGE_HEIGHT, IMAGE_COUNT, GL_TRUE);
}

static void allocate(struct test *test, struct six_images *images)
{
    const struct sp_gl *gl = test->gl;
    const struct surface_format *format = images->like->kind.format;
    int levels = level_of_image(images, IMAGE_COUNT - 1) + 1;
    int layers = layer_of_image(images, IMAGE_COUNT - 1) + 1;
    struct rect size = size_of(images, 0);
    images->texture = make_texture(test, images->target);
    gl->TexParameteri(images->target, GL_TEXTURE_MAX_LEVEL, levels - 1);
    if (images->immutable && six_images_are_array(images))
        gl->TexStorage3D(images->target, levels, format->internal_format, size.width, size.height,
                         layers);
    else if (images->immutable)
        gl->TexStorage2D(images->target, levels, format->internal_format, size.width, size.height);
    for (int image = 0; image < IMAGE_COUNT && !images->immutable; image++) {
        size = size_of(images, image);
        if (!six_images_are_array(images))
            gl->TexImage2D(face_target(images, image), level_of_image(images, image),
                           (GLint)format->internal_format, size.width, size.height, 0,
                           format->transfer_format, format->transfer_type, NULL);
        else if (!layer_of_image(images, image))
            gl->TexImage3D(images->target, level_of_image(images, image),
                           (GLint)format->internal_format, size.width, size.height, layers, 0,
                           format->transfer_format, format->transfer_type, NULL);
    }
}

void six_images_attach(struct test *test, const struct six_images *images, int image)
{
    GLenum attachment = attachment_for(images->like->kind.format);
    if (six_images_are_array(images))
        test->gl->FramebufferTextureLayer(GL_FRAMEBUFFER, attachment, images->texture,
                                          level_of_image(images, image),
                                          layer_of_image(images, image));
    else
        test->gl->FramebufferTexture2D(GL_FRAMEBUFFER, attachment, face_target(images, image),
                                       images->texture, level_of_image(images, image));
}

static struct canvas *open_image(struct test *test, const struct six_images *images, int image)
{
    struct rect size = size_of(images, image);
    struct surface colour = {
        .kind = images->like->kind, .width = size.width, .height = size.height};
    surface_start_framebuffer(test, &colour, colour.kind.samples ? images->like->samples : 0,
                              &colour.framebuffer);
    six_images_attach(test, images, image);
    return canvas_adopt(test, colour.framebuffer, images->like->name, size.width, size.height);
}

bool six_images_open(struct test *test, struct six_images *images)
{
    static const GLenum targets[] = {
        GL_TEXTURE_2D,       GL_TEXTURE_2D_ARRAY,       GL_TEXTURE_CUBE_MAP,
        GL_TEXTURE_2D_ARRAY, GL_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_2D_MULTISAMPLE_ARRAY};
    images->like = &test->canvas->surface;
    images->target = targets[images->kind];
    if (images->immutable && !REQUIRE(test, NEEDS_TEXTURE_STORAGE))
        return false;
    (images->kind == MULTISAMPLE_LAYERS ? allocate_samples : allocate)(test, images);
    for (int image = 0; image < IMAGE_COUNT; image++) {
        images->canvases[image] = open_image(test, images, image);
        if (!images->canvases[image])
            return false;
        seed_canvas(test);
        seed_noise(test, (unsigned)image);
    }
    return test_running(test);
}

void six_images_check(struct test *test, const struct six_images *images)
{
    for (int image = 0; image < IMAGE_COUNT; image++) {
        test_note(test, "level %d, layer or face %d", level_of_image(images, image),
                  layer_of_image(images, image));
        check_other_canvas(test, images->canvases[image]);
    }
}

bool six_images_attach_layered(struct test *test, const struct six_images *images)
{
    GLuint framebuffer = 0;
    test->gl->GenFramebuffers(1, &framebuffer);
    test->gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    test->gl->FramebufferTexture(GL_FRAMEBUFFER, attachment_for(images->like->kind.format),
                                 images->texture, 0);
    test->gl->DrawBuffers(1, &(GLenum){GL_NONE});
    test->gl->ReadBuffer(GL_NONE);
    set_colour_writes(test, false);
    test->canvas = images->canvases[0];
    return check_framebuffer(test, images->like->name);
}
