#include "parent/diff/side.h"

#include "base/json.h"
#include "protocol/stream.h"

#include <stdlib.h>
#include <string.h>

static void send_image(struct sp_channel *channel, const char *kind,
                       const struct verified_call *call, const struct sp_image *image)
{
    json_t *header = json_pack("{ss sI sI sI so sb sO* si si si}", "kind", kind, "call",
                               (json_int_t)call->call, "frame", (json_int_t)call->frame, "storage",
                               (json_int_t)call->storage, "function", sp_json_text(call->function),
                               "weak", call->is_weak, "finding", call->finding, "width",
                               image->width, "height", image->height, "bits", image->bits);
    json_object_update_new(header,
                           json_pack("{sI sb sI}", "pixels", (json_int_t)call->pixels, "copies",
                                     call->copies, "source", (json_int_t)call->source));
    sp_channel_send(channel, header, image->pixels, sp_image_bytes(image));
}

static void send_call(void *channel, const struct verified_call *call)
{
    if (call->finding) {
        send_image(channel, "expected", call, call->expected ? call->expected : call->image);
        send_image(channel, "actual", call, call->image);
    }
    if (call->is_checkpoint && call->ambiguous)
        send_image(channel, "ambiguous", call, call->ambiguous);
    if (call->is_checkpoint)
        send_image(channel, "checkpoint", call, call->image);
}

static json_t *summary_to_json(const struct verify_summary *summary)
{
    return json_pack("{so sI sI so so}", "ledger", sp_ledger_to_json(&summary->ledger),
                     "doubted_from", (json_int_t)summary->inconclusive_from, "faults",
                     (json_int_t)summary->faults, "doubt", sp_json_text(summary->doubt), "details",
                     summary->details);
}

/* One that is absent or garbled is left with an empty ledger, and accuses nobody. */
static void summary_from_json(struct verify_summary *summary, json_t *object)
{
    json_t *ledger = NULL, *details = NULL;
    json_int_t inconclusive_from = 0, faults = 0;
    const char *doubt = "";
    struct verify_summary read = {0};
    if (!object ||
        json_unpack(object, "{so sI sI ss so}", "ledger", &ledger, "doubted_from",
                    &inconclusive_from, "faults", &faults, "doubt", &doubt, "details",
                    &details) != 0 ||
        !sp_ledger_from_json(&read.ledger, ledger))
        return;
    read.inconclusive_from = (uint64_t)inconclusive_from;
    read.faults = (uint64_t)faults;
    snprintf(read.doubt, sizeof read.doubt, "%s", doubt);
    read.details = json_incref(details);
    replay_summary_from_json(&read.replay, json_object_get(details, "replay"));
    *summary = read;
}

bool side_serve(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                struct sp_error *error)
{
    char *path = job_get_path(job, "path");
    const struct verify_request request = {.path = path,
                                           .spec = spec,
                                           .target = sp_target_open(spec, error),
                                           .channel = channel,
                                           .options = replay_options_from_json(job),
                                           .timeout =
                                               json_number_value(json_object_get(job, "timeout")),
                                           .finds_ambiguity = true,
                                           .user = channel,
                                           .judged = send_call};
    struct verify_summary summary;
    enum sp_event_kind ending =
        request.target ? verify_trace(&request, &summary, error) : SP_EVENT_ERROR;
    free(path);
    sp_channel_send(channel,
                    json_pack("{ss si so*}", "kind", "end", "ending", ending, "summary",
                              ending == SP_EVENT_FINISHED ? summary_to_json(&summary) : NULL),
                    NULL, 0);
    return ending == SP_EVENT_FINISHED;
}

bool side_start(struct side *side, const char *path, const struct replay_options *options,
                double timeout, struct sp_error *error)
{
    json_t *job = replay_options_to_json(options);
    job_set_path(job, "path", path);
    json_object_set_new(job, "timeout", json_real(timeout));
    side->worker = sp_worker_start(&side->spec, SIDE_ROLE, job, timeout, error);
    json_decref(job);
    return side->worker != NULL;
}

static json_int_t integer(const struct side *side, const char *key)
{
    return json_integer_value(json_object_get(side->message.header, key));
}

/* Returns whether the message is a checkpoint. */
static bool take_message(struct side *side, enum sp_event_kind *witness_ending)
{
    const json_t *header = side->message.header;
    const char *kind = sp_json_get_text(header, "kind");
    struct sp_image image = {(int)integer(side, "width"), (int)integer(side, "height"),
                             (int)integer(side, "bits"), side->message.payload, side->message.size};
    struct side_fault *fault =
        side->fault_count < SP_COUNT(side->faults) ? &side->faults[side->fault_count] : NULL;
    if (!strcmp(kind, "end")) {
        summary_from_json(&side->summary, json_object_get(header, "summary"));
        *witness_ending = (enum sp_event_kind)integer(side, "ending");
    } else if (!strcmp(kind, "checkpoint")) {
        side->call = (uint64_t)integer(side, "call");
        side->frame = (uint64_t)integer(side, "frame");
        side->storage = (uint64_t)integer(side, "storage");
        side->function = sp_json_get_text(header, "function");
        side->is_weak = json_is_true(json_object_get(header, "weak"));
        side->copies = json_is_true(json_object_get(header, "copies"));
        side->pixels = (uint64_t)integer(side, "pixels");
        side->source = (uint64_t)integer(side, "source");
        side->image = image;
        return true;
    } else if (!strcmp(kind, "ambiguous")) {
        side->has_ambiguous = sp_image_copy(&side->ambiguous, &image);
    } else if (!strcmp(kind, "expected")) {
        sp_map_put(&side->wrong_calls, (uint64_t)integer(side, "call"), 0);
        if (fault)
            sp_image_copy(&fault->expected, &image);
    } else if (fault) {
        sp_image_copy(&fault->actual, &image);
        fault->finding = json_incref(json_object_get(header, "finding"));
        fault->call = (uint64_t)integer(side, "call");
        side->fault_count++;
    }
    return false;
}

bool side_next(struct side *side, const char *path, const struct limits *limits)
{
    enum sp_event_kind witness_ending = SP_EVENT_ERROR;
    side->has_ambiguous = false;
    while (side->ending == SP_EVENT_MESSAGE) {
        struct sp_event event;
        sp_message_free(&side->message);
        sp_worker_wait(&side->worker, 1, &event);
        side->message = event.message;
        if (event.kind == SP_EVENT_MESSAGE && take_message(side, &witness_ending))
            return true;
        side->ending = event.kind == SP_EVENT_ERROR ? witness_ending : event.kind;
        side->error = event.error;
        if (event.kind == SP_EVENT_CRASH || event.kind == SP_EVENT_TIMEOUT) {
            char *call = stream_name_call(path, limits, event.position, event.detail);
            sp_error_set(&side->error, call ? SP_EXIT_FAILURES : SP_EXIT_TARGET, "%s%s: %s",
                         call ? "at " : "before the first call", call ? call : "",
                         event.error.message);
            free(call);
        }
    }
    return false;
}

void side_stop(struct side *side)
{
    sp_worker_stop(side->worker);
    sp_message_free(&side->message);
    json_decref(side->summary.details);
    replay_summary_free(&side->summary.replay);
    sp_image_free(&side->ambiguous);
    sp_map_free(&side->wrong_calls);
    for (size_t i = 0; i < SP_COUNT(side->faults); i++) {
        json_decref(side->faults[i].finding);
        sp_image_free(&side->faults[i].expected);
        sp_image_free(&side->faults[i].actual);
    }
    sp_spec_free(&side->spec);
}
