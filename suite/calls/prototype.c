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

const char *object_kind(enum sp_gl_function function, int argument)
{
    const struct parameter *parameter = &prototype_of(function).parameters[argument];
    if (argument == RESULT ? function == SP_GL_GetUniformLocation
                           : strcmp(parameter->name, "location") == 0)
        return "location";
    static const char *const kinds[][2] = {{"buffer", "buffer"},
                                           {"framebuffer", "framebuffer"},
                                           {"program", "program"},
                                           {"shader", "program"},
                                           {"renderbuffer", "renderbuffer"},
                                           {"query", "query"},
                                           {"texture", "texture"},
                                           {"vertex array", "vertex_array"},
                                           {"sampler", "sampler"},
                                           {"program pipeline", "pipeline"},
                                           {"transform feedback", "feedback"}};
    for (size_t i = 0; i < SP_COUNT(kinds); i++)
        if (strcmp(parameter->object, kinds[i][0]) == 0)
            return kinds[i][1];
    return NULL;
}

const char *constant_name(GLenum value)
{
    for (size_t i = 0; i < SP_COUNT(constants); i++)
        if (constants[i].value == value)
            return constants[i].name;
    return NULL;
}

static const char *const primitives[] = {"GL_POINTS",
                                         "GL_LINES",
                                         "GL_LINE_LOOP",
                                         "GL_LINE_STRIP",
                                         "GL_TRIANGLES",
                                         "GL_TRIANGLE_STRIP",
                                         "GL_TRIANGLE_FAN",
                                         "GL_QUADS",
                                         "GL_QUAD_STRIP",
                                         "GL_POLYGON",
                                         "GL_LINES_ADJACENCY",
                                         "GL_LINE_STRIP_ADJACENCY",
                                         "GL_TRIANGLES_ADJACENCY",
                                         "GL_TRIANGLE_STRIP_ADJACENCY",
                                         "GL_PATCHES"};

const char *primitive_name(GLenum mode)
{
    return mode < SP_COUNT(primitives) ? primitives[mode] : NULL;
}

GLenum constant_value(const char *name)
{
    for (GLenum mode = 0; mode < SP_COUNT(primitives); mode++)
        if (strcmp(primitives[mode], name) == 0)
            return mode;
    static const struct constant others[] = {{GL_COLOR_BUFFER_BIT, "GL_COLOR_BUFFER_BIT"},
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
