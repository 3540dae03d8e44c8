#include "diagnosis/hypothesis.h"

#include "base/memory.h"

/* The kinds of fault. A kind has two parameters, and stands for one hypothesis for each pair of
 * their values. The columns are the name, the number of values of each parameter, the subject, and
 * the text, which is NULL if it depends on the parameters. The kinds from NOTHING_DRAWN on are
 * quirks, which no stencil state can express. */
/* clang-format off */
#define FAULT_KINDS(X) \
    X(OP_AS_OP, 8, 8, OP, NULL) \
    X(FUNC_AS_FUNC, 8, 8, COMPARE, NULL) \
    X(SLOT_AS_OP, 3, 8, SLOT, NULL) \
    X(WRITE_MASK_IGNORED, 1, 1, OP, "the write mask is ignored") \
    X(VALUE_MASK_IGNORED, 1, 1, COMPARE, "the value mask is ignored") \
    X(NOTHING_WRITTEN, 1, 1, OP, "nothing is written") \
    X(WRAPS_SATURATE, 1, 1, OP, "they saturate, as INCR and DECR do") \
    X(SATURATES_WRAP, 1, 1, OP, "they wrap, as INCR_WRAP and DECR_WRAP do") \
    X(WRAPPING_EXCHANGED, 1, 1, OP, "the wrapping and saturating ops are exchanged") \
    X(OPS_EXCHANGED, 8, 8, OP, "the two are exchanged") \
    X(INCRS_DECREMENT, 1, 1, OP, "they behave as DECR and DECR_WRAP") \
    X(DECRS_INCREMENT, 1, 1, OP, "they behave as INCR and INCR_WRAP") \
    X(DIRECTIONS_EXCHANGED, 1, 1, OP, "they count the wrong way") \
    X(OPERANDS_EXCHANGED, 1, 1, COMPARE, "ref and stored value change places") \
    X(SLOT_AS_SLOT, 3, 3, SLOT, NULL) \
    X(SLOTS_EXCHANGED, 3, 3, OP, NULL) \
    X(MASKS_EXCHANGED, 1, 1, ANY, "the value mask and the write mask are exchanged") \
    X(VALUE_MASK_AS_WRITE_MASK, 1, 1, OP, "the value mask serves as the write mask") \
    X(WRITE_MASK_AS_VALUE_MASK, 1, 1, COMPARE, "the write mask serves as the value mask") \
    X(OTHER_REF, 1, 1, ANY, "the other face's ref is used") \
    X(OTHER_VALUE_MASK, 1, 1, COMPARE, "the other face's value mask is used") \
    X(OTHER_WRITE_MASK, 1, 1, OP, "the other face's write mask is used") \
    X(OTHER_FUNC, 1, 1, COMPARE, "the other face's func is used") \
    X(OTHER_OPS, 1, 1, OP, "the other face's ops are used") \
    X(OTHER_FACE, 1, 1, ANY, "the other face's state is used") \
    X(VALUE_MASK_BIT, 2, SREF_MAX_BITS, COMPARE, NULL) \
    X(WRITE_MASK_BIT, 2, SREF_MAX_BITS, OP, NULL) \
    X(REF_ZERO, 1, 1, ANY, "the ref acts as 0") \
    X(REF_BIT, 2, SREF_MAX_BITS, ANY, NULL) \
    X(REF_ONE_MORE, 1, 1, ANY, "the ref acts as one more") \
    X(REF_ONE_LESS, 1, 1, ANY, "the ref acts as one less") \
    X(REF_CLAMPED_TO_255, 1, 1, ANY, "the ref is clamped to 255") \
    X(REF_CUT_TO_8_BITS, 1, 1, ANY, "the ref is cut to 8 bits") \
    X(TEST_DISABLED, 1, 1, ANY, "behaves as if the test were disabled") \
    X(NOTHING_DRAWN, 1, 1, ANY, "the draw does nothing") \
    X(SIGNED_COMPARE, 1, 1, COMPARE, "the comparison is signed") \
    X(REF_UNMASKED, 1, 1, COMPARE, "the value mask is not applied to the ref") \
    X(STORED_UNMASKED, 1, 1, COMPARE, "the value mask is not applied to the stored value") \
    X(REPLACE_MASKS_REF, 1, 1, OP, "the value mask is applied to the ref that is written") \
    X(PROTECTED_BITS_ZEROED, 2, 1, OP, "bits outside the write mask are zeroed") \
    X(SATURATES_AT_255, 3, 1, OP, "saturates at 255") \
    X(SFAIL_NEEDS_DEPTH, 1, 1, SLOT, "it runs only where the depth test passes") \
    X(DEPTH_TESTED_FIRST, 1, 1, SLOT, "the dpfail op runs instead, where depth fails too") \
    X(DEPTH_FAILURE_WRITES_NOTHING, 1, 1, OP, "no op runs where the depth test fails") \
    X(SFAIL_THEN_DEPTH_OP, 1, 1, SLOT, "a depth op runs after it") \
    X(FAILED_FRAGMENTS_DRAWN, 1, 1, ANY, "fragments that fail the stencil test are drawn")
/* clang-format on */

