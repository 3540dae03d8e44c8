/* What pixel transfers and blits must leave in a canvas. */
#include "cases/support/pixels.h"

bool require_read_pixels(struct test *test)
{
    return REQUIRE(test, {10, 0, "GL_NV_read_stencil"});
}

bool require_draw_pixels(struct test *test)
{
    if (test->info->es || test->info->core)
        return test_skip(test, "needs a compatibility context");
    use_fixed_function(test);
    return test_running(test);
}

/* The position is set from the middle of the viewport, which is exact at any size. */
void set_raster_position(struct test *test, int x, int y)
{
    const struct sp_gl *gl = test->gl;
    struct rect viewport = test->shadow.viewport;
    if (sp_gl_is(test->info, 14, 0)) {
        gl->WindowPos3f((float)x, (float)y, DEPTH_MIDDLE);
        return;
    }
    gl->Viewport(x - 1, y - 1, 2, 2);
    gl->RasterPos2f(0, 0);
    gl->Viewport(viewport.x, viewport.y, viewport.width, viewport.height);
}

enum { MAP_SIZE = 16, ADDED = 77 };

static uint32_t mapped(const struct test *test, uint32_t index)
{
    return (index % MAP_SIZE * 57 + 3) & test->canvas->max;
}

static void set_transfer(struct test *test, unsigned steps)
{
    const struct sp_gl *gl = test->gl;

    GLuint map[MAP_SIZE];
    for (uint32_t i = 0; i < MAP_SIZE; i++)
        map[i] = mapped(test, i);
    /* The map is loaded even where it must not be used. */
    gl->PixelMapuiv(GL_PIXEL_MAP_S_TO_S, MAP_SIZE, map);
    gl->PixelTransferi(GL_INDEX_SHIFT, steps & SHIFT_LEFT ? 2 : steps & SHIFT_RIGHT ? -1 : 0);
    gl->PixelTransferi(GL_INDEX_OFFSET, steps & OFFSET ? ADDED : 0);
    gl->PixelTransferi(GL_MAP_STENCIL, (steps & MAP) != 0);
}

unsigned use_next_transfer(struct test *test, unsigned last, unsigned allowed)
{
    unsigned steps = last + 1;
    while (steps <= allowed && (steps & ~allowed || (steps & SHIFT_LEFT && steps & SHIFT_RIGHT)))
        steps++;
    if (steps > allowed || !test_running(test))
        return 0;
    test_note(test, "with%s%s%s", steps & (SHIFT_LEFT | SHIFT_RIGHT) ? " GL_INDEX_SHIFT" : "",
              steps & OFFSET ? " GL_INDEX_OFFSET" : "", steps & MAP ? " GL_MAP_STENCIL" : "");
    set_transfer(test, steps);
    return steps;
}

void suspend_transfer(struct test *test)
{
    set_transfer(test, 0);
}

/* A shift to the right leaves a fraction, which a map rounds and a mask drops. Cases with both a
 * shift and a map therefore use even indices. */
uint32_t transferred(const struct test *test, unsigned steps, uint32_t index)
{
    index = steps & SHIFT_LEFT ? index << 2 : steps & SHIFT_RIGHT ? index >> 1 : index;
    index += steps & OFFSET ? ADDED : 0;
    return steps & MAP ? mapped(test, index) : index;
}

static bool is_reached(const struct test *test, int x, int y)
{
    return rect_holds(test->canvas->whole, x, y) &&
           (!shadow_enabled(&test->shadow, GL_SCISSOR_TEST) ||
            rect_holds(test->shadow.scissor, x, y));
}

void expect_index(struct test *test, int x, int y, uint32_t index)
{
    uint32_t mask = test->shadow.stencil.sets[SREF_FRONT].write_mask;
    for (int i = 0; i < test->canvas->surface.samples && is_reached(test, x, y); i++) {
        struct sample *sample = canvas_sample(test->canvas, x, y, i);
        sample->stencil = (int32_t)sref_clear(test->canvas->bits, (int32_t)index, mask,
                                              (uint32_t)sample->stencil);
    }
}

void expect_texel(struct test *test, int x, int y, int32_t index, float depth)
{
    struct sample *sample = canvas_sample(test->canvas, x, y, 0);
    sample->stencil = index & (int32_t)test->canvas->max;
    sample->depth = test->canvas->surface.depth_bits ? depth : UNKNOWN;
    sample->depth_drawn = false;
}

