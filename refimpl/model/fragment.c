/* The stencil stage for one fragment, in the order of OpenGL 4.6, section 17.3.3. */
#include "stencilref.h"

struct sref_face sref_face_initial(void)
{
    return (struct sref_face){
        .func = SREF_ALWAYS,
        .ref = 0,
        .value_mask = UINT32_MAX,
        .write_mask = UINT32_MAX,
        .ops = {SREF_KEEP, SREF_KEEP, SREF_KEEP},
    };
}

uint32_t sref_max(unsigned bits)
{
    return (UINT32_C(1) << bits) - 1;
}

uint32_t sref_clamp_ref(unsigned bits, int32_t ref)
{
    if (ref < 0)
        return 0;
    return (uint32_t)ref > sref_max(bits) ? sref_max(bits) : (uint32_t)ref;
}

bool sref_compare(unsigned bits, enum sref_func func, int32_t ref, uint32_t value_mask,
                  uint32_t stored)
{
    /* Without a stencil buffer the test always passes, even under NEVER. */
    if (bits == 0)
        return true;

    uint32_t masked_ref = sref_clamp_ref(bits, ref) & value_mask;
    uint32_t masked_stored = stored & value_mask;
    switch (func) {
    case SREF_NEVER:
        return false;
    case SREF_LESS:
        return masked_ref < masked_stored;
    case SREF_EQUAL:
        return masked_ref == masked_stored;
    case SREF_LEQUAL:
        return masked_ref <= masked_stored;
    case SREF_GREATER:
        return masked_ref > masked_stored;
    case SREF_NOTEQUAL:
        return masked_ref != masked_stored;
    case SREF_GEQUAL:
        return masked_ref >= masked_stored;
    case SREF_ALWAYS:
        break;
    }
    return true;
}

static uint32_t operate(unsigned bits, enum sref_op op, int32_t ref, uint32_t stored)
{
    uint32_t max = sref_max(bits);
    switch (op) {
    case SREF_KEEP:
        break;
    case SREF_ZERO:
        return 0;
    case SREF_REPLACE:
        return sref_clamp_ref(bits, ref);
    case SREF_INCR:
        return stored == max ? max : stored + 1;
    case SREF_DECR:
        return stored == 0 ? 0 : stored - 1;
    case SREF_INVERT:
        return ~stored;
    case SREF_INCR_WRAP:
        return stored == max ? 0 : stored + 1;
    case SREF_DECR_WRAP:
        return stored == 0 ? max : stored - 1;
    }
    return stored;
}

/* Section 17.4.2: only the bits that are set in the write mask change. */
static uint32_t write_masked(unsigned bits, uint32_t value, uint32_t write_mask, uint32_t stored)
{
    return ((value & write_mask) | (stored & ~write_mask)) & sref_max(bits);
}

uint32_t sref_update(unsigned bits, enum sref_op op, int32_t ref, uint32_t write_mask,
                     uint32_t stored)
{
    return write_masked(bits, operate(bits, op, ref, stored), write_mask, stored);
}

uint32_t sref_clear(unsigned bits, int32_t value, uint32_t write_mask, uint32_t stored)
{
    return write_masked(bits, (uint32_t)value, write_mask, stored);
}

struct sref_result sref_fragment(unsigned bits, const struct sref_face *face, uint32_t stored,
                                 bool depth_passes)
{
    enum sref_outcome outcome = SREF_DPPASS;
    if (!sref_compare(bits, face->func, face->ref, face->value_mask, stored))
        outcome = SREF_SFAIL;
    else if (!depth_passes)
        outcome = SREF_DPFAIL;

    return (struct sref_result){
        .stencil = sref_update(bits, face->ops[outcome], face->ref, face->write_mask, stored),
        .outcome = outcome,
    };
}
