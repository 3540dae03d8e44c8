#include "worker/readback/read_path.h"

#include "worker/readback/framebuffer.h"
#include "worker/readback/saved_state.h"

#include <string.h>

/* The image is filled with this before a read, and so is any stencil that a blit should replace. */
enum { POISON = 0xa7a7 };

bool read_path_applies(int path, const struct context *context,
                       const struct framebuffer *framebuffer)
{
    bool through_colour = read_path_method(path) >= SP_READ_COLOUR_EQUAL;
    if (framebuffer->only_in_aux &&
        (read_path_site(path) == READ_IN_PLACE || read_path_site(path) == READ_COPIED_IN_PLACE))
        return false;
    switch (read_path_site(path)) {
    case READ_IN_PLACE:
        return read_path_method(path) == SP_READ_DIRECT &&
               !(framebuffer->name && framebuffer->samples > 0);
    case READ_IN_AUX:
        return framebuffer->name || !through_colour;
    case READ_COPIED_BY_AUX:
    case READ_COPIED_IN_PLACE:
        /* A blit needs the same format on both sides, and a window does not tell its own. */
        return context->can.two_framebuffers && (framebuffer->name || framebuffer->bits == 8);
    default:
        return !framebuffer->name && through_colour;
    }
}

struct aux_context *job_enter_aux(const struct read_job *job, bool on_window)
{
    return aux_enter(job->replay, on_window && !job->framebuffer->name ? job->surface : NULL,
                     job->error);
}

bool job_resume(const struct read_job *job)
{
    struct replay *replay = job->replay;
    if (job->context != current_thread(replay)->context)
        return aux_enter_test_context(replay, job->surface, job->error) != NULL;
    aux_leave(replay);
    return current_context(replay) || job_fail(job, "its context is lost");
}

bool job_check_errors(const struct read_job *job)
{
    const struct sp_context *current = target_binding(job->replay)->context;
    GLenum code = sp_gl_take_error(&current->gl);
    if (current == current_context(job->replay)->native)
        errors_note_failure(job->replay, code);
    return code == GL_NO_ERROR || job_fail(job, "the read raises GL error 0x%04x", code);
}

bool job_bind_for_reading(const struct read_job *job)
{
    struct replay *replay = job->replay;
    if (job->framebuffer->name || target_binding(replay)->read == job->surface)
        return true;
    if (!sp_make_current(replay_setup(replay)->target, job->context->native, job->surface,
                         job->surface, job->error))
        return false;
    target_binding(replay)->read = job->surface;
    return true;
}

static bool read_bound(const struct read_job *job, const struct sp_painter *painter)
{
    sp_gl_take_error(painter->gl);
    if (!sp_stencil_read(painter, job->method, job->image))
        return job_fail(job, "the context has no %s read", sp_read_method_name(job->method));
    return job_check_errors(job);
}

static bool read_in_place(const struct read_job *job)
{
    static const GLenum transfers[] = {GL_INDEX_SHIFT, GL_INDEX_OFFSET, GL_MAP_STENCIL};
    const struct context *context = job->context;
    const struct sp_gl *gl = context->gl;
    if (job->framebuffer->clipped)
        return job_fail(job, "a smaller attachment hides part of the stencil");
    if (!job_bind_for_reading(job))
        return false;
    GLint transfer[SP_COUNT(transfers)] = {0};
    for (size_t i = 0; i < SP_COUNT(transfers) && gl->PixelTransferi; i++) {
        transfer[i] = get_integer(gl, transfers[i]);
        if (transfer[i] && context->activity & ACTIVE_LIST)
            return job_fail(job, "a display list is being compiled");
    }
    struct framebuffer_bindings bindings = bindings_save(context);
    struct pack_state saved = pack_state_reset(context);
    for (size_t i = 0; i < SP_COUNT(transfers) && gl->PixelTransferi; i++) {
        if (transfer[i])
            gl->PixelTransferi(transfers[i], 0);
    }
    if (bindings.read != bindings.draw)
        gl->BindFramebuffer(GL_READ_FRAMEBUFFER, bindings.draw);

    const struct sp_painter reader = {.gl = gl, .info = context->info};
    bool done = read_bound(job, &reader);

    if (bindings.read != bindings.draw)
        gl->BindFramebuffer(GL_READ_FRAMEBUFFER, bindings.read);
    for (size_t i = 0; i < SP_COUNT(transfers) && gl->PixelTransferi; i++) {
        if (transfer[i])
            gl->PixelTransferi(transfers[i], transfer[i]);
    }
    pack_state_restore(gl, &saved);
    return done;
}

