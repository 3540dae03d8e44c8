/* What each window-system back end provides. Private to target/. */
#ifndef SP_TARGET_PLATFORM_H
#define SP_TARGET_PLATFORM_H

#include "target/target.h"

/* `display` is the back end's own state; contexts and surfaces are its own handles. */
struct sp_platform_vtable {
    enum sp_platform platform;
    const char *default_library;
    const char *key_symbol; /* a symbol that every library of this kind exports */
    void *(*open)(void *library, const char *path, const struct sp_spec *spec,
                  struct sp_error *error);
    void (*close)(void *display);
    const char *(*display_name)(const void *display); /* NULL where there is no choice */
    bool (*claims)(const void *display, enum sp_api api);
    bool (*claims_no_error)(const void *display); /* may be NULL */
    sp_proc (*find)(void *display, const char *name);
    void *(*create_context)(void *display, const struct sp_context_request *request,
                            struct sp_error *error);
    void (*destroy_context)(void *display, void *context);
    /* Sets the surface's `offered`, on platforms whose configs can be queried. */
    void *(*create_surface)(void *display, enum sp_api api, struct sp_surface *surface,
                            struct sp_error *error);
    void (*destroy_surface)(void *display, void *surface);
    bool (*make_current)(void *display, const struct sp_context *context,
                         const struct sp_surface *draw, const struct sp_surface *read,
                         struct sp_error *error);
    /* NULL on platforms where a swap may leave the buffers of a pbuffer undefined. */
    bool (*swap)(void *display, void *surface, struct sp_error *error);
    /* Both are NULL on platforms that have no EGL images. */
    void *(*create_image)(void *display, void *context, GLenum target, GLuint name,
                          struct sp_error *error);
    void (*destroy_image)(void *display, void *image);
};

extern const struct sp_platform_vtable sp_egl_platform, sp_glx_platform, sp_osmesa_platform;

/* dlsym() for a function. */
sp_proc sp_library_find(void *library, const char *name);

/* Fills a struct of function pointers, given their names in order. A name that starts with '?' may
 * be absent. */
bool sp_library_bind(void *library, const char *const *names, size_t count, void *functions,
                     struct sp_error *error);

/* The GL_RENDERER of a temporary context of that API, or of any with SP_API_AUTO. NULL if there is
 * no such context. Leaves none current. The caller frees it. */
char *sp_platform_renderer(const struct sp_platform_vtable *platform, void *display,
                           enum sp_api api);

/* How far a native config, with `red_bits` of red, is from the requested one. Lower is better. */
long sp_config_distance(const struct sp_config *wanted, const struct sp_config *offer,
                        int red_bits);

static inline bool sp_api_is_es(enum sp_api api)
{
    return api == SP_API_GLES1 || api == SP_API_GLES2 || api == SP_API_GLES3;
}

static inline int sp_api_first_version(enum sp_api api)
{
    return api == SP_API_GLCORE ? 31 : api == SP_API_GLES3 ? 30 : api == SP_API_GLES2 ? 20 : 10;
}

#endif
