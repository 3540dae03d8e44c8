/* GL values and stencil states as text for messages. */
#ifndef SUITE_CALLS_DESCRIBE_H
#define SUITE_CALLS_DESCRIBE_H

#include "stencilref.h"
#include "target/gl.h"

struct short_text {
    char text[160];
};

/* A constant's name, or else its number. */
struct short_text enum_text(GLenum value);

/* Such as "LESS ref 3 value mask 0xff, ops KEEP/KEEP/INCR write mask 0x0f". */
struct short_text face_text(const struct sref_face *face);

#endif
