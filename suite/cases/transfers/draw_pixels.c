/* glDrawPixels and glCopyPixels write indices through the scissor and the front write mask, masked
 * to the buffer's bits, and skip every test (GL 4.6 compatibility profile, 18.1.4 and 18.3.1). */
#include "cases/support/pixels.h"

#include "base/memory.h"

#include <stdlib.h>

struct placement {
    int x, y;
    int zoom_x, zoom_y;
};

static const struct placement default_place = {5, 3, 1, 1};

/* The pixels of one group: a negative zoom runs left or down from the raster position. */
static struct rect zoomed(struct placement place, int column, int row)
{
    return (struct rect){place.x + (column + (place.zoom_x < 0)) * place.zoom_x,
                         place.y + (row + (place.zoom_y < 0)) * place.zoom_y, abs(place.zoom_x),
                         abs(place.zoom_y)};
}

static void expect_group(struct test *test, struct rect rect, uint32_t index)
{
    for (int i = 0; i < rect.width * rect.height; i++)
        expect_index(test, rect.x + i % rect.width, rect.y + i / rect.width, index);
}

static void place_raster(struct test *test, struct placement place)
{
    set_raster_position(test, place.x, place.y);
    test->gl->PixelZoom((float)place.zoom_x, (float)place.zoom_y);
}

/* A source is a set of pixel transfer operations, or one of these. */
enum { FROM_MEMORY = 0, FROM_BUFFER = ANY_TRANSFER + 1 };

static void draw_noise(struct test *test, struct pixels pixels, struct placement place,
                       unsigned source)
{
    pixels_fill(&pixels);
    for (int i = 0; i < pixels.width * pixels.height; i++) {
        int x = i % pixels.width, y = i / pixels.width;
        uint32_t index = (uint32_t)pixels_noise(&pixels, x, y);
        if (source & ANY_TRANSFER) {
            pixels_put(&pixels, x, y, index & ~1U, 0);
            index = transferred(test, source, index & ~1U);
        }
        expect_group(test, zoomed(place, x, y), index);
    }
    place_raster(test, place);
    pixels_set_store(test, &pixels, false);
    const void *data = source == FROM_BUFFER
                           ? pixels_bind_buffer(test, &pixels, GL_PIXEL_UNPACK_BUFFER, 8)
                           : pixels.bytes;
    test->gl->DrawPixels(pixels.width, pixels.height, pixels_format(&pixels), pixels.type, data);
    if (source == FROM_BUFFER)
        test->gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    pixels_reset_store(test, &pixels, false);
    test->gl->PixelZoom(1, 1);
    pixels_free(&pixels);
}

/* The source is read whole before anything is written. */
static void copy(struct test *test, const struct canvas *source, struct rect rect,
                 struct placement place, unsigned transfer)
{
    uint32_t *indices = sp_alloc((size_t)rect.width * rect.height, sizeof *indices);
    for (int i = 0; i < rect.width * rect.height; i++)
        indices[i] =
            (uint32_t)canvas_sample(source, rect.x + i % rect.width, rect.y + i / rect.width, 0)
                ->stencil;
    for (int i = 0; i < rect.width * rect.height; i++)
        expect_group(test, zoomed(place, i % rect.width, i / rect.width),
                     transferred(test, transfer, indices[i]));
    free(indices);
    place_raster(test, place);
    test->gl->CopyPixels(rect.x, rect.y, rect.width, rect.height, GL_STENCIL);
    test->gl->PixelZoom(1, 1);
}

static GLenum natural_type(const struct test *test)
{
    return test->canvas->bits > 8 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE;
}

/* Draws an image, or copies one from the right end of the canvas, as the row's data says. */
static void write_indices(struct test *test, int width, int height, struct placement place)
{
    if (test->data)
        copy(test, test->canvas, (struct rect){test->canvas->whole.width - width, 1, width, height},
             place, 0);
    else
        draw_noise(test, (struct pixels){.type = natural_type(test), width, height}, place,
                   FROM_MEMORY);
}

