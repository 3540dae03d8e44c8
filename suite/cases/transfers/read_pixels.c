/* glReadPixels returns the indices of the read framebuffer, masked to the type, whatever the state
 * of the tests and masks (GL 4.6 section 18.2; on ES, NV_read_stencil). */
#include "cases/support/clearing.h"
#include "cases/support/pixels.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* A read method is a set of pixel transfer operations, or one of these. */
enum { INTO_MEMORY = 0, INTO_BUFFER = ANY_TRANSFER + 1, BOUNDED = 2 * INTO_BUFFER };

static void read_and_check(struct test *test, struct pixels pixels, int x, int y, unsigned method)
{
    const struct sp_gl *gl = test->gl;
    test_note(test, "reading %d by %d from (%d, %d) with alignment %d, row length %d%s",
              pixels.width, pixels.height, x, y, pixels.alignment ? pixels.alignment : 4,
              pixels.row_length, pixels.swap_bytes ? ", bytes and bits swapped" : "");
    pixels_allocate(&pixels);
    pixels_set_store(test, &pixels, true);
    void *data = method == INTO_BUFFER ? pixels_bind_buffer(test, &pixels, GL_PIXEL_PACK_BUFFER, 8)
                                       : pixels.bytes;
    if (method == BOUNDED)
        gl->ReadnPixels(x, y, pixels.width, pixels.height, pixels_format(&pixels), pixels.type,
                        (GLsizei)pixels.size, data);
    else
        gl->ReadPixels(x, y, pixels.width, pixels.height, pixels_format(&pixels), pixels.type,
                       data);
    if (method == INTO_BUFFER)
        pixels_fetch_buffer(test, &pixels, 8);
    pixels_reset_store(test, &pixels, true);
    check_pixels(test, &pixels, x, y, method & ANY_TRANSFER);
    pixels_free(&pixels);
}

static struct pixels bytes_of(struct rect rect)
{
    return (struct pixels){.type = GL_UNSIGNED_BYTE, rect.width, rect.height};
}

static void read_each_layout(struct test *test, GLenum type)
{
    static const struct pixels layouts[] = {
        {.alignment = 4},
        {.alignment = 1},
        {.alignment = 8},
        {.alignment = 2, .row_length = 37, .skip_rows = 2, .skip_pixels = 8},
        {.swap_bytes = true, .lsb_first = true},
    };
    size_t count =
        SP_COUNT(layouts) - (test->info->es || type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV);
    if (!OFFERS(test, {10, 30, NULL}))
        count--;
    for (size_t i = 0; i < count && test_running(test); i++) {
        struct pixels pixels = layouts[i];
        pixels.type = type;
        pixels.width = 29;
        pixels.height = 11;
        read_and_check(test, pixels, 2, 3, INTO_MEMORY);
    }
    check_canvas(test);
}

static void read_type(struct test *test)
{
    GLenum type = (GLenum)test->choices[0];
    if (type != GL_UNSIGNED_BYTE && !REQUIRE(test, NEEDS_DESKTOP))
        return;
    if (require_read_pixels(test))
        read_each_layout(test, type);
}

static void read_packed(struct test *test)
{
    GLenum type = (GLenum)test->choices[0];
    bool is_float = test->canvas->surface.kind.format->transfer_type != GL_UNSIGNED_INT_24_8;
    if (test->info->es && is_float == (type == GL_UNSIGNED_INT_24_8))
        test_skip(test, "NV_read_depth_stencil reads only the type that matches the depth buffer");
    else if (type == GL_UNSIGNED_INT_24_8 || REQUIRE(test, NEEDS_GL3))
        read_each_layout(test, type);
}

