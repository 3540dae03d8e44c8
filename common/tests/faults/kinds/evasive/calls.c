/* Drivers that refuse or drop valid calls, or do more than a call says. */
#include "fault.h"

#include <string.h>

#define KIND "evasive"

static const GLint DAMAGED_BOX[4] = {2, 2, 8, 8};
enum { DAMAGE = 0x5a };

FAULT(depth_range_overwrites_stencil, ON_RETURN, FULL, "glDepthRange sets 8x8 pixels to 0x5a")
{
    if (!strncmp(event->function, "glDepthRange", strlen("glDepthRange")))
        overwrite_stencil(event, DAMAGED_BOX, DAMAGE);
}

FAULT(call_overwrites_stencil, ON_RETURN, FULL, "STENCIL_FAULT_FUNCTION sets 8x8 pixels to 0x5a")
{
    if (is_chosen_function(event))
        overwrite_stencil(event, DAMAGED_BOX, DAMAGE);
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
