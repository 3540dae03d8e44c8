#include "plan/coverage.h"

#include "base/map.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A bit for each stored value of a tile. */
struct value_set {
    uint64_t words[MAX_VALUES / 64];
};

/* What has been seen of the state that a face has now. */
struct progress {
    const struct pair *pair;
    struct value_set reached[SREF_OUTCOME_COUNT];
    unsigned confusable[SREF_OUTCOME_COUNT]; /* ops that no pixel has yet ruled out */
    bool triple_covered;
};

struct coverage_counter {
    const struct plan *plan;
    const struct tile_start *start;
    struct value_set distinct;
    unsigned confusable[SREF_OP_COUNT]; /* the ops that differ from each, at this depth */
    struct progress progress[FACES];
    /* The stored values covered so far, for each choice of all the other inputs. */
    struct {
        struct value_set *items;
        size_t count, capacity;
    } covered;
    struct sp_map covered_index; /* from the key that cover() makes to an index into `covered` */
    struct coverage coverage;
};

enum { WORDS = MAX_VALUES / 64 };

static unsigned set_size(const struct value_set *set)
{
    int size = 0;
    for (size_t word = 0; word < WORDS; word++)
        size += set->words[word] ? __builtin_popcountll(set->words[word]) : 0;
    return (unsigned)size;
}

struct coverage_counter *counter_create(const struct plan *plan, const struct tile_start *start)
{
    struct coverage_counter *counter = sp_alloc(1, sizeof *counter);
    unsigned bits = start->bits;
    counter->plan = plan;
    counter->start = start;
    for (int i = 0; i < plan->distinct; i++)
        counter->distinct.words[i / 64] |= 1ULL << i % 64;
    for (int ops = 0; ops < SREF_OP_COUNT * SREF_OP_COUNT; ops++) {
        enum sref_op op = (enum sref_op)(ops / 8), other = (enum sref_op)(ops % 8);
        uint32_t max = sref_max(bits), samples[] = {0, 1 & max, max};
        for (size_t i = 0; i < SP_COUNT(samples); i++)
            if (sref_update(bits, op, 1, ~0U, samples[i]) !=
                    sref_update(bits, other, 1, ~0U, samples[i]) ||
                (op == SREF_REPLACE) != (other == SREF_REPLACE))
                counter->confusable[op] |= 1U << other;
    }
    return counter;
}

void counter_free(struct coverage_counter *counter)
{
    free(counter->covered.items);
    sp_map_free(&counter->covered_index);
    free(counter);
}

/* Returns how many of the values are new. `what` is a func, or 8 more than an op. */
static unsigned cover(struct coverage_counter *counter, int face, unsigned what, uint32_t mask,
                      int32_t ref, const struct value_set *values)
{
    uint64_t key = (uint64_t)(what * FACES + (unsigned)face + 1) << 32 |
                   (mask & sref_max(counter->start->bits)) << 16 | (uint32_t)ref;
    const struct sp_map_entry *entry = sp_map_find(&counter->covered_index, key);
    if (!entry)
        sp_map_put(&counter->covered_index, key, counter->covered.count);
    struct value_set *covered =
        entry ? &counter->covered.items[entry->value] : SP_APPEND(&counter->covered);
    struct value_set fresh;
    for (size_t word = 0; word < WORDS; word++) {
        fresh.words[word] = values->words[word] & ~covered->words[word];
        covered->words[word] |= fresh.words[word];
    }
    return set_size(&fresh);
}

/* The values that pass the stencil test: those that pass in the half of the tile where depth
 * passes. */
static struct value_set passing_values(const struct coverage_counter *counter,
                                       const struct tile *expected)
{
    struct value_set set = {{0}};
    for (int i = 0; i < counter->plan->value_count; i += 8) {
        uint64_t bytes;
        memcpy(&bytes, &expected->passed[i], sizeof bytes);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        bytes = __builtin_bswap64(bytes);
#endif
        /* Each byte keeps the bit of its own number, and the product adds them in the top one. */
        uint64_t packed = (bytes & 0x8040201008040201ULL) * 0x0101010101010101ULL >> 56;
        set.words[i / 64] |= packed << i % 64;
    }
    return set;
}

static bool ops_differ(const struct coverage_counter *counter, const struct sref_face *state,
                       enum sref_op op, enum sref_op other, const struct value_set *values)
{
    unsigned bits = counter->start->bits;
    for (size_t word = 0; word < WORDS; word++) {
        for (uint64_t left = values->words[word]; left; left &= left - 1) {
            uint32_t stored = counter->plan->values[word * 64 + (size_t)__builtin_ctzll(left)];
            if (sref_update(bits, op, state->ref, state->write_mask, stored) !=
                sref_update(bits, other, state->ref, state->write_mask, stored))
                return true;
        }
    }
    return false;
}

