/* Memory that is taken piece by piece and given back all at once. */
#ifndef REPLAYER_TRACE_ARENA_H
#define REPLAYER_TRACE_ARENA_H

#include <stddef.h>
#include <stdint.h>

/* All zeros is the empty arena. */
struct arena {
    struct arena_block *blocks;
    uint8_t *next;
    size_t room;
};

enum { ARENA_ALIGNMENT = 16 };

/* For arena_take() alone. */
void *arena_take_block(struct arena *arena, size_t size);

/* Returns uninitialised memory that the arena owns, or NULL if there is none to be had. */
static inline void *arena_take(struct arena *arena, size_t size)
{
    if (size >= arena->room)
        return arena_take_block(arena, size);
    size_t step = (size + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
    void *piece = arena->next;
    arena->next += step;
    arena->room -= step;
    return piece;
}

/* Gives everything back, but keeps one small block for the next use. */
void arena_reset(struct arena *arena);
void arena_free(struct arena *arena);

#endif
