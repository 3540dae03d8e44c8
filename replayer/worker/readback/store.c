/* Writes every sample and layer of a stencil buffer, for `verify` to restore it after its probes.
 */
#include "worker/readback/framebuffer.h"
#include "worker/readback/samples.h"

/* Both a clear and draws, so that a driver which gets one of them wrong can still be given a
 * uniform value. */
static void store_layer(const struct sp_painter *painter, const struct sp_image *layer)
{
    clear_all_stencil(painter->gl, sp_image_get(layer, 0));
    if (layer->samples > 1)
        samples_write(painter, layer);
    else
        sp_stencil_write(painter, SP_WRITE_DRAWS, layer);
}

static bool store_layers(struct aux_context *aux, const struct framebuffer *framebuffer,
                         const struct sp_image *image)
{
    struct sp_error ignored;
    const struct sp_painter *painter = aux_painter(aux, &ignored);
    if (!painter || (framebuffer->name && !require_framebuffers(aux->context, &ignored)))
        return false;
    for (int layer = sp_image_layers(image) - 1; layer >= 0; layer--) {
        const struct framebuffer one = framebuffer_of_layer(framebuffer, layer);
        const struct sp_image values = sp_image_layer(image, layer);
        GLuint own = one.name ? framebuffer_create(aux->context, &one.stencil, &one.depth) : 0;
        if (one.name && !own)
            return false;
        store_layer(painter, &values);
        if (own)
            painter->gl->DeleteFramebuffers(1, &own);
    }
    return true;
}

bool readback_store(struct replay *replay, const struct framebuffer *framebuffer,
                    const struct sp_image *image)
{
    struct sp_error ignored;
    if ((!framebuffer->name && !aux_sees_window(replay)) || replay_stopped(replay))
        return false;
    struct aux_context *aux = aux_enter(
        replay, framebuffer->name ? NULL : current_thread(replay)->draw->surface, &ignored);
    bool stored = aux && store_layers(aux, framebuffer, image);
    aux_leave(replay);
    const struct context *context = current_context(replay);
    /* What another context has written shows once it is bound again (OpenGL 4.6, 5.3.3). */
    if (context && framebuffer->name) {
        struct framebuffer_bindings bindings = bindings_save(context);
        context->gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
        bindings_restore(context, &bindings);
    }
    return stored && context;
}
