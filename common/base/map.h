/* A hash table from one 64-bit number to another, or to a pointer. */
#ifndef SP_BASE_MAP_H
#define SP_BASE_MAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct sp_map_entry {
    uint64_t key, value;
    bool used;
};

/* All zeros is the empty map. It does not own what its values point to. */
struct sp_map {
    struct sp_map_entry *entries;
    size_t capacity, count;
};

/* The entry lasts until the map is next changed. NULL if there is none. */
struct sp_map_entry *sp_map_find(const struct sp_map *map, uint64_t key);
void sp_map_put(struct sp_map *map, uint64_t key, uint64_t value);
void sp_map_remove(struct sp_map *map, uint64_t key);
void sp_map_free(struct sp_map *map);

/* Start with *position at 0. Returns NULL after the last entry. */
struct sp_map_entry *sp_map_next(const struct sp_map *map, size_t *position);

static inline void *sp_map_entry_pointer(const struct sp_map_entry *entry)
{
    return entry ? (void *)(uintptr_t)entry->value : NULL;
}

static inline void *sp_map_get_pointer(const struct sp_map *map, uint64_t key)
{
    return sp_map_entry_pointer(sp_map_find(map, key));
}

void sp_map_put_pointer(struct sp_map *map, uint64_t key, void *pointer);

/* Passes each value to `release`, then frees the map. */
void sp_map_free_pointers(struct sp_map *map, void (*release)(void *pointer));

#endif
