/* Wrappers of the calls that move pixels to and from the application's memory. */
#include "layer.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static size_t pixel_size(GLenum format, GLenum type)
{
    if (format == GL_DEPTH_STENCIL)
        return type == GL_UNSIGNED_INT_24_8 ? 4 : type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV ? 8 : 0;
    if (format == GL_RGBA || format == GL_BGRA)
        return type == GL_UNSIGNED_BYTE ? 4 : 0;
    if (format != GL_STENCIL_INDEX || type < GL_BYTE || type > GL_UNSIGNED_INT)
        return 0;
    return (size_t)1 << (type - GL_BYTE) / 2;
}

/* Lays the image out by the pixel store state. Returns its size in bytes, or 0 if the layer does
 * not know its type. `offset` is that of the first stencil byte, on a little-endian machine. */
static size_t lay_out(struct pixels *pixels, bool pack, size_t *offset)
{
    const struct context *context = current_context();
    pixels->pixel_size = pixel_size(pixels->format, pixels->type);
    if (!pixels->pixel_size || pixels->width <= 0 || pixels->height <= 0 || context->in_begin_end)
        return 0;
    size_t length = 0, rows = 0, columns = 0;
    size_t alignment = real_integer(pack ? GL_PACK_ALIGNMENT : GL_UNPACK_ALIGNMENT);
    if (sp_gl_is(&context->info, 10, 30)) {
        length = real_integer(pack ? GL_PACK_ROW_LENGTH : GL_UNPACK_ROW_LENGTH);
        rows = real_integer(pack ? GL_PACK_SKIP_ROWS : GL_UNPACK_SKIP_ROWS);
        columns = real_integer(pack ? GL_PACK_SKIP_PIXELS : GL_UNPACK_SKIP_PIXELS);
    }
    size_t row = (length ? length : (size_t)pixels->width) * pixels->pixel_size;
    pixels->row_size = (row + alignment - 1) / alignment * alignment;
    size_t start = rows * pixels->row_size + columns * pixels->pixel_size;
    *offset = start + (pixels->pixel_size == 8 ? 4 : 0);
    return start + (pixels->height - 1) * pixels->row_size + pixels->width * pixels->pixel_size;
}

static bool buffer_is_bound(GLenum binding)
{
    return sp_gl_is(&current_context()->info, 21, 30) && real_integer(binding);
}

/* Shows a finished read to the fault, unless the driver refused it. */
static void after_read(struct pixels pixels, void *data)
{
    struct event event = {.trigger = ON_READ, .function = "glReadPixels", .pixels = pixels};
    size_t offset = 0, size = fault_wants(ON_READ) ? lay_out(&event.pixels, true, &offset) : 0;
    if (!size || !keep_real_error())
        return;
    bool in_buffer = buffer_is_bound(GL_PIXEL_PACK_BUFFER_BINDING);
    if (in_buffer)
        data = real.MapBufferRange(GL_PIXEL_PACK_BUFFER, (GLintptr)data, (GLsizeiptr)size,
                                   GL_MAP_READ_BIT | GL_MAP_WRITE_BIT);
    if (!data)
        return;
    event.pixels.first = (uint8_t *)data + offset;
    fault_apply(&event);
    if (in_buffer)
        real.UnmapBuffer(GL_PIXEL_PACK_BUFFER);
}

/* Returns whether to read. */
static bool before_read(struct pixels *pixels)
{
    struct event event = {.trigger = ON_BEFORE_READ, .function = "glReadPixels", .pixels = *pixels};
    if (!current_context()->in_begin_end)
        fault_apply(&event);
    pixels->height = event.pixels.height;
    return !event.skip && !current_context()->lost;
}

static void wrap_read_pixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format,
                             GLenum type, void *data)
{
    struct pixels pixels = {width, height, format, type, .first = NULL};
    if (!before_read(&pixels))
        return;
    real.ReadPixels(x, y, width, pixels.height, format, type, data);
    after_read(pixels, data);
}

