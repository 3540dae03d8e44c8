/* Drivers that give no context, or another than was asked for. */
#include "fault.h"

#include <string.h>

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
    event->skip |= event->request.core;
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

FAULT(reports_version_2, ON_STRING, QUICK, "The version string says 2, whatever was asked for")
{
    char *version = event->name == GL_VERSION ? strpbrk(event->source, "34") : NULL;
    if (version && version[1] == '.') {
        version[0] = '2';
        version[2] = event->info->es ? '0' : '1';
        event->struck = true;
    }
}
