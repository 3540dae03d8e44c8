/* Draws and clears, and what the model expects of them. */
#include "harness/canvas_set.h"

#include <stdlib.h>

struct rect rect_overlap(struct rect first, struct rect second)
{
    int64_t low[2] = {first.x > second.x ? first.x : second.x,
                      first.y > second.y ? first.y : second.y};
    int64_t ends[2][2] = {{(int64_t)first.x + first.width, (int64_t)second.x + second.width},
                          {(int64_t)first.y + first.height, (int64_t)second.y + second.height}};
    int size[2];
    for (int i = 0; i < 2; i++) {
        int64_t end = ends[i][0] < ends[i][1] ? ends[i][0] : ends[i][1];
        size[i] = end > low[i] ? (int)(end - low[i]) : 0;
    }
    return (struct rect){(int)low[0], (int)low[1], size[0], size[1]};
}

/* The part of a rectangle that draws and clears can reach. */
static struct rect writable_part(const struct test *test, struct rect rect)
{
    if (shadow_enabled(&test->shadow, GL_RASTERIZER_DISCARD))
        return (struct rect){0};
    if (shadow_enabled(&test->shadow, GL_SCISSOR_TEST))
        rect = rect_overlap(rect, test->shadow.scissor);
    return rect_overlap(rect, test->canvas->whole);
}

static void write_colour(struct sample *sample, int colour, unsigned mask)
{
    mask &= WHITE;
    if (mask == WHITE || (mask && colour == UNKNOWN))
        sample->colour = (int8_t)colour;
    else if (sample->colour != UNKNOWN)
        sample->colour = (int8_t)(((unsigned)colour & mask) | ((unsigned)sample->colour & ~mask));
}

/* Whether a depth that is drawn now is sure to equal the same depth drawn by the harness. Every
 * program declares gl_Position invariant, or in GLSL 1.10 has the same vertex shader, but nothing
 * ties fixed function to a program (GL 4.6 appendix A.3; GLSL 1.20 section 4.6.1). */
static bool depth_is_invariant(struct test *test)
{
    return test->shadow.program || !test->painter->program;
}

/* Returns 1, 0 or UNKNOWN. The three low bits of a GL func stand for less, equal and greater. */
static int depth_passes(struct test *test, const struct sample *sample)
{
    GLenum func = test->shadow.depth_func;
    float depth = test->depth;
    if (func == GL_ALWAYS || func == GL_NEVER)
        return func == GL_ALWAYS;
    if (sample->depth < 0 ||
        (depth == sample->depth && !(sample->depth_drawn && depth_is_invariant(test))))
        return UNKNOWN;
    return (func & (depth < sample->depth ? 1U : depth == sample->depth ? 2U : 4U)) != 0;
}

static bool run_fragment(struct test *test, const struct sref_face *face, struct sample *sample)
{
    const struct shadow_state *shadow = &test->shadow;
    bool tests_depth = test->canvas->surface.depth_bits && shadow_enabled(shadow, GL_DEPTH_TEST);
    int passes = tests_depth ? depth_passes(test, sample) : 1;
    if (passes == UNKNOWN || (sample->stencil == UNKNOWN && shadow->stencil.enabled)) {
        if (test->canvas->bits && shadow->stencil.enabled)
            sample->stencil = UNKNOWN;
        if (tests_depth && shadow->depth_mask)
            sample->depth = UNKNOWN;
        write_colour(sample, UNKNOWN, shadow->colour_mask);
        return false;
    }
    bool passes_both = passes;
    if (sample->stencil != UNKNOWN) {
        struct sref_result result =
            sref_fragment(test->canvas->bits, face, (uint32_t)sample->stencil, passes);
        sample->stencil = (int32_t)result.stencil;
        passes_both = result.outcome == SREF_DPPASS;
    }
    if (passes_both && tests_depth && shadow->depth_mask) {
        sample->depth = test->depth;
        sample->depth_drawn = depth_is_invariant(test);
    }
    if (passes_both)
        write_colour(sample, (int)test->colour, shadow->colour_mask);
    return passes_both;
}

