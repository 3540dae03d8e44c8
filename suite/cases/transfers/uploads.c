/* Stencil enters and leaves a texture by every texture call, and none of them obeys a mask or a
 * test (GL 4.6 core profile, sections 8.5, 8.6, 8.11.4, 8.21 and 18.3.2). */
#include "cases/support/objects.h"
#include "cases/support/pixels.h"

enum upload {
    IMAGE,
    SUB_IMAGE,
    WHOLE_SUB_IMAGE,
    STRIDED,
    FROM_BUFFER,
    NAMED,
    NAMED_EXT,
    CONVERTED
};

static const struct rect part = {5, 3, 21, 9};

static void send(struct test *test, enum upload upload, struct rect rect,
                 const struct pixels *pixels)
{
    const struct sp_gl *gl = test->gl;
    const struct surface *surface = &test->canvas->surface;
    GLenum format = pixels_format(pixels), type = pixels->type;
    const void *data = upload == FROM_BUFFER
                           ? pixels_bind_buffer(test, pixels, GL_PIXEL_UNPACK_BUFFER, 16)
                           : pixels->bytes;
    gl->BindTexture(GL_TEXTURE_2D, upload == NAMED || upload == NAMED_EXT ? 0 : surface->image);
    if (upload == IMAGE)
        gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)surface->kind.format->internal_format, rect.width,
                       rect.height, 0, format, type, data);
    else if (upload == NAMED)
        gl->TextureSubImage2D(surface->image, 0, rect.x, rect.y, rect.width, rect.height, format,
                              type, data);
    else if (upload == NAMED_EXT)
        gl->TextureSubImage2DEXT(surface->image, GL_TEXTURE_2D, 0, rect.x, rect.y, rect.width,
                                 rect.height, format, type, data);
    else
        gl->TexSubImage2D(GL_TEXTURE_2D, 0, rect.x, rect.y, rect.width, rect.height, format, type,
                          data);
    if (upload == FROM_BUFFER)
        gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

/* The upload comes after a draw that may still be pending, and before one that tests it. */
static void upload_between_draws(struct test *test)
{
    enum upload upload = (enum upload)test->choices[0];
    struct rect rect = upload == IMAGE || upload == WHOLE_SUB_IMAGE ? test->canvas->whole : part;
    struct pixels pixels = {
        .type = test->canvas->surface.kind.format->transfer_type, rect.width, rect.height};
    if (upload == CONVERTED)
        pixels.type = pixels.type == GL_UNSIGNED_BYTE       ? GL_UNSIGNED_SHORT
                      : pixels.type == GL_UNSIGNED_INT_24_8 ? GL_FLOAT_32_UNSIGNED_INT_24_8_REV
                                                            : GL_UNSIGNED_INT_24_8;
    if (upload == STRIDED)
        pixels = (struct pixels){.type = pixels.type, rect.width, rect.height, 8, 37, 2, 11};
    pixels_fill(&pixels);
    for (int draws = 0; draws < 2 && test_running(test); draws++) {
        draw_in_busy_state(test, test->canvas->whole);
        pixels_set_store(test, &pixels, false);
        send(test, upload, rect, &pixels);
        pixels_reset_store(test, &pixels, false);
        expect_upload(test, &pixels, rect.x, rect.y);
        if (draws)
            draw_both_windings(test, test->canvas->whole);
        check_and_seed(test);
    }
    pixels_free(&pixels);
}

/* ES takes the format itself as the internal format, and sizes it by the type. */
static void upload_unsized(struct test *test)
{
    struct pixels pixels = {.type = GL_UNSIGNED_INT_24_8, 32, 16};
    if (!REQUIRE(test, {30, 0, "GL_OES_packed_depth_stencil"}))
        return;
    GLuint framebuffer = make_framebuffer(test, pixels.width, pixels.height);
    struct surface texture = {.kind.texture = true, .image = make_texture(test, GL_TEXTURE_2D)};
    pixels_fill(&pixels);
    pixels_set_store(test, &pixels, false);
    test->gl->TexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_STENCIL, pixels.width, pixels.height, 0,
                         GL_DEPTH_STENCIL, pixels.type, pixels.bytes);
    attach_surface_image(test, GL_DEPTH_ATTACHMENT, &texture);
    attach_surface_image(test, GL_STENCIL_ATTACHMENT, &texture);
    if (canvas_adopt(test, framebuffer, "d24s8_texture", pixels.width, pixels.height)) {
        expect_upload(test, &pixels, 0, 0);
        check_stencil(test);
    }
    pixels_free(&pixels);
}