static void wrap_readn_pixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format,
                              GLenum type, GLsizei size, void *data)
{
    struct pixels pixels = {width, height, format, type, .first = NULL};
    if (!before_read(&pixels))
        return;
    real.ReadnPixels(x, y, width, pixels.height, format, type, size, data);
    after_read(pixels, data);
}

struct upload {
    const void *data; /* for the driver */
    void *copy;       /* to free */
    bool skip;
};

static struct upload before_upload(const char *function, struct pixels pixels, const void *data)
{
    struct event event = {.trigger = ON_UPLOAD, .function = function, .pixels = pixels};
    size_t offset = 0, size = 0;
    if (data && fault_wants(ON_UPLOAD) && holds_stencil(&pixels))
        size = lay_out(&event.pixels, false, &offset);
    if (!size || buffer_is_bound(GL_PIXEL_UNPACK_BUFFER_BINDING))
        return (struct upload){.data = data};
    uint8_t *copy = memcpy(sp_alloc(size, 1), data, size);
    event.pixels.first = copy + offset;
    fault_apply(&event);
    return (struct upload){copy, copy, event.skip};
}

static void wrap_draw_pixels(GLsizei width, GLsizei height, GLenum format, GLenum type,
                             const void *data)
{
    struct pixels pixels = {width, height, format, type, .first = NULL};
    struct upload upload = before_upload("glDrawPixels", pixels, data);
    struct call call = {
        .event = {.trigger = ON_DRAW_PIXELS, .function = "glDrawPixels", .pixels = pixels}};
    for (call_start(&call); call_next_pass(&call);)
        real.DrawPixels(width, height, format, type, upload.data);
    free(upload.copy);
}

static void wrap_tex_image(GLenum target, GLint level, GLint internal_format, GLsizei width,
                           GLsizei height, GLint border, GLenum format, GLenum type,
                           const void *data)
{
    struct pixels pixels = {width, height, format, type, .first = NULL};
    struct event event;
    if (!data && !buffer_is_bound(GL_PIXEL_UNPACK_BUFFER_BINDING)) {
        if (!before_storage(
                &event, "glTexImage2D", internal_format,
                (struct storage){target, .level = level, .width = width, .height = height}))
            return;
        real.TexImage2D(target, level, (GLint)event.name, event.storage.width, event.storage.height,
                        border, format, type, NULL);
        after_storage(&event);
        return;
    }
    struct upload upload = before_upload("glTexImage2D", pixels, data);
    real.TexImage2D(target, level, internal_format, width, height, border, format, type,
                    upload.skip ? NULL : upload.data);
    free(upload.copy);
}

#define SUB_IMAGE(name, type_of_texture)                                                           \
    static void wrap##name(type_of_texture texture, GLint level, GLint x, GLint y, GLsizei width,  \
                           GLsizei height, GLenum format, GLenum type, const void *data)           \
    {                                                                                              \
        struct pixels pixels = {width, height, format, type, .first = NULL};                       \
        struct upload upload = before_upload("glTexSubImage2D", pixels, data);                     \
        if (!upload.skip)                                                                          \
            real.name(texture, level, x, y, width, height, format, type, upload.data);             \
        free(upload.copy);                                                                         \
    }

SUB_IMAGE(TexSubImage2D, GLenum)
SUB_IMAGE(TextureSubImage2D, GLuint)

void wrap_pixels(struct sp_gl *wrappers)
{
    wrappers->ReadPixels = wrap_read_pixels;
    wrappers->ReadnPixels = wrap_readn_pixels;
    wrappers->DrawPixels = wrap_draw_pixels;
    wrappers->TexImage2D = wrap_tex_image;
    wrappers->TexSubImage2D = wrapTexSubImage2D;
    wrappers->TextureSubImage2D = wrapTextureSubImage2D;
}