static void write_in_places(struct test *test)
{
    static const struct placement places[] = {
        {5, 3, 1, 1}, {0, 0, 1, 1}, {-6, -4, 1, 1}, {2, 11, 1, 1}, {-30, 2, 1, 1}};
    for (size_t i = 0; i < SP_COUNT(places) && require_draw_pixels(test); i++) {
        test_note(test, "with the raster position at (%d, %d)", places[i].x, places[i].y);
        write_indices(test, i == 1 ? 1 : 21, i == 1 ? 1 : 9, places[i]);
        check_and_seed(test);
    }
}

static void write_zoomed(struct test *test)
{
    static const struct placement places[] = {
        {1, 1, 2, 2}, {2, 0, 3, 1}, {4, 14, 1, -1}, {20, 2, -1, 1}, {29, 15, -3, -2}};
    for (size_t i = 0; i < SP_COUNT(places) && require_draw_pixels(test); i++) {
        test_note(test, "with glPixelZoom(%d, %d)", places[i].zoom_x, places[i].zoom_y);
        write_indices(test, 9, 7, places[i]);
        check_and_seed(test);
    }
}

static void write_through_masks(struct test *test)
{
    static const unsigned masks[][2] = {
        {0x5b, 0x5b}, {0, 0}, {0x5b, 0xff}, {0xff, 0}, {0xa4, 0x5b}};
    for (size_t i = 0; i < SP_COUNT(masks) && require_draw_pixels(test); i++) {
        test_note(test, "with the front write mask 0x%x", fitted(test, masks[i][0]));
        test->gl->StencilMask(fitted(test, masks[i][0]) | (i % 2 ? ~test->canvas->max : 0));
        if (has_separate_state(test))
            test->gl->StencilMaskSeparate(GL_BACK, fitted(test, masks[i][1]));
        test->gl->FrontFace(i % 2 ? GL_CCW : GL_CW);
        write_indices(test, 21, 9, default_place);
        check_and_seed(test);
    }
}

static void write_under_state(struct test *test)
{
    for (int step = 0; step < 4 && require_draw_pixels(test); step++) {
        test_note(test, "with %s",
                  (const char *[]){"the busy state", "hostile state", "colour and depth masked",
                                   "a scissor"}[step]);
        if (step == 0)
            use_busy_state(test);
        if (step == 1)
            use_hostile_state(test);
        set_colour_writes(test, step != 2);
        test->gl->DepthMask(step != 2);
        if (step == 3)
            use_scissor(test, (struct rect){8, 5, 11, 4});
        write_indices(test, 21, 9, default_place);
        check_and_seed(test);
    }
}

static void write_between_draws(struct test *test)
{
    use_fixed_function(test);
    draw_in_busy_state(test, test->canvas->whole);
    write_indices(test, 21, 9, default_place);
    test->depth = DEPTH_BEHIND_MIDDLE;
    check_draw(test);
}

static void write_nothing(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    const GLubyte indices[4] = {0xff, 0xff, 0xff, 0xff};
    for (int step = 0; step < 3 && require_draw_pixels(test); step++) {
        set_raster_position(test, 1, 1);
        if (step == 0)
            gl->RasterPos2f(-2, 0); /* clipped, and so invalid */
        if (step == 2 && !OFFERS(test, NEEDS_GL3))
            break;
        if (step == 2)
            gl->Enable(GL_RASTERIZER_DISCARD);
        if (test->data)
            gl->CopyPixels(40, 8, step == 1 ? 0 : 4, 1, GL_STENCIL);
        else
            gl->DrawPixels(step == 1 ? 0 : 4, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, indices);
        check_canvas(test);
    }
}

