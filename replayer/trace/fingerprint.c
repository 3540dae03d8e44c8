#include "trace/fingerprint.h"

#include "trace/reader.h"
#include "trace/source.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <zlib.h>

struct digest {
    uint64_t size;
    uLong crc, adler;
};

static void add_bytes(struct digest *digest, const uint8_t *bytes, size_t size)
{
    if (size == 0)
        return; /* zlib takes a null buffer as a request for the initial value */
    digest->size += size;
    digest->crc = crc32_z(digest->crc, bytes, size);
    digest->adler = adler32_z(digest->adler, bytes, size);
}

static void write_digest(const struct digest *digest, char fingerprint[FINGERPRINT_SIZE])
{
    snprintf(fingerprint, FINGERPRINT_SIZE, "%" PRIx64 "-%08x-%08x", digest->size,
             (unsigned)digest->crc, (unsigned)digest->adler);
}

bool fingerprint_file(const char *path, char fingerprint[FINGERPRINT_SIZE], struct sp_error *error)
{
    FILE *file = open_input(path, error);
    if (!file)
        return false;
    struct digest digest = {.adler = 1};
    uint8_t bytes[1 << 16];
    for (size_t size; (size = fread(bytes, 1, sizeof bytes, file)) > 0;)
        add_bytes(&digest, bytes, size);
    bool whole =
        !ferror(file) || sp_fail(error, SP_EXIT_USAGE, "cannot read %s: %s", path, strerror(errno));
    fclose(file);
    write_digest(&digest, fingerprint);
    return whole;
}

bool fingerprint_content(const char *path, const struct limits *limits,
                         char fingerprint[FINGERPRINT_SIZE], struct sp_error *error)
{
    FILE *file = open_input(path, error);
    if (!file)
        return false;
    struct digest digest = {.adler = 1};
    struct source *source = source_open_trace(file, limits, error);
    enum codec_status status = source ? CODEC_MORE : CODEC_FAILED;
    while (status == CODEC_MORE) {
        const struct chunk *chunk;
        status = source_next(source, &chunk, error);
        add_bytes(&digest, chunk->bytes, chunk->size);
    }
    source_close(source);
    fclose(file);
    write_digest(&digest, fingerprint);
    return status != CODEC_FAILED || sp_fail(error, SP_EXIT_USAGE, "%s: %s", path, error->message);
}
