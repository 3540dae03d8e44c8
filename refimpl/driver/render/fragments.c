/* The per-fragment operations (4.1), a row at a time, and clears (4.2.3). */
#include "render.h"

#include <math.h>
#include <string.h>

static int clamp(int64_t value, int low, int high)
{
    return value < low ? low : value > high ? high : (int)value;
}

struct box writable_box(const struct context *context)
{
    int width = context->draw->width, height = context->draw->height;
    const GLint *scissor = context->state.scissor;
    if (!context->state.scissor_test)
        return (struct box){0, 0, width, height};
    return (struct box){clamp(scissor[0], 0, width), clamp(scissor[1], 0, height),
                        clamp((int64_t)scissor[0] + scissor[2], 0, width),
                        clamp((int64_t)scissor[1] + scissor[3], 0, height)};
}

static uint32_t to_fixed(double value, uint32_t max)
{
    return (uint32_t)lrint(clamp_unit(value) * max);
}

uint32_t pack_colour(const double *colour)
{
    return to_fixed(colour[RED], 255) | to_fixed(colour[GREEN], 255) << 8 |
           to_fixed(colour[BLUE], 255) << 16 | to_fixed(colour[ALPHA], 255) << 24;
}

void unpack_colour(uint32_t packed, double *colour)
{
    for (int i = 0; i < 4; i++)
        colour[i] = (packed >> 8 * i & 0xff) / 255.0;
}

uint32_t pack_depth(double depth)
{
    return to_fixed(depth, DEPTH_MAX);
}

static uint32_t colour_write_mask(const struct state *state)
{
    uint32_t mask = 0;
    for (int i = 0; i < 4 && state->draw_buffer != GL_NONE; i++)
        mask |= state->colour_mask[i] ? 0xffU << 8 * i : 0;
    return mask;
}

/* The low bits of a func's enum value say which of less, equal and greater pass. */
static uint8_t compare(GLint func, int32_t incoming, int32_t stored)
{
    return (uint8_t)(func & (incoming < stored ? 1 : incoming == stored ? 2 : 4));
}

static double attribute_at(const struct span *span, int which, int index)
{
    return span->first[which] + index * span->step[which];
}

static void fill(uint32_t *values, int count, uint32_t value)
{
    for (int i = 0; i < count; i++)
        values[i] = value;
}

static double blend_factor(GLint factor, const double *source, const double *stored, int channel)
{
    if (factor <= GL_ONE)
        return factor;
    if (factor == GL_SRC_ALPHA_SATURATE)
        return channel == ALPHA ? 1 : fmin(source[ALPHA], 1 - stored[ALPHA]);
    const double values[] = {source[channel], source[ALPHA], stored[ALPHA], stored[channel]};
    double value = values[(factor - GL_SRC_COLOR) / 2];
    return factor % 2 ? 1 - value : value;
}

static uint32_t blend(const struct state *state, uint32_t incoming, uint32_t old)
{
    double source[4], stored[4], result[4];
    unpack_colour(incoming, source);
    unpack_colour(old, stored);
    for (int i = 0; i < 4; i++)
        result[i] = source[i] * blend_factor(state->blend_source, source, stored, i) +
                    stored[i] * blend_factor(state->blend_destination, source, stored, i);
    return pack_colour(result);
}

/* The low bits of a logic op's enum value are its truth table. */
static uint32_t logic_op(GLint op, uint32_t source, uint32_t stored)
{
    return (op & 1 ? source & stored : 0) | (op & 2 ? source & ~stored : 0) |
           (op & 4 ? ~source & stored : 0) | (op & 8 ? ~source & ~stored : 0);
}

static void write_row(uint32_t *restrict row, const uint32_t *restrict values,
                      const uint8_t *restrict survived, int count, uint32_t mask)
{
    for (int i = 0; i < count; i++)
        row[i] ^= (row[i] ^ values[i]) & (survived[i] ? mask : 0);
}

static void write_colours(const struct state *state, const struct span *span, uint32_t *row,
                          const uint8_t *survived)
{
    uint32_t colours[MAX_SIZE], mask = colour_write_mask(state);
    const double *step = span->step;
    if (!mask)
        return;
    fill(colours, span->count, pack_colour(span->first));
    bool varies = step[RED] != 0 || step[GREEN] != 0 || step[BLUE] != 0 || step[ALPHA] != 0;
    for (int i = 0; varies && i < span->count; i++)
        colours[i] =
            pack_colour((double[]){attribute_at(span, RED, i), attribute_at(span, GREEN, i),
                                   attribute_at(span, BLUE, i), attribute_at(span, ALPHA, i)});
    for (int i = 0; (state->logic_op_on || state->blend) && i < span->count; i++) {
        if (survived[i])
            colours[i] = state->logic_op_on ? logic_op(state->logic_op, colours[i], row[i])
                                            : blend(state, colours[i], row[i]);
    }
    write_row(row, colours, survived, span->count, mask);
}

