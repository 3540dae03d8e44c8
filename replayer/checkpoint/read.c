#include "calls/handlers/handlers.h"
#include "checkpoint/framebuffer.h"
#include "checkpoint/helper.h"

#include <stdlib.h>
#include <string.h>

/* The state that glReadPixels depends on, where the application has changed it. */
struct pack_state {
    struct setting {
        GLenum name;
        GLint value;
    } changed[8];
    size_t count;
    GLuint buffer;
    GLint alignment;
};

static void reset_setting(const struct sp_gl *gl, GLenum name, struct pack_state *saved)
{
    GLint value = get_integer(gl, name);
    if (value) {
        saved->changed[saved->count++] = (struct setting){name, value};
        gl->PixelStorei(name, 0);
    }
}

/* None of this can go into a display list. */
static struct pack_state reset_pack_state(const struct context *context)
{
    const struct sp_gl *gl = context->gl;
    struct pack_state saved = {.buffer = buffer_bound_at(context, GL_PIXEL_PACK_BUFFER_BINDING),
                               .alignment = get_integer(gl, GL_PACK_ALIGNMENT)};
    if (saved.buffer)
        gl->BindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    gl->PixelStorei(GL_PACK_ALIGNMENT, 1);
    if (context->can.pack_rows) {
        reset_setting(gl, GL_PACK_ROW_LENGTH, &saved);
        reset_setting(gl, GL_PACK_SKIP_ROWS, &saved);
        reset_setting(gl, GL_PACK_SKIP_PIXELS, &saved);
    }
    if (!context->info->es)
        reset_setting(gl, GL_PACK_SWAP_BYTES, &saved);
    if (context->can.pack_inverted)
        reset_setting(gl, context->can.pack_inverted, &saved);
    return saved;
}

static void restore_pack_state(const struct sp_gl *gl, const struct pack_state *saved)
{
    for (size_t i = 0; i < saved->count; i++)
        gl->PixelStorei(saved->changed[i].name, saved->changed[i].value);
    gl->PixelStorei(GL_PACK_ALIGNMENT, saved->alignment);
    if (saved->buffer)
        gl->BindBuffer(GL_PIXEL_PACK_BUFFER, saved->buffer);
}

/* Returns false, having read nothing, if it takes more than binding and pack state. */
static bool read_in_place(struct replay *replay, const struct framebuffer *framebuffer,
                          struct sp_image *image)
{
    static const GLenum transfers[] = {GL_INDEX_SHIFT, GL_INDEX_OFFSET, GL_MAP_STENCIL};
    const struct context *context = replay->context;
    const struct sp_gl *gl = context->gl;
    if (framebuffer->name ? framebuffer->samples > 0 || framebuffer->clipped
                          : replay->thread->read != replay->thread->draw)
        return false;
    GLint transfer[SP_COUNT(transfers)] = {0};
    for (size_t i = 0; i < SP_COUNT(transfers) && gl->PixelTransferi; i++) {
        transfer[i] = get_integer(gl, transfers[i]);
        if (transfer[i] && context->activity & ACTIVE_LIST)
            return false;
    }
    struct framebuffer_bindings bindings = bindings_save(context);
    struct pack_state saved = reset_pack_state(context);
    for (size_t i = 0; i < SP_COUNT(transfers); i++) {
        if (transfer[i])
            gl->PixelTransferi(transfers[i], 0);
    }
    if (bindings.read != bindings.draw)
        gl->BindFramebuffer(GL_READ_FRAMEBUFFER, bindings.draw);
    sp_gl_take_error(gl);

    const struct sp_painter reader = {.gl = gl, .info = context->info};
    bool done = sp_stencil_read(&reader, SP_READ_DIRECT, image) && !errors_take(replay, NULL);

    if (bindings.read != bindings.draw)
        gl->BindFramebuffer(GL_READ_FRAMEBUFFER, bindings.read);
    for (size_t i = 0; i < SP_COUNT(transfers); i++) {
        if (transfer[i])
            gl->PixelTransferi(transfers[i], transfer[i]);
    }
    restore_pack_state(gl, &saved);
    return done;
}

/* Copies the stencil of a framebuffer into the helper's own, and leaves that bound. */
static bool copy_to_scratch(struct helper *helper, GLuint source, GLenum format,
                            const struct sp_image *image)
{
    const struct sp_gl *gl = &helper->context->gl;
    if (!gl->BlitFramebuffer || !helper_bind_scratch(helper, format, image->width, image->height))
        return false;
    sp_gl_take_error(gl);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, source);
    gl->BlitFramebuffer(0, 0, image->width, image->height, 0, 0, image->width, image->height,
                        GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    gl->BindFramebuffer(GL_FRAMEBUFFER, helper->framebuffer);
    return sp_gl_take_error(gl) == GL_NO_ERROR;
}

