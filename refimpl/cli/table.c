/* stencil-ref table: streams a slice of all results. */
#include "slice.h"
#include "table_file.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { FROM = COLUMN_COUNT, FORCE, JSON };
enum { ROW_LIMIT = 1000000000, TYPICAL_CSV_ROW = 36, TYPICAL_JSON_ROW = 136 };
enum { TABLE_LIMIT = 64 << 20 };

struct printer {
    FILE *out;
    struct problem *problem;
    bool json, started;
    uint64_t table_limit;
    const char *folder; /* of stored tables, or NULL for the model */
    struct table compare, update;
    /* The text of the last row up to its stored value, which is all that most rows change. */
    int64_t last[COLUMN_STORED];
    char line[256];
    char *line_rest;
};

static bool load(struct printer *printer, enum table_kind kind, unsigned bits, struct table *table)
{
    if (table->data && table->bits == bits)
        return true;
    if (!bits)
        return refuse(printer->problem, "there are no tables for 0 bits; give --bits with --from");
    char path[PATH_MAX];
    snprintf(path, sizeof path, TABLE_PATH_FORMAT, printer->folder, table_kind_name(kind), bits);
    FILE *in = fopen(path, "rb");
    if (!in)
        return refuse(printer->problem, "cannot open %s: %s", path, strerror(errno));
    free(table->data);
    const char *fault = table_read(in, printer->table_limit, table);
    fclose(in);
    if (!fault && (table->kind != kind || table->bits != bits))
        fault = "it holds another table than its name says";
    return !fault || refuse(printer->problem, "cannot use %s: %s", path, fault);
}

static void start_line(struct printer *printer, const int64_t *row)
{
    if (printer->line_rest && !memcmp(printer->last, row, sizeof printer->last))
        return;
    memcpy(printer->last, row, sizeof printer->last);
    int length =
        snprintf(printer->line, sizeof printer->line,
                 printer->json ? "{\"bits\": %" PRId64 ", \"func\": \"%s\", \"op\": \"%s\", "
                                 "\"value_mask\": %" PRId64 ", \"write_mask\": %" PRId64 ", "
                                 "\"ref\": %" PRId64 ", \"stored\": "
                               : "%" PRId64 ",%s,%s,%" PRId64 ",%" PRId64 ",%" PRId64 ",",
                 row[COLUMN_BITS], sref_func_name((enum sref_func)row[COLUMN_FUNC]),
                 sref_op_name((enum sref_op)row[COLUMN_OP]), row[COLUMN_VALUE_MASK],
                 row[COLUMN_WRITE_MASK], row[COLUMN_REF]);
    printer->line_rest = printer->line + length;
}

static char *put_number(char *end, uint32_t number)
{
    if (number >= 10)
        end = put_number(end, number / 10);
    *end = (char)('0' + number % 10);
    return end + 1;
}

static bool print_row(void *user, const int64_t *row)
{
    struct printer *printer = user;
    unsigned bits = (unsigned)row[COLUMN_BITS];
    enum sref_func func = (enum sref_func)row[COLUMN_FUNC];
    enum sref_op op = (enum sref_op)row[COLUMN_OP];
    int32_t ref = (int32_t)row[COLUMN_REF];
    uint32_t value_mask = (uint32_t)row[COLUMN_VALUE_MASK], stored = (uint32_t)row[COLUMN_STORED];
    uint32_t write_mask = (uint32_t)row[COLUMN_WRITE_MASK];

    if (printer->folder && (!load(printer, TABLE_COMPARE, bits, &printer->compare) ||
                            !load(printer, TABLE_UPDATE, bits, &printer->update)))
        return false;
    bool passes = printer->folder ? table_compare(&printer->compare, func, ref, value_mask, stored)
                                  : sref_compare(bits, func, ref, value_mask, stored);
    uint32_t result = printer->folder ? table_update(&printer->update, op, ref, write_mask, stored)
                                      : sref_update(bits, op, ref, write_mask, stored);

    if (printer->json)
        fputs(printer->started ? ",\n" : "[\n", printer->out);
    else if (!printer->started)
        fputs("bits,func,op,value_mask,write_mask,ref,stored,passes,result\n", printer->out);
    printer->started = true;
    start_line(printer, row);
    char *end = put_number(printer->line_rest, stored);
    if (printer->json)
        end = stpcpy(end, passes ? ", \"passes\": true, \"result\": "
                                 : ", \"passes\": false, \"result\": ");
    else
        end = stpcpy(end, passes ? ",1," : ",0,");
    end = put_number(end, result);
    *end++ = printer->json ? '}' : '\n';
    size_t length = (size_t)(end - printer->line);
    return fwrite_unlocked(printer->line, 1, length, printer->out) == length ||
           refuse(printer->problem, "cannot write the output: %s", strerror(errno));
}

static bool print_slice(const struct slice *slice, const struct arguments *arguments, FILE *out,
                        struct problem *problem)
{
    bool json = arguments->values[JSON], forced = arguments->values[FORCE];
    double rows = slice_row_count(slice);
    if (rows > ROW_LIMIT && !forced)
        return refuse(problem,
                      "that is %.*g rows, about %s, and the limit is %d rows; name more columns "
                      "(such as --bits or --func), or give --force",
                      rows < 1e15 ? 15 : 3, rows,
                      describe_size(rows * (json ? TYPICAL_JSON_ROW : TYPICAL_CSV_ROW)).text,
                      ROW_LIMIT);
    struct printer printer = {out,
                              problem,
                              json,
                              false,
                              forced ? UINT64_MAX : TABLE_LIMIT,
                              .folder = arguments->values[FROM]};
    bool done = slice_each(slice, print_row, &printer);
    if (done && json)
        fputs("\n]\n", out);
    free(printer.compare.data);
    free(printer.update.data);
    return done;
}

static bool run(const struct arguments *arguments, FILE *out, struct problem *problem)
{
    struct slice slice;
    bool done =
        slice_parse(&slice, arguments, problem) && print_slice(&slice, arguments, out, problem);
    slice_free(&slice);
    return done;
}

const struct command table_command = {
    "table",
    "print the expected results for a set of inputs, as CSV",
    "Prints a row for each combination of inputs: whether the stencil test passes, and the value\n"
    "that the op leaves in the buffer. Each option for a column takes a value, a list or a range,\n"
    "as in 1,4,0x10-0x1f. A column that you do not name takes every possible value.",
    {
        [COLUMN_BITS] = {"bits", "N", "bits of the stencil buffer, 0 to 16"},
        [COLUMN_FUNC] = {"func", "F", "stencil funcs, such as LESS,GEQUAL"},
        [COLUMN_OP] = {"op", "OP", "stencil ops, such as INCR,INCR_WRAP"},
        [COLUMN_VALUE_MASK] = {"value-mask", "M", "value masks, as given to glStencilFunc"},
        [COLUMN_WRITE_MASK] = {"write-mask", "M", "write masks, as given to glStencilMask"},
        [COLUMN_REF] = {"ref", "R", "reference values, before clamping"},
        [COLUMN_STORED] = {"stored", "S", "values in the stencil buffer before the op"},
        [FROM] = {"from", "DIR", "read the results from the tables that `generate` wrote to DIR"},
        [FORCE] = {"force", NULL, "allow over 1e9 rows, or a table over 64 MiB"},
        [JSON] = {"json", NULL, "print a JSON array instead of CSV"},
    },
    run,
};
