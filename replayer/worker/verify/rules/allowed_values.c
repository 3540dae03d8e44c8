#include "worker/verify/rules/allowed_values.h"

#include "base/memory.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The search visits each combination of how many fragments of each kind have come so far. */
enum { KINDS = 4, FEW_NODES = 256, MAX_NODES = 1 << 16, MAX_PATHS = 1 << 20 };
enum { COUNT_BITS = 12, MAX_KNOWN = 1 << 16 };

/* A state of the pixel that some orders of the fragments lead to. */
struct order_state {
    uint16_t value;
    bool wrote_depth;
    unsigned min_passing, max_passing;
};

struct order_search {
    const struct draw_state *state;
    struct order_state *items; /* node after node */
    size_t count, capacity;
    size_t node_start; /* of the node being built */
};

bool faces_equal(unsigned bits, const struct sref_face *first, const struct sref_face *second)
{
    return first->func == second->func && !memcmp(first->ops, second->ops, sizeof first->ops) &&
           sref_clamp_ref(bits, first->ref) == sref_clamp_ref(bits, second->ref) &&
           !((first->value_mask ^ second->value_mask) & sref_max(bits)) &&
           !((first->write_mask ^ second->write_mask) & sref_max(bits));
}

void allowed_cache_set_state(struct allowed_cache *cache, const struct draw_state *state)
{
    bool same = cache->state.bits == state->bits && cache->state.face_count == state->face_count &&
                cache->state.depth_order == state->depth_order;
    for (unsigned i = 0; same && i < state->face_count; i++)
        same = faces_equal(state->bits, &cache->state.faces[i], &state->faces[i]);
    if (!same)
        allowed_cache_free(cache);
    cache->state = *state;
}

void allowed_cache_free(struct allowed_cache *cache)
{
    sp_map_free_pointers(&cache->known, free);
}

static int compare_values(const void *first, const void *second)
{
    return *(const uint16_t *)first - *(const uint16_t *)second;
}

static struct allowed_values *new_values(size_t room)
{
    return sp_alloc(1, sizeof(struct allowed_values) + room * sizeof(uint16_t));
}

static struct allowed_values *any_number_of_fragments(const struct draw_state *state,
                                                      unsigned stored)
{
    size_t size = (size_t)sref_max(state->bits) + 1;
    struct allowed_values *possible = new_values(size);
    bool *seen = sp_alloc(size, sizeof *seen);
    possible->values[possible->count++] = (uint16_t)stored;
    seen[stored] = true;
    for (size_t next = 0; next < possible->count; next++) {
        for (unsigned kind = 0; kind < 2 * state->face_count; kind++) {
            struct sref_result result = sref_fragment(state->bits, &state->faces[kind / 2],
                                                      possible->values[next], kind % 2);
            if (result.outcome == SREF_DPPASS)
                possible->max_passing = UINT_MAX;
            if (!seen[result.stencil])
                possible->values[possible->count++] = (uint16_t)result.stencil;
            seen[result.stencil] = true;
        }
    }
    free(seen);
    qsort(possible->values, possible->count, sizeof *possible->values, compare_values);
    return possible;
}

static void add_path(struct order_search *search, struct order_state path)
{
    for (size_t i = search->node_start; i < search->count; i++) {
        struct order_state *same = &search->items[i];
        if (same->value != path.value || same->wrote_depth != path.wrote_depth)
            continue;
        if (path.min_passing < same->min_passing)
            same->min_passing = path.min_passing;
        if (path.max_passing > same->max_passing)
            same->max_passing = path.max_passing;
        return;
    }
    *SP_APPEND(search) = path;
}

static void add_fragment(struct order_search *search, struct order_state path, unsigned kind)
{
    const struct draw_state *state = search->state;
    bool passed_before = kind % 2;
    bool may_turn = path.wrote_depth && (passed_before || state->depth_order == DEPTH_EITHER_WAY);
    for (int turned = 0; turned <= may_turn; turned++) {
        struct sref_result result = sref_fragment(state->bits, &state->faces[kind / 2], path.value,
                                                  passed_before != turned);
        bool passes = result.outcome == SREF_DPPASS;
        add_path(search, (struct order_state){
                             (uint16_t)result.stencil,
                             path.wrote_depth || (passes && state->depth_order != DEPTH_FIXED),
                             path.min_passing + passes, path.max_passing + passes});
    }
}

