/* stencil-ref generate: writes whole tables. */
#include "table_file.h"
#include "values.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BITS, OUT, FORCE, JSON };
enum { UNFORCED_BITS = 8 };

/* Sets the bit 1 << n for each depth n. */
static bool parse_depths(const char *text, uint32_t *depths, struct problem *problem)
{
    struct values values;
    bool good = parse_values("bits", DOMAIN_BITS, text, &values, problem);
    *depths = 0;
    for (size_t i = 0; good && i < values.count; i++) {
        for (int64_t bits = values.ranges[i].first; bits <= values.ranges[i].last; bits++)
            *depths |= 1U << bits;
    }
    free(values.ranges);
    return good &&
           (!(*depths & 1) ||
            refuse(problem, "--bits: with 0 bits there is no stencil buffer, and no table"));
}

static bool check_size(uint32_t depths, struct problem *problem)
{
    double size = 0;
    for (unsigned bits = 1; bits <= SREF_MAX_BITS; bits++) {
        if (depths >> bits & 1)
            size += (double)(table_data_size(TABLE_COMPARE, bits) +
                             table_data_size(TABLE_UPDATE, bits));
    }
    return depths >> UNFORCED_BITS <= 1 ||
           refuse(problem,
                  "those tables are %s before compression; above %d bits take a slice with "
                  "'stencil-ref table', or give --force",
                  describe_size(size).text, UNFORCED_BITS);
}

/* A failure shows when a file is made in it. */
static void make_folder(const char *path)
{
    char parent[PATH_MAX];
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
        snprintf(parent, sizeof parent, "%.*s", (int)(slash - path), path);
        mkdir(parent, 0777);
    }
    mkdir(path, 0777);
}

/* The file appears whole or not at all. Returns its size, or -1. */
static long write_file(const char *folder, enum table_kind kind, unsigned bits,
                       struct problem *problem)
{
    char path[PATH_MAX], temporary[PATH_MAX + 32];
    snprintf(path, sizeof path, TABLE_PATH_FORMAT, folder, table_kind_name(kind), bits);
    snprintf(temporary, sizeof temporary, "%s.%ld.tmp", path, (long)getpid());
    FILE *file = fopen(temporary, "wb");
    bool done = file && table_write(file, kind, bits) && fsync(fileno(file)) == 0 &&
                rename(temporary, path) == 0;
    long size = done ? ftell(file) : -1;
    if (!done) {
        describe_problem(problem, "cannot write %s: %s", path, strerror(errno));
        unlink(temporary);
    }
    if (file)
        fclose(file);
    return size;
}

static void print_file(FILE *out, bool json, enum table_kind kind, unsigned bits, long size)
{
    const char *name = table_kind_name(kind);
    uint64_t data_size = table_data_size(kind, bits);
    if (json)
        fprintf(out,
                "{\"file\": \"%s-%u.table\", \"kind\": \"%s\", \"bits\": %u, \"version\": %d, "
                "\"bytes\": %ld, \"data_bytes\": %" PRIu64 "}",
                name, bits, name, bits, TABLE_VERSION, size, data_size);
    else
        fprintf(out, "%s-%u.table\t%ld bytes\t%" PRIu64 " uncompressed\n", name, bits, size,
                data_size);
}

static bool run(const struct arguments *arguments, FILE *out, struct problem *problem)
{
    const char *folder = arguments->values[OUT];
    bool json = arguments->values[JSON];
    uint32_t depths = 0;
    if (!parse_depths(arguments->values[BITS] ? arguments->values[BITS] : "1-8", &depths,
                      problem) ||
        (!arguments->values[FORCE] && !check_size(depths, problem)))
        return false;
    if (!folder)
        return refuse(problem, "generate needs --out DIR, the folder to write to");
    make_folder(folder);

    const char *separator = "[\n";
    for (unsigned bits = 1; bits <= SREF_MAX_BITS; bits++) {
        for (enum table_kind kind = TABLE_COMPARE; depths >> bits & 1 && kind <= TABLE_UPDATE;
             kind++) {
            long size = write_file(folder, kind, bits, problem);
            if (size < 0)
                return false;
            fputs(json ? separator : "", out);
            separator = ",\n";
            print_file(out, json, kind, bits, size);
        }
    }
    fputs(json ? "\n]\n" : "", out);
    return true;
}

const struct command generate_command = {
    "generate",
    "write every expected result for a bit depth to table files",
    "Writes compare-N.table and update-N.table for each bit depth N: the expected result of every\n"
    "func, op and mask, compressed with zlib.",
    {
        [BITS] = {"bits", "N", "bit depths, as a value, a list or a range (default 1-8)"},
        [OUT] = {"out", "DIR", "the folder to write to"},
        [FORCE] = {"force", NULL, "allow more than 8 bits, although those tables are very large"},
        [JSON] = {"json", NULL, "list the files as JSON"},
    },
    run,
};
