#include "plan/plan.h"

#include "base/memory.h"
#include "plan/random.h"

#include <stdlib.h>

const char *family_name(enum sweep_family family)
{
    static const char *const names[] = {"two_sided", "one_sided", "sample", "sample_one_sided",
                                        "surface",   "context",   "cross",  "wide"};
    return names[family];
}

int triple_of(const struct sref_face *face)
{
    return (int)((face->ops[0] * SREF_OP_COUNT + face->ops[1]) * SREF_OP_COUNT + face->ops[2]);
}

void triple_set(struct sref_face *face, int triple)
{
    for (int slot = SREF_DPPASS; slot >= 0; slot--, triple /= SREF_OP_COUNT)
        face->ops[slot] = (enum sref_op)(triple % SREF_OP_COUNT);
}

static uint32_t plan_max(const struct plan *plan)
{
    return sref_max(plan->request.bits);
}

static void add_value(struct plan *plan, uint32_t value)
{
    value &= plan_max(plan);
    for (int i = 0; i < plan->distinct; i++)
        if (plan->values[i] == value)
            return;
    if (plan->distinct < plan->value_count)
        plan->values[plan->distinct++] = (uint16_t)value;
}

/* The ends of the range, where ops saturate; both sides of each power of two, where a carry ends;
 * and then seeded values. */
static void choose_values(struct plan *plan, int count)
{
    uint32_t max = plan_max(plan);
    uint64_t seed = plan->request.bits > 8 ? (uint64_t)plan->request.index : 0;
    plan->value_count = count;
    /* Where they all fit, they go in order, which an atlas can seed with few draws. */
    for (uint32_t value = 0; value <= max && max < (uint32_t)count; value++)
        plan->values[plan->distinct++] = (uint16_t)value;
    add_value(plan, 0);
    add_value(plan, max);
    for (unsigned bit = 0; bit < plan->request.bits; bit++) {
        add_value(plan, 1U << bit);
        add_value(plan, (1U << bit) - 1);
    }
    for (unsigned bit = 0; bit < plan->request.bits; bit++)
        add_value(plan, ~(1U << bit));
    while (plan->distinct < count && (uint32_t)plan->distinct <= max)
        add_value(plan, random_next(&seed));
    for (int i = plan->distinct; i < count; i++)
        plan->values[i] = plan->values[i - plan->distinct];
}

static struct pair *add_pair(struct plan *plan, struct sref_face front, struct sref_face back)
{
    plan->pairs = sp_grow(plan->pairs, &plan->capacity, plan->count + 1, sizeof *plan->pairs);
    struct pair *pair = &plan->pairs[plan->count++];
    *pair = (struct pair){{front, plan->one_sided ? front : back}, .unique = true};
    for (int i = 0; i < FACES * SREF_OUTCOME_COUNT; i++) {
        enum sref_op *op = &pair->faces[i / SREF_OUTCOME_COUNT].ops[i % SREF_OUTCOME_COUNT];
        if (!(plan->request.features & SREF_FEATURE_WRAP) && *op >= SREF_INCR_WRAP)
            *op = *op == SREF_INCR_WRAP ? SREF_INCR : SREF_DECR;
    }
    return pair;
}

/* The two faces take the refs in opposite orders, so that a face with the other's ref shows. */
static void set_refs(const struct plan *plan, struct pair *pair, int face, const uint32_t *refs,
                     int count)
{
    pair->ref_count = count;
    for (int i = 0; i < count; i++)
        pair->refs[face][face ? count - 1 - i : i] = (uint16_t)(refs[i] & plan_max(plan));
}

static void set_boundary_refs(const struct plan *plan, struct pair *pair, uint64_t *seed)
{
    uint32_t max = plan_max(plan), values = (uint32_t)plan->distinct;
    uint32_t refs[MAX_REFS] = {0, 1, max / 2, max / 2 + 1, max - 1, max};
    refs[6] = plan->values[random_next(seed) % values];
    refs[7] = plan->values[random_next(seed) % values];
    for (int face = 0; face < FACES; face++)
        set_refs(plan, pair, face, refs, MAX_REFS);
}

/* Under EQUAL, the only stored value that passes is the ref. The last two are those at which INCR
 * and DECR carry into the lowest bit that may be written. */
static void set_carry_refs(const struct plan *plan, struct pair *pair, const uint32_t *extra)
{
    for (int face = 0; face < FACES; face++) {
        uint32_t mask = pair->faces[face].write_mask, lowest = mask & -mask;
        uint32_t refs[] = {0, plan_max(plan), lowest, lowest > 1 ? lowest - 1 : 2,
                           extra ? *extra : 0};
        set_refs(plan, pair, face, refs, extra ? 5 : 4);
    }
}

/* The mask of a case, or its complement. Above 8 bits its high byte is seeded. */
static uint32_t case_mask(const struct plan *plan, int complement)
{
    uint64_t seed = (uint64_t)plan->request.index;
    uint32_t width = plan_max(plan) | 0xff, mask = (uint32_t)plan->request.index;
    if (mask)
        mask |= random_next(&seed) << 8;
    return (complement ? ~mask : mask) & width;
}

