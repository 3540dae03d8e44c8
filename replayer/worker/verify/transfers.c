/* Makes the rules for clears and transfers: glClear*, blits and pixel rectangles. */
#include "worker/calls/handlers/handlers.h"
#include "worker/verify/verifier.h"

#include <math.h>
#include <string.h>

/* Corners as glBlitFramebuffer takes them, [x or y][from or to]: either pair may run backwards. */
struct corners {
    double edges[2][2];
};

/* How near, in source pixels, a sample point must be to an edge for either side to be right. */
static const double tie = 1.0 / 32;

static int to_int(double value)
{
    return value > 1 << 30 ? 1 << 30 : value > -(1 << 30) ? (int)value : -(1 << 30);
}

static struct box box_of(const struct corners *corners)
{
    const double(*edges)[2] = corners->edges;
    return (struct box){
        to_int(fmin(edges[0][0], edges[0][1])), to_int(fmin(edges[1][0], edges[1][1])),
        to_int(fmax(edges[0][0], edges[0][1])), to_int(fmax(edges[1][0], edges[1][1]))};
}

static bool is_within(struct box inner, struct box outer)
{
    struct box both = box_intersect(inner, outer);
    return !memcmp(&both, &inner, sizeof both);
}

static int source_place(const struct corners *from, const struct corners *to, int axis, int place,
                        double nudge)
{
    const double *source = from->edges[axis];
    const double *target = to->edges[axis];
    double share = (place + 0.5 - target[0]) / (target[1] - target[0]);
    return to_int(floor(source[0] + share * (source[1] - source[0]) + nudge));
}

/* Turns RULE_ANY_VALUE into a rule that gives each pixel the value of the nearest source pixel. */
static void map_source(struct call_check *check, const struct sp_image *source,
                       const struct corners *from, const struct corners *to)
{
    struct stencil_rule *rule = &check->rule;
    bool scaled = false;
    for (int axis = 0; axis < 2; axis++)
        scaled = scaled || fabs(from->edges[axis][1] - from->edges[axis][0]) !=
                               fabs(to->edges[axis][1] - to->edges[axis][0]);
    /* Drivers clip a scaled rectangle in whole pixels, which shifts the rest of it. */
    if (scaled && !(is_within(box_of(to), rule->box) &&
                    is_within(box_of(from), (struct box){0, 0, source->width, source->height})))
        return;
    if (!sp_image_copy(&check->unknown, &check->before))
        return;
    memset(check->unknown.pixels, 0, sp_image_bytes(&check->unknown));
    for (int plane = 0; plane < (scaled ? PLANE_COUNT : 1); plane++) {
        if (!sp_image_copy(&check->planes[plane], &check->before))
            return;
        for (int y = rule->box.bottom; y < rule->box.top; y++) {
            int row = source_place(from, to, 1, y, plane / 2 ? tie : -tie);
            for (int x = rule->box.left; x < rule->box.right; x++) {
                int column = source_place(from, to, 0, x, plane % 2 ? tie : -tie);
                size_t index = (size_t)y * check->before.width + x;
                /* What lies outside the source is undefined. */
                if (row < 0 || row >= source->height || column < 0 || column >= source->width)
                    sp_image_set(&check->unknown, index, 1);
                else
                    sp_image_set(&check->planes[plane], index,
                                 sp_image_get(source, (size_t)row * source->width + column));
            }
        }
        rule->planes[plane] = &check->planes[plane];
    }
    rule->unknown = &check->unknown;
    rule->kind = RULE_STORE;
}

/* `may_overlap` says whether the result is defined when the source is the destination. */
static void copy_from(struct verifier *verifier, GLuint name, const struct corners *from,
                      const struct corners *to, bool may_overlap)
{
    struct call_check *check = verifier->check;
    const struct sp_gl *gl = &replay_context(verifier->replay)->gl;
    struct framebuffer source;
    /* The window that is read from is not the one that can be bound for drawing. */
    if (name == 0 &&
        current_thread(verifier->replay)->read != current_thread(verifier->replay)->draw)
        return;
    if (name != check->framebuffer.name)
        gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, name);
    /* A change to the source since it was last seen must not be taken for its valid content. */
    const struct known_buffer *known = readback_require(verifier->replay, &source) == SP_DONE
                                           ? buffers_fetch(verifier, &source, AFTER_EVERY_CALL)
                                           : NULL;
    bool read = known != NULL;
    check->copies = read;
    check->source = source.storage;
    if (name != check->framebuffer.name)
        gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, check->framebuffer.name);
    struct box overlap = box_intersect(box_of(from), box_of(to));
    if (read && (may_overlap || source.storage != check->framebuffer.storage || !overlap.right))
        map_source(check, &known->image, from, to);
}