unsigned expect_fragments(struct test *test, struct rect rect, enum facing facing)
{
    const struct shadow_state *shadow = &test->shadow;
    const struct surface *surface = &test->canvas->surface;
    struct sref_face face = sref_state_face(&shadow->stencil, facing == FACING_BACK);
    bool masked = surface->samples > 1 && shadow_enabled(shadow, GL_SAMPLE_MASK) &&
                  (test->info->es || shadow_enabled(shadow, GL_MULTISAMPLE));
    unsigned passed = 0;
    if (test->recorder) {
        struct canvas_event event = canvas_event_of(test);
        event.rect = rect;
        event.back = facing == FACING_BACK;
        recorder_remark(test->recorder, ENTRY_FRAGMENTS, &event, sizeof event);
    }
    rect = writable_part(test, rect);
    test->canvases->draws[test->canvases->draw_count++ % MAX_LISTED_DRAWS] =
        (struct drawn_state){face, facing == FACING_BACK};
    for (int sample = 0; sample < surface->samples; sample++) {
        if (masked && !(shadow->sample_mask >> sample & 1))
            continue;
        for (int y = rect.y; y < rect.y + rect.height; y++)
            for (int x = rect.x; x < rect.x + rect.width; x++)
                passed += run_fragment(test, &face, canvas_sample(test->canvas, x, y, sample));
    }
    return passed;
}

void expect_stencil(struct test *test, struct rect rect, int32_t value)
{
    rect = rect_overlap(rect, test->canvas->whole);
    for (int sample = 0; sample < test->canvas->surface.samples; sample++)
        for (int y = rect.y; y < rect.y + rect.height; y++)
            for (int x = rect.x; x < rect.x + rect.width; x++)
                canvas_sample(test->canvas, x, y, sample)->stencil = value;
}

void expect_colour(struct canvas *canvas, int colour)
{
    for (size_t i = 0; i < canvas_sample_count(canvas); i++)
        canvas->samples[i].colour = (int8_t)colour;
}

void paint_rect(struct test *test, struct rect rect, enum winding winding)
{
    set_draw_colour(test, test->colour);
    surface_paint(test, &test->canvas->surface, rect, test->depth, winding == CLOCKWISE);
}

void load_vertices(struct test *test, const float *points, int count, float *vertices)
{
    const struct surface *surface = &test->canvas->surface;
    for (int i = 0; i < count; i++) {
        vertices[i * 3] = 2 * points[i * 2] / (float)surface->width - 1;
        vertices[i * 3 + 1] = 2 * points[i * 2 + 1] / (float)surface->height - 1;
        vertices[i * 3 + 2] = 2 * test->depth - 1;
    }
    set_draw_colour(test, test->colour);
    sp_painter_vertices(test->painter, vertices, count);
}

void paint_vertices(struct test *test, GLenum mode, const float *points, int count)
{
    float *vertices = sp_alloc((size_t)count * 3, sizeof *vertices);
    load_vertices(test, points, count, vertices);
    test->gl->DrawArrays(mode, 0, count);
    free(vertices);
}

unsigned expect_rect(struct test *test, struct rect rect, enum winding winding)
{
    const struct shadow_state *shadow = &test->shadow;
    bool back = (winding == CLOCKWISE) != (shadow->front_face == GL_CW);
    if (shadow_enabled(shadow, GL_CULL_FACE) && shadow->cull_face != (back ? GL_FRONT : GL_BACK))
        return 0;
    return expect_fragments(test, rect, back ? FACING_BACK : FACING_FRONT);
}

unsigned draw_rect(struct test *test, struct rect rect, enum winding winding)
{
    paint_rect(test, rect, winding);
    return expect_rect(test, rect, winding);
}

unsigned draw_face(struct test *test, enum facing facing)
{
    bool clockwise = (facing == FACING_BACK) != (test->shadow.front_face == GL_CW);
    return draw_rect(test, test->canvas->whole, clockwise ? CLOCKWISE : COUNTER_CLOCKWISE);
}