/* Below 8 bits, masks that differ only in bits that do not count belong to the first case. */
static bool case_owns_masks(const struct plan *plan)
{
    return (uint32_t)plan->request.index <= plan_max(plan) / 2;
}

/* The slots that every stored value reaches under some ref, whatever the value mask. In the first
 * three, each does so under every ref, as REPLACE needs. */
static const struct {
    enum sref_func func;
    enum sref_outcome slot;
} whole_slots[] = {
    {SREF_NEVER, SREF_SFAIL},   {SREF_ALWAYS, SREF_DPFAIL}, {SREF_ALWAYS, SREF_DPPASS},
    {SREF_LESS, SREF_SFAIL},    {SREF_GREATER, SREF_SFAIL}, {SREF_LEQUAL, SREF_DPFAIL},
    {SREF_LEQUAL, SREF_DPPASS}, {SREF_GEQUAL, SREF_DPFAIL}, {SREF_GEQUAL, SREF_DPPASS},
};

/* Spreads the triples, so that the four of a case have little in common. 149 is odd. */
static int case_triple(const struct plan *plan, int number)
{
    return (plan->request.index * 4 + number) * 149 % TRIPLES;
}

/* A state for each func, with a mask as the value mask and its complement as the write mask. As the
 * two share no bit, which op runs is independent of the bits that it writes. */
static void make_mask_states(const struct plan *plan, int complement, struct sref_face *states)
{
    uint32_t mask = case_mask(plan, complement), turn = mask & 0xff;
    uint64_t seed = turn;
    for (int func = 0; func < SREF_FUNC_COUNT; func++) {
        states[func] = (struct sref_face){
            (enum sref_func)func, 0, mask, case_mask(plan, !complement), {SREF_KEEP}};
        triple_set(&states[func], (int)(random_next(&seed) % TRIPLES));
    }
    uint32_t others = turn;
    for (size_t i = 0; i < SP_COUNT(whole_slots); i++) {
        uint32_t op = i == turn % 3 ? SREF_REPLACE : (SREF_REPLACE + 1 + others++ % 7) % 8;
        states[whole_slots[i].func].ops[whole_slots[i].slot] = (enum sref_op)op;
    }
    /* These two funcs send every stored value to all three slots. */
    triple_set(&states[SREF_EQUAL], case_triple(plan, complement * 2));
    triple_set(&states[SREF_NOTEQUAL], case_triple(plan, complement * 2 + 1));
}

static void plan_two_sided(struct plan *plan)
{
    struct sref_face states[2][SREF_FUNC_COUNT];
    uint32_t max = plan_max(plan);
    for (int side = 0; side < 2; side++)
        make_mask_states(plan, side, states[side]);
    for (int side = 0; side < 2; side++) {
        for (int func = 0; func < SREF_FUNC_COUNT; func++) {
            int other = (func + 1 + plan->request.index % 7) % SREF_FUNC_COUNT;
            add_pair(plan, states[side][func], states[!side][other])->unique =
                case_owns_masks(plan);
        }
        struct sref_face equal = states[side][SREF_EQUAL], unequal = states[side][SREF_NOTEQUAL];
        if (!max || ((equal.value_mask & max) && (equal.write_mask & max) > 1))
            continue;
        /* These masks would hide the triples, which therefore run again. */
        equal.value_mask = unequal.value_mask = 1;
        equal.write_mask = unequal.write_mask = max;
        add_pair(plan, equal, unequal)->unique = false;
        add_pair(plan, unequal, equal)->unique = false;
    }
}

static void plan_one_sided(struct plan *plan)
{
    uint64_t seed = (uint64_t)plan->request.index;
    for (int i = 0; i < 2 * SREF_FUNC_COUNT; i++) {
        uint32_t mask = case_mask(plan, i / SREF_FUNC_COUNT);
        struct sref_face state = {
            (enum sref_func)(i % SREF_FUNC_COUNT), 0, mask, mask, {SREF_KEEP}};
        /* The slot that ref 0 or the greatest ref, between them, sends every stored value to. */
        bool passing = sref_compare(1, state.func, 0, 1, 0);
        if (mask & plan_max(plan) && (state.func == SREF_EQUAL || state.func == SREF_NOTEQUAL))
            passing = !passing;
        uint32_t op = (uint32_t)i + mask;
        state.ops[passing ? SREF_DPPASS : SREF_SFAIL] = (enum sref_op)(op % 8);
        state.ops[passing ? SREF_SFAIL : SREF_DPPASS] = (enum sref_op)((op + 1 + mask / 8 % 7) % 8);
        state.ops[SREF_DPFAIL] = (enum sref_op)(random_next(&seed) % 8);
        struct pair *pair = add_pair(plan, state, state);
        pair->unique = case_owns_masks(plan);
        if ((mask & 0xff) != 0xff)
            set_boundary_refs(plan, pair, &seed);
    }
}