/* Of the bound framebuffer, whose colour may be overwritten. */
static bool read_bound(struct helper *helper, enum sp_read_method method, struct sp_image *image,
                       struct sp_error *error)
{
    const struct sp_gl *gl = &helper->context->gl;
    if (method >= SP_READ_COLOUR_EQUAL && !helper_painter(helper, error))
        return false;
    sp_gl_take_error(gl);
    GLenum code = sp_stencil_read(&helper->painter, method, image) ? sp_gl_take_error(gl)
                                                                   : GL_INVALID_OPERATION;
    return code == GL_NO_ERROR ||
           sp_fail(error, SP_EXIT_TARGET, "the read raises GL error 0x%04x", code);
}

static bool read_object(struct helper *helper, const struct framebuffer *framebuffer,
                        enum sp_read_method method, struct sp_image *image, struct sp_error *error)
{
    const struct sp_gl *gl = &helper->context->gl;
    GLuint own = framebuffer_around(helper->context, &framebuffer->stencil, &framebuffer->depth);
    bool ready = own != 0;
    /* EXT_multisampled_render_to_texture attaches single-sampled images as multisampled. */
    if (ready && get_integer(gl, GL_SAMPLES) > 0) {
        ready = copy_to_scratch(helper, own, framebuffer->stencil.format, image);
    } else if (ready && method != SP_READ_DIRECT) {
        if (method == SP_READ_PACKED)
            attachment_attach(gl, GL_DEPTH_ATTACHMENT, &framebuffer->stencil);
        ready = helper_add_colour(helper, image->width, image->height);
    }
    bool done = ready
                    ? read_bound(helper, method, image, error)
                    : sp_fail(error, SP_EXIT_TARGET, "its stencil cannot be attached or resolved");
    if (own)
        gl->DeleteFramebuffers(1, &own);
    return done;
}

static bool read_window(struct helper *helper, enum sp_read_method method,
                        enum sp_read_method copy_method, struct sp_image *image,
                        struct sp_error *error)
{
    const struct sp_gl *gl = &helper->context->gl;
    if (method < SP_READ_COLOUR_EQUAL && read_bound(helper, method, image, error))
        return true;
    /* A blit needs the same format on both sides, and a window does not tell its own. */
    if (image->bits == 8 && copy_to_scratch(helper, 0, GL_DEPTH24_STENCIL8, image))
        return read_bound(helper, copy_method, image, error);
    if (gl->BindFramebuffer)
        gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
    return helper_painter(helper, error) &&
           helper_read_through_window(
               helper, method < SP_READ_COLOUR_EQUAL ? SP_READ_COLOUR_EQUAL : method, image, error);
}

static bool read_in_helper(struct replay *replay, const struct framebuffer *framebuffer,
                           enum sp_read_method method, struct sp_image *image,
                           struct sp_error *error)
{
    static const struct framebuffer copy = {.name = 1, .stencil.format = GL_DEPTH24_STENCIL8};
    enum sp_read_method copy_method = method;
    if (!framebuffer->name && sp_target_platform(replay->target) == SP_PLATFORM_OSMESA)
        return sp_fail(error, SP_EXIT_TARGET, "on OSMesa no other context can see a window's");
    if (!framebuffer->name && replay->context->can.two_framebuffers &&
        !trusted_read_method(replay, &copy, &copy_method))
        return false;
    struct helper *helper =
        helper_enter(replay, framebuffer->name ? NULL : replay->thread->draw->surface, error);
    bool done =
        helper && (framebuffer->name ? read_object(helper, framebuffer, method, image, error)
                                     : read_window(helper, method, copy_method, image, error));
    helper_leave(replay);
    return done;
}

/* A read ends zink's render pass, and in Mesa 22.3 a pass that resumes on an unchanged framebuffer
 * loses a scissored clear. A read from another one makes it count as changed, so that a checkpoint
 * does not provoke that bug. */
static void visit_another_framebuffer(const struct context *context)
{
    const struct sp_gl *gl = context->gl;
    struct framebuffer_bindings bindings = bindings_save(context);
    struct pack_state saved = reset_pack_state(context);
    GLuint bound = (GLuint)get_integer(gl, GL_RENDERBUFFER_BINDING), framebuffer, colour;
    uint8_t pixel[4];
    gl->GenFramebuffers(1, &framebuffer);
    gl->GenRenderbuffers(1, &colour);
    gl->BindRenderbuffer(GL_RENDERBUFFER, colour);
    gl->RenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 1, 1);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, colour);
    gl->ReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    gl->BindRenderbuffer(GL_RENDERBUFFER, bound);
    bindings_restore(context, &bindings);
    restore_pack_state(gl, &saved);
    gl->DeleteFramebuffers(1, &framebuffer);
    gl->DeleteRenderbuffers(1, &colour);
    sp_gl_take_error(gl);
}

