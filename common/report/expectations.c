#include "report/expectations.h"

#include "base/file.h"
#include "report/text_file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_INCLUDES = 256 };

/* Cuts off a field, in place, without the spaces and quotes that an editor may have added. */
static char *next_field(char **rest, const char *separators)
{
    char *field = sp_text_trim(strsep(rest, separators));
    size_t length = strlen(field);
    if (length < 2 || field[0] != '"' || field[length - 1] != '"')
        return field;
    field[length - 1] = '\0';
    return sp_text_trim(field + 1);
}

static bool add_entry(struct sp_expectations *expectations, size_t line, char *text,
                      struct sp_error *error)
{
    /* Spreadsheets also save with these. */
    const char *separators = strchr(text, ',') ? "," : ";\t";
    const char *name = next_field(&text, separators);
    const char *status_name = text ? next_field(&text, separators) : "";
    if (name[0] == '#' || (!*name && !*status_name))
        return true;
    if (!*name || !*status_name)
        return sp_fail(error, SP_EXIT_USAGE, "expected NAME,STATUS with a comma between, not '%s'",
                       expectations->lines.items[line]);
    struct sp_baseline_entry entry = {.line = line};
    if (!sp_status_parse(status_name, &entry.status))
        return sp_fail(error, SP_EXIT_USAGE,
                       "'%s' is no status; a baseline has no header, and takes Fail, Crash, "
                       "Timeout, Warn and deqp-runner's other statuses",
                       status_name);
    entry.name = sp_copy_text(name);
    *SP_APPEND(expectations) = entry;
    return true;
}

static int compare_any_case(const void *first, const void *second)
{
    return strcasecmp(((const struct sp_baseline_entry *)first)->name,
                      ((const struct sp_baseline_entry *)second)->name);
}

static int compare_entries(const void *first, const void *second)
{
    int order = compare_any_case(first, second);
    return order ? order
                 : strcmp(((const struct sp_baseline_entry *)first)->name,
                          ((const struct sp_baseline_entry *)second)->name);
}

bool sp_baseline_parse(struct sp_expectations *expectations, const char *path,
                       struct sp_error *error)
{
    for (size_t line = 0; line < expectations->lines.count; line++) {
        char *text = sp_copy_text(expectations->lines.items[line]);
        bool valid = add_entry(expectations, line, text, error);
        free(text);
        if (!valid)
            return sp_fail(error, SP_EXIT_USAGE, "%s:%zu: %s", path, line + 1, error->message);
    }
    struct sp_baseline_entry *entries = expectations->items;
    if (expectations->count > 0)
        qsort(entries, expectations->count, sizeof *entries, compare_entries);
    for (size_t i = 1; i < expectations->count; i++) {
        if (!compare_entries(&entries[i - 1], &entries[i]))
            return sp_fail(error, SP_EXIT_USAGE, "%s:%zu: '%s' is also on line %zu; keep one", path,
                           entries[i].line + 1, entries[i].name, entries[i - 1].line + 1);
    }
    return true;
}

const struct sp_baseline_entry *sp_baseline_find(const struct sp_expectations *expectations,
                                                 const char *name)
{
    struct sp_baseline_entry key = {.name = (char *)name};
    if (expectations->count == 0)
        return NULL;
    const struct sp_baseline_entry *exact =
        bsearch(&key, expectations->items, expectations->count, sizeof key, compare_entries);
    return exact ? exact
                 : bsearch(&key, expectations->items, expectations->count, sizeof key,
                           compare_any_case);
}

static void forget_baseline(struct sp_expectations *expectations)
{
    for (size_t i = 0; i < expectations->count; i++)
        free(expectations->items[i].name);
    expectations->count = 0;
    sp_strings_free(&expectations->lines);
}

static bool was_skipped_by_list(const struct sp_expectations *expectations,
                                const struct sp_result *result)
{
    return result->outcome == SP_SKIP && sp_patterns_match(&expectations->skips, result->name);
}

/* No list can excuse a task that was not checked, or whose input could be used only in part. */
static bool is_incomplete(const struct sp_result *result)
{
    return result->outcome == SP_MISSING || result->ledger.error_status != SP_EXIT_OK;
}

