#include "faults.h"

/* Gives the right result, except that `op` leaves `value` when it runs. */
static struct sref_result with_op_giving(unsigned bits, const struct sref_face *face,
                                         uint32_t stored, bool depth_passes, enum sref_op op,
                                         uint32_t value)
{
    struct sref_result result = sref_fragment(bits, face, stored, depth_passes);
    if (face->ops[result.outcome] == op)
        result.stencil = ((value ^ stored) & face->write_mask & sref_max(bits)) ^ stored;
    return result;
}

#define FRAGMENT_FAULT(name)                                                                       \
    static struct sref_result name(unsigned bits, struct sref_face face, uint32_t stored,          \
                                   bool depth_passes)

FRAGMENT_FAULT(saturate_at_255)
{
    return with_op_giving(bits, &face, stored, depth_passes, SREF_INCR,
                          stored == 255 ? 255 : stored + 1);
}

FRAGMENT_FAULT(wrap_to_255)
{
    return with_op_giving(bits, &face, stored, depth_passes, SREF_DECR_WRAP,
                          stored ? stored - 1 : 255);
}

FRAGMENT_FAULT(invert_8_bits)
{
    return with_op_giving(bits, &face, stored, depth_passes, SREF_INVERT, stored ^ 0xff);
}

FRAGMENT_FAULT(lose_borrow_at_4096)
{
    uint32_t value = stored == 0 ? 0 : stored == 4096 ? 8191 : stored - 1;
    return with_op_giving(bits, &face, stored, depth_passes, SREF_DECR, value);
}

FRAGMENT_FAULT(clamp_ref_to_8_bits)
{
    face.ref = (int32_t)(sref_clamp_ref(8, face.ref) & sref_max(bits));
    return sref_fragment(bits, &face, stored, depth_passes);
}

FRAGMENT_FAULT(cut_value_mask)
{
    face.value_mask &= 0xff;
    return sref_fragment(bits, &face, stored, depth_passes);
}

FRAGMENT_FAULT(widen_write_mask)
{
    face.write_mask |= ~0xffU;
    return sref_fragment(bits, &face, stored, depth_passes);
}

FRAGMENT_FAULT(compare_signed)
{
    uint32_t sign = (sref_max(bits) + 1) / 2;
    bool passes = sref_compare(bits, face.func, (int32_t)(sref_clamp_ref(bits, face.ref) ^ sign),
                               face.value_mask, stored ^ sign);
    face.func = passes ? SREF_ALWAYS : SREF_NEVER;
    return sref_fragment(bits, &face, stored, depth_passes);
}

FRAGMENT_FAULT(miss_at_one_value_mask)
{
    if (face.func == SREF_LEQUAL && (face.value_mask & sref_max(bits)) == 0x2b5)
        face.func = SREF_LESS;
    return sref_fragment(bits, &face, stored, depth_passes);
}

FRAGMENT_FAULT(miss_at_one_write_mask)
{
    if ((face.write_mask & sref_max(bits)) != 0x1c9)
        return sref_fragment(bits, &face, stored, depth_passes);
    return with_op_giving(bits, &face, stored, depth_passes, SREF_INCR, stored + 1);
}

static uint32_t clear_8_bits(unsigned bits, int32_t value, uint32_t write_mask, uint32_t stored)
{
    /* The driver asks with -1 to learn which bits it may write. */
    uint32_t cut = value == -1 ? UINT32_MAX : (uint32_t)value & 0xff;
    return ((cut ^ stored) & write_mask & sref_max(bits)) ^ stored;
}

static unsigned always_8(unsigned bits)
{
    return bits ? 8 : 0;
}

const struct depth_fault depth_faults[] = {
    {"saturate-at-255", "1,4,16", "quick", "INCR saturates at 255", .fragment = saturate_at_255},
    {"wrap-to-255", "9,16", "quick", "DECR_WRAP takes 0 to 255", .fragment = wrap_to_255},
    {"invert-8-bits", "9,16", "quick", "INVERT flips 8 bits", .fragment = invert_8_bits},
    {"borrow-lost-at-4096", "16", "full", "DECR of 4096 leaves bit 12 set",
     .fragment = lose_borrow_at_4096},
    {"ref-clamped-to-8-bits", "4,16", "quick", "The ref is clamped to 255, then cut",
     .fragment = clamp_ref_to_8_bits},
    {"value-mask-8-bits", "12", "quick", "The value mask is cut to 8 bits",
     .fragment = cut_value_mask},
    {"write-mask-8-bits", "12", "quick", "Bits above the eighth are always written",
     .fragment = widen_write_mask},
    {"compare-signed", "5,8,16", "quick", "The top bit is taken as a sign",
     .fragment = compare_signed},
    {"lequal-value-mask-2b5", "10", "exhaustive", "LEQUAL with value mask 0x2b5 acts as LESS",
     .fragment = miss_at_one_value_mask},
    {"incr-write-mask-1c9", "10", "exhaustive", "INCR with write mask 0x1c9 wraps",
     .fragment = miss_at_one_write_mask},
    {"clear-8-bits", "16", "quick", "The clear value is cut to 8 bits", .clear = clear_8_bits},
    {"query-ref-8-bits", "4,16", "full", "Queries clamp the ref to 255", .query_bits = always_8},
    {0},
};