#define NAME(name, firsts, seconds, subject, text) name,
enum fault_kind { FAULT_KINDS(NAME) KIND_COUNT };

#define ROW(name, firsts, seconds, subject, text) {firsts, seconds, SUBJECT_##subject, text},
static const struct {
    int firsts, seconds;
    enum subject subject;
    const char *text;
} kinds[KIND_COUNT] = {FAULT_KINDS(ROW)};

struct fault {
    enum fault_kind kind;
    unsigned first, second;
};

static struct fault decode(int hypothesis)
{
    int kind = 0;
    while (kind < KIND_COUNT - 1 && hypothesis >= kinds[kind].firsts * kinds[kind].seconds) {
        hypothesis -= kinds[kind].firsts * kinds[kind].seconds;
        kind++;
    }
    return (struct fault){(enum fault_kind)kind, (unsigned)(hypothesis / kinds[kind].seconds),
                          (unsigned)(hypothesis % kinds[kind].seconds)};
}

int hypothesis_count(void)
{
    int count = 0;
    for (int kind = 0; kind < KIND_COUNT; kind++)
        count += kinds[kind].firsts * kinds[kind].seconds;
    return count;
}

enum subject hypothesis_subject(int hypothesis)
{
    return kinds[decode(hypothesis).kind].subject;
}

char *hypothesis_text(int hypothesis)
{
    struct fault fault = decode(hypothesis);
    switch (fault.kind) {
    case OP_AS_OP:
    case SLOT_AS_OP:
        return sp_format("behaves as %s", sref_op_name((enum sref_op)fault.second));
    case FUNC_AS_FUNC:
        return sp_format("behaves as %s", sref_func_name((enum sref_func)fault.second));
    case SLOT_AS_SLOT:
        return sp_format("the %s op runs instead",
                         sref_outcome_name((enum sref_outcome)fault.second));
    case SLOTS_EXCHANGED:
        return sp_format("the %s and %s ops are exchanged",
                         sref_outcome_name((enum sref_outcome)fault.first),
                         sref_outcome_name((enum sref_outcome)fault.second));
    case VALUE_MASK_BIT:
    case WRITE_MASK_BIT:
    case REF_BIT:
        return sp_format("bit %u of the %s acts as %u", fault.second,
                         fault.kind == REF_BIT          ? "ref"
                         : fault.kind == VALUE_MASK_BIT ? "value mask"
                                                        : "write mask",
                         fault.first);
    default:
        return sp_copy_text(kinds[fault.kind].text);
    }
}

static enum sref_op change_op(struct fault fault, const struct sref_face *state, unsigned slot)
{
    unsigned op = state->ops[slot], step = SREF_INCR_WRAP - SREF_INCR;
    bool wraps = op >= SREF_INCR_WRAP, saturates = op == SREF_INCR || op == SREF_DECR;
    if ((fault.kind == OP_AS_OP || fault.kind == OPS_EXCHANGED) && op == fault.first)
        return (enum sref_op)fault.second;
    if (fault.kind == OPS_EXCHANGED && op == fault.second)
        return (enum sref_op)fault.first;
    if (fault.kind == SLOT_AS_OP && slot == fault.first)
        return (enum sref_op)fault.second;
    if ((fault.kind == SLOT_AS_SLOT || fault.kind == SLOTS_EXCHANGED) && slot == fault.first)
        return state->ops[fault.second];
    if (fault.kind == SLOTS_EXCHANGED && slot == fault.second)
        return state->ops[fault.first];
    bool increments = op == SREF_INCR || op == SREF_INCR_WRAP;
    if ((wraps || saturates) && (fault.kind == DIRECTIONS_EXCHANGED ||
                                 fault.kind == (increments ? INCRS_DECREMENT : DECRS_INCREMENT)))
        return (enum sref_op)(increments ? op + 1 : op - 1);
    if (wraps && (fault.kind == WRAPS_SATURATE || fault.kind == WRAPPING_EXCHANGED))
        return (enum sref_op)(op - step);
    if (saturates && (fault.kind == SATURATES_WRAP || fault.kind == WRAPPING_EXCHANGED))
        return (enum sref_op)(op + step);
    return (enum sref_op)op;
}

static uint32_t force_bit(struct fault fault, uint32_t value)
{
    return (value & ~(1U << fault.second)) | fault.first << fault.second;
}

static void change_masks(struct fault fault, const struct sref_face *right,
                         const struct sref_face *other, struct sref_face *state)
{
    enum fault_kind kind = fault.kind;
    if (kind == VALUE_MASK_IGNORED)
        state->value_mask = ~0U;
    else if (kind == MASKS_EXCHANGED || kind == WRITE_MASK_AS_VALUE_MASK)
        state->value_mask = right->write_mask;
    else if (kind == OTHER_VALUE_MASK)
        state->value_mask = other->value_mask;
    else if (kind == VALUE_MASK_BIT)
        state->value_mask = force_bit(fault, right->value_mask);

    if (kind == WRITE_MASK_IGNORED || kind == NOTHING_WRITTEN)
        state->write_mask = kind == NOTHING_WRITTEN ? 0 : ~0U;
    else if (kind == MASKS_EXCHANGED || kind == VALUE_MASK_AS_WRITE_MASK)
        state->write_mask = right->value_mask;
    else if (kind == OTHER_WRITE_MASK)
        state->write_mask = other->write_mask;
    else if (kind == WRITE_MASK_BIT)
        state->write_mask = force_bit(fault, right->write_mask);
}

