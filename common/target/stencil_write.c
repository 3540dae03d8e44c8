/* The ways to put values into a stencil buffer. */
#include "target/stencil_io.h"

#include <stdlib.h>

/* Equal values side by side in a row. */
struct sp_pixel_run {
    int x, y, length;
    unsigned value;
};

const char *sp_write_method_name(enum sp_write_method method)
{
    static const char *const names[] = {"draw-pixels", "draws", "clears"};
    return names[method];
}

static struct sp_pixel_run *find_runs(const struct sp_image *image, size_t *count)
{
    size_t capacity = 0;
    struct sp_pixel_run *runs = sp_grow(NULL, &capacity, 1, sizeof *runs);
    *count = 0;
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            unsigned value = sp_image_get(image, (size_t)y * image->width + x);
            if (x == 0 || runs[*count - 1].value != value) {
                runs = sp_grow(runs, &capacity, *count + 1, sizeof *runs);
                runs[(*count)++] = (struct sp_pixel_run){x, y, 0, value};
            }
            runs[*count - 1].length++;
        }
    }
    return runs;
}

static int compare_values(const void *first, const void *second)
{
    return (int)((const struct sp_pixel_run *)first)->value -
           (int)((const struct sp_pixel_run *)second)->value;
}

static void draw_runs(const struct sp_painter *painter, const struct sp_image *image,
                      struct sp_pixel_run *runs, size_t count)
{
    const struct sp_gl *gl = painter->gl;
    qsort(runs, count, sizeof *runs, compare_values);
    float *vertices = sp_alloc(count, sizeof(float[6][3]));
    for (size_t i = 0; i < 6 * count; i++) {
        static const int corners[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
        const struct sp_pixel_run *run = &runs[i / 6];
        int x = run->x + corners[i % 6][0] * run->length;
        int y = run->y + corners[i % 6][1];
        vertices[3 * i] = 2 * (float)x / (float)image->width - 1;
        vertices[3 * i + 1] = 2 * (float)y / (float)image->height - 1;
    }
    sp_painter_bind(painter);
    sp_painter_vertices(painter, vertices, (int)(6 * count));
    gl->Enable(GL_STENCIL_TEST);
    gl->StencilOp(GL_REPLACE, GL_REPLACE, GL_REPLACE);
    gl->ColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && runs[end].value == runs[first].value)
            end++;
        gl->StencilFunc(GL_ALWAYS, (GLint)runs[first].value, ~0U);
        gl->DrawArrays(GL_TRIANGLES, (GLint)(6 * first), (GLsizei)(6 * (end - first)));
    }
    gl->ColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    free(vertices);
}

static void clear_runs(const struct sp_gl *gl, const struct sp_pixel_run *runs, size_t count)
{
    gl->Enable(GL_SCISSOR_TEST);
    for (size_t i = 0; i < count; i++) {
        gl->Scissor(runs[i].x, runs[i].y, runs[i].length, 1);
        gl->ClearStencil((GLint)runs[i].value);
        gl->Clear(GL_STENCIL_BUFFER_BIT);
    }
    gl->Disable(GL_SCISSOR_TEST);
}

int sp_stencil_absent_for_pixels(const struct sp_gl_info *info)
{
    int position = sp_gl_is(info, 14, 0) ? SP_GL_WindowPos2i : SP_GL_RasterPos2f;
    if (sp_gl_lacks(info, SP_GL_DrawPixels))
        return SP_GL_DrawPixels;
    return sp_gl_lacks(info, position) ? position : -1;
}

static bool draw_pixels(const struct sp_painter *painter, const struct sp_image *image)
{
    const struct sp_gl *gl = painter->gl;
    const struct sp_gl_info *info = painter->info;
    if (info->es || info->core || sp_stencil_absent_for_pixels(info) >= 0)
        return false;
    if (sp_gl_is(info, 14, 0)) {
        gl->WindowPos2i(0, 0);
    } else {
        /* From the middle of a viewport, since rounding could clip a position in its corner. */
        sp_painter_bind(painter);
        gl->Viewport(-1, -1, 2, 2);
        gl->RasterPos2f(0, 0);
        gl->Viewport(0, 0, image->width, image->height);
    }
    gl->PixelStorei(GL_UNPACK_ALIGNMENT, 1);
    gl->DrawPixels(image->width, image->height, GL_STENCIL_INDEX,
                   image->bits > 8 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE, image->pixels);
    return true;
}

bool sp_stencil_write(const struct sp_painter *painter, enum sp_write_method method,
                      const struct sp_image *image)
{
    const struct sp_gl *gl = painter->gl;
    gl->Viewport(0, 0, image->width, image->height);
    gl->Disable(GL_SCISSOR_TEST);
    gl->Disable(GL_DEPTH_TEST);
    gl->Disable(GL_STENCIL_TEST);
    gl->StencilMask(~0U);
    if (method == SP_WRITE_PIXELS)
        return draw_pixels(painter, image);
    size_t count = 0;
    struct sp_pixel_run *runs = find_runs(image, &count);
    if (method == SP_WRITE_DRAWS)
        draw_runs(painter, image, runs, count);
    else
        clear_runs(gl, runs, count);
    free(runs);
    return true;
}
