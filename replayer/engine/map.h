/* A hash table from one 64-bit number to another, or to a pointer. */
#ifndef REPLAYER_ENGINE_MAP_H
#define REPLAYER_ENGINE_MAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct map_entry {
    uint64_t key, value;
    bool used;
};

/* All zeros is the empty map. It does not own what its values point to. */
struct map {
    struct map_entry *entries;
    size_t capacity, count;
};

/* The entry lasts until the map is next changed. NULL if there is none. */
struct map_entry *map_find(const struct map *map, uint64_t key);
void map_put(struct map *map, uint64_t key, uint64_t value);
void map_remove(struct map *map, uint64_t key);
void map_free(struct map *map);

/* Start with *position at 0. Returns NULL after the last entry. */
struct map_entry *map_next(const struct map *map, size_t *position);

static inline void *map_entry_pointer(const struct map_entry *entry)
{
    return entry ? (void *)(uintptr_t)entry->value : NULL;
}

static inline void *map_get_pointer(const struct map *map, uint64_t key)
{
    return map_entry_pointer(map_find(map, key));
}

void map_put_pointer(struct map *map, uint64_t key, void *pointer);

/* Passes each value to `release`, then frees the map. */
void map_free_pointers(struct map *map, void (*release)(void *pointer));

#endif
