/* The decompressed bytes of a trace. A second thread keeps a few chunks ahead of the reader. */
#ifndef REPLAYER_TRACE_SOURCE_H
#define REPLAYER_TRACE_SOURCE_H

#include "trace/codec.h"

struct source;

/* The file and the limits must outlive the source. */
struct source *source_open(FILE *file, const struct limits *limits, struct sp_error *error);
/* The same with codec_open_trace(). */
struct source *source_open_trace(FILE *file, const struct limits *limits, struct sp_error *error);
void source_close(struct source *source);

/* The container's name, a static string. */
const char *source_container(const struct source *source);

/* As codec_wrappers(). */
const char *source_wrappers(const struct source *source);

/* Gives the next chunk, which is valid until the next call. Stop after any status but CODEC_MORE;
 * the chunk that comes with that status still holds data. */
enum codec_status source_next(struct source *source, const struct chunk **chunk,
                              struct sp_error *error);

#endif