bool checkpoint_read(struct replay *replay, const struct framebuffer *framebuffer,
                     struct sp_image *image)
{
    struct sp_error error;
    enum sp_read_method method;
    int longer =
        framebuffer->width > framebuffer->height ? framebuffer->width : framebuffer->height;
    if (!limits_allow(&replay->options.limits, LIMIT_WINDOW, longer, "pixels along a framebuffer",
                      &error)) {
        replay_stop(replay, &error);
        return false;
    }
    if (replay->stopped || !trusted_read_method(replay, framebuffer, &method))
        return false;
    replay->read_backs++;
    if (framebuffer->layered)
        replay_report_at(replay, replay->call.number, "", SEVERITY_NOTE,
                         "the framebuffer is layered, and only its first layer is read");
    bool done = sp_image_shape(image, framebuffer->width, framebuffer->height, framebuffer->bits)
                    ? (method == SP_READ_DIRECT && read_in_place(replay, framebuffer, image)) ||
                          read_in_helper(replay, framebuffer, method, image, &error)
                    : sp_fail(&error, SP_EXIT_TARGET, "there is not enough memory");
    if (done && !replay->stopped && replay->context->can.two_framebuffers &&
        !strncmp(replay->context->info->renderer, "zink", strlen("zink")))
        visit_another_framebuffer(replay->context);
    if (!done && !replay->stopped)
        replay_report(replay, SEVERITY_DOUBT, "the stencil cannot be read: %s", error.message);
    return done && !replay->stopped;
}

uint8_t *checkpoint_read_colour(struct replay *replay, int *width, int *height)
{
    const struct context *context = replay->context;
    const struct sp_gl *gl = context->gl;
    if (context->activity & (ACTIVE_BEGIN_END | ACTIVE_LIST))
        return NULL;
    replay_collect_errors(replay);
    struct framebuffer_bindings bindings = bindings_save(context);
    GLenum buffer = gl->DrawBuffer ? get_integer(gl, GL_DRAW_BUFFER) : GL_COLOR_ATTACHMENT0;
    struct attachment colour = {.width = replay->thread->draw->width,
                                .height = replay->thread->draw->height};
    if (bindings.draw)
        colour = attachment_describe(context, buffer);
    *width = colour.width;
    *height = colour.height;
    size_t count = (size_t)colour.width * colour.height;
    uint8_t *pixels = count ? calloc(count, 4) : NULL;
    if (pixels) {
        struct pack_state saved = reset_pack_state(context);
        if (bindings.read != bindings.draw)
            gl->BindFramebuffer(GL_READ_FRAMEBUFFER, bindings.draw);
        GLenum read_buffer = gl->DrawBuffer ? get_integer(gl, GL_READ_BUFFER) : GL_NONE;
        if (gl->DrawBuffer)
            gl->ReadBuffer(buffer);
        gl->ReadPixels(0, 0, colour.width, colour.height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
        if (gl->DrawBuffer)
            gl->ReadBuffer(read_buffer);
        bindings_restore(context, &bindings);
        restore_pack_state(gl, &saved);
        for (size_t i = 0; i < count; i++)
            memmove(pixels + 3 * i, pixels + 4 * i, 3);
    }
    if (sp_gl_take_error(gl) == GL_NO_ERROR)
        return pixels;
    free(pixels);
    return NULL;
}

uint32_t *checkpoint_read_depth(struct replay *replay, const struct framebuffer *framebuffer)
{
    const struct context *context = replay->context;
    const struct sp_gl *gl = context->gl;
    if (context->info->es || (!framebuffer->name && replay->thread->read != replay->thread->draw))
        return NULL;
    uint32_t *depths = calloc((size_t)framebuffer->width * framebuffer->height + 1, sizeof *depths);
    if (!depths)
        return NULL;
    replay_collect_errors(replay);
    struct framebuffer_bindings bindings = bindings_save(context);
    struct pack_state saved = reset_pack_state(context);
    if (bindings.read != bindings.draw)
        gl->BindFramebuffer(GL_READ_FRAMEBUFFER, bindings.draw);
    gl->ReadPixels(0, 0, framebuffer->width, framebuffer->height, GL_DEPTH_COMPONENT,
                   GL_UNSIGNED_INT, depths);
    if (bindings.read != bindings.draw)
        gl->BindFramebuffer(GL_READ_FRAMEBUFFER, bindings.read);
    restore_pack_state(gl, &saved);
    if (sp_gl_take_error(gl) == GL_NO_ERROR)
        return depths;
    free(depths);
    return NULL;
}
