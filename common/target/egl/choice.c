/* Which of a library's displays is used. */
#include "base/text.h"
#include "target/egl/display.h"
#include "target/renderer.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* From EGL_ANGLE_platform_angle and its companions, which Khronos' headers do not hold. */
enum {
    PLATFORM_ANGLE = 0x3202,
    ANGLE_TYPE = 0x3203,
    ANGLE_TYPE_VULKAN = 0x3450,
    ANGLE_DEVICE_TYPE = 0x3209,
    ANGLE_DEVICE_SWIFTSHADER = 0x3487,
    ANGLE_NATIVE_PLATFORM = 0x348F,
};

enum { MAX_DEVICES = 64 };

/* Picks one of the platforms below by name; "device:N" picks a device too. */
#define CHOICE_VARIABLE "STENCILPROOF_EGL_DISPLAY"

struct sp_egl_platform {
    const char *name;
    const char *extension; /* the client extension that it needs, or NULL for eglGetDisplay */
    EGLenum id;
    EGLint attributes[7];
};

/* The order breaks ties. Without a GPU, ANGLE is better run on the SwiftShader that comes with it
 * than on whatever Vulkan driver is installed. */
static const struct sp_egl_platform platforms[] = {
    {"angle-swiftshader",
     "EGL_ANGLE_platform_angle_device_type_swiftshader",
     PLATFORM_ANGLE,
     {ANGLE_TYPE, ANGLE_TYPE_VULKAN, ANGLE_DEVICE_TYPE, ANGLE_DEVICE_SWIFTSHADER,
      ANGLE_NATIVE_PLATFORM, EGL_PLATFORM_SURFACELESS_MESA, EGL_NONE}},
    {"angle-vulkan",
     "EGL_ANGLE_platform_angle_vulkan",
     PLATFORM_ANGLE,
     {ANGLE_TYPE, ANGLE_TYPE_VULKAN, ANGLE_NATIVE_PLATFORM, EGL_PLATFORM_SURFACELESS_MESA,
      EGL_NONE}},
    {"surfaceless", "EGL_MESA_platform_surfaceless", EGL_PLATFORM_SURFACELESS_MESA, {EGL_NONE}},
    {"device", "EGL_EXT_platform_device", EGL_PLATFORM_DEVICE_EXT, {EGL_NONE}},
    {"default", NULL, 0, {EGL_NONE}},
};

struct sp_egl_candidate {
    const struct sp_egl_platform *platform;
    EGLDeviceEXT device; /* NULL unless the platform is "device" */
    char name[sizeof((struct sp_egl_display){0}).name];
    bool software; /* known to be, without a look at its renderer */
};

struct sp_egl_candidates {
    struct sp_egl_candidate items[SP_COUNT(platforms) + MAX_DEVICES];
    size_t count;
};

static bool has_client_extension(const struct sp_egl_functions *egl, const char *name)
{
    return sp_text_has_word(egl->QueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS), name);
}

/* `choice` is empty, or the name of a candidate or of its platform. */
static void add_candidate(struct sp_egl_candidates *list, const char *choice,
                          struct sp_egl_candidate candidate)
{
    if (!*choice || !strcmp(choice, candidate.platform->name) || !strcmp(choice, candidate.name))
        list->items[list->count++] = candidate;
}

static void add_devices(struct sp_egl_candidates *list, const struct sp_egl_functions *egl,
                        const struct sp_egl_platform *platform, const char *choice)
{
    PFNEGLQUERYDEVICESEXTPROC query_devices =
        (PFNEGLQUERYDEVICESEXTPROC)egl->GetProcAddress("eglQueryDevicesEXT");
    PFNEGLQUERYDEVICESTRINGEXTPROC query_string =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)egl->GetProcAddress("eglQueryDeviceStringEXT");
    EGLDeviceEXT devices[MAX_DEVICES];
    EGLint count = 0;
    if (!query_devices || !query_devices(MAX_DEVICES, devices, &count))
        return;
    for (EGLint i = 0; i < count && i < MAX_DEVICES; i++) {
        struct sp_egl_candidate candidate = {.platform = platform, .device = devices[i]};
        snprintf(candidate.name, sizeof candidate.name, "%s:%d", platform->name, (int)i);
        candidate.software =
            query_string &&
            sp_text_has_word(query_string(devices[i], EGL_EXTENSIONS), "EGL_MESA_device_software");
        add_candidate(list, choice, candidate);
    }
}

static void list_candidates(struct sp_egl_candidates *list, const struct sp_egl_functions *egl,
                            const char *choice)
{
    list->count = 0;
    for (const struct sp_egl_platform *platform = platforms;
         platform < platforms + SP_COUNT(platforms); platform++) {
        struct sp_egl_candidate candidate = {
            .platform = platform, .software = platform->attributes[3] == ANGLE_DEVICE_SWIFTSHADER};
        snprintf(candidate.name, sizeof candidate.name, "%s", platform->name);
        if (platform->extension && !has_client_extension(egl, platform->extension))
            continue;
        if (platform->id == EGL_PLATFORM_DEVICE_EXT)
            add_devices(list, egl, platform, choice);
        else
            add_candidate(list, choice, candidate);
    }
}

