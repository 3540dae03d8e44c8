/* The GL functions and identity of one context.
 *
 * The generated gl_api.h holds every type and GL_ constant of gl.xml, `struct sp_gl` with a member
 * for each function (gl->StencilFunc), and `enum sp_gl_function`, which numbers the members in
 * order of name (SP_GL_StencilFunc, up to SP_GL_FUNCTION_COUNT). */
#ifndef SP_TARGET_GL_H
#define SP_TARGET_GL_H

#include "gl_api.h"

#include <stdbool.h>

typedef void (*sp_proc)(void);

struct sp_gl_info {
    char *vendor, *renderer, *version_text;
    char *extensions; /* separated by spaces */
    char *missing;    /* functions that are advertised but not exported, separated by spaces */
    int version;      /* 10 * major + minor */
    bool es;
    bool core; /* desktop GL without the deprecated features */
};

/* Whether the context is at least this desktop or ES version; 0 stands for "never". */
bool sp_gl_is(const struct sp_gl_info *info, int desktop_version, int es_version);

/* `extension` is a whole name, such as "GL_EXT_stencil_wrap". */
bool sp_gl_has(const struct sp_gl_info *info, const char *extension);

/* Returns -1 if gl.xml has no function of that name, such as "glClear". */
int sp_gl_function_find(const char *name);
const char *sp_gl_function_name(int function);
sp_proc sp_gl_function_get(const struct sp_gl *gl, int function);
void sp_gl_function_set(struct sp_gl *gl, int function, sp_proc address);

/* Fills both for the current context. A member of `gl` is set only if the context's version or one
 * of its extensions provides the function, under its own name or an alias: loaders hand out
 * addresses for any name, so an address alone proves nothing. Returns false if the context does
 * not even give its version, and then `missing` is NULL or names the function that it lacks for
 * that. Release `info` with sp_gl_info_free() either way. */
bool sp_gl_load(struct sp_gl *gl, struct sp_gl_info *info,
                sp_proc (*find)(void *user, const char *name), void *user);
void sp_gl_info_free(struct sp_gl_info *info);

/* The name under which the context advertises a function that the driver lacks: its own, or else
 * an alias. NULL if there is none. A static string. */
const char *sp_gl_absent_name(const struct sp_gl_info *info, int function);

/* Whether it is advertised under its own name, and the driver lacks it. */
bool sp_gl_lacks(const struct sp_gl_info *info, int function);

/* The message for such a name. */
#define SP_ABSENT_FUNCTION "%s is advertised, but the driver lacks it"

/* Clears the error flags and returns the first that was set. */
GLenum sp_gl_take_error(const struct sp_gl *gl);

#endif