static int32_t change_ref(struct fault fault, int32_t ref, int32_t other)
{
    switch (fault.kind) {
    case OTHER_REF:
        return other;
    case REF_ZERO:
        return 0;
    case REF_BIT:
        return (int32_t)force_bit(fault, (uint32_t)ref);
    case REF_ONE_MORE:
        return ref < INT32_MAX ? ref + 1 : ref;
    case REF_ONE_LESS:
        return ref > 0 ? ref - 1 : ref;
    case REF_CLAMPED_TO_255:
        return ref > 255 ? 255 : ref;
    case REF_CUT_TO_8_BITS:
        return ref & 255;
    default:
        return ref;
    }
}

struct behaviour hypothesis_apply(int hypothesis, const struct point *point)
{
    struct fault fault = decode(hypothesis);
    const struct sref_face *right = &point->faces[point->face],
                           *other = &point->faces[!point->face];
    struct sref_face state = *right;
    for (unsigned slot = 0; slot < SREF_OUTCOME_COUNT; slot++)
        state.ops[slot] =
            fault.kind == OTHER_OPS ? other->ops[slot] : change_op(fault, right, slot);
    change_masks(fault, right, other, &state);
    state.ref = change_ref(fault, right->ref, other->ref);
    /* The three bits of a func stand for less, equal and greater. */
    unsigned func = right->func;
    if (fault.kind == OPERANDS_EXCHANGED)
        state.func = (enum sref_func)((func & 1) << 2 | (func & 2) | func >> 2);
    else if (fault.kind == FUNC_AS_FUNC && func == fault.first)
        state.func = (enum sref_func)fault.second;
    else if (fault.kind == OTHER_FUNC)
        state.func = other->func;
    else if (fault.kind == OTHER_FACE)
        state = *other;
    else if (fault.kind == TEST_DISABLED)
        state = sref_face_initial();
    return (struct behaviour){point->bits, state, fault.kind >= NOTHING_DRAWN ? fault.kind : 0,
                              fault.first};
}

struct sref_result behaviour_result(const struct behaviour *behaviour, uint32_t stored,
                                    bool depth_passes)
{
    const struct sref_face *state = &behaviour->state;
    unsigned bits = behaviour->bits, quirk = behaviour->quirk;
    if (!quirk)
        return sref_fragment(bits, state, stored, depth_passes);
    if (quirk == NOTHING_DRAWN || (quirk == DEPTH_FAILURE_WRITES_NOTHING && !depth_passes))
        return (struct sref_result){stored, SREF_SFAIL};
    uint32_t ref = sref_clamp_ref(bits, state->ref), mask = state->value_mask;
    uint32_t sign = quirk == SIGNED_COMPARE ? (sref_max(bits) + 1) / 2 : 0;
    uint32_t left = (quirk == REF_UNMASKED ? ref : ref & mask) ^ sign;
    uint32_t right = (quirk == STORED_UNMASKED ? stored : stored & mask) ^ sign;
    enum sref_outcome by_depth = depth_passes ? SREF_DPPASS : SREF_DPFAIL, outcome = by_depth;
    if (!sref_compare(bits, state->func, (int32_t)left, ~0U, right) &&
        (depth_passes || quirk != DEPTH_TESTED_FIRST))
        outcome = SREF_SFAIL;
    enum sref_op op = state->ops[outcome];
    if (quirk == SFAIL_NEEDS_DEPTH && outcome == SREF_SFAIL && !depth_passes)
        op = SREF_KEEP;
    /* What is above 255 already counts on, comes down or stays, by the variant. */
    if (quirk == SATURATES_AT_255 && op == SREF_INCR && stored >= 255 &&
        (behaviour->variant || stored == 255)) {
        op = behaviour->variant == 1 ? SREF_REPLACE : SREF_KEEP;
        ref = 255;
    }
    uint32_t result =
        sref_update(bits, op, (int32_t)(quirk == REPLACE_MASKS_REF ? ref & mask : ref),
                    state->write_mask, stored);
    /* Whether that happens under KEEP too is the variant. */
    if (quirk == PROTECTED_BITS_ZEROED && state->write_mask &&
        (op != SREF_KEEP || behaviour->variant))
        result &= state->write_mask;
    if (quirk == SATURATES_AT_255 && op == SREF_INCR && stored == sref_max(bits) &&
        !behaviour->variant)
        result = sref_update(bits, SREF_INCR_WRAP, 0, state->write_mask, stored);
    if (quirk == SFAIL_THEN_DEPTH_OP && outcome == SREF_SFAIL)
        result = sref_update(bits, state->ops[by_depth], state->ref, state->write_mask, result);
    return (struct sref_result){result, quirk == FAILED_FRAGMENTS_DRAWN ? by_depth : outcome};
}
