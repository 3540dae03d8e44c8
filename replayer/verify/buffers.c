/* What each stencil image holds between calls. Most calls must leave stencil alone, so those are
 * checked many at a time, when the image is next needed or is put aside. */
#include "verify/verifier.h"

static struct known_buffer *find(struct verifier *verifier, uint64_t storage)
{
    for (size_t i = 0; i < KNOWN_BUFFERS; i++) {
        if (verifier->buffers[i].valid && verifier->buffers[i].storage == storage)
            return &verifier->buffers[i];
    }
    return NULL;
}

static void forget(struct verifier *verifier, struct known_buffer *buffer)
{
    verifier->tally.others[false] += buffer->quiet_calls;
    *buffer = (struct known_buffer){.image = buffer->image};
}

void buffers_doubt(struct verifier *verifier, bool textures_only)
{
    for (size_t i = 0; i < KNOWN_BUFFERS; i++)
        verifier->buffers[i].stale |= !textures_only || verifier->buffers[i].is_texture;
}

struct known_buffer *buffers_adopt(struct verifier *verifier, const struct framebuffer *framebuffer,
                                   const struct sp_image *image)
{
    struct known_buffer *buffer = find(verifier, framebuffer->storage);
    if (!buffer) {
        buffer = verifier->buffers;
        for (size_t i = 1; i < KNOWN_BUFFERS; i++) {
            if (verifier->buffers[i].last_used < buffer->last_used)
                buffer = &verifier->buffers[i];
        }
    }
    forget(verifier, buffer);
    if (!sp_image_copy(&buffer->image, image))
        return NULL;
    buffer->valid = true;
    buffer->is_texture = framebuffer->stencil.type == GL_TEXTURE;
    buffer->storage = framebuffer->storage;
    buffer->as_of = verifier->call->number;
    buffer->last_used = ++verifier->clock;
    return buffer;
}

struct known_buffer *buffers_fetch(struct verifier *verifier, const struct framebuffer *framebuffer,
                                   bool settle)
{
    struct known_buffer *buffer = find(verifier, framebuffer->storage);
    if (buffer &&
        (buffer->image.width != framebuffer->width || buffer->image.height != framebuffer->height))
        buffer = NULL;
    if (buffer) {
        buffer->last_used = ++verifier->clock;
        if (!buffer->stale && (!settle || buffer->quiet_calls == 0))
            return buffer;
    }
    if (!checkpoint_read(verifier->replay, framebuffer, &verifier->own))
        return NULL;
    if (buffer && sp_image_equal(&buffer->image, &verifier->own)) {
        verifier->tally.others[true] += buffer->quiet_calls;
        buffer->quiet_calls = 0;
        buffer->stale = false;
        return buffer;
    }
    if (buffer && !buffer->stale)
        witness_find_stray_change(verifier, buffer);
    buffer = buffers_adopt(verifier, framebuffer, &verifier->own);
    if (!buffer)
        return NULL;
    /* The current call has not run yet. */
    buffer->as_of -= buffer->as_of > 0;
    buffer->unexplained = checkpoint_nonzero(&buffer->image) > 0;
    return buffer;
}

void buffers_settle(struct verifier *verifier)
{
    bool any = false;
    for (size_t i = 0; i < KNOWN_BUFFERS; i++)
        any = any || verifier->buffers[i].quiet_calls > 0;
    struct framebuffer framebuffer;
    if (any && checkpoint_describe(verifier->replay, &framebuffer) &&
        find(verifier, framebuffer.storage))
        buffers_fetch(verifier, &framebuffer, true);
}
