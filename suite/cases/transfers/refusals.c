/* A transfer that GL forbids raises its error, and changes no image and no memory (GL 4.6 sections
 * 8.4.4, 8.5, 8.6, 8.11.4, 8.21 and 18.1 to 18.3). */
#include "cases/support/objects.h"
#include "cases/support/pixels.h"
#include "cases/support/transfer_plan.h"

#include "calls/prototype.h"

#include <string.h>

enum { SIZE = 4, BYTES = SIZE * SIZE * 16, DEPTH_TO_COLOUR = OPERATION_COUNT };

/* Where two errors apply, a driver may raise either, and keep both (section 2.3.1). */
static void check_either_error(struct test *test, GLenum first, GLenum second)
{
    if (first == second) {
        check_error(test, first, "the error of the call");
        return;
    }
    GLenum error = test->gl->GetError(), other = error == first ? second : first;
    check_allowed(test, error == first || error == second, error, first, "the error of the call");
    error = test->gl->GetError();
    check_allowed(test, !error || error == other, error, GL_NO_ERROR, "a second error of the call");
}

/* Transfers SIZE by SIZE pixels of the bound 2D texture, or of the bound framebuffers. */
static void transfer(struct test *test, int operation, const struct surface_format *image,
                     GLenum format, GLenum type, void *data)
{
    const struct sp_gl *gl = test->gl;
    GLenum copied = format == GL_STENCIL_INDEX ? GL_STENCIL : format;
    if (operation == TEX_IMAGE)
        gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)image->internal_format, SIZE, SIZE, 0, format, type,
                       data);
    else if (operation == TEX_SUB_IMAGE)
        gl->TexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIZE, SIZE, format, type, data);
    else if (operation == CLEAR_TEX_IMAGE)
        gl->ClearTexImage(test->canvas->surface.image, 0, format, type, data);
    else if (operation == GET_TEX_IMAGE)
        gl->GetTexImage(GL_TEXTURE_2D, 0, format, type, data);
    else if (operation == COPY_TEX_IMAGE)
        gl->CopyTexImage2D(GL_TEXTURE_2D, 0, image->internal_format, 0, 0, SIZE, SIZE, 0);
    else if (operation == COPY_TEX_SUB_IMAGE)
        gl->CopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, SIZE, SIZE);
    else if (operation == READ_PIXELS)
        gl->ReadPixels(0, 0, SIZE, SIZE, format, type, data);
    else if (operation == DRAW_PIXELS)
        gl->DrawPixels(SIZE, SIZE, format, type, data);
    else
        gl->CopyPixels(SIZE, 0, SIZE, SIZE,
                       operation == DEPTH_TO_COLOUR ? GL_DEPTH_STENCIL_TO_RGBA_NV : copied);
}

static void check_refused(struct test *test, int operation, const struct surface_format *image,
                          GLenum format, GLenum type, GLenum other_error)
{
    uint32_t data[BYTES / 4], before[BYTES / 4];
    if (!test_running(test))
        return;
    memset(before, PADDING, sizeof before);
    memcpy(data, before, sizeof data);
    test_note(test, "with the format %s and the type %s", enum_text(format).text,
              enum_text(type).text);
    transfer(test, operation, image, format, type, data);
    check_either_error(test, GL_INVALID_OPERATION, other_error);
    check_that(test, memcmp(data, before, sizeof data) == 0,
               "the call that raised an error wrote to client memory");
}

static bool prepare(struct test *test, int operation)
{
    if (operation == DRAW_PIXELS || operation >= COPY_PIXELS_TO) {
        if (require_draw_pixels(test))
            set_raster_position(test, 0, 0);
    } else if (test->canvas->surface.kind.texture) {
        test->gl->BindTexture(GL_TEXTURE_2D, test->canvas->surface.image);
    }
    return test_running(test);
}

static bool suits_image(int operation, const struct surface_format *image, GLenum format)
{
    if (format == image->transfer_format)
        return true;
    if (operation == GET_TEX_IMAGE)
        return image->transfer_format == GL_DEPTH_STENCIL;
    return operation != CLEAR_TEX_IMAGE && image->depth && format != GL_STENCIL_INDEX;
}

