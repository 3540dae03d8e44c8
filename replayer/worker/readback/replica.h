/* A small framebuffer of the same kind as one of the application's, in the stand-in context. */
#ifndef REPLAYER_WORKER_READBACK_REPLICA_H
#define REPLAYER_WORKER_READBACK_REPLICA_H

#include "worker/readback/route.h"

enum { REPLICA_MAX_PIXELS = SP_SELF_TEST_WIDTH * SP_SELF_TEST_WIDTH };

/* `source` points into it, so it must not move. */
struct replica {
    struct read_source source;
    struct helper *stand_in;
    struct context context; /* as much of one as a read looks at */
    struct framebuffer framebuffer;
    GLuint colour;
};

/* Leaves it bound, and the stand-in current. Close it whether or not this succeeds. */
bool replica_open(struct replica *replica, struct replay *replay, const struct framebuffer *like,
                  struct sp_error *error);

/* Goes back to the application's context. */
void replica_close(struct replica *replica);

/* Equal for the framebuffers whose replicas are the same. */
uint64_t replica_kind(const struct replay *replay, const struct framebuffer *like);

#endif
