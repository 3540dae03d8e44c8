/* The stencil calls of the API: what they set, what they refuse, and what queries return. */
#include "stencilref.h"

#include <string.h>

enum {
    FRONT = 0x0404,
    BACK = 0x0405,
    FRONT_AND_BACK = 0x0408,
    STENCIL_BUFFER_BIT = 0x0400,
    ENABLE_BIT = 0x2000,
    STENCIL_TEST = 0x0B90,
    STENCIL_CLEAR_VALUE = 0x0B91,
    STENCIL_BITS = 0x0D57,
    STENCIL_TEST_TWO_SIDE = 0x8910,
    ACTIVE_STENCIL_FACE = 0x8911,
};

enum { EITHER_SEPARATE = SREF_FEATURE_SEPARATE | SREF_FEATURE_ATI_SEPARATE };

/* A choice of state sets has the bit 1 << set for each. None stands for an invalid face. */
enum { FRONT_SET = 1 << SREF_FRONT, BACK_SET = 1 << SREF_BACK };

static enum sref_error raise_error(struct sref_state *state, enum sref_error error)
{
    if (state->error == SREF_NO_ERROR)
        state->error = error;
    return error;
}

/* Whether a call may go on, given the features of which it needs any one. */
static enum sref_error admit(struct sref_state *state, unsigned features, bool enums_are_valid)
{
    if (state->in_begin_end || (features && !(state->features & features)))
        return raise_error(state, SREF_INVALID_OPERATION);
    return enums_are_valid ? SREF_NO_ERROR : raise_error(state, SREF_INVALID_ENUM);
}

static unsigned active_sets(const struct sref_state *state)
{
    return state->back_is_active ? 1 << SREF_TWO_SIDE_BACK : FRONT_SET | BACK_SET;
}

static unsigned named_sets(uint32_t face)
{
    return (face == FRONT || face == FRONT_AND_BACK ? FRONT_SET : 0) |
           (face == BACK || face == FRONT_AND_BACK ? BACK_SET : 0);
}

struct sref_state sref_state_initial(unsigned features)
{
    struct sref_state state = {.features = features};
    for (int set = 0; set < SREF_SET_COUNT; set++)
        state.sets[set] = sref_face_initial();
    return state;
}

struct sref_face sref_state_face(const struct sref_state *state, bool back_facing)
{
    if (!state->enabled)
        return sref_face_initial();
    if (!back_facing)
        return state->sets[SREF_FRONT];
    return state->sets[state->two_side_enabled ? SREF_TWO_SIDE_BACK : SREF_BACK];
}

static enum sref_error set_func(struct sref_state *state, unsigned features, unsigned sets,
                                uint32_t gl_func, int32_t ref, uint32_t mask)
{
    enum sref_func func = SREF_NEVER;
    enum sref_error error = admit(state, features, sets && sref_func_from_gl(gl_func, &func));
    for (int set = 0; !error && set < SREF_SET_COUNT; set++) {
        if (sets >> set & 1) {
            state->sets[set].func = func;
            state->sets[set].ref = ref;
            state->sets[set].value_mask = mask;
        }
    }
    return error;
}

static bool accept_op(const struct sref_state *state, uint32_t value, enum sref_op *op)
{
    if (!sref_op_from_gl(value, op))
        return false;
    return (*op != SREF_INCR_WRAP && *op != SREF_DECR_WRAP) || state->features & SREF_FEATURE_WRAP;
}

static enum sref_error set_ops(struct sref_state *state, unsigned features, unsigned sets,
                               uint32_t sfail, uint32_t dpfail, uint32_t dppass)
{
    enum sref_op ops[SREF_OUTCOME_COUNT];
    bool valid = sets && accept_op(state, sfail, &ops[SREF_SFAIL]) &&
                 accept_op(state, dpfail, &ops[SREF_DPFAIL]) &&
                 accept_op(state, dppass, &ops[SREF_DPPASS]);
    enum sref_error error = admit(state, features, valid);
    for (int set = 0; !error && set < SREF_SET_COUNT; set++) {
        if (sets >> set & 1)
            memcpy(state->sets[set].ops, ops, sizeof ops);
    }
    return error;
}

static enum sref_error set_mask(struct sref_state *state, unsigned features, unsigned sets,
                                uint32_t mask)
{
    enum sref_error error = admit(state, features, sets != 0);
    for (int set = 0; !error && set < SREF_SET_COUNT; set++) {
        if (sets >> set & 1)
            state->sets[set].write_mask = mask;
    }
    return error;
}

enum sref_error sref_stencil_func(struct sref_state *state, uint32_t func, int32_t ref,
                                  uint32_t mask)
{
    return set_func(state, 0, active_sets(state), func, ref, mask);
}

enum sref_error sref_stencil_op(struct sref_state *state, uint32_t sfail, uint32_t dpfail,
                                uint32_t dppass)
{
    return set_ops(state, 0, active_sets(state), sfail, dpfail, dppass);
}

enum sref_error sref_stencil_mask(struct sref_state *state, uint32_t mask)
{
    return set_mask(state, 0, active_sets(state), mask);
}

enum sref_error sref_stencil_func_separate(struct sref_state *state, uint32_t face, uint32_t func,
                                           int32_t ref, uint32_t mask)
{
    return set_func(state, SREF_FEATURE_SEPARATE, named_sets(face), func, ref, mask);
}

enum sref_error sref_stencil_op_separate(struct sref_state *state, uint32_t face, uint32_t sfail,
                                         uint32_t dpfail, uint32_t dppass)
{
    return set_ops(state, EITHER_SEPARATE, named_sets(face), sfail, dpfail, dppass);
}

