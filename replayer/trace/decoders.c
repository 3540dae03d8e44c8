#include "trace/decoders.h"

#include <snappy-c.h>
#include <stdlib.h>
#include <string.h>
#include <zstd_errors.h>

enum { STREAM_CHUNK_SIZE = 1 << 18 };

/* The brotli and zstd libraries drop what they have decoded in a step that fails. So that the data
 * before damage is kept, each step gets little input, and none until the last one's output is out.
 */
enum { BROTLI_STEP = 256, ZSTD_BLOCK_HEADER_SIZE = 3 };

size_t decoder_fill(struct decoder *decoder)
{
    if (decoder->input_used == decoder->input_size) {
        size_t size = decoder->read(decoder->user, decoder->input, INPUT_SIZE);
        if (size > 0) {
            decoder->input_is_first = decoder->input_size == 0;
            decoder->input_used = 0;
            decoder->input_size = size;
        }
    }
    return decoder->input_size - decoder->input_used;
}

void decoder_free(struct decoder *decoder)
{
    if (decoder->zlib_started)
        inflateEnd(&decoder->zlib);
    BrotliDecoderDestroyInstance(decoder->brotli);
    ZSTD_freeDCtx(decoder->zstd);
    free(decoder->compressed.bytes);
}

static size_t read_bytes(struct decoder *decoder, uint8_t *bytes, size_t size)
{
    size_t done = 0, waiting;
    while (done < size && (waiting = decoder_fill(decoder)) > 0) {
        size_t step = waiting < size - done ? waiting : size - done;
        memcpy(bytes + done, decoder->input + decoder->input_used, step);
        decoder->input_used += step;
        done += step;
    }
    return done;
}

static enum codec_status out_of_memory(struct sp_error *error)
{
    sp_error_set(error, SP_EXIT_USAGE, "there is not enough memory to decompress it");
    return CODEC_FAILED;
}

static enum codec_status damaged(const struct container *container, const char *cause,
                                 struct sp_error *error)
{
    sp_error_set(error, SP_EXIT_USAGE, "its %s data is damaged (%s); fetch or capture it again",
                 container->name, cause);
    return CODEC_FAILED;
}

static bool reserve(struct chunk *chunk, size_t capacity)
{
    if (chunk->bytes && capacity <= chunk->capacity)
        return true;
    free(chunk->bytes);
    chunk->bytes = malloc(capacity + 1);
    chunk->capacity = chunk->bytes ? capacity : 0;
    return chunk->bytes != NULL;
}

static bool only_zeros_follow(struct decoder *decoder)
{
    while (decoder_fill(decoder) > 0) {
        if (decoder->input[decoder->input_used++] != 0)
            return false;
    }
    return true;
}

static enum codec_status next_snappy(struct decoder *decoder, struct chunk *chunk,
                                     struct sp_error *error)
{
    uint8_t prefix[4] = {0};
    size_t got = read_bytes(decoder, prefix, sizeof prefix);
    size_t size = (size_t)little_endian(prefix, sizeof prefix);
    if (got == 0)
        return CODEC_END;
    /* A machine that crashes can leave zeros where the last blocks were to go. */
    if (got < sizeof prefix || size == 0)
        return only_zeros_follow(decoder) ? CODEC_CUT
                                          : damaged(&snappy_container, "a chunk is empty", error);
    if (size > snappy_max_compressed_length(decoder->limits->max[LIMIT_CHUNK]) &&
        !limits_allow(decoder->limits, LIMIT_CHUNK, size, "bytes in a snappy chunk", error))
        return CODEC_FAILED;
    if (!reserve(&decoder->compressed, size))
        return out_of_memory(error);
    const char *compressed = (const char *)decoder->compressed.bytes;
    got = read_bytes(decoder, decoder->compressed.bytes, size);

