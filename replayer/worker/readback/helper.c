#include "worker/readback/helper.h"

#include "worker/calls/dispatch.h"
#include "worker/readback/framebuffer.h"

#include <stdlib.h>
#include <string.h>

bool require_functions(const struct sp_context *context, const int *functions,
                       struct sp_error *error)
{
    for (; *functions >= 0; functions++) {
        if (!sp_gl_function_get(&context->gl, *functions))
            return sp_fail(error, SP_EXIT_TARGET, "the driver lacks %s",
                           sp_gl_function_name(*functions));
    }
    return true;
}

bool require_framebuffers(const struct sp_context *context, struct sp_error *error)
{
    static const int needed[] = {SP_GL_BindFramebuffer,
                                 SP_GL_BindRenderbuffer,
                                 SP_GL_CheckFramebufferStatus,
                                 SP_GL_DeleteFramebuffers,
                                 SP_GL_DeleteRenderbuffers,
                                 SP_GL_FramebufferRenderbuffer,
                                 SP_GL_FramebufferTexture2D,
                                 SP_GL_GenFramebuffers,
                                 SP_GL_GenRenderbuffers,
                                 SP_GL_RenderbufferStorage,
                                 -1};
    static const int on_desktop[] = {SP_GL_DrawBuffer, SP_GL_ReadBuffer, -1};
    return require_functions(context, needed, error) &&
           (context->info.es || require_functions(context, on_desktop, error));
}

/* One context sees another's work only once it is complete (OpenGL 4.6, 5.3.1). */
static void finish(const struct replay *replay)
{
    const struct sp_context *current = replay->bound.context;
    if (current && current->gl.Finish)
        current->gl.Finish();
}

static bool create_context(struct replay *replay, struct helper *helper, struct sp_error *error)
{
    const struct context *context = replay->context;
    struct sp_context_request request = context->granted;
    request.share = context->can.framebuffers ? context->native : NULL;
    if (!helper->context)
        helper->context = sp_context_create(replay->target, &request, error);
    if (helper->context && !helper->surface)
        helper->surface = sp_surface_create(replay->target, request.api, &request.config,
                                            SP_SELF_TEST_WIDTH, SP_SELF_TEST_HEIGHT, error);
    return helper->surface != NULL;
}

static bool enter(struct replay *replay, struct helper *helper, struct sp_surface *surface,
                  struct sp_error *error)
{
    static const int needed[] = {SP_GL_Clear,       SP_GL_ClearStencil, SP_GL_Disable,
                                 SP_GL_Enable,      SP_GL_Finish,       SP_GL_IsEnabled,
                                 SP_GL_PixelStorei, SP_GL_ReadPixels,   SP_GL_Scissor,
                                 SP_GL_StencilMask, SP_GL_Viewport,     -1};
    finish(replay);
    if (!create_context(replay, helper, error))
        return false;
    surface = surface ? surface : helper->surface;
    replay->bound.context = NULL;
    if (!sp_make_current(replay->target, helper->context, surface, surface, error))
        return false;
    dispatch_complete(helper->context);
    replay->bound.context = helper->context;
    replay->bound.draw = replay->bound.read = surface;
    if (!helper->painter_ready)
        helper->painter =
            (struct sp_painter){.gl = &helper->context->gl, .info = &helper->context->info};
    return require_functions(helper->context, needed, error);
}

static GLuint program_in_use(const struct context *context)
{
    return sp_gl_is(context->info, 20, 20) && context->gl->UseProgram
               ? get_integer(context->gl, GL_CURRENT_PROGRAM)
               : 0;
}

/* Returns the group's helper, which may have no context yet. */
static struct helper *leave_application(const struct replay *replay)
{
    struct share_group *group = replay->context->group;
    if (!group->helper)
        group->helper = sp_alloc(1, sizeof *group->helper);
    if (!group->helper->is_away)
        group->helper->application_program = program_in_use(replay->context);
    group->helper->is_away = true;
    return group->helper;
}

/* gl4es has one program in use for a whole share group, so ours would stay in use. */
static void return_to_application(struct replay *replay, struct helper *helper)
{
    const struct context *context = replay->context;
    helper->is_away = false;
    if (program_in_use(context) == helper->application_program)
        return;
    if (context->activity & ACTIVE_LIST)
        replay_report(replay, SEVERITY_DOUBT, "reading stencil has changed the program in use");
    else
        context->gl->UseProgram(helper->application_program);
}

struct helper *helper_enter(struct replay *replay, struct sp_surface *surface,
                            struct sp_error *error)
{
    struct helper *helper = leave_application(replay);
    if (!enter(replay, helper, surface, error))
        return NULL;
    if (helper->context->gl.BindFramebuffer)
        helper->context->gl.BindFramebuffer(GL_FRAMEBUFFER, 0);
    return helper;
}

static bool is_like(const struct sp_context *first, const struct sp_context *second)
{
    return first->api == second->api && first->min_version == second->min_version &&
           first->forward_compatible == second->forward_compatible &&
           !memcmp(&first->config, &second->config, sizeof first->config);
}

struct helper *helper_enter_stand_in(struct replay *replay, struct sp_surface *surface,
                                     struct sp_error *error)
{
    struct helper *helper = leave_application(replay);
    const struct sp_context *made = helper->stand_in ? helper->stand_in->context : NULL;
    if (!made || !is_like(made, replay->context->native)) {
        helper_destroy(replay, helper->stand_in);
        helper->stand_in = sp_alloc(1, sizeof *helper->stand_in);
    }
    return enter(replay, helper->stand_in, surface, error) ? helper->stand_in : NULL;
}

void helper_leave(struct replay *replay)
{
    const struct sp_context *current = replay->bound.context;
    if (current && current != replay->thread->context->native) {
        finish(replay);
        sp_gl_take_error(&current->gl);
    }
    thread_bind(replay);
    struct helper *helper = replay->thread->context->group->helper;
    if (!replay->context)
        replay_stop(replay, &replay->context_error);
    else if (helper && helper->is_away)
        return_to_application(replay, helper);
}

/* Its objects go with the share group. */
static void destroy_one(struct replay *replay, struct helper *helper)
{
    if (helper->context && replay->bound.context == helper->context)
        target_release(replay);
    sp_surface_destroy(replay->target, helper->surface);
    sp_context_destroy(replay->target, helper->context);
    free(helper);
}

void helper_destroy(struct replay *replay, struct helper *helper)
{
    if (helper && helper->stand_in)
        destroy_one(replay, helper->stand_in);
    if (helper)
        destroy_one(replay, helper);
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

GLenum helper_colour_format(const struct sp_gl_info *info)
{
    return sp_gl_is(info, 10, 30) || sp_gl_has(info, "GL_OES_rgb8_rgba8") ? GL_RGBA8 : GL_RGB565;
}

bool helper_add_colour(struct helper *helper, int width, int height)
{
    const struct sp_gl *gl = &helper->context->gl;
    const struct sp_gl_info *info = &helper->context->info;
    allocate(gl, &helper->colour, helper_colour_format(info), width, height);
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
