#include "surface/surface.h"

#include "harness/session.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FRAMEBUFFERS                                                                               \
    {                                                                                              \
        30, 20, "GL_ARB_framebuffer_object GL_EXT_framebuffer_object"                              \
    }
#define PACKED_EXTENSIONS "GL_EXT_packed_depth_stencil GL_OES_packed_depth_stencil"
#define STENCIL_TEXTURES                                                                           \
    {                                                                                              \
        44, 32, "GL_ARB_texture_stencil8 GL_OES_texture_stencil8"                                  \
    }
#define FLOAT_DEPTH                                                                                \
    {                                                                                              \
        30, 30, "GL_ARB_depth_buffer_float"                                                        \
    }

/* clang-format off */
static const struct surface_format formats[] = {
    {"window", .window = true, .stencil = true, .depth = true},
    {"window_no_depth", .window = true, .stencil = true},
    {"window_no_stencil", .window = true, .depth = true},
    {"d24s8", false, true, true, GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
     {30, 30, PACKED_EXTENSIONS}, {30, 30, "GL_EXT_packed_depth_stencil"}, {30, 30, NULL}},
    {"d32fs8", false, true, true, GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL,
     GL_FLOAT_32_UNSIGNED_INT_24_8_REV, FLOAT_DEPTH, FLOAT_DEPTH, {30, 30, NULL}},
    {"s1", false, true, false, GL_STENCIL_INDEX1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
     {11, 0, "GL_OES_stencil1"}, {44, 0, NULL}, {0}},
    {"s4", false, true, false, GL_STENCIL_INDEX4, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
     {11, 0, "GL_OES_stencil4"}, {44, 0, NULL}, {0}},
    {"s8", false, true, false, GL_STENCIL_INDEX8, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
     {0}, STENCIL_TEXTURES, {43, 30, NULL}},
    {"s16", false, true, false, GL_STENCIL_INDEX16, GL_STENCIL_INDEX, GL_UNSIGNED_SHORT,
     {11, 0, NULL}, {44, 0, NULL}, {0}},
    {"d16", false, false, true, GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT,
     {0}, {14, 30, NULL}, {30, 30, NULL}},
    {"d24", false, false, true, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT,
     {11, 30, "GL_OES_depth24"}, {14, 30, NULL}, {30, 30, NULL}},
    {"d32f", false, false, true, GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT,
     FLOAT_DEPTH, FLOAT_DEPTH, {30, 30, NULL}},
    {"separate", .stencil = true, .depth = true, .texture = STENCIL_TEXTURES},
    {"colour", .required = {30, 30, NULL}},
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
        if (*end || samples < 2 || samples > 32)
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
                             const struct surface_format *format, const GLenum *attachments)
{
    const struct sp_gl *gl = test->gl;
    int samples = surface->kind.samples, width = surface->width, height = surface->height;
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
                           const struct surface_format *format)
{
    GLenum attachments[3] = {0}, *next = attachments;
    if (format->depth)
        *next++ = GL_DEPTH_ATTACHMENT;
    if (format->stencil)
        *next = GL_STENCIL_ATTACHMENT;
    if (surface->kind.texture)
        return attach_texture(test, surface, format, attachments);
    return attach_renderbuffer(test->gl, surface, format->internal_format, surface->kind.samples,
                               attachments);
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
                              attachments);
    return attach_renderbuffer(test->gl, surface, deep ? GL_RGBA8 : GL_RGBA4, samples, attachments);
}

static bool framebuffer_offered(struct test *test, struct surface_kind kind)
{
    if (!test_require(test, (struct needs)FRAMEBUFFERS) ||
        !test_require(test, kind.texture ? kind.format->texture : kind.format->renderbuffer))
        return false;
    if (!kind.samples)
        return true;
    if (!test_require(test, kind.texture ? (struct needs){32, 31, "GL_ARB_texture_multisample"}
                                         : (struct needs){30, 30, "GL_ARB_framebuffer_object"}))
        return false;
    int most = get_integer(test->gl, kind.texture ? GL_MAX_DEPTH_TEXTURE_SAMPLES : GL_MAX_SAMPLES);
    return most >= kind.samples ||
           test_skip(test, "needs %d samples, and the driver offers %d", kind.samples, most);
}

