/* A stencil format where it does not belong: on a target that takes none, at another attachment
 * point, or at one end of a copy with another format at the other (GL 4.6 core profile, sections
 * 8.5, 8.9, 9.4.1, 18.3.1 and 18.3.2). */
#include "cases/support/objects.h"
#include "cases/support/pixels.h"

enum misuse { IMAGE_3D, PROXY_3D, STORAGE_3D, BUFFER_TEXTURE, MIPMAPS };

static void use_illegal_target(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    const struct surface *surface = &test->canvas->surface;
    const struct surface_format *format = surface->kind.format;
    enum misuse misuse = (enum misuse)test->choices[0];
    GLuint names[2] = {0};
    gl->GenTextures(1, &names[0]);
    gl->BindTexture(misuse == BUFFER_TEXTURE ? GL_TEXTURE_BUFFER : GL_TEXTURE_3D, names[0]);
    if (misuse == BUFFER_TEXTURE) {
        gl->GenBuffers(1, &names[1]);
        gl->BindBuffer(GL_TEXTURE_BUFFER, names[1]);
        gl->BufferData(GL_TEXTURE_BUFFER, 64, NULL, GL_STATIC_DRAW);
        gl->TexBuffer(GL_TEXTURE_BUFFER, format->internal_format, names[1]);
    } else if (misuse == STORAGE_3D) {
        gl->TexStorage3D(GL_TEXTURE_3D, 1, format->internal_format, 4, 4, 4);
    } else if (misuse == MIPMAPS) {
        gl->BindTexture(GL_TEXTURE_2D, surface->image);
        gl->GenerateMipmap(GL_TEXTURE_2D);
    } else {
        gl->TexImage3D(misuse == PROXY_3D ? GL_PROXY_TEXTURE_3D : GL_TEXTURE_3D, 0,
                       (GLint)format->internal_format, 4, 4, 4, 0, format->transfer_format,
                       format->transfer_type, NULL);
    }
    check_error(test, misuse == BUFFER_TEXTURE ? GL_INVALID_ENUM : GL_INVALID_OPERATION,
                "the call with the format of %s", format->name);
    check_canvas(test);
}

static struct canvas *open_other(struct test *test)
{
    static const char *const names[] = {"d24s8", "d32fs8", "s8", "d24"};
    struct canvas *canvas = test->canvas,
                  *source = canvas_open(test, names[test->choices[0]], 32, 16);
    if (source) {
        seed_noise(test, 3);
        seed_depth(test, source->left, DEPTH_MIDDLE);
        canvas_select(test, canvas);
    }
    return source;
}

/* The spec compares "the depth and stencil buffer formats". Where one side has no buffer of the
 * kind that is not copied, drivers differ on whether that counts. */
static void blit_between_formats(struct test *test)
{
    static const GLbitfield masks[] = {GL_STENCIL_BUFFER_BIT, GL_DEPTH_BUFFER_BIT,
                                       DEPTH_AND_STENCIL};
    struct canvas *source = open_other(test);
    struct bounds all = {0, 0, 32, 16};
    for (size_t i = 0; source && i < SP_COUNT(masks) && test_running(test); i++) {
        const struct surface_format *from = source->surface.kind.format,
                                    *to = test->canvas->surface.kind.format;
        test_note(test, "after a blit with the mask 0x%x", masks[i]);
        if (from->depth && from->stencil && to->depth && to->stencil) {
            blit(test, source, all, all, masks[i], GL_NEAREST);
            check_error(test, GL_INVALID_OPERATION, "a blit between two packed formats");
        } else {
            blit_unless_refused(test, source, all, all, masks[i]);
        }
        check_and_seed(test);
    }
}

static void copy_between_formats(struct test *test)
{
    struct canvas *source = open_other(test);
    if (!source)
        return;
    test->gl->CopyImageSubData(source->surface.image, GL_RENDERBUFFER, 0, 0, 0, 0,
                               test->canvas->surface.image, GL_RENDERBUFFER, 0, 0, 0, 0, 8, 8, 1);
    check_error(test, GL_INVALID_OPERATION, "glCopyImageSubData between two formats");
    check_canvas(test);
}

