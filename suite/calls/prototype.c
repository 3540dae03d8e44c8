#include "calls/prototype.h"

#include "base/error.h"

#include <stdio.h>
#include <string.h>

struct parameter_range {
    int first, count;
};

struct constant {
    GLenum value;
    const char *name;
};

#include "prototypes.inc"

struct prototype prototype_of(enum sp_gl_function function)
{
    const struct parameter *first = &parameters[ranges[function].first];
    return (struct prototype){first, first + 1, ranges[function].count};
}

const char *constant_name(GLenum value)
{
    for (size_t i = 0; i < SP_COUNT(constants); i++)
        if (constants[i].value == value)
            return constants[i].name;
    return NULL;
}

GLenum constant_value(const char *name)
{
    static const struct constant others[] = {{GL_TRIANGLES, "GL_TRIANGLES"},
                                             {GL_COLOR_BUFFER_BIT, "GL_COLOR_BUFFER_BIT"},
                                             {GL_DEPTH_BUFFER_BIT, "GL_DEPTH_BUFFER_BIT"},
                                             {GL_STENCIL_BUFFER_BIT, "GL_STENCIL_BUFFER_BIT"}};
    for (size_t i = 0; i < SP_COUNT(others) + SP_COUNT(constants); i++) {
        const struct constant *constant =
            i < SP_COUNT(others) ? &others[i] : &constants[i - SP_COUNT(others)];
        if (strcmp(constant->name, name) == 0)
            return constant->value;
    }
    return 0;
}

struct short_text enum_text(GLenum value)
{
    struct short_text result;
    const char *name = value ? constant_name(value) : "0";
    if (name)
        snprintf(result.text, sizeof result.text, "%s", name);
    else
        snprintf(result.text, sizeof result.text, "0x%x", value);
    return result;
}
