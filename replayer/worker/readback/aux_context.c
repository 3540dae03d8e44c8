#include "worker/readback/aux_context.h"

#include "worker/readback/framebuffer.h"
#include "worker/replay/stubs.h"

#include <stdlib.h>

bool require_list(const struct sp_context *context, const int *functions, struct sp_error *error)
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
    return require_functions(context, error, SP_GL_BindFramebuffer, SP_GL_BindRenderbuffer,
                             SP_GL_CheckFramebufferStatus, SP_GL_DeleteFramebuffers,
                             SP_GL_DeleteRenderbuffers, SP_GL_FramebufferRenderbuffer,
                             SP_GL_FramebufferTexture2D, SP_GL_GenFramebuffers,
                             SP_GL_GenRenderbuffers, SP_GL_RenderbufferStorage) &&
           (context->info.es ||
            require_functions(context, error, SP_GL_DrawBuffer, SP_GL_ReadBuffer));
}

/* One context sees another's work only once it is complete (OpenGL 4.6, 5.3.1). */
static void finish(struct replay *replay)
{
    const struct sp_context *current = target_binding(replay)->context;
    if (current && current->gl.Finish)
        current->gl.Finish();
}

static bool create_context(struct replay *replay, struct aux_context *aux, struct sp_error *error)
{
    const struct context *context = current_context(replay);
    struct sp_context_request request = context->granted;
    request.share = context->can.framebuffers ? context->native : NULL;
    if (!aux->context)
        aux->context = sp_context_create(replay_setup(replay)->target, &request, error);
    if (aux->context && !aux->surface)
        aux->surface = sp_surface_create(replay_setup(replay)->target, request.api, &request.config,
                                         SP_SELF_TEST_WIDTH, SP_SELF_TEST_HEIGHT, error);
    return aux->surface != NULL;
}

static bool enter(struct replay *replay, struct aux_context *aux, struct sp_surface *surface,
                  struct sp_error *error)
{
    finish(replay);
    if (!create_context(replay, aux, error))
        return false;
    surface = surface ? surface : aux->surface;
    target_binding(replay)->context = NULL;
    if (!sp_make_current(replay_setup(replay)->target, aux->context, surface, surface, error))
        return false;
    substitutes_install(aux->context);
    *target_binding(replay) = (struct target_binding){aux->context, surface, surface};
    if (!aux->painter_ready)
        aux->painter = (struct sp_painter){.gl = &aux->context->gl, .info = &aux->context->info};
    return require_functions(aux->context, error, SP_GL_Clear, SP_GL_ClearStencil, SP_GL_Disable,
                             SP_GL_Enable, SP_GL_Finish, SP_GL_IsEnabled, SP_GL_PixelStorei,
                             SP_GL_ReadPixels, SP_GL_Scissor, SP_GL_StencilMask, SP_GL_Viewport);
}

static GLuint program_in_use(const struct context *context)
{
    return sp_gl_is(context->info, 20, 20) && context->gl->UseProgram
               ? get_integer(context->gl, GL_CURRENT_PROGRAM)
               : 0;
}

/* Saves the program in use. Returns the group's aux_context, whose `context` may still be NULL. */
static struct aux_context *leave_application(const struct replay *replay)
{
    struct share_group *group = current_context(replay)->group;
    if (!group->aux)
        group->aux = sp_alloc(1, sizeof *group->aux);
    if (!group->aux->left_application)
        group->aux->application_program = program_in_use(current_context(replay));
    group->aux->left_application = true;
    return group->aux;
}

/* gl4es has one program in use for a whole share group, so ours would stay in use. */
static void return_to_application(struct replay *replay, struct aux_context *aux)
{
    const struct context *context = current_context(replay);
    aux->left_application = false;
    if (program_in_use(context) == aux->application_program)
        return;
    if (context->activity & ACTIVE_LIST)
        replay_report(replay, SEVERITY_INCONCLUSIVE,
                      "reading stencil has changed the program in use");
    else
        context->gl->UseProgram(aux->application_program);
}