static void test_depth(GLint func, const struct span *span, const uint32_t *restrict row,
                       uint32_t *restrict depths, uint8_t *restrict passes)
{
    int count = span->count;
    fill(depths, count, pack_depth(span->first[DEPTH]));
    for (int i = 0; span->step[DEPTH] != 0 && i < count; i++)
        depths[i] = pack_depth(attribute_at(span, DEPTH, i));
    for (int i = 0; i < count; i++)
        passes[i] = compare(func, (int32_t)depths[i], (int32_t)row[i]);
}

/* For fragments that have passed the scissor and alpha tests. */
static void test_and_write(struct context *context, const struct span *span)
{
    const struct state *state = &context->state;
    const struct surface *surface = context->draw;
    size_t start = (size_t)span->y * surface->width + span->x;
    uint32_t depths[MAX_SIZE];
    uint8_t depth_passes[MAX_SIZE], stencil_survivors[MAX_SIZE];
    const uint8_t *survived = depth_passes;

    bool has_depth = state->depth_test && surface->depth;
    if (has_depth)
        test_depth(state->depth_func, span, surface->depth + start, depths, depth_passes);
    else
        memset(depth_passes, 1, span->count);
    if (state->stencil.enabled && surface->stencil) {
        struct sref_face face = sref_state_face(&state->stencil, span->back_facing);
        sref_span16(surface->stencil_bits, &face, span->count, surface->stencil + start,
                    depth_passes, stencil_survivors);
        survived = stencil_survivors;
    }
    if (has_depth && state->depth_mask)
        write_row(surface->depth + start, depths, survived, span->count, UINT32_MAX);
    write_colours(state, span, surface->colour + start, survived);
}

static struct span part_of(struct span span, int start, int end)
{
    for (int i = 0; i < ATTRIBUTE_COUNT; i++)
        span.first[i] = attribute_at(&span, i, start);
    span.x += start;
    span.count = end - start;
    return span;
}

static bool passes_stipple_and_alpha(const struct state *state, const struct span *span, int index)
{
    if (span->stippled && !(state->stipple[span->y % 32] >> (span->x + index) % 32 & 1))
        return false;
    return !state->alpha_test ||
           compare(state->alpha_func, (int32_t)to_fixed(attribute_at(span, ALPHA, index), 255),
                   (int32_t)to_fixed(state->alpha_ref, 255));
}

void draw_span(struct context *context, struct span span)
{
    struct box box = writable_box(context);
    if (span.count <= 0 || span.y < box.bottom || span.y >= box.top)
        return;
    int start = clamp((int64_t)box.left - span.x, 0, span.count);
    int stop = clamp((int64_t)box.right - span.x, 0, span.count);
    while (start < stop) {
        int end = context->state.alpha_test || span.stippled ? start : stop;
        while (end < stop && passes_stipple_and_alpha(&context->state, &span, end))
            end++;
        struct span run = part_of(span, start, end);
        if (run.count)
            test_and_write(context, &run);
        start = end + 1;
    }
}

struct stencil_masks stencil_write_masks(const struct context *context)
{
    unsigned bits = context->draw->stencil_bits;
    uint32_t mask = context->state.stencil.sets[SREF_FRONT].write_mask;
    return (struct stencil_masks){(uint16_t)sref_clear(bits, -1, mask, 0),
                                  (uint16_t)sref_clear(bits, 0, mask, sref_max(bits))};
}

static void clear(struct context *context, const struct command *command)
{
    const GLbitfield known =
        GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT | GL_ACCUM_BUFFER_BIT;
    const struct state *state = &context->state;
    const struct surface *surface = context->draw;
    const GLfloat *rgba = state->clear_colour;
    GLbitfield buffers = command->words[0].u;
    if (!require(context, !(buffers & ~known), GL_INVALID_VALUE) ||
        context->reports.mode != GL_RENDER)
        return;

    uint32_t colour_mask = buffers & GL_COLOR_BUFFER_BIT ? colour_write_mask(state) : 0;
    uint32_t colour = pack_colour((double[]){rgba[0], rgba[1], rgba[2], rgba[3]}) & colour_mask;
    uint16_t stencil = (uint16_t)sref_clear(surface->stencil_bits, state->stencil.clear_value,
                                            state->stencil.sets[SREF_FRONT].write_mask, 0);
    uint16_t kept = stencil_write_masks(context).kept;
    struct box box = writable_box(context);
    for (int y = box.bottom; y < box.top; y++) {
        size_t start = (size_t)y * surface->width + box.left, end = start + (box.right - box.left);
        for (size_t i = start; colour_mask && i < end; i++)
            surface->colour[i] = (surface->colour[i] & ~colour_mask) | colour;
        if (buffers & GL_DEPTH_BUFFER_BIT && surface->depth && state->depth_mask)
            fill(surface->depth + start, box.right - box.left, pack_depth(state->clear_depth));
        for (size_t i = start; buffers & GL_STENCIL_BUFFER_BIT && surface->stencil && i < end; i++)
            surface->stencil[i] = (surface->stencil[i] & kept) | stencil;
    }
}

void glClear(GLbitfield mask)
{
    SUBMIT(clear, {.u = mask});
}
