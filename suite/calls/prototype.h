/* What gl.xml says of a function's parameters, and the names of GL's constants. All the text is
 * static. */
#ifndef SUITE_CALLS_PROTOTYPE_H
#define SUITE_CALLS_PROTOTYPE_H

#include "target/gl.h"

enum value_kind { VALUE_INTEGER, VALUE_REAL, VALUE_POINTER };

struct parameter {
    const char *name, *type;
    const char *object; /* the kind of object that it names, such as "texture", or "" */
    const char *length; /* of an array, as gl.xml's "len" has it, or "" */
    enum value_kind kind;
};

struct prototype {
    const struct parameter *result, *parameters;
    int count;
};

struct prototype prototype_of(enum sp_gl_function function);

/* The kind of object that an argument or the RESULT names, as a C identifier, or NULL. Shaders and
 * programs are one kind, and uniform locations are another. Display lists are none, since any
 * number can be used for one. */
enum { RESULT = -1 };
const char *object_kind(enum sp_gl_function function, int argument);

/* Such as "GL_KEEP". NULL for bits, and for values too small to have just one meaning. */
const char *constant_name(GLenum value);

/* Such as "GL_TRIANGLES", or NULL. */
const char *primitive_name(GLenum mode);

/* The reverse of those two, and also for GL_ZERO and the bits of glClear. Otherwise 0. */
GLenum constant_value(const char *name);

struct short_text {
    char text[160];
};

/* A constant's name, or else its number. */
struct short_text enum_text(GLenum value);

#endif
