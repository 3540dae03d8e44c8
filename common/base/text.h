/* Text from traces, drivers and users, made safe for each place that it goes. */
#ifndef SP_BASE_TEXT_H
#define SP_BASE_TEXT_H

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

/* A copy in valid UTF-8, with each control character but tab and newline, and each invalid byte,
 * written as \xNN. The caller frees it. */
char *sp_text_clean(const char *text);

/* The same, with tabs and newlines turned into spaces. The caller frees it. */
char *sp_text_line(const char *text);

/* One word for a POSIX shell, quoted only where it has to be. The caller frees it. */
char *sp_text_shell(const char *text);

/* Replaces allocated text, which may be NULL, by a longer copy. The arguments may point into it. */
void sp_text_append(char **text, const char *format, ...) SP_PRINTF(2);

/* Writes text as XML or HTML character data, fit for a quoted attribute too. */
void sp_text_write_markup(FILE *out, const char *text);

/* An unsigned number in decimal, 0x hex or 0b binary, and nothing else. */
bool sp_text_to_number(const char *text, uint64_t *number);

/* Whether a space-separated list holds a word. The list may be NULL. */
bool sp_text_has_word(const char *list, const char *word);

#endif
