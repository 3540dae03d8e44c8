/* A small framebuffer for self-tests, of the same kind as one of the application's. */
#ifndef REPLAYER_WORKER_READBACK_TEST_FRAMEBUFFER_H
#define REPLAYER_WORKER_READBACK_TEST_FRAMEBUFFER_H

#include "worker/readback/read_path.h"

enum { MAX_TEST_PIXELS = SP_SELF_TEST_WIDTH * SP_SELF_TEST_WIDTH };

/* `job` points into it, so it must not move. */
struct test_framebuffer {
    struct read_job job;
    struct aux_context *test_context;
    struct context context; /* only the members that a read uses */
    struct framebuffer framebuffer;
    GLuint colour;
};

/* Leaves it bound, and the test context current. Close it whether or not this succeeds. */
bool test_framebuffer_open(struct test_framebuffer *test, struct replay *replay,
                           const struct framebuffer *like, struct sp_error *error);

/* Goes back to the application's context. */
void test_framebuffer_close(struct test_framebuffer *test);

/* A key that is equal for two framebuffers if their test framebuffers would be the same. */
uint64_t test_framebuffer_kind(const struct replay *replay, const struct framebuffer *like);

/* Runs of equal values, which have no symmetry and show each bit set and clear. With runs of 2
 * there is every 8-bit value. Each round has other values than the last. */
void test_pattern_make(struct sp_image *image, unsigned run, unsigned round);

#endif
