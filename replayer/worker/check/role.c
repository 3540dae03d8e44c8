#include "base/json.h"
#include "worker/check/check.h"
#include "worker/loop/loop.h"

#include "base/text.h"
#include "parent/commands/batch.h"
#include "recording/recording.h"
#include "trace/fingerprint.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct recording_check {
    const char *trace, *recording_path;
    struct recording recording;
    struct replay_options options;
    bool damaged; /* the recording; `error` says how */
    struct sp_error error;
    struct sp_image actual;
    struct sp_ledger ledger; /* where the checkpoints that differ stay open until the end */
    uint64_t compared;
    uint64_t *differing; /* their calls */
    size_t differing_count, differing_capacity;
    /* The call after the last good checkpoint of each of the latest few stencil images. */
    struct {
        uint64_t storage, since;
    } good[64];
    struct difference difference;
    struct sp_timeline *timeline; /* the result's */
};

char *check_argument(const struct pair *pair)
{
    return sp_format("%zu:%s%s", strlen(pair->trace), pair->trace, pair->recording);
}

static size_t slot_of(const struct recording_check *check, uint64_t storage)
{
    return (size_t)((storage ^ storage >> 24) % SP_COUNT(check->good));
}

static bool next_checkpoint(struct recording_check *check, struct sp_error *error)
{
    bool sound = recording_next(&check->recording, error);
    sp_ledger_open(&check->ledger, SP_ITEM_CHECKPOINT, sound && !check->recording.ended);
    return sound;
}

static void compare(struct recording_check *check, struct replay *replay,
                    const struct replay_call *call)
{
    struct recording *recording = &check->recording;
    struct framebuffer framebuffer = {0};
    if (recording->ended || call->number != recording->call)
        return;
    bool read = replay_context(replay) && readback_describe(replay, &framebuffer) == SP_DONE &&
                readback_stencil(replay, &framebuffer, &check->actual);
    bool same = read && sp_image_equal(&check->actual, &recording->image);
    size_t slot = slot_of(check, framebuffer.storage);
    if (same && !check->difference.found) {
        check->good[slot].storage = framebuffer.storage;
        check->good[slot].since = call->number + 1;
    } else if (!check->difference.found) {
        difference_set(&check->difference, replay, call, &recording->image,
                       read ? &check->actual : NULL);
        check->difference.storage = framebuffer.storage;
        if (image_crc(&recording->image) != recording->crc)
            check->damaged = !sp_fail(&check->error, SP_EXIT_USAGE,
                                      "the recording %s is damaged (a checkpoint fails its "
                                      "checksum); record it again",
                                      check->recording_path);
    }
    check->compared++;
    sp_ledger_close(&check->ledger, SP_ITEM_CHECKPOINT, SP_AGREED, same);
    if (!same) {
        check->differing = sp_grow(check->differing, &check->differing_capacity,
                                   check->differing_count + 1, sizeof *check->differing);
        check->differing[check->differing_count++] = call->number;
    }
    sp_timeline_add(check->timeline, call->number, call->frame,
                    call->flags & CALL_SWAP ? -1 : call->function,
                    same ? SP_TIMELINE_SAME : SP_TIMELINE_FAULT);
    check->damaged = check->damaged || !next_checkpoint(check, &check->error);
    if (check->damaged)
        replay_stop(replay, NULL);
}

static void before_call(void *user, struct replay *replay, const struct replay_call *call)
{
    if (call->flags & CALL_SWAP)
        compare(user, replay, call);
}

static void after_call(void *user, struct replay *replay, const struct replay_call *call)
{
    if (!(call->flags & CALL_SWAP))
        compare(user, replay, call);
}

static bool is_of_this_trace(const struct recording_check *check, struct sp_error *error)
{
    const json_t *recorded = json_object_get(check->recording.header, "trace");
    char fingerprint[FINGERPRINT_SIZE];
    if (!fingerprint_file(check->trace, fingerprint, error))
        return false;
    if (strcmp(fingerprint, sp_json_get_text(recorded, "file")) == 0)
        return true;
    return fingerprint_content(check->trace, &check->options.limits, fingerprint, error) &&
           (strcmp(fingerprint, sp_json_get_text(recorded, "content")) == 0 ||
            sp_fail(error, SP_EXIT_USAGE,
                    "%s is a recording of another trace (named \"%.100s\" then), not of %s; if the "
                    "trace was meant to change, record it again",
                    check->recording_path, sp_json_get_text(recorded, "name"), check->trace));
}

static bool open_recording(struct recording_check *check, const struct gate_worker *worker,
                           struct sp_error *error)
{
    check->options = worker->options;
    if (!recording_open(&check->recording, check->recording_path, &worker->options.limits, error))
        return false;
    check->options = replay_options_from_json(json_object_get(check->recording.header, "options"));
    check->options.limits = worker->options.limits;

    return is_of_this_trace(check, error) && next_checkpoint(check, error) &&
           (!check->recording.ended ||
            sp_fail(error, SP_EXIT_USAGE, "the recording %s holds no checkpoint; record it again",
                    check->recording_path));
}

static void mention_driver(const struct recording_check *check, const struct sp_identity *now,
                           char **message)
{
    struct sp_identity then =
        sp_identity_from_json(json_object_get(check->recording.header, "driver"));
    if (strcmp(then.renderer, now->renderer) == 0)
        return;
    char *renderer = sp_text_line(then.renderer);
    gate_append_line(message,
                     sp_format("recorded on another renderer, %.200s; edges may rightly differ, "
                               "which `verify` and `diff` allow for",
                               renderer));
    free(renderer);
}

