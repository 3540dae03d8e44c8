/* Works out which calls remain when some are dropped, by going backwards from the commands. */
#include "parent/reduce/graph.h"

#include "base/memory.h"

#include <stdlib.h>

struct slicer {
    struct graph *graph;
    bool prune, changed;
    /* Counts the calls that use state. State that is set twice between two of them is overwritten.
     */
    uint64_t interval;
    uint64_t *overwritten_in;
};

static void keep(struct slicer *slicer, uint32_t call)
{
    slicer->changed |= !slicer->graph->nodes.items[call].kept;
    slicer->graph->nodes.items[call].kept = true;
}

static void use(struct slicer *slicer, uint32_t object)
{
    for (struct graph_object *objects = slicer->graph->objects.items;
         object && !objects[object].used; object = objects[object].parent) {
        objects[object].used = slicer->changed = true;
        keep(slicer, objects[object].creator);
    }
}

static void keep_needs(struct slicer *slicer, const struct node *node)
{
    for (uint32_t i = node->first_need; i < node[1].first_need; i++) {
        uint32_t need = slicer->graph->needs.items[i];
        if (need & NEEDS_OBJECT)
            use(slicer, need & ~NEEDS_OBJECT);
        else
            keep(slicer, need);
    }
    use(slicer, node->owner);
    keep(slicer, node->partner);
}

static bool is_wanted(const struct slicer *slicer, const struct node *node, bool command_follows)
{
    bool owner_used = !node->owner || slicer->graph->objects.items[node->owner].used;
    bool seen =
        owner_used && command_follows && slicer->overwritten_in[node->state] != slicer->interval;
    if (node->purpose == PURPOSE_BUILDS && seen)
        return true;
    return !node->dropped &&
           (!slicer->prune || node->pinned || (node->purpose == PURPOSE_SETS && seen) ||
            (node->purpose == PURPOSE_COMMAND && owner_used));
}

static void go_backwards(struct slicer *slicer, const struct call_list *from)
{
    uint64_t start = ++slicer->interval;
    for (size_t i = from->count; i-- > 0;) {
        const struct node *node = &slicer->graph->nodes.items[from->items[i]];
        if (is_wanted(slicer, node, slicer->interval > start))
            keep(slicer, from->items[i]);
        if (node->state && !node->partial && (node->kept || !node->dropped))
            slicer->overwritten_in[node->state] = slicer->interval;
        if (!node->kept)
            continue;
        keep_needs(slicer, node);
        slicer->interval += node->uses_state || from->items[i] == slicer->graph->fault;
    }
}

void graph_slice(struct graph *graph, const struct call_list *from, bool prune,
                 struct call_list *kept)
{
    struct slicer slicer = {graph, prune,
                            .overwritten_in = sp_alloc(graph->state_count + 1, sizeof(uint64_t))};
    for (size_t i = 0; i < from->count; i++)
        graph->nodes.items[from->items[i]].kept = from->items[i] == graph->fault;
    for (size_t i = 0; i < graph->objects.count; i++)
        graph->objects.items[i].used = false;
    /* A call that binds an object comes before those that change it, so one pass is not enough. */
    do {
        slicer.changed = false;
        go_backwards(&slicer, from);
    } while (slicer.changed);
    kept->count = 0;
    for (size_t i = 0; i < from->count; i++) {
        if (graph->nodes.items[from->items[i]].kept)
            *SP_APPEND(kept) = from->items[i];
    }
    free(slicer.overwritten_in);
}
