/* Making and seeding canvases. */
#include "harness/canvas_set.h"

#include "surface/required.h"

#include <stdlib.h>
#include <string.h>

struct sample *canvas_sample(const struct canvas *canvas, int x, int y, int sample)
{
    const struct surface *surface = &canvas->surface;
    return &canvas->samples[((size_t)sample * surface->height + y) * surface->width + x];
}

size_t canvas_sample_count(const struct canvas *canvas)
{
    const struct surface *surface = &canvas->surface;
    return (size_t)surface->width * (size_t)surface->height * (size_t)surface->samples;
}

struct canvas_event canvas_event_of(const struct test *test)
{
    const struct canvas *canvas = test->canvas;
    struct canvas_event event = {.canvas = canvas->number,
                                 .width = canvas->whole.width,
                                 .height = canvas->whole.height,
                                 .state = test->shadow,
                                 .colour = (int)test->colour,
                                 .depth = test->depth};
    memcpy(event.surface, canvas->surface.name, sizeof event.surface);
    return event;
}

static void record_event(struct test *test, enum entry_kind kind, GLbitfield buffers)
{
    if (!test->recorder)
        return;
    struct canvas_event event = canvas_event_of(test);
    size_t count = kind == ENTRY_SEEDED ? (size_t)event.width * (size_t)event.height : 0;
    size_t size = sizeof event + count * sizeof(struct seeded_pixel);
    struct canvas_event *data = sp_alloc(size, 1);
    struct seeded_pixel *pixels = (struct seeded_pixel *)(data + 1);
    *data = event;
    data->buffers = buffers;
    for (size_t i = 0; i < count; i++)
        pixels[i] =
            (struct seeded_pixel){test->canvas->samples[i].stencil, test->canvas->samples[i].depth};
    recorder_remark(test->recorder, kind, data, size);
    free(data);
}

void canvas_select(struct test *test, struct canvas *canvas)
{
    if (canvas->replaced)
        test_skip(
            test,
            "needs two windows with a stencil buffer each; OSMesa has only one for each context");
    test->canvas = canvas;
    record_event(test, ENTRY_SELECTED, 0);
    surface_bind(test, &canvas->surface);
    test->gl->Viewport(0, 0, canvas->surface.width, canvas->surface.height);
}

static bool run_self_test(struct test *test, struct surface *surface)
{
    if (!surface_needs_self_test(test, surface))
        return surface_self_test(test, surface);
    struct saved_state saved = surface_enter(test, surface);
    bool passed = surface_self_test(test, surface);
    restore_case_state(test, &saved);
    return passed;
}

static struct canvas *canvas_on(struct test *test, struct surface *surface)
{
    if (!run_self_test(test, surface))
        return NULL;
    int width = surface->width, height = surface->height;
    struct canvas *canvas = sp_alloc(1, sizeof *canvas);
    *canvas = (struct canvas){.surface = *surface,
                              .bits = (unsigned)surface->bits,
                              .max = sref_max((unsigned)surface->bits),
                              .whole = {0, 0, width, height},
                              .left = {0, 0, width / 2, height},
                              .right = {width / 2, 0, width - width / 2, height},
                              .bottom = {0, 0, width, height / 2},
                              .top = {0, height / 2, width, height - height / 2},
                              .large = width >= LARGE_WIDTH && height >= LARGE_HEIGHT,
                              .number = test->canvases->list ? test->canvases->list->number + 1 : 0,
                              .next = test->canvases->list};
    test->canvases->list = canvas;
    for (struct canvas *older = canvas->next; older && surface->window; older = older->next)
        older->replaced = older->surface.window && test_windows_share_stencil(test);
    canvas->samples = sp_alloc(canvas_sample_count(canvas), sizeof(struct sample));
    for (size_t i = 0; i < canvas_sample_count(canvas); i++)
        canvas->samples[i] = unknown_sample(canvas);
    canvas_select(test, canvas);
    return canvas;
}

struct canvas *canvas_create(struct test *test, struct surface_kind kind, int width, int height,
                             bool seeded)
{
    struct surface surface;
    struct canvas *canvas =
        surface_create(test, &surface, kind, width, height) ? canvas_on(test, &surface) : NULL;
    if (canvas && seeded)
        seed_canvas(test);
    return canvas;
}

bool canvas_parse_kind(struct test *test, struct surface_kind *kind, const char *name)
{
    return surface_kind_parse(kind, name) ||
           test_inconclusive(test, CASE_BUG "there is no surface \"%s\"", name);
}

struct canvas *canvas_open(struct test *test, const char *surface, int width, int height)
{
    struct surface_kind kind;
    return canvas_parse_kind(test, &kind, surface) ? canvas_create(test, kind, width, height, true)
                                                   : NULL;
}

bool check_framebuffer(struct test *test, const char *like)
{
    struct surface_kind kind;
    struct sp_error why;
    if (!canvas_parse_kind(test, &kind, like) || !test_expect_no_error(test))
        return false;
    struct surface surface = surface_unallocated(test, kind, 0, 0);
    GLenum status = test->gl->CheckFramebufferStatus(GL_FRAMEBUFFER);
    if (status == GL_FRAMEBUFFER_UNSUPPORTED)
        return test_accept(test, required_check_refusal(test, &surface, status, &why), &why);
    return status == GL_FRAMEBUFFER_COMPLETE
               ? test_running(test)
               : check_equal(test, status, GL_FRAMEBUFFER_COMPLETE, "the framebuffer's status");
}

