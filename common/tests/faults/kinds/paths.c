/* Faults confined to one API, or to one way of drawing. */
#include "fault.h"

#include <string.h>

#define KIND "path"

static void lose_writes_if(struct event *event, bool condition)
{
    if (condition)
        set_write_masks(&event->used, 0);
}

FAULT(es_decr_wrap_saturates, ON_DRAW, FULL, "In OpenGL ES, DECR_WRAP saturates")
{
    if (event->info->es)
        change_op_on_both_faces(event, SREF_DECR_WRAP, SREF_DECR);
}

FAULT(core_back_ref_masked, ON_DRAW, FULL, "In a core context, the back ref is cut, not clamped")
{
    if (event->info->core)
        event->used.faces[BACK].ref &= 0xff;
}

FAULT(fixed_function_not_written, ON_DRAW, FULL, "Draws with no program write no stencil")
{
    lose_writes_if(event, !get_integer(event, GL_CURRENT_PROGRAM));
}

FAULT(immediate_mode_not_written, ON_DRAW, FULL, "Draws by glBegin write no stencil")
{
    lose_writes_if(event, !strcmp(event->function, "glBegin"));
}

FAULT(indexed_draws_use_front, ON_DRAW, FULL, "Indexed draws use the front state on back faces")
{
    if (strstr(event->function, "Elements"))
        event->used.faces[BACK] = event->used.faces[FRONT];
}

FAULT(instanced_draws_not_written, ON_DRAW, FULL, "Instanced draws write no stencil")
{
    lose_writes_if(event, strstr(event->function, "Instanced"));
}

FAULT(indirect_draws_not_written, ON_DRAW, FULL, "Indirect draws write no stencil")
{
    lose_writes_if(event, strstr(event->function, "Indirect"));
}

FAULT(strips_use_front, ON_DRAW, FULL, "Triangle strips use the front state on back faces")
{
    if (event->mode == GL_TRIANGLE_STRIP)
        event->used.faces[BACK] = event->used.faces[FRONT];
}

FAULT(blending_skips_test, ON_DRAW, FULL, "With blending on, the stencil test is off")
{
    event->used.stencil_test &= !event->gl->IsEnabled(GL_BLEND);
}

FAULT(no_draw_buffer_skips_draw, ON_DRAW, FULL, "A draw with no colour buffer is dropped")
{
    event->skip = sp_gl_is(event->info, 20, 30) && get_integer(event, GL_DRAW_BUFFER0) == GL_NONE;
}

FAULT(polygon_offset_drops_dpfail, ON_DRAW, FULL, "With polygon offset on, dpfail does nothing")
{
    for (EACH_FACE(face)) {
        if (event->gl->IsEnabled(GL_POLYGON_OFFSET_FILL))
            face->ops[SREF_DPFAIL] = SREF_KEEP;
    }
}

FAULT(long_batch_loses_draw, ON_DRAW | ON_READ, FULL, "The 200th draw since a read is dropped")
{
    event->memory->count = event->trigger == ON_READ ? 0 : event->memory->count + 1;
    event->skip = event->memory->count == 200;
}

static bool names_unbound_framebuffer(const struct event *event)
{
    return event->named && event->displaced != (GLuint)event->surface.framebuffer &&
           event->buffers & GL_STENCIL_BUFFER_BIT;
}

static bool write_to_bound(struct event *event, int pass)
{
    event->gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER,
                               pass == 0 ? event->displaced : (GLuint)event->surface.framebuffer);
    return pass == 0;
}

FAULT(named_clear_goes_to_bound, ON_CLEAR, FULL,
      "glClearNamedFramebuffer clears the bound framebuffer instead")
{
    if (names_unbound_framebuffer(event))
        event->next_pass = write_to_bound;
}

FAULT(named_blit_goes_to_bound, ON_BLIT, FULL,
      "glBlitNamedFramebuffer writes to the bound framebuffer instead")
{
    if (names_unbound_framebuffer(event))
        event->next_pass = write_to_bound;
}

/* Drivers give a context of KHR_no_error entry points of its own. */
static bool has_no_error_checks(const struct event *event)
{
    return sp_gl_is(event->info, 30, 32) &&
           get_integer(event, GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_NO_ERROR_BIT;
}

FAULT(no_error_masks_ignored, ON_DRAW | ON_CLEAR, QUICK,
      "Write masks are ignored in a context without error checks")
{
    if (has_no_error_checks(event))
        set_write_masks(&event->used, UINT32_MAX);
}

FAULT(no_error_blit_drops_stencil, ON_BLIT, FULL,
      "Blits leave out stencil in a context without error checks")
{
    if (has_no_error_checks(event))
        event->buffers &= ~(GLbitfield)GL_STENCIL_BUFFER_BIT;
}
