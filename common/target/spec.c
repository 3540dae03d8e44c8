#include "target/spec.h"

#include "base/file.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

struct sp_preset {
    const char *name;
    const char *renderer;
    const char *environment[4];
};

static const struct sp_preset presets[] = {
    {"system", NULL, {NULL}},
    {"llvmpipe", "llvmpipe", {"GALLIUM_DRIVER=llvmpipe", "LIBGL_ALWAYS_SOFTWARE=1"}},
    {"softpipe", "softpipe", {"GALLIUM_DRIVER=softpipe", "LIBGL_ALWAYS_SOFTWARE=1"}},
    {"zink",
     "zink",
     {"GALLIUM_DRIVER=zink", "MESA_LOADER_DRIVER_OVERRIDE=zink", "LIBGL_ALWAYS_SOFTWARE=1"}},
    {"reference", "stencilproof reference", {"STENCILREF_BITS=8"}},
};

static const char *const api_names[] = {"auto", "gl", "glcore", "gles1", "gles2", "gles3"};
static const char *const platform_names[] = {"auto", "egl", "glx", "osmesa"};

const char *sp_api_name(enum sp_api api)
{
    return api_names[api];
}

const char *sp_platform_name(enum sp_platform platform)
{
    return platform_names[platform];
}

static int find_name(const char *const *names, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++) {
        if (!strcasecmp(names[i], name))
            return (int)i;
    }
    return -1;
}

static const struct sp_preset *find_preset(const char *name)
{
    for (size_t i = 0; i < SP_COUNT(presets); i++) {
        if (!strcasecmp(presets[i].name, name))
            return &presets[i];
    }
    return NULL;
}

static void apply_preset(struct sp_spec *spec, const struct sp_preset *preset)
{
    spec->preset = preset->name;
    spec->renderer = preset->renderer;
    for (const char *const *setting = preset->environment; *setting; setting++)
        sp_strings_add(&spec->environment, *setting);
}

static bool set_library(struct sp_spec *spec, const char *path, struct sp_error *error)
{
    if (!*path)
        return sp_fail(error, SP_EXIT_USAGE, "lib= needs a path");
    if (spec->library)
        return sp_fail(error, SP_EXIT_USAGE, "it names two libraries");
    /* dlopen() would pass over a file in this folder for the system's of the same name. */
    bool is_here = !strchr(path, '/') && access(path, F_OK) == 0;
    spec->library = sp_format("%s%s", is_here ? "./" : "", path);
    return true;
}

static bool set_bits(struct sp_spec *spec, const char *value, struct sp_error *error)
{
    uint64_t bits = 0;
    if (strcmp(spec->preset, "reference") != 0)
        return sp_fail(error, SP_EXIT_USAGE, "bits= is only for the preset 'reference'");
    if (!sp_text_to_number(value, &bits) || bits > 16)
        return sp_fail(error, SP_EXIT_USAGE, "bits= takes 0 to 16, not '%s'", value);
    char *setting = sp_format("STENCILREF_BITS=%d", (int)bits);
    sp_strings_add(&spec->environment, setting);
    free(setting);
    return true;
}

static bool add_renderer(struct sp_spec *spec, const char *pattern, struct sp_error *error)
{
    /* It would match anything, and most likely comes from a variable that is not set. */
    if (!*pattern)
        return sp_fail(error, SP_EXIT_USAGE, "renderer= needs a regular expression");
    return sp_patterns_add(&spec->renderer_patterns, pattern, error) ||
           sp_fail(error, SP_EXIT_USAGE, "renderer=: %s", error->message);
}

static const char *after(const char *item, const char *prefix)
{
    return strncasecmp(item, prefix, strlen(prefix)) ? NULL : item + strlen(prefix);
}

static bool apply_item(struct sp_spec *spec, const char *item, struct sp_error *error)
{
    if (after(item, "lib="))
        return set_library(spec, after(item, "lib="), error);
    if (after(item, "bits="))
        return set_bits(spec, after(item, "bits="), error);
    if (after(item, "renderer="))
        return add_renderer(spec, after(item, "renderer="), error);
    const char *value = after(item, "env:");
    if (value) {
        sp_strings_add(&spec->environment, value);
        return (value[0] != '=' && strchr(value, '=')) ||
               sp_fail(error, SP_EXIT_USAGE, "'%s' should be env:NAME=VALUE", item);
    }
    value = after(item, "platform=");
    if (value) {
        int platform = find_name(platform_names, SP_COUNT(platform_names), value);
        if (platform < 0)
            return sp_fail(error, SP_EXIT_USAGE, "platform= takes egl, glx or osmesa");
        spec->platform = (enum sp_platform)platform;
        return true;
    }
    value = after(item, "api=");
    if (value) {
        int api = find_name(api_names, SP_COUNT(api_names), value);
        if (api < 0 || api == SP_API_GLES1)
            return sp_fail(error, SP_EXIT_USAGE, "api= takes gl, glcore, gles2 or gles3");
        spec->api = (enum sp_api)api;
        return true;
    }
    if (find_preset(item))
        return sp_fail(error, SP_EXIT_USAGE, "the preset '%s' must come first", item);
    bool has_key = item[strcspn(item, "=/")] == '=';
    if (!has_key && (strchr(item, '/') || strstr(item, ".so")))
        return set_library(spec, item, error);
    return sp_fail(error, SP_EXIT_USAGE,
                   "'%s' is no preset (system, llvmpipe, softpipe, zink, reference), library path "
                   "or setting (lib=, platform=, api=, renderer=, env:, bits=)",
                   item);
}

/* Cuts off the next item, in place. "\," stands for a comma, as in env:MESA_DEBUG=a\,b. */
static char *next_item(char **rest)
{
    char *item = *rest + strspn(*rest, " ");
    char *from = item;
    char *to = item;
    for (; *from && *from != ','; from++) {
        from += from[0] == '\\' && from[1] == ',';
        *to++ = *from;
    }
    *rest = *from ? from + 1 : NULL;
    while (to > item && to[-1] == ' ')
        to--;
    *to = '\0';
    return item;
}

static bool find_reference_driver(struct sp_spec *spec, struct sp_error *error)
{
    spec->library = sp_file_beside_program("lib/stencilproof/libstencilref-gl.so");
    if (!spec->library)
        spec->library = sp_file_beside_program("lib/libstencilref-gl.so");
    return spec->library ||
           sp_fail(error, SP_EXIT_TARGET,
                   "libstencilref-gl.so is not installed with this program; name it with lib=");
}

bool sp_spec_parse(struct sp_spec *spec, const char *text, struct sp_error *error)
{
    *spec = (struct sp_spec){.text = sp_copy_text(text ? text : "system"), .preset = "system"};
    char *copy = sp_copy_text(spec->text);
    bool valid = true;
    for (char *rest = copy; valid && rest;) {
        bool first = rest == copy;
        const char *item = next_item(&rest);
        const struct sp_preset *preset = first ? find_preset(item) : NULL;
        if (preset)
            apply_preset(spec, preset);
        else
            valid = apply_item(spec, item, error);
    }
    free(copy);
    if (valid && !spec->library && !strcmp(spec->preset, "reference"))
        valid = find_reference_driver(spec, error);
    return valid || sp_fail(error, error->code, "target '%s': %s", spec->text, error->message);
}

void sp_spec_free(struct sp_spec *spec)
{
    free(spec->text);
    free(spec->library);
    sp_patterns_free(&spec->renderer_patterns);
    sp_strings_free(&spec->environment);
    *spec = (struct sp_spec){0};
}
