/* The addresses that the application gets for GL functions. */
#include "layer.h"

#include <stdlib.h>
#include <string.h>

/* GL passes no pointer of ours to its functions, so these have to be global. */
struct sp_gl real;
static struct sp_gl wrappers;

void load_wrappers(sp_proc (*get_proc_address)(const char *name))
{
    for (int i = 0; i < SP_GL_FUNCTION_COUNT; i++)
        sp_gl_function_set(&real, i, get_proc_address(sp_gl_function_name(i)));
    wrap_draws(&wrappers);
    wrap_lists(&wrappers);
    wrap_transfers(&wrappers);
    wrap_pixels(&wrappers);
    wrap_state(&wrappers);
    wrap_framebuffers(&wrappers);
    wrap_queries(&wrappers);
}

/* Mesa gives a function and its aliases one implementation, so they share a wrapper too. */
static size_t length_without_suffix(const char *name)
{
    static const char *const suffixes[] = {"ARB", "EXT", "OES", "KHR", "ATI", "NV"};
    size_t length = strlen(name);
    /* EXT_direct_state_access has other arguments under the same names. */
    if (!strncmp(name, "glTexture", strlen("glTexture")))
        return length;
    for (size_t i = 0; i < SP_COUNT(suffixes); i++) {
        size_t suffix = strlen(suffixes[i]);
        if (length > suffix && !strcmp(name + length - suffix, suffixes[i]))
            return length - suffix;
    }
    return length;
}

bool is_alias(const char *name, const char *plain)
{
    size_t length = strlen(plain);
    return !strncmp(name, plain, length) &&
           (!name[length] || length_without_suffix(name) == length);
}

static sp_proc find_wrapper(const char *name)
{
    int function = sp_gl_function_find(name);
    return function < 0 ? NULL : sp_gl_function_get(&wrappers, function);
}

sp_proc find_function(const char *name, sp_proc address)
{
    struct event event = {.trigger = ON_LOOKUP, .function = name};
    fault_show(&event);
    if (event.skip)
        return NULL;
    char *plain = sp_format("%.*s", (int)length_without_suffix(name), name);
    sp_proc wrapper = find_wrapper(name) ? find_wrapper(name) : find_wrapper(plain);
    free(plain);
    if (wrapper)
        address = wrapper;
    int function = sp_gl_function_find(name);
    if (address && function >= 0 && fault_has_trigger(ON_CALL | ON_RETURN))
        return surround_function(function, address);
    return address;
}
