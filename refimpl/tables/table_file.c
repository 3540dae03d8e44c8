#include "table_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static const char magic[8] = {'S', 'T', 'E', 'N', 'C', 'T', 'B', 'L'};

enum { AT_VERSION = 8, AT_KIND = 12, AT_BITS = 14, AT_SIZE = 16, CHUNK_SIZE = 16384 };

const char *table_kind_name(enum table_kind kind)
{
    return kind == TABLE_COMPARE ? "compare" : "update";
}

static size_t value_size(unsigned bits)
{
    return bits > 8 ? 2 : 1;
}

/* For each write mask, an update table has a row for each op, but one for each ref of REPLACE. */
static uint64_t update_row(unsigned bits, enum sref_op op, uint32_t ref)
{
    return op < SREF_REPLACE ? op : op == SREF_REPLACE ? op + ref : op + sref_max(bits);
}

static uint64_t update_row_count(unsigned bits)
{
    return update_row(bits, SREF_DECR_WRAP, 0) + 1;
}

uint64_t table_data_size(enum table_kind kind, unsigned bits)
{
    if (kind == TABLE_COMPARE)
        return (uint64_t)SREF_FUNC_COUNT << 3 * bits >> 3;
    return (update_row_count(bits) << 2 * bits) * value_size(bits);
}

bool table_compare(const struct table *table, enum sref_func func, int32_t ref, uint32_t value_mask,
                   uint32_t stored)
{
    unsigned bits = table->bits;
    uint64_t index = (uint64_t)func << bits | (value_mask & sref_max(bits));
    index = (index << bits | sref_clamp_ref(bits, ref)) << bits | stored;
    return table->data[index / 8] >> index % 8 & 1;
}

static uint64_t get_number(const uint8_t *bytes, size_t size)
{
    uint64_t number = 0;
    while (size-- > 0)
        number = number << 8 | bytes[size];
    return number;
}

uint32_t table_update(const struct table *table, enum sref_op op, int32_t ref, uint32_t write_mask,
                      uint32_t stored)
{
    unsigned bits = table->bits;
    uint64_t row = (write_mask & sref_max(bits)) * update_row_count(bits) +
                   update_row(bits, op, sref_clamp_ref(bits, ref));
    size_t size = value_size(bits);
    return (uint32_t)get_number(table->data + (row << bits | stored) * size, size);
}

struct writer {
    FILE *out;
    z_stream stream;
    uint8_t pending[CHUNK_SIZE];
    size_t count;
};

static void compress_pending(struct writer *writer, int flush)
{
    writer->stream.next_in = writer->pending;
    writer->stream.avail_in = (uInt)writer->count;
    writer->count = 0;
    do {
        uint8_t chunk[CHUNK_SIZE];
        writer->stream.next_out = chunk;
        writer->stream.avail_out = sizeof chunk;
        deflate(&writer->stream, flush);
        fwrite(chunk, 1, sizeof chunk - writer->stream.avail_out, writer->out);
    } while (writer->stream.avail_out == 0);
    writer->stream.next_out = NULL;
}

static void put_byte(struct writer *writer, uint32_t byte)
{
    writer->pending[writer->count++] = (uint8_t)byte;
    if (writer->count == CHUNK_SIZE)
        compress_pending(writer, Z_NO_FLUSH);
}

static void put_compare_data(struct writer *writer, unsigned bits)
{
    uint64_t size = table_data_size(TABLE_COMPARE, bits);
    uint32_t max = sref_max(bits);
    for (uint64_t byte = 0; byte < size && !ferror_unlocked(writer->out); byte++) {
        uint32_t eight = 0;
        for (uint64_t index = byte * 8; index < byte * 8 + 8; index++) {
            bool passes = sref_compare(
                bits, (enum sref_func)(index >> 3 * bits), (int32_t)(index >> bits & max),
                (uint32_t)(index >> 2 * bits & max), (uint32_t)(index & max));
            eight |= (uint32_t)passes << index % 8;
        }
        put_byte(writer, eight);
    }
}

static void put_update_data(struct writer *writer, unsigned bits)
{
    uint32_t max = sref_max(bits);
    for (uint32_t mask = 0; mask <= max && !ferror(writer->out); mask++) {
        for (enum sref_op op = SREF_KEEP; op <= SREF_DECR_WRAP; op++) {
            for (uint32_t ref = 0; ref <= (op == SREF_REPLACE ? max : 0); ref++) {
                for (uint32_t stored = 0; stored <= max; stored++) {
                    uint32_t result = sref_update(bits, op, (int32_t)ref, mask, stored);
                    put_byte(writer, result);
                    if (value_size(bits) == 2)
                        put_byte(writer, result >> 8);
                }
            }
        }
    }
}

