/* One self-contained page. Everything but the pictures reads without script. */
#include "base/text.h"
#include "report/picture.h"
#include "report/writers.h"
#include "target/identity.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* report_css and report_js, from the files beside this one. */
#include "report_assets.inc"

enum { MAX_OPEN = 5 };

/* Writes nothing for empty text. */
static void write_between(FILE *out, const char *before, const char *text, const char *after)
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
    write_between(out, "<dt>", label, "</dt>");
    write_between(out, "<dd>", value, "</dd>\n");
}

static const char *status_class(enum sp_status status)
{
    return !sp_status_successful(status) ? "bad" : status == SP_PASS ? "good" : "other";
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
    write_between(out, " ", report->tool, "");
    fputs(sp_verdict_remark(report), out);
    fputs("</h1>\n<p>", out);
    size_t counts[SP_STATUS_COUNT];
    sp_report_count(report, counts);
    for (int status = 0; status < SP_STATUS_COUNT; status++) {
        if (counts[status])
            fprintf(out, "<span class=\"tag %s\">%zu %s</span> ", status_class(status),
                    counts[status], sp_status_name(status));
    }
    fprintf(out, "in %.1f s", report->seconds);
    if (report->shard_count > 1)
        fprintf(out, ", shard %u of %u", report->shard, report->shard_count);
    fputs("</p>\n<dl>\n", out);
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

static void write_text_and_command(FILE *out, const char *text, const char *command)
{
    write_between(out, "<pre>", text, "</pre>");
    if (command && (!text || !strstr(text, command)))
        write_between(out, "<pre class=\"command\">", command, "</pre>");
}

static void write_findings(FILE *out, const struct sp_findings *findings)
{
    if (findings->count > 0)
        fputs("<h2>Findings</h2>\n", out);
    for (size_t i = 0; i < findings->count; i++) {
        fputs("<section class=\"finding\">", out);
        write_between(out, "<h3>", findings->items[i].title, "</h3>");
        write_text_and_command(out, findings->items[i].text, findings->items[i].command);
        fputs("</section>\n", out);
    }
}

static void write_timeline(FILE *out, const struct sp_timeline *timeline)
{
    if (timeline->count == 0)
        return;
    fputs("<div class=\"timeline\">", out);
    for (size_t i = 0; i < timeline->count; i++) {
        const struct sp_timeline_entry *entry = &timeline->items[i];
        const char *verdict = sp_timeline_verdict_name(entry->verdict);
        bool new_frame = i > 0 && entry->frame != entry[-1].frame;
        fprintf(out, "<i%s data-verdict=\"%s\" title=\"frame %" PRIu64 ", call %" PRIu64,
                new_frame ? " class=\"frame\"" : "", verdict, entry->frame, entry->call);
        write_between(out, " ", entry->function, "");
        fprintf(out, ": %s\"></i>", verdict);
    }
    fputs("</div><p class=\"key\">Checkpoints in order, with a gap at each new frame: "
          "<i data-verdict=\"same\"></i> right <i data-verdict=\"fault\"></i> wrong "
          "<i data-verdict=\"rasterisation\"></i> rasterisation "
          "<i data-verdict=\"unchecked\"></i> not checked</p>\n",
          out);
}

static void write_image(FILE *out, const char *caption, const struct sp_packed_image *image)
{
    fprintf(out, "<figure><canvas data-width=\"%d\" data-height=\"%d\" data-bits=\"%d\"",
            image->width, image->height, image->bits);
    write_between(out, " data-pixels=\"", image->data, "\"");
    fprintf(out, "></canvas><figcaption>%s</figcaption></figure>", caption);
}

static void write_picture(FILE *out, const struct sp_picture *picture)
{
    if (!picture->title)
        return;
    fputs("<div class=\"pictures\">", out);
    write_between(out, "<h4>", picture->title, "</h4>");
    write_image(out, "expected", &picture->expected);
    write_image(out, "actual", &picture->actual);
    write_image(out, "difference", &(struct sp_packed_image){0}); /* the script draws it */
    fputs("<p class=\"key\"></p><output>Point at a picture to read its values.</output></div>\n",
          out);
}

static void write_result(FILE *out, const struct sp_result *result, bool open)
{
    bool has_body = result->message || result->timeline.count;
    fputs(!has_body ? "<p class=\"result\">"
          : open    ? "<details class=\"result\" open><summary>"
                    : "<details class=\"result\"><summary>",
          out);
    fprintf(out, "<span class=\"tag %s\">%s</span> ", status_class(result->status),
            sp_status_name(result->status));
    sp_text_write_markup(out, result->name);
    fputs(has_body ? "</summary>" : "</p>\n", out);
    if (!has_body)
        return;
    write_text_and_command(out, result->message, result->command);
    write_timeline(out, &result->timeline);
    write_picture(out, &result->picture);
    fputs("</details>\n", out);
}

/* Lists the results of one status_class(). Returns how many there are; `out` may be NULL. */
static size_t write_class(FILE *out, const struct sp_report *report, const char *class,
                          size_t max_open)
{
    size_t count = 0;
    for (size_t i = 0; i < report->count; i++) {
        if (strcmp(status_class(report->results[i].status), class) != 0)
            continue;
        if (out)
            write_result(out, &report->results[i], count < max_open);
        count++;
    }
    return count;
}

static void write_section(FILE *out, const struct sp_report *report, const char *class,
                          const char *title, bool prominent)
{
    size_t count = write_class(NULL, report, class, 0);
    if (count == 0)
        return;
    bool few = count <= MAX_OPEN;
    fprintf(out, "<details id=\"%s\"%s><summary><h2>%s (%zu)</h2></summary>\n", class,
            prominent || few ? " open" : "", title, count);
    write_class(out, report, class, prominent || few ? MAX_OPEN : 0);
    fputs("</details>\n", out);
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
    fputs("<h2>Coverage</h2>\n<p class=\"key\">Points checked for each func and op. A red cell "
          "counts the wrong ones.</p>\n<div class=\"maps\">\n",
          out);
    for (const struct sp_coverage *map = maps; map < maps + count; map++) {
        fputs("<table><caption>", out);
        sp_text_write_markup(out, map->surface);
        fprintf(out, ", %u bits</caption>\n<tr><td></td>", map->bits);
        for (size_t op = 0; op < SP_COVERAGE_SIDE; op++)
            write_between(out, "<th scope=\"col\">", map->ops[op], "</th>");
        for (size_t func = 0; func < SP_COVERAGE_SIDE; func++) {
            write_between(out, "</tr>\n<tr><th scope=\"row\">", map->funcs[func], "</th>");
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
    write_findings(out, &summary->findings);
    write_section(out, report, "bad", "Failures", summary->findings.count == 0);
    write_coverage(out, summary->coverage.items, summary->coverage.count);
    write_section(out, report, "other", "Skips, warnings and known failures", false);
    write_section(out, report, "good", "Passes", false);
    fprintf(out, "<script>\n%s</script>\n</body></html>\n", (const char *)report_js);
}
