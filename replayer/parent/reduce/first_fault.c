#include "parent/reduce/first_fault.h"

#include "base/text.h"
#include "recording/checksum.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void trace_verdict_free(struct trace_verdict *verdict)
{
    free(verdict->text);
    free(verdict->cause);
    free(verdict->pixels);
    memset(verdict, 0, sizeof *verdict);
}

/* Such as "X" of "call 12 glFoo: X\nY". The caller frees it. */
static char *without_call(const char *text)
{
    const char *rest = strstr(text, ": ");
    rest = rest ? rest + 2 : text;
    return sp_format("%.*s", (int)strcspn(rest, "\n"), rest);
}

static void set_fault(struct trace_verdict *verdict, enum fault_kind kind, uint64_t call,
                      const char *text, char *cause)
{
    trace_verdict_free(verdict);
    *verdict = (struct trace_verdict){
        .kind = kind, .call = call, .text = sp_copy_text(text), .cause = cause};
}

static void take_finding(struct trace_verdict *verdict, const struct checkpoint *checkpoint)
{
    const struct finding *finding = checkpoint->finding;
    set_fault(verdict, finding->kind, finding->call, finding->text, sp_copy_text(finding->state));
    verdict->before = finding->before;
    verdict->pixels = without_call(finding->title);
    sp_text_append(&verdict->pixels, " %d %d %s %08" PRIx32, finding->x, finding->y,
                   finding->fragments, image_crc(&checkpoint->image));
}

static void take_summary(struct trace_verdict *verdict, const struct verify_summary *summary)
{
    const struct problem_list *problems = &summary->replay.problems;
    if (verdict->call >= summary->inconclusive_from)
        trace_verdict_free(verdict);
    for (size_t i = 0; i < problems->count && verdict->kind != FAULT_DRIVER_FAILURE; i++) {
        const struct problem *problem = &problems->items[i];
        char *text = problem_text(problem);
        if (problem->severity == SEVERITY_DRIVER_FAILURE)
            set_fault(verdict, FAULT_DRIVER_FAILURE, problem->call, text,
                      sp_copy_text(problem->message));
        free(text);
    }
    const char *inconclusive = verify_summary_why_inconclusive(summary);
    verdict->status = sp_ledger_status(&summary->ledger);
    verdict->unchecked = inconclusive || summary->weak_reasons.count > 0;
    if (verdict->kind)
        return;
    verdict->text = inconclusive ? sp_format("no verdict: %s", inconclusive)
                    : verdict->status == SP_SKIP
                        ? sp_copy_text("it never draws to a stencil buffer")
                    : verdict->status == SP_PASS ? sp_copy_text("every call agrees with the model")
                    : verdict->status == SP_WARN
                        ? sp_copy_text("no fault found, but not every call could be checked")
                        : sp_copy_text("no verdict: too little could be checked");
    if (inconclusive)
        problem_list_append_text(&verdict->text, problems, "");
}

bool trace_verdict_get(struct trace_verdict *verdict, const struct job *job, struct sp_error *error)
{
    struct job verifying = *job;
    struct stream stream;
    verifying.content = CONTENT_FINDINGS;
    trace_verdict_free(verdict);
    stream_start(&stream, &verifying);
    while (stream_next(&stream)) {
        if (!verdict->kind)
            take_finding(verdict, &stream.checkpoint);
    }
    bool hung = stream.ending == SP_EVENT_TIMEOUT, finished = stream.ending == SP_EVENT_FINISHED;
    bool died = (hung || stream.ending == SP_EVENT_CRASH) && stream.died_at;
    if (finished) {
        take_summary(verdict, &stream.verified);
    } else if (died) {
        set_fault(verdict, hung ? FAULT_HANG : FAULT_CRASH, stream.died_at - 1,
                  stream.error.message,
                  hung ? sp_copy_text("") : without_call(stream.error.message));
        verdict->status = hung ? SP_TIMEOUT : SP_CRASH;
    } else {
        trace_verdict_free(verdict);
        *error = stream.error;
    }
    verdict->damage = stream.damage;
    stream_stop(&stream);
    return finished || died;
}
