#include "worker/readback/zero.h"

#include "worker/readback/aux_context.h"
#include "worker/readback/framebuffer.h"

/* Clears the bound framebuffer's stencil. `state` is the context's, and is restored. */
static void clear(const struct sp_context *context, const struct sref_state *state,
                  const struct image_region *box)
{
    const struct sp_gl *gl = &context->gl;
    /* With viewport arrays, glScissor would set the box of every viewport. */
    bool indexed = gl->ScissorIndexed && gl->Enablei;
    bool scissored = gl->IsEnabled(GL_SCISSOR_TEST);
    bool discarding = sp_gl_is(&context->info, 30, 30) && gl->IsEnabled(GL_RASTERIZER_DISCARD);
    GLint old[4] = {0};
    gl->GetIntegerv(GL_SCISSOR_BOX, old);
    /* Restore the driver's initial value even if wrong, so that the trace's clears expose it. */
    GLint value = state->clear_value ? state->clear_value : get_integer(gl, GL_STENCIL_CLEAR_VALUE);
    for (int restoring = 0; restoring < 2; restoring++) {
        const struct image_region *scissor =
            restoring ? &(struct image_region){old[0], old[1], 0, old[2], old[3], 1} : box;
        bool enable = restoring ? scissored : box != NULL;
        if (box && indexed)
            gl->ScissorIndexed(0, scissor->x, scissor->y, scissor->width, scissor->height);
        else if (box)
            gl->Scissor(scissor->x, scissor->y, scissor->width, scissor->height);
        if (scissored != (box != NULL) && indexed)
            (enable ? gl->Enablei : gl->Disablei)(GL_SCISSOR_TEST, 0);
        else if (scissored != (box != NULL))
            (enable ? gl->Enable : gl->Disable)(GL_SCISSOR_TEST);
        if (discarding)
            (restoring ? gl->Enable : gl->Disable)(GL_RASTERIZER_DISCARD);
        GLuint mask = state->sets[SREF_FRONT].write_mask;
        if (mask != ~0U && gl->StencilMaskSeparate)
            gl->StencilMaskSeparate(GL_FRONT, restoring ? mask : ~0U);
        else if (mask != ~0U && !state->back_is_active)
            gl->StencilMask(restoring ? mask : ~0U);
        if (value)
            gl->ClearStencil(restoring ? value : 0);
        if (!restoring)
            gl->Clear(GL_STENCIL_BUFFER_BIT);
    }
}

/* The context in which a clear can be made now, and what to restore afterwards. */
struct clear_site {
    const struct sp_context *context; /* NULL if nowhere */
    struct sref_state state;
    struct framebuffer_bindings bindings;
    bool in_aux;
};

static struct clear_site enter(struct replay *replay, struct sp_surface *surface)
{
    const struct context *context = current_context(replay);
    replay_collect_errors(replay);
    if (!(context->activity & (ACTIVE_LIST | ACTIVE_CONDITION | ACTIVE_RENDER_MODE)))
        return (struct clear_site){context->native, context->tracker.state, bindings_save(context),
                                   false};
    struct sp_error error;
    bool reaches = !surface || aux_sees_window(replay) ||
                   sp_fail(&error, SP_EXIT_TARGET, "a second context cannot reach the window");
    if (!current_context(replay))
        return (struct clear_site){0};
    const struct aux_context *aux = reaches ? aux_enter(replay, surface, &error) : NULL;
    if (aux) {
        aux->context->gl.StencilMask(~0U);
        aux->context->gl.ClearStencil(0);
    } else {
        replay_report(replay, SEVERITY_INCONCLUSIVE, "undefined stencil cannot be zeroed: %s",
                      error.message);
    }
    return (struct clear_site){aux ? aux->context : NULL, sref_state_initial(0), {0}, true};
}

static void leave(struct replay *replay, const struct clear_site *site)
{
    if (site->in_aux) {
        aux_leave(replay);
    } else if (site->context) {
        bindings_restore(current_context(replay), &site->bindings);
        sp_gl_take_error(current_context(replay)->gl);
    }
}

