/* The report that a person reads on stdout. */
#include "base/memory.h"
#include "base/text.h"
#include "report/failures.h"
#include "report/writers.h"
#include "target/identity.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_LISTED = 10, MAX_REASONS = 5, MAX_WHOLE_FINDINGS = 20, MAX_NAMED_CASES = 3 };

/* A longer sequence loses its middle, since the calls that show the bug come last. */
enum { FIRST_CALLS = 10, LAST_CALLS = 30, MAX_CALL_WIDTH = 120 };

/* Each line after the first is indented, so that no driver's text can pass for a line of ours. */
static void write_lines(FILE *out, const char *lead, const char *text)
{
    char *clean = sp_text_clean(text);
    char *rest = clean;
    for (; rest && *rest; lead = "  ")
        fprintf(out, "%s%s\n", lead, strsep(&rest, "\n"));
    free(clean);
}

static void write_body(FILE *out, const char *text, const char *command)
{
    write_lines(out, "  ", text);
    if (command && !strstr(text, command))
        write_lines(out, "  Repeat: ", command);
}

static void write_line(FILE *out, const char *lead, const char *text)
{
    char *line = sp_text_line(text);
    fprintf(out, "%s%s\n", lead, line);
    free(line);
}

static void write_call(FILE *out, const char *call)
{
    size_t width = strlen(call);
    bool cut = width > MAX_CALL_WIDTH;
    if (cut)
        width = MAX_CALL_WIDTH - strlen("...");
    while (((unsigned char)call[width] & 0xc0) == 0x80) /* the middle of a UTF-8 character */
        width--;
    fprintf(out, "    %.*s%s\n", (int)width, call, cut ? "..." : "");
}

static void write_calls(FILE *out, const char *calls)
{
    char *clean = sp_text_clean(calls), *rest = clean;
    size_t count = 0;
    for (const char *at = clean; *at; at++)
        count += at[0] == '\n' || at[1] == '\0';
    bool cut = count > FIRST_CALLS + 1 + LAST_CALLS;
    fputs("  Calls:\n", out);
    for (size_t i = 0; i < count; i++) {
        const char *call = strsep(&rest, "\n");
        if (!cut || i < FIRST_CALLS || i >= count - LAST_CALLS)
            write_call(out, call);
        else if (i == FIRST_CALLS)
            fprintf(out, "    ... %zu more lines; --out or --json gives them all\n",
                    count - FIRST_CALLS - LAST_CALLS);
    }
    free(clean);
}

static void write_cases(FILE *out, const struct sp_strings *cases, size_t max_named)
{
    fprintf(out, "  In %zu case%s%s:\n", cases->count, sp_plural(cases->count),
            cases->count > max_named ? ", such as" : "");
    for (size_t i = 0; i < cases->count && i < max_named; i++)
        write_line(out, "    ", cases->items[i]);
}

static void write_reproducer(FILE *out, const struct sp_finding *finding, const char *folder)
{
    if (finding->reproducer) {
        bool needs_slash = *folder && folder[strlen(folder) - 1] != '/';
        char *path = sp_format("%s%s%s", folder, needs_slash ? "/" : "", finding->reproducer);
        write_line(out, "  Reproducer: ", path);
        free(path);
    } else if (finding->program && !*folder) {
        fputs("  With --out DIR, the run saves a C program that reproduces this.\n", out);
    }
}

static void write_finding(FILE *out, const struct sp_finding *finding, const char *folder,
                          bool whole)
{
    write_line(out, "\nFinding: ", finding->title);
    if (finding->known)
        write_line(out, "  Known bug: ", finding->known);
    if (whole && finding->text)
        write_lines(out, "  ", finding->text);
    if (whole && finding->calls && *finding->calls)
        write_calls(out, finding->calls);
    write_cases(out, &finding->cases, whole ? MAX_NAMED_CASES : 1);
    write_reproducer(out, finding, folder);
    if (whole && finding->command)
        write_lines(out, "  Repeat: ", finding->command);
}

static void write_findings(FILE *out, const struct sp_findings *findings, const char *folder)
{
    for (size_t i = 0; i < findings->count; i++) {
        if (i == MAX_WHOLE_FINDINGS)
            fputs("\nThe remaining findings are shortened; --out or --json gives all of each.\n",
                  out);
        write_finding(out, &findings->items[i], folder, i < MAX_WHOLE_FINDINGS);
    }
}

static void write_result(FILE *out, const struct sp_result *result)
{
    bool successful = sp_status_successful(result->status);
    char *lead = sp_format("%s%s: ", successful ? "" : "\n", sp_status_name(result->status));
    write_lines(out, lead, result->name);
    free(lead);
    write_body(out, result->message ? result->message : "", successful ? NULL : result->command);
}

