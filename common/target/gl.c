#include "target/gl.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum sp_gl_family { FAMILY_DESKTOP, FAMILY_ES1, FAMILY_ES2, FAMILY_COUNT };

struct sp_gl_entry {
    const char *name;
    uint8_t versions[FAMILY_COUNT]; /* the first that has it, or 0 */
    bool removed_from_core;
};

struct sp_gl_provider {
    uint16_t function, extension;
    uint8_t families; /* a bit for each */
};

struct sp_gl_alias {
    uint16_t function, other;
};

#include "gl_tables.inc"

_Static_assert(sizeof(struct sp_gl) == SP_GL_FUNCTION_COUNT * sizeof(sp_proc),
               "struct sp_gl is indexed as an array");

bool sp_gl_is(const struct sp_gl_info *info, int desktop_version, int es_version)
{
    int minimum = info->es ? es_version : desktop_version;
    return minimum > 0 && info->version >= minimum;
}

bool sp_gl_has(const struct sp_gl_info *info, const char *extension)
{
    return sp_text_has_word(info->extensions, extension);
}

static int compare_function(const void *name, const void *function)
{
    return strcmp(name, ((const struct sp_gl_entry *)function)->name);
}

int sp_gl_function_find(const char *name)
{
    const struct sp_gl_entry *found =
        bsearch(name, functions, SP_COUNT(functions), sizeof *functions, compare_function);
    return found ? (int)(found - functions) : -1;
}

const char *sp_gl_function_name(int function)
{
    return function >= 0 && function < SP_GL_FUNCTION_COUNT ? functions[function].name : "?";
}

sp_proc sp_gl_function_get(const struct sp_gl *gl, int function)
{
    sp_proc address = NULL;
    memcpy(&address, (const char *)gl + function * sizeof address, sizeof address);
    return address;
}

void sp_gl_function_set(struct sp_gl *gl, int function, sp_proc address)
{
    memcpy((char *)gl + function * sizeof address, &address, sizeof address);
}

GLenum sp_gl_take_error(const struct sp_gl *gl)
{
    GLenum first = gl->GetError();
    /* There is a flag for each kind of error, but a lost context may never run out. */
    for (int i = 0; first != GL_NO_ERROR && i < 16 && gl->GetError() != GL_NO_ERROR; i++) {
    }
    return first;
}

static char *get_string(const struct sp_gl *gl, GLenum name)
{
    const char *text = (const char *)gl->GetString(name);
    return sp_copy_text(text ? text : "");
}

static int parse_version(const char *text)
{
    text += strcspn(text, "0123456789");
    if (!text[0] || text[1] != '.' || !isdigit((unsigned char)text[2]))
        return 0;
    return (text[0] - '0') * 10 + text[2] - '0';
}

static char *get_extensions(const struct sp_gl *gl, const struct sp_gl_info *info)
{
    if (info->es || info->version < 30 || !gl->GetStringi)
        return get_string(gl, GL_EXTENSIONS);
    GLint count = 0;
    gl->GetIntegerv(GL_NUM_EXTENSIONS, &count);
    size_t capacity = 0, length = 0;
    char *list = sp_grow(NULL, &capacity, 1, 1);
    for (GLint i = 0; i < count; i++) {
        const char *name = (const char *)gl->GetStringi(GL_EXTENSIONS, (GLuint)i);
        if (!name)
            break;
        list = sp_grow(list, &capacity, length + strlen(name) + 2, 1);
        length += (size_t)snprintf(list + length, capacity - length, "%s%s", i ? " " : "", name);
    }
    return list;
}

static bool is_core(const struct sp_gl *gl, const struct sp_gl_info *info)
{
    if (!sp_gl_is(info, 30, 0))
        return false;
    GLint flags = 0;
    GLint profile = 0;
    gl->GetIntegerv(GL_CONTEXT_FLAGS, &flags);
    if (info->version >= 32)
        gl->GetIntegerv(GL_CONTEXT_PROFILE_MASK, &profile);
    return (flags & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT) ||
           (profile & GL_CONTEXT_CORE_PROFILE_BIT) ||
           (info->version == 31 && !sp_gl_has(info, "GL_ARB_compatibility"));
}

static int compare_extension(const void *name, const void *extension)
{
    return strcmp(name, *(const char *const *)extension);
}

