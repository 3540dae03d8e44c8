#include "trace/writer.h"

#include "base/map.h"
#include "base/memory.h"
#include "trace/format.h"

#include <snappy-c.h>
#include <stdlib.h>
#include <string.h>

/* apitrace reads a chunk into a buffer of this size. */
enum { CHUNK_SIZE = 1 << 20 };

struct trace_writer {
    FILE *file;
    struct sp_map ids; /* of the signatures that have been written, by their addresses */
    uint64_t calls;
    size_t used;
    char chunk[CHUNK_SIZE];
    char compressed[];
};

static void flush_chunk(struct trace_writer *writer)
{
    size_t size = snappy_max_compressed_length(CHUNK_SIZE);
    snappy_compress(writer->chunk, writer->used, writer->compressed, &size);
    for (int shift = 0; shift < 32; shift += 8)
        putc((int)(size >> shift & 0xff), writer->file);
    fwrite(writer->compressed, 1, size, writer->file);
    writer->used = 0;
}

static void put_bytes(struct trace_writer *writer, const void *bytes, size_t size)
{
    for (size_t done = 0, step; done < size; done += step) {
        if (writer->used == CHUNK_SIZE)
            flush_chunk(writer);
        step = size - done < CHUNK_SIZE - writer->used ? size - done : CHUNK_SIZE - writer->used;
        memcpy(writer->chunk + writer->used, (const char *)bytes + done, step);
        writer->used += step;
    }
}

/* Also writes the one-byte codes, which are all below 0x80. */
static void put_number(struct trace_writer *writer, uint64_t number)
{
    uint8_t bytes[10];
    size_t size = 0;
    for (; number >= 0x80; number >>= 7)
        bytes[size++] = (uint8_t)(number | 0x80);
    bytes[size++] = (uint8_t)number;
    put_bytes(writer, bytes, size);
}

static void put_tagged(struct trace_writer *writer, unsigned code, uint64_t number)
{
    put_number(writer, code);
    put_number(writer, number);
}

static void put_signed(struct trace_writer *writer, int64_t number)
{
    put_tagged(writer, number < 0 ? TAG_NEGATIVE : TAG_UNSIGNED,
               number < 0 ? 0 - (uint64_t)number : (uint64_t)number);
}

static void put_text(struct trace_writer *writer, const char *text)
{
    put_number(writer, strlen(text));
    put_bytes(writer, text, strlen(text));
}

/* `kind` is that of the value, or VALUE_ABSENT for a function. */
static void put_signature(struct trace_writer *writer, const struct signature *signature,
                          enum value_kind kind)
{
    const struct sp_map_entry *known = sp_map_find(&writer->ids, (uintptr_t)signature);
    put_number(writer, known ? known->value : writer->ids.count);
    if (known)
        return;
    sp_map_put(&writer->ids, (uintptr_t)signature, writer->ids.count);
    if (kind != VALUE_ENUM && kind != VALUE_BITMASK)
        put_text(writer, signature->name);
    put_number(writer, signature->count);
    for (uint32_t i = 0; i < signature->count; i++) {
        put_text(writer, signature->names[i]);
        if (kind == VALUE_ENUM)
            put_signed(writer, signature->numbers[i]);
        else if (kind == VALUE_BITMASK)
            put_number(writer, (uint64_t)signature->numbers[i]);
    }
}

static void put_value(struct trace_writer *writer, const struct value *value)
{
    switch (value->kind) {
    case VALUE_ABSENT:
    case VALUE_NULL:
        put_number(writer, TAG_NULL);
        break;
    case VALUE_BOOLEAN:
        put_number(writer, value->number ? TAG_TRUE : TAG_FALSE);
        break;
    case VALUE_NEGATIVE:
        put_tagged(writer, TAG_NEGATIVE, 0 - value->number);
        break;
    case VALUE_UNSIGNED:
    case VALUE_ADDRESS:
        put_tagged(writer, value->kind == VALUE_ADDRESS ? TAG_ADDRESS : TAG_UNSIGNED,
                   value->number);
        break;
    case VALUE_ENUM:
        put_number(writer, TAG_ENUM);
        put_signature(writer, value->signature, value->kind);
        put_signed(writer, (int64_t)value->number);
        break;
    case VALUE_BITMASK:
        put_number(writer, TAG_BITMASK);
        put_signature(writer, value->signature, value->kind);
        put_number(writer, value->number);
        break;
    case VALUE_FLOAT:
        put_number(writer, TAG_FLOAT);
        put_bytes(writer, &(float){(float)value->real}, sizeof(float));
        break;
    case VALUE_DOUBLE:
        put_number(writer, TAG_DOUBLE);
        put_bytes(writer, &value->real, sizeof value->real);
        break;
    case VALUE_STRING:
    case VALUE_BLOB:
    case VALUE_WIDE_STRING: /* the reader has made it ASCII, so each character is one byte */
        put_tagged(writer,
                   value->kind == VALUE_STRING ? TAG_STRING
                   : value->kind == VALUE_BLOB ? TAG_BLOB
                                               : TAG_WIDE_STRING,
                   value->count);
        put_bytes(writer, value->bytes, value->count);
        break;
    case VALUE_ARRAY:
        put_tagged(writer, TAG_ARRAY, value->count);
        break;
    case VALUE_STRUCT:
        put_number(writer, TAG_STRUCT);
        put_signature(writer, value->signature, value->kind);
        break;
    }
    for (uint32_t i = 0; value->kind >= VALUE_ARRAY && i < value->count; i++)
        put_value(writer, &value->items[i]);
}

struct trace_writer *trace_writer_open(FILE *file, const struct trace_info *source)
{
    struct trace_writer *writer =
        sp_alloc(1, sizeof *writer + snappy_max_compressed_length(CHUNK_SIZE));
    writer->file = file;
    fputs("at", file);
    put_number(writer, TRACE_NEWEST_VERSION);
    put_number(writer, source->semantic_version);
    if (*source->program) {
        put_text(writer, "process.name");
        put_text(writer, source->program);
    }
    put_text(writer, "");
    return writer;
}

void trace_writer_add(struct trace_writer *writer, const struct trace_call *call)
{
    uint64_t number = writer->calls++;
    put_tagged(writer, EVENT_ENTER, call->thread);
    put_signature(writer, call->signature, VALUE_ABSENT);
    for (uint32_t i = 0; i < call->signature->count; i++) {
        if (call->arguments[i].kind == VALUE_ABSENT)
            continue;
        put_tagged(writer, DETAIL_ARGUMENT, i);
        put_value(writer, &call->arguments[i]);
    }
    if (call->fake)
        put_tagged(writer, DETAIL_FLAGS, FLAG_FAKE);
    put_number(writer, DETAIL_END);
    if (call->incomplete)
        return;
    put_tagged(writer, EVENT_LEAVE, number);
    if (call->result.kind != VALUE_ABSENT) {
        put_number(writer, DETAIL_RESULT);
        put_value(writer, &call->result);
    }
    put_number(writer, DETAIL_END);
}

void trace_writer_close(struct trace_writer *writer)
{
    flush_chunk(writer);
    sp_map_free(&writer->ids);
    free(writer);
}
