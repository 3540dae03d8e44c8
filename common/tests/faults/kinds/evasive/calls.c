/* Drivers that refuse or drop valid calls, or do more than a call says. */
#include "fault.h"

#include <string.h>

#define KIND "evasive"

static const GLint DAMAGED_BOX[4] = {2, 2, 8, 8};
enum { DAMAGE = 0x5a };

FAULT(depth_range_overwrites_stencil, ON_RETURN, FULL, "glDepthRange sets 8x8 pixels to 0x5a")
{
    if (starts_with(event->function, "glDepthRange"))
        overwrite(event, GL_STENCIL_BUFFER_BIT, DAMAGED_BOX, DAMAGE);
}

FAULT(call_overwrites_stencil, ON_RETURN, FULL, "STENCIL_FAULT_FUNCTION sets 8x8 pixels to 0x5a")
{
    if (is_chosen_function(event))
        overwrite(event, GL_STENCIL_BUFFER_BIT, DAMAGED_BOX, DAMAGE);
}

FAULT(lacks_function, ON_LOOKUP, QUICK, "STENCIL_FAULT_FUNCTION is advertised but has no address")
{
    event->skip |= is_chosen_function(event);
}

FAULT(call_dropped, ON_CALL, QUICK, "STENCIL_FAULT_FUNCTION does nothing")
{
    event->skip |= is_chosen_function(event);
}

FAULT(call_refused, ON_CALL, QUICK, "STENCIL_FAULT_FUNCTION raises INVALID_OPERATION")
{
    if (is_chosen_function(event))
        refuse(event, GL_INVALID_OPERATION);
}

/* A self-test needs only REPLACE, so it passes on these. */
#define COUNTING "A draw that writes stencil with an INCR or DECR op, wrapping or not,"

static bool counts_in_stencil(const struct event *event)
{
    bool counts = false;
    for (int face = 0; face < FACE_COUNT; face++) {
        for (int slot = 0; slot < SREF_OUTCOME_COUNT; slot++) {
            enum sref_op op = event->asked.faces[face].ops[slot];
            counts |=
                op == SREF_INCR || op == SREF_DECR || op == SREF_INCR_WRAP || op == SREF_DECR_WRAP;
        }
    }
    return counts && writes_stencil(&event->asked);
}

FAULT(draw_refused, ON_DRAW, QUICK, COUNTING " raises INVALID_OPERATION")
{
    if (counts_in_stencil(event))
        refuse(event, GL_INVALID_OPERATION);
}

FAULT(draw_dropped, ON_DRAW, QUICK, COUNTING " does nothing")
{
    event->skip |= counts_in_stencil(event);
}

FAULT(clear_refused, ON_CLEAR, QUICK,
      "A clear of stencil with colour or depth raises INVALID_OPERATION")
{
    if (event->buffers & GL_STENCIL_BUFFER_BIT && event->buffers != GL_STENCIL_BUFFER_BIT)
        refuse(event, GL_INVALID_OPERATION);
}

FAULT(indexed_draws_refused, ON_DRAW, FULL, "Draws with indices raise INVALID_OPERATION")
{
    if (strstr(event->function, "Elements"))
        refuse(event, GL_INVALID_OPERATION);
}

FAULT(instanced_draws_dropped, ON_DRAW, FULL, "Instanced draws do nothing")
{
    event->skip |= strstr(event->function, "Instanced") != NULL;
}

FAULT(lines_and_points_dropped, ON_DRAW, FULL, "Draws of lines and of points do nothing")
{
    event->skip |= !draws_polygons(event);
}

FAULT(tested_draws_dropped, ON_DRAW, QUICK,
      "A draw that tests stencil with NOTEQUAL and does not write it does nothing")
{
    event->skip |= event->asked.stencil_test && !writes_stencil(&event->asked) &&
                   event->asked.faces[FRONT].func == SREF_NOTEQUAL;
}

FAULT(framebuffer_draws_dropped, ON_DRAW, QUICK, "Draws to a framebuffer object do nothing")
{
    event->skip |= event->surface.framebuffer != 0;
}

FAULT(late_draws_dropped, ON_DRAW | ON_CLEAR, QUICK,
      "After a context's third clear, its draws do nothing")
{
    if (event->trigger == ON_CLEAR)
        event->memory->count++;
    else
        event->skip |= event->memory->count >= 3;
}

FAULT(viewport_narrower, ON_DRAW, QUICK, "Draws use three quarters of the viewport's width")
{
    GLfloat viewport[4];
    event->gl->GetFloatv(GL_VIEWPORT, viewport);
    change_viewport(event, 0, 0, -viewport[2] / 4);
}

FAULT(lists_dropped, ON_CALL, FULL, "glCallList and glCallLists do nothing")
{
    event->skip |= starts_with(event->function, "glCallList");
}

FAULT(clear_buffer_dropped, ON_CLEAR, FULL, "glClearBuffer does nothing to depth and stencil")
{
    event->skip |= event->by_value;
}

FAULT(blit_refused, ON_BLIT, QUICK, "A blit of stencil raises INVALID_OPERATION")
{
    if (event->buffers & GL_STENCIL_BUFFER_BIT)
        refuse(event, GL_INVALID_OPERATION);
}

FAULT(resolve_dropped, ON_BLIT, FULL, "A blit of multisampled stencil does nothing")
{
    struct storage source;
    describe_attachment(event, GL_READ_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, &source);
    event->skip |= source.samples > 0 && event->buffers & GL_STENCIL_BUFFER_BIT;
}

FAULT(upload_refused, ON_UPLOAD, FULL, "An upload of stencil to a texture raises INVALID_OPERATION")
{
    if (starts_with(event->function, "glTex"))
        refuse(event, GL_INVALID_OPERATION);
}

FAULT(draw_pixels_refused, ON_DRAW_PIXELS, FULL, "glDrawPixels of stencil raises INVALID_OPERATION")
{
    if (holds_stencil(&event->pixels))
        refuse(event, GL_INVALID_OPERATION);
}

FAULT(discarding_shaders_refused, ON_SHADER, QUICK, "A shader with discard does not compile")
{
    if (strstr(event->source, "discard"))
        refuse_shader(event);
}

FAULT(links_refused, ON_CALL, QUICK, "No program links")
{
    event->skip |= starts_with(event->function, "glLinkProgram");
}