/* Returns how many checkpoints are wrong. One from the first doubt on is left unchecked. */
static uint64_t close_ledger(struct recording_check *check, struct replay_trust trust)
{
    uint64_t wrong = 0;
    for (size_t i = 0; i < check->differing_count; i++)
        wrong += check->differing[i] < trust.inconclusive_from;
    sp_ledger_close(&check->ledger, SP_ITEM_CHECKPOINT, SP_WRONG, wrong);
    sp_ledger_close(&check->ledger, SP_ITEM_REPLAY, SP_AGREED, trust.worst == SEVERITY_NOTE);
    check->ledger.crashed = trust.worst == SEVERITY_DRIVER_FAILURE;
    sp_timeline_withdraw(check->timeline, trust.inconclusive_from);
    struct sp_error ignored;
    while (!check->recording.ended && next_checkpoint(check, &ignored))
        continue;
    return wrong;
}

static void judge(struct recording_check *check, const struct replay_summary *summary,
                  struct sp_result *result)
{
    bool trusted = summary->trust.worst == SEVERITY_NOTE;
    bool reached_all = check->recording.ended;
    uint64_t unreached = check->recording.call;
    uint64_t wrong = close_ledger(check, summary->trust);
    char *message;
    if (wrong > 0) {
        message = difference_describe(&check->difference, result);
        gate_append_line(&message, sp_format("%" PRIu64 " of %" PRIu64 " checkpoints differ", wrong,
                                             check->compared));
        mention_driver(check, &summary->driver, &message);
    } else if (!trusted) {
        message = sp_format("no verdict: the replay cannot be trusted; %" PRIu64 " of %" PRIu64
                            " checkpoints match",
                            sp_ledger_checked(&check->ledger, SP_ITEM_CHECKPOINT),
                            sp_ledger_opened(&check->ledger, SP_ITEM_CHECKPOINT));
    } else if (!reached_all) {
        message = sp_format("no verdict: the replay never reached call %" PRIu64, unreached);
    } else {
        message = sp_format("%" PRIu64 " checkpoints match", check->compared);
    }
    gate_append_problems(&message, &summary->problems, "");
    sp_result_conclude(result, &check->ledger, "%s", message);
    free(message);
    json_object_update_new(
        result->details, json_pack("{sI sI s[] sb so}", "checkpoints", (json_int_t)check->compared,
                                   "wrong", (json_int_t)wrong, "timeline", "trusted", trusted,
                                   "problems", problem_list_to_json(&summary->problems)));
}

/* The damage may have been done since the last good checkpoint, by a call that has none. */
static void trace_back(struct recording_check *check, const struct gate_worker *worker)
{
    struct difference *difference = &check->difference;
    size_t slot = slot_of(check, difference->storage);
    bool known = check->good[slot].storage == difference->storage;
    const struct stream_request request = {.path = check->trace,
                                           .spec = worker->spec,
                                           .options = &check->options,
                                           .timeout = worker->timeout,
                                           .channel = worker->channel};
    struct stray_change change;
    stray_find(&request, difference->storage, known ? check->good[slot].since : 0, difference->call,
               &change);
    if (change.found == STRAY_NAMED)
        difference_set_stray(difference, &change);
    stray_free(&change);
}

static bool replay_and_judge(struct recording_check *check, const struct gate_worker *worker,
                             struct sp_result *result, struct sp_error *error)
{
    struct replay *replay = replay_open(check->trace, &check->options, worker->spec, worker->target,
                                        worker->channel, error);
    const struct replay_observer observer = {
        .user = check, .before = before_call, .after = after_call, .has_recording = true};
    sp_ledger_open(&check->ledger, SP_ITEM_REPLAY, 1);
    if (!replay || !replay_run(replay, &observer, error))
        return false;
    if (check->damaged) {
        *error = check->error;
        return false;
    }
    /* The worker ends with this task, so its replay is not taken apart. */
    struct replay_trust trust = replay_summary(replay)->trust;
    if (check->difference.actual.pixels && check->difference.call < trust.inconclusive_from &&
        trust.worst != SEVERITY_DRIVER_FAILURE)
        trace_back(check, worker);
    judge(check, replay_summary(replay), result);
    return true;
}

static bool check_one(void *user, const char *argument, struct sp_result *result)
{
    const struct gate_worker *worker = user;
    char *rest;
    size_t length = strtoul(argument, &rest, 10);
    char *trace = sp_format("%.*s", (int)length, rest + 1);
    struct recording_check *check = sp_alloc(1, sizeof *check);
    struct sp_error error;
    check->trace = trace;
    check->recording_path = rest + 1 + length;
    result->details = json_object();
    check->timeline = &result->timeline;
    if (!open_recording(check, worker, &error) ||
        !replay_and_judge(check, worker, result, &error)) {
        result->timeline.count = 0;
        gate_give_up(result, &error);
    }
    recording_close(&check->recording);
    difference_free(&check->difference);
    sp_image_free(&check->actual);
    free(check->differing);
    free(check);
    free(trace);
    return false;
}

bool check_serve(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                 struct sp_error *error)
{
    return gate_serve(channel, spec, job, check_one, error);
}
