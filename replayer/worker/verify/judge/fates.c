#include "worker/verify/judge/fates.h"

#include "base/memory.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The search visits each combination of how many fragments of each kind have come so far. */
enum { KINDS = 4, FEW_NODES = 256, MAX_NODES = 1 << 16, MAX_PATHS = 1 << 20 };
enum { COUNT_BITS = 12, MAX_KNOWN = 1 << 16 };

/* Where some orders have led. */
struct path {
    uint16_t value;
    bool wrote_depth;
    unsigned least_survivors, most_survivors;
};

struct search {
    const struct draw_state *state;
    struct path *paths; /* node after node */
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

void fates_set_state(struct fates *fates, const struct draw_state *state)
{
    bool same = fates->state.bits == state->bits && fates->state.face_count == state->face_count &&
                fates->state.depth_order == state->depth_order;
    for (unsigned i = 0; same && i < state->face_count; i++)
        same = faces_equal(state->bits, &fates->state.faces[i], &state->faces[i]);
    if (!same)
        fates_free(fates);
    fates->state = *state;
}

void fates_free(struct fates *fates)
{
    sp_map_free_pointers(&fates->known, free);
}

static int compare_values(const void *first, const void *second)
{
    return *(const uint16_t *)first - *(const uint16_t *)second;
}

static struct fate *new_fate(size_t room)
{
    return sp_alloc(1, sizeof(struct fate) + room * sizeof(uint16_t));
}

static struct fate *any_number_of_fragments(const struct draw_state *state, unsigned stored)
{
    size_t size = (size_t)sref_max(state->bits) + 1;
    struct fate *fate = new_fate(size);
    bool *seen = sp_alloc(size, sizeof *seen);
    fate->values[fate->count++] = (uint16_t)stored;
    seen[stored] = true;
    for (size_t next = 0; next < fate->count; next++) {
        for (unsigned kind = 0; kind < 2 * state->face_count; kind++) {
            struct sref_result result =
                sref_fragment(state->bits, &state->faces[kind / 2], fate->values[next], kind % 2);
            if (result.outcome == SREF_DPPASS)
                fate->most_survivors = UINT_MAX;
            if (!seen[result.stencil])
                fate->values[fate->count++] = (uint16_t)result.stencil;
            seen[result.stencil] = true;
        }
    }
    free(seen);
    qsort(fate->values, fate->count, sizeof *fate->values, compare_values);
    return fate;
}

static void add_path(struct search *search, struct path path)
{
    for (size_t i = search->node_start; i < search->count; i++) {
        struct path *same = &search->paths[i];
        if (same->value != path.value || same->wrote_depth != path.wrote_depth)
            continue;
        if (path.least_survivors < same->least_survivors)
            same->least_survivors = path.least_survivors;
        if (path.most_survivors > same->most_survivors)
            same->most_survivors = path.most_survivors;
        return;
    }
    search->paths = sp_grow(search->paths, &search->capacity, search->count + 1, sizeof path);
    search->paths[search->count++] = path;
}

static void add_fragment(struct search *search, struct path path, unsigned kind)
{
    const struct draw_state *state = search->state;
    bool passed_before = kind % 2;
    bool may_turn = path.wrote_depth && (passed_before || state->depth_order == DEPTH_EITHER_WAY);
    for (int turned = 0; turned <= may_turn; turned++) {
        struct sref_result result = sref_fragment(state->bits, &state->faces[kind / 2], path.value,
                                                  passed_before != turned);
        bool survives = result.outcome == SREF_DPPASS;
        add_path(search,
                 (struct path){(uint16_t)result.stencil,
                               path.wrote_depth || (survives && state->depth_order != DEPTH_FIXED),
                               path.least_survivors + survives, path.most_survivors + survives});
    }
}

static uint64_t count_nodes(const unsigned counts[KINDS])
{
    uint64_t nodes = 1;
    for (int kind = 0; kind < KINDS; kind++)
        nodes *= counts[kind] + 1;
    return nodes;
}

static struct fate *fate_of_last_node(const struct search *search)
{
    struct fate *fate = new_fate(search->count - search->node_start);
    fate->counted = true;
    fate->least_survivors = UINT_MAX;
    for (size_t i = search->node_start; i < search->count; i++) {
        const struct path *path = &search->paths[i];
        if (path->least_survivors < fate->least_survivors)
            fate->least_survivors = path->least_survivors;
        if (path->most_survivors > fate->most_survivors)
            fate->most_survivors = path->most_survivors;
        size_t place = 0;
        while (place < fate->count && fate->values[place] != path->value)
            place++;
        if (place == fate->count)
            fate->values[fate->count++] = path->value;
    }
    qsort(fate->values, fate->count, sizeof *fate->values, compare_values);
    return fate;
}

/* Returns NULL if there are too many. */
static struct fate *every_order(const struct draw_state *state, unsigned stored,
                                const unsigned counts[KINDS])
{
    size_t nodes = count_nodes(counts);
    if (nodes > MAX_NODES)
        return NULL;
    struct search search = {.state = state};
    size_t *starts = sp_alloc(nodes, sizeof *starts);
    add_path(&search, (struct path){.value = (uint16_t)stored});
    for (size_t node = 1; node < nodes && search.count <= MAX_PATHS; node++) {
        search.node_start = starts[node] = search.count;
        size_t stride = 1;
        for (unsigned kind = 0; kind < KINDS; stride *= counts[kind++] + 1) {
            if (node / stride % (counts[kind] + 1) == 0)
                continue;
            for (size_t i = starts[node - stride]; i < starts[node - stride + 1]; i++)
                add_fragment(&search, search.paths[i], kind);
        }
    }
    struct fate *fate = search.count <= MAX_PATHS ? fate_of_last_node(&search) : NULL;
    free(starts);
    free(search.paths);
    return fate;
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

static struct fate *solve(const struct draw_state *state, unsigned stored,
                          const struct fragments *fragments)
{
    unsigned counts[KINDS];
    memcpy(counts, fragments->counts, sizeof counts);
    unsigned set_aside = 0;
    for (unsigned kind = 0; kind < KINDS; kind++) {
        /* Leaving out those that may survive loosens the bounds on survivors, so only at need. */
        if (is_inert(state, kind) && (kind % 2 == 0 || count_nodes(counts) > FEW_NODES)) {
            set_aside += kind % 2 ? counts[kind] : 0;
            counts[kind] = 0;
        }
    }
    struct fate *fate = every_order(state, stored, counts);
    if (fate)
        fate->most_survivors += set_aside;
    return fate;
}

const struct fate *fates_find(struct fates *fates, unsigned stored,
                              const struct fragments *fragments)
{
    const unsigned many = (1U << COUNT_BITS) - 1;
    uint64_t key = stored;
    for (unsigned kind = 0; kind < KINDS; kind++) {
        if (fragments && fragments->counts[kind / 2][kind % 2] >= many)
            return fates_find(fates, stored, NULL);
        key = key << COUNT_BITS | (fragments ? fragments->counts[kind / 2][kind % 2] : many);
    }
    struct fate *fate = sp_map_get_pointer(&fates->known, key);
    if (fate)
        return fate;
    fate = fragments ? solve(&fates->state, stored, fragments) : NULL;
    if (!fate)
        fate = any_number_of_fragments(&fates->state, stored);
    if (fates->known.count >= (size_t)MAX_KNOWN >> (fates->state.bits > 8 ? 8 : 0))
        fates_free(fates);
    sp_map_put_pointer(&fates->known, key, fate);
    return fate;
}
