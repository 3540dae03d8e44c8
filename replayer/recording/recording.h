/* The file that `record` writes and `check` reads. docs/recording-format.md describes it. */
#ifndef REPLAYER_RECORDING_RECORDING_H
#define REPLAYER_RECORDING_RECORDING_H

#include "base/image.h"
#include "trace/source.h"

#include <jansson.h>
#include <stdio.h>

#define RECORDING_SIGNATURE "\x89STENCIL"
#define RECORDING_SUFFIX ".recording"

enum {
    RECORDING_VERSION = 2, /* that is written; every earlier one is read too */
    RECORDING_SIGNATURE_SIZE = 8,
    RECORDING_MAX_HEADER_SIZE = 1 << 25,
    /* After the tag: call (8), width, height, CRC, first row, rows (4 each) and bits (1).
     * Version 2 goes on with layers and samples (4 each). */
    RECORDING_ENTRY_SIZE_1 = 29,
    RECORDING_ENTRY_SIZE = 37,
    RECORDING_TAG_END = 0,
    RECORDING_TAG_CHECKPOINT = 1,
};

struct recording_writer;

/* `header` is borrowed. Nothing appears at `path` before the commit. */
struct recording_writer *recording_create(const char *path, const json_t *header,
                                          struct sp_error *error);
bool recording_add(struct recording_writer *writer, uint64_t call, const struct sp_image *image,
                   struct sp_error *error);

/* Both free the writer. Discarding accepts NULL. */
bool recording_commit(struct recording_writer *writer, struct sp_error *error);
void recording_discard(struct recording_writer *writer);

/* A recording that is being read. It owns its members, and must not move while it is open. */
struct recording {
    /* Version 1 holds only the resolved sample and the first layer, and only of the bound
     * framebuffer, even at a call that names another. */
    int version;
    json_t *header;
    uint64_t count; /* of the checkpoints read so far */
    /* The latest of them: */
    uint64_t call;
    struct sp_image image;
    uint32_t crc;
    bool ended;
    /* The rest is the reader's own. */
    FILE *file;
    char *name;
    struct limits limits;
    struct source *source;
    enum codec_status status;
    const uint8_t *at;
    size_t left, row_capacity;
    uint8_t *row;
};

/* Each error names the file. Close the recording whether or not these succeed. The second takes
 * over the file. */
bool recording_open(struct recording *recording, const char *path, const struct limits *limits,
                    struct sp_error *error);
bool recording_open_file(struct recording *recording, FILE *file, const char *name,
                         const struct limits *limits, struct sp_error *error);

/* Moves to the next checkpoint, or sets `ended` once the whole file has proved valid. */
bool recording_next(struct recording *recording, struct sp_error *error);
void recording_close(struct recording *recording);

/* Whether the file starts as a recording does. */
bool recording_is_one(const char *path);

/* XORs `size` bytes of an image's pixels with as many in the file's byte order, or the reverse. */
void recording_xor(uint8_t *restrict into, const uint8_t *restrict from, size_t size, int bits);

#endif
