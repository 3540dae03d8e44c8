/* The summary that a person reads on stdout. */
#include "base/memory.h"
#include "base/text.h"
#include "report/writers.h"
#include "target/renderer.h"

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
    if (!strstr(text, command))
        write_lines(out, "  Repeat: ", command);
}

/* Marks in `explained` the results that a finding stands for. */
static void write_findings(FILE *out, const struct sp_report *report, bool *explained)
{
    const json_t *findings = json_object_get(report->summary, "findings");
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *finding = json_array_get(findings, i);
        const json_t *cases = json_object_get(finding, "cases");
        for (size_t k = 0; k < json_array_size(cases); k++) {
            const char *name = json_string_value(json_array_get(cases, k));
            const struct sp_result *result = name ? sp_report_find(report, name) : NULL;
            if (result)
                explained[result - report->results] = true;
        }
        if (i < MAX_LISTED) {
            write_lines(out, "\nFinding: ", sp_json_get_text(finding, "title"));
            write_body(out, sp_json_get_text(finding, "text"),
                       sp_json_get_text(finding, "command"));
        }
    }
    if (json_array_size(findings) > MAX_LISTED)
        fprintf(out, "\n... and %zu more findings; --out or --json gives them all\n",
                json_array_size(findings) - MAX_LISTED);
}

static void write_result(FILE *out, const struct sp_result *result)
{
    bool successful = sp_status_successful(result->status);
    char *lead = sp_format("%s%s: ", successful ? "" : "\n", sp_status_name(result->status));
    write_lines(out, lead, result->name);
    free(lead);
    write_body(out, result->message ? result->message : "",
               successful ? "" : sp_json_get_text(result->details, "command"));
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
    json_t *reasons = json_object();
    for (size_t i = 0; i < report->count; i++) {
        const struct sp_result *result = &report->results[i];
        if (result->status != status || !result->message)
            continue;
        /* The first line stands alone, and the others are about the one result. */
        char *reason = sp_format("%.*s", (int)strcspn(result->message, "\n"), result->message);
        json_int_t count = json_integer_value(json_object_get(reasons, reason));
        json_object_set_new_nocheck(reasons, reason, json_integer(count + 1));
        free(reason);
    }
    for (int shown = 0; shown < MAX_REASONS && json_object_size(reasons) > 0; shown++) {
        const char *commonest = "";
        json_int_t most = 0;
        const char *reason = NULL;
        json_t *count = NULL;
        json_object_foreach (reasons, reason, count) {
            if (json_integer_value(count) > most) {
                commonest = reason;
                most = json_integer_value(count);
            }
        }
        char *lead = sp_format("%s %lld: ", label, (long long)most);
        write_lines(out, lead, commonest);
        free(lead);
        json_object_del(reasons, commonest);
    }
    if (json_object_size(reasons) > 0)
        fprintf(out, "%s for %zu other reasons\n", label, json_object_size(reasons));
    json_decref(reasons);
}

static void write_totals(FILE *out, const struct sp_report *report)
{
    const json_t *figures = json_object_get(report->summary, "figures");
    for (size_t i = 0; i < json_array_size(figures); i++) {
        const json_t *figure = json_array_get(figures, i);
        char *line = sp_format("%s: %s", sp_json_get_text(figure, "label"),
                               sp_json_get_text(figure, "value"));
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
    /* By the name, since results that were stored earlier have no member "software". */
    return sp_renderer_is_software(sp_json_get_text(report->driver, "renderer"))
               ? " (software renderer)"
               : "";
}

void sp_write_summary(FILE *out, const struct sp_report *report, bool every_result)
{
    if (*sp_json_get_text(report->driver, "renderer")) {
        char *driver = sp_format("%s, %s", sp_json_get_text(report->driver, "renderer"),
                                 sp_json_get_text(report->driver, "version"));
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
