/* Writes a recording. Each checkpoint is stored as the XOR of its changed rows with the last. */
#include "recording/recording.h"

#include "base/file.h"
#include "base/memory.h"
#include "recording/checksum.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zstd.h>

enum { COMPRESSION_LEVEL = 9 };

struct recording_writer {
    struct sp_output output;
    ZSTD_CCtx *compressor;
    struct sp_image previous;
    uint64_t count;
};

/* Little-endian. Returns the place after it. */
static uint8_t *put_number(uint8_t *bytes, uint64_t number, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(number >> 8 * i);
    return bytes + size;
}

static bool compress(struct recording_writer *writer, const void *bytes, size_t size,
                     ZSTD_EndDirective directive, struct sp_error *error)
{
    ZSTD_inBuffer input = {bytes, size, 0};
    uint8_t packed[1 << 14];
    size_t left;
    do {
        ZSTD_outBuffer output = {packed, sizeof packed, 0};
        left = ZSTD_compressStream2(writer->compressor, &output, &input, directive);
        if (ZSTD_isError(left) || fwrite(packed, 1, output.pos, writer->output.stream) < output.pos)
            return sp_fail(error, SP_EXIT_USAGE, "cannot write %s: %s", writer->output.path,
                           ZSTD_isError(left) ? ZSTD_getErrorName(left) : strerror(errno));
    } while (input.pos < input.size || (directive == ZSTD_e_end && left > 0));
    return true;
}

struct recording_writer *recording_create(const char *path, const json_t *header,
                                          struct sp_error *error)
{
    struct recording_writer *writer = sp_alloc(1, sizeof *writer);
    char *text = json_dumps(header, JSON_COMPACT | JSON_SORT_KEYS);
    writer->compressor = ZSTD_createCCtx();
    bool started = text && writer->compressor
                       ? sp_output_open(&writer->output, path, error)
                       : sp_fail(error, SP_EXIT_USAGE, "there is not enough memory to record");
    if (started) {
        uint8_t version[4], length[4];
        put_number(version, RECORDING_VERSION, sizeof version);
        put_number(length, strlen(text), sizeof length);
        fputs(RECORDING_SIGNATURE, writer->output.stream);
        fwrite(version, 1, sizeof version, writer->output.stream);
        ZSTD_CCtx_setParameter(writer->compressor, ZSTD_c_compressionLevel, COMPRESSION_LEVEL);
        ZSTD_CCtx_setParameter(writer->compressor, ZSTD_c_checksumFlag, 1);
        started = compress(writer, length, sizeof length, ZSTD_e_continue, error) &&
                  compress(writer, text, strlen(text), ZSTD_e_continue, error);
    }
    free(text);
    if (started)
        return writer;
    recording_discard(writer);
    return NULL;
}

bool recording_add(struct recording_writer *writer, uint64_t call, const struct sp_image *image,
                   struct sp_error *error)
{
    struct sp_image *previous = &writer->previous;
    if (!sp_image_same_shape(previous, image)) {
        if (!sp_image_shape_like(previous, image, image->bits))
            return sp_fail(error, SP_EXIT_USAGE, "there is not enough memory to record");
        memset(previous->pixels, 0, sp_image_bytes(previous));
    }
    size_t row = sp_image_bytes(image) / image->height;
    int first, end;
    sp_image_changed_rows(previous, image, &first, &end);

    uint8_t entry[1 + RECORDING_ENTRY_SIZE] = {RECORDING_TAG_CHECKPOINT};
    uint8_t *at = put_number(entry + 1, call, 8);
    at = put_number(at, image->width, 4);
    at = put_number(at, sp_image_slice_height(image), 4);
    at = put_number(at, image_crc(image), 4);
    at = put_number(at, first, 4);
    at = put_number(at, end - first, 4);
    at = put_number(at, image->bits, 1);
    at = put_number(at, sp_image_layers(image), 4);
    put_number(at, sp_image_samples(image), 4);
    bool written = compress(writer, entry, sizeof entry, ZSTD_e_continue, error);
    uint8_t *change = sp_alloc(row, 1);
    for (int y = first; y < end && written; y++) {
        memset(change, 0, row);
        recording_xor(change, previous->pixels + y * row, row, image->bits);
        recording_xor(change, image->pixels + y * row, row, image->bits);
        memcpy(previous->pixels + y * row, image->pixels + y * row, row);
        written = compress(writer, change, row, ZSTD_e_continue, error);
    }
    free(change);
    writer->count++;
    return written;
}

bool recording_commit(struct recording_writer *writer, struct sp_error *error)
{
    uint8_t end[1 + 8] = {RECORDING_TAG_END};
    put_number(end + 1, writer->count, 8);
    bool written = compress(writer, end, sizeof end, ZSTD_e_end, error) &&
                   sp_output_commit(&writer->output, error);
    recording_discard(writer);
    return written;
}

void recording_discard(struct recording_writer *writer)
{
    if (!writer)
        return;
    sp_output_discard(&writer->output);
    ZSTD_freeCCtx(writer->compressor);
    sp_image_free(&writer->previous);
    free(writer);
}
