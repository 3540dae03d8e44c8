#include "verify/task.h"

#include "base/text.h"
#include "gate/gate.h"
#include "gate/timeline.h"
#include "report/picture.h"
#include "verify/verify.h"

#include <stdlib.h>

enum { MOST_FINDINGS = 8 };

struct gathered {
    struct timeline timeline;
    json_t *findings, *pictures;
    json_int_t checkpoints;
};

static void gather(void *user, const struct verified_call *call)
{
    struct gathered *gathered = user;
    gathered->checkpoints += call->is_checkpoint;
    enum moment_kind kind = call->rigour == RIGOUR_UNCHECKED ? MOMENT_UNCHECKED : MOMENT_SAME;
    timeline_add(&gathered->timeline,
                 (struct moment){call->call, call->frame, sp_gl_function_find(call->function),
                                 call->finding ? MOMENT_FAULT : kind});
    if (!call->finding || json_array_size(gathered->findings) == MOST_FINDINGS)
        return;
    if (json_array_size(gathered->findings) == 0 && call->expected &&
        sp_image_count(call->image) <= SP_MOST_PICTURED_PIXELS)
        json_array_append_new(
            gathered->pictures,
            sp_picture_json(sp_json_get_text(call->finding, "title"), call->expected, call->image));
    json_array_append(gathered->findings, call->finding);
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

/* Adds the headline for a trace with no finding. */
static enum sp_status judge_without_fault(const json_t *summary, const struct gathered *gathered,
                                          char **message)
{
    const char *doubt = verify_doubt(summary);
    if (doubt) {
        gate_append_line(message, sp_format("no fault seen, but no verdict: %s", doubt));
        return SP_FAIL;
    }
    long long firm = figure(summary, "others", "checked");
    for (int i = 0; i < 4; i++)
        firm += figure(summary, i / 2 ? "stores" : "draws", i % 2 ? "bounded" : "exact");
    if (firm == 0 && gathered->checkpoints == 0) {
        gate_append_line(message, sp_copy_text("it draws to no stencil buffer"));
        return SP_SKIP;
    }
    bool partial = json_object_size(json_object_get(summary, "reasons")) > 0;
    gate_append_line(message,
                     sp_copy_text(partial ? "no fault seen, but not every call could be checked"
                                          : "every call agrees with the model"));
    return partial ? SP_WARN : SP_PASS;
}

static void judge(json_t *summary, const struct gathered *gathered, struct sp_result *result)
{
    const json_t *replay = json_object_get(summary, "replay");
    long long faults = json_integer_value(json_object_get(summary, "faults"));
    char *message = sp_copy_text(sp_json_get_text(json_array_get(gathered->findings, 0), "text"));
    enum sp_status outcome = faults ? SP_FAIL : judge_without_fault(summary, gathered, &message);
    if (faults > 1)
        gate_append_line(&message, sp_format("%lld later calls are wrong too", faults - 1));
    if (outcome != SP_SKIP)
        append_figures(&message, summary);
    gate_append_problems(&message, replay, "");
    sp_result_set(result, json_is_true(json_object_get(replay, "broke_down")) ? SP_CRASH : outcome,
                  "%s", message);
    free(message);
    json_object_update(result->details, summary);
    json_object_del(result->details, "faults");
    json_object_update_new(result->details,
                           json_pack("{sI sI sO sO so}", "checkpoints", gathered->checkpoints,
                                     "wrong", (json_int_t)faults, "findings", gathered->findings,
                                     "pictures", gathered->pictures, "timeline",
                                     timeline_to_json(&gathered->timeline)));
}

static bool verify_one(void *user, const char *path, struct sp_result *result)
{
    const struct gate_worker *worker = user;
    struct gathered *gathered = sp_alloc(1, sizeof *gathered);
    gathered->findings = json_array();
    gathered->pictures = json_array();
    const struct verify_request request = {
        path,     worker->spec, worker->target, worker->channel, worker->options, worker->timeout,
        gathered, gather};
    enum sp_event_kind ending = SP_EVENT_ERROR;
    struct sp_error error;
    json_t *summary = verify_trace(&request, &ending, &error);
    result->details = json_object();
    if (summary)
        judge(summary, gathered, result);
    else if (ending == SP_EVENT_ERROR)
        gate_give_up(result, &error);
    else
        sp_result_set(result, ending == SP_EVENT_TIMEOUT ? SP_TIMEOUT : SP_CRASH, "%s",
                      error.message);
    json_decref(summary);
    json_decref(gathered->findings);
    json_decref(gathered->pictures);
    free(gathered);
    return false;
}

bool verify_serve(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                  struct sp_error *error)
{
    return gate_serve(channel, spec, job, verify_one, error);
}