static bool create_framebuffer(struct test *test, struct surface *surface)
{
    const struct surface_format *format = surface->kind.format;
    if (!framebuffer_offered(test, surface->kind))
        return false;
    surface->colour_image =
        start_framebuffer(test, surface, surface->kind.samples, &surface->framebuffer);
    if (format->internal_format) {
        surface->image = attach_image(test, surface, format);
    } else if (format->stencil) {
        attach_image(test, surface, find_format("d16"));
        surface->image = attach_image(test, surface, find_format("s8"));
    }
    GLenum error = sp_gl_take_error(test->gl);
    GLenum status = error ? error : test->gl->CheckFramebufferStatus(GL_FRAMEBUFFER);
    bool required = sp_gl_is(test->info, format->required.gl, format->required.es);
    if (status == GL_FRAMEBUFFER_COMPLETE) {
        surface_describe(test, surface);
        if (required && format->stencil && surface->bits < 8)
            return test_fail_for_all(test,
                                     "the driver reports %d stencil bits for %s, which must have 8",
                                     surface->bits, format->name);
        return true;
    }
    test->session->verdict.fatal |= error == GL_OUT_OF_MEMORY;
    /* GL 4.6 section 9.4.3: a framebuffer of required formats is never unsupported. */
    bool broken = (required && !surface->kind.samples) || error == GL_OUT_OF_MEMORY ||
                  error == GL_CONTEXT_LOST || !status;
    return (broken ? test_fail_for_all : test_skip)(test, "the driver refuses a %s surface: %s",
                                                    surface->name, enum_text(status).text);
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

void surface_describe(struct test *test, struct surface *surface)
{
    const struct surface_format *format = surface->kind.format;
    bool hidden = recorder_hide(test->session->recorder, true);
    /* A framebuffer object has no buffer that was not attached, whatever the driver says. */
    surface->bits = format->stencil || format->window ? sp_stencil_bits(test->gl, test->info) : 0;
    surface->depth_bits = format->depth || format->window ? depth_bits(test, surface) : 0;
    surface->samples = sp_gl_is(test->info, 13, 20) ? get_integer(test->gl, GL_SAMPLES) : 0;
    recorder_hide(test->session->recorder, hidden);
    if (surface->samples < 1)
        surface->samples = 1;
    if (surface->bits < 0 || surface->bits > SREF_MAX_BITS || surface->samples > 32) {
        test_fail_for_all(test, "the driver reports %d stencil bits and %d samples for %s",
                          surface->bits, surface->samples, surface->name);
        surface->bits = 0;
        surface->samples = 1;
    }
    if (surface->samples > 1 && surface->framebuffer) {
        start_framebuffer(test, surface, 0, &surface->resolve_framebuffer);
        surface_bind(test, surface);
    }
}

static bool create_window(struct test *test, struct surface *surface)
{
    const struct surface_format *format = surface->kind.format;
    surface->window = session_window(test, surface->kind, surface->width, surface->height);
    if (!surface->window)
        return false;
    surface_bind(test, surface);
    surface_describe(test, surface);
    if ((!format->stencil && surface->bits) || (!format->depth && surface->depth_bits))
        return test_skip(test, "the target has no config for a %s", surface->name);
    return true;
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

bool surface_create(struct test *test, struct surface *surface, struct surface_kind kind, int width,
                    int height)
{
    *surface = surface_outline(test, kind, width, height);
    if (!test_settle(test) ||
        !(surface->kind.format->window ? create_window : create_framebuffer)(test, surface))
        return false;
    if (kind.samples && surface->samples < 2)
        return test_skip(test, "the driver gives one sample a pixel for %s", surface->name);
    return test_settle(test);
}

void surface_bind(struct test *test, const struct surface *surface)
{
    if (surface->window)
        session_show(test, surface->window);
    if (test->gl->BindFramebuffer)
        test->gl->BindFramebuffer(GL_FRAMEBUFFER, surface->framebuffer);
}
