/* Pixel rectangles (3.6), bitmaps (3.7), and reading and copying pixels (4.3). */
#include "packing.h"
#include "render.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool has_buffer(struct context *context, const struct surface *surface, GLenum format)
{
    return require(context,
                   (format != GL_STENCIL_INDEX || surface->stencil) &&
                       (format != GL_DEPTH_COMPONENT || surface->depth),
                   GL_INVALID_OPERATION);
}

/* Shift, offset and map (3.6.3), in place. */
static void transfer_indices(const struct context *context, uint32_t *indices, int count)
{
    const struct state *state = &context->state;
    GLint shift = state->index_shift;
    for (int i = 0; (shift || state->index_offset || state->map_stencil) && i < count; i++) {
        uint32_t index = shift >= 32 || shift <= -32 ? 0
                         : shift > 0                 ? indices[i] << shift
                                                     : indices[i] >> -shift;
        index += (uint32_t)state->index_offset;
        indices[i] = state->map_stencil
                         ? context->stencil_map[index & (context->stencil_map_size - 1)]
                         : index;
    }
}

/* A fragment with the raster position's colour and depth, but for what the pixel gives. */
static void draw_fragment(struct context *context, int x, int y, GLenum format, uint32_t pixel)
{
    const GLfloat *colour = context->state.raster_colour;
    struct span span = {
        x, y, 1,
        .first = {colour[0], colour[1], colour[2], colour[3], context->state.raster_position[2]}};
    if (format == GL_DEPTH_COMPONENT)
        span.first[DEPTH] = pixel / (double)DEPTH_MAX;
    else if (format != GL_BITMAP)
        unpack_colour(pixel, span.first);
    draw_span(context, span);
}

/* Stencil indices meet only the scissor test and the write mask (4.3.1). */
static void draw_row(struct context *context, int x, int y, int count, GLenum format,
                     uint32_t *pixels)
{
    if (format != GL_STENCIL_INDEX) {
        for (int i = 0; i < count; i++) {
            if (format != GL_BITMAP || pixels[i])
                draw_fragment(context, x + i, y, format, pixels[i]);
        }
        return;
    }
    struct stencil_masks masks = stencil_write_masks(context);
    uint16_t *row = context->draw->stencil + (size_t)y * context->draw->width + x;
    transfer_indices(context, pixels, count);
    for (int i = 0; i < count; i++)
        row[i] = (uint16_t)((row[i] & masks.kept) | (pixels[i] & masks.written));
}

/* How one axis of an image lies on the surface. */
struct axis {
    double origin, zoom;
    int size;
    int first, end; /* the pixels that it covers */
};

static struct axis place(double origin, double zoom, int size, int low, int high)
{
    double near = ceil(origin - 0.5), far = ceil(origin + zoom * size - 0.5);
    return (struct axis){origin, zoom, size, (int)fmin(fmax(fmin(near, far), low), high),
                         (int)fmin(fmax(fmax(near, far), low), high)};
}

static int source_of(const struct axis *axis, int pixel)
{
    return (int)fmin(fmax(floor((pixel + 0.5 - axis->origin) / axis->zoom), 0), axis->size - 1);
}

static void copy_pixels(struct context *context, const struct command *command);

static bool report_image(struct context *context, const struct command *command)
{
    struct vertex vertex = {.plane_distances = {0}};
    for (int i = 0; i < 4; i++) {
        vertex.position[i] = context->state.raster_position[i];
        vertex.colour[i] = context->state.raster_colour[i];
    }
    GLenum token = command->run == copy_pixels        ? GL_COPY_PIXEL_TOKEN
                   : command->words[2].u == GL_BITMAP ? GL_BITMAP_TOKEN
                                                      : GL_DRAW_PIXEL_TOKEN;
    return context->reports.mode == GL_SELECT || report_primitive(context, token, &vertex, 1);
}

static void draw_image(struct context *context, const struct command *command, double x, double y,
                       double zoom_x, double zoom_y)
{
    int width = command->words[0].i, height = command->words[1].i;
    if (!context->state.raster_valid || report_image(context, command) || !command->data_size)
        return;
    struct box box = writable_box(context);
    struct axis across = place(x, zoom_x, width, box.left, box.right);
    struct axis up = place(y, zoom_y, height, box.bottom, box.top);
    int count = across.end - across.first, skipped = source_of(&across, across.first);
    for (int row = up.first; row < up.end; row++) {
        const uint32_t *source =
            (const uint32_t *)command->data + (size_t)source_of(&up, row) * width;
        uint32_t pixels[MAX_SIZE];
        if (zoom_x == 1 && skipped + count <= width)
            memcpy(pixels, source + skipped, count * sizeof *pixels);
        else
            for (int i = 0; i < count; i++)
                pixels[i] = source[source_of(&across, across.first + i)];
        draw_row(context, across.first, row, count, command->words[2].u, pixels);
    }
}

static void draw_pixels(struct context *context, const struct command *command)
{
    const struct state *state = &context->state;
    if (command->words[2].u == GL_DEPTH_COMPONENT ||
        has_buffer(context, context->draw, command->words[2].u))
        draw_image(context, command, state->raster_position[0], state->raster_position[1],
                   state->zoom_x, state->zoom_y);
}

/* Gives the command room for an image of the size in its first two words. The caller frees it. */
static uint32_t *allocate_image(struct context *context, struct command *command)
{
    size_t count = (size_t)command->words[0].i * (size_t)command->words[1].i;
    uint32_t *pixels = calloc(count + 1, sizeof *pixels);
    command->data = pixels;
    command->data_size = require(context, pixels, GL_OUT_OF_MEMORY) ? count * sizeof *pixels : 0;
    return pixels;
}

