/* Checksums that tell one trace from another. They guard against mix-ups, not forgery. */
#ifndef REPLAYER_TRACE_FINGERPRINT_H
#define REPLAYER_TRACE_FINGERPRINT_H

#include "trace/limits.h"

/* "SIZE-CRC32-ADLER32" in hex, and a NUL. */
enum { FINGERPRINT_SIZE = 40 };

/* Of the file's bytes, which is quick. */
bool fingerprint_file(const char *path, char fingerprint[FINGERPRINT_SIZE], struct sp_error *error);

/* Of the decompressed bytes, which repacking does not change. */
bool fingerprint_content(const char *path, const struct limits *limits,
                         char fingerprint[FINGERPRINT_SIZE], struct sp_error *error);

#endif
