/* A small framebuffer of the same kind as one of the application's, in the test context. */
#ifndef REPLAYER_WORKER_READBACK_TEST_FRAMEBUFFER_H
#define REPLAYER_WORKER_READBACK_TEST_FRAMEBUFFER_H

#include "worker/readback/read_path.h"

enum { TEST_FRAMEBUFFER_MAX_PIXELS = SP_SELF_TEST_WIDTH * SP_SELF_TEST_WIDTH };

/* `job` points into it, so it must not move. */
struct test_framebuffer {
    struct read_job job;
    struct aux_context *test_context;
    struct context context; /* as much of one as a read looks at */
    struct framebuffer framebuffer;
    GLuint colour;
};

/* Leaves it bound, and the test context current. Close it whether or not this succeeds. */
bool test_framebuffer_open(struct test_framebuffer *test, struct replay *replay,
                           const struct framebuffer *like, struct sp_error *error);

/* Goes back to the application's context. */
void test_framebuffer_close(struct test_framebuffer *test);

/* Equal for the framebuffers whose test framebuffers are the same. */
uint64_t test_framebuffer_kind(const struct replay *replay, const struct framebuffer *like);

#endif
