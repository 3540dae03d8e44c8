/* An observer that takes a checkpoint at each call that --at names. */
#ifndef REPLAYER_WORKER_CHECKPOINTS_SAMPLER_H
#define REPLAYER_WORKER_CHECKPOINTS_SAMPLER_H

#include "protocol/when.h"
#include "worker/readback/readback.h"

/* Owns `when` and `image`. */
struct sampler {
    struct when when;
    bool colour;        /* read that and not stencil, as for STREAM_COLOUR */
    bool prove_drawing; /* see readback_prove_drawing() */
    /* All that it is given is borrowed. */
    void (*take)(void *user, struct replay *replay, const struct replay_call *call,
                 const struct framebuffer *framebuffer, const struct sp_image *image);
    void *user;
    struct sp_image image;
    uint64_t last, passed; /* the last call wanted; how many calls up to it have been replayed */
};

/* Its `user` is the sampler, which must outlive the replay. */
struct replay_observer sampler_observer(struct sampler *sampler);
void sampler_free(struct sampler *sampler);

/* The stencil state in force at a call, in one line. The caller frees it. */
char *sampler_describe_state(const struct replay *replay, const struct replay_call *call, int bits);

#endif
