#include "report/expectations.h"

#include "base/file.h"
#include "report/text_file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_UNKNOWN_NAMES = 20 };

/* A copy of a field, without the spaces and quotes that an editor may have added. */
static char *copy_field(const char *start, size_t size)
{
    char *whole = sp_format("%.*s", (int)size, start), *field = sp_text_trim(whole);
    size_t length = strlen(field);
    if (length >= 2 && field[0] == '"' && field[length - 1] == '"') {
        field[length - 1] = '\0';
        field = sp_text_trim(field + 1);
    }
    field = sp_copy_text(field);
    free(whole);
    return field;
}

/* Owns its two strings. */
struct sp_baseline_fields {
    char *name, *status;
    size_t remark; /* where the rest of the line starts, which nothing reads */
};

static struct sp_baseline_fields split_at(const char *line, const char *separators)
{
    size_t name_end = strcspn(line, separators);
    const char *status = line + name_end + (line[name_end] != '\0');
    size_t size = strcspn(status, separators), comment = strcspn(status, "#");
    size = comment < size ? comment : size;
    while (size > 0 && strchr(" \t", status[size - 1]))
        size--;
    return (struct sp_baseline_fields){copy_field(line, name_end), copy_field(status, size),
                                       (size_t)(status - line) + size};
}

static void free_fields(struct sp_baseline_fields *fields)
{
    free(fields->name);
    free(fields->status);
}

/* Spreadsheets also save with semicolons or tabs, and a remark may then hold a comma. */
static struct sp_baseline_fields split_entry(const char *line)
{
    struct sp_baseline_fields commas = split_at(line, ","), others = split_at(line, ";\t");
    enum sp_status status;
    bool by_others = !strchr(line, ',') ||
                     (!sp_status_parse(commas.status, &status) && !strchr(others.name, ',') &&
                      sp_status_parse(others.status, &status));
    free_fields(by_others ? &commas : &others);
    return by_others ? others : commas;
}

static bool add_entry(struct sp_expectations *expectations, size_t line,
                      const struct sp_baseline_fields *fields, struct sp_error *error)
{
    const char *name = fields->name;
    /* A spreadsheet puts quotes around a comment that holds a comma. */
    if (name[name[0] == '"'] == '#' || (!*name && !*fields->status))
        return true;
    if (!sp_text_is_readable(name) || !sp_text_is_readable(fields->status))
        return sp_fail(error, SP_EXIT_USAGE, SP_UNREADABLE_TEXT);
    if (!*name || !*fields->status)
        return sp_fail(error, SP_EXIT_USAGE, "expected NAME,STATUS with a comma between, not '%s'",
                       expectations->lines.items[line]);
    struct sp_baseline_entry entry = {.line = line};
    if (!sp_status_parse(fields->status, &entry.status))
        return sp_fail(error, SP_EXIT_USAGE,
                       "'%s' is no status; a baseline has no header, and takes Fail, Crash, "
                       "Timeout, Warn and deqp-runner's other statuses",
                       fields->status);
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
        struct sp_baseline_fields fields = split_entry(expectations->lines.items[line]);
        bool valid = add_entry(expectations, line, &fields, error);
        free_fields(&fields);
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

bool sp_baseline_read(struct sp_expectations *expectations, const char *path,
                      struct sp_error *error)
{
    return sp_text_file_read_with_remarks(path, &expectations->lines, error) &&
           sp_baseline_parse(expectations, path, error);
}

static int compare_names(const void *first, const void *second)
{
    return strcasecmp(*(char *const *)first, *(char *const *)second);
}

void sp_baseline_check_names(const struct sp_expectations *expectations, const char *path,
                             struct sp_strings *names, struct sp_strings *warnings)
{
    const char **unknown = sp_alloc(expectations->lines.count + 1, sizeof *unknown);
    size_t count = 0;
    if (names->count > 0)
        qsort(names->items, names->count, sizeof *names->items, compare_names);
    for (size_t i = 0; i < expectations->count; i++) {
        const struct sp_baseline_entry *entry = &expectations->items[i];
        if (names->count == 0 ||
            !bsearch(&entry->name, names->items, names->count, sizeof *names->items, compare_names))
            unknown[entry->line] = entry->name;
    }
    for (size_t line = 0; line < expectations->lines.count; line++) {
        if (unknown[line] && count++ < MAX_UNKNOWN_NAMES)
            *SP_APPEND(warnings) =
                sp_format("%s:%zu: no case is called '%s', so this line has no effect", path,
                          line + 1, unknown[line]);
    }
    if (count > MAX_UNKNOWN_NAMES)
        *SP_APPEND(warnings) = sp_format("%s: in all, %zu lines name no case", path, count);
    free(unknown);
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
    struct sp_baseline_fields fields = split_entry(old ? old : "");
    const char *remark = old ? old + fields.remark + strspn(old + fields.remark, " ") : "";
    const char *separator = *remark == '#' ? " " : *remark ? "," : "";
    *line = sp_status_successful(result->outcome)
                ? NULL
                : sp_format("%s,%s%s%s", result->name, sp_status_name(result->outcome), separator,
                            remark + (*separator == ','));
    free_fields(&fields);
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
    return sp_output_commit(&output, error) && sp_baseline_read(expectations, path, error);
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
