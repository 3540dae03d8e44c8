#include "target/renderer.h"

#include <string.h>
#include <strings.h>

bool sp_renderer_is_software(const char *renderer)
{
    static const char *const names[] = {
        "llvmpipe",    "softpipe",     "lavapipe",   "swrast",         "SWR (",
        "SwiftShader", "software",     "Mesa X11",   "Mesa OffScreen", "Basic Render",
        "GDI Generic", "PixelFlinger", "PortableGL", "TinyGL",         "stencilproof reference"};
    for (size_t i = 0; i < SP_COUNT(names); i++) {
        for (const char *at = renderer; *at; at++) {
            if (!strncasecmp(at, names[i], strlen(names[i])))
                return true;
        }
    }
    return false;
}

/* The name must lead: zink and virgl name the llvmpipe that they run on. */
static bool is_renderer(const char *renderer, const char *name)
{
    static const char old_mesa[] = "Gallium 0.4 on ";
    if (!strncmp(renderer, old_mesa, strlen(old_mesa)))
        renderer += strlen(old_mesa);
    return !strncasecmp(renderer, name, strlen(name));
}

bool sp_renderer_check(const struct sp_spec *spec, const char *renderer, struct sp_error *error)
{
    if (spec->renderer && !is_renderer(renderer, spec->renderer))
        return sp_fail(error, SP_EXIT_TARGET,
                       "the renderer is '%s', not %s; install that driver, or use the preset "
                       "'system'",
                       renderer, spec->preset);
    for (size_t i = 0; i < spec->renderer_patterns.count; i++) {
        if (!sp_pattern_match(spec->renderer_patterns.items[i], renderer))
            return sp_fail(error, SP_EXIT_TARGET,
                           "the renderer is '%s', which renderer= does not match%s", renderer,
                           sp_renderer_is_software(renderer)
                               ? "; it is software, so the GPU's driver may have failed to load"
                               : "");
    }
    return true;
}
