/* GL values and stencil states, for messages and for results.json. */
#ifndef SUITE_HARNESS_DESCRIBE_H
#define SUITE_HARNESS_DESCRIBE_H

#include "stencilref.h"
#include "target/gl.h"

#include <jansson.h>

struct short_text {
    char text[160];
};

/* A constant's name, or else its number. */
struct short_text enum_text(GLenum value);

/* Such as "LESS ref 3 value mask 0xff, ops KEEP/KEEP/INCR write mask 0x0f". */
struct short_text face_text(const struct sref_face *face);

/* A new array: func, ref, value mask, write mask and the three ops. */
json_t *face_to_json(const struct sref_face *face);
bool face_from_json(struct sref_face *face, const json_t *array);

#endif
