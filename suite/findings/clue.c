#include "findings/clue.h"

#include <string.h>

static bool fits(const struct clue *clue, int hypothesis)
{
    return clue->fitting[hypothesis / 8] >> hypothesis % 8 & 1;
}

int clue_hypothesis(const struct clue *clue)
{
    int count = hypothesis_count();
    for (int hypothesis = 0; hypothesis < count; hypothesis++)
        if (fits(clue, hypothesis))
            return hypothesis;
    return -1;
}

static bool share_a_hypothesis(const struct clue *first, const struct clue *second)
{
    for (size_t i = 0; i < sizeof first->fitting; i++)
        if (first->fitting[i] & second->fitting[i])
            return true;
    return false;
}

static void absorb(struct clue *clue, const struct clue *other)
{
    clue->pixels += other->pixels;
    for (int trait = 0; trait < TRAIT_COUNT; trait++) {
        clue->any[trait] |= other->any[trait];
        clue->all[trait] &= other->all[trait];
    }
    for (size_t i = 0; i < sizeof clue->fitting; i++)
        clue->fitting[i] &= other->fitting[i];
}

size_t clues_find(const struct clues *clues, const struct clue *clue)
{
    for (size_t i = 0; i < clues->count; i++)
        if (share_a_hypothesis(&clues->items[i], clue))
            return i;
    return 0;
}

void clues_add(struct clues *clues, const struct clue *clue)
{
    struct clue *first = &clues->items[0], *kin = &clues->items[clues_find(clues, clue)];
    if (clues->count && share_a_hypothesis(kin, clue)) {
        absorb(kin, clue);
    } else if (!clues->count || (clues->count < MAX_CLUES && clue_hypothesis(clue) >= 0 &&
                                 clue_hypothesis(first) >= 0)) {
        clues->items[clues->count++] = *clue;
    } else {
        absorb(first, clue);
        while (clues->count > 1)
            absorb(first, &clues->items[--clues->count]);
    }
}

