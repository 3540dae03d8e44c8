/* Stored tables of expected results. docs/table-format.md describes the format. */
#ifndef REFIMPL_TABLE_FILE_H
#define REFIMPL_TABLE_FILE_H

#include <stdio.h>
#include <stencilref.h>

enum { TABLE_VERSION = 1, TABLE_HEADER_SIZE = 24 };

/* Takes a folder, the name of a kind, and the bits. */
#define TABLE_PATH_FORMAT "%s/%s-%u.table"

enum table_kind { TABLE_COMPARE = 1, TABLE_UPDATE = 2 };

struct table {
    enum table_kind kind;
    unsigned bits;
    uint8_t *data;
};

/* "compare" or "update"; a static string. */
const char *table_kind_name(enum table_kind kind);

/* The size of a table's data before compression. `bits` is 1 to 16. */
uint64_t table_data_size(enum table_kind kind, unsigned bits);

/* Returns false, with errno set, if the stream fails. */
bool table_write(FILE *out, enum table_kind kind, unsigned bits);

/* Reads a table of at most `limit` bytes of data. Returns NULL, or else a static string that says
 * what is wrong. The caller frees table->data either way. */
const char *table_read(FILE *in, uint64_t limit, struct table *table);

/* As sref_compare() and sref_update(), but looked up. */
bool table_compare(const struct table *table, enum sref_func func, int32_t ref, uint32_t value_mask,
                   uint32_t stored);
uint32_t table_update(const struct table *table, enum sref_op op, int32_t ref, uint32_t write_mask,
                      uint32_t stored);

#endif
