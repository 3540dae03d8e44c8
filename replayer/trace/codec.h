/* The containers that apitrace writes, decompressed a chunk at a time. */
#ifndef REPLAYER_TRACE_CODEC_H
#define REPLAYER_TRACE_CODEC_H

#include "trace/limits.h"

#include <stddef.h>
#include <stdio.h>

/* Owns its bytes. All zeros is the empty chunk. */
struct chunk {
    uint8_t *bytes;
    size_t size, capacity;
};

enum codec_status {
    CODEC_MORE,
    CODEC_END,
    CODEC_CUT, /* the file ends in the middle of the compressed data */
    CODEC_FAILED,
};

struct codec;

/* Detects the container from the first bytes. The file and the limits must outlive the codec. */
struct codec *codec_open(FILE *file, const struct limits *limits, struct sp_error *error);
void codec_close(struct codec *codec);

/* A static string. It may change at the first codec_next(), since brotli has no signature. */
const char *codec_name(const struct codec *codec);

/* Replaces the chunk's content. Whatever the status, what the chunk then holds is good data. */
enum codec_status codec_next(struct codec *codec, struct chunk *chunk, struct sp_error *error);

/* Decompresses as much as there is of a snappy block that was cut short. Returns the size. */
size_t snappy_salvage(const uint8_t *input, size_t size, uint8_t *output, size_t capacity);

static inline uint64_t little_endian(const uint8_t *bytes, size_t size)
{
    uint64_t number = 0;
    while (size--)
        number = number << 8 | bytes[size];
    return number;
}

#endif
