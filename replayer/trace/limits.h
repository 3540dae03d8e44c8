/* Limits on the sizes in a trace or a recording, which are untrusted input. */
#ifndef REPLAYER_TRACE_LIMITS_H
#define REPLAYER_TRACE_LIMITS_H

#include "base/error.h"

#include <stdint.h>

enum limit {
    LIMIT_BLOB,    /* bytes in one blob or string; unfinished calls may hold twice as many */
    LIMIT_COUNT,   /* items in one array or signature */
    LIMIT_NESTING, /* levels of arrays and structures */
    LIMIT_ID,      /* the highest number of a signature or stack frame */
    LIMIT_THREADS, /* threads, and calls that have begun and not returned */
    LIMIT_WINDOW,  /* the width or height of a drawable or a checkpoint */
    LIMIT_CHUNK,   /* bytes in a decompressed snappy chunk or a zstd window */
    LIMIT_KINDS
};

struct limits {
    uint64_t max[LIMIT_KINDS];
};

struct limits limits_default(void);

/* Applies NAME=VALUE, where the value may end in K, M or G. */
bool limits_set(struct limits *limits, const char *setting, struct sp_error *error);

/* Returns false, with an error that gives the remedy, if `value` is past the limit. `what` says
 * what it counts, such as "bytes in a blob". */
bool limits_allow(const struct limits *limits, enum limit limit, uint64_t value, const char *what,
                  struct sp_error *error);

#endif