/* Each half of the 64 has every func, every op in every slot, and each mask bit both alone and
 * alone missing, in both masks. Together they have every func with every op in every slot. */
static struct sref_face sample_state(const struct plan *plan, int index)
{
    int half = index / 32, row = index % 32 / 8, func = index % 8;
    int op = 2 * row + (func + half) % 2, comparing = (row * 6 + func + 23) % 24;
    uint32_t max = plan_max(plan);
    uint32_t value_bit = 0x101U << comparing % 8, write_bit = 0x101U << (func + 4 * half) % 8;
    uint32_t value_masks[] = {value_bit, max, ~value_bit};
    uint32_t write_masks[] = {max, write_bit, max, ~write_bit};
    return (struct sref_face){(enum sref_func)func,
                              0,
                              value_masks[(comparing / 8 + half) % 3] & (max | 0xff),
                              write_masks[row] & (max | 0xff),
                              {(enum sref_op)op, (enum sref_op)((op + 1 + func % 3 * 2) % 8),
                               (enum sref_op)((op + 2 + func / 4 * 4) % 8)}};
}

static void plan_sample(struct plan *plan)
{
    uint64_t seed = 0;
    int count = plan->request.family == FAMILY_SAMPLE || plan->one_sided ? 64 : 32;
    for (int i = 0; i < count; i++) {
        int other = (i / 32 ^ 1) * 32 + (i + 11) % 32;
        set_boundary_refs(plan, add_pair(plan, sample_state(plan, i), sample_state(plan, other)),
                          &seed);
    }
}

static void plan_cross(struct plan *plan)
{
    uint32_t max = plan_max(plan);
    uint64_t seed = (uint64_t)plan->request.index;
    struct sref_face state = {.func = (enum sref_func)(plan->request.index / TRIPLES),
                              .value_mask = max,
                              .write_mask = max};
    triple_set(&state, plan->request.index % TRIPLES);
    for (uint32_t low = 0; low <= max && low <= 0xff; low++) {
        struct sref_face testing = state, writing = state;
        testing.value_mask = writing.write_mask = (low | random_next(&seed) << 8) & max;
        set_carry_refs(plan, add_pair(plan, testing, writing), NULL);
        set_carry_refs(plan, add_pair(plan, writing, testing), NULL);
    }
}

static void plan_wide(struct plan *plan)
{
    uint32_t max = plan_max(plan);
    uint64_t seed = (uint64_t)plan->request.index;
    for (uint32_t high = 0; high <= max >> 8; high++) {
        for (int i = 0; i < 2 * SREF_FUNC_COUNT * SREF_OP_COUNT; i++) {
            uint32_t mask = (high << 8 | (uint32_t)plan->request.index) ^ (i / 64 ? max : 0);
            enum sref_op op = (enum sref_op)(i % 8);
            struct sref_face state = {
                (enum sref_func)(i / 8 % 8), 0, mask, max ^ mask, {op, op, op}};
            struct sref_face other = state;
            other.value_mask = state.write_mask;
            other.write_mask = state.value_mask;
            uint32_t ref = random_next(&seed);
            set_carry_refs(plan, add_pair(plan, state, other), &ref);
        }
    }
}

void plan_make(struct plan *plan, struct plan_request request)
{
    static void (*const planners[FAMILY_COUNT])(struct plan *) = {
        plan_two_sided, plan_one_sided, plan_sample, plan_sample,
        plan_sample,    plan_sample,    plan_cross,  plan_wide};
    enum sweep_family family = request.family;
    bool many_states = family == FAMILY_CROSS || family == FAMILY_WIDE;
    *plan = (struct plan){.request = request,
                          .one_sided = family == FAMILY_ONE_SIDED ||
                                       family == FAMILY_SAMPLE_ONE_SIDED ||
                                       !(request.features & SREF_FEATURE_SEPARATE),
                          .depth_test = family != FAMILY_ONE_SIDED,
                          .indicator = family == FAMILY_TWO_SIDED || many_states ? INDICATOR_DEPTH
                                       : family == FAMILY_ONE_SIDED              ? INDICATOR_FLOAT
                                                                    : INDICATOR_COLOUR};
    choose_values(plan, many_states ? FEW_VALUES : MAX_VALUES);
    planners[family](plan);
}

void plan_free(struct plan *plan)
{
    free(plan->pairs);
    *plan = (struct plan){0};
}

int plan_ref_count(const struct plan *plan, const struct pair *pair)
{
    return pair->ref_count ? pair->ref_count : plan->distinct;
}

size_t plan_draw_count(const struct plan *plan)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->count; i++)
        count += (size_t)plan_ref_count(plan, &plan->pairs[i]);
    return count;
}

struct sref_face plan_face(const struct plan *plan, const struct pair *pair, int face, int ref)
{
    face = plan->one_sided ? 0 : face;
    struct sref_face state = pair->faces[face];
    state.ref = pair->ref_count ? pair->refs[face][ref]
                                : plan->values[face ? plan->distinct - 1 - ref : ref];
    return state;
}
