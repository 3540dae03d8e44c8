#include "worker/checkpoints/role.h"

#include "base/json.h"
#include "worker/checkpoints/watch.h"
#include "worker/loop/loop.h"

#include <stdlib.h>

struct server {
    struct sp_channel *channel;
    enum stream_content content;
    bool details, announced;
    struct checksums sums;
};

static void send_problem(void *user, const struct problem *problem)
{
    const struct server *server = ((struct sampler *)user)->user;
    sp_channel_send(server->channel, json_pack("{so}", "problem", problem_to_json(problem)), NULL,
                    0);
}

static void send_checkpoint(void *user, struct replay *replay, const struct replay_call *call,
                            const struct framebuffer *framebuffer, const struct sp_image *image)
{
    struct server *server = user;
    if (server->content == STREAM_CHECKSUMS)
        checksums_update(&server->sums, image);
    json_t *header =
        json_pack("{sI sI sI so si si si si si sI sI}", "call", (json_int_t)call->number, "frame",
                  (json_int_t)call->frame, "storage", (json_int_t)framebuffer->storage, "function",
                  sp_json_text(call->name), "flags", call->flags, "samples", framebuffer->samples,
                  "width", image->width, "height", image->height, "bits", image->bits, "crc",
                  (json_int_t)server->sums.crc, "nonzero", (json_int_t)server->sums.nonzero);
    json_object_set_new(header, "window", json_boolean(framebuffer->name == 0));
    if (!server->announced)
        json_object_set_new(
            header, "driver",
            sp_target_identity(replay_setup(replay)->target, replay_context(replay)));
    server->announced = true;
    if (server->details) {
        char *text = trace_call_text(call->traced);
        char *state = sampler_describe_state(replay, call, image->bits);
        json_object_set_new(header, "text", sp_json_text(text));
        json_object_set_new(header, "state", sp_json_text(state));
        free(text);
        free(state);
    }
    bool pixels = server->content != STREAM_CHECKSUMS;
    if (!sp_channel_send(server->channel, header, pixels ? image->pixels : NULL,
                         pixels ? sp_image_bytes(image) : 0))
        replay_stop(replay, NULL);
}

static bool watch_from_json(struct watch_range *range, json_t *array)
{
    json_int_t storage = 0, first = 0, end = 0;
    int every_call = 0;
    bool given = array && json_unpack(array, "[IIIb]", &storage, &first, &end, &every_call) == 0;
    *range = (struct watch_range){(uint64_t)storage, (uint64_t)first, (uint64_t)end, every_call};
    return given;
}

static void send_summary(struct sp_channel *channel, const struct replay *replay)
{
    const struct replay_summary *summary = replay_summary(replay);
    sp_channel_send(channel,
                    json_pack("{so sI}", "summary", replay_summary_to_json(summary),
                              "inconclusive_from", (json_int_t)summary->trust.inconclusive_from),
                    NULL, 0);
}

bool stream_serve(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                  struct sp_error *error)
{
    struct server server = {
        .channel = channel,
        .content = (enum stream_content)json_integer_value(json_object_get(job, "content")),
        .details = json_is_true(json_object_get(job, "details")),
    };
    struct watch watch = {.sampler = {
                              .colour = server.content == STREAM_COLOUR,
                              .prove_drawing = json_is_true(json_object_get(job, "prove_drawing")),
                              .take = send_checkpoint,
                              .user = &server,
                          }};
    struct sampler *sampler = &watch.sampler;
    bool watching = watch_from_json(&watch.range, json_object_get(job, "watch"));
    struct replay_observer observer = watching ? watch_observer(&watch) : sampler_observer(sampler);
    observer.problem = send_problem;
    struct replay_options options = replay_options_from_json(job);
    char *path = job_get_path(job, "path");
    struct sp_target *target = when_parse(&sampler->when, sp_json_get_text(job, "at"), error)
                                   ? sp_target_open(spec, error)
                                   : NULL;
    struct replay *replay =
        target ? replay_open(path, &options, spec, target, channel, error) : NULL;
    bool done = replay && replay_run(replay, &observer, error);
    if (done && !watching && sampler->last != UINT64_MAX && sampler->passed <= sampler->last &&
        replay_trusted(replay))
        replay_report(replay, SEVERITY_NOTE,
                      "the trace ends here, before the last call that --at names");
    if (replay)
        send_summary(channel, replay);
    /* The process ends now. Taking the driver apart first would cost time, and could only fail. */
    free(path);
    sampler_free(sampler);
    sp_image_free(&watch.known);
    sp_image_free(&server.sums.image);
    return done;
}