    size_t whole;
    if (snappy_uncompressed_length(compressed, got, &whole) != SNAPPY_OK)
        return got < size ? CODEC_CUT : damaged(&snappy_container, "a chunk has no length", error);
    if (!limits_allow(decoder->limits, LIMIT_CHUNK, whole, "bytes in a snappy chunk", error))
        return CODEC_FAILED;
    if (!reserve(chunk, whole))
        return out_of_memory(error);
    chunk->size = whole;
    if (got == size &&
        snappy_uncompress(compressed, size, (char *)chunk->bytes, &chunk->size) == SNAPPY_OK)
        return CODEC_MORE;
    chunk->size = snappy_salvage(decoder->compressed.bytes, got, chunk->bytes, whole);
    if (got == size)
        return damaged(&snappy_container, "a chunk does not decompress", error);
    /* A block that is complete was not cut off, whatever its length says. */
    return chunk->size < whole ? CODEC_CUT
                               : damaged(&snappy_container, "a chunk has the wrong length", error);
}

/* Like gzread(), this ignores whatever follows the last member, unless it holds the second and
 * third bytes of another member's header. */
static enum codec_status end_gzip(struct decoder *decoder, struct sp_error *error)
{
    for (uint16_t pair = 0; decoder_fill(decoder) > 0;) {
        pair = (uint16_t)(pair << 8 | decoder->input[decoder->input_used++]);
        if (pair == 0x8b08)
            return damaged(&gzip_container, "a member has no valid header", error);
    }
    return CODEC_END;
}

static enum codec_status next_gzip(struct decoder *decoder, struct chunk *chunk,
                                   struct sp_error *error)
{
    z_stream *stream = &decoder->zlib;
    if (!decoder->zlib_started)
        decoder->zlib_started = inflateInit2(stream, 16 + MAX_WBITS) == Z_OK;
    if (!decoder->zlib_started || !reserve(chunk, STREAM_CHUNK_SIZE))
        return out_of_memory(error);
    while (chunk->size < chunk->capacity) {
        size_t waiting = decoder_fill(decoder);
        if (decoder->between_frames &&
            (waiting == 0 || decoder->input[decoder->input_used] != 0x1f))
            return end_gzip(decoder, error);
        stream->next_in = decoder->input + decoder->input_used;
        stream->avail_in = (uInt)waiting;
        stream->next_out = chunk->bytes + chunk->size;
        stream->avail_out = (uInt)(chunk->capacity - chunk->size);
        int result = inflate(stream, Z_NO_FLUSH);
        decoder->input_used += waiting - stream->avail_in;
        chunk->size = chunk->capacity - stream->avail_out;
        decoder->between_frames = result == Z_STREAM_END;
        if (result == Z_STREAM_END)
            inflateReset(stream);
        else if (result == Z_BUF_ERROR)
            return CODEC_CUT;
        else if (result == Z_MEM_ERROR)
            return out_of_memory(error);
        else if (result != Z_OK)
            return damaged(&gzip_container, stream->msg ? stream->msg : "no cause is given", error);
    }
    return CODEC_MORE;
}

