/* The verify role: runs the verifier on one trace, and turns what it reports into a result. */
#include "worker/roles/roles.h"

#include "base/text.h"
#include "functions/dispatch.h"
#include "worker/verify/verify.h"

#include <inttypes.h>
#include <stdlib.h>

struct verify_task {
    struct sp_result *result;
    struct task_counts counts;
    struct finding *findings[8]; /* the first few; the result's picture is of the very first */
    size_t finding_count;
};

static void note_call(void *user, struct checkpoint *call)
{
    struct verify_task *task = user;
    task->counts.checkpoints += !call->fault_only;
    sp_timeline_add(&task->result->timeline, call->call, call->frame,
                    sp_gl_function_find(call->function),
                    call->finding                     ? SP_TIMELINE_FAULT
                    : call->strength == STRENGTH_WEAK ? SP_TIMELINE_UNCHECKED
                                                      : SP_TIMELINE_SAME);
    if (!call->finding || task->finding_count == SP_COUNT(task->findings))
        return;
    if (task->finding_count == 0 && call->expected.pixels)
        sp_picture_set(&task->result->picture, call->finding->title, &call->expected, &call->image);
    task->findings[task->finding_count++] = call->finding;
    call->finding = NULL;
}

static void append_strengths(char **message, const char *what, const struct strength_counts *counts)
{
    sp_text_append(message, "\n%s: %" PRIu64 " exact, %" PRIu64 " bounded, %" PRIu64 " unchecked",
                   what, counts->of[STRENGTH_EXACT], counts->of[STRENGTH_BOUNDED],
                   counts->of[STRENGTH_WEAK]);
}

static void append_checked(char **message, const char *what, const struct sp_ledger *ledger,
                           enum sp_item item)
{
    uint64_t checked = sp_ledger_checked(ledger, item);
    sp_text_append(message, "\n%s: %" PRIu64 " checked, %" PRIu64 " unchecked", what, checked,
                   sp_ledger_opened(ledger, item) - checked);
}

static void append_agreed(char **message, const struct verify_summary *summary)
{
    const uint64_t(*counts)[SP_ANSWER_COUNT] = summary->ledger.counts;
    sp_text_append(message,
                   "\n%" PRIu64 " calls before call %" PRIu64
                   " were checked and agree with the model",
                   counts[SP_ITEM_DRAW][SP_AGREED] + counts[SP_ITEM_TRANSFER][SP_AGREED] +
                       counts[SP_ITEM_OTHER_CALL][SP_AGREED],
                   summary->replay.counts.damage.call);
}

/* `first` is the first finding that counts, or NULL. The caller frees the message. */
static char *describe(const struct verify_summary *summary, const struct finding *first)
{
    const char *inconclusive = verify_summary_why_inconclusive(summary);
    enum sp_status status = sp_ledger_status(&summary->ledger);
    char *message = first               ? sp_copy_text(first->text)
                    : inconclusive      ? sp_format("no verdict: %s", inconclusive)
                    : status == SP_PASS ? sp_copy_text("every call agrees with the model")
                    : status == SP_SKIP ? sp_copy_text("the trace never draws to a stencil buffer")
                    : status == SP_WARN
                        ? sp_copy_text("no fault found, but not every call could be checked")
                        : sp_copy_text("no verdict: too little could be checked");
    if (summary->faults > 1)
        sp_text_append(&message, "\n%" PRIu64 " later calls are wrong too", summary->faults - 1);
    if (summary->faults > 0 && inconclusive)
        sp_text_append(&message, "\nno verdict on %s: %s",
                       summary->inconclusive_from == UINT64_MAX ? "some calls" : "the rest",
                       inconclusive);
    if (summary->faults == 0 && inconclusive && summary->inconclusive_from == UINT64_MAX &&
        !summary->inconclusive)
        sp_text_append(&message, "\nno fault was found in the calls that could be judged");
    if (summary->ledger.counts[SP_ITEM_REPLAY][SP_AGREED_WITH_WARNING] > 0)
        sp_text_append(&message, "\nsince calls were left out, the draws that were checked may "
                                 "not be just those of the application");
    if (summary->faults == 0 && summary->replay.counts.damage.found)
        append_agreed(&message, summary);
    if (status != SP_SKIP) {
        append_strengths(&message, "draws that can write stencil", &summary->draws);
        append_strengths(&message, "clears and transfers", &summary->transfers);
        append_strengths(&message, "their pixels", &summary->pixels);
        append_checked(&message, "draws whose fragments must pass or fail", &summary->ledger,
                       SP_ITEM_TESTED_DRAW);
        append_checked(&message, "calls that must leave stencil alone", &summary->ledger,
                       SP_ITEM_OTHER_CALL);
        for (size_t i = 0; i < summary->weak_reasons.count; i++)
            sp_text_append(&message, "\n%" PRIu64 " got only the weak check: %s",
                           summary->weak_reasons.items[i].count,
                           summary->weak_reasons.items[i].name);
    }
    problem_list_append_text(&message, &summary->replay.problems, "");
    return message;
}

/* Findings from where the replay is inconclusive are left out. */
static void conclude(struct verify_task *task, const struct verify_summary *summary)
{
    struct sp_result *result = task->result;
    const struct finding *first = NULL;
    json_t *findings = json_array();
    for (size_t i = 0; i < task->finding_count; i++) {
        if (task->findings[i]->call < summary->inconclusive_from) {
            first = first ? first : task->findings[i];
            json_array_append_new(findings, finding_to_json(task->findings[i]));
        }
    }
    if (first != task->findings[0])
        sp_picture_free(&result->picture);
    sp_timeline_withdraw(&result->timeline, summary->inconclusive_from);
    char *message = describe(summary, first);
    sp_result_conclude(result, &summary->ledger, "%s", message);
    free(message);
    task->counts.wrong = summary->faults;
    result->details = verify_summary_details(summary);
    json_object_update_new(result->details, sp_json_encode(task_count_fields, &task->counts));
    json_object_update_new(result->details,
                           json_pack("{so s[] s[]}", "findings", findings, "pictures", "timeline"));
    damage_add_to_result(&summary->replay.counts.damage, result);
}

static bool verify_one(const struct job *job, struct sp_result *result, struct sp_error *error)
{
    struct verify_task task = {.result = result};
    struct verify_summary summary;
    if (verify_trace(job, note_call, &task, &summary, error)) {
        conclude(&task, &summary);
    } else {
        result->timeline.count = 0;
        sp_picture_free(&result->picture);
    }
    enum sp_event_kind ending = summary.ending;
    if (ending != SP_EVENT_FINISHED && ending != SP_EVENT_ERROR) {
        sp_result_set(result, ending == SP_EVENT_TIMEOUT ? SP_TIMEOUT : SP_CRASH, "%s",
                      error->message);
        result->details = json_object();
    }
    verify_summary_free(&summary);
    for (size_t i = 0; i < task.finding_count; i++)
        finding_free(task.findings[i]);
    return ending != SP_EVENT_ERROR;
}

bool verify_role(struct sp_channel *channel, const struct sp_spec *spec, const json_t *settings,
                 struct sp_error *error)
{
    return serve_tasks(job_from_json(settings, spec, channel), verify_one, error);
}