/* A platform needs either EGL_EXT_platform_base or EGL 1.5, and a look-up may give an address for a
 * function that is not there (EGL 1.5, section 3.11). */
static EGLDisplay get_display(const struct sp_egl_functions *egl,
                              const struct sp_egl_candidate *candidate)
{
    const struct sp_egl_platform *platform = candidate->platform;
    if (!platform->extension)
        return egl->GetDisplay(EGL_DEFAULT_DISPLAY);
    if (has_client_extension(egl, "EGL_EXT_platform_base")) {
        PFNEGLGETPLATFORMDISPLAYEXTPROC get =
            (PFNEGLGETPLATFORMDISPLAYEXTPROC)egl->GetProcAddress("eglGetPlatformDisplayEXT");
        return get ? get(platform->id, candidate->device, platform->attributes) : EGL_NO_DISPLAY;
    }
    EGLAttrib attributes[SP_COUNT(platform->attributes)];
    for (size_t i = 0; i < SP_COUNT(attributes); i++)
        attributes[i] = platform->attributes[i];
    return egl->GetPlatformDisplay
               ? egl->GetPlatformDisplay(platform->id, candidate->device, attributes)
               : EGL_NO_DISPLAY;
}

static bool try_candidate(struct sp_egl_display *display, const struct sp_egl_candidate *candidate)
{
    memcpy(display->name, candidate->name, sizeof display->name);
    return sp_egl_initialise(display, get_display(&display->egl, candidate));
}

/* Better ones come later. */
enum sp_egl_rank { RANK_UNUSABLE, RANK_NO_CONTEXT, RANK_UNWANTED, RANK_SOFTWARE, RANK_HARDWARE };

/* Leaves the display initialised, unless it is unusable. */
static enum sp_egl_rank rank_candidate(struct sp_egl_display *display,
                                       const struct sp_egl_candidate *candidate,
                                       const struct sp_spec *spec)
{
    struct sp_error ignored;
    if (!try_candidate(display, candidate))
        return RANK_UNUSABLE;
    char *renderer = sp_platform_renderer(&sp_egl_platform, display, spec->api);
    enum sp_egl_rank rank = !renderer                                      ? RANK_NO_CONTEXT
                            : !sp_renderer_check(spec, renderer, &ignored) ? RANK_UNWANTED
                            : candidate->software || sp_renderer_is_software(renderer)
                                ? RANK_SOFTWARE
                                : RANK_HARDWARE;
    free(renderer);
    return rank;
}

/* Only its renderer tells whether a display is hardware: where a GPU's driver fails to load, Mesa
 * gives software in its place. */
static bool choose_best(struct sp_egl_display *display, const struct sp_egl_candidates *list,
                        const struct sp_spec *spec)
{
    const struct sp_egl_candidate *best = NULL;
    enum sp_egl_rank best_rank = RANK_UNUSABLE;
    /* Those that may be hardware go first, so that a machine with a GPU starts no other driver. */
    for (size_t i = 0; i < 2 * list->count; i++) {
        bool second_round = i >= list->count;
        const struct sp_egl_candidate *candidate = &list->items[second_round ? i - list->count : i];
        if (candidate->software != second_round ||
            (candidate->software && best_rank == RANK_SOFTWARE && best < candidate))
            continue;
        enum sp_egl_rank rank = rank_candidate(display, candidate, spec);
        if (rank == RANK_HARDWARE || (rank == RANK_SOFTWARE && candidate->software))
            return true;
        sp_egl_terminate(display);
        if (rank > best_rank) {
            best = candidate;
            best_rank = rank;
        }
    }
    return best && try_candidate(display, best);
}

/* As Mesa reads the variable, which the presets of its software drivers set. */
static bool software_is_asked_for(void)
{
    static const char *const truths[] = {"1", "true", "y", "yes"};
    const char *value = getenv("LIBGL_ALWAYS_SOFTWARE");
    for (size_t i = 0; value && i < SP_COUNT(truths); i++) {
        if (!strcasecmp(value, truths[i]))
            return true;
    }
    return false;
}

bool sp_egl_choose_display(struct sp_egl_display *display, const struct sp_spec *spec,
                           struct sp_error *error)
{
    const char *choice = getenv(CHOICE_VARIABLE);
    struct sp_egl_candidates list;
    list_candidates(&list, &display->egl, choice ? choice : "");
    bool found = false;
    if (list.count > 1 && !software_is_asked_for()) {
        found = choose_best(display, &list, spec);
    } else {
        for (size_t i = 0; i < list.count && !found; i++)
            found = try_candidate(display, &list.items[i]);
    }
    if (!found && choice && *choice)
        return sp_fail(error, SP_EXIT_TARGET,
                       "no EGL display with pbuffers for " CHOICE_VARIABLE "=%s; it takes "
                       "surfaceless, device[:N], default, angle-swiftshader or angle-vulkan",
                       choice);
    return found || sp_fail(error, SP_EXIT_TARGET,
                            "no EGL display with pbuffers can be initialised (tried ANGLE, "
                            "surfaceless, each device and the default); check that the driver is "
                            "installed");
}
