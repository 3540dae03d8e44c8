/* The value of --target. Parsing one loads nothing. */
#ifndef SP_TARGET_SPEC_H
#define SP_TARGET_SPEC_H

#include "base/memory.h"
#include "base/pattern.h"

enum sp_platform { SP_PLATFORM_AUTO, SP_PLATFORM_EGL, SP_PLATFORM_GLX, SP_PLATFORM_OSMESA };

/* SP_API_GL is desktop GL with everything that the driver keeps for compatibility. */
enum sp_api { SP_API_AUTO, SP_API_GL, SP_API_GLCORE, SP_API_GLES1, SP_API_GLES2, SP_API_GLES3 };

/* Owns its strings. */
struct sp_spec {
    char *text;                           /* as the user wrote it */
    const char *preset;                   /* static */
    const char *renderer;                 /* static; what GL_RENDERER must start with, or NULL */
    struct sp_patterns renderer_patterns; /* GL_RENDERER must match each */
    char *library;                        /* NULL for the platform's default one */
    enum sp_platform platform;
    enum sp_api api;
    struct sp_strings environment; /* NAME=VALUE; later entries win */
};

/* NULL means "system". Free the spec whether or not this succeeds. */
bool sp_spec_parse(struct sp_spec *spec, const char *text, struct sp_error *error);
void sp_spec_free(struct sp_spec *spec);

/* Static strings, as --target spells them. */
const char *sp_api_name(enum sp_api api);
const char *sp_platform_name(enum sp_platform platform);

#endif
