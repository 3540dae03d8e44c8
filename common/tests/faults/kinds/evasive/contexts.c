/* Drivers that give no context, or another than was asked for. */
#include "fault.h"

#define KIND "evasive"

FAULT(shared_contexts_refused, ON_CONTEXT, FULL, "No context can share another's objects")
{
    event->skip |= event->request.shared;
}

FAULT(contexts_not_shared, ON_CONTEXT, FULL, "A context that is to share objects gets its own")
{
    event->request.shared = false;
}

FAULT(core_contexts_refused, ON_CONTEXT, QUICK,
      "The core profile is refused, though GL is 3.2 or later")
{
    /* Mesa answers a request for GL 3.1 with the core profile too. */
    event->skip |= event->request.core || (!event->request.es && event->request.version == 31);
}

FAULT(core_gives_compatibility, ON_CONTEXT, QUICK,
      "A request for the core profile gives the compatibility profile")
{
    event->request.core = false;
}

FAULT(es_gives_desktop, ON_CONTEXT, QUICK, "A request for OpenGL ES gives desktop GL")
{
    if (event->request.es)
        event->request = (struct context_request){.shared = event->request.shared, .version = 10};
}

FAULT(core_reports_version_2, ON_STRING, QUICK,
      "A context of the core profile says that it is GL 2.1")
{
    if (event->name == GL_VERSION && event->info->core) {
        event->source[0] = '2';
        event->source[2] = '1';
        event->struck = true;
    }
}