static bool pixel_is(const struct tile *tile, unsigned bits, size_t index,
                     struct sref_result result)
{
    return tile_get(tile, bits, index) == result.stencil &&
           tile->survived[index] == (result.outcome == SREF_DPPASS ? SURVIVED : DROPPED);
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

static void note_pixel(struct clue *clue, const struct point *point, struct sref_result expected)
{
    const struct sref_face *state = &point->faces[point->face];
    uint32_t max = sref_max(point->bits);
    bool survival_wrong = point->witness != (expected.outcome == SREF_DPPASS ? SURVIVED : DROPPED);
    const uint32_t traits[TRAIT_COUNT] = {
        [TRAIT_FACE] = 1U << point->face,
        [TRAIT_FUNC] = 1U << state->func,
        [TRAIT_OP] = 1U << state->ops[expected.outcome],
        [TRAIT_OUTCOME] = 1U << expected.outcome,
        [TRAIT_ONE_SIDED] = 1U << point->one_sided,
        [TRAIT_DEPTH_TEST] = 1U << point->depth_test,
        [TRAIT_SURVIVAL_WRONG] = 1U << survival_wrong,
        [TRAIT_VALUE_MASK] = state->value_mask & max,
        [TRAIT_WRITE_MASK] = state->write_mask & max,
        [TRAIT_REF] = (uint32_t)state->ref,
        [TRAIT_STORED] = point->stored,
        [TRAIT_TRIPLE] = (uint32_t)triple_of(state),
    };
    if (!clue->pixels++) {
        clue->example = *point;
        memset(clue->all, 0xff, sizeof clue->all);
    }
    for (int trait = 0; trait < TRAIT_COUNT; trait++) {
        clue->any[trait] |= traits[trait];
        clue->all[trait] &= traits[trait];
    }
}

/* Tries the hypotheses that fit `among`, or all of them. Returns whether any fits. */
static bool try_hypotheses(struct clue *clue, const struct clue *among,
                           const struct tile_start *start, const struct tile *actual, size_t wrong)
{
    int count = hypothesis_count();
    bool found = false;
    for (int hypothesis = 0; hypothesis < count; hypothesis++) {
        if ((!among || fits(among, hypothesis)) &&
            explains(hypothesis, &clue->example, start, actual, wrong)) {
            clue->fitting[hypothesis / 8] |= (uint8_t)(1 << hypothesis % 8);
            found = true;
        }
    }
    return found;
}

void clues_add_tile(struct clues *clues, const struct point *draw, const struct tile_start *start,
                    const struct tile *actual, uint64_t wrong_by_op[SREF_OP_COUNT])
{
    const struct sref_face *state = &draw->faces[draw->face];
    struct point point = *draw;
    struct clue clue = {0};
    size_t first_wrong = 0;
    for (size_t i = 0; i < start->count; i++) {
        point.stored = tile_get(&start->tile, start->bits, i);
        point.depth_passes = start->depth_passes[i];
        struct sref_result expected =
            sref_fragment(start->bits, state, point.stored, point.depth_passes);
        if (pixel_is(actual, start->bits, i, expected))
            continue;
        point.actual = tile_get(actual, start->bits, i);
        point.witness = actual->survived[i];
        first_wrong = clue.pixels ? first_wrong : i;
        note_pixel(&clue, &point, expected);
        wrong_by_op[state->ops[expected.outcome]]++;
    }
    bool settled = clues->count && clue_hypothesis(&clues->items[0]) < 0;
    for (size_t i = 0; i < clues->count && !settled; i++)
        settled = try_hypotheses(&clue, &clues->items[i], start, actual, first_wrong);
    if (!settled)
        try_hypotheses(&clue, NULL, start, actual, first_wrong);
    if (clue.pixels)
        clues_add(clues, &clue);
}

static bool allows(const struct clue *clue, enum trait trait, uint32_t value)
{
    return clue->any[trait] != clue->all[trait] ||
           clue->all[trait] == (value & sref_max(clue->example.bits));
}

bool clue_covers(const struct clue *clue, const struct sref_face *state, int face)
{
    bool has_op = false;
    for (int slot = 0; slot < SREF_OUTCOME_COUNT; slot++)
        has_op |= clue->any[TRAIT_OUTCOME] >> slot & clue->any[TRAIT_OP] >> state->ops[slot] & 1;
    return has_op && clue->any[TRAIT_FACE] >> face & clue->any[TRAIT_FUNC] >> state->func & 1 &&
           allows(clue, TRAIT_VALUE_MASK, state->value_mask) &&
           allows(clue, TRAIT_WRITE_MASK, state->write_mask) &&
           allows(clue, TRAIT_REF, sref_clamp_ref(clue->example.bits, state->ref)) &&
           (clue->any[TRAIT_TRIPLE] != clue->all[TRAIT_TRIPLE] ||
            clue->all[TRAIT_TRIPLE] == (uint32_t)triple_of(state));
}

json_t *clue_to_json(const struct clue *clue)
{
    json_t *traits = json_array(), *hypotheses = json_array();
    for (int trait = 0; trait < TRAIT_COUNT; trait++)
        json_array_append_new(traits, json_pack("[ii]", clue->any[trait], clue->all[trait]));
    for (int hypothesis = 0; hypothesis < MAX_HYPOTHESES; hypothesis++)
        if (fits(clue, hypothesis))
            json_array_append_new(hypotheses, json_integer(hypothesis));
    return json_pack("{sI so so so}", "pixels", (json_int_t)clue->pixels, "traits", traits,
                     "hypotheses", hypotheses, "example", point_to_json(&clue->example));
}

bool clue_from_json(struct clue *clue, const json_t *object)
{
    const json_t *hypotheses = json_object_get(object, "hypotheses");
    *clue =
        (struct clue){.pixels = (uint64_t)json_integer_value(json_object_get(object, "pixels"))};
    for (size_t trait = 0; trait < TRAIT_COUNT; trait++)
        if (json_unpack(json_array_get(json_object_get(object, "traits"), trait), "[ii]",
                        &clue->any[trait], &clue->all[trait]) != 0)
            return false;
    for (size_t i = 0; i < json_array_size(hypotheses); i++) {
        json_int_t hypothesis = json_integer_value(json_array_get(hypotheses, i));
        if (hypothesis >= 0 && hypothesis < hypothesis_count())
            clue->fitting[hypothesis / 8] |= (uint8_t)(1 << hypothesis % 8);
    }
    return point_from_json(&clue->example, json_object_get(object, "example"));
}
