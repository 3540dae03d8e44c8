/* What gl.xml says of each function, as tables that generate/tables.py writes. */
#ifndef REPLAYER_FUNCTIONS_FUNCTIONS_H
#define REPLAYER_FUNCTIONS_FUNCTIONS_H

#include "target/gl.h"

#include <stdint.h>

enum { MAX_PARAMETERS = 24, NO_PARAMETER = 255 };

/* One argument or result. An integer has been cut to its parameter's type. */
union gl_value {
    int64_t integer;
    float single;
    double real;
    void *pointer;
};

/* Of a value, or of what a pointer points to. */
enum gl_type { TYPE_VOID, TYPE_SIGNED, TYPE_UNSIGNED, TYPE_FLOAT, TYPE_DOUBLE, TYPE_POINTER };

/* How much the driver may read or write through a parameter. */
enum shape {
    SHAPE_VALUE,      /* nothing: it is no pointer */
    SHAPE_COUNTED,    /* `length` items, times the argument `length_parameter` if there is one */
    SHAPE_PADDED,     /* as another argument chooses, up to the SHAPE_COUNTED size */
    SHAPE_STRING,     /* up to a NUL, or as `length_parameter` says */
    SHAPE_STRINGS,    /* `length_parameter` strings */
    SHAPE_LENGTHS,    /* of the strings in the parameter before */
    SHAPE_PIXELS,     /* an image, `length_parameter` wide, under the unpack state */
    SHAPE_COMPRESSED, /* `length_parameter` bytes, under the unpack state */
    SHAPE_TEXEL,      /* one pixel of the call's format and type */
    SHAPE_TYPED,      /* `length_parameter` items of the type that the argument before names */
    SHAPE_EVALUATOR,  /* the control points of glMap1 or glMap2 */
    SHAPE_HANDLED,    /* the function's handler supplies it; until then it is NULL */
    SHAPE_UNKNOWN,    /* cannot be established, so only NULL is passed */
};

/* The kinds of object whose names may differ between the target and the captured driver. Display
 * lists, paths and ATI shaders accept any name, so they keep the captured one. */
enum names {
    NAMES_NONE,
    NAMES_TEXTURE,
    NAMES_BUFFER,
    NAMES_RENDERBUFFER,
    NAMES_SAMPLER,
    NAMES_PROGRAM, /* and shaders */
    NAMES_ASSEMBLY_PROGRAM,
    NAMES_SYNC,
    NAMES_HANDLE,
    NAMES_FENCE,
    /* From here on, contexts do not share them. */
    NAMES_FRAMEBUFFER,
    NAMES_VERTEX_ARRAY,
    NAMES_QUERY,
    NAMES_PIPELINE,
    NAMES_FEEDBACK,
    NAMES_KINDS,
    /* These belong to a program. */
    NAMES_LOCATION,
    NAMES_UNIFORM_BLOCK,
    NAMES_STORAGE_BLOCK,
};

/* What a parameter is for, so that one handler can serve a family of functions. */
enum role {
    ROLE_NONE,
    ROLE_ACCESS,
    ROLE_BASE_INSTANCE,
    ROLE_BASE_VERTEX,
    ROLE_BUFFER,
    ROLE_COUNT,
    ROLE_DEPTH,
    ROLE_DRAW_COUNT,
    ROLE_END,
    ROLE_FIRST,
    ROLE_FORMAT,
    ROLE_FRAMEBUFFER,
    ROLE_HEIGHT,
    ROLE_INDEX,
    ROLE_INDICES,
    ROLE_INDIRECT,
    ROLE_INSTANCES,
    ROLE_INTERNAL_FORMAT,
    ROLE_LENGTH,
    ROLE_LEVEL,
    ROLE_LEVELS,
    ROLE_OFFSET,
    ROLE_PROGRAM,
    ROLE_RENDERBUFFER,
    ROLE_SAMPLES,
    ROLE_TARGET,
    ROLE_TEXTURE,
    ROLE_TEXTURE_UNIT,
    ROLE_TYPE,
    ROLE_WIDTH,
};

enum {
    PARAMETER_OUTPUT = 1,
    PARAMETER_OPTIONAL = 2,
    PARAMETER_UNPACKED = 4, /* no image, yet taken from the unpack buffer if one is bound */
};

struct parameter {
    uint8_t type, shape, names, role; /* the enums above */
    uint8_t size;                     /* of the value, or of one item, in bytes; 1 for void */
    uint8_t flags;
    uint8_t length_parameter;
    uint16_t length;
};

struct gl_function {
    /* Functions with the same C prototype share one. */
    void (*thunk)(sp_proc address, const union gl_value *arguments, union gl_value *result);
    const struct parameter *parameters;
    const int *substitutes; /* functions to use if this one is missing, best first; ends with -1 */
    uint8_t count;
    uint8_t result_names;
    uint8_t suffix_length; /* of the vendor's part of its name, such as "EXT" */
    bool makes_names;
    bool deprecated; /* the core profile lacks it */
};

/* Indexed by enum sp_gl_function. */
extern const struct gl_function gl_functions[SP_GL_FUNCTION_COUNT];

#endif