struct aux_context *aux_enter(struct replay *replay, struct sp_surface *surface,
                              struct sp_error *error)
{
    struct aux_context *aux = leave_application(replay);
    if (!enter(replay, aux, surface, error))
        return NULL;
    if (aux->context->gl.BindFramebuffer)
        aux->context->gl.BindFramebuffer(GL_FRAMEBUFFER, 0);
    return aux;
}

static bool same_kind(const struct sp_context *first, const struct sp_context *second)
{
    return first->api == second->api && first->min_version == second->min_version &&
           first->forward_compatible == second->forward_compatible &&
           sp_config_equal(first->config, second->config);
}

struct aux_context *aux_enter_test_context(struct replay *replay, struct sp_surface *surface,
                                           struct sp_error *error)
{
    struct aux_context *aux = leave_application(replay);
    const struct sp_context *made = aux->test_context ? aux->test_context->context : NULL;
    if (!made || !same_kind(made, current_context(replay)->native)) {
        aux_destroy(replay, aux->test_context);
        aux->test_context = sp_alloc(1, sizeof *aux->test_context);
    }
    return enter(replay, aux->test_context, surface, error) ? aux->test_context : NULL;
}

void aux_leave(struct replay *replay)
{
    const struct sp_context *current = target_binding(replay)->context;
    if (current && current != current_thread(replay)->context->native) {
        finish(replay);
        sp_gl_take_error(&current->gl);
    }
    thread_bind(replay);
    struct aux_context *aux = current_thread(replay)->context->group->aux;
    if (!current_context(replay))
        replay_stop(replay, replay_context_error(replay));
    else if (aux && aux->left_application)
        return_to_application(replay, aux);
}

/* Its objects go with the share group. */
void aux_destroy(struct replay *replay, struct aux_context *aux)
{
    if (!aux)
        return;
    aux_destroy(replay, aux->test_context);
    if (aux->context && target_binding(replay)->context == aux->context)
        target_release(replay);
    sp_surface_destroy(replay_setup(replay)->target, aux->surface);
    sp_context_destroy(replay_setup(replay)->target, aux->context);
    free(aux);
}

const struct sp_painter *aux_painter(struct aux_context *aux, struct sp_error *error)
{
    if (!aux->painter_ready)
        aux->painter_ready = sp_painter_init(&aux->painter, aux->context, error);
    return aux->painter_ready ? &aux->painter : NULL;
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
    *image = (struct attachment){GL_RENDERBUFFER, image->name, .format = format, .width = width,
                                 .height = height};
}

GLenum sized_stencil_format(GLenum format)
{
    return format == GL_DEPTH_STENCIL   ? GL_DEPTH24_STENCIL8
           : format == GL_STENCIL_INDEX ? GL_STENCIL_INDEX8
                                        : format;
}

GLenum aux_colour_format(const struct sp_gl_info *info)
{
    return sp_gl_is(info, 10, 30) || sp_gl_has(info, "GL_OES_rgb8_rgba8") ? GL_RGBA8 : GL_RGB565;
}

bool aux_add_colour(struct aux_context *aux, int width, int height)
{
    const struct sp_gl *gl = &aux->context->gl;
    const struct sp_gl_info *info = &aux->context->info;
    allocate(gl, &aux->colour, aux_colour_format(info), width, height);
    attachment_attach(gl, GL_COLOR_ATTACHMENT0, &aux->colour);
    if (!info->es) {
        gl->DrawBuffer(GL_COLOR_ATTACHMENT0);
        gl->ReadBuffer(GL_COLOR_ATTACHMENT0);
    }
    return gl->CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

bool aux_bind_scratch(struct aux_context *aux, GLenum format, int width, int height)
{
    const struct sp_gl *gl = &aux->context->gl;
    bool packed = format_is_depth_stencil(format);
    if (!aux->framebuffer)
        gl->GenFramebuffers(1, &aux->framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, aux->framebuffer);
    allocate(gl, &aux->stencil, sized_stencil_format(format), width, height);
    attachment_attach(gl, GL_STENCIL_ATTACHMENT, &aux->stencil);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER,
                                packed ? aux->stencil.name : 0);
    return aux_add_colour(aux, width, height);
}
