#include "target/platform.h"

#include "base/text.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

sp_proc sp_library_find(void *library, const char *name)
{
    void *symbol = dlsym(library, name);
    sp_proc function = NULL;
    memcpy(&function, &symbol, sizeof function);
    return function;
}

bool sp_library_bind(void *library, const char *const *names, size_t count, void *functions,
                     struct sp_error *error)
{
    for (size_t i = 0; i < count; i++) {
        bool optional = names[i][0] == '?';
        sp_proc function = sp_library_find(library, names[i] + optional);
        if (!function && !optional)
            return sp_fail(error, SP_EXIT_TARGET, "the library does not export %s", names[i]);
        memcpy((char *)functions + i * sizeof function, &function, sizeof function);
    }
    return true;
}

static char *renderer_of(const struct sp_platform_vtable *platform, void *display, enum sp_api api)
{
    const struct sp_context_request request = {
        .api = api, .version = sp_api_first_version(api), .config = SP_CONFIG_DEFAULT};
    struct sp_error ignored;
    struct sp_surface surface = {.width = 1, .height = 1, .config = request.config};
    struct sp_context *context = sp_alloc(1, sizeof *context);
    char *renderer = NULL;
    context->api = api;
    context->native = platform->create_context(display, &request, &ignored);
    if (context->native)
        surface.native = platform->create_surface(display, api, &surface, &ignored);
    if (surface.native && platform->make_current(display, context, &surface, &surface, &ignored)) {
        sp_gl_function_set(&context->gl, SP_GL_GetString, platform->find(display, "glGetString"));
        const GLubyte *text = context->gl.GetString ? context->gl.GetString(GL_RENDERER) : NULL;
        renderer = text ? sp_copy_text((const char *)text) : NULL;
        platform->make_current(display, NULL, NULL, NULL, &ignored);
    }
    if (surface.native)
        platform->destroy_surface(display, surface.native);
    if (context->native)
        platform->destroy_context(display, context->native);
    free(context);
    return renderer;
}

char *sp_platform_renderer(const struct sp_platform_vtable *platform, void *display,
                           enum sp_api api)
{
    static const enum sp_api apis[] = {SP_API_GL, SP_API_GLCORE, SP_API_GLES2};
    if (api != SP_API_AUTO)
        return renderer_of(platform, display, api);
    char *renderer = NULL;
    for (size_t i = 0; i < SP_COUNT(apis) && !renderer; i++)
        renderer = renderer_of(platform, display, apis[i]);
    return renderer;
}

/* Lacking a buffer is worst, then having one that was not requested, then a wrong size. */
static long mismatch(int wanted, int offer)
{
    if (wanted == offer)
        return 0;
    if (offer == 0 || wanted == 0)
        return offer == 0 ? 200 : 100;
    return labs((long)offer - wanted) + (offer < wanted ? 40 : 0);
}

long sp_config_distance(const struct sp_config *wanted, const struct sp_config *offer, int red_bits)
{
    int wanted_samples = wanted->samples > 1 ? wanted->samples : 0;
    int offered_samples = offer->samples > 1 ? offer->samples : 0;
    return 1000000 * mismatch(wanted->stencil_bits, offer->stencil_bits) +
           10000 * mismatch(wanted_samples, offered_samples) +
           100 * mismatch(wanted->depth_bits, offer->depth_bits) + 200 * mismatch(8, red_bits) +
           300L * (wanted->accumulation && !offer->accumulation) +
           300L * (wanted->srgb && !offer->srgb) + mismatch(wanted->alpha_bits, offer->alpha_bits);
}