static void submit_image(struct command command, GLenum format, GLenum type, const void *image)
{
    struct context *context = current_context();
    GLsizei width = command.words[0].i, height = command.words[1].i;
    struct layout layout;
    if (!context)
        return;
    GLenum error = lay_out(&layout, &context->state.unpack, width, height, format, type);
    if (error) {
        submit_error(error);
        return;
    }
    uint32_t *pixels = image ? allocate_image(context, &command) : NULL;
    for (int y = 0; pixels && y < height; y++)
        unpack_row(&layout, image, 0, y, width, pixels + (size_t)y * width);
    submit(&command);
    free(pixels);
}

void glDrawPixels(GLsizei width, GLsizei height, GLenum format, GLenum type, const GLvoid *pixels)
{
    submit_image((struct command){draw_pixels, .words = {{width}, {height}, {.u = format}}}, format,
                 type, pixels);
}

static void draw_bitmap(struct context *context, const struct command *command)
{
    const GLfloat *position = context->state.raster_position;
    draw_image(context, command, floorf(position[0] - command->words[3].f),
               floorf(position[1] - command->words[4].f), 1, 1);
}

static void move_raster_position(struct context *context, const struct command *command)
{
    for (int i = 0; context->state.raster_valid && i < 2; i++)
        context->state.raster_position[i] += command->words[i].f;
}

void glBitmap(GLsizei width, GLsizei height, GLfloat xorig, GLfloat yorig, GLfloat xmove,
              GLfloat ymove, const GLubyte *bitmap)
{
    struct command command = {
        draw_bitmap, .words = {{width}, {height}, {GL_BITMAP}, {.f = xorig}, {.f = yorig}}};
    submit_image(command, GL_STENCIL_INDEX, GL_BITMAP, bitmap);
    if (width >= 0 && height >= 0)
        SUBMIT(move_raster_position, {.f = xmove}, {.f = ymove});
}

static void set_stipple(struct context *context, const struct command *command)
{
    const uint32_t *bits = command->data;
    memset(context->state.stipple, 0, sizeof context->state.stipple);
    for (size_t i = 0; i < command->data_size / sizeof *bits; i++)
        context->state.stipple[i / 32] |= bits[i] << i % 32;
}

void glPolygonStipple(const GLubyte *mask)
{
    submit_image((struct command){set_stipple, .words = {{32}, {32}}}, GL_STENCIL_INDEX, GL_BITMAP,
                 mask);
}

/* The part of a rectangle that lies on the read surface, counted from the rectangle's corner. */
static struct box readable_box(const struct context *context, int x, int y, int width, int height)
{
    struct axis across = place(-(double)x, 1, context->read->width, 0, width);
    struct axis up = place(-(double)y, 1, context->read->height, 0, height);
    if (across.first == across.end)
        return (struct box){0, 0, 0, 0};
    return (struct box){across.first, up.first, across.end, up.end};
}

static void read_row(const struct surface *surface, int x, int y, int count, GLenum format,
                     uint32_t *pixels)
{
    size_t start = (size_t)y * surface->width + x;
    for (int i = 0; format == GL_STENCIL_INDEX && i < count; i++)
        pixels[i] = surface->stencil[start + i];
    if (format != GL_STENCIL_INDEX)
        memcpy(pixels, (format == GL_DEPTH_COMPONENT ? surface->depth : surface->colour) + start,
               count * sizeof *pixels);
}

void glReadPixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                  GLvoid *pixels)
{
    struct context *context = context_outside_begin();
    struct layout layout;
    if (!context)
        return;
    GLenum error = lay_out(&layout, &context->state.pack, width, height, format, type);
    if (!require(context, !error, error) || !has_buffer(context, context->read, format))
        return;
    struct box box = readable_box(context, x, y, width, height);
    int count = box.right - box.left;
    for (int row = box.bottom; row < box.top; row++) {
        uint32_t words[MAX_SIZE];
        read_row(context->read, x + box.left, y + row, count, format, words);
        if (format == GL_STENCIL_INDEX)
            transfer_indices(context, words, count);
        pack_row(&layout, pixels, box.left, row, count, words);
    }
}

static void copy_pixels(struct context *context, const struct command *command)
{
    int width = command->words[0].i, x = command->words[3].i, y = command->words[4].i;
    GLenum format = command->words[2].u;
    if (!has_buffer(context, context->read, format) || !has_buffer(context, context->draw, format))
        return;
    struct command draw = *command;
    struct box box = readable_box(context, x, y, width, command->words[1].i);
    uint32_t *pixels = allocate_image(context, &draw);
    for (int row = box.bottom; pixels && row < box.top; row++)
        read_row(context->read, x + box.left, y + row, box.right - box.left, format,
                 pixels + (size_t)row * width + box.left);
    draw_pixels(context, &draw);
    free(pixels);
}

void glCopyPixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum type)
{
    static const GLenum formats[] = {GL_RGBA, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX};
    if (type < GL_COLOR || type > GL_STENCIL)
        submit_error(GL_INVALID_ENUM);
    else if (width < 0 || height < 0)
        submit_error(GL_INVALID_VALUE);
    else
        SUBMIT(copy_pixels, {width}, {height}, {.u = formats[type - GL_COLOR]}, {x}, {y});
}
