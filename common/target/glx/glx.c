/* GLX 1.3 contexts and pbuffers. Xlib is loaded at run time too, so the few types and constants
 * that are needed are declared here. */
#include "base/text.h"
#include "target/platform.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>

enum {
    GLX_DOUBLEBUFFER = 5,
    GLX_RED_SIZE = 8,
    GLX_ALPHA_SIZE = 11,
    GLX_DEPTH_SIZE = 12,
    GLX_STENCIL_SIZE = 13,
    GLX_ACCUM_RED_SIZE = 14,
    GLX_SAMPLES = 100001,
    GLX_FRAMEBUFFER_SRGB_CAPABLE = 0x20B2,
    GLX_DRAWABLE_TYPE = 0x8010,
    GLX_PBUFFER_BIT = 4,
    GLX_RGBA_TYPE = 0x8014,
    GLX_PRESERVED_CONTENTS = 0x801B,
    GLX_PBUFFER_HEIGHT = 0x8040,
    GLX_PBUFFER_WIDTH = 0x8041,
    GLX_CONTEXT_MAJOR_VERSION = 0x2091,
    GLX_CONTEXT_MINOR_VERSION = 0x2092,
    GLX_CONTEXT_FLAGS = 0x2094,
    GLX_CONTEXT_FORWARD_COMPATIBLE_BIT = 2,
    GLX_CONTEXT_PROFILE_MASK = 0x9126,
    GLX_CONTEXT_CORE_PROFILE_BIT = 1,
    GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT = 2,
    GLX_CONTEXT_ES_PROFILE_BIT = 4,
};

typedef unsigned long x_id;
typedef int (*x_error_handler)(void *connection, void *event);
typedef void *(*create_context_attribs)(void *connection, void *config, void *share, int direct,
                                        const int *attributes);

struct sp_glx_display {
    struct {
        void *(*OpenDisplay)(const char *name);
        int (*CloseDisplay)(void *connection);
        int (*DefaultScreen)(void *connection);
        int (*Sync)(void *connection, int discard);
        int (*Free)(void *memory);
        x_error_handler (*SetErrorHandler)(x_error_handler handler);
    } x;
    struct {
        sp_proc (*GetProcAddress)(const char *name);
        const char *(*QueryExtensionsString)(void *connection, int screen);
        void **(*ChooseFBConfig)(void *connection, int screen, const int *attributes, int *count);
        int (*GetFBConfigAttrib)(void *connection, void *config, int name, int *value);
        void *(*CreateNewContext)(void *connection, void *config, int type, void *share,
                                  int direct);
        void (*DestroyContext)(void *connection, void *context);
        x_id (*CreatePbuffer)(void *connection, void *config, const int *attributes);
        void (*DestroyPbuffer)(void *connection, x_id pbuffer);
        int (*MakeContextCurrent)(void *connection, x_id draw, x_id read, void *context);
    } glx;
    void *connection;
    const char *extensions;
    void **configs;
    int config_count;
};

/* Xlib's handler, which by default exits, has no user pointer. */
static bool x_error_seen;

static int on_x_error(void *connection, void *event)
{
    (void)connection;
    (void)event;
    x_error_seen = true;
    return 0;
}

/* X errors arrive late, so a result counts only after a round trip. */
static bool succeeded(const struct sp_glx_display *display, bool result, const char *function,
                      struct sp_error *error)
{
    display->x.Sync(display->connection, 0);
    result = result && !x_error_seen;
    x_error_seen = false;
    return result || sp_fail(error, SP_EXIT_TARGET, "%s failed", function);
}

static void close_display(void *opened)
{
    struct sp_glx_display *display = opened;
    if (display->configs)
        display->x.Free(display->configs);
    if (display->connection)
        display->x.CloseDisplay(display->connection);
    free(display);
}

