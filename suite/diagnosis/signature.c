#include "diagnosis/signature.h"

#include <string.h>

int signature_hypothesis(const struct signature *signature)
{
    int count = hypothesis_count();
    for (int hypothesis = 0; hypothesis < count; hypothesis++)
        if (signature->fits[hypothesis])
            return hypothesis;
    return -1;
}

static bool share_a_hypothesis(const struct signature *first, const struct signature *second)
{
    for (size_t i = 0; i < sizeof first->fits; i++)
        if (first->fits[i] & second->fits[i])
            return true;
    return false;
}

static void merge(struct signature *signature, const struct signature *other)
{
    signature->pixels += other->pixels;
    for (int trait = 0; trait < TRAIT_COUNT; trait++) {
        signature->any[trait] |= other->any[trait];
        signature->all[trait] &= other->all[trait];
    }
    for (size_t i = 0; i < sizeof signature->fits; i++)
        signature->fits[i] &= other->fits[i];
}

size_t signatures_find(const struct signatures *signatures, const struct signature *signature)
{
    for (size_t i = 0; i < signatures->count; i++)
        if (share_a_hypothesis(&signatures->items[i], signature))
            return i;
    return 0;
}

void signatures_add(struct signatures *signatures, const struct signature *signature)
{
    struct signature *first = &signatures->items[0],
                     *match = &signatures->items[signatures_find(signatures, signature)];
    if (signatures->count && share_a_hypothesis(match, signature)) {
        merge(match, signature);
    } else if (!signatures->count ||
               (signatures->count < MAX_SIGNATURES && signature_hypothesis(signature) >= 0 &&
                signature_hypothesis(first) >= 0)) {
        signatures->items[signatures->count++] = *signature;
    } else {
        merge(first, signature);
        while (signatures->count > 1)
            merge(first, &signatures->items[--signatures->count]);
    }
}

static bool pixel_is(const struct tile *tile, unsigned bits, size_t index,
                     struct sref_result result)
{
    return tile_get(tile, bits, index) == result.stencil &&
           tile->passed[index] ==
               (result.outcome == SREF_DPPASS ? FRAGMENT_PASSED : FRAGMENT_REJECTED);
}

/* Tries the wrong pixel first, at which most hypotheses fall. */
static bool explains(int hypothesis, const struct point *draw, const struct tile_start *start,
                     const struct tile *actual, size_t wrong)
{
    struct behaviour behaviour = hypothesis_apply(hypothesis, draw);
    for (size_t n = 0; n < start->count; n++) {
        size_t i = (wrong + n) % start->count;
        if (!pixel_is(actual, start->bits, i,
                      behaviour_result(&behaviour, tile_get(&start->tile, start->bits, i),
                                       start->depth_passes[i])))
            return false;
    }
    return true;
}

static void note_pixel(struct signature *signature, const struct point *point,
                       struct sref_result expected)
{
    const struct sref_face *state = &point->faces[point->face];
    uint32_t max = sref_max(point->bits);
    bool pass_wrong =
        point->passed != (expected.outcome == SREF_DPPASS ? FRAGMENT_PASSED : FRAGMENT_REJECTED);
    const uint32_t traits[TRAIT_COUNT] = {
        [TRAIT_FACE] = 1U << point->face,
        [TRAIT_FUNC] = 1U << state->func,
        [TRAIT_OP] = 1U << state->ops[expected.outcome],
        [TRAIT_OUTCOME] = 1U << expected.outcome,
        [TRAIT_ONE_SIDED] = 1U << point->one_sided,
        [TRAIT_DEPTH_TEST] = 1U << point->depth_test,
        [TRAIT_PASS_WRONG] = 1U << pass_wrong,
        [TRAIT_VALUE_MASK] = state->value_mask & max,
        [TRAIT_WRITE_MASK] = state->write_mask & max,
        [TRAIT_REF] = (uint32_t)state->ref,
        [TRAIT_STORED] = point->stored,
        [TRAIT_TRIPLE] = (uint32_t)triple_of(state),
    };
    if (!signature->pixels++) {
        signature->example = *point;
        memset(signature->all, 0xff, sizeof signature->all);
    }
    for (int trait = 0; trait < TRAIT_COUNT; trait++) {
        signature->any[trait] |= traits[trait];
        signature->all[trait] &= traits[trait];
    }
}

/* Tries the hypotheses that fit `among`, or all of them. Returns whether any fits. */
static bool try_hypotheses(struct signature *signature, const struct signature *among,
                           const struct tile_start *start, const struct tile *actual, size_t wrong)
{
    int count = hypothesis_count();
    bool found = false;
    for (int hypothesis = 0; hypothesis < count; hypothesis++) {
        if ((!among || among->fits[hypothesis]) &&
            explains(hypothesis, &signature->example, start, actual, wrong))
            found = signature->fits[hypothesis] = true;
    }
    return found;
}

void signatures_add_tile(struct signatures *signatures, const struct point *draw,
                         const struct tile_start *start, const struct tile *actual,
                         uint64_t wrong_by_op[SREF_OP_COUNT])
{
    const struct sref_face *state = &draw->faces[draw->face];
    struct point point = *draw;
    struct signature signature = {0};
    size_t first_wrong = 0;
    for (size_t i = 0; i < start->count; i++) {
        point.stored = tile_get(&start->tile, start->bits, i);
        point.depth_passes = start->depth_passes[i];
        struct sref_result expected =
            sref_fragment(start->bits, state, point.stored, point.depth_passes);
        if (pixel_is(actual, start->bits, i, expected))
            continue;
        point.actual = tile_get(actual, start->bits, i);
        point.passed = actual->passed[i];
        first_wrong = signature.pixels ? first_wrong : i;
        note_pixel(&signature, &point, expected);
        wrong_by_op[state->ops[expected.outcome]]++;
    }
    bool finished = signatures->count && signature_hypothesis(&signatures->items[0]) < 0;
    for (size_t i = 0; i < signatures->count && !finished; i++)
        finished = try_hypotheses(&signature, &signatures->items[i], start, actual, first_wrong);
    if (!finished)
        try_hypotheses(&signature, NULL, start, actual, first_wrong);
    if (signature.pixels)
        signatures_add(signatures, &signature);
}

static bool allows(const struct signature *signature, enum trait trait, uint32_t value)
{
    return signature->any[trait] != signature->all[trait] ||
           signature->all[trait] == (value & sref_max(signature->example.bits));
}

bool signature_covers(const struct signature *signature, const struct sref_face *state, int face)
{
    bool has_op = false;
    for (int slot = 0; slot < SREF_OUTCOME_COUNT; slot++)
        has_op |= signature->any[TRAIT_OUTCOME] >> slot &
                  signature->any[TRAIT_OP] >> state->ops[slot] & 1;
    return has_op &&
           signature->any[TRAIT_FACE] >> face & signature->any[TRAIT_FUNC] >> state->func & 1 &&
           allows(signature, TRAIT_VALUE_MASK, state->value_mask) &&
           allows(signature, TRAIT_WRITE_MASK, state->write_mask) &&
           allows(signature, TRAIT_REF, sref_clamp_ref(signature->example.bits, state->ref)) &&
           (signature->any[TRAIT_TRIPLE] != signature->all[TRAIT_TRIPLE] ||
            signature->all[TRAIT_TRIPLE] == (uint32_t)triple_of(state));
}
