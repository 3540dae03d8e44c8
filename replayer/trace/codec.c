#include "trace/codec.h"

#include "base/memory.h"
#include "trace/decoders.h"
#include "trace/reader.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_WRAPPERS = 4 };

struct codec {
    const struct container *container;
    struct decoder decoder;
    bool produced;
    /* The input is a file, or else the output of a wrapper, which the codec owns. */
    FILE *file;
    int read_error;
    struct codec *wrapper;
    char *wrappers;
    /* Output that is decoded but not yet handed over: the first chunk while it is being looked at,
     * and the latest chunk of a wrapper. `status` and `error` came with it. */
    struct chunk ahead;
    size_t ahead_used;
    bool looked_ahead; /* codec_next() has yet to hand over the first chunk */
    enum codec_status status;
    struct sp_error error;
};

static bool starts_with(const uint8_t *bytes, size_t size, const char *signature)
{
    return size >= strlen(signature) && memcmp(bytes, signature, strlen(signature)) == 0;
}

static const char *describe_wrong_file(const uint8_t *bytes, size_t size)
{
    enum { TAR_SIGNATURE_OFFSET = 257 };
    if (starts_with(bytes, size, "version https://git-lfs"))
        return "it is a Git LFS pointer, not the trace itself; run `git lfs pull`";
    if (starts_with(bytes, size, "\x89STENCIL"))
        return "it is a recording, not a trace; give it to `check` with --expected";
    if (starts_with(bytes, size, "RDOC"))
        return "it is a RenderDoc capture; capture the program with `apitrace trace`";
    /* A tar file starts with a name, and its signature is followed by a version. */
    bool is_tar = size > TAR_SIGNATURE_OFFSET + 8 && bytes[0] > ' ' &&
                  (memcmp(bytes + TAR_SIGNATURE_OFFSET, "ustar\00000", 8) == 0 ||
                   memcmp(bytes + TAR_SIGNATURE_OFFSET, "ustar  ", 8) == 0);
    if (is_tar || starts_with(bytes, size, "\xfd\x37zXZ") || starts_with(bytes, size, "PK\3\4") ||
        starts_with(bytes, size, "BZh9") || starts_with(bytes, size, "7z\xbc\xaf"))
        return "it is an archive; unpack the trace first";
    return NULL;
}

/* Brotli has no signature, so it is the answer for anything that is not known. */
static const struct container *container_of(const uint8_t *bytes, size_t size)
{
    bool skippable_frame =
        size > 0 && (bytes[0] & 0xf0) == 0x50 && starts_with(bytes + 1, size - 1, "\x2a\x4d\x18");
    if (starts_with(bytes, size, "at"))
        return &snappy_container;
    if (starts_with(bytes, size, "\x1f\x8b"))
        return &gzip_container;
    if (starts_with(bytes, size, "\x28\xb5\x2f\xfd") || skippable_frame)
        return &zstd_container;
    return &brotli_container;
}

/* Whether the bytes are brotli, and decode to what a trace starts with: a version, then a second
 * version or an event, and soon the name of a property or a function. */
static bool is_trace_in_brotli(const uint8_t *bytes, size_t size)
{
    uint8_t start[16] = {0}, *output = start;
    size_t room = sizeof start;
    BrotliDecoderState *brotli = BrotliDecoderCreateInstance(NULL, NULL, NULL);
    BrotliDecoderResult result = BROTLI_DECODER_RESULT_NEEDS_MORE_INPUT;
    for (; brotli && size > 0 && room > 0 && result == BROTLI_DECODER_RESULT_NEEDS_MORE_INPUT;
         size--)
        result = BrotliDecoderDecompressStream(brotli, &(size_t){1}, &bytes, &room, &output, NULL);
    BrotliDecoderDestroyInstance(brotli);
    bool has_name = false;
    for (size_t i = 2; i < sizeof start; i++)
        has_name |= isalpha(start[i]) != 0;
    return result != BROTLI_DECODER_RESULT_ERROR && has_name && start[0] <= TRACE_NEWEST_VERSION &&
           start[1] <= TRACE_NEWEST_VERSION;
}

static size_t read_file(void *user, uint8_t *bytes, size_t size)
{
    struct codec *codec = user;
    size = fread(bytes, 1, size, codec->file);
    if (ferror(codec->file))
        codec->read_error = errno ? errno : EIO;
    return size;
}

/* A brotli stream can begin with the signature of gzip or snappy by chance. */
static enum codec_status retry_as_brotli(struct codec *codec, struct chunk *chunk)
{
    struct sp_error ignored;
    struct chunk other = {0};
    codec->decoder.input_used = 0;
    enum codec_status status = brotli_container.next(&codec->decoder, &other, &ignored);
    if (status != CODEC_MORE && (status != CODEC_END || other.size == 0)) {
        free(other.bytes);
        return CODEC_FAILED;
    }
    codec->container = &brotli_container;
    free(chunk->bytes);
    *chunk = other;
    return status;
}

/* The container's data has ended. That may be because its wrapper is cut off or damaged, which a
 * checksum at the wrapper's very end can still show. */
