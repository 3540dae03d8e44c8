#include "worker/readback/read_path.h"

#include "worker/readback/framebuffer.h"
#include "worker/readback/saved_state.h"
#include "worker/readback/window_colour.h"

#include <string.h>

/* The image is filled with this before a read, and so is any stencil that a blit should replace. */
enum { POISON = 0xa7a7 };

bool read_path_applies(int path, const struct context *context,
                       const struct framebuffer *framebuffer)
{
    bool through_colour = read_path_method(path) >= SP_READ_COLOUR_EQUAL;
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

struct aux_context *source_enter_aux(const struct read_source *source, bool on_window,
                                     struct sp_error *error)
{
    return aux_enter(source->replay,
                     on_window && !source->framebuffer->name ? source->surface : NULL, error);
}

bool source_resume(const struct read_source *source, struct sp_error *error)
{
    struct replay *replay = source->replay;
    if (source->context != current_thread(replay)->context)
        return aux_enter_test_context(replay, source->surface, error) != NULL;
    aux_leave(replay);
    return current_context(replay) || sp_fail(error, SP_EXIT_TARGET, "its context is lost");
}

bool source_check_errors(const struct read_source *source, struct sp_error *error)
{
    struct replay *replay = source->replay;
    GLenum code = target_binding(replay)->context == current_context(replay)->native
                      ? errors_take(replay)
                      : sp_gl_take_error(&target_binding(replay)->context->gl);
    return code == GL_NO_ERROR ||
           sp_fail(error, SP_EXIT_TARGET, "the read raises GL error 0x%04x", code);
}

bool source_bind_for_reading(const struct read_source *source, struct sp_error *error)
{
    struct replay *replay = source->replay;
    if (source->framebuffer->name || target_binding(replay)->read == source->surface)
        return true;
    if (!sp_make_current(replay_setup(replay)->target, source->context->native, source->surface,
                         source->surface, error))
        return false;
    target_binding(replay)->read = source->surface;
    return true;
}

static bool read_bound(const struct read_source *source, const struct sp_painter *painter,
                       enum sp_read_method method, struct sp_image *image, struct sp_error *error)
{
    sp_gl_take_error(painter->gl);
    if (!sp_stencil_read(painter, method, image))
        return sp_fail(error, SP_EXIT_TARGET, "the context has no %s read",
                       sp_read_method_name(method));
    return source_check_errors(source, error);
}

static bool read_in_place(const struct read_source *source, struct sp_image *image,
                          struct sp_error *error)
{
    static const GLenum transfers[] = {GL_INDEX_SHIFT, GL_INDEX_OFFSET, GL_MAP_STENCIL};
    const struct context *context = source->context;
    const struct sp_gl *gl = context->gl;
    if (source->framebuffer->clipped)
        return sp_fail(error, SP_EXIT_TARGET, "a smaller attachment hides part of it");
    if (!source_bind_for_reading(source, error))
        return false;
    GLint transfer[SP_COUNT(transfers)] = {0};
    for (size_t i = 0; i < SP_COUNT(transfers) && gl->PixelTransferi; i++) {
        transfer[i] = get_integer(gl, transfers[i]);
        if (transfer[i] && context->activity & ACTIVE_LIST)
            return sp_fail(error, SP_EXIT_TARGET, "a display list is being compiled");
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
    bool done = read_bound(source, &reader, SP_READ_DIRECT, image, error);

    if (bindings.read != bindings.draw)
        gl->BindFramebuffer(GL_READ_FRAMEBUFFER, bindings.read);
    for (size_t i = 0; i < SP_COUNT(transfers) && gl->PixelTransferi; i++) {
        if (transfer[i])
            gl->PixelTransferi(transfers[i], transfer[i]);
    }
    pack_state_restore(gl, &saved);
    return done;
}

/* Of the auxiliary context's bound framebuffer, whose colour may be overwritten. */
static bool read_aux_framebuffer(const struct read_source *source, struct aux_context *aux,
                                 enum sp_read_method method, struct sp_image *image,
                                 struct sp_error *error)
{
    return (method < SP_READ_COLOUR_EQUAL || aux_painter(aux, error)) &&
           read_bound(source, &aux->painter, method, image, error);
}

/* Binds a new framebuffer of the auxiliary context's around the source's stencil. The caller
 * deletes it. */
static GLuint attach_in_aux(const struct aux_context *aux, const struct framebuffer *framebuffer,
                            struct sp_error *error)
{
    if (!require_framebuffers(aux->context, error))
        return 0;
    GLuint name = framebuffer_around(aux->context, &framebuffer->stencil, &framebuffer->depth);
    if (!name)
        sp_error_set(error, SP_EXIT_TARGET, "another context cannot attach its stencil");
    return name;
}

static bool read_in_aux(const struct read_source *source, enum sp_read_method method,
                        struct sp_image *image, struct sp_error *error)
{
    const struct framebuffer *framebuffer = source->framebuffer;
    struct aux_context *aux = source_enter_aux(source, true, error);
    if (!aux || !framebuffer->name)
        return aux && read_aux_framebuffer(source, aux, method, image, error);
    const struct sp_gl *gl = &aux->context->gl;
    GLuint own = attach_in_aux(aux, framebuffer, error);
    if (!own)
        return false;
    if (method == SP_READ_PACKED)
        attachment_attach(gl, GL_DEPTH_ATTACHMENT, &framebuffer->stencil);
    bool done = (method == SP_READ_DIRECT || aux_add_colour(aux, image->width, image->height) ||
                 sp_fail(error, SP_EXIT_TARGET, "no colour can be attached beside its stencil")) &&
                read_aux_framebuffer(source, aux, method, image, error);
    gl->DeleteFramebuffers(1, &own);
    return done;
}

static bool bind_scratch(const struct read_source *source, struct aux_context *aux,
                         struct sp_error *error)
{
    const struct framebuffer *framebuffer = source->framebuffer;
    GLenum format = framebuffer->name ? framebuffer->stencil.format : GL_DEPTH24_STENCIL8;
    return require_framebuffers(aux->context, error) &&
           (aux_bind_scratch(aux, format, framebuffer->width, framebuffer->height) ||
            sp_fail(error, SP_EXIT_TARGET, "there is no framebuffer to copy it to"));
}

/* From the given framebuffer to the bound draw framebuffer. */
static bool blit(const struct read_source *source, const struct sp_gl *gl, GLuint from,
                 struct sp_error *error)
{
    int width = source->framebuffer->width, height = source->framebuffer->height;
    if (!gl->BlitFramebuffer)
        return sp_fail(error, SP_EXIT_TARGET, "the context has no glBlitFramebuffer");
    sp_gl_take_error(gl);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, from);
    gl->BlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_STENCIL_BUFFER_BIT,
                        GL_NEAREST);
    return source_check_errors(source, error);
}