bool table_write(FILE *out, enum table_kind kind, unsigned bits)
{
    uint8_t header[TABLE_HEADER_SIZE] = {
        [AT_VERSION] = TABLE_VERSION, [AT_KIND] = (uint8_t)kind, [AT_BITS] = (uint8_t)bits};
    memcpy(header, magic, sizeof magic);
    for (int i = 0; i < 8; i++)
        header[AT_SIZE + i] = (uint8_t)(table_data_size(kind, bits) >> 8 * i);
    fwrite(header, 1, sizeof header, out);

    struct writer writer = {.out = out};
    if (deflateInit(&writer.stream, Z_DEFAULT_COMPRESSION) != Z_OK) {
        errno = ENOMEM;
        return false;
    }
    (kind == TABLE_COMPARE ? put_compare_data : put_update_data)(&writer, bits);
    compress_pending(&writer, Z_FINISH);
    deflateEnd(&writer.stream);
    return fflush(out) == 0 && !ferror(out);
}

static const char *const cut_short = "it is cut short; generate it again";
static const char *const damaged = "it is damaged; generate it again";

static const char *read_header(FILE *in, struct table *table)
{
    static const char lfs[] = "version https://git-lfs";
    uint8_t header[TABLE_HEADER_SIZE] = {0};
    size_t size = fread(header, 1, sizeof header, in);
    if (ferror(in))
        return errno == EISDIR ? "it is a folder" : "reading it failed";
    if (!memcmp(header, lfs, sizeof lfs - 1))
        return "it is a Git LFS pointer; run 'git lfs pull'";
    if (memcmp(header, magic, sizeof magic) != 0)
        return "it is not a table; 'stencil-ref generate' writes them";
    if (size < sizeof header)
        return cut_short;
    uint64_t version = get_number(header + AT_VERSION, 4);
    if (version > TABLE_VERSION)
        return "it is from a newer version of stencil-ref; upgrade, or generate it again";
    uint64_t kind = get_number(header + AT_KIND, 2), bits = get_number(header + AT_BITS, 2);
    if (!version || (kind != TABLE_COMPARE && kind != TABLE_UPDATE) || !bits ||
        bits > SREF_MAX_BITS)
        return damaged;
    table->kind = (enum table_kind)kind;
    table->bits = (unsigned)bits;
    bool size_agrees = get_number(header + AT_SIZE, 8) == table_data_size(table->kind, table->bits);
    return size_agrees ? NULL : damaged;
}

/* `data` has room for one byte more than `size`, which shows up a stream that is too long. */
static const char *decompress(FILE *in, z_stream *stream, uint8_t *data, size_t size)
{
    uint8_t chunk[CHUNK_SIZE];
    size_t done = 0;
    int status = Z_OK;
    while (status == Z_OK && done <= size) {
        if (!stream->avail_in) {
            stream->next_in = chunk;
            stream->avail_in = (uInt)fread(chunk, 1, sizeof chunk, in);
        }
        size_t room = size + 1 - done;
        stream->next_out = data + done;
        stream->avail_out = room > 1 << 30 ? 1 << 30 : (uInt)room;
        status = inflate(stream, Z_NO_FLUSH);
        done = (size_t)(stream->next_out - data);
    }
    stream->next_in = NULL;
    if (status == Z_BUF_ERROR)
        return cut_short;
    bool exact = status == Z_STREAM_END && done == size && !stream->avail_in && fgetc(in) == EOF;
    return exact ? NULL : damaged;
}

const char *table_read(FILE *in, uint64_t limit, struct table *table)
{
    *table = (struct table){.data = NULL};
    const char *problem = read_header(in, table);
    if (problem)
        return problem;
    uint64_t size = table_data_size(table->kind, table->bits);
    if (size > limit)
        return "it is over the limit on a table's size; --force lifts that";
    z_stream stream = {0};
    table->data = size < SIZE_MAX ? malloc((size_t)size + 1) : NULL;
    if (!table->data || inflateInit(&stream) != Z_OK)
        return "there is not enough memory for it";
    problem = decompress(in, &stream, table->data, (size_t)size);
    inflateEnd(&stream);
    return problem;
}
