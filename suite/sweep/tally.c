#include "sweep/tally.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* The stored values that are covered along with one choice of everything else. */
struct row {
    uint64_t key; /* 0 for none */
    struct value_set values;
};

/* What has been seen of the state that a face has now. */
struct progress {
    const struct pair *pair;
    struct value_set reached[SREF_OUTCOME_COUNT];
    unsigned rivals[SREF_OUTCOME_COUNT]; /* ops that no pixel has yet told from the slot's own */
    bool told;
};

struct tally {
    const struct plan *plan;
    const struct tile_start *start;
    struct value_set distinct;
    unsigned rivals[SREF_OP_COUNT]; /* the ops that differ from each, at this depth */
    struct progress progress[FACES];
    struct row *rows; /* a hash table, at most half full */
    size_t row_count, row_capacity;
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

struct tally *tally_create(const struct plan *plan, const struct tile_start *start)
{
    struct tally *tally = sp_alloc(1, sizeof *tally);
    unsigned bits = start->bits;
    tally->plan = plan;
    tally->start = start;
    for (int i = 0; i < plan->distinct; i++)
        tally->distinct.words[i / 64] |= 1ULL << i % 64;
    for (int ops = 0; ops < SREF_OP_COUNT * SREF_OP_COUNT; ops++) {
        enum sref_op op = (enum sref_op)(ops / 8), rival = (enum sref_op)(ops % 8);
        uint32_t max = sref_max(bits), telling[] = {0, 1 & max, max};
        for (size_t i = 0; i < SP_COUNT(telling); i++)
            if (sref_update(bits, op, 1, ~0U, telling[i]) !=
                    sref_update(bits, rival, 1, ~0U, telling[i]) ||
                (op == SREF_REPLACE) != (rival == SREF_REPLACE))
                tally->rivals[op] |= 1U << rival;
    }
    return tally;
}

void tally_free(struct tally *tally)
{
    free(tally->rows);
    free(tally);
}

static struct row *find_row(struct row *rows, size_t capacity, uint64_t key)
{
    size_t at = (size_t)(key * 0x9e3779b97f4a7c15ULL >> 32) & (capacity - 1);
    while (rows[at].key && rows[at].key != key)
        at = (at + 1) & (capacity - 1);
    return &rows[at];
}

static void grow_rows(struct tally *tally)
{
    size_t capacity = tally->row_capacity ? tally->row_capacity * 4 : 2048;
    struct row *rows = sp_alloc(capacity, sizeof *rows);
    for (size_t i = 0; i < tally->row_capacity; i++)
        if (tally->rows[i].key)
            *find_row(rows, capacity, tally->rows[i].key) = tally->rows[i];
    free(tally->rows);
    tally->rows = rows;
    tally->row_capacity = capacity;
}

/* Returns how many of the values are new. `what` is a func, or 8 more than an op. */
static unsigned cover(struct tally *tally, int face, unsigned what, uint32_t mask, int32_t ref,
                      const struct value_set *values)
{
    uint64_t key = (uint64_t)(what * FACES + (unsigned)face + 1) << 32 |
                   (mask & sref_max(tally->start->bits)) << 16 | (uint32_t)ref;
    if (tally->row_count * 2 >= tally->row_capacity)
        grow_rows(tally);
    struct row *row = find_row(tally->rows, tally->row_capacity, key);
    struct value_set fresh;
    tally->row_count += !row->key;
    row->key = key;
    for (size_t word = 0; word < WORDS; word++) {
        fresh.words[word] = values->words[word] & ~row->values.words[word];
        row->values.words[word] |= fresh.words[word];
    }
    return set_size(&fresh);
}

/* The values that pass the stencil test: the survivors of the half that passes the depth test. */
static struct value_set passing_values(const struct tally *tally, const struct tile *expected)
{
    struct value_set set = {{0}};
    for (int i = 0; i < tally->plan->value_count; i += 8) {
        uint64_t bytes;
        memcpy(&bytes, &expected->survived[i], sizeof bytes);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        bytes = __builtin_bswap64(bytes);
#endif
        /* Each byte keeps the bit of its own number, and the product adds them in the top one. */
        uint64_t packed = (bytes & 0x8040201008040201ULL) * 0x0101010101010101ULL >> 56;
        set.words[i / 64] |= packed << i % 64;
    }
    return set;
}

static bool ops_differ(const struct tally *tally, const struct sref_face *state, enum sref_op op,
                       enum sref_op rival, const struct value_set *values)
{
    unsigned bits = tally->start->bits;
    for (size_t word = 0; word < WORDS; word++) {
        for (uint64_t left = values->words[word]; left; left &= left - 1) {
            uint32_t stored = tally->plan->values[word * 64 + (size_t)__builtin_ctzll(left)];
            if (sref_update(bits, op, state->ref, state->write_mask, stored) !=
                sref_update(bits, rival, state->ref, state->write_mask, stored))
                return true;
        }
    }
    return false;
}

static void add_slot(struct tally *tally, int face, const struct sref_face *state, int slot,
                     const struct value_set *values, bool counted)
{
    struct progress *progress = &tally->progress[face];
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
        tally->coverage.update[face] += cover(tally, face, SREF_FUNC_COUNT + op, state->write_mask,
                                              op == SREF_REPLACE ? state->ref : 0, values);
    if (!any || !(state->write_mask & sref_max(tally->start->bits)))
        return;
    for (unsigned left = progress->rivals[slot]; left; left &= left - 1) {
        enum sref_op rival = (enum sref_op)__builtin_ctz(left);
        bool replaces = op == SREF_REPLACE || rival == SREF_REPLACE;
        if (ops_differ(tally, state, op, rival, replaces ? values : &fresh))
            progress->rivals[slot] &= ~(1U << rival);
    }
}

void tally_add(struct tally *tally, const struct pair *pair, int face,
               const struct sref_face *state, const struct tile *expected)
{
    struct coverage *coverage = &tally->coverage;
    struct progress *progress = &tally->progress[face];
    bool depth_decides = tally->start->depth_decides;
    /* The cross cases meet the same points over and over, and so count only states. */
    bool counted = pair->own && tally->plan->request.family != FAMILY_CROSS;
    if (progress->pair != pair) {
        *progress = (struct progress){.pair = pair};
        for (int slot = 0; slot < SREF_OUTCOME_COUNT; slot++)
            progress->rivals[slot] = tally->rivals[state->ops[slot]];
        coverage->states[face] += pair->own;
    }
    struct value_set passing = passing_values(tally, expected), failing;
    unsigned passes = set_size(&passing);
    uint64_t *fragments = coverage->fragments[state->func];
    fragments[state->ops[SREF_SFAIL]] += 2 * ((unsigned)tally->plan->value_count - passes);
    fragments[state->ops[depth_decides ? SREF_DPFAIL : SREF_DPPASS]] += passes;
    fragments[state->ops[SREF_DPPASS]] += passes;
    for (size_t word = 0; word < WORDS; word++) {
        passing.words[word] &= tally->distinct.words[word];
        failing.words[word] = tally->distinct.words[word] & ~passing.words[word];
    }
    if (counted)
        coverage->compare[face] +=
            cover(tally, face, state->func, state->value_mask, state->ref, &tally->distinct);
    add_slot(tally, face, state, SREF_SFAIL, &failing, counted);
    add_slot(tally, face, state, SREF_DPPASS, &passing, counted);
    if (depth_decides)
        add_slot(tally, face, state, SREF_DPFAIL, &passing, counted);
    if (!progress->told && !(progress->rivals[0] | progress->rivals[1] | progress->rivals[2])) {
        progress->told = coverage->triples[face][triple_of(state)] = true;
        coverage->telling[face] += pair->own;
    }
}

struct coverage *tally_coverage(struct tally *tally)
{
    return &tally->coverage;
}

static json_t *numbers_to_json(const uint64_t *numbers, size_t count)
{
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array, json_integer((json_int_t)numbers[i]));
    return array;
}

