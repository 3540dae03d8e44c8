/* The page's lists of single results, with their timelines and pictures. */
#include "report/html/parts.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_OPEN = 5 };

enum sp_html_list { LIST_FAILURES, LIST_IN_FINDINGS, LIST_OTHERS, LIST_PASSES };

const char *sp_html_status_class(enum sp_status status)
{
    return !sp_status_successful(status) ? "bad" : status == SP_PASS ? "good" : "other";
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
        sp_html_write(out, " ", entry->function, "");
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
    sp_html_write(out, " data-pixels=\"", image->data, "\"");
    fprintf(out, "></canvas><figcaption>%s</figcaption></figure>", caption);
}

void sp_html_write_picture(FILE *out, const struct sp_picture *picture)
{
    fputs("<div class=\"pictures\">", out);
    sp_html_write(out, "<h4>", picture->title, "</h4>");
    write_image(out, "expected", &picture->expected);
    write_image(out, "actual", &picture->actual);
    write_image(out, "difference", &(struct sp_packed_image){0}); /* the script draws it */
    fputs("<p class=\"key\"></p><output>Point at a picture to read its values.</output></div>\n",
          out);
}

/* Most pictures of a case show only the pattern that it seeded the buffer with, so they are folded
 * away. Those of a trace show its scene. */
static void write_result_picture(FILE *out, const struct sp_picture *picture, bool folded)
{
    if (!picture->title)
        return;
    fputs(folded ? "<details class=\"folded\"><summary>Pictures of the buffer</summary>" : "", out);
    sp_html_write_picture(out, picture);
    fputs(folded ? "</details>" : "", out);
}

static void write_result(FILE *out, const struct sp_report *report, size_t index, bool open)
{
    const struct sp_result *result = &report->results[index];
    bool has_body = result->message || result->timeline.count;
    fprintf(out, "<%s class=\"result\"", has_body ? "details" : "p");
    if (!sp_status_successful(result->status))
        fprintf(out, " id=\"result-%zu\"", index);
    fputs(!has_body ? ">" : open ? " open><summary>" : "><summary>", out);
    fprintf(out, "<span class=\"tag %s\">%s</span> ", sp_html_status_class(result->status),
            sp_status_name(result->status));
    sp_html_write(out, "", result->name, "");
    fputs(has_body ? "</summary>" : "</p>\n", out);
    if (!has_body)
        return;
    sp_html_write(out, "<pre>", result->message, "</pre>");
    if (result->command && (!result->message || !strstr(result->message, result->command)))
        sp_html_write(out, "<pre class=\"command\">", result->command, "</pre>");
    write_timeline(out, &result->timeline);
    write_result_picture(out, &result->picture, report->summary.is_of_suite);
    fputs("</details>\n", out);
}

static enum sp_html_list list_of(const struct sp_report *report, const struct sp_failures *failures,
                                 size_t index)
{
    enum sp_status status = report->results[index].status;
    if (!sp_status_successful(status))
        return failures->in_finding[index] ? LIST_IN_FINDINGS : LIST_FAILURES;
    return status == SP_PASS ? LIST_PASSES : LIST_OTHERS;
}

static void write_list(FILE *out, const struct sp_report *report,
                       const struct sp_failures *failures, enum sp_html_list list,
                       const char *title)
{
    static const char *const ids[] = {[LIST_FAILURES] = "bad",
                                      [LIST_IN_FINDINGS] = "in-findings",
                                      [LIST_OTHERS] = "other",
                                      [LIST_PASSES] = "good"};
    size_t count = 0, written = 0;
    for (size_t i = 0; i < report->count; i++)
        count += list_of(report, failures, i) == list;
    if (count == 0)
        return;
    bool open = list == LIST_FAILURES || (count <= MAX_OPEN && list != LIST_IN_FINDINGS);
    fprintf(out, "<details id=\"%s\"%s><summary><h2>%s (%zu)</h2></summary>\n", ids[list],
            open ? " open" : "", title, count);
    for (size_t i = 0; i < report->count; i++) {
        if (list_of(report, failures, i) == list)
            write_result(out, report, i, open && written++ < MAX_OPEN);
    }
    fputs("</details>\n", out);
}

void sp_html_write_failures(FILE *out, const struct sp_report *report,
                            const struct sp_failures *failures)
{
    write_list(out, report, failures, LIST_FAILURES,
               report->summary.findings.count > 0 ? "Failures in no finding" : "Failures");
    write_list(out, report, failures, LIST_IN_FINDINGS, "Failures in the findings");
}

void sp_html_write_successes(FILE *out, const struct sp_report *report,
                             const struct sp_failures *failures)
{
    write_list(out, report, failures, LIST_OTHERS, "Skips, warnings and known failures");
    write_list(out, report, failures, LIST_PASSES, "Passes");
}
