/* An observer that reads a checkpoint at each call that --at names. */
#ifndef REPLAYER_WORKER_CHECKPOINTS_READER_H
#define REPLAYER_WORKER_CHECKPOINTS_READER_H

#include "protocol/when.h"
#include "worker/readback/readback.h"

/* Owns `when` and `image`. */
struct checkpoint_reader {
    struct when when;
    bool colour;                /* read colour instead of stencil, as for CONTENT_COLOUR */
    bool test_drawing;          /* see readback_test_drawing() */
    struct slice_choice slices; /* these three as in struct job */
    bool one_sample;
    int sample;
    /* Receives each checkpoint. Its arguments are borrowed. */
    void (*take)(void *user, struct replay *replay, const struct replay_call *call,
                 const struct framebuffer *framebuffer, const struct sp_image *image);
    void *user;
    struct sp_image image;
    uint64_t last, passed; /* the last call wanted; how many calls up to it have been replayed */
};

/* Its `user` is the reader, which must outlive the replay. */
struct replay_observer reader_observer(struct checkpoint_reader *reader);
void reader_free(struct checkpoint_reader *reader);

/* The stencil state in force at a call, in one line. The caller frees it. */
char *describe_call_state(const struct replay *replay, const struct replay_call *call, int bits);

#endif
