/* The entries of a call list as C statements. */
#ifndef SUITE_CALL_LOG_STATEMENT_H
#define SUITE_CALL_LOG_STATEMENT_H

#include "base/memory.h"
#include "call_log/call_list.h"

/* One statement for each call and comment, and then those of the verdict. The Nth object of a kind
 * is written as kind[N]. The caller frees the result. */
struct sp_strings call_list_statements(const struct call_list *list);

/* A C string literal, in which no quote occurs even after a backslash. */
void write_c_string(FILE *out, const char *text, size_t length);

#endif
