#include "protocol/stream.h"

#include "base/text.h"
#include "functions/dispatch.h"
#include "trace/reader.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define FIELD(member) SP_FIELD(struct checkpoint, member)
static const struct sp_field checkpoint_fields[] = {FIELD(call),
                                                    FIELD(frame),
                                                    FIELD(storage),
                                                    FIELD(function),
                                                    FIELD(text),
                                                    FIELD(state),
                                                    FIELD(flags),
                                                    FIELD(samples),
                                                    FIELD(window),
                                                    FIELD(crc),
                                                    FIELD(nonzero),
                                                    FIELD(image.width),
                                                    FIELD(image.height),
                                                    FIELD(image.bits),
                                                    FIELD(image.layers),
                                                    FIELD(image.samples),
                                                    {0}};
static const struct sp_field verified_fields[] = {FIELD(fault_only),
                                                  FIELD(is_weak),
                                                  FIELD(copies),
                                                  FIELD(source),
                                                  FIELD(pixels),
                                                  FIELD(expected.width),
                                                  FIELD(expected.height),
                                                  FIELD(expected.bits),
                                                  FIELD(expected.layers),
                                                  FIELD(expected.samples),
                                                  FIELD(ambiguous.width),
                                                  FIELD(ambiguous.height),
                                                  FIELD(ambiguous.bits),
                                                  FIELD(ambiguous.layers),
                                                  FIELD(ambiguous.samples),
                                                  {0}};

/* The payload holds the pixels of `image`, `expected` and `ambiguous`, in that order. */
bool stream_send_checkpoint(const struct job *job, const struct checkpoint *checkpoint)
{
    json_t *header = sp_json_encode(checkpoint_fields, checkpoint);
    if (job_verifies(job))
        json_object_update_new(header, sp_json_encode(verified_fields, checkpoint));
    if (checkpoint->finding)
        json_object_update_new(header,
                               json_pack("{so si}", "finding", finding_to_json(checkpoint->finding),
                                         "kind", checkpoint->finding->kind));
    size_t size = job->content == CONTENT_CHECKSUMS ? 0 : sp_image_bytes(&checkpoint->image);
    size_t expected = sp_image_bytes(&checkpoint->expected),
           ambiguous = sp_image_bytes(&checkpoint->ambiguous);
    if (expected + ambiguous == 0)
        return sp_channel_send(job->channel, header, checkpoint->image.pixels, size);
    uint8_t *payload =
        memcpy(sp_alloc(size + expected + ambiguous, 1), checkpoint->image.pixels, size);
    if (expected)
        memcpy(payload + size, checkpoint->expected.pixels, expected);
    if (ambiguous)
        memcpy(payload + size + expected, checkpoint->ambiguous.pixels, ambiguous);
    bool sent = sp_channel_send(job->channel, header, payload, size + expected + ambiguous);
    free(payload);
    return sent;
}

static void decode_checkpoint(struct checkpoint *checkpoint, const struct sp_message *message)
{
    finding_free(checkpoint->finding);
    *checkpoint = (struct checkpoint){
        .finding = finding_from_json(json_object_get(message->header, "finding"))};
    if (checkpoint->finding)
        checkpoint->finding->kind =
            (enum fault_kind)json_integer_value(json_object_get(message->header, "kind"));
    sp_json_decode(checkpoint_fields, message->header, checkpoint);
    sp_json_decode(verified_fields, message->header, checkpoint);
    struct sp_image *images[] = {&checkpoint->image, &checkpoint->expected, &checkpoint->ambiguous};
    for (size_t i = 0, offset = 0; i < SP_COUNT(images) && offset < message->size; i++) {
        images[i]->pixels = sp_image_bytes(images[i]) ? message->payload + offset : NULL;
        offset += sp_image_bytes(images[i]);
    }
}

void stream_send_driver(const struct job *job, json_t *identity)
{
    sp_channel_send(job->channel, json_pack("{so}", "driver", identity), NULL, 0);
}

void stream_send_problem(const struct job *job, const struct problem *problem)
{
    sp_channel_send(job->channel, json_pack("{so}", "problem", problem_to_json(problem)), NULL, 0);
}

void stream_send_summary(const struct job *job, const struct replay_summary *summary)
{
    json_t *header = json_pack("{so sI}", "summary", replay_summary_to_json(summary),
                               "inconclusive_from", (json_int_t)summary->trust.inconclusive_from);
    sp_channel_send(job->channel, header, NULL, 0);
}

void stream_send_verified(const struct job *job, const struct verify_summary *summary)
{
    json_t *header = json_pack("{so}", "verified", verify_summary_to_json(summary));
    sp_channel_send(job->channel, header, NULL, 0);
}

