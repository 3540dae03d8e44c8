/* Reads a recording, which is untrusted input. */
#include "recording/checksum.h"
#include "recording/recording.h"

#include "base/memory.h"
#include "trace/reader.h"

#include <endian.h>
#include <inttypes.h>
#include <stdlib.h>
#include <stencilref.h>
#include <string.h>

bool recording_is_one(const char *path)
{
    struct sp_error ignored;
    char signature[RECORDING_SIGNATURE_SIZE] = {0};
    FILE *file = open_input(path, &ignored);
    bool whole = file && fread(signature, sizeof signature, 1, file) == 1;
    if (file)
        fclose(file);
    return whole && memcmp(signature, RECORDING_SIGNATURE, sizeof signature) == 0;
}

static bool damaged(const struct recording *recording, const char *cause, struct sp_error *error)
{
    return sp_fail(error, SP_EXIT_USAGE, "the recording %s is damaged (%s); record it again",
                   recording->name, cause);
}

/* Returns whether there is data to read. */
static bool refill(struct recording *recording, struct sp_error *error)
{
    while (recording->left == 0 && recording->status == CODEC_MORE) {
        const struct chunk *chunk;
        recording->status = source_next(recording->source, &chunk, error);
        recording->at = chunk->bytes;
        recording->left = recording->status == CODEC_FAILED ? 0 : chunk->size;
    }
    return recording->left > 0;
}

static bool read_bytes(struct recording *recording, void *bytes, size_t size,
                       struct sp_error *error)
{
    for (size_t done = 0; done < size;) {
        if (!refill(recording, error))
            return recording->status == CODEC_FAILED
                       ? sp_fail(error, SP_EXIT_USAGE, "the recording %s: %s", recording->name,
                                 error->message)
                       : damaged(recording, "it is cut off", error);
        size_t step = recording->left < size - done ? recording->left : size - done;
        memcpy((uint8_t *)bytes + done, recording->at, step);
        recording->at += step;
        recording->left -= step;
        done += step;
    }
    return true;
}

static bool read_start(struct recording *recording, struct sp_error *error)
{
    uint8_t start[RECORDING_SIGNATURE_SIZE + 4] = {0};
    bool whole = fread(start, sizeof start, 1, recording->file) == 1;
    if (memcmp(start, "version http", sizeof start) == 0)
        return sp_fail(error, SP_EXIT_USAGE,
                       "%s is a Git LFS pointer, not the recording itself; run `git lfs pull`",
                       recording->name);
    if (!whole || memcmp(start, RECORDING_SIGNATURE, RECORDING_SIGNATURE_SIZE) != 0)
        return sp_fail(error, SP_EXIT_USAGE,
                       "%s is not a recording; make one with `stencil-replay record`",
                       recording->name);
    uint64_t version = little_endian(start + RECORDING_SIGNATURE_SIZE, 4);
    if (version < 1 || version > RECORDING_VERSION)
        return sp_fail(error, SP_EXIT_USAGE,
                       "%s is a recording of version %" PRIu64 ", and this program reads versions "
                       "1 to %d; get a newer stencilproof, or record it again",
                       recording->name, version, RECORDING_VERSION);
    recording->version = (int)version;
    recording->source = source_open(recording->file, &recording->limits, error);
    return (recording->source && strcmp(source_container(recording->source), "zstd") == 0) ||
           damaged(recording, "no zstd data follows its version", error);
}

bool recording_open_file(struct recording *recording, FILE *file, const char *name,
                         const struct limits *limits, struct sp_error *error)
{
    *recording = (struct recording){.file = file, .name = sp_copy_text(name), .limits = *limits};
    uint8_t prefix[4];
    if (!read_start(recording, error) || !read_bytes(recording, prefix, sizeof prefix, error))
        return false;
    size_t length = little_endian(prefix, sizeof prefix);
    if (length > RECORDING_MAX_HEADER_SIZE)
        return damaged(recording, "its header is too long", error);
    char *text = sp_alloc(length + 1, 1);
    bool read = read_bytes(recording, text, length, error);
    recording->header = read ? json_loadb(text, length, 0, NULL) : NULL;
    free(text);
    return read && (json_is_object(recording->header) ||
                    damaged(recording, "its header is not a JSON object", error));
}

bool recording_open(struct recording *recording, const char *path, const struct limits *limits,
                    struct sp_error *error)
{
    *recording = (struct recording){0};
    FILE *file = open_input(path, error);
    return file && recording_open_file(recording, file, path, limits, error);
}

