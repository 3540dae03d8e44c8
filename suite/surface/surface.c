#include "surface/surface.h"

#include "harness/session.h"
#include "surface/access.h"
#include "surface/required.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FRAMEBUFFERS                                                                               \
    {                                                                                              \
        30, 20, "GL_ARB_framebuffer_object GL_EXT_framebuffer_object"                              \
    }
#define DESKTOP_PACKED "GL_ARB_framebuffer_object GL_EXT_packed_depth_stencil"
#define PACKED_EXTENSIONS DESKTOP_PACKED " GL_OES_packed_depth_stencil"
#define STENCIL_TEXTURES                                                                           \
    {                                                                                              \
        44, 32, "GL_ARB_texture_stencil8 GL_OES_texture_stencil8"                                  \
    }
#define FLOAT_DEPTH                                                                                \
    {                                                                                              \
        30, 30, "GL_ARB_depth_buffer_float"                                                        \
    }

/* As many as one word of the sample mask can choose from. */
enum { MAX_SAMPLES = 32 };

/* clang-format off */
static const struct surface_format formats[] = {
    {"window", .window = true, .stencil = true, .depth = true},
    {"window_no_depth", .window = true, .stencil = true},
    {"window_no_stencil", .window = true, .depth = true},
    {"d24s8", false, true, true, GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
     {30, 30, PACKED_EXTENSIONS}, {30, 30, DESKTOP_PACKED}},
    {"d32fs8", false, true, true, GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL,
     GL_FLOAT_32_UNSIGNED_INT_24_8_REV, FLOAT_DEPTH, FLOAT_DEPTH},
    {"s1", false, true, false, GL_STENCIL_INDEX1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
     {11, 0, "GL_OES_stencil1"}, {44, 0, NULL}},
    {"s4", false, true, false, GL_STENCIL_INDEX4, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
     {11, 0, "GL_OES_stencil4"}, {44, 0, NULL}},
    {"s8", false, true, false, GL_STENCIL_INDEX8, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
     {0}, STENCIL_TEXTURES},
    {"s16", false, true, false, GL_STENCIL_INDEX16, GL_STENCIL_INDEX, GL_UNSIGNED_SHORT,
     {11, 0, NULL}, {44, 0, NULL}},
    {"d16", false, false, true, GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT,
     {0}, {14, 30, NULL}},
    {"d24", false, false, true, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT,
     {11, 30, "GL_OES_depth24"}, {14, 30, NULL}},
    {"d32f", false, false, true, GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT,
     FLOAT_DEPTH, FLOAT_DEPTH},
    {"separate", .stencil = true, .depth = true, .texture = STENCIL_TEXTURES},
    {.name = "colour"},
};

const char *const stencil_surface_names[] = {
    "window", "window_no_depth", "d24s8", "d24s8_texture", "d32fs8", "d32fs8_texture",
    "s8", "s8_texture", "s1", "s1_texture", "s4", "s4_texture", "s16", "s16_texture", "separate",
    "window_msaa", "d24s8_msaa", "d24s8_texture_msaa", "d32fs8_msaa", "d32fs8_texture_msaa",
    "s8_msaa", "s8_texture_msaa", "s1_msaa", "s4_msaa", "s16_msaa", NULL};
/* clang-format on */

static const struct surface_format *find_format(const char *name)
{
    for (size_t i = 0; i < SP_COUNT(formats); i++)
        if (strcmp(formats[i].name, name) == 0)
            return &formats[i];
    return NULL;
}

bool surface_kind_parse(struct surface_kind *kind, const char *name)
{
    char base[SURFACE_NAME_SIZE];
    *kind = (struct surface_kind){0};
    if (snprintf(base, sizeof base, "%s", name) >= (int)sizeof base)
        return false;
    char *suffix = strstr(base, "_msaa");
    if (suffix) {
        char *digits = suffix + strlen("_msaa"), *end = digits;
        long samples = *digits >= '1' && *digits <= '9' ? strtol(digits, &end, 10) : 4;
        if (*end || samples < 2 || samples > MAX_SAMPLES)
            return false;
        kind->samples = (int)samples;
        *suffix = '\0';
    }
    suffix = strstr(base, "_texture");
    if (suffix && strcmp(suffix, "_texture") == 0) {
        kind->texture = true;
        *suffix = '\0';
    }
    kind->format = find_format(base);
    if (kind->format)
        return !(kind->format->window && kind->texture);
    return strcmp(name, "default") == 0;
}

