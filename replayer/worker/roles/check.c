/* The check role: compares the replay of one trace with its recording. */
#include "worker/roles/roles.h"

#include "base/text.h"
#include "protocol/recording_header.h"
#include "recording/recording.h"
#include "trace/fingerprint.h"
#include "worker/checkpoints/reader.h"
#include "worker/checkpoints/unexpected_write.h"
#include "worker/loop/loop.h"
#include "worker/roles/difference.h"
#include "worker/roles/old_recording.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct recording_check {
    struct job job; /* with the options of the recording */
    struct recording recording;
    struct recording_header header;
    bool damaged; /* the recording; `error` says how */
    struct sp_error *error;
    /* Of the trace. A damaged one is `unidentified` too, unless it only exceeds a limit: it has
     * lost its fingerprint, so it may be another trace, and its last calls may have been altered.
     */
    struct damage damage;
    bool unidentified;
    struct sp_image actual;
    /* Checkpoints that match as far as they go, but for which the recording lacks samples or layers
     * that the replay has; or the replay does not give the samples that the recording has. */
    uint64_t partly_recorded, partly_replayed;
    struct sp_image resolved; /* the recording's checkpoint for the latter */
    struct sp_ledger ledger;  /* the checkpoints that differ stay open in it until the end */
    struct task_counts counts;
    struct {
        uint64_t *items;
        size_t count, capacity;
    } differing_calls;
    /* For each of the latest few stencil images, the call after its last matching checkpoint. */
    struct last_match {
        uint64_t storage, next_call;
    } matches[64];
    struct first_difference difference;
    /* How a recording of version 1 may itself be wrong at that difference, or NULL. */
    const char *recording_error;
    bool resized; /* a window has had another size in it than in the replay */
    struct sp_result *result;
};

static struct last_match *last_match_of(struct recording_check *check, uint64_t storage)
{
    return &check->matches[(storage ^ storage >> 24) % SP_COUNT(check->matches)];
}

static bool next_checkpoint(struct recording_check *check, struct sp_error *error)
{
    bool valid = recording_next(&check->recording, error);
    sp_ledger_open(&check->ledger, SP_ITEM_CHECKPOINT, valid && !check->recording.ended);
    return valid;
}

/* Reads as much as the recording's checkpoint holds. */
static bool read_actual(struct recording_check *check, struct replay *replay,
                        const struct replay_call *call, struct framebuffer *framebuffer)
{
    const struct sp_image *recorded = &check->recording.image;
    struct displaced_framebuffer bound = {0};
    if (check->recording.version > 1)
        bound = readback_bind_named(replay, call);
    bool read = replay_context(replay) && readback_describe(replay, framebuffer) == SP_DONE;
    struct slice_choice choice = {recorded->samples > 1 &&
                                      recorded->samples == framebuffer->samples,
                                  .every_layer = recorded->layers > 1};
    read = read && readback_slices(replay, framebuffer, choice, &check->actual);
    readback_unbind_named(replay, bound);
    return read;
}

/* The recording's checkpoint. If the replay gives only the resolved sample, that may be any one of
 * those recorded. */
static const struct sp_image *expected_image(struct recording_check *check)
{
    const struct sp_image *recorded = &check->recording.image, *actual = &check->actual;
    struct sp_image *resolved = &check->resolved;
    if (recorded->samples == 1 || sp_image_samples(actual) > 1 ||
        !sp_image_shape_slices(resolved, recorded->width, sp_image_slice_height(recorded),
                               recorded->bits, recorded->layers, 1) ||
        !sp_image_same_shape(resolved, actual))
        return recorded;
    size_t count = sp_image_count(resolved) / recorded->layers;
    for (int slice = 0; slice < sp_image_slices(recorded); slice++) {
        size_t start = slice / recorded->samples * count;
        for (size_t i = 0; i < count; i++) {
            unsigned value = sp_image_get(recorded, slice * count + i);
            if (slice % recorded->samples == 0 || value == sp_image_get(actual, start + i))
                sp_image_set(resolved, start + i, value);
        }
    }
    return resolved;
}

/* For a checkpoint in which nothing differs. */
static enum sp_answer answer_match(struct recording_check *check,
                                   const struct framebuffer *framebuffer,
                                   const struct sp_image *expected)
{
    if (expected == &check->resolved) {
        check->partly_replayed++;
        return SP_UNCHECKED;
    }
    if (check->recording.version == 1 || !readback_is_partial(framebuffer, expected))
        return SP_AGREED;
    check->partly_recorded++;
    return SP_AGREED_WITH_WARNING;
}

