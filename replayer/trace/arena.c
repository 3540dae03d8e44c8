#include "trace/arena.h"

#include <stdalign.h>
#include <stdlib.h>

enum { BLOCK_SIZE = 4096 };

struct arena_block {
    struct arena_block *older;
    size_t size;
    alignas(ARENA_ALIGNMENT) uint8_t bytes[];
};

void *arena_take_block(struct arena *arena, size_t size)
{
    if (size > SIZE_MAX / 2)
        return NULL;
    size_t capacity = size < BLOCK_SIZE ? BLOCK_SIZE : size;
    struct arena_block *block = malloc(sizeof *block + capacity);
    if (!block)
        return NULL;
    *block = (struct arena_block){.older = arena->blocks, .size = capacity};
    arena->blocks = block;
    if (size < BLOCK_SIZE) {
        size_t step = (size + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
        arena->next = block->bytes + step;
        arena->room = BLOCK_SIZE - step;
    }
    return block->bytes;
}

void arena_reset(struct arena *arena)
{
    struct arena_block *block = arena->blocks;
    while (block && (block->older || block->size != BLOCK_SIZE)) {
        struct arena_block *older = block->older;
        free(block);
        block = older;
    }
    arena->blocks = block;
    arena->next = block ? block->bytes : NULL;
    arena->room = block ? BLOCK_SIZE : 0;
}

void arena_free(struct arena *arena)
{
    arena_reset(arena);
    free(arena->blocks);
    *arena = (struct arena){0};
}
