/* Stencil values belong to the image, and a draw uses the image that is currently attached
 * (GL 4.6 sections 9.2 and 9.4). */
#include "cases/support/clearing.h"
#include "cases/support/objects.h"

/* ES 2 has no point for both halves at once. */
static void attach_both_halves(struct test *test, const struct surface *surface)
{
    if (surface->depth_bits)
        attach_surface_image(test, GL_DEPTH_ATTACHMENT, surface);
    attach_surface_image(test, GL_STENCIL_ATTACHMENT, surface);
}

static void resize_renderbuffer(struct test *test, GLuint name, GLenum format, struct rect size)
{
    test->gl->BindRenderbuffer(GL_RENDERBUFFER, name);
    test->gl->RenderbufferStorage(GL_RENDERBUFFER, format, size.width, size.height);
}

static void reallocate(struct test *test)
{
    static const struct rect sizes[] = {{0, 0, 70, 37}, {0, 0, 9, 5}, {0, 0, 9, 5}, {0, 0, 40, 5}};
    const struct surface *surface = &test->canvas->surface;
    const struct surface_format *format = surface->kind.format;
    GLenum colour = surface_colour_format(test);
    if (surface->kind.texture && !REQUIRE(test, {20, 30, "GL_ARB_texture_non_power_of_two"}))
        return;
    for (size_t i = 0; i < SP_COUNT(sizes) && test_running(test); i++) {
        test_note(test, "after new storage of %d by %d", sizes[i].width, sizes[i].height);
        draw_in_busy_state(test, test->canvas->whole);
        test->gl->StencilMask(~0U);
        clear_through(test, CLEAR_WITH_BOTH, scaled(test, 0x71));
        resize_renderbuffer(test, surface->colour_image, colour, sizes[i]);
        if (surface->kind.texture) {
            test->gl->BindTexture(GL_TEXTURE_2D, surface->image);
            test->gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)format->internal_format, sizes[i].width,
                                 sizes[i].height, 0, format->transfer_format, format->transfer_type,
                                 NULL);
        } else {
            resize_renderbuffer(test, surface->image, format->internal_format, sizes[i]);
        }
        if (!canvas_adopt(test, surface->framebuffer, surface->name, sizes[i].width,
                          sizes[i].height))
            return;
        clear_through(test, CLEAR_WITH_BOTH, scaled(test, 0x71));
        use_busy_state(test);
        check_draw(test);
    }
}

static void change_format(struct test *test)
{
    const struct surface *surface = &test->canvas->surface;
    draw_in_busy_state(test, test->canvas->whole);
    resize_renderbuffer(test, surface->image, GL_DEPTH32F_STENCIL8, test->canvas->whole);
    if (!canvas_adopt(test, surface->framebuffer, "d32fs8", surface->width, surface->height))
        return;
    seed_canvas(test);
    check_draw(test);
}

/* The test stays enabled while the buffer comes and goes. */
static void detach_between_draws(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    struct canvas *with = test->canvas;
    const struct surface *surface = &with->surface;
    draw_in_busy_state(test, tile_at(0));
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 0);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER, 0);
    paint_rect(test, tile_at(1), CLOCKWISE);
    test->tracking = false;
    gl->Clear(GL_STENCIL_BUFFER_BIT);
    test->tracking = true;
    for (int i = 0; i < TILE_WIDTH * TILE_HEIGHT; i++)
        canvas_sample(with, TILE_WIDTH + i % TILE_WIDTH, i / TILE_WIDTH, 0)->colour = WHITE;
    attach_both_halves(test, surface);
    draw_both_windings(test, tile_at(2));
    check_canvas(test);
}

static void exchange_images(struct test *test)
{
    struct canvas *first = test->canvas, *second = open_source(test, first->whole.width, 16);
    if (!second)
        return;
    use_busy_state(test);
    set_colour_writes(test, false);
    for (int tile = 0; tile < 3; tile++) {
        test->canvas = tile == 1 ? second : first;
        attach_both_halves(test, &test->canvas->surface);
        draw_both_windings(test, tile_at(tile));
    }
    check_canvas(test);
    check_other_canvas(test, second);
}

