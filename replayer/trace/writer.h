/* A streaming writer of apitrace's format: the newest version, compressed with snappy. */
#ifndef REPLAYER_TRACE_WRITER_H
#define REPLAYER_TRACE_WRITER_H

#include "trace/reader.h"

struct trace_writer;

/* The file stays the caller's, who finds any write error on it. Of `source`, the writer keeps the
 * program's name and the semantic version. */
struct trace_writer *trace_writer_open(FILE *file, const struct trace_info *source);

/* Calls are numbered from 0 as they are added. Their signatures must outlive the writer. */
void trace_writer_add(struct trace_writer *writer, const struct trace_call *call);

/* Writes the last chunk, and frees the writer. */
void trace_writer_close(struct trace_writer *writer);

#endif
