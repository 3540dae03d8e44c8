/* What the replayer's fuzz targets share. */
#ifndef REPLAYER_TESTS_FUZZ_INPUT_H
#define REPLAYER_TESTS_FUZZ_INPUT_H

#include "trace/limits.h"

#include <stdio.h>

/* A small input can decompress to any amount of work, which is no bug. */
enum { FUZZ_MAX_CALLS = 5000 };

/* Low enough for the fuzzer to reach them, and to keep within its own memory limit. */
struct limits fuzz_limits(void);

/* Each returns a nameless file, at its start, which the caller closes. After the bytes "RAW" the
 * data is taken as uncompressed, and put in the container that the kind of file has. */
FILE *fuzz_trace_file(const uint8_t *data, size_t size);
FILE *fuzz_recording_file(const uint8_t *data, size_t size);

#endif
