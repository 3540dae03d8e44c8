#include "checkpoint/helper.h"

#include "calls/dispatch.h"
#include "checkpoint/framebuffer.h"

#include <stdlib.h>

static struct helper *create(struct replay *replay, struct sp_error *error)
{
    const struct context *context = replay->context;
    struct sp_context_request request = context->granted;
    struct helper *helper = sp_alloc(1, sizeof *helper);
    request.share = context->can.framebuffers ? context->native : NULL;
    helper->context = sp_context_create(replay->target, &request, error);
    if (helper->context)
        helper->surface = sp_surface_create(replay->target, request.api, &request.config,
                                            SP_SELF_TEST_WIDTH, SP_SELF_TEST_HEIGHT, error);
    if (helper->surface)
        return helper;
    helper_destroy(replay, helper);
    return NULL;
}

struct helper *helper_enter(struct replay *replay, struct sp_surface *surface,
                            struct sp_error *error)
{
    struct share_group *group = replay->context->group;
    /* One context sees another's work only once it is complete (OpenGL 4.6, 5.3.1). */
    replay->context->gl->Finish();
    struct helper *helper = group->helper ? group->helper : create(replay, error);
    group->helper = helper;
    if (!helper)
        return NULL;
    surface = surface ? surface : helper->surface;
    replay->bound.context = NULL;
    if (!sp_make_current(replay->target, helper->context, surface, surface, error))
        return NULL;
    dispatch_complete(helper->context);
    replay->bound.context = helper->context;
    replay->bound.draw = replay->bound.read = surface;
    if (!helper->painter_ready)
        helper->painter =
            (struct sp_painter){.gl = &helper->context->gl, .info = &helper->context->info};
    if (helper->context->gl.BindFramebuffer)
        helper->context->gl.BindFramebuffer(GL_FRAMEBUFFER, 0);
    return helper;
}

void helper_leave(struct replay *replay)
{
    const struct helper *helper = replay->context->group->helper;
    if (helper && replay->bound.context == helper->context) {
        helper->context->gl.Finish();
        sp_gl_take_error(&helper->context->gl);
    }
    thread_bind(replay);
    if (!replay->context)
        replay_stop(replay, &replay->context_error);
}

/* Its objects go with the share group. */
void helper_destroy(struct replay *replay, struct helper *helper)
{
    if (!helper)
        return;
    if (helper->context && replay->bound.context == helper->context)
        target_release(replay);
    sp_surface_destroy(replay->target, helper->surface);
    sp_context_destroy(replay->target, helper->context);
    free(helper);
}

const struct sp_painter *helper_painter(struct helper *helper, struct sp_error *error)
{
    if (!helper->painter_ready)
        helper->painter_ready = sp_painter_init(&helper->painter, helper->context, error);
    return helper->painter_ready ? &helper->painter : NULL;
}

static void allocate(const struct sp_gl *gl, struct attachment *image, GLenum format, int width,
                     int height)
{
    if (image->format == format && image->width == width && image->height == height)
        return;
    if (!image->name)
        gl->GenRenderbuffers(1, &image->name);
    gl->BindRenderbuffer(GL_RENDERBUFFER, image->name);
    gl->RenderbufferStorage(GL_RENDERBUFFER, format, width, height);
    image->type = GL_RENDERBUFFER;
    image->format = format;
    image->width = width;
    image->height = height;
}

bool helper_add_colour(struct helper *helper, int width, int height)
{
    const struct sp_gl *gl = &helper->context->gl;
    const struct sp_gl_info *info = &helper->context->info;
    bool deep = sp_gl_is(info, 10, 30) || sp_gl_has(info, "GL_OES_rgb8_rgba8");
    allocate(gl, &helper->colour, deep ? GL_RGBA8 : GL_RGB565, width, height);
    attachment_attach(gl, GL_COLOR_ATTACHMENT0, &helper->colour);
    if (!info->es) {
        gl->DrawBuffer(GL_COLOR_ATTACHMENT0);
        gl->ReadBuffer(GL_COLOR_ATTACHMENT0);
    }
    return gl->CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

bool helper_bind_scratch(struct helper *helper, GLenum format, int width, int height)
{
    const struct sp_gl *gl = &helper->context->gl;
    bool packed = format == GL_DEPTH24_STENCIL8 || format == GL_DEPTH32F_STENCIL8 ||
                  format == GL_DEPTH32F_STENCIL8_NV || format == GL_DEPTH_STENCIL;
    if (!helper->framebuffer)
        gl->GenFramebuffers(1, &helper->framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, helper->framebuffer);
    /* In OpenGL ES only textures have the formats with no size. */
    allocate(gl, &helper->stencil,
             format == GL_DEPTH_STENCIL   ? GL_DEPTH24_STENCIL8
             : format == GL_STENCIL_INDEX ? GL_STENCIL_INDEX8
                                          : format,
             width, height);
    attachment_attach(gl, GL_STENCIL_ATTACHMENT, &helper->stencil);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER,
                                packed ? helper->stencil.name : 0);
    return helper_add_colour(helper, width, height);
}

static bool restore_by_texture(struct helper *helper, const uint8_t *colours, int width, int height,
                               struct sp_error *error)
{
    static const char vertex[] = "attribute vec4 position;\n"
                                 "varying vec2 place;\n"
                                 "void main() { gl_Position = position;\n"
                                 "              place = position.xy * 0.5 + 0.5; }\n";
    static const char fragment[] = "#ifdef GL_FRAGMENT_PRECISION_HIGH\n"
                                   "precision highp float;\n"
                                   "#else\n"
                                   "precision mediump float;\n"
                                   "#endif\n"
                                   "uniform sampler2D saved;\n"
                                   "varying vec2 place;\n"
                                   "void main() { gl_FragColor = texture2D(saved, place); }\n";
    const struct sp_gl *gl = &helper->context->gl;
    if (!helper->texture_program)
        helper->texture_program = sp_program_build(gl, vertex, fragment, error);
    if (!helper->texture_program)
        return false;
    /* Texture 0 is the helper's own. */
    gl->TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, colours);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    gl->UseProgram(helper->texture_program);
    sp_painter_fill(&helper->painter);
    return true;
}

bool helper_read_through_window(struct helper *helper, enum sp_read_method method,
                                struct sp_image *image, struct sp_error *error)
{
    const struct sp_gl *gl = &helper->context->gl;
    const struct sp_gl_info *info = &helper->context->info;
    if (info->core || (info->es && info->version < 20))
        return sp_fail(error, SP_EXIT_TARGET, "this context has no way to copy a window's stencil");
    uint8_t *colours = sp_alloc(sp_image_count(image), 4);
    gl->Disable(GL_DITHER);
    gl->ReadPixels(0, 0, image->width, image->height, GL_RGBA, GL_UNSIGNED_BYTE, colours);
    sp_stencil_read(&helper->painter, method, image);
    gl->Disable(GL_STENCIL_TEST);
    bool restored = true;
    if (info->es) {
        restored = restore_by_texture(helper, colours, image->width, image->height, error);
    } else {
        if (helper->painter.program)
            gl->UseProgram(0);
        gl->RasterPos2f(-1, -1);
        gl->DrawPixels(image->width, image->height, GL_RGBA, GL_UNSIGNED_BYTE, colours);
    }
    free(colours);
    return restored;
}