static void write_transferred(struct test *test)
{
    unsigned allowed = test->data ? ANY_TRANSFER : (unsigned)test->choices[0], steps = 0;
    for (size_t i = 0; i < canvas_sample_count(test->canvas); i++)
        test->canvas->samples[i].stencil &= ~1;
    seed_expected_stencil(test);
    while (require_draw_pixels(test) && (steps = use_next_transfer(test, steps, allowed))) {
        if (test->data)
            copy(test, test->canvas, (struct rect){40, 1, 21, 9}, default_place, steps);
        else
            draw_noise(test, (struct pixels){.type = GL_UNSIGNED_SHORT, 21, 9}, default_place,
                       steps);
        suspend_transfer(test);
        check_canvas(test);
    }
}

static void draw_each_layout(struct test *test)
{
    static const struct pixels layouts[] = {
        {.alignment = 4},
        {.alignment = 1},
        {.alignment = 8},
        {.alignment = 2, .row_length = 37, .skip_rows = 2, .skip_pixels = 11},
        {.swap_bytes = true, .lsb_first = true},
    };
    for (size_t i = 0; i < SP_COUNT(layouts) && require_draw_pixels(test); i++) {
        struct pixels pixels = layouts[i];
        pixels.type = (GLenum)test->choices[0];
        pixels.max_float_index = max_float_index(test, pixels.type);
        pixels.width = 21;
        pixels.height = 9;
        test_note(test, "with alignment %d, row length %d%s", pixels.alignment, pixels.row_length,
                  pixels.swap_bytes ? ", bytes and bits swapped" : "");
        draw_noise(test, pixels, default_place, FROM_MEMORY);
        check_and_seed(test);
    }
}

static void draw_from_buffer(struct test *test)
{
    use_fixed_function(test);
    test->gl->StencilMask(fitted(test, 0x5b));
    draw_noise(test, (struct pixels){.type = GL_UNSIGNED_BYTE, 21, 9}, default_place, FROM_BUFFER);
    check_canvas(test);
}

static void draw_large(struct test *test)
{
    struct rect whole = test->canvas->whole;
    use_fixed_function(test);
    draw_noise(test, (struct pixels){.type = natural_type(test), whole.width, whole.height},
               (struct placement){3, 1, 1, 1}, FROM_MEMORY);
    check_canvas(test);
}

/* Depth is written too, whatever its func, unless it is masked. */
static void draw_packed(struct test *test)
{
    struct pixels pixels = {.type = (GLenum)test->choices[0], 21, 9};
    bool depth_writes = test->data;
    if (!require_draw_pixels(test) ||
        (pixels.type != GL_UNSIGNED_INT_24_8 && !REQUIRE(test, NEEDS_GL3)))
        return;
    test->gl->Enable(GL_DEPTH_TEST);
    test->gl->DepthFunc(GL_ALWAYS);
    test->gl->DepthMask(depth_writes);
    test->gl->StencilMask(depth_writes ? ~0U : fitted(test, 0x5b));
    draw_noise(test, pixels, default_place, FROM_MEMORY);
    for (int i = 0; i < pixels.width * pixels.height; i++) {
        int x = i % pixels.width, y = i / pixels.width;
        if (depth_writes)
            canvas_sample(test->canvas, default_place.x + x, default_place.y + y, 0)->depth =
                pixels_depth(x, y);
    }
    check_canvas(test);
}

static void copy_between_framebuffers(struct test *test)
{
    struct canvas *source = require_draw_pixels(test) ? open_source(test, 40, 20) : NULL;
    if (!source)
        return;
    test->gl->BindFramebuffer(GL_READ_FRAMEBUFFER, source->surface.framebuffer);
    copy(test, source, (struct rect){17, 9, 21, 9}, default_place, 0);
    check_canvas(test);
    check_other_canvas(test, source);
}

