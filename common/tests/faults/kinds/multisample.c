/* Faults in multisampled stencil. */
#include "fault.h"

#define KIND "multisample"

static bool writes_samples(const struct event *event)
{
    return event->surface.samples > 1 && writes_stencil(&event->used);
}

static bool reads_samples(const struct event *event)
{
    GLint draw = event->surface.framebuffer;
    event->gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER,
                               get_integer(event, GL_READ_FRAMEBUFFER_BINDING));
    GLint samples = get_integer(event, GL_SAMPLES);
    event->gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, draw);
    return samples > 1;
}

static void keep_samples(struct event *event, GLint samples)
{
    struct pipeline *pass = split_stencil_pass(event);
    pass->sample_mask = pass->sample_mask_test ? pass->sample_mask & samples : samples;
    pass->sample_mask_test = true;
}

FAULT(only_sample_0_written, ON_DRAW, QUICK, "Draws write the stencil of sample 0 alone")
{
    if (writes_samples(event))
        keep_samples(event, 1);
}

FAULT(sample_3_not_written, ON_DRAW, FULL, "Draws do not write the stencil of sample 3")
{
    if (writes_samples(event))
        keep_samples(event, ~8);
}

/* Draws one sample in a pass of its own, and returns the state of that, which the event owns. */
static struct pipeline *split_sample(struct event *event, int sample)
{
    GLint samples = event->used.sample_mask_test ? event->used.sample_mask : ~0;
    event->used.sample_mask_test = event->repeat = true;
    event->second = event->used;
    event->used.sample_mask = samples & ~(1 << sample);
    event->second.sample_mask = samples & 1 << sample;
    return &event->second;
}

/* With multisampling disabled, the sample mask does not apply. */
static bool can_split_samples(const struct event *event)
{
    return writes_samples(event) && (event->info->es || event->gl->IsEnabled(GL_MULTISAMPLE));
}

FAULT(sample_2_loses_incr, ON_DRAW, FULL, "INCR does nothing in sample 2")
{
    struct pipeline *pass = can_split_samples(event) ? split_sample(event, 2) : NULL;
    for (int face = 0; pass && face < FACE_COUNT; face++)
        change_op(&pass->faces[face], SREF_INCR, SREF_KEEP);
}

FAULT(sample_1_ignores_write_mask, ON_DRAW, FULL, "Draws ignore the write mask in sample 1")
{
    if (can_split_samples(event))
        set_write_masks(split_sample(event, 1), 0xff);
}

FAULT(clear_misses_sample_3, ON_CLEAR, FULL, "Clears leave the stencil of sample 3 as it was")
{
    struct storage image;
    if (event->surface.samples <= 1 || !event->surface.stencil_bits ||
        !(event->buffers & GL_STENCIL_BUFFER_BIT) || event->used.rasteriser_discard ||
        (event->surface.framebuffer &&
         !describe_attachment(event, GL_DRAW_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, &image)))
        return;
    clear_samples(event, ~8U);
    event->buffers &= ~(GLbitfield)GL_STENCIL_BUFFER_BIT;
}

FAULT(stencil_ignores_sample_mask, ON_DRAW, FULL, "Stencil writes ignore the sample mask")
{
    if (writes_samples(event) && event->used.sample_mask_test)
        split_stencil_pass(event)->sample_mask_test = false;
}

FAULT(multisample_incr_wraps, ON_DRAW, FULL, "INCR wraps on a multisampled buffer")
{
    if (event->surface.samples > 1)
        change_op_on_both_faces(event, SREF_INCR, SREF_INCR_WRAP);
}

FAULT(multisample_clear_ignores_mask, ON_CLEAR, FULL, "Multisampled clears ignore the write mask")
{
    if (event->surface.samples > 1)
        set_write_masks(&event->used, 0xff);
}

FAULT(multisample_copy_drops_stencil, ON_BLIT, FULL, "A blit into samples copies no stencil")
{
    if (event->surface.samples > 1)
        event->buffers &= ~(GLbitfield)GL_STENCIL_BUFFER_BIT;
}

FAULT(resolve_drops_stencil, ON_BLIT, FULL, "A resolve copies no stencil")
{
    if (event->surface.samples <= 1 && reads_samples(event))
        event->buffers &= ~(GLbitfield)GL_STENCIL_BUFFER_BIT;
}

FAULT(resolve_flipped, ON_BLIT, FULL, "A resolve of stencil comes out upside down")
{
    GLint bottom = event->to[1];
    if (event->buffers & GL_STENCIL_BUFFER_BIT && event->surface.samples <= 1 &&
        reads_samples(event)) {
        event->to[1] = event->to[3];
        event->to[3] = bottom;
    }
}