/* Returns whether the message is a checkpoint. */
static bool decode_message(struct stream *stream)
{
    json_t *header = stream->message.header, *member;
    if ((member = json_object_get(header, "driver"))) {
        replay_summary_set_driver(&stream->summary, json_incref(member));
    } else if ((member = json_object_get(header, "problem"))) {
        *SP_APPEND(&stream->summary.problems) = problem_from_json(member);
    } else if ((member = json_object_get(header, "summary"))) {
        replay_summary_from_json(&stream->summary, member);
        stream->summary.trust.inconclusive_from =
            json_integer_value(json_object_get(header, "inconclusive_from"));
    } else if ((member = json_object_get(header, "verified"))) {
        stream->verified = verify_summary_from_json(member);
    } else {
        decode_checkpoint(&stream->checkpoint, &stream->message);
    }
    return !member;
}

bool stream_start(struct stream *stream, const struct job *job)
{
    *stream = (struct stream){*job, .summary.trust.worst = SEVERITY_INCONCLUSIVE};
    json_t *object = job_to_json(job);
    stream->worker =
        sp_worker_start(job->spec, CHECKPOINTS_ROLE, object, (double)job->timeout, &stream->error);
    json_decref(object);
    stream->ending = stream->worker ? SP_EVENT_MESSAGE : SP_EVENT_ERROR;
    return stream->worker != NULL;
}

char *name_last_call(const struct job *job, uint64_t position, uint64_t detail)
{
    if (position == 0)
        return NULL;
    if (detail > 0)
        return sp_format("call %" PRIu64 " %s", position - 1, sp_gl_function_name((int)detail - 1));
    struct sp_error ignored;
    struct trace *trace = trace_open(job->path, &job->options.limits, &ignored);
    const struct trace_call *call = NULL;
    while (trace && (call = trace_next(trace)) && call->number != position - 1)
        continue;
    char *name = sp_text_line(call ? call->signature->name : "");
    char *text = sp_format("call %" PRIu64 " %.80s", position - 1, name);
    free(name);
    trace_close(trace);
    return text;
}

static void note_ending(struct stream *stream, const struct sp_event *event)
{
    /* A verifier fails with an error even when the cause is that its plain replay crashed. */
    bool relayed = event->kind == SP_EVENT_ERROR && stream->verified.ending > SP_EVENT_ERROR;
    stream->ending = relayed ? stream->verified.ending : event->kind;
    stream->error = event->error;
    stream->died_at = relayed ? stream->verified.died_at : 0;
    if (event->kind != SP_EVENT_CRASH && event->kind != SP_EVENT_TIMEOUT)
        return;
    stream->died_at = event->position;
    char *call = name_last_call(&stream->job, event->position, event->detail);
    sp_error_set(&stream->error, call ? SP_EXIT_FAILURES : SP_EXIT_TARGET, "%s %s%s: %s",
                 event->kind == SP_EVENT_CRASH ? "Crash" : "Timeout",
                 call ? "at " : "before the first call", call ? call : "", event->error.message);
    free(call);
}

static void note_damage(struct stream *stream)
{
    const struct job *job = &stream->job;
    const struct replay_summary *summary =
        job_verifies(job) ? &stream->verified.replay : &stream->summary;
    bool died = (stream->ending == SP_EVENT_CRASH || stream->ending == SP_EVENT_TIMEOUT) &&
                stream->error.code == SP_EXIT_FAILURES;
    stream->damage = summary->counts.damage;
    if (!stream->damage.found && !job->channel &&
        (died || summary->trust.worst == SEVERITY_DRIVER_FAILURE))
        stream->damage = damage_find(job->path, &job->options.limits, NULL);
}

bool stream_next(struct stream *stream)
{
    while (stream->ending == SP_EVENT_MESSAGE) {
        struct sp_event event;
        sp_message_free(&stream->message);
        /* A worker that waits for another must not time out: the other has its own time-out. */
        if (stream->job.channel)
            sp_channel_pause_timeout(stream->job.channel, true);
        sp_worker_wait(&stream->worker, 1, &event);
        if (stream->job.channel)
            sp_channel_pause_timeout(stream->job.channel, false);
        stream->message = event.message;
        if (event.kind != SP_EVENT_MESSAGE) {
            note_ending(stream, &event);
            note_damage(stream);
        } else if (decode_message(stream)) {
            return true;
        }
    }
    return false;
}

void stream_stop(struct stream *stream)
{
    sp_worker_stop(stream->worker);
    sp_message_free(&stream->message);
    finding_free(stream->checkpoint.finding);
    replay_summary_free(&stream->summary);
    verify_summary_free(&stream->verified);
    *stream = (struct stream){0};
}