static void add_numbers(uint64_t *sums, size_t count, const json_t *array)
{
    for (size_t i = 0; i < count; i++)
        sums[i] += (uint64_t)json_integer_value(json_array_get(array, i));
}

/* Thousands of cases each have a few cells and triples, so only those are listed. */
json_t *coverage_to_json(const struct coverage *coverage)
{
    json_t *cells = json_array(), *triples = json_pack("[[][]]");
    for (int func = 0; func < SREF_FUNC_COUNT; func++)
        for (int op = 0; op < SREF_OP_COUNT; op++)
            if (coverage->fragments[func][op])
                json_array_append_new(cells, json_pack("[iiII]", func, op,
                                                       (json_int_t)coverage->fragments[func][op],
                                                       (json_int_t)coverage->wrong[func][op]));
    for (int i = 0; i < FACES * TRIPLES; i++)
        if (coverage->triples[i / TRIPLES][i % TRIPLES])
            json_array_append_new(json_array_get(triples, (size_t)(i / TRIPLES)),
                                  json_integer(i % TRIPLES));
    return json_pack("{so so so so so so}", "compare", numbers_to_json(coverage->compare, FACES),
                     "update", numbers_to_json(coverage->update, FACES), "states",
                     numbers_to_json(coverage->states, FACES), "telling",
                     numbers_to_json(coverage->telling, FACES), "triples", triples, "cells", cells);
}

void coverage_add_json(struct coverage *sum, const json_t *object)
{
    const json_t *cells = json_object_get(object, "cells");
    add_numbers(sum->compare, FACES, json_object_get(object, "compare"));
    add_numbers(sum->update, FACES, json_object_get(object, "update"));
    add_numbers(sum->states, FACES, json_object_get(object, "states"));
    add_numbers(sum->telling, FACES, json_object_get(object, "telling"));
    for (size_t face = 0; face < FACES; face++) {
        const json_t *triples = json_array_get(json_object_get(object, "triples"), face);
        for (size_t i = 0; i < json_array_size(triples); i++)
            sum->triples[face][(size_t)json_integer_value(json_array_get(triples, i)) % TRIPLES] =
                true;
    }
    for (size_t i = 0; i < json_array_size(cells); i++) {
        uint64_t cell[4] = {0};
        add_numbers(cell, SP_COUNT(cell), json_array_get(cells, i));
        sum->fragments[cell[0] % SREF_FUNC_COUNT][cell[1] % SREF_OP_COUNT] += cell[2];
        sum->wrong[cell[0] % SREF_FUNC_COUNT][cell[1] % SREF_OP_COUNT] += cell[3];
    }
}