/* On ES, the source and the destination may not be the same buffer (ES 3.0 section 4.3.3). */
static void blit_to_itself(struct test *test)
{
    blit(test, test->canvas, (struct bounds){0, 0, 8, 8}, (struct bounds){16, 8, 24, 16},
         GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    check_error(test, GL_INVALID_OPERATION, "a blit of a stencil buffer to itself");
    check_canvas(test);
}

/* A driver may instead refuse an image that does not suit GL_DEPTH_STENCIL_ATTACHMENT. */
static void attach_at_wrong_points(struct test *test)
{
    static const GLenum points[] = {GL_STENCIL_ATTACHMENT, GL_DEPTH_ATTACHMENT,
                                    GL_COLOR_ATTACHMENT0, GL_DEPTH_STENCIL_ATTACHMENT};
    const struct surface *surface = &test->canvas->surface;
    const struct surface_format *format = surface->kind.format;
    const bool suits[] = {format->stencil, format->depth, false, format->stencil && format->depth};
    for (size_t i = 0; i < SP_COUNT(points) && test_running(test); i++) {
        if (suits[i])
            continue;
        make_framebuffer(test, 32, 16);
        attach_surface_image(test, points[i], surface);
        GLenum error = test->gl->GetError();
        if (points[i] == GL_DEPTH_STENCIL_ATTACHMENT && error == GL_INVALID_OPERATION)
            continue;
        test_note(test, "with the image attached to the point 0x%x", points[i]);
        check_equal(test, error, GL_NO_ERROR, "the error of attaching it");
        check_equal(test, test->gl->CheckFramebufferStatus(GL_FRAMEBUFFER),
                    GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT, "the framebuffer's status");
        test->tracking = false;
        test->gl->Clear(GL_STENCIL_BUFFER_BIT);
        test->tracking = true;
        check_error(test, GL_INVALID_FRAMEBUFFER_OPERATION, "a clear of that framebuffer");
    }
    check_canvas(test);
}

static const struct choice misuses[] = {
    {"texture_3d", IMAGE_3D},
    {"proxy_3d", PROXY_3D, NEEDS_DESKTOP},
    {"storage_3d", STORAGE_3D, {42, 30, "GL_ARB_texture_storage"}},
    {"buffer_texture", BUFFER_TEXTURE, {31, 32}},
    {0}};
static const struct choice mipmaps[] = {{"generate_mipmap", MIPMAPS}, {0}};
static const struct choice but_d24s8[] = {{"from_d32fs8", 1}, {"from_s8", 2}, {"from_d24", 3}, {0}};
static const struct choice but_d32fs8[] = {{"from_d24s8", 0}, {"from_s8", 2}, {0}};
static const struct choice but_s8[] = {{"from_d24s8", 0}, {"from_d32fs8", 1}, {0}};

#define TEXTURES .surfaces = "d24s8_texture d32fs8_texture s8_texture", .needs = NEEDS_GL3
#define IMAGE_COPIES .needs = {43, 32, "GL_ARB_copy_image GL_EXT_copy_image GL_OES_copy_image"}

const struct test_case mismatches_cases[] = {
    {"transfer.error.target", use_illegal_target, .axes = {misuses}, TEXTURES},
    {"transfer.error.es", use_illegal_target, .axes = {mipmaps}, TEXTURES, .contexts = CONTEXT_ES},
    {"transfer.error.blit.d24s8", blit_between_formats, .axes = {but_d24s8}, .surfaces = "d24s8",
     .needs = NEEDS_GL3},
    {"transfer.error.copy_image.d24s8", copy_between_formats, .axes = {but_d24s8},
     .surfaces = "d24s8", IMAGE_COPIES},
    {"transfer.error.blit.d32fs8", blit_between_formats, .axes = {but_d32fs8}, .surfaces = "d32fs8",
     .needs = NEEDS_GL3},
    {"transfer.error.copy_image.d32fs8", copy_between_formats, .axes = {but_d32fs8},
     .surfaces = "d32fs8", IMAGE_COPIES},
    {"transfer.error.blit.s8", blit_between_formats, .axes = {but_s8}, .surfaces = "s8",
     .needs = NEEDS_GL3},
    {"transfer.error.copy_image.s8", copy_between_formats, .axes = {but_s8}, .surfaces = "s8",
     IMAGE_COPIES},
    {"transfer.error.es.blit_to_itself", blit_to_itself, .surfaces = "d24s8 s8", .needs = NEEDS_GL3,
     .contexts = CONTEXT_ES},
    {"attachment.wrong_point", attach_at_wrong_points, .any_bits = true, .needs = NEEDS_GL3,
     .surfaces = "d24s8 d24s8_texture s8 s8_texture d24 d24_texture"},
    {0},
};