/* A context that has no stencil textures may not know the format at all. */
static GLenum error_for_format(const struct test *test, GLenum format)
{
    return format == GL_STENCIL_INDEX && !OFFERS(test, NEEDS_STENCIL_TEXTURES)
               ? GL_INVALID_ENUM
               : GL_INVALID_OPERATION;
}

static void use_other_formats(struct test *test)
{
    static const char *const names[] = {"d24s8", "d24", "s8"};
    const struct surface_format *image = test->canvas->surface.kind.format;
    int operation = test->choices[0];
    for (size_t i = 0; i < SP_COUNT(names) && prepare(test, operation); i++) {
        const struct surface_format *client = surface_format_find(names[i]);
        if (!suits_image(operation, image, client->transfer_format))
            check_refused(test, operation, image, client->transfer_format, client->transfer_type,
                          error_for_format(test, client->transfer_format));
    }
    check_canvas(test);
}

static void use_colour_formats(struct test *test)
{
    static const GLenum formats[] = {GL_RGBA, GL_RED, GL_RED_INTEGER};
    for (size_t i = 0; i < SP_COUNT(formats) && prepare(test, test->choices[0]); i++)
        check_refused(test, test->choices[0], test->canvas->surface.kind.format, formats[i],
                      GL_UNSIGNED_BYTE, GL_INVALID_OPERATION);
    check_canvas(test);
}

