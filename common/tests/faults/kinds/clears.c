/* Faults in clears. */
#include "fault.h"

#include <string.h>

#define KIND "clear"

static bool clears_stencil(const struct event *event)
{
    return event->trigger == ON_CLEAR && event->buffers & GL_STENCIL_BUFFER_BIT;
}

static void spare_stencil(struct event *event)
{
    event->buffers &= ~(GLbitfield)GL_STENCIL_BUFFER_BIT;
}

FAULT(clear_ignores_mask, ON_CLEAR, QUICK, "Clears ignore the write mask")
{
    set_write_masks(&event->used, 0xff);
}

FAULT(clear_bufferfi_ignores_mask, ON_CLEAR, FULL, "glClearBufferfi ignores the write mask")
{
    if (!strcmp(event->function, "glClearBufferfi"))
        set_write_masks(&event->used, 0xff);
}

FAULT(masked_clear_zeroes_rest, ON_CLEAR, QUICK, "A masked clear zeroes the protected bits")
{
    event->used.clear_value &= (GLint)event->used.faces[FRONT].write_mask;
    set_write_masks(&event->used, 0xff);
}

FAULT(clear_uses_back_mask, ON_CLEAR, FULL, "Clears use the back write mask")
{
    swap_faces(&event->used);
}

FAULT(clear_through_test, ON_CLEAR, FULL, "Clears leave stencil alone if the func is NEVER")
{
    if (event->used.stencil_test && event->used.faces[FRONT].func == SREF_NEVER)
        spare_stencil(event);
}

FAULT(clear_through_depth_test, ON_CLEAR, FULL, "Masked clears are lost if the depth func is NEVER")
{
    if (event->used.depth_test && event->used.depth_func == GL_NEVER &&
        (event->used.faces[FRONT].write_mask & 0xff) != 0xff)
        spare_stencil(event);
}

FAULT(clear_needs_test, ON_CLEAR, QUICK, "The write mask holds for clears only with the test on")
{
    if (!event->used.stencil_test)
        set_write_masks(&event->used, 0xff);
}

FAULT(clear_ignores_scissor, ON_CLEAR, QUICK, "Stencil clears ignore the scissor box")
{
    if (clears_stencil(event))
        event->used.scissor_test = false;
}

FAULT(masked_clear_ignores_scissor, ON_CLEAR, FULL, "Masked stencil clears ignore the scissor box")
{
    if (clears_stencil(event) && (event->used.faces[FRONT].write_mask & 0xff) != 0xff)
        event->used.scissor_test = false;
}

FAULT(clear_cut_to_viewport, ON_CLEAR, FULL, "A scissored clear is cut to the viewport")
{
    GLint viewport[4], *box = event->used.scissor;
    if (!clears_stencil(event))
        return;
    event->gl->GetIntegerv(GL_VIEWPORT, viewport);
    for (int axis = 0; axis < 2; axis++) {
        GLint start = box[axis] > viewport[axis] ? box[axis] : viewport[axis];
        GLint end = box[axis] + box[axis + 2], limit = viewport[axis] + viewport[axis + 2];
        end = end < limit ? end : limit;
        box[axis] = start;
        box[axis + 2] = end > start ? end - start : 0;
    }
}

FAULT(clear_scissor_aligned, ON_CLEAR, FULL, "A scissored stencil clear starts at an even column")
{
    if (clears_stencil(event) && event->used.scissor[0] & 1) {
        event->used.scissor[0]--;
        event->used.scissor[2]++;
    }
}

FAULT(clear_despite_rasteriser_discard, ON_CLEAR, FULL, "Clears ignore rasteriser discard")
{
    event->used.rasteriser_discard = false;
}

FAULT(repeated_clear_dropped, ON_CLEAR, FULL,
      "A whole clear to the value of the last is dropped, though draws came between")
{
    struct memory *memory = event->memory;
    if (!clears_stencil(event))
        return;
    bool whole = !event->used.scissor_test && (event->used.faces[FRONT].write_mask & 0xff) == 0xff;
    if (whole && memory->valid && memory->surface.framebuffer == event->surface.framebuffer &&
        memory->asked.clear_value == event->asked.clear_value)
        spare_stencil(event);
    *memory = (struct memory){whole, event->asked, .surface = event->surface};
}

FAULT(clear_buffer_uses_state, ON_CLEAR, FULL, "glClearBufferiv uses the value of glClearStencil")
{
    if (!strcmp(event->function, "glClearBufferiv"))
        event->used.clear_value = get_integer(event, GL_STENCIL_CLEAR_VALUE);
}

FAULT(clear_with_colour_lost, ON_CLEAR, FULL, "glClear of colour and stencil alone spares stencil")
{
    if (event->buffers == (GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT))
        spare_stencil(event);
}
