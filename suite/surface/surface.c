#include "surface/surface.h"

#include "surface/access.h"
#include "surface/required.h"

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

GLenum surface_colour_format(const struct test *test)
{
    return OFFERS(test, NEEDS_RGBA8) ? GL_RGBA8 : GL_RGBA4;
}

GLuint surface_start_framebuffer(struct test *test, const struct surface *surface, int samples,
                                 GLuint *framebuffer)
{
    static const GLenum attachments[] = {GL_COLOR_ATTACHMENT0, 0};

    test->gl->GenFramebuffers(1, framebuffer);
    test->gl->BindFramebuffer(GL_FRAMEBUFFER, *framebuffer);
    /* Not every driver takes a mix of multisampled textures and renderbuffers. */
    if (samples && surface->kind.texture)
        return attach_texture(test, surface, &(struct surface_format){.internal_format = GL_RGBA8},
                              samples, attachments);
    return attach_renderbuffer(test->gl, surface, surface_colour_format(test), samples,
                               attachments);
}

static bool framebuffer_offered(const struct sp_gl_info *info, const struct surface *surface,
                                struct sp_error *why)
{
    static const struct needs any_size = {20, 20, "GL_ARB_texture_non_power_of_two"};
    static const struct needs multisampled[] = {
        {30, 30, "GL_ARB_framebuffer_object GL_EXT_framebuffer_multisample"}, NEEDS_SAMPLE_MASK};
    struct surface_kind kind = surface->kind;
    bool odd_size =
        surface->width & (surface->width - 1) || surface->height & (surface->height - 1);
    return needs_check((struct needs)NEEDS_FRAMEBUFFERS, info, why) &&
           needs_check(kind.texture ? kind.format->texture : kind.format->renderbuffer, info,
                       why) &&
           (!kind.texture || !odd_size || needs_check(any_size, info, why)) &&
           (!kind.samples || needs_check(multisampled[kind.texture], info, why));
}

/* Returns the GL error that it raises, or else its status. */
static GLenum build_framebuffer(struct test *test, struct surface *surface, int samples)
{
    const struct surface_format *format = surface->kind.format;
    surface->colour_image =
        surface_start_framebuffer(test, surface, samples, &surface->framebuffer);
    if (format->internal_format) {
        surface->image = attach_image(test, surface, format, samples);
    } else if (format->stencil) {
        attach_image(test, surface, surface_format_find("d16"), samples);
        surface->image = attach_image(test, surface, surface_format_find("s8"), samples);
    }
    GLenum error = sp_gl_take_error(test->gl);
    return error ? error : test->gl->CheckFramebufferStatus(GL_FRAMEBUFFER);
}

/* Of the renderbuffer that was given storage last, which is still bound. */
static bool has_size_asked_for(struct test *test, const struct surface *surface,
                               struct sp_error *why)
{
    GLint width = 0, height = 0;
    bool paused = recorder_pause(test->recorder, true);
    test->gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH, &width);
    test->gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_HEIGHT, &height);
    recorder_pause(test->recorder, paused);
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
    test_ledger(test)->crashed |= answer == GL_OUT_OF_MEMORY && test_running(test);
    if (answer != GL_FRAMEBUFFER_COMPLETE) {
        enum sp_attempt attempt = required_check_refusal(test, surface, answer, why);
        /* It may work beside another colour format, but the driver has claimed this one by name. */
        if (attempt == SP_NONE_THERE && kind.format->internal_format == GL_DEPTH24_STENCIL8 &&
            !kind.samples && !kind.texture)
            test_inconclusive(test, "%s, although it advertises packed depth and stencil",
                              why->message);
        return attempt;
    }
    if (!kind.texture && !has_size_asked_for(test, surface, why))
        return SP_REFUSED;
    return surface_query(test, surface, why);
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
    bool paused = recorder_pause(test->recorder, true);
    surface_read_colour(test, surface, (struct rect){0, 0, 1, 1}, rgba);
    bool refuses = sp_gl_take_error(test->gl) != GL_NO_ERROR;
    recorder_pause(test->recorder, paused);
    return refuses;
}

/* Samples are seen only through resolved colour. glReadPixels must resolve a window (GL 4.6 section
 * 18.2.2). Some drivers refuse, and the multisampled pbuffers of Mesa 25 do not let a blit do so
 * either. */
