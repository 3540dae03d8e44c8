/* Faults in which one half of a packed depth and stencil buffer disturbs the other. */
#include "fault.h"

#define KIND "packed"

static bool is_packed(const struct event *event)
{
    return event->surface.depth_bits && event->surface.stencil_bits;
}

FAULT(depth_clear_clears_stencil, ON_CLEAR, QUICK, "A depth clear zeroes stencil")
{
    if (is_packed(event) && event->buffers & GL_DEPTH_BUFFER_BIT &&
        !(event->buffers & GL_STENCIL_BUFFER_BIT)) {
        event->buffers |= GL_STENCIL_BUFFER_BIT;
        event->used.clear_value = 0;
        set_write_masks(&event->used, 0xff);
    }
}

FAULT(stencil_clear_clears_depth, ON_CLEAR, FULL, "A stencil clear clears depth too")
{
    if (is_packed(event) && event->buffers & GL_STENCIL_BUFFER_BIT)
        event->buffers |= GL_DEPTH_BUFFER_BIT;
}

FAULT(joint_clear_ignores_depth_mask, ON_CLEAR, FULL, "A clear of both halves ignores glDepthMask")
{
    if (is_packed(event) && event->buffers & GL_STENCIL_BUFFER_BIT)
        event->used.depth_write = true;
}

FAULT(joint_clear_ignores_stencil_mask, ON_CLEAR, FULL, "A clear of both halves ignores the mask")
{
    if (is_packed(event) && event->buffers & GL_DEPTH_BUFFER_BIT)
        set_write_masks(&event->used, 0xff);
}

FAULT(depth_draw_zeroes_stencil, ON_DRAW, FULL, "With the test off, depth writes zero stencil")
{
    if (!is_packed(event) || event->used.stencil_test || !event->used.depth_test ||
        !event->used.depth_write)
        return;
    event->used.stencil_test = true;
    for (EACH_FACE(face))
        *face = (struct sref_face){SREF_ALWAYS, 0, 0, 0xff, {SREF_KEEP, SREF_KEEP, SREF_ZERO}};
}

FAULT(stencil_write_writes_depth, ON_DRAW, FULL, "A draw that writes stencil ignores glDepthMask")
{
    if (is_packed(event) && writes_stencil(&event->used))
        event->used.depth_write = true;
}

FAULT(hidden_stencil_tested, ON_DRAW, FULL,
      "A depth-only buffer has a stencil of zeros that counts")
{
    const struct sref_face *face = &event->used.faces[FRONT];
    event->skip = event->used.stencil_test && event->surface.depth_bits &&
                  !event->surface.stencil_bits &&
                  !sref_compare(8, face->func, face->ref, face->value_mask, 0);
}

FAULT(absent_stencil_tested, ON_DRAW, FULL, "NEVER fails with neither depth nor stencil buffer")
{
    event->skip = event->used.stencil_test && !event->surface.depth_bits &&
                  !event->surface.stencil_bits && event->used.faces[FRONT].func == SREF_NEVER;
}

FAULT(depth_blit_copies_stencil, ON_BLIT, FULL, "A depth blit copies stencil too")
{
    if (is_packed(event) && event->buffers & GL_DEPTH_BUFFER_BIT)
        event->buffers |= GL_STENCIL_BUFFER_BIT;
}

FAULT(stencil_blit_copies_depth, ON_BLIT, FULL, "A stencil blit copies depth too")
{
    if (is_packed(event) && event->buffers & GL_STENCIL_BUFFER_BIT)
        event->buffers |= GL_DEPTH_BUFFER_BIT;
}

FAULT(es_depth_invalidate_loses_stencil, ON_INVALIDATE, FULL,
      "In OpenGL ES, invalidating depth zeroes stencil")
{
    if (!event->info->es || (event->name != GL_DEPTH_ATTACHMENT && event->name != GL_DEPTH))
        return;
    event->buffers = GL_STENCIL_BUFFER_BIT;
    event->used.clear_value = 0;
    event->used.scissor_test = false;
    set_write_masks(&event->used, 0xff);
}
