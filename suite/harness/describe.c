#include "harness/describe.h"

#include "calls/signature.h"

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

json_t *face_to_json(const struct sref_face *face)
{
    return json_pack("[siIIsss]", sref_func_name(face->func), face->ref,
                     (json_int_t)face->value_mask, (json_int_t)face->write_mask,
                     sref_op_name(face->ops[0]), sref_op_name(face->ops[1]),
                     sref_op_name(face->ops[2]));
}

bool face_from_json(struct sref_face *face, const json_t *array)
{
    const char *func, *ops[SREF_OUTCOME_COUNT];
    json_int_t value_mask, write_mask;
    if (json_unpack((json_t *)array, "[siIIsss]", &func, &face->ref, &value_mask, &write_mask,
                    &ops[0], &ops[1], &ops[2]) != 0)
        return false;
    face->value_mask = (uint32_t)value_mask;
    face->write_mask = (uint32_t)write_mask;
    return sref_func_from_name(func, &face->func) && sref_op_from_name(ops[0], &face->ops[0]) &&
           sref_op_from_name(ops[1], &face->ops[1]) && sref_op_from_name(ops[2], &face->ops[2]);
}