static bool connect_display(struct sp_glx_display *display, void *library, struct sp_error *error)
{
    static const char *const x_names[] = {"XOpenDisplay", "XCloseDisplay", "XDefaultScreen",
                                          "XSync",        "XFree",         "XSetErrorHandler"};
    static const char *const glx_names[] = {
        "glXGetProcAddressARB", "glXQueryExtensionsString", "glXChooseFBConfig",
        "glXGetFBConfigAttrib", "glXCreateNewContext",      "glXDestroyContext",
        "glXCreatePbuffer",     "glXDestroyPbuffer",        "glXMakeContextCurrent"};
    _Static_assert(sizeof x_names == sizeof display->x && sizeof glx_names == sizeof display->glx,
                   "a name for each member");
    void *xlib = dlopen("libX11.so.6", RTLD_LAZY | RTLD_LOCAL);
    if (!xlib)
        return sp_fail(error, SP_EXIT_TARGET, "GLX needs Xlib (Debian: libx11-6): %s", dlerror());
    if (!sp_library_bind(xlib, x_names, SP_COUNT(x_names), &display->x, error) ||
        !sp_library_bind(library, glx_names, SP_COUNT(glx_names), &display->glx, error))
        return false;

    display->connection = display->x.OpenDisplay(NULL);
    if (!display->connection)
        return sp_fail(error, SP_EXIT_TARGET,
                       "GLX needs an X display, and none answers (DISPLAY=%s); run under "
                       "xvfb-run, or use the driver's libEGL",
                       getenv("DISPLAY") ? getenv("DISPLAY") : "");
    display->x.SetErrorHandler(on_x_error);
    int screen = display->x.DefaultScreen(display->connection);
    static const int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, 0};
    display->configs =
        display->glx.ChooseFBConfig(display->connection, screen, wanted, &display->config_count);
    if (!display->configs || display->config_count <= 0)
        return sp_fail(error, SP_EXIT_TARGET,
                       "the X display has no GLX config with pbuffers; use the driver's libEGL");
    display->extensions = display->glx.QueryExtensionsString(display->connection, screen);
    return true;
}

static void *open_display(void *library, const char *path, const struct sp_spec *spec,
                          struct sp_error *error)
{
    (void)path;
    (void)spec;
    struct sp_glx_display *display = sp_alloc(1, sizeof *display);
    if (connect_display(display, library, error))
        return display;
    close_display(display);
    return NULL;
}

static bool claims(const void *opened, enum sp_api api)
{
    const struct sp_glx_display *display = opened;
    return api == SP_API_GL ||
           sp_text_has_word(display->extensions,
                            api == SP_API_GLCORE  ? "GLX_ARB_create_context_profile"
                            : api == SP_API_GLES1 ? "GLX_EXT_create_context_es_profile"
                                                  : "GLX_EXT_create_context_es2_profile");
}

static sp_proc find(void *opened, const char *name)
{
    const struct sp_glx_display *display = opened;
    return display->glx.GetProcAddress(name);
}

static int attribute(const struct sp_glx_display *display, void *config, int name)
{
    int value = 0;
    display->glx.GetFBConfigAttrib(display->connection, config, name, &value);
    return value;
}

static struct sp_config offer_of(const struct sp_glx_display *display, void *config)
{
    return (struct sp_config){.alpha_bits = attribute(display, config, GLX_ALPHA_SIZE),
                              .depth_bits = attribute(display, config, GLX_DEPTH_SIZE),
                              .stencil_bits = attribute(display, config, GLX_STENCIL_SIZE),
                              .samples = attribute(display, config, GLX_SAMPLES),
                              .accumulation = attribute(display, config, GLX_ACCUM_RED_SIZE) > 0,
                              .srgb = attribute(display, config, GLX_FRAMEBUFFER_SRGB_CAPABLE) > 0};
}

static void *choose_config(const struct sp_glx_display *display, const struct sp_config *wanted)
{
    void *best = NULL;
    long best_distance = LONG_MAX;
    for (int i = 0; i < display->config_count; i++) {
        void *config = display->configs[i];
        struct sp_config offer = offer_of(display, config);
        /* Applications name GL_BACK, so a back buffer breaks a tie. */
        long distance =
            sp_config_distance(wanted, &offer, attribute(display, config, GLX_RED_SIZE)) +
            !attribute(display, config, GLX_DOUBLEBUFFER);
        if (distance < best_distance) {
            best = config;
            best_distance = distance;
        }
    }
    return best;
}

