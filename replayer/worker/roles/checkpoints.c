/* The checkpoints role: replays a trace, and sends its checkpoints to the reader of the stream. */
#include "worker/roles/roles.h"

#include "worker/checkpoints/watch.h"
#include "worker/loop/loop.h"
#include "worker/verify/verify.h"

#include <stdlib.h>

struct sender {
    const struct job *job;
    bool sent_driver;
    struct checksums sums;
};

static void send_problem(void *reader, const struct problem *problem)
{
    const struct sender *sender = ((struct checkpoint_reader *)reader)->user;
    stream_send_problem(sender->job, problem);
}

static void send_checkpoint(void *user, struct replay *replay, const struct replay_call *call,
                            const struct framebuffer *framebuffer, const struct sp_image *image)
{
    struct sender *sender = user;
    const struct job *job = sender->job;
    if (job->content == CONTENT_CHECKSUMS)
        checksums_update(&sender->sums, image);
    if (!sender->sent_driver)
        stream_send_driver(job, sp_target_identity(job->target, replay_context(replay)));
    sender->sent_driver = true;
    char *text = job->details ? trace_call_text(call->traced) : NULL;
    char *state = job->details ? describe_call_state(replay, call, image->bits) : NULL;
    const struct checkpoint checkpoint = {.call = call->number,
                                          .frame = call->frame,
                                          .storage = framebuffer->storage,
                                          .function = call->name,
                                          .image = *image,
                                          .text = text,
                                          .state = state,
                                          .flags = call->flags,
                                          .samples = framebuffer->samples,
                                          .window = framebuffer->name == 0,
                                          .crc = sender->sums.crc,
                                          .nonzero = sender->sums.nonzero};
    if (!stream_send_checkpoint(job, &checkpoint))
        replay_stop(replay, NULL);
    free(text);
    free(state);
}

static bool replay_plainly(const struct job *job, struct sp_error *error)
{
    struct sender sender = {.job = job};
    struct watch watch = {.reader = {.colour = job->content == CONTENT_COLOUR,
                                     .test_drawing = job->test_drawing,
                                     .slices = job->slices,
                                     .one_sample = job->one_sample,
                                     .sample = job->sample,
                                     .take = send_checkpoint,
                                     .user = &sender},
                          .range = job->watch};
    struct checkpoint_reader *reader = &watch.reader;
    struct replay_observer observer =
        job->watching ? watch_observer(&watch) : reader_observer(reader);
    observer.problem = send_problem;
    struct replay *replay =
        when_parse(&reader->when, job->at, error)
            ? replay_open(job->path, &job->options, job->spec, job->target, job->channel, error)
            : NULL;
    bool done = replay && replay_run(replay, &observer, error);
    if (done && !job->watching && reader->last != UINT64_MAX && reader->passed <= reader->last &&
        replay_trusted(replay))
        replay_report(replay, SEVERITY_NOTE,
                      "the trace ends here, before the last call that --at names");
    if (replay)
        stream_send_summary(job, replay_summary(replay));
    /* The process ends now. Closing the replay would cost time, and the driver might crash. */
    reader_free(reader);
    sp_image_free(&watch.known);
    sp_image_free(&sender.sums.image);
    return done || (replay && replay_summary(replay)->counts.damage.found);
}

static void send_verified_call(void *user, struct checkpoint *checkpoint)
{
    const struct job *job = user;
    if (checkpoint->finding || job->content == CONTENT_VERIFIED)
        stream_send_checkpoint(job, checkpoint);
}

static bool replay_verified(struct job *job, struct sp_error *error)
{
    struct verify_summary summary;
    bool done = verify_trace(job, send_verified_call, job, &summary, error);
    stream_send_verified(job, &summary);
    verify_summary_free(&summary);
    return done;
}

bool checkpoints_role(struct sp_channel *channel, const struct sp_spec *spec, const json_t *object,
                      struct sp_error *error)
{
    struct job job = job_from_json(object, spec, channel);
    job.target = sp_target_open(spec, error);
    bool done = job.target &&
                (job_verifies(&job) ? replay_verified(&job, error) : replay_plainly(&job, error));
    free(job.path);
    return done;
}
