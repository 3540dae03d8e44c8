#include "protocol/stream.h"

#include "base/json.h"
#include "base/text.h"
#include "trace/reader.h"

#include <inttypes.h>
#include <stdlib.h>

bool stream_start(struct stream *stream, const struct stream_request *request,
                  struct sp_error *error)
{
    *stream = (struct stream){
        .summary.trust.worst = SEVERITY_INCONCLUSIVE,
        .channel = request->channel,
        .path = sp_copy_text(request->path),
        .limits = request->options->limits,
    };
    /* A mistake in the trace is to be told whatever the state of the target. */
    FILE *file = open_input(request->path, error);
    if (!file)
        return false;
    fclose(file);
    json_t *job = replay_options_to_json(request->options);
    job_set_path(job, "path", request->path);
    json_object_set_new(job, "at", json_string(request->at));
    json_object_set_new(job, "content", json_integer(request->content));
    json_object_set_new(job, "details", json_boolean(request->details));
    json_object_set_new(job, "prove_drawing", json_boolean(request->prove_drawing));
    const struct watch_range *watch = request->watch;
    if (watch)
        json_object_set_new(job, "watch",
                            json_pack("[III b]", (json_int_t)watch->storage,
                                      (json_int_t)watch->first, (json_int_t)watch->end,
                                      watch->every_call));
    stream->worker = sp_worker_start(request->spec, STREAM_ROLE, job, request->timeout, error);
    json_decref(job);
    return stream->worker != NULL;
}

char *stream_name_call(const char *path, const struct limits *limits, uint64_t position,
                       uint64_t detail)
{
    if (position == 0)
        return NULL;
    if (detail > 0)
        return sp_format("call %" PRIu64 " %s", position - 1, sp_gl_function_name((int)detail - 1));
    struct sp_error ignored;
    struct trace *trace = trace_open(path, limits, &ignored);
    const struct trace_call *call = NULL;
    while (trace && (call = trace_next(trace)) && call->number != position - 1)
        continue;
    char *name = sp_text_line(call ? call->signature->name : "");
    char *text = sp_format("call %" PRIu64 " %.80s", position - 1, name);
    free(name);
    trace_close(trace);
    return text;
}

static json_int_t integer(const json_t *header, const char *key)
{
    return json_integer_value(json_object_get(header, key));
}

/* Returns whether the message is a checkpoint. */
static bool take_message(struct stream *stream)
{
    const json_t *header = stream->message.header;
    json_t *problem = json_object_get(header, "problem");
    json_t *summary = json_object_get(header, "summary");
    if (problem)
        *SP_APPEND(&stream->summary.problems) = problem_from_json(problem);
    if (summary) {
        replay_summary_from_json(&stream->summary, summary);
        stream->summary.trust.inconclusive_from = integer(header, "inconclusive_from");
    }
    if (json_object_get(header, "driver"))
        replay_summary_set_driver(&stream->summary, json_incref(json_object_get(header, "driver")));
    if (problem || summary)
        return false;
    stream->checkpoint = (struct stream_checkpoint){
        .call = integer(header, "call"),
        .frame = integer(header, "frame"),
        .storage = integer(header, "storage"),
        .function = sp_json_get_text(header, "function"),
        .text = sp_json_get_text(header, "text"),
        .state = sp_json_get_text(header, "state"),
        .flags = (unsigned)integer(header, "flags"),
        .samples = (int)integer(header, "samples"),
        .window = json_is_true(json_object_get(header, "window")),
        .crc = (uint32_t)integer(header, "crc"),
        .nonzero = integer(header, "nonzero"),
        .image = {(int)integer(header, "width"), (int)integer(header, "height"),
                  (int)integer(header, "bits"), stream->message.payload, stream->message.size},
    };
    return true;
}

static void take_ending(struct stream *stream, const struct sp_event *event)
{
    stream->ending = event->kind;
    stream->error = event->error;
    if (event->kind != SP_EVENT_CRASH && event->kind != SP_EVENT_TIMEOUT)
        return;
    char *call = stream_name_call(stream->path, &stream->limits, event->position, event->detail);
    sp_error_set(&stream->error, call ? SP_EXIT_FAILURES : SP_EXIT_TARGET, "%s %s%s: %s",
                 event->kind == SP_EVENT_CRASH ? "Crash" : "Timeout",
                 call ? "at " : "before the first call", call ? call : "", event->error.message);
    free(call);
}

bool stream_next(struct stream *stream)
{
    while (stream->ending == SP_EVENT_MESSAGE) {
        struct sp_event event;
        sp_message_free(&stream->message);
        /* The other worker has a time-out of its own. */
        if (stream->channel)
            sp_channel_hold_timeout(stream->channel, true);
        sp_worker_wait(&stream->worker, 1, &event);
        if (stream->channel)
            sp_channel_hold_timeout(stream->channel, false);
        stream->message = event.message;
        if (event.kind != SP_EVENT_MESSAGE)
            take_ending(stream, &event);
        else if (take_message(stream))
            return true;
    }
    return false;
}

void stream_print_problems(const struct stream *stream, const char *prefix)
{
    for (size_t i = 0; i < stream->summary.problems.count; i++) {
        char *text = problem_text(&stream->summary.problems.items[i]);
        fprintf(stderr, "%s%s\n", prefix, text);
        free(text);
    }
}

void stream_stop(struct stream *stream)
{
    sp_worker_stop(stream->worker);
    sp_message_free(&stream->message);
    replay_summary_free(&stream->summary);
    free(stream->path);
    *stream = (struct stream){0};
}