/* Invalidating both halves at once is no error, and leaves them fit for a new upload. */
static void upload_after_invalidation(struct test *test)
{
    struct pixels pixels = {.type = test->canvas->surface.kind.format->transfer_type, 32, 16};
    draw_in_busy_state(test, test->canvas->whole);
    test->gl->InvalidateFramebuffer(GL_FRAMEBUFFER, 1, &(GLenum){GL_DEPTH_STENCIL_ATTACHMENT});
    pixels_fill(&pixels);
    pixels_set_store(test, &pixels, false);
    send(test, SUB_IMAGE, test->canvas->whole, &pixels);
    expect_upload(test, &pixels, 0, 0);
    pixels_free(&pixels);
    check_canvas(test);
}

static void clear_texture(struct test *test)
{
    const struct surface *surface = &test->canvas->surface;
    struct pixels texel = {.type = surface->kind.format->transfer_type, 1, 1};
    pixels_allocate(&texel);
    pixels_put(&texel, 0, 0, 0xb7, 0.625F);
    use_hostile_state(test);
    test->gl->StencilMask(0);
    use_scissor(test, (struct rect){0, 0, 1, 1});
    for (int step = 0; step < 3 && test_running(test); step++) {
        struct rect rect = step == 1 ? part : test->canvas->whole;
        if (step == 1)
            test->gl->ClearTexSubImage(surface->image, 0, rect.x, rect.y, 0, rect.width,
                                       rect.height, 1, pixels_format(&texel), texel.type,
                                       texel.bytes);
        else
            test->gl->ClearTexImage(surface->image, 0, pixels_format(&texel), texel.type,
                                    step ? NULL : texel.bytes);
        for (int i = 0; i < rect.width * rect.height; i++)
            expect_texel(test, rect.x + i % rect.width, rect.y + i / rect.width,
                         step == 2 ? 0 : 0xb7, step == 2 ? 0 : 0.625F);
        check_and_seed(test);
    }
    pixels_free(&texel);
}

enum download { BOUND, BY_NAME, PART_BY_NAME, BY_NAME_EXT };

static void download(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    const struct surface *surface = &test->canvas->surface;
    enum download method = (enum download)test->choices[0];
    struct rect rect = method == PART_BY_NAME ? part : test->canvas->whole;
    struct pixels pixels = {.type = surface->kind.format->transfer_type, rect.width, rect.height};
    GLenum format = pixels_format(&pixels);

    draw_in_busy_state(test, test->canvas->whole);
    pixels_allocate(&pixels);
    pixels_set_store(test, &pixels, true);
    gl->BindTexture(GL_TEXTURE_2D, method == BOUND ? surface->image : 0);
    if (method == BOUND)
        gl->GetTexImage(GL_TEXTURE_2D, 0, format, pixels.type, pixels.bytes);
    else if (method == BY_NAME_EXT)
        gl->GetTextureImageEXT(surface->image, GL_TEXTURE_2D, 0, format, pixels.type, pixels.bytes);
    else if (method == BY_NAME)
        gl->GetTextureImage(surface->image, 0, format, pixels.type, (GLsizei)pixels.size,
                            pixels.bytes);
    else
        gl->GetTextureSubImage(surface->image, 0, rect.x, rect.y, 0, rect.width, rect.height, 1,
                               format, pixels.type, (GLsizei)pixels.size, pixels.bytes);
    check_pixels(test, &pixels, rect.x, rect.y, 0);
    pixels_free(&pixels);
}