static enum codec_status finish_wrapper(struct codec *codec, enum codec_status status,
                                        struct sp_error *error)
{
    while (status != CODEC_FAILED && decoder_fill(&codec->decoder) > 0)
        codec->decoder.input_used = codec->decoder.input_size;
    if (codec->wrapper->status == CODEC_FAILED)
        *error = codec->wrapper->error;
    return status == CODEC_FAILED || codec->wrapper->status == CODEC_END ? status
                                                                         : codec->wrapper->status;
}

static enum codec_status decode(struct codec *codec, struct chunk *chunk, struct sp_error *error)
{
    chunk->size = 0;
    enum codec_status status = codec->container->next(&codec->decoder, chunk, error);
    if (status == CODEC_FAILED && !codec->produced && codec->decoder.input_is_first &&
        codec->container != &brotli_container)
        status = retry_as_brotli(codec, chunk);
    codec->produced |= chunk->size > 0;
    if (codec->read_error) {
        sp_error_set(error, SP_EXIT_USAGE, "%s", strerror(codec->read_error));
        return CODEC_FAILED;
    }
    return codec->wrapper && status != CODEC_MORE ? finish_wrapper(codec, status, error) : status;
}

static void decode_ahead(struct codec *codec)
{
    codec->status = decode(codec, &codec->ahead, &codec->error);
    codec->ahead_used = 0;
}

static size_t read_wrapper(void *user, uint8_t *bytes, size_t size)
{
    struct codec *wrapper = ((struct codec *)user)->wrapper;
    size_t done = 0;
    while (done < size) {
        size_t waiting = wrapper->ahead.size - wrapper->ahead_used;
        size_t step = waiting < size - done ? waiting : size - done;
        if (step > 0)
            memcpy(bytes + done, wrapper->ahead.bytes + wrapper->ahead_used, step);
        else if (wrapper->status != CODEC_MORE)
            break;
        else
            decode_ahead(wrapper);
        wrapper->ahead_used += step;
        done += step;
    }
    return done;
}

/* Takes over the wrapper, which is NULL for a codec that reads the file itself. */
static struct codec *create(FILE *file, struct codec *wrapper, const struct limits *limits)
{
    struct codec *codec = sp_alloc(1, sizeof *codec);
    struct decoder *decoder = &codec->decoder;
    codec->file = file;
    codec->wrapper = wrapper;
    if (wrapper)
        codec->wrappers = wrapper->wrappers
                              ? sp_format("%s in %s", codec_name(wrapper), wrapper->wrappers)
                              : sp_copy_text(codec_name(wrapper));
    decoder->limits = limits;
    decoder->read = wrapper ? read_wrapper : read_file;
    decoder->user = codec;
    codec->container = container_of(decoder->input, decoder_fill(decoder));
    decoder->input_used = codec->container == &snappy_container ? strlen("at") : 0;
    return codec;
}

static struct codec *refuse(struct codec *codec, const char *cause, struct sp_error *error)
{
    sp_error_set(error, SP_EXIT_USAGE, "%s", cause);
    codec_close(codec);
    return NULL;
}

struct codec *codec_open(FILE *file, const struct limits *limits, struct sp_error *error)
{
    struct codec *codec = create(file, NULL, limits);
    const struct decoder *decoder = &codec->decoder;
    if (codec->read_error)
        return refuse(codec, strerror(codec->read_error), error);
    if (decoder->input_size == 0)
        return refuse(codec, "it is empty; if the program was killed at once, capture it again",
                      error);
    const char *wrong_file = describe_wrong_file(decoder->input, decoder->input_size);
    return wrong_file ? refuse(codec, wrong_file, error) : codec;
}

struct codec *codec_open_trace(FILE *file, const struct limits *limits, struct sp_error *error)
{
    struct codec *codec = codec_open(file, limits, error);
    for (int wrappers = 0; codec; wrappers++) {
        decode_ahead(codec);
        const uint8_t *bytes = codec->ahead.bytes;
        size_t size = codec->ahead.size;
        if (codec->container != &gzip_container && codec->container != &zstd_container)
            break;
        const char *wrong_file = describe_wrong_file(bytes, size);
        if (wrong_file)
            return refuse(codec, wrong_file, error);
        /* apitrace also uses these two as containers, and then the calls themselves are inside. */
        if (container_of(bytes, size) == &brotli_container && !is_trace_in_brotli(bytes, size))
            break;
        if (wrappers == MAX_WRAPPERS)
            return refuse(codec,
                          "it is wrapped in gzip or zstd more than 4 times; decompress it first",
                          error);
        codec = create(NULL, codec, limits);
    }
    if (codec)
        codec->looked_ahead = true;
    return codec;
}

void codec_close(struct codec *codec)
{
    while (codec) {
        struct codec *wrapper = codec->wrapper;
        decoder_free(&codec->decoder);
        free(codec->ahead.bytes);
        free(codec->wrappers);
        free(codec);
        codec = wrapper;
    }
}

const char *codec_name(const struct codec *codec)
{
    return codec->container->name;
}

const char *codec_wrappers(const struct codec *codec)
{
    return codec->wrappers;
}

enum codec_status codec_next(struct codec *codec, struct chunk *chunk, struct sp_error *error)
{
    if (!codec->looked_ahead)
        return decode(codec, chunk, error);
    codec->looked_ahead = false;
    free(chunk->bytes);
    *chunk = codec->ahead;
    codec->ahead = (struct chunk){0};
    if (codec->status == CODEC_FAILED)
        *error = codec->error;
    return codec->status;
}