struct clear {
    GLbitfield buffers;
    int32_t stencil;
    float depth;
    const float *colour;
};

static int colour_of(const float *channels)
{
    int colour = BLACK;
    for (int i = 0; i < 3; i++) {
        if (channels[i] > 0 && channels[i] < 1)
            return UNKNOWN;
        colour |= channels[i] >= 1 ? 1 << i : 0;
    }
    return colour;
}

static void clear_sample(const struct test *test, const struct clear *clear, struct sample *sample)
{
    const struct shadow_state *shadow = &test->shadow;
    const struct canvas *canvas = test->canvas;
    uint32_t mask = shadow->stencil.sets[SREF_FRONT].write_mask;
    if (clear->buffers & GL_STENCIL_BUFFER_BIT &&
        (sample->stencil != UNKNOWN || (mask & canvas->max) == canvas->max))
        sample->stencil = (int32_t)sref_clear(canvas->bits, clear->stencil, mask,
                                              (uint32_t)sample->stencil & canvas->max);
    if (clear->buffers & GL_DEPTH_BUFFER_BIT && shadow->depth_mask) {
        sample->depth = clear->depth < 0 ? 0 : clear->depth > 1 ? 1 : clear->depth;
        sample->depth_drawn = false;
    }
    if (clear->buffers & GL_COLOR_BUFFER_BIT)
        write_colour(sample, colour_of(clear->colour), shadow->colour_mask);
}

static struct clear clear_of(const struct shadow_state *shadow, const struct call *call)
{
    const union value *arguments = call->arguments;
    struct clear clear = {0, shadow->stencil.clear_value, shadow->clear_depth,
                          shadow->clear_colour};
    if (call->function == SP_GL_Clear) {
        clear.buffers = (GLbitfield)arguments[0].integer;
    } else if (call->function == SP_GL_ClearBufferiv && arguments[0].integer == GL_STENCIL) {
        clear.buffers = GL_STENCIL_BUFFER_BIT;
        clear.stencil = *(const GLint *)arguments[2].pointer;
    } else if (call->function == SP_GL_ClearBufferfv && arguments[0].integer == GL_DEPTH) {
        clear.buffers = GL_DEPTH_BUFFER_BIT;
        clear.depth = *(const GLfloat *)arguments[2].pointer;
    } else if (call->function == SP_GL_ClearBufferfv && arguments[0].integer == GL_COLOR) {
        clear.buffers = GL_COLOR_BUFFER_BIT;
        clear.colour = arguments[2].pointer;
    } else if (call->function == SP_GL_ClearBufferfi && arguments[0].integer == GL_DEPTH_STENCIL) {
        clear.buffers = GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
        clear.depth = (float)arguments[2].real;
        clear.stencil = (int32_t)arguments[3].integer;
    }
    return clear;
}

static void clear_samples(struct test *test, const struct clear *clear)
{
    struct rect rect = writable_part(test, test->canvas->whole);
    if (test->recorder) {
        struct canvas_event event = canvas_event_of(test);
        event.rect = test->canvas->whole;
        event.buffers = clear->buffers;
        event.stencil = clear->stencil;
        event.depth = clear->depth;
        recorder_remark(test->recorder, ENTRY_CLEARED, &event, sizeof event);
    }
    for (int sample = 0; sample < test->canvas->surface.samples; sample++)
        for (int y = rect.y; y < rect.y + rect.height; y++)
            for (int x = rect.x; x < rect.x + rect.width; x++)
                clear_sample(test, clear, canvas_sample(test->canvas, x, y, sample));
}

void expect_clear(struct test *test, GLbitfield buffers, int32_t stencil, float depth)
{
    clear_samples(test, &(struct clear){buffers, stencil, depth, test->shadow.clear_colour});
}

void canvas_follow(struct test *test, const struct call *call)
{
    struct clear clear = clear_of(&test->shadow, call);
    if (clear.buffers && !test->shadow.stencil.in_begin_end)
        clear_samples(test, &clear);
}
