/* The findings, with which the page starts. */
#include "report/html/parts.h"

#include <string.h>

enum { MAX_WITHOUT_CONTENTS = 3 };

static void write_contents(FILE *out, const struct sp_findings *findings)
{
    fputs("<ol class=\"contents\">\n", out);
    for (size_t i = 0; i < findings->count; i++) {
        size_t cases = findings->items[i].cases.count;
        fprintf(out, "<li><a href=\"#finding-%zu\">", i + 1);
        sp_html_write(out, "", findings->items[i].title, "");
        fprintf(out, "</a> <span class=\"key\">%zu&nbsp;case%s</span></li>\n", cases,
                sp_plural(cases));
    }
    fputs("</ol>\n", out);
}

/* A data URL needs neither script nor a second file. */
static void write_download(FILE *out, const struct sp_finding *finding, size_t number)
{
    char unnamed[40];
    snprintf(unnamed, sizeof unnamed, "finding-%zu.c", number);
    const char *name = finding->reproducer ? finding->reproducer : unnamed;
    const char *slash = strrchr(name, '/');
    name = slash ? slash + 1 : name;
    fputs("<p><a class=\"download\" href=\"data:application/octet-stream,", out);
    for (const char *at = finding->program; *at; at++) {
        bool plain = (*at >= 'a' && *at <= 'z') || (*at >= 'A' && *at <= 'Z') ||
                     (*at >= '0' && *at <= '9') || strchr("_.,;()=*/-", *at);
        if (plain)
            fputc(*at, out);
        else
            fprintf(out, "%%%02X", (unsigned char)*at);
    }
    sp_html_write(out, "\" download=\"", name, "");
    fputs("\">Download the reproducer</a>", out);
    sp_html_write(out, " <span class=\"key\">", name, "</span>");
    fputs("</p>\n", out);
}

static void write_first_picture(FILE *out, const struct sp_report *report,
                                const struct sp_strings *cases)
{
    for (size_t i = 0; i < cases->count; i++) {
        const struct sp_result *result = sp_report_find(report, cases->items[i]);
        if (result && result->picture.title) {
            sp_html_write(out, "<p class=\"key\">The buffer in ", result->name, ":</p>");
            sp_html_write_picture(out, &result->picture);
            return;
        }
    }
}

static void write_cases(FILE *out, const struct sp_report *report, const struct sp_strings *cases)
{
    fprintf(out, "<details class=\"cases\"><summary>%zu case%s</summary><ul>\n", cases->count,
            sp_plural(cases->count));
    for (size_t i = 0; i < cases->count; i++) {
        const struct sp_result *result = sp_report_find(report, cases->items[i]);
        if (result)
            fprintf(out, "<li><a href=\"#result-%td\">", result - report->results);
        sp_html_write(out, result ? "" : "<li>", cases->items[i],
                      result ? "</a></li>\n" : "</li>\n");
    }
    fputs("</ul></details>\n", out);
}

static void write_finding(FILE *out, const struct sp_report *report,
                          const struct sp_finding *finding, size_t number)
{
    fprintf(out, "<section class=\"finding\" id=\"finding-%zu\"><h3>%zu. ", number, number);
    sp_html_write(out, "", finding->title, "");
    fputs("</h3>\n", out);
    sp_html_write(out, "<p><span class=\"tag other\">Known bug</span> ", finding->known, "</p>\n");
    sp_html_write(out, "<p class=\"diagnosis\">", finding->text, "</p>\n");
    sp_html_write(out, "<pre class=\"calls\">", finding->calls, "</pre>\n");
    if (finding->position_matters)
        write_first_picture(out, report, &finding->cases);
    if (finding->program)
        write_download(out, finding, number);
    else
        sp_html_write(out, "<p>Reproducer: ", finding->reproducer, "</p>\n");
    /* CI servers that show a page in a sandbox forbid its downloads. */
    sp_html_write(out, "<details class=\"source\"><summary>Source of the reproducer</summary><pre>",
                  finding->program, "</pre></details>\n");
    write_cases(out, report, &finding->cases);
    sp_html_write(out, "<pre class=\"command\">", finding->command, "</pre>");
    fputs("</section>\n", out);
}

void sp_html_write_findings(FILE *out, const struct sp_report *report,
                            const struct sp_failures *failures)
{
    const struct sp_findings *findings = &report->summary.findings;
    sp_html_write(out, "<h2 id=\"findings\">", failures->headline, "</h2>\n");
    if (findings->count > 0 && failures->in_no_finding > 0)
        fputs("<p><a href=\"#bad\">The failures in no finding</a> may have other causes.</p>\n",
              out);
    if (findings->count > MAX_WITHOUT_CONTENTS)
        write_contents(out, findings);
    for (size_t i = 0; i < findings->count; i++)
        write_finding(out, report, &findings->items[i], i + 1);
}