static void copy_from_framebuffer(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    const struct surface *surface = &test->canvas->surface;
    struct canvas *source = open_source(test, 40, 20);
    struct bounds from = {7, 4, 39, 20}, to = {0, 0, 32, 16};
    if (!source)
        return;
    use_hostile_state(test);
    gl->StencilMask(0);
    gl->BindFramebuffer(GL_FRAMEBUFFER, source->surface.framebuffer);
    gl->BindTexture(GL_TEXTURE_2D, surface->image);
    if (test->choices[0]) {
        from = (struct bounds){9, 2, 9 + part.width, 2 + part.height};
        to = (struct bounds){part.x, part.y, part.x + part.width, part.y + part.height};
        gl->CopyTexSubImage2D(GL_TEXTURE_2D, 0, part.x, part.y, 9, 2, part.width, part.height);
    } else {
        gl->CopyTexImage2D(GL_TEXTURE_2D, 0, surface->kind.format->internal_format, 7, 4, 32, 16,
                           0);
    }
    expect_blit(test, source, from, to, DEPTH_AND_STENCIL);
    check_canvas(test);
}

static void copy_image(struct test *test)
{
    const struct surface *surface = &test->canvas->surface;
    struct canvas *source = open_source(test, 40, 20);
    GLenum target = surface->kind.texture ? GL_TEXTURE_2D : GL_RENDERBUFFER;
    if (!source)
        return;
    use_hostile_state(test);
    test->gl->StencilMask(0);
    test->gl->CopyImageSubData(source->surface.image, target, 0, 9, 2, 0, surface->image, target, 0,
                               part.x, part.y, 0, part.width, part.height, 1);
    expect_blit(test, source, (struct bounds){9, 2, 9 + part.width, 2 + part.height},
                (struct bounds){part.x, part.y, part.x + part.width, part.y + part.height},
                DEPTH_AND_STENCIL);
    check_canvas(test);
}

static const struct choice uploads[] = {{"sub_image", SUB_IMAGE},
                                        {"image", IMAGE},
                                        {"whole_sub_image", WHOLE_SUB_IMAGE},
                                        {"strided", STRIDED, {11, 30}},
                                        {"buffer", FROM_BUFFER, NEEDS_PIXEL_BUFFERS},
                                        {"named", NAMED, NEEDS_DSA},
                                        {"named_ext", NAMED_EXT, NEEDS_EXT_DSA},
                                        {"converted", CONVERTED, {30, 0}},
                                        {0}};
static const struct choice downloads[] = {
    {"bound", BOUND, {30, 0}},
    {"named", BY_NAME, NEEDS_DSA},
    {"part", PART_BY_NAME, {45, 0, "GL_ARB_get_texture_sub_image"}},
    {"named_ext", BY_NAME_EXT, NEEDS_EXT_DSA},
    {0}};
static const struct choice extents[] = {{"sub_image", true}, {"image", false}, {0}};

#define TEXTURES .surfaces = "d24s8_texture d32fs8_texture s8_texture"

const struct test_case uploads_cases[] = {
    {"texture.upload", upload_between_draws, .axes = {uploads}, TEXTURES, .quick = QUICK_FIRST},
    {"texture.upload_unsized", upload_unsized, .contexts = CONTEXT_COMPAT | CONTEXT_ES,
     .needs = {30, 0, "GL_OES_depth_texture"}, .surfaces = "d24s8_texture"},
    {"texture.upload_invalidated", upload_after_invalidation,
     .needs = {43, 30, "GL_ARB_invalidate_subdata"}, .surfaces = "d24s8_texture d32fs8_texture"},
    {"texture.clear", clear_texture, TEXTURES,
     .needs = {44, 0, "GL_ARB_clear_texture GL_EXT_clear_texture"}},
    {"texture.download", download, .axes = {downloads}, TEXTURES},
    {"texture.copy", copy_from_framebuffer, .axes = {extents}, .needs = {30, 0, NULL},
     .surfaces = "d24s8_texture d32fs8_texture"},
    {"texture.copy_image", copy_image,
     .needs = {43, 32, "GL_ARB_copy_image GL_EXT_copy_image GL_OES_copy_image"},
     .surfaces = "d24s8_texture d32fs8_texture s8_texture d24s8 s8"},
    {"no_error.upload", upload_between_draws, .axes = {uploads}, .surfaces = "d24s8_texture",
     .no_error = true},
    {0},
};