static bool read_end(struct recording *recording, struct sp_error *error)
{
    uint8_t count[8];
    if (!read_bytes(recording, count, sizeof count, error))
        return false;
    /* zstd compares its checksum only at the end of the frame. */
    if (refill(recording, error) || recording->status != CODEC_END)
        return damaged(recording, "it does not end as it should", error);
    recording->ended = true;
    return little_endian(count, sizeof count) == recording->count ||
           damaged(recording, "it has lost checkpoints", error);
}

static bool take_shape(struct recording *recording, const uint8_t *entry, struct sp_error *error)
{
    struct sp_image *image = &recording->image;
    uint64_t width = little_endian(entry + 8, 4), height = little_endian(entry + 12, 4);
    uint64_t layers = recording->version > 1 ? little_endian(entry + 29, 4) : 1;
    uint64_t samples = recording->version > 1 ? little_endian(entry + 33, 4) : 1;
    int bits = entry[28];
    if (width == 0 || height == 0 || bits < 1 || bits > SREF_MAX_BITS || layers == 0 ||
        layers > UINT16_MAX || samples == 0 || samples > UINT8_MAX ||
        height * layers * samples > INT32_MAX)
        return damaged(recording, "a checkpoint has no valid shape", error);
    if (!limits_allow(&recording->limits, LIMIT_WINDOW, width > height ? width : height,
                      "pixels along a checkpoint", error) ||
        !limits_allow(&recording->limits, LIMIT_WINDOW,
                      square_side(width * height * layers * samples),
                      "pixels along a square that holds a checkpoint's samples and layers", error))
        return sp_fail(error, SP_EXIT_USAGE, "%s: %s", recording->name, error->message);
    size_t size = width * height * layers * samples * (bits > 8 ? 2 : 1);
    struct sp_image shape = {
        (int)width, (int)(height * layers * samples), bits, NULL, size, (int)layers, (int)samples};
    if (sp_image_same_shape(image, &shape))
        return true;
    /* Fresh zero pages cost nothing until they are written, however large the claim. */
    sp_image_free(image);
    shape.pixels = calloc(size, 1);
    if (!shape.pixels)
        return sp_fail(error, SP_EXIT_USAGE, "%s: there is not enough memory for a checkpoint",
                       recording->name);
    *image = shape;
    return true;
}

bool recording_next(struct recording *recording, struct sp_error *error)
{
    struct sp_image *image = &recording->image;
    uint8_t tag, entry[RECORDING_ENTRY_SIZE];
    if (!read_bytes(recording, &tag, 1, error))
        return false;
    if (tag == RECORDING_TAG_END)
        return read_end(recording, error);
    if (tag != RECORDING_TAG_CHECKPOINT)
        return damaged(recording, "an entry is of no known kind", error);
    size_t size = recording->version > 1 ? RECORDING_ENTRY_SIZE : RECORDING_ENTRY_SIZE_1;
    if (!read_bytes(recording, entry, size, error) || !take_shape(recording, entry, error))
        return false;
    recording->call = little_endian(entry, 8);
    recording->crc = (uint32_t)little_endian(entry + 16, 4);
    uint64_t first = little_endian(entry + 20, 4);
    uint64_t end = first + little_endian(entry + 24, 4);
    if (end > (uint64_t)image->height)
        return damaged(recording, "a checkpoint has rows outside it", error);
    size_t row = sp_image_bytes(image) / image->height;
    recording->row = sp_grow(recording->row, &recording->row_capacity, row, 1);
    for (uint64_t y = first; y < end; y++) {
        if (!read_bytes(recording, recording->row, row, error))
            return false;
        recording_xor(image->pixels + y * row, recording->row, row, image->bits);
    }
    recording->count++;
    return true;
}

void recording_close(struct recording *recording)
{
    source_close(recording->source);
    if (recording->file)
        fclose(recording->file);
    free(recording->name);
    free(recording->row);
    json_decref(recording->header);
    sp_image_free(&recording->image);
    *recording = (struct recording){0};
}

void recording_xor(uint8_t *restrict into, const uint8_t *restrict from, size_t size, int bits)
{
    size_t swap = BYTE_ORDER == BIG_ENDIAN && bits > 8;
    for (size_t i = 0; i < size; i++)
        into[i] ^= from[i ^ swap];
}
