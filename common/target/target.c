#include "target/target.h"

#include "base/attempt.h"
#include "base/text.h"
#include "os/os.h"
#include "target/identity.h"
#include "target/platform.h"
#include "target/renderer.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

/* A request that the target has answered with another context than it names. */
struct sp_refusal {
    enum sp_api api;
    int min_version;
    bool forward_compatible;
    char *reason;
};

struct sp_target {
    const struct sp_spec *spec;
    const struct sp_platform_vtable *platform;
    /* Never unloaded: drivers leave threads and exit handlers behind. */
    void *library;
    void *display;
    /* Addresses hold for every context (EGL 1.5 section 3.11, GLX 1.4 section 3.3.12). */
    struct sp_gl found;
    struct {
        struct sp_refusal *items;
        size_t count, capacity;
    } refusals;
};

/* OSMesa comes before GLX because it may link a libGL. */
static const struct sp_platform_vtable *const platforms[] = {&sp_egl_platform, &sp_osmesa_platform,
                                                             &sp_glx_platform};

static bool load_library(struct sp_target *target, const char *path, struct sp_error *error)
{
    target->library = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    if (target->library)
        return true;
    const char *cause = dlerror();
    const char *remedy = "name a libEGL, libGL or libOSMesa file with lib=PATH";
    if (strstr(cause, "wrong ELF class"))
        remedy = sizeof(void *) == 8 ? "it is a 32-bit library; use the 64-bit build of the driver"
                                     : "it is a 64-bit library; use the 32-bit build of the driver";
    else if (!target->spec->library)
        remedy = "install it (Debian: libegl1, libgl1 or libosmesa6), or name one with lib=PATH";
    else if (!strstr(cause, path))
        remedy = "if it needs libraries from its own folder, add env:LD_LIBRARY_PATH=FOLDER";
    return sp_fail(error, SP_EXIT_TARGET, "cannot load the library (%s); %s", cause, remedy);
}

static bool open_platform(struct sp_target *target, struct sp_error *error)
{
    const struct sp_spec *spec = target->spec;
    const struct sp_platform_vtable *named = NULL;
    for (size_t i = 0; i < SP_COUNT(platforms); i++) {
        if (platforms[i]->platform == spec->platform)
            named = platforms[i];
    }
    const char *path =
        spec->library ? spec->library : (named ? named : platforms[0])->default_library;
    if (!load_library(target, path, error))
        return false;
    for (size_t i = 0; i < SP_COUNT(platforms) && !target->platform; i++) {
        if ((!named || named == platforms[i]) && dlsym(target->library, platforms[i]->key_symbol))
            target->platform = platforms[i];
    }
    if (!target->platform && named)
        return sp_fail(error, SP_EXIT_TARGET, "%s does not export %s; leave out platform=%s", path,
                       named->key_symbol, sp_platform_name(named->platform));
    if (!target->platform)
        return sp_fail(error, SP_EXIT_TARGET,
                       "%s is not a GL library that can make contexts: it exports no EGL, GLX or "
                       "OSMesa; name the driver's libEGL, libGL or libOSMesa",
                       path);
    target->display = target->platform->open(target->library, path, spec, error);
    return target->display != NULL;
}

struct sp_target *sp_target_open(const struct sp_spec *spec, struct sp_error *error)
{
    struct sp_target *target = sp_alloc(1, sizeof *target);
    target->spec = spec;
    if (open_platform(target, error))
        return target;
    sp_error_set(error, SP_EXIT_TARGET, "target '%s': %s", spec->text, error->message);
    sp_target_close(target);
    return NULL;
}

void sp_target_close(struct sp_target *target)
{
    if (!target)
        return;
    if (target->display)
        target->platform->close(target->display);
    for (size_t i = 0; i < target->refusals.count; i++)
        free(target->refusals.items[i].reason);
    free(target->refusals.items);
    free(target);
}

enum sp_platform sp_target_platform(const struct sp_target *target)
{
    return target->platform->platform;
}

bool sp_target_claims(const struct sp_target *target, enum sp_api api)
{
    return target->platform->claims(target->display, api);
}

bool sp_target_claims_no_error(const struct sp_target *target)
{
    return target->platform->claims_no_error && target->platform->claims_no_error(target->display);
}

/* Some drivers give exactly the version asked for, so "any" tries the newest first. */
static bool create_newest(struct sp_target *target, struct sp_context *context,
                          struct sp_context_request request, struct sp_error *error)
{
    static const int core[] = {46, 45, 44, 43, 42, 41, 40, 33, 32, 31, 0};
    static const int es3[] = {32, 31, 30, 0};
    const int only[] = {request.version ? request.version : sp_api_first_version(request.api), 0};
    const int *versions = only;
    if (request.version == 0 && (request.api == SP_API_GLCORE || request.api == SP_API_GLES3))
        versions = request.api == SP_API_GLCORE ? core : es3;
    for (; !context->native && *versions; versions++) {
        context->asked_version = request.version = *versions;
        context->native = target->platform->create_context(target->display, &request, error);
    }
    return context->native != NULL;
}