static uint64_t count_nodes(const unsigned counts[KINDS])
{
    return (uint64_t)(counts[0] + 1) * (counts[1] + 1) * (counts[2] + 1) * (counts[3] + 1);
}

static struct allowed_values *values_of_last_node(const struct order_search *search)
{
    struct allowed_values *possible = new_values(search->count - search->node_start);
    possible->counted = true;
    possible->min_passing = UINT_MAX;
    for (size_t i = search->node_start; i < search->count; i++) {
        const struct order_state *path = &search->items[i];
        if (path->min_passing < possible->min_passing)
            possible->min_passing = path->min_passing;
        if (path->max_passing > possible->max_passing)
            possible->max_passing = path->max_passing;
        size_t place = 0;
        while (place < possible->count && possible->values[place] != path->value)
            place++;
        if (place == possible->count)
            possible->values[possible->count++] = path->value;
    }
    qsort(possible->values, possible->count, sizeof *possible->values, compare_values);
    return possible;
}

/* Returns NULL if there are too many. */
static struct allowed_values *every_order(const struct draw_state *state, unsigned stored,
                                          const unsigned counts[KINDS])
{
    size_t nodes = count_nodes(counts);
    if (nodes > MAX_NODES)
        return NULL;
    struct order_search search = {.state = state};
    size_t *starts = sp_alloc(nodes, sizeof *starts);
    add_path(&search, (struct order_state){.value = (uint16_t)stored});
    for (size_t node = 1; node < nodes && search.count <= MAX_PATHS; node++) {
        search.node_start = starts[node] = search.count;
        size_t stride = 1;
        for (unsigned kind = 0; kind < KINDS; stride *= counts[kind++] + 1) {
            if (node / stride % (counts[kind] + 1) == 0)
                continue;
            for (size_t i = starts[node - stride]; i < starts[node - stride + 1]; i++)
                add_fragment(&search, search.items[i], kind);
        }
    }
    struct allowed_values *possible =
        search.count <= MAX_PATHS ? values_of_last_node(&search) : NULL;
    free(starts);
    free(search.items);
    return possible;
}

/* Whether fragments of this kind affect neither stencil nor each other. */
static bool is_inert(const struct draw_state *state, unsigned kind)
{
    const struct sref_face *face = &state->faces[kind / 2];
    if (state->depth_order == DEPTH_EITHER_WAY || (state->depth_order != DEPTH_FIXED && kind % 2))
        return false;
    return !(face->write_mask & sref_max(state->bits)) ||
           ((face->func == SREF_ALWAYS || face->ops[SREF_SFAIL] == SREF_KEEP) &&
            face->ops[kind % 2 ? SREF_DPPASS : SREF_DPFAIL] == SREF_KEEP);
}

static struct allowed_values *solve(const struct draw_state *state, unsigned stored,
                                    const struct fragments *fragments)
{
    unsigned counts[KINDS];
    memcpy(counts, fragments->counts, sizeof counts);
    unsigned set_aside = 0;
    for (unsigned kind = 0; kind < KINDS; kind++) {
        /* Leaving out fragments that may pass loosens the bounds, so do that only if need be. */
        if (is_inert(state, kind) && (kind % 2 == 0 || count_nodes(counts) > FEW_NODES)) {
            set_aside += kind % 2 ? counts[kind] : 0;
            counts[kind] = 0;
        }
    }
    struct allowed_values *possible = every_order(state, stored, counts);
    if (possible)
        possible->max_passing += set_aside;
    return possible;
}

const struct allowed_values *allowed_values_find(struct allowed_cache *cache, unsigned stored,
                                                 const struct fragments *fragments)
{
    const unsigned many = (1U << COUNT_BITS) - 1;
    uint64_t key = stored;
    for (unsigned kind = 0; kind < KINDS; kind++) {
        if (fragments && fragments->counts[kind / 2][kind % 2] >= many)
            return allowed_values_find(cache, stored, NULL);
        key = key << COUNT_BITS | (fragments ? fragments->counts[kind / 2][kind % 2] : many);
    }
    struct allowed_values *possible = sp_map_get_pointer(&cache->known, key);
    if (possible)
        return possible;
    possible = fragments ? solve(&cache->state, stored, fragments) : NULL;
    if (!possible)
        possible = any_number_of_fragments(&cache->state, stored);
    if (cache->known.count >= (size_t)MAX_KNOWN >> (cache->state.bits > 8 ? 8 : 0))
        allowed_cache_free(cache);
    sp_map_put_pointer(&cache->known, key, possible);
    return possible;
}