static bool copy_by_aux(const struct read_source *source, const struct aux_context *aux,
                        struct sp_error *error)
{
    const struct sp_gl *gl = &aux->context->gl;
    GLuint own = source->framebuffer->name ? attach_in_aux(aux, source->framebuffer, error) : 0;
    if (source->framebuffer->name && !own)
        return false;
    gl->BindFramebuffer(GL_FRAMEBUFFER, aux->framebuffer);
    bool done = blit(source, gl, own, error);
    if (own)
        gl->DeleteFramebuffers(1, &own);
    return done;
}

/* Goes from the auxiliary context to the source's context, and back. */
static bool copy_in_place(const struct read_source *source, const struct aux_context *aux,
                          struct sp_error *error)
{
    const struct context *context = source->context;
    const struct sp_gl *gl = context->gl;
    if (context->activity & (ACTIVE_LIST | ACTIVE_CONDITION) || source->framebuffer->clipped)
        return sp_fail(error, SP_EXIT_TARGET, "its own context cannot copy it at this point");
    if (!source_resume(source, error) || !source_bind_for_reading(source, error))
        return false;
    struct framebuffer_bindings bindings = bindings_save(context);
    struct blit_state saved = blit_state_reset(context);
    GLuint copy = framebuffer_around(context->native, &aux->stencil, &aux->stencil);
    bool done = copy ? blit(source, gl, bindings.draw, error)
                     : sp_fail(error, SP_EXIT_TARGET, "there is no framebuffer to copy it to");
    bindings_restore(context, &bindings);
    if (copy)
        gl->DeleteFramebuffers(1, &copy);
    blit_state_restore(gl, saved);
    sp_gl_take_error(gl);
    return done && source_enter_aux(source, false, error);
}