static bool check_refusals(const struct sp_target *target, const struct sp_context *context,
                           struct sp_error *error)
{
    for (size_t i = 0; i < target->refusals.count; i++) {
        const struct sp_refusal *refusal = &target->refusals.items[i];
        if (refusal->api == context->api && refusal->min_version == context->min_version &&
            refusal->forward_compatible == context->forward_compatible)
            return sp_fail(error, SP_EXIT_TARGET, "%s", refusal->reason);
    }
    return true;
}

/* Puts what was asked for before the cause that is in the error. */
static void explain_lack(const struct sp_target *target, const struct sp_context *context,
                         struct sp_error *error)
{
    char version[32] = "";
    if (context->min_version != sp_api_first_version(context->api))
        snprintf(version, sizeof version, " %d.%d", context->min_version / 10,
                 context->min_version % 10);
    sp_error_set(error, SP_EXIT_TARGET, "target '%s' gives no %s%s context: %s", target->spec->text,
                 sp_api_name(context->api), version, error->message);
}

struct sp_context *sp_context_create(struct sp_target *target,
                                     const struct sp_context_request *request,
                                     struct sp_error *error)
{
    struct sp_context *context = sp_alloc(1, sizeof *context);
    context->api = request->api;
    context->config = request->config;
    context->min_version = request->version ? request->version : sp_api_first_version(request->api);
    context->forward_compatible = request->forward_compatible;
    context->no_error = request->no_error;
    if (check_refusals(target, context, error) && create_newest(target, context, *request, error))
        return context;
    explain_lack(target, context, error);
    free(context);
    return NULL;
}

void sp_context_destroy(struct sp_target *target, struct sp_context *context)
{
    if (!context)
        return;
    target->platform->destroy_context(target->display, context->native);
    sp_gl_info_free(&context->info);
    free(context);
}

struct sp_surface *sp_surface_create(struct sp_target *target, enum sp_api api,
                                     const struct sp_config *config, int width, int height,
                                     struct sp_error *error)
{
    struct sp_surface *surface = sp_alloc(1, sizeof *surface);
    *surface = (struct sp_surface){.width = width, .height = height, .config = *config};
    surface->native = target->platform->create_surface(target->display, api, surface, error);
    if (surface->native)
        return surface;
    sp_error_set(error, SP_EXIT_TARGET, "target '%s' gives no surface of %d x %d: %s",
                 target->spec->text, width, height, error->message);
    free(surface);
    return NULL;
}

void sp_surface_destroy(struct sp_target *target, struct sp_surface *surface)
{
    if (surface)
        target->platform->destroy_surface(target->display, surface->native);
    free(surface);
}

static sp_proc find_function(void *user, const char *name)
{
    struct sp_target *target = user;
    int function = sp_gl_function_find(name);
    if (!sp_gl_function_get(&target->found, function))
        sp_gl_function_set(&target->found, function, target->platform->find(target->display, name));
    return sp_gl_function_get(&target->found, function);
}

/* How the context differs from what was asked for, or NULL. A later version will do if it is
 * backward compatible (EGL 1.5, section 3.7.1.1; GLX_ARB_create_context). */
static const char *find_mismatch(const struct sp_context *context)
{
    const struct sp_gl_info *info = &context->info;
    if (info->es != sp_api_is_es(context->api))
        return info->es ? "is OpenGL ES" : "is desktop OpenGL";
    if (info->version < context->min_version)
        return "has a lower version";
    if (info->es)
        return context->min_version < 20 && info->version >= 20 ? "has no fixed function" : NULL;
    /* Profiles begin with 3.2, and whether 3.1 has the deprecated features is the driver's choice.
     */
    if (context->api == SP_API_GLCORE)
        return context->asked_version >= 32 && !info->core ? "is no core profile" : NULL;
    return info->core && context->asked_version != 31 && !context->forward_compatible
               ? "lacks the deprecated features"
               : NULL;
}

static bool check_kind(struct sp_target *target, struct sp_context *context, struct sp_error *error)
{
    const char *mismatch = find_mismatch(context);
    if (!mismatch)
        return true;
    target->platform->make_current(target->display, NULL, NULL, NULL, error);
    context->refused = true;
    sp_error_set(error, SP_EXIT_TARGET, "the one that it makes %s ('%s')", mismatch,
                 context->info.version_text);
    *SP_APPEND(&target->refusals) =
        (struct sp_refusal){context->api, context->min_version, context->forward_compatible,
                            sp_copy_text(error->message)};
    explain_lack(target, context, error);
    return false;
}

