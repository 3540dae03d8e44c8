#include "fuzz_input.h"

#include "base/memory.h"
#include "os/os.h"
#include "recording/recording.h"

#include <stdlib.h>
#include <string.h>
#include <zstd.h>

struct limits fuzz_limits(void)
{
    struct limits limits = limits_default();
    limits.max[LIMIT_BLOB] = 1 << 22;
    limits.max[LIMIT_COUNT] = 1 << 14;
    limits.max[LIMIT_ID] = 1 << 12;
    limits.max[LIMIT_THREADS] = 64;
    limits.max[LIMIT_WINDOW] = 256;
    limits.max[LIMIT_CHUNK] = 1 << 23;
    return limits;
}

static FILE *make_file(const uint8_t *data, size_t size, const char *start, size_t start_size)
{
    FILE *file = fdopen(sp_os_anonymous_file(), "w+b");
    if (!file)
        abort();
    if (size >= 3 && memcmp(data, "RAW", 3) == 0) {
        size_t capacity = ZSTD_compressBound(size);
        uint8_t *packed = sp_alloc(capacity, 1);
        fwrite(start, 1, start_size, file);
        fwrite(packed, 1, ZSTD_compress(packed, capacity, data + 3, size - 3, -100), file);
        free(packed);
    } else if (size > 0) {
        fwrite(data, 1, size, file);
    }
    if (fseek(file, 0, SEEK_SET) != 0)
        abort();
    return file;
}

FILE *fuzz_trace_file(const uint8_t *data, size_t size)
{
    return make_file(data, size, "", 0);
}

FILE *fuzz_recording_file(const uint8_t *data, size_t size)
{
    return make_file(data, size, RECORDING_SIGNATURE "\1\0\0\0", RECORDING_SIGNATURE_SIZE + 4);
}
