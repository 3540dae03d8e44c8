/* Lists that people write and save: UTF-8 or UTF-16, with or without a byte-order mark, with any
 * line ending. */
#ifndef SP_REPORT_TEXT_FILE_H
#define SP_REPORT_TEXT_FILE_H

#include "base/memory.h"

/* Fills `lines` with every line in UTF-8, trimmed of white space, so that item i is line i + 1.
 * The caller frees the list whether or not this succeeds. */
bool sp_text_file_read(const char *path, struct sp_strings *lines, struct sp_error *error);

/* The same for bytes in memory. `path` is for messages. */
bool sp_text_file_split(const char *path, const void *bytes, size_t size, struct sp_strings *lines,
                        struct sp_error *error);

/* sp_text_file_read() for a file whose lines may end in a remark in any code page. The caller must
 * check the rest of each line with sp_text_is_readable(). */
bool sp_text_file_read_with_remarks(const char *path, struct sp_strings *lines,
                                    struct sp_error *error);

/* Whether the text is UTF-8 with no control character but tab and newline. */
bool sp_text_is_readable(const char *text);
#define SP_UNREADABLE_TEXT "not UTF-8 or UTF-16 text; save the file as UTF-8"

/* Trims in place, no-break and zero-width spaces too. Returns a pointer into `text`. */
char *sp_text_trim(char *text);

/* The length of what sp_text_trim() would leave, and where that starts. */
size_t sp_text_trimmed(const char *whole, size_t *start);

#endif
