/* junit.xml, which CI systems display. */
#include "base/text.h"
#include "report/writers.h"
#include "target/identity.h"

#include <stdlib.h>
#include <string.h>

static void write_attribute(FILE *out, const char *name, const char *value)
{
    fprintf(out, " %s=\"", name);
    sp_text_write_markup(out, value);
    fputc('"', out);
}

enum sp_junit_kind { JUNIT_PASS, JUNIT_FAILURE, JUNIT_ERROR, JUNIT_SKIPPED, JUNIT_KIND_COUNT };

/* A known failure is neither a pass nor a reason to stop, so it shows as skipped. */
static enum sp_junit_kind junit_kind(enum sp_status status)
{
    if (status == SP_CRASH || status == SP_TIMEOUT || status == SP_MISSING)
        return JUNIT_ERROR;
    if (!sp_status_successful(status))
        return JUNIT_FAILURE;
    return status == SP_PASS || status == SP_WARN ? JUNIT_PASS : JUNIT_SKIPPED;
}

static void write_test_case(FILE *out, const char *tool, const struct sp_result *result)
{
    static const char *const elements[] = {"system-out", "failure", "error", "skipped"};
    enum sp_junit_kind kind = junit_kind(result->status);
    const char *message = result->message ? result->message : "";
    fputs("    <testcase", out);
    write_attribute(out, "classname", tool);
    write_attribute(out, "name", result->name);
    fprintf(out, " time=\"%.3f\">", result->seconds);
    if (kind != JUNIT_PASS || *message) {
        fprintf(out, "<%s", elements[kind]);
        if (kind == JUNIT_FAILURE || kind == JUNIT_ERROR)
            write_attribute(out, "type", sp_status_name(result->status));
        if (kind != JUNIT_PASS) {
            fprintf(out, " message=\"%s%s", sp_status_name(result->status), *message ? ": " : "");
            char *headline = strndup(message, strcspn(message, "\n"));
            sp_text_write_markup(out, headline ? headline : "");
            free(headline);
            fputc('"', out);
        }
        fputc('>', out);
        sp_text_write_markup(out, message);
        if (result->command && kind != JUNIT_PASS && !strstr(message, result->command)) {
            fputs("\nRepeat: ", out);
            sp_text_write_markup(out, result->command);
        }
        fprintf(out, "</%s>", elements[kind]);
    }
    fputs("</testcase>\n", out);
}

void sp_write_junit(FILE *out, const struct sp_report *report)
{
    size_t counts[JUNIT_KIND_COUNT] = {0};
    for (size_t i = 0; i < report->count; i++)
        counts[junit_kind(report->results[i].status)]++;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite", out);
    write_attribute(out, "name", report->tool);
    fprintf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\" time=\"%.3f\">\n",
            report->count, counts[JUNIT_FAILURE], counts[JUNIT_ERROR], counts[JUNIT_SKIPPED],
            report->seconds);
    struct sp_identity driver = sp_identity_from_json(report->driver);
    const char *properties[][2] = {{"verdict", sp_verdict_name(sp_report_verdict(report))},
                                   {"target", report->target},
                                   {"renderer", driver.renderer},
                                   {"version", driver.version}};
    fputs("    <properties>\n", out);
    for (size_t i = 0; i < SP_COUNT(properties); i++) {
        fprintf(out, "      <property name=\"%s\"", properties[i][0]);
        write_attribute(out, "value", properties[i][1]);
        fputs("/>\n", out);
    }
    fputs("    </properties>\n", out);
    for (size_t i = 0; i < report->count; i++)
        write_test_case(out, report->tool, &report->results[i]);
    fputs("  </testsuite>\n</testsuites>\n", out);
}
