/* Puts the stencil back after probes have counted in it: by a blit from a backup renderbuffer where
 * that works, and otherwise by clears, or by draws to each sample and layer. Where only the
 * resolved sample is read, clears give every sample its value, which is all that later checks
 * depend on. */
#include "worker/readback/aux_context.h"
#include "worker/verify/verifier.h"

#include <stdlib.h>
#include <string.h>

/* Up to this many clears are cheaper than two blits. */
enum { FEW_CLEARS = 4 };

static GLenum backup_format(const struct framebuffer *framebuffer)
{
    return framebuffer->name ? sized_stencil_format(framebuffer->stencil.format)
                             : GL_DEPTH24_STENCIL8;
}

static void shape_backup(const struct sp_gl *gl, struct call_check *check)
{
    const struct framebuffer *framebuffer = &check->framebuffer;
    const struct framebuffer *backup = &check->backup;
    GLenum format = backup_format(framebuffer);
    if (!check->backup_framebuffer) {
        gl->GenFramebuffers(1, &check->backup_framebuffer);
        gl->GenRenderbuffers(1, &check->backup_renderbuffer);
    } else if (backup->width == framebuffer->width && backup->height == framebuffer->height &&
               backup->samples == framebuffer->samples && backup_format(backup) == format) {
        return;
    }
    check->backup = *framebuffer;
    GLuint bound = (GLuint)get_integer(gl, GL_RENDERBUFFER_BINDING);
    gl->BindRenderbuffer(GL_RENDERBUFFER, check->backup_renderbuffer);
    gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, framebuffer->samples, format,
                                       framebuffer->width, framebuffer->height);
    gl->BindRenderbuffer(GL_RENDERBUFFER, bound);
    bool packed = format == GL_DEPTH24_STENCIL8 || format == GL_DEPTH32F_STENCIL8;
    gl->BindFramebuffer(GL_FRAMEBUFFER, check->backup_framebuffer);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                                check->backup_renderbuffer);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER,
                                packed ? check->backup_renderbuffer : 0);
    gl->DrawBuffers(1, &(const GLenum){GL_NONE});
    gl->ReadBuffer(GL_NONE);
}

static bool blit(struct verifier *verifier, bool saving)
{
    struct call_check *check = verifier->check;
    const struct framebuffer *framebuffer = &check->framebuffer;
    const struct sp_context *context = replay_context(verifier->replay);
    const struct sp_gl *gl = &context->gl;
    GLuint read = (GLuint)get_integer(gl, GL_READ_FRAMEBUFFER_BINDING);
    sp_gl_take_error(gl);
    shape_backup(gl, check);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER,
                        saving ? framebuffer->name : check->backup_framebuffer);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER,
                        saving ? check->backup_framebuffer : framebuffer->name);
    settings_set_scissor(context, NULL);
    /* Drivers copy a whole packed image much faster than half of one. */
    bool whole = framebuffer->name ? framebuffer->depth.type == framebuffer->stencil.type &&
                                         framebuffer->depth.name == framebuffer->stencil.name
                                   : !check->window_depth_differs;
    /* llvmpipe's copy of multisampled depth is not exact, and cannot be read to find that out. */
    whole = whole && framebuffer->samples == 0;
    /* Windows are stored upside down, so a mirrored blit, there and back, is a plain copy. */
    int bottom = framebuffer->name || framebuffer->samples ? 0 : framebuffer->height;
    gl->BlitFramebuffer(0, 0, framebuffer->width, framebuffer->height, 0, bottom,
                        framebuffer->width, framebuffer->height - bottom,
                        GL_STENCIL_BUFFER_BIT | (whole ? GL_DEPTH_BUFFER_BIT : 0), GL_NEAREST);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, read);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer->name);
    return sp_gl_take_error(gl) == GL_NO_ERROR;
}

static enum clear_reach *clears_of(struct verifier *verifier)
{
    const struct call_check *check = verifier->check;
    return &verifier->clears[check->before.samples > 1][check->before.layers > 1]
                            [!check->framebuffer.name];
}

