/* Reads a trace into a graph. */
#include "parent/reduce/scan.h"

#include "process/parent.h"
#include "trace/reader.h"

#include <stdlib.h>

uint64_t hash_add(uint64_t hash, uint64_t number)
{
    hash = (hash ^ hash >> 31) * UINT64_C(0x9e3779b97f4a7c15) + number + 1;
    return (hash ^ hash >> 29) * UINT64_C(0xbf58476d1ce4e5b9);
}

static uint64_t hash_of(struct state_key key)
{
    return hash_add(hash_add(hash_add(hash_add(0, key.what), key.scope), key.first), key.second);
}

struct setting scan_get(const struct scan *scan, struct state_key key)
{
    const struct sp_map_entry *entry = sp_map_find(&scan->settings, hash_of(key));
    return entry ? (struct setting){(uint32_t)(entry->value >> 32), (uint32_t)entry->value}
                 : (struct setting){0};
}

void scan_set(struct scan *scan, struct state_key key, uint32_t value)
{
    sp_map_put(&scan->settings, hash_of(key), (uint64_t)scan->id << 32 | value);
}

uint32_t scan_depend(struct scan *scan, struct state_key key)
{
    struct setting setting = scan_get(scan, key);
    scan_need(scan, setting.call);
    return setting.value;
}

void scan_need(struct scan *scan, uint32_t call)
{
    if (call)
        *SP_APPEND(&scan->graph->needs) = call;
}

void scan_use(struct scan *scan, uint32_t object)
{
    scan_need(scan, object ? object | NEEDS_OBJECT : 0);
}

uint32_t scan_new_object(struct scan *scan, uint32_t creator, uint32_t parent)
{
    *SP_APPEND(&scan->graph->objects) = (struct graph_object){creator, parent, false};
    return (uint32_t)scan->graph->objects.count - 1;
}

void scan_name_state(struct scan *scan, uint64_t state, uint64_t selectors)
{
    uint64_t key = hash_of((struct state_key){state, scan->node->owner, selectors, 0});
    if (!sp_map_find(&scan->states, key))
        sp_map_put(&scan->states, key, ++scan->graph->state_count);
    scan->node->state = (uint32_t)sp_map_find(&scan->states, key)->value;
}

static struct node *add_node(struct graph *graph, uint64_t number)
{
    struct node *node = SP_APPEND(&graph->nodes);
    *node = (struct node){number, (uint32_t)graph->needs.count, .purpose = PURPOSE_NONE,
                          .call_class = CLASS_OTHER};
    return node;
}

static void scan_call(struct scan *scan)
{
    scan->id = (uint32_t)scan->graph->nodes.count;
    scan->node = add_node(scan->graph, scan->call->number);
    scan->context =
        scan_get(scan, (struct state_key){.what = CURRENT_CONTEXT, scan->call->thread}).value;
    if (scan->dispatch->facts)
        scan_gl_call(scan);
    else if (scan->dispatch->handler == HANDLER(replay_memcpy))
        scan_memcpy(scan);
    else
        scan_window_system_call(scan);
}

static bool is_open(const struct scan *scan, uint32_t context)
{
    return scan_get(scan, (struct state_key){.what = OPEN_PRIMITIVE, context}).value ||
           scan_get(scan, (struct state_key){.what = OPEN_LIST, context}).value;
}

bool graph_read(struct graph *graph, const char *path, const struct limits *limits, uint64_t fault,
                bool cut, struct sp_error *error)
{
    *graph = (struct graph){0};
    struct trace *trace = trace_open(path, limits, error);
    if (!trace)
        return false;
    struct scan scan = {.graph = graph};
    struct arena dispatches = {0};
    uint32_t faulty_context = 0;
    bool fits = true;
    add_node(graph, 0);
    scan_new_object(&scan, 0, 0);
    while (fits && !sp_interrupted() && (scan.call = trace_next(trace))) {
        scan.dispatch = dispatch_of(scan.call, &dispatches);
        scan_call(&scan);
        if (scan.call->number == fault) {
            graph->fault = scan.id;
            graph->fault_draws = scan.dispatch->flags & (CALL_DRAW | CALL_END | CALL_LIST);
            faulty_context = scan.context;
        }
        if (scan.dispatch->flags & CALL_SWAP && !graph->fault)
            graph->frame_start = scan.id + 1;
        if (cut && graph->fault && !is_open(&scan, faulty_context))
            break;
        fits = (graph->nodes.count | graph->objects.count | graph->needs.count) < NEEDS_OBJECT;
    }
    add_node(graph, 0);
    trace_close(trace);
    arena_free(&dispatches);
    sp_map_free(&scan.settings);
    sp_map_free(&scan.states);
    free(scan.mappings.items);
    if (!fits)
        return sp_fail(error, SP_EXIT_USAGE, "%s has too many calls to reduce", path);
    if (sp_interrupted())
        return sp_fail(error, SP_EXIT_FAILURES, "interrupted");
    return graph->fault ||
           sp_fail(error, SP_EXIT_USAGE, "%s has changed since it was verified", path);
}

void graph_free(struct graph *graph)
{
    free(graph->nodes.items);
    free(graph->objects.items);
    free(graph->needs.items);
    *graph = (struct graph){0};
}
