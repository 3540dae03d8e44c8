/* Reads any bytes as a table, and looks up its first and last entries. */
#include "fuzz_main.h"
#include "table_file.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FILE *in = size ? fmemopen((void *)data, size, "rb") : NULL;
    struct table table;
    if (!in)
        return 0;
    if (!table_read(in, 64 << 20, &table)) {
        for (unsigned last = 0; last < 2; last++) {
            uint32_t value = last ? sref_max(table.bits) : 0;
            if (table.kind == TABLE_COMPARE)
                table_compare(&table, last * SREF_ALWAYS, (int32_t)value, value, value);
            else
                table_update(&table, last * SREF_DECR_WRAP, (int32_t)value, value, value);
        }
    }
    free(table.data);
    fclose(in);
    return 0;
}