static bool holds_only(const struct sp_image *image, unsigned value)
{
    return sp_image_get(image, 0) == value && probe_store_cost(image, 2) == 1;
}

bool restore_clears_work(struct verifier *verifier)
{
    const struct call_check *check = verifier->check;
    enum clear_reach *reach = clears_of(verifier);
    if (sp_image_slices(&check->before) == 1 || *reach != CLEARS_UNTESTED)
        return *reach != CLEARS_MISS;
    const unsigned values[] = {sref_max((unsigned)check->before.bits), 0};
    *reach = CLEARS_REACH;
    for (size_t i = 0; i < SP_COUNT(values) && *reach == CLEARS_REACH; i++) {
        probe_clear(replay_context(verifier->replay), &check->settings, values[i]);
        if (!buffers_read_again(verifier, &verifier->probed_stencil) ||
            !holds_only(&verifier->probed_stencil, values[i]))
            *reach = CLEARS_MISS;
    }
    return *reach == CLEARS_REACH;
}

bool restore_image(struct verifier *verifier, const struct draw_settings *settings,
                   const struct sp_image *image)
{
    if (sp_image_slices(image) == 1 ||
        (*clears_of(verifier) == CLEARS_REACH && holds_only(image, sp_image_get(image, 0)))) {
        probe_store(replay_context(verifier->replay), settings, image);
        return true;
    }
    struct sp_image stored = {0};
    bool restored = readback_store(verifier->replay, &verifier->check->framebuffer, image) &&
                    buffers_read_again(verifier, &stored) && sp_image_equal(&stored, image);
    sp_image_free(&stored);
    return restored;
}

bool restore_prepare(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    const struct sp_context *context = replay_context(verifier->replay);
    bool multisampled = check->framebuffer.samples > 0;
    /* ES cannot blit into a multisampled buffer (ES 3.0, section 4.3.3), and a blit copies only the
     * first layer. */
    if (check->blits_fail || check->framebuffer.layered || !sp_gl_is(&context->info, 30, 30) ||
        (multisampled && context->info.es))
        return false;
    if (!multisampled && probe_store_cost(&check->before, FEW_CLEARS + 1) <= FEW_CLEARS)
        return false;
    if (check->before.samples > 1 && probe_store_cost(&check->before, 2) == 1 &&
        *clears_of(verifier) == CLEARS_REACH)
        return false;
    if (blit(verifier, true))
        return true;
    if (check->framebuffer.name || check->window_depth_differs)
        return false;
    check->window_depth_differs = true;
    return blit(verifier, true);
}

/* Restores by blit, and reads back both the stencil and the depth that it must leave alone. */
static bool prove_blit(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    const struct framebuffer *framebuffer = &check->framebuffer;
    uint32_t *before = readback_depth(verifier->replay, framebuffer);
    bool works = blit(verifier, false) && buffers_read_again(verifier, &verifier->probed_stencil) &&
                 sp_image_equal(&verifier->probed_stencil, &check->before);
    uint32_t *after = before ? readback_depth(verifier->replay, framebuffer) : NULL;
    bool corrupted =
        after && memcmp(before, after,
                        (size_t)framebuffer->width * framebuffer->height * sizeof *after) != 0;
    free(before);
    free(after);
    verifier->depth_corrupted |= corrupted;
    /* Samples that are all alike would not show a blit that mixes them up. */
    if (check->before.samples <= 1 || samples_differ(&check->before))
        check->proven_storage = framebuffer->storage;
    check->blits_fail = !works || corrupted;
    return works;
}

void restore_stencil(struct verifier *verifier, bool by_blit)
{
    struct call_check *check = verifier->check;
    bool proven = check->proven_storage == check->framebuffer.storage;
    if (by_blit && !check->blits_fail && (proven ? blit(verifier, false) : prove_blit(verifier)))
        return;
    check->not_restored |= !restore_image(verifier, &check->settings, &check->before);
    /* A draw that can write stencil is checked in the plain replay, which has had no probes. */
    if (check->not_restored && !check->writes)
        verifier_inconclusive(verifier, verifier->call->number,
                              "the target does not store every sample and layer that is put back "
                              "after the probes");
}
