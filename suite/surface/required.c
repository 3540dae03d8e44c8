#include "surface/required.h"

#include "runtime/services.h"

#include <string.h>

enum storage { RENDERBUFFER = 1, TEXTURE = 2, EITHER = 3 };

/* A framebuffer with one of these, beside RGBA8 colour, is complete at every sample count that the
 * driver advertises, and has at least these bits. GL 4.6 sections 8.5.1, 9.2.5 and 9.4.3; ES 3.0
 * sections 3.8.3.1, 4.4.2.2 and 4.4.4.3.
 *
 * Nothing requires STENCIL_INDEX1, 4 or 16, or depth and stencil as two images. ES 2.0 and the
 * framebuffer_object extensions require some one combination to work, and do not say which. */
static const struct required_format {
    const char *name;
    enum storage storage;
    struct needs where;
    int stencil_bits, depth_bits;
} required_formats[] = {
    {"d24s8", EITHER, {30, 30, NULL}, 8, 24},   {"d32fs8", EITHER, {30, 30, NULL}, 8, 32},
    {"s8", RENDERBUFFER, {43, 30, NULL}, 8, 0}, {"s8", TEXTURE, NEEDS_STENCIL_TEXTURES, 8, 0},
    {"d16", EITHER, {30, 30, NULL}, 0, 16},     {"d24", EITHER, {30, 30, NULL}, 0, 24},
    {"d32f", EITHER, {30, 30, NULL}, 0, 32},    {"colour", EITHER, {30, 30, NULL}, 0, 0},
};

/* The minimum value of each limit, from each specification's tables of implementation-dependent
 * values (GL 4.6 chapter 23, ES 3.0 section 6.2). The first row that applies counts. A viewport
 * must be able to cover the largest renderbuffer (GL 4.6 section 13.8.1, ES 3.0 section 2.13.1). */
static const struct {
    GLenum limit;
    int minimum;
    struct needs where;
} required_limits[] = {
    {GL_MAX_SAMPLES, 4, {30, 30, NULL}},
    {GL_MAX_COLOR_TEXTURE_SAMPLES, 1, {0}},
    {GL_MAX_DEPTH_TEXTURE_SAMPLES, 1, {0}},
    {GL_MAX_RENDERBUFFER_SIZE, 16384, {41, 0, NULL}},
    {GL_MAX_RENDERBUFFER_SIZE, 2048, {0, 30, NULL}},
    {GL_MAX_RENDERBUFFER_SIZE, 1024, {30, 0, NULL}},
    {GL_MAX_RENDERBUFFER_SIZE, 1, {0}},
    {GL_MAX_TEXTURE_SIZE, 16384, {41, 0, NULL}},
    {GL_MAX_TEXTURE_SIZE, 2048, {0, 30, NULL}},
    {GL_MAX_TEXTURE_SIZE, 1024, {30, 0, NULL}},
    {GL_MAX_TEXTURE_SIZE, 64, {0}},
    {GL_MAX_VIEWPORT_DIMS, 16384, {41, 0, NULL}},
    {GL_MAX_VIEWPORT_DIMS, 2048, {0, 30, NULL}},
    {GL_MAX_VIEWPORT_DIMS, 1024, {30, 0, NULL}},
    {GL_MAX_VIEWPORT_DIMS, 1, {0}},
};

/* ES must have a config with these (ES 2.0 chapter 4, footnote 1). Desktop GL need have none. */
enum { ES_WINDOW_STENCIL_BITS = 8, ES_WINDOW_DEPTH_BITS = 16 };

/* NULL if the surface is optional. */
static const struct required_format *requirement_of(const struct test *test,
                                                    struct surface_kind kind)
{
    for (size_t i = 0; i < SP_COUNT(required_formats); i++) {
        const struct required_format *row = &required_formats[i];
        if (strcmp(row->name, kind.format->name) == 0 &&
            row->storage & (kind.texture ? TEXTURE : RENDERBUFFER) &&
            needs_met(row->where, test->info))
            return row;
    }
    return NULL;
}

/* Of a limit that has two values, the lesser. */
static int get_limit(struct test *test, GLenum limit)
{
    GLint values[2] = {0, INT32_MAX};
    bool paused = recorder_pause(test->recorder, true);
    test->gl->GetIntegerv(limit, values);
    recorder_pause(test->recorder, paused);
    return values[0] < values[1] ? values[0] : values[1];
}

static int minimum_of(const struct test *test, GLenum limit)
{
    for (size_t i = 0; i < SP_COUNT(required_limits); i++)
        if (required_limits[i].limit == limit && needs_met(required_limits[i].where, test->info))
            return required_limits[i].minimum;
    return 0;
}

bool required_limit_is_met(struct test *test, GLenum limit, struct sp_error *why)
{
    int value = get_limit(test, limit), minimum = minimum_of(test, limit);
    return value >= minimum ||
           sp_fail(why, SP_EXIT_FAILURES, "%s is %d, and %s %d.%d requires at least %d",
                   enum_text(limit).text, value, test->info->es ? "ES" : "GL",
                   test->info->version / 10, test->info->version % 10, minimum);
}

/* A limit that is too low fails only the cases that need more. A MAX_SAMPLES of 1 is
 * how Mesa says that a driver has no multisampling at all. stencil.limit.multisampling reports that
 * once, and the other multisample cases are skipped. */
static enum sp_attempt check_limit(struct test *test, GLenum limit, int wanted,
                                   struct sp_error *why)
{
    int value = get_limit(test, limit), minimum = minimum_of(test, limit);
    if (value >= wanted)
        return SP_DONE;
    bool disclaimed = limit == GL_MAX_SAMPLES && value == 1;
    if (!disclaimed && (wanted <= minimum || minimum == 1) &&
        !required_limit_is_met(test, limit, why))
        return SP_REFUSED;
    sp_error_set(why, SP_EXIT_FAILURES, "needs a %s of %d, and the driver offers %d",
                 enum_text(limit).text, wanted, value);
    return SP_NONE_THERE;
}

