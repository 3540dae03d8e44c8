/* One self-contained page. Everything but the pictures reads without script. */
#include "base/text.h"
#include "report/html/parts.h"
#include "report/picture.h"
#include "report/writers.h"
#include "target/identity.h"

#include <inttypes.h>
#include <stdlib.h>

/* report_css and report_js, from the files beside this one. */
#include "report_assets.inc"

void sp_html_write(FILE *out, const char *before, const char *text, const char *after)
{
    if (!text || !*text)
        return;
    fputs(before, out);
    sp_text_write_markup(out, text);
    fputs(after, out);
}

static void write_fact(FILE *out, const char *label, const char *value)
{
    if (!*value)
        return;
    sp_html_write(out, "<dt>", label, "</dt>");
    sp_html_write(out, "<dd>", value, "</dd>\n");
}

static void write_header(FILE *out, const struct sp_report *report)
{
    const char *verdict = sp_verdict_name(sp_report_verdict(report));
    fputs("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>",
          out);
    sp_text_write_markup(out, report->tool);
    fprintf(out, ": %s</title>\n<style>\n%s</style></head>\n<body data-palette=\"", verdict,
            (const char *)report_css);
    for (unsigned value = 0; value < 256; value++)
        fprintf(out, "%06x", (unsigned)sp_picture_colour(value));
    fprintf(out, "\">\n<h1><span id=\"verdict\" class=\"tag %s\">%s</span>",
            sp_report_exit(report) == SP_EXIT_OK ? "good" : "bad", verdict);
    sp_html_write(out, " ", report->tool, "");
    fputs(sp_verdict_remark(report), out);
    fputs("</h1>\n<p>", out);
    size_t counts[SP_STATUS_COUNT];
    sp_report_count(report, counts);
    for (int status = 0; status < SP_STATUS_COUNT; status++) {
        if (counts[status])
            fprintf(out, "<span class=\"tag %s\">%zu %s</span> ", sp_html_status_class(status),
                    counts[status], sp_status_name(status));
    }
    fprintf(out, "in %.1f s", report->seconds);
    if (report->shard_count > 1)
        fprintf(out, ", shard %u of %u", report->shard, report->shard_count);
    fputs("</p>\n", out);
    struct sp_identity driver = sp_identity_from_json(report->driver);
    if (*driver.renderer) {
        sp_html_write(out, "<p class=\"driver\">", driver.renderer, "");
        sp_html_write(out, ", ", driver.version, "");
        fputs("</p>\n", out);
    }
}

static void write_figures(FILE *out, const struct sp_report *report)
{
    fputs("<h2 id=\"figures\">Driver and figures</h2>\n<dl>\n", out);
    write_fact(out, "target", report->target);
    struct sp_identity driver = sp_identity_from_json(report->driver);
    const char *facts[][2] = {{"renderer", driver.renderer}, {"version", driver.version},
                              {"vendor", driver.vendor},     {"api", driver.api},
                              {"platform", driver.platform}, {"display", driver.display},
                              {"library", driver.library}};
    for (size_t i = 0; i < SP_COUNT(facts); i++)
        write_fact(out, facts[i][0], facts[i][1]);
    const struct sp_figure *figures = report->summary.figures.items;
    for (size_t i = 0; i < report->summary.figures.count; i++)
        write_fact(out, figures[i].label, figures[i].value);
    struct sp_ledger ledger = sp_report_ledger(report);
    for (int item = 0; item < SP_ITEM_COUNT; item++) {
        char *line = sp_ledger_describe(&ledger, item);
        write_fact(out, "Checked", line ? line : "");
        free(line);
    }
    fputs("</dl>\n", out);
}

static void write_cell(FILE *out, uint64_t points, uint64_t wrong)
{
    const char *class = points ? "good" : "empty";
    fprintf(out, "<td class=\"%s\" title=\"%" PRIu64 " points checked, %" PRIu64 " wrong\">",
            wrong ? "bad" : class, points, wrong);
    uint64_t shown = wrong ? wrong : points;
    const char *unit = " kMGTPE";
    for (; shown >= 10000; shown /= 1000)
        unit++;
    fprintf(out, "%s%" PRIu64 "%c</td>", wrong ? "&#x2717;" : "", shown, *unit);
}

static void write_coverage(FILE *out, const struct sp_coverage *maps, size_t count)
{
    if (count == 0)
        return;
    fputs("<h2 id=\"coverage\">Coverage</h2>\n<p class=\"key\">Points checked for each func and "
          "op. A red cell "
          "counts the wrong ones.</p>\n<div class=\"maps\">\n",
          out);
    for (const struct sp_coverage *map = maps; map < maps + count; map++) {
        fputs("<table><caption>", out);
        sp_text_write_markup(out, map->surface);
        fprintf(out, ", %u bits</caption>\n<tr><td></td>", map->bits);
        for (size_t op = 0; op < SP_COVERAGE_SIDE; op++)
            sp_html_write(out, "<th scope=\"col\">", map->ops[op], "</th>");
        for (size_t func = 0; func < SP_COVERAGE_SIDE; func++) {
            sp_html_write(out, "</tr>\n<tr><th scope=\"row\">", map->funcs[func], "</th>");
            for (size_t op = 0; op < SP_COVERAGE_SIDE; op++)
                write_cell(out, map->points[func][op], map->wrong[func][op]);
        }
        fputs("</tr></table>\n", out);
    }
    fputs("</div>\n", out);
}

void sp_write_html(FILE *out, const struct sp_report *report)
{
    const struct sp_summary *summary = &report->summary;
    write_header(out, report);
    struct sp_failures failures = sp_failures_of(report);
    sp_html_write_findings(out, report, &failures);
    /* Without findings, as for traces, the failures are what the reader came for. */
    if (summary->findings.count == 0)
        sp_html_write_failures(out, report, &failures);
    write_figures(out, report);
    write_coverage(out, summary->coverage.items, summary->coverage.count);
    if (summary->findings.count > 0)
        sp_html_write_failures(out, report, &failures);
    sp_html_write_successes(out, report, &failures);
    sp_failures_free(&failures);
    fprintf(out, "<script>\n%s</script>\n</body></html>\n", (const char *)report_js);
}
