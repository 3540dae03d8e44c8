#include "base/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *required(void *memory)
{
    if (!memory) {
        fputs("stencilproof: out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *sp_alloc(size_t count, size_t size)
{
    return required(calloc(count ? count : 1, size ? size : 1));
}

void *sp_grow(void *array, size_t *capacity, size_t count, size_t size)
{
    if (array && count <= *capacity)
        return array;
    size_t wanted = *capacity < SIZE_MAX / 2 && *capacity * 2 > count ? *capacity * 2 : count;
    if (wanted < 8)
        wanted = 8;
    char *grown = required(reallocarray(array, wanted, size));
    memset(grown + *capacity * size, 0, (wanted - *capacity) * size);
    *capacity = wanted;
    return grown;
}

char *sp_copy_text(const char *text)
{
    return required(strdup(text));
}

char *sp_format(const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return required(length < 0 ? NULL : text);
}

void sp_strings_add(struct sp_strings *list, const char *text)
{
    list->items = sp_grow(list->items, &list->capacity, list->count + 1, sizeof(char *));
    list->items[list->count++] = sp_copy_text(text);
}

void sp_strings_free(struct sp_strings *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (struct sp_strings){0};
}
