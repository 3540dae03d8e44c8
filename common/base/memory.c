#include "base/memory.h"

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

char *sp_format_list(const char *format, va_list arguments)
{
    char *text = NULL;
    return required(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *sp_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = sp_format_list(format, arguments);
    va_end(arguments);
    return text;
}

void sp_strings_add(struct sp_strings *list, const char *text)
{
    *SP_APPEND(list) = sp_copy_text(text);
}

size_t sp_strings_find(const struct sp_strings *list, const char *text)
{
    size_t index = 0;
    while (index < list->count && strcmp(list->items[index], text) != 0)
        index++;
    return index;
}

size_t sp_strings_intern(struct sp_strings *list, const char *text)
{
    size_t index = sp_strings_find(list, text);
    if (index == list->count)
        sp_strings_add(list, text);
    return index;
}

void sp_strings_free(struct sp_strings *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (struct sp_strings){0};
}
