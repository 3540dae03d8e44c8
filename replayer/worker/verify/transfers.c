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

/* How the pixels of a source's first layer reach the destination. */
struct pixel_mapping {
    const struct sp_image *source;
    const struct corners *from, *to;
    bool keeps_samples; /* each goes to its own; if not, any one of them may go to each */
    bool scaled;
};

/* The distinct values that one sample of the destination may get. */
struct source_values {
    unsigned values[PLANE_COUNT];
    int count;
};

/* Returns false if there are too many. */
static bool add_value(struct source_values *found, unsigned value)
{
    for (int i = 0; i < found->count; i++) {
        if (found->values[i] == value)
            return true;
    }
    if (found->count == PLANE_COUNT)
        return false;
    found->values[found->count++] = value;
    return true;
}

/* Returns false if they are not known. What lies outside the source is undefined. */
static bool find_values(const struct pixel_mapping *mapping, const int rows[2], int x, int sample,
                        struct source_values *found)
{
    const struct sp_image *source = mapping->source;
    int height = sp_image_slice_height(source);
    int first = mapping->keeps_samples ? sample : 0;
    int end = mapping->keeps_samples ? sample + 1 : sp_image_samples(source);
    for (int corner = 0; corner < (mapping->scaled ? 4 : 1); corner++) {
        int row = rows[corner / 2];
        int column = source_place(mapping->from, mapping->to, 0, x, corner % 2 ? tie : -tie);
        if (row < 0 || row >= height || column < 0 || column >= source->width)
            return false;
        for (size_t slice = first; slice < (size_t)end; slice++) {
            if (!add_value(found,
                           sp_image_get(source, (slice * height + row) * source->width + column)))
                return false;
        }
    }
    return true;
}

static void map_row(struct call_check *check, const struct pixel_mapping *mapping, int y,
                    int sample)
{
    const struct stencil_rule *rule = &check->rule;
    const int rows[2] = {source_place(mapping->from, mapping->to, 1, y, -tie),
                         source_place(mapping->from, mapping->to, 1, y, tie)};
    size_t start = ((size_t)sample * check->framebuffer.height + y) * check->before.width;
    for (int x = rule->box.left; x < rule->box.right; x++) {
        struct source_values found = {0};
        if (!find_values(mapping, rows, x, sample, &found))
            sp_image_set(&check->unknown, start + x, 1);
        for (int plane = 0; plane < PLANE_COUNT && rule->planes[plane]; plane++)
            sp_image_set(&check->planes[plane], start + x,
                         found.values[plane < found.count ? plane : 0]);
    }
}

/* Turns RULE_ANY_VALUE into a rule that gives each pixel the value of the nearest source pixel. Of
 * a multisampled one that is any single sample's (OpenGL 4.6, section 18.3.1; ES 3.0, 4.3.3). */
static void map_source(struct call_check *check, struct pixel_mapping mapping)
{
    struct stencil_rule *rule = &check->rule;
    const struct sp_image *source = mapping.source;
    const struct corners *from = mapping.from, *to = mapping.to;
    for (int axis = 0; axis < 2; axis++)
        mapping.scaled |= fabs(from->edges[axis][1] - from->edges[axis][0]) !=
                          fabs(to->edges[axis][1] - to->edges[axis][0]);
    /* Drivers clip a scaled rectangle in whole pixels, which shifts the rest of it. */
    struct box whole = {0, 0, source->width, sp_image_slice_height(source)};
    if (mapping.scaled && !(is_within(box_of(to), rule->box) && is_within(box_of(from), whole)))
        return;
    if (!sp_image_copy(&check->unknown, &check->before))
        return;
    memset(check->unknown.pixels, 0, sp_image_bytes(&check->unknown));
    bool one_value = !mapping.scaled && (mapping.keeps_samples || source->samples <= 1);
    for (int plane = 0; plane < (one_value ? 1 : PLANE_COUNT); plane++) {
        if (!sp_image_copy(&check->planes[plane], &check->before))
            return;
        rule->planes[plane] = &check->planes[plane];
    }
    for (int sample = 0; sample < sp_image_samples(&check->before); sample++) {
        for (int y = rule->box.bottom; y < rule->box.top; y++)
            map_row(check, &mapping, y, sample);
    }
    rule->unknown = &check->unknown;
    rule->kind = RULE_STORE;
}

/* A blit keeps the samples of a pixel apart, and is undefined where the source is the destination.
 */
static void copy_from(struct verifier *verifier, GLuint name, const struct corners *from,
                      const struct corners *to, bool is_blit)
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
    if (!read || (is_blit && overlap.right && framebuffers_overlap(&source, &check->framebuffer)))
        return;
    int samples = sp_image_samples(&known->image), written = sp_image_samples(&check->before);
    /* The destination may get samples of the source that could not be read. */
    if (samples < source.samples && written > 1)
        return;
    map_source(check, (struct pixel_mapping){&known->image, from, to,
                                             .keeps_samples = is_blit && samples == written});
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
    copy_from(verifier, source, &corners[0], &corners[1], true);
}

/* Where a pixel rectangle goes. False unless it lands on whole pixels, to within `tolerance`, with
 * values unchanged. */
static bool find_raster_corners(const struct sp_gl *gl, double tolerance, int64_t width,
                                int64_t height, struct corners *corners)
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
        plain =
            plain && fabs(position[axis] - start) < tolerance && zoom[axis] == roundf(zoom[axis]);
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

/* Drivers differ on whether these apply to a rectangle of stencil values. */
static bool limits_coverage(const struct sp_context *context)
{
    const struct sp_gl *gl = &context->gl;
    return gl->IsEnabled(GL_SAMPLE_COVERAGE) || gl->IsEnabled(GL_SAMPLE_ALPHA_TO_COVERAGE) ||
           (gl->SampleMaski && gl->IsEnabled(GL_SAMPLE_MASK));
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
    /* Samples may lie much nearer to a pixel's edge than its centre does. */
    bool multisampled = check->before.samples > 1;
    if (!find_raster_corners(&context->gl, multisampled ? tie : 0.25, width, height, &to))
        return;
    check->rule.optional |= multisampled && limits_coverage(context);
    check->rule.box = box_intersect(check->rule.box, box_of(&to));
    if (copies)
        copy_from(verifier, read_framebuffer(&context->gl, check), &from, &to, false);
    else if (unpack(current_context(verifier->replay), given, &verifier->probed_stencil))
        map_source(check, (struct pixel_mapping){&verifier->probed_stencil, &from, .to = &to});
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
    /* OpenGL 4.6, sections 9.8 and 18.3.1. */
    rule->first_layer_only = call->flags & (CALL_BLIT | CALL_PIXELS);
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
        rule->box = (struct box){0, 0, check->framebuffer.width, check->framebuffer.height};
    }
    /* Outside the area that all attachments share, the result is undefined. */
    if (check->framebuffer.clipped)
        rule->optional = true;
}
