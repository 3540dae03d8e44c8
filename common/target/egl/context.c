/* EGL contexts and pbuffers. */
#include "base/text.h"
#include "target/egl/display.h"

#include <limits.h>

static bool has(const struct sp_egl_display *display, const char *extension)
{
    return sp_text_has_word(display->extensions, extension);
}

static void *failed(const struct sp_egl_display *display, const char *function,
                    struct sp_error *error)
{
    sp_error_set(error, SP_EXIT_TARGET, "%s failed with EGL error 0x%04x", function,
                 (unsigned)display->egl.GetError());
    return NULL;
}

static sp_proc find(void *opened, const char *name)
{
    const struct sp_egl_display *display = opened;
    sp_proc function = display->egl.GetProcAddress(name);
    /* Before EGL 1.5 it need not know core functions (EGL 1.4, section 3.10). */
    if (function || display->version >= 15 || has(display, "EGL_KHR_get_all_proc_addresses"))
        return function;
    return sp_library_find(display->client_library ? display->client_library : display->library,
                           name);
}

static const char *display_name(const void *opened)
{
    return ((const struct sp_egl_display *)opened)->name;
}

static int renderable_bit(enum sp_api api)
{
    return !sp_api_is_es(api)    ? EGL_OPENGL_BIT
           : api == SP_API_GLES1 ? EGL_OPENGL_ES_BIT
                                 : EGL_OPENGL_ES2_BIT;
}

static bool takes_versions(const struct sp_egl_display *display)
{
    return display->version >= 15 || has(display, "EGL_KHR_create_context");
}

static bool claims(const void *opened, enum sp_api api)
{
    const struct sp_egl_display *display = opened;
    bool offered = false;
    for (EGLint i = 0; i < display->config_count; i++)
        offered |= (display->configs[i].apis & renderable_bit(api)) != 0;
    return offered && (api != SP_API_GLCORE || takes_versions(display));
}

static bool claims_no_error(const void *opened)
{
    return has(opened, "EGL_KHR_create_context_no_error");
}

static const struct sp_egl_config *choose_config(const struct sp_egl_display *display,
                                                 enum sp_api api, const struct sp_config *wanted,
                                                 struct sp_error *error)
{
    int bit = renderable_bit(api);
    /* An ES 3 context needs a config with its own bit (EGL 1.5, section 3.7.1), where EGL has one.
     * Some drivers give such contexts and never set it, so the lack counts against a config. */
    int preferred = api == SP_API_GLES3 ? EGL_OPENGL_ES3_BIT : bit;
    const struct sp_egl_config *best = NULL;
    long best_distance = LONG_MAX;
    for (EGLint i = 0; i < display->config_count; i++) {
        const struct sp_egl_config *config = &display->configs[i];
        if (!(config->apis & bit))
            continue;
        long distance = sp_config_distance(wanted, &config->offer, config->red_bits);
        if (!(config->apis & preferred))
            distance += LONG_MAX / 2;
        if (distance < best_distance) {
            best = config;
            best_distance = distance;
        }
    }
    if (!best)
        sp_error_set(error, SP_EXIT_TARGET, "no EGL config offers that API");
    return best;
}

static bool bind_api(const struct sp_egl_display *display, enum sp_api api)
{
    return display->egl.BindAPI(sp_api_is_es(api) ? EGL_OPENGL_ES_API : EGL_OPENGL_API);
}

/* Returns false if this EGL cannot ask for such a context. */
static bool list_attributes(const struct sp_egl_display *display,
                            const struct sp_context_request *request, EGLint *list)
{
    bool es = sp_api_is_es(request->api);
    bool versioned = takes_versions(display);
    /* KHR_no_error applies from version 2.0 on, and Mesa refuses it for a lower request. */
    if (es || request->no_error || (versioned && request->version >= 30)) {
        *list++ = EGL_CONTEXT_MAJOR_VERSION;
        *list++ = request->no_error && request->version < 20 ? 2 : request->version / 10;
    }
    if (versioned && request->version >= 30) {
        *list++ = EGL_CONTEXT_MINOR_VERSION;
        *list++ = request->version % 10;
    }
    if (versioned && !es && request->version >= 32) {
        *list++ = EGL_CONTEXT_OPENGL_PROFILE_MASK;
        *list++ = request->api == SP_API_GLCORE ? EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT
                                                : EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT;
    }
    if (versioned && !es && request->version >= 30 && request->forward_compatible) {
        bool modern = display->version >= 15;
        *list++ = modern ? EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE : EGL_CONTEXT_FLAGS_KHR;
        *list++ = modern ? EGL_TRUE : EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR;
    }
    if (request->no_error) {
        *list++ = EGL_CONTEXT_OPENGL_NO_ERROR_KHR;
        *list++ = EGL_TRUE;
    }
    *list = EGL_NONE;
    return versioned || (es ? request->version <= 30 : request->api == SP_API_GL);
}