static GLuint read_framebuffer(const struct sp_gl *gl, const struct call_check *check)
{
    return gl->BlitFramebuffer ? (GLuint)get_integer(gl, GL_READ_FRAMEBUFFER_BINDING)
                               : check->framebuffer.name;
}

static void plan_blit(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    bool named = verifier->call->function == SP_GL_BlitNamedFramebuffer;
    const union gl_value *given = verifier->call->arguments + (named ? 2 : 0);
    struct corners corners[2];
    for (int i = 0; i < 8; i++)
        corners[i / 4].edges[i % 2][i / 2 % 2] = (double)given[i].integer;
    /* A blit ignores the write mask (GL 4.6, section 18.3.1). */
    check->rule.write_mask = ~0U;
    check->rule.box = box_intersect(check->rule.box, box_of(&corners[1]));
    GLuint source = named ? (GLuint)verifier->call->arguments[0].integer
                          : read_framebuffer(&replay_context(verifier->replay)->gl, check);
    copy_from(verifier, source, &corners[0], &corners[1], false);
}

/* Where a pixel rectangle goes. False unless it lands on whole pixels, with values unchanged. */
static bool find_raster_corners(const struct sp_gl *gl, int64_t width, int64_t height,
                                struct corners *corners)
{
    GLfloat position[4] = {0};
    GLfloat zoom[2] = {0};
    gl->GetFloatv(GL_CURRENT_RASTER_POSITION, position);
    gl->GetFloatv(GL_ZOOM_X, &zoom[0]);
    gl->GetFloatv(GL_ZOOM_Y, &zoom[1]);
    bool plain = !get_integer(gl, GL_INDEX_SHIFT) && !get_integer(gl, GL_INDEX_OFFSET) &&
                 !get_integer(gl, GL_MAP_STENCIL);
    bool valid = get_integer(gl, GL_CURRENT_RASTER_POSITION_VALID) && width > 0 && height > 0;
    for (int axis = 0; axis < 2; axis++) {
        double start = round(position[axis]);
        plain = plain && fabs(position[axis] - start) < 0.25 && zoom[axis] == roundf(zoom[axis]);
        corners->edges[axis][0] = start;
        corners->edges[axis][1] =
            start + (valid ? zoom[axis] * (double)(axis ? height : width) : 0);
    }
    return plain;
}

/* Returns false for a float that is no whole index, whose rounding is left to the driver. */
static bool read_index(const uint8_t *bytes, GLenum type, unsigned *index)
{
    float single = 0;
    switch (type) {
    case GL_UNSIGNED_BYTE:
    case GL_UNSIGNED_INT_24_8:
        *index = bytes[0];
        return true;
    case GL_FLOAT_32_UNSIGNED_INT_24_8_REV:
        *index = bytes[4];
        return true;
    case GL_FLOAT:
        memcpy(&single, bytes, sizeof single);
        *index = (unsigned)to_int(single);
        return single >= 0 && single == (float)*index;
    case GL_SHORT:
    case GL_UNSIGNED_SHORT:
    case GL_INT:
    case GL_UNSIGNED_INT:
        *index = bytes[0] | (unsigned)bytes[1] << 8;
        return true;
    default:
        return false;
    }
}