static void compare(struct recording_check *check, struct replay *replay,
                    const struct replay_call *call)
{
    struct recording *recording = &check->recording;
    struct framebuffer framebuffer = {0};
    if (recording->ended || call->number != recording->call)
        return;
    bool read = read_actual(check, replay, call, &framebuffer);
    const struct sp_image *expected = read ? expected_image(check) : &recording->image;
    bool resized =
        read && recording->version == 1 && framebuffer.name == 0 &&
        (check->actual.width != expected->width || check->actual.height != expected->height);
    bool same = resized ? old_window_matches(expected, &check->actual)
                        : read && sp_image_equal(&check->actual, expected);
    check->resized |= resized;
    if (same && check->differing_calls.count == 0) {
        *last_match_of(check, framebuffer.storage) =
            (struct last_match){framebuffer.storage, call->number + 1};
    } else if (check->differing_calls.count == 0) {
        check->difference = (struct first_difference){
            call->number,
            call->frame,
            framebuffer.storage,
            sp_text_line(call->name),
            trace_call_text(call->traced),
            describe_call_state(replay, call, recording->image.bits),
            .cause = call->flags & CALL_SWAP ? "finds stencil that differs from the recording"
                                             : "leaves stencil that differs from the recording"};
        if (recording->version == 1)
            check->recording_error = check->resized ? "it gave a window the wrong size"
                                                    : replay_version_1_error(replay, call->number);
        sp_image_copy(&check->difference.expected, expected);
        if (read)
            sp_image_copy(&check->difference.actual, &check->actual);
        if (image_crc(&recording->image) != recording->crc)
            check->damaged = !sp_fail(check->error, SP_EXIT_USAGE,
                                      "the recording %s is damaged (a checkpoint fails its "
                                      "checksum); record it again",
                                      check->job.recording);
    }
    check->counts.checkpoints++;
    if (same)
        sp_ledger_close(&check->ledger, SP_ITEM_CHECKPOINT,
                        answer_match(check, &framebuffer, expected), 1);
    else
        *SP_APPEND(&check->differing_calls) = call->number;
    sp_timeline_add(&check->result->timeline, call->number, call->frame,
                    call->flags & CALL_SWAP ? -1 : call->function,
                    !same                          ? SP_TIMELINE_FAULT
                    : expected == &check->resolved ? SP_TIMELINE_UNCHECKED
                                                   : SP_TIMELINE_SAME);
    check->damaged = check->damaged || !next_checkpoint(check, check->error);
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

static bool identify_trace(struct recording_check *check, struct sp_error *error)
{
    const struct job *job = &check->job;
    char fingerprint[FINGERPRINT_SIZE];
    if (!fingerprint_file(job->path, fingerprint, error))
        return false;
    /* The same calls may have been compressed in another way since. */
    if (strcmp(fingerprint, check->header.file) == 0 ||
        (fingerprint_content(job->path, &job->options.limits, fingerprint, error) &&
         strcmp(fingerprint, check->header.content) == 0))
        return true;
    bool cut;
    check->unidentified = true;
    check->damage = damage_find(job->path, &job->options.limits, &cut);
    if (cut) {
        sp_error_set(
            error, SP_EXIT_USAGE,
            "%s, at call %" PRIu64 ": it is cut off, and %s is a recording of the whole "
            "or of another trace (named \"%.100s\" then); fetch the trace or record it again",
            job->path, check->damage.call, job->recording, check->header.name);
        check->damage = damage_at(check->damage.call, error);
    }
    return check->damage.found ||
           sp_fail(error, SP_EXIT_USAGE,
                   "%s is a recording of another trace (named \"%.100s\" then), not of %s; if the "
                   "trace was meant to change, record it again",
                   job->recording, check->header.name, job->path);
}

static bool open_recording(struct recording_check *check, const struct job *job,
                           struct sp_error *error)
{
    const struct limits *limits = &job->options.limits;
    if (!recording_open(&check->recording, job->recording, limits, error))
        return false;
    check->header = recording_header_from_json(check->recording.header);
    check->job.options = check->header.options;
    check->job.options.limits = *limits;
    check->job.options.for_verdict = true;
    if (check->recording.version > 1)
        check->job.slices = EVERY_SLICE;
    return identify_trace(check, error) && next_checkpoint(check, error) &&
           (!check->recording.ended ||
            sp_fail(error, SP_EXIT_USAGE, "the recording %s holds no checkpoint; record it again",
                    job->recording));
}

/* The first call that can have caused the difference. */
static uint64_t first_suspect(struct recording_check *check)
{
    const struct last_match *match = last_match_of(check, check->difference.storage);
    return match->storage == check->difference.storage ? match->next_call : 0;
}

/* Whether `verify` finds a fault that can have caused the difference. That needs no recording, so
 * it holds whatever the trace is. */
static bool model_confirms_difference(struct recording_check *check)
{
    struct job job = check->job;
    job.content = CONTENT_VERIFIED;
    job.at = "writes";
    uint64_t first = first_suspect(check), fault = UINT64_MAX;
    struct stream stream;
    stream_start(&stream, &job);
    while (stream_next(&stream)) {
        const struct finding *finding = stream.checkpoint.finding;
        if (finding && finding->call >= first && finding->call < fault)
            fault = finding->call;
    }
    bool confirmed = stream.ending == SP_EVENT_FINISHED && fault <= check->difference.call &&
                     fault < stream.verified.inconclusive_from;
    stream_stop(&stream);
    return confirmed;
}

/* A call with no checkpoint may have corrupted the stencil since the last one that matched. */
static void find_earlier_cause(struct recording_check *check)
{
    struct first_difference *difference = &check->difference;
    struct unexpected_write write;
    unexpected_write_find(&check->job, difference->storage, first_suspect(check), difference->call,
                          &write);
    const struct checkpoint *after = &write.stream.checkpoint;
    if (write.found == WRITE_AT_CALL) {
        difference_free(difference);
        *difference = (struct first_difference){
            after->call,
            after->frame,
            after->storage,
            sp_text_line(after->function),
            sp_copy_text(after->text),
            sp_copy_text(after->state),
            .cause = "changes the stencil buffer, which it must leave alone"};
        sp_image_copy(&difference->expected, &write.before);
        sp_image_copy(&difference->actual, &after->image);
    }
    unexpected_write_free(&write);
}

/* A checkpoint that differs where the replay is inconclusive stays unchecked. */
static void close_ledger(struct recording_check *check, struct replay_trust trust)
{
    for (size_t i = 0; i < check->differing_calls.count; i++)
        check->counts.wrong += check->differing_calls.items[i] < trust.inconclusive_from;
    sp_ledger_close(&check->ledger, SP_ITEM_CHECKPOINT, SP_WRONG, check->counts.wrong);
    sp_ledger_close(&check->ledger, SP_ITEM_REPLAY, SP_AGREED,
                    trust.worst == SEVERITY_NOTE && !check->damage.found);
    check->ledger.crashed = trust.worst == SEVERITY_DRIVER_FAILURE;
    sp_timeline_withdraw(&check->result->timeline, trust.inconclusive_from);
    struct sp_error ignored;
    while (!check->recording.ended && next_checkpoint(check, &ignored))
        continue;
}

/* For a damaged trace with no fault before the damage. The caller frees the message. */
static char *describe_damaged(const struct recording_check *check, bool unconfirmed)
{
    char *message = sp_format(
        "no verdict: %s\n%" PRIu64 " checkpoints before call %" PRIu64 " match the recording",
        check->damage.message, check->ledger.counts[SP_ITEM_CHECKPOINT][SP_AGREED],
        check->damage.call);
    if (unconfirmed)
        sp_text_append(&message,
                       "\ncall %" PRIu64 " %s is the first to differ, but `verify` shows no fault "
                       "there; the damage may have altered the calls, or this may be another "
                       "trace than the one that was recorded",
                       check->difference.call, check->difference.function);
    return message;
}

/* For a difference that something other than the driver can explain. The caller frees it. */
static char *describe_unconfirmed(struct recording_check *check)
{
    char *message = sp_format("no verdict: call %" PRIu64 " %s is the first to differ, ",
                              check->difference.call, check->difference.function);
    if (!check->recording_error) {
        sp_text_append(&message, "which may be because a call was left out on this target");
        return message;
    }
    char *command = old_recording_command(&check->job, &check->header);
    sp_text_append(&message,
                   "but the recording is of version 1, and the old replay that it holds was wrong: "
                   "%s\nrecord it again, on a driver that you trust: %s",
                   check->recording_error, command);
    free(command);
    check->ledger.error_status = SP_EXIT_USAGE;
    json_object_set_new(check->result->details, "exit", json_integer(SP_EXIT_USAGE));
    return message;
}

static void conclude(struct recording_check *check, const struct replay_summary *summary)
{
    struct sp_result *result = check->result;
    bool trusted = summary->trust.worst == SEVERITY_NOTE, reached_all = check->recording.ended;
    uint64_t unreached = check->recording.call;
    struct replay_trust trust = summary->trust;
    if (summary->counts.damage.found)
        check->damage = summary->counts.damage;
    if (check->damage.found && check->damage.call < trust.inconclusive_from)
        trust.inconclusive_from = check->damage.call;
    bool differs =
        check->differing_calls.count > 0 && check->difference.call < trust.inconclusive_from;
    bool explained = check->unidentified || check->recording_error ||
                     check->difference.call >= replay_trust_comparable_until(&trust);
    if (differs && check->difference.actual.pixels && trust.worst != SEVERITY_DRIVER_FAILURE)
        find_earlier_cause(check);
    bool unconfirmed = differs && explained && !model_confirms_difference(check);
    if (unconfirmed || (check->unidentified && !differs))
        trust.inconclusive_from = 0;
    close_ledger(check, trust);
    result->details = sp_json_encode(task_count_fields, &check->counts);
    json_object_update_new(result->details,
                           json_pack("{s[] sb so}", "timeline", "trusted", trusted, "problems",
                                     problem_list_to_json(&summary->problems)));
    char *message;
    if (check->counts.wrong > 0) {
        message = difference_report(&check->difference, result);
        sp_text_append(&message, "\n%" PRIu64 " of %" PRIu64 " checkpoints differ",
                       check->counts.wrong, check->counts.checkpoints);
        char *renderer = sp_text_line(check->header.driver.renderer);
        if (strcmp(check->header.driver.renderer, summary->driver.renderer) != 0)
            sp_text_append(&message,
                           "\nrecorded on another renderer, %.200s; two correct drivers may "
                           "differ at edges, which `verify` and `diff` allow for",
                           renderer);
        free(renderer);
    } else if (check->damage.found) {
        message = describe_damaged(check, unconfirmed);
    } else if (unconfirmed && (trusted || check->recording_error)) {
        message = describe_unconfirmed(check);
    } else if (!trusted) {
        message = sp_format("no verdict: the replay cannot be trusted; %" PRIu64 " of %" PRIu64
                            " checkpoints match",
                            sp_ledger_checked(&check->ledger, SP_ITEM_CHECKPOINT),
                            sp_ledger_opened(&check->ledger, SP_ITEM_CHECKPOINT));
    } else if (!reached_all) {
        message = sp_format("no verdict: the replay never reached call %" PRIu64, unreached);
    } else if (check->partly_replayed > 0) {
        message = sp_format("no verdict: at %" PRIu64 " of %" PRIu64 " checkpoints the target does "
                            "not give each of the samples that the recording holds; its resolved "
                            "sample matches",
                            check->partly_replayed, check->counts.checkpoints);
    } else {
        message = sp_format("%" PRIu64 " checkpoints match", check->counts.checkpoints);
        if (check->partly_recorded > 0)
            sp_text_append(&message,
                           ", but for %" PRIu64 " of them the recording does not hold "
                           "every sample and layer",
                           check->partly_recorded);
    }
    problem_list_append_text(&message, &summary->problems, "");
    sp_result_conclude(result, &check->ledger, "%s", message);
    free(message);
    damage_add_to_result(&check->damage, result);
}

static bool check_trace(const struct job *job, struct sp_result *result, struct sp_error *error)
{
    struct sp_error damage;
    struct recording_check check = {*job, .error = &damage, .result = result};
    const struct replay_observer observer = {
        .user = &check, .before = before_call, .after = after_call, .has_recording = true};
    struct replay *replay = open_recording(&check, job, error)
                                ? replay_open(job->path, &check.job.options, job->spec, job->target,
                                              job->channel, error)
                                : NULL;
    sp_ledger_open(&check.ledger, SP_ITEM_REPLAY, 1);
    bool done =
        replay &&
        (replay_run(replay, &observer, error) || replay_summary(replay)->counts.damage.found) &&
        (!check.damaged || sp_fail(error, damage.code, "%s", damage.message));
    if (done)
        conclude(&check, replay_summary(replay));
    else if (check.damage.found && !check.damaged)
        sp_error_set(error, SP_EXIT_USAGE, "%s", check.damage.message);
    /* The worker ends with this task, so the replay need not be closed. */
    recording_close(&check.recording);
    difference_free(&check.difference);
    sp_image_free(&check.actual);
    sp_image_free(&check.resolved);
    free(check.differing_calls.items);
    return done;
}

bool check_role(struct sp_channel *channel, const struct sp_spec *spec, const json_t *settings,
                struct sp_error *error)
{
    return serve_tasks(job_from_json(settings, spec, channel), check_trace, error);
}