static void copy_packed(struct test *test)
{
    struct bounds from = {40, 6, 61, 15}, to = {5, 3, 26, 12};
    use_fixed_function(test);
    test->gl->Enable(GL_DEPTH_TEST);
    test->gl->DepthFunc(GL_ALWAYS);
    set_raster_position(test, to.x0, to.y0);
    test->gl->CopyPixels(from.x0, from.y0, 21, 9, GL_DEPTH_STENCIL);
    expect_blit(test, test->canvas, from, to, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    check_canvas(test);
}

static void transfer_with_no_buffer(struct test *test)
{
    GLint index = 1;
    set_raster_position(test, 1, 1);
    test->gl->DrawPixels(1, 1, GL_STENCIL_INDEX, GL_INT, &index);
    check_error(test, GL_INVALID_OPERATION, "glDrawPixels of stencil with no stencil buffer");
    test->gl->CopyPixels(4, 4, 1, 1, GL_STENCIL);
    check_error(test, GL_INVALID_OPERATION, "glCopyPixels of stencil with no stencil buffer");
    test->gl->ReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_INT, &index);
    check_error(test, GL_INVALID_OPERATION, "glReadPixels of stencil with no stencil buffer");
    check_canvas(test);
}

static const struct choice transfers[] = {{"map", MAP}, {"arithmetic", ANY_TRANSFER}, {0}};
static const struct choice bitmap[] = {{"bitmap", GL_BITMAP}, {0}};

#define COMPAT .contexts = CONTEXT_COMPAT, .width = 64
#define EACH_KIND .surfaces = "default window s8 d32fs8"
#define PACKED .needs = {30, 0, "GL_EXT_packed_depth_stencil"}
#define COPIED "copied"

const struct test_case draw_pixels_cases[] = {
    {"pixels.draw.placed", write_in_places, COMPAT, EACH_KIND, .quick = QUICK_FIRST},
    {"pixels.draw.zoomed", write_zoomed, COMPAT, .surfaces = "default window"},
    {"pixels.draw.masks", write_through_masks, COMPAT, EACH_KIND, .quick = QUICK_FIRST},
    {"pixels.draw.under_state", write_under_state, COMPAT, .surfaces = "default window",
     .quick = QUICK_FIRST},
    {"pixels.draw.between_draws", write_between_draws, COMPAT},
    {"pixels.draw.nothing", write_nothing, COMPAT},
    {"pixels.draw.transfer", write_transferred, .axes = {transfers}, COMPAT},
    {"pixels.draw.type", draw_each_layout, .axes = {index_type_choices}, COMPAT,
     .quick = QUICK_ALL},
    /* Mesa hangs on this one, which would add a time-out to every run. */
    {"pixels.draw.type", draw_each_layout, .axes = {bitmap}, COMPAT, .exhaustive = true},
    {"pixels.draw.buffer", draw_from_buffer, .needs = NEEDS_PIXEL_BUFFERS, COMPAT},
    {"pixels.draw.large", draw_large, .contexts = CONTEXT_COMPAT, .width = 523, .height = 261},
    {"pixels.draw.packed", draw_packed, .axes = {packed_type_choices}, COMPAT, PACKED,
     .surfaces = "d24s8 d32fs8"},
    {"pixels.draw.with_depth", draw_packed, "depth", .axes = {packed_type_choices}, COMPAT, PACKED,
     .surfaces = "d24s8"},
    {"pixels.copy.placed", write_in_places, COPIED, COMPAT, EACH_KIND},
    {"pixels.copy.zoomed", write_zoomed, COPIED, COMPAT},
    {"pixels.copy.masks", write_through_masks, COPIED, COMPAT, .surfaces = "default window",
     .quick = QUICK_FIRST},
    {"pixels.copy.under_state", write_under_state, COPIED, COMPAT},
    {"pixels.copy.between_draws", write_between_draws, COPIED, COMPAT},
    {"pixels.copy.nothing", write_nothing, COPIED, COMPAT},
    {"pixels.copy.transfer", write_transferred, COPIED, COMPAT},
    {"pixels.copy.framebuffers", copy_between_framebuffers, .needs = NEEDS_BLIT, COMPAT,
     .surfaces = "d24s8"},
    {"pixels.copy.packed", copy_packed, COMPAT, PACKED, .surfaces = "d24s8"},
    {"pixels.no_buffer", transfer_with_no_buffer, COMPAT, .surfaces = "d24 window_no_stencil"},
    {0},
};