/* A read of depth alone gives none of the stencil that lies beside it. */
static void read_depth_alone(struct test *test)
{
    const struct canvas *canvas = test->canvas;
    size_t count = canvas_sample_count(canvas);
    GLuint *depths = sp_alloc(count, sizeof *depths);
    draw_in_busy_state(test, canvas->whole);
    test->gl->ReadPixels(0, 0, canvas->whole.width, canvas->whole.height, GL_DEPTH_COMPONENT,
                         GL_UNSIGNED_INT, depths);
    for (size_t i = 0; i < count && test_running(test); i++) {
        double depth = depths[i] / (double)UINT32_MAX, expected = canvas->samples[i].depth;
        check_that(test, fabs(depth - expected) <= 1e-4,
                   "the depth read from pixel %zu: expected %g, got %g", i, expected, depth);
    }
    free(depths);
    check_canvas(test);
}

static void check_swapped_words(struct test *test, void *pixels)
{
    check_pixels(test, pixels, 2, 3, 0);
}

/* Swapping is defined only for types of 8, 16 or 32 bits (section 8.4.4.1), and this one has 64.
 * The call must still succeed, and stay within the image. */
static void read_two_words_swapped(struct test *test)
{
    struct pixels pixels = {.type = GL_FLOAT_32_UNSIGNED_INT_24_8_REV, 29, 11, .swap_bytes = true};
    pixels_allocate(&pixels);
    pixels_set_store(test, &pixels, true);
    test->gl->ReadPixels(2, 3, pixels.width, pixels.height, GL_DEPTH_STENCIL, pixels.type,
                         pixels.bytes);
    pixels_reset_store(test, &pixels, true);
    if (check_error(test, GL_NO_ERROR, "reading stencil") && check_padding(test, &pixels) &&
        !test_try(test, check_swapped_words, &pixels))
        test_warn(test, "GL_PACK_SWAP_BYTES does not swap each word of every pixel of the type "
                        "GL_FLOAT_32_UNSIGNED_INT_24_8_REV, which GL 4.6 section 8.4.4.1 leaves "
                        "undefined");
    pixels_free(&pixels);
}

/* What lies outside the framebuffer is undefined, but the rest must keep its place. */
static void read_parts(struct test *test)
{
    static const struct rect parts[] = {{0, 0, 32, 16}, {0, 0, 1, 1},   {31, 15, 1, 1},
                                        {7, 0, 1, 16},  {0, 9, 32, 1},  {3, 2, 17, 5},
                                        {16, 8, 16, 8}, {-3, -2, 9, 7}, {25, 11, 12, 9}};
    for (size_t i = 0; i < SP_COUNT(parts) && require_read_pixels(test); i++)
        read_and_check(test, bytes_of(parts[i]), parts[i].x, parts[i].y, INTO_MEMORY);
}

static void read_under_state(struct test *test)
{
    if (!require_read_pixels(test))
        return;
    use_hostile_state(test);
    use_scissor(test, (struct rect){1, 1, 2, 2});
    test->gl->Viewport(0, 0, 2, 2);
    set_colour_writes(test, false);
    for (int step = 0; step < 2; step++) {
        test->gl->StencilMask(step ? fitted(test, 0x5b) : 0);
        read_and_check(test, bytes_of(test->canvas->whole), 0, 0, INTO_MEMORY);
    }
}

/* A driver that keeps a copy for reading must drop it at every write. */
static void read_after_each_write(struct test *test)
{
    struct pixels pixels = bytes_of(test->canvas->whole);
    for (int step = 0; step < 6 && require_read_pixels(test); step++) {
        use_busy_state(test);
        if (step % 3 == 2)
            clear_through(test, CLEAR_ALONE, 0);
        else
            draw_both_windings(test, step % 3 ? test->canvas->left : test->canvas->whole);
        for (int again = 0; again < 3; again++)
            read_and_check(test, pixels, 0, 0, (unsigned)test->choices[0]);
    }
}

static void read_transferred(struct test *test)
{
    if (!require_read_pixels(test))
        return;
    /* The results fit a byte, as the spec does not say how wide the arithmetic is. */
    for (size_t i = 0; i < canvas_sample_count(test->canvas); i++)
        test->canvas->samples[i].stencil &= 0x1e;
    seed_expected_stencil(test);
    for (unsigned steps = 0; (steps = use_next_transfer(test, steps, ANY_TRANSFER));) {
        read_and_check(test, (struct pixels){.type = GL_UNSIGNED_SHORT, 29, 11}, 2, 3, steps);
        read_and_check(test, (struct pixels){.type = GL_UNSIGNED_BYTE, 29, 11}, 2, 3, steps);
    }
    suspend_transfer(test);
    check_canvas(test);
}