enum sp_attempt required_check_limits(struct test *test, const struct surface *surface,
                                      struct sp_error *why)
{
    struct surface_kind kind = surface->kind;
    bool object = !kind.format->window;
    int size = surface->width > surface->height ? surface->width : surface->height;
    const struct {
        GLenum limit;
        int wanted; /* 0 if it has no bearing */
    } limits[] = {{GL_MAX_RENDERBUFFER_SIZE, object ? size : 0},
                  {GL_MAX_TEXTURE_SIZE, kind.texture ? size : 0},
                  {GL_MAX_VIEWPORT_DIMS, size},
                  {GL_MAX_SAMPLES, object && !kind.texture ? kind.samples : 0},
                  {GL_MAX_DEPTH_TEXTURE_SAMPLES, kind.texture ? kind.samples : 0},
                  {GL_MAX_COLOR_TEXTURE_SAMPLES, kind.texture ? kind.samples : 0}};
    enum sp_attempt attempt = SP_DONE;
    for (size_t i = 0; i < SP_COUNT(limits) && attempt == SP_DONE; i++)
        if (limits[i].wanted)
            attempt = check_limit(test, limits[i].limit, limits[i].wanted, why);
    return attempt;
}

int required_max_samples(struct test *test, struct surface_kind kind)
{
    if (!kind.texture)
        return get_limit(test, GL_MAX_SAMPLES);
    int depth = get_limit(test, GL_MAX_DEPTH_TEXTURE_SAMPLES);
    int colour = get_limit(test, GL_MAX_COLOR_TEXTURE_SAMPLES);
    return depth < colour ? depth : colour;
}

/* The answers that the spec leaves a driver for an optional surface whose format it advertises. */
static bool is_permitted_refusal(struct surface_kind kind, GLenum answer)
{
    const struct surface_format *format = kind.format;
    if (answer == GL_FRAMEBUFFER_UNSUPPORTED)
        return true;
    if (!answer || answer == GL_CONTEXT_LOST || answer == GL_OUT_OF_MEMORY)
        return false;
    /* A format need not have every sample count. GL 4.4 lists stencil textures of 1, 4 and 16 bits,
     * and ARB_texture_stencil8 (issue 3) rules them out. */
    return kind.samples ||
           (kind.texture && !format->depth && format->internal_format != GL_STENCIL_INDEX8);
}

enum sp_attempt required_check_refusal(const struct test *test, const struct surface *surface,
                                       GLenum answer, struct sp_error *why)
{
    struct surface_kind kind = surface->kind;
    bool required = requirement_of(test, kind) != NULL;
    sp_error_set(why, SP_EXIT_FAILURES, "the driver refuses a %s surface%s: %s", surface->name,
                 required ? ", which it must support" : "", enum_text(answer).text);
    return required || !is_permitted_refusal(kind, answer) ? SP_REFUSED : SP_NONE_THERE;
}

static enum sp_attempt check_reported_counts(const struct surface *surface, struct sp_config config,
                                             const char *reason, struct sp_error *why)
{
    static const char *const units[] = {"stencil bits", "depth bits", "samples"};
    const int reported[] = {surface->bits, surface->depth_bits, surface->samples};
    const int minimum[] = {config.stencil_bits, config.depth_bits, config.samples};
    for (size_t i = 0; i < SP_COUNT(units); i++) {
        if (reported[i] < minimum[i]) {
            sp_error_set(why, SP_EXIT_FAILURES, "the driver reports %d %s for a %s surface, %s %d",
                         reported[i], units[i], surface->name, reason, minimum[i]);
            return SP_REFUSED;
        }
    }
    return SP_DONE;
}

static enum sp_attempt check_reported_window(const struct test *test, const struct surface *surface,
                                             struct sp_error *why)
{
    const struct surface_format *format = surface->kind.format;
    struct sp_config es_minimum = {.depth_bits = ES_WINDOW_DEPTH_BITS,
                                   .stencil_bits = ES_WINDOW_STENCIL_BITS};
    if (check_reported_counts(surface, surface->window->offered, "whose config claims", why) !=
        SP_DONE)
        return SP_REFUSED;
    if (sp_gl_is(test->info, 0, 20) && format->stencil && format->depth && !surface->kind.samples)
        return check_reported_counts(surface, es_minimum, "where ES requires a config with", why);
    if ((!format->stencil && surface->bits) || (!format->depth && surface->depth_bits) ||
        (surface->kind.samples && surface->samples < 2) ||
        (format->stencil && !surface->bits && (!format->depth || surface->kind.samples))) {
        sp_error_set(why, SP_EXIT_FAILURES, "the target has no config for a %s", surface->name);
        return SP_NONE_THERE;
    }
    return SP_DONE;
}

enum sp_attempt required_check_buffers(const struct test *test, const struct surface *surface,
                                       struct sp_error *why)
{
    const struct surface_format *format = surface->kind.format;
    if (format->window)
        return check_reported_window(test, surface, why);
    /* Any complete framebuffer has the buffers that are attached to it, and no fewer samples than
     * were asked for (GL 4.6 sections 8.8 and 9.2.4). */
    const struct required_format *row = requirement_of(test, surface->kind);
    struct sp_config minimum = {.depth_bits = row ? row->depth_bits : format->depth,
                                .stencil_bits = row ? row->stencil_bits : format->stencil,
                                .samples = surface->kind.samples};
    return check_reported_counts(surface, minimum, "which must have at least", why);
}
