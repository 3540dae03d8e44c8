/* What the specifications leave open about images and windows. */
#include "fault.h"

#define KIND "permitted"

FAULT(unshared_window_stencil, ON_SECOND_CONTEXT, HARMLESS,
      "Each context has its own depth and stencil in a window, and they share its colour")
{
    event->window.per_context = true;
}
