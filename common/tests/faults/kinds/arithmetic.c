/* Faults in the compare, the ops and the masks, wherever they are used. */
#include "fault.h"

#define KIND "arithmetic"

FAULT(compare_reversed, ON_DRAW, QUICK, "Ref and stored value are compared the wrong way round")
{
    static const enum sref_func mirrored[SREF_FUNC_COUNT] = {
        SREF_NEVER, SREF_GREATER,  SREF_EQUAL,  SREF_GEQUAL,
        SREF_LESS,  SREF_NOTEQUAL, SREF_LEQUAL, SREF_ALWAYS};
    for (EACH_FACE(face))
        face->func = mirrored[face->func];
}

static void change_func(struct event *event, enum sref_func from, enum sref_func to)
{
    for (EACH_FACE(face)) {
        if (face->func == from)
            face->func = to;
    }
}

FAULT(lequal_is_less, ON_DRAW, QUICK, "LEQUAL acts as LESS")
{
    change_func(event, SREF_LEQUAL, SREF_LESS);
}

FAULT(equal_is_gequal, ON_DRAW, QUICK, "EQUAL acts as GEQUAL")
{
    change_func(event, SREF_EQUAL, SREF_GEQUAL);
}

FAULT(notequal_is_always, ON_DRAW, QUICK, "NOTEQUAL acts as ALWAYS")
{
    change_func(event, SREF_NOTEQUAL, SREF_ALWAYS);
}

FAULT(incr_wraps, ON_DRAW, QUICK, "INCR acts as INCR_WRAP")
{
    change_op_on_both_faces(event, SREF_INCR, SREF_INCR_WRAP);
}

FAULT(decr_wraps, ON_DRAW, QUICK, "DECR acts as DECR_WRAP")
{
    change_op_on_both_faces(event, SREF_DECR, SREF_DECR_WRAP);
}

FAULT(wraps_saturate, ON_DRAW, QUICK, "INCR_WRAP and DECR_WRAP saturate")
{
    change_op_on_both_faces(event, SREF_INCR_WRAP, SREF_INCR);
    change_op_on_both_faces(event, SREF_DECR_WRAP, SREF_DECR);
}

FAULT(invert_is_incr, ON_DRAW, QUICK, "INVERT acts as INCR")
{
    change_op_on_both_faces(event, SREF_INVERT, SREF_INCR);
}

FAULT(incr_is_decr, ON_DRAW, QUICK, "INCR acts as DECR, and INCR_WRAP as DECR_WRAP")
{
    change_op_on_both_faces(event, SREF_INCR, SREF_DECR);
    change_op_on_both_faces(event, SREF_INCR_WRAP, SREF_DECR_WRAP);
}

FAULT(replace_is_incr, ON_DRAW, QUICK, "REPLACE acts as INCR")
{
    change_op_on_both_faces(event, SREF_REPLACE, SREF_INCR);
}

FAULT(sfail_zero_keeps, ON_DRAW, QUICK, "ZERO does nothing as the stencil-fail op")
{
    for (EACH_FACE(face)) {
        if (face->ops[SREF_SFAIL] == SREF_ZERO)
            face->ops[SREF_SFAIL] = SREF_KEEP;
    }
}

FAULT(masks_exchanged, ON_DRAW, QUICK, "The front value mask and write mask change places")
{
    event->used.faces[FRONT].value_mask = event->asked.faces[FRONT].write_mask;
    event->used.faces[FRONT].write_mask = event->asked.faces[FRONT].value_mask;
}

FAULT(write_mask_low_runs_only, ON_DRAW, QUICK, "Write masks but 00, 01, 03 and 0f act as ff")
{
    for (EACH_FACE(face)) {
        uint32_t mask = face->write_mask & 0xff;
        if (mask != 0x00 && mask != 0x01 && mask != 0x03 && mask != 0x0f)
            face->write_mask = 0xff;
    }
}

FAULT(write_mask_bit_6_stuck, ON_DRAW, QUICK, "Bit 6 of the write mask is always set")
{
    for (EACH_FACE(face))
        face->write_mask |= 0x40;
}

FAULT(value_mask_ignored, ON_DRAW, QUICK, "The value mask is taken as all ones")
{
    for (EACH_FACE(face))
        face->value_mask = 0xff;
}

FAULT(value_mask_bit_5_lost, ON_DRAW, QUICK, "Bit 5 of the value mask is always clear")
{
    for (EACH_FACE(face))
        face->value_mask &= ~0x20U;
}

FAULT(protected_bits_zeroed, ON_DRAW, QUICK, "A draw that writes stencil zeroes protected bits")
{
    if (!writes_stencil(&event->used))
        return;
    event->repeat = true;
    event->second = event->used;
    event->second.depth_test = false;
    for (int i = 0; i < 4; i++)
        event->second.colour_write[i] = GL_FALSE;
    for (struct sref_face *face = event->second.faces; face < event->second.faces + 2; face++)
        *face = (struct sref_face){SREF_NEVER, 0, 0, ~face->write_mask, {SREF_ZERO}};
}

FAULT(zero_value_mask_blocks_writes, ON_DRAW, QUICK, "Nothing is written if the value mask is 0")
{
    for (EACH_FACE(face)) {
        if (!(face->value_mask & 0xff))
            face->write_mask = 0;
    }
}

FAULT(replace_uses_masked_ref, ON_DRAW, QUICK, "REPLACE writes the ref AND the value mask")
{
    for (EACH_FACE(face))
        face->ref = (int32_t)(sref_clamp_ref(8, face->ref) & face->value_mask);
}

FAULT(incr_stops_at_127, ON_DRAW, FULL, "Under ALWAYS, a depth-pass INCR leaves 127 alone")
{
    const struct sref_face *front = &event->asked.faces[FRONT];
    if (front->func != SREF_ALWAYS || front->ops[SREF_DPPASS] != SREF_INCR ||
        front->ops[SREF_DPFAIL] == SREF_REPLACE || !event->used.stencil_test)
        return;
    struct sref_face *face = &split_stencil_pass(event)->faces[FRONT];
    face->func = SREF_NOTEQUAL;
    face->ref = 127;
    face->value_mask = 0xff;
    face->ops[SREF_SFAIL] = SREF_KEEP;
}