static void add_slot(struct coverage_counter *counter, int face, const struct sref_face *state,
                     int slot, const struct value_set *values, bool counted)
{
    struct progress *progress = &counter->progress[face];
    enum sref_op op = state->ops[slot];
    struct value_set fresh;
    uint64_t any = 0, any_fresh = 0;
    for (size_t word = 0; word < WORDS; word++) {
        any |= values->words[word];
        any_fresh |= fresh.words[word] = values->words[word] & ~progress->reached[slot].words[word];
        progress->reached[slot].words[word] |= values->words[word];
    }
    /* Only REPLACE depends on the ref, so the other ops have nothing new to show on old values. */
    if (counted && (op == SREF_REPLACE ? any : any_fresh))
        counter->coverage.update[face] +=
            cover(counter, face, SREF_FUNC_COUNT + op, state->write_mask,
                  op == SREF_REPLACE ? state->ref : 0, values);
    if (!any || !(state->write_mask & sref_max(counter->start->bits)))
        return;
    for (unsigned left = progress->confusable[slot]; left; left &= left - 1) {
        enum sref_op other = (enum sref_op)__builtin_ctz(left);
        bool replaces = op == SREF_REPLACE || other == SREF_REPLACE;
        if (ops_differ(counter, state, op, other, replaces ? values : &fresh))
            progress->confusable[slot] &= ~(1U << other);
    }
}

void counter_add(struct coverage_counter *counter, const struct pair *pair, int face,
                 const struct sref_face *state, const struct tile *expected)
{
    struct coverage *coverage = &counter->coverage;
    struct progress *progress = &counter->progress[face];
    bool depth_decides = counter->start->depth_decides;
    /* The cross cases meet the same points over and over, and so count only states. */
    bool counted = pair->unique && counter->plan->request.family != FAMILY_CROSS;
    if (progress->pair != pair) {
        *progress = (struct progress){.pair = pair};
        for (int slot = 0; slot < SREF_OUTCOME_COUNT; slot++)
            progress->confusable[slot] = counter->confusable[state->ops[slot]];
        coverage->states[face] += pair->unique;
    }
    struct value_set passing = passing_values(counter, expected), failing;
    unsigned passes = set_size(&passing);
    uint64_t *fragments = coverage->fragments[state->func];
    fragments[state->ops[SREF_SFAIL]] += 2 * ((unsigned)counter->plan->value_count - passes);
    fragments[state->ops[depth_decides ? SREF_DPFAIL : SREF_DPPASS]] += passes;
    fragments[state->ops[SREF_DPPASS]] += passes;
    for (size_t word = 0; word < WORDS; word++) {
        passing.words[word] &= counter->distinct.words[word];
        failing.words[word] = counter->distinct.words[word] & ~passing.words[word];
    }
    if (counted)
        coverage->compare[face] +=
            cover(counter, face, state->func, state->value_mask, state->ref, &counter->distinct);
    add_slot(counter, face, state, SREF_SFAIL, &failing, counted);
    add_slot(counter, face, state, SREF_DPPASS, &passing, counted);
    if (depth_decides)
        add_slot(counter, face, state, SREF_DPFAIL, &passing, counted);
    if (!progress->triple_covered &&
        !(progress->confusable[0] | progress->confusable[1] | progress->confusable[2])) {
        progress->triple_covered = coverage->triples[face][triple_of(state)] = true;
        coverage->triple_states[face] += pair->unique;
    }
}

struct coverage *counter_coverage(struct coverage_counter *counter)
{
    return &counter->coverage;
}

void coverage_add(struct coverage *sum, const struct coverage *more)
{
    for (int face = 0; face < FACES; face++) {
        sum->compare[face] += more->compare[face];
        sum->update[face] += more->update[face];
        sum->states[face] += more->states[face];
        sum->triple_states[face] += more->triple_states[face];
        for (int triple = 0; triple < TRIPLES; triple++)
            sum->triples[face][triple] |= more->triples[face][triple];
    }
    for (int func = 0; func < SREF_FUNC_COUNT; func++) {
        for (int op = 0; op < SREF_OP_COUNT; op++) {
            sum->fragments[func][op] += more->fragments[func][op];
            sum->wrong[func][op] += more->wrong[func][op];
        }
    }
}
