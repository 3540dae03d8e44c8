/* The decoder of each container, and the state that they work on. For codec.c alone. */
#ifndef REPLAYER_TRACE_DECODERS_H
#define REPLAYER_TRACE_DECODERS_H

#include "trace/codec.h"

#include <brotli/decode.h>
#include <zlib.h>
#include <zstd.h>

enum { INPUT_SIZE = 1 << 16 };

struct decoder {
    const struct limits *limits;
    /* Gives fewer bytes than are asked for only at the end of the input. */
    size_t (*read)(void *user, uint8_t *bytes, size_t size);
    void *user;
    uint8_t input[INPUT_SIZE];
    size_t input_used, input_size;
    bool input_is_first; /* `input` still holds the start of the input */
    bool between_frames; /* the input may end here */
    struct chunk compressed;
    z_stream zlib;
    bool zlib_started;
    BrotliDecoderState *brotli;
    ZSTD_DCtx *zstd;
    size_t zstd_wants; /* how much input finishes its block and gives it the next block's header */
};

struct container {
    const char *name;
    /* Fills an empty chunk, as codec_next() does. */
    enum codec_status (*next)(struct decoder *decoder, struct chunk *chunk, struct sp_error *error);
};

extern const struct container snappy_container, gzip_container, brotli_container, zstd_container;

/* Returns how many bytes of input wait; 0 at its end. */
size_t decoder_fill(struct decoder *decoder);
void decoder_free(struct decoder *decoder);

/* Decompresses a snappy block as far as it is there and valid. Returns the size. */
size_t snappy_salvage(const uint8_t *input, size_t size, uint8_t *output, size_t capacity);

#endif
