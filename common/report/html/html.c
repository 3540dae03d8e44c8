/* One self-contained page. Everything but the pictures reads without script. */
#include "base/text.h"
#include "report/picture.h"
#include "report/writers.h"

#include <stdlib.h>
#include <string.h>

/* report_css and report_js, from the files beside this one. */
#include "report_assets.inc"

enum { MAX_OPEN = 5 };

static long long get_number(const json_t *object, const char *key)
{
    return json_integer_value(json_object_get(object, key));
}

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
    static const char *const keys[] = {"renderer", "version", "vendor", "api",
                                       "platform", "display", "library"};
    for (size_t i = 0; i < SP_COUNT(keys); i++)
        write_fact(out, keys[i], sp_json_get_text(report->driver, keys[i]));
    const json_t *figures = json_object_get(report->summary, "figures");
    for (size_t i = 0; i < json_array_size(figures); i++)
        write_fact(out, sp_json_get_text(json_array_get(figures, i), "label"),
                   sp_json_get_text(json_array_get(figures, i), "value"));
    struct sp_ledger ledger = sp_report_ledger(report);
    for (int item = 0; item < SP_ITEM_COUNT; item++) {
        char *line = sp_ledger_describe(&ledger, item);
        write_fact(out, "Checked", line ? line : "");
        free(line);
    }
    fputs("</dl>\n", out);
}

static void write_text_and_command(FILE *out, const char *text, const json_t *holder)
{
    const char *command = sp_json_get_text(holder, "command");
    write_between(out, "<pre>", text, "</pre>");
    if (!text || !strstr(text, command))
        write_between(out, "<pre class=\"command\">", command, "</pre>");
}

static void write_findings(FILE *out, const json_t *findings)
{
    if (json_array_size(findings) > 0)
        fputs("<h2>Findings</h2>\n", out);
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *finding = json_array_get(findings, i);
        fputs("<section class=\"finding\">", out);
        write_between(out, "<h3>", sp_json_get_text(finding, "title"), "</h3>");
        write_text_and_command(out, sp_json_get_text(finding, "text"), finding);
        fputs("</section>\n", out);
    }
}

static void write_timeline(FILE *out, const json_t *timeline)
{
    if (json_array_size(timeline) == 0)
        return;
    fputs("<div class=\"timeline\">", out);
    for (size_t i = 0; i < json_array_size(timeline); i++) {
        const json_t *point = json_array_get(timeline, i);
        const char *verdict = sp_json_get_text(point, "verdict");
        long long frame = get_number(point, "frame");
        bool new_frame = i > 0 && frame != get_number(json_array_get(timeline, i - 1), "frame");
        fprintf(out, "<i%s", new_frame ? " class=\"frame\"" : "");
        write_between(out, " data-verdict=\"", verdict, "\"");
        fprintf(out, " title=\"frame %lld, call %lld", frame, get_number(point, "call"));
        write_between(out, " ", sp_json_get_text(point, "function"), "");
        write_between(out, ": ", verdict, "");
        fputs("\"></i>", out);
    }
    fputs("</div><p class=\"key\">Checkpoints in order, with a gap at each new frame: "
          "<i data-verdict=\"same\"></i> right <i data-verdict=\"fault\"></i> wrong "
          "<i data-verdict=\"rasterisation\"></i> rasterisation "
          "<i data-verdict=\"unchecked\"></i> not checked</p>\n",
          out);
}

static void write_pictures(FILE *out, const json_t *pictures)
{
    static const char *const sides[] = {"expected", "actual", "difference"};
    for (size_t i = 0; i < json_array_size(pictures); i++) {
        const json_t *picture = json_array_get(pictures, i);
        fputs("<div class=\"pictures\">", out);
        write_between(out, "<h4>", sp_json_get_text(picture, "title"), "</h4>");
        for (size_t side = 0; side < SP_COUNT(sides); side++) {
            const json_t *image = json_object_get(picture, sides[side]);
            fprintf(
                out, "<figure><canvas data-width=\"%lld\" data-height=\"%lld\" data-bits=\"%lld\"",
                get_number(image, "width"), get_number(image, "height"), get_number(image, "bits"));
            write_between(out, " data-pixels=\"", sp_json_get_text(image, "data"), "\"");
            fprintf(out, "></canvas><figcaption>%s</figcaption></figure>", sides[side]);
        }
        fputs(
            "<p class=\"key\"></p><output>Point at a picture to read its values.</output></div>\n",
            out);
    }
}