static bool load(struct sp_target *target, struct sp_context *context, struct sp_error *error)
{
    sp_gl_info_free(&context->info);
    if (sp_gl_load(&context->gl, &context->info, find_function, target))
        return sp_renderer_check(target->spec, context->info.renderer, error);
    if (context->info.missing && *context->info.missing)
        return sp_fail(error, SP_EXIT_TARGET, "the driver lacks %s", context->info.missing);
    return sp_fail(error, SP_EXIT_TARGET, "its context reports no GL version");
}

bool sp_make_current(struct sp_target *target, struct sp_context *context, struct sp_surface *draw,
                     struct sp_surface *read, struct sp_error *error)
{
    if (!target->platform->make_current(target->display, context, draw, read, error) ||
        (context && !context->loaded && !load(target, context, error)))
        return sp_fail(error, SP_EXIT_TARGET, "target '%s': %s", target->spec->text,
                       error->message);
    if (!context || context->loaded)
        return true;
    context->loaded = check_kind(target, context, error);
    return context->loaded;
}

bool sp_swap_buffers(struct sp_target *target, struct sp_surface *surface, struct sp_error *error)
{
    return target->platform->swap ? target->platform->swap(target->display, surface->native, error)
                                  : sp_fail(error, SP_EXIT_TARGET, "the platform is not EGL");
}

GLeglImageOES sp_egl_image_create(struct sp_target *target, const struct sp_context *context,
                                  GLenum kind, GLuint name, struct sp_error *error)
{
    if (target->platform->create_image)
        return target->platform->create_image(target->display, context->native, kind, name, error);
    sp_error_set(error, SP_EXIT_TARGET, "the platform is not EGL");
    return NULL;
}

void sp_egl_image_destroy(struct sp_target *target, GLeglImageOES image)
{
    if (image)
        target->platform->destroy_image(target->display, image);
}

static enum sp_attempt open_window(struct sp_window *window, struct sp_target *target,
                                   const struct sp_context_request *request, int width, int height,
                                   struct sp_error *error)
{
    *window = (struct sp_window){.context = sp_context_create(target, request, error)};
    if (!window->context)
        return SP_NONE_THERE;
    window->surface =
        sp_surface_create(target, request->api, &request->config, width, height, error);
    if (window->surface &&
        sp_make_current(target, window->context, window->surface, window->surface, error))
        return SP_DONE;
    if (!window->context->refused)
        return SP_REFUSED;
    sp_window_close(window, target);
    return SP_NONE_THERE;
}

bool sp_window_open(struct sp_window *window, struct sp_target *target, enum sp_api api,
                    const struct sp_config *config, int width, int height, struct sp_error *error)
{
    static const enum sp_api others[] = {SP_API_GLCORE, SP_API_GLES3, SP_API_GLES2};
    if (api == SP_API_AUTO)
        api = target->spec->api;
    struct sp_context_request request = {.api = api ? api : SP_API_GL, .config = *config};
    enum sp_attempt opened = open_window(window, target, &request, width, height, error);
    for (size_t i = 0; i < SP_COUNT(others) && api == SP_API_AUTO && opened == SP_NONE_THERE; i++) {
        struct sp_error later;
        request.api = others[i];
        opened = open_window(window, target, &request, width, height, &later);
        if (opened == SP_REFUSED)
            *error = later;
    }
    return opened == SP_DONE;
}

bool sp_window_open_for(struct sp_window *window, struct sp_target *target,
                        const struct sp_context_request *request, int width, int height,
                        struct sp_error *error)
{
    return open_window(window, target, request, width, height, error) == SP_DONE;
}

void sp_window_close(struct sp_window *window, struct sp_target *target)
{
    struct sp_error ignored;
    if (window->context)
        sp_make_current(target, NULL, NULL, NULL, &ignored);
    sp_surface_destroy(target, window->surface);
    sp_context_destroy(target, window->context);
    *window = (struct sp_window){0};
}

json_t *sp_target_identity(const struct sp_target *target, const struct sp_context *context)
{
    const struct sp_platform_vtable *platform = target->platform;
    return sp_identity_to_json(&(struct sp_identity){
        .vendor = context->info.vendor,
        .renderer = context->info.renderer,
        .version = context->info.version_text,
        .api = sp_api_name(context->api),
        .platform = sp_platform_name(platform->platform),
        .library = sp_os_library_path(target->library),
        .software = sp_renderer_is_software(context->info.renderer),
        .display = platform->display_name ? platform->display_name(target->display) : NULL});
}