static void mark_offered(const struct sp_gl_info *info, bool *offered)
{
    char *names = sp_copy_text(info->extensions), *rest = NULL;
    for (char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        const char *const *found =
            bsearch(name, extensions, SP_COUNT(extensions), sizeof *extensions, compare_extension);
        if (found)
            offered[found - extensions] = true;
    }
    free(names);
}

static void mark_advertised(const struct sp_gl_info *info, bool *advertised)
{
    enum sp_gl_family family = !info->es            ? FAMILY_DESKTOP
                               : info->version < 20 ? FAMILY_ES1
                                                    : FAMILY_ES2;
    for (size_t i = 0; i < SP_COUNT(functions); i++) {
        int since = functions[i].versions[family];
        advertised[i] =
            since && info->version >= since && !(info->core && functions[i].removed_from_core);
    }
    bool offered[SP_COUNT(extensions)] = {false};
    mark_offered(info, offered);
    for (size_t i = 0; i < SP_COUNT(providers); i++) {
        if (offered[providers[i].extension] && providers[i].families >> family & 1)
            advertised[providers[i].function] = true;
    }
}

bool sp_gl_load(struct sp_gl *gl, struct sp_gl_info *info,
                sp_proc (*find)(void *user, const char *name), void *user)
{
    static const int first[] = {SP_GL_GetString, SP_GL_GetStringi, SP_GL_GetIntegerv,
                                SP_GL_GetError};
    memset(gl, 0, sizeof *gl);
    *info = (struct sp_gl_info){0};
    for (size_t i = 0; i < SP_COUNT(first); i++)
        sp_gl_function_set(gl, first[i], find(user, functions[first[i]].name));
    for (size_t i = 0; i < SP_COUNT(first); i++) {
        if (first[i] != SP_GL_GetStringi && !sp_gl_function_get(gl, first[i])) {
            info->missing = sp_copy_text(functions[first[i]].name);
            return false;
        }
    }
    info->vendor = get_string(gl, GL_VENDOR);
    info->renderer = get_string(gl, GL_RENDERER);
    info->version_text = get_string(gl, GL_VERSION);
    info->es = !strncmp(info->version_text, "OpenGL ES", strlen("OpenGL ES"));
    info->version = parse_version(info->version_text);
    if (info->version < 10)
        return false;
    info->extensions = get_extensions(gl, info);
    info->core = is_core(gl, info);
    /* An error of these queries must not be attributed to the first call of the context's user. */
    sp_gl_take_error(gl);

    bool advertised[SP_GL_FUNCTION_COUNT];
    mark_advertised(info, advertised);
    info->missing = sp_copy_text("");
    for (int i = 0; i < SP_GL_FUNCTION_COUNT; i++) {
        sp_proc address = advertised[i] ? find(user, functions[i].name) : NULL;
        sp_gl_function_set(gl, i, address);
        if (advertised[i] && !address)
            sp_text_append(&info->missing, "%s%s", *info->missing ? " " : "", functions[i].name);
    }
    /* An alias never hides the lack of a function that is advertised under its own name. */
    for (size_t i = 0; i < SP_COUNT(aliases); i++) {
        const struct sp_gl_alias *alias = &aliases[i];
        if (!advertised[alias->function] && !sp_gl_function_get(gl, alias->function))
            sp_gl_function_set(gl, alias->function, sp_gl_function_get(gl, alias->other));
    }
    return true;
}

bool sp_gl_lacks(const struct sp_gl_info *info, int function)
{
    return info->missing && sp_text_has_word(info->missing, functions[function].name);
}

const char *sp_gl_absent_name(const struct sp_gl_info *info, int function)
{
    if (!info->missing || !*info->missing)
        return NULL;
    if (sp_gl_lacks(info, function))
        return functions[function].name;
    for (size_t i = 0; i < SP_COUNT(aliases); i++) {
        const char *other = functions[aliases[i].other].name;
        if (aliases[i].function == function && sp_text_has_word(info->missing, other))
            return other;
    }
    return NULL;
}

void sp_gl_info_free(struct sp_gl_info *info)
{
    free(info->vendor);
    free(info->renderer);
    free(info->version_text);
    free(info->extensions);
    free(info->missing);
    *info = (struct sp_gl_info){0};
}