static void *create_context(void *opened, const struct sp_context_request *request,
                            struct sp_error *error)
{
    const struct sp_glx_display *display = opened;
    void *config = choose_config(display, &request->config);
    void *share = request->share ? request->share->native : NULL;
    if (request->api == SP_API_GL && request->version < 30) {
        void *context =
            display->glx.CreateNewContext(display->connection, config, GLX_RGBA_TYPE, share, 1);
        return succeeded(display, context != NULL, "glXCreateNewContext", error) ? context : NULL;
    }

    bool es = sp_api_is_es(request->api);
    const char *needed = es ? "GLX_EXT_create_context_es2_profile" : "GLX_ARB_create_context";
    create_context_attribs create =
        (create_context_attribs)find(opened, "glXCreateContextAttribsARB");
    if (!create || !sp_text_has_word(display->extensions, needed)) {
        sp_error_set(error, SP_EXIT_TARGET, "its GLX lacks %s", needed);
        return NULL;
    }
    int profile = es                              ? GLX_CONTEXT_ES_PROFILE_BIT
                  : request->api == SP_API_GLCORE ? GLX_CONTEXT_CORE_PROFILE_BIT
                                                  : GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT;
    const int attributes[] = {GLX_CONTEXT_MAJOR_VERSION,
                              request->version / 10,
                              GLX_CONTEXT_MINOR_VERSION,
                              request->version % 10,
                              GLX_CONTEXT_FLAGS,
                              request->forward_compatible ? GLX_CONTEXT_FORWARD_COMPATIBLE_BIT : 0,
                              es || request->version >= 32 ? GLX_CONTEXT_PROFILE_MASK : 0,
                              profile,
                              0};
    void *context = create(display->connection, config, share, 1, attributes);
    return succeeded(display, context != NULL, "glXCreateContextAttribsARB", error) ? context
                                                                                    : NULL;
}

static void destroy_context(void *opened, void *context)
{
    const struct sp_glx_display *display = opened;
    display->glx.DestroyContext(display->connection, context);
}

static void *create_surface(void *opened, enum sp_api api, struct sp_surface *surface,
                            struct sp_error *error)
{
    (void)api;
    const struct sp_glx_display *display = opened;
    const int attributes[] = {GLX_PBUFFER_WIDTH,
                              surface->width,
                              GLX_PBUFFER_HEIGHT,
                              surface->height,
                              GLX_PRESERVED_CONTENTS,
                              1,
                              0};
    void *config = choose_config(display, &surface->config);
    surface->offered = offer_of(display, config);
    x_id pbuffer = display->glx.CreatePbuffer(display->connection, config, attributes);
    return succeeded(display, pbuffer != 0, "glXCreatePbuffer", error) ? (void *)pbuffer : NULL;
}

static void destroy_surface(void *opened, void *surface)
{
    const struct sp_glx_display *display = opened;
    display->glx.DestroyPbuffer(display->connection, (x_id)surface);
}

static bool make_current(void *opened, const struct sp_context *context,
                         const struct sp_surface *draw, const struct sp_surface *read,
                         struct sp_error *error)
{
    const struct sp_glx_display *display = opened;
    int done = display->glx.MakeContextCurrent(display->connection, draw ? (x_id)draw->native : 0,
                                               read ? (x_id)read->native : 0,
                                               context ? context->native : NULL);
    return succeeded(display, done != 0, "glXMakeContextCurrent", error);
}

const struct sp_platform_vtable sp_glx_platform = {
    .platform = SP_PLATFORM_GLX,
    .default_library = "libGL.so.1",
    .key_symbol = "glXMakeCurrent",
    .open = open_display,
    .close = close_display,
    .claims = claims,
    .find = find,
    .create_context = create_context,
    .destroy_context = destroy_context,
    .create_surface = create_surface,
    .destroy_surface = destroy_surface,
    .make_current = make_current,
};