/* The stencil indices of glDrawPixels' argument. */
static bool unpack(const struct context *context, const union gl_value *given,
                   struct sp_image *image)
{
    const struct sp_gl *gl = context->gl;
    GLenum type = (GLenum)given[3].integer;
    bool pair = type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV;
    bool packed = pair || type == GL_UNSIGNED_INT_24_8;
    size_t size = packed ? 4U << pair : type_size(type);
    if (!given[4].pointer || packed != (given[2].integer == GL_DEPTH_STENCIL) ||
        get_integer(gl, GL_UNPACK_SWAP_BYTES) ||
        buffer_bound_at(context, GL_PIXEL_UNPACK_BUFFER_BINDING) ||
        !sp_image_shape(image, (int)given[0].integer, (int)given[1].integer, SREF_MAX_BITS))
        return false;
    size_t row_length = (size_t)get_integer(gl, GL_UNPACK_ROW_LENGTH);
    size_t alignment = (size_t)get_integer(gl, GL_UNPACK_ALIGNMENT);
    size_t stride = (row_length ? row_length : (size_t)image->width) * size;
    stride += alignment ? (alignment - stride % alignment) % alignment : 0;
    const uint8_t *first = (const uint8_t *)given[4].pointer +
                           get_integer(gl, GL_UNPACK_SKIP_ROWS) * stride +
                           get_integer(gl, GL_UNPACK_SKIP_PIXELS) * size;
    for (size_t i = 0; i < sp_image_count(image); i++) {
        unsigned index = 0;
        if (!read_index(first + i / image->width * stride + i % image->width * size, type, &index))
            return false;
        sp_image_set(image, i, index);
    }
    return true;
}

static void plan_pixels(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    const struct sp_context *context = replay_context(verifier->replay);
    const union gl_value *given = verifier->call->arguments;
    bool copies = verifier->call->function == SP_GL_CopyPixels;
    int64_t width = given[copies ? 2 : 0].integer;
    int64_t height = given[copies ? 3 : 1].integer;
    double x = copies ? (double)given[0].integer : 0;
    double y = copies ? (double)given[1].integer : 0;
    const struct corners from = {{{x, x + (double)width}, {y, y + (double)height}}};
    struct corners to;
    if (!find_raster_corners(&context->gl, width, height, &to))
        return;
    check->rule.box = box_intersect(check->rule.box, box_of(&to));
    if (copies)
        copy_from(verifier, read_framebuffer(&context->gl, check), &from, &to, true);
    else if (unpack(current_context(verifier->replay), given, &verifier->probed_stencil))
        map_source(check, &verifier->probed_stencil, &from, &to);
}

static void plan_clear(struct call_check *check, const struct replay_call *call)
{
    bool named = call_find(call, ROLE_FRAMEBUFFER) >= 0;
    const union gl_value *given = call->arguments + named;
    check->rule.kind = RULE_STORE;
    if (call->function == SP_GL_Clear)
        check->rule.value = (uint32_t)call->state.clear_value;
    else if (given[0].integer == GL_DEPTH_STENCIL &&
             call->function == (named ? SP_GL_ClearNamedFramebufferfi : SP_GL_ClearBufferfi))
        check->rule.value = (uint32_t)given[3].integer;
    else if (given[0].integer == GL_STENCIL &&
             call->function == (named ? SP_GL_ClearNamedFramebufferiv : SP_GL_ClearBufferiv) &&
             given[2].pointer)
        memcpy(&check->rule.value, given[2].pointer, sizeof check->rule.value);
    else
        check->rule.kind = RULE_UNCHANGED;
}

void transfer_plan(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    const struct replay_call *call = verifier->call;
    struct stencil_rule *rule = &check->rule;
    rule->kind = RULE_ANY_VALUE;
    rule->write_mask = call->state.sets[SREF_FRONT].write_mask;
    rule->optional = replay_activity(verifier->replay) & (ACTIVE_CONDITION | ACTIVE_RENDER_MODE) ||
                     check->settings.window_rectangles || check->settings.discarding;
    check->weak_reason = "the values stored are not modelled";
    if (call->flags & CALL_CLEAR) {
        plan_clear(check, call);
        /* GL 4.6, section 14.1. */
        if (check->settings.discarding)
            rule->kind = RULE_UNCHANGED;
    } else if (call->flags & CALL_BLIT && !(replay_activity(verifier->replay) & ACTIVE_LIST)) {
        plan_blit(verifier);
    } else if (call->flags & CALL_PIXELS) {
        plan_pixels(verifier);
    } else {
        rule->write_mask = ~0U;
        rule->box = (struct box){0, 0, check->before.width, check->before.height};
    }
    /* Outside the area that all attachments share, the result is undefined. */
    if (check->framebuffer.clipped)
        rule->optional = true;
}
