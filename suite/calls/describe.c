#include "calls/describe.h"

#include "calls/prototype.h"

#include <stdio.h>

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

struct short_text face_text(const struct sref_face *face)
{
    struct short_text result;
    snprintf(result.text, sizeof result.text,
             "%s ref %d value mask 0x%02x, ops %s/%s/%s write mask 0x%02x",
             sref_func_name(face->func), face->ref, face->value_mask, sref_op_name(face->ops[0]),
             sref_op_name(face->ops[1]), sref_op_name(face->ops[2]), face->write_mask);
    return result;
}
