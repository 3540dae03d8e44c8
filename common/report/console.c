/* The report that a person reads on stdout. */
#include "base/memory.h"
#include "base/text.h"
#include "report/writers.h"
#include "target/identity.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_LISTED = 10, MAX_REASONS = 5 };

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

/* Marks in `explained` the results that a finding stands for. */
static void write_findings(FILE *out, const struct sp_report *report, bool *explained)
{
    const struct sp_findings *findings = &report->summary.findings;
    for (size_t i = 0; i < findings->count; i++) {
        const struct sp_finding *finding = &findings->items[i];
        for (size_t k = 0; k < finding->cases.count; k++) {
            const struct sp_result *result = sp_report_find(report, finding->cases.items[k]);
            if (result)
                explained[result - report->results] = true;
        }
        if (i < MAX_LISTED) {
            write_lines(out, "\nFinding: ", finding->title);
            write_body(out, finding->text, finding->command);
        }
    }
    if (findings->count > MAX_LISTED)
        fprintf(out, "\n... and %zu more findings; --out or --json gives them all\n",
                findings->count - MAX_LISTED);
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

static void write_totals(FILE *out, const struct sp_report *report)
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

void sp_write_console(FILE *out, const struct sp_report *report, bool every_result)
{
    struct sp_identity identity = sp_identity_from_json(report->driver);
    if (*identity.renderer) {
        char *driver = sp_format("%s, %s", identity.renderer, identity.version);
        write_lines(out, "Driver: ", driver);
        free(driver);
    }
    bool *explained = sp_alloc(report->count, sizeof *explained);
    write_findings(out, report, explained);
    write_results(out, report, explained, every_result);
    free(explained);
    fputc('\n', out);
    if (!every_result) {
        write_reasons(out, report, SP_SKIP, "Skipped");
        write_reasons(out, report, SP_MISSING, "Missing");
    }
    write_totals(out, report);
}
