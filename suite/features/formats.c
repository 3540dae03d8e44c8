#include "features/formats.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DESKTOP_PACKED "GL_ARB_framebuffer_object GL_EXT_packed_depth_stencil"
#define PACKED_EXTENSIONS DESKTOP_PACKED " GL_OES_packed_depth_stencil"

/* clang-format off */
static const struct surface_format formats[] = {
    {"window", .window = true, .stencil = true, .depth = true},
    {"window_no_depth", .window = true, .stencil = true},
    {"window_no_stencil", .window = true, .depth = true},
    {ACCUMULATION_WINDOW, .window = true, .stencil = true, .depth = true},
    {"d24s8", false, true, true, GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
     {30, 30, PACKED_EXTENSIONS}, {30, 30, DESKTOP_PACKED}},
    {"d32fs8", false, true, true, GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL,
     GL_FLOAT_32_UNSIGNED_INT_24_8_REV, NEEDS_FLOAT_DEPTH, NEEDS_FLOAT_DEPTH},
    {"unsized", false, true, true, GL_DEPTH_STENCIL, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
     {30, 0, DESKTOP_PACKED}, {30, 0, "GL_OES_depth_texture"}},
    {"s1", false, true, false, GL_STENCIL_INDEX1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
     {11, 0, "GL_OES_stencil1"}, {44, 0, NULL}},
    {"s4", false, true, false, GL_STENCIL_INDEX4, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
     {11, 0, "GL_OES_stencil4"}, {44, 0, NULL}},
    {"s8", false, true, false, GL_STENCIL_INDEX8, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
     {0}, NEEDS_STENCIL_TEXTURES},
    {"s16", false, true, false, GL_STENCIL_INDEX16, GL_STENCIL_INDEX, GL_UNSIGNED_SHORT,
     {11, 0, NULL}, {44, 0, NULL}},
    {"d16", false, false, true, GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT,
     {0}, {14, 30, NULL}},
    {"d24", false, false, true, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT,
     {11, 30, "GL_OES_depth24"}, {14, 30, NULL}},
    {"d32", false, false, true, GL_DEPTH_COMPONENT32, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT,
     {14, 0, "GL_OES_depth32"}, {14, 0, NULL}},
    {"d32f", false, false, true, GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT,
     NEEDS_FLOAT_DEPTH, NEEDS_FLOAT_DEPTH},
    {"separate", .stencil = true, .depth = true, .texture = NEEDS_STENCIL_TEXTURES},
    {.name = "colour"},
};

const char *const stencil_surface_names[] = {
    "window", "window_no_depth", "d24s8", "d24s8_texture", "d32fs8", "d32fs8_texture",
    "s8", "s8_texture", "s1", "s1_texture", "s4", "s4_texture", "s16", "s16_texture", "separate",
    "window_msaa", "d24s8_msaa", "d24s8_texture_msaa", "d32fs8_msaa", "d32fs8_texture_msaa",
    "s8_msaa", "s8_texture_msaa", "s1_msaa", "s4_msaa", "s16_msaa", NULL};
/* clang-format on */

const struct surface_format *surface_format_find(const char *name)
{
    for (size_t i = 0; i < SP_COUNT(formats); i++)
        if (strcmp(formats[i].name, name) == 0)
            return &formats[i];
    return NULL;
}

bool surface_kind_parse(struct surface_kind *kind, const char *name)
{
    char base[SURFACE_NAME_SIZE];
    *kind = (struct surface_kind){0};
    if (snprintf(base, sizeof base, "%s", name) >= (int)sizeof base)
        return false;
    char *suffix = strstr(base, "_msaa");
    if (suffix) {
        char *digits = suffix + strlen("_msaa"), *end = digits;
        long samples = *digits >= '1' && *digits <= '9' ? strtol(digits, &end, 10) : 4;
        if (*end || samples < 2 || samples > MAX_SAMPLES)
            return false;
        kind->samples = (int)samples;
        *suffix = '\0';
    }
    suffix = strstr(base, "_texture");
    if (suffix && strcmp(suffix, "_texture") == 0) {
        kind->texture = true;
        *suffix = '\0';
    }
    kind->format = surface_format_find(base);
    if (kind->format)
        return !(kind->format->window && kind->texture);
    return strcmp(name, "default") == 0;
}

void surface_kind_name(struct surface_kind kind, char name[SURFACE_NAME_SIZE])
{
    char samples[20] = "";
    if (kind.samples)
        snprintf(samples, sizeof samples, kind.samples == 4 ? "_msaa" : "_msaa%d", kind.samples);
    snprintf(name, SURFACE_NAME_SIZE, "%s%s%s", kind.format->name, kind.texture ? "_texture" : "",
             samples);
}

unsigned surface_kind_number(struct surface_kind kind)
{
    return (unsigned)(((kind.format - formats) * 2 + kind.texture) * (MAX_SAMPLES + 1) +
                      kind.samples);
}