static void name_surface(struct surface *surface)
{
    char samples[20] = "";
    if (surface->kind.samples == 4)
        snprintf(samples, sizeof samples, "_msaa");
    else if (surface->kind.samples)
        snprintf(samples, sizeof samples, "_msaa%d", surface->kind.samples);
    snprintf(surface->name, sizeof surface->name, "%s%s%s", surface->kind.format->name,
             surface->kind.texture ? "_texture" : "", samples);
}

static GLint get_integer(const struct sp_gl *gl, GLenum name)
{
    GLint value = 0;
    gl->GetIntegerv(name, &value);
    return value;
}

static GLuint attach_renderbuffer(const struct sp_gl *gl, const struct surface *surface,
                                  GLenum format, int samples, const GLenum *attachments)
{
    GLuint name = 0;
    gl->GenRenderbuffers(1, &name);
    gl->BindRenderbuffer(GL_RENDERBUFFER, name);
    if (samples)
        gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, surface->width,
                                           surface->height);
    else
        gl->RenderbufferStorage(GL_RENDERBUFFER, format, surface->width, surface->height);
    for (; *attachments; attachments++)
        gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, *attachments, GL_RENDERBUFFER, name);
    return name;
}

static GLuint attach_texture(struct test *test, const struct surface *surface,
                             const struct surface_format *format, int samples,
                             const GLenum *attachments)
{
    const struct sp_gl *gl = test->gl;
    int width = surface->width, height = surface->height;
    GLenum target = samples ? GL_TEXTURE_2D_MULTISAMPLE : GL_TEXTURE_2D;
    GLuint name = 0;
    gl->GenTextures(1, &name);
    gl->BindTexture(target, name);
    if (samples) {
        (test->info->es ? gl->TexStorage2DMultisample : gl->TexImage2DMultisample)(
            target, samples, format->internal_format, width, height, GL_TRUE);
    } else {
        gl->TexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        gl->TexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
        gl->TexImage2D(target, 0, (GLint)format->internal_format, width, height, 0,
                       format->transfer_format, format->transfer_type, NULL);
    }
    gl->BindTexture(target, 0);
    for (; *attachments; attachments++)
        gl->FramebufferTexture2D(GL_FRAMEBUFFER, *attachments, target, name, 0);
    return name;
}

static GLuint attach_image(struct test *test, const struct surface *surface,
                           const struct surface_format *format, int samples)
{
    GLenum attachments[3] = {0}, *next = attachments;
    if (format->depth)
        *next++ = GL_DEPTH_ATTACHMENT;
    if (format->stencil)
        *next = GL_STENCIL_ATTACHMENT;
    if (surface->kind.texture)
        return attach_texture(test, surface, format, samples, attachments);
    return attach_renderbuffer(test->gl, surface, format->internal_format, samples, attachments);
}

/* Leaves a new framebuffer bound, and returns its colour image. */
static GLuint start_framebuffer(struct test *test, const struct surface *surface, int samples,
                                GLuint *framebuffer)
{
    static const GLenum attachments[] = {GL_COLOR_ATTACHMENT0, 0};
    bool deep = needs_met((struct needs){11, 30, "GL_OES_rgb8_rgba8"}, test->info);
    test->gl->GenFramebuffers(1, framebuffer);
    test->gl->BindFramebuffer(GL_FRAMEBUFFER, *framebuffer);
    /* Not every driver takes a mix of multisampled textures and renderbuffers. */
    if (samples && surface->kind.texture)
        return attach_texture(test, surface, &(struct surface_format){.internal_format = GL_RGBA8},
                              samples, attachments);
    return attach_renderbuffer(test->gl, surface, deep ? GL_RGBA8 : GL_RGBA4, samples, attachments);
}

static bool is_met(const struct test *test, struct needs needs, struct sp_error *why)
{
    if (needs_met(needs, test->info))
        return true;
    char *text = needs_text(needs);
    sp_error_set(why, SP_EXIT_FAILURES, "%s", text);
    free(text);
    return false;
}