enum sref_error sref_stencil_mask_separate(struct sref_state *state, uint32_t face, uint32_t mask)
{
    return set_mask(state, SREF_FEATURE_SEPARATE, named_sets(face), mask);
}

enum sref_error sref_stencil_func_separate_ati(struct sref_state *state, uint32_t front_func,
                                               uint32_t back_func, int32_t ref, uint32_t mask)
{
    enum sref_func unused;
    unsigned front = sref_func_from_gl(back_func, &unused) ? FRONT_SET : 0;
    enum sref_error error =
        set_func(state, SREF_FEATURE_ATI_SEPARATE, front, front_func, ref, mask);
    return error ? error : set_func(state, 0, BACK_SET, back_func, ref, mask);
}

enum sref_error sref_active_stencil_face(struct sref_state *state, uint32_t face)
{
    enum sref_error error = admit(state, SREF_FEATURE_TWO_SIDE, face == FRONT || face == BACK);
    if (!error)
        state->back_is_active = face == BACK;
    return error;
}

enum sref_error sref_clear_stencil(struct sref_state *state, int32_t value)
{
    enum sref_error error = admit(state, 0, true);
    if (!error)
        state->clear_value = value;
    return error;
}

enum sref_error sref_begin(struct sref_state *state)
{
    enum sref_error error = admit(state, 0, true);
    state->in_begin_end = true;
    return error;
}

enum sref_error sref_end(struct sref_state *state)
{
    if (!state->in_begin_end)
        return raise_error(state, SREF_INVALID_OPERATION);
    state->in_begin_end = false;
    return SREF_NO_ERROR;
}

enum sref_error sref_set_enabled(struct sref_state *state, uint32_t capability, bool enabled)
{
    bool two_side = capability == STENCIL_TEST_TWO_SIDE && state->features & SREF_FEATURE_TWO_SIDE;
    enum sref_error error = admit(state, 0, capability == STENCIL_TEST || two_side);
    if (!error)
        *(two_side ? &state->two_side_enabled : &state->enabled) = enabled;
    return error;
}

enum sref_error sref_pop_attrib(struct sref_state *state, const struct sref_state *saved,
                                uint32_t mask)
{
    enum sref_error error = admit(state, 0, true);
    if (!error && mask & (STENCIL_BUFFER_BIT | ENABLE_BIT)) {
        state->enabled = saved->enabled;
        state->two_side_enabled = saved->two_side_enabled;
    }
    if (!error && mask & STENCIL_BUFFER_BIT) {
        memmove(state->sets, saved->sets, sizeof state->sets);
        state->clear_value = saved->clear_value;
        state->back_is_active = saved->back_is_active;
    }
    return error;
}

/* The seven queries of a face. ATI_separate_stencil has back twins of the first four alone. */
enum { FACE_QUERY_COUNT = 7, ATI_QUERY_COUNT = 4 };
static const uint32_t active_queries[FACE_QUERY_COUNT] = {0x0B92, 0x0B94, 0x0B95, 0x0B96,
                                                          0x0B97, 0x0B93, 0x0B98};
static const uint32_t back_queries[FACE_QUERY_COUNT] = {0x8800, 0x8801, 0x8802, 0x8803,
                                                        0x8CA3, 0x8CA4, 0x8CA5};

static int64_t face_item(const struct sref_face *face, unsigned bits, int query)
{
    const int64_t items[FACE_QUERY_COUNT] = {
        sref_func_to_gl(face->func),
        sref_op_to_gl(face->ops[SREF_SFAIL]),
        sref_op_to_gl(face->ops[SREF_DPFAIL]),
        sref_op_to_gl(face->ops[SREF_DPPASS]),
        sref_clamp_ref(bits, face->ref),
        face->value_mask,
        face->write_mask,
    };
    return items[query];
}

static bool look_up(const struct sref_state *state, unsigned bits, uint32_t name, int64_t *value)
{
    const struct sref_face *active =
        &state->sets[state->back_is_active ? SREF_TWO_SIDE_BACK : SREF_FRONT];
    for (int query = 0; query < FACE_QUERY_COUNT; query++) {
        if (name == active_queries[query]) {
            *value = face_item(active, bits, query);
            return true;
        }
        if (name == back_queries[query]) {
            *value = face_item(&state->sets[SREF_BACK], bits, query);
            return state->features &
                   (query < ATI_QUERY_COUNT ? EITHER_SEPARATE : SREF_FEATURE_SEPARATE);
        }
    }
    switch (name) {
    case STENCIL_TEST:
        *value = state->enabled;
        return true;
    case STENCIL_CLEAR_VALUE:
        *value = state->clear_value;
        return true;
    case STENCIL_BITS:
        *value = bits;
        return true;
    case STENCIL_TEST_TWO_SIDE:
        *value = state->two_side_enabled;
        return state->features & SREF_FEATURE_TWO_SIDE;
    case ACTIVE_STENCIL_FACE:
        *value = state->back_is_active ? BACK : FRONT;
        return state->features & SREF_FEATURE_TWO_SIDE;
    default:
        return false;
    }
}

enum sref_error sref_get(struct sref_state *state, unsigned bits, uint32_t name, int64_t *value)
{
    int64_t found = 0;
    enum sref_error error = admit(state, 0, look_up(state, bits, name, &found));
    if (!error)
        *value = found;
    return error;
}

enum sref_error sref_get_error(struct sref_state *state)
{
    if (admit(state, 0, true))
        return SREF_NO_ERROR;
    enum sref_error error = state->error;
    state->error = SREF_NO_ERROR;
    return error;
}