/* Two framebuffers with one stencil image. The second's colour buffer may be smaller. */
static void share_an_image(struct test *test)
{
    struct canvas *first = test->canvas;
    int shrink = test->choices[0], width = first->whole.width - shrink, height = 16 - shrink;
    if (shrink && !REQUIRE(test, {30, 30, "GL_ARB_framebuffer_object"}))
        return;
    GLuint framebuffer = make_framebuffer(test, width, height);
    attach_both_halves(test, &first->surface);
    struct canvas *second = canvas_adopt(test, framebuffer, first->surface.name, width, height);
    if (!second)
        return;
    test->gl->Clear(GL_COLOR_BUFFER_BIT);
    use_busy_state(test);
    for (int turn = 0; turn < 4; turn++) {
        struct canvas *drawn = turn % 2 ? second : first;
        canvas_select(test, drawn);
        draw_both_windings(test, drawn->whole);
        share_expectations(turn % 2 ? first : second, drawn);
    }
    check_canvas(test);
    /* Outside the smallest attachment, an image is undefined once it has been drawn to. */
    forget_rect(first, (struct rect){width, 0, shrink, 16});
    forget_rect(first, (struct rect){0, height, width, shrink});
    check_other_canvas(test, first);
}

/* An image lives on in the framebuffers that are not bound when its name is deleted. */
static void delete_attached_image(struct test *test)
{
    const struct surface *surface = &test->canvas->surface;
    test->gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
    (surface->kind.texture ? test->gl->DeleteTextures
                           : test->gl->DeleteRenderbuffers)(1, &surface->image);
    canvas_select(test, test->canvas);
    use_busy_state(test);
    check_draw(test);
}

static void draw_without_colour(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    GLuint framebuffer = 0;
    gl->GenFramebuffers(1, &framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach_both_halves(test, &test->canvas->surface);
    if (!test->info->es) {
        gl->DrawBuffer(GL_NONE);
        gl->ReadBuffer(GL_NONE);
    }
    if (!check_framebuffer(test, test->canvas->surface.name))
        return;
    test->shadow.colour_mask = 0;
    draw_in_busy_state(test, test->canvas->whole);
    use_scissor(test, (struct rect){3, 2, 9, 9});
    gl->StencilMask(~0U);
    clear_through(test, CLEAR_ALONE, scaled(test, 0x71));
    test->shadow.colour_mask = 15;
    check_canvas(test);
}

enum attach_method {
    BOTH_AT_ONCE,
    TO_READ_FRAMEBUFFER,
    NAMED,
    NAMED_EXT,
    IMMUTABLE,
    NAMED_TEXTURE
};

static void attach_in_another_way(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    const GLenum point = GL_DEPTH_STENCIL_ATTACHMENT, format = GL_DEPTH24_STENCIL8;
    enum attach_method method = (enum attach_method)test->choices[0];

    GLuint framebuffer = make_framebuffer(test, 32, 16);
    GLuint image = method == IMMUTABLE || method == NAMED_TEXTURE
                       ? make_texture(test, GL_TEXTURE_2D)
                       : make_renderbuffer(test, format, method < NAMED ? 32 : 1, 16);
    if (method == NAMED || method == NAMED_EXT) {
        gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
        gl->BindRenderbuffer(GL_RENDERBUFFER, 0);
        (method == NAMED ? gl->NamedRenderbufferStorage
                         : gl->NamedRenderbufferStorageEXT)(image, format, 32, 16);
        (method == NAMED ? gl->NamedFramebufferRenderbuffer : gl->NamedFramebufferRenderbufferEXT)(
            framebuffer, point, GL_RENDERBUFFER, image);
    } else if (method == NAMED_TEXTURE) {
        gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
        gl->TextureStorage2D(image, 1, format, 32, 16);
        gl->NamedFramebufferTexture(framebuffer, point, image, 0);
    } else if (method == IMMUTABLE) {
        gl->TexStorage2D(GL_TEXTURE_2D, 1, format, 32, 16);
        gl->FramebufferTexture2D(GL_FRAMEBUFFER, point, GL_TEXTURE_2D, image, 0);
    } else {
        if (method == TO_READ_FRAMEBUFFER)
            gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
        gl->FramebufferRenderbuffer(method == BOTH_AT_ONCE ? GL_FRAMEBUFFER : GL_READ_FRAMEBUFFER,
                                    point, GL_RENDERBUFFER, image);
    }
    struct canvas *canvas = canvas_adopt(test, framebuffer, "d24s8", 32, 16);
    if (!canvas || !check_that(test, canvas->bits >= 8 && canvas->surface.depth_bits >= 24,
                               "the framebuffer has %u stencil bits and %d depth bits",
                               canvas->bits, canvas->surface.depth_bits))
        return;
    seed_canvas(test);
    use_busy_state(test);
    check_draw(test);
}

/* The draw goes through the extension's framebuffer, and the rest through the canvas's own. */
static void attach_by_extension(struct test *test)
{
    const struct surface *surface = &test->canvas->surface;
    test->gl->BindRenderbufferEXT(GL_RENDERBUFFER, surface->image);
    test->gl->RenderbufferStorageEXT(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, surface->width,
                                     surface->height);
    seed_canvas(test);
    GLuint framebuffer = make_ext_framebuffer(test, surface);
    draw_in_busy_state(test, test->canvas->whole);
    test->gl->DeleteFramebuffersEXT(1, &framebuffer);
    check_canvas(test);
}

/* ES 3.0 section 4.4.4.2. With EXT_separate_depth_stencil, a driver may take this pair or not. */
static void attach_two_images(struct test *test)
{
    test->gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                                      make_renderbuffer(test, GL_STENCIL_INDEX8, 32, 16));
    bool may_differ = sp_gl_has(test->info, "GL_EXT_separate_depth_stencil");
    GLenum status = test->gl->CheckFramebufferStatus(GL_FRAMEBUFFER);
    check_equal(test, status,
                may_differ && status == GL_FRAMEBUFFER_COMPLETE ? status
                                                                : GL_FRAMEBUFFER_UNSUPPORTED,
                "the status of a framebuffer whose depth and stencil are two images");
}

