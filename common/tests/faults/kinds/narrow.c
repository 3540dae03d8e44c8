/* Faults confined to a small part of the compare, update, routing or cross space. */
#include "fault.h"

#define KIND "narrow"

static bool has_value_mask(const struct sref_face *face, enum sref_func func, uint32_t mask)
{
    return face->func == func && (face->value_mask & 0xff) == mask;
}

static bool has_write_mask(const struct sref_face *face, uint32_t mask)
{
    return (face->write_mask & 0xff) == mask;
}

FAULT(gequal_value_mask_b6, ON_DRAW, FULL, "GEQUAL with value mask 0xb6 acts as GREATER")
{
    for (EACH_FACE(face)) {
        if (has_value_mask(face, SREF_GEQUAL, 0xb6))
            face->func = SREF_GREATER;
    }
}

FAULT(never_value_mask_2d, ON_DRAW, FULL, "NEVER with value mask 0x2d acts as EQUAL")
{
    for (EACH_FACE(face)) {
        if (has_value_mask(face, SREF_NEVER, 0x2d))
            face->func = SREF_EQUAL;
    }
}

FAULT(less_value_mask_59_back, ON_DRAW, FULL, "LESS with value mask 0x59, back faces, is LEQUAL")
{
    if (has_value_mask(&event->used.faces[BACK], SREF_LESS, 0x59))
        event->used.faces[BACK].func = SREF_LEQUAL;
}

FAULT(equal_value_mask_e5_front, ON_DRAW, FULL, "EQUAL with value mask 0xe5, front, loses bit 0")
{
    if (has_value_mask(&event->used.faces[FRONT], SREF_EQUAL, 0xe5))
        event->used.faces[FRONT].value_mask = 0xe4;
}

FAULT(less_ref_9d, ON_DRAW, FULL, "LESS with ref 0x9d acts as LEQUAL")
{
    for (EACH_FACE(face)) {
        if (face->func == SREF_LESS && face->ref == 0x9d)
            face->func = SREF_LEQUAL;
    }
}

FAULT(always_ref_4b_back, ON_DRAW, FULL, "ALWAYS with ref 0x4b, back faces, acts as NOTEQUAL")
{
    struct sref_face *face = &event->used.faces[BACK];
    if (face->func == SREF_ALWAYS && face->ref == 0x4b)
        face->func = SREF_NOTEQUAL;
}

FAULT(compare_one_point, ON_DRAW, FULL, "GREATER with value mask 0xdb and ref 0x67 acts as GEQUAL")
{
    for (EACH_FACE(face)) {
        if (has_value_mask(face, SREF_GREATER, 0xdb) && face->ref == 0x67)
            face->func = SREF_GEQUAL;
    }
}

FAULT(decr_mask_0f_back, ON_DRAW, FULL, "DECR with write mask 0x0f, back faces, acts as DECR_WRAP")
{
    if (has_write_mask(&event->used.faces[BACK], 0x0f))
        change_op(&event->used.faces[BACK], SREF_DECR, SREF_DECR_WRAP);
}

FAULT(incr_wrap_mask_d3_front, ON_DRAW, FULL, "INCR_WRAP with write mask 0xd3, front, saturates")
{
    if (has_write_mask(&event->used.faces[FRONT], 0xd3))
        change_op(&event->used.faces[FRONT], SREF_INCR_WRAP, SREF_INCR);
}

FAULT(invert_mask_6b, ON_DRAW, FULL, "INVERT with write mask 0x6b acts as ZERO")
{
    for (EACH_FACE(face)) {
        if (has_write_mask(face, 0x6b))
            change_op(face, SREF_INVERT, SREF_ZERO);
    }
}

FAULT(keep_mask_92, ON_DRAW, FULL, "KEEP with write mask 0x92 acts as ZERO")
{
    for (EACH_FACE(face)) {
        if (has_write_mask(face, 0x92))
            change_op(face, SREF_KEEP, SREF_ZERO);
    }
}

FAULT(update_one_point, ON_DRAW, FULL, "REPLACE with write mask 0x3a and ref 0xc9 writes 0")
{
    for (EACH_FACE(face)) {
        if (has_write_mask(face, 0x3a) && face->ref == 0xc9)
            change_op(face, SREF_REPLACE, SREF_ZERO);
    }
}

FAULT(triple_decr_invert_incr, ON_DRAW, FULL, "With ops DECR, INVERT, INCR the last one wraps")
{
    for (EACH_FACE(face)) {
        if (has_ops(face, SREF_DECR, SREF_INVERT, SREF_INCR))
            face->ops[SREF_DPPASS] = SREF_INCR_WRAP;
    }
}

FAULT(triple_decr_zero_zero_back, ON_DRAW, FULL,
      "With ops DECR, ZERO, ZERO on back faces the first one wraps")
{
    struct sref_face *face = &event->used.faces[BACK];
    if (has_ops(face, SREF_DECR, SREF_ZERO, SREF_ZERO))
        face->ops[SREF_SFAIL] = SREF_DECR_WRAP;
}

FAULT(triple_replace_incr_wrap_keep, ON_DRAW, FULL,
      "With ops REPLACE, INCR_WRAP, KEEP the middle one saturates")
{
    for (EACH_FACE(face)) {
        if (has_ops(face, SREF_REPLACE, SREF_INCR_WRAP, SREF_KEEP))
            face->ops[SREF_DPFAIL] = SREF_INCR;
    }
}

FAULT(cross_value_mask, ON_DRAW, EXHAUSTIVE,
      "GREATER with ops ZERO, INCR, INVERT and value mask 0x35 acts as GEQUAL")
{
    for (EACH_FACE(face)) {
        if (has_value_mask(face, SREF_GREATER, 0x35) &&
            has_ops(face, SREF_ZERO, SREF_INCR, SREF_INVERT))
            face->func = SREF_GEQUAL;
    }
}

FAULT(cross_write_mask, ON_DRAW, EXHAUSTIVE,
      "LEQUAL with ops INVERT, REPLACE, DECR and write mask 0xa7 leaves bit 2 alone")
{
    for (EACH_FACE(face)) {
        if (face->func == SREF_LEQUAL && has_write_mask(face, 0xa7) &&
            has_ops(face, SREF_INVERT, SREF_REPLACE, SREF_DECR))
            face->write_mask = 0xa3;
    }
}

FAULT(cross_saturation, ON_DRAW, EXHAUSTIVE,
      "NOTEQUAL with ops KEEP, DECR, ZERO and write mask 0x4e wraps the DECR")
{
    for (EACH_FACE(face)) {
        if (face->func == SREF_NOTEQUAL && has_write_mask(face, 0x4e) &&
            has_ops(face, SREF_KEEP, SREF_DECR, SREF_ZERO))
            face->ops[SREF_DPFAIL] = SREF_DECR_WRAP;
    }
}