static bool framebuffer_offered(const struct test *test, const struct surface *surface,
                                struct sp_error *why)
{
    struct surface_kind kind = surface->kind;
    bool odd_size =
        surface->width & (surface->width - 1) || surface->height & (surface->height - 1);
    return is_met(test, (struct needs)FRAMEBUFFERS, why) &&
           is_met(test, kind.texture ? kind.format->texture : kind.format->renderbuffer, why) &&
           (!kind.texture || !odd_size ||
            is_met(test, (struct needs){20, 20, "GL_ARB_texture_non_power_of_two"}, why)) &&
           (!kind.samples ||
            is_met(test,
                   kind.texture ? (struct needs){32, 31, "GL_ARB_texture_multisample"}
                                : (struct needs){30, 30, "GL_ARB_framebuffer_object"},
                   why));
}

/* Returns the GL error that it raises, or else its status. */
static GLenum build_framebuffer(struct test *test, struct surface *surface, int samples)
{
    const struct surface_format *format = surface->kind.format;
    surface->colour_image = start_framebuffer(test, surface, samples, &surface->framebuffer);
    if (format->internal_format) {
        surface->image = attach_image(test, surface, format, samples);
    } else if (format->stencil) {
        attach_image(test, surface, find_format("d16"), samples);
        surface->image = attach_image(test, surface, find_format("s8"), samples);
    }
    GLenum error = sp_gl_take_error(test->gl);
    return error ? error : test->gl->CheckFramebufferStatus(GL_FRAMEBUFFER);
}

/* Of the renderbuffer that was given storage last, which is still bound. */
static bool has_size_asked_for(struct test *test, const struct surface *surface,
                               struct sp_error *why)
{
    GLint width = 0, height = 0;
    bool hidden = recorder_hide(test->session->recorder, true);
    test->gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH, &width);
    test->gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_HEIGHT, &height);
    recorder_hide(test->session->recorder, hidden);
    return (width >= surface->width && height >= surface->height) ||
           sp_fail(why, SP_EXIT_FAILURES,
                   "the driver makes the renderbuffer of a %s surface smaller than was asked for",
                   surface->name);
}

static enum sp_attempt create_framebuffer(struct test *test, struct surface *surface,
                                          struct sp_error *why)
{
    struct surface_kind kind = surface->kind;
    GLenum answer = build_framebuffer(test, surface, kind.samples);
    /* Each format may round the count up to one of its own, but all have the largest. */
    if (answer == GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE && kind.samples)
        answer = build_framebuffer(test, surface, required_max_samples(test, kind));
    test->session->verdict.ledger.crashed |= answer == GL_OUT_OF_MEMORY && test_running(test);
    if (answer != GL_FRAMEBUFFER_COMPLETE) {
        enum sp_attempt attempt = required_judge_refusal(test, surface, answer, why);
        /* It may work beside another colour format, but the driver has claimed this one by name. */
        if (attempt == SP_NONE_THERE && kind.format->internal_format == GL_DEPTH24_STENCIL8 &&
            !kind.samples && !kind.texture)
            test_inconclusive(test, "%s, although it advertises packed depth and stencil",
                              why->message);
        return attempt;
    }
    if (!kind.texture && !has_size_asked_for(test, surface, why))
        return SP_REFUSED;
    return surface_describe(test, surface, why);
}

static int depth_bits(struct test *test, const struct surface *surface)
{
    if (!test->info->core)
        return get_integer(test->gl, GL_DEPTH_BITS);
    GLenum attachment = surface->framebuffer ? GL_DEPTH_ATTACHMENT : GL_DEPTH;
    GLint value = GL_NONE;
    test->gl->GetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment,
                                                  GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &value);
    if (value != GL_NONE)
        test->gl->GetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment,
                                                      GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE, &value);
    return value;
}

static bool refuses_colour_reads(struct test *test, const struct surface *surface)
{
    uint8_t rgba[4];
    bool hidden = recorder_hide(test->session->recorder, true);
    surface_read_colour(test, surface, (struct rect){0, 0, 1, 1}, rgba);
    bool refuses = sp_gl_take_error(test->gl) != GL_NO_ERROR;
    recorder_hide(test->session->recorder, hidden);
    return refuses;
}

/* Samples are seen only through resolved colour. glReadPixels must resolve a window (GL 4.6 section
 * 18.2.2). Some drivers refuse, and the multisampled pbuffers of Mesa 25 do not let a blit do so
 * either. */
