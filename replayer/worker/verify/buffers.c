/* What each stencil image holds between calls. Most calls must leave stencil alone, so those are
 * checked many at a time, when the image is next needed or is unbound. */
#include "worker/verify/verifier.h"

/* Images beyond the first few are kept only while they fit in this. */
enum { ALWAYS_KEPT = 4, MAX_KEPT_BYTES = 32 << 20 };

bool buffers_read_again(struct verifier *verifier, struct sp_image *image)
{
    const struct call_check *check = verifier->check;
    return readback_slices(verifier->replay, &check->framebuffer, EVERY_SLICE, image) &&
           sp_image_same_shape(image, &check->before);
}

struct known_buffer *buffers_find(struct verifier *verifier, uint64_t storage)
{
    for (size_t i = 0; i < KNOWN_BUFFERS; i++) {
        if (verifier->buffers[i].valid && verifier->buffers[i].framebuffer.storage == storage)
            return &verifier->buffers[i];
    }
    return NULL;
}

/* An entry that is not valid, for which older ones are dropped as need be. */
static struct known_buffer *make_room(struct verifier *verifier, size_t bytes)
{
    for (;;) {
        struct known_buffer *unused = NULL, *oldest = NULL;
        size_t count = 0, total = bytes;
        for (struct known_buffer *each = verifier->buffers;
             each < verifier->buffers + KNOWN_BUFFERS; each++) {
            count += each->valid;
            total += each->valid ? sp_image_bytes(&each->image) : 0;
            if (!each->valid)
                unused = each;
            else if (!oldest || each->last_used < oldest->last_used)
                oldest = each;
        }
        if (!oldest || (unused && (count < ALWAYS_KEPT || total <= MAX_KEPT_BYTES)))
            return unused;
        sp_image_free(&oldest->image);
        *oldest = (struct known_buffer){0};
    }
}

static bool is_texture(const struct known_buffer *buffer)
{
    return buffer->framebuffer.stencil.type == GL_TEXTURE;
}

void buffers_mark_overlapping(struct verifier *verifier, const struct framebuffer *written)
{
    for (size_t i = 0; i < KNOWN_BUFFERS; i++)
        verifier->buffers[i].stale |=
            framebuffers_overlap(&verifier->buffers[i].framebuffer, written);
}

void buffers_mark_stale(struct verifier *verifier, bool textures_only)
{
    for (size_t i = 0; i < KNOWN_BUFFERS; i++)
        verifier->buffers[i].stale |= !textures_only || is_texture(&verifier->buffers[i]);
}

bool buffers_any_texture(const struct verifier *verifier)
{
    for (size_t i = 0; i < KNOWN_BUFFERS; i++) {
        if (verifier->buffers[i].valid && is_texture(&verifier->buffers[i]))
            return true;
    }
    return false;
}

struct known_buffer *buffers_remember(struct verifier *verifier,
                                      const struct framebuffer *framebuffer,
                                      const struct sp_image *image)
{
    struct known_buffer *buffer = buffers_find(verifier, framebuffer->storage);
    buffer = buffer ? buffer : make_room(verifier, sp_image_bytes(image));
    /* Any pending calls that it had stay open in the ledger. */
    *buffer = (struct known_buffer){.image = buffer->image,
                                    .framebuffer = *framebuffer,
                                    .context = replay_context(verifier->replay),
                                    .first_unchecked = verifier->next_call,
                                    .calls_run = verifier->calls_run,
                                    .last_used = ++verifier->clock};
    buffer->valid = sp_image_copy(&buffer->image, image);
    if (!buffer->valid)
        verifier_inconclusive(verifier, verifier->call->number, "there is not enough memory");
    return buffer->valid ? buffer : NULL;
}

struct known_buffer *buffers_fetch(struct verifier *verifier, const struct framebuffer *framebuffer,
                                   enum freshness freshness)
{
    struct known_buffer *buffer = buffers_find(verifier, framebuffer->storage);
    if (buffer) {
        buffer->last_used = ++verifier->clock;
        buffer->stale |= buffer->framebuffer.rewrites != framebuffer->rewrites ||
                         buffer->framebuffer.width != framebuffer->width ||
                         buffer->framebuffer.height != framebuffer->height ||
                         buffer->framebuffer.layers != framebuffer->layers;
        /* Some drivers keep a window's stencil in each context. */
        buffer->stale |= !framebuffer->name && buffer->context != replay_context(verifier->replay);
        bool due = (freshness != AT_ANY_TIME && buffer->pending_calls > 0) ||
                   (freshness == AFTER_EVERY_CALL && buffer->calls_run != verifier->calls_run);
        if (!buffer->stale && !due)
            return buffer;
    }
    if (!readback_slices(verifier->replay, framebuffer, EVERY_SLICE, &verifier->probed_stencil))
        return NULL;
    if (buffer)
        buffer->stale |= !sp_image_same_shape(&buffer->image, &verifier->probed_stencil);
    bool same = buffer && sp_image_equal(&buffer->image, &verifier->probed_stencil);
    /* A stale image may validly have changed, so the pending calls cannot be checked. */
    if (same || (buffer && buffer->stale))
        sp_ledger_close(&verifier->summary->ledger, SP_ITEM_OTHER_CALL,
                        same ? SP_AGREED : SP_WEAKLY_CHECKED, buffer->pending_calls);
    if (!same && buffer && buffer->stale && buffer->pending_calls)
        named_counts_add(&verifier->summary->weak_reasons,
                         "a call that is not modelled may have changed the image", 1);
    if (!same && buffer && !buffer->stale && !plain_find_unexpected_write(verifier, buffer) &&
        verifier_is_clean(verifier))
        verifier_inconclusive(
            verifier, buffer->first_unchecked,
            "stencil changes unexpectedly from here on, but only in the probed replay");
    bool unexplained =
        same ? buffer->unexplained : image_count_nonzero(&verifier->probed_stencil) > 0;
    buffer = buffers_remember(verifier, framebuffer, &verifier->probed_stencil);
    if (buffer)
        buffer->unexplained = unexplained;
    return buffer;
}

void buffers_check_bound(struct verifier *verifier)
{
    struct framebuffer framebuffer;
    if (verifier->clock > 0 && readback_describe(verifier->replay, &framebuffer) == SP_DONE &&
        buffers_find(verifier, framebuffer.storage))
        buffers_fetch(verifier, &framebuffer, AFTER_EVERY_CALL);
}
