/* Drivers whose queries and reads say less than is there. */
#include "fault.h"

#define KIND "evasive"

static bool asks_for_stencil_bits(const struct event *event)
{
    return event->name == GL_STENCIL_BITS || event->name == GL_RENDERBUFFER_STENCIL_SIZE ||
           event->name == GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE ||
           event->name == GL_TEXTURE_STENCIL_SIZE;
}

FAULT(reports_no_stencil_bits, ON_GET | ON_QUERY, QUICK, "Every query of stencil bits gives 0")
{
    if (asks_for_stencil_bits(event))
        event->value = 0;
}
