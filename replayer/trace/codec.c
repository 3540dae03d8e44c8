#include "trace/codec.h"

#include "base/memory.h"

#include <brotli/decode.h>
#include <errno.h>
#include <snappy-c.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

enum { INPUT_SIZE = 1 << 16, STREAM_CHUNK_SIZE = 1 << 18 };

struct codec {
    const struct container *container;
    FILE *file;
    const struct limits *limits;
    uint8_t input[INPUT_SIZE];
    size_t input_used, input_size;
    bool input_is_first; /* `input` still holds the start of the file */
    bool produced;
    int read_error;
    bool between_frames; /* the file may end here */
    struct chunk compressed;
    z_stream zlib;
    bool zlib_started;
    BrotliDecoderState *brotli;
    ZSTD_DCtx *zstd;
};

struct container {
    const char *name;
    enum codec_status (*next)(struct codec *codec, struct chunk *chunk, struct sp_error *error);
};

/* Returns how many bytes of input wait; 0 at the end of the file. */
static size_t fill(struct codec *codec)
{
    if (codec->input_used == codec->input_size) {
        size_t size = fread(codec->input, 1, INPUT_SIZE, codec->file);
        if (ferror(codec->file))
            codec->read_error = errno ? errno : EIO;
        if (size > 0) {
            codec->input_is_first = codec->input_size == 0;
            codec->input_used = 0;
            codec->input_size = size;
        }
    }
    return codec->input_size - codec->input_used;
}

static size_t read_bytes(struct codec *codec, uint8_t *bytes, size_t size)
{
    size_t done = 0, waiting;
    while (done < size && (waiting = fill(codec)) > 0) {
        size_t step = waiting < size - done ? waiting : size - done;
        memcpy(bytes + done, codec->input + codec->input_used, step);
        codec->input_used += step;
        done += step;
    }
    return done;
}

static enum codec_status out_of_memory(struct sp_error *error)
{
    sp_error_set(error, SP_EXIT_USAGE, "there is not enough memory to decompress it");
    return CODEC_FAILED;
}

static enum codec_status damaged(const struct codec *codec, const char *cause,
                                 struct sp_error *error)
{
    sp_error_set(error, SP_EXIT_USAGE, "its %s data is damaged (%s); fetch or capture it again",
                 codec->container->name, cause);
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

static enum codec_status next_snappy(struct codec *codec, struct chunk *chunk,
                                     struct sp_error *error)
{
    uint8_t prefix[4] = {0};
    size_t got = read_bytes(codec, prefix, sizeof prefix);
    size_t size = (size_t)little_endian(prefix, sizeof prefix);
    if (got == 0)
        return CODEC_END;
    /* A machine that crashes can leave zeros where the last blocks were to go. */
    if (got < sizeof prefix || size == 0)
        return CODEC_CUT;
    if (size > snappy_max_compressed_length(codec->limits->max[LIMIT_CHUNK]) &&
        !limits_allow(codec->limits, LIMIT_CHUNK, size, "bytes in a snappy chunk", error))
        return CODEC_FAILED;
    if (!reserve(&codec->compressed, size))
        return out_of_memory(error);
    const char *compressed = (const char *)codec->compressed.bytes;
    got = read_bytes(codec, codec->compressed.bytes, size);

