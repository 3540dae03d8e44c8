/* The check role: compares the replay of one trace with its recording. */
#include "worker/roles/roles.h"

#include "base/text.h"
#include "protocol/recording_header.h"
#include "recording/recording.h"
#include "trace/fingerprint.h"
#include "worker/checkpoints/reader.h"
#include "worker/checkpoints/unexpected_write.h"
#include "worker/loop/loop.h"
#include "worker/verify/rules/rule.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The first call after which the replay differs. Owns its members. */
struct first_difference {
    uint64_t call, frame, storage;
    char *function, *text, *state;
    const char *cause;                /* static; completes "call N glFoo ..." */
    struct sp_image expected, actual; /* the second is empty if there was no stencil buffer */
};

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
    struct sp_result *result;
};

#define FIELD(member) SP_FIELD(struct first_difference, member)
static const struct sp_field difference_fields[] = {FIELD(call), FIELD(frame), FIELD(function),
                                                    FIELD(text), FIELD(state), {0}};

static void difference_free(struct first_difference *difference)
{
    free(difference->function);
    free(difference->text);
    free(difference->state);
    sp_image_free(&difference->expected);
    sp_image_free(&difference->actual);
}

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
    bool same = read && sp_image_equal(&check->actual, expected);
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

/* Such as "64x48 pixels" or "64x48 pixels x 4 samples". The caller frees it. */
static char *describe_shape(const struct sp_image *image, const char *unit)
{
    char *text = sp_format("%dx%d%s", image->width, sp_image_slice_height(image), unit);
    if (image->samples > 1)
        sp_text_append(&text, " x %d samples", image->samples);
    if (image->layers > 1)
        sp_text_append(&text, " x %d layers", image->layers);
    return text;
}

/* For two images of one shape. Adds to the message and to the facts. */
static void report_pixels(const struct sp_image *expected, const struct sp_image *actual,
                          const char *shape, char **message, json_t *facts)
{
    struct rule_result found = rule_check_unchanged(expected, actual);
    const struct box *box = &found.wrong_box;
    const struct pixel_span *first = &found.first_wrong;
    struct sp_image_place place = sp_image_locate(expected, first->x, first->y);
    char *where = sp_image_place_text(place);
    sp_text_append(message,
                   "%" PRIu64 " of %s, within x %d-%d and y %d-%d from the lower left\n"
                   "at %s: expected %u, actual %u",
                   found.wrong, shape, box->left, box->right - 1, box->bottom, box->top - 1, where,
                   first->before, first->after);
    free(where);
    json_object_update_new(
        facts, json_pack("{sI s{si si si si} s{si si si si so* so*}}", "pixels",
                         (json_int_t)found.wrong, "box", "left", box->left, "bottom", box->bottom,
                         "right", box->right - 1, "top", box->top - 1, "first", "x", place.x, "y",
                         place.y, "expected", first->before, "actual", first->after, "sample",
                         place.sample >= 0 ? json_integer(place.sample) : NULL, "layer",
                         place.layer >= 0 ? json_integer(place.layer) : NULL));
}

/* Returns the start of the message, and adds the difference and its picture to the result. */
static char *report_difference(const struct first_difference *difference, struct sp_result *result)
{
    const struct sp_image *expected = &difference->expected, *actual = &difference->actual;
    json_t *facts = sp_json_encode(difference_fields, difference);
    char *message = sp_format("call %" PRIu64 " %s (frame %" PRIu64 ")", difference->call,
                              difference->function, difference->frame);
    if (actual->pixels && expected->pixels) {
        int slice = sp_image_first_differing_slice(expected, actual);
        const struct sp_image shown[] = {sp_image_slice(expected, slice),
                                         sp_image_slice(actual, slice)};
        sp_picture_set(&result->picture, message, &shown[0], &shown[1]);
    }
    sp_text_append(&message, " %s\n%s\nstate: %s\n", difference->cause, difference->text,
                   difference->state);
    char *shapes[] = {describe_shape(expected, " pixels"), describe_shape(actual, "")};
    if (!actual->pixels || !expected->pixels)
        sp_text_append(&message, "expected %s of %d bits, but there is no stencil to read",
                       shapes[0], expected->bits);
    else if (!sp_image_same_shape(actual, expected))
        sp_text_append(&message, "expected %s of %d bits, actual %s of %d", shapes[0],
                       expected->bits, shapes[1], actual->bits);
    else
        report_pixels(expected, actual, shapes[0], &message, facts);
    free(shapes[0]);
    free(shapes[1]);
    json_object_set_new(result->details, "difference", facts);
    return message;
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
    if (differs && check->difference.actual.pixels && trust.worst != SEVERITY_DRIVER_FAILURE)
        find_earlier_cause(check);
    bool unconfirmed = differs && check->unidentified && !model_confirms_difference(check);
    if (check->unidentified && (unconfirmed || !differs))
        trust.inconclusive_from = 0;
    close_ledger(check, trust);
    result->details = sp_json_encode(task_count_fields, &check->counts);
    json_object_update_new(result->details,
                           json_pack("{s[] sb so}", "timeline", "trusted", trusted, "problems",
                                     problem_list_to_json(&summary->problems)));
    char *message;
    if (check->counts.wrong > 0) {
        message = report_difference(&check->difference, result);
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