static enum codec_status next_brotli(struct decoder *decoder, struct chunk *chunk,
                                     struct sp_error *error)
{
    if (!decoder->brotli)
        decoder->brotli = BrotliDecoderCreateInstance(NULL, NULL, NULL);
    if (!decoder->brotli || !reserve(chunk, STREAM_CHUNK_SIZE))
        return out_of_memory(error);
    while (chunk->size < chunk->capacity) {
        size_t waiting = decoder_fill(decoder), room = chunk->capacity - chunk->size;
        /* A whole step would be much of a small file. */
        size_t step = decoder->input_is_first ? 1 : BROTLI_STEP;
        step = BrotliDecoderHasMoreOutput(decoder->brotli) ? 0 : step;
        size_t offered = waiting < step ? waiting : step, left = offered, before = chunk->size;
        const uint8_t *input = decoder->input + decoder->input_used;
        uint8_t *output = chunk->bytes + chunk->size;
        BrotliDecoderResult result =
            BrotliDecoderDecompressStream(decoder->brotli, &left, &input, &room, &output, NULL);
        decoder->input_used += offered - left;
        chunk->size = chunk->capacity - room;
        BrotliDecoderErrorCode code = BrotliDecoderGetErrorCode(decoder->brotli);
        if (code >= BROTLI_DECODER_ERROR_ALLOC_BLOCK_TYPE_TREES &&
            code <= BROTLI_DECODER_ERROR_ALLOC_CONTEXT_MODES)
            return out_of_memory(error);
        if (result == BROTLI_DECODER_RESULT_ERROR)
            return damaged(&brotli_container, BrotliDecoderErrorString(code), error);
        if (result == BROTLI_DECODER_RESULT_SUCCESS)
            return decoder_fill(decoder)
                       ? damaged(&brotli_container, "there is more after its end", error)
                       : CODEC_END;
        /* With its input gone, the decoder may still hold output in its window. */
        if (waiting == 0 && chunk->size == before)
            return CODEC_CUT;
    }
    return CODEC_MORE;
}

/* A seekable file is a run of ordinary frames and a skippable one, so this reads both kinds. */
static enum codec_status next_zstd(struct decoder *decoder, struct chunk *chunk,
                                   struct sp_error *error)
{
    if (!decoder->zstd && (decoder->zstd = ZSTD_createDCtx())) {
        ZSTD_bounds bounds = ZSTD_dParam_getBounds(ZSTD_d_windowLogMax);
        int window_log = bounds.lowerBound;
        while (window_log < bounds.upperBound &&
               decoder->limits->max[LIMIT_CHUNK] >> (window_log + 1))
            window_log++;
        ZSTD_DCtx_setParameter(decoder->zstd, ZSTD_d_windowLogMax, window_log);
    }
    if (!decoder->zstd || !reserve(chunk, STREAM_CHUNK_SIZE))
        return out_of_memory(error);
    for (bool flushing = decoder->zstd_wants > 0; chunk->size < chunk->capacity;) {
        size_t waiting = decoder_fill(decoder), before = chunk->size;
        if (waiting == 0 && decoder->between_frames)
            return CODEC_END;
        size_t step = decoder->zstd_wants > ZSTD_BLOCK_HEADER_SIZE
                          ? decoder->zstd_wants - ZSTD_BLOCK_HEADER_SIZE
                          : ZSTD_BLOCK_HEADER_SIZE;
        step = flushing ? 0 : step;
        flushing = false;
        ZSTD_inBuffer input = {decoder->input + decoder->input_used,
                               waiting < step ? waiting : step, 0};
        ZSTD_outBuffer output = {chunk->bytes, chunk->capacity, chunk->size};
        size_t result = ZSTD_decompressStream(decoder->zstd, &output, &input);
        if (ZSTD_getErrorCode(result) == ZSTD_error_frameParameter_windowTooLarge) {
            sp_error_set(error, SP_EXIT_USAGE,
                         "its zstd window is past the limit of %zu bytes; if the file is valid, "
                         "raise it with --limit chunk=BYTES",
                         (size_t)decoder->limits->max[LIMIT_CHUNK]);
            return CODEC_FAILED;
        }
        if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation)
            return out_of_memory(error);
        if (ZSTD_isError(result))
            return damaged(&zstd_container, ZSTD_getErrorName(result), error);
        decoder->input_used += input.pos;
        chunk->size = output.pos;
        decoder->zstd_wants = result;
        decoder->between_frames = result == 0;
        if (waiting == 0 && chunk->size == before && result != 0)
            return CODEC_CUT;
    }
    return CODEC_MORE;
}

const struct container snappy_container = {"snappy", next_snappy},
                       gzip_container = {"gzip", next_gzip},
                       brotli_container = {"brotli", next_brotli},
                       zstd_container = {"zstd", next_zstd};