    size_t whole;
    if (snappy_uncompressed_length(compressed, got, &whole) != SNAPPY_OK)
        return got < size ? CODEC_CUT : damaged(codec, "a chunk has no length", error);
    if (!limits_allow(codec->limits, LIMIT_CHUNK, whole, "bytes in a snappy chunk", error))
        return CODEC_FAILED;
    if (!reserve(chunk, whole))
        return out_of_memory(error);
    if (got < size) {
        chunk->size = snappy_salvage(codec->compressed.bytes, got, chunk->bytes, whole);
        return CODEC_CUT;
    }
    if (snappy_uncompress(compressed, size, (char *)chunk->bytes, &whole) != SNAPPY_OK)
        return damaged(codec, "a chunk does not decompress", error);
    chunk->size = whole;
    return CODEC_MORE;
}

static enum codec_status next_gzip(struct codec *codec, struct chunk *chunk, struct sp_error *error)
{
    z_stream *stream = &codec->zlib;
    if (!codec->zlib_started)
        codec->zlib_started = inflateInit2(stream, 16 + MAX_WBITS) == Z_OK;
    if (!codec->zlib_started || !reserve(chunk, STREAM_CHUNK_SIZE))
        return out_of_memory(error);
    while (chunk->size < chunk->capacity) {
        size_t waiting = fill(codec);
        /* Like gzread(), take further members, and ignore anything else after the first. */
        if (codec->between_frames && (waiting == 0 || codec->input[codec->input_used] != 0x1f))
            return CODEC_END;
        stream->next_in = codec->input + codec->input_used;
        stream->avail_in = (uInt)waiting;
        stream->next_out = chunk->bytes + chunk->size;
        stream->avail_out = (uInt)(chunk->capacity - chunk->size);
        int result = inflate(stream, Z_NO_FLUSH);
        codec->input_used += waiting - stream->avail_in;
        chunk->size = chunk->capacity - stream->avail_out;
        codec->between_frames = result == Z_STREAM_END;
        if (result == Z_STREAM_END)
            inflateReset(stream);
        else if (result == Z_BUF_ERROR)
            return CODEC_CUT;
        else if (result == Z_MEM_ERROR)
            return out_of_memory(error);
        else if (result != Z_OK)
            return damaged(codec, stream->msg ? stream->msg : "no cause is given", error);
    }
    return CODEC_MORE;
}

static enum codec_status next_brotli(struct codec *codec, struct chunk *chunk,
                                     struct sp_error *error)
{
    if (!codec->brotli)
        codec->brotli = BrotliDecoderCreateInstance(NULL, NULL, NULL);
    if (!codec->brotli || !reserve(chunk, STREAM_CHUNK_SIZE))
        return out_of_memory(error);
    while (chunk->size < chunk->capacity) {
        size_t waiting = fill(codec), left = waiting, room = chunk->capacity - chunk->size;
        size_t before = chunk->size;
        const uint8_t *input = codec->input + codec->input_used;
        uint8_t *output = chunk->bytes + chunk->size;
        BrotliDecoderResult result =
            BrotliDecoderDecompressStream(codec->brotli, &left, &input, &room, &output, NULL);
        codec->input_used += waiting - left;
        chunk->size = chunk->capacity - room;
        BrotliDecoderErrorCode code = BrotliDecoderGetErrorCode(codec->brotli);
        if (code >= BROTLI_DECODER_ERROR_ALLOC_BLOCK_TYPE_TREES &&
            code <= BROTLI_DECODER_ERROR_ALLOC_CONTEXT_MODES)
            return out_of_memory(error);
        if (result == BROTLI_DECODER_RESULT_ERROR)
            return damaged(codec, BrotliDecoderErrorString(code), error);
        if (result == BROTLI_DECODER_RESULT_SUCCESS)
            return fill(codec) ? damaged(codec, "there is more after its end", error) : CODEC_END;
        /* With its input gone, the decoder may still hold output in its window. */
        if (waiting == 0 && chunk->size == before)
            return CODEC_CUT;
    }
    return CODEC_MORE;
}

/* A seekable file is a run of ordinary frames and a skippable one, so this reads both kinds. */
static enum codec_status next_zstd(struct codec *codec, struct chunk *chunk, struct sp_error *error)
{
    if (!codec->zstd && (codec->zstd = ZSTD_createDCtx())) {
        ZSTD_bounds bounds = ZSTD_dParam_getBounds(ZSTD_d_windowLogMax);
        int window_log = bounds.lowerBound;
        while (window_log < bounds.upperBound &&
               codec->limits->max[LIMIT_CHUNK] >> (window_log + 1))
            window_log++;
        ZSTD_DCtx_setParameter(codec->zstd, ZSTD_d_windowLogMax, window_log);
    }
    if (!codec->zstd || !reserve(chunk, STREAM_CHUNK_SIZE))
        return out_of_memory(error);
    while (chunk->size < chunk->capacity) {
        size_t waiting = fill(codec), before = chunk->size;
        if (waiting == 0 && codec->between_frames)
            return CODEC_END;
        ZSTD_inBuffer input = {codec->input + codec->input_used, waiting, 0};
        ZSTD_outBuffer output = {chunk->bytes, chunk->capacity, chunk->size};
        size_t result = ZSTD_decompressStream(codec->zstd, &output, &input);
        if (ZSTD_getErrorCode(result) == ZSTD_error_frameParameter_windowTooLarge) {
            sp_error_set(error, SP_EXIT_USAGE,
                         "its zstd window is past the limit of %zu bytes; if the file is valid, "
                         "raise it with --limit chunk=BYTES",
                         (size_t)codec->limits->max[LIMIT_CHUNK]);
            return CODEC_FAILED;
        }
        if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation)
            return out_of_memory(error);
        if (ZSTD_isError(result))
            return damaged(codec, ZSTD_getErrorName(result), error);
        codec->input_used += input.pos;
        chunk->size = output.pos;
        codec->between_frames = result == 0;
        if (waiting == 0 && chunk->size == before && result != 0)
            return CODEC_CUT;
    }
    return CODEC_MORE;
}