static bool read_copy(int path, const struct read_source *source, unsigned poison,
                      struct sp_image *image, struct sp_error *error)
{
    bool in_place = read_path_site(path) == READ_COPIED_IN_PLACE;
    struct aux_context *aux = source_enter_aux(source, !in_place, error);
    if (!aux || !bind_scratch(source, aux, error))
        return false;
    const struct sp_gl *gl = &aux->context->gl;
    gl->Disable(GL_SCISSOR_TEST);
    gl->StencilMask(~0U);
    gl->ClearStencil((GLint)poison);
    gl->Clear(GL_STENCIL_BUFFER_BIT);
    /* What another context has written shows once it is attached again (OpenGL 4.6, 5.3.3). */
    return (in_place ? copy_in_place : copy_by_aux)(source, aux, error) &&
           bind_scratch(source, aux, error) &&
           read_aux_framebuffer(source, aux, read_path_method(path), image, error);
}

static bool follow(int path, const struct read_source *source, unsigned poison,
                   struct sp_image *image, struct sp_error *error)
{
    enum sp_read_method method = read_path_method(path);
    switch (read_path_site(path)) {
    case READ_IN_PLACE:
        return read_in_place(source, image, error);
    case READ_IN_AUX:
        return read_in_aux(source, method, image, error);
    case READ_WINDOW_COLOUR_IN_AUX:
        return window_colour_read_in_aux(source, method, image, error);
    case READ_WINDOW_COLOUR_IN_PLACE:
        return window_colour_read_in_place(source, method, image, error);
    default:
        return read_copy(path, source, poison, image, error);
    }
}

static bool read_over(int path, const struct read_source *source, unsigned poison,
                      struct sp_image *image, struct sp_error *error)
{
    struct replay *replay = source->replay;
    const struct sp_surface *read = target_binding(replay)->read;
    if (image->bits <= 8)
        memset(image->pixels, (int)poison, sp_image_bytes(image));
    for (size_t i = 0; image->bits > 8 && i < sp_image_count(image); i++)
        sp_image_set(image, i, poison);
    bool done = follow(path, source, poison, image, error);
    if (!current_context(replay))
        return false;
    bool moved = target_binding(replay)->context != source->context->native ||
                 target_binding(replay)->read != read;
    return (!moved || source_resume(source, error)) && done;
}

static bool holds(const struct sp_image *image, unsigned value)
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
 * has the poison is therefore believed only if a second read, over another value, confirms it. */
bool read_path_read(int path, const struct read_source *source, struct sp_image *image,
                    struct sp_error *error)
{
    unsigned max = sref_max((unsigned)image->bits), poison = POISON & max;
    if (!read_over(path, source, poison, image, error))
        return false;
    if (!holds(image, poison))
        return true;
    struct sp_image second = {0};
    bool done = sp_image_shape(&second, image->width, image->height, image->bits)
                    ? read_over(path, source, poison ^ max, &second, error)
                    : sp_fail(error, SP_EXIT_TARGET, "there is not enough memory");
    for (size_t i = 0; done && i < sp_image_count(image); i++) {
        if (sp_image_get(image, i) == poison && sp_image_get(&second, i) != poison)
            done = sp_fail(error, SP_EXIT_TARGET, "the driver leaves pixels of the read unfilled");
    }
    sp_image_free(&second);
    return done;
}