static void prepare_resolve(struct test *test, struct surface *surface)
{
    if (surface->window && (!test_expect_no_error(test) || !refuses_colour_reads(test, surface)))
        return;
    if (test_offers(test, SP_GL_BlitFramebuffer)) {
        surface_start_framebuffer(test, surface, 0, &surface->resolve_framebuffer);
        surface_bind(test, surface);
    }
    if (!surface->window)
        return;
    struct saved_state saved = surface_enter(test, surface);
    if (!surface_make_grey(test, surface))
        test_fail_shared(test, "the driver lets the colour of a multisampled window be neither "
                               "read nor blitted, so its stencil cannot be seen");
    restore_case_state(test, &saved);
}

enum sp_attempt surface_query(struct test *test, struct surface *surface, struct sp_error *why)
{
    const struct surface_format *format = surface->kind.format;
    bool paused = recorder_pause(test->recorder, true);
    /* A framebuffer object has no buffer that was not attached, whatever the driver says. */
    surface->bits = format->stencil || format->window ? sp_stencil_bits(test->gl, test->info) : 0;
    surface->depth_bits = format->depth || format->window ? depth_bits(test, surface) : 0;
    if (OFFERS(test, {13, 10, "GL_ARB_multisample"}))
        surface->samples = get_integer(test->gl, GL_SAMPLES);
    recorder_pause(test->recorder, paused);
    if (surface->samples < 1)
        surface->samples = 1;
    enum sp_attempt attempt = required_check_buffers(test, surface, why);
    if (attempt != SP_DONE)
        return attempt;
    if (surface->bits > SREF_MAX_BITS || surface->samples > MAX_SAMPLES)
        test_inconclusive(test,
                          "a %s surface has %d stencil bits and %d samples; the suite can check at "
                          "most %d and %d",
                          surface->name, surface->bits, surface->samples, SREF_MAX_BITS,
                          MAX_SAMPLES);
    else if (surface->samples > 1)
        prepare_resolve(test, surface);
    return test_running(test) ? SP_DONE : SP_REFUSED;
}

static enum sp_attempt create_window(struct test *test, struct surface *surface,
                                     struct sp_error *why)
{
    surface->window = test_open_window(test, surface->kind, surface->width, surface->height);
    if (!surface->window)
        return SP_REFUSED;
    surface_bind(test, surface);
    return surface_query(test, surface, why);
}

struct surface surface_unallocated(const struct test *test, struct surface_kind kind, int width,
                                   int height)
{
    if (!kind.format) {
        kind.format = surface_format_find("d24s8");
        if (!OFFERS(test, NEEDS_FRAMEBUFFERS) || !needs_met(kind.format->renderbuffer, test->info))
            kind.format = surface_format_find("window");
    }
    struct surface surface = {.kind = kind, .width = width, .height = height};
    surface_kind_name(kind, surface.name);
    return surface;
}

enum sp_attempt surface_try_create(struct test *test, struct surface *surface,
                                   struct surface_kind kind, int width, int height,
                                   struct sp_error *why)
{
    *surface = surface_unallocated(test, kind, width, height);
    bool window = surface->kind.format->window;
    if (!test_expect_no_error(test))
        return SP_REFUSED;
    if (!window && !framebuffer_offered(test->info, surface, why))
        return SP_NONE_THERE;
    enum sp_attempt attempt = required_check_limits(test, surface, why);
    if (attempt == SP_DONE)
        attempt = (window ? create_window : create_framebuffer)(test, surface, why);
    return test_expect_no_error(test) ? attempt : SP_REFUSED;
}

bool surface_create(struct test *test, struct surface *surface, struct surface_kind kind, int width,
                    int height)
{
    struct sp_error why;
    return test_accept(test, surface_try_create(test, surface, kind, width, height, &why), &why);
}

void surface_bind(struct test *test, const struct surface *surface)
{
    if (surface->window)
        test_make_current(test, surface->window);
    if (test_offers(test, SP_GL_BindFramebuffer))
        test->gl->BindFramebuffer(GL_FRAMEBUFFER, surface->framebuffer);
}

struct saved_state surface_enter(struct test *test, const struct surface *surface)
{
    surface_bind(test, surface);
    return save_case_state(test, surface_rect(surface));
}

struct rect surface_rect(const struct surface *surface)
{
    return (struct rect){0, 0, surface->width, surface->height};
}