static void use_colour_texture(struct test *test)
{
    static const struct surface_format colour = {.internal_format = GL_RGBA8};
    make_texture(test, GL_TEXTURE_2D);
    transfer(test, TEX_IMAGE, &colour, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    check_refused(test, test->choices[0], &colour, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
                  GL_INVALID_OPERATION);
    check_refused(test, test->choices[0], &colour, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
                  error_for_format(test, GL_STENCIL_INDEX));
}

/* Each packed type has a fixed number of components, and none has just one (section 8.4.4.2). */
static void use_other_types(struct test *test)
{
    /* clang-format off */
    static const GLenum colour_types[] = {
        GL_UNSIGNED_BYTE_3_3_2, GL_UNSIGNED_BYTE_2_3_3_REV, GL_UNSIGNED_SHORT_5_6_5,
        GL_UNSIGNED_SHORT_5_6_5_REV, GL_UNSIGNED_SHORT_4_4_4_4, GL_UNSIGNED_SHORT_4_4_4_4_REV,
        GL_UNSIGNED_SHORT_5_5_5_1, GL_UNSIGNED_SHORT_1_5_5_5_REV, GL_UNSIGNED_INT_8_8_8_8,
        GL_UNSIGNED_INT_8_8_8_8_REV, GL_UNSIGNED_INT_10_10_10_2, GL_UNSIGNED_INT_2_10_10_10_REV,
        GL_UNSIGNED_INT_10F_11F_11F_REV};
    /* clang-format on */
    const struct surface_format *image = test->canvas->surface.kind.format;
    int operation = test->choices[0];
    GLenum format = image->transfer_format;
    GLenum error = image->depth || test->info->es ? GL_INVALID_ENUM : GL_INVALID_OPERATION;
    if (!prepare(test, operation))
        return;
    for (const struct choice *type = transfer_axes[AXIS_TYPE]; type->name; type++)
        if (is_packed_type((GLenum)type->value) != image->depth ||
            (test->info->es && (GLenum)type->value != image->transfer_type))
            check_refused(test, operation, image, format, (GLenum)type->value, error);
    if (image->depth)
        check_refused(test, operation, image, format, GL_BITMAP, GL_INVALID_ENUM);
    for (size_t i = 0; i < SP_COUNT(colour_types); i++)
        check_refused(test, operation, image, format, colour_types[i], error);
    check_canvas(test);
}

/* It is apart from the other packed types, since real drivers get it wrong. */
static void use_shared_exponent_type(struct test *test)
{
    check_refused(test, READ_PIXELS, NULL, GL_STENCIL_INDEX, GL_UNSIGNED_INT_5_9_9_9_REV,
                  GL_INVALID_OPERATION);
}

static void check_refused_for(struct test *test, int operation, const char *name)
{
    const struct surface_format *image = surface_format_find(name);
    if (operation == COPY_TEX_IMAGE || operation == COPY_TEX_SUB_IMAGE) {
        if (!needs_met(image->texture, test->info))
            return;
        make_texture(test, GL_TEXTURE_2D);
        transfer(test, TEX_IMAGE, image, image->transfer_format, image->transfer_type, NULL);
    }
    check_refused(test, operation, image, image->transfer_format, image->transfer_type,
                  test->info->es ? GL_INVALID_ENUM : GL_INVALID_OPERATION);
}

/* The selected framebuffer lacks depth or stencil. A copy of pixels has it at each end in turn. */
static void use_absent_buffer(struct test *test)
{
    struct canvas *lacking = test->canvas;
    int operation = test->choices[0];
    bool two_ends = operation == COPY_PIXELS_TO || operation == COPY_PIXELS_FROM;
    struct canvas *whole = two_ends ? canvas_open(test, "d24s8", 32, 16) : lacking;
    if (lacking->bits && lacking->surface.depth_bits)
        test_skip(test, "the driver gives this surface both depth and stencil");
    if (!whole || !prepare(test, operation))
        return;
    if (two_ends)
        test->gl->BindFramebuffer(operation == COPY_PIXELS_TO ? GL_DRAW_FRAMEBUFFER
                                                              : GL_READ_FRAMEBUFFER,
                                  lacking->surface.framebuffer);
    check_refused_for(test, operation, "d24s8");
    if (!lacking->bits)
        check_refused_for(test, operation, "s8");
    check_other_canvas(test, whole);
    check_other_canvas(test, lacking);
}

/* No pixel comes out of a multisampled framebuffer object, and on ES no stencil is copied into a
 * texture at all (ES 3.2 section 8.6). */
static void use_forbidden_source(struct test *test)
{
    const struct surface_format *format = test->canvas->surface.kind.format;
    int operation = test->choices[0];
    if (operation == COPY_TEX_IMAGE || operation == COPY_TEX_SUB_IMAGE)
        test_require(test, format->texture);
    if (!prepare(test, operation))
        return;
    check_refused_for(test, operation, format->name);
    check_canvas(test);
}

/* The image needs one byte more than there is, and then starts where no element may. */
static void use_small_buffer(struct test *test)
{
    const struct surface_format *image = test->canvas->surface.kind.format;
    int operation = test->choices[0];
    GLenum target = packs_pixels(operation) ? GL_PIXEL_PACK_BUFFER : GL_PIXEL_UNPACK_BUFFER;
    struct pixels pixels = {.type = image->transfer_type, SIZE, SIZE};
    GLuint buffer = 0;
    if (!prepare(test, operation))
        return;
    test->gl->GenBuffers(1, &buffer);
    test->gl->BindBuffer(target, buffer);
    for (uintptr_t offset = 0; offset <= image->depth; offset++) {
        GLsizeiptr size = offset ? BYTES : (GLsizeiptr)pixels_byte_offset(&pixels, 0, SIZE) - 1;
        test->gl->BufferData(target, size, NULL, GL_STREAM_COPY);
        transfer(test, operation, image, image->transfer_format, pixels.type, (void *)offset);
        check_error(test, GL_INVALID_OPERATION, "a transfer with a pixel buffer %s",
                    offset ? "at an offset of 1" : "that is one byte too small");
    }
    test->gl->BindBuffer(target, 0);
    check_canvas(test);
}

/* clang-format off */
#define IMAGE {"tex_image", TEX_IMAGE}
#define SUB_IMAGE {"tex_sub_image", TEX_SUB_IMAGE}
#define GET {"get_tex_image", GET_TEX_IMAGE, NEEDS_DESKTOP}
#define CLEAR {"clear_tex_image", CLEAR_TEX_IMAGE, {44, 0, "GL_ARB_clear_texture GL_EXT_clear_texture"}}
#define READ {"read_pixels", READ_PIXELS, NEEDS_DESKTOP}
#define DRAW {"draw_pixels", DRAW_PIXELS, NEEDS_DESKTOP}
#define COPY_IMAGE {"copy_tex_image", COPY_TEX_IMAGE}
#define COPY_SUB_IMAGE {"copy_tex_sub_image", COPY_TEX_SUB_IMAGE}
#define COPY_FROM {"copy_pixels_from", COPY_PIXELS_FROM, NEEDS_DESKTOP}

static const struct choice of_textures[] = {IMAGE, SUB_IMAGE, GET, CLEAR, {0}};
static const struct choice texture_writes[] = {IMAGE, SUB_IMAGE, CLEAR, {0}};
static const struct choice of_bound_textures[] = {IMAGE, SUB_IMAGE, GET, {0}};
static const struct choice with_types[] = {IMAGE, SUB_IMAGE, GET, CLEAR, READ, DRAW, {0}};
static const struct choice with_buffers[] = {IMAGE, SUB_IMAGE, GET, READ, DRAW, {0}};
static const struct choice from_framebuffers[] = {READ, COPY_IMAGE, COPY_SUB_IMAGE, COPY_FROM, {0}};
static const struct choice of_framebuffers[] = {
    READ, DRAW, COPY_IMAGE, COPY_SUB_IMAGE, COPY_FROM,
    {"copy_pixels_to", COPY_PIXELS_TO, NEEDS_DESKTOP},
    {"copy_to_colour", DEPTH_TO_COLOUR, {0, 0, "GL_NV_copy_depth_to_color"}}, {0}};
static const struct choice into_textures[] = {COPY_IMAGE, COPY_SUB_IMAGE, {0}};
static const struct choice es_read[] = {{"read_pixels", READ_PIXELS}, {0}};
/* clang-format on */

/* The canvas is as large as a transfer, since a download takes all of it. */
#define SMALL .width = SIZE, .height = SIZE, .needs = NEEDS_GL3
#define TEXTURES .surfaces = "d24s8_texture s8_texture", SMALL

const struct test_case refusals_cases[] = {
    {"transfer.error.format", use_other_formats, .axes = {of_textures}, SMALL,
     .surfaces = "s8_texture d24_texture"},
    {"transfer.error.format.d24s8_texture", use_other_formats, .axes = {texture_writes}, SMALL,
     .surfaces = "d24s8_texture"},
    {"transfer.error.colour_format", use_colour_formats, .axes = {of_textures}, TEXTURES},
    {"transfer.error.colour_texture", use_colour_texture, .axes = {of_bound_textures}, SMALL},
    {"transfer.error.type", use_other_types, .axes = {with_types}, TEXTURES},
    {"transfer.error.type.shared_exponent", use_shared_exponent_type, .needs = {30, 0, NULL}},
    {"transfer.error.type.es.d24s8", use_other_types, .axes = {es_read}, .surfaces = "d24s8",
     .contexts = CONTEXT_ES, .needs = {0, 0, "GL_NV_read_depth_stencil"}},
    {"transfer.error.type.es.d32fs8", use_other_types, .axes = {es_read}, .surfaces = "d32fs8",
     .contexts = CONTEXT_ES, .needs = {0, 0, "GL_NV_read_depth_stencil"}},
    {"transfer.error.type.es.s8", use_other_types, .axes = {es_read}, .surfaces = "s8",
     .contexts = CONTEXT_ES, .needs = {0, 0, "GL_NV_read_stencil"}},
    {"transfer.error.absent_buffer", use_absent_buffer, .axes = {of_framebuffers},
     .surfaces = "s8 d24 colour window_no_stencil", .any_bits = true,
     .needs = {30, 0, "GL_ARB_framebuffer_object"}},
    {"transfer.error.absent_buffer.es", use_absent_buffer, .axes = {es_read},
     .surfaces = "d24 colour", .any_bits = true, .contexts = CONTEXT_ES,
     .needs = {0, 0, "GL_NV_read_stencil"}},
    {"transfer.error.multisampled", use_forbidden_source, .axes = {from_framebuffers},
     .surfaces = "d24s8_msaa s8_msaa", .needs = NEEDS_GL3},
    {"transfer.error.es", use_forbidden_source, .axes = {into_textures}, .surfaces = "d24s8 s8",
     .contexts = CONTEXT_ES, .needs = NEEDS_GL3},
    {"transfer.error.pixel_buffer", use_small_buffer, .axes = {with_buffers}, TEXTURES},
    {0},
};