static const struct container snappy = {"snappy", next_snappy}, gzip = {"gzip", next_gzip},
                              brotli = {"brotli", next_brotli}, zstd = {"zstd", next_zstd};

static bool starts_with(const struct codec *codec, const char *signature)
{
    size_t size = strlen(signature);
    return codec->input_size >= size && memcmp(codec->input, signature, size) == 0;
}

static const char *describe_wrong_file(const struct codec *codec)
{
    if (codec->read_error)
        return strerror(codec->read_error);
    if (codec->input_size == 0)
        return "it is empty; if the program was killed at once, capture it again";
    if (starts_with(codec, "version https://git-lfs"))
        return "it is a Git LFS pointer, not the trace itself; run `git lfs pull`";
    if (starts_with(codec, "\x89STENCIL"))
        return "it is a recording, not a trace; give it to `check` with --expected";
    if (starts_with(codec, "RDOC"))
        return "it is a RenderDoc capture; capture the program with `apitrace trace`";
    if (starts_with(codec, "\xfd\x37zXZ") || starts_with(codec, "PK\3\4") ||
        starts_with(codec, "BZh9") || starts_with(codec, "7z\xbc\xaf"))
        return "it is an archive; unpack the trace first";
    return NULL;
}

struct codec *codec_open(FILE *file, const struct limits *limits, struct sp_error *error)
{
    struct codec *codec = sp_alloc(1, sizeof *codec);
    codec->file = file;
    codec->limits = limits;
    fill(codec);
    const char *wrong_file = describe_wrong_file(codec);
    if (wrong_file) {
        sp_error_set(error, SP_EXIT_USAGE, "%s", wrong_file);
        codec_close(codec);
        return NULL;
    }
    bool skippable_frame =
        (codec->input[0] & 0xf0) == 0x50 && memcmp(codec->input + 1, "\x2a\x4d\x18", 3) == 0;
    if (starts_with(codec, "at")) {
        codec->container = &snappy;
        codec->input_used = 2;
    } else if (starts_with(codec, "\x1f\x8b")) {
        codec->container = &gzip;
    } else {
        codec->container =
            starts_with(codec, "\x28\xb5\x2f\xfd") || skippable_frame ? &zstd : &brotli;
    }
    return codec;
}

void codec_close(struct codec *codec)
{
    if (codec->zlib_started)
        inflateEnd(&codec->zlib);
    BrotliDecoderDestroyInstance(codec->brotli);
    ZSTD_freeDCtx(codec->zstd);
    free(codec->compressed.bytes);
    free(codec);
}

const char *codec_name(const struct codec *codec)
{
    return codec->container->name;
}

/* A brotli stream can begin with the signature of gzip or snappy by chance. */
static enum codec_status retry_as_brotli(struct codec *codec, struct chunk *chunk,
                                         enum codec_status first_status)
{
    const struct container *first = codec->container;
    struct sp_error ignored;
    codec->container = &brotli;
    codec->input_used = 0;
    enum codec_status status = next_brotli(codec, chunk, &ignored);
    if (status == CODEC_MORE || (status == CODEC_END && chunk->size > 0))
        return status;
    codec->container = first;
    chunk->size = 0;
    return first_status;
}

enum codec_status codec_next(struct codec *codec, struct chunk *chunk, struct sp_error *error)
{
    chunk->size = 0;
    enum codec_status status = codec->container->next(codec, chunk, error);
    if (status == CODEC_FAILED && !codec->produced && chunk->size == 0 && codec->input_is_first &&
        codec->container != &brotli)
        status = retry_as_brotli(codec, chunk, status);
    codec->produced |= chunk->size > 0;
    if (codec->read_error) {
        sp_error_set(error, SP_EXIT_USAGE, "%s", strerror(codec->read_error));
        return CODEC_FAILED;
    }
    return status;
}