/* Reads the auxiliary context's bound framebuffer, whose colour may be overwritten. */
static bool read_aux_framebuffer(const struct read_job *job, struct aux_context *aux)
{
    return (job->method < SP_READ_COLOUR_EQUAL || aux_painter(aux, job->error)) &&
           read_bound(job, &aux->painter);
}

GLuint job_attach_in_aux(const struct read_job *job, const struct aux_context *aux)
{
    const struct framebuffer *framebuffer = job->framebuffer;
    if (!require_framebuffers(aux->context, job->error))
        return 0;
    GLuint name = framebuffer_create(aux->context, &framebuffer->stencil, &framebuffer->depth);
    if (!name)
        sp_error_set(job->error, SP_EXIT_TARGET, "a shared context cannot attach the image");
    return name;
}

static bool read_in_aux(const struct read_job *job)
{
    const struct framebuffer *framebuffer = job->framebuffer;
    struct aux_context *aux = job_enter_aux(job, true);
    if (!aux || !framebuffer->name)
        return aux && read_aux_framebuffer(job, aux);
    const struct sp_gl *gl = &aux->context->gl;
    GLuint own = job_attach_in_aux(job, aux);
    if (!own)
        return false;
    if (job->method == SP_READ_PACKED)
        attachment_attach(gl, GL_DEPTH_ATTACHMENT, &framebuffer->stencil);
    bool done = (job->method == SP_READ_DIRECT ||
                 aux_add_colour(aux, job->image->width, job->image->height) ||
                 job_fail(job, "no colour can be attached beside its stencil")) &&
                read_aux_framebuffer(job, aux);
    gl->DeleteFramebuffers(1, &own);
    return done;
}

static bool bind_scratch(const struct read_job *job, struct aux_context *aux)
{
    const struct framebuffer *framebuffer = job->framebuffer;
    GLenum format = framebuffer->name ? framebuffer->stencil.format : GL_DEPTH24_STENCIL8;
    return require_framebuffers(aux->context, job->error) &&
           (aux_bind_scratch(aux, format, framebuffer->width, framebuffer->height) ||
            job_fail(job, "there is no framebuffer to copy it to"));
}

/* Blits from the given framebuffer to the bound draw framebuffer. */
static bool blit(const struct read_job *job, const struct sp_gl *gl, GLuint from)
{
    int width = job->framebuffer->width, height = job->framebuffer->height;
    if (!gl->BlitFramebuffer)
        return job_fail(job, "the context has no glBlitFramebuffer");
    sp_gl_take_error(gl);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, from);
    gl->BlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_STENCIL_BUFFER_BIT,
                        GL_NEAREST);
    return job_check_errors(job);
}

bool job_blit_in_aux(const struct read_job *job, const struct aux_context *aux, GLuint to)
{
    const struct sp_gl *gl = &aux->context->gl;
    GLuint own = job->framebuffer->name ? job_attach_in_aux(job, aux) : 0;
    if (job->framebuffer->name && !own)
        return false;
    gl->BindFramebuffer(GL_FRAMEBUFFER, to);
    bool done = blit(job, gl, own);
    if (own)
        gl->DeleteFramebuffers(1, &own);
    return done;
}

bool job_blit_in_place(const struct read_job *job, const struct attachment *to)
{
    const struct context *context = job->context;
    const struct sp_gl *gl = context->gl;
    if (context->activity & (ACTIVE_LIST | ACTIVE_CONDITION) || job->framebuffer->clipped)
        return job_fail(job, "a list, a condition or a smaller attachment prevents a blit");
    if (!job_resume(job) || !job_bind_for_reading(job))
        return false;
    struct framebuffer_bindings bindings = bindings_save(context);
    struct blit_state saved = blit_state_reset(context);
    GLuint copy = framebuffer_create(context->native, to, to);
    bool done = copy ? blit(job, gl, bindings.draw)
                     : job_fail(job, "there is no framebuffer to copy it to");
    bindings_restore(context, &bindings);
    if (copy)
        gl->DeleteFramebuffers(1, &copy);
    blit_state_restore(gl, saved);
    sp_gl_take_error(gl);
    return done && job_enter_aux(job, false);
}

