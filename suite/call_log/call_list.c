#include "call_log/call_list.h"

#include "base/file.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 8, MAX_LOG_SIZE = 1 << 30 };

static size_t padded(size_t size)
{
    return (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

void entry_write(FILE *out, const struct entry *entry)
{
    static const char zeros[ALIGNMENT];
    fwrite(entry, sizeof *entry, 1, out);
    if (entry->size)
        fwrite(entry->data, 1, entry->size, out);
    fwrite(zeros, 1, padded(entry->size) - entry->size, out);
}

struct call_list call_list_from_bytes(void *bytes, size_t size)
{
    struct call_list list = {.bytes = bytes};
    struct entry entry;
    for (size_t at = 0; at + sizeof entry <= size; at += padded(entry.size)) {
        memcpy(&entry, (uint8_t *)bytes + at, sizeof entry);
        at += sizeof entry;
        if (entry.size > size - at)
            break;
        entry.data = (uint8_t *)bytes + at;
        *SP_APPEND(&list) = entry;
    }
    return list;
}

bool call_list_read(struct call_list *list, const char *path, struct sp_error *error)
{
    size_t size = 0;
    char *bytes = sp_file_read(path, MAX_LOG_SIZE, &size, error);
    *list = call_list_from_bytes(bytes, bytes ? size : 0);
    return bytes != NULL;
}

void *call_list_to_bytes(const struct call_list *list, size_t *size)
{
    *size = 0;
    for (size_t i = 0; i < list->count; i++)
        *size += sizeof(struct entry) + padded(list->items[i].size);
    uint8_t *bytes = sp_alloc(*size + 1, 1), *at = bytes;
    for (const struct entry *entry = list->items; at < bytes + *size; entry++) {
        memcpy(at, entry, sizeof *entry);
        if (entry->size)
            memcpy(at + sizeof *entry, entry->data, entry->size);
        at += sizeof *entry + padded(entry->size);
    }
    return bytes;
}

void call_list_free(struct call_list *list)
{
    free(list->items);
    free(list->bytes);
    *list = (struct call_list){0};
}

const struct entry *call_list_find(const struct call_list *list, enum entry_kind kind)
{
    for (size_t i = list->count; i-- > 0;)
        if (list->items[i].kind == kind)
            return &list->items[i];
    return NULL;
}

struct logged_check call_list_check(const struct call_list *list)
{
    const struct entry *verdict = call_list_find(list, ENTRY_VERDICT);
    return verdict ? *(const struct logged_check *)verdict->data : (struct logged_check){0};
}

uint32_t call_list_objects(const struct call_list *list)
{
    uint32_t last = 0;
    for (size_t i = 0; i < list->count; i++) {
        const struct entry *entry = &list->items[i];
        last = entry->made ? entry->made : last;
        for (int k = 0; k < MAX_ARGUMENTS; k++)
            if (entry->arguments[k].form == ARGUMENT_NEW_OBJECTS)
                last = (uint32_t)entry_integer(entry, k) + entry->arguments[k].size - 1;
    }
    return last;
}

const struct logged_argument *entry_output(const struct entry *entry)
{
    for (int i = MAX_ARGUMENTS; i-- > 0;)
        if (entry->arguments[i].form == ARGUMENT_OUTPUT ||
            entry->arguments[i].form == ARGUMENT_PRESET_OUTPUT)
            return &entry->arguments[i];
    return NULL;
}

bool event_covers(const struct canvas_event *event, int canvas, int x, int y)
{
    struct rect rect = event->rect;
    return event->canvas == canvas && x >= rect.x && x - rect.x < rect.width && y >= rect.y &&
           y - rect.y < rect.height;
}

uint32_t output_checksum(const uint8_t *bytes, size_t size)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum = sum * 31 + bytes[i];
    return sum;
}

static int64_t whole_part(double value)
{
    return fabs(value) < 0x1p62 ? (int64_t)value : INT64_MIN;
}

int64_t output_value(enum check_form form, size_t index, const void *output)
{
    const uint8_t *bytes = output;
    switch (form) {
    case CHECK_USHORT:
        return ((const GLushort *)output)[index];
    case CHECK_INT:
        return ((const GLint *)output)[index];
    case CHECK_UINT:
        return ((const GLuint *)output)[index];
    case CHECK_INT64:
        return ((const GLint64 *)output)[index];
    case CHECK_FLOAT:
        return whole_part(((const GLfloat *)output)[index]);
    case CHECK_DOUBLE:
        return whole_part(((const GLdouble *)output)[index]);
    case CHECK_RGB:
        return bytes[0] << 16 | bytes[1] << 8 | bytes[2];
    case CHECK_LIT:
        return (!!bytes[0] << 16 | !!bytes[1] << 8 | !!bytes[2]) * INT64_C(0xff);
    default:
        return bytes[index];
    }
}