static void attach_depth_as_stencil(struct test *test)
{
    make_framebuffer(test, 32, 16);
    test->gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                                      make_renderbuffer(test, GL_DEPTH_COMPONENT16, 32, 16));
    check_that(test, test->gl->CheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE,
               "a framebuffer with a depth image for its stencil is complete");
}

static const struct choice sizes[] = {{"same_size", 0}, {"smaller_colour", 5}, {0}};
static const struct choice methods[] = {{"both_at_once", BOTH_AT_ONCE},
                                        {"read_framebuffer", TO_READ_FRAMEBUFFER},
                                        {"named", NAMED, NEEDS_DSA},
                                        {"named_ext", NAMED_EXT, NEEDS_EXT_DSA},
                                        {"immutable", IMMUTABLE, NEEDS_TEXTURE_STORAGE},
                                        {"named_texture", NAMED_TEXTURE, NEEDS_DSA},
                                        {0}};

#define IMAGES .surfaces = "d24s8 d24s8_texture s8"

const struct test_case attachments_cases[] = {
    {"attachment.resized", reallocate, IMAGES, .quick = QUICK_FIRST},
    {"attachment.new_format", change_format, .needs = NEEDS_GL3, .surfaces = "d24s8"},
    {"attachment.detached", detach_between_draws, IMAGES, .width = 3 * TILE_WIDTH,
     .quick = QUICK_FIRST},
    {"attachment.exchanged", exchange_images, IMAGES, .width = 3 * TILE_WIDTH},
    {"attachment.shared", share_an_image, .axes = {sizes}, IMAGES},
    {"attachment.deleted", delete_attached_image, IMAGES},
    {"attachment.no_colour", draw_without_colour, IMAGES},
    {"attachment.way", attach_in_another_way, .axes = {methods}, .needs = NEEDS_GL3},
    {"attachment.way.ext", attach_by_extension, .needs = NEEDS_EXT_FRAMEBUFFERS,
     .surfaces = "d24s8"},
    {"attachment.two_images", attach_two_images, .needs = {0, 30, NULL}, .surfaces = "d24s8"},
    {"attachment.depth_as_stencil", attach_depth_as_stencil, .needs = NEEDS_FRAMEBUFFERS},
    {"no_error.attachment", attach_in_another_way, .axes = {methods}, .needs = NEEDS_GL3,
     .no_error = true},
    {0},
};