static void prepare_resolve(struct test *test, struct surface *surface)
{
    if (surface->window && (!test_settle(test) || !refuses_colour_reads(test, surface)))
        return;
    if (test_offers(test, SP_GL_BlitFramebuffer)) {
        start_framebuffer(test, surface, 0, &surface->resolve_framebuffer);
        surface_bind(test, surface);
    }
    if (!surface->window)
        return;
    struct interlude interlude = harness_enter(test, surface);
    if (!surface_make_grey(test, surface))
        test_fail_for_all(test, "the driver lets the colour of a multisampled window be neither "
                                "read nor blitted, so its stencil cannot be seen");
    harness_leave(test, &interlude);
}

enum sp_attempt surface_describe(struct test *test, struct surface *surface, struct sp_error *why)
{
    const struct surface_format *format = surface->kind.format;
    bool hidden = recorder_hide(test->session->recorder, true);
    /* A framebuffer object has no buffer that was not attached, whatever the driver says. */
    surface->bits = format->stencil || format->window ? sp_stencil_bits(test->gl, test->info) : 0;
    surface->depth_bits = format->depth || format->window ? depth_bits(test, surface) : 0;
    surface->samples = needs_met((struct needs){13, 10, "GL_ARB_multisample"}, test->info)
                           ? get_integer(test->gl, GL_SAMPLES)
                           : 0;
    recorder_hide(test->session->recorder, hidden);
    if (surface->samples < 1)
        surface->samples = 1;
    enum sp_attempt attempt = required_judge_buffers(test, surface, why);
    if (attempt != SP_DONE)
        return attempt;
    if (surface->bits > SREF_MAX_BITS || surface->samples > MAX_SAMPLES)
        test_inconclusive(
            test, "a %s surface has %d stencil bits and %d samples; we can check %d and %d",
            surface->name, surface->bits, surface->samples, SREF_MAX_BITS, MAX_SAMPLES);
    else if (surface->samples > 1)
        prepare_resolve(test, surface);
    return test_running(test) ? SP_DONE : SP_REFUSED;
}

static enum sp_attempt create_window(struct test *test, struct surface *surface,
                                     struct sp_error *why)
{
    surface->window = session_window(test, surface->kind, surface->width, surface->height);
    if (!surface->window)
        return SP_REFUSED;
    surface_bind(test, surface);
    return surface_describe(test, surface, why);
}

bool surface_any_has_stencil(const struct sp_context *context)
{
    return needs_met((struct needs)FRAMEBUFFERS, &context->info) ||
           sp_stencil_bits(&context->gl, &context->info) > 0;
}

struct surface surface_outline(const struct test *test, struct surface_kind kind, int width,
                               int height)
{
    if (!kind.format) {
        kind.format = find_format("d24s8");
        if (!needs_met((struct needs)FRAMEBUFFERS, test->info) ||
            !needs_met(kind.format->renderbuffer, test->info))
            kind.format = find_format("window");
    }
    struct surface surface = {.kind = kind, .width = width, .height = height};
    name_surface(&surface);
    return surface;
}

enum sp_attempt surface_attempt(struct test *test, struct surface *surface,
                                struct surface_kind kind, int width, int height,
                                struct sp_error *why)
{
    *surface = surface_outline(test, kind, width, height);
    bool window = surface->kind.format->window;
    if (!test_settle(test))
        return SP_REFUSED;
    if (!window && !framebuffer_offered(test, surface, why))
        return SP_NONE_THERE;
    enum sp_attempt attempt = required_judge_limits(test, surface, why);
    if (attempt == SP_DONE)
        attempt = (window ? create_window : create_framebuffer)(test, surface, why);
    return test_settle(test) ? attempt : SP_REFUSED;
}

bool surface_create(struct test *test, struct surface *surface, struct surface_kind kind, int width,
                    int height)
{
    struct sp_error why;
    return test_accept(test, surface_attempt(test, surface, kind, width, height, &why), &why);
}

void surface_bind(struct test *test, const struct surface *surface)
{
    if (surface->window)
        session_show(test, surface->window);
    if (test_offers(test, SP_GL_BindFramebuffer))
        test->gl->BindFramebuffer(GL_FRAMEBUFFER, surface->framebuffer);
}
