/* The containers that apitrace writes, decompressed a chunk at a time. A container may itself be
 * wrapped in gzip or zstd, as happens when a capture is compressed to be sent or stored. */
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

/* The same for a trace, whose container is found inside any wrappers. */
struct codec *codec_open_trace(FILE *file, const struct limits *limits, struct sp_error *error);
void codec_close(struct codec *codec);

/* A static string. It may change at the first codec_next(), since brotli has no signature. */
const char *codec_name(const struct codec *codec);

/* Such as "gzip in zstd", or NULL if there are none. The codec owns the text. */
const char *codec_wrappers(const struct codec *codec);

/* Replaces the chunk's content. With CODEC_FAILED, it is what was decoded before the damage showed,
 * and the damage may have altered its end. */
enum codec_status codec_next(struct codec *codec, struct chunk *chunk, struct sp_error *error);

static inline uint64_t little_endian(const uint8_t *bytes, size_t size)
{
    uint64_t number = 0;
    while (size--)
        number = number << 8 | bytes[size];
    return number;
}

#endif
