/* OSMesa: desktop contexts that draw into memory of ours. It has no multisampled surfaces. */
#include "target/platform.h"

#include <stdlib.h>

enum {
    OSMESA_FORMAT = 0x22,
    OSMESA_DEPTH_BITS = 0x30,
    OSMESA_STENCIL_BITS = 0x31,
    OSMESA_ACCUM_BITS = 0x32,
    OSMESA_PROFILE = 0x33,
    OSMESA_CORE_PROFILE = 0x34,
    OSMESA_COMPAT_PROFILE = 0x35,
    OSMESA_CONTEXT_MAJOR_VERSION = 0x36,
    OSMESA_CONTEXT_MINOR_VERSION = 0x37,
};

struct sp_osmesa {
    void *(*CreateContextAttribs)(const int *attributes, void *share);
    void *(*CreateContextExt)(GLenum format, GLint depth_bits, GLint stencil_bits,
                              GLint accumulation_bits, void *share);
    void (*DestroyContext)(void *context);
    GLboolean (*MakeCurrent)(void *context, void *pixels, GLenum type, GLsizei width,
                             GLsizei height);
    sp_proc (*GetProcAddress)(const char *name);
};

static void *open_library(void *library, const char *path, const struct sp_spec *spec,
                          struct sp_error *error)
{
    (void)path;
    (void)spec;
    static const char *const names[] = {"?OSMesaCreateContextAttribs", "OSMesaCreateContextExt",
                                        "OSMesaDestroyContext", "OSMesaMakeCurrent",
                                        "OSMesaGetProcAddress"};
    _Static_assert(sizeof names == sizeof(struct sp_osmesa), "a name for each member");
    struct sp_osmesa *osmesa = sp_alloc(1, sizeof *osmesa);
    if (sp_library_bind(library, names, SP_COUNT(names), osmesa, error))
        return osmesa;
    free(osmesa);
    return NULL;
}

static bool claims(const void *opened, enum sp_api api)
{
    const struct sp_osmesa *osmesa = opened;
    return api == SP_API_GL || (api == SP_API_GLCORE && osmesa->CreateContextAttribs);
}

static sp_proc find(void *opened, const char *name)
{
    const struct sp_osmesa *osmesa = opened;
    return osmesa->GetProcAddress(name);
}

static void *create_context(void *opened, const struct sp_context_request *request,
                            struct sp_error *error)
{
    const struct sp_osmesa *osmesa = opened;
    if (sp_api_is_es(request->api)) {
        sp_error_set(error, SP_EXIT_TARGET, "OSMesa has only desktop GL");
        return NULL;
    }
    void *share = request->share ? request->share->native : NULL;
    bool core = request->api == SP_API_GLCORE;
    int stencil_bits = request->config.stencil_bits;
    /* It makes a stencil buffer only as part of a 24-bit depth buffer. */
    int depth_bits = stencil_bits > 0 ? 24 : request->config.depth_bits;
    int accumulation_bits = request->config.accumulation ? 16 : 0;
    const int attributes[][2] = {
        {OSMESA_FORMAT, GL_RGBA},
        {OSMESA_DEPTH_BITS, depth_bits},
        {OSMESA_STENCIL_BITS, stencil_bits},
        {OSMESA_ACCUM_BITS, accumulation_bits},
        {OSMESA_PROFILE, core ? OSMESA_CORE_PROFILE : OSMESA_COMPAT_PROFILE},
        {OSMESA_CONTEXT_MAJOR_VERSION, request->version / 10},
        {OSMESA_CONTEXT_MINOR_VERSION, request->version % 10},
        {0, 0}};
    void *context = NULL;
    if (osmesa->CreateContextAttribs)
        context = osmesa->CreateContextAttribs((const int *)attributes, share);
    else if (!core)
        context =
            osmesa->CreateContextExt(GL_RGBA, depth_bits, stencil_bits, accumulation_bits, share);
    if (!context)
        sp_error_set(error, SP_EXIT_TARGET, "OSMesa refused it");
    return context;
}

static void destroy_context(void *opened, void *context)
{
    const struct sp_osmesa *osmesa = opened;
    osmesa->DestroyContext(context);
}

static void *create_surface(void *opened, enum sp_api api, struct sp_surface *surface,
                            struct sp_error *error)
{
    (void)opened;
    (void)api;
    void *pixels = calloc((size_t)surface->width * (size_t)surface->height + 1, 4);
    if (!pixels)
        sp_error_set(error, SP_EXIT_TARGET, "out of memory");
    return pixels;
}

static void destroy_surface(void *opened, void *surface)
{
    (void)opened;
    free(surface);
}

static bool make_current(void *opened, const struct sp_context *context,
                         const struct sp_surface *draw, const struct sp_surface *read,
                         struct sp_error *error)
{
    const struct sp_osmesa *osmesa = opened;
    if (!context) {
        osmesa->MakeCurrent(NULL, NULL, 0, 0, 0);
        return true;
    }
    if (!draw || read != draw)
        return sp_fail(error, SP_EXIT_TARGET, "OSMesa needs one surface to both draw and read");
    return osmesa->MakeCurrent(context->native, draw->native, GL_UNSIGNED_BYTE, draw->width,
                               draw->height) ||
           sp_fail(error, SP_EXIT_TARGET, "OSMesaMakeCurrent failed");
}

const struct sp_platform_vtable sp_osmesa_platform = {
    .platform = SP_PLATFORM_OSMESA,
    .default_library = "libOSMesa.so.8",
    .key_symbol = "OSMesaMakeCurrent",
    .open = open_library,
    .close = free,
    .claims = claims,
    .find = find,
    .create_context = create_context,
    .destroy_context = destroy_context,
    .create_surface = create_surface,
    .destroy_surface = destroy_surface,
    .make_current = make_current,
};