static void write_result(FILE *out, const struct sp_result *result, bool open)
{
    bool has_body = result->message || json_object_get(result->details, "timeline");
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
    write_text_and_command(out, result->message, result->details);
    write_timeline(out, json_object_get(result->details, "timeline"));
    write_pictures(out, json_object_get(result->details, "pictures"));
    fputs("</details>\n", out);
}

/* Lists the results of one status_class(). Returns how many there are; `out` may be NULL. */
static size_t write_class(FILE *out, const struct sp_report *report, const char *class,
                          size_t most_open)
{
    size_t count = 0;
    for (size_t i = 0; i < report->count; i++) {
        if (strcmp(status_class(report->results[i].status), class) != 0)
            continue;
        if (out)
            write_result(out, &report->results[i], count < most_open);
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

static void write_cell(FILE *out, const json_t *map, size_t func, size_t op)
{
    long long counts[2];
    static const char *const keys[] = {"points", "wrong"};
    for (size_t i = 0; i < 2; i++)
        counts[i] = json_integer_value(
            json_array_get(json_array_get(json_object_get(map, keys[i]), func), op));
    fprintf(out, "<td class=\"%s\" title=\"%lld points checked, %lld wrong\">",
            counts[1]   ? "bad"
            : counts[0] ? "good"
                        : "empty",
            counts[0], counts[1]);
    long long shown = counts[1] ? counts[1] : counts[0];
    const char *unit = " kMGTPE";
    for (; shown >= 10000; shown /= 1000)
        unit++;
    fprintf(out, "%s%lld%c</td>", counts[1] ? "&#x2717;" : "", shown, *unit);
}

static void write_coverage(FILE *out, const json_t *maps)
{
    if (json_array_size(maps) == 0)
        return;
    fputs("<h2>Coverage</h2>\n<p class=\"key\">Points checked for each func and op. A red cell "
          "counts the wrong ones.</p>\n<div class=\"maps\">\n",
          out);
    for (size_t i = 0; i < json_array_size(maps); i++) {
        const json_t *map = json_array_get(maps, i);
        const json_t *funcs = json_object_get(map, "funcs");
        const json_t *ops = json_object_get(map, "ops");
        fputs("<table><caption>", out);
        sp_text_write_markup(out, sp_json_get_text(map, "surface"));
        fprintf(out, ", %lld bits</caption>\n<tr><td></td>", get_number(map, "bits"));
        for (size_t op = 0; op < json_array_size(ops); op++)
            write_between(out, "<th scope=\"col\">", json_string_value(json_array_get(ops, op)),
                          "</th>");
        for (size_t func = 0; func < json_array_size(funcs); func++) {
            write_between(out, "</tr>\n<tr><th scope=\"row\">",
                          json_string_value(json_array_get(funcs, func)), "</th>");
            for (size_t op = 0; op < json_array_size(ops); op++)
                write_cell(out, map, func, op);
        }
        fputs("</tr></table>\n", out);
    }
    fputs("</div>\n", out);
}

void sp_write_html(FILE *out, const struct sp_report *report)
{
    const json_t *findings = json_object_get(report->summary, "findings");
    write_header(out, report);
    write_findings(out, findings);
    write_section(out, report, "bad", "Failures", json_array_size(findings) == 0);
    write_coverage(out, json_object_get(report->summary, "coverage"));
    write_section(out, report, "other", "Skips, warnings and known failures", false);
    write_section(out, report, "good", "Passes", false);
    fprintf(out, "<script>\n%s</script>\n</body></html>\n", (const char *)report_js);
}
