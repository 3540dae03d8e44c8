#include "base/map.h"

#include "base/memory.h"

#include <stdlib.h>

static size_t home_of(const struct sp_map *map, uint64_t key)
{
    return (size_t)((key ^ key >> 32) * 0x9e3779b97f4a7c15u >> 32) & (map->capacity - 1);
}

static struct sp_map_entry *probe(const struct sp_map *map, uint64_t key)
{
    size_t index = home_of(map, key);
    while (map->entries[index].used && map->entries[index].key != key)
        index = (index + 1) & (map->capacity - 1);
    return &map->entries[index];
}

struct sp_map_entry *sp_map_find(const struct sp_map *map, uint64_t key)
{
    struct sp_map_entry *entry = map->count ? probe(map, key) : NULL;
    return entry && entry->used ? entry : NULL;
}

void sp_map_put(struct sp_map *map, uint64_t key, uint64_t value)
{
    if (map->count * 2 >= map->capacity) {
        struct sp_map old = *map;
        map->capacity = old.capacity ? old.capacity * 2 : 8;
        map->entries = sp_alloc(map->capacity, sizeof *map->entries);
        size_t position = 0;
        for (const struct sp_map_entry *entry; (entry = sp_map_next(&old, &position));)
            *probe(map, entry->key) = *entry;
        free(old.entries);
    }
    struct sp_map_entry *entry = probe(map, key);
    map->count += !entry->used;
    *entry = (struct sp_map_entry){.key = key, .value = value, .used = true};
}

void sp_map_put_pointer(struct sp_map *map, uint64_t key, void *pointer)
{
    sp_map_put(map, key, (uintptr_t)pointer);
}

void sp_map_remove(struct sp_map *map, uint64_t key)
{
    struct sp_map_entry *entry = sp_map_find(map, key);
    if (!entry)
        return;
    /* Later entries of the same run move back, so that no search stops short at the hole. */
    size_t mask = map->capacity - 1, hole = (size_t)(entry - map->entries);
    for (size_t index = (hole + 1) & mask; map->entries[index].used; index = (index + 1) & mask) {
        if (((index - home_of(map, map->entries[index].key)) & mask) >= ((index - hole) & mask)) {
            map->entries[hole] = map->entries[index];
            hole = index;
        }
    }
    map->entries[hole].used = false;
    map->count--;
}

void sp_map_free(struct sp_map *map)
{
    free(map->entries);
    *map = (struct sp_map){0};
}

struct sp_map_entry *sp_map_next(const struct sp_map *map, size_t *position)
{
    while (*position < map->capacity) {
        struct sp_map_entry *entry = &map->entries[(*position)++];
        if (entry->used)
            return entry;
    }
    return NULL;
}

void sp_map_free_pointers(struct sp_map *map, void (*release)(void *pointer))
{
    size_t position = 0;
    for (const struct sp_map_entry *entry; (entry = sp_map_next(map, &position));)
        release(sp_map_entry_pointer(entry));
    sp_map_free(map);
}