/* Changes the line of the result, or adds one. A line to be dropped becomes NULL. */
static void update_line(struct sp_expectations *expectations, const struct sp_result *result)
{
    if (sp_status_successful(result->status) || is_incomplete(result))
        return;
    const struct sp_baseline_entry *entry = sp_baseline_find(expectations, result->name);
    if (!entry)
        sp_strings_add(&expectations->lines, "");
    char **line = &expectations->lines.items[entry ? entry->line : expectations->lines.count - 1];
    char *old = *line;
    const char *comma = old ? strchr(old, ',') : NULL;
    const char *remark = comma ? strchr(comma + 1, ',') : NULL;
    *line = sp_status_successful(result->outcome)
                ? NULL
                : sp_format("%s,%s%s", result->name, sp_status_name(result->outcome),
                            remark ? remark : "");
    free(old);
}

bool sp_baseline_update(struct sp_expectations *expectations, const char *path,
                        const struct sp_report *report, struct sp_error *error)
{
    struct sp_output output;
    if (!sp_output_open(&output, path, error))
        return false;
    for (size_t i = 0; i < report->count; i++)
        update_line(expectations, &report->results[i]);
    for (size_t i = 0; i < expectations->lines.count; i++) {
        if (expectations->lines.items[i])
            fprintf(output.stream, "%s\n", expectations->lines.items[i]);
    }
    forget_baseline(expectations);
    return sp_output_commit(&output, error) &&
           sp_text_file_read(path, &expectations->lines, error) &&
           sp_baseline_parse(expectations, path, error);
}

/* An included file's path starts at the folder of the file that names it. */
static void add_include(struct sp_strings *files, const char *parent, const char *name)
{
    const char *slash = strrchr(parent, '/');
    int folder_length = slash && name[0] != '/' ? (int)(slash + 1 - parent) : 0;
    char *path = sp_format("%.*s%s", folder_length, parent, name);
    sp_strings_add(files, path);
    free(path);
}

static bool add_pattern_line(struct sp_patterns *patterns, struct sp_strings *files,
                             const char *path, char *line, struct sp_error *error)
{
    size_t length = strlen(line);
    if (length == 0 || line[0] == '#')
        return true;
    if (length > 4 && !strcasecmp(line + length - 4, ".txt")) {
        add_include(files, path, line);
        return files->count <= MAX_INCLUDES ||
               sp_fail(error, SP_EXIT_USAGE, "over %d includes; does a file include itself?",
                       MAX_INCLUDES);
    }
    char *comma = strrchr(line, ',');
    enum sp_status status = SP_PASS;
    if (comma && sp_status_parse(sp_text_trim(comma + 1), &status))
        return sp_fail(error, SP_EXIT_USAGE,
                       "this line ends in a status, as in a baseline; here give the pattern alone");
    return sp_patterns_add(patterns, line, error);
}

bool sp_pattern_list_read(struct sp_patterns *patterns, const char *path, struct sp_error *error)
{
    struct sp_strings files = {0};
    sp_strings_add(&files, path);
    bool valid = true;
    for (size_t next = 0; valid && next < files.count; next++) {
        const char *file = files.items[next];
        struct sp_strings lines = {0};
        valid = sp_text_file_read(file, &lines, error);
        if (!valid && next > 0)
            sp_error_set(error, SP_EXIT_USAGE, "%s (a line that ends in .txt includes it from %s)",
                         error->message, path);
        for (size_t i = 0; valid && i < lines.count; i++) {
            valid = add_pattern_line(patterns, &files, file, lines.items[i], error) ||
                    sp_fail(error, SP_EXIT_USAGE, "%s:%zu: %s", file, i + 1, error->message);
        }
        sp_strings_free(&lines);
    }
    sp_strings_free(&files);
    return valid;
}

void sp_expectations_apply(const struct sp_expectations *expectations, struct sp_result *result)
{
    const struct sp_baseline_entry *entry = sp_baseline_find(expectations, result->name);
    result->status = entry && !is_incomplete(result) && !was_skipped_by_list(expectations, result)
                         ? sp_status_against(result->outcome, entry->status)
                         : result->outcome;
    if (sp_status_successful(result->status) || is_incomplete(result))
        return;
    if (sp_patterns_match(&expectations->flakes, result->name))
        result->status = SP_KNOWN_FLAKE;
    else if (result->retried_as)
        result->status = SP_FLAKE;
}

void sp_expectations_free(struct sp_expectations *expectations)
{
    forget_baseline(expectations);
    free(expectations->items);
    sp_patterns_free(&expectations->skips);
    sp_patterns_free(&expectations->flakes);
    *expectations = (struct sp_expectations){0};
}
