/* Allocation for sizes that we choose. These abort when memory is gone, so a size that comes from a
 * file or a driver is bounded first, or goes to malloc(). The caller frees each result. */
#ifndef SP_BASE_MEMORY_H
#define SP_BASE_MEMORY_H

#include "base/error.h"

#include <stdarg.h>
#include <stddef.h>

#define SP_NEVER_NULL __attribute__((returns_nonnull))

/* Zeroed. */
void *sp_alloc(size_t count, size_t size) SP_NEVER_NULL;

/* Adds a zeroed item to a structure that has `items`, `count` and `capacity`, and gives its
 * address.
 */
#define SP_APPEND(list)                                                                            \
    ((list)->items = sp_grow((list)->items, &(list)->capacity, (list)->count + 1,                  \
                             sizeof(__typeof__(*(list)->items))),                                  \
     &(list)->items[(list)->count++])

/* Returns `array`, moved if need be, with room for `count` items. New room is zeroed. */
void *sp_grow(void *array, size_t *capacity, size_t count, size_t size) SP_NEVER_NULL;

char *sp_copy_text(const char *text) SP_NEVER_NULL;
char *sp_format(const char *format, ...) SP_PRINTF(1) SP_NEVER_NULL;
char *sp_format_list(const char *format, va_list arguments)
    __attribute__((format(printf, 1, 0))) SP_NEVER_NULL;

/* A list that owns its strings. All zeros is the empty list. */
struct sp_strings {
    char **items;
    size_t count;
    size_t capacity;
};

void sp_strings_add(struct sp_strings *list, const char *text);
void sp_strings_free(struct sp_strings *list);

/* Both return the index of the text. If it is absent, the first returns the list's count, and the
 * second adds it. */
size_t sp_strings_find(const struct sp_strings *list, const char *text);
size_t sp_strings_intern(struct sp_strings *list, const char *text);

#endif