static void read_the_read_framebuffer(struct test *test)
{
    struct canvas *drawn = require_read_pixels(test) ? open_source(test, 20, 24) : NULL;
    if (!drawn)
        return;
    test->gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, drawn->surface.framebuffer);
    read_and_check(test, bytes_of(test->canvas->whole), 0, 0, INTO_MEMORY);
    test->gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    read_and_check(test, bytes_of(test->canvas->whole), 0, 0, INTO_MEMORY);
}

static void read_badly(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    GLuint indices[4] = {77};
    gl->ReadPixels(0, 0, -1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_INT, indices);
    check_error(test, GL_INVALID_VALUE, "glReadPixels of stencil with a negative width");
    gl->ReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_KEEP, indices);
    check_error(test, GL_INVALID_ENUM, "glReadPixels of stencil with an unknown type");
    if (sp_gl_is(test->info, 30, 0)) {
        gl->ReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_INT_24_8, indices);
        check_error(test, GL_INVALID_OPERATION, "glReadPixels of stencil with a packed type");
    }
    check_equal(test, indices[0], 77, "the output buffer of the calls that raised errors");
}

static const struct choice fixed_point[] = {{"24_8", GL_UNSIGNED_INT_24_8}, {0}};
static const struct choice bitmap[] = {{"bitmap", GL_BITMAP}, {0}};
static const struct choice methods[] = {
    {"buffer", INTO_BUFFER, NEEDS_PIXEL_BUFFERS},
    {"bounded", BOUNDED, {45, 32, "GL_ARB_robustness GL_EXT_robustness GL_KHR_robustness"}},
    {0}};

const struct test_case read_pixels_cases[] = {
    {"pixels.read.type", read_type, .axes = {index_type_choices}, .quick = QUICK_ALL},
    /* Mesa hangs on this one, which would add a time-out to every run. */
    {"pixels.read.type", read_type, .axes = {bitmap}, .contexts = CONTEXT_COMPAT,
     .exhaustive = true},
    {"pixels.read.two_words_swapped", read_two_words_swapped, .needs = {30, 0, NULL},
     .surfaces = "d32fs8"},
    {"pixels.read.type_on", read_type, .axes = {index_type_choices}, .surfaces = "window s8"},
    {"pixels.read.packed", read_packed, .axes = {packed_type_choices}, .surfaces = "d24s8 d32fs8",
     .needs = {30, 0, "GL_EXT_packed_depth_stencil GL_NV_read_depth_stencil"},
     .quick = QUICK_FIRST},
    {"pixels.read.depth", read_depth_alone, .surfaces = "d24s8 d32fs8", .needs = NEEDS_DESKTOP},
    {"unsized.read_depth", read_depth_alone, UNSIZED, .needs = {10, 0, "GL_NV_read_depth"}},
    {"pixels.read.parts", read_parts, .surfaces = "default window d24s8_texture d32fs8 s8",
     .quick = QUICK_FIRST},
    {"pixels.read.under_state", read_under_state, .quick = QUICK_ALL},
    {"pixels.read.after_writes", read_after_each_write, .surfaces = "default window"},
    {"pixels.read.way", read_after_each_write, .axes = {methods}},
    {"pixels.read.transfer", read_transferred, .contexts = CONTEXT_COMPAT},
    {"pixels.read.framebuffer", read_the_read_framebuffer, .needs = NEEDS_BLIT,
     .surfaces = "d24s8"},
    {"pixels.read.errors", read_badly, .needs = NEEDS_DESKTOP},
    {"unsized.read", read_parts, UNSIZED},
    {"unsized.read_packed", read_packed, .axes = {fixed_point}, UNSIZED,
     .needs = {30, 0, "GL_EXT_packed_depth_stencil GL_NV_read_depth_stencil"}},
    {0},
};
