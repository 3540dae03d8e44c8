/* Whole-file reads, and writes that never damage the file that they replace. */
#ifndef SP_BASE_FILE_H
#define SP_BASE_FILE_H

#include "base/error.h"

#include <stddef.h>
#include <stdio.h>

/* Returns the file's bytes with a NUL after them, or NULL. The caller frees them. */
char *sp_file_read(const char *path, size_t limit, size_t *size, struct sp_error *error);

bool sp_file_make_folders(const char *path, struct sp_error *error);

/* A file under construction. It takes the place of `path` in one step, at the commit. */
struct sp_output {
    FILE *stream;
    char *path;
    char *temporary;
};

bool sp_output_open(struct sp_output *output, const char *path, struct sp_error *error);

/* Reports any earlier write error on the stream. Releases the output either way. */
bool sp_output_commit(struct sp_output *output, struct sp_error *error);

/* Leaves `path` as it was. Accepts a zeroed or committed output. */
void sp_output_discard(struct sp_output *output);

/* Finds a file that ships with the programs, given its place below the build or install prefix
 * (such as "lib/x.so"). Returns NULL if it is absent. The caller frees the result. */
char *sp_file_beside_program(const char *relative);

#endif