void expect_upload(struct test *test, const struct pixels *pixels, int x, int y)
{
    for (int row = 0; row < pixels->height; row++)
        for (int column = 0; column < pixels->width; column++)
            expect_texel(test, x + column, y + row, pixels_noise(pixels, column, row),
                         pixels_depth(column, row));
}

enum { NOT_WRITTEN = -2 };

/* The source pixel of a destination pixel's centre, along one axis. UNKNOWN if the centre falls on
 * the edge between two, or outside the source, which has `size` pixels. */
static int source_of(int pixel, int to0, int to1, int from0, int from1, int size)
{
    if (to0 == to1 || from0 == from1)
        return NOT_WRITTEN;
    double along = (pixel + 0.5 - to0) / (to1 - to0), place = from0 + along * (from1 - from0);
    if (along < 0 || along > 1)
        return NOT_WRITTEN;
    if (place < 0 || place > size || (int)(place + 0.99) != (int)(place + 1.01))
        return UNKNOWN;
    return (int)place;
}

static void copy_sample(struct sample *to, const struct sample *from, GLbitfield buffers)
{
    if (buffers & GL_STENCIL_BUFFER_BIT)
        to->stencil = from->stencil;
    if (buffers & GL_COLOR_BUFFER_BIT)
        to->colour = from->colour;
    if (buffers & GL_DEPTH_BUFFER_BIT) {
        to->depth = from->depth;
        to->depth_drawn = false;
    }
}

void expect_blit(struct test *test, const struct canvas *source, struct bounds from,
                 struct bounds to, GLbitfield buffers)
{
    static const struct sample unknown = {UNKNOWN, UNKNOWN, UNKNOWN, false};
    const struct canvas *canvas = test->canvas;
    if (!source->bits || !canvas->bits)
        buffers &= ~(GLbitfield)GL_STENCIL_BUFFER_BIT;
    if (!source->surface.depth_bits || !canvas->surface.depth_bits)
        buffers &= ~(GLbitfield)GL_DEPTH_BUFFER_BIT;
    for (int i = 0; i < canvas->whole.width * canvas->whole.height; i++) {
        int x = i % canvas->whole.width, y = i / canvas->whole.width;
        int column = source_of(x, to.x0, to.x1, from.x0, from.x1, source->whole.width);
        int row = source_of(y, to.y0, to.y1, from.y0, from.y1, source->whole.height);
        if (column == NOT_WRITTEN || row == NOT_WRITTEN || !is_reached(test, x, y))
            continue;
        for (int sample = 0; sample < canvas->surface.samples; sample++)
            copy_sample(canvas_sample(canvas, x, y, sample),
                        column == UNKNOWN || row == UNKNOWN
                            ? &unknown
                            : canvas_sample(source, column, row, sample % source->surface.samples),
                        buffers);
    }
}

void blit(struct test *test, const struct canvas *source, struct bounds from, struct bounds to,
          GLbitfield buffers, GLenum filter)
{
    const struct sp_gl *gl = test->gl;
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, source->surface.framebuffer);
    gl->BlitFramebuffer(from.x0, from.y0, from.x1, from.y1, to.x0, to.y0, to.x1, to.y1, buffers,
                        filter);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, test->canvas->surface.framebuffer);
}

bool blit_unless_refused(struct test *test, const struct canvas *source, struct bounds from,
                         struct bounds to, GLbitfield buffers)
{
    check_error(test, GL_NO_ERROR, "the calls before the blit");
    blit(test, source, from, to, buffers, GL_NEAREST);
    GLenum error = test->gl->GetError();
    if (error == GL_INVALID_OPERATION) {
        test_note(test, "after a blit that raised GL_INVALID_OPERATION");
        check_canvas(test);
        return false;
    }
    check_equal(test, error, GL_NO_ERROR, "the error of the blit");
    expect_blit(test, source, from, to, buffers);
    return true;
}

void blit_and_expect(struct test *test, const struct canvas *source, struct bounds from,
                     struct bounds to, GLbitfield buffers)
{
    blit(test, source, from, to, buffers, GL_NEAREST);
    expect_blit(test, source, from, to, buffers);
}

void blit_whole(struct test *test, const struct canvas *source, GLbitfield buffers)
{
    struct bounds all = {0, 0, source->whole.width, source->whole.height};
    blit_and_expect(test, source, all, all, buffers);
}
