#include "parent/deqp/output.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

void deqp_begin_session(FILE *log)
{
    if (log)
        fputs("#sessionInfo releaseName stencilproof-" STENCILPROOF_VERSION "\n#beginSession\n",
              log);
}

void deqp_end_session(FILE *log)
{
    if (log)
        fputs("\n#endSession\n", log);
}

void deqp_begin_case(FILE *log, const char *name)
{
    printf("\nTest case '%s'..\n", name);
    fflush(stdout);
    if (log) {
        fprintf(log, "\n#beginTestCaseResult %s\n", name);
        fflush(log);
    }
}

static const char *status_code(enum sp_status outcome)
{
    switch (outcome) {
    case SP_PASS:
    case SP_CRASH:
    case SP_TIMEOUT:
        return sp_status_name(outcome);
    case SP_SKIP:
        return "NotSupported";
    case SP_WARN:
        return "QualityWarning";
    case SP_MISSING: /* dEQP's code for an inconclusive case; runners count it as a failure */
        return "InternalError";
    default:
        return "Fail";
    }
}

/* A '#' at the start of a line would be a directive to the log's reader. */
static void write_text(FILE *log, const char *text)
{
    char *copy = sp_copy_text(text);
    for (char *rest = copy; rest;) {
        const char *line = strsep(&rest, "\n");
        fputs(*line == '#' ? "&#35;" : "", log);
        sp_text_write_markup(log, line + (*line == '#'));
        fputs(rest ? "\n" : "", log);
    }
    free(copy);
}

void deqp_end_case(FILE *log, const char *name, enum sp_status outcome, const char *detail,
                   const char *text)
{
    const char *code = status_code(outcome);
    char *first = sp_format("%.*s", (int)strcspn(detail, "\n"), detail);
    char *line = sp_text_line(*first ? first : code);
    if (log) {
        fprintf(log,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<TestCaseResult Version=\"0.3.4\" "
                "CasePath=\"%s\" CaseType=\"SelfValidate\">\n <Text>",
                name);
        write_text(log, *text ? text : line);
        fprintf(log, "</Text>\n <Result StatusCode=\"%s\">", code);
        sp_text_write_markup(log, line);
        fputs("</Result>\n</TestCaseResult>\n\n#endTestCaseResult\n", log);
        fflush(log);
    }
    printf("  %s (%s)\n", code, line);
    fflush(stdout);
    free(line);
    free(first);
}
