/* A streaming reader of apitrace's format, versions 0 to 6. */
#ifndef REPLAYER_TRACE_READER_H
#define REPLAYER_TRACE_READER_H

#include "trace/call.h"
#include "trace/limits.h"

enum { TRACE_NEWEST_VERSION = 6 };

struct trace;

/* The trace owns the strings. */
struct trace_info {
    const char *container;
    const char *wrappers; /* round the container, such as "gzip"; or NULL */
    unsigned version;
    uint64_t semantic_version; /* the version that an edited trace was captured in */
    const char *program;       /* the traced program's path, or "" */
    /* Of what has been read so far: */
    uint64_t bytes, calls;
    bool cut; /* the file ends in the middle of something */
};

/* Each error names the file. */
struct trace *trace_open(const char *path, const struct limits *limits, struct sp_error *error);

/* Takes over the file, even on failure. */
struct trace *trace_open_file(FILE *file, const char *name, const struct limits *limits,
                              struct sp_error *error);

/* Accepts NULL. */
void trace_close(struct trace *trace);

/* The next call, which is valid until the one after. Calls come in the order in which they
 * returned, and those that never did come last. After NULL, ask trace_finish() why it ended. */
const struct trace_call *trace_next(struct trace *trace);

/* Returns false if reading stopped at damage or at a limit. */
bool trace_finish(const struct trace *trace, struct sp_error *error);

struct trace_info trace_info(const struct trace *trace);

/* Opens a file that is to be read, with an error that names it. Only a regular file is
 * accepted, because a trace is read more than once. */
FILE *open_input(const char *path, struct sp_error *error);

#endif
