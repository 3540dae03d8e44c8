#include "run/journal.h"

#include "base/file.h"
#include "base/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char *journal_path(const char *folder)
{
    return sp_format("%s/journal.jsonl", folder);
}

static bool read_lines(FILE *file, struct sp_report *earlier, struct sp_error *error)
{
    json_t *header = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL);
    bool valid = sp_report_from_json(earlier, header, error);
    json_decref(header);
    /* A kill may have cut the last line short. Its task simply runs again. */
    for (bool more = valid; more;) {
        json_t *line = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL);
        struct sp_result result;
        more = sp_result_from_json(&result, line);
        if (more)
            sp_report_add(earlier, &result);
        json_decref(line);
    }
    sp_report_sort(earlier);
    return valid;
}

bool sp_journal_read(const char *folder, struct sp_report *earlier, struct sp_error *error)
{
    char *path = journal_path(folder);
    FILE *file = fopen(path, "rbe");
    bool valid = file ? read_lines(file, earlier, error)
                      : errno == ENOENT || sp_fail(error, SP_EXIT_USAGE, "%s", strerror(errno));
    if (!valid)
        sp_error_set(error, SP_EXIT_USAGE, "cannot resume from %s: %s", path, error->message);
    if (file)
        fclose(file);
    free(path);
    return valid;
}

static void write_line(FILE *file, json_t *object)
{
    json_dumpf(object, file, JSON_COMPACT);
    json_decref(object);
    fputc('\n', file);
}

FILE *sp_journal_start(const char *folder, const struct sp_report *report, struct sp_error *error)
{
    char *path = journal_path(folder);
    struct sp_output output;
    FILE *journal = NULL;
    if (sp_output_open(&output, path, error)) {
        write_line(output.stream, sp_report_to_json(report));
        if (sp_output_commit(&output, error)) {
            journal = fopen(path, "abe");
            if (!journal)
                sp_error_set(error, SP_EXIT_USAGE, "cannot write %s: %s", path, strerror(errno));
        }
    }
    free(path);
    return journal;
}

bool sp_journal_add(FILE *journal, const struct sp_result *result, struct sp_error *error)
{
    write_line(journal, sp_result_to_json(result));
    return (fflush(journal) == 0 && !ferror(journal)) ||
           sp_fail(error, SP_EXIT_USAGE, "cannot write the run's journal: %s", strerror(errno));
}

void sp_journal_remove(const char *folder)
{
    char *path = journal_path(folder);
    unlink(path);
    free(path);
}