void clear_all_stencil(const struct sp_gl *gl, unsigned value)
{
    gl->Disable(GL_SCISSOR_TEST);
    gl->StencilMask(~0U);
    gl->ClearStencil((GLint)value);
    gl->Clear(GL_STENCIL_BUFFER_BIT);
}

static bool read_copy(const struct read_job *job, unsigned poison)
{
    bool in_place = job->site == READ_COPIED_IN_PLACE;
    struct aux_context *aux = job_enter_aux(job, !in_place);
    if (!aux || !bind_scratch(job, aux))
        return false;
    clear_all_stencil(&aux->context->gl, poison);
    /* What another context has written shows once it is attached again (OpenGL 4.6, 5.3.3). */
    return (in_place ? job_blit_in_place(job, &aux->stencil)
                     : job_blit_in_aux(job, aux, aux->framebuffer)) &&
           bind_scratch(job, aux) && read_aux_framebuffer(job, aux);
}

static bool read_at_site(const struct read_job *job, unsigned poison)
{
    switch (job->site) {
    case READ_IN_PLACE:
        return read_in_place(job);
    case READ_IN_AUX:
        return read_in_aux(job);
    case READ_WINDOW_COLOUR_IN_AUX:
        return window_colour_read_in_aux(job);
    case READ_WINDOW_COLOUR_IN_PLACE:
        return window_colour_read_in_place(job);
    default:
        return read_copy(job, poison);
    }
}

static bool poison_and_read(job_reader *reader, const struct read_job *job, unsigned poison)
{
    struct replay *replay = job->replay;
    const struct sp_surface *read = target_binding(replay)->read;
    if (job->image->bits <= 8)
        memset(job->image->pixels, (int)poison, sp_image_bytes(job->image));
    for (size_t i = 0; job->image->bits > 8 && i < sp_image_count(job->image); i++)
        sp_image_set(job->image, i, poison);
    bool done = reader(job, poison);
    if (!current_context(replay))
        return false;
    bool moved = target_binding(replay)->context != job->context->native ||
                 target_binding(replay)->read != read;
    return (!moved || job_resume(job)) && done;
}

static bool contains(const struct sp_image *image, unsigned value)
{
    if (image->bits <= 8)
        return memchr(image->pixels, (int)value, sp_image_bytes(image)) != NULL;
    for (size_t i = 0; i < sp_image_count(image); i++) {
        if (sp_image_get(image, i) == value)
            return true;
    }
    return false;
}

/* A driver may ignore a read or a blit, or do part of it, and raise no error. A pixel that still
 * has the poison is therefore accepted only if a second read, over another value, confirms it. */
bool job_read(job_reader *reader, struct read_job job, struct sp_image *image,
              struct sp_error *error)
{
    job.image = image;
    job.error = error;
    unsigned max = sref_max((unsigned)image->bits), poison = POISON & max;
    if (!poison_and_read(reader, &job, poison))
        return false;
    if (!contains(image, poison))
        return true;
    struct sp_image second = {0};
    job.image = &second;
    bool done = sp_image_shape_like(&second, image, image->bits)
                    ? poison_and_read(reader, &job, poison ^ max)
                    : sp_fail(error, SP_EXIT_TARGET, "there is not enough memory");
    for (size_t i = 0; done && i < sp_image_count(image); i++) {
        if (sp_image_get(image, i) == poison && sp_image_get(&second, i) != poison)
            done = sp_fail(error, SP_EXIT_TARGET, "the driver leaves pixels of the read unfilled");
    }
    sp_image_free(&second);
    return done;
}

bool read_path_read(int path, struct read_job job, struct sp_image *image, struct sp_error *error)
{
    job.site = read_path_site(path);
    job.method = read_path_method(path);
    return job_read(read_at_site, job, image, error);
}