static void *create_context(void *opened, const struct sp_context_request *request,
                            struct sp_error *error)
{
    const struct sp_egl_display *display = opened;
    const struct sp_egl_config *chosen =
        choose_config(display, request->api, &request->config, error);
    if (!chosen)
        return NULL;
    EGLConfig config = chosen->handle;
    if (request->any_config && has(display, "EGL_KHR_no_config_context"))
        config = EGL_NO_CONFIG_KHR;
    EGLint attributes[11];
    if (!list_attributes(display, request, attributes)) {
        sp_error_set(error, SP_EXIT_TARGET, "its EGL lacks EGL_KHR_create_context");
        return NULL;
    }
    if (!bind_api(display, request->api))
        return failed(display, "eglBindAPI", error);
    EGLContext context = display->egl.CreateContext(
        display->handle, config, request->share ? request->share->native : NULL, attributes);
    return context ? context : failed(display, "eglCreateContext", error);
}

static void destroy_context(void *opened, void *context)
{
    const struct sp_egl_display *display = opened;
    display->egl.DestroyContext(display->handle, context);
}

static void *create_surface(void *opened, enum sp_api api, struct sp_surface *surface,
                            struct sp_error *error)
{
    const struct sp_egl_display *display = opened;
    const struct sp_egl_config *config = choose_config(display, api, &surface->config, error);
    if (!config)
        return NULL;
    surface->offered = config->offer;
    EGLint attributes[] = {EGL_WIDTH,         surface->width,         EGL_HEIGHT, surface->height,
                           EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB, EGL_NONE};
    EGLSurface pbuffer = NULL;
    /* In EGL it is the surface that is sRGB, and not every config allows that. */
    if (surface->config.srgb && (display->version >= 15 || has(display, "EGL_KHR_gl_colorspace")))
        pbuffer = display->egl.CreatePbufferSurface(display->handle, config->handle, attributes);
    surface->offered.srgb = pbuffer != NULL;
    attributes[4] = EGL_NONE;
    if (!pbuffer)
        pbuffer = display->egl.CreatePbufferSurface(display->handle, config->handle, attributes);
    return pbuffer ? pbuffer : failed(display, "eglCreatePbufferSurface", error);
}

static void destroy_surface(void *opened, void *surface)
{
    const struct sp_egl_display *display = opened;
    display->egl.DestroySurface(display->handle, surface);
}

static bool make_current(void *opened, const struct sp_context *context,
                         const struct sp_surface *draw, const struct sp_surface *read,
                         struct sp_error *error)
{
    const struct sp_egl_display *display = opened;
    if (context)
        bind_api(display, context->api);
    if (display->egl.MakeCurrent(display->handle, draw ? draw->native : NULL,
                                 read ? read->native : NULL, context ? context->native : NULL))
        return true;
    failed(display, "eglMakeCurrent", error);
    return false;
}

static bool swap(void *opened, void *surface, struct sp_error *error)
{
    const struct sp_egl_display *display = opened;
    if (!display->egl.SwapBuffers)
        return sp_fail(error, SP_EXIT_TARGET, "its EGL lacks eglSwapBuffers");
    if (display->egl.SwapBuffers(display->handle, surface))
        return true;
    failed(display, "eglSwapBuffers", error);
    return false;
}

static void *create_image(void *opened, void *context, GLenum target, GLuint name,
                          struct sp_error *error)
{
    const struct sp_egl_display *display = opened;
    bool texture = target == GL_TEXTURE_2D;
    const char *extension =
        texture ? "EGL_KHR_gl_texture_2D_image" : "EGL_KHR_gl_renderbuffer_image";
    PFNEGLCREATEIMAGEKHRPROC create =
        (PFNEGLCREATEIMAGEKHRPROC)display->egl.GetProcAddress("eglCreateImageKHR");
    if (!has(display, extension) || !create || !display->egl.GetProcAddress("eglDestroyImageKHR")) {
        sp_error_set(error, SP_EXIT_TARGET, "EGL does not offer %s", extension);
        return NULL;
    }
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): EGL takes the name of the object as a pointer. */
    EGLClientBuffer buffer = (EGLClientBuffer)(uintptr_t)name;
    void *image = create(display->handle, context,
                         texture ? EGL_GL_TEXTURE_2D_KHR : EGL_GL_RENDERBUFFER_KHR, buffer, NULL);
    return image ? image : failed(display, "eglCreateImageKHR", error);
}

static void destroy_image(void *opened, void *image)
{
    const struct sp_egl_display *display = opened;
    ((PFNEGLDESTROYIMAGEKHRPROC)display->egl.GetProcAddress("eglDestroyImageKHR"))(display->handle,
                                                                                   image);
}

const struct sp_platform_vtable sp_egl_platform = {
    .platform = SP_PLATFORM_EGL,
    .default_library = "libEGL.so.1",
    .key_symbol = "eglInitialize",
    .open = sp_egl_open,
    .close = sp_egl_close,
    .display_name = display_name,
    .claims = claims,
    .claims_no_error = claims_no_error,
    .find = find,
    .create_context = create_context,
    .destroy_context = destroy_context,
    .create_surface = create_surface,
    .destroy_surface = destroy_surface,
    .make_current = make_current,
    .swap = swap,
    .create_image = create_image,
    .destroy_image = destroy_image,
};
