#include "worker/verify/role.h"

#include "base/json.h"
#include "parent/commands/batch.h"
#include "report/picture.h"
#include "report/timeline.h"
#include "worker/verify/verify.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MAX_FINDINGS = 8 };

struct gathered {
    struct sp_result *result;
    json_t *findings;
    uint64_t wrong_calls[MAX_FINDINGS]; /* of each finding */
    json_int_t checkpoints;
};

static void gather(void *user, const struct verified_call *call)
{
    struct gathered *gathered = user;
    gathered->checkpoints += call->is_checkpoint;
    enum sp_timeline_verdict kind =
        call->rigour == RIGOUR_UNCHECKED ? SP_TIMELINE_UNCHECKED : SP_TIMELINE_SAME;
    sp_timeline_add(&gathered->result->timeline, call->call, call->frame,
                    sp_gl_function_find(call->function), call->finding ? SP_TIMELINE_FAULT : kind);
    if (!call->finding || json_array_size(gathered->findings) == MAX_FINDINGS)
        return;
    if (json_array_size(gathered->findings) == 0 && call->expected)
        sp_picture_set(&gathered->result->picture, sp_json_get_text(call->finding, "title"),
                       call->expected, call->image);
    gathered->wrong_calls[json_array_size(gathered->findings)] = call->call;
    json_array_append(gathered->findings, call->finding);
}

/* Calls from the first doubt on are not accused. */
static void withdraw(struct gathered *gathered, uint64_t inconclusive_from)
{
    for (size_t i = json_array_size(gathered->findings); i-- > 0;) {
        if (gathered->wrong_calls[i] < inconclusive_from)
            continue;
        json_array_remove(gathered->findings, i);
        if (i == 0)
            sp_picture_free(&gathered->result->picture);
    }
    sp_timeline_withdraw(&gathered->result->timeline, inconclusive_from);
}

static long long figure(const json_t *summary, const char *group, const char *key)
{
    return json_integer_value(json_object_get(json_object_get(summary, group), key));
}

static void append_figures(char **message, const json_t *summary)
{
    static const char *const groups[][2] = {{"draws", "draws that can write stencil"},
                                            {"stores", "clears and copies"},
                                            {"pixels", "their pixels"}};
    for (size_t i = 0; i < SP_COUNT(groups); i++)
        gate_append_line(message, sp_format("%s: %lld exact, %lld bounded, %lld unchecked",
                                            groups[i][1], figure(summary, groups[i][0], "exact"),
                                            figure(summary, groups[i][0], "bounded"),
                                            figure(summary, groups[i][0], "unchecked")));
    static const char *const others[][2] = {{"survival", "draws whose fragments must pass or fail"},
                                            {"others", "calls that must leave stencil alone"}};
    for (size_t i = 0; i < SP_COUNT(others); i++)
        gate_append_line(message, sp_format("%s: %lld checked, %lld unchecked", others[i][1],
                                            figure(summary, others[i][0], "checked"),
                                            figure(summary, others[i][0], "unchecked")));
    const char *reason = NULL;
    json_t *count = NULL;
    json_object_foreach (json_object_get(summary, "reasons"), reason, count)
        gate_append_line(message, sp_format("%lld got only the weak check: %s",
                                            (long long)json_integer_value(count), reason));
}

static char *headline(const struct verify_summary *summary, const struct gathered *gathered)
{
    if (json_array_size(gathered->findings) > 0)
        return sp_copy_text(sp_json_get_text(json_array_get(gathered->findings, 0), "text"));
    if (*summary->doubt)
        return sp_format("no verdict: %s", summary->doubt);
    switch (sp_ledger_status(&summary->ledger)) {
    case SP_PASS:
        return sp_copy_text("every call agrees with the model");
    case SP_SKIP:
        return sp_copy_text("it draws to no stencil buffer");
    case SP_WARN:
        return sp_copy_text("no fault seen, but not every call could be checked");
    default:
        return sp_copy_text("no verdict: too little could be checked");
    }
}

static void judge(const struct verify_summary *summary, struct gathered *gathered,
                  struct sp_result *result)
{
    withdraw(gathered, summary->inconclusive_from);
    char *message = headline(summary, gathered);
    if (summary->faults > 1)
        gate_append_line(&message,
                         sp_format("%" PRIu64 " later calls are wrong too", summary->faults - 1));
    if (summary->faults > 0 && *summary->doubt)
        gate_append_line(&message, sp_format("no verdict on the rest: %s", summary->doubt));
    if (sp_ledger_status(&summary->ledger) != SP_SKIP)
        append_figures(&message, summary->details);
    gate_append_problems(&message, &summary->replay.problems, "");
    sp_result_conclude(result, &summary->ledger, "%s", message);
    free(message);
    json_object_update(result->details, summary->details);
    json_object_update_new(result->details,
                           json_pack("{sI sI sO s[] s[]}", "checkpoints", gathered->checkpoints,
                                     "wrong", (json_int_t)summary->faults, "findings",
                                     gathered->findings, "pictures", "timeline"));
}

static bool verify_one(void *user, const char *path, struct sp_result *result)
{
    const struct gate_worker *worker = user;
    struct gathered *gathered = sp_alloc(1, sizeof *gathered);
    gathered->findings = json_array();
    gathered->result = result;
    const struct verify_request request = {path,
                                           worker->spec,
                                           worker->target,
                                           worker->channel,
                                           worker->options,
                                           worker->timeout,
                                           .user = gathered,
                                           .judged = gather};
    struct sp_error error;
    struct verify_summary summary;
    enum sp_event_kind ending = verify_trace(&request, &summary, &error);
    result->details = json_object();
    if (ending != SP_EVENT_FINISHED) {
        result->timeline.count = 0;
        sp_picture_free(&result->picture);
    }
    if (ending == SP_EVENT_FINISHED)
        judge(&summary, gathered, result);
    else if (ending == SP_EVENT_ERROR)
        gate_give_up(result, &error);
    else
        sp_result_set(result, ending == SP_EVENT_TIMEOUT ? SP_TIMEOUT : SP_CRASH, "%s",
                      error.message);
    json_decref(summary.details);
    replay_summary_free(&summary.replay);
    json_decref(gathered->findings);
    free(gathered);
    return false;
}

bool verify_serve(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                  struct sp_error *error)
{
    return gate_serve(channel, spec, job, verify_one, error);
}
