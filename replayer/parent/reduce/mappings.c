/* Ties each memcpy of a trace to its buffer, and to the calls that map, flush and unmap that. */
#include "parent/reduce/scan.h"

void scan_mapping(struct scan *scan)
{
    struct state_key key = {.what = MAPPING_CALL, scan->node->owner};
    struct node *nodes = scan->graph->nodes.items;
    if (scan->dispatch->handler == HANDLER(replay_map_buffer)) {
        bool range = scan->dispatch->facts->count == 4;
        scan_set(scan, key, 0);
        *SP_APPEND(&scan->mappings) = (struct scanned_mapping){
            (uint64_t)value_integer(&scan->call->result),
            range ? (uint64_t)trace_integer(scan->call, 2) : UINT64_MAX, scan->id};
        return;
    }
    uint32_t map = scan_get(scan, key).call;
    scan_need(scan, map);
    if (scan->last_copy && nodes[scan->last_copy].owner == scan->node->owner)
        nodes[scan->last_copy].partner = scan->id;
    scan->last_copy = 0;
    if (scan->dispatch->handler != HANDLER(replay_unmap_buffer))
        return;
    for (size_t i = scan->mappings.count; i-- > 0;) {
        if (nodes[scan->mappings.items[i].call].owner != scan->node->owner)
            continue;
        nodes[scan->mappings.items[i].call].partner = scan->id;
        scan->mappings.items[i] = scan->mappings.items[--scan->mappings.count];
    }
}

void scan_memcpy(struct scan *scan)
{
    uint64_t address = (uint64_t)trace_integer(scan->call, 0);
    const struct scanned_mapping *nearest = NULL;
    for (size_t i = 0; i < scan->mappings.count; i++) {
        const struct scanned_mapping *mapping = &scan->mappings.items[i];
        if (mapping->address <= address && address - mapping->address < mapping->size &&
            (!nearest || mapping->address >= nearest->address))
            nearest = mapping;
    }
    if (!nearest)
        return;
    scan_need(scan, nearest->call);
    scan->node->owner = scan->graph->nodes.items[nearest->call].owner;
    scan->node->purpose = PURPOSE_SETS;
    scan->node->call_class = CLASS_DATA;
    scan->node->supply = SUPPLIES_DATA;
    scan->node->partial = true;
    scan_name_state(scan, STATE_CONTENTS, 0);
    scan->last_copy = scan->id;
}