static void write_results(FILE *out, const struct sp_report *report, const bool *explained,
                          bool every_result)
{
    size_t listed = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < report->count; i++) {
            enum sp_status status = report->results[i].status;
            bool failure = !sp_status_successful(status);
            bool notable =
                (failure && status != SP_MISSING) || status == SP_WARN || status == SP_FLAKE;
            if (failure != (pass == 0) || !(every_result || (notable && !explained[i])))
                continue;
            if (every_result || listed++ < MAX_LISTED)
                write_result(out, &report->results[i]);
        }
    }
    if (listed > MAX_LISTED)
        fprintf(out, "\n... and %zu more; --out or --json gives them all\n", listed - MAX_LISTED);
}

/* The commonest messages of the results with that status, each with its count. */
static void write_reasons(FILE *out, const struct sp_report *report, enum sp_status status,
                          const char *label)
{
    struct sp_strings reasons = {0};
    size_t *counts = sp_alloc(report->count, sizeof *counts), shown = 0;
    for (size_t i = 0; i < report->count; i++) {
        const struct sp_result *result = &report->results[i];
        if (result->status != status || !result->message)
            continue;
        /* The first line stands alone, and the others are about the one result. */
        char *reason = sp_format("%.*s", (int)strcspn(result->message, "\n"), result->message);
        counts[sp_strings_intern(&reasons, reason)]++;
        free(reason);
    }
    for (; shown < MAX_REASONS && shown < reasons.count; shown++) {
        size_t commonest = 0;
        for (size_t i = 1; i < reasons.count; i++)
            commonest = counts[i] > counts[commonest] ? i : commonest;
        char *lead = sp_format("%s %zu: ", label, counts[commonest]);
        write_lines(out, lead, reasons.items[commonest]);
        free(lead);
        counts[commonest] = 0;
    }
    if (shown < reasons.count)
        fprintf(out, "%s for %zu other reasons\n", label, reasons.count - shown);
    sp_strings_free(&reasons);
    free(counts);
}

static void write_totals(FILE *out, const struct sp_report *report, const char *headline)
{
    for (size_t i = 0; i < report->summary.figures.count; i++) {
        const struct sp_figure *figure = &report->summary.figures.items[i];
        char *line = sp_format("%s: %s", figure->label, figure->value);
        write_lines(out, "", line);
        free(line);
    }
    struct sp_ledger ledger = sp_report_ledger(report);
    for (int item = 0; item < SP_ITEM_COUNT; item++) {
        char *line = sp_ledger_describe(&ledger, item);
        if (line)
            fprintf(out, "Checked: %s\n", line);
        free(line);
    }
    /* By now the headline may have left the screen. */
    if (report->summary.findings.count > 0 && headline)
        fprintf(out, "Findings: %s\n", headline);
    size_t counts[SP_STATUS_COUNT];
    sp_report_count(report, counts);
    fprintf(out, "Results: %zu in %.1f s", report->count, report->seconds);
    for (int status = 0; status < SP_STATUS_COUNT; status++) {
        if (counts[status])
            fprintf(out, ", %zu %s", counts[status], sp_status_name(status));
    }
    if (report->shard_count > 1)
        fprintf(out, " (shard %u of %u)", report->shard, report->shard_count);
    else if (report->count < report->planned)
        fprintf(out, " (%zu more not run)", report->planned - report->count);
    fprintf(out, "\nVerdict: %s%s\n", sp_verdict_name(sp_report_verdict(report)),
            sp_verdict_remark(report));
}

const char *sp_verdict_remark(const struct sp_report *report)
{
    return sp_identity_from_json(report->driver).software ? " (software renderer)" : "";
}

void sp_write_console(FILE *out, const struct sp_report *report, bool every_result,
                      const char *folder)
{
    struct sp_identity identity = sp_identity_from_json(report->driver);
    if (*identity.renderer) {
        char *driver = sp_format("%s, %s", identity.renderer, identity.version);
        write_lines(out, "Driver: ", driver);
        free(driver);
    }
    struct sp_failures failures = sp_failures_of(report);
    if (failures.headline)
        fprintf(out, "\n%s\n", failures.headline);
    write_findings(out, &report->summary.findings, folder ? folder : "");
    write_results(out, report, failures.in_finding, every_result);
    fputc('\n', out);
    if (!every_result) {
        write_reasons(out, report, SP_SKIP, "Skipped");
        write_reasons(out, report, SP_MISSING, "Missing");
    }
    write_totals(out, report, failures.headline);
    sp_failures_free(&failures);
}