void zero_image(struct replay *replay, const struct attachment *image,
                const struct image_region *box)
{
    struct image_record *record = image_find(current_context(replay), image->type, image->name);
    if (!record || !format_has_stencil(record->levels[image->level].format))
        return;
    record->rewrites++;
    bool faces = image->target == GL_TEXTURE_CUBE_MAP;
    int layers = faces ? 6 : record->levels[image->level].layers;
    struct clear_site site = enter(replay, NULL);
    for (int layer = 0; site.context && layer < layers; layer++) {
        if (box && (layer < box->layer || layer - (int64_t)box->layer >= box->layers))
            continue;
        struct attachment one = *image;
        one.layer = layer;
        one.target = faces ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLenum)layer : image->target;
        GLuint framebuffer = framebuffer_create(site.context, &one, &one);
        if (!framebuffer)
            break;
        clear(site.context, &site.state, box);
        site.context->gl.DeleteFramebuffers(1, &framebuffer);
    }
    leave(replay, &site);
}

static void zero_drawable(struct replay *replay, const struct image_region *box)
{
    current_thread(replay)->draw->rewrites++;
    struct clear_site site = enter(replay, current_thread(replay)->draw->surface);
    if (site.context && site.bindings.draw)
        site.context->gl.BindFramebuffer(GL_FRAMEBUFFER, 0);
    if (site.context)
        clear(site.context, &site.state, box);
    leave(replay, &site);
}

void zero_framebuffer(struct replay *replay, GLuint name, const struct image_region *box)
{
    const struct context *context = current_context(replay);
    if (name == 0) {
        zero_drawable(replay, box);
        return;
    }
    struct framebuffer_bindings bindings = bindings_save(context);
    context->gl->BindFramebuffer(GL_FRAMEBUFFER, name);
    struct attachment image = attachment_describe(context, GL_STENCIL_ATTACHMENT);
    bindings_restore(context, &bindings);
    sp_gl_take_error(context->gl);
    if (image.width == 0)
        return;
    struct image_region part =
        box ? *box : (struct image_region){.width = image.width, .height = image.height};
    part.layer = image.layer;
    part.layers = image.layers ? image.layers : 1;
    if (image.layers)
        image.target = image_find(context, image.type, image.name)->target;
    zero_image(replay, &image, &part);
}

static void report_config_differences(struct replay *replay)
{
    const struct context *context = current_context(replay);
    uint64_t call = replay_setup(replay)->call->number;
    const struct sp_config *wanted = &current_thread(replay)->draw->config;
    const struct framebuffer window = window_format(context);
    int bits = window.bits, samples = window.samples;
    sp_gl_take_error(context->gl);
    const struct sp_config *claim = &current_thread(replay)->draw->surface->offered;
    if (wanted->stencil_bits > 0 && ((bits > 0 && bits < claim->stencil_bits) ||
                                     (claim->samples > 1 && samples < claim->samples)))
        replay_report_at(replay, call, "", rejection_severity(replay),
                         "the target's config claims %d stencil bits and %d samples, and its "
                         "drawable has %d and %d",
                         claim->stencil_bits, claim->samples, bits, samples);
    if (bits != wanted->stencil_bits)
        replay_report_at(replay, call, "", bits == 0 ? SEVERITY_INCONCLUSIVE : SEVERITY_NOTE,
                         "the drawable should have %d stencil bits, and the target gives %d",
                         wanted->stencil_bits, bits);
    if (samples != wanted->samples && (samples > 1 || wanted->samples > 1))
        replay_report_at(replay, call, "", SEVERITY_NOTE,
                         "the drawable should have %d samples, and the target gives %d",
                         wanted->samples, samples);
}

void zero_new_drawable(struct replay *replay)
{
    if (current_context(replay)->activity & ACTIVE_BEGIN_END)
        return;
    replay_collect_errors(replay);
    report_config_differences(replay);
    if (current_thread(replay)->draw->config.stencil_bits > 0)
        zero_drawable(replay, NULL);
}