struct canvas *canvas_adopt(struct test *test, GLuint framebuffer, const char *like, int width,
                            int height)
{
    struct surface_kind kind;
    if (!canvas_parse_kind(test, &kind, like) || !test_expect_no_error(test))
        return NULL;
    struct surface surface = surface_unallocated(test, kind, width, height);
    surface.framebuffer = framebuffer;
    surface_bind(test, &surface);
    struct sp_error why;
    bool usable = check_framebuffer(test, like) &&
                  test_accept(test, surface_query(test, &surface, &why), &why);
    return usable ? canvas_on(test, &surface) : NULL;
}

void canvas_free_all(struct test *test)
{
    for (struct canvas *canvas = test->canvases->list, *next; canvas; canvas = next) {
        next = canvas->next;
        free(canvas->samples);
        free(canvas);
    }
    test->canvas = test->canvases->list = NULL;
    free(test->canvases->notes.items);
}

static bool samples_agree(const struct canvas *canvas)
{
    size_t pixels = (size_t)canvas->surface.width * (size_t)canvas->surface.height;
    for (size_t i = pixels; i < canvas_sample_count(canvas); i++)
        if (canvas->samples[i].stencil != canvas->samples[i - pixels].stencil)
            return false;
    return true;
}

static void write_stencil(struct test *test)
{
    const struct canvas *canvas = test->canvas;
    struct surface surface = canvas->surface;
    struct sp_image image = {0};
    bool agree = samples_agree(canvas);
    if (!surface.bits)
        return;
    if (!sp_image_shape(&image, surface.width, surface.height, surface.bits))
        test_inconclusive(test, "out of memory");
    if (!agree && !surface_has_sample_mask(test, &surface))
        test_skip(test, "needs glSampleMaski to give samples different values");
    if (!agree)
        surface.write = SP_WRITE_DRAWS; /* the only method that obeys the sample mask */
    for (int sample = 0; sample < (agree ? 1 : surface.samples) && test_running(test); sample++) {
        const struct sample *plane = canvas_sample(canvas, 0, 0, sample);
        for (size_t i = 0; i < sp_image_count(&image); i++)
            sp_image_set(&image, i, (unsigned)plane[i].stencil & canvas->max);
        surface_choose_sample(test, agree ? ALL_SAMPLES : sample);
        surface_write(test, &surface, &image);
    }
    surface_choose_sample(test, ALL_SAMPLES);
    sp_image_free(&image);
}

static void write_depth(struct test *test, struct rect rect, float depth)
{
    const struct canvas *canvas = test->canvas;
    if (!canvas->surface.depth_bits)
        return;
    surface_paint_depth(test, &canvas->surface, rect, depth);
    rect = rect_overlap(rect, canvas->whole);
    for (int sample = 0; sample < canvas->surface.samples; sample++) {
        for (int y = rect.y; y < rect.y + rect.height; y++) {
            struct sample *row = canvas_sample(canvas, rect.x, y, sample);
            for (int x = 0; x < rect.width; x++) {
                row[x].depth = depth;
                row[x].depth_drawn = true;
            }
        }
    }
}

void seed_expected_stencil(struct test *test)
{
    struct saved_state saved = surface_enter(test, &test->canvas->surface);
    bool agree = test->recorder && samples_agree(test->canvas);
    if (agree)
        record_event(test, ENTRY_SEEDING, GL_STENCIL_BUFFER_BIT);
    write_stencil(test);
    if (agree)
        record_event(test, ENTRY_SEEDED, GL_STENCIL_BUFFER_BIT);
    restore_case_state(test, &saved);
}

void seed_stencil(struct test *test, unsigned value)
{
    expect_stencil(test, test->canvas->whole, (int32_t)(value & test->canvas->max));
    seed_expected_stencil(test);
}

void seed_depth(struct test *test, struct rect rect, float depth)
{
    struct saved_state saved = surface_enter(test, &test->canvas->surface);
    write_depth(test, rect, depth);
    restore_case_state(test, &saved);
}

static int32_t seeded_stencil(const struct canvas *canvas, int x, int y)
{
    enum { BLOCK = 128, CELL_WIDTH = 13, CELL_HEIGHT = 7 };
    if (canvas->large) {
        bool uniform = (x / BLOCK + y / BLOCK) % 2;
        x /= uniform ? BLOCK : CELL_WIDTH;
        y /= uniform ? BLOCK : CELL_HEIGHT;
    }
    return (int32_t)stencil_pattern(x, y, canvas->surface.bits);
}

void seed_canvas(struct test *test)
{
    struct canvas *canvas = test->canvas;
    struct saved_state saved = surface_enter(test, &canvas->surface);
    for (int y = 0; y < canvas->whole.height; y++) {
        for (int x = 0; x < canvas->whole.width; x++) {
            int32_t stencil = seeded_stencil(canvas, x, y);
            for (int sample = 0; sample < canvas->surface.samples; sample++)
                canvas_sample(canvas, x, y, sample)->stencil = stencil;
        }
    }
    expect_colour(canvas, BLACK);
    record_event(test, ENTRY_SEEDING, ALL_BUFFERS);
    /* Depth goes first, so that a driver whose depth writes corrupt stencil fails only where a case
     * draws with them. */
    write_depth(test, canvas->bottom, DEPTH_FAR);
    write_depth(test, canvas->top, DEPTH_NEAR);
    write_stencil(test);
    surface_clear_colour(test);
    record_event(test, ENTRY_SEEDED, ALL_BUFFERS);
    restore_case_state(test, &saved);
}
