#include "check/check.h"

#include "base/text.h"
#include "gate/gate.h"
#include "recording/recording.h"
#include "trace/fingerprint.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct check {
    const char *trace, *recording_path;
    struct recording recording;
    struct replay_options options;
    bool damaged; /* the recording; `error` says how */
    struct sp_error error;
    struct sp_image actual;
    uint64_t compared, wrong;
    /* The call after the last good checkpoint of each of the latest few stencil images. */
    struct {
        uint64_t storage, since;
    } good[64];
    struct difference difference;
    struct timeline timeline;
};

char *check_argument(const struct pair *pair)
{
    return sp_format("%zu:%s%s", strlen(pair->trace), pair->trace, pair->recording);
}

static size_t slot_of(const struct check *check, uint64_t storage)
{
    return (size_t)((storage ^ storage >> 24) % SP_COUNT(check->good));
}

static void compare(struct check *check, struct replay *replay, const struct replay_call *call)
{
    struct recording *recording = &check->recording;
    struct framebuffer framebuffer = {0};
    if (recording->ended || call->number != recording->call)
        return;
    bool read = replay_context(replay) && checkpoint_describe(replay, &framebuffer) &&
                checkpoint_read(replay, &framebuffer, &check->actual);
    bool same = read && sp_image_equal(&check->actual, &recording->image);
    size_t slot = slot_of(check, framebuffer.storage);
    if (same && !check->difference.found) {
        check->good[slot].storage = framebuffer.storage;
        check->good[slot].since = call->number + 1;
    } else if (!check->difference.found) {
        difference_set(&check->difference, replay, call, &recording->image,
                       read ? &check->actual : NULL);
        check->difference.storage = framebuffer.storage;
        if (checkpoint_crc(&recording->image) != recording->crc)
            check->damaged = !sp_fail(&check->error, SP_EXIT_USAGE,
                                      "the recording %s is damaged (a checkpoint fails its "
                                      "checksum); record it again",
                                      check->recording_path);
    }
    check->compared++;
    check->wrong += !same;
    timeline_add(&check->timeline, (struct moment){call->number, call->frame,
                                                   call->flags & CALL_SWAP ? -1 : call->function,
                                                   same ? MOMENT_SAME : MOMENT_FAULT});
    check->damaged = check->damaged || !recording_next(recording, &check->error);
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

static bool is_of_this_trace(const struct check *check, struct sp_error *error)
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

static bool open_recording(struct check *check, const struct gate_worker *worker,
                           struct sp_error *error)
{
    check->options = worker->options;
    if (!recording_open(&check->recording, check->recording_path, &worker->options.limits, error))
        return false;
    check->options = replay_options_from_json(json_object_get(check->recording.header, "options"));
    check->options.limits = worker->options.limits;

    return is_of_this_trace(check, error) && recording_next(&check->recording, error) &&
           (!check->recording.ended ||
            sp_fail(error, SP_EXIT_USAGE, "the recording %s holds no checkpoint; record it again",
                    check->recording_path));
}

static void mention_driver(const struct check *check, const json_t *summary, char **message)
{
    const json_t *then = json_object_get(check->recording.header, "driver");
    const json_t *now = json_object_get(summary, "driver");
    if (strcmp(sp_json_get_text(then, "renderer"), sp_json_get_text(now, "renderer")) == 0)
        return;
    char *renderer = sp_text_line(sp_json_get_text(then, "renderer"));
    gate_append_line(message,
                     sp_format("recorded on another renderer, %.200s; edges may rightly differ, "
                               "which `verify` and `diff` allow for",
                               renderer));
    free(renderer);
}

static void judge(const struct check *check, const json_t *summary, struct sp_result *result)
{
    bool trusted = json_is_true(json_object_get(summary, "trusted"));
    char *message;
    if (check->difference.found) {
        message = difference_describe(&check->difference, result->details);
        gate_append_line(&message, sp_format("%" PRIu64 " of %" PRIu64 " checkpoints differ",
                                             check->wrong, check->compared));
        mention_driver(check, summary, &message);
    } else if (!check->recording.ended) {
        message = sp_format("the replay never reached call %" PRIu64, check->recording.call);
    } else {
        message = sp_format("%" PRIu64 " checkpoints match%s", check->compared,
                            trusted ? "" : ", but the replay cannot be trusted");
    }
    gate_append_problems(&message, summary, "");
    bool passed = trusted && !check->difference.found && check->recording.ended;
    bool broke_down = json_is_true(json_object_get(summary, "broke_down"));
    sp_result_set(result, broke_down ? SP_CRASH : passed ? SP_PASS : SP_FAIL, "%s", message);
    free(message);
    json_object_update_new(result->details,
                           json_pack("{sI sI so sb sO}", "checkpoints", (json_int_t)check->compared,
                                     "wrong", (json_int_t)check->wrong, "timeline",
                                     timeline_to_json(&check->timeline), "trusted", trusted,
                                     "problems", json_object_get(summary, "problems")));
}

static struct replay *start_replay(const struct check *check, const struct gate_worker *worker,
                                   struct sp_error *error)
{
    return replay_open(check->trace, &check->options, worker->spec, worker->target, worker->channel,
                       error);
}

static bool replay_and_judge(struct check *check, const struct gate_worker *worker,
                             struct sp_result *result, struct sp_error *error)
{
    struct replay *replay = start_replay(check, worker, error);
    const struct replay_observer observer = {
        .user = check, .before = before_call, .after = after_call};
    if (!replay || !replay_run(replay, &observer, error))
        return false;
    if (check->damaged) {
        *error = check->error;
        return false;
    }
    json_t *summary = replay_summary(replay);
    /* The worker ends with this task, so its last replay is not taken apart. */
    if (check->difference.actual.pixels && !json_is_true(json_object_get(summary, "broke_down"))) {
        size_t slot = slot_of(check, check->difference.storage);
        bool known = check->good[slot].storage == check->difference.storage;
        replay_close(replay);
        if ((replay = start_replay(check, worker, error)))
            difference_trace_back(&check->difference, replay, known ? check->good[slot].since : 0);
    }
    judge(check, summary, result);
    json_decref(summary);
    return true;
}

static bool check_one(void *user, const char *argument, struct sp_result *result)
{
    const struct gate_worker *worker = user;
    char *rest;
    size_t length = strtoul(argument, &rest, 10);
    char *trace = sp_format("%.*s", (int)length, rest + 1);
    struct check *check = sp_alloc(1, sizeof *check);
    struct sp_error error;
    check->trace = trace;
    check->recording_path = rest + 1 + length;
    result->details = json_object();
    if (!open_recording(check, worker, &error) || !replay_and_judge(check, worker, result, &error))
        gate_give_up(result, &error);
    recording_close(&check->recording);
    difference_free(&check->difference);
    sp_image_free(&check->actual);
    free(check);
    free(trace);
    return false;
}

bool check_serve(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                 struct sp_error *error)
{
    return gate_serve(channel, spec, job, check_one, error);
}
